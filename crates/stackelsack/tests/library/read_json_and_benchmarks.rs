//! JSON games and the public benchmark formats.

use crate::common::*;
use stackelsack::{Error, Game, Item, Owner, ReadOptions};

const PAPER: &str = r#"{"capacity": 20, "leader": [9, 8, 5, 3], "follower": [12, 11, 10, 4]}"#;

fn first_half() -> ReadOptions {
    options(|options| options.leader = Some("50%".parse().unwrap()))
}

#[test]
fn decimals_are_read_exactly() {
    let game =
        read(r#"{"capacity": 1e1, "leader": [0.1, 0.30000000000000004], "follower": [{"weight": "1/3"}]}"#);
    assert_eq!(weights(&game), "0.1 0.30000000000000004 1/3");
    assert_eq!(read(game.to_json()), game);
}

#[test]
fn empty_lists_and_zeros_are_valid() {
    assert_eq!(
        read(r#"{"capacity": 0, "leader": [], "follower": [0]}"#),
        Game::subset_sum(0, [], [0]).unwrap()
    );
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_game() {
    let text = PAPER.replace(", \"", ",\r\n\"");
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
        (mark.to_owned() + &text).encode_utf16().flat_map(bytes).collect()
    };
    let files = [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "").into_bytes(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ];
    files.iter().for_each(|file| assert_eq!(read(file), paper()));
}

#[test]
fn a_code_page_is_guessed_only_where_it_looks_western() {
    let named = |name: &[u8]| {
        [br#"{"capacity":1,"follower":[],"leader":[{"weight":1,"name":""#, name, b"\"}]}"].concat()
    };
    assert_eq!(read(named(b"Caf\xe9 \x80")).name(0), "Café €");
    assert_refused(named(b"\xe1\xe0\xed\xea"), &["line 1", "--encoding"]);
    assert_refused(named(b"\xc3\xa9t\xc3\xa9\xff"), &["line 1", "UTF-8"]);
    let cyrillic = options(|options| options.encoding = Some("windows-1251".into()));
    assert_eq!(Game::from_bytes(&named(b"\xe1\xe0\xed\xea"), &cyrillic).unwrap().name(0), "банк");
}

#[test]
fn bad_json_is_refused_with_its_place_and_mend() {
    let cases: [(&str, &str, &[&str]); 12] = [
        ("\"capacity\": 20,", "", &["no capacity", "--capacity"]),
        ("capacity", "capacty", &["\"capacty\"", "did you mean \"capacity\""]),
        ("\"follower\"", "\"leader\"", &["\"leader\" stands twice"]),
        (", \"follower\": [12, 11, 10, 4]", "", &["\"follower\" is missing"]),
        ("8,", "-8,", &["leader item 2", "column 32", "negative"]),
        ("8,", "\"8\",", &["leader item 2", "without quotes"]),
        ("11,", "null,", &["follower item 2", "null"]),
        ("8,", "1e999999999,", &["leader item 2", "exponent"]),
        ("8,", "1e37,", &["leader item 2", "10^36"]),
        ("8,", "1e-36,", &["10^36", "fewer decimals"]),
        ("8,", r#"{"weight": 8, "\u001bproft": 9},"#, &["did you mean \"profit\""]),
        ("{", "{\"format\": 4, ", &["format 3", "upgrade"]),
    ];
    for (from, to, parts) in cases {
        assert_refused(PAPER.replacen(from, to, 1), parts);
    }
    assert_refused(" \n", &["empty"]);
    assert_refused(&PAPER[..40], &["line 1", "cut off"]);
}

#[test]
fn deep_nesting_is_refused() {
    let nested = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
    assert_refused(PAPER.replace('9', &nested), &["leader item 1", "a list"]);
}

#[test]
fn more_than_a_million_items_are_refused() {
    let half = "1,".repeat(500_000);
    assert_refused(format!(r#"{{"capacity":1,"leader":[{half}1],"follower":[{half}1]}}"#), &["1,000,000"]);
    assert_refused_with("99999999999999999999999 5\n1 1\n", &first_half(), &["line 1", "1,000,000"]);
}

#[test]
fn the_four_benchmark_formats_give_the_same_game() {
    let item = |owner, profit: &str, weight: u32| Item::new(owner, weight).with_profit(number(profit));
    let items =
        vec![item(Owner::Leader, "5", 4), item(Owner::Follower, "6.5", 7), item(Owner::Follower, "1", 2)];
    let expected = Game::new(10, items).unwrap();
    for text in [
        "\n3\n10\n\n5 4\n6.5 7\n1 2\n",
        "3 10\r\n5 4\r\n6.5 7\r\n1 2\r\n1 0 1 \r\n",
        "3\n0 5 4\n1 6.5 7\n2 1 2\n10",
    ] {
        assert_eq!(Game::from_bytes(text.as_bytes(), &first_half()).unwrap(), expected, "{text}");
    }
    let pricing = r#"{"problem": {"weights": [4, 7, 2], "capacity": 10, "base_values": [5.0, 6.5, 1.0], "tolled": [1]}}"#;
    assert_eq!(read(pricing), expected);
    assert_refused(pricing.replace("[1]", "[0]"), &["no item 0", "from 1 to 3"]);
    assert_refused(pricing.replace("7, ", ""), &["2 weights but 3"]);
}

#[test]
fn an_item_count_must_agree_with_the_lines() {
    assert_refused_with("3 10\n5 4\n6 7\n", &first_half(), &["line 1", "3 items", "2 follow"]);
    assert_refused_with("1\n10\n5 4\n6 7\n", &first_half(), &["line 4", "past the 1 items"]);
    assert_refused_with("3\n0 5 4\n1 6 7\n10\n", &first_half(), &["line 4", "id profit weight"]);
    assert_refused_with("1\n0 5 4\n", &first_half(), &["capacity"]);
}

#[test]
fn owners_come_from_the_file_or_from_the_option_and_never_from_both() {
    assert_refused("1 10\n5 4\n", &["no owners", "--leader"]);
    assert_refused_with(PAPER, &first_half(), &["leave out --leader"]);
    let past_the_end = options(|options| options.leader = Some("1,3".parse().unwrap()));
    assert_refused_with("2 10\n5 4\n6 7\n", &past_the_end, &["1-2"]);
    for text in ["", "0", "3-2", "101%", "-1%", "1,,2"] {
        assert!(text.parse::<stackelsack::Leader>().is_err(), "{text}");
    }
}

#[test]
fn other_files_are_told_from_broken_games() {
    let is_other =
        |bytes: &[u8]| matches!(Game::from_bytes(bytes, &ReadOptions::default()), Err(Error::NotAGame(_)));
    assert!(is_other(b"MIT License\n\nThe \"Software, its owner and all that.\n"));
    assert!(is_other(b"instance,best_value\na,5\n"));
    assert!(is_other(br#"{"name": "package", "version": 1}"#));
    assert!(is_other(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0"));
    assert!(is_other(include_bytes!("../fixtures/format-1/result.json")));
    assert!(
        !is_other(br#"{"capacty": 1}"#) && !is_other(b"owner,wieght\nL,1\n") && !is_other(b"3 10\n1 1\n")
    );
}
