//! The items of a table, row by row.

use super::super::notes::Rows;
use super::super::options::ReadOptions;
use super::super::sheet::{Field, Row};
use super::super::source;
use super::super::table::units::{self, PERCENT};
use super::super::table::{Column, Numbers, Quantity, Table, normal};
use super::listing::Listings;
use super::owners::Owners;
use super::rows::ItemRow;
use super::rules::Rules;
use super::totals::{Label, Totals};
use super::views::Views;
use crate::error::quoted;
use crate::game::{Unit, refuse_too_many, within_limit};
use crate::{Error, Item, Number, Owner};

/// What one row says.
#[derive(Clone)]
pub(super) struct Stated<'s> {
    /// In a table without owners, it is the follower's so far.
    pub item: Item,
    pub quantity: usize,
    pub has_profit: bool,
    pub at: ItemRow<'s>,
}

/// The cells of the row that hold one number each.
pub(super) fn number_fields<'s>(table: &Table<'s>, row: Row<'s>) -> impl Iterator<Item = Field<'s>> {
    let columns =
        [Column::Weight, Column::Profit, Column::MinPrice, Column::MaxPrice, Column::Step, Column::Today];
    columns.into_iter().filter_map(move |column| table.get(row, column))
}

pub(super) fn read<'s>(
    table: &Table<'s>,
    rows: &[ItemRow<'s>],
    views: &Views,
    numbers: &mut Numbers,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Stated<'s>>, Error> {
    let unit_columns = claim_units(table, numbers)?;
    let mut rules = Rules::new(table, numbers)?;
    let mut listings = Listings::new(table, options.model, numbers)?;
    let (mut owners, mut totals) = (Owners::new(options), Totals::default());
    let (mut all, mut count, mut name_bytes) = (Vec::<Stated>::with_capacity(rows.len()), 0usize, 0);
    let (mut without_profit, mut without_quantity) = (Rows::default(), Rows::default());
    for &at @ ItemRow { row, .. } in rows {
        let name = table.get(row, Column::Name).map(|name| name.used().name());
        let name = name.as_deref();
        let label = Label::of_item(table, row, name, all.last().is_some_and(|last| last.item.name.is_some()));
        let is_total = || {
            let problem =
                "this looks like a row of totals; delete it, or give it another name if it is an item";
            table.refuse(row, if name.is_some() { Column::Name } else { Column::Weight }, problem)
        };
        if label == Label::Total {
            return Err(is_total());
        }
        let owner = owners.of_row(table, row)?;
        let problem = "it is empty; write the weight, or delete the row";
        let mut weight = number(table, row, Column::Weight, numbers)?;
        if owner == Owner::Follower && table.has(Column::Owner) {
            weight = listings.weight_of_rival(row, weight, numbers)?;
        }
        let weight = weight.ok_or_else(|| table.refuse(row, Column::Weight, problem))?;
        let profit = number(table, row, Column::Profit, numbers)?;
        let has_profit = profit.is_some();
        let item = Item::new(owner, weight.clone()).with_profit(profit.unwrap_or(weight));
        if label == Label::Suspect && totals.are_matched_by(&item, all.iter().map(|above| &above.item)) {
            return Err(is_total());
        }
        let quantity = quantity(table, row, numbers)?;
        if quantity.is_none() {
            without_quantity.add(row.number());
        }
        if !has_profit && (!views.exist() || at.segment.is_some()) {
            without_profit.add(row.number());
        }
        let quantity = quantity.unwrap_or(1);
        count = count.saturating_add(quantity);
        // A workbook can repeat one long text in every row at no cost.
        name_bytes += name.map_or(0, |name| name.len().saturating_mul(quantity.clamp(1, 1 << 20)) as u64);
        refuse_too_many(count).and(source::refuse_oversize(name_bytes))?;
        for &(position, quantity) in &unit_columns {
            let unit = row.get(position).and_then(|unit| units::known(unit.text));
            numbers.claim(quantity, Unit::named(unit), || row.place())?;
        }
        let item = rules.apply(Item { name: name.map(String::from), ..item }, row, numbers)?;
        let item = listings.apply(item, row, at.segment.is_none(), numbers)?;
        all.push(Stated { item, quantity, has_profit, at });
    }
    refuse_guessed_rate(table, numbers)?;
    notes.extend(match table.has(Column::Profit) || views.exist() {
        true => without_profit.note("no profit, so it was taken from the weight"),
        false => Some("there is no column of profits, so they were taken from the weights".into()),
    });
    if let Some(heading) = table.heading(Column::Quantity) {
        notes.push(format!(
            "each row stands for as many items as {} says: {count} in all",
            quoted(heading.text)
        ));
        notes.extend(without_quantity.note("no quantity, so it was taken to be 1"));
    }
    notes.extend(rules.note().into_iter().chain(listings.notes()).chain(owners.finish()?));
    Ok(all)
}

/// Claims the units that the headings name, and gives the columns that name one for each row.
fn claim_units(table: &Table, numbers: &mut Numbers) -> Result<Vec<(usize, Quantity)>, Error> {
    let kinds: [(_, _, &[&str]); 2] = [
        (Column::Weight, Quantity::Weight, &["unit", "units", "uom", "weight unit"]),
        (Column::Profit, Quantity::Profit, &["currency"]),
    ];
    let mut columns = Vec::new();
    for (column, quantity, words) in kinds {
        let heading = table.heading(column).map_or("", |heading| heading.text);
        let unit = Unit::of_label(&normal(heading));
        numbers.claim(quantity, unit, || table.column_place(heading))?;
        // Beside `weight (kg)`, a unit is that of something else.
        let other = table.other_headings().find(|other| words.contains(&normal(other.text).as_str()));
        columns.extend(other.filter(|_| unit.name.is_none()).map(|other| (other.position, quantity)));
    }
    Ok(columns)
}

fn number<'s>(
    table: &Table<'s>,
    row: Row<'s>,
    column: Column,
    numbers: &mut Numbers,
) -> Result<Option<Number>, Error> {
    let Some(field) = table.get(row, column) else { return Ok(None) };
    let quantity = if column == Column::Weight { Quantity::Weight } else { Quantity::Profit };
    let place = || table.place(row, column);
    let read = numbers.read(field, quantity, table.is_result, place);
    let read =
        read.map_err(|error| if table.is_guess(column) { table.doubting(column, error) } else { error })?;
    within_limit(read).map(Some).map_err(|error| error.at(place()))
}

fn quantity<'s>(table: &Table<'s>, row: Row<'s>, numbers: &Numbers) -> Result<Option<usize>, Error> {
    let Some((field, heading)) = table.get(row, Column::Quantity).zip(table.heading(Column::Quantity)) else {
        return Ok(None);
    };
    let unit = Unit { name: None, ..Unit::of_label(&normal(heading.text)) };
    let whole = numbers.count(field, unit).and_then(|count| {
        let problem = format!("{} is no number of items; write plain digits, such as 3", quoted(field.text));
        count.to_count().ok_or(Error::Input(problem))
    });
    whole
        .map(Some)
        .map_err(|error| table.doubting(Column::Quantity, error.at(table.place(row, Column::Quantity))))
}

fn refuse_guessed_rate(table: &Table, numbers: &Numbers) -> Result<(), Error> {
    match table.heading(Column::Profit).filter(|heading| heading.is_guess) {
        Some(heading) if numbers.measure(Quantity::Profit).name() == Some(PERCENT) => {
            Err(Error::Input(format!(
                "{} is a rate, and a profit is an amount; add a column \"profit\", or give --column profit= to pass it over",
                quoted(heading.text)
            )))
        }
        _ => Ok(()),
    }
}

impl Stated<'_> {
    pub fn is_shared_rival(&self) -> bool {
        self.at.segment.is_none() && self.item.owner == Owner::Follower && self.quantity > 0
    }
}
