//! Tells a row of totals or means from an item or a segment.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::super::sheet::Row;
use super::super::table::{Column, Table};
use crate::number::power_of_ten;
use crate::{Item, Number};

const WORDS: [&str; 12] = [
    "total", "totals", "overall", "sum", "summe", "gesamt", "somme", "suma", "soma", "totale", "totaal",
    "summa",
];

/// A word that starts with one of these may name a total or a mean, or something else.
const STEMS: &str = "total gesamt insgesamt ergebnis average avg mean mittel durchschnitt moyenne media média promedio \
                     gemiddeld итог всего средн 合计 总计 合計 総計 平均";

/// How much a label sounds like a total.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Ordinary,
    /// `Total leader`, but also `Total Bond Fund`; or no name below named items.
    Suspect,
    /// `Total`, `Grand total:`
    Total,
}

impl Label {
    pub fn of_item(table: &Table, row: Row, name: Option<&str>, follows_name: bool) -> Self {
        match name {
            _ if table.is_result => return Self::Ordinary,
            Some(name) if !table.is_guess(Column::Name) => return Self::of(name),
            _ => {}
        }
        let mut labels = row.fields().map(|field| Self::of(field.text));
        match labels.next() {
            Some(Self::Total) => Self::Total,
            Some(Self::Suspect) => Self::Suspect,
            _ if follows_name && name.is_none() || labels.any(|label| label != Self::Ordinary) => {
                Self::Suspect
            }
            _ => Self::Ordinary,
        }
    }

    pub fn of(text: &str) -> Self {
        let (mut has_total, mut has_stem, mut has_other) = (false, false, false);
        for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(8) {
            let is_among = |known: &[&str]| known.iter().any(|known| word.eq_ignore_ascii_case(known));
            if is_among(&["subtotal"]) {
                return Self::Total;
            }
            has_stem |= word.len() > 2 && !word.starts_with(|c: char| c.is_ascii_digit()) && {
                let word = word.to_lowercase();
                STEMS.split(' ').any(|stem| word.starts_with(stem))
            };
            has_total |= is_among(&WORDS);
            has_other |= !is_among(&WORDS) && !is_among(&["grand", "sub"]);
        }
        match (has_total, has_other) {
            (true, false) => Self::Total,
            (true, true) => Self::Suspect,
            (false, _) if has_stem => Self::Suspect,
            (false, _) => Self::Ordinary,
        }
    }
}

/// The weight of each owner's items so far.
#[derive(Default)]
pub(super) struct Totals {
    weights: [Number; 2],
    counted: usize,
}

impl Totals {
    /// Whether `item` weighs what all of `above` do, or all of one owner's.
    pub fn are_matched_by<'i>(
        &mut self,
        item: &Item,
        above: impl ExactSizeIterator<Item = &'i Item>,
    ) -> bool {
        let count = above.len();
        for item in above.skip(self.counted) {
            // Unlike fractions would make the sums grow without end, and no spreadsheet has them.
            if item.weight.decimal_places().is_some() {
                self.weights[item.owner as usize].0 += &item.weight.0;
            }
        }
        self.counted = count;
        let [leader, follower] = &self.weights;
        count >= 2
            && item.weight != Number::ZERO
            && [leader, follower, &(leader + follower)].contains(&&item.weight)
    }
}

/// Whether the last number is the sum or the mean of two or more above it, plain or with these weights.
pub(super) fn ends_in_summary(column: &[Number], weights: &[Number]) -> bool {
    let Some((last, above)) = column.split_last().filter(|(_, above)| above.len() >= 2) else { return false };
    // Unlike fractions would make the sums grow without end, and no spreadsheet has them.
    let Some(places) = last.decimal_places().filter(|_| above.iter().all(|it| it.decimal_places().is_some()))
    else {
        return false;
    };
    let total =
        |term: &dyn Fn(usize) -> RBig| (0..above.len()).map(term).fold(RBig::ZERO, |sum, term| sum + term);
    let (sum, weighted) = (total(&|row| above[row].0.clone()), total(&|row| &above[row].0 * &weights[row].0));
    // A mean may be rounded, but not by more than half a percent.
    let slack = (RBig::ONE / power_of_ten(places)).min(&last.0 / RBig::from(100u8)) / RBig::from(2u8);
    let is_mean = |sum: &RBig, count: RBig| (sum / count - &last.0).abs() <= slack;
    [&sum, &weighted].contains(&&last.0)
        || is_mean(&sum, above.len().into())
        || is_mean(&weighted, total(&|row| weights[row].0.clone()))
}

/// Round numbers such as 10, 20, 30 end in their sum by chance. It tells more if the last is no simple multiple of the
/// first.
pub(super) fn is_telling(column: &[Number]) -> bool {
    let [first, .., last] = column else { return false };
    let ratio = (!first.is_zero()).then(|| Number(&last.0 / &first.0).to_ratio()).flatten();
    ratio.is_some_and(|(above, below)| above > 10 || below > 10)
}
