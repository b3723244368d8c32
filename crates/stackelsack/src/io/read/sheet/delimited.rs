//! CSV and TSV: finds the delimiter, and splits the rows.

use std::io::Read;

use super::{MAX_PREAMBLE, Sheet};
use crate::Error;

const OTHER_DELIMITERS: [u8; 3] = *b";\t|";
const MAX_LINE_BYTES: usize = 1 << 20;
/// Follows the text. Decoded text has no NUL, so this row is missing only if an open quote swallowed it.
const END: &str = "\n\0";

/// Takes the delimiter from a `sep=;` line, or else the one under which the first rows have the highest `rank`.
/// Those rows come with it.
pub(in crate::io::read) fn sniff<R: Ord>(text: &str, rank: impl Fn(&Sheet) -> R) -> (Delimited<'_>, Sheet) {
    let first_line = text.lines().next().unwrap_or_default();
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter @ ..0x80, ..] =
        first_line.trim_start_matches('"').as_bytes()
    {
        let file =
            Delimited { text: text.get(first_line.len() + 1..).unwrap_or_default(), delimiter: *delimiter };
        return (file, file.start());
    }
    let comma = Delimited { text, delimiter: b',' };
    let mut best = (comma, comma.start());
    let mut best_rank = rank(&best.1);
    for delimiter in OTHER_DELIMITERS.into_iter().filter(|&it| comma.first_bytes().contains(char::from(it))) {
        let file = Delimited { text, delimiter };
        let start = file.start();
        let own_rank = rank(&start);
        if own_rank > best_rank {
            (best, best_rank) = ((file, start), own_rank);
        }
    }
    best
}

/// Text, and the character between its cells.
#[derive(Clone, Copy)]
pub(in crate::io::read) struct Delimited<'t> {
    text: &'t str,
    delimiter: u8,
}

impl<'t> Delimited<'t> {
    pub fn sheet(self) -> Result<Sheet, Error> {
        let mut sheet = self.empty_sheet();
        self.fill(&mut sheet, usize::MAX).map(|()| sheet)
    }

    fn first_bytes(self) -> &'t str {
        &self.text[..self.text.floor_char_boundary(MAX_LINE_BYTES)]
    }

    /// The rows among which a header may stand. A fault shows again when the text is read for good.
    fn start(self) -> Sheet {
        let mut sheet = self.empty_sheet();
        _ = Self { text: self.first_bytes(), ..self }.fill(&mut sheet, MAX_PREAMBLE + 1);
        sheet
    }

    fn empty_sheet(self) -> Sheet {
        Sheet { delimiter: Some(self.delimiter), point_is_usual: self.delimiter == b',', ..Sheet::default() }
    }

    fn fill(self, sheet: &mut Sheet, most_rows: usize) -> Result<(), Error> {
        let bytes = self.text.as_bytes();
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(self.delimiter);
        let mut reader = reader.from_reader(bytes.chain(END.as_bytes()));
        let (mut record, mut row) = (csv::StringRecord::new(), 0);
        while sheet.rows.len() < most_rows {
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
                break;
            }
            match record.as_slice() {
                "\0" => break,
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
            for (position, field) in record.iter().enumerate() {
                sheet.push_text(position, unquoted(field))?;
            }
            sheet.end_row(row, record.len(), false)?;
        }
        Ok(())
    }
}

/// The reader lets a stray quote run on to the next one, and would hide the items between them in a cell.
fn is_well_quoted(field: &str, row: &str) -> bool {
    [field, field.trim_end_matches(' ')]
        .iter()
        .any(|field| row.contains(&format!("\"{}\"", field.replace('"', "\"\""))))
}

/// A quote after a space, as in `a, "leader"`, is no quote to CSV but is one to its author.
fn unquoted(field: &str) -> &str {
    let inner = field.strip_prefix(' ').and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.unwrap_or(field)
}
