//! A game from the tables of a file or a data frame.

mod hints;
mod items;
mod links;
mod listing;
mod lists;
pub(super) mod owners;
mod price_list;
mod rows;
mod rules;
mod segments;
mod settings;
mod survey;
mod tables;
mod terms;
mod totals;
mod views;

use super::draft::Draft;
use super::options::ReadOptions;
use super::sheet::{Row, Sheet};
use super::table::{Column, Numbers, Quantity, Table, account_for, refuse_shifted_cells};
use crate::game::{Origin, Source};
use crate::{Error, Settings};
use segments::Segments;
use tables::Tables;
pub(super) use tables::likeness;
use terms::SharedTerms;
use views::Views;

pub(super) fn read(sheets: &[Sheet], options: &ReadOptions) -> Result<Draft, Error> {
    let leader = options.leader.clone().map_or_else(|| settings::leader(sheets), |given| Ok(Some(given)))?;
    let options = &ReadOptions { leader, ..options.clone() };
    let Tables { mut items, before, after, others, mut notes } = Tables::find(sheets, options)?;
    let under =
        |is_header: fn(Row) -> bool| others.iter().filter(move |table| table.header.is_some_and(is_header));

    // What each row is. Segments come in the order in which the file first names them.
    let (mut segments, mut shared) = (Segments::default(), SharedTerms::default());
    before.iter().try_for_each(|table| segments.add_table(table))?;
    let rows = rows::sort(&items, &mut segments, &mut shared, options)?;
    after.iter().try_for_each(|table| segments.add_table(table))?;
    notes.extend(rows::on_missing_segments(&items, &rows).into_iter().chain(shared.choose(options)));
    if items.is_guess(Column::Capacity) && !shared.is_in_column() && !segments.have_capacities() {
        items.set(Column::Capacity, None);
    }
    let unknown: Vec<_> = under(|row| !links::is_header(row) && !settings::is_header(row)).collect();
    let with_values: Vec<_> = unknown.iter().copied().chain(&before).chain(&after).collect();
    let (views, matrix) = Views::find(&items, &rows, &with_values, &segments)?;
    hints::refuse_unknown_tables(&items, &unknown, matrix, options)?;
    hints::refuse_misspelt_profit(&items, options)?;
    let matrix = matrix.and_then(|index| unknown.get(index).copied());
    let further: Vec<_> =
        under(links::is_header).chain(under(settings::is_header).take(1)).chain(matrix).collect();
    further.iter().try_for_each(|table| refuse_shifted_cells(table, |row| row.is_comment()))?;

    // The numbers. All of them together show the decimal mark.
    let mut numbers = Numbers::new(options.decimal, items.sheet.point_is_usual);
    let of_items = rows.iter().flat_map(|at| items::number_fields(&items, at.row)).chain(views.fields(&rows));
    let of_links = under(links::is_header).flat_map(links::number_fields);
    let of_settings = under(settings::is_header).flat_map(settings::number_fields);
    let of_followers = shared.fields().chain(segments.fields());
    of_items.chain(of_followers).chain(of_links).chain(of_settings).for_each(|field| numbers.learn(field));
    rules::learn_from_lists(&items, &rows, &mut numbers);
    let mut carried = under(settings::is_header)
        .next()
        .map_or(Ok(Settings::default()), |it| settings::read(it, &mut numbers))?;
    let options = &ReadOptions { model: options.model.or(carried.model), ..options.clone() };
    let mut stated = items::read(&items, &rows, &views, &mut numbers, options, &mut notes)?;
    let capacity = shared.capacity(&mut numbers, items.is_result)?;
    carried.min_rate = shared.min_rate(carried.min_rate, &mut numbers)?;
    let settled = segments.read(&mut numbers, items.is_result, &mut notes)?;
    views.spread(&mut stated, &settled, &mut numbers)?;
    let links: Vec<_> =
        under(links::is_header).map(|table| links::read(table, &mut numbers)).collect::<Result<_, _>>()?;
    notes.extend(
        views.source().map(|source| format!("took {} for the profits of those segments", source.place)),
    );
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
    let tables: Vec<_> = [&items].into_iter().chain(&before).chain(&after).chain(further).collect();
    let mut origin = origin(&tables, &numbers);
    origin.sources.extend(shared.line().into_iter().chain(views.source()));
    draft.notes = [account_for(sheets, &tables, "item"), notes].concat();
    let capacity_hint = "add a column \"capacity\", or a line such as capacity,20";
    Ok(Draft {
        capacity,
        settings: carried,
        links: links.concat(),
        capacity_hint,
        origin: Some(origin),
        ..draft
    })
}

fn origin(tables: &[&Table], numbers: &Numbers) -> Origin {
    let sources = tables.iter().flat_map(|table| {
        Column::ALL.iter().filter_map(move |&column| {
            let (heading, header) = (table.heading(column)?, table.header?.number());
            let row = if header > 0 { format!(", from row {header}") } else { String::new() };
            Some(Source {
                meaning: column.to_string(),
                heading: heading.text.into(),
                place: table.column_place(heading.text) + &row,
            })
        })
    });
    let [weights, profits, prices] = [Quantity::Weight, Quantity::Profit, Quantity::Price]
        .map(|quantity| numbers.measure(quantity).unit());
    Origin { sources: sources.collect(), weights, profits, prices }
}
