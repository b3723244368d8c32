//! Rows of cells, from text, a sheet or memory, and the search for the header among them.

use std::ops::ControlFlow;

use super::cell::Cells;
use super::notes::listed;
use crate::Error;

/// So many filled rows may stand above the header.
pub(super) const MAX_PREAMBLE: usize = 1000;

pub(super) type Visitor<'v> = &'v mut dyn FnMut(&Cells) -> Result<ControlFlow<()>, Error>;

/// A further sheet of a workbook, from its header on.
pub(super) struct Companion {
    pub name: String,
    pub rows: Vec<Cells<'static>>,
}

pub(super) trait Grid {
    /// Starts at the top each time.
    fn for_each_row(&mut self, visit: Visitor) -> Result<(), Error>;

    /// The character between the cells, in a text file.
    fn delimiter(&self) -> Option<u8> {
        None
    }

    /// Whether `1.234` has a decimal point unless another number shows otherwise.
    fn point_is_usual(&self) -> bool {
        self.delimiter() == Some(b',')
    }

    /// The sheet that goes with this one.
    fn take_companion(&mut self) -> Option<Companion> {
        None
    }

    /// Refuses a grid that is plainly past the limit of items, before its rows take memory.
    fn refuse_too_many_rows(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

impl Grid for Vec<Cells<'_>> {
    fn for_each_row(&mut self, visit: Visitor) -> Result<(), Error> {
        for cells in self {
            if visit(cells)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn point_is_usual(&self) -> bool {
        true
    }
}

/// How much a row looks like the header. The best one wins, wherever it stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// It has some of a header, but lacks a column.
    Faulty,
    /// It has what is needed, but in other words.
    Guessed,
    Sure,
}

pub(super) type Judge<'j> = &'j dyn Fn(&Cells) -> Option<Likeness>;

/// What the first rows of a grid hold.
#[derive(Default)]
pub(super) struct Search {
    pub likeness: Option<Likeness>,
    /// The row that is most like a header.
    pub row: usize,
    /// How many cells that row has. If none is like a header: the fullest row of words.
    pub length: usize,
    /// The words of that fullest row, for a refusal.
    pub words: Option<String>,
    /// What ended the search early.
    pub fault: Option<Error>,
}

impl Search {
    pub fn of(grid: &mut dyn Grid, judge: Judge) -> Self {
        let (mut search, mut rows) = (Self::default(), 0);
        let ended = grid.for_each_row(&mut |cells| {
            rows += usize::from(!cells.filled.is_empty());
            let likeness = judge(cells);
            let length = if likeness.is_some() { cells.length } else { cells.filled.len() };
            let counts =
                likeness.is_some() || length > 1 && !cells.filled.iter().any(|f| f.cell.starts_with_digit());
            if counts && (likeness, length) > search.rank() {
                let words = Some(listed(cells.filled.iter().map(|filled| filled.text())));
                search = Self { likeness, row: cells.row, length, words, fault: None };
            }
            let is_over = likeness == Some(Likeness::Sure) || rows > MAX_PREAMBLE;
            Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        });
        Self { fault: ended.err(), ..search }
    }

    pub fn rank(&self) -> (Option<Likeness>, usize) {
        (self.likeness, self.length)
    }

    /// For a refusal: which headings there are.
    pub fn among(&self) -> String {
        self.words.as_ref().map(|words| format!(" among {words} (row {})", self.row)).unwrap_or_default()
    }
}
