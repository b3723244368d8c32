//! The value at which the LP may stop.

use dashu_ratio::RBig;

use crate::kernel::Value;
use crate::kernel::float::sum_above;

/// A node of the search is worth keeping only if `reach` less the LP's value is above `target`.
#[derive(Clone, Copy)]
pub(crate) struct Cutoff<'a> {
    pub reach: f64,
    pub target: &'a Value,
}

impl Cutoff<'_> {
    /// Whether an LP value of `paid` or more prunes the node.
    pub fn is_met_by(&self, paid: f64) -> bool {
        sum_above(self.reach, -paid) <= self.target.low
    }

    /// Whether an estimate of the LP's value prunes, or is too close to tell.
    pub(super) fn is_near(&self, estimate: f64) -> bool {
        estimate + 1e-8 * estimate.abs() >= self.reach - self.target.low
    }

    pub(super) fn exact(&self) -> RBig {
        RBig::try_from(self.reach).expect("bounds are finite") - &self.target.exact
    }
}
