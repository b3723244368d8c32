//! A table's cells and rows, whatever file they come from.

use std::borrow::Cow;
use std::collections::BTreeMap;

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
    pub(super) fn starts_with_digit(&self) -> bool {
        self.text().starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether it is the stroke that people write for "none".
    pub(super) fn is_dash(&self) -> bool {
        matches!(self, Self::Text(text) if matches!(trim(text), "-" | "'-" | "–" | "—" | "−"))
    }

    /// The text without the spaces around it, visible or not.
    pub(super) fn text(&self) -> Cow<'_, str> {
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

#[derive(Clone)]
pub(super) struct Filled<'a> {
    /// The column, from 0.
    pub position: usize,
    pub cell: Cell<'a>,
    /// What a spreadsheet shows beside the number, such as a currency.
    pub unit: Option<&'static str>,
}

impl<'a> Filled<'a> {
    pub fn new(position: usize, cell: Cell<'a>) -> Self {
        Self { position, cell, unit: None }
    }

    pub fn text(&self) -> Cow<'_, str> {
        self.cell.text()
    }

    pub fn to_static(&self) -> Filled<'static> {
        let cell = match &self.cell {
            Cell::Number(number) => Cell::Number(number.clone()),
            other => Cell::Text(other.text().into_owned().into()),
        };
        Filled { position: self.position, cell, unit: self.unit }
    }
}

/// A cell that is merged with those below it.
pub(super) struct Merged {
    pub filled: Filled<'static>,
    pub last_row: usize,
}

/// The filled cells of a row, so that a wide and sparse sheet costs nothing.
pub(super) struct Cells<'a> {
    /// As the user's program shows it. A data frame's header is row 0.
    pub row: usize,
    pub filled: Vec<Filled<'a>>,
    /// How many cells it has, empty ones included.
    pub length: usize,
    pub is_hidden: bool,
    /// The last merged cell of each column so far.
    pub merged: Option<&'a BTreeMap<usize, Merged>>,
}

impl<'a> Cells<'a> {
    pub fn new(row: usize, cells: impl IntoIterator<Item = Cell<'a>>) -> Self {
        Self::sparse(
            row,
            cells.into_iter().enumerate().map(|(position, cell)| Filled::new(position, cell)).collect(),
        )
    }

    pub fn sparse(row: usize, mut filled: Vec<Filled<'a>>) -> Self {
        let length = filled.len();
        filled.retain(|filled| matches!(filled.cell, Cell::Number(_)) || !filled.text().is_empty());
        Self { row, filled, length, is_hidden: false, merged: None }
    }

    /// The rows of a table in memory, its header first.
    pub fn of_table(
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell<'a>>>,
    ) -> impl Iterator<Item = Self> {
        let header = header.into_iter().map(|heading| Cell::Text(heading.as_ref().to_owned().into()));
        std::iter::once(Self::new(0, header)).chain((1..).zip(rows).map(|(row, cells)| Self::new(row, cells)))
    }

    /// What is written in this very row.
    pub fn own(&self, position: Option<usize>) -> Option<&Filled<'a>> {
        self.filled.iter().find(|filled| Some(filled.position) == position)
    }

    /// What the row shows, which may be a merged cell that starts above it.
    pub fn get(&self, position: Option<usize>) -> Option<&Filled<'a>> {
        self.own(position).or_else(|| {
            let merged = self.merged?.get(&position?)?;
            (merged.last_row >= self.row).then_some(&merged.filled)
        })
    }

    pub fn refuse(&self, problem: impl std::fmt::Display) -> Error {
        match self.row {
            0 => Error::Input(format!("header: {problem}")),
            row => Error::Input(format!("row {row}: {problem}")),
        }
    }
}
