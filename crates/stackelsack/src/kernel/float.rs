//! Floats whose rounding is known. Every bound that prunes in floats gets its margin here.
//!
//! - One whole number or one sum: [`above`], [`below`], [`sum_above`] and [`sum_below`] round in a known direction.
//! - A formula: write it over [`Rough`], which carries its error along, and take [`Rough::low`] or [`Rough::high`].
//! - A table that a vector loop fills in bare floats: [`Rough::of_sum`] bounds the error of a cell afterwards.
//!
//! # Why `Rough` is safe
//!
//! This is running error analysis. An operation on floats returns its exact result r but for u·|r|, with u = 2⁻⁵³. If
//! a and b are within α and β of the numbers that they stand for, then the results are within
//!
//! ```text
//! a ± b:  α + β + u·|r|        a·b:  |a|·β + |b|·α + α·β + u·|r|        max, min:  max(α, β)
//! ```
//!
//! Each operation is charged 8u·|r| in place of u·|r|. Half of that lets a bare `f64` factor or divisor be three
//! roundings off itself, as a quotient of two whole numbers is. The other half covers the rounding of the errors' own
//! sums, for up to 2⁴⁸ operations, and that of `low` and `high`. All numbers must be finite, and no product may fall
//! below 10⁻³⁰⁰ unless it is 0.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// 8u: what one operation is charged, as a share of its result.
pub(super) const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Whole numbers up to this size, and sums of two of them, are exact as `f64`.
pub(crate) const EXACT_IN_FLOAT: f64 = (1u64 << 52) as f64;

/// The nearest float. The processor converts 64 bits by itself, but 128 only through a library call.
#[inline]
pub(crate) fn rough(whole: i128) -> f64 {
    #[cold]
    #[inline(never)]
    fn wide(whole: i128) -> f64 {
        whole as f64
    }
    i64::try_from(whole).map_or_else(|_| wide(whole), |small| small as f64)
}

/// A float that is not below `whole`, and equal to it if it is small.
#[inline]
pub(crate) fn above(whole: i128) -> f64 {
    let nearest = rough(whole);
    if nearest.abs() <= EXACT_IN_FLOAT { nearest } else { nearest.next_up() }
}

/// A float that is not above `whole`, and equal to it if it is small.
#[inline]
pub(crate) fn below(whole: i128) -> f64 {
    -above(-whole)
}

/// The least float that is not below `a + b`.
#[inline]
pub(crate) fn sum_above(a: f64, b: f64) -> f64 {
    // Knuth's two-sum: what the addition has lost is itself a float, and these steps find it exactly.
    let sum = a + b;
    let b_within = sum - a;
    let lost = (a - (sum - b_within)) + (b - b_within);
    if lost > 0.0 { sum.next_up() } else { sum }
}

/// The greatest float that is not above `a + b`.
#[inline]
pub(crate) fn sum_below(a: f64, b: f64) -> f64 {
    -sum_above(-a, -b)
}

/// A float, and how far the true number can be from it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rough {
    value: f64,
    error: f64,
}

impl Rough {
    pub const ZERO: Self = Self::exact(0.0);

    /// The float itself is the number, as with a Lagrange multiplier, of which any will do.
    #[inline]
    pub const fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    /// A float that is up to four roundings from its number, with no subtraction among them.
    #[inline]
    pub fn rounded(value: f64) -> Self {
        Self::after(value, 0.0)
    }

    #[inline]
    pub fn whole(whole: i128) -> Self {
        Self::rounded(rough(whole))
    }

    /// A sum in bare floats, in any order, of up to `terms` [`rounded`](Self::rounded) terms whose absolute values add
    /// up to `magnitude` at most. No partial sum is larger, so no addition is off by more than u times that.
    #[inline]
    pub fn of_sum(value: f64, terms: usize, magnitude: f64) -> Self {
        Self { value, error: (ROUNDING + terms as f64 * f64::EPSILON) * magnitude }
    }

    #[inline]
    fn after(value: f64, earlier_error: f64) -> Self {
        Self { value, error: earlier_error + ROUNDING * value.abs() }
    }

    /// For choices that are safe either way.
    #[inline]
    pub fn estimate(self) -> f64 {
        self.value
    }

    /// Not above the true number.
    #[inline]
    pub fn low(self) -> f64 {
        self.value - self.error
    }

    /// Not below the true number.
    #[inline]
    pub fn high(self) -> f64 {
        self.value + self.error
    }

    #[inline]
    pub fn max(self, other: Self) -> Self {
        if self.low() >= other.high() {
            self
        } else if other.low() >= self.high() {
            other
        } else {
            Self { value: self.value.max(other.value), error: self.error.max(other.error) }
        }
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        -(-self).max(-other)
    }
}

impl Neg for Rough {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Add for Rough {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::after(self.value + other.value, self.error + other.error)
    }
}

impl AddAssign for Rough {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Rough {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Rough {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let carried = self.value.abs() * other.error + (other.value.abs() + other.error) * self.error;
        Self::after(self.value * other.value, carried)
    }
}

/// The factor may be up to three roundings from its number.
impl Mul<f64> for Rough {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::after(self.value * factor, self.error * factor.abs())
    }
}

/// The divisor may be up to three roundings from its number.
impl Div<f64> for Rough {
    type Output = Self;

    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self::after(self.value / divisor, self.error / divisor.abs())
    }
}

impl Sum for Rough {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Self::add)
    }
}

/// A stable sort that works out each score once.
pub(crate) fn sort_by_falling<T>(items: &mut [T], score: impl Fn(&T) -> f64) {
    items.sort_by_cached_key(|item| {
        // The bits of a float rise with its size, whatever its sign.
        let bits = score(item).to_bits() as i64;
        if bits < 0 { bits & i64::MAX } else { -bits }
    });
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn exact(float: f64) -> RBig {
        RBig::try_from(float).unwrap()
    }

    /// Of every length, and often nearly equal, so that differences cancel.
    fn wholes() -> impl Strategy<Value = i128> {
        let near_powers = (prop::sample::select(vec![0, 53, 54, 100]), -9..9i128, any::<bool>())
            .prop_map(|(bits, more, is_negative)| ((1 << bits) + more) * if is_negative { -1 } else { 1 });
        prop_oneof![near_powers, (any::<i128>(), 8..127).prop_map(|(bits, shift)| bits >> shift)]
    }

    fn assert_holds(rough: Rough, truth: &RBig) {
        assert!(exact(rough.low()) <= *truth && *truth <= exact(rough.high()), "{rough:?}, {truth}");
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_formula_stays_between_its_two_ends(
            first in wholes(),
            steps in prop::collection::vec((0..8, wholes(), wholes()), 1..7),
        ) {
            let (mut float, mut truth) = (Rough::whole(first), RBig::from(first));
            for (operation, a, b) in steps {
                let (difference, exactly) = (Rough::whole(a) - Rough::whole(b), RBig::from(a - b));
                let (ratio, exact_ratio) = (rough(a | 1) / rough(b | 1), RBig::from(a | 1) / RBig::from(b | 1));
                (float, truth) = match operation {
                    0 => (float + Rough::whole(a), truth + RBig::from(a)),
                    1 => (float - Rough::exact(ratio), truth - exact(ratio)),
                    2 => (float - Rough::rounded(ratio), truth - exact_ratio),
                    3 => (float * difference, truth * exactly),
                    4 => (float * ratio, truth * exact_ratio),
                    5 => (float / ratio, truth / exact_ratio),
                    6 => (float.max(difference), truth.max(exactly)),
                    _ => (float.min(difference), truth.min(exactly)),
                };
                assert_holds(float, &truth);
            }
        }

        #[test]
        fn a_sum_is_held_closely_either_way(terms in prop::collection::vec(wholes(), 0..40)) {
            let magnitude: f64 = terms.iter().map(|&term| rough(term).abs()).sum();
            let bare = Rough::of_sum(terms.iter().map(|&term| rough(term)).sum(), terms.len(), magnitude);
            for sum in [bare, terms.iter().map(|&term| Rough::whole(term)).sum()] {
                assert_holds(sum, &terms.iter().sum::<i128>().into());
                prop_assert!(sum.high() - sum.low() <= 1e-13 * magnitude);
            }
        }

        #[test]
        fn a_directed_sum_is_the_nearest_float_on_its_side(a in wholes(), b in wholes(), divisor in 1..9) {
            let (a, b) = (rough(a), rough(b) / f64::from(divisor));
            let (truth, low, high) = (exact(a) + exact(b), sum_below(a, b), sum_above(a, b));
            prop_assert!(exact(low) <= truth && truth < exact(low.next_up()));
            prop_assert!(exact(high.next_down()) < truth && truth <= exact(high));
        }
    }
}
