//! Gives the columns of a table their meaning.

use super::super::notes::listed;
use super::super::options::ReadOptions;
use super::super::sheet::{Field, Row};
use super::column::{core, unadorned};
use super::{Column, Fit, Heading, Table, normal};
use crate::Error;
use crate::error::quoted;
use crate::io::keys;

/// A cell of a header that could be some column.
#[derive(Clone, Copy)]
pub(in crate::io::read) struct Candidate<'s> {
    pub field: Field<'s>,
    pub fit: Fit,
}

impl<'s> From<Candidate<'s>> for Heading<'s> {
    fn from(Candidate { field, fit }: Candidate<'s>) -> Self {
        Self { position: field.position, text: field.text, is_guess: fit.is_guess() }
    }
}

/// A row, taken for a header.
pub(in crate::io::read) struct Headings<'s, 'o> {
    pub row: Row<'s>,
    normal: Vec<String>,
    /// The user's own headings for columns.
    mapped: &'o [(Column, String)],
}

impl<'s, 'o> Headings<'s, 'o> {
    pub fn new(row: Row<'s>, mapped: &'o [(Column, String)]) -> Self {
        Self { row, normal: row.fields().map(|field| normal(field.text)).collect(), mapped }
    }

    pub fn matching(&self, test: impl Fn(&str) -> bool) -> impl Iterator<Item = Field<'s>> {
        self.row.fields().zip(&self.normal).filter(move |(_, heading)| test(heading)).map(|(field, _)| field)
    }

    pub fn has_word(&self, heading: &str) -> bool {
        self.normal.iter().any(|own| own == heading)
    }

    pub fn has(&self, column: Column) -> bool {
        !self.candidates(column).is_empty()
    }

    pub fn has_surely(&self, column: Column) -> bool {
        self.candidates(column).first().is_some_and(|best| !best.fit.is_guess())
    }

    pub fn is_result(&self) -> bool {
        self.has_word(keys::PRICE_EXACT) || self.has_word(keys::PACKED) && self.has_word(keys::EARNS)
    }

    /// The headings that fit the column best, the likeliest first. Guesses count only if nothing else fits.
    pub fn candidates(&self, column: Column) -> Vec<Candidate<'s>> {
        let own = self.mapped.iter().rfind(|(mapped, _)| *mapped == column);
        let fit = |heading: &str| match own {
            Some((_, mapped)) => fit_of_mapped(heading, mapped),
            None if self.mapped.iter().any(|(_, taken)| self.is_taken(heading, taken)) => None,
            None => column.fit(heading),
        };
        let cells = self.row.fields().zip(&self.normal);
        let mut found: Vec<_> =
            cells.filter_map(|(field, heading)| Some(Candidate { field, fit: fit(heading)? })).collect();
        found.sort_by_key(|candidate| candidate.fit);
        if let Some(best) = found.first().map(|best| best.fit).filter(|fit| !fit.is_guess()) {
            found.retain(|candidate| candidate.fit == best);
        }
        found
    }

    /// Whether the user's heading `taken` means this one, and no other more exactly.
    fn is_taken(&self, heading: &str, taken: &str) -> bool {
        fit_of_mapped(heading, taken).is_some_and(|fit| fit == Fit::Exact || !self.has_word(&normal(taken)))
    }

    /// The start of a refusal.
    pub fn lack(&self, heading: &str) -> String {
        let all = listed(self.row.fields().map(|field| field.text));
        format!("there is no column {} among {all}", quoted(heading))
    }
}

fn fit_of_mapped(heading: &str, mapped: &str) -> Option<Fit> {
    match normal(mapped) {
        mapped if mapped.is_empty() => None,
        mapped if mapped == heading => Some(Fit::Exact),
        mapped => (unadorned(heading) == mapped || core(heading) == mapped).then_some(Fit::Adorned),
    }
}

impl Table<'_> {
    /// Looks for these columns in turn. A heading that an earlier one has is no guess at a later one.
    pub fn look_for(&mut self, columns: &[Column], options: &ReadOptions) -> Result<(), Error> {
        let Some(header) = self.header else { return Ok(()) };
        let headings = Headings::new(header, &options.columns);
        self.is_result = headings.is_result();
        for &column in columns {
            self.set(column, None);
            let mut candidates = headings.candidates(column);
            candidates.retain(|candidate| {
                !candidate.fit.is_guess() || !self.has_meaning_at(candidate.field.position)
            });
            // Either of two guesses at one of these would give a result, so the user must choose.
            let is_decisive = matches!(column, Column::Weight | Column::Profit | Column::Price);
            if let [first, second, ..] = candidates[..]
                && (is_decisive || !first.fit.is_guess())
            {
                return Err(header.refuse(twice(column, first.field.text, second.field.text)));
            }
            self.set(column, candidates.first().map(|&best| best.into()));
        }
        Ok(())
    }

    /// Takes back a guess at a column of numbers that holds only words, as `value` may hold `high` and `low`.
    /// A single digit keeps it, so that badly spelt numbers are refused and not passed over.
    pub fn doubt_guess(&mut self, column: Column) {
        let is_meant = |field: Field| field.has_digit() || field.text.starts_with(['=', '#']);
        let has_numbers =
            || self.rows().any(|row| !row.is_comment() && self.get(row, column).is_some_and(is_meant));
        if self.is_guess(column) && !has_numbers() {
            self.set(column, None);
        }
    }
}

fn twice(column: Column, first: &str, second: &str) -> String {
    let differ = first.to_lowercase() != second.to_lowercase();
    let fix = if differ { format!(", or give --column {column}=HEADING") } else { String::new() };
    format!("{} and {} could each be the {column}; rename one{fix}", quoted(first), quoted(second))
}
