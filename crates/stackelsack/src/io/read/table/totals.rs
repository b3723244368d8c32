//! Tells a row of totals from an item.

use crate::{Item, Number};

const WORDS: [&str; 12] = [
    "total", "totals", "subtotal", "sum", "summe", "gesamt", "somme", "suma", "soma", "totale", "totaal",
    "summa",
];

/// How much a label sounds like a total.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    Ordinary,
    /// `Total leader`, but also `Total Bond Fund`; or no name below named items.
    Suspect,
    /// `Total`, `Grand total:`
    Total,
}

impl Label {
    pub fn of(text: &str) -> Self {
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let words =
            words.filter(|word| !["grand", "sub"].iter().any(|prefix| word.eq_ignore_ascii_case(prefix)));
        let mut matches =
            words.take(8).map(|word| WORDS.iter().any(|total| word.eq_ignore_ascii_case(total)));
        match (matches.next(), matches.next()) {
            (Some(true), None) => Self::Total,
            (Some(true), _) | (_, Some(true)) => Self::Suspect,
            _ if matches.any(|is_total| is_total) => Self::Suspect,
            _ => Self::Ordinary,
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
