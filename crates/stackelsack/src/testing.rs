//! What the solvers' property tests share. Each solver brings its own brute force.

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::Ordering::Relaxed;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::budget::{Budget, Meter, Stop, unwatched};
use crate::solve::solve_within;
use crate::{Game, Item, Model, Number, Options, Owner, Solution, Status, Tuning, respond_to_offers};

pub fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// The same cases on every run, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` asks for others.
pub fn seeded(cases: u32) -> Config {
    let given = Config::default();
    Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases },
        rng_seed: if given.rng_seed == RngSeed::Random { RngSeed::Fixed(1801) } else { given.rng_seed },
        failure_persistence: None,
        ..given
    }
}

/// A game in plain numbers, for brute forces. An item is `(profit, weight)`.
#[derive(Clone, Debug)]
pub struct Tiny {
    pub capacity: u64,
    pub leader: Vec<(u64, u64)>,
    pub follower: Vec<(u64, u64)>,
}

impl Tiny {
    pub fn game(&self) -> Game {
        let side = |owner| move |&(profit, weight): &(u64, u64)| Item::new(owner, weight).with_profit(profit);
        let items = self
            .leader
            .iter()
            .map(side(Owner::Leader))
            .chain(self.follower.iter().map(side(Owner::Follower)));
        Game::new(self.capacity, items.collect()).unwrap()
    }

    pub fn into_subset_sum(mut self) -> Self {
        self.leader.iter_mut().chain(&mut self.follower).for_each(|item| item.0 = item.1);
        self
    }
}

/// Small ranges make zeros and ties common, and large ones make sums sparse.
pub fn tiny_games(
    leader: RangeInclusive<usize>,
    follower: RangeInclusive<usize>,
) -> impl Strategy<Value = Tiny> {
    prop::sample::select(vec![3u64, 8, 30, 200, 1_000_000_000_000]).prop_flat_map(move |range| {
        let side = |count| prop::collection::vec((0..=range, 0..=range), count);
        (side(leader.clone()), side(follower.clone()), 0..=110u64).prop_map(
            move |(leader, follower, percent)| {
                let total: u64 = leader.iter().chain(&follower).map(|item| item.1).sum();
                Tiny { capacity: total.max(range) * percent / 100, leader, follower }
            },
        )
    })
}

pub fn models() -> impl Strategy<Value = Model> {
    prop::sample::select(Model::ALL)
}

/// The shipped numbers or the miniature ones, and half of the time with some mechanisms switched off.
pub fn tunings() -> impl Strategy<Value = Tuning> {
    let names: Vec<_> = Tuning::mechanisms().collect();
    let some = prop::sample::subsequence(names.clone(), 0..=names.len());
    let numbers = prop::sample::select(vec![Tuning::SHIPPED, Tuning::MINIATURE]);
    (numbers, prop_oneof![Just(Vec::new()), some]).prop_map(|(mut tuning, off)| {
        off.into_iter().for_each(|name| tuning.switch_off(name).unwrap());
        tuning
    })
}

/// The solver proves exactly this value, and its prices earn it: as `options` tune it, and in miniature.
pub fn assert_proves(game: &Game, options: &Options, optimum: &Number) {
    for options in [options, &in_miniature(options)] {
        let solution = crate::solve(game, options).unwrap();
        assert_eq!((solution.status, &solution.value), (Status::Optimal, optimum), "{options:?}");
        assert_valid(&solution, options, optimum);
    }
}

pub fn in_miniature(options: &Options) -> Options {
    Options { tuning: Tuning::MINIATURE, ..options.clone() }
}

/// A search that is stopped at its `checks`-th look at the budget still brackets the optimum.
pub fn assert_stops_validly(game: &Game, options: &Options, checks: i64, optimum: &Number) {
    // In miniature it looks at every step.
    let options = &in_miniature(options);
    let budget = Budget::new(options, 1.0, &unwatched);
    budget.checks_left.store(checks, Relaxed);
    assert_valid(&solve_within(game, options, &budget).unwrap(), options, optimum);
}

pub fn assert_valid(solution: &Solution, options: &Options, optimum: &Number) {
    let Solution { status, value, bound, response, .. } = solution;
    assert!(value <= optimum && optimum <= bound, "{value} <= {optimum} <= {bound}");
    assert_eq!(*status == Status::Optimal, value == bound);
    let unlimited = Options { time_limit: None, memory_limit: u64::MAX, ..options.clone() };
    let replayed = respond_to_offers(response.game(), &response.offers(), &unlimited).unwrap();
    let payoff = replayed.payoff();
    assert_eq!(payoff, response.payoff());
    assert!(payoff <= value && &(payoff + &options.tolerance) >= value, "payoff {payoff}, value {value}");
    assert_eq!(&response.rows().fold(Number::ZERO, |sum, row| &sum + &row.earns), payoff);
}

/// Runs a kernel in miniature, with nothing to stop it.
pub fn with_meter<T>(work: impl FnOnce(&Meter) -> Result<T, Stop>) -> T {
    with_tuned_meter(Tuning::MINIATURE, work)
}

pub fn with_tuned_meter<T>(tuning: Tuning, work: impl FnOnce(&Meter) -> Result<T, Stop>) -> T {
    work(&Meter::new(&Budget::new(&Options { tuning, ..Options::default() }, 1.0, &unwatched))).unwrap()
}

/// Dense, sparse or in bands, and some with a common factor.
pub fn rising_weights(count: Range<usize>) -> impl Strategy<Value = Vec<u64>> {
    let ranges = vec![1..6u64, 1..300, 1000..1050, 1..1_000_000_000_000, 950_000_000..1_000_000_000];
    let weights =
        prop::sample::select(ranges).prop_flat_map(move |range| prop::collection::vec(range, count.clone()));
    (weights, prop::sample::select(vec![1, 1, 6])).prop_map(|(mut weights, factor)| {
        weights.iter_mut().for_each(|weight| *weight *= factor);
        weights.sort_unstable();
        weights
    })
}

/// The sum of each subset, at the index whose bits are its members.
pub fn all_sums(weights: &[u64]) -> Vec<u64> {
    weights.iter().fold(vec![0], |sums, weight| {
        sums.iter().copied().chain(sums.iter().map(|sum| sum + weight)).collect()
    })
}

pub fn sum_of(weights: &[u64], chosen: &[bool]) -> u64 {
    assert_eq!(weights.len(), chosen.len());
    weights.iter().zip(chosen).filter(|(_, chosen)| **chosen).map(|(weight, _)| weight).sum()
}
