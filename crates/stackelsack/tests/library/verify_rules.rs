//! Saved results with price rules, ties against, items not offered and segments.

use crate::common::*;
use stackelsack::{
    Follower, Format, Game, Model, Number, Options, Response, SavedResult, Ties, respond_to_offers, solve,
    verify,
};

const RULED: &str = r#"{"capacity": 100, "follower": [{"weight": 30, "profit": 1.8}],
    "leader": [{"weight": 50, "profit": 5, "min_price": "1/3", "max_price": 3.5}, {"weight": 30, "profit": 2.4, "prices": [1.49, 1.99]}]}"#;
const SEGMENTS: &str = r#"{"capacity": 60, "leader": [{"weight": 50, "profit": 5, "max_price": 4}, 10],
    "follower": [{"name": "bond", "weight": 40, "profit": 2}],
    "segments": [{"name": "a", "count": 120}, {"count": 8, "capacity": "701/2", "follower": [{"weight": 320, "profit": 21}],
                  "leader": [{"weight": 25, "profit": 6}, 11]}]}"#;

fn answered(game: &str, follower: Follower) -> Response {
    let mut options = Options::new(Model::Objective, follower);
    (options.step, options.ending, options.ties) = (Some(number("1/3")), number("0.1"), Ties::Against);
    let offers = vec![Some(number("3.1")), None];
    respond_to_offers(&read(game), &offers, &options).unwrap()
}

fn saved(json: &str) -> SavedResult {
    SavedResult::from_bytes(json.as_bytes()).unwrap()
}

fn differences(game: &Game, json: &str) -> String {
    verify(game, &saved(json), &Options::default()).unwrap().differences.join("\n")
}

/// The result's JSON holds, but not after any of these changes, each with a part of its message.
#[track_caller]
fn assert_caught(game: &Game, json: &str, changes: &[[&str; 3]]) {
    assert_eq!(differences(game, json), "");
    for [from, to, message] in changes {
        assert!(json.contains(from), "{from} is not in {json}");
        let found = differences(game, &json.replacen(from, to, 1));
        assert!(found.contains(message), "{to}: {found:?}");
    }
}

#[test]
fn a_result_comes_back_whole() {
    for game in [
        RULED,
        SEGMENTS,
        &SEGMENTS.replacen("\"capacity\": 60, ", "", 1).replace("120", "120, \"capacity\": 0"),
    ] {
        for &follower in Follower::ALL {
            let response = answered(game, follower);
            let json = response.render(Format::Json);
            assert_eq!(saved(&json).to_game().unwrap(), read(game));
            assert_eq!(saved(&json).to_response().unwrap().render(Format::Json), json);
        }
    }
}

#[test]
fn prices_must_keep_the_rules_of_the_game_and_of_the_options() {
    let json = answered(RULED, Follower::Greedy).render(Format::Json);
    let price = r#""price": 3.1, "price_exact": "3.1""#;
    assert_caught(
        &read(RULED),
        &json,
        &[
            [price, r#""price": 4.1, "price_exact": "4.1""#, "cannot cost 4.1"],
            [price, r#""price": 3.2, "price_exact": "3.2""#, "cannot cost 3.2"],
            [price, r#""price": null, "price_exact": "3.1""#, "there is a price_exact"],
            [price, r#""price": null, "price_exact": null"#, "the prices earn 0"],
            [r#""ending": 0.1"#, r#""ending": 0"#, "cannot cost 3.1"],
            [r#""max_price": 3.5"#, r#""max_price": 9"#, "max_price 9 in the result"],
            [r#", "prices": [1.49, 1.99]"#, "", "no price rule in the result"],
        ],
    );
    let free = read(RULED.replace(r#", "prices": [1.49, 1.99]"#, ""));
    assert!(differences(&free, &json).contains("no price rule in the game"));
}

#[test]
fn the_rule_for_ties_is_replayed() {
    let game = read(r#"{"capacity": 4, "leader": [{"weight": 4, "profit": 9}], "follower": [4]}"#);
    let json = stackelsack::respond(&game, &[4.into()], &Options::default()).unwrap().render(Format::Json);
    assert_caught(&game, &json, &[[r#""ties": "leader""#, r#""ties": "against""#, "earn 0, not 5"]]);
}

#[test]
fn only_a_game_with_rules_or_segments_lets_a_solution_withhold() {
    let game = Game::subset_sum(5, [9], [4]).unwrap();
    let solution = solve(&game, &Options::default()).unwrap();
    let price = format!(r#""price": {0}, "price_exact": "{0}""#, solution.prices()[0]);
    let null = r#""price": null, "price_exact": null"#;
    assert_caught(&game, &solution.render(Format::Json), &[[&price, null, "\"L1\" is not offered"]]);
    let asked = respond_to_offers(&game, &[None], &Options::default());
    assert_eq!(differences(&game, &asked.unwrap().render(Format::Json)), "");
}

#[test]
fn each_segment_is_held_against_the_game_and_its_replay() {
    let response = answered(SEGMENTS, Follower::Greedy);
    assert_eq!(*response.payoff(), number("251.2"));
    let json = response.render(Format::Json);
    assert_caught(
        &read(SEGMENTS),
        &json,
        &[
            [r#""count": 120"#, r#""count": 121"#, "segment \"a\": the result has count 121"],
            [r#""name": "a""#, r#""name": "b""#, "calls it \"b\""],
            [r#""capacity": 60"#, r#""capacity": 61"#, "capacity 61 and the game 60"],
            [r#"120, "capacity": 60"#, r#"120, "capacity": 61"#, "capacity 61 and the game 60"],
            [r#""weight": 40"#, r#""weight": 41"#, "segment \"a\": item 3"],
            [r#""weight": 25"#, r#""weight": 26"#, "segment \"S2\": item 1"],
            [
                r#""payoff": 1.9, "payoff_exact": "1.9""#,
                r#""payoff": 2"#,
                "one follower earns the leader 1.9",
            ],
            [r#""earns": 228, "earns_exact": "228""#, r#""earns": 229"#, "it earns the leader 228"],
            [r#""packs": ["L1"]"#, r#""packs": ["bond"]"#, "names in packs"],
            [r#""leader_packed": [1, 0]"#, r#""leader_packed": [1, 1]"#, "it packs 0 of \"L2\""],
            [r#""leader_packed": [1, 0]"#, r#""leader_packed": [1]"#, "one share for each item"],
            [r#""packed": 1,"#, r#""packed": 0.5,"#, "in the mean"],
            [r#""earns": 251.2"#, r#""earns": 250"#, "\"L1\" earns 251.2"],
        ],
    );
    assert!(differences(&read(RULED), &json).contains("2 segments and the game 0"));
    assert!(
        differences(&read(SEGMENTS), &answered(RULED, Follower::Greedy).render(Format::Json))
            .contains("0 segments")
    );
}

#[test]
fn an_optimal_segment_may_claim_an_equally_good_set() {
    let game =
        read(r#"{"leader": [1, 1], "follower": [4, 4], "segments": [{"capacity": 4}, {"capacity": 0}]}"#);
    let options = Options::new(Model::Objective, Follower::Optimal);
    let offers = vec![None, Some(Number::ONE)];
    let json = respond_to_offers(&game, &offers, &options).unwrap().render(Format::Json);
    let claim = |name, leader, follower| {
        format!(r#""packs": ["{name}"], "leader_packed": {leader}, "follower_packed": {follower}"#)
    };
    let [first, second] = [claim("F1", "[0, 0]", "[1, 0]"), claim("F2", "[0, 0]", "[0, 1]")];
    let (own, other) = if json.contains(&first) { (first, second) } else { (second, first) };
    assert_caught(&game, &json, &[[&own, &claim("L2", "[0, 1]", "[0, 0]"), "it packs 0 of \"L2\""]]);
    assert_eq!(differences(&game, &json.replace(&own, &other)), "");
}

#[test]
fn files_of_format_2_still_open() {
    let game = read(include_str!("../fixtures/format-2/rules.json"));
    let json = include_str!("../fixtures/format-2/rules.result.json");
    let solution = saved(json).to_solution().unwrap();
    assert_eq!((solution.response.game(), &solution.value), (&game, &number("3.15")));
    assert_eq!(solution.offers(), [Some(number("2.76")), Some(number("1.49")), None]);
    assert!(solution.free_prices.is_some_and(|free| free.value > solution.value));
    let free = json.lines().find(|line| line.contains("free_prices")).unwrap();
    assert_caught(
        &game,
        json,
        &[[free, r#""free_prices": {"value": 3, "bound": 3},"#, "above their bound 3"]],
    );

    let game = read(include_str!("../fixtures/format-2/segments.json"));
    let response = saved(include_str!("../fixtures/format-2/segments.result.json")).to_response().unwrap();
    assert_eq!((response.game(), response.payoff()), (&game, &number("251.2")));
    let solution = saved(include_str!("../fixtures/format-2/segments.solution.json")).to_solution().unwrap();
    assert_eq!(solution.response.game(), &game);
    assert!(solution.separate_lists.is_some_and(|separate| separate.value > solution.value));
    assert_eq!(faced(&read(include_str!("../fixtures/format-2/segments.result.csv"))), faced(&game));
}
