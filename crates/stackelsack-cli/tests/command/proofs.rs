//! `solve --certificate`, `verify --certificate` and `export`.

use crate::common::{Folder, PAPER};

const SWAP: &str = include_str!("../../../../examples/swap.json");

/// With `result.json` and `proof` for `game.json`.
fn certified(game: &str, flags: &str, exit: i32) -> Folder {
    let folder = Folder::with(&[("game.json", game)]);
    let solved =
        folder.run(&format!("solve game.json --follower optimal --json --certificate proof {flags}"), exit);
    folder.write("result.json", &solved.out);
    folder
}

const VERIFY: &str = "verify game.json result.json --certificate proof";

#[track_caller]
fn assert_fails(folder: &Folder, reason: &str) {
    let report = folder.run(VERIFY, 1).out;
    assert!(report.starts_with("The certificate does not prove") && report.contains(reason), "{report}");
}

#[test]
fn a_certificate_holds_for_its_own_rules_only() {
    let rules = ["", "--no-subsidy", "--model constraint", "--model revenue"];
    let folders = rules.map(|flags| certified(SWAP, flags, 0));
    for folder in &folders {
        assert!(!folder.run(VERIFY, 0).out.contains("Not proved"));
    }
    let proofs = folders.each_ref().map(|folder| folder.read("proof"));
    for (folder, other) in folders.iter().zip(proofs.iter().cycle().skip(1)) {
        folder.write("proof", other);
        assert_fails(folder, "is for the rules");
    }
}

#[test]
fn a_certificate_holds_for_its_own_game_only() {
    let folder = certified(SWAP, "", 0);
    let proof = folder.read("proof");
    for (from, to, place) in [
        ("capacity 5", "capacity 4", "the capacity"),
        ("weight-unit 2 1", "weight-unit 1 1", "the capacity"),
        ("profit-unit 1 1", "profit-unit 1 2", "leader item 1"),
        ("2 6\nbound", "2 7\nbound", "follower item 2"),
        ("leader 3\n1 6", "leader 2", "the number of the leader's items"),
    ] {
        folder.write("proof", &proof.replace(from, to));
        assert_fails(&folder, &format!("another game: {place} differs"));
    }
}

#[test]
fn a_false_optimum_is_not_proved() {
    let folder = certified(SWAP, "", 0);
    // These prices earn 6, and a replay cannot tell that others earn 7.
    let response = folder.run("respond game.json --follower optimal --prices 0,0,0 --json", 0).out;
    folder.write("result.json", &response);
    assert_fails(&folder, "no bound to prove");
    let claim = r#"{"status": "optimal", "value": 6, "value_exact": "6", "bound": 6, "bound_exact": "6",
        "tolerance": 0.000001, "seconds": 0,"#;
    folder.write("result.json", &response.replacen('{', claim, 1));
    folder.run("verify game.json result.json", 0);
    assert_fails(&folder, "bound is 7, above the result's bound 6");
    folder.write("proof", &folder.read("proof").replace("bound 7 1", "bound 6 1"));
    assert_fails(&folder, "the proof fails: line");

    folder.write("result.json", &folder.run("solve game.json --json", 0).out);
    assert_fails(&folder, "optimal follower only");
}

#[test]
fn a_wide_tolerance_proves_no_value() {
    let folder = certified(SWAP, "", 0);
    let response = folder.run("respond game.json --follower optimal --prices 3,3,3 --json", 0).out;
    let claim = r#"{"status": "optimal", "value": 16, "bound": 16, "tolerance": 9, "seconds": 0,"#;
    folder.write("result.json", &response.replacen('{', claim, 1));
    let proof = folder.read("proof");
    folder.write("proof", &format!("{}bound 16 1 proof plain end", proof.split_once("bound").unwrap().0));
    let report = folder.run(VERIFY, 1).out;
    assert!(report.lines().next().unwrap().ends_with("the prices do not prove its value."), "{report}");
    assert!(report.contains("Not proved: that the value is 16; it lies from 7 to 16."), "{report}");
    assert!(report.lines().all(|line| !line.starts_with("Proved") || !line.contains("value")), "{report}");
    let report = folder.run("verify game.json result.json", 0).out;
    assert!(report.contains("Not proved: that the value is 16; the prices earn 9 less"), "{report}");
}

#[test]
fn nor_does_the_default_tolerance_in_a_game_of_tiny_units() {
    let game = "owner,weight,profit\nleader,2,6e-7\nleader,2,5e-7\nleader,2,5e-7\nfollower,4,8e-7\nfollower,4,6e-7\ncapacity,10";
    let folder = certified(game, "--ties against", 0);
    folder.run(VERIFY, 0);
    let response = folder.run("respond game.json --follower optimal --prices 3e-7,3e-7,3e-7 --json", 0).out;
    let proof = folder.read("proof");
    folder.write("proof", &format!("{}bound 16 1 proof plain end", proof.split_once("bound").unwrap().0));
    for (status, value, exit) in
        [("optimal", "16e-7", 1), ("time_limit", "8e-7", 1), ("time_limit", "7e-7", 0)]
    {
        let claim = format!(
            r#"{{"status": "{status}", "value": {value}, "bound": 16e-7, "tolerance": 0.000001, "seconds": 0,"#
        );
        folder.write("result.json", &response.replacen('{', &claim, 1));
        let report = folder.run(VERIFY, exit).out;
        assert!(report.contains("Proved: no prices earn more than 0.0000016."), "{report}");
    }
}

#[test]
fn an_honest_result_has_a_range_only_if_its_tolerance_is_wide() {
    let report = certified(SWAP, "--ties against --tolerance 0.5", 0).run(VERIFY, 1).out;
    assert!(report.contains("solve with --tolerance 0.000007 or less"), "{report}");
    certified(SWAP, "--ties against --tolerance 0.000007", 0).run(VERIFY, 0);
    assert!(report.contains("that the value is 7; it lies from 6.") && report.contains(" to 7."), "{report}");
    assert!(!certified(SWAP, "--ties against", 0).run(VERIFY, 0).out.contains("Not proved"));
}

#[test]
fn a_bound_that_is_no_decimal_is_printed_exactly() {
    let game = "owner,weight,profit\nleader,1,202/3\nfollower,2,1\ncapacity,1";
    let folder = Folder::with(&[("game.csv", game)]);
    folder
        .write("result", &folder.run("solve game.csv --follower optimal --json --certificate proof", 0).out);
    let report = folder.run("verify game.csv result --certificate proof", 0).out;
    assert!(report.contains("Proved: no prices earn more than 202/3."), "{report}");
}

#[test]
fn a_replay_alone_says_how_to_check_the_bound() {
    let folder = certified(SWAP, "", 0);
    let advice = |how: &str| {
        let report = folder.run("verify game.json result.json", 0).out;
        assert!(report.contains(&format!("This bound was not checked; to check it, {how}")), "{report}");
    };
    advice("give both solve and verify --certificate FILE");
    folder.write("result.json", &folder.run("solve game.json --json", 0).out);
    advice("solve the game again and compare");
}

#[test]
fn a_stopped_search_reports_the_bound_that_it_certifies() {
    let game = Folder::with(&[]).run("generate market --items 600 --range 1000", 0).out;
    for (flags, exit) in
        [("--time-limit 0.3", 3), ("--time-limit 0", 3), ("--memory-limit 1000", 3), ("--gap 0.6", 0)]
    {
        certified(&game, flags, exit).run(VERIFY, 0);
    }
}

#[test]
fn what_cannot_be_certified_or_saved_is_refused() {
    let folder = certified(PAPER, "", 0);
    for (flags, reason) in [
        ("--certificate new", "optimal follower only"),
        ("--follower optimal --step 1 --certificate new", "free prices only"),
        ("--follower optimal --certificate game.json", "would replace the game"),
        ("--follower optimal --certificate new --svg ./new", "another output"),
        ("--follower optimal --certificate -", "standard output"),
        ("--follower optimal --certificate missing/new", "folder does not exist"),
    ] {
        folder.assert_refuses(&format!("solve game.json {flags}"), reason);
    }
    assert!(!folder.path("new").exists() && folder.read("game.json") == PAPER);
    folder.assert_refuses(
        "verify game.json result.json --certificate result.json",
        "result.json: this is no certificate",
    );
    folder.assert_refuses("verify game.json result.json --certificate new", "no such file");
    folder.assert_refuses("verify game.json - --certificate -", "only one input");
}

#[test]
fn export_takes_the_format_from_the_name() {
    let folder = Folder::with(&[("game.json", PAPER), ("game.lp", PAPER)]);
    for (format, end) in [("lp", "\nEnd\n"), ("mps", "\nENDATA\n")] {
        assert_eq!(folder.run(&format!("export game.json --out model.{format}"), 0).out, "");
        let printed = folder.run(&format!("export game.json --format {format}"), 0).out;
        assert!(printed.ends_with(end) && printed == folder.read(&format!("model.{format}")));
    }
    folder.assert_refuses("export game.json --out model.txt", "end it in .lp or .mps");
    folder.assert_refuses("export game.lp --out game.lp", "would replace the game");
    folder.assert_refuses("export game.json --follower optimal", "greedy follower only");
}
