//! The dynamic program over every total size.

use super::{Meter, vectorised};
use crate::budget::{Reservation, Stop};

/// The step of every table here: each cell goes without the item, or with it and gains `value`.
#[inline]
pub(super) fn choose(cells: &mut [f64], without: &[f64], with: &[f64], value: f64) {
    vectorised(
        #[inline(always)]
        || {
            for ((cell, &without), &with) in cells.iter_mut().zip(without).zip(with) {
                // Unlike `f64::max`, this is one vector instruction.
                *cell = if with + value > without { with + value } else { without };
            }
        },
    );
}

/// Fills `next` from `last` for one more item, which is smaller than the rows are long.
#[inline]
pub(super) fn add_item(next: &mut [f64], last: &[f64], size: usize, value: f64) {
    next[..size].copy_from_slice(&last[..size]);
    choose(&mut next[size..], &last[size..], last, value);
}

/// For each exact total size, the most valuable set of items. It keeps its memory from one use to the next.
pub(crate) struct SizeTable<'a> {
    /// One row for the empty set, and one more for each of `items`.
    cells: Vec<f64>,
    width: usize,
    /// The position and the size of each item that fits.
    items: Vec<(u32, usize)>,
    memory: Reservation<'a>,
}

impl<'a> SizeTable<'a> {
    pub fn new(meter: &Meter<'a>) -> Result<Self, Stop> {
        Ok(Self { cells: Vec::new(), width: 0, items: Vec::new(), memory: meter.reserve::<f64>(0)? })
    }

    /// Takes `(size, value)` items, and covers the sizes below `width`.
    pub fn fill(
        &mut self,
        items: impl ExactSizeIterator<Item = (usize, f64)>,
        width: usize,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let needed = (items.len() + 1).saturating_mul(width);
        if needed > self.cells.len() {
            self.memory.resize(needed.saturating_mul(size_of::<f64>()))?;
            self.cells = vec![0.0; needed];
        }
        self.width = width;
        self.items.clear();
        self.cells[..width].fill(f64::NEG_INFINITY);
        self.cells[0] = 0.0;
        for (position, (size, value)) in (0..).zip(items).filter(|(_, item)| item.0 < width) {
            let (last, next) = self.cells[self.items.len() * width..][..2 * width].split_at_mut(width);
            add_item(next, last, size, value);
            self.items.push((position, size));
            meter.spend(width / 2)?;
        }
        Ok(())
    }

    /// The best value at each size; minus infinity where no set has it.
    pub fn values(&self) -> &[f64] {
        &self.cells[self.items.len() * self.width..][..self.width]
    }

    /// Appends the positions of the items in the best set of this size.
    pub fn trace(&self, mut size: usize, set: &mut Vec<u32>) {
        for (row, &(position, item_size)) in self.items.iter().enumerate().rev() {
            let cell = row * self.width + size;
            if self.cells[cell + self.width] > self.cells[cell] {
                set.push(position);
                size -= item_size;
            }
        }
    }
}
