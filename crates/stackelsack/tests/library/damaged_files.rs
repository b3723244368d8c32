//! Valid files of every format, cut and mutated: each is read or refused, and never a panic.

use crate::common::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use stackelsack::{Error, Format, Game, Options, Owner, SavedResult, respond_to_offers, verify};

const FILES: [&[u8]; 23] = [
    include_bytes!("../fixtures/format-1/game.json"),
    include_bytes!("../fixtures/format-1/result.json"),
    include_bytes!("../fixtures/format-1/result.csv"),
    include_bytes!("../fixtures/libreoffice.csv"),
    include_bytes!("../fixtures/libreoffice.xlsx"),
    br#"{"problem": {"weights": [4, 7], "capacity": 10, "base_values": [5.0, 6.5], "tolled": [1]}}"#,
    b"sep=;\r\nName;Weight;Profit\r\nCaf\xe9;1.234,5;\"7 \x80\"\r\nb;1,234;\r\nCapacity: 2.000",
    b"\xff\xfeo\0w\0n\0e\0r\0\t\0w\0e\0i\0g\0h\0t\0\n\0L\0\t\x005\0\n\0",
    b"2\n10\n\n5 4\n6.5 7\n",
    b"2 10\r\n5 4\r\n6 7\r\n1 0\r\n",
    b"2\n0 5 4\n1 6 7\n10\n",
    b"0, 0.9, 0.1, 1/3\n",
    include_bytes!("../fixtures/awkward/pisinger-original.csv"),
    include_bytes!("../fixtures/awkward/capacity-last.txt"),
    b"Product,Cost (kg),Value,qty\na,9,14,2\nb,5,,1\nbudget,20\n",
    b"Item;Price\nl4;1,5\nL3;0\nL1;2\nCaf\xe9 \"bond\";3\n",
    br#"{"L1": 1, "L3": 2, "L4": "1/3", "F1": 0}"#,
    include_bytes!("../fixtures/format-2/rules.json"),
    include_bytes!("../fixtures/format-2/rules.result.json"),
    include_bytes!("../fixtures/format-2/segments.json"),
    include_bytes!("../fixtures/format-2/segments.result.json"),
    include_bytes!("../fixtures/format-2/segments.result.csv"),
    b"segment;count;capacity\na;2;9\n\nsegment;name;owner;weight;step;prices\n;x;L;5;;1,5 \x80 2 \x80\na;x;L;4;1;\n",
];

const PIECES: [&str; 24] = [
    "",
    "\"",
    ",",
    ";",
    "\n",
    "\r",
    "\t",
    " ",
    "-",
    ".",
    "0",
    "9",
    "e",
    "/",
    "[",
    "{",
    "}",
    "<",
    "\0",
    "\u{1b}",
    "€",
    "e400",
    "e-400",
    "99999999999999999999",
];

/// Where, how many bytes go, and what comes instead; then perhaps a cut.
type Damage = (Vec<(Index, usize, Vec<u8>)>, Option<Index>);

fn damage() -> impl Strategy<Value = Damage> {
    let piece =
        prop_oneof![4 => select(&PIECES).prop_map(Vec::from), 1 => any::<u8>().prop_map(|byte| vec![byte])];
    (
        prop::collection::vec((any::<Index>(), 0..3usize, piece), 0..4),
        prop::option::weighted(0.2, any::<Index>()),
    )
}

fn damaged(file: &[u8], (edits, cut): Damage) -> Vec<u8> {
    let mut file = file.to_vec();
    for (place, removed, piece) in edits {
        let start = place.index(file.len() + 1);
        file.splice(start..(start + removed).min(file.len()), piece);
    }
    file.truncate(cut.map_or(usize::MAX, |cut| cut.index(file.len() + 1)));
    file
}

fn accepted<T>(read: Result<T, Error>) -> Option<T> {
    read.map_err(|error| assert!(!error.to_string().contains(char::is_control), "{error:?}")).ok()
}

fn all_weights(game: &Game) -> Vec<String> {
    if game.segments().is_empty() {
        vec![weights(game)]
    } else {
        game.segment_games().iter().map(weights).collect()
    }
}

fn try_every_reader(file: &[u8]) {
    let lenient = options(|options| (options.leader, options.ignore_unused) = ("50%".parse().ok(), true));
    if let Some(game) = accepted(Game::from_bytes(file, &lenient)) {
        let leader = game.items().iter().filter(|item| item.owner == Owner::Leader);
        let offers =
            leader.map(|item| (*item.price_rule() == Default::default()).then(|| item.weight.clone()));
        let response = respond_to_offers(&game, &offers.collect::<Vec<_>>(), &Options::default()).unwrap();
        Format::ALL.iter().for_each(|&format| assert!(response.render(format).ends_with('\n')));
        assert_eq!(all_weights(&read(response.render(Format::Csv))), all_weights(&game));
    }
    let game = read(FILES[0]);
    accepted(game.prices_from_bytes(file, &lenient));
    if let Some(saved) = accepted(SavedResult::from_bytes(file)) {
        let report = verify(&game, &saved, &Options::default()).unwrap().to_string();
        assert!(!report.replace('\n', "").contains(char::is_control));
        accepted(saved.to_solution());
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_damaged_file_is_read_or_refused(file in 0..FILES.len(), damage in damage()) {
        try_every_reader(&damaged(FILES[file], damage));
    }

    /// Damage to the archive stops at its checksums, so this damages the sheet inside.
    #[test]
    fn a_damaged_sheet_is_read_or_refused(damage in damage()) {
        let rows = sheet(&[
            &["owner", "weight", "capacity", "name"],
            &["L", "><f t=\"shared\" ref=\"B2:B3\" si=\"0\">C2/4</f><v>5</v>", "20", " s=\"1\"><v>45293</v>"],
            &["F", "><f t=\"shared\" si=\"0\"/><v>0.5</v>"],
        ]);
        try_every_reader(&workbook(&[("Sheet", &damaged(rows.as_bytes(), damage))]));
    }
}

#[test]
fn json_and_workbooks_that_are_cut_anywhere_are_refused() {
    for file in [FILES[0].trim_ascii(), FILES[4], FILES[5]] {
        for length in 0..file.len() {
            assert!(Game::from_bytes(&file[..length], &Default::default()).is_err(), "{length}");
        }
    }
}
