//! Tells a row of totals from an item.

use super::super::cell::{Cell, Cells};
use crate::{Item, Number};

const WORDS: [&str; 12] = [
    "total", "totals", "overall", "sum", "summe", "gesamt", "somme", "suma", "soma", "totale", "totaal",
    "summa",
];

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
    pub fn of_row(cells: &Cells, name: Option<&str>, follows_names: bool) -> Self {
        if let Some(name) = name {
            return Self::of(name);
        }
        let mut labels = cells.filled.iter().map(|filled| match &filled.cell {
            Cell::Text(text) => Self::of(text),
            _ => Self::Ordinary,
        });
        match labels.next() {
            Some(Self::Total) => Self::Total,
            Some(Self::Suspect) => Self::Suspect,
            _ if follows_names || labels.any(|label| label != Self::Ordinary) => Self::Suspect,
            _ => Self::Ordinary,
        }
    }

    pub fn of(text: &str) -> Self {
        let (mut has_total, mut has_other) = (false, false);
        for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(8) {
            let is_among = |known: &[&str]| known.iter().any(|known| word.eq_ignore_ascii_case(known));
            if is_among(&["subtotal"]) {
                return Self::Total;
            }
            has_total |= is_among(&WORDS);
            has_other |= !is_among(&WORDS) && !is_among(&["grand", "sub"]);
        }
        match (has_total, has_other) {
            (true, false) => Self::Total,
            (true, true) => Self::Suspect,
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
    pub fn are_matched_by(&mut self, item: &Item, above: &[Item]) -> bool {
        for item in &above[self.counted..] {
            // Unlike fractions would make the sums grow without end, and no spreadsheet has them.
            if item.weight.decimal_places().is_some() {
                self.weights[item.owner as usize].0 += &item.weight.0;
            }
        }
        self.counted = above.len();
        let [leader, follower] = &self.weights;
        above.len() >= 2
            && item.weight != Number::ZERO
            && [leader, follower, &(leader + follower)].contains(&&item.weight)
    }
}
