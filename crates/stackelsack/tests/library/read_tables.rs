//! CSV, TSV, XLSX and tables in memory.

use crate::common::*;
use stackelsack::{Cell, Column, DecimalMark, Game, Options, ReadOptions, solve};

/// A table with the leader's items of these weights.
fn table(delimiter: &str, weights: &[&str]) -> String {
    let rows: String = weights.iter().map(|weight| format!("L{delimiter}\"{weight}\"\n")).collect();
    format!("owner{delimiter}weight\n{rows}capacity{delimiter}20\n")
}

#[test]
fn the_papers_example_saved_by_libreoffice_is_worth_five() {
    for file in
        [&include_bytes!("../fixtures/libreoffice.xlsx")[..], include_bytes!("../fixtures/libreoffice.csv")]
    {
        assert_eq!(read(file), paper());
        assert_eq!(solve(&read(file), &Options::default()).unwrap().value, number("5"));
    }
}

#[test]
fn a_table_as_people_save_it_equals_the_clean_one() {
    let clean = read("name,owner,weight,profit\na,leader,9,10\nb,follower,4,4\ncapacity,20\n");
    assert_eq!((weights(&clean).as_str(), &clean.items()[0].profit), ("9 4", &number("10")));
    for text in [
        "sep=|\r\nCapacity|20\r\nname|owner|weight|profit\r\na|L|9|10\r\nb|f|4|\r\n",
        "Offers, May;;\r;;\r PROFIT ;Weight (kg);Owner;Name\r10;9;Leader; a \r\r;4;F;b\rcapacity,20",
        ",name,owner,weight,profit,note,capacity\n0,a,leader,9.0,10.0,x,20\n1,b,follower,4.0,,,\n",
        "# Capacity: 20\nname\towner\tweight\tprofit\na\tL\t9\t1e1\nb\tF\t4\n\nSource: our books\n",
        "name, owner, weight, profit\n\"a\", \"L\", 9, $10\n# b is new, as of May, from a rival, we think, so check\nb, F, 4, $4\n20,capacity\n",
    ] {
        assert_eq!(read(text), clean, "{text}");
    }
}

#[test]
fn numbers_are_read_as_they_are_spelt() {
    let cases: [(&str, &[&str], &str); 9] = [
        (";", &["1,5", "1,234", "1.234"], "1.5 1.234 1234"),
        (";", &["1.234", "2.5", "1,234"], "1.234 2.5 1234"),
        (";", &["1.234.567,5 €", "€ 7", "1,5E+03"], "1234567.5 7 1500"),
        (",", &["$1,234.50", "1,234", "12,34,567"], "1234.5 1234 1234567"),
        (",", &["1.234", "0.001"], "1.234 0.001"),
        (",", &["1.234"], "1.234"),
        (",", &["1.234", "2,5"], "1234 2.5"),
        ("\t", &["1 234", "1\u{a0}234,5", "1'234.5"], "1234 1234.5 1234.5"),
        ("\t", &["0,125", "1234,567"], "0.125 1234.567"),
    ];
    for (delimiter, spelt, meant) in cases {
        assert_eq!(weights(&read(table(delimiter, spelt))), meant, "{spelt:?}");
    }
}

#[test]
fn an_ambiguous_number_is_never_guessed_at() {
    assert_refused(table(",", &["7", "1,234"]), &["row 3, column \"weight\"", "1234 or 1.234", "--decimal"]);
    assert_refused(table(";", &["1.234"]), &["row 2", "--decimal"]);
    assert_refused(table(";", &["1,5", "2.5", "1,234"]), &["row 4", "--decimal"]);
    assert_refused("owner;weight\nL;1\ncapacity;2,000\n", &["row 3, capacity", "--decimal"]);
    let comma = options(|options| options.decimal = Some(DecimalMark::Comma));
    let game = Game::from_bytes(table(";", &["1,234"]).as_bytes(), &comma).unwrap();
    assert_eq!((&game.items()[0].weight, &game.items()[0].profit), (&number("1.234"), &number("1.234")));
}

#[test]
fn a_wrong_number_is_refused_with_its_row_and_column() {
    assert_refused(
        table(",", &["12 kg"]),
        &["row 2, column \"weight\": \"12 kg\" is not a number; write 12"],
    );
    assert_refused(table(",", &["$1", "€2"]), &["row 3", "one currency"]);
    assert_eq!(weights(&read("owner,weight,profit,capacity\nL,$1,€2,$5")), "1");
    assert_refused(table(",", &["1e37"]), &["row 2, column \"weight\"", "10^36"]);
    for wrong in [
        "-3",
        "−3",
        "-$3",
        "$-3",
        "(3)",
        "5%",
        "1,23,4",
        "1.2.3",
        "1 2",
        "NaN",
        "#N/A",
        "2024-01-02",
        "$",
        "1e",
    ] {
        assert_refused(table(";", &[wrong]), &["row 2, column \"weight\""]);
    }
}

#[test]
fn a_wrong_row_is_refused() {
    let cases: [(&str, &[&str]); 14] = [
        ("\n\nc,L,", &["row 6, column \"weight\"", "empty"]),
        ("c,bank,1", &["row 4, column \"owner\"", "\"bank\""]),
        ("c,,1", &["row 4, column \"owner\"", "empty"]),
        ("c", &["row 4"]),
        ("\nRivals\nc,F,1", &["row 5"]),
        ("c,L,1,5", &["row 4", "4 cells", "quotes"]),
        ("\"c,L,1\nd,L,2", &["row 4", "quote"]),
        ("\"c,L,1\nd,L,2\n\"e\",L,3", &["row 4", "quote"]),
        ("# c,L,1", &["row 4", "comment or an item"]),
        (",leader,13", &["row 4", "totals"]),
        ("Subtotal May,L,7", &["row 4", "totals"]),
        ("Grand total:,F,99", &["row 4", "totals"]),
        ("Total leader,L,13", &["row 4", "totals"]),
        ("capacity,21", &["row 5", "20 differs from 21"]),
    ];
    for (rows, parts) in cases {
        assert_refused(format!("name,owner,weight\na,L,9\nb,L,4\n{rows}\ncapacity,20\n"), parts);
    }
    assert_eq!(weights(&read("name,owner,weight\na,L,9\nb,L,4\nTotal Bond Fund,L,5\ncapacity,20")), "9 4 5");
}

#[test]
fn a_split_number_does_not_pass_for_a_weight_and_a_profit() {
    assert_refused("capacity,20\nowner,weight,profit\nL,1,5,\nL,4,\n", &["row 3", "4 cells"]);
    assert_eq!(weights(&read("capacity,20\nowner,weight,profit\nL,1,5,\nL,4,,\n")), "1 4");
}

#[test]
fn a_table_without_owners_takes_them_from_the_option() {
    let text = "capacity,20\nname,weight\na,9\nb,4\n";
    assert_refused(text, &["row 2", "\"owner\"", "--leader"]);
    let first = options(|options| options.leader = Some("1".parse().unwrap()));
    assert_eq!(
        Game::from_bytes(text.as_bytes(), &first).unwrap(),
        read("capacity,20\nname,owner,weight\na,L,9\nb,F,4")
    );
    assert_refused_with(format!("{text},13\n"), &first, &["row 5", "totals"]);
}

#[test]
fn a_doubtful_heading_is_refused_until_it_is_mapped() {
    assert_refused("owner,wieght\nL,1\n", &["row 1", "--column weight=\"wieght\""]);
    assert_refused("owner,weight,Weight\nL,1,2\n", &["row 1", "rename one"]);
    let text = "Who,Cost,Net proft,capacity\nL,1,2,5\n";
    let mut mapped = options(|options| {
        options.columns = vec![(Column::Owner, "who".into()), (Column::Weight, "Cost".into())]
    });
    assert_refused_with(text, &mapped, &["--column profit=\"Net proft\""]);
    for (heading, profit) in [("Net proft", "2"), ("", "1")] {
        mapped.columns.push((Column::Profit, heading.into()));
        assert_eq!(Game::from_bytes(text.as_bytes(), &mapped).unwrap().items()[0].profit, number(profit));
    }
}

#[test]
fn a_table_in_memory_follows_the_same_rules() {
    let from = |weight| {
        let rows = [["L".into(), Cell::Number(9.into()), "20".into()], ["F".into(), weight, Cell::Empty]];
        Game::from_table(["Owner", "weight", "capacity"], rows, &ReadOptions::default())
            .map_err(|e| e.to_string())
    };
    assert_eq!(
        from("1.250".into()),
        Ok(Game::subset_sum(number("20"), [number("9")], [number("1.25")]).unwrap())
    );
    assert!(from(Cell::Empty).unwrap_err().starts_with("row 2, column \"weight\": it is empty"));
    assert!(from(Cell::Number((-1).into())).unwrap_err().contains("negative"));
}

fn with_profit(cell: &str) -> Vec<u8> {
    let rows = sheet(&[&["capacity", "20"], &["owner", "weight", "profit"], &["L", "1", cell]]);
    workbook(&[("Offers", rows.as_bytes())])
}

#[test]
fn a_workbooks_cell_is_the_number_that_it_shows() {
    for (cell, meant) in [
        ("0.10000000000000001", "0.1"),
        ("0.30000000000000004", "0.3"),
        ("0.33333333333333331", "0.3333333333333333"),
        ("><f>3*1.1</f><v>3.3000000000000003</v>", "3.3"),
        ("2,5", "2.5"),
        (" t=\"str\"><f>\"\"</f><v></v>", "1"),
    ] {
        assert_eq!(read(with_profit(cell)).items()[0].profit, number(meant), "{cell}");
    }
}

#[test]
fn a_workbooks_cell_without_a_number_is_refused() {
    assert_refused(
        with_profit("><f>B3*2</f><v></v>"),
        &["sheet \"Offers\"", "row 3, column \"profit\"", "saved value"],
    );
    assert_refused(with_profit(" s=\"1\"><v>45293</v>"), &["row 3", "2024-01-02"]);
    assert_refused(with_profit(" t=\"e\"><v>#DIV/0!</v>"), &["row 3", "#DIV/0!"]);
    assert_refused(with_profit(" t=\"b\"><v>1</v>"), &["row 3", "true"]);
}

#[test]
fn the_sheet_is_found_unless_several_hold_a_game() {
    let game = |weight| sheet(&[&["owner", "weight", "capacity"], &["L", weight, "20"]]);
    let (notes, may, june) = (sheet(&[&["Read me"]]), game("5"), game("6"));
    let sheets = [("Notes", notes.as_bytes()), ("May", may.as_bytes()), ("June", june.as_bytes())];
    assert_eq!(weights(&read(workbook(&sheets[..2]))), "5");
    let (file, named) =
        (workbook(&sheets), |name: &str| options(|options| options.sheet = Some(name.into())));
    assert_refused(&file, &["--sheet", "\"May\", \"June\""]);
    assert_refused_with(&file, &named("July"), &["no sheet \"July\""]);
    assert_eq!(
        ["june", "2"].map(|name| weights(&Game::from_bytes(&file, &named(name)).unwrap())),
        ["6", "5"]
    );
}

#[test]
fn a_cell_in_the_far_corner_does_no_harm() {
    let corner = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    let rows = sheet(&[&["owner", "weight", "capacity"], &["L", "5", "20"]]) + corner;
    assert_eq!(weights(&read(workbook(&[("Sheet", rows.as_bytes())]))), "5");
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut file = with_profit("1");
    // The unpacked size of the first part, in the archive's directory.
    let entry = file.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    file[entry + 24..entry + 28].copy_from_slice(&(300u32 << 20).to_le_bytes());
    assert_refused(file, &["unpacked", "256 MiB"]);
}
