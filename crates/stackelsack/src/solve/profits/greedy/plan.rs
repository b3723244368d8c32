//! A strategy against the greedy follower, and the prices that carry it out.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::arrange::Late;
use super::piece::Level;
use super::stock::{Good, Stock};
use crate::solve::Problem;
use crate::solve::profits::grid::Grid;
use crate::solve::profits::market;
use crate::solve::profits::real::{Exact, Mark, Ratio, Real, Rough};

pub(super) struct Plan {
    pub value: Mark,
    /// As in its piece.
    pub levels: Vec<Level>,
    pub room: i128,
    /// The goods before this one are sold and the others are not, but for those that are flipped.
    pub split: usize,
    pub flipped: Vec<usize>,
    /// All other goods that are sold go into the first slot.
    pub late: Vec<Late>,
}

impl Plan {
    /// The best plan that sells the most efficient goods, all in one slot, and counts on no rival being
    /// skipped. On a large game it is within an item or two of the value.
    pub fn with_one_slot(stock: &Stock, rivals: &[Ratio], capacity: i128) -> Self {
        let sales = market::slots(rivals, capacity).map(|(rate, room)| {
            let split = Self::worth_selling(stock, rate, room);
            (Self::one_slot_value::<Rough>(stock, rate, room, split).low(), rate, room, split)
        });
        let (_, rate, room, split) =
            sales.max_by(|a, b| a.0.total_cmp(&b.0)).expect("the first slot is always open");
        let levels = Vec::from_iter((rate.above > 0).then_some(Level { rate: *rate, threshold: -1 }));
        let takes_rest = stock.prices_weights && levels.is_empty() && split > 0;
        Self {
            value: Mark::new(Self::one_slot_value::<Exact>(stock, rate, room, split)),
            levels,
            room,
            split,
            flipped: Vec::new(),
            late: Vec::from_iter(takes_rest.then(|| Late { class: stock.goods[0].class, slot: 0 })),
        }
    }

    fn worth_selling(stock: &Stock, rate: &Ratio, room: i128) -> usize {
        let efficiency = |good: &Good| match stock.prices_weights {
            true => Ratio::new(good.size, -good.gain),
            false => Ratio::new(good.gain, good.size),
        };
        let gainful = stock.goods.partition_point(|good| efficiency(good).compare(rate).is_gt());
        let sizes = &stock.sizes[1..=gainful];
        match (stock.prices_weights, rate.above) {
            (false, _) => sizes.partition_point(|&size| size <= room),
            (true, 0) => usize::from(stock.goods.first().is_some_and(|good| room + good.gain > 0)),
            (true, _) => {
                sizes.partition_point(|&size| Ratio::new(size, room).compare(rate).is_le()).max(stock.free)
            }
        }
    }

    fn one_slot_value<R: Real>(stock: &Stock, rate: &Ratio, room: i128, split: usize) -> R {
        let (size, gain) = (R::whole(stock.sizes[split]), R::whole(stock.gains[split]));
        match (stock.prices_weights, rate.above) {
            (false, _) => gain - size.times(rate),
            (true, 0) => gain + R::whole(if split > 0 { room } else { 0 }),
            (true, _) => gain + size.times(&rate.inverse()).at_most(room),
        }
    }

    pub fn prices(&self, problem: &Problem, stock: &Stock) -> Vec<RBig> {
        let slots = self.goods_by_slot(stock);
        if stock.prices_weights {
            self.weights_to_post(problem, &slots)
        } else {
            self.profits_to_post(problem, &slots)
        }
    }

    /// The goods that are sold, for each level and then for the last slot.
    fn goods_by_slot<'a>(&self, stock: &'a Stock) -> Vec<Vec<&'a Good>> {
        let mut is_sold: Vec<_> = (0..stock.goods.len()).map(|good| good < self.split).collect();
        self.flipped.iter().for_each(|&good| is_sold[good] ^= true);
        let mut late_slots = vec![Vec::new(); stock.class_sizes.len()];
        self.late.iter().for_each(|late| late_slots[late.class].push(late.slot));
        let mut slots = vec![Vec::new(); self.levels.len() + 1];
        for (good, _) in stock.goods.iter().zip(is_sold).filter(|(_, is_sold)| *is_sold) {
            slots[late_slots[good.class].pop().unwrap_or(0)].push(good);
        }
        slots
    }

    /// A good that is nudged past an earlier rival does no harm: all that is packed fits together.
    fn profits_to_post(&self, problem: &Problem, slots: &[Vec<&Good>]) -> Vec<RBig> {
        let mut prices = vec![RBig::ZERO; problem.leader.len()];
        let grid = shared_grid(problem, &problem.tolerance, slots);
        let rates = self.levels.iter().map(|level| level.rate.exact()).chain([RBig::ZERO]);
        for (rate, goods) in rates.zip(slots) {
            for good in goods.iter().filter(|good| good.size > 0) {
                prices[good.index] = grid.above(good.size, &rate);
            }
        }
        prices
    }

    fn weights_to_post(&self, problem: &Problem, slots: &[Vec<&Good>]) -> Vec<RBig> {
        let mut prices = vec![problem.power_of_ten_above(&problem.capacity.into()); problem.leader.len()];
        let grid = shared_grid(problem, &self.weight_to_spare(problem, slots), slots);
        let mut room = RBig::from(self.room);
        for (level, goods) in self.levels.iter().zip(slots) {
            let per_profit = level.rate.inverse().exact();
            for good in goods {
                let price = grid.below(good.size, &per_profit);
                prices[good.index] = if price < room { price } else { room.clone() };
                room -= &prices[good.index];
            }
        }
        // Exactly the rest, so that even a good without profit comes before every rival that would still fit.
        for good in slots.last().into_iter().flatten() {
            prices[good.index] = std::mem::take(&mut room);
        }
        prices
    }

    /// By how much all posted weights together may stay below their limits.
    fn weight_to_spare(&self, problem: &Problem, slots: &[Vec<&Good>]) -> RBig {
        // Exact sums over thousands of levels are slow, so they are rounded down to ever more binary places.
        let mut places = 32;
        loop {
            let scaled = |whole: i128| IBig::from(whole) << places;
            let (mut posted, mut margin) = (IBig::ZERO, scaled(self.room + 1));
            for (level, goods) in self.levels.iter().zip(slots) {
                posted +=
                    scaled(goods.iter().map(|good| good.size).sum()) * level.rate.below / level.rate.above;
                margin = margin.min(&posted - scaled(level.threshold));
            }
            if margin > IBig::ZERO {
                let unscaled = |number: IBig| RBig::from(number) / RBig::from(scaled(1));
                let spare = unscaled(margin) / RBig::from(2);
                if slots.last().is_some_and(|last| !last.is_empty()) {
                    return spare;
                }
                return spare
                    .min(unscaled((posted - scaled(self.room)).max(IBig::ZERO)) + &problem.tolerance);
            }
            places *= 4;
        }
    }
}

/// A grid on which the prices of all these goods together miss their limits by `leeway` at most.
fn shared_grid(problem: &Problem, leeway: &RBig, slots: &[Vec<&Good>]) -> Grid {
    let sold: usize = slots.iter().map(Vec::len).sum();
    Grid::new(problem, &(leeway / RBig::from(sold.max(1))))
}
