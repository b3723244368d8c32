//! XLSX workbooks. Cells are streamed, so a sheet with one cell in its far corner takes no memory.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::source::MAX_BYTES;
use super::table::{self, Cell, Cells, Table};
use super::{Draft, ReadOptions};
use crate::error::quoted;
use crate::io::escape::printable;
use crate::{Error, Number};

/// What a spreadsheet shows of a number, and writes into a CSV file.
const SHOWN_DIGITS: usize = 15;
/// Excel's own limits are 16,384 columns and 32,767 characters a cell.
const MAX_COLUMNS: usize = 16_384;
const MAX_CELL_BYTES: usize = 4 * 32_767;

/// Styles take thirty times their size in memory, and no real workbook has this many.
const MAX_STYLES_BYTES: u64 = 16 << 20;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Draft, Error> {
    inspect_archive(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets: Vec<_> =
        sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect();
    let name = match &options.sheet {
        Some(wanted) => named_sheet(&sheets, wanted)?,
        None => sheet_with_a_game(&mut workbook, &sheets, options)?,
    };
    let mut table = Table::new(options, false);
    let draft = feed(&mut workbook, name, &mut table, Table::is_open).and_then(|()| table.finish());
    draft.map_err(|error| error.at(format!("sheet {}", quoted(name))))
}

fn damaged(error: impl ToString) -> Error {
    let said: String = error.to_string().chars().take(120).collect();
    Error::Input(format!("the workbook is damaged or cut off ({}); save it again", printable(&said)))
}

/// Unpacks everything into nothing first, since stated sizes may be false, and a reader that stops at the
/// last cell never gets to the checksum.
fn inspect_archive(bytes: &[u8]) -> Result<(), Error> {
    let too_large =
        || Error::Input("unpacked, it is larger than the limit of 256 MiB; keep only the game in it".into());
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut stated, mut is_workbook) = (0u64, false);
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        stated = stated.saturating_add(part.size());
        let name = part.name_raw().to_ascii_lowercase();
        is_workbook |= name.ends_with(b"workbook.xml");
        if name.ends_with(b"styles.xml") && part.size() > MAX_STYLES_BYTES {
            return Err(Error::Input("its styles pass the limit of 16 MiB; save the table as CSV".into()));
        }
    }
    if !is_workbook {
        return Err(Error::NotAGame(
            "this archive is no XLSX workbook; save the table as XLSX or CSV".into(),
        ));
    }
    if stated > MAX_BYTES {
        return Err(too_large());
    }
    let mut room = MAX_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.take(12).map(quoted).collect::<Vec<_>>().join(", ")
}

/// By name, or else by position from 1.
fn named_sheet<'s>(sheets: &'s [(String, bool)], wanted: &str) -> Result<&'s str, Error> {
    let names = || sheets.iter().map(|(name, _)| name.as_str());
    let by_name = names().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    by_name.or_else(|| names().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?)).ok_or_else(|| {
        Error::Input(format!("there is no sheet {}; give --sheet one of {}", quoted(wanted), listed(names())))
    })
}

/// The one visible sheet with a header, or else the first with something like one.
fn sheet_with_a_game<'s>(
    workbook: &mut Workbook,
    sheets: &'s [(String, bool)],
    options: &ReadOptions,
) -> Result<&'s str, Error> {
    let (mut games, mut near_miss) = (Vec::new(), None);
    for (name, _) in sheets.iter().filter(|(_, is_visible)| *is_visible) {
        let mut table = Table::new(options, false);
        let fed = feed(workbook, name, &mut table, |table| table.is_open() && !table.has_header());
        if fed.is_err() || table.has_header() {
            games.push(name.as_str());
        } else if !matches!(table.finish(), Err(Error::NotAGame(_))) {
            near_miss.get_or_insert(name.as_str());
        }
    }
    match games[..] {
        [] => near_miss.ok_or_else(table::not_a_game),
        [name] => Ok(name),
        _ => Err(Error::Input(format!(
            "several sheets hold a game; give --sheet one of {}",
            listed(games.into_iter())
        ))),
    }
}

fn feed<'o>(
    workbook: &mut Workbook,
    sheet: &str,
    table: &mut Table<'o>,
    wants_more: impl Fn(&Table<'o>) -> bool,
) -> Result<(), Error> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut row, mut cells) = (0, Vec::new());
    while let Some(record) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let (cell_row, column) = (record.pos.0 as usize + 1, record.pos.1 as usize);
        if cell_row != row {
            table.push(&Cells::new(row, cells.drain(..)))?;
            if !wants_more(table) {
                return Ok(());
            }
            row = cell_row;
        }
        let cell = cell(record.value, record.formula.is_some());
        if cells.len() == MAX_COLUMNS || matches!(&cell, Cell::Text(text) if text.len() > MAX_CELL_BYTES) {
            return Err(damaged(format!("row {row} is larger than a spreadsheet allows")));
        }
        cells.push((column, cell));
    }
    table.push(&Cells::new(row, cells))
}

/// Whatever is no number becomes text, which is refused where a number is due.
fn cell(value: DataRef<'_>, is_formula: bool) -> Cell<'_> {
    let text = match value {
        DataRef::Empty if is_formula => "=…".into(),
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
