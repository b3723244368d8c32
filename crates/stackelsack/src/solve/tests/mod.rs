//! The solvers for general profits, against the greedy and the fractional follower.

mod brute_force;
mod menus;
mod uneven;

use dashu_ratio::RBig;
use proptest::prelude::*;

use super::{fractional, greedy};
use crate::budget::{Budget, unwatched};
use crate::solve::{Problem, Referee};
use crate::testing::{
    Tiny, assert_proves, assert_stops_validly, assert_valid, in_miniature, models, number, seeded,
    tiny_games, tunings,
};
use crate::{Follower, Game, Item, Model, Number, Options, Owner, Solution, Status, respond, solve};

fn followers() -> impl Strategy<Value = Follower> {
    prop::sample::select(vec![Follower::Greedy, Follower::Fractional])
}

/// Goes past `solve`, which hands subset-sum games to another solver.
fn solve_here(game: &Game, options: &Options) -> Solution {
    let (problem, budget) = (Problem::new(game, options), Budget::new(options, 1.0, &unwatched));
    let referee = Referee { game, options, problem: &problem, budget: &budget };
    match options.follower {
        Follower::Fractional => referee.confirm_proved(fractional::profits::solve(&problem)).unwrap(),
        Follower::Greedy => {
            let solution = greedy::profits::solve(&referee).unwrap();
            Solution { statistics: budget.statistics(), ..solution }
        }
        Follower::Optimal => unreachable!("its solver has tests of its own"),
    }
}

fn assert_matches_brute_force(game: &Game, options: &Options) {
    assert_proves_here(game, options, &brute_force::value(game, options.model, options.follower));
}

/// As `options` tune it, and in miniature.
fn assert_proves_here(game: &Game, options: &Options, optimum: &Number) {
    for options in [options, &in_miniature(options)] {
        let solution = solve_here(game, options);
        assert_eq!((solution.status, &solution.value), (Status::Optimal, optimum));
        assert_valid(&solution, options, optimum);
    }
}

/// Against the greedy follower, in any model and under any tuning.
fn greedy_options() -> impl Strategy<Value = Options> {
    (models(), tunings())
        .prop_map(|(model, tuning)| Options { tuning, ..Options::new(model, Follower::Greedy) })
}

/// Games in which the leader's items are worth about twice their weight, and so worth arranging.
fn markets(leader: usize, follower: usize) -> impl Strategy<Value = Tiny> {
    prop::sample::select(vec![6u64, 20, 100, 10_000_000]).prop_flat_map(move |range| {
        let item = move |percent: std::ops::Range<u64>| {
            (1..=range, percent).prop_map(|(weight, percent)| (1 + weight * percent / 100, weight))
        };
        let sides =
            (prop::collection::vec(item(100..250), leader), prop::collection::vec(item(40..125), follower));
        (sides, 20..70u64).prop_map(|((leader, follower), percent)| {
            let total: u64 = leader.iter().chain(&follower).map(|item| item.1).sum();
            Tiny { capacity: total * percent / 100, leader, follower }
        })
    })
}

/// Every number times 10^30 plus a little, so that no float can tell the items apart.
fn blown_up(tiny: &Tiny, noise: &[u8]) -> Game {
    let mut noise = noise.iter().cycle();
    let mut blow_up =
        |whole: u64| Number((u128::from(whole) * 10u128.pow(30) + u128::from(*noise.next().unwrap())).into());
    let sides = [(Owner::Leader, &tiny.leader), (Owner::Follower, &tiny.follower)];
    let items = sides.into_iter().flat_map(|(owner, side)| side.iter().map(move |item| (owner, item)));
    let items = items
        .map(|(owner, &(profit, weight))| Item::new(owner, blow_up(weight)).with_profit(blow_up(profit)));
    let items = items.collect();
    Game::new(blow_up(tiny.capacity), items).unwrap()
}

fn small_games(range: u64, leader: usize, follower: usize) -> impl Strategy<Value = Tiny> {
    let side = |most| prop::collection::vec((0..=range, 0..=range), 0..=most);
    (0..=3 * range, side(leader), side(follower)).prop_map(|(capacity, leader, follower)| Tiny {
        capacity,
        leader,
        follower,
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn proves_the_value_of_tiny_games(tiny in tiny_games(0..=3, 0..=4), model in models(), follower in followers()) {
        assert_matches_brute_force(&tiny.game(), &Options::new(model, follower));
    }

    #[test]
    fn decides_what_floats_cannot(
        tiny in small_games(3, 3, 3), noise in prop::collection::vec(0..3u8, 13), model in models(), follower in followers(),
    ) {
        assert_matches_brute_force(&blown_up(&tiny, &noise), &Options::new(model, follower));
    }

    #[test]
    fn keeps_to_any_tolerance(
        tiny in tiny_games(1..=3, 0..=3), model in models(), follower in followers(),
        tolerance in prop::sample::select(vec!["1e-40", "0.3", "7", "1e15"]),
    ) {
        let options = Options { tolerance: number(tolerance), ..Options::new(model, follower) };
        assert_matches_brute_force(&tiny.game(), &options);
    }

    #[test]
    fn agrees_with_the_subset_sum_solver(tiny in tiny_games(0..=9, 0..=9), model in models(), follower in followers()) {
        let (game, options) = (tiny.into_subset_sum().game(), Options::new(model, follower));
        assert_proves_here(&game, &options, &solve(&game, &options).unwrap().value);
    }

    #[test]
    fn a_stopped_search_brackets_the_value(tiny in markets(8, 8), model in models(), checks in 0..60i64) {
        let (game, options) = (tiny.game(), Options::new(model, Follower::Greedy));
        assert_stops_validly(&game, &options, checks, &solve_here(&game, &options).value);
    }

    #[test]
    fn a_search_short_of_memory_brackets_the_value(tiny in markets(8, 8), options in greedy_options(), memory_limit in 1..20_000u64) {
        let game = tiny.game();
        let starved = solve_here(&game, &Options { memory_limit, ..options.clone() });
        prop_assert!(matches!(starved.status, Status::Optimal | Status::MemoryLimit));
        assert_valid(&starved, &options, &solve_here(&game, &options).value);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn proves_the_value_of_small_markets(tiny in markets(4, 4), options in greedy_options()) {
        assert_matches_brute_force(&tiny.game(), &options);
    }

    #[test]
    fn one_thread_repeats_its_prices_and_two_find_its_value(tiny in markets(25, 25), model in models()) {
        let on = |threads| {
            solve_here(&tiny.game(), &in_miniature(&Options { threads: Some(threads), ..Options::new(model, Follower::Greedy) }))
        };
        let (first, again, shared) = (on(1), on(1), on(2));
        prop_assert_eq!(first.response.prices(), again.response.prices());
        prop_assert_eq!((shared.status, shared.value), (Status::Optimal, first.value));
    }

    /// With the solver's replayed prices on the other side, this pins the brute force to the followers.
    #[test]
    fn no_real_prices_beat_the_brute_force(tiny in small_games(3, 2, 3), model in models(), follower in followers()) {
        let (game, options) = (tiny.game(), Options::new(model, follower));
        let optimum = brute_force::value(&game, model, follower);
        // Every limit is a multiple of 1/6, so twelfths meet each tie and each gap between two.
        let (choices, items) = (12 * 10usize, tiny.leader.len() as u32);
        for code in 0..choices.pow(items) {
            let price = |item| Number(RBig::from(code / choices.pow(item) % choices) / RBig::from(12));
            let prices: Vec<_> = (0..items).map(price).collect();
            prop_assert!(respond(&game, &prices, &options).unwrap().payoff() <= &optimum, "{prices:?}");
        }
    }
}

#[test]
fn an_item_without_profit_can_take_the_room_behind_all_rivals() {
    let game = Tiny { capacity: 10, leader: vec![(0, 1)], follower: vec![(5, 4), (0, 6), (0, 20)] }.game();
    assert_proves(&game, &Options::new(Model::Constraint, Follower::Greedy), &number("5"));
    assert_proves(&game, &Options::new(Model::Constraint, Follower::Fractional), &number("6"));
    assert_proves(&game, &Options::new(Model::Revenue, Follower::Fractional), &number("6"));
}

#[test]
fn prices_are_as_short_as_the_tolerance_allows() {
    // The item must beat an efficiency of 2/3, so its profit must be above 10/3.
    let game = Tiny { capacity: 6, leader: vec![(9, 5)], follower: vec![(4, 6)] }.game();
    for (tolerance, price) in [("0.000001", "3.333334"), ("0.07", "3.4"), ("0.06", "3.34"), ("100", "4")] {
        let solution = solve(&game, &Options { tolerance: number(tolerance), ..Options::default() }).unwrap();
        assert_eq!(solution.response.prices(), [number(price)], "{tolerance}");
    }
}
