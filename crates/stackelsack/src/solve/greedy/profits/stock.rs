//! The leader's items as a knapsack problem that looks the same in all three models.

use super::strategy::Place;
use crate::kernel::float::rough;
use crate::kernel::gcd;
use crate::solve::Problem;
use crate::solve::view;
use crate::solve::view::efficiency::{self, RankedItem, running_totals};

#[derive(Clone, Copy)]
pub(super) struct StockItem {
    /// See [`view::size`].
    pub size: i128,
    /// See [`view::gain`].
    pub gain: i128,
    /// Items of one size share a class. Classes rise with size.
    pub class: usize,
    /// Its index among the leader's items in the game; or in a [`Stock::unplaced`], in the whole stock.
    pub index: usize,
}

impl StockItem {
    pub fn slope(&self) -> f64 {
        // An item without size changes no total, so any slope below all real ones is valid for it.
        if self.size == 0 { -1e40 } else { rough(self.gain) / rough(self.size) }
    }
}

pub(super) struct Stock {
    /// Whether prices are weights, as in the constraint and revenue models. Gains are then costs.
    pub prices_weights: bool,
    /// After the sure ones, by falling gain for their size.
    pub items: Vec<StockItem>,
    /// So many of the first items are always sold: they can do no harm, or no better strategy is without them.
    pub sure: usize,
    pub class_sizes: Vec<i128>,
    /// Divides every size.
    factor: i128,
    /// Of the first 0, 1, 2, … items. The gains include those of items that have a slot already.
    pub sizes: Vec<i128>,
    pub gains: Vec<i128>,
}

impl Stock {
    pub fn new(problem: &Problem) -> Self {
        let model = problem.rules.model;
        let prices_weights = model.prices_weights();
        let heaviest = if prices_weights { u128::MAX } else { problem.capacity };
        let in_stock = |item: &RankedItem| StockItem {
            size: view::size(model, item.profit(), item.weight()),
            gain: view::gain(model, item.profit(), item.weight()),
            class: 0,
            index: item.index,
        };
        let items: Vec<_> = efficiency::leader(problem, heaviest).iter().map(in_stock).collect();
        let sure = items.partition_point(|item| if prices_weights { item.gain == 0 } else { item.size == 0 });
        Self::of(prices_weights, items, sure, 0)
    }

    /// The items that may be sold and have no slot yet.
    pub fn unplaced(&self, places: &[Place]) -> Self {
        let all = || (0..).zip(&self.items).map(|(index, item)| StockItem { index, ..*item });
        let mut items: Vec<_> = all().filter(|item| places[item.index] == Place::Sold).collect();
        let sure = items.len();
        items.extend(all().filter(|item| places[item.index] == Place::Open));
        let placed = all().filter(|item| matches!(places[item.index], Place::In(_)));
        Self::of(self.prices_weights, items, sure, placed.map(|item| item.gain).sum())
    }

    fn of(prices_weights: bool, mut items: Vec<StockItem>, sure: usize, gain: i128) -> Self {
        let mut class_sizes: Vec<_> = items.iter().map(|item| item.size).collect();
        class_sizes.sort_unstable();
        class_sizes.dedup();
        let factor =
            class_sizes.iter().fold(0, |factor, size| gcd(factor, size.unsigned_abs())).max(1) as i128;
        for item in &mut items {
            item.class = class_sizes.partition_point(|&size| size < item.size);
        }
        let sizes = running_totals(0, items.iter().map(|item| item.size));
        let gains = running_totals(gain, items.iter().map(|item| item.gain));
        Self { prices_weights, items, sure, class_sizes, factor, sizes, gains }
    }

    /// Nothing is decided but that the sure items are sold.
    pub fn open_places(&self) -> Vec<Place> {
        let mut places = vec![Place::Open; self.items.len()];
        places[..self.sure].fill(Place::Sold);
        places
    }

    /// The size that these places put into each of so many slots, and into the last.
    pub fn sizes_by_slot(&self, places: &[Place], slots: usize) -> Vec<Option<i128>> {
        let mut sizes = vec![None; slots + 1];
        for (item, place) in self.items.iter().zip(places) {
            if let Place::In(slot) = *place {
                *sizes[slot as usize].get_or_insert(0) += item.size;
            }
        }
        sizes
    }

    /// No total of sizes lies above this and within `most`, which is 0 or more.
    pub fn round_down(&self, most: i128) -> i128 {
        if self.factor > 1 { most - most % self.factor } else { most }
    }

    pub fn total_size(&self) -> i128 {
        self.sizes[self.items.len()]
    }
}
