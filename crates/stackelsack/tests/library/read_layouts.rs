//! Tables that are easy to misread give their right value, or a refusal that helps.

use stackelsack::{Column, Follower, Game, Model, Options, ReadOptions, Reader, solve};

use crate::common::*;

const ITEMS: &str = "name,owner,weight,profit\nfund,leader,30,3\nplan,leader,20,1.6\nbond,follower,30,1.5\n";

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/misread/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn mapping(columns: &[(Column, &str)]) -> ReadOptions {
    options(|options| {
        options.columns = columns.iter().map(|&(column, heading)| (column, heading.into())).collect()
    })
}

fn value_in_steps(game: &Game, step: &str) -> String {
    let mut options = Options::default();
    (options.step, options.gap) = (Some(number(step)), Some(0.into()));
    solve(game, &options).unwrap().value.to_string()
}

#[test]
fn each_layout_has_its_right_value_and_a_note() {
    let plain = ReadOptions::default;
    for (name, options, step, value, note) in [
        (
            "float-noise-cap.csv",
            plain(),
            "0.05",
            "1.55",
            "row 2, column \"max_price\": took 3.4499999999999997 for 3.45",
        ),
        ("row-per-customer.csv", plain(), "0.1", "13.6", "\"Mills\" has 3"),
        ("wide-matrix.csv", plain(), "0.1", "360", "the columns \"savers\", \"firms\" for the profits"),
        ("side-by-side.csv", plain(), "0.1", "176", "for a table of segments"),
        ("column-option.csv", mapping(&[(Column::Capacity, "wallet")]), "0.1", "346", ""),
        ("customer-table.csv", plain(), "0.1", "7.6", "\"customer\" for the segment"),
    ] {
        let (game, notes) = noted(file(name), &options);
        assert_eq!(value_in_steps(&game, step), value, "{name}");
        assert!(notes.contains(note), "{name}: {notes}");
    }
    let optimal = Options::new(Model::Objective, Follower::Optimal);
    assert_eq!(solve(&read(file("array-formula.xlsx")), &optimal).unwrap().value, 17.into());
    let (game, notes) = noted(file("stock.csv"), &plain());
    assert!(game.items().len() == 3 && notes.contains("\"Stock\""), "{notes}");
}

#[test]
fn each_refusal_names_the_place_and_the_mend() {
    for (name, parts) in [
        ("caps-in-francs.csv", ["row 2, column \"max_price\"", "--column max_price="]),
        ("numpy-list.csv", ["row 3, column \"prices\"", "not a number"]),
        ("rule-unit.csv", ["in cents", "in €"]),
        ("rule-currency.csv", ["in $", "in €"]),
        ("rule-unit-advice.csv", ["\"5 ct\"", "write 0.05"]),
        ("count-in-thousands.csv", ["row 7, column \"count (000s)\"", "thousands"]),
        ("summary-row.csv", ["row 9", "totals"]),
        ("label-once.csv", ["row 5", "reaches no follower"]),
    ] {
        assert_refused(file(name), &parts);
    }
    let lacking = format!("{ITEMS}capacity,9\n\ncustomer,budget\nK1,60\n");
    assert_refused(lacking, &["row 7: a second table", "--column segment=\"customer\""]);
    let mut sections = mapping(&[(Column::Profit, "votes")]);
    sections.leader = "1".parse().ok();
    assert_refused_with(file("sections.pb"), &sections, &["row 11: a second table begins"]);
    let mut shop = mapping(&[(Column::Owner, "Vendor"), (Column::Weight, "Variant Price")]);
    (shop.leader, shop.capacity) = ("Acme".parse().ok(), Some(30.into()));
    assert_refused_with(file("shop-variants.csv"), &shop, &["row 3, column \"Vendor\"", "such as \"Acme\""]);
}

#[test]
fn a_column_that_we_know_is_refused_for_bad_cells() {
    for (heading, cell) in [
        ("step", "assembly"),
        ("price cap", "none set"),
        ("min_price", "2026-01-05"),
        ("quantity", "some"),
        ("value", "Fr. 12.50"),
        ("return", "2026-01-31"),
        ("qty", "2 boxes"),
    ] {
        assert_refused(
            format!("owner,weight,{heading}\nL,9,{cell}\ncapacity,20\n"),
            &["row 2", heading, "--column"],
        );
    }
}

#[test]
fn a_last_row_that_sums_up_the_others_is_no_segment() {
    let with = |rows: &str| format!("{ITEMS}\nsegment,count,capacity\n{rows}\n");
    for last in ["Σ,110,150", "Keskiarvo,55,75", "Yhteensä,110,62.73", "Mean,55,75"] {
        assert_refused(with(&format!("a,100,60\nb,10,90\n{last}")), &["row 9", "totals or means"]);
    }
    for rows in ["a,1,10\nb,2,20\nc,3,30", "a,100,60\nb,10,90\nc,110,80", "a,1,10\nb,1,30\nmedia firms,5,20"]
    {
        assert_eq!(noted(with(rows), &ReadOptions::default()).1, "", "{rows}");
    }
}

#[test]
fn a_count_is_never_a_thousandth_of_what_was_meant() {
    let with = |count: &str| format!("{ITEMS}\nsegment,count,capacity\na,{count},60\n");
    assert_refused(with("25.000"), &["row 7, column \"count\"", "25 or 25000"]);
    assert_eq!(["\"25,000\"", "25.0"].map(|count| read(with(count)).segments()[0].count), [25_000, 25]);
    assert_refused(with("5,60\na,5"), &["row 8", "add them up"]);
    assert_refused("owner,weight,qty (000s)\nL,1,2\ncapacity,5", &["thousands"]);
}

#[test]
fn an_empty_column_parts_two_tables_unless_the_segments_repeat() {
    let header = "name,owner,weight,,segment,count,capacity,remark\n";
    let (two, _) = noted(
        format!("{header}bond,F,3,,a,5,9,x\ngilt,F,2,,b,6,8,x\nfund,L,4,,,,,x\n"),
        &ReadOptions::default(),
    );
    assert!(two.segments().iter().all(|segment| segment.follower.is_none()) && two.follower().count() == 2);
    let (one, notes) =
        noted(format!("{header}bond,F,3,,a,5,9\ngilt,F,2,,a,5,9\nfund,L,4\n"), &ReadOptions::default());
    assert!(one.segments()[0].follower.is_some() && notes.contains("a part of each item's row"), "{notes}");
}

#[test]
fn a_rule_needs_an_item() {
    let header = "segment,name,owner,weight,max_price,capacity\n,a,L,5\n";
    assert_refused(format!("{header}firms,,,,3,9\n"), &["row 3, column \"max_price\"", "no item"]);
    assert_refused(format!("{header}firms,,,,,9\n,,,,3\n"), &["row 4, column \"max_price\"", "no item"]);
    assert_refused(format!("{ITEMS}\nsegment,capacity,max_price\na,60,2\n"), &["row 6", "no item"]);
}

#[test]
fn a_column_for_each_segment_needs_every_value() {
    let segments = "\nsegment,count,capacity\nsavers,100,60\nfirms,10,90\n";
    let with = |header: &str, row: &str| format!("name,owner,weight,{header}\nfund,L,30,{row}\n{segments}");
    let profits =
        |game: Game| Vec::from_iter(game.segment_games().iter().map(|one| one.items()[0].profit.to_string()));
    assert_eq!(profits(read(with("Value savers,Firms (€)", "3,4"))), ["3", "4"]);
    assert_eq!(profits(read(with("profit,firms", "3,4"))), ["3", "4"]);
    assert_refused(with("savers,firms", ",4\nplan,L,1,1,1"), &["row 2, column \"savers\"", "empty"]);
    assert_refused(with("savers", "3"), &["row 2", "\"firms\""]);
}

#[test]
fn prices_are_held_against_the_units_of_the_game() {
    let (game, options) =
        (read("name,owner,weight (kg),profit (€)\na,L,1,5\ncapacity,5"), ReadOptions::default());
    let prices = |text: &str| {
        Reader::new(&options).prices_from_bytes(&game, text.as_bytes()).map_err(|e| e.to_string())
    };
    for text in ["name,price (cents)\na,300", "name,price\na,$3", "$3", "name,price in k€\na,3"] {
        assert!(prices(text).is_err_and(|error| error.contains("convert them")), "{text}");
    }
    assert_eq!(prices("name,price (€)\na,3").unwrap(), [3.into()]);
    let notes = noted("owner,weight,profit,step (cents)\nL,1,2,5\ncapacity,5", &options).1;
    assert!(notes.contains("in cents"), "{notes}");
}

#[test]
fn only_tables_of_games_lose_a_floats_noise() {
    let (noisy, options) = ("3.4499999999999997", ReadOptions::default());
    let (game, notes) = noted(format!(r#"{{"capacity": 9, "leader": [{noisy}], "follower": []}}"#), &options);
    assert!(
        weights(&game) == noisy && notes.contains("leader item 1") && notes.contains("write 3.45"),
        "{notes}"
    );
    let mut reader = Reader::new(&options);
    assert_eq!(reader.prices_from_bytes(&game, noisy.as_bytes()).unwrap(), [number(noisy)]);
    assert!(reader.take_notes().concat().contains("price 1"));
    for (written, meant) in [
        ("0.30000000000000004", "0.3"),
        ("0.09999999999999432", "0.09999999999999432"),
        ("1.0999999999999943", "1.1"),
        ("0.10000000000000001", "0.1"),
        ("0.3333333333333333", "0.3333333333333333"),
        ("3.00000000000000001", "3.00000000000000001"),
        ("9007199254740993", "9007199254740993"),
    ] {
        assert_eq!(weights(&read(format!("owner,weight\nL,{written}\ncapacity,5"))), meant);
    }
}

#[test]
fn a_game_shows_where_its_columns_came_from() {
    let shown = read(file("wide-matrix.csv")).show();
    for line in
        ["firms       10        90  1 of its own", "firms    fund  leader", "column \"count\", from row 6"]
    {
        assert!(shown.contains(line), "{shown}");
    }
}
