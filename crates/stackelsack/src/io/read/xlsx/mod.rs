//! XLSX workbooks. Cells are streamed, so a sheet with one cell in its far corner takes no memory.

mod appearance;
mod archive;

use std::collections::BTreeMap;
use std::io::Cursor;
use std::ops::ControlFlow;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::cell::{Cell, Cells, Filled, Merged};
use super::grid::{Companion, Grid, Judge, Likeness, Search, Visitor};
use super::notes::listed;
use super::source;
use crate::error::quoted;
use crate::game::refuse_too_many_segments;
use crate::{Error, Number};
use appearance::{Address, Appearance};
use archive::damaged;

/// What a spreadsheet shows of a number, and writes into a CSV file.
const SHOWN_DIGITS: usize = 15;
/// Excel's own limits are 16,384 columns and 32,767 characters a cell.
const MAX_COLUMNS: usize = 16_384;
const MAX_CELL_BYTES: usize = 4 * 32_767;
/// Stands for a formula without a value.
const UNCALCULATED: &str = "=…";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn recognises(bytes: &[u8]) -> Result<bool, Error> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let problem =
            "this is an old or encrypted Office file; save it as XLSX without a password, or as CSV";
        return Err(Error::Input(problem.into()));
    }
    Ok(bytes.starts_with(b"PK\x03\x04"))
}

/// Which sheet to read.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    /// Its name or its position from 1. Without one, it is the visible sheet with the best header.
    pub name: Option<&'a str>,
    /// What it holds, for messages.
    pub holding: &'a str,
    /// Knows the header of a sheet of segments, if one is of use.
    pub companion: Option<Judge<'a>>,
}

/// Hands the wanted sheet to `read`, with what `judge` makes of its first rows.
pub(super) fn read<T>(
    bytes: &[u8],
    wanted: Wanted,
    judge: Judge,
    notes: &mut Vec<String>,
    read: impl FnOnce(&mut dyn Grid, Search) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut archive = archive::open(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = match wanted.name {
        Some(name) => vec![named_sheet(sheets.map(|sheet| sheet.name.as_str()), name)?.to_owned()],
        None => sheets
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone())
            .collect(),
    };
    let (name, mut search) = best_sheet(&mut workbook, &names, wanted, judge)?;
    let mut companion = None;
    for other in names.iter().filter(|other| *other != name) {
        let Some(judge) = wanted.companion.filter(|_| companion.is_none()) else { break };
        let search = Search::of(&mut Sheet::new(&mut workbook, other, Appearance::default()), judge);
        if search.likeness.is_some() {
            let read = Appearance::of(&mut archive, other)
                .and_then(|appearance| Sheet::new(&mut workbook, other, appearance).keep_from(search.row));
            companion = Some(read.map_err(|error| error.at(format!("sheet {}", quoted(other))))?);
        }
    }
    let is_read =
        |sheet: &String| sheet == name || companion.as_ref().is_some_and(|other| other.name == *sheet);
    let others = listed(names.iter().filter(|sheet| !is_read(sheet)));
    if !others.is_empty() {
        notes.push(format!("read the sheet {}, and passed over {others}", quoted(name)));
    }
    let read = || {
        search.fault.take().map_or(Ok(()), Err)?;
        let appearance = Appearance::of(&mut archive, name)?;
        if appearance.has_doubtful_zeros() {
            notes.push("no spreadsheet has calculated its formulas, and some are saved as 0; open it and save it to be sure".into());
        }
        read(&mut Sheet { companion, ..Sheet::new(&mut workbook, name, appearance) }, search)
    };
    read().map_err(|error| error.at(format!("sheet {}", quoted(name))))
}

/// By name, or else by position from 1.
fn named_sheet<'s>(names: impl Iterator<Item = &'s str> + Clone, wanted: &str) -> Result<&'s str, Error> {
    let by_name = names.clone().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    by_name.or_else(|| names.clone().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?)).ok_or_else(|| {
        Error::Input(format!("there is no sheet {}; give --sheet one of {}", quoted(wanted), listed(names)))
    })
}

/// The one sheet with the best header, or else the first with something like one.
fn best_sheet<'s>(
    workbook: &mut Workbook,
    names: &'s [String],
    wanted: Wanted,
    judge: Judge,
) -> Result<(&'s str, Search), Error> {
    // A damaged sheet may be the one that is meant.
    let likeness =
        |search: &Search| if search.fault.is_some() { Some(Likeness::Sure) } else { search.likeness };
    let searches: Vec<_> = names
        .iter()
        .map(|name| Search::of(&mut Sheet::new(workbook, name, Appearance::default()), judge))
        .collect();
    let best = searches.iter().map(likeness).max().flatten();
    let mut equals: Vec<_> =
        names.iter().zip(searches).filter(|(_, search)| likeness(search) == best).collect();
    if equals.len() > 1 && best >= Some(Likeness::Guessed) {
        let equals = listed(equals.iter().map(|(name, _)| name));
        return Err(Error::Input(format!(
            "several sheets hold {}; give --sheet one of {equals}",
            wanted.holding
        )));
    }
    equals.sort_by_key(|(_, search)| search.words.is_none());
    let first = equals.into_iter().next().map(|(name, search)| (name.as_str(), search));
    first.ok_or_else(|| Error::NotAGame("the workbook has no visible sheet; name one with --sheet".into()))
}

struct Sheet<'s, 'b> {
    workbook: &'s mut Workbook<'b>,
    name: &'s str,
    appearance: Appearance,
    companion: Option<Companion>,
}

impl<'s, 'b> Sheet<'s, 'b> {
    fn new(workbook: &'s mut Workbook<'b>, name: &'s str, appearance: Appearance) -> Self {
        Self { workbook, name, appearance, companion: None }
    }

    /// The filled rows from this one on, each with the merged cells that it shows.
    fn keep_from(mut self, first: usize) -> Result<Companion, Error> {
        let (mut rows, mut bytes) = (Vec::<Cells>::new(), 0);
        self.for_each_row(&mut |cells| {
            if cells.row >= first && !cells.filled.is_empty() {
                let headed = rows.first().map_or(&cells.filled[..], |header| &header.filled[..]);
                let shown = headed.iter().filter_map(|heading| cells.get(Some(heading.position)));
                let kept = Cells::sparse(cells.row, shown.map(Filled::to_static).collect());
                bytes += kept
                    .filled
                    .iter()
                    .map(|filled| (size_of::<Filled>() + filled.text().len()) as u64)
                    .sum::<u64>();
                source::refuse_oversize(bytes).and(refuse_too_many_segments(rows.len(), 0))?;
                rows.push(kept);
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(Companion { name: self.name.into(), rows })
    }
}

impl Grid for Sheet<'_, '_> {
    fn take_companion(&mut self) -> Option<Companion> {
        self.companion.take()
    }

    fn for_each_row(&mut self, visit: Visitor) -> Result<(), Error> {
        let appearance = &self.appearance;
        let mut merged = BTreeMap::new();
        let mut finish = |row: usize, filled: Vec<Filled>| {
            let cells = Cells::sparse(row, filled);
            for filled in &cells.filled {
                if let Some(&last_row) =
                    appearance.merged_down_to.get(&Address { row, column: filled.position })
                {
                    merged.insert(filled.position, Merged { filled: filled.to_static(), last_row });
                }
            }
            visit(&Cells { is_hidden: appearance.hidden_rows.contains(&row), merged: Some(&merged), ..cells })
        };
        let mut reader = self.workbook.worksheet_cells_reader(self.name).map_err(damaged)?;
        let (mut row, mut filled) = (0, Vec::new());
        while let Some(record) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let address = Address { row: record.pos.0 as usize + 1, column: record.pos.1 as usize };
            if address.row != row
                && finish(std::mem::replace(&mut row, address.row), std::mem::take(&mut filled))?.is_break()
            {
                return Ok(());
            }
            let cell = match cell(record.value, record.formula.is_some()) {
                Cell::Number(zero)
                    if zero.is_zero()
                        && record.formula.is_some()
                        && appearance.has_placeholders(address.column) =>
                {
                    UNCALCULATED.into()
                }
                cell => cell,
            };
            if filled.len() == MAX_COLUMNS || matches!(&cell, Cell::Text(text) if text.len() > MAX_CELL_BYTES)
            {
                return Err(damaged(format!("row {row} is larger than a spreadsheet allows")));
            }
            filled.push(Filled {
                position: address.column,
                cell,
                unit: appearance.units.get(&address).copied(),
            });
        }
        finish(row, filled).map(drop)
    }
}

/// Whatever is no number becomes text, which is refused where a number is due.
fn cell(value: DataRef<'_>, is_formula: bool) -> Cell<'_> {
    let text = match value {
        DataRef::Empty if is_formula => UNCALCULATED.into(),
        DataRef::Empty => return Cell::Empty,
        DataRef::SharedString(text) => return text.into(),
        DataRef::Int(whole) => return Cell::Number(whole.into()),
        DataRef::Float(float) => match Number::try_from(float) {
            // 3 * 1.1 is saved as 3.3000000000000003, and meant as 3.3.
            Ok(number) if is_formula => return Cell::Number(number.rounded(SHOWN_DIGITS)),
            Ok(number) => return Cell::Number(number),
            Err(_) => float.to_string(),
        },
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(date) if (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        DataRef::DateTime(_) => "a date".into(),
    };
    Cell::Text(text.into())
}
