//! Numbers as people and spreadsheets spell them: `1.234,50 €`, `$1,234.50`, `1 234`, `1,5E+03`.

use super::super::sheet::trim;
use super::units::{self, CURRENCY_SIGNS};
use crate::error::quoted;
use crate::game::refuse_negative;
use crate::words::words;
use crate::{Error, Number};

const CURRENCY_WORDS: [&str; 16] = [
    "US$", "CA$", "A$", "C$", "R$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "kr.", "kr", "zł", "Kč",
];

/// What stands before the decimals of a table's numbers. The other mark may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}
words!(DecimalMark, "a decimal mark": Point "point", Comma "comma");

/// Reads the numbers of one file, and learns its decimal mark from those that leave no doubt.
pub(in crate::io::read) struct Spelling {
    given: Option<DecimalMark>,
    /// Commas between the cells suggest a decimal point, so that `1.234` needs nothing to settle it.
    point_is_usual: bool,
    /// Whether some number can only have a point, and whether some can only have a comma.
    seen: [bool; 2],
}

impl Spelling {
    pub fn new(given: Option<DecimalMark>, point_is_usual: bool) -> Self {
        Self { given, point_is_usual, seen: [false; 2] }
    }

    pub fn learn(&mut self, text: &str) {
        if text.contains(['.', ','])
            && let [Some(_), None] | [None, Some(_)] = self.spellings(text)
        {
            self.seen[usize::from(!is_spelt_with(text, DecimalMark::Point))] = true;
        }
    }

    /// The mark that the user gave, or the only one that the numbers have shown.
    pub fn evident(&self) -> Option<DecimalMark> {
        self.given.or(match self.seen {
            [true, false] => Some(DecimalMark::Point),
            [false, true] => Some(DecimalMark::Comma),
            _ => None,
        })
    }

    /// The text in plain digits if it has a decimal point, and if it has a decimal comma.
    fn spellings(&self, text: &str) -> [Option<String>; 2] {
        let Amount { bare, is_negative, .. } = Amount::of(text);
        [DecimalMark::Point, DecimalMark::Comma].map(|mark| {
            let plain = plain(bare, mark).filter(|_| self.given.is_none_or(|given| given == mark))?;
            Some(if is_negative { format!("-{plain}") } else { plain })
        })
    }

    pub fn read(&self, text: &str) -> Result<Number, Error> {
        if is_plain(text) {
            return parse_amount(text);
        }
        let [point, comma] = match self.spellings(text) {
            [None, None] => return Err(not_a_number(text, self.given)),
            [Some(point), Some(comma)] if point != comma => [parse_amount(&point)?, parse_amount(&comma)?],
            [point, comma] => return parse_amount(&point.or(comma).unwrap_or_default()),
        };
        match self.evident() {
            Some(DecimalMark::Point) => Ok(point),
            Some(DecimalMark::Comma) => Ok(comma),
            None if self.seen == [false; 2] && self.point_is_usual && !text.contains(',') => Ok(point),
            None => Err(Error::Input(format!(
                "{} may be {point} or {comma}; give --decimal point or --decimal comma",
                quoted(text)
            ))),
        }
    }

    /// The larger of the two numbers that the text can be, unless the user has given the mark.
    pub fn larger_reading(&self, text: &str) -> Option<Number> {
        let [point, comma] = self.spellings(text).map(|plain| plain?.parse::<Number>().ok());
        Some(point?.max(comma?))
    }
}

pub(crate) fn parse_amount(text: &str) -> Result<Number, Error> {
    let number = text.parse()?;
    refuse_negative(&number)?;
    Ok(number)
}

fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'/')
}

/// Whether the cell is meant as a number, be it a valid one or not. Words and dates are not.
pub(in crate::io::read) fn is_meant_as_number(text: &str) -> bool {
    let text = trim(text);
    let bare = Amount::of(text).bare.trim_start_matches(['(', '-', '.', ',']);
    let is_date = ['-', '/', ':'].iter().any(|&mark| bare.matches(mark).count() == 2)
        || matches!(bare.split('.').collect::<Vec<_>>()[..], [_, month, _] if month.len() < 3);
    text.starts_with(['=', '#']) || bare.starts_with(|c: char| c.is_ascii_digit()) && !is_date
}

/// Whether the text is one number under this mark.
pub(in crate::io::read) fn is_spelt_with(text: &str, mark: DecimalMark) -> bool {
    plain(Amount::of(text).bare, mark).is_some()
}

/// The text without a sign or a currency.
pub(in crate::io::read) fn bare(text: &str) -> &str {
    Amount::of(text).bare
}

pub(super) fn currency_of(text: &str) -> Option<&str> {
    Amount::of(text).currency
}

/// A number's text, taken apart.
struct Amount<'a> {
    bare: &'a str,
    is_negative: bool,
    currency: Option<&'a str>,
}

impl<'a> Amount<'a> {
    fn of(text: &'a str) -> Self {
        if is_plain(text) {
            return Self { bare: text, is_negative: false, currency: None };
        }
        // A spreadsheet's mark for "keep this as text".
        let text = text.trim_start_matches('\'');
        let (bare, currency) = without_currency(text.strip_prefix(['-', '−', '+']).unwrap_or(text));
        Self { bare, is_negative: text.starts_with(['-', '−']), currency }
    }
}

fn without_currency(text: &str) -> (&str, Option<&str>) {
    let sign = |c: char| CURRENCY_SIGNS.contains(c);
    let before = CURRENCY_WORDS.iter().find_map(|word| text.strip_prefix(word)).or(text.strip_prefix(sign));
    let after = CURRENCY_WORDS.iter().find_map(|word| text.strip_suffix(word)).or(text.strip_suffix(sign));
    match (before, after) {
        (Some(rest), _) => (trim(rest), Some(&text[..text.len() - rest.len()])),
        (_, Some(rest)) => (trim(rest), Some(&text[rest.len()..])),
        _ => (text, None),
    }
}

/// The number in plain digits with a point, if it is well spelt with this decimal mark.
fn plain(text: &str, mark: DecimalMark) -> Option<String> {
    let (mark, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let is_exponent = |digits: &str| !digits.is_empty() && is_digits(digits);
    let exponent_holds = exponent.is_empty() || is_exponent(exponent[1..].trim_start_matches(['+', '-']));
    let whole_holds = match whole.chars().find(|c| !c.is_ascii_digit()) {
        None => !(whole.is_empty() && fraction.is_empty()),
        Some(gap) => {
            let groups: Vec<_> = whole.split(gap).collect();
            let (first, middle, last) = (groups[0], &groups[1..groups.len() - 1], groups[groups.len() - 1]);
            (gap == other || gap.is_whitespace() || matches!(gap, '\'' | '’'))
                && exponent.is_empty()
                && groups.iter().all(|group| is_digits(group))
                && (1..=3).contains(&first.len())
                && !first.starts_with('0')
                // India groups by two, but for the last three digits.
                && [3, 2].iter().any(|&size| first.len() <= size && middle.iter().all(|group| group.len() == size))
                && last.len() == 3
        }
    };
    (whole_holds && is_digits(fraction) && exponent_holds).then(|| {
        let mut plain: String = whole.chars().filter(char::is_ascii_digit).collect();
        plain.extend([".", fraction, exponent]);
        plain
    })
}

fn not_a_number(text: &str, given: Option<DecimalMark>) -> Error {
    let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || c.is_whitespace());
    let problem = if text.starts_with('=') {
        "is a formula without a saved value; open the file in a spreadsheet program and save it".into()
    } else if let Some(number) = digits.parse().ok().filter(|_| digits.len() < text.len().min(40)) {
        format!("is not a number; {}", units::advice(&number, trim(&text[digits.len()..])))
    } else if let Some(mark) = given.filter(|_| text.contains(['.', ','])) {
        format!("is not a number with a decimal {mark}; correct it, or change --decimal")
    } else {
        "is not a number of 0 or more; write digits, such as 12 or 0.5".into()
    };
    Error::Input(format!("{} {problem}", quoted(text)))
}
