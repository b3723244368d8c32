//! The prover and the checker against brute force: every true value is certified, and no false bound passes.

mod forgery;
mod hostile;

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use dashu_ratio::RBig;
use proptest::prelude::*;
use stackelsack_check::{Claim, Model as Stated, Refusal};

use super::attempts::{Attempts, Phases, Proof};
use super::market::Market;
use super::solve::certify;
use super::statement::{Statement, number};
use crate::budget::{Budget, Meter, unwatched};
use crate::solve::optimal::brute_force;
use crate::testing::{Tiny, assert_valid, seeded, tiny_games};
use crate::{
    Certified, Error, Family, Follower, Game, GenerateOptions, Item, Model, Number, Options, Owner, Segment,
    Status, Ties, generate, solve, solve_certified, solve_certified_watched,
};

const STATED: [Stated; 4] = [Stated::Objective, Stated::NoSubsidy, Stated::Constraint, Stated::Revenue];

fn stated() -> impl Strategy<Value = Stated> {
    prop::sample::select(&STATED)
}

fn options(stated: Stated) -> Options {
    let model = match stated {
        Stated::Constraint => Model::Constraint,
        Stated::Revenue => Model::Revenue,
        _ => Model::Objective,
    };
    Options {
        no_subsidy: stated == Stated::NoSubsidy,
        threads: Some(1),
        ..Options::new(model, Follower::Optimal)
    }
}

fn checked(text: &[u8]) -> Result<Claim, Refusal> {
    let certificate = stackelsack_check::Certificate::read(text)?;
    certificate.check(|| false).map(|()| certificate.claim().clone())
}

/// The value of the game that a certificate states, in its units.
fn true_value(claim: &Claim) -> RBig {
    let plain = |items: &[stackelsack_check::Item]| -> Vec<_> {
        items.iter().map(|item| (item.profit, item.weight)).collect()
    };
    let Options { model, no_subsidy, .. } = options(claim.model);
    brute_force::value(claim.capacity, &plain(&claim.leader), &plain(&claim.follower), model, no_subsidy)
}

fn optimum(tiny: &Tiny, stated: Stated) -> Number {
    let plain =
        |items: &[(u64, u64)]| -> Vec<_> { items.iter().map(|&(p, w)| (p.into(), w.into())).collect() };
    let Options { model, no_subsidy, .. } = options(stated);
    Number(brute_force::value(
        tiny.capacity.into(),
        &plain(&tiny.leader),
        &plain(&tiny.follower),
        model,
        no_subsidy,
    ))
}

/// The checker accepts the certificate, and its bound is the solution's.
#[track_caller]
fn assert_shows_the_bound(Certified { solution, certificate }: &Certified) {
    let claim = checked(certificate.as_bytes()).unwrap();
    assert_eq!(number(claim.bound) * number(claim.price_unit()), solution.bound.0);
    assert_eq!(solution.status == Status::Optimal, solution.value == solution.bound);
}

fn market(items: usize, range: u64, seed: u64) -> Game {
    generate(Family::Market, &GenerateOptions { items, range, seed, ..GenerateOptions::default() }).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_value_is_certified(tiny in tiny_games(0..=6, 0..=6), stated in stated()) {
        let certified = solve_certified(&tiny.game(), &options(stated)).unwrap();
        assert_shows_the_bound(&certified);
        prop_assert_eq!((certified.solution.status, certified.solution.bound), (Status::Optimal, optimum(&tiny, stated)));
    }

    #[test]
    fn numbers_that_differ_in_their_last_digit_are_told_apart(mut tiny in tiny_games(1..=6, 1..=6), stated in stated(), last in any::<u64>()) {
        const LARGE: u64 = 10_000_000_000_000;
        let mut digits = (0..).map(|at: u32| last.rotate_right(2 * at) % 3);
        let mut enlarge = |number: &mut u64| *number = *number % 7 * LARGE + digits.next().unwrap();
        tiny.leader.iter_mut().chain(&mut tiny.follower).for_each(|(profit, weight)| [profit, weight].into_iter().for_each(&mut enlarge));
        tiny.capacity = tiny.capacity % 24 * LARGE + last % 5;
        let certified = solve_certified(&tiny.game(), &options(stated)).unwrap();
        assert_shows_the_bound(&certified);
        prop_assert_eq!(certified.solution.bound, optimum(&tiny, stated));
    }

    #[test]
    fn a_gap_or_a_limit_leaves_a_certified_bound(tiny in tiny_games(1..=6, 0..=5), stated in stated(), limit in 0..4, size in 0..3000u64) {
        let mut options = options(stated);
        match limit {
            0 => options.gap = Number::ratio((size % 11).into(), 10),
            1 => options.memory_limit = 8 * size,
            2 => options.time_limit = Some(Duration::from_micros(size)),
            _ => options.time_limit = Some(Duration::ZERO),
        }
        let certified = solve_certified(&tiny.game(), &options).unwrap();
        assert_shows_the_bound(&certified);
        if certified.solution.response.is_replayed() {
            assert_valid(&certified.solution, &options, &optimum(&tiny, stated));
        }
        prop_assert!(limit > 0 || Some(certified.solution.gap()) <= options.gap);
    }

    #[test]
    fn from_a_poor_value_the_attempts_end_at_a_true_bound_near_the_optimum(tiny in tiny_games(1..=6, 0..=5), stated in stated()) {
        let (game, options) = (tiny.game(), options(stated));
        let statement = Statement::new(&game, &options.rules()).unwrap();
        let (budget, phases) = (Budget::new(&options, 1.0, &unwatched), Phases::new(&options, 1.0, &unwatched));
        let market = &Market::new(&statement, &Meter::new(&budget)).unwrap().unwrap();
        let best = Proof::plain(&statement);
        let mut attempts = Attempts { market, phases: &phases, memory: 1 << 30, value: RBig::ZERO, nodes: 0, best };
        attempts.descend(&RBig::ZERO, 1.0, Status::TimeLimit);
        let (value, bound) = (true_value(&checked(attempts.best.text.as_bytes()).unwrap()), attempts.best.bound);
        prop_assert!(value <= bound && bound <= value * RBig::from(8) / RBig::from(7) + RBig::ONE);
    }
}

#[test]
fn markets_are_certified_in_each_model() {
    for (items, range) in [(40, 100), (20, 10_000_000)] {
        for stated in STATED {
            let game = market(items, range, 1);
            let certified = solve_certified(&game, &options(stated)).unwrap();
            assert_shows_the_bound(&certified);
            assert_eq!(certified.solution.bound, solve(&game, &options(stated)).unwrap().value);
        }
    }
}

#[test]
fn a_shortfall_in_the_fourteenth_digit_is_certified() {
    let mut last = 10_443_191_188_803_348_508u64;
    let capacity = 4 * 10u64.pow(13) + last % 5;
    let mut large = |leading: u64| {
        last = last.rotate_right(2);
        leading * 10u64.pow(13) + last.rotate_left(2) % 3
    };
    let mut side = |items: &[(u64, u64)]| items.iter().map(|&(p, w)| (large(p), large(w))).collect();
    let leader = side(&[(3, 3), (3, 1), (0, 3), (1, 0)]);
    let tiny = Tiny { capacity, leader, follower: side(&[(3, 3), (0, 3), (1, 1), (2, 2), (0, 1)]) };
    let certified = solve_certified(&tiny.game(), &options(Stated::Objective)).unwrap();
    assert_shows_the_bound(&certified);
    assert_eq!(certified.solution.bound, optimum(&tiny, Stated::Objective));
}

#[test]
fn a_false_bound_of_the_solver_is_a_fault_and_a_long_one_is_not() {
    let (game, options) = (market(8, 100, 1), options(Stated::Objective));
    let statement = Statement::new(&game, &options.rules()).unwrap();
    let (budget, phases) = (Budget::new(&options, 1.0, &unwatched), Phases::new(&options, 1.0, &unwatched));
    let market = &Market::new(&statement, &Meter::new(&budget)).unwrap().unwrap();
    let certified_with = |error: &str| {
        let mut solution = solve(&game, &options).unwrap();
        solution.value = &solution.value + &error.parse().unwrap();
        solution.bound = solution.value.clone();
        let (value, best) = (&solution.value.0 / &statement.payoff_unit, Proof::plain(&statement));
        let mut attempts = Attempts { market, phases: &phases, memory: 1 << 30, value, nodes: 0, best };
        certify(&mut attempts, &solution, &options)
    };
    assert!(matches!(certified_with("-0.5"), Err(Error::Internal(_))));
    assert!(matches!(certified_with("1e-20"), Ok(None)));
}

#[test]
fn an_interrupted_search_certifies_a_bound() {
    let is_asked = std::sync::atomic::AtomicBool::new(false);
    let watcher = |_| {
        assert!(!is_asked.swap(true, Relaxed), "a watcher that has said stop is not asked again");
        ControlFlow::Break(())
    };
    let certified =
        solve_certified_watched(&market(600, 1000, 1), &options(Stated::Objective), watcher).unwrap();
    assert_eq!(certified.solution.status, Status::Interrupted);
    assert_shows_the_bound(&certified);
}

#[test]
fn decimals_a_lone_segment_and_ties_against_are_certified() {
    let item = |owner, weight: &str, profit: &str| {
        Item::new(owner, weight.parse::<Number>().unwrap()).with_profit(profit.parse::<Number>().unwrap())
    };
    let items = vec![
        item(Owner::Leader, "0.4", "1/3"),
        item(Owner::Leader, "0.5", "0.9"),
        item(Owner::Follower, "0.8", "0.25"),
    ];
    let alone = Game::new(1, items.clone()).unwrap();
    let options = Options { ties: Ties::Against, ..options(Stated::Objective) };
    let certified = solve_certified(&alone, &options).unwrap();
    assert_shows_the_bound(&certified);
    assert_eq!(certified.solution.bound.to_string(), "59/60");

    let crowd = Game::with_segments(None, items, vec![Segment::new(120, 1)]).unwrap();
    let of_crowd = solve_certified(&crowd, &options).unwrap();
    assert_eq!((of_crowd.solution.status, of_crowd.solution.bound), (Status::Optimal, 118.into()));
    assert_eq!(of_crowd.certificate, certified.certificate);
}

#[test]
fn other_games_are_refused_with_the_reason() {
    let (game, optimal) = (market(6, 100, 1), options(Stated::Constraint));
    let with = |item: Item| Game::new(10, vec![item, Item::new(Owner::Follower, 1)]).unwrap();
    let segments = vec![Segment::new(1, 5), Segment::new(1, 6)];
    // Every set of these rivals is undominated.
    let doubling = (0..22).map(|power| Item::new(Owner::Follower, 1u64 << power)).collect();
    for (game, options, reason) in [
        (
            game.clone(),
            Options::default(),
            "optimal follower only; solve without a certificate, or use export",
        ),
        (game.clone(), Options::new(Model::Revenue, Follower::Fractional), "optimal follower only"),
        (game.clone(), Options { step: Some(Number::ONE), ..optimal.clone() }, "free prices only"),
        (with(Item::new(Owner::Leader, 1).with_max_price(3)), optimal.clone(), "free prices only"),
        (game.clone(), Options { ties: Ties::Against, ..optimal.clone() }, "ties against"),
        (
            Game::with_segments(None, game.items().to_vec(), segments).unwrap(),
            optimal.clone(),
            "several segments",
        ),
        (with(Item::new(Owner::Leader, 10u64.pow(15))), optimal.clone(), "total weight is 1000000000000001"),
        (Game::subset_sum(5, vec![1; 10_001], []).unwrap(), optimal.clone(), "10,000 items"),
        (Game::new(1u64 << 22, doubling).unwrap(), optimal.clone(), "undominated sets"),
    ] {
        let error = solve_certified(&game, &options).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
