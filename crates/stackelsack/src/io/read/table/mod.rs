//! The one pipeline for all tables, be they of items, segments or prices.
//!
//! 1. `find` finds the tables in the sheets.
//! 2. `meaning` says what each column holds, by the words in `column` and the user's `--column`.
//! 3. `numbers` reads cells, with one decimal mark, one check of units and one rule for floats.
//! 4. `account` names every cell that nothing has used, so no reader can drop one in silence.

mod account;
mod column;
mod find;
mod meaning;
mod numbers;
pub(super) mod spelling;
pub(super) mod units;

use std::ops::Range;

use super::notes::listed;
use super::sheet::{Field, Row, Sheet};
use crate::Error;
use crate::error::quoted;
pub(super) use account::account_for;
pub use column::Column;
pub(super) use column::{Fit, letters, normal};
pub(super) use find::{Likeness, Search, best_sheet, divide, refuse_shifted_cells};
pub(super) use meaning::Headings;
pub(super) use numbers::{Noise, Numbers, Quantity};

/// Where a column stands, and what the table calls it.
#[derive(Clone, Copy)]
pub(super) struct Heading<'s> {
    pub position: usize,
    /// Empty in a table without a header.
    pub text: &'s str,
    /// Whether it has another word than the column's own, and the user did not name it.
    pub is_guess: bool,
}

/// A header and the rows that belong to it.
pub(super) struct Table<'s> {
    pub sheet: &'s Sheet,
    /// A list of prices may do without.
    pub header: Option<Row<'s>>,
    /// Whether it is a result of ours, whose numbers are exact and whose further columns only repeat the game.
    pub is_result: bool,
    /// Indices into the sheet.
    rows: Vec<u32>,
    /// Another table may stand beside it.
    columns: Range<usize>,
    meanings: [Option<Heading<'s>>; Column::ALL.len()],
}

impl<'s> Table<'s> {
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'s>> + Clone {
        let rows = self.rows.iter().map(|&index| self.sheet.row(index as usize).within(&self.columns));
        rows.filter(|row| row.fields().next().is_some())
    }

    /// The cells of the header.
    pub fn headings(&self) -> impl Iterator<Item = Field<'s>> + Clone + use<'s> {
        self.header.into_iter().flat_map(Row::fields)
    }

    /// The headings that have no meaning so far.
    pub fn other_headings(&self) -> impl Iterator<Item = Field<'s>> + Clone {
        self.headings().filter(|field| !field.is_used() && !self.has_meaning_at(field.position))
    }

    pub fn has_meaning_at(&self, position: usize) -> bool {
        self.meanings.iter().flatten().any(|heading| heading.position == position)
    }

    pub fn heading(&self, column: Column) -> Option<Heading<'s>> {
        self.meanings[column as usize]
    }

    pub fn has(&self, column: Column) -> bool {
        self.heading(column).is_some()
    }

    pub fn is_guess(&self, column: Column) -> bool {
        self.heading(column).is_some_and(|heading| heading.is_guess)
    }

    /// Gives a column its meaning, or with `None` takes it back.
    pub fn set(&mut self, column: Column, heading: Option<Heading<'s>>) {
        self.meanings[column as usize] = heading;
    }

    /// What the row shows in the column, which may be a merged cell that starts above it.
    pub fn get(&self, row: Row<'s>, column: Column) -> Option<Field<'s>> {
        row.get(self.heading(column)?.position)
    }

    /// What is written in this very row.
    pub fn own(&self, row: Row<'s>, column: Column) -> Option<Field<'s>> {
        row.own(self.heading(column)?.position)
    }

    /// A cell, as messages name it.
    pub fn place(&self, row: Row, column: Column) -> String {
        match self.heading(column).map_or(column.as_str(), |heading| heading.text) {
            "" => row.place(),
            heading => format!("{}, column {}", row.place(), quoted(heading)),
        }
    }

    /// A whole column, as messages name it.
    pub fn column_place(&self, heading: &str) -> String {
        let sheet = self.sheet.name.as_deref().map(|name| format!("sheet {}, ", quoted(name)));
        format!("{}column {}", sheet.unwrap_or_default(), quoted(heading))
    }

    pub fn refuse(&self, row: Row, column: Column, problem: impl std::fmt::Display) -> Error {
        Error::Input(format!("{}: {problem}", self.place(row, column)))
    }

    /// Adds to the refusal of a cell that its whole column may be the wrong one.
    pub fn doubting(&self, column: Column, error: Error) -> Error {
        match column {
            Column::Owner | Column::Weight | Column::Price if !self.is_guess(column) => error,
            Column::Owner | Column::Weight | Column::Price => {
                let all = listed(self.headings().map(|heading| heading.text));
                Error::Input(format!("{error}. Or give --column {column}= another of the headings {all}"))
            }
            _ => Error::Input(format!("{error}. Or give --column {column}= to pass the column over")),
        }
    }
}
