//! The bound of a piece: goods may be cut, and pass each threshold with nothing to spare.
//!
//! The payoff is then the gain of the goods plus a constant, which leaves a knapsack problem. One thing
//! is not smoothed over: the room above the highest threshold is free of charge only if goods are small
//! enough to go there, and what it costs otherwise is the *shortfall*.

use std::ops::RangeInclusive;

use super::piece::Level;
use super::stock::{Good, Stock};
use crate::kernel::knapsack::above;
use crate::solve::profits::real::{Mark, Real, Rough, float, floor, product_at_least, sum_at_most};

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

/// Selling the goods before `split`, with a price on size at which no single change pays.
#[derive(Clone, Copy)]
pub(super) struct Relaxation {
    pub split: usize,
    pub slope: f64,
}

/// The most that some sets of goods can gain, counted from a base that keeps the floats small.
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
    /// `None` if all goods together cannot pass the highest level.
    pub fn new(stock: &Stock, highest: Option<&Level>, room: i128, cost: Rough) -> Option<Self> {
        let (window, knee, steepness) = match (stock.prices_weights, highest) {
            (false, None) => (0..=room, room, 0.0),
            (true, None) => (0..=stock.total_size(), 0, 0.0),
            // What does not fit the last slot pays the rate of the highest level, or more.
            (false, Some(level)) => {
                let least = level.threshold + 1;
                let knee = least + stock.sums.round_down(room - least);
                (least..=room, knee, Rough::whole(1).times(&level.rate).low())
            }
            // The rest of the room takes one more good: either in the last slot, or at the level's rate.
            (true, Some(level)) => {
                let least = floor(cost.low().max(0.0)).saturating_add(1);
                let rest = Rough::whole(room - level.threshold);
                let extra = rest.times(&level.rate).at_most(*stock.class_sizes.first()?);
                let knee = floor((cost + extra).low()).max(least);
                (least..=stock.total_size(), knee, if knee > least { rest.low() / extra.high() } else { 0.0 })
            }
        };
        let target = if stock.prices_weights { *window.start() } else { room };
        let is_reached = *window.start() <= stock.total_size();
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

    /// The reach of sets that have this size and gain but for changes that do not pay at this slope.
    pub fn reach(&self, size: i128, gain: i128, slope: f64) -> Reach {
        let gain = sum_at_most(float(gain), slope * float(self.target - size));
        Reach { gain, net: gain - self.shortfall(slope) }
    }

    /// Sets either stop at the knee and forgo the slope, or go on to the target and bear the steepness.
    pub fn shortfall(&self, slope: f64) -> f64 {
        product_at_least(slope.abs().min(self.steepness), float(self.target - self.knee).abs())
    }

    /// The relaxation with the lowest net reach, and a bound on the payoff in the piece.
    pub fn relax(&self, stock: &Stock) -> (Relaxation, f64) {
        let bounded = |relaxation: Relaxation| {
            let Relaxation { split, slope } = relaxation;
            let reach = self.reach(stock.sizes[split], 0, slope);
            (relaxation, self.bound(stock.gains[split], reach), float(stock.gains[split]) + reach.net)
        };
        let (mut best, mut bound, mut net) = bounded(self.cut_at(stock, self.target));
        if self.knee != self.target {
            for other in
                [self.cut_at(stock, self.knee.min(stock.total_size())), self.break_even(stock)].map(bounded)
            {
                bound = bound.min(other.1);
                if other.2 < net {
                    (best, net) = (other.0, other.2);
                }
            }
        }
        (best, bound)
    }

    fn cut_at(&self, stock: &Stock, size: i128) -> Relaxation {
        let (split, cut) = if self.prices_weights {
            let split = stock.sizes.partition_point(|&total| total < size).max(stock.free);
            (split, stock.goods[stock.free..split].last())
        } else {
            let split = stock.sizes.partition_point(|&total| total <= size) - 1;
            (split, stock.goods.get(split))
        };
        Relaxation { split, slope: cut.map_or(0.0, Good::slope) }
    }

    /// Sells the goods that gain more than the shortfall that they cause.
    fn break_even(&self, stock: &Stock) -> Relaxation {
        let even = if self.prices_weights { -self.steepness } else { self.steepness };
        let (sold, unsold) = {
            let goods = &stock.goods[stock.free..];
            goods.split_at(goods.partition_point(|good| good.slope() > even))
        };
        let slope = unsold.first().map_or(even, |good| even.max(good.slope()));
        Relaxation {
            split: stock.free + sold.len(),
            slope: sold.last().map_or(slope, |good| slope.min(good.slope())),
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

    /// A set whose net reach, counted from the gain `base`, is below this cannot beat the mark.
    pub fn net_to_beat(&self, base: i128, mark: &Mark) -> f64 {
        (Rough::of(mark) - self.payoff(base)).low()
    }

    fn payoff(&self, gain: i128) -> Rough {
        if self.prices_weights { Rough::whole(gain + self.room) } else { Rough::whole(gain) - self.cost }
    }
}
