//! Price rules, ties and segments, from the flags and the files to the exit status.

use crate::common::*;

const TIED: &str =
    r#"{"capacity": 4, "leader": [{"weight": 4, "profit": 9}, {"weight": 9, "profit": 1}], "follower": [4]}"#;
const SEGMENTS: &str = r#"{"leader": [{"weight": 4, "profit": 9}], "follower": [4],
    "segments": [{"count": 3, "capacity": 4}, {"count": 2, "capacity": 5}]}"#;

fn folder() -> Folder {
    Folder::with(&[("games/tied.json", TIED), ("games/segments.json", SEGMENTS)])
}

#[test]
fn the_flags_reach_the_solver_and_the_result_verifies() {
    let folder = folder();
    for (game, flags, value) in [
        ("tied", "--step 1", "5"),
        ("tied", "--step 1 --ties against", "4"),
        ("tied", "--step 1 --ending 0.25", "4.75"),
        ("segments", "--step 1 --ties against", "20"),
    ] {
        let result = folder.run(&format!("solve games/{game}.json --json {flags}"), 0).out;
        assert!(result.contains(&format!(r#""value": {value},"#)), "{flags}: {result}");
        folder.write("result.json", &result);
        folder.run(&format!("verify games/{game}.json result.json"), 0);
        let replayed =
            folder.run(&format!("respond games/{game}.json --prices result.json --json {flags}"), 0);
        assert!(
            replayed.out.contains(&format!(r#""payoff": {value},"#)) && replayed.err.is_empty(),
            "{replayed:?}"
        );
    }
    folder.run("verify games/tied.json result.json", 1);
}

#[test]
fn a_stroke_may_come_first_on_the_command_line() {
    let folder = folder();
    for line in [
        "tied.json --prices -,1",
        "tied.json --prices=-;1",
        "tied.json --prices -,-",
        "segments.json --prices -,",
    ] {
        assert!(
            folder.run(&format!("respond games/{line} --json"), 0).out.contains(r#""price": null"#),
            "{line}"
        );
    }
}

#[test]
fn options_that_cannot_work_are_refused() {
    let folder = folder();
    folder.assert_refuses("solve games/tied.json --ending 0.99", "needs a step");
    folder.assert_refuses("sweep games/tied.json --capacities 1..3 --ending 0.99", "needs a step");
    folder.assert_refuses("solve games/tied.json --step -1", "above 0");
    folder.assert_refuses("solve games/tied.json --ties follower", "against");
    folder.assert_refuses("respond games/tied.json --prices 4.5,1 --step 1", "\"L1\" cannot cost 4.5");
    folder.assert_refuses("solve games/segments.json --capacity 5", "every segment has its own");
}

#[test]
fn a_saved_batch_resumes_only_under_its_own_rules() {
    let (folder, saved) = (folder(), include_str!("../fixtures/format-1/batch-with-rules.csv"));
    folder.write("batch.csv", saved);
    let batch = |flags| format!("batch games --out batch.csv --resume {flags}");
    folder.assert_refuses(&batch("--step 1 --ending 0.5"), "ties=against, where this run has the default");
    folder
        .assert_refuses(&batch("--step 2 --ending 0.5 --ties against"), "step=1, where this run has step=2");
    folder.assert_refuses(&batch("--step 1 --ties against"), "ending=0.5");
    folder.run(&batch("--step 1.0 --ending 1/2 --ties against"), 0);
    let resumed = folder.read("batch.csv");
    assert!(
        resumed.strip_prefix(saved).unwrap().starts_with("games/segments.json,optimal,22.5,"),
        "{resumed}"
    );
}
