//! What games with segments do with their steps and their memory.

use std::time::Duration;

use super::super::Market;
use crate::budget::{Budget, Meter, unwatched};
use crate::kernel::random::Random;
use crate::testing::{assert_valid, in_miniature};
use crate::{
    Follower, Game, Item, Model, Number, Options, Owner, PriceRule, Segment, Solution, Status, solve,
};

fn items(owner: Owner, count: usize, random: &mut Random) -> Vec<Item> {
    let mut number = || 1 + random.index(1_000_000);
    (0..count).map(|_| Item::new(owner, number()).with_profit(number())).collect()
}

/// Each segment sees the leader's items in its own way.
fn crowd(leader: usize, rivals: usize, segments: usize) -> Game {
    let random = &mut Random::seeded([leader as u64]);
    let shared = [items(Owner::Leader, leader, random), items(Owner::Follower, rivals, random)].concat();
    let segment = |_| Segment {
        leader: Some(items(Owner::Leader, leader, random)),
        ..Segment::new(1, 200_000 * leader)
    };
    Game::with_segments(None, shared, (0..segments).map(segment).collect()).unwrap()
}

fn on_one_thread(model: Model, follower: Follower, steps: Option<u64>) -> Options {
    let mut options = Options::new(model, follower);
    (options.threads, options.time_limit) = (Some(1), steps.map(Duration::from_nanos));
    options.tuning.counts_steps = true;
    options
}

#[test]
fn ten_times_the_segments_take_at_most_twelve_times_the_steps() {
    for &follower in Follower::ALL {
        let steps = |segments| {
            let solution =
                solve(&crowd(1, 0, segments), &on_one_thread(Model::Objective, follower, None)).unwrap();
            assert_eq!(solution.status, Status::Optimal);
            solution.statistics.steps()
        };
        let (few, many) = (steps(100), steps(1000));
        assert!(many <= 12 * few, "{follower}: {few} and {many}");
    }
}

#[test]
fn a_stop_is_kept_with_many_segments() {
    const LIMIT: u64 = 10_000_000;
    let game = crowd(3, 2, 500);
    // The last replay, and one that is under way at the stop.
    let of_replays = 2 * 1000 * 5 * 500;
    for &follower in Follower::ALL {
        let solution = solve(&game, &on_one_thread(Model::Objective, follower, Some(LIMIT))).unwrap();
        assert_eq!(solution.status, Status::TimeLimit);
        assert!(solution.statistics.steps() <= LIMIT + of_replays, "{follower}: {}", solution.statistics);
    }
}

/// The search for free prices cannot end within its share here, so only its steps stop it.
#[test]
fn one_thread_without_a_time_limit_repeats_its_result() {
    let game = crowd(4, 3, 5);
    for &follower in Follower::ALL {
        let options = Options { step: Some(250_000.into()), ..Options::new(Model::Revenue, follower) };
        let options = Options { threads: Some(1), ..in_miniature(&options) };
        let run = || Solution { seconds: 0.0, ..solve(&game, &options).unwrap() };
        let first = run();
        assert!(first.free_prices.as_ref().is_some_and(|free| free.value < free.bound), "{follower}");
        assert_eq!(run(), first);
    }
}

/// The exact search needs a table of items × items, and annealing does not.
#[test]
fn a_table_that_does_not_fit_ends_only_the_exact_search() {
    let game = crowd(200, 5, 2);
    let options =
        Options { memory_limit: 2 << 20, ..on_one_thread(Model::Constraint, Follower::Greedy, None) };
    let solution = solve(&game, &in_miniature(&options)).unwrap();
    let calls = |name| solution.statistics.mechanisms().iter().filter(|(own, _)| *own == name).count();
    assert_eq!((solution.status, calls("early-proof"), calls("long-annealing")), (Status::MemoryLimit, 1, 1));
    assert!(Number::ZERO < solution.value && solution.value < solution.bound);
    assert_valid(&solution, &options, &solution.value);
}

#[test]
fn long_lists_of_prices_count_against_both_limits() {
    let rule = PriceRule { prices: Some((1..=5000).map(Number::from).collect()), ..PriceRule::default() };
    let items = vec![Item::new(Owner::Leader, 2).with_price_rule(rule)];
    let game = Game::with_segments(None, items, vec![Segment::new(1, 70), Segment::new(2, 80)]).unwrap();
    let options = |steps| on_one_thread(Model::Revenue, Follower::Greedy, steps);
    let small = Options { memory_limit: 100_000, ..options(None) };
    for (options, status) in [(small, Status::MemoryLimit), (options(Some(100_000)), Status::TimeLimit)] {
        let solution = solve(&game, &options).unwrap();
        assert_eq!(solution.status, status);
        assert_valid(&solution, &options, &210.into());
    }
}

#[test]
fn buyers_and_their_pareto_lists_count_against_the_memory_limit() {
    let rivals = (0..6).map(|power| Item::new(Owner::Follower, 1u64 << power));
    let items = rivals.chain([Item::new(Owner::Leader, 2)]).collect();
    let game = Game::with_segments(None, items, vec![Segment::new(1, 70), Segment::new(2, 80)]).unwrap();
    let options = Options::new(Model::Revenue, Follower::Optimal);
    let budget = &Budget::new(&options, 1.0, &unwatched);
    let market = Market::new(&game, &options, budget).unwrap();
    let left = budget.memory_left();
    let pareto_list = market.buyers[0].pareto_list(&Meter::new(budget)).unwrap();
    assert_eq!((pareto_list.len(), left - budget.memory_left()), (64, size_of_val(pareto_list)));

    let stopped = solve(&game, &Options { memory_limit: 100, ..options.clone() }).unwrap();
    assert_eq!((stopped.status, &stopped.bound), (Status::MemoryLimit, &Number::from(230)));
    assert_valid(&stopped, &options, &solve(&game, &options).unwrap().value);
}
