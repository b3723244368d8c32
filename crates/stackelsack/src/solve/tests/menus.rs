//! Price rules and both rules for ties, against trying every list of prices.

use proptest::prelude::*;

use crate::game::Menu;
use crate::testing::{assert_proves, assert_stops_validly, assert_valid, models, number, seeded, tunings};
use crate::{
    Follower, Game, Item, Model, Number, Options, Owner, PriceRule, Status, Ties, respond_to_offers, solve,
};

fn halves(count: u64) -> Number {
    Number::ratio(count.into(), 2).unwrap()
}

/// A list, or a floor and a cap with or without a step of its own.
fn price_rules(range: u64) -> impl Strategy<Value = PriceRule> {
    let list = prop::collection::vec(0..=3 * range, 1..5).prop_map(|prices| PriceRule {
        prices: Some(prices.into_iter().map(halves).collect()),
        ..PriceRule::default()
    });
    let ends = (prop_oneof![Just(0), 0..=2 * range], 0..=12u64);
    let band = (ends, prop::option::weighted(0.3, 1..6u64)).prop_map(|((floor, width), step)| PriceRule {
        min_price: Some(halves(floor)),
        max_price: Some(halves(floor + width)),
        step: step.map(halves),
        prices: None,
    });
    prop_oneof![1 => list, 3 => band]
}

fn games(leader: usize) -> impl Strategy<Value = Game> {
    prop::sample::select(vec![2u64, 4, 9]).prop_flat_map(move |range| {
        let item = |owner| (0..=range, 0..=range).prop_map(move |(p, w)| Item::new(owner, w).with_profit(p));
        let ruled =
            (item(Owner::Leader), price_rules(range)).prop_map(|(item, rule)| item.with_price_rule(rule));
        (
            0..=4 * range,
            prop::collection::vec(ruled, 0..=leader),
            prop::collection::vec(item(Owner::Follower), 0..=4),
        )
            .prop_map(|(capacity, leader, follower)| {
                Game::new(capacity, [leader, follower].concat()).unwrap()
            })
    })
}

fn options(followers: &'static [Follower]) -> impl Strategy<Value = Options> {
    let choices = (models(), prop::sample::select(followers), prop::sample::select(Ties::ALL));
    (choices, prop::bool::weighted(0.2), prop::bool::weighted(0.3)).prop_map(
        |((model, follower, ties), capped, ends)| {
            let no_subsidy = capped && model == Model::Objective;
            let ending = halves(ends.into());
            Options { ties, no_subsidy, ending, step: Some(Number::ONE), ..Options::new(model, follower) }
        },
    )
}

/// Asks the rule itself, so that it also holds [`Menu`] to the definition.
fn is_allowed(item: &Item, options: &Options, price: &Number) -> bool {
    let rule = item.price_rule();
    let is_listed = match (&rule.prices, rule.step.as_ref().or(options.step.as_ref())) {
        (Some(prices), _) => prices.contains(price),
        (None, Some(step)) => *price >= options.ending && ((&price.0 - &options.ending.0) / &step.0).is_int(),
        (None, None) => true,
    };
    let is_allowed = is_listed
        && rule.min_price.iter().all(|floor| floor <= price)
        && rule.max_price.iter().chain(options.no_subsidy.then_some(&item.profit)).all(|cap| price <= cap);
    assert_eq!(Menu::new(item, &options.rules()).allows(&price.0), is_allowed);
    is_allowed
}

/// The most that allowed prices earn which are multiples of `1 / parts`, up to 16.
fn best_of_all_lists(game: &Game, options: &Options, parts: u128) -> Number {
    let mut lists = vec![Vec::new()];
    for item in game.leader() {
        let prices = (0..=16 * parts).map(|count| Number::ratio(count as i128, parts).unwrap());
        let offers: Vec<_> =
            prices.filter(|price| is_allowed(item, options, price)).map(Some).chain([None]).collect();
        let extended = |list: &Vec<_>| {
            offers.iter().map(|offer| [&list[..], std::slice::from_ref(offer)].concat()).collect::<Vec<_>>()
        };
        lists = lists.iter().flat_map(extended).collect();
    }
    let payoff = |offers: Vec<_>| respond_to_offers(game, &offers, options).unwrap().payoff().clone();
    lists.into_iter().map(payoff).max().unwrap()
}

const BY_EFFICIENCY: &[Follower] = &[Follower::Greedy, Follower::Fractional];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn proves_the_best_list_on_finite_menus(game in games(4), options in options(BY_EFFICIENCY), tuning in tunings()) {
        let options = Options { tuning, ..options };
        assert_proves(&game, &options, &best_of_all_lists(&game, &options, 2));
    }

    #[test]
    fn proves_the_best_list_against_the_optimal_follower(game in games(3), options in options(&[Follower::Optimal])) {
        assert_proves(&game, &options, &best_of_all_lists(&game, &options, 2));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_stopped_search_on_menus_brackets_the_value(game in games(3), options in options(BY_EFFICIENCY), checks in 0..80i64) {
        assert_stops_validly(&game, &options, checks, &best_of_all_lists(&game, &options, 2));
    }

    /// Prices come within the tolerance of the value, so it is not too high; and no list beats it.
    #[test]
    fn no_list_beats_the_value_in_bands(game in games(2), options in options(BY_EFFICIENCY)) {
        let options = Options { step: None, ending: Number::ZERO, ..options };
        let solution = solve(&game, &options).unwrap();
        prop_assert_eq!(solution.status, Status::Optimal);
        assert_valid(&solution, &options, &solution.value);
        prop_assert!(best_of_all_lists(&game, &options, 6) <= solution.value);
    }

    #[test]
    fn ties_and_caps_alone_leave_every_item_a_price(game in games(2), options in options(BY_EFFICIENCY)) {
        let (game, options) = (game.without_price_rules(), Options { step: None, ending: Number::ZERO, ..options });
        let solution = solve(&game, &options).unwrap();
        prop_assert_eq!((solution.status, solution.prices().len()), (Status::Optimal, game.leader().count()));
        assert_valid(&solution, &options, &solution.value);
        prop_assert!(best_of_all_lists(&game, &options, 2) <= solution.value);
    }
}

fn game(json: &str) -> Game {
    Game::from_bytes(json.as_bytes(), &crate::ReadOptions::default()).unwrap()
}

#[test]
fn a_common_ending_is_proved_without_trying_every_choice() {
    let leader = (0..24).map(|at| Item::new(Owner::Leader, 1).with_profit(50 + 7 * at));
    let game = Game::new(200, leader.chain([Item::new(Owner::Follower, 30)]).collect()).unwrap();
    // No number of these prices adds up to a whole, and two come closest.
    let options = Options {
        step: Some(Number::ONE),
        ending: number("0.49"),
        ..Options::new(Model::Revenue, Follower::Greedy)
    };
    assert_proves(&game, &options, &number("199.98"));
}

#[test]
fn a_carry_that_takes_more_sales_than_any_count_holds_is_ruled_out() {
    let game = game(r#"{"capacity": 5999999999999999999998, "leader": [2, 3], "follower": []}"#);
    let options = Options {
        step: Some(number("1e21")),
        ending: number("999999999999999999999"),
        ..Options::new(Model::Constraint, Follower::Greedy)
    };
    assert_proves(&game, &options, &number("5999999999999999999993"));
}

#[test]
fn mixed_steps_fill_the_room() {
    let game = game(
        r#"{"capacity": 10000, "follower": [4000], "leader": [{"weight": 1, "profit": 7000, "max_price": 6500},
            {"weight": 1, "step": 0.000001, "max_price": 3000}, {"weight": 1, "step": 0.000001, "max_price": 3000}]}"#,
    );
    assert_proves(&game, &Options::new(Model::Revenue, Follower::Greedy), &number("10000"));
}

#[test]
fn a_nudged_item_that_is_cut_stays_ahead_of_its_rival_and_loses_nothing() {
    let close_caps = game(
        r#"{"capacity": 15, "follower": [{"weight": 10.0000001, "profit": 0}],
            "leader": [{"weight": 8, "profit": 0, "max_price": 11}, {"weight": 1, "profit": 0, "max_price": 10.0000002}]}"#,
    );
    let thin_margins = game(
        r#"{"capacity": 1.9,
            "leader": [{"profit": 0.6, "weight": 0.9, "min_price": 0.01}, {"profit": 0.6, "weight": 0.3, "min_price": 0.02}],
            "follower": [{"profit": 0.4, "weight": 0.6}, {"profit": 0.5, "weight": 0.4}, {"profit": 0.4, "weight": 1.2},
                {"profit": 0.2, "weight": 0.7}]}"#,
    );
    let wide = Options {
        ties: Ties::Against,
        tolerance: number("1.45"),
        ..Options::new(Model::Objective, Follower::Fractional)
    };
    assert_proves(&thin_margins, &wide, &number("0.7"));
    let (cap, left) = (number("10.0000002"), number("4.9999998"));
    let value = &(&cap - &Number::ONE) + &Number(&left.0 * (&cap - &8.into()).0 / &cap.0);
    assert_proves(&close_caps, &Options::new(Model::Constraint, Follower::Fractional), &value);
}
