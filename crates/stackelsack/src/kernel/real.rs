//! Arithmetic that is quick where floats can tell, and exact where they cannot.
//!
//! A formula is written once over [`Real`]. It runs on [`Rough`] numbers first, which answer `None`
//! when rounding could change a decision, and only then on [`Exact`] ones.

use std::cmp::Ordering;
use std::ops::{Add, Sub};

use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};

pub(crate) use super::float::Rough;
use super::float::{ROUNDING, rough};
use super::knapsack::compare_products;
use super::value::Value;

/// Fractions are not reduced along the way: the formulas are short, and a gcd costs more than they do.
pub(crate) type Exact = Relaxed;

/// A quotient of two whole numbers of 0 or more, such as an efficiency.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio {
    pub numerator: i128,
    pub denominator: i128,
    rough: f64,
}

impl Ratio {
    pub const ZERO: Self = Self { numerator: 0, denominator: 1, rough: 0.0 };

    /// Anything over 0 counts as infinite.
    pub fn new(numerator: i128, denominator: i128) -> Self {
        Self {
            numerator,
            denominator,
            rough: if denominator == 0 { f64::INFINITY } else { rough(numerator) / rough(denominator) },
        }
    }

    pub fn rough(&self) -> f64 {
        self.rough
    }

    pub fn inverse(&self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator, rough: 1.0 / self.rough }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        if (self.rough - other.rough).abs() > ROUNDING * self.rough {
            return self.rough.total_cmp(&other.rough);
        }
        if self.denominator == 0 || other.denominator == 0 {
            return (self.denominator == 0).cmp(&(other.denominator == 0));
        }
        compare_products([self.numerator, other.denominator], [other.numerator, self.denominator])
    }

    pub fn exact(&self) -> RBig {
        RBig::from_parts(self.numerator.into(), self.denominator.unsigned_abs().into())
    }
}

pub(crate) trait Real: Clone + Add<Output = Self> + Sub<Output = Self> {
    /// Whether a long sum can take noticeable time.
    const GROWS: bool;

    fn whole(whole: i128) -> Self;
    fn of(value: &Value) -> Self;
    /// The ratio must be finite.
    fn times(self, ratio: &Ratio) -> Self;
    fn at_most(self, whole: i128) -> Self;
    fn is_above_zero(&self) -> Option<bool>;
    /// The floor, moved into `least..=most`.
    fn floor_within(&self, least: i128, most: i128) -> Option<i128>;

    /// Adding 0 takes no time and adds no error.
    fn more(self, value: &Value) -> Self {
        if value.exact.is_zero() { self } else { self + Self::of(value) }
    }

    fn less(self, value: &Value) -> Self {
        if value.exact.is_zero() { self } else { self - Self::of(value) }
    }
}

impl Real for Rough {
    const GROWS: bool = false;

    fn whole(whole: i128) -> Self {
        Self::whole(whole)
    }

    fn of(value: &Value) -> Self {
        Self::rounded(value.low)
    }

    fn times(self, ratio: &Ratio) -> Self {
        self * ratio.rough
    }

    fn at_most(self, whole: i128) -> Self {
        self.min(Self::whole(whole))
    }

    fn is_above_zero(&self) -> Option<bool> {
        let is_above = self.low() > 0.0;
        (is_above || self.high() <= 0.0).then_some(is_above)
    }

    fn floor_within(&self, least: i128, most: i128) -> Option<i128> {
        let [low, high] = [self.low(), self.high()].map(|end| floor(end).clamp(least, most));
        (low == high).then_some(low)
    }
}

/// Saturates beyond 128 bits.
pub(crate) fn floor(number: f64) -> i128 {
    if number.abs() < 1e18 {
        let toward_zero = number as i64;
        (toward_zero - i64::from(toward_zero as f64 > number)).into()
    } else {
        number as i128
    }
}

/// A float no less than `a + b`, where each term may be the rounded product of a whole number and a ratio.
pub(crate) fn sum_at_most(a: f64, b: f64) -> f64 {
    (Rough::rounded(a) + Rough::rounded(b)).high()
}

/// A float no more than `a × b`, for two rounded numbers of 0 or more.
pub(crate) fn product_at_least(a: f64, b: f64) -> f64 {
    (Rough::rounded(a) * b).low()
}

impl Real for Exact {
    const GROWS: bool = true;

    fn whole(whole: i128) -> Self {
        whole.into()
    }

    fn of(value: &Value) -> Self {
        value.exact.clone().relax()
    }

    fn times(self, ratio: &Ratio) -> Self {
        let (numerator, denominator) = self.into_parts();
        Self::from_parts(
            numerator * IBig::from(ratio.numerator),
            denominator * UBig::from(ratio.denominator.unsigned_abs()),
        )
    }

    fn at_most(self, whole: i128) -> Self {
        self.min(whole.into())
    }

    fn is_above_zero(&self) -> Option<bool> {
        Some(*self.numerator() > IBig::ZERO)
    }

    fn floor_within(&self, least: i128, most: i128) -> Option<i128> {
        i128::try_from(self.floor().clamp(least.into(), most.into())).ok()
    }
}
