//! Exact numbers, and how they are read and written.

use std::fmt;
use std::ops::{Add, Mul, Sub};
use std::str::FromStr;

use dashu_base::{Abs, BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::Error;
use crate::error::quoted;

/// Every `f64` lies within this exponent, and `1e999999999` is refused before it is worked out.
const MAX_EXPONENT: i32 = 400;
const MAX_CHARACTERS: usize = 2000;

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

    /// The nearest decimal with about this many significant digits. The whole part is always kept.
    pub(crate) fn rounded(&self, digits: usize) -> Self {
        if self.0.denominator().is_one() {
            return self.clone();
        }
        let length = |whole: &UBig| whole.ilog(&UBig::from(10u8));
        let (size, denominator) = (self.0.numerator().unsigned_abs(), self.0.denominator());
        let places = match size >= *denominator {
            true => digits.saturating_sub(length(&(size / denominator)) + 1),
            false => digits + length(&(denominator / size)),
        };
        let scale = power_of_ten(places);
        Self(RBig::from_parts((&self.0 * &scale).round(), scale))
    }

    /// Whether this is `exact` but for what a pass through floating point or a spreadsheet rounds off.
    pub(crate) fn is_rounded(&self, exact: &Self) -> bool {
        self == exact || (&self.0 - &exact.0).abs() * power_of_ten(14) <= exact.0.clone().abs()
    }

    /// Appends what `Display` prints, and tells whether that is a decimal. Results hold a million
    /// numbers, nearly all of which fit machine words.
    pub(crate) fn push_exact(&self, text: &mut String) -> bool {
        let Some((digits, places)) = self.small_decimal() else {
            let start = text.len();
            text.push_str(&self.large_text());
            return !text[start..].contains('/');
        };
        if self.is_negative() {
            text.push('-');
        }
        let mut buffer = itoa::Buffer::new();
        let digits = match u64::try_from(digits) {
            Ok(word) => buffer.format(word),
            Err(_) => buffer.format(digits),
        };
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
        text.push_str(if whole.is_empty() { "0" } else { whole });
        if places > 0 {
            text.push('.');
            text.extend(std::iter::repeat_n('0', places - fraction.len()));
            text.push_str(fraction);
        }
        true
    }

    /// Appends a decimal: the exact one, or else the nearest of 17 digits. Tells whether it is exact.
    pub(crate) fn push_decimal(&self, text: &mut String) -> bool {
        let start = text.len();
        let exact = self.push_exact(text);
        if !exact {
            text.truncate(start);
            self.rounded(17).push_exact(text);
        }
        exact
    }

    /// The digits and the decimal places of the size, if it is a decimal that fits.
    fn small_decimal(&self) -> Option<(u128, usize)> {
        let size = u128::from(i64::try_from(self.0.numerator()).ok()?.unsigned_abs());
        let denominator = u64::try_from(self.0.denominator()).ok()?;
        let twos = denominator.trailing_zeros();
        let (mut odd, mut fives) = (denominator >> twos, 0);
        while odd % 5 == 0 {
            (odd, fives) = (odd / 5, fives + 1);
        }
        let places = twos.max(fives);
        let factor = 5u64.checked_pow(places - fives)?.checked_mul(1 << (places - twos))?;
        (odd == 1).then_some((size * u128::from(factor), places as usize))
    }

    fn large_text(&self) -> String {
        let (numerator, denominator) = (self.0.numerator(), self.0.denominator());
        match self.decimal_places() {
            None => format!("{numerator}/{denominator}"),
            Some(0) => numerator.to_string(),
            Some(places) => {
                let digits = numerator.unsigned_abs() * (power_of_ten(places) / denominator);
                let sign = if self.is_negative() { "-" } else { "" };
                let mut text = format!("{sign}{digits:0width$}", width = places + 1);
                text.insert(text.len() - places, '.');
                text
            }
        }
    }
}

pub(crate) fn power_of_ten(exponent: usize) -> UBig {
    match u32::try_from(exponent).ok().and_then(|exponent| 10u128.checked_pow(exponent)) {
        Some(small) => small.into(),
        None => UBig::from(10u8).pow(exponent),
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.push_exact(&mut text);
        f.pad_integral(!self.is_negative(), "", text.trim_start_matches('-'))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(whole) = text.parse::<u64>() {
            return Ok(whole.into());
        }
        let refuse = |problem: &str| Error::Input(format!("{} {problem}", quoted(text)));
        if text.len() > MAX_CHARACTERS {
            return Err(refuse(&format!("is too long for a number; keep to {MAX_CHARACTERS} characters")));
        }
        let (sign, unsigned) = match text.strip_prefix('-') {
            Some(rest) => (Sign::Negative, rest),
            None => (Sign::Positive, text.strip_prefix('+').unwrap_or(text)),
        };
        let (numerator, denominator) = parse_unsigned(unsigned).map_err(refuse)?;
        Ok(Self(RBig::from_parts(IBig::from_parts(sign, numerator), denominator)))
    }
}

const NOT_A_NUMBER: &str = "is not a number; write digits, such as 12 or 0.5";

fn parse_unsigned(text: &str) -> Result<(UBig, UBig), &'static str> {
    if let Some((numerator, denominator)) = text.split_once('/') {
        let (numerator, denominator) = (parse_digits(numerator)?, parse_digits(denominator)?);
        if denominator.is_zero() {
            return Err("divides by zero; write a denominator above 0");
        }
        return Ok((numerator, denominator));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = parse_digits(&[whole, fraction].concat())?;
    parse_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))?;
    let exponent = (exponent.parse::<i32>().ok())
        .filter(|exponent| (-MAX_EXPONENT..=MAX_EXPONENT).contains(exponent))
        .ok_or("has an exponent beyond ±400; use a unit closer to the size of the numbers")?;
    let shift = exponent - fraction.len() as i32;
    let power = power_of_ten(shift.unsigned_abs() as usize);
    Ok(if shift < 0 { (digits, power) } else { (digits * power, UBig::ONE) })
}

fn parse_digits(text: &str) -> Result<UBig, &'static str> {
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(NOT_A_NUMBER);
    }
    text.parse().map_err(|_| NOT_A_NUMBER)
}

/// Takes a float as it prints, so `0.1` is one tenth. NaN and infinity are refused.
impl TryFrom<f64> for Number {
    type Error = Error;

    fn try_from(float: f64) -> Result<Self, Error> {
        format!("{float:e}").parse()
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
}
