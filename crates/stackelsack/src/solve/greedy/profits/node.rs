//! A part of the search: a range of total weights, and the places of some items.

use super::stock::{Stock, StockItem};
use super::strategy::{Place, Strategy};
use crate::budget::{Meter, Stop, allowance_after};
use crate::search;
use crate::solve::greedy::ranges::Range;

pub(super) type Turn<'t, 'a> = search::Turn<'t, 'a, Strategy, Node>;

#[derive(Clone)]
pub(super) struct Node {
    pub bound: f64,
    pub range: Range,
    pub decisions: Vec<Decision>,
    pub latest: Latest,
    /// How often the node, a piece, was searched whole in vain.
    pub attempts: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Decision {
    /// In the stock.
    pub item: usize,
    pub place: Place,
    /// Whether the unplaced items of its size stand no earlier.
    pub leads_its_size: bool,
}

impl Decision {
    pub fn new(item: usize, place: Place) -> Self {
        Self { item, place, leads_its_size: false }
    }
}

/// No unplaced item stands behind this slot, and none in it that is of a class above this.
#[derive(Clone, Copy)]
pub(super) struct Latest {
    pub slot: u32,
    pub class: u32,
}

impl Latest {
    pub const ANY: Self = Self { slot: u32::MAX, class: u32::MAX };

    pub fn any_size_in(slot: usize) -> Self {
        Self { slot: slot as u32, ..Self::ANY }
    }

    /// For an item of the whole stock. One without size is in nobody's way, and may stand anywhere.
    pub fn slot_of(self, item: &StockItem) -> usize {
        if item.size == 0 {
            return usize::MAX;
        }
        self.slot as usize - usize::from(item.class > self.class as usize)
    }
}

impl Node {
    /// The work on a node is taken to grow with the square of its gap.
    pub fn work_beside(&self, parent: &Self, cutoff: f64) -> f64 {
        ((self.bound - cutoff) / (parent.bound - cutoff)).powi(2)
    }

    /// For its next attempt.
    pub fn allowance(&self, stock: &Stock, meter: &Meter) -> Result<u64, Stop> {
        let numbers = meter.tuning().greedy;
        let first =
            numbers.first_piece_allowance + numbers.piece_allowance_per_item * stock.items.len() as u64;
        allowance_after(self.attempts, first, 4)
    }

    pub fn places(&self, stock: &Stock) -> Vec<Place> {
        let mut places = stock.open_places();
        self.decisions.iter().for_each(|decision| places[decision.item] = decision.place);
        places
    }
}

impl search::Node for Node {
    fn bound(&self) -> f64 {
        self.bound
    }

    fn lane(&self) -> usize {
        if self.range.is_piece() { 1 + self.attempts as usize } else { 0 }
    }

    fn heap_bytes(&self) -> usize {
        16 + self.decisions.capacity() * size_of::<Decision>()
    }
}
