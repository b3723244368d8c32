//! What one buyer can pay at most, from the leader's items alone: the Lagrangian bound of a multiple-choice knapsack.
//!
//! ```text
//! paid ≤ λ × capacity + Σ over labels of max(0, max over its items i of gain[i] − λ × weight[i])
//! ```
//!
//! Each item has the highest ask at which the buyer might take it. That is its best one for every λ ≥ 0, or where prices
//! are weights, for every λ from 0 to 1. Floats only pick λ.

use dashu_ratio::RBig;

use super::buyer::Buyer;
use super::market::Market;
use crate::kernel::simplex::Interval;

pub(super) const STEPS_PER_ITEM: usize = 1200;
/// λ to one part in a million bounds about as well as the best one.
const BISECTIONS: usize = 20;

struct Sale<N> {
    label: u32,
    gain: N,
    weight: N,
}

/// In ticks, for one follower. A side of `None` is not offered.
pub(super) fn most_paid<'a>(
    market: &Market,
    buyer: &Buyer,
    sides: impl Iterator<Item = Option<&'a Interval>>,
) -> RBig {
    let capacity = buyer.weight(buyer.whole_capacity());
    let sale = |(item, side): (usize, Option<&Interval>)| {
        let (Interval { low, high }, axis) = (side?, &market.axes[item]);
        let room = (market.prices_weights() && !market.cuts()).then(|| capacity.clone());
        let limit = room.into_iter().chain(buyer.limit(item)).fold(high.clone(), Ord::min);
        let ask = axis.up_to(&limit, false).max(axis.kept.clone().filter(|kept| *kept <= limit));
        let ask = ask.filter(|ask| ask >= low)?;
        // At the end of an endless axis, the cost of a cut item is as good as nothing.
        let is_free = axis.is_endless && axis.ends.as_ref().is_some_and(|ends| ends.high == ask);
        let gain = if is_free { ask.clone() } else { buyer.base(item) + &ask };
        let weight = if market.prices_weights() { ask } else { buyer.leader()[item].weight.into() };
        let may_sell = gain > RBig::ZERO && (market.cuts() || weight <= capacity);
        may_sell.then(|| Sale { label: buyer.labels[item], gain, weight })
    };
    let mut sales: Vec<_> = sides.enumerate().filter_map(sale).collect();
    sales.sort_by_key(|sale| sale.label);
    let multiplier = RBig::try_from(multiplier(&sales, capacity.to_f64_fast())).unwrap_or_default();
    let multiplier = if market.prices_weights() { multiplier.min(RBig::ONE) } else { multiplier };
    let best = |label: &[Sale<RBig>]| {
        label.iter().map(|sale| &sale.gain - &multiplier * &sale.weight).fold(RBig::ZERO, Ord::max)
    };
    sales.chunk_by(|a, b| a.label == b.label).map(best).fold(&multiplier * capacity, |sum, best| sum + best)
}

/// About the least λ at which the best sales of all labels fit together.
fn multiplier(sales: &[Sale<RBig>], capacity: f64) -> f64 {
    let rough = |sale: &Sale<RBig>| Sale {
        label: sale.label,
        gain: sale.gain.to_f64_fast(),
        weight: sale.weight.to_f64_fast(),
    };
    let sales: Vec<_> = sales.iter().map(rough).collect();
    let fits = |multiplier: f64| {
        let net = |sale: &&Sale<f64>| sale.gain - multiplier * sale.weight;
        let labels = sales.chunk_by(|a, b| a.label == b.label);
        let best = labels.filter_map(|label| label.iter().max_by(|a, b| net(a).total_cmp(&net(b))));
        best.filter(|sale| net(sale) > 0.0).map(|sale| sale.weight).sum::<f64>() <= capacity
    };
    if fits(0.0) {
        return 0.0;
    }
    let slopes = sales.iter().filter(|sale| sale.weight > 0.0).map(|sale| sale.gain / sale.weight);
    // A power of two keeps the fractions short.
    let (mut low, mut high) = (0.0, slopes.fold(0.0, f64::max).log2().ceil().exp2());
    for _ in 0..BISECTIONS {
        let middle = (low + high) / 2.0;
        *if fits(middle) { &mut high } else { &mut low } = middle;
    }
    high
}
