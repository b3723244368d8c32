//! The leader's items as a knapsack problem that looks the same in all three models.

use std::ops::RangeInclusive;

use super::sums::Sums;
use crate::Model;
use crate::solve::Problem;
use crate::solve::profits::market::{self, Product, running_totals};
use crate::solve::profits::real::{Ratio, Real, Rough, float, floor, sum_at_most};

pub(super) struct Good {
    /// What its slot is paid for: the weight in the objective model, else the profit.
    pub size: i128,
    /// What selling it earns in any slot: the profit, minus the weight, or nothing, by model.
    pub gain: i128,
    /// Goods of one size share a class. Classes rise with size.
    pub class: usize,
    /// Its place among the leader's items in the game.
    pub index: usize,
}

impl Good {
    pub fn slope(&self) -> f64 {
        // A good without size changes no total, so any slope below all real ones is valid for it.
        if self.size == 0 { -1e40 } else { float(self.gain) / float(self.size) }
    }
}

pub(super) struct Stock {
    /// Whether prices are weights, as in the constraint and revenue models. Gains are then costs.
    pub prices_weights: bool,
    /// By falling gain for their size.
    pub goods: Vec<Good>,
    /// So many of the first goods can do no harm, and are always sold.
    pub free: usize,
    pub class_sizes: Vec<i128>,
    pub sums: Sums,
    /// Of the first 0, 1, 2, … goods.
    pub sizes: Vec<i128>,
    pub gains: Vec<i128>,
}

/// The best choice of goods if they could be cut.
pub(super) struct Relaxation {
    /// The goods before this one are sold, but for a part of one good.
    pub split: usize,
    /// The total size that it sells.
    pub target: i128,
    /// The gain for its size of the good that is cut.
    pub slope: f64,
    /// No choice of whole goods gains more.
    pub most_gain: i128,
}

impl Stock {
    pub fn new(problem: &Problem, rivals: &[Ratio]) -> Self {
        let prices_weights = problem.model != Model::Objective;
        let products = market::products(problem, if prices_weights { u128::MAX } else { problem.capacity });
        let good = |product: &Product| {
            let (size, gain) = match problem.model {
                Model::Objective => (product.weight(), product.profit()),
                Model::Constraint => (product.profit(), -product.weight()),
                Model::Revenue => (product.profit(), 0),
            };
            Good { size, gain, class: 0, index: product.index }
        };
        let mut goods: Vec<_> = products.iter().map(good).collect();
        let free = goods.partition_point(|good| if prices_weights { good.gain == 0 } else { good.size == 0 });

        let mut class_sizes: Vec<_> = goods.iter().map(|good| good.size).collect();
        class_sizes.sort_unstable();
        // What goes behind a rival that is skipped takes less room than that rival.
        let rival_size = |rival: &Ratio| if prices_weights { rival.above } else { rival.below };
        let sums = Sums::new(&class_sizes, rivals.iter().map(rival_size).max().unwrap_or(0));
        class_sizes.dedup();
        for good in &mut goods {
            good.class = class_sizes.partition_point(|&size| size < good.size);
        }
        let sizes = running_totals(goods.iter().map(|good| good.size));
        let gains = running_totals(goods.iter().map(|good| good.gain));
        Self { prices_weights, goods, free, class_sizes, sums, sizes, gains }
    }

    pub fn total_size(&self) -> i128 {
        self.sizes[self.goods.len()]
    }

    /// The total sizes that can serve a piece, from the limits and the cost of its levels.
    pub fn window(&self, least: i128, room: i128, cost: Rough) -> RangeInclusive<i128> {
        match (self.prices_weights, least) {
            (false, _) => least..=room,
            (true, 0) => 0..=self.total_size(),
            (true, _) => floor(cost.low().max(0.0)).saturating_add(1)..=self.total_size(),
        }
    }

    /// `None` if all goods together fall short of the window.
    pub fn relax(&self, window: &RangeInclusive<i128>) -> Option<Relaxation> {
        if self.total_size() < *window.start() {
            return None;
        }
        let (target, split, cut) = if self.prices_weights {
            let split = self.sizes.partition_point(|size| size < window.start()).max(self.free);
            (*window.start(), split, self.goods[self.free..split].last())
        } else {
            let split = self.sizes.partition_point(|size| size <= window.end()) - 1;
            (*window.end(), split, self.goods.get(split))
        };
        let slope = cut.map_or(0.0, Good::slope);
        let part = floor(sum_at_most(slope * float(target - self.sizes[split]), 0.0));
        Some(Relaxation { split, target, slope, most_gain: self.gains[split] + part })
    }

    /// No strategy that gains `gain` earns more in a piece with this room and cost.
    pub fn bound(&self, gain: i128, room: i128, cost: Rough) -> f64 {
        if !self.prices_weights {
            return (Rough::whole(gain) - cost).high();
        }
        // Kept whole where a float can hold it, so that a tie with the best value ends the search.
        let rounded = float(gain + room);
        if floor(rounded) < gain + room { rounded.next_up() } else { rounded }
    }
}
