//! What a buyer's answer earns, as a function of the asks.

use dashu_ratio::RBig;

use super::region::Region;
use crate::kernel::linear::Linear;

#[derive(Clone, Default)]
pub(super) struct Gain {
    pub linear: Linear,
    /// Each is taken off.
    pub curves: Vec<Curve>,
}

/// The cost of the share of a cut item that fits, in the constraint model: `cost × room / price`.
#[derive(Clone)]
pub(super) struct Curve {
    pub item: usize,
    pub cost: RBig,
    /// Never below 0 where the answer is given.
    pub room: Linear,
}

impl Gain {
    pub fn linear(linear: Linear) -> Self {
        Self { linear, curves: Vec::new() }
    }

    pub fn add(&mut self, other: &Self, times: &RBig) {
        self.linear = other.linear.clone() * times + &self.linear;
        self.curves
            .extend(other.curves.iter().map(|curve| Curve { cost: &curve.cost * times, ..curve.clone() }));
    }

    /// Each fractional buyer can lengthen the denominators. These are the steps to add one more buyer,
    pub fn steps_to_add(&self) -> usize {
        40 * (self.linear.length() - 1) * (self.linear.terms.len() + 1)
    }

    /// and these to work with the whole, whose sums need Euclid's algorithm.
    pub fn steps_to_use(&self) -> usize {
        self.steps_to_add().saturating_mul(self.linear.length())
    }

    /// `None` where a cut item has the price 0, which can only be approached.
    pub fn at(&self, point: &[RBig]) -> Option<RBig> {
        self.curves.iter().try_fold(self.linear.at(point), |sum, curve| Some(sum - curve.at(point)?))
    }

    /// A form that is nowhere in the region below the gain.
    pub fn ceiling(&self, region: &Region) -> Linear {
        self.curves.iter().fold(self.linear.clone(), |sum, curve| sum - &curve.floor(region))
    }
}

impl Curve {
    pub fn at(&self, point: &[RBig]) -> Option<RBig> {
        (!point[self.item].is_zero()).then(|| &self.cost * self.room.at(point) / &point[self.item])
    }

    /// ```text
    /// cost · room / p  ≥  cost / h · (room + least room · (h − p) / h)     for 0 < p ≤ h
    /// ```
    ///
    /// It is exact at the item's highest price h, and off by the square of the region's width elsewhere.
    pub fn floor(&self, region: &Region) -> Linear {
        let (axis, high) = (&region.axes[self.item], &region.sides[self.item].high);
        if high.is_zero() || axis.is_endless && axis.ends.as_ref().is_some_and(|ends| ends.high == *high) {
            return Linear::default();
        }
        // 1 / price is above its tangent at the highest price.
        let least_room = (-region.highest(&(Linear::default() - &self.room))).max(RBig::ZERO);
        let below_high = Linear::constant(high.clone()) - &Linear::variable(self.item);
        (below_high * &(least_room / high) + &self.room) * &(&self.cost / high)
    }
}
