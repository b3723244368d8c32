//! Bounds for sets of very many items, from the knapsack in which rivals may be cut. They need no table.
//!
//! ```text
//! value ≤ p(S) − slope·w(S) + (the number of parts)·(the best rival's profit)
//! ```
//!
//! That knapsack is concave, and at most one rival away from the true one. So a part of some length demands at least
//! the slope at its far end for each unit of size, but for one rival. Any set can be cut into parts of nearly that
//! length, and the longer they are, the fewer rivals are lost.

use std::ops::RangeInclusive;

use super::market::Market;
use crate::kernel::float::{Rough, rough};
use crate::kernel::knapsack::{Indexed, Relaxation};

fn largest(side: &Relaxation, number: fn(&Indexed) -> i128) -> i128 {
    side.items.iter().map(number).max().unwrap_or(0).max(1)
}

/// The lengths that are tried, for sets of up to this size.
fn lengths(market: &Market, largest: i128, size: i128) -> impl Iterator<Item = i128> {
    std::iter::successors(largest.checked_mul(market.tuning.optimal.shortest_slope_part), |length| {
        length.checked_mul(2)
    })
    .take_while(move |&length| length <= size)
}

/// The objective model: no set with one of these weights earns more.
pub(super) fn most_earned(market: &Market, weights: RangeInclusive<i128>) -> f64 {
    let (Market { leader, rivals, capacity, .. }, (first, last)) = (market, weights.into_inner());
    let (heaviest, best_rival) = (largest(leader, |item| item.weight), largest(rivals, |rival| rival.value));
    let with_parts_up_to = |length: i128| {
        let slope = rivals.slope(capacity - (first - length).max(0));
        let lost = Rough::whole(last / (length - heaviest) + 1) * rough(best_rival);
        // The leader's profit is concave in the weight too, so it stays below its tangent.
        let (profit, tangent) = (Rough::whole(leader.most_value(first) + 1), leader.slope(first));
        let rise = (Rough::rounded(tangent) - Rough::rounded(slope)).max(Rough::ZERO) * rough(last - first);
        (profit + lost - Rough::whole(first) * slope + rise).high()
    };
    lengths(market, heaviest, last).map(with_parts_up_to).fold(f64::INFINITY, f64::min)
}

/// The other models: no set of less profit holds more than `room`, beside rivals with a profit of up to `kept`.
pub(super) fn least_profit(market: &Market, kept: i128, room: i128) -> i128 {
    let Market { leader, rivals, .. } = market;
    let (best, heaviest_rival) = (largest(leader, |item| item.value), largest(rivals, |rival| rival.weight));
    let with_parts_up_to = |length: i128| {
        let slope = rivals.slope(rivals.least_weight(kept.checked_add(length)?.checked_add(1)?)?);
        // A part holds less than the rivals weigh that make one unit more than its profit.
        let per_unit = Rough::exact(1.0) / slope;
        let gained = Rough::whole(heaviest_rival) + per_unit;
        let per_profit = per_unit + gained / rough(length - best);
        let profit = (Rough::whole(room) - gained) / per_profit.high();
        (slope > 0.0).then_some(profit.low() as i128)
    };
    lengths(market, best, leader.total().value).filter_map(with_parts_up_to).fold(0, i128::max)
}
