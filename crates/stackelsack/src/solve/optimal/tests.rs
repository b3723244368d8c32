use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::brute_force::{self, Plain};
use crate::budget::{Budget, unwatched};
use crate::solve::solve_within;
use crate::testing::{
    Tiny, assert_proves, assert_stops_validly, assert_valid, models, number, seeded, tiny_games, tunings,
};
use crate::tuning::optimal::Numbers;
use crate::{Follower, Game, Item, Model, Number, Options, Owner, Solution, Status, Ties, Tuning, solve};

#[derive(Clone, Debug)]
struct Example {
    capacity: i128,
    leader: Vec<Plain>,
    follower: Vec<Plain>,
    model: Model,
    no_subsidy: bool,
}

impl Example {
    fn new(tiny: &Tiny, model: Model, no_subsidy: bool) -> Self {
        let side = |items: &[(u64, u64)]| items.iter().map(|&(p, w)| (p.into(), w.into())).collect();
        let (leader, follower) = (side(&tiny.leader), side(&tiny.follower));
        Self {
            capacity: tiny.capacity.into(),
            leader,
            follower,
            model,
            no_subsidy: no_subsidy && model == Model::Objective,
        }
    }

    fn game(&self) -> Game {
        let side = |owner| move |&(profit, weight): &Plain| Item::new(owner, weight).with_profit(profit);
        let leader = self.leader.iter().map(side(Owner::Leader));
        Game::new(self.capacity, leader.chain(self.follower.iter().map(side(Owner::Follower))).collect())
            .unwrap()
    }

    fn options(&self) -> Options {
        Options {
            no_subsidy: self.no_subsidy,
            threads: Some(1),
            ..Options::new(self.model, Follower::Optimal)
        }
    }

    fn assert_is_proved(&self, tuning: Tuning) {
        assert_proves(&self.game(), &Options { tuning, ..self.options() }, &self.optimum());
    }

    fn optimum(&self) -> Number {
        Number(brute_force::value(self.capacity, &self.leader, &self.follower, self.model, self.no_subsidy))
    }
}

/// Small weights go through tables, and those of 10^12 through lists.
fn tiny_examples() -> impl Strategy<Value = Example> {
    (tiny_games(0..=5, 0..=5), models(), any::<bool>(), 0..4).prop_map(|(tiny, model, no_subsidy, kind)| {
        Example::new(&if kind == 0 { tiny.into_subset_sum() } else { tiny }, model, no_subsidy)
    })
}

/// Like efficiencies on each side, which makes for deep trees and fractional prices.
fn markets(leader: usize, follower: usize) -> impl Strategy<Value = Example> {
    let games = prop::sample::select(vec![12u64, 100, 10_000_000]).prop_flat_map(move |range| {
        let side = |count, times: u64| {
            let item = (1..=range, 75..=125u64).prop_map(move |(w, percent)| (w * percent * times / 100, w));
            prop::collection::vec(item, count)
        };
        (side(leader, 2), side(follower, 1), 30..=70u64).prop_map(|(leader, follower, percent)| {
            let total: u64 = leader.iter().chain(&follower).map(|item| item.1).sum();
            Tiny { capacity: total * percent / 100, leader, follower }
        })
    });
    (games, models(), any::<bool>())
        .prop_map(|(tiny, model, no_subsidy)| Example::new(&tiny, model, no_subsidy))
}

/// Profits that follow the weights closely make for flat cases, and close weights can be shrunk.
fn level_games(leader: usize, follower: usize) -> impl Strategy<Value = Example> {
    let shapes = (prop::sample::select(vec![0, 0, 4, 300]), -3..=3i128, 1..=3i128, 30..=70i128);
    let items = prop::collection::vec((4..=30i128, 0..=1i128), leader + follower);
    (shapes, items, models(), any::<bool>()).prop_map(
        move |((base, bonus, times, percent), items, model, no_subsidy)| {
            let items: Vec<_> =
                items.iter().map(|(weight, noise)| (times * weight + bonus + noise, base + weight)).collect();
            Example {
                capacity: items.iter().map(|item| item.1).sum::<i128>() * percent / 100,
                leader: items[..leader].to_vec(),
                follower: items[leader..].to_vec(),
                model,
                no_subsidy: no_subsidy && model == Model::Objective,
            }
        },
    )
}

/// Weights of all magnitudes, and few efficiencies.
fn uneven_games(leader: usize, follower: usize) -> impl Strategy<Value = Example> {
    let item = (0..9u32, 4..8i128, 1..=4i128).prop_map(|(bits, weight, times)| {
        let weight = (weight << bits) / 4;
        (times * weight, weight)
    });
    (prop::collection::vec(item, leader + follower), 30..=80i128, models(), any::<bool>()).prop_map(
        move |(items, percent, model, no_subsidy)| Example {
            capacity: items.iter().map(|item| item.1).sum::<i128>() * percent / 100,
            leader: items[..leader].to_vec(),
            follower: items[leader..].to_vec(),
            model,
            no_subsidy: no_subsidy && model == Model::Objective,
        },
    )
}

/// Each side has copies of just two items.
fn copies(leader: usize, follower: usize) -> impl Strategy<Value = Example> {
    let picks = |count| prop::collection::vec(0..2usize, count);
    (markets(2, 2), picks(leader), picks(follower)).prop_map(move |(kinds, sold, rivals)| Example {
        capacity: kinds.capacity * (leader + follower) as i128 / 4,
        leader: sold.iter().map(|&kind| kinds.leader[kind]).collect(),
        follower: rivals.iter().map(|&kind| kinds.follower[kind]).collect(),
        ..kinds
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn proves_the_value_that_brute_force_finds(example in tiny_examples(), tuning in tunings()) {
        example.assert_is_proved(tuning);
    }

    #[test]
    fn tells_apart_numbers_that_are_equal_as_floats(
        tiny in tiny_games(1..=5, 1..=4).prop_filter("small", |tiny| tiny.leader.iter().chain(&tiny.follower).all(|item| item.0.max(item.1) <= 200)),
        model in models(),
        no_subsidy: bool,
        exponents in [0..3usize, 0..3],
        last_digits in prop::collection::vec((0..3i128, 0..3i128), 9),
    ) {
        let [profit_scale, weight_scale] = exponents.map(|at| 10i128.pow([0, 17, 32][at]));
        let mut example = Example::new(&tiny, model, no_subsidy);
        example.capacity = example.capacity * weight_scale + 3;
        for (item, digits) in example.leader.iter_mut().chain(&mut example.follower).zip(last_digits) {
            *item = (item.0 * profit_scale + digits.0, item.1 * weight_scale + digits.1);
        }
        assert_proves(&example.game(), &example.options(), &example.optimum());
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn proves_small_markets_as_brute_force_does(example in markets(6, 6), tuning in tunings()) {
        example.assert_is_proved(tuning);
    }

    #[test]
    fn proves_games_of_one_efficiency_as_brute_force_does(example in level_games(5, 8), tuning in tunings()) {
        example.assert_is_proved(tuning);
    }

    #[test]
    fn proves_uneven_games_as_brute_force_does(example in uneven_games(6, 6), tuning in tunings()) {
        example.assert_is_proved(tuning);
    }

    #[test]
    fn proves_games_of_copies_as_brute_force_does(example in copies(6, 7), tuning in tunings()) {
        example.assert_is_proved(tuning);
    }

    #[test]
    fn threads_stops_and_limits_agree_with_a_full_search(
        example in prop_oneof![markets(12, 10), level_games(12, 10), uneven_games(12, 10)],
        checks in prop::collection::vec((0..12u32, 0..4096i64), 4),
        memory_limit in 0..40_000u64,
        tolerance in prop::sample::select(vec!["3", "0.01", "1e-30"]),
        tuning in tunings(),
    ) {
        let (game, options) = (example.game(), example.options());
        let optimum = solve(&game, &options).unwrap().value;
        let options = Options { threads: Some(2), tolerance: number(tolerance), tuning, ..options };
        assert_proves(&game, &options, &optimum);
        for (shift, checks) in checks {
            assert_stops_validly(&game, &options, checks >> shift, &optimum);
        }
        let options = Options { memory_limit, ..options };
        assert_valid(&solve(&game, &options).unwrap(), &options, &optimum);
    }

    #[test]
    fn one_thread_gives_the_same_prices_each_time(example in markets(10, 10)) {
        let prices = || solve(&example.game(), &example.options()).unwrap().response.prices().to_vec();
        prop_assert_eq!(prices(), prices());
    }
}

/// Proves the optimum of each game as if its items were uneven. The mechanism must succeed in one game of twenty.
pub(super) fn assert_sound_on_uneven_items(
    mechanism: &str,
    games: impl Strategy<Value = (Game, Options, Number)>,
    cases: u32,
) {
    let mut tuning = Tuning::MINIATURE;
    tuning.optimal = &Numbers::ALL_UNEVEN;
    // What finds the best prices early would hide a bound that is too low.
    for name in ["trees-first", "set-enumeration", "partitions", "lifting", "efficiency-start"] {
        tuning.switch_off(name).unwrap();
    }
    let helped = Cell::new(0);
    let proves = |(game, options, optimum): (Game, Options, Number)| {
        let options = Options { tuning, ..options };
        let solution = solve(&game, &options).unwrap();
        prop_assert_eq!((solution.status, &solution.value), (Status::Optimal, &optimum));
        assert_valid(&solution, &options, &optimum);
        let mut tried = solution.statistics.mechanisms().iter();
        helped.set(
            helped.get() + u32::from(tried.any(|(name, counts)| *name == mechanism && counts.successes > 0)),
        );
        Ok(())
    };
    TestRunner::new(seeded(cases)).run(&games, proves).unwrap();
    assert!(helped.get() >= cases / 20, "{mechanism} helped in {} games of {cases}", helped.get());
}

/// It prunes nothing in games that a brute force can check, so the solver without it is the judge.
#[test]
fn aggregation_loses_no_best_set() {
    let steps = prop::sample::select(vec![None, None, Some("0"), Some("0.9")]);
    let game = |(example, ending, ties): (Example, Option<&str>, Ties)| {
        let (step, ending) = (ending.map(|_| Number::ONE), ending.map_or(Number::ZERO, number));
        let (game, options) = (example.game(), Options { step, ending, ties, ..example.options() });
        let mut without = options.clone();
        ["aggregation", "span-tree"].into_iter().for_each(|name| without.tuning.switch_off(name).unwrap());
        let optimum = solve(&game, &without).unwrap().value;
        (game, options, optimum)
    };
    // In the revenue model every item is sold.
    let examples =
        uneven_games(13, 10).prop_filter("a choice of sets", |example| example.model != Model::Revenue);
    let games = (examples, steps, prop::sample::select(Ties::ALL)).prop_map(game);
    assert_sound_on_uneven_items("aggregation", games, 80);
}

#[test]
fn the_tree_of_a_span_loses_no_best_set() {
    let examples = prop_oneof![tiny_examples(), uneven_games(6, 6), markets(6, 5), copies(6, 5)];
    // Some are so large that floats cannot tell their sets apart.
    let scales = prop::sample::select(vec![1, 1, 10i128.pow(21)]);
    let game = |(mut example, scale): (Example, i128)| {
        example.capacity *= scale;
        for (item, at) in example.leader.iter_mut().chain(&mut example.follower).zip(0..) {
            *item = (item.0 * scale + at % 3 % scale, item.1 * scale + at % 2 % scale);
        }
        (example.game(), example.options(), example.optimum())
    };
    assert_sound_on_uneven_items("span-tree", (examples, scales).prop_map(game), 200);
}

fn example(capacity: i128, leader: Vec<Plain>, follower: Vec<Plain>, model: Model) -> Example {
    Example { capacity, leader, follower, model, no_subsidy: false }
}

#[test]
fn sells_more_than_64_items() {
    // Any three of the 70 make way for an own item that is worth 1, so each must be paid a third.
    let example = example(70, vec![(5, 1); 70], vec![(1, 3); 30], Model::Objective);
    assert_proves(&example.game(), &example.options(), &number("980/3"));
}

#[test]
fn prices_are_as_short_as_the_tolerance_allows() {
    // Any seven of the eight make way for an own item that is worth 100, so each must be paid 100/7.
    let example = example(8, vec![(500, 1); 8], vec![(100, 7)], Model::Objective);
    let price = |tolerance| {
        let options = Options { tolerance: number(tolerance), ..example.options() };
        solve(&example.game(), &options).unwrap().response.prices()[0].to_string()
    };
    assert_eq!(["6", "0.2", "0.000001"].map(price), ["15", "14.3", "100/7"]);
}

#[test]
fn a_huge_game_with_no_time_still_gets_prices_that_earn() {
    let item = |times: i128| move |j: i128| (j * j * 7919 % 1_000_003 * times, j * 104_729 % 999_983 + 1);
    for &model in Model::ALL {
        let example = example(
            500_000_000,
            (0..1000).map(item(2)).collect(),
            (1000..2000).map(item(1)).collect(),
            model,
        );
        let options = Options { time_limit: Some(Duration::ZERO), ..example.options() };
        let solution = solve(&example.game(), &options).unwrap();
        assert_ne!(solution.status, Status::MemoryLimit);
        assert!(solution.response.payoff().to_f64() > 0.5 * solution.bound.to_f64(), "{model}");
    }
}

#[test]
fn a_stopped_search_shows_prices_even_if_the_followers_own_knapsack_is_too_hard() {
    let weights =
        std::iter::successors(Some(1i128), |weight| Some(weight * 6_364_136_223_846_793 % ((1 << 61) - 1)));
    let items: Vec<Plain> = weights.skip(1).take(200).map(|weight| (weight, weight)).collect();
    let example = example(20 << 60, items[..100].to_vec(), items[100..].to_vec(), Model::Constraint);
    let options = Options { time_limit: Some(Duration::ZERO), ..example.options() };
    let solution = solve(&example.game(), &options).unwrap();
    assert_eq!((solution.status, &solution.value), (Status::TimeLimit, solution.response.payoff()));
    // Pricing everything out of the knapsack earns 0.
    assert!(solution.bound >= Number::ZERO);
}

/// Solves with no more than so many looks at the budget, which counts work without a clock.
fn solved_within(looks: i64, game: &Game, options: &Options) -> Solution {
    let budget = Budget::new(options, 1.0, &unwatched);
    budget.checks_left.store(looks, Relaxed);
    solve_within(game, options, &budget).unwrap()
}

/// Weights from 1 to `range` that look random.
fn weights(count: usize, range: i128) -> Vec<i128> {
    let draws = std::iter::successors(Some(1801), |draw| Some(draw * 48_271 % 2_147_483_647));
    draws.skip(2).take(count).map(|draw| draw % range + 1).collect()
}

#[test]
fn few_items_are_settled_quickly_against_many_answers() {
    let subset_sum = |weights: &[i128]| weights.iter().map(|&weight| (weight, weight)).collect::<Vec<_>>();
    let weights = weights(16, 10_000_000);
    for model in [Model::Objective, Model::Constraint] {
        let capacity = weights[3..].iter().sum::<i128>() * 2 / 3;
        let example = example(capacity, subset_sum(&weights[..3]), subset_sum(&weights[3..]), model);
        let solution = solved_within(50_000, &example.game(), &example.options());
        assert_eq!(solution.status, Status::Optimal, "{model}");
    }
}

#[test]
fn a_capacity_that_is_finer_than_the_weights_costs_no_more_nodes() {
    let items = |weights: Vec<i128>, unit: i128| {
        weights.iter().map(|weight| (weight * weight % 7 + 1, weight * unit)).collect()
    };
    let solved = |capacity, unit| {
        let example =
            example(capacity, items(weights(27, 4), unit), items(weights(13, 3), unit), Model::Objective);
        let solution = solve(&example.game(), &example.options()).unwrap();
        (solution.value, solution.nodes)
    };
    assert_eq!(solved(24_001, 1000), solved(24, 1));
}

fn assert_soon_within(gap: &str, example: &Example) {
    let options = Options { gap: Some(number(gap)), ..example.options() };
    let solution = solved_within(1_000_000, &example.game(), &options);
    let is_close = matches!(solution.status, Status::WithinGap | Status::Optimal);
    assert!(is_close, "{}: gap {}", options.model, solution.gap());
}

#[test]
fn a_large_correlated_game_soon_has_good_prices_and_a_close_bound() {
    let items: Vec<Plain> = weights(200, 30).into_iter().map(|weight| (weight + 10, weight)).collect();
    for &model in Model::ALL {
        let example = example(1400, items[..100].to_vec(), items[100..].to_vec(), model);
        assert_soon_within("0.08", &example);
    }
}

#[test]
fn thousands_of_copies_soon_have_good_prices_and_a_close_bound() {
    let copies = |kinds: [Plain; 3]| kinds.iter().flat_map(|&kind| vec![kind; 1000]).collect();
    for &model in Model::ALL {
        let (leader, follower) = (copies([(19, 9), (10, 5), (64, 27)]), copies([(4, 3), (22, 21), (18, 16)]));
        let example = example(40_000, leader, follower, model);
        assert_soon_within("0.02", &example);
    }
}

#[test]
fn prices_that_meet_the_bound_are_noticed_before_a_table_too_large_to_build() {
    let weights = weights(70, 1_000_000);
    let subset_sum = |weights: &[i128]| weights.iter().map(|&weight| (weight, weight)).collect::<Vec<_>>();
    // At prices of 0 the follower fills the room that its own items leave, and these three fill it exactly.
    let room = weights[3] + weights[11] + weights[17];
    let capacity = weights[20..].iter().sum::<i128>() + room;
    let example = example(capacity, subset_sum(&weights[..20]), subset_sum(&weights[20..]), Model::Objective);
    assert_proves(&example.game(), &Options { memory_limit: 20 << 20, ..example.options() }, &room.into());
}
