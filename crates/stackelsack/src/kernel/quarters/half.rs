//! The subset sums of half the weights. They are never stored: each is a row's sum plus a column's.

use std::ops::ControlFlow;

use super::list::{SumList, Visit};
use crate::kernel::Weight;

/// Long rows repay the two binary searches that find their part of a slab.
const COLUMNS_PER_ROW: usize = 64;

pub(super) struct Half<W> {
    pub rows: SumList<W>,
    pub columns: SumList<W>,
}

impl<W: Weight> Half<W> {
    pub fn new() -> Self {
        Self { rows: SumList::new(), columns: SumList::new() }
    }

    /// The list that should take the next weight.
    pub fn next_list(&mut self) -> &mut SumList<W> {
        if self.rows.sums.len() * COLUMNS_PER_ROW <= self.columns.sums.len() {
            &mut self.rows
        } else {
            &mut self.columns
        }
    }

    pub fn size(&self) -> u64 {
        (self.rows.sums.len() as u64).saturating_mul(self.columns.sums.len() as u64)
    }

    pub fn stored(&self) -> usize {
        self.rows.sums.len() + self.columns.sums.len()
    }

    pub fn highest(&self) -> W {
        self.rows.highest() + self.columns.highest()
    }

    /// For each row, its sum and the columns that bring it between `low` and `high`.
    pub fn between(&self, low: W, high: W) -> impl Iterator<Item = (W, &[W])> {
        let rows = self.rows.between(W::zero(), low.saturating_sub(self.columns.highest()), high);
        rows.iter().map(move |&row| (row, self.columns.between(row, low, high)))
    }

    pub fn count_between(&self, low: W, high: W) -> u64 {
        self.between(low, high).map(|(_, columns)| columns.len() as u64).sum()
    }

    fn rows_for(&self, sum: W) -> impl Iterator<Item = W> {
        self.between(sum, sum).filter(|(_, columns)| !columns.is_empty()).map(|(row, _)| row)
    }

    /// Flips the marks of one subset with this sum.
    pub fn mark(&self, sum: W, marks: &mut [bool]) {
        let row = self.rows_for(sum).next().expect("the sum came from this half");
        self.rows.mark(row, marks);
        self.columns.mark(sum - row, marks);
    }

    pub fn each_subset(&self, sum: W, marks: &mut [bool], visit: Visit) -> ControlFlow<()> {
        self.rows_for(sum).try_for_each(|row| {
            self.rows.each_subset(row, marks, &mut |marks| self.columns.each_subset(sum - row, marks, visit))
        })
    }
}
