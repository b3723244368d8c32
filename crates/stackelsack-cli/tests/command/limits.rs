//! Too little memory is a status or a message, and never costs a batch its other games.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Child;

use crate::common::*;

fn numbers(count: usize) -> String {
    (0..count).map(|index| (1 + index * 7919 % 100_003).to_string()).collect::<Vec<_>>().join(",")
}

/// Long lists of prices, many items, and many rows of a table.
fn large_games() -> Folder {
    let segments = r#""segments": [{"capacity": 50000}, {"capacity": 70000}]"#;
    let lists = format!(
        r#"{{"leader": [{{"weight": 5, "prices": [{}]}}], "follower": [9], {segments}}}"#,
        numbers(100_000)
    );
    let items = format!(r#"{{"capacity": 900000, "leader": [{}], "follower": [7]}}"#, numbers(40_000));
    let rows = format!("owner,weight,capacity\nfollower,7,900\n{}", "leader,5,\n".repeat(30_000));
    Folder::with(&[("lists.json", &lists), ("items.json", &items), ("rows.csv", &rows)])
}

/// The least cap, in MiB, under which the command starts and solves a small game.
fn least_cap(folder: &Folder) -> usize {
    folder.write("paper.json", PAPER);
    let solves = |cap: &usize| capped(folder, *cap, "solve paper.json").exit == Some(0);
    (8..1000).step_by(2).find(solves).unwrap()
}

fn capped(folder: &Folder, mebibytes: usize, line: &str) -> Ended {
    finish(folder.shell(&format!("ulimit -v {}; exec stackelsack {line}", mebibytes << 10)))
}

#[test]
fn no_cap_on_memory_causes_an_abort() {
    let folder = large_games();
    let least = least_cap(&folder);
    for game in ["lists.json", "items.json", "rows.csv"] {
        let line = format!("solve {game} --follower fractional --time-limit 0.05 --json");
        let ends = [1, 4, 8, 16, 32, 1000].map(|more| capped(&folder, least + more, &line));
        for Ended { exit, out, err } in &ends {
            let is_refused = *exit == Some(2) && err.contains("too little memory");
            assert!(
                is_refused || matches!(exit, Some(0 | 3)) && out.ends_with("}\n"),
                "{game}: {exit:?} {err}"
            );
        }
        assert!(ends[0].exit == Some(2) && ends[5].exit != Some(2), "{game}");
    }
}

#[test]
fn a_batch_gets_past_a_game_that_does_not_fit() {
    let large = format!(r#"{{"capacity": 9, "leader": [{}], "follower": []}}"#, numbers(900_000));
    let folder = Folder::with(&[("games/a.json", &large), ("games/b.json", PAPER)]);
    let ended = capped(&folder, least_cap(&folder) + 40, "batch games --out out.csv --jobs 1");
    let rows = folder.read("out.csv");
    assert!(rows.contains("a.json,error") && rows.contains("b.json,optimal,5"), "{rows} {ended:?}");
    assert!(ended.exit == Some(1) && rows.contains("memory"));
}

/// Starts a batch whose first game is slow, and waits until that is under way.
fn slow_batch(folder: &Folder) -> Child {
    let batch = folder.start("batch games --out out.csv --jobs 1 --algorithm paper --resume");
    wait_until(|| folder.read(".out.csv.begun").ends_with("a.json\n") && worker_of(&batch).is_some());
    batch
}

fn worker_of(batch: &Child) -> Option<String> {
    let parent = format!("PPid:\t{}\n", batch.id());
    let is_child =
        |id: &String| fs::read_to_string(format!("/proc/{id}/status")).is_ok_and(|all| all.contains(&parent));
    fs::read_dir("/proc")
        .unwrap()
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .find(is_child)
}

#[test]
fn a_game_that_gets_its_process_killed_has_a_row_and_the_rest_go_on() {
    let folder = Folder::with(&[("games/b.json", PAPER)]);
    folder.write_slow_game("games/a.json");
    let batch = slow_batch(&folder);
    finish(folder.shell(&format!("kill -KILL {}", worker_of(&batch).unwrap())));
    assert_eq!(finish(batch).exit, Some(1));
    let rows = folder.read("out.csv");
    assert!(
        rows.contains("a.json,error") && rows.contains("SIGKILL") && rows.contains("b.json,optimal,5"),
        "{rows}"
    );
    assert!(!folder.path(".out.csv.begun").exists());
}

#[test]
fn after_a_kill_of_the_whole_batch_the_game_that_was_under_way_comes_last() {
    let folder = Folder::with(&[("games/b.json", PAPER)]);
    folder.write_slow_game("games/a.json");
    let batch = slow_batch(&folder);
    send("KILL", &batch);
    // It waits for the end of the standard error, which the worker shares: so that has ended too.
    finish(batch);
    folder.write("games/a.json", PAPER);
    folder.run("batch games --out out.csv --jobs 1 --algorithm paper --resume", 0);
    let games: Vec<_> = folder.read("out.csv").lines().skip(1).map(|row| row[..20].to_owned()).collect();
    assert_eq!(games, ["games/b.json,optimal", "games/a.json,optimal"]);
}
