//! The items of a table, row by row.

use std::collections::BTreeSet;

use super::super::cell::{Cells, Filled};
use super::super::column::{Column, normal};
use super::super::notes::Rows;
use super::super::options::ReadOptions;
use super::super::source;
use super::super::spelling::{DecimalMark, Reading, Spelling, is_meant_as_number};
use super::super::units::{self, Measure, Unit};
use super::header::Header;
use super::owners::Owners;
use super::rules::RuleCells;
use super::totals::{Label, Totals};
use crate::error::quoted;
use crate::game::{refuse_too_many, within_limit};
use crate::io::escape::without_formula_guard;
use crate::{Error, Item, Number, Owner};

/// A column that counts only if it holds numbers: a `value` may be `high`, and a `return` a date.
#[derive(Default)]
struct Tentative {
    has_numbers: bool,
    /// Why the first cell that is no number would be refused.
    fault: Option<Error>,
}

impl Tentative {
    fn admit<T>(&mut self, filled: &Filled, read: Result<T, Error>) -> Result<Option<T>, Error> {
        match read {
            Err(fault) if !is_meant_as_number(&filled.cell) => _ = self.fault.get_or_insert(fault),
            read => {
                self.has_numbers = true;
                return self.fault.take().map_or(read.map(Some), Err);
            }
        }
        self.fault.take_if(|_| self.has_numbers).map_or(Ok(None), Err)
    }
}

/// A number that a decimal comma would change.
struct Doubt {
    item: usize,
    column: Column,
    with_comma: Number,
}

/// How a table spells its numbers, and in which units.
pub(super) struct Numbers {
    pub spelling: Spelling,
    /// The capacity's too.
    pub weights: Measure,
    pub profits: Measure,
}

pub(super) struct Items<'o> {
    options: &'o ReadOptions,
    pub owners: Owners<'o>,
    pub items: Vec<Item>,
    pub quantities: Vec<usize>,
    pub rules: RuleCells,
    /// The sum of the quantities.
    pub count: usize,
    doubts: Vec<Doubt>,
    totals: Totals,
    name_bytes: u64,
    profit: Tentative,
    quantity: Tentative,
    /// The columns that give each row's unit of weight, and its currency.
    unit_column: Option<usize>,
    currency_column: Option<usize>,
    pub without_quantity: Rows,
    pub without_profit: Rows,
    pub hidden: Rows,
    /// The columns that have cells but no heading.
    pub unheaded: BTreeSet<usize>,
}

impl<'o> Items<'o> {
    pub fn new(options: &'o ReadOptions, header: &Header) -> Self {
        let other = |words: &[&str]| {
            header
                .others
                .iter()
                .find(|other| words.contains(&normal(&other.text).as_str()))
                .map(|other| other.position)
        };
        // Beside `weight (kg)`, a unit is that of something else.
        let has_unit = |column| {
            header.get(column).is_some_and(|heading| Unit::of_label(&normal(&heading.text)).name.is_some())
        };
        let units = header
            .get(Column::Quantity)
            .filter(|heading| normal(&heading.text) == "units")
            .map(|heading| heading.position);
        let unit_column =
            other(&["unit", "units", "uom", "weight unit"]).or(units).filter(|_| !has_unit(Column::Weight));
        let currency_column = other(&["currency"]).filter(|_| !has_unit(Column::Profit));
        Self {
            options,
            owners: Owners::new(options),
            items: Vec::new(),
            quantities: Vec::new(),
            rules: RuleCells::default(),
            count: 0,
            doubts: Vec::new(),
            totals: Totals::default(),
            name_bytes: 0,
            profit: Tentative::default(),
            quantity: Tentative::default(),
            unit_column,
            currency_column,
            without_quantity: Rows::default(),
            without_profit: Rows::default(),
            hidden: Rows::default(),
            unheaded: BTreeSet::new(),
        }
    }

    pub fn push(&mut self, header: &Header, cells: &Cells, numbers: &mut Numbers) -> Result<(), Error> {
        let get = |column| cells.get(header.position(column));
        let place = |column| header.place(cells.row, column);
        let refuse = |column, problem: &str| Error::Input(problem.into()).at(place(column));
        let name = get(Column::Name).map(|filled| without_formula_guard(&filled.text()).to_owned());
        let label = self.label(header, cells, name.as_deref());
        let is_total = || {
            let column = if name.is_some() { Column::Name } else { Column::Weight };
            refuse(
                column,
                "this looks like a row of totals; delete it, or give it another name if it is an item",
            )
        };
        if label == Label::Total {
            return Err(is_total());
        }
        let owner = match get(Column::Owner) {
            Some(filled) => self
                .owners
                .read(&filled.cell)
                .map_err(|error| header.doubting(Column::Owner, error.at(place(Column::Owner))))?,
            None if header.position(Column::Owner).is_none() => Owner::Follower,
            None => {
                return Err(refuse(
                    Column::Owner,
                    "it is empty; write leader or follower, or delete the row",
                ));
            }
        };
        let weight = get(Column::Weight)
            .ok_or_else(|| refuse(Column::Weight, "it is empty; write the weight, or delete the row"))?;
        let weight = numbers.spelling.read(weight, &mut numbers.weights, || place(Column::Weight));
        let weight = weight.map_err(|error| header.doubting(Column::Weight, error))?;
        let profit = self.profit(header, cells, numbers)?.unwrap_or_else(|| weight.clone());
        let limited = |number, column| within_limit(number).map_err(|error| error.at(place(column)));
        let item = Item::new(owner, limited(weight.number, Column::Weight)?)
            .with_profit(limited(profit.number, Column::Profit)?);
        if label == Label::Suspect && self.totals.are_matched_by(&item, &self.items) {
            return Err(is_total());
        }
        let quantity = self.quantity(header, cells)?;
        self.count = self.count.saturating_add(quantity);
        refuse_too_many(self.count.max(self.items.len() + 1))?;
        // A workbook can repeat one long text in every row at no cost.
        self.name_bytes += name.as_ref().map_or(0, |name| name.len() as u64 * quantity.max(1) as u64);
        source::refuse_oversize(self.name_bytes)?;
        self.observe(header, cells, numbers)?;
        self.rules.push(header, cells, self.items.len())?;
        for (column, other) in [(Column::Weight, weight.with_comma), (Column::Profit, profit.with_comma)] {
            self.doubts.extend(other.map(|with_comma| Doubt { item: self.items.len(), column, with_comma }));
        }
        self.items.push(Item { name, ..item });
        self.quantities.extend(header.get(Column::Quantity).map(|_| quantity));
        Ok(())
    }

    fn label(&self, header: &Header, cells: &Cells, name: Option<&str>) -> Label {
        let lacks_name = name.is_none() && self.items.last().is_some_and(|item| item.name.is_some());
        match header.is_result {
            true => Label::Ordinary,
            false => Label::of_row(cells, name.filter(|_| !header.is_guess(Column::Name)), lacks_name),
        }
    }

    fn profit(
        &mut self,
        header: &Header,
        cells: &Cells,
        numbers: &mut Numbers,
    ) -> Result<Option<Reading>, Error> {
        let Some(filled) = cells.get(header.position(Column::Profit)) else {
            self.without_profit.add(cells.row);
            return Ok(None);
        };
        let read =
            numbers.spelling.read(filled, &mut numbers.profits, || header.place(cells.row, Column::Profit));
        if header.is_guess(Column::Profit) { self.profit.admit(filled, read) } else { read.map(Some) }
    }

    fn quantity(&mut self, header: &Header, cells: &Cells) -> Result<usize, Error> {
        let Some(filled) = cells.get(header.position(Column::Quantity)) else {
            self.without_quantity.add(cells.row);
            return Ok(1);
        };
        let text = filled.text();
        // `1.000` may be one or a thousand.
        let is_clear = text.split_once('.').is_none_or(|(_, decimals)| decimals.len() != 3);
        let whole = text.replace(",0", ".0").parse::<Number>().ok().and_then(|number| number.to_count());
        let read = whole.filter(|_| is_clear && !text.contains(",000")).ok_or_else(|| {
            let place = header.place(cells.row, Column::Quantity);
            Error::Input(format!(
                "{place}: {} is no number of items; write plain digits, such as 3, or give --column quantity= to pass it over",
                quoted(&text)
            ))
        });
        match self.options.heading(Column::Quantity) {
            Some(_) => read,
            None => Ok(self.quantity.admit(filled, read)?.unwrap_or(1)),
        }
    }

    /// Keeps what the notes will say of this row, and holds its unit against those above.
    fn observe(&mut self, header: &Header, cells: &Cells, numbers: &mut Numbers) -> Result<(), Error> {
        if cells.is_hidden {
            self.hidden.add(cells.row);
        }
        let positions = cells.filled.iter().map(|filled| filled.position);
        self.unheaded.extend(positions.filter(|&position| !header.has_heading_at(position)));
        for (column, measure) in
            [(self.unit_column, &mut numbers.weights), (self.currency_column, &mut numbers.profits)]
        {
            let unit = cells.get(column).and_then(|filled| units::known(&filled.text()));
            measure.claim(Unit::named(unit), || format!("row {}", cells.row))?;
        }
        Ok(())
    }

    /// The columns that turned out to hold no numbers.
    pub fn idle_columns(&self, header: &Header) -> impl Iterator<Item = Column> + use<> {
        let profit = header.is_guess(Column::Profit) && !self.profit.has_numbers;
        let quantity = self.options.heading(Column::Quantity).is_none() && !self.quantity.has_numbers;
        [profit.then_some(Column::Profit), quantity.then_some(Column::Quantity)].into_iter().flatten()
    }

    pub fn settle(&mut self, mark: DecimalMark) {
        for Doubt { item, column, with_comma } in self.doubts.drain(..).filter(|_| mark == DecimalMark::Comma)
        {
            let item = &mut self.items[item];
            *(if column == Column::Weight { &mut item.weight } else { &mut item.profit }) = with_comma;
        }
    }
}
