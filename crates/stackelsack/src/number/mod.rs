//! Exact numbers.

mod parse;
mod print;
mod sum;

use std::ops::{Add, Mul, Sub};

use dashu_base::{Abs, BitTest, Sign, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

pub(crate) use sum::sum;

/// An exact rational number.
///
/// It is read from a decimal (`0.1`, `2.5e3`) or a fraction (`1/3`). It prints as a whole number, as a
/// decimal, or as `p/q` where no decimal is exact.
///
/// ```
/// use stackelsack::Number;
///
/// let (tenth, third): (Number, Number) = ("0.1".parse()?, "1/3".parse()?);
/// assert_eq!((&tenth * &Number::from(3)).to_string(), "0.3");
/// assert_eq!((&tenth + &third).to_string(), "13/30");
/// # Ok::<(), stackelsack::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) RBig);

impl Number {
    /// The number 0.
    pub const ZERO: Self = Self(RBig::ZERO);
    /// The number 1.
    pub const ONE: Self = Self(RBig::ONE);

    /// `numerator / denominator`, or `None` if the denominator is 0.
    pub fn ratio(numerator: i128, denominator: u128) -> Option<Self> {
        (denominator != 0).then(|| Self(RBig::from_parts(numerator.into(), denominator.into())))
    }

    /// The numerator and the denominator in lowest terms, if they fit.
    pub fn to_ratio(&self) -> Option<(i128, u128)> {
        Some((self.0.numerator().try_into().ok()?, self.0.denominator().try_into().ok()?))
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    pub(crate) fn to_count(&self) -> Option<usize> {
        self.0.denominator().is_one().then(|| self.0.numerator().try_into().ok())?
    }

    /// How many digits follow the decimal point, or `None` if they never end.
    pub(crate) fn decimal_places(&self) -> Option<usize> {
        let denominator = self.0.denominator();
        let twos = denominator.trailing_zeros().unwrap_or(0);
        let odd = denominator >> twos;
        // Powers of five differ by more than two bits, so the length tells which one it could be.
        let fives = (odd.bit_len() as f64 / 5f64.log2()) as usize;
        (UBig::from(5u8).pow(fives) == odd).then_some(twos.max(fives))
    }

    /// How many decimal places give about this many significant digits. The whole part is always kept.
    pub(crate) fn places_for(&self, digits: usize) -> usize {
        let length = |whole: &UBig| whole.ilog(&UBig::from(10u8));
        let (size, denominator) = (self.0.numerator().unsigned_abs(), self.0.denominator());
        match size >= *denominator {
            _ if size.is_zero() => digits,
            true => digits.saturating_sub(length(&(size / denominator)) + 1),
            false => digits + length(&((denominator - 1u8) / size)),
        }
    }

    /// The nearest decimal with about this many significant digits.
    pub(crate) fn rounded(&self, digits: usize) -> Self {
        if self.0.denominator().is_one() {
            self.clone()
        } else {
            self.at_places(self.places_for(digits), Rounding::Nearest)
        }
    }

    pub(crate) fn at_places(&self, places: usize, rounding: Rounding) -> Self {
        if self.0.denominator().is_one() {
            return self.clone();
        }
        let scale = power_of_ten(places);
        let scaled = &self.0 * &scale;
        let digits = match rounding {
            Rounding::Down => scaled.floor(),
            Rounding::Nearest => scaled.round(),
            Rounding::Up => scaled.ceil(),
        };
        Self(RBig::from_parts(digits, scale))
    }

    /// The short decimal that this stands for, if its last digits are the rounding of floating point: 3.45 for
    /// 3.4499999999999997, which is 2.3 × 1.5 in floats. Such a number has the 16 or 17 digits that a float prints, and
    /// from its 11th digit at the latest, five zeros or nines that reach the 13th.
    ///
    /// ```
    /// use stackelsack::Number;
    ///
    /// assert_eq!(Number::try_from(4.09 - 0.1)?.without_float_noise(), Some("3.99".parse()?));
    /// assert_eq!(Number::try_from(1.0 / 3.0)?.without_float_noise(), None);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    pub fn without_float_noise(&self) -> Option<Self> {
        // Nearly all numbers end here: cancelling leaves such a one a long numerator.
        if self.0.denominator().is_one() || self.0.numerator().unsigned_abs().bit_len() <= 24 {
            return None;
        }
        if self.rounded(15) == *self {
            return None;
        }
        let float = self.to_f64();
        let is_print = |text: String| text.parse::<Self>().is_ok_and(|printed| printed == *self);
        if !is_print(format!("{float:e}")) && !is_print(format!("{float:.16e}")) {
            return None;
        }
        let mut roundings = [15, 14, 13].into_iter().map(|digits| (self.rounded(digits), digits));
        let is_short = |rounded: &Self, digits: usize| {
            format!("{:.*e}", digits - 6, rounded.to_f64())
                .parse::<Self>()
                .is_ok_and(|short| short == *rounded)
        };
        roundings.find(|(rounded, digits)| is_short(rounded, *digits)).map(|(rounded, _)| rounded)
    }

    /// Whether this is `exact` but for what a pass through floating point or a spreadsheet rounds off.
    pub(crate) fn is_rounded(&self, exact: &Self) -> bool {
        self == exact || (&self.0 - &exact.0).abs() * power_of_ten(14) <= exact.0.clone().abs()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

pub(crate) fn power_of_ten(exponent: usize) -> UBig {
    match u32::try_from(exponent).ok().and_then(|exponent| 10u128.checked_pow(exponent)) {
        Some(small) => small.into(),
        None => UBig::from(10u8).pow(exponent),
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            fn from(integer: $integer) -> Self {
                Self(integer.into())
            }
        }
    )*};
}
from_integers!(i32, i64, i128, u32, u64, u128, usize);

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for &Number {
            type Output = Number;

            fn $method(self, other: Self) -> Number {
                Number((&self.0).$method(&other.0))
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul);

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;

    #[test]
    fn reads_and_prints_exactly() {
        let cases = [
            ("0.1", "0.1"),
            ("1.50", "1.5"),
            (".5", "0.5"),
            ("5.", "5"),
            ("-0", "0"),
            ("-1e-7", "-0.0000001"),
            ("2.5E+3", "2500"),
            ("0.30000000000000004", "0.30000000000000004"),
            ("2/6", "1/3"),
            ("-7/40", "-0.175"),
            ("123456789012345678901234567890", "123456789012345678901234567890"),
        ];
        for (text, printed) in cases {
            assert_eq!(text.parse::<Number>().unwrap().to_string(), printed);
        }
    }

    #[test]
    fn every_power_of_five_is_a_decimal() {
        for places in 0..500 {
            let number = Number(RBig::from_parts(IBig::ONE, UBig::from(5u8).pow(places)));
            assert_eq!(number.decimal_places(), Some(places));
        }
    }

    #[test]
    fn refuses_what_is_not_a_number() {
        for text in
            ["", ".", "-", "1e", "1e+", "e5", "1_000", "0x10", "1.2.3", "--1", "1/0", "NaN", "1e999999999"]
        {
            assert!(text.parse::<Number>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_float_is_taken_as_it_prints() {
        assert_eq!(Number::try_from(0.1).unwrap(), Number::ratio(1, 10).unwrap());
        assert!(Number::try_from(f64::INFINITY).is_err());
    }

    #[test]
    fn short_and_long_numbers_print_alike() {
        for digits in ["7", "-125", "9223372036854775807", "-9223372036854775808", "18446744073709551617"] {
            for places in 0..45 {
                let number: Number = format!("{digits}e-{places}").parse().unwrap();
                let by_hand = RBig::from_parts(digits.parse().unwrap(), power_of_ten(places));
                assert_eq!((&number.0, number.to_string()), (&by_hand, number.large_text()));
                assert_eq!(number.to_string().parse::<Number>().unwrap(), number);
            }
        }
    }
}
