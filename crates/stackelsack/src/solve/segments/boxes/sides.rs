//! A box of asks in floats, and what is known of the order of its items.

use super::super::links::{Link, RoughLink};

/// An ask in a box stands for any that differs by this share, so that a rival's threshold can be given a width.
pub(super) const BLUR: f64 = 1e-10;
/// Covers that, and all rounding.
pub(super) const MARGIN: f64 = 4.0 * BLUR;
/// Covers the rounding alone, in a comparison with a rival.
pub(super) const ROUNDING: f64 = 1e-14;
/// The ask of an item that is not offered.
pub(super) const WITHHELD: f64 = f64::INFINITY;

/// A set of the leader's items, as bits.
pub(super) type Items = u16;

pub(super) fn members(mut items: Items) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let item = (items != 0).then(|| items.trailing_zeros() as usize);
        items &= items.wrapping_sub(1);
        item
    })
}

pub(super) fn subsets(of: Items) -> impl Iterator<Item = Items> {
    std::iter::successors(Some(of), move |&set| set.checked_sub(1).map(|below| below & of))
}

pub(super) fn raised(number: f64, share: f64) -> f64 {
    number * if number > 0.0 { 1.0 + share } else { 1.0 - share }
}

pub(super) fn lowered(number: f64, share: f64) -> f64 {
    -raised(-number, share)
}

/// Unlike `f64::min`, one instruction. A `b` that is no number leaves `a`.
#[inline]
pub(super) fn min(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

#[inline]
pub(super) fn max(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// For up to `W` items. Both ends are included.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sides<const W: usize> {
    pub low: [f64; W],
    pub high: [f64; W],
}

impl<const W: usize> Sides<W> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        (0..W).fold(false, |is_empty, item| is_empty | (self.low[item] > self.high[item]))
    }

    #[inline]
    pub fn is_inside(&self, other: &Self) -> bool {
        (0..W).fold(true, |is_inside, item| {
            is_inside & (self.low[item] >= other.low[item]) & (self.high[item] <= other.high[item])
        })
    }

    /// Whether some side has less than this share of the other's width.
    #[inline]
    pub fn is_narrower_than(&self, other: &Self, share: f64) -> bool {
        let width = |sides: &Self, item: usize| min(sides.high[item], f64::MAX.sqrt()) - sides.low[item];
        (0..W).fold(false, |is_narrower, item| {
            is_narrower
                | (width(self, item) < share * width(other, item))
                | (self.high[item] == WITHHELD) & (self.low[item] > other.low[item])
        })
    }

    #[inline]
    pub fn shared_with(&self, other: &Self) -> Self {
        Self {
            low: std::array::from_fn(|item| max(self.low[item], other.low[item])),
            high: std::array::from_fn(|item| min(self.high[item], other.high[item])),
        }
    }

    /// Takes off what the links rule out between items that are surely offered.
    pub fn keep(&mut self, links: &[Link]) {
        for &Link { lower, upper, rough: RoughLink { times, plus }, .. } in links {
            let (low, high) = (self.low[lower], times * self.high[upper]);
            if self.high[lower] < WITHHELD && high < WITHHELD {
                self.lower(lower, high + plus + MARGIN * (high.abs() + plus.abs()));
                self.raise(upper, (low - plus - MARGIN * (low.abs() + plus.abs())) / times);
            }
        }
    }

    #[inline]
    pub fn raise(&mut self, item: usize, low: f64) {
        self.low[item] = max(self.low[item], low);
    }

    #[inline]
    pub fn lower(&mut self, item: usize, high: f64) {
        self.high[item] = min(self.high[item], high);
    }
}

/// For each item, those that are known to come after it, for all buyers who see the same sizes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Order<const W: usize> {
    pub after: [Items; W],
}

impl<const W: usize> Order<W> {
    pub const UNKNOWN: Self = Self { after: [0; W] };

    pub fn has(&self, first: usize, second: usize) -> bool {
        self.after[first] >> second & 1 == 1
    }

    pub fn with(mut self, first: usize, second: usize) -> Self {
        let later = self.after[second] | 1 << second;
        for item in 0..W {
            if item == first || self.has(item, first) {
                self.after[item] |= later;
            }
        }
        self
    }

    /// Takes off the box what the order rules out.
    pub fn narrow(&self, sides: &mut Sides<W>, sizes: &[f64; W], margin: f64) {
        for first in 0..W {
            for second in members(self.after[first]) {
                sides.lower(first, raised(sides.high[second] / sizes[second] * sizes[first], margin));
                sides.raise(second, lowered(sides.low[first] / sizes[first] * sizes[second], margin));
            }
        }
    }
}
