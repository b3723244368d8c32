//! An interval of prices, and what ends it on each side.

use std::cmp::Ordering;
use std::fmt;

use dashu_ratio::RBig;

use crate::Number;

/// The prices that one item can have, all others fixed, without the follower choosing otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PriceRange {
    /// At 0 if nothing else limits the price.
    pub low: RangeEnd,
    /// `None` if no price is too high.
    pub high: Option<RangeEnd>,
}

/// Where a [`PriceRange`] ends, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RangeEnd {
    /// The price at the end.
    pub price: Number,
    /// Whether that price is still in the range.
    pub is_closed: bool,
    /// The items that compete with this one there, by their index in the game, or in the segment's game. They can be
    /// the leader's. None do where the capacity or the price 0 is the limit.
    pub rivals: Vec<usize>,
    /// The index of the segment that would choose otherwise, or of one of several.
    pub segment: Option<usize>,
    /// Whether the item competes there with what unused capacity is worth, and with no other item.
    pub at_min_rate: bool,
}

impl RangeEnd {
    pub(super) fn new(price: impl Into<RBig>, is_closed: bool, rivals: Vec<usize>) -> Self {
        Self { price: Number(price.into()), is_closed, rivals, segment: None, at_min_rate: false }
    }

    /// The end of the prices on its other side.
    pub(super) fn turned(self) -> Self {
        Self { is_closed: !self.is_closed, ..self }
    }

    /// `inward` is how a price further inside compares. Of equal ends, one with rivals says more.
    fn is_tighter(&self, other: &Self, inward: Ordering) -> bool {
        let strength = |end: &Self| (!end.is_closed, !end.rivals.is_empty(), end.at_min_rate);
        self.price.cmp(&other.price) == inward
            || self.price == other.price && strength(self) > strength(other)
    }
}

impl PriceRange {
    pub(super) fn all() -> Self {
        Self { low: RangeEnd::new(0, true, Vec::new()), high: None }
    }

    pub(super) fn empty() -> Self {
        Self::all().to(RangeEnd::new(0, false, Vec::new()))
    }

    pub(super) fn starting(self, low: RangeEnd) -> Self {
        if low.is_tighter(&self.low, Ordering::Greater) { Self { low, ..self } } else { self }
    }

    pub(super) fn to(self, high: RangeEnd) -> Self {
        let is_tighter = self.high.as_ref().is_none_or(|own| high.is_tighter(own, Ordering::Less));
        if is_tighter { Self { high: Some(high), ..self } } else { self }
    }

    pub(super) fn within(self, other: Self) -> Self {
        other.high.into_iter().fold(self.starting(other.low), Self::to)
    }

    /// Whether the two have the same prices, whatever ends them.
    pub(super) fn has_prices_of(&self, other: &Self) -> bool {
        fn ends(range: &PriceRange) -> [Option<(&Number, bool)>; 2] {
            [Some(&range.low), range.high.as_ref()].map(|end| end.map(|end| (&end.price, end.is_closed)))
        }
        ends(self) == ends(other)
    }

    /// The same range, found for this segment and counted in `unit`, in the user's numbers.
    pub(super) fn placed(mut self, unit: &RBig, segment: Option<usize>) -> Self {
        for end in self.high.iter_mut().chain([&mut self.low]) {
            end.price.0 *= unit;
            end.segment = segment;
        }
        self
    }

    /// Whether the follower keeps its choice at this price.
    pub fn contains(&self, price: &Number) -> bool {
        let is_at = |end: &RangeEnd| end.is_closed && end.price == *price;
        (self.low.price < *price || is_at(&self.low))
            && self.high.as_ref().is_none_or(|high| *price < high.price || is_at(high))
    }

    /// True only for an item that is not offered, and would change the choice at any price.
    pub fn is_empty(&self) -> bool {
        self.high.as_ref().is_some_and(|high| high.price <= self.low.price && !self.contains(&high.price))
    }

    /// In the usual brackets, with each end's price as `low` and `high` spell it.
    pub(crate) fn spelled(
        &self,
        low: impl Fn(&Number) -> String,
        high: impl Fn(&Number) -> String,
    ) -> String {
        if self.is_empty() {
            return "none".into();
        }
        let end = self
            .high
            .as_ref()
            .map_or("∞)".into(), |end| high(&end.price) + if end.is_closed { "]" } else { ")" });
        format!("{}{}, {end}", if self.low.is_closed { '[' } else { '(' }, low(&self.low.price))
    }
}

/// As `(1.8, 3]` or `[0, ∞)`, with exact numbers; an empty range is `none`.
impl fmt::Display for PriceRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spelled(Number::to_string, Number::to_string))
    }
}
