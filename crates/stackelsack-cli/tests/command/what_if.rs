//! `--explain`, `--xlsx`, and the forms of `sweep`.

use crate::common::{Folder, PAPER};

const ONE_SEGMENT: &str = r#"{"leader": [4], "follower": [6], "segments": [{"count": 3, "capacity": 10}]}"#;

fn folder() -> Folder {
    Folder::with(&[("paper.json", PAPER), ("one.json", ONE_SEGMENT)])
}

#[test]
fn an_explained_workbook_gives_its_prices_back() {
    let folder = folder();
    let solved = folder.run("solve paper.json --explain --xlsx prices.xlsx", 0).out;
    assert!(solved.contains("room left") && solved.contains("held by"), "{solved}");
    assert_eq!(
        folder.run("respond paper.json --prices prices.xlsx", 0).out.lines().next(),
        Some("These prices earn 4.9999997.")
    );
    folder.assert_refuses(
        "respond paper.json --prices prices.xlsx --xlsx prices.xlsx",
        "would replace this input",
    );
    folder.assert_refuses("solve paper.json --xlsx same --svg ./same", "the same file");
    folder.assert_refuses("solve paper.json --xlsx missing/prices.xlsx", "folder does not exist");
}

#[test]
fn a_sweep_of_an_item_shows_todays_prices() {
    let folder = folder();
    let sweep = |line: &str| folder.run(&format!("sweep {line}"), 0);
    let swept = sweep("paper.json --item F4 --weights 4 --prices 0,8.1,0.1,3.1").out;
    assert_eq!(swept, "weight,status,value,bound,today\n4,optimal,5,5,4.7\n");
    assert!(sweep("paper.json --item F4 --profits 4").out.ends_with("today\n4,optimal,5,5,4.9999997\n"));
    assert!(
        sweep("paper.json --capacities 20 --today --json").out.contains("\"today_exact\": \"4.9999997\"")
    );
    assert!(sweep("paper.json --item F4 --profits 4 --no-today").out.ends_with("bound\n4,optimal,5,5\n"));
    let lone = sweep("one.json --capacities 9");
    assert_eq!((lone.out.lines().count(), lone.err.as_str()), (2, ""));
    assert!(sweep("paper.json --item F4 --profits 3.7..3.9").err.contains("add a step"));
    for (line, part) in [
        ("paper.json --capacities 9 --gap 1", "write 1% or 100%"),
        ("paper.json", "--capacities"),
        ("paper.json --weights 1..2", "--item"),
        ("paper.json --item F1 --weights 1 --profits 1", "cannot be used with"),
        ("paper.json --item F9 --weights 1", "no item called"),
        ("paper.json --capacities 1 --capacity 2", "--today"),
    ] {
        folder.assert_refuses(&format!("sweep {line}"), part);
    }
}

#[test]
fn the_text_says_when_a_greedy_followers_goodwill_is_needed() {
    let folder = Folder::with(&[(
        "tie.json",
        r#"{"capacity": 5, "leader": [{"weight": 5, "profit": 9}], "follower": [5]}"#,
    )]);
    let says = |flags: &str| folder.run(&format!("respond tie.json --prices {flags}"), 0).out;
    assert!(says("5").contains("earn 4.\nThat rests on a tie: with --ties against they earn 0.\n"));
    assert!(!says("6").contains("a tie") && !says("5 --ties against").contains("a tie"));
}
