//! Settles a span set by set, for games in which the leader has fewer sets than the follower has answers.
//!
//! A tree for each case would cost far more than the few sets in it. Most sets fall to one partition in two.

use super::case::Cases;
use super::item::{self, Item};
use super::market::Strategy;
use super::node::{Node, Span};
use crate::Tuning;
use crate::budget::Stop;
use crate::kernel::cover::{Cover, Demand};
use crate::kernel::float::{above, sort_by_falling};
use crate::kernel::knapsack::Pair;
use crate::search::Turn;

/// How many cuts are tried before a range of cases is halved, and before a single case gets its LP.
const CUTS_PER_RANGE: u32 = 2;
const CUTS_PER_CASE: u32 = 128;

pub(super) fn suits(items: usize, cases: usize, tuning: &Tuning) -> bool {
    items <= tuning.optimal.most_enumerated_items && 1 << items <= tuning.optimal.sets_per_case * cases
}

/// Some of the items, one bit each, and their totals.
#[derive(Clone, Copy, Default)]
struct Set {
    bits: u32,
    totals: Pair<i128>,
}

impl Set {
    fn with(self, other: Self) -> Self {
        Self { bits: self.bits | other.bits, totals: self.totals + other.totals }
    }
}

/// Offers every strategy of the span that beats the incumbent. False if it has too many items for that.
pub(super) fn run(cases: &impl Cases, span: Span, turn: &Turn<Strategy, Node>) -> Result<bool, Stop> {
    let mut items = item::bundled(&cases.items(span));
    if items.len() > turn.meter.tuning().optimal.most_enumerated_items {
        return Ok(false);
    }
    sort_by_falling(&mut items, |item| above(item.size));
    let single = |(at, item): (usize, &Item)| Set {
        bits: 1 << at,
        totals: Pair { weight: item.weight, value: item.profit },
    };
    let (sure, open): (Vec<Set>, Vec<Set>) =
        items.iter().enumerate().map(single).partition(|set| items[set.bits.ilog2() as usize].is_sure());
    let (first, second) = open.split_at(open.len() / 2);
    let _memory = turn.meter.reserve::<Set>(4 << second.len())?;
    turn.meter.spend(128 << second.len())?;
    let (first, second) =
        (sets_of(first, sure.into_iter().fold(Set::default(), Set::with)), sets_of(second, Set::default()));

    let (weights, mut sold) = (cases.weights(span, &turn.incumbent()), Vec::new());
    for half in first {
        let start =
            second.partition_point(|other| half.totals.weight + other.totals.weight < *weights.start());
        for set in second[start..].iter().map(|&other| half.with(other)) {
            if set.totals.weight > *weights.end() {
                break;
            }
            sold.clear();
            sold.extend((0..items.len()).filter(|at| set.bits >> at & 1 == 1).map(|at| items[at]));
            settle(cases, span, &sold, set.totals, turn)?;
        }
    }
    Ok(true)
}

/// `base` with every choice of the others, by rising weight.
fn sets_of(others: &[Set], base: Set) -> Vec<Set> {
    let mut sets = vec![base];
    for &other in others {
        let count = sets.len();
        sets.extend_from_within(..);
        sets[count..].iter_mut().for_each(|set| *set = set.with(other));
    }
    sets.sort_unstable_by_key(|set| set.totals.weight);
    sets
}

fn settle(
    cases: &impl Cases,
    span: Span,
    sold: &[Item],
    totals: Pair<i128>,
    turn: &Turn<Strategy, Node>,
) -> Result<(), Stop> {
    turn.meter.spend(256)?;
    let incumbent = turn.incumbent();
    let Some(span) = cases.open_to(span, totals, &incumbent) else { return Ok(()) };
    let (demand, is_one) = (cases.demand(span), span.first == span.last);
    let income: i128 = sold.iter().map(|item| cases.income(item)).sum();
    // The last case asks for the least gain, and `open_to` has seen to it that the set is light enough there.
    let to_beat = cases.gain_to_beat(span.last, totals.weight, incumbent.low);
    let mut payments = payments(sold, demand, if is_one { CUTS_PER_CASE } else { CUTS_PER_RANGE });
    if payments.any(|paid| above(income - paid) <= to_beat) {
        return Ok(());
    }
    if !is_one {
        return span.halves().into_iter().try_for_each(|half| settle(cases, half, sold, totals, turn));
    }
    let Some(mut cover) = Cover::of(demand, sold.iter().map(Item::in_cover), turn.meter)? else {
        return Ok(());
    };
    cases.settle(span.first, sold, &mut cover, &incumbent)?.hand_in(turn)
}

/// Sums that the set must be paid: as one part, and partitioned in two in so many ways, each one item from the last.
fn payments<'a>(sold: &'a [Item], demand: Demand<'a>, cuts: u32) -> impl Iterator<Item = i128> + 'a {
    let size = |at: usize| sold[at].size * i128::from(sold[at].copies);
    let total: i128 = (0..sold.len()).map(size).sum();
    let (mut bits, mut part) = (0x5555_5555_u32, (0..sold.len()).step_by(2).map(size).sum::<i128>());
    let in_two = (1..(1 << sold.len()).min(cuts + 1)).map(move |step: u32| {
        let at = step.trailing_zeros() as usize;
        bits ^= 1 << at;
        part += if bits >> at & 1 == 1 { size(at) } else { -size(at) };
        demand.of(part) + demand.of(total - part)
    });
    in_two.chain(std::iter::once_with(move || demand.of(total)))
}
