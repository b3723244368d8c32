//! Numbers as a person wants to read them.

use std::cell::Cell;

use crate::Number;
use crate::Report;
use crate::number::Rounding;

const DIGITS: usize = 8;
const ROUGH_DIGITS: usize = 4;
/// A decimal of so many digits is easy enough to read as it is.
const SHORT: u32 = 12;
/// An exact number of so many characters fits a sentence.
const IN_A_SENTENCE: usize = 20;

/// Rounds the amounts of one result alike, so that they keep their order.
pub(crate) struct Figures {
    /// `None` shows exact numbers.
    places: Option<usize>,
    is_narrow: bool,
    has_rounded: Cell<bool>,
}

impl Figures {
    /// For a result with this value and this payoff.
    pub fn new(value: &Number, payoff: &Number) -> Self {
        let usual = value.places_for(DIGITS).max(2);
        let own = [value, payoff].map(|number| number.decimal_places().filter(|_| number.is_short(SHORT)));
        let places = match own {
            [Some(value), payoff] => usual.max(value).max(payoff.unwrap_or(0)),
            [None, _] => usual,
        };
        Self { places: Some(places), is_narrow: false, has_rounded: Cell::new(false) }
    }

    pub(super) fn of(report: Report) -> Self {
        let figures = Self::new(report.value(), report.response.payoff());
        Self { places: figures.places.filter(|_| !report.style.exact), ..figures }
    }

    /// For a picture, which has no room for a very long number.
    pub(super) fn narrow(self) -> Self {
        Self { is_narrow: true, ..self }
    }

    pub(super) fn are_exact(&self) -> bool {
        self.places.is_none()
    }

    pub(super) fn have_rounded(&self) -> bool {
        self.has_rounded.get()
    }

    /// Writes `shown`, which stands for `exact`.
    pub(super) fn standing_for(&self, shown: &Number, exact: &Number) -> String {
        self.has_rounded.set(self.has_rounded.get() || shown != exact);
        if self.is_narrow { brief(shown) } else { shown.to_string() }
    }

    fn rounded(&self, number: &Number, rounding: Rounding) -> String {
        self.standing_for(
            &self.places.map_or_else(|| number.clone(), |places| number.at_places(places, rounding)),
            number,
        )
    }

    pub fn amount(&self, number: &Number) -> String {
        self.rounded(number, Rounding::Nearest)
    }

    /// It never looks higher than the value.
    pub fn payoff(&self, payoff: &Number, value: &Number) -> String {
        self.rounded(payoff, if payoff == value { Rounding::Nearest } else { Rounding::Down })
    }

    /// It stays a bound.
    pub fn bound(&self, bound: &Number, value: &Number) -> String {
        self.rounded(bound, if bound == value { Rounding::Nearest } else { Rounding::Up })
    }

    /// For a statement that must be true as it is printed: exact, or else rounded down.
    pub fn at_least(&self, number: &Number) -> String {
        self.exact_unless_long(number, Rounding::Down)
    }

    /// Likewise, or else rounded up.
    pub fn at_most(&self, number: &Number) -> String {
        self.exact_unless_long(number, Rounding::Up)
    }

    fn exact_unless_long(&self, number: &Number, rounding: Rounding) -> String {
        let exact = number.to_string();
        if exact.len() <= IN_A_SENTENCE { exact } else { self.rounded(number, rounding) }
    }

    /// A number of the game's own is rounded only if it has more digits than a spreadsheet shows.
    pub(super) fn given(&self, number: &Number) -> String {
        self.standing_for(&self.shown(number, Rounding::Nearest), number)
    }

    /// What stands for a number of the game's own, if it is rounded this way.
    pub(super) fn shown(&self, number: &Number, rounding: Rounding) -> Number {
        if self.are_exact() || number.is_short(15) {
            return number.clone();
        }
        number.at_places(number.places_for(DIGITS).max(2), rounding)
    }

    /// A column of rates, or of how many are sold. All are rounded at one place, so that they keep their order.
    pub(super) fn roughly(&self, numbers: Vec<Option<Number>>, places: usize) -> Vec<Option<String>> {
        let shown = |number: &Number| {
            if self.are_exact() { number.clone() } else { number.at_places(places, Rounding::Nearest) }
        };
        numbers
            .iter()
            .map(|number| number.as_ref().map(|number| self.standing_for(&shown(number), number)))
            .collect()
    }

    /// A share between 0 and 1, which looks like neither.
    pub(super) fn share(&self, share: &Number) -> String {
        if self.are_exact() {
            return self.standing_for(share, share);
        }
        let percent = share * &100.into();
        match self.standing_for(&percent.at_places(1, Rounding::Down), &percent) {
            zero if zero == "0" => "<0.1%".into(),
            shown => shown + "%",
        }
    }
}

/// The places that give these numbers a few digits each.
pub(super) fn rough_places<'a>(numbers: impl Iterator<Item = &'a Number>) -> usize {
    let each: Vec<_> =
        numbers.filter(|number| !number.is_zero()).map(|number| number.places_for(ROUGH_DIGITS)).collect();
    each.iter().min().zip(each.iter().max()).map_or(0, |(&fewest, &most)| most.min(fewest + 1))
}

/// As [`rough_places`], or more where different numbers would look the same.
pub(super) fn telling_places(mut numbers: Vec<Number>) -> usize {
    numbers.sort_unstable();
    numbers.dedup();
    let pairs = || numbers.iter().zip(numbers.iter().skip(1));
    let mut places = rough_places(numbers.iter());
    // It ends at the latest when one in the last place is no more than the smallest difference.
    while pairs()
        .any(|(a, b)| a.at_places(places, Rounding::Nearest) == b.at_places(places, Rounding::Nearest))
    {
        places = pairs().map(|(a, b)| (b - a).places_for(1)).fold(places + 1, usize::max);
    }
    places
}

/// Gives the decimals of a column the same number of places, so that their points line up: `least`, or more if
/// one needs more.
pub(super) fn align(cells: &mut [String], least: usize) {
    let is_decimal = |cell: &str| {
        cell.ends_with(|c: char| c.is_ascii_digit())
            && cell.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'))
    };
    let places = |cell: &str| cell.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let most = cells.iter().filter(|cell| is_decimal(cell)).map(|cell| places(cell)).fold(least, usize::max);
    for cell in cells.iter_mut().filter(|cell| is_decimal(cell) && most > 0) {
        let own = places(cell);
        cell.extend((own == 0).then_some('.').into_iter().chain(std::iter::repeat_n('0', most - own)));
    }
}

/// A count with its thousands grouped.
pub(super) fn count(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", self::count(count / 1000), count % 1000)
    }
}

/// The number in at most 20 characters, for a picture, and marked where that takes rounding.
fn brief(number: &Number) -> String {
    let exact = number.to_string();
    if exact.len() <= 20 {
        return exact;
    }
    let rounded = number.rounded(8).to_string();
    if rounded.len() <= 15 {
        return format!("≈{rounded}");
    }
    // From the digits, since a price may lie beyond the range of floats.
    let (sign, size) = rounded.split_at(usize::from(number.is_negative()));
    let digits = size.replace('.', "");
    let significant = digits.trim_start_matches('0');
    let exponent =
        size.find('.').unwrap_or(size.len()) as isize - 1 - (digits.len() - significant.len()) as isize;
    let mantissa: f64 = format!("0.{significant}e1").parse().unwrap_or_default();
    format!("≈{sign}{}e{exponent}", (mantissa * 1e6).round() / 1e6)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::number;

    #[test]
    fn a_brief_number_is_exact_or_marked() {
        let cases = [
            ("8.0000001", "8.0000001"),
            ("1176911.99999925970001", "≈1176912"),
            ("1234567890123456789012", "≈1.234568e21"),
            ("-2.5e-400", "≈-2.5e-400"),
        ];
        for (exact, shown) in cases {
            assert_eq!(brief(&number(exact)), shown);
        }
    }

    #[test]
    fn the_ends_of_a_range_are_exact_or_rounded_outwards() {
        for (value, shown) in
            [("202/3", ["202/3", "202/3"]), ("202000000000001/3000000000000", ["67.333333", "67.333334"])]
        {
            let value = number(value);
            let figures = Figures::new(&value, &value);
            assert_eq!([figures.at_least(&value), figures.at_most(&value)], shown);
        }
    }

    #[test]
    fn a_payoff_never_looks_higher_than_its_value() {
        for (value, payoff, shown) in [
            ("5", "4.9999997", ["5", "4.9999997"]),
            ("4903/3", "1634.3333331", ["1634.3333", "1634.3333"]),
            ("2/3", "2/3", ["0.66666667", "0.66666667"]),
            ("1176912", "1176911.9999992597", ["1176912", "1176911.99"]),
        ] {
            let (value, payoff) = (number(value), number(payoff));
            let figures = Figures::new(&value, &payoff);
            assert_eq!([figures.amount(&value), figures.payoff(&payoff, &value)], shown);
        }
    }
}
