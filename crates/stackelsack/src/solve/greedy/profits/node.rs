//! A part of the search: a range of total weights, and the places of some items.

use super::stock::Stock;
use super::strategy::{Place, Strategy};
use crate::budget::{Meter, Stop, allowance_after};
use crate::search;
use crate::solve::greedy::ranges::Range;

pub(super) type Turn<'t, 'a> = search::Turn<'t, 'a, Strategy, Node>;

pub(super) struct Node {
    pub bound: f64,
    pub range: Range,
    pub decisions: Vec<Decision>,
    /// How often the node, a piece, was searched whole in vain.
    pub attempts: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Decision {
    /// In the stock.
    pub item: usize,
    pub place: Place,
}

impl Node {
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
