//! What a given number of weights can weigh at the least and at the most.

use std::ops::RangeInclusive;

use crate::kernel::Weight;

/// The running totals of rising weights, from 0 on.
pub(crate) struct Totals<W>(Vec<W>);

impl<W: Weight> Totals<W> {
    pub fn new(weights: &[W]) -> Self {
        let mut total = W::zero();
        let running = weights.iter().map(|&weight| {
            total += weight;
            total
        });
        Self([W::zero()].into_iter().chain(running).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len() - 1
    }

    pub fn all(&self) -> W {
        self.0[self.count()]
    }

    pub fn heaviest(&self, count: usize) -> W {
        self.all() - self.0[self.count() - count]
    }

    pub fn most_within(&self, limit: W) -> usize {
        self.0.partition_point(|&total| total <= limit) - 1
    }

    /// How many members a subset can have whose sum is from `low`, at most the total, to `high`.
    pub fn counts_between(&self, low: W, high: W) -> RangeInclusive<usize> {
        self.count() - self.most_within(self.all() - low)..=self.most_within(high)
    }
}
