//! The frame, on nodes that are no knapsacks: ranges of numbers, each of which is a strategy of some value.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use dashu_ratio::RBig;

use super::{Node, Outcome, Replay, Search};
use crate::budget::{Budget, Meter, Stop, unwatched};
use crate::testing::in_miniature;
use crate::{Error, Game, Options, Status, respond};

const NUMBERS: u64 = 4096;

fn value(number: u64) -> u64 {
    number * 7919 % 1000
}

struct Range {
    first: u64,
    count: u64,
}

impl Node for Range {
    fn bound(&self) -> f64 {
        (self.first..self.first + self.count).map(value).max().unwrap() as f64 + self.count as f64 - 1.0
    }
}

/// `payoff` is `None` where the replay is too hard.
fn search(gap: f64, stated: u64, payoff: fn(Option<u64>) -> Option<u64>) -> Outcome {
    let options = in_miniature(&Options::default());
    let judge = |number: Option<&u64>, _: &Meter| {
        let payoff = payoff(number.copied()).ok_or(Error::Stopped(Status::TimeLimit))?.into();
        Ok(Replay { payoff, response: respond(&Game::new(0, Vec::new())?, &[], &options)? })
    };
    let budget = Budget::new(&options, 1.0, &unwatched);
    let search = Search::new(&budget, &judge, gap, stated.into());
    let end: Result<(), Stop> = search.explore(
        [Range { first: 0, count: NUMBERS }],
        &Meter::new(&budget),
        |Range { first, count }, turn| {
            turn.meter.spend(10_000)?;
            search.offer(value(first).into(), first)?;
            let halves = [first, first + count / 2].map(|first| Range { first, count: count / 2 });
            halves.into_iter().filter(|half| half.count > 0).try_for_each(|half| turn.add(half))
        },
    );
    search.conclude(end, Duration::ZERO).unwrap()
}

fn as_planned(number: Option<u64>) -> Option<u64> {
    Some(number.map_or(0, value))
}

#[test]
fn a_full_search_proves_the_best_value() {
    let Outcome { status, value, bound, .. } = search(0.0, 10_000, as_planned);
    assert_eq!((status, value, bound), (Status::Optimal, 999.into(), 999.into()));
}

#[test]
fn a_gap_ends_the_search_sooner_and_is_kept() {
    let Outcome { status, value, bound, nodes, .. } = search(0.5, 10_000, as_planned);
    assert_eq!(status, Status::WithinGap);
    assert!(bound >= 999.into() && value * RBig::from(2) >= bound);
    assert!(nodes < search(0.0, 10_000, as_planned).nodes);
}

#[test]
fn a_replay_that_meets_the_bound_ends_the_search() {
    let Outcome { status, value, nodes, .. } = search(0.0, 999, |_| Some(999));
    assert_eq!((status, value), (Status::Optimal, 999.into()));
    assert!(nodes <= 2, "{nodes}");
}

#[test]
fn prices_that_cannot_be_replayed_give_way_to_earlier_ones() {
    let Outcome { status, value, bound, replay, .. } =
        search(0.0, 10_000, |number| as_planned(number).filter(|&payoff| payoff < 990));
    assert_eq!((status, bound), (Status::TimeLimit, 999.into()));
    assert!(value > RBig::ZERO && value < 990.into() && replay.unwrap().payoff == value);
}

#[test]
fn with_no_replay_at_all_the_value_is_0_and_the_bound_still_holds() {
    let Outcome { status, value, bound, replay, .. } = search(0.0, 10_000, |_| None);
    assert_eq!((status, value, bound, replay.is_none()), (Status::TimeLimit, RBig::ZERO, 999.into(), true));
}

struct Chain {
    left: u64,
    is_heuristic: bool,
}

impl Node for Chain {
    fn bound(&self) -> f64 {
        10.0
    }

    fn is_heuristic(&self) -> bool {
        self.is_heuristic
    }
}

#[test]
fn a_short_search_makes_a_long_replay_only_once_unless_it_has_a_time_limit() {
    let replays = |steps, time_limit| {
        let (options, replays) =
            (Options { time_limit, ..in_miniature(&Options::default()) }, AtomicU32::new(0));
        let judge = |value: Option<&u64>, _: &Meter| {
            replays.fetch_add(1, Relaxed);
            let payoff = value.copied().unwrap_or(0).into();
            Ok(Replay { payoff, response: respond(&Game::new(0, Vec::new())?, &[], &options)? })
        };
        let budget = Budget::new(&options, 1.0, &unwatched);
        let search = Search::new(&budget, &judge, 0.0, 10.into()).with_replays_of(steps);
        let chain = |left| Chain { left, is_heuristic: false };
        let end = search.explore_one_by_one([chain(5)], &Meter::new(&budget), |node, turn| {
            turn.meter.spend(100_000)?;
            search.offer((6 - node.left).into(), 6 - node.left)?;
            node.left.checked_sub(1).map_or(Ok(()), |left| turn.add(chain(left)))
        });
        assert_eq!(search.conclude(end, Duration::ZERO).unwrap().value, 6.into());
        replays.load(Relaxed)
    };
    assert_eq!(replays(1_000_000, None), 1);
    assert!(replays(30_000, None) > 1);
    assert!(replays(1_000_000, Some(Duration::from_secs(3600))) > 1);
}

#[test]
fn heuristics_get_few_steps_while_they_fail_and_do_not_hold_up_the_proof() {
    let options = Options::default();
    let judge = |_: Option<&()>, _: &Meter| {
        Ok(Replay { payoff: RBig::ZERO, response: respond(&Game::new(0, Vec::new())?, &[], &options)? })
    };
    let budget = Budget::new(&options, 1.0, &unwatched);
    let (search, mut heuristics) = (Search::new(&budget, &judge, 0.0, 10.into()), 0);
    let end = search.explore_one_by_one(
        [Chain { left: 240, is_heuristic: false }],
        &Meter::new(&budget),
        |node, turn| {
            heuristics += u64::from(node.is_heuristic);
            if node.is_heuristic || node.left == 0 {
                return Ok(());
            }
            [true, false]
                .into_iter()
                .try_for_each(|is_heuristic| turn.add(Chain { left: node.left - 1, is_heuristic }))
        },
    );
    assert_eq!(search.conclude(end, Duration::ZERO).unwrap().status, Status::Optimal);
    assert!((10..=30).contains(&heuristics), "{heuristics}");
}
