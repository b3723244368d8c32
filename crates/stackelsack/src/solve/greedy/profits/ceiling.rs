//! Dantzig's bound for a piece: items may be cut, and pass each threshold with nothing to spare.
//!
//! ```text
//! objective model:      max Σ gain·x − cost    subject to   Σ size·x ≤ room
//! prices are weights:   max Σ gain·x + room    subject to   Σ size·x > cost
//! ```
//!
//! The cost is Σ rate[k]·(threshold[k] − threshold[k−1]). One thing is not smoothed over: the room above the highest
//! threshold is free only if items are small enough to go there, and what it costs otherwise is the *shortfall*.

use std::ops::RangeInclusive;

use super::stock::{Stock, StockItem};
use crate::kernel::Value;
use crate::kernel::float::{above, rough};
use crate::kernel::real::{Real, Rough, floor, product_at_least, sum_at_most};
use crate::solve::greedy::ranges::Slot;

pub(super) struct Ceiling {
    prices_weights: bool,
    room: i128,
    /// As [`Piece::cost`](super::piece::Piece::cost).
    cost: Rough,
    /// The total sizes that can serve the piece.
    pub window: RangeInclusive<i128>,
    /// The end of the window at which the gain is highest.
    pub target: i128,
    /// From this size to the target, the shortfall grows by `steepness` for each unit.
    knee: i128,
    pub steepness: f64,
}

/// Selling the items before `split`, with a multiplier on size at which no single change pays.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub split: usize,
    pub slope: f64,
}

pub(super) struct LowestCut {
    /// The one with the lowest net reach.
    pub cut: Cut,
    /// On the payoff in the piece.
    pub bound: f64,
}

/// The most that some sets of items can gain, counted from a base that keeps the floats small.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub gain: f64,
    /// The same, less the shortfall.
    pub net: f64,
}

impl Reach {
    pub const NOTHING: Self = Self { gain: f64::NEG_INFINITY, net: f64::NEG_INFINITY };

    pub fn max(self, other: Self) -> Self {
        Self { gain: self.gain.max(other.gain), net: self.net.max(other.net) }
    }
}

impl Ceiling {
    /// `None` if all items together cannot pass the highest slot, behind which `rest` of the room is left.
    pub fn new(stock: &Stock, highest: Option<&Slot>, room: i128, rest: Rough, cost: Rough) -> Option<Self> {
        let (window, knee, steepness) = match (stock.prices_weights, highest) {
            (false, None) => (0..=room, room, 0.0),
            (true, None) => (0..=stock.total_size(), 0, 0.0),
            // What does not fit the last slot pays the rate of the highest slot, or more.
            (false, Some(slot)) => {
                let least = slot.threshold + 1;
                let knee = least + stock.round_down(room - least);
                (least..=room, knee, Rough::whole(1).times(&slot.rate).low())
            }
            // The rest of the room takes one more item: either in the last slot, or at the slot's rate.
            (true, Some(slot)) => {
                let least = floor(cost.low().max(0.0)).saturating_add(1);
                let extra = rest.times(&slot.rate).at_most(*stock.class_sizes.first()?);
                let knee = floor((cost + extra).low()).max(least);
                (least..=stock.total_size(), knee, if knee > least { rest.low() / extra.high() } else { 0.0 })
            }
        };
        let target = if stock.prices_weights { *window.start() } else { room };
        let is_reached = *window.start() <= stock.total_size().min(*window.end());
        is_reached.then_some(Self {
            prices_weights: stock.prices_weights,
            room,
            cost,
            window,
            target,
            knee,
            steepness,
        })
    }

    /// Where prices are weights: no set of a size up to this passes the thresholds.
    pub fn above_size(mut self, size: i128) -> Option<Self> {
        self.target = self.target.max(size + 1);
        (self.knee, self.window) = (self.knee.max(self.target), self.target..=*self.window.end());
        (!self.window.is_empty()).then_some(self)
    }

    /// The reach of sets that have this size and gain but for changes that do not pay at this slope.
    pub fn reach(&self, size: i128, gain: i128, slope: f64) -> Reach {
        let gain = sum_at_most(rough(gain), slope * rough(self.target - size));
        Reach { gain, net: gain - self.shortfall(slope) }
    }

    /// Sets either stop at the knee and forgo the slope, or go on to the target and bear the steepness.
    pub fn shortfall(&self, slope: f64) -> f64 {
        product_at_least(slope.abs().min(self.steepness), rough(self.target - self.knee).abs())
    }

    pub fn lowest_cut(&self, stock: &Stock) -> LowestCut {
        let net =
            |cut: Cut| rough(stock.gains[cut.split]) + self.reach(stock.sizes[cut.split], 0, cut.slope).net;
        let bound =
            |cut: Cut| self.bound(stock.gains[cut.split], self.reach(stock.sizes[cut.split], 0, cut.slope));
        let cut = self.cut_at(stock, self.target);
        let mut best = LowestCut { cut, bound: bound(cut) };
        if self.knee != self.target {
            for other in [self.cut_at(stock, self.knee.min(stock.total_size())), self.break_even(stock)] {
                best.bound = best.bound.min(bound(other));
                if net(other) < net(best.cut) {
                    best.cut = other;
                }
            }
        }
        best
    }

    fn cut_at(&self, stock: &Stock, size: i128) -> Cut {
        let (split, cut) = if self.prices_weights {
            let split = stock.sizes.partition_point(|&total| total < size).max(stock.sure);
            (split, stock.items[stock.sure..split].last())
        } else {
            let split = stock.sizes.partition_point(|&total| total <= size).max(stock.sure + 1) - 1;
            (split, stock.items.get(split))
        };
        Cut { split, slope: cut.map_or(0.0, StockItem::slope) }
    }

    /// Sells the items that gain more than the shortfall that they cause.
    fn break_even(&self, stock: &Stock) -> Cut {
        let even = if self.prices_weights { -self.steepness } else { self.steepness };
        let (sold, unsold) = {
            let items = &stock.items[stock.sure..];
            items.split_at(items.partition_point(|item| item.slope() > even))
        };
        let slope = unsold.first().map_or(even, |item| even.max(item.slope()));
        Cut {
            split: stock.sure + sold.len(),
            slope: sold.last().map_or(slope, |item| slope.min(item.slope())),
        }
    }

    /// No set with this reach, counted from the gain `base`, earns more.
    pub fn bound(&self, base: i128, reach: Reach) -> f64 {
        const BEYOND_ALL_TOTALS: f64 = 1e37;
        if reach.gain < -BEYOND_ALL_TOTALS {
            return f64::NEG_INFINITY;
        }
        let gain = base + floor(reach.gain.min(BEYOND_ALL_TOTALS));
        let of_net = sum_at_most(self.payoff(base).high(), reach.net);
        if !self.prices_weights {
            return of_net.min(self.payoff(gain).high());
        }
        // Kept whole where a float can hold it, so that a tie with the best value ends the search.
        of_net.min(above(gain + self.room))
    }

    /// A set whose net reach, counted from the gain `base`, is below this cannot beat the incumbent.
    pub fn net_to_beat(&self, base: i128, incumbent: &Value) -> f64 {
        (Rough::of(incumbent) - self.payoff(base)).low()
    }

    fn payoff(&self, gain: i128) -> Rough {
        if self.prices_weights { Rough::whole(gain + self.room) } else { Rough::whole(gain) - self.cost }
    }
}
