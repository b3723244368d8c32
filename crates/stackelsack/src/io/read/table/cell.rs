//! A table's cells and rows, whatever file they come from.

use std::borrow::Cow;

use crate::{Error, Number};

/// One cell for [`Game::from_table`](crate::Game::from_table).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// Nothing, as a missing value of a data frame.
    Empty,
    /// Text. Where a number is due, it is read as in a CSV file.
    Text(Cow<'a, str>),
    /// A number.
    Number(Number),
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl Cell<'_> {
    pub(in crate::io) fn starts_with_digit(&self) -> bool {
        self.text().starts_with(|c: char| c.is_ascii_digit())
    }

    /// The text without the spaces around it, visible or not.
    pub(in crate::io) fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => trim(text).into(),
            Self::Number(number) => number.to_string().into(),
        }
    }
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
    })
}

/// The filled cells of a row with their columns, so that a wide and sparse sheet costs nothing.
pub(in crate::io) struct Cells<'a> {
    /// As the user's program shows it. A data frame's header is row 0.
    pub row: usize,
    pub filled: Vec<(usize, Cell<'a>)>,
}

impl<'a> Cells<'a> {
    pub fn new(row: usize, cells: impl IntoIterator<Item = (usize, Cell<'a>)>) -> Self {
        let is_filled = |cell: &Cell| matches!(cell, Cell::Number(_)) || !cell.text().is_empty();
        Self { row, filled: cells.into_iter().filter(|(_, cell)| is_filled(cell)).collect() }
    }

    pub fn get(&self, column: Option<usize>) -> Option<&Cell<'a>> {
        self.filled.iter().find(|(index, _)| Some(*index) == column).map(|(_, cell)| cell)
    }

    pub fn refuse(&self, problem: impl std::fmt::Display) -> Error {
        match self.row {
            0 => Error::Input(format!("header: {problem}")),
            row => Error::Input(format!("row {row}: {problem}")),
        }
    }
}
