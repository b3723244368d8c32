//! Numbers from text.

use std::str::FromStr;

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Number, power_of_ten};
use crate::Error;
use crate::error::quoted;

/// Every `f64` lies within this exponent, and `1e999999999` is refused before it is worked out.
const MAX_EXPONENT: i32 = 400;
const MAX_CHARACTERS: usize = 2000;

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
    let digits = match (whole.len() + fraction.len(), whole.bytes().chain(fraction.bytes())) {
        (1..=19, digits) if digits.clone().all(|byte| byte.is_ascii_digit()) => {
            digits.fold(0u64, |number, digit| 10 * number + u64::from(digit - b'0')).into()
        }
        _ => parse_digits(&[whole, fraction].concat())?,
    };
    if mantissa.len() == text.len() {
        return Ok((digits, power_of_ten(fraction.len())));
    }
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
