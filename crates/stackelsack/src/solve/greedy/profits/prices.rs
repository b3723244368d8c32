//! The prices that carry out a strategy.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::stock::{Stock, StockItem};
use super::strategy::{Place, Strategy};
use crate::solve::Problem;
use crate::solve::view::decimals::Grid;

pub(super) fn post(problem: &Problem, stock: &Stock, strategy: &Strategy) -> Vec<RBig> {
    let mut sold = vec![Vec::new(); strategy.slots.len() + 1];
    for (item, place) in stock.items.iter().zip(&strategy.places) {
        if let Place::In(slot) = *place {
            sold[slot as usize].push(item);
        }
    }
    if stock.prices_weights {
        strategy.weights_to_post(problem, &sold)
    } else {
        strategy.profits_to_post(problem, &sold)
    }
}

/// `sold` has the items of each slot, and then those of the last.
impl Strategy {
    /// An item that is nudged past an earlier rival does no harm: all that is packed fits together.
    fn profits_to_post(&self, problem: &Problem, sold: &[Vec<&StockItem>]) -> Vec<RBig> {
        let mut prices = problem.prices_that_sell_nothing();
        let grid = shared_grid(problem, &problem.tolerance, sold);
        let rates = self.slots.iter().map(|slot| slot.rate.exact()).chain([RBig::ZERO]);
        for (rate, items) in rates.zip(sold) {
            for item in items.iter().filter(|item| item.size > 0) {
                prices[item.index] = grid.above(item.size, &rate);
            }
        }
        prices
    }

    fn weights_to_post(&self, problem: &Problem, sold: &[Vec<&StockItem>]) -> Vec<RBig> {
        let mut prices = problem.prices_that_sell_nothing();
        let grid = shared_grid(problem, &self.weight_to_spare(problem, sold), sold);
        let mut room = RBig::from(self.room);
        for (slot, items) in self.slots.iter().zip(sold) {
            let per_profit = slot.rate.inverse().exact();
            for item in items {
                let price = grid.below(item.size, &per_profit);
                prices[item.index] = if price < room { price } else { room.clone() };
                room -= &prices[item.index];
            }
        }
        // Exactly the rest, so that even an item without profit comes before every rival that would still fit.
        for item in sold.last().into_iter().flatten() {
            prices[item.index] = std::mem::take(&mut room);
        }
        prices
    }

    /// By how much all posted weights together may stay below their limits.
    fn weight_to_spare(&self, problem: &Problem, sold: &[Vec<&StockItem>]) -> RBig {
        // Exact sums over thousands of slots are slow, so they are rounded down to ever more binary places.
        let mut places = 32;
        loop {
            let scaled = |whole: i128| IBig::from(whole) << places;
            let (mut posted, mut margin) = (IBig::ZERO, scaled(self.room + 1));
            for (slot, items) in self.slots.iter().zip(sold) {
                posted += scaled(items.iter().map(|item| item.size).sum()) * slot.rate.denominator
                    / slot.rate.numerator;
                margin = margin.min(&posted - scaled(slot.threshold));
            }
            if margin > IBig::ZERO {
                let unscaled = |number: IBig| RBig::from(number) / RBig::from(scaled(1));
                let spare = unscaled(margin) / RBig::from(2);
                if sold.last().is_some_and(|last| !last.is_empty()) {
                    return spare;
                }
                return spare
                    .min(unscaled((posted - scaled(self.room)).max(IBig::ZERO)) + &problem.tolerance);
            }
            places *= 4;
        }
    }
}

/// A grid on which the prices of all these items together miss their limits by `leeway` at most.
fn shared_grid(problem: &Problem, leeway: &RBig, sold: &[Vec<&StockItem>]) -> Grid {
    let count: usize = sold.iter().map(Vec::len).sum();
    Grid::new(problem, &(leeway / RBig::from(count.max(1))))
}
