//! Numbers as text.

use std::fmt;

use dashu_base::{Sign, UnsignedAbs};

use super::{Number, power_of_ten};

/// All that fit 64 bits.
const POWERS_OF_FIVE: [u64; 28] = {
    let (mut powers, mut exponent) = ([1; 28], 1);
    while exponent < powers.len() {
        powers[exponent] = 5 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

impl Number {
    /// Appends what `Display` prints, and tells whether that is a decimal. Results hold a million
    /// numbers, nearly all of which fit machine words.
    #[inline]
    pub(crate) fn push_exact(&self, text: &mut String) -> bool {
        match (self.0.numerator().as_sign_words(), self.0.denominator().as_words()) {
            ((_, []), _) => text.push('0'),
            ((Sign::Positive, [1]), [1]) => text.push('1'),
            ((Sign::Positive, &[whole]), [1]) => text.push_str(itoa::Buffer::new().format(whole)),
            _ => return self.push_uncommon(text),
        }
        true
    }

    fn push_uncommon(&self, text: &mut String) -> bool {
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
            (fraction.len()..places).for_each(|_| text.push('0'));
            text.push_str(fraction);
        }
        true
    }

    /// Appends a decimal: the exact one, or else the nearest of 17 digits. Tells whether it is exact.
    #[inline]
    pub(crate) fn push_decimal(&self, text: &mut String) -> bool {
        let start = text.len();
        let exact = self.push_exact(text);
        if !exact {
            text.truncate(start);
            self.rounded(17).push_exact(text);
        }
        exact
    }

    pub(crate) fn is_decimal(&self) -> bool {
        self.small_decimal().is_some() || self.decimal_places().is_some()
    }

    /// Whether it is a decimal of at most so many significant digits, which must be below 20.
    pub(crate) fn is_short(&self, most: u32) -> bool {
        let Some((mut digits, _)) = self.small_decimal() else {
            return self.decimal_places().is_some()
                && self.large_text().replace(['.', '-'], "").trim_matches('0').len() <= most as usize;
        };
        let limit = 10u128.pow(most);
        while digits >= limit && digits % 10 == 0 {
            digits /= 10;
        }
        digits < limit
    }

    /// The digits and the decimal places of the size, if it is a decimal that fits.
    fn small_decimal(&self) -> Option<(u128, usize)> {
        let size = u128::from(i64::try_from(self.0.numerator()).ok()?.unsigned_abs());
        let denominator = u64::try_from(self.0.denominator()).ok()?;
        let twos = denominator.trailing_zeros();
        // Powers of five differ by more than two bits, so the length tells which one it could be: 28/65 ≈ 1 / log₂ 5.
        let fives = ((denominator >> twos).ilog2() + 1) * 28 / 65;
        let places = twos.max(fives);
        let factor = POWERS_OF_FIVE.get((places - fives) as usize)?.checked_mul(1 << (places - twos))?;
        let is_decimal = POWERS_OF_FIVE[fives as usize] == denominator >> twos;
        is_decimal.then_some((size * u128::from(factor), places as usize))
    }

    pub(super) fn large_text(&self) -> String {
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
