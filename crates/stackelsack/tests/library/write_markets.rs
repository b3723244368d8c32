//! Games and results with labels, links, settings and today's prices: format 3.

use stackelsack::{
    Follower, Format, Game, Item, Link, Model, Number, Options, Owner, ProgramFormat, Reader, Relation,
    Response, SavedResult, Segment, Settings, export, respond, verify,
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

#[test]
fn verify_holds_a_result_against_every_rule_of_a_market() {
    for (old, new, difference) in [
        ("\"plus\": -0.1", "\"plus\": -0.2", "the game has the link"),
        ("\"one_of\": \"tea\"", "\"one_of\": \"herbs\"", "one_of \"herbs\" in the game"),
        (", \"required\": true", "", "is not required in the game"),
        ("\"today\": 5.99", "\"today\": 5.98", "costs 5.98 today in the game"),
        ("\"min_rate\": 1.1", "\"min_rate\": 1.2", "min_rate 1.1 and the game 1.2"),
        ("\"1/3\"", "0.3", "count 1/3 and the game 0.3"),
    ] {
        let found = differences(&GAME.replacen(old, new, 1), RESULT);
        assert!(found.contains(difference), "{old}: {found}");
    }
    for (old, new, difference) in [
        ("\"within\": 0.2", "\"within\": null", "lack one that the game carries"),
        ("\"within\": 0.2", "\"within\": 0.05", "cannot cost 3.29"),
        ("\"max_changes\": 2", "\"max_changes\": 0", "at most 0 may"),
        ("3.29, \"price_exact\": \"3.29\"", "2.99, \"price_exact\": \"2.99\"", "break the link"),
        ("3.29, \"price_exact\": \"3.29\"", "null, \"price_exact\": null", "is required"),
        ("2.09, \"payoff_exact\": \"2.09\"", "2, \"payoff_exact\": \"2\"", "today's prices earn 2.09, not 2"),
        ("0.1, \"gain_exact\": \"0.1\"", "1, \"gain_exact\": \"1\"", "the gain on today is 0.1, not 1"),
        ("\"broken_rule\"", "\"remark\"", "break no rule"),
        ("\"sold\": 0.33333333333333333", "\"sold\": 1", "sells 1/3, not 1"),
    ] {
        let found = differences(GAME, &RESULT.replacen(old, new, 1));
        assert!(found.contains(difference), "{old}: {found}");
    }
}

#[test]
fn verify_accepts_no_set_with_two_alternatives() {
    let game = r#"{"capacity": 2, "leader": [], "follower": [{"weight": 2, "profit": 2},
        {"weight": 1, "profit": 1, "one_of": "a"}, {"weight": 1, "profit": 1, "one_of": "a"}]}"#;
    let result = respond(&read(game), &[], &Options::new(Model::Revenue, Follower::Optimal))
        .unwrap()
        .render(Format::Json);
    let swapped = result.replace("\"packed\": 0", "\"packed\":1").replace("\"packed\": 1", "\"packed\": 0");
    assert_eq!(differences(game, &result), "");
    assert!(differences(game, &swapped).contains("the follower packs 1 of \"F1\", not 0"));
}

#[test]
fn the_text_sets_old_and_new_side_by_side_in_a_shops_words() {
    let text = response().render(Format::Text).split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "These prices earn 2.19 in the mean.",
        "Today's prices earn 2.09: a gain of 0.1 (4.78%), with 1 of 2 prices changed.",
        "Today's prices break a rule: the prices 5.99 and 2.99 break the link",
        "item one of cost value today price change sold today sold earns today earns small tea 1.9 4 2.99 3.29 +0.3",
        "segment probability budget",
    ] {
        assert!(text.contains(part), "{part:?} is not in {text}");
    }
}

#[test]
fn a_workbook_opens_on_a_price_list_that_reads_as_the_prices() {
    let mut bytes = Vec::new();
    response().write_xlsx(&mut bytes).unwrap();
    let first = options(|options| options.sheet = Some("1".into()));
    let mut reader = Reader::new(&first);
    assert_eq!(reader.offers_from_bytes(&shop(), &bytes).unwrap(), response().offers());
    assert!(reader.take_notes().concat().contains("\"new price\" for the price"));

    let list = sheet(&[&["product", "new price"], &["small", "3.29"], &["large", "5.29"]]);
    let items = sheet(&[&["name", "price"], &["small", "3.29"], &["large", "5.99"]]);
    let edited = workbook(&[("price list", list.as_bytes()), ("items", items.as_bytes()), ("summary", b"")]);
    let refusal = Reader::new(&Default::default()).offers_from_bytes(&shop(), &edited).unwrap_err();
    assert!(refusal.to_string().contains("differ in price 2"), "{refusal}");
}

#[test]
fn decimal_prices_keep_a_link() {
    let game = read(
        r#"{"capacity": 9, "leader": [1, 1], "follower": [], "model": "revenue",
        "links": [{"item": "L2", "is": "=", "times": 2, "of": "L1"}]}"#,
    );
    let response = respond(&game, &["1/3", "2/3"].map(number), &Options::default()).unwrap();
    let floats = response.float_prices();
    let prices: Vec<_> = floats.prices.iter().map(|&price| Number::try_from(price).unwrap()).collect();
    assert!(floats.earn_the_payoff && respond(&game, &prices, &Options::default()).is_ok(), "{floats:?}");
    assert!(!response.render(Format::Text).contains('/'));
}

#[test]
fn a_program_has_within_and_even_endings_and_refuses_the_rest() {
    let program = |item: &str, rules: &str| {
        let game = format!(
            r#"{{"capacity": 9, "leader": [{{"weight": 1, "profit": 5{item}}}], "follower": [4], "model": "revenue"{rules}}}"#
        );
        let text =
            export(&read(game), &Options::default(), ProgramFormat::Lp).map_err(|error| error.to_string())?;
        Ok::<_, String>(text.split_once("Maximize").unwrap().1.to_owned())
    };
    let band = program(r#", "min_price": 3, "max_price": 5"#, "").unwrap();
    assert_eq!(program(r#", "today": 4"#, r#", "within": 0.25"#).unwrap(), band);
    let halves = program("", r#", "step": 0.5, "ending": 0.49"#).unwrap();
    assert_eq!(program("", r#", "step": 1, "ending": [0.49, 0.99]"#).unwrap(), halves);
    for (item, rules, refusal) in [
        ("", r#", "step": 1, "ending": [0.29, 0.99]"#, "cannot state several endings"),
        ("", r#", "min_rate": 1"#, "cannot state min_rate"),
        ("", r#", "within": 0.1"#, "needs today's prices"),
        (r#", "one_of": "a""#, "", "cannot state one_of"),
        (r#", "required": true"#, r#", "step": 1"#, "cannot state required"),
        (r#", "today": 4"#, r#", "max_changes": 0"#, "cannot state max_changes"),
    ] {
        assert!(program(item, rules).unwrap_err().contains(refusal), "{refusal}");
    }
}
