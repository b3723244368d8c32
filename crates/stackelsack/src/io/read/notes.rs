//! Lists for the notes that say what a reader assumed, and for its refusals.

use std::fmt;

use crate::error::quoted;

const LISTED: usize = 12;

/// The first few in quotes, and how many more there are.
pub(super) fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut texts = texts.into_iter();
    let first: Vec<_> = texts.by_ref().take(LISTED).map(|text| quoted(text.as_ref())).collect();
    first.join(", ") + &and_more(texts.count())
}

fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(" and {count} more") }
}

/// Rows that have something in common. It prints as `row 3` or `rows 3, 5`.
#[derive(Default)]
pub(super) struct Rows {
    first: Vec<usize>,
    count: usize,
}

impl Rows {
    pub fn add(&mut self, row: usize) {
        self.count += 1;
        if self.first.len() < LISTED {
            self.first.push(row);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Says this of the rows, if there are any.
    pub fn note(&self, what: &str) -> Option<String> {
        (self.count > 0).then(|| format!("{self}: {what}"))
    }
}

impl fmt::Display for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first: Vec<_> = self.first.iter().map(usize::to_string).collect();
        let noun = if self.count == 1 { "row" } else { "rows" };
        write!(f, "{noun} {}{}", first.join(", "), and_more(self.count - first.len()))
    }
}
