//! Results with price rules, segments and reasons, in every form.

use std::io::Cursor;

use calamine::{Data, Reader as _, Xlsx};
use serde_json::{Value, json};
use stackelsack::{
    Follower, Format, Game, Item, Model, Number, Options, Owner, ReadOptions, Reader, Response, Segment,
    Style, respond_to_offers, solve,
};

use crate::common::{number, read};

const CLIENTS: &str = include_str!("../../../../examples/clients.json");

/// `-` is not offered.
fn respond(game: &Game, prices: &str, options: &Options) -> Response {
    let offers: Vec<_> = prices.split(',').map(|price| price.parse().ok()).collect();
    respond_to_offers(game, &offers, options).unwrap()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn xlsx(response: &Response) -> Vec<u8> {
    let mut bytes = Vec::new();
    response.write_xlsx(&mut bytes).unwrap();
    bytes
}

fn ruled() -> Game {
    read(
        r#"{"capacity": 10, "follower": [{"weight": 6, "profit": 2}], "leader": [
            {"name": "=1+1", "weight": 4, "profit": 3, "min_price": 1, "max_price": "7/3"},
            {"name": "007", "weight": "1/3", "profit": 2, "prices": ["1/3", 1.5]},
            {"name": "a <b> & _x0041_", "weight": 2, "profit": 1, "step": 0.25}]}"#,
    )
}

#[test]
fn a_game_and_its_prices_come_back_from_every_file() {
    for (game, prices) in [(ruled(), "2,1/3,-"), (read(CLIENTS), "3.01,-,0.01")] {
        let response = respond(&game, prices, &Options::default());
        assert_eq!(read(game.to_json()), game);
        let explained = response.explain(&Options::default()).render(Format::Csv);
        for table in [response.render(Format::Csv).into_bytes(), explained.into_bytes(), xlsx(&response)] {
            let again = read(&table);
            let offers = Reader::new(&ReadOptions::default()).offers_from_bytes(&game, &table).unwrap();
            assert_eq!(offers, response.offers());
            assert_eq!(again.segment_games(), game.segment_games());
            assert!(again.leader().eq(game.leader()));
        }
    }
}

#[test]
fn a_workbook_has_numbers_as_numbers_and_names_as_text() {
    let mut workbook =
        Xlsx::new(Cursor::new(xlsx(&respond(&ruled(), "2,1/3,-", &Options::default())))).unwrap();
    let items = workbook.worksheet_range("items").unwrap();
    let column =
        |column: usize| items.rows().skip(1).take(3).map(|row| row[column].clone()).collect::<Vec<_>>();
    let text = |text: &str| Data::String(text.into());
    assert_eq!(column(0), ["=1+1", "007", "a <b> & _x0041_"].map(text));
    assert_eq!(column(2), [Data::Float(4.0), text("1/3"), Data::Float(2.0)]);
    assert_eq!(column(4), [Data::Float(2.0), text("1/3"), text("-")]);
    let summary = workbook.worksheet_range("summary").unwrap();
    assert!(summary.rows().any(|row| row == [text("payoff"), Data::Float(8.0 / 3.0), text("8/3")]));
}

#[test]
fn a_name_that_no_cell_holds_writes_nothing() {
    let game = Game::new(1, vec![Item::new(Owner::Leader, 1).with_name("x".repeat(40_000))]).unwrap();
    let mut bytes = Vec::new();
    let error = respond(&game, "0", &Options::default()).write_xlsx(&mut bytes).unwrap_err();
    assert!(bytes.is_empty() && error.to_string().contains("32,767"));
}

#[test]
fn no_price_is_rounded_off_its_menu() {
    let text = words(&respond(&ruled(), "7/3,1/3,-", &Options::default()).to_string());
    assert!(text.contains("1/3 or 1.5 1/3 packed") && text.contains(" 2.333333 packed"), "{text}");
    assert!(text.contains("steps of 0.25 - not offered"), "{text}");
}

#[test]
fn a_decimal_price_keeps_the_payoff_of_all_segments() {
    // One segment buys at 2/3 or more, and the other would lose the leader money at any more.
    let item = |owner, weight: u32, profit| Item::new(owner, weight).with_profit(number(profit));
    let loss = Segment::new(1, 2).with_leader(vec![item(Owner::Leader, 2, "0")]).with_follower(vec![item(
        Owner::Follower,
        2,
        "2/3",
    )]);
    let game = Game::with_segments(
        None,
        vec![item(Owner::Leader, 2, "5"), item(Owner::Follower, 1, "1/3")],
        vec![Segment::new(1000, 2), loss],
    )
    .unwrap();
    for ties in stackelsack::Ties::ALL {
        let mut options = Options::default();
        options.ties = *ties;
        let response = respond(&game, "2/3", &options);
        let csv = response.render(Format::Csv);
        let posted = csv.lines().nth(1).unwrap().split(',').nth(4).unwrap();
        let difference = respond(&game, posted, &options).payoff() - response.payoff();
        assert!(posted.starts_with("0.666") && difference.to_f64().abs() <= 1e-6, "{posted}");
    }
}

#[test]
fn json_says_what_each_segment_packs_and_why() {
    let explained = respond(&read(CLIENTS), "3.01,1.81,-", &Options::default()).explain(&Options::default());
    let written: Value = serde_json::from_str(&explained.render(Format::Json)).unwrap();
    for result in [written, serde_json::to_value(&explained).unwrap()] {
        let (firms, fund) = (&result["segments"][2], &result["items"][0]);
        assert_eq!(
            [&result["format"], &result["capacity"], &result["items"][2]["price"]],
            [&json!(2), &Value::Null, &Value::Null]
        );
        assert_eq!([&firms["earns_exact"], &firms["leader_packed"]], [&json!("8.85"), &json!([0, 1, 0])]);
        assert_eq!(firms["met"][0], json!({"name": "private loan", "rate": 0.07, "room_left": 60}));
        let low = json!({"price": 3, "price_exact": "3", "closed": true, "rivals": ["shares"], "segment": "families"});
        assert_eq!([&fund["range"]["low"], &fund["range"]["high"]["price_exact"]], [&low, &json!("181/60")]);
    }
}

#[test]
fn the_text_says_what_the_rules_cost() {
    let mut options = Options::new(Model::Objective, Follower::Optimal);
    options.step = Some(number("4"));
    let text = solve(
        &read(r#"{"capacity": 2, "leader": [{"weight": 2, "profit": 11}], "follower": [1]}"#),
        &options,
    )
    .unwrap()
    .to_string();
    assert!(text.contains("With free prices the value is 10: the rules cost 3 (30%)."), "{text}");
}

#[test]
fn many_segments_and_items_stay_readable() {
    let items = (1..=120u32).map(|weight| Item::new(Owner::Leader, weight).with_name(format!("<{weight}>")));
    let segments = (1..=130u32).map(|capacity| Segment::new(2, capacity).with_name(format!("&{capacity}")));
    let game = Game::with_segments(None, items.collect(), segments.collect()).unwrap();
    let response = respond(&game, &["0"; 120].join(","), &Options::default());
    assert_eq!(*response.payoff(), Number::from(130 * 131));
    let text = response.to_string();
    assert!(
        text.lines().count() < 60 && text.contains("--all lists all 120 items and 130 segments."),
        "{text}"
    );
    assert!(words(&text).contains("&130 2 130 130 260 <120>, <10> nothing"), "{text}");
    let (mut style, mut all) = (Style::default(), Vec::new());
    style.all = true;
    response.write_styled(Format::Svg, style, &mut all).unwrap();
    for (svg, has_last) in [(response.render(Format::Svg), false), (String::from_utf8(all).unwrap(), true)] {
        let picture = roxmltree::Document::parse(&svg).unwrap();
        assert_eq!(picture.descendants().any(|node| node.text() == Some("&2")), has_last);
    }
}
