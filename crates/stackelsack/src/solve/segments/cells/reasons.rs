//! What a buyer answers at one point, and the comparisons that make it do so.

use dashu_ratio::RBig;

use super::super::buyer::Buyer;
use super::super::market::Market;
use super::gain::Gain;
use super::region::Region;
use crate::budget::Meter;
use crate::kernel::linear::{HalfSpace, Linear};

/// Wherever in the region all the half-spaces hold, the buyer's answer earns the gain. They hold at the point.
pub(super) struct Reasons {
    pub gain: Gain,
    /// Only those that the region does not settle.
    pub half_spaces: Vec<HalfSpace>,
}

/// A buyer in front of the asks of one point in a region.
pub(super) struct Visit<'a> {
    pub market: &'a Market<'a>,
    pub buyer: &'a Buyer<'a>,
    pub region: &'a Region<'a>,
    pub point: &'a [RBig],
    pub meter: &'a Meter<'a>,
}

impl Visit<'_> {
    pub fn earnings(&self, item: usize) -> Linear {
        Linear { constant: self.buyer.base(item), ..Linear::variable(item) }
    }

    pub fn unsettled(
        &self,
        half_spaces: impl IntoIterator<Item = HalfSpace>,
    ) -> impl Iterator<Item = HalfSpace> {
        half_spaces.into_iter().filter_map(|half_space| {
            debug_assert!(half_space.holds_at(self.point));
            self.region.unsettled(half_space)
        })
    }
}
