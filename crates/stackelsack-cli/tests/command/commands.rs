//! The commands but `batch`, as a user or a script meets them.

use std::io::Write;

use crate::common::*;

fn paper() -> Folder {
    Folder::with(&[("paper.json", PAPER)])
}

#[test]
fn solve_reads_standard_input() {
    let folder = paper();
    let mut child = folder.start("solve -");
    child.stdin.take().unwrap().write_all(PAPER.as_bytes()).unwrap();
    let ended = finish(child);
    assert!(ended.out.starts_with("Value 5, proved optimal.\n"), "{ended:?}");
    assert_eq!((ended.exit, ended.err.as_str()), (Some(0), ""));
}

#[test]
fn a_saved_result_verifies_until_it_is_changed() {
    let folder = paper();
    let json = folder.run("solve paper.json --json --model revenue --tolerance 0.01", 0).out;
    folder.write("result.json", &json);
    assert!(
        folder.run("verify paper.json result.json", 0).out.contains("Not proved: that no prices earn more")
    );
    assert!(folder.run("verify paper.json result.json --capacity 21", 1).out.contains("capacity 20"));
    folder.write("result.json", &json.replace("revenue", "constraint"));
    assert!(folder.run("verify paper.json result.json", 1).out.starts_with("The result does not hold."));
}

#[test]
fn respond_takes_a_list_or_a_file() {
    let folder = paper();
    let listed = folder.run("respond paper.json --prices 0,8.1,0.1,3.1 --json", 0).out;
    assert!(listed.contains(r#""payoff_exact": "4.7""#) && !listed.contains("status"));
    folder.write("none.json", r#"{"capacity": 1, "leader": [], "follower": [1]}"#);
    assert!(folder.run("respond none.json --prices=", 0).out.starts_with("These prices earn 0."));
    folder.write("result.json", &listed);
    folder.write("result.csv", &folder.run("respond paper.json --prices result.json --csv", 0).out);
    assert_eq!(folder.run("respond result.csv --prices result.csv --json", 0).out, listed);
}

#[test]
fn bad_input_gets_exit_2_and_no_output() {
    let folder = Folder::with(&[("paper.json", PAPER), ("bad.csv", "owner,weight\nL,12 kg\n")]);
    std::fs::File::create(folder.path("huge.json")).unwrap().set_len((256 << 20) + 1).unwrap();
    for (line, part) in [
        ("solve missing.json", "missing.json: there is no such file"),
        ("solve -", "standard input: it is empty"),
        ("solve huge.json", "256 MiB"),
        ("solve bad.csv", "bad.csv: row 2, column \"weight\": \"12 kg\" is not a number; write 12"),
        ("solve paper.json --no-subsidy --model revenue", "objective model"),
        ("solve paper.json --tolerance 0", "tolerance"),
        ("solve paper.json --time-limit -1", "seconds"),
        ("solve paper.json --memory-limit lots", "500MB"),
        ("solve paper.json --gap 5", "from 0 to 1"),
        ("solve paper.json --layout weight-profit", "leave out --layout"),
        ("solve paper.json --threads 0", "threads"),
        ("solve paper.json --capacity -5", "0 or more"),
        ("solve paper.json --column wieght=x", "weight"),
        ("solve paper.json --svg no/folder.svg", "folder does not exist"),
        ("solve paper.json --svg ./paper.json", "would replace"),
        ("respond paper.json --prices 1,2", "4 items but there are 2 prices"),
        ("respond paper.json --prices -1,2,3,4", "price 1"),
        ("respond - --prices -", "only one input"),
        ("verify paper.json paper.json", "no result"),
        ("sweep paper.json --capacities 9..1", "--capacities"),
        ("generate uniform --items 1e9", "1,000,000"),
    ] {
        folder.assert_refuses(line, part);
    }
    assert_eq!(folder.read("paper.json"), PAPER);
}

#[test]
fn a_picture_is_saved_beside_the_result() {
    let folder = Folder::with(&[("items.csv", "owner,weight\nL,9\nL,8\nL,5\nL,3\nF,12\nF,11\nF,10\nF,4\n")]);
    assert!(folder.run("solve items.csv --capacity 20 --svg bar.svg", 0).out.starts_with("Value 5"));
    let swept = folder.run("sweep items.csv --capacities 20..70:50 --svg plot.svg", 0).out;
    assert_eq!(swept, "capacity,status,value,bound\n20,optimal,5,5\n70,optimal,25,25\n");
    assert!(["bar.svg", "plot.svg"].iter().all(|name| folder.read(name).ends_with("</svg>\n")));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = paper();
    for line in ["generate uniform --items 100000", "completions bash", "solve paper.json"] {
        let mut child = folder.start(line);
        drop(child.stdout.take());
        let ended = finish(child);
        assert_eq!((ended.exit, ended.err.as_str()), (Some(0), ""));
    }
}

#[test]
fn each_help_has_an_example_and_the_completions_know_the_options() {
    let folder = paper();
    for command in ["", "solve", "respond", "verify", "generate", "sweep", "batch", "completions"] {
        assert!(folder.run(&format!("{command} --help"), 0).out.contains("\nExample"), "{command}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}"), 0).out.contains("no-subsidy"), "{shell}");
    }
}

#[test]
fn a_time_limit_gives_exit_3_and_a_result_that_holds() {
    let folder = paper();
    folder.write_slow_game("slow.json");
    let json = folder.run("solve slow.json --algorithm paper --time-limit 0.01 --json", 3).out;
    assert!(json.contains(r#""status": "time_limit""#));
    folder.write("result.json", &json);
    folder.run("verify slow.json result.json", 0);
}

#[test]
fn assumptions_go_to_standard_error() {
    let folder = Folder::with(&[("game.csv", "name,owner,weight,return,colour\na,L,5,7,red\ncapacity,9\n")]);
    let solved = folder.run("solve game.csv --json --model revenue", 0);
    let notes = "note: game.csv: took \"return\" for the profit; --column changes that\nnote: game.csv: passed over the column \"colour\"\n";
    assert_eq!(solved.err, notes);
    folder.write("result.json", &solved.out);
    assert!(
        folder
            .run("respond game.csv --prices result.json", 0)
            .err
            .contains("note: result.json: these prices were made under other rules")
    );
    assert_eq!(folder.run("respond game.csv --prices result.json --model revenue", 0).err, notes);
}

#[test]
fn a_heading_may_be_mapped_for_the_prices_alone() {
    let folder =
        Folder::with(&[("paper.json", PAPER), ("offers.csv", "what,ask\nL4,3.1\nL3,0.1\nL2,8.1\nL1,0\n")]);
    assert!(
        folder
            .run("respond paper.json --prices offers.csv --column price=ask --column name=what", 0)
            .out
            .starts_with("These prices earn 4.7.")
    );
}

#[test]
fn a_gap_ends_the_search_with_exit_0_and_the_log_reaches_a_pipe() {
    let folder = paper();
    // Ninety weights of 30 digits: no search proves this.
    let weights: Vec<_> = (0..90u32).map(|step| 7u128.wrapping_pow(100 + step) % 10u128.pow(30)).collect();
    let total: u128 = weights.iter().sum();
    folder.write(
        "endless.json",
        &format!(
            r#"{{"capacity": {}, "leader": {weights:?}, "follower": [{}, {}]}}"#,
            total / 4 * 3,
            total / 3,
            total / 4
        ),
    );
    let ended = folder.run("solve endless.json --gap 50% --time-limit 60 --json --verbose", 0);
    assert!(ended.out.contains(r#""status": "within_gap""#), "{ended:?}");
    let (log, mechanisms) = ended.err.split_once("mechanism ").unwrap();
    assert!(mechanisms.lines().last().unwrap().starts_with("all "), "{mechanisms}");
    let last = log.lines().last().unwrap();
    assert!(
        ["value", "bound", "gap", "nodes", "within_gap"].iter().all(|word| last.contains(word)),
        "{last}"
    );
    folder.write("result.json", &ended.out);
    folder.run("verify endless.json result.json", 0);
    assert!(
        folder
            .run("batch endless.json --gap 0.5 --time-limit 60 --out out.csv", 0)
            .err
            .contains("1 within the gap")
    );
    assert!(
        folder
            .run(&format!("sweep endless.json --capacities {} --gap 0.5 --time-limit 60", total / 4 * 3), 0)
            .out
            .contains(",within_gap,")
    );
}

#[test]
fn a_sweep_keeps_its_rows_after_an_error() {
    let ended = paper().run("sweep paper.json --capacities 20,1e40", 2);
    assert!(ended.out.ends_with("\n20,optimal,5,5\n") && ended.err.contains("at capacity 1000"), "{ended:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_picture_replaces_no_stream_and_no_input() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::with(&[("paper.json", PAPER), ("log", "earlier\n"), ("own.svg", "")]);
    let run = |script: &str| finish(folder.shell(script)).exit;
    assert_eq!(run("stackelsack solve paper.json --svg /dev/stderr 2>> log"), Some(0));
    assert_eq!(run("stackelsack solve paper.json --svg /dev/fd/3 3>> log"), Some(0));
    assert_eq!(run("stackelsack solve paper.json --svg /dev/stdout >> log"), Some(0));
    let log = folder.read("log");
    assert!(
        log.starts_with("earlier\n<svg")
            && log.matches("</svg>").count() == 3
            && log.contains("</svg>\nValue 5")
    );

    assert_eq!(run("stackelsack solve - --svg paper.json < paper.json"), Some(2));
    assert_eq!(run("ln paper.json twin; stackelsack solve paper.json --svg twin"), Some(2));
    assert_eq!(folder.read("paper.json"), PAPER);

    assert_eq!(
        run("chmod 640 own.svg; ln -s own.svg link; stackelsack solve paper.json --svg link"),
        Some(0)
    );
    assert!(folder.read("own.svg").starts_with("<svg") && folder.path("link").is_symlink());
    assert_eq!(folder.path("own.svg").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
mod signals {
    use super::*;

    fn status(child: &std::process::Child, field: &str) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        status.lines().find_map(|line| line.strip_prefix(field)).unwrap().trim().into()
    }

    fn catches(child: &std::process::Child, signal: u32) -> bool {
        u64::from_str_radix(&status(child, "SigCgt:"), 16).unwrap() >> (signal - 1) & 1 == 1
    }

    #[test]
    fn each_ends_a_search_with_the_best_so_far() {
        let folder = paper();
        folder.write_slow_game("slow.json");
        for (signal, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
            let child = searching(folder.start("solve slow.json --algorithm paper --verbose"));
            // A test run in the background or under `nohup` passes on what it ignores.
            let is_ignored =
                u64::from_str_radix(&status(&child, "SigIgn:"), 16).unwrap() >> (number - 1) & 1 == 1;
            send(if is_ignored { "TERM" } else { signal }, &child);
            let ended = finish(child);
            assert!(ended.exit == Some(3) && ended.out.contains("not proved (interrupted)"), "{ended:?}");
        }
    }

    /// Waits for the first line of the log.
    fn searching(mut child: std::process::Child) -> std::process::Child {
        std::io::Read::read_exact(child.stderr.as_mut().unwrap(), &mut [0]).unwrap();
        child
    }

    #[test]
    fn what_is_inherited_as_ignored_stays_so() {
        let folder = paper();
        folder.write_slow_game("slow.json");
        let child = searching(
            folder.shell("trap '' HUP INT; exec stackelsack solve slow.json --algorithm paper --verbose"),
        );
        let is_caught = catches(&child, 1) || catches(&child, 2);
        send("TERM", &child);
        assert_eq!((is_caught, finish(child).exit), (false, Some(3)));
    }

    #[test]
    fn ctrl_c_is_not_caught_while_waiting_for_standard_input() {
        let folder = paper();
        let mut child = folder.start("solve -");
        wait_until(|| status(&child, "State:").starts_with('S'));
        let is_caught = catches(&child, 2);
        child.kill().unwrap();
        finish(child);
        assert!(!is_caught);
    }
}
