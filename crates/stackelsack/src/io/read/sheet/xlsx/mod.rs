//! XLSX workbooks. Cells are streamed, so a sheet with one cell in its far corner takes no memory.

mod appearance;
mod archive;

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::super::cell::Cell;
use super::super::notes::listed;
use super::{Sheet, Stored, trim};
use crate::error::quoted;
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

pub(in crate::io::read) fn recognises(bytes: &[u8]) -> Result<bool, Error> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let problem =
            "this is an old or encrypted Office file; save it as XLSX without a password, or as CSV";
        return Err(Error::Input(problem.into()));
    }
    Ok(bytes.starts_with(b"PK\x03\x04"))
}

/// The sheet of this name or position, or else all. Hidden ones stay empty, and are there to be named.
pub(in crate::io::read) fn sheets(bytes: &[u8], name: Option<&str>) -> Result<Vec<Sheet>, Error> {
    let mut archive = archive::open(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let all = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = match name {
        Some(name) => vec![(named_sheet(all.map(|sheet| sheet.name.as_str()), name)?.to_owned(), true)],
        None => all.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect(),
    };
    if !names.iter().any(|(_, is_visible)| *is_visible) {
        return Err(Error::NotAGame("the workbook has no visible sheet; name one with --sheet".into()));
    }
    let mut read = |name: &str, is_visible: bool| match is_visible {
        true => read_sheet(&mut workbook, name, &Appearance::of(&mut archive, name)?),
        false => Ok(Sheet { name: Some(name.into()), ..Sheet::default() }),
    };
    let located = |(name, is_visible): &(String, bool)| {
        read(name, *is_visible).map_err(|error: Error| error.at(format!("sheet {}", quoted(name))))
    };
    names.iter().map(located).collect()
}

/// By name, or else by position from 1.
fn named_sheet<'s>(names: impl Iterator<Item = &'s str> + Clone, wanted: &str) -> Result<&'s str, Error> {
    let by_name = names.clone().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    by_name.or_else(|| names.clone().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?)).ok_or_else(|| {
        Error::Input(format!("there is no sheet {}; give --sheet one of {}", quoted(wanted), listed(names)))
    })
}

fn read_sheet(workbook: &mut Workbook, name: &str, appearance: &Appearance) -> Result<Sheet, Error> {
    let doubt = appearance.has_doubtful_zeros().then_some(
        "no spreadsheet has calculated its formulas, and some are saved as 0; open it and save it to be sure",
    );
    let mut sheet = Sheet { name: Some(name.into()), doubt, ..Sheet::default() };
    // A workbook can repeat one long text in every row at no cost, so each is kept once, by its address.
    let (mut shared_texts, mut merged, mut row) = (HashMap::new(), Merged::default(), 0);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(record) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let address = Address { row: record.pos.0 as usize + 1, column: record.pos.1 as usize };
        if address.row != row {
            merged.end_row(&mut sheet, std::mem::replace(&mut row, address.row), appearance)?;
        }
        let shared = if let DataRef::SharedString(text) = record.value { Some(text) } else { None };
        let is_formula = record.formula.is_some() || appearance.is_in_array(address);
        let cell = match cell(record.value, is_formula) {
            Cell::Number(zero)
                if zero.is_zero() && is_formula && appearance.has_placeholders(address.column) =>
            {
                UNCALCULATED.into()
            }
            cell => cell,
        };
        if sheet.open_row().len() == MAX_COLUMNS
            || matches!(&cell, Cell::Text(text) if text.len() > MAX_CELL_BYTES)
        {
            return Err(damaged(format!("row {row} is larger than a spreadsheet allows")));
        }
        match shared {
            None => sheet.push_cell(address.column, &cell, appearance.units.get(&address).copied())?,
            Some(text) => {
                let key = (text.as_ptr(), text.len());
                let kept = shared_texts.get(&key).cloned().map_or_else(|| sheet.keep(trim(text)), Ok)?;
                shared_texts.insert(key, kept.clone());
                sheet.push(Stored::text(address.column, kept))?;
            }
        }
    }
    merged.end_row(&mut sheet, row, appearance).map(|()| sheet)
}

/// By column, the merged cell that reaches down into the rows to come, with its last row.
#[derive(Default)]
struct Merged(BTreeMap<u32, (Stored, usize)>);

impl Merged {
    /// Repeats the merged cells in the row, if it has any cell of its own.
    fn end_row(&mut self, sheet: &mut Sheet, row: usize, appearance: &Appearance) -> Result<(), Error> {
        if sheet.open_row().is_empty() {
            return Ok(());
        }
        self.0.retain(|_, (_, last_row)| *last_row >= row);
        let mut inherited = self.0.clone();
        for cell in sheet.open_row().iter() {
            inherited.remove(&cell.position);
            if let Some(&last_row) =
                appearance.merged_down_to.get(&Address { row, column: cell.position as usize })
            {
                self.0.insert(cell.position, (Stored { is_inherited: true, ..cell.clone() }, last_row));
            }
        }
        inherited.into_values().try_for_each(|(cell, _)| sheet.push(cell))?;
        sheet.end_row(row, 0, appearance.hidden_rows.contains(&row))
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
            // What a formula works out counts as the spreadsheet shows it, and saves it as CSV.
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
