//! The columns that limit prices. They are read last, when the other numbers have shown the decimal mark.

use super::super::cell::{Cell, Cells, Filled};
use super::super::column::{Column, normal};
use super::super::options::ReadOptions;
use super::super::source;
use super::super::spelling::{DecimalMark, Reading, Spelling};
use super::super::units::{Measure, PERCENT, Unit};
use super::header::Header;
use super::price_list;
use crate::error::quoted;
use crate::game::refuse_too_many_prices;
use crate::{Error, Item, Owner};

/// A filled cell of such a column.
struct RuleCell {
    item: usize,
    row: usize,
    column: Column,
    filled: Filled<'static>,
    /// One for each price of a list. Empty until the cell is read.
    readings: Vec<Reading>,
}

/// In the order of the rows.
#[derive(Default)]
pub(super) struct RuleCells {
    cells: Vec<RuleCell>,
    bytes: u64,
}

impl RuleCells {
    pub fn push(&mut self, header: &Header, cells: &Cells, item: usize) -> Result<(), Error> {
        for column in Column::RULES {
            let filled = header.position(column).and_then(|position| cells.get(Some(position)));
            let Some(filled) = filled.filter(|filled| !is_nothing(&filled.cell)) else { continue };
            // A workbook can repeat one long text in every row at no cost.
            self.bytes += if let Cell::Text(text) = &filled.cell { text.len() as u64 } else { 0 };
            source::refuse_oversize(self.bytes)?;
            let filled = filled.to_static();
            self.cells.push(RuleCell { item, row: cells.row, column, filled, readings: Vec::new() });
        }
        Ok(())
    }

    /// Reads the numbers. A column without a single one, as a `step` of a process may be, is passed over.
    pub fn read(
        mut self,
        header: &mut Header,
        options: &ReadOptions,
        spelling: &mut Spelling,
    ) -> Result<Self, Error> {
        let mut measure = Measure::default();
        for column in Column::RULES {
            let Some(heading) = header.get(column) else { continue };
            let mut own = self.cells.iter().filter(|cell| cell.column == column).peekable();
            if own.peek().is_some() && !options.maps(column) && !own.any(RuleCell::is_meant) {
                self.cells.retain(|cell| cell.column != column);
                header.pass_over(column);
            } else if let Some(start) = heading.text.find(['(', '[', '%']) {
                let unit = Unit::of_label(&normal(&heading.text[start..]));
                measure.claim(unit, || format!("column {}", quoted(&heading.text)))?;
            }
        }
        let mut listed = 0;
        // A list that is in doubt waits for what the other cells show of the decimal mark.
        for is_last in [false, true] {
            let mark = spelling.evident();
            for cell in self.cells.iter_mut().filter(|cell| cell.readings.is_empty()) {
                let (row, column, text) = (cell.row, cell.column, cell.filled.text());
                let place = || header.place(row, column);
                let parts = match (&cell.filled.cell, column) {
                    (Cell::Text(_), Column::Prices) => match price_list::split(&text, mark) {
                        _ if !is_last && price_list::needs_mark(&text) => continue,
                        Some(parts) => {
                            // A result's lists are text, which keeps its points in any spreadsheet.
                            let is_ours = header.is_result && parts.len() > 1;
                            let cell = |part| match str::parse(part) {
                                Ok(number) if is_ours => Cell::Number(number),
                                _ => Cell::from(part),
                            };
                            parts.into_iter().map(|part| Filled::new(0, cell(part))).collect()
                        }
                        None => return Err(in_doubt(&text).at(place())),
                    },
                    _ => vec![cell.filled.clone()],
                };
                listed += if column == Column::Prices { parts.len() } else { 0 };
                refuse_too_many_prices(listed)?;
                let read = |part| spelling.read(part, &mut measure, place);
                cell.readings = parts.iter().map(read).collect::<Result<_, _>>()?;
                if measure.name() == Some(PERCENT) {
                    let fix = format!("write amounts, or give --column {column}= to pass it over");
                    return Err(
                        Error::Input(format!("this is a rate, and a price is an amount; {fix}")).at(place())
                    );
                }
            }
        }
        Ok(self)
    }

    /// Gives the items their rules, and says if the lists look like plain prices.
    pub fn settle(
        self,
        header: &Header,
        mark: DecimalMark,
        items: &mut [Item],
    ) -> Result<Option<String>, Error> {
        for cells in self.cells.chunk_by(|one, next| one.item == next.item) {
            let RuleCell { item, row, column, .. } = cells[0];
            let item = &mut items[item];
            let name = item.name.as_deref().map(quoted);
            if item.owner == Owner::Follower {
                return Err(Error::Input(format!(
                    "{}: {} is the follower's, and has no price to limit; empty the cell, or give --column \
                     {column}= to pass the column over",
                    header.place(row, column),
                    name.as_deref().unwrap_or("the item")
                )));
            }
            let mut rule = item.price_rule().clone();
            for cell in cells {
                let mut numbers = cell.readings.iter().map(|reading| reading.clone().settled(mark));
                match cell.column {
                    Column::MinPrice => rule.min_price = numbers.next(),
                    Column::MaxPrice => rule.max_price = numbers.next(),
                    Column::Step => rule.step = numbers.next(),
                    _ => rule.prices = Some(numbers.collect()),
                }
            }
            *item = item.clone().with_price_rule(rule);
            let name = name.map(|name| format!(", {name}")).unwrap_or_default();
            item.validate_price_rule().map_err(|error| error.at(format!("row {row}{name}")))?;
        }
        let mut lists = self.cells.iter().filter(|cell| cell.column == Column::Prices).peekable();
        let are_single = lists.peek().is_some() && lists.all(|list| list.readings.len() == 1);
        Ok(header.get(Column::Prices).filter(|_| are_single && !header.is_result).map(|heading| {
            let heading = quoted(&heading.text);
            format!(
                "an item with a price under {heading} may have no other; --column prices= passes them over"
            )
        }))
    }
}

impl RuleCell {
    /// Whether it starts with a number, perhaps after a bracket or a currency.
    fn is_meant(&self) -> bool {
        let text = self.filled.text();
        let first = text.trim_start_matches(['[', '{', ' ']).split([';', '|']).next().unwrap_or_default();
        super::is_meant_as_number(&first.trim().into())
    }
}

/// What people and programs write where there is no rule.
fn is_nothing(cell: &Cell) -> bool {
    let is_among =
        |text: &str| ["n/a", "na", "nan", "none", "null"].iter().any(|word| text.eq_ignore_ascii_case(word));
    cell.is_dash() || matches!(cell, Cell::Text(_)) && is_among(&cell.text())
}

fn in_doubt(text: &str) -> Error {
    Error::Input(format!(
        "{} may be one price or several; put a semicolon between prices, or after a single one",
        quoted(text)
    ))
}
