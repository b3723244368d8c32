//! Sweeps of an item's numbers, beside today's prices.

use std::ops::ControlFlow;

use stackelsack::{Error, Follower, Game, Model, Options, Sweep, Today, Varied, parse_range};

use crate::common::{number, read};

/// The fund must pay as much as the bond.
const PLAIN: &str = r#"{"capacity": 10, "leader": [{"name": "fund", "weight": 10, "profit": 9}],
    "follower": [{"name": "bond", "weight": 10, "profit": 4}]}"#;
/// One segment of two followers, with a bond of its own.
const SEGMENTED: &str = r#"{"leader": [{"name": "fund", "weight": 10, "profit": 9}], "follower": [{"name": "gold", "weight": 1}],
    "segments": [{"name": "firms", "count": 2, "capacity": 10, "follower": [{"name": "bond", "weight": 10, "profit": 4}]}]}"#;

fn start(varied: Varied) -> Sweep {
    Sweep::new(&Options::new(Model::Objective, Follower::Optimal)).of(varied)
}

fn run(mut sweep: Sweep, game: &Game, numbers: &str) -> Result<Sweep, Error> {
    sweep.extend(game, &parse_range(numbers)?, |_, _| ControlFlow::Continue(())).map(|()| sweep)
}

#[test]
fn todays_prices_fall_off_a_cliff() {
    let sweep = run(start(Varied::Profit("bond".into())).beside(Today::Best), &read(PLAIN), "3..5").unwrap();
    assert_eq!(
        sweep.to_csv(),
        "profit,status,value,bound,today\n3,optimal,6,6,5\n4,optimal,5,5,5\n5,optimal,4,4,0\n"
    );
    let json: serde_json::Value = serde_json::from_str(&sweep.to_json()).unwrap();
    assert_eq!(
        serde_json::json!([json["given"], json["today_prices"], json["points"][2]["today_exact"]]),
        serde_json::json!([4, [4], "0"])
    );
    assert!(
        roxmltree::Document::parse(&sweep.to_svg())
            .unwrap()
            .descendants()
            .any(|node| node.text() == Some("today"))
    );
}

#[test]
fn given_prices_can_lose_money_or_be_ruled_out() {
    let today = Today::Prices(vec![Some(number("5"))]);
    let sweep = run(start(Varied::Profit("fund".into())).beside(today.clone()), &read(PLAIN), "2").unwrap();
    assert_eq!(sweep.points[0].today, Some(number("-3")));
    assert!(sweep.to_svg().contains(">-3"));
    let mut options = Options::new(Model::Objective, Follower::Optimal);
    options.no_subsidy = true;
    let sweep =
        run(Sweep::new(&options).of(Varied::Profit("fund".into())).beside(today), &read(PLAIN), "2,6")
            .unwrap();
    assert!(sweep.to_csv().ends_with("\n2,optimal,0,0,\n6,optimal,2,2,1\n"));
}

#[test]
fn a_segment_has_its_own_numbers_varied() {
    let value = |sweep, numbers| run(sweep, &read(SEGMENTED), numbers).unwrap().points[0].value.to_string();
    assert_eq!(value(start(Varied::Weight("bond".into())), "11"), "18");
    assert_eq!(value(start(Varied::Profit("fund".into())), "5"), "2");
    assert_eq!(value(start(Varied::Profit("fund".into())).in_segment("firms"), "6"), "4");
    assert_eq!(value(start(Varied::Capacity), "20"), "18");
}

#[test]
fn a_name_must_be_that_of_one_item_in_play() {
    let twice = PLAIN.replace("bond", "fund");
    for (game, sweep, part) in [
        (PLAIN, start(Varied::Weight("bnod".into())), "did you mean \"bond\""),
        (&twice, start(Varied::Weight("fund".into())), "more than one item"),
        (SEGMENTED, start(Varied::Weight("gold".into())), "no item called \"gold\""),
        (SEGMENTED, start(Varied::Capacity).in_segment("farms"), "did you mean \"firms\""),
        (PLAIN, start(Varied::Capacity).in_segment("firms"), "no segments"),
        (
            PLAIN,
            start(Varied::Capacity).beside(Today::Prices(Vec::new())),
            "today's prices: the leader has 1",
        ),
    ] {
        let error = run(sweep, &read(game), "1").unwrap_err().to_string();
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn the_games_own_prices_may_break_a_rule() {
    let game = read(PLAIN.replace(r#""profit": 9"#, r#""profit": 9, "today": 7, "max_price": 6"#));
    let today = Today::Prices(game.today().unwrap());
    let sweep = run(start(Varied::Profit("bond".into())).beside(today), &game, "4").unwrap();
    assert!(sweep.to_csv().ends_with("\n4,optimal,5,5,\n"));
    assert!(sweep.broken_rule().unwrap().contains("fund"));
}

#[test]
fn no_point_is_worse_than_today_however_short_the_search() {
    let game = read(
        r#"{"capacity": 20, "follower": [12, 11, 10, 4], "leader": [{"weight": 9, "today": 0},
        {"weight": 8, "today": 8.1}, {"weight": 5, "today": 0.1}, {"weight": 3, "today": 3.1}]}"#,
    );
    let mut options = Options::default();
    (options.time_limit, options.tuning.counts_steps) = (Some(std::time::Duration::from_nanos(1)), true);
    let sweep = run(Sweep::new(&options), &game, "20").unwrap();
    assert!(sweep.points[0].value >= number("4.7"));
}
