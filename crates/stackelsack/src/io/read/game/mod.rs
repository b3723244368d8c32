//! A game from the tables of a file or a data frame.

mod hints;
mod items;
mod lists;
pub(super) mod owners;
mod price_list;
mod rows;
mod rules;
mod segments;
mod survey;
mod tables;
mod terms;
mod totals;
mod views;

use super::draft::Draft;
use super::options::ReadOptions;
use super::sheet::Sheet;
use super::table::{Column, Numbers, Quantity, Table, account_for};
use crate::Error;
use crate::game::{Origin, Source};
use segments::Segments;
use tables::Tables;
pub(super) use tables::{is_of_use, likeness};
use terms::SharedCapacity;
use views::Views;

pub(super) fn read(sheets: &[Sheet], options: &ReadOptions) -> Result<Draft, Error> {
    let Tables { mut items, before, after, mut notes } = Tables::find(sheets, options)?;

    // What each row is. Segments come in the order in which the file first names them.
    let (mut segments, mut capacity) = (Segments::default(), SharedCapacity::default());
    before.iter().try_for_each(|table| segments.add_table(table))?;
    let rows = rows::sort(&items, &mut segments, &mut capacity, options)?;
    after.iter().try_for_each(|table| segments.add_table(table))?;
    notes.extend(rows::on_missing_segments(&items, &rows));
    let views = Views::find(&items, &segments);
    hints::refuse_misspelt_profit(&items, options)?;
    notes.extend(capacity.choose(options));
    if items.is_guess(Column::Capacity) && !capacity.is_in_column() && !segments.have_capacities() {
        items.set(Column::Capacity, None);
    }

    // The numbers. All of them together show the decimal mark.
    let mut numbers = Numbers::new(options.decimal, items.sheet.point_is_usual);
    let of_items =
        rows.iter().flat_map(|row| items::number_fields(&items, row.row).chain(views.fields(row.row)));
    of_items.chain(capacity.fields()).chain(segments.fields()).for_each(|field| numbers.learn(field));
    rules::learn_from_lists(&items, &rows, &mut numbers);
    let mut stated = items::read(&items, &rows, &views, &mut numbers, options, &mut notes)?;
    let line = capacity.line();
    let capacity = capacity.read(&mut numbers, items.is_result)?;
    let settled = segments.read(&mut numbers, items.is_result, &mut notes)?;
    views.spread(&mut stated, &settled, &mut numbers, &mut notes)?;
    notes.extend(numbers.compare_units()?);
    notes.extend(hints::on_units(&numbers).chain(numbers.noise.note(true)));

    let has_owners = items.has(Column::Owner);
    if !tables::is_meant(&items)
        && !has_owners
        && capacity.is_none()
        && settled.is_empty()
        && options.capacity.is_none()
    {
        let problem = "this table has no owners and no capacity; if it is a game, give --capacity";
        return Err(Error::NotAGame(problem.into()));
    }
    let mut draft = match settled.is_empty() && !items.has(Column::Segment) {
        true => lists::of_one_follower(stated, has_owners),
        false => lists::divide(stated, settled, has_owners, views.exist(), &mut notes)?,
    };
    notes.extend(hints::on_slips(&items));
    let tables: Vec<_> = [&items].into_iter().chain(&before).chain(&after).collect();
    let mut origin = origin(&tables, &numbers);
    origin.sources.extend(line.into_iter().chain(views.sources(&items)));
    draft.notes = [account_for(sheets, &tables, "item"), notes].concat();
    let capacity_hint = "add a column \"capacity\", or a line such as capacity,20";
    Ok(Draft { capacity, capacity_hint, origin: Some(origin), ..draft })
}

fn origin(tables: &[&Table], numbers: &Numbers) -> Origin {
    let sources = tables.iter().flat_map(|table| {
        Column::ALL.iter().filter_map(move |&column| {
            let (heading, header) = (table.heading(column)?, table.header?.number());
            let row = if header > 0 { format!(", from row {header}") } else { String::new() };
            Some(Source { meaning: column.to_string(), place: table.column_place(heading.text) + &row })
        })
    });
    let [weights, profits, prices] = [Quantity::Weight, Quantity::Profit, Quantity::Price]
        .map(|quantity| numbers.measure(quantity).unit());
    Origin { sources: sources.collect(), weights, profits, prices }
}
