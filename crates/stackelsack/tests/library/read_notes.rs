//! No assumption of a reader is silent, and none that is plainly wrong is made.

use stackelsack::{Column, Error, Game, Layout, ReadOptions};

use crate::common::*;

#[track_caller]
fn assert_reads(bytes: impl AsRef<[u8]>, options: &ReadOptions, worth: &str, parts: &[&str]) {
    let (game, notes) = noted(bytes, options);
    assert_eq!(value(&game), worth);
    assert!(
        parts.iter().all(|part| notes.contains(part)) && parts.is_empty() == notes.is_empty(),
        "{notes:?}"
    );
}

fn plain() -> ReadOptions {
    ReadOptions::default()
}

fn with_capacity() -> ReadOptions {
    options(|options| options.capacity = Some(20.into()))
}

fn led_by(leader: &str) -> ReadOptions {
    options(|options| options.leader = Some(leader.parse().unwrap()))
}

/// Worth 15.25 with its profits and a capacity of 20.
fn crates(header: &str, last_line: &str) -> String {
    format!(
        "{header}\ncrate,leader,9,14\ndrum,leader,5,11\npallet,follower,12,13\nsack,follower,4,3\n{last_line}\n"
    )
}

#[test]
fn common_words_for_a_column_are_understood_and_named() {
    assert_reads(awkward("return-column.csv"), &plain(), "3.3", &["\"return\" for the profit"]);
    assert_reads(awkward("value-column.csv"), &plain(), "15.25", &["\"value\" for the profit"]);
    assert_reads(crates("name,owner,weight,profit", "capacity,20"), &plain(), "15.25", &[]);
    for header in [
        "Product,Player,Cost (€),Expected return (€)",
        "item_name,side,weight_kg,Net profit",
        "Artikel,owner,Gewicht,Wert in EUR",
    ] {
        assert_reads(
            crates(header, "Budget,20"),
            &plain(),
            "15.25",
            &["for the name", "for the weight", "for the profit", "\"Budget\" for the capacity"],
        );
    }
    assert_refused("owner,weight,value,return\nL,1,2,3", &["\"value\" and \"return\"", "--column profit="]);
    assert_refused("owner,weight,Return (%)\nL,1,2\ncapacity,5", &["is a rate"]);
    assert_refused("owner,weight,return\nL,1,2%\ncapacity,5", &["row 2", "\"2%\""]);
    for rows in ["L,1,n/a\nL,1,2", "L,1,2\nL,1,n/a"] {
        assert_refused(format!("owner,weight,value\n{rows}\ncapacity,5"), &["\"n/a\" is not a number"]);
    }
}

#[test]
fn a_table_in_our_own_words_is_read_whatever_else_it_has() {
    let clean = read("owner,weight,profit\nL,9,9\nF,4,4\ncapacity,20");
    for (text, note) in [
        (
            "owner,weight,profit,value,cost\nL,9,9,1,1\nF,4,4,1,1\ncapacity,20",
            "passed over the columns \"value\", \"cost\"",
        ),
        (
            "owner,weight,return,units\nL,9,yes,kg\nF,4,no,kg\ncapacity,20",
            "passed over the columns \"return\", \"units\"",
        ),
        (
            "Player,Cost\nBudget,2026\nowner,weight,budget\nL,9,1\nF,4,2\ncapacity,20",
            "taken from the weights",
        ),
        ("owner,weight,profit\nL,9,\nF,4,4\ncapacity,20", "row 2: no profit"),
        ("owner,weight (kg),unit,qty\nL,9,g,1\nF,4,l,\ncapacity,20", "row 3: no quantity"),
        ("owner,weight,\nL,9,14\nF,4,3\ncapacity,20", "column 3, which has no heading"),
        ("owner,weight (net)\nL,9\nF,4\ncapacity (max),20\n\nSource: us", "row 6: no item"),
    ] {
        let (game, notes) = noted(text, &plain());
        assert!(game == clean && notes.contains(note), "{text}: {notes}");
    }
    let other = Game::from_bytes(b"instance,size,value\na,5,7\n", &led_by("50%"));
    assert!(matches!(other, Err(Error::NotAGame(_))), "{other:?}");
    let mixed = r#"{"capacity": 5, "leader": [{"weight": 1, "profit": 2}, {"weight": 3}], "follower": [4]}"#;
    assert_eq!(noted(mixed, &plain()).1, "leader item 2: no profit, so it was taken from the weight");
}

#[test]
fn a_row_stands_for_as_many_items_as_its_quantity() {
    assert_reads(awkward("quantity-column.csv"), &plain(), "18.75", &["7 in all"]);
    let (game, _) = noted("weight,Qty\n9,2\n8,0\n4,\n3,2.0\ncapacity,5", &led_by("1"));
    assert_eq!((weights(&game).as_str(), game.leader().count()), ("9 9 4 3 3", 2));
    for (quantity, part) in
        [("2.5", "no number of items"), ("-1", "row 2"), ("1.000", "row 2"), ("1e18", "1,000,000")]
    {
        assert_refused(format!("owner,weight,quantity\nL,1,{quantity}\ncapacity,5"), &[part]);
    }
}

#[test]
fn numbers_that_are_compared_must_have_one_unit() {
    assert_refused(awkward("two-units.csv"), &["in kg", "in g"]);
    for text in [
        "Capacity in t: 2\nowner,weight_kg\nL,900",
        "owner,weight [g]\nL,900\ncapacity,2,kg",
        "owner,weight (hours),capacity (days)\nL,9,2",
        "owner,weight (k€)\nL,9\ncapacity (€),2000",
        "owner,weight,units\nL,900,g\ncapacity (kg),2",
        "owner,weight,profit,currency\nL,1,2,USD\nF,1,2,EUR\ncapacity,2",
        "name,weight (g),owner\na,900,L\ncapacity_kg,2",
        "owner,weight\nL,$9\ncapacity,20 €",
        "owner,weight,unit\nL,900,g\nF,2,kg\ncapacity,20",
    ] {
        assert_refused(text, &["convert them to one"]);
    }
    assert_eq!(weights(&read("owner,weight (Kilograms),profit (USD)\nL,9,$3\ncapacity (kg),20")), "9");
    let priced = |styles: [u8; 2]| {
        let [first, second] = styles.map(|style| format!(" s=\"{style}\"><v>5</v>"));
        workbook(&[(
            "Sheet",
            sheet(&[&["owner", "weight", "profit"], &["L", "1", &first], &["F", "1", &second]]).as_bytes(),
        )])
    };
    assert_refused_with(priced([2, 3]), &with_capacity(), &["row 3", "in €", "in $", "one currency"]);
    assert_eq!(noted(priced([3, 0]), &with_capacity()).0.items().len(), 2);
}

#[test]
fn a_workbook_is_read_as_it_looks() {
    assert_refused_with(
        awkward("uncalculated-formula.xlsx"),
        &with_capacity(),
        &["row 2, column \"profit\"", "formula"],
    );
    assert_reads(awkward("merged-profit.xlsx"), &with_capacity(), "18.25", &[]);
    assert_reads(awkward("filtered-row.xlsx"), &with_capacity(), "15.25", &["row 3: hidden"]);
    // The header and the last item are two rows high, and one owner has two items.
    let rows = [
        (1, &["owner", "weight"][..]),
        (3, &["L", "9"]),
        (4, &["", "8"]),
        (5, &["F", "4"]),
        (6, &["", "", "heavy"]),
    ];
    let merges = ["A1:A2", "B1:B2", "A3:A4", "A5:A6", "B5:B6"]
        .map(|range| format!("<mergeCell ref=\"{range}\"/>"))
        .concat();
    let xml = format!(
        "{}</sheetData><mergeCells>{merges}</mergeCells>",
        rows.map(|(row, cells)| sheet_row(row, cells)).concat()
    );
    assert_eq!(
        noted(workbook(&[("Sheet", xml.as_bytes())]), &with_capacity()).0,
        Game::subset_sum(20, [9, 8], [4]).unwrap()
    );
    let calculated = sheet(&[&["owner", "weight", "profit"], &["L", "1", "><f>B2-1</f><v>0</v>"]]);
    assert_eq!(
        noted(workbook(&[("Sheet", calculated.as_bytes())]), &with_capacity()).0.items()[0].profit,
        0.into()
    );
}

#[test]
fn the_leader_may_be_one_of_several_named_owners() {
    let mut reading = with_capacity();
    reading.columns = vec![(Column::Weight, "Cost".into())];
    assert_refused_with(
        awkward("products.xlsx"),
        &reading,
        &["--leader \"Us\"", "\"Cost (€)\", \"Return (€)\""],
    );
    reading.leader = "We".parse().ok();
    assert_refused_with(awkward("products.xlsx"), &reading, &["\"Us\", \"Rival B\", \"Rival A\""]);
    reading.leader = "us".parse().ok();
    let (game, notes) = noted(awkward("products.xlsx"), &reading);
    assert_eq!((game.leader().count(), game.follower().count()), (16, 14));
    assert_eq!((&game.items()[0].weight, &game.items()[0].profit), (&number("2506.41"), &number("138.25")));
    assert!(notes.contains("\"Rival B\", \"Rival A\" are the follower's"));
    assert_refused("Title\nWho,How much\nUs,5", &["\"Who\", \"How much\" (row 2)"]);
}

#[test]
fn a_benchmark_file_is_read_in_a_layout_that_a_note_names() {
    let mut half = led_by("50%");
    assert_reads(awkward("capacity-first.txt"), &half, "15.25", &["`c n`, n lines `profit weight`"]);
    assert_reads(awkward("capacity-last.txt"), &half, "15.25", &["`n`, n lines `weight profit`, `c`"]);
    assert_reads(awkward("weight-first.txt"), &half, "0", &["`profit weight`", "--layout weight-profit"]);
    for other in ["2 20 1\n1 1\n2 2", "2\n20\n1 2 3\n4 5 6", "3\n20\n1 2 3\n4 5 6\n", "items 2\n1 1\n2 2"] {
        assert_refused_with(other, &half, &["these layouts"]);
    }
    half.layout = Some(Layout::WeightProfit);
    assert_reads(awkward("weight-first.txt"), &half, "15.25", &[]);
}

#[test]
fn a_file_of_several_games_gives_the_one_that_is_asked_for() {
    let text = String::from_utf8(awkward("pisinger-original.csv")).unwrap().replacen("c 900", "c 800", 1);
    let (first, notes) = noted(&text, &led_by("50%"));
    assert!(
        *first.capacity() == 800.into() && weights(&first) == "480 320 250 420" && notes.contains("2 games")
    );
    let choose = |name: &str| {
        options(|options| (options.leader, options.instance) = ("50%".parse().ok(), Some(name.into())))
    };
    for name in ["2", "knapPI_1_4_1000_2"] {
        assert_eq!(*noted(&text, &choose(name)).0.capacity(), 900.into());
    }
    assert_refused_with(&text, &choose("3"), &["no game \"3\"", "knapPI_1_4_1000_1"]);
    assert_refused_with(text.replacen("3,200,250,1\n", "", 1), &led_by("50%"), &["4 items", "3 follow"]);
}

#[test]
fn encodings_have_the_names_that_python_and_windows_give_them() {
    let table = |name: &[u8]| [b"name,owner,weight\n", name, b",L,1\ncapacity,5"].concat();
    for (label, bytes, name) in [
        ("latin-1", &b"\xe9"[..], "é"),
        ("utf-8-sig", b"\xc3\xa9", "é"),
        ("cp932", b"\x8d\xc2", "債"),
        ("Shift-JIS", b"\x8d\xc2", "債"),
        ("mac_roman", b"\x8e", "é"),
        ("cp1251", b"\xe1", "б"),
    ] {
        assert_eq!(
            noted(table(bytes), &options(|options| options.encoding = Some(label.into()))).0.name(0),
            name
        );
    }
    assert!(noted(table(b"\xe9"), &plain()).1.contains("Windows-1252"));
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let file: Vec<_> =
            "債券の一覧\nowner,weight\nL,7\ncapacity,5".encode_utf16().flat_map(bytes).collect();
        assert_eq!(weights(&read(file)), "7");
    }
    assert_eq!(weights(&read(r#"{"capacity": 1, "leader": ["1\/3"], "follower": []}"#)), "1/3");
}
