//! A view of one row of a sheet, and of one of its cells.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use super::{Sheet, Stored};
use crate::Error;
use crate::error::quoted;
use crate::io::escape::without_formula_guard;

/// The text without the spaces around it, visible or not.
pub(in crate::io::read) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
    })
}

/// Whether it is the stroke that people write for "none".
pub(in crate::io::read) fn is_dash(text: &str) -> bool {
    matches!(trim(text), "-" | "'-" | "–" | "—" | "−")
}

/// A cell that is not empty. Looking at it leaves it unused; whoever makes something of it calls [`Field::used`].
#[derive(Clone, Copy)]
pub(in crate::io::read) struct Field<'s> {
    /// The column, from 0.
    pub position: usize,
    pub text: &'s str,
    /// The text is a number as programs print it, whatever the table's decimal mark.
    pub is_number: bool,
    /// What a spreadsheet shows beside the number, such as a currency.
    pub unit: Option<&'static str>,
    is_used: Option<&'s Cell<bool>>,
}

impl<'s> Field<'s> {
    /// Text that stands in no sheet.
    pub fn loose(text: &'s str) -> Self {
        Self { position: 0, text: trim(text), is_number: false, unit: None, is_used: None }
    }

    /// Marks the cell as accounted for.
    pub fn used(self) -> Self {
        self.is_used.inspect(|mark| mark.set(true));
        self
    }

    pub fn is_used(self) -> bool {
        self.is_used.is_none_or(Cell::get)
    }

    /// A piece of the cell's text, in the cell's place.
    pub fn part(self, text: &'s str) -> Self {
        Self { text: trim(text), is_number: false, ..self }
    }

    pub fn marked_as_number(self, is_number: bool) -> Self {
        Self { is_number, ..self }
    }

    /// The text as the name of an item or a segment.
    pub fn name(self) -> Cow<'s, str> {
        without_formula_guard(self.text)
    }

    pub fn starts_with_digit(self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    /// A cell without one is a word. With one it may be a number, however badly spelt.
    pub fn has_digit(self) -> bool {
        self.text.contains(char::is_numeric)
    }
}

#[derive(Clone, Copy)]
pub(in crate::io::read) struct Row<'s> {
    pub sheet: &'s Sheet,
    /// Its place among the sheet's filled rows.
    pub index: usize,
    cells: &'s [Stored],
}

impl<'s> Row<'s> {
    pub(super) fn new(sheet: &'s Sheet, index: usize) -> Self {
        let start = index.checked_sub(1).map_or(0, |above| sheet.rows[above].end);
        Self { sheet, index, cells: &sheet.cells[start as usize..sheet.rows[index].end as usize] }
    }

    /// As the user's program shows it. A data frame's header is row 0.
    pub fn number(self) -> usize {
        self.sheet.rows[self.index].number as usize
    }

    /// How many cells the whole line has, empty ones included.
    pub fn length(self) -> usize {
        self.sheet.rows[self.index].length as usize
    }

    pub fn is_hidden(self) -> bool {
        self.sheet.rows[self.index].is_hidden
    }

    /// Whether an empty row stands above it.
    pub fn is_set_apart(self) -> bool {
        self.index > 0 && self.sheet.rows[self.index - 1].number as usize + 1 < self.number()
    }

    /// The same row without its cells outside these columns.
    pub fn within(self, columns: &Range<usize>) -> Self {
        let [start, end] = [columns.start, columns.end]
            .map(|end| self.cells.partition_point(|cell| (cell.position as usize) < end));
        Self { cells: &self.cells[start..end], ..self }
    }

    fn field(self, cell: &'s Stored) -> Field<'s> {
        Field {
            position: cell.position as usize,
            text: &self.sheet.text[cell.text.start as usize..cell.text.end as usize],
            is_number: cell.is_number,
            unit: usize::from(cell.unit).checked_sub(1).map(|unit| self.sheet.units[unit]),
            is_used: Some(&cell.is_used),
        }
    }

    /// What is written in this very row, from left to right.
    pub fn fields(self) -> impl DoubleEndedIterator<Item = Field<'s>> + Clone {
        self.cells.iter().filter(|cell| !cell.is_inherited).map(move |cell| self.field(cell))
    }

    pub fn width(self) -> usize {
        self.fields().count()
    }

    pub fn inherits(self) -> bool {
        self.cells.iter().any(|cell| cell.is_inherited)
    }

    fn stored(self, position: usize) -> Option<&'s Stored> {
        let found = self.cells.binary_search_by_key(&position, |cell| cell.position as usize);
        found.ok().map(|index| &self.cells[index])
    }

    /// What the row shows, which may be a merged cell that starts above it.
    pub fn get(self, position: usize) -> Option<Field<'s>> {
        self.stored(position).map(|cell| self.field(cell))
    }

    /// What is written in this very row.
    pub fn own(self, position: usize) -> Option<Field<'s>> {
        self.stored(position).filter(|cell| !cell.is_inherited).map(|cell| self.field(cell))
    }

    pub fn is_on_sheet_of(self, other: Self) -> bool {
        std::ptr::eq(self.sheet, other.sheet)
    }

    pub fn is_comment(self) -> bool {
        self.fields().next().is_some_and(|first| first.text.starts_with("# "))
    }

    /// How messages name it.
    pub fn place(self) -> String {
        match (self.number(), &self.sheet.name) {
            (0, _) => "header".into(),
            (number, None) => format!("row {number}"),
            (number, Some(sheet)) => format!("sheet {}, row {number}", quoted(sheet)),
        }
    }

    pub fn refuse(self, problem: impl std::fmt::Display) -> Error {
        Error::Input(format!("{}: {problem}", self.place()))
    }
}
