//! What `solve` writes keeps its money and its meaning.

use crate::common::{Folder, PAPER};

const ENDING: &str = "--model constraint --step 1 --ending 0.99";

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_workbook_warns_of_long_prices_and_earns_their_payoff() {
    let billions =
        r#"{"capacity": 20e9, "leader": [9e9, 8e9, 5e9, 3e9], "follower": [12e9, 11e9, 10e9, 4e9]}"#;
    let folder = Folder::with(&[("billions.json", billions), ("paper.json", PAPER)]);
    let warning = folder.run("solve billions.json --xlsx out.xlsx", 0).err;
    assert!(warning.starts_with("warning: out.xlsx: ") && warning.contains("2 prices"), "{warning}");
    let answer = folder.run("respond billions.json --prices out.xlsx --json", 0).out;
    assert!(answer.contains(r#""payoff_exact": "4999999999.9999997""#), "{answer}");
    assert_eq!(folder.run("solve paper.json --xlsx out.xlsx", 0).err, "");
}

#[test]
fn a_cap_that_changes_nothing_holds_nothing() {
    let game = "name,owner,weight,profit,max_price\ntea,leader,2,6,5.19\nrival,follower,5,5.5,\ncapacity,5.5";
    let text = Folder::with(&[("game.csv", game)]).run(&format!("solve game.csv {ENDING} --explain"), 0).out;
    assert!(text.contains("rival, and the step") && !text.contains("the cap"), "{text}");
}

#[test]
fn a_band_without_an_allowed_price_gets_a_note() {
    let game = "name,owner,weight,profit,min_price,max_price\ntea,leader,2,6,3.14,3.84\njam,leader,1,6,1.79,2.19\n\
        gold,leader,1,6,30,40\nrival,follower,5,5.5,,\ncapacity,20";
    let folder = Folder::with(&[("game.csv", game)]);
    for format in ["", "--json", "--csv"] {
        let notes = folder.run(&format!("solve game.csv {ENDING} {format}"), 0).err;
        assert!(notes.contains("note: the rules allow no price for tea;"), "{notes}");
    }
    assert!(folder.run(&format!("solve game.csv {ENDING}"), 0).out.contains("an allowed price: tea.\n"));
    assert!(!folder.run("solve game.csv --model constraint --step 0.1", 0).err.contains("no price"));
}

#[test]
fn rates_that_differ_look_different() {
    let text = words(&Folder::with(&[("game.json", PAPER)]).run("solve game.json --explain", 0).out);
    for step in
        ["L4 1.00000003 3 packed", "L2 1.00000001 8 packed", "F1 1.00000000 12 skipped", "L3 0.00000002 5"]
    {
        assert!(text.contains(step), "{text}");
    }
}
