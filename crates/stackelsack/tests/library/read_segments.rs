//! Segments in JSON and tables.

use crate::common::*;
use stackelsack::{Cell, Column, Game, Item, Owner, ReadOptions, Reader};

const JSON: &str = r#"{"follower": [{"name": "bond", "weight": 40, "profit": 2}],
    "leader": [{"name": "fund", "weight": 50, "profit": 5, "max_price": 4}, {"name": "plan", "weight": 10, "profit": 1}],
    "segments": [{"name": "budget", "count": 1200, "capacity": 60},
                 {"name": "firms", "capacity": 400, "follower": [{"name": "loan", "weight": 300, "profit": 21}],
                  "leader": [{"weight": 50, "profit": 5}, {"weight": 20, "profit": 3}]}]}"#;
const HEADER: &str = "segment,name,owner,weight,profit,max_price,count,capacity\n";
const SHARED: &str = ",fund,L,50,5,4\n,plan,L,10,1\n,bond,F,40,2\n";

#[test]
fn a_segment_takes_what_it_leaves_out_from_the_game() {
    let game = read(JSON);
    let all: Vec<_> = faced(&game)
        .iter()
        .map(|(name, count, one)| format!("{name} {count} {} {}", one.capacity(), weights(one)))
        .collect();
    assert_eq!(all, ["budget 1200 60 50 10 40", "firms 1 400 50 20 300"]);
    assert_eq!(game.segment_games()[1].items()[0], game.items()[0]);
    assert_eq!(read(game.to_json()), game);
    assert_eq!(
        read(include_str!("../../../../examples/clients.csv")),
        read(include_str!("../../../../examples/clients.json"))
    );
}

#[test]
fn every_layout_of_a_table_gives_the_same_segments() {
    for table in [
        format!("{HEADER}{SHARED}budget,,,,,,1200,60\nfirms,,,,,,,400\nfirms,plan,L,20,3\nFirms,loan,F,300,21\n"),
        format!("{HEADER}budget,,,,,,1200,60\nfirms,loan,F,300,21,,,400\nfirms,plan,L,20,3\n\n{SHARED}\nSource: our books\n"),
        format!("{HEADER}{SHARED}budget,count,1200\ncapacity,60\nfirms,capacity,400\nfirms,plan,L,20,3\nfirms,loan,F,300,21\n"),
        format!(
            "{HEADER}budget,fund,L,50,5,,1200,60\nbudget,plan,L,10,1,,1200,60\nbudget,bond,F,40,2,,1200,60\n\
             firms,loan,F,300,21,,1,400\nfirms,plan,L,20,3,,1,400\nfirms,fund,L,50,5,4,1,400\n"
        ),
        "Product;Owner;Weight;Profit;Max price;Budget;Clients;Customer segment\nfund;L;50;5,0;4;;;all\nplan;L;10;1;;;;all\n\
         bond;F;40;2;;;;all\n;;;;;60;1.200;budget\nplan;L;20;3;;400;;firms\nloan;F;300;21;;;;firms\n"
            .into(),
    ] {
        assert_eq!(faced(&read(&table)), faced(&read(JSON)), "{table}");
    }
}

#[test]
fn segments_may_have_a_table_of_their_own() {
    let items = format!(
        "segment,name,owner,weight,profit,max_price\n{SHARED}firms,plan,L,20,3\nfirms,loan,F,300,21\n"
    );
    let segments = "Segment,Clients,Capacity\nbudget,1200,60\nfirms,,400\n";
    let as_sheet = |table: &str| {
        let rows: Vec<Vec<_>> = table.lines().map(|line| line.split(',').collect()).collect();
        sheet(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>())
    };
    let sheets = |segments| {
        workbook(&[("Clients", as_sheet(segments).as_bytes()), ("Items", as_sheet(&items).as_bytes())])
    };
    for file in [
        format!("Our clients\n{segments}{items}").into(),
        format!("{items}\n{segments}").into(),
        sheets(segments),
    ] {
        let mut found = faced(&read(file));
        found.sort_by_key(|(name, ..)| name.clone());
        assert_eq!(found, faced(&read(JSON)));
    }
    assert_refused(sheets("segment,count,capacity\nfirms,0,9"), &["sheet \"Clients\", row 2", "above 0"]);

    let plain = "owner,weight,count\nL,9,2\ncapacity,20\n";
    assert_eq!(
        faced(&read(format!("{plain}\nsegment,capacity\na,7\n"))),
        [("a".into(), 1.into(), Game::subset_sum(7, [9, 9], []).unwrap())]
    );
    let summary = workbook(&[
        ("Items", as_sheet(plain).as_bytes()),
        ("Pivot", as_sheet("segment,count\nretail,2").as_bytes()),
    ]);
    let (game, notes) = noted(summary, &ReadOptions::default());
    assert!(game.segments().is_empty() && notes.contains("passed over the sheet \"Pivot\""), "{notes}");
}

#[test]
fn merged_cells_and_frames_name_segments_too() {
    let rows: [&[&str]; 5] = [
        &["segment", "capacity", "owner", "weight"],
        &["a", "9", "L", "5"],
        &["", "", "F", "4"],
        &["b", "7", "L", "6"],
        &["", "", "F", "3"],
    ];
    let merged =
        ["A2:A3", "B2:B3", "A4:A5", "B4:B5"].map(|range| format!("<mergeCell ref=\"{range}\"/>")).concat();
    let sheet = format!("{}</sheetData><mergeCells>{merged}</mergeCells>", sheet(&rows));
    let game = read(workbook(&[("clients", sheet.as_bytes())]));
    assert_eq!(
        game.segment_games(),
        [Game::subset_sum(9, [5], [4]).unwrap(), Game::subset_sum(7, [6], [3]).unwrap()]
    );

    let rows = [["a", "9", "L", "5"], ["a", "9", "F", "4"], ["b", "7", "L", "6"], ["b", "", "F", "3"]];
    let header = ["segment", "capacity", "owner", "weight"];
    assert_eq!(
        Game::from_table(header, rows.map(|row| row.map(Cell::from)), &ReadOptions::default()).unwrap(),
        game
    );
}

#[test]
fn a_column_that_only_sorts_the_items_keeps_its_meaning() {
    let table =
        "name,segment,owner,weight,count\na,retail,L,9,2\nb,trade,L,8,1\nc,retail,F,4,1\ncapacity,20\n";
    let (game, notes) = noted(table, &ReadOptions::default());
    assert_eq!((weights(&game).as_str(), game.segments().len()), ("9 9 8 4", 0));
    assert!(notes.contains("\"segment\" only sorts the items"), "{notes}");
    let insisting = options(|options| options.columns.push((Column::Segment, "segment".into())));
    assert_refused_with(table, &insisting, &["the count 1 of \"retail\" differs from 2 (row 2"]);
    assert_eq!(weights(&read("segment,owner,weight,count\n,L,9,2\ncapacity,20\n")), "9 9");
}

#[test]
fn what_a_table_may_mean_otherwise_is_noted() {
    let table = format!("{HEADER}{SHARED}firms,loan,F,300,21,,8,400\n,gold,F,5,1\nsavers,,,,,,9,50\n");
    let notes = noted(table, &ReadOptions::default()).1;
    let below_terms =
        noted(format!("{HEADER}{SHARED}firms,,,,,,8,400\n,gold,F,5,1\n"), &ReadOptions::default()).1;
    assert!(below_terms.contains("row 6: no segment"), "{below_terms}");
    assert!(
        notes.contains("row 6: no segment, so for all") && notes.contains("take the place of the shared"),
        "{notes}"
    );
}

#[test]
fn a_given_capacity_is_the_shared_one() {
    let given = options(|options| options.capacity = Some(7.into()));
    for file in [
        r#"{"capacity": 1, "leader": [5], "segments": [{}, {"capacity": 9}]}"#,
        "segment,owner,weight,count,budget\n,L,5\nS1,,,1\nS2,,,1,9\n",
    ] {
        let (game, notes) = noted(file, &given);
        let capacities: Vec<_> = game.segment_games().iter().map(|one| one.capacity().to_string()).collect();
        assert_eq!(capacities, ["7", "9"]);
        assert!(notes.contains("1 of 2 segments keep their own"), "{notes}");
    }
}

#[test]
fn a_bad_segment_is_refused_with_its_name() {
    let json =
        |terms| format!(r#"{{"leader": [5, 6], "segments": [{{"capacity": 3}}, {{"name": "b", {terms}}}]}}"#);
    for (terms, problem) in [
        (r#""count": 2"#, "no capacity"),
        (r#""capacity": 3, "count": 0"#, "above 0"),
        (r#""capacity": 3, "count": -1"#, "above 0"),
        (r#""capacity": 3, "count": 1e30"#, "10^12"),
        (r#""capacity": 3, "leader": [5]"#, "has 1 items, but the game's has 2"),
        (r#""capacity": 3, "leader": [5, {"weight": 1, "step": 1}]"#, "one list of prices"),
        (r#""capacity": 3, "follower": [{"weight": 1, "step": 1}]"#, "no price to limit"),
        (r#""capacty": 3"#, "did you mean \"capacity\""),
    ] {
        assert_refused(json(terms), &["segment 2, \"b\"", problem]);
    }
    assert_refused(r#"{"capacity": 3, "leader": [5], "segments": []}"#, &["empty"]);
    assert_refused(r#"{"capacity": 3, "leader": [5], "segment": [{}]}"#, &["did you mean \"segments\""]);

    for (rows, parts) in [
        ("b,,,,,,8", ["\"b\"", "no capacity"]),
        ("b,,,,,,0,9", ["segment \"b\": row 5, column \"count\"", "above 0"]),
        ("b,,,,,,8,9\nb,loan,F,1,1,,8,10", ["segment \"b\"", "10 differs from 9"]),
        ("b,fond,L,1,1,,8,9\nc,,,,,,1,9", ["segment \"b\": row 5", "no \"fond\""]),
        ("b,fund,L,1,1,3,8,9", ["row 5: \"fund\"", "max_price differs"]),
        ("b,,,,,,8,9\n,gold,F,1,1,,3", ["row 6, column \"count\"", "quantity"]),
        ("b,,,,,,8,9\nas of May", ["row 6", "stands alone"]),
        ("b,,,,,,8,9\nTotal,,,,,,8", ["row 6", "totals"]),
    ] {
        assert_refused(format!("{HEADER}{SHARED}{rows}\n"), &parts);
    }
    let long = format!("{HEADER}a,fund,L,5,5,,,9\na,plan,L,1,1\nb,fund,L,5,5,,,8\n");
    assert_refused(long, &["segment \"b\"", "lacks a row for the leader's \"plan\""]);
    assert_refused(
        "segment,owner,weight,capacity\na,L,1,9\na,L,2\nb,L,1,8\n",
        &["segment \"b\"", "1 of the leader's 2"],
    );
}

#[test]
fn segments_are_limited_before_they_fill_the_memory() {
    let many = |part, count| vec![part; count].join(",");
    let json = |items, segments| {
        format!(
            r#"{{"capacity": 1, "leader": [{}], "segments": [{}]}}"#,
            many("1", items),
            many("{}", segments)
        )
    };
    assert_refused(json(1, 100_001), &["100,000"]);
    assert_refused(json(2000, 1001), &["2,000,000"]);
    let rows: String = (0..1001).map(|segment| format!("s{segment},a,L,1,1\n")).collect();
    assert_refused(
        format!("segment,name,owner,weight,quantity\n,a,L,1,1\n,b,L,1,1999\n{rows}capacity,1\n"),
        &["2,000,000"],
    );
}

#[test]
fn a_table_of_prices_may_repeat_them_for_each_segment() {
    let (game, options) = (read(JSON), ReadOptions::default());
    let offers = |last: &str| {
        let table = format!(
            "segment,name,price\nbudget,fund,3\nbudget,plan,-\nfirms,loan,\nfirms,plan,\nfirms,fund,{last}\n"
        );
        Reader::new(&options).offers_from_bytes(&game, table.as_bytes())
    };
    assert_eq!(offers("3.0").unwrap(), [Some(3.into()), None]);
    assert!(
        offers("2")
            .unwrap_err()
            .to_string()
            .contains("row 6: the price of \"fund\" differs from that in row 2")
    );
}

#[test]
fn the_leaders_items_come_first() {
    let items = vec![Item::new(Owner::Follower, 4), Item::new(Owner::Leader, 5)];
    let game = Game::with_segments(Some(9.into()), items, vec![Default::default()]).unwrap();
    assert_eq!(weights(&game), "5 4");
}

#[test]
fn a_segment_without_a_count_gets_a_note() {
    let notes = |table: String| noted(table, &ReadOptions::default()).1;
    let misspelt = notes(format!("{HEADER}{SHARED}capacity,60\nFirms,,,,,,15,\nfrims,loan,F,300,21\n"));
    assert!(misspelt.contains("no count for \"frims\", so it was taken to be 1; did you mean \"Firms\"?"));
    let unknown = notes(format!("{HEADER}{SHARED}\nsegment,share,capacity\nsavers,120,40\nfirms,15,400\n"));
    assert!(unknown.contains("no count for \"savers\", \"firms\"") && unknown.contains("--column count="));
    assert_eq!(notes(format!("{HEADER}{SHARED}firms,,,,,,15,400\n")), "");
}
