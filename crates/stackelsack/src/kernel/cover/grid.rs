//! Sizes as the cells of a table.

use crate::budget::{Meter, Stop};
use crate::kernel::bits::SumSet;
use crate::kernel::float::rough;
use crate::kernel::knapsack::grain_for;

/// A cell spans two to the power of `grain` of size.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub grain: u32,
    rounds_up: bool,
}

impl Grid {
    /// On this grid no part demands more than it really does.
    pub fn understating(largest: i128, is_negative: bool, meter: &Meter) -> Self {
        let grain = grain_for(largest, meter.tuning().optimal.cells_per_item);
        Self { grain, rounds_up: is_negative }
    }

    /// On this grid no part demands less than it really does.
    pub fn overstating(largest: i128, is_negative: bool, meter: &Meter) -> Self {
        Self::understating(largest, !is_negative, meter)
    }

    pub fn cells(self, size: i128) -> usize {
        let round = if self.rounds_up { (1 << self.grain) - 1 } else { 0 };
        ((size + round) >> self.grain).try_into().unwrap_or(usize::MAX)
    }

    pub fn size(self, cells: usize) -> i128 {
        (cells as i128) << self.grain
    }

    /// For each number of cells up to `longest`: one over its size if some of `sizes` add up to it, or else 0.
    pub fn reciprocals(
        self,
        sizes: impl Iterator<Item = i128>,
        longest: usize,
        meter: &Meter,
    ) -> Result<Vec<f32>, Stop> {
        let sums = SumSet::of(&sizes.map(|size| self.cells(size)).collect::<Vec<_>>(), longest, meter)?;
        let is_sum = |cells| cells > 0 && sums.lowest_in(cells, cells).is_some();
        meter.spend(8 * longest)?;
        Ok((0..=longest)
            .map(|cells| if is_sum(cells) { rough(self.size(cells)).recip() as f32 } else { 0.0 })
            .collect())
    }
}
