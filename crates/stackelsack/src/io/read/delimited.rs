//! CSV and TSV: finds the delimiter, and splits the rows.

use std::io::Read;
use std::ops::ControlFlow;

use super::table::{self, Cell, Cells, MAX_PREAMBLE, Table};
use super::{Draft, ReadOptions};
use crate::Error;
use crate::game::{MAX_ITEMS, refuse_too_many};

const DELIMITERS: [u8; 3] = *b",;\t";
const MAX_LINE_BYTES: usize = 1 << 20;
/// Follows the text. Decoded text has no NUL, so this row is missing only if an open quote swallowed it.
const END: &str = "\n\0";

/// Text, and the character between its cells.
pub(super) struct Delimited<'a> {
    text: &'a str,
    pub delimiter: u8,
}

impl<'a> Delimited<'a> {
    /// Takes the delimiter from a `sep=;` line, or else the one that makes a row most like a header.
    /// `likeness` is `Some(true)` for a header and `Some(false)` for a faulty one.
    pub fn sniff(text: &'a str, likeness: impl Fn(&Cells) -> Option<bool>) -> Option<Self> {
        let first_line = text.lines().next().unwrap_or_default();
        if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter @ ..0x80, ..] =
            first_line.trim_start_matches('"').as_bytes()
        {
            let text = text.get(first_line.len() + 1..).unwrap_or_default();
            return Some(Self { text, delimiter: *delimiter });
        }
        let start = &text[..text.floor_char_boundary(MAX_LINE_BYTES)];
        let score = |delimiter: u8| {
            let (mut best, mut rows) = (None, 0);
            // A fault shows again when the rows are read for good.
            let _ = Delimited { text: start, delimiter }.for_each_row(|cells, length| {
                best = best.max(likeness(cells).map(|is_header| (is_header, length)));
                rows += 1;
                let found = matches!(best, Some((true, _))) || rows > MAX_PREAMBLE;
                Ok(if found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            });
            Some((best?, delimiter))
        };
        let present = DELIMITERS.into_iter().filter(|&d| d == b',' || start.contains(char::from(d)));
        let (_, delimiter) = present.rev().filter_map(score).max_by_key(|(score, _)| *score)?;
        Some(Self { text, delimiter })
    }

    /// Visits each row, with how many cells it has, empty ones included.
    pub fn for_each_row(
        &self,
        mut visit: impl FnMut(&Cells, usize) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let bytes = self.text.as_bytes();
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(self.delimiter);
        let mut reader = reader.from_reader(bytes.chain(END.as_bytes()));
        let (mut record, mut row) = (csv::StringRecord::new(), 0);
        loop {
            // The reader passes over empty lines, which a spreadsheet counts as rows.
            let start = bytes.len().min(reader.position().byte() as usize);
            let rest = &bytes[start..];
            let empty_lines = rest.iter().take_while(|&&byte| byte == b'\n').count();
            row += empty_lines + 1;
            let refuse = |problem: &str| Error::Input(format!("row {row}: {problem}"));
            if rest[empty_lines..].iter().take_while(|&&byte| byte != b'\n').nth(MAX_LINE_BYTES).is_some() {
                return Err(refuse("it is longer than 1 MiB; put each item on a line of its own"));
            }
            if !reader.read_record(&mut record).map_err(|_| refuse("it cannot be split; save it as CSV"))? {
                return Ok(());
            }
            match record.as_slice() {
                "\0" => return Ok(()),
                swallowed if swallowed.ends_with('\0') => {
                    return Err(refuse("a quote opens and never closes; close it, or delete it"));
                }
                _ => {}
            }
            let written = &self.text[start..bytes.len().min(reader.position().byte() as usize)];
            if record.iter().any(|field| field.contains('\n') && !is_well_quoted(field, written)) {
                return Err(refuse(
                    "a quote opens here and runs into the rows below; close it, or delete it",
                ));
            }
            let cells = Cells::new(row, record.iter().map(unquoted).enumerate());
            if visit(&cells, record.len())?.is_break() {
                return Ok(());
            }
        }
    }
}

/// The reader lets a stray quote run on to the next one, and would hide the items between them in a cell.
fn is_well_quoted(field: &str, row: &str) -> bool {
    [field, field.trim_end_matches(' ')]
        .iter()
        .any(|field| row.contains(&format!("\"{}\"", field.replace('"', "\"\""))))
}

/// A quote after a space, as in `a, "leader"`, is no quote to CSV but is one to its author.
fn unquoted(field: &str) -> Cell<'_> {
    let inner = field.strip_prefix(' ').and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.unwrap_or(field).into()
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft, Error> {
    let rows = Delimited::sniff(text, |cells| table::header_likeness(cells, options))
        .ok_or_else(table::not_a_game)?;
    let mut table = Table::new(options, rows.delimiter == b',');
    let mut shape: Option<Shape> = None;
    rows.for_each_row(|cells, length| {
        if let Some(shape) = &mut shape {
            shape.check(cells, length)?;
        }
        table.push(cells)?;
        if shape.is_none() && table.has_header() {
            shape = Some(Shape { delimiter: rows.delimiter, length, is_kept: false, doubt: None });
            refuse_too_many_rows(&rows)?;
        }
        Ok(if table.is_open() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })?;
    table.finish()
}

/// Holds the rows to the header's length, since an unquoted `1,5` would shift the cells behind it.
struct Shape {
    delimiter: u8,
    length: usize,
    /// Whether some row has just that length. Some programs end every row but the header with a delimiter.
    is_kept: bool,
    /// A row that is too long by empty cells only, but has what may be a split number.
    doubt: Option<Error>,
}

impl Shape {
    fn check(&mut self, cells: &Cells, length: usize) -> Result<(), Error> {
        let Some((last, _)) = cells.filled.last() else { return Ok(()) };
        if length > self.length && !table::is_remark(cells) {
            let too_long = || {
                cells.refuse(format!(
                    "it has {length} cells, but the header has {}; put quotes around a cell that holds {:?}",
                    self.length,
                    char::from(self.delimiter)
                ))
            };
            if *last >= self.length {
                return Err(too_long());
            }
            let is_split = |pair: &[(usize, Cell)]| {
                pair[0].0 + 1 == pair[1].0 && pair.iter().all(|(_, cell)| cell.starts_with_digit())
            };
            if self.doubt.is_none() && self.delimiter == b',' && cells.filled.windows(2).any(is_split) {
                self.doubt = Some(too_long());
            }
        }
        self.is_kept = self.is_kept || length == self.length && !table::is_remark(cells);
        self.doubt.take_if(|_| self.is_kept).map_or(Ok(()), Err)
    }
}

/// Counts before reading, so that a refusal needs no memory for a million items.
fn refuse_too_many_rows(rows: &Delimited) -> Result<(), Error> {
    let mut filled = 0usize;
    if rows.text.bytes().filter(|&byte| byte == b'\n').count() > MAX_ITEMS + 2 * MAX_PREAMBLE {
        rows.for_each_row(|cells, _| {
            filled += usize::from(!cells.filled.is_empty());
            refuse_too_many(filled.saturating_sub(2 * MAX_PREAMBLE)).map(ControlFlow::Continue)
        })?;
    }
    Ok(())
}
