//! A result as a workbook: the items and a summary, and what else the game has: a price list, segments, links, settings.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::fields;
use super::figures::count;
use super::sheet::{self, Sheet};
use super::shop;
use super::values::{Cell, Field};
use crate::io::escape::in_text_cell;
use crate::io::keys;
use crate::{Number, Report, Settings};

/// What a spreadsheet keeps of a number.
const KEPT_DIGITS: u32 = 15;
const MOST_CHARACTERS: usize = 32_767;
/// The rows of a larger result wait in a temporary file, since each takes over a kilobyte in memory.
const MOST_ROWS_IN_MEMORY: usize = 20_000;
/// Higher levels take several times as long for a slightly smaller file.
const COMPRESSION: u8 = 2;
const NAME_WIDTH: u8 = 26;
const NUMBER_WIDTH: u8 = 14;
const LAST_COLUMN: u16 = 29;

type Fill = fn(&mut Tab, Report) -> io::Result<()>;

/// Returns the warnings. Nothing is written if a sheet cannot hold the result.
pub(super) fn result(report: Report, out: &mut dyn Write) -> io::Result<Vec<String>> {
    // The crate panics if a write to its temporary file fails.
    let (bytes, prices_as_text) = panic::catch_unwind(AssertUnwindSafe(|| {
        workbook(report, MOST_ROWS_IN_MEMORY)
    }))
    .map_err(|_| io::Error::other("the rows could not be kept; make room in the temporary folder"))??;
    out.write_all(&bytes).and_then(|()| out.flush())?;
    let warning = (prices_as_text > 0).then(|| {
        let cells = if prices_as_text == 1 { "1 price".into() } else { count(prices_as_text) + " prices" };
        format!(
            "a spreadsheet's numbers keep {KEPT_DIGITS} digits, too few for {cells}, saved as text instead. \
             Rounding them can lose a sale; for shorter prices, solve with a step or a larger tolerance"
        )
    });
    Ok(warning.into_iter().collect())
}

/// The file, and how many of its prices are text.
fn workbook(report: Report, most_rows_in_memory: usize) -> io::Result<(Vec<u8>, usize)> {
    let mut tabs: Vec<(&str, Fill)> =
        vec![(keys::ITEMS, |tab, report| sheet::items(tab, report)), (keys::SUMMARY, summary)];
    let game = report.response.game();
    if !game.segments().is_empty() {
        tabs.push((keys::SEGMENTS, segments));
    }
    if !game.links().is_empty() {
        tabs.push((keys::LINKS, |tab, report| shop::links(tab, report)));
    }
    if *game.settings() != Settings::NONE {
        tabs.push((keys::SETTINGS, |tab, report| shop::settings(tab, report)));
    }
    // Programs may take the items for the first sheet of any game that format 2 can state.
    let price_list: (&str, Fill) = (keys::PRICE_LIST, |tab, report| shop::price_list(tab, report));
    if game.states_a_market(report.response.rules()) {
        tabs.insert(0, price_list);
    } else if !game.segments().is_empty() {
        tabs.push(price_list);
    }
    let rows: usize = report.response.followers().iter().map(|one| one.game().items().len().max(1)).sum();
    let (mut workbook, mut prices_as_text) = (Workbook::new(), 0);
    for (name, fill) in tabs {
        let worksheet = match rows > most_rows_in_memory {
            true => workbook.add_worksheet_with_constant_memory().map_err(refusal)?,
            false => workbook.add_worksheet(),
        };
        if name == keys::PRICE_LIST {
            worksheet.set_active(true);
        }
        let mut tab = Tab::new(worksheet, name).map_err(refusal)?;
        fill(&mut tab, report)?;
        prices_as_text += tab.prices_as_text;
    }
    let bytes = workbook.set_zip_compression_level(COMPRESSION).save_to_buffer().map_err(refusal)?;
    Ok((bytes, prices_as_text))
}

fn refusal(error: XlsxError) -> io::Error {
    let limit = match error {
        XlsxError::RowColumnLimitError => "1,048,576 rows on a sheet, and the result has more",
        XlsxError::MaxStringLengthExceeded => "32,767 characters in a cell, and a name or a list is longer",
        other => return io::Error::other(other.to_string()),
    };
    io::Error::other(format!("a workbook holds {limit}; write CSV or JSON instead"))
}

/// The fields at the top of the JSON, one a row.
fn summary(sheet: &mut Tab, report: Report) -> io::Result<()> {
    fn fact(sheet: &mut Tab, name: &str, field: Field) -> io::Result<()> {
        let [shown, twin] = match field {
            Field::Word(text) | Field::Text(text) => [Cell::Text(text), Cell::Empty],
            Field::Flag(flag) => [Cell::Flag(flag), Cell::Empty],
            Field::Plain(number) => [Cell::Worked(number), Cell::Empty],
            Field::Given(number) | Field::Worked(number) => [Cell::Worked(number), Cell::Twin(number)],
            Field::Object(members) => {
                let mut written = Ok(());
                members(&mut |key, field| {
                    if written.is_ok() {
                        written = fact(sheet, &format!("{name}_{key}"), field);
                    }
                });
                return written;
            }
            Field::List(endings) if name == keys::MORE_ENDINGS => {
                let mut all = Vec::new();
                endings(&mut |ending| {
                    all.extend(if let Field::Stated(it) = ending { Some(it.to_string()) } else { None })
                });
                return if all.is_empty() {
                    Ok(())
                } else {
                    sheet.row([name, &all.join("; ")].map(Cell::Word))
                };
            }
            Field::Null | Field::Unnamed(..) | Field::Stated(_) | Field::Price { .. } => return Ok(()),
            Field::List(_) | Field::Lines(_) | Field::Items(_) => return Ok(()),
        };
        // The exact total of many fractions can be longer than a cell. The JSON has it.
        let fits =
            |twin: &Cell| !matches!(twin, Cell::Twin(exact) if exact.to_string().len() > MOST_CHARACTERS);
        sheet.row([Cell::Word(name), shown].into_iter().chain(Some(twin).filter(fits)))
    }
    let mut written = sheet.row(["field", "content", "exact"].map(Cell::Word));
    fields::of_summary(report, &mut |key, field| {
        if written.is_ok() {
            written = fact(sheet, key, field);
        }
    });
    written
}

fn segments(sheet: &mut Tab, Report { response, .. }: Report) -> io::Result<()> {
    let headings = [keys::SEGMENT, keys::COUNT, keys::CAPACITY, keys::PAYOFF, keys::EARNS];
    sheet.row(headings.into_iter().chain(response.baseline().map(|_| keys::TODAY_EARNS)).map(Cell::Word))?;
    for (index, (stated, one)) in response.game().segments().iter().zip(response.segments()).enumerate() {
        sheet.cell(Cell::Text(&response.game().segment_name(index)));
        let numbers =
            [&stated.exact_count(), one.game().capacity(), one.payoff(), &response.segment_earns(index)];
        let earned = response.baseline().map(|today| today.response.segment_earns(index));
        sheet.row(numbers.into_iter().chain(&earned).map(Cell::Worked))?;
    }
    Ok(())
}

/// A worksheet that is filled cell by cell.
struct Tab<'a> {
    worksheet: &'a mut Worksheet,
    row: u32,
    column: u16,
    heading: Format,
    /// Under it, text stays text when someone edits the cell.
    text: Format,
    prices_as_text: usize,
    /// Of a cell in this row.
    failure: Option<XlsxError>,
}

impl<'a> Tab<'a> {
    fn new(worksheet: &'a mut Worksheet, name: &str) -> Result<Self, XlsxError> {
        worksheet.set_name(name)?.set_freeze_panes(1, 0)?;
        worksheet.set_column_width(0, NAME_WIDTH)?.set_column_range_width(1, LAST_COLUMN, NUMBER_WIDTH)?;
        let (heading, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
        Ok(Self { worksheet, row: 0, column: 0, heading, text, prices_as_text: 0, failure: None })
    }

    fn text(&mut self, text: &str) -> Result<(), XlsxError> {
        let format = if self.row == 0 { &self.heading } else { &self.text };
        self.worksheet.write_string_with_format(self.row, self.column, text, format).map(drop)
    }

    fn put(&mut self, cell: Cell) -> Result<(), XlsxError> {
        let as_float =
            |number: &Number| Some(number.to_f64()).filter(|float| float.is_normal() || number.is_zero());
        let (number, float) = match cell {
            Cell::Empty | Cell::Text("") => return Ok(()),
            Cell::Word(word) => return self.text(word),
            Cell::Text(text) => return self.text(&in_text_cell(text)),
            Cell::Flag(flag) => return self.worksheet.write_boolean(self.row, self.column, flag).map(drop),
            Cell::Worked(number) => (number, as_float(number)),
            Cell::Given(number) | Cell::Price(number) if number.is_short(KEPT_DIGITS) => {
                (number, as_float(number))
            }
            Cell::Given(number) | Cell::Price(number) | Cell::Twin(number) => (number, None),
        };
        match float {
            Some(float) => self.worksheet.write_number(self.row, self.column, float).map(drop),
            None => {
                self.prices_as_text += usize::from(matches!(cell, Cell::Price(_)));
                self.text(&number.to_string())
            }
        }
    }
}

impl Sheet for Tab<'_> {
    type Refusal = io::Error;

    fn cell(&mut self, cell: Cell) {
        if let Err(error) = self.put(cell) {
            self.failure = Some(error);
        }
        self.column += 1;
    }

    fn end_row(&mut self) -> io::Result<()> {
        (self.row, self.column) = (self.row + 1, 0);
        self.failure.take().map_or(Ok(()), |error| Err(refusal(error)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::number;
    use crate::{Game, Item, Options, Owner, ReadOptions, Reader, respond};

    #[test]
    fn rows_that_waited_in_a_file_read_back() {
        let items = ["'=x", " <a> & _x0041_", "a\nb"].map(|name| Item::new(Owner::Leader, 1).with_name(name));
        let game = Game::new(2, items.to_vec()).unwrap();
        let response =
            respond(&game, &["0.5", "0", "8000000000.0000001"].map(number), &Options::default()).unwrap();
        let (bytes, _) = workbook((&response).into(), 0).unwrap();
        let options = ReadOptions::default();
        assert_eq!(Game::from_bytes(&bytes, &options).unwrap(), game);
        let in_memory = workbook((&response).into(), usize::MAX).unwrap().0;
        let [waited, kept] =
            [bytes, in_memory].map(|file| Reader::new(&options).offers_from_bytes(&game, &file).unwrap());
        assert_eq!((&waited[..2], &waited[2]), (&response.offers()[..2], &kept[2]));
    }
}
