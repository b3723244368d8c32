//! The search over boxes of asks, in floats. Each buyer has a list of the answers that it may give in a box, and the
//! lists only shrink on the way down. What boxes cannot settle goes to the exact search.
//!
//! ```text
//! bound(box) = Σ over buyers b of min(ceiling[b], stake[b] · max { most(r) : r in the list of b })
//! ```
//!
//! `most(r)` is the most that one follower pays with the answer r, anywhere in the box where it can give it.

mod answer;
mod dive;
mod fractional;
mod greedy;
mod optimal;
mod profile;
mod ruler;
mod sides;
mod split;
mod stall;

use std::collections::HashMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::buyer::Buyer;
use super::market::Market;
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::Value;
use crate::tuning::segments::Mechanism;
use crate::{Follower, Item, Number};
use answer::View;
pub(super) use dive::Rest;
use ruler::{Ruler, Slice, Threshold};
use sides::{Items, MARGIN, Order, ROUNDING, Sides};

pub(super) const MOST_ITEMS: usize = Items::BITS as usize;

/// The switch for the boxes of this market.
pub(super) fn mechanism(market: &Market) -> Mechanism {
    match market.follower {
        Follower::Greedy => Mechanism::GreedyBoxes,
        Follower::Fractional => Mechanism::FractionalBoxes,
        Follower::Optimal => Mechanism::OptimalBoxes,
    }
}

/// A box that is still to be searched.
#[derive(Clone, Copy)]
pub(super) struct AskBox<const W: usize> {
    sides: Sides<W>,
    order: Order<W>,
    pub bound: f64,
}

impl<const W: usize> AskBox<W> {
    fn side(&self, item: usize) -> Slice {
        Slice { from: self.sides.low[item], to: self.sides.high[item] }
    }

    fn with_side(mut self, item: usize, side: Slice) -> Self {
        (self.sides.low[item], self.sides.high[item]) = (side.from, side.to);
        self
    }
}

/// What all boxes of a game with up to `W` items share.
pub(super) struct Boxes<'a, const W: usize> {
    market: &'a Market<'a>,
    views: Vec<View<'a, W>>,
    rulers: Vec<Ruler<'a>>,
    /// What each buyer can add at most.
    ceilings: Vec<f64>,
    exact_ceilings: Arc<[RBig]>,
    /// The sizes of the buyers whose order a box keeps, if several see the same.
    shared_sizes: Option<[f64; W]>,
    /// A box whose answers take longer to list is split first.
    steps_to_list: u64,
    /// Whether prices sway the buyers only through one order of all items.
    is_by_order: bool,
    pair_margin: f64,
    branches_on_pairs: bool,
}

impl<'a, const W: usize> Boxes<'a, W> {
    /// `memory` must last as long as the boxes.
    pub fn new(
        market: &'a Market<'a>,
        exact_ceilings: Arc<[RBig]>,
        steps_to_list: u64,
        memory: &mut Reservation,
        meter: &Meter,
    ) -> Result<Self, Stop> {
        let goes_by_order = market.goes_by_order();
        let size = |item: &'a Item| if market.prices_weights() { &item.profit } else { &item.weight };
        let sizes = |buyer: &Buyer<'a>| buyer.game.leader().map(size).collect::<Vec<&Number>>();
        let rivals = |buyer: &Buyer<'a>| {
            buyer.game.follower().map(|item| [&item.weight, &item.profit]).collect::<Vec<_>>()
        };
        let same_order = groups(market, sizes, meter)?
            .into_iter()
            .max_by_key(Vec::len)
            .filter(|group| goes_by_order && group.len() > 1)
            .unwrap_or_default();
        let same_thresholds = if goes_by_order && meter.tuning().uses(Mechanism::Thresholds) {
            groups(market, |buyer| (sizes(buyer), rivals(buyer)), meter)?
        } else {
            Vec::new()
        };

        let shares_sizes = same_order.len() == market.buyers.len();
        let is_by_order = shares_sizes && !market.prices_weights();
        let count: usize = same_thresholds.iter().map(|group| market.buyers[group[0]].rivals.len()).sum();
        memory.resize(Ruler::bytes(market.axes.len(), count) + market.buyers.len() * size_of::<View<W>>())?;
        let ruler = |(item, axis)| {
            let thresholds = same_thresholds.iter().flat_map(|group| {
                let (buyer, is_worth_a_cut) =
                    (&market.buyers[group[0]].rough, group.len() > 1 || !market.prices_weights());
                let size: &f64 = &buyer.sizes[item];
                buyer.rivals.iter().map(move |rival| Threshold { ask: rival.key * size, is_worth_a_cut })
            });
            Ruler::new(axis, thresholds.collect(), is_by_order, meter)
        };
        let rulers = market.axes.iter().enumerate().map(ruler).collect::<Result<Vec<_>, _>>()?;
        if rulers.iter().any(Ruler::has_marks) {
            meter.count(Mechanism::Thresholds, 0, true);
        }
        // Where all items have their gaps at the same keys, moving asks out of the gaps keeps their order.
        let gaps = rulers.iter().map(Ruler::gaps).max().unwrap_or(0);
        let stays_in_order = gaps == 0 || shares_sizes && rulers.iter().all(|ruler| ruler.gaps() == gaps);
        let pair_margin = if stays_in_order { ROUNDING } else { MARGIN };
        let tops = std::array::from_fn(|item| rulers.get(item).map_or(0.0, |ruler| ruler.offered.to));
        let view = |(index, buyer)| {
            View::new(market, buyer, tops, same_order.binary_search(&index).is_ok(), pair_margin)
        };
        let views: Vec<_> = market.buyers.iter().enumerate().map(view).collect();
        let shared_sizes = same_order.first().map(|&buyer| views[buyer].sizes);
        let ceilings = exact_ceilings.iter().map(|ceiling| Value::new(ceiling.clone()).high()).collect();
        Ok(Self {
            market,
            views,
            rulers,
            ceilings,
            exact_ceilings,
            shared_sizes,
            steps_to_list,
            is_by_order,
            pair_margin,
            branches_on_pairs: meter.tuning().uses(Mechanism::PairOrders),
        })
    }

    pub fn root(&self) -> AskBox<W> {
        let point =
            AskBox { sides: Sides { low: [0.0; W], high: [0.0; W] }, order: Order::UNKNOWN, bound: f64::MAX };
        self.rulers
            .iter()
            .enumerate()
            .fold(point, |ask_box, (item, ruler)| ask_box.with_side(item, ruler.whole()))
    }
}

/// The buyers that are alike in some way, in the order of the first of each.
fn groups<'a, Likeness: Eq + std::hash::Hash>(
    market: &Market<'a>,
    likeness: impl Fn(&Buyer<'a>) -> Likeness,
    meter: &Meter,
) -> Result<Vec<Vec<usize>>, Stop> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    for (index, buyer) in market.buyers.iter().enumerate() {
        meter.spend(50 * (market.axes.len() + buyer.rivals.len()))?;
        groups.entry(likeness(buyer)).or_default().push(index);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort();
    Ok(groups)
}
