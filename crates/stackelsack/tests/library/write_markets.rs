//! Games and results with labels, links, settings and today's prices: format 3.

use stackelsack::{
    Follower, Format, Game, Item, Link, Model, Number, Options, Owner, Relation, Response, SavedResult,
    Segment, Settings, respond, verify,
};

use crate::common::*;

const GAME: &str = include_str!("../fixtures/format-3/shop.json");
const RESULT: &str = include_str!("../fixtures/format-3/shop.result.json");

fn shop() -> Game {
    let tea = |owner, name: &str, weight, profit| {
        Item::new(owner, number(weight)).with_profit(number(profit)).with_name(name).with_one_of("tea")
    };
    let items = vec![
        tea(Owner::Leader, "small", "1.9", "4").with_today(number("2.99")).with_required(true),
        tea(Owner::Leader, "large", "3.4", "7").with_today(number("5.99")),
        tea(Owner::Follower, "theirs", "3.49", "4.2"),
    ];
    let segments = vec![
        Segment::new(1, 4).with_count(number("1/3")).with_name("lean").with_min_rate(number("1.1")),
        Segment::new(1, 30).with_count(number("2/3")).with_name("rich"),
    ];
    let mut settings = Settings::default();
    (settings.model, settings.follower) = (Some(Model::Constraint), Some(Follower::Optimal));
    (settings.step, settings.endings) = (Some(Number::ONE), vec![number("0.29"), number("0.99")]);
    (settings.min_rate, settings.within, settings.max_changes) =
        (Some(Number::ONE), Some(number("0.2")), Some(2));
    let link = Link::new("large", Relation::AtMost, "small").with_times(2).with_plus(number("-0.1"));
    let game = Game::with_segments(None, items, segments).unwrap();
    game.with_links(vec![link]).unwrap().with_settings(settings).unwrap()
}

fn response() -> Response {
    respond(&shop(), &["3.29", "5.99"].map(number), &Options::default()).unwrap()
}

fn differences(game: &str, result: &str) -> String {
    let saved = SavedResult::from_bytes(result.as_bytes()).unwrap();
    verify(&read(game), &saved, &Options::default()).unwrap().differences.join("\n")
}

#[test]
fn a_stored_game_and_result_of_format_3_open() {
    assert_eq!(read(GAME), shop());
    assert_eq!(differences(GAME, RESULT), "");
    let restored = SavedResult::from_bytes(RESULT.as_bytes()).unwrap().to_response().unwrap();
    assert_eq!((restored.game(), restored.offers()), (&shop(), response().offers()));
    // 1/3 × 1.39 + 2/3 × 2.59, and today 1.09 from both.
    assert_eq!(*restored.payoff(), number("2.19"));
    assert!(restored.baseline().unwrap().broken_rule.as_ref().unwrap().contains("link"));
}

#[test]
fn only_what_needs_format_3_has_it() {
    let prices = ["0", "8.1", "0.1", "3.1"].map(number);
    let mut options = Options::default();
    assert!(!paper().to_json().contains("format"));
    assert!(
        respond(&paper(), &prices, &options).unwrap().render(Format::Json).starts_with("{\"format\": 1,")
    );
    options.min_rate = Number::ONE;
    assert!(
        respond(&paper(), &prices, &options).unwrap().render(Format::Json).starts_with("{\"format\": 3,")
    );
    assert!(shop().to_json().starts_with("{\"format\": 3,"));
}
