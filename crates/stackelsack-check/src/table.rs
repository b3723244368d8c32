//! A knapsack table: the most that the undecided items of a tree can add.

use crate::claim::Item;
use crate::limits::{CELLS, ROW};
use crate::refusal::{Fault, require};
use crate::span::Span;

/// Stands for minus infinity. No sum of values is beyond ±2 × 10^19, so none brings it near a real cell.
const NONE: i128 = i128::MIN / 2;

/// One serves tree after tree, as fresh memory would take longer to get than to fill.
#[derive(Default)]
pub struct Table {
    /// A row for each depth, and one more.
    cells: Vec<i128>,
    width: usize,
    grain: i128,
}

impl Table {
    pub fn fill(
        &mut self,
        span: &Span,
        items: &[Item],
        grain: i128,
        value: impl Fn(Item) -> i128,
    ) -> Result<(), Fault> {
        require(span.heaviest >= 0, "the span is empty, and needs no tree")?;
        let width = span.heaviest / grain + 1;
        let is_small = width <= ROW as i128 && width * (items.len() as i128 + 1) <= CELLS as i128;
        require(is_small, "the table is too large")?;
        let width = width as usize;

        // How many cells of room a sold set can leave, once its weights are rounded down.
        let rounding: i128 = items.iter().map(|item| item.weight % grain).sum();
        let spare = (span.heaviest - span.lightest + rounding) / grain;
        let cells = &mut self.cells;
        cells.clear();
        cells.resize(width * (items.len() + 1), NONE);
        cells[width * items.len()..].iter_mut().zip(0..=spare).for_each(|(cell, _)| *cell = 0);

        for (depth, &item) in items.iter().enumerate().rev() {
            let (row, next) = cells[depth * width..][..2 * width].split_at_mut(width);
            row.copy_from_slice(next);
            let (weight, value) = ((item.weight / grain).min(width as i128) as usize, value(item));
            row[weight..].iter_mut().zip(next).for_each(|(cell, rest)| *cell = (*rest + value).max(*cell));
        }
        (self.width, self.grain) = (width, grain);
        Ok(())
    }

    /// For the items from `depth` on, and a room from 0 to the span's `heaviest`. `None` if no set of them brings
    /// the sold weight into the span.
    pub fn most(&self, depth: usize, room: i128) -> Option<i128> {
        Some(self.cells[depth * self.width + (room / self.grain) as usize]).filter(|&most| most > NONE / 2)
    }
}
