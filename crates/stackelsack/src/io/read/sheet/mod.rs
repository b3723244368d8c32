//! The filled cells of a text file, a worksheet or a data frame, each with a mark for whether it was used.

pub(super) mod delimited;
mod row;
pub(super) mod xlsx;

use std::ops::Range;

use super::cell::Cell;
use crate::Error;
use crate::game::{MAX_ITEMS, too_many_items};
pub(super) use row::{Field, Row, is_dash, trim};

/// So many filled rows may stand above a header.
pub(super) const MAX_PREAMBLE: usize = 1000;
/// Each of the most segments may have a row beside the items.
const MAX_ROWS: usize = MAX_ITEMS + MAX_ITEMS / 10 + 2 * MAX_PREAMBLE;
/// A file within the limit of size has fewer, unless nearly all are single letters or merged.
const MAX_CELLS: usize = 64_000_000;

/// Empty cells and rows take no memory, and a filled cell takes 16 bytes beside its text.
#[derive(Default)]
pub(super) struct Sheet {
    /// That of a worksheet, or of a further file or frame.
    pub name: Option<String>,
    /// The character between the cells, in a text file.
    pub delimiter: Option<u8>,
    /// Whether `1.234` has a decimal point unless another number shows otherwise.
    pub point_is_usual: bool,
    /// What is doubtful about it, should it be read.
    pub doubt: Option<&'static str>,
    text: String,
    /// What the number formats show beside their numbers.
    units: Vec<&'static str>,
    cells: Vec<Stored>,
    rows: Vec<StoredRow>,
}

#[derive(Clone)]
struct Stored {
    position: u32,
    text: Range<u32>,
    /// The text is a number as programs print it, whatever the table's decimal mark.
    is_number: bool,
    /// A merged cell shows here that starts in a row above.
    is_inherited: bool,
    /// Its place in `units`, from 1.
    unit: u8,
    is_used: std::cell::Cell<bool>,
}

struct StoredRow {
    number: u32,
    /// Where its cells end in `cells`.
    end: u32,
    length: u32,
    is_hidden: bool,
}

impl Sheet {
    /// A table in memory. Its header is row 0.
    pub fn of_table<'c>(
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell<'c>>>,
    ) -> Result<Self, Error> {
        let mut sheet = Self { point_is_usual: true, ..Self::default() };
        for (position, heading) in header.into_iter().enumerate() {
            sheet.push_text(position, heading.as_ref())?;
        }
        sheet.end_row(0, 0, false)?;
        for (number, cells) in (1..).zip(rows) {
            for (position, cell) in cells.into_iter().enumerate() {
                sheet.push_cell(position, &cell, None)?;
            }
            sheet.end_row(number, 0, false)?;
        }
        Ok(sheet)
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The filled rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.rows.len()).map(|index| self.row(index))
    }

    /// By its index among the filled rows.
    pub fn row(&self, index: usize) -> Row<'_> {
        Row::new(self, index)
    }

    fn push_cell(&mut self, position: usize, cell: &Cell, unit: Option<&'static str>) -> Result<(), Error> {
        match cell {
            Cell::Empty => Ok(()),
            Cell::Text(text) => self.push_text(position, text),
            Cell::Number(number) => {
                let text = self.keep(&number.to_string())?;
                let unit = unit.map_or(0, |unit| {
                    let known = self.units.iter().position(|known| *known == unit);
                    known.unwrap_or_else(|| {
                        self.units.push(unit);
                        self.units.len() - 1
                    }) + 1
                });
                self.push(Stored { is_number: true, unit: unit as u8, ..Stored::text(position, text) })
            }
        }
    }

    fn push_text(&mut self, position: usize, text: &str) -> Result<(), Error> {
        let text = self.keep(trim(text))?;
        self.push(Stored::text(position, text))
    }

    fn keep(&mut self, text: &str) -> Result<Range<u32>, Error> {
        let end = u32::try_from(self.text.len() + text.len()).map_err(|_| too_large())?;
        self.text.try_reserve(text.len()).map_err(|_| too_large())?;
        self.text.push_str(text);
        Ok(end - text.len() as u32..end)
    }

    fn push(&mut self, cell: Stored) -> Result<(), Error> {
        if cell.text.is_empty() {
            return Ok(());
        }
        if self.cells.len() == MAX_CELLS || self.cells.try_reserve(1).is_err() {
            return Err(too_large());
        }
        self.cells.push(cell);
        Ok(())
    }

    /// The cells since the last row ended.
    fn open_row(&mut self) -> &mut [Stored] {
        &mut self.cells[self.rows.last().map_or(0, |row| row.end as usize)..]
    }

    /// `length` counts the empty cells of a line of text too.
    fn end_row(&mut self, number: usize, length: usize, is_hidden: bool) -> Result<(), Error> {
        let cells = self.open_row();
        if cells.is_empty() {
            return Ok(());
        }
        cells.sort_by_key(|cell| cell.position);
        let (number, length) = (number as u32, length.max(cells.len()) as u32);
        if self.rows.len() == MAX_ROWS {
            return Err(too_many_items());
        }
        self.rows.push(StoredRow { number, end: self.cells.len() as u32, length, is_hidden });
        Ok(())
    }
}

impl Stored {
    fn text(position: usize, text: Range<u32>) -> Self {
        let position = position as u32;
        Self { position, text, is_number: false, is_inherited: false, unit: 0, is_used: false.into() }
    }
}

fn too_large() -> Error {
    Error::Input(
        "its cells pass the limit of 64,000,000, or do not fit into memory; keep only the game in it".into(),
    )
}
