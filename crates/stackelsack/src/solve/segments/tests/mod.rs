//! Games with segments, against trying every list of prices.

mod limits;
mod rules;
mod wide;

use proptest::prelude::*;

use crate::budget::unwatched;
use crate::testing::{
    assert_proves, assert_stops_validly, assert_valid, in_miniature, models, number, seeded, tunings,
};
use crate::{
    Follower, Game, Item, Model, Number, Options, Owner, PriceRule, ReadOptions, Segment, Solution, Status,
    Ties, respond_to_offers, solve,
};

fn halves(count: u64) -> Number {
    Number::ratio(count.into(), 2).unwrap()
}

fn items(
    owner: Owner,
    range: u64,
    count: std::ops::RangeInclusive<usize>,
) -> impl Strategy<Value = Vec<Item>> {
    let item =
        (0..=range, 0..=range).prop_map(move |(profit, weight)| Item::new(owner, weight).with_profit(profit));
    prop::collection::vec(item, count)
}

/// A list, or a floor and a cap.
fn price_rules(range: u64) -> impl Strategy<Value = PriceRule> {
    let list = prop::collection::vec(0..=3 * range, 1..4).prop_map(|prices| PriceRule {
        prices: Some(prices.into_iter().map(halves).collect()),
        ..PriceRule::default()
    });
    let band = (prop_oneof![Just(0), 0..=2 * range], 0..=10u64).prop_map(|(floor, width)| PriceRule {
        min_price: Some(halves(floor)),
        max_price: Some(halves(floor + width)),
        ..PriceRule::default()
    });
    prop_oneof![1 => list, 3 => band]
}

/// Small numbers make zeros common, and borders that several segments share.
fn games(most_items: usize) -> impl Strategy<Value = Game> {
    (prop::sample::select(vec![2u64, 4, 9]), 1..=most_items).prop_flat_map(|(range, count)| {
        let leader = || items(Owner::Leader, range, count..=count);
        let rivals = || items(Owner::Follower, range, 0..=4);
        let own = (prop::option::weighted(0.3, leader()), prop::option::weighted(0.3, rivals()));
        let segment = (1..4u64, 0..=3 * range, own).prop_map(|(count, capacity, (leader, follower))| {
            Segment { leader, follower, ..Segment::new(count, capacity) }
        });
        let rules = prop::collection::vec(price_rules(range), count);
        (leader(), rules, rivals(), prop::collection::vec(segment, 2..=4)).prop_map(
            |(leader, rules, rivals, segments)| {
                let ruled = leader.into_iter().zip(rules).map(|(item, rule)| item.with_price_rule(rule));
                Game::with_segments(None, ruled.chain(rivals).collect(), segments).unwrap()
            },
        )
    })
}

/// With a gap of 0.
fn options() -> impl Strategy<Value = Options> {
    let choices = (models(), prop::sample::select(Follower::ALL), prop::sample::select(Ties::ALL));
    (choices, prop::bool::weighted(0.2)).prop_map(|((model, follower, ties), is_capped)| {
        let no_subsidy = is_capped && model == Model::Objective;
        Options {
            ties,
            no_subsidy,
            gap: Some(Number::ZERO),
            threads: Some(1),
            ..Options::new(model, follower)
        }
    })
}

fn in_steps(options: Options) -> Options {
    Options { step: Some(Number::ONE), ..options }
}

/// The most that allowed prices earn which are multiples of `1 / parts`, up to 14.
fn best_of_all_lists(game: &Game, options: &Options, parts: u128) -> Number {
    let mut lists = vec![Vec::new()];
    for menu in game.menus(&options.rules()) {
        let prices = (0..=14 * parts).map(|count| Number::ratio(count as i128, parts).unwrap());
        let offers: Vec<_> = prices.filter(|price| menu.allows(&price.0)).map(Some).chain([None]).collect();
        let longer = |list: &Vec<_>| {
            offers.iter().map(|offer| [&list[..], std::slice::from_ref(offer)].concat()).collect::<Vec<_>>()
        };
        lists = lists.iter().flat_map(longer).collect();
    }
    let payoff = |offers: Vec<_>| respond_to_offers(game, &offers, options).unwrap().payoff().clone();
    lists.into_iter().map(payoff).max().unwrap()
}

/// The proof alone, from these prices. Annealing finds the best prices of nearly every tiny game, and would hide a proof
/// that loses them.
fn proof_from(start: &[Option<Number>], game: &Game, options: &Options) -> Solution {
    use super::{Market, Prices, Problem, Proof, RBig, Referee, Separate};
    let budget = &crate::budget::Budget::new(options, 1.0, &unwatched);
    let problem = &Problem::new(game, options);
    let referee = Referee { game, options, problem, budget };
    let market = &Market::new(game, options, budget).unwrap();
    let separate = Separate::new(market, &crate::budget::Meter::new(budget));
    let start = start.iter().map(|price| Some(problem.in_whole_units(&price.as_ref()?.0))).collect();
    let solution =
        referee.search_below(separate.bound(market), &RBig::ONE, Prices::clone, |search, meter| {
            super::start(&referee, super::first_replay(&referee, Some(start)).unwrap(), search)?;
            Proof::new(market, separate.ceilings(market).collect(), None, search).search(meter)
        });
    solution.unwrap()
}

fn proof(game: &Game, options: &Options) -> Solution {
    proof_from(&vec![None; game.leader().count()], game, options)
}

fn proved_value(game: &Game, options: &Options) -> Number {
    let solution = proof(game, options);
    assert_eq!(solution.status, Status::Optimal);
    assert_valid(&solution, options, &solution.value);
    solution.value
}

/// By the exact search alone.
fn in_cells(options: &Options) -> Options {
    let mut options = options.clone();
    for boxes in ["greedy-boxes", "fractional-boxes", "optimal-boxes"] {
        options.tuning.switch_off(boxes).unwrap();
    }
    options
}

/// Any numbers and switches, but that boxes along a slanted border would take for ever without stalls.
fn tuned_options() -> impl Strategy<Value = Options> {
    let tunings =
        tunings().prop_filter("no stalls", |tuning| tuning.switched_off().all(|name| name != "stalls"));
    (options(), tunings).prop_map(|(options, tuning)| Options { tuning, ..options })
}

fn is_curved(options: &Options) -> bool {
    (options.model, options.follower) == (Model::Constraint, Follower::Fractional)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn proves_the_best_list_on_finite_menus(game in games(3), options in options().prop_map(in_steps)) {
        let optimum = best_of_all_lists(&game, &options, 2);
        assert_proves(&game, &options, &optimum);
        let options = in_miniature(&options);
        prop_assert_eq!(&proved_value(&game, &options), &optimum);
        prop_assert_eq!(&proved_value(&game, &in_cells(&options)), &optimum);
    }

    /// Prices come within the tolerance of the value, so it is not too high; and no list beats it.
    #[test]
    fn no_list_beats_the_value_in_bands(game in games(2), options in tuned_options(), is_free: bool) {
        let game = if is_free { game.without_price_rules() } else { game };
        let solution = solve(&game, &options).unwrap();
        assert_valid(&solution, &options, &solution.value);
        let parts = if is_free { 1 } else { 4 };
        prop_assert!(best_of_all_lists(&game, &options, parts) <= solution.bound);
        prop_assert!(solution.status == Status::Optimal || is_curved(&options) && solution.status == Status::PrecisionLimit);
        prop_assert!(&solution.bound - &solution.value <= number("1e-6"));
    }

    #[test]
    fn boxes_lose_nothing_that_the_exact_search_finds(game in games(3), options in options(), is_free: bool) {
        let options = in_miniature(&options);
        prop_assume!(!is_curved(&options));
        let game = if is_free { game.without_price_rules() } else { game };
        prop_assert_eq!(proved_value(&game, &options), proved_value(&game, &in_cells(&options)));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_stopped_search_brackets_the_value(game in games(2), options in options().prop_map(in_steps), doublings in 0.0..12f64) {
        assert_stops_validly(&game, &options, doublings.exp2() as i64 - 1, &best_of_all_lists(&game, &options, 2));
    }

    #[test]
    fn a_gap_is_closed_and_its_bound_holds(game in games(3), options in options().prop_map(in_steps)) {
        let (optimum, options) = (best_of_all_lists(&game, &options, 2), Options { gap: Some(number("0.2")), ..options });
        let solution = solve(&game, &options).unwrap();
        assert_valid(&solution, &options, &optimum);
        prop_assert!(matches!(solution.status, Status::Optimal | Status::WithinGap) && solution.gap() <= number("0.2"));
    }

    #[test]
    fn separate_lists_earn_what_each_segment_does_alone(game in games(2), options in options().prop_map(in_steps)) {
        let options = Options { no_subsidy: false, ..options };
        let own = game.segments().iter().zip(game.segment_games());
        let sum = own.fold(Number::ZERO, |sum, (segment, own)| &sum + &(&best_of_all_lists(own, &options, 2) * &segment.count.into()));
        let separate = solve(&game, &options).unwrap().separate_lists.unwrap();
        prop_assert_eq!((&separate.value, &separate.bound), (&sum, &sum));
    }
}

/// One segment buys only up to a price and the other only above it, so no box across that price closes.
#[test]
fn closes_where_segments_jump_at_one_price_in_opposite_directions() {
    let items =
        [(Owner::Leader, 4, 9), (Owner::Leader, 3, 7), (Owner::Follower, 4, 4), (Owner::Follower, 3, 2)];
    let items = items.map(|(owner, weight, profit)| Item::new(owner, weight).with_profit(profit));
    let game = Game::with_segments(
        None,
        items.to_vec(),
        (3..=9).map(|capacity| Segment::new(1, capacity)).collect(),
    )
    .unwrap();
    for (model, follower) in [
        (Model::Objective, Follower::Greedy),
        (Model::Revenue, Follower::Greedy),
        (Model::Revenue, Follower::Optimal),
    ] {
        let options = Options { gap: Some(Number::ZERO), ..Options::new(model, follower) };
        let solution = solve(&game, &options).unwrap();
        assert_eq!(solution.status, Status::Optimal);
        assert!(best_of_all_lists(&game, &options, 2) <= solution.value);
    }
}

#[test]
fn a_best_price_without_end_is_approached_and_not_called_optimal() {
    let items = vec![Item::new(Owner::Leader, 2), Item::new(Owner::Follower, 3)];
    let game = Game::with_segments(None, items, vec![Segment::new(1, 10), Segment::new(2, 20)]).unwrap();
    let options =
        Options { gap: Some(Number::ZERO), ..Options::new(Model::Constraint, Follower::Fractional) };
    let solution = solve(&game, &options).unwrap();
    assert_eq!((solution.status, &solution.bound), (Status::PrecisionLimit, &Number::from(41)));
    assert!(solution.gap() < number("1e-8"));
}

/// Boxes along a slanted border never close, so their stall must reach the exact search.
fn assert_closes(json: &str, model: Model, follower: Follower, ties: Ties, value: &str) {
    let game = Game::from_bytes(json.as_bytes(), &ReadOptions::default()).unwrap();
    let options =
        Options { ties, gap: Some(Number::ZERO), threads: Some(1), ..Options::new(model, follower) };
    assert_proves(&game, &options, &number(value));
    assert_eq!(proved_value(&game, &in_cells(&options)), number(value));
}

#[test]
fn closes_where_nothing_can_be_earned() {
    let json = r#"{"leader": [{"profit": 1, "weight": 5, "min_price": 0},
                {"profit": 6, "weight": 5}],
            "follower": [{"profit": 4, "weight": 2},
                {"profit": 0, "weight": 3}],
            "segments": [{"count": 3, "capacity": 2,
                    "leader": [{"profit": 2, "weight": 2}, {"profit": 6, "weight": 1}]},
                {"count": 1, "capacity": 2,
                    "follower": [{"profit": 3, "weight": 6}, {"profit": 2, "weight": 1}]}]}"#;
    assert_closes(json, Model::Constraint, Follower::Greedy, Ties::Against, "0");
}

#[test]
fn closes_where_some_segments_have_no_rivals() {
    let json = r#"{"leader": [{"profit": 3, "weight": 1},
                {"profit": 5, "weight": 3, "min_price": 3}],
            "follower": [],
            "segments": [{"count": 1, "capacity": 8,
                    "follower": [{"profit": 5, "weight": 5}, {"profit": 0, "weight": 2}, {"profit": 6, "weight": 1}]},
                {"count": 2, "capacity": 4},
                {"count": 1, "capacity": 8},
                {"count": 3, "capacity": 8,
                    "leader": [{"profit": 2, "weight": 3}, {"profit": 5, "weight": 3}]}]}"#;
    assert_closes(json, Model::Revenue, Follower::Optimal, Ties::Against, "43");
}

#[test]
fn closes_where_no_segment_has_rivals() {
    let json = r#"{"leader": [{"profit": 4, "weight": 2},
                {"profit": 1, "weight": 4, "max_price": 2},
                {"profit": 4, "weight": 4, "min_price": 1}],
            "follower": [],
            "segments": [{"count": 3, "capacity": 11},
                {"count": 2, "capacity": 1},
                {"count": 1, "capacity": 9,
                    "leader": [{"profit": 1, "weight": 5}, {"profit": 6, "weight": 1}, {"profit": 2, "weight": 5}]},
                {"count": 1, "capacity": 11,
                    "leader": [{"profit": 5, "weight": 3}, {"profit": 3, "weight": 6}, {"profit": 1, "weight": 5}]}]}"#;
    assert_closes(json, Model::Constraint, Follower::Optimal, Ties::Against, "36");
}

#[test]
fn closes_where_one_item_has_a_single_price() {
    let json = r#"{"leader": [{"profit": 5, "weight": 6, "max_price": 1, "step": 2},
                {"profit": 6, "weight": 3}],
            "follower": [{"profit": 5, "weight": 6},
                {"profit": 6, "weight": 5},
                {"profit": 1, "weight": 2}],
            "segments": [{"count": 2, "capacity": 12},
                {"count": 3, "capacity": 11,
                    "follower": [{"profit": 6, "weight": 5}, {"profit": 2, "weight": 5}]},
                {"count": 3, "capacity": 7}]}"#;
    assert_closes(json, Model::Constraint, Follower::Optimal, Ties::Leader, "16");
}

/// Floats cannot tell these prices from their neighbours.
#[test]
fn proves_the_best_list_of_very_long_prices() {
    let long = |digit: u64, rest: i64| (digit * 10u64.pow(16)).saturating_add_signed(rest);
    let menus = [[long(2, -1), long(2, 1), long(4, 1)], [long(1, 1), long(3, -1), long(3, 0)]];
    let item = |menu: [u64; 3]| {
        let rule = PriceRule { prices: Some(menu.map(Number::from).to_vec()), ..PriceRule::default() };
        Item::new(Owner::Leader, long(1, 1)).with_profit(long(4, 0)).with_price_rule(rule)
    };
    let rival = Item::new(Owner::Follower, long(3, -1)).with_profit(long(3, 0));
    let segments = vec![Segment::new(1, long(4, 0)), Segment::new(2, long(5, 0))];
    let game = Game::with_segments(None, vec![item(menus[0]), item(menus[1]), rival], segments).unwrap();
    let offers = |menu: [u64; 3]| menu.map(|price| Some(Number::from(price))).into_iter().chain([None]);
    for model in Model::ALL.iter().copied() {
        for follower in Follower::ALL.iter().copied() {
            let options = Options { gap: Some(Number::ZERO), ..Options::new(model, follower) };
            let lists = offers(menus[0]).flat_map(|a| offers(menus[1]).map(move |b| vec![a.clone(), b]));
            let payoff = |list: Vec<_>| respond_to_offers(&game, &list, &options).unwrap().payoff().clone();
            let optimum = lists.map(payoff).max().unwrap();
            assert_eq!(proved_value(&game, &options), optimum);
            assert_eq!(proved_value(&game, &in_miniature(&options)), optimum);
        }
    }
}
