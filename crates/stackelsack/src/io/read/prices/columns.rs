//! Which column of a table of prices holds what.

use std::collections::BTreeMap;

use super::super::options::ReadOptions;
use super::super::sheet::{Field, MAX_PREAMBLE, Row};
use super::super::table::spelling::is_meant_as_number;
use super::super::table::{Column, Fit, Heading, Headings, Table, normal};
use super::is_not_offered;
use super::names::{Match, Names};
use crate::Error;

/// The name and the number, if the row is an item's name and a number.
pub(super) fn pair<'s>(row: Row<'s>, names: &Names) -> Option<[Field<'s>; 2]> {
    let (first, second) = row.fields().next().zip(row.fields().nth(1)).filter(|_| row.width() == 2)?;
    let fits = |[name, price]: &[Field; 2]| {
        (is_meant_as_number(price.text) || is_not_offered(price.text))
            && !is_meant_as_number(name.text)
            && is_named(*name, names)
    };
    [[first, second], [second, first]].into_iter().find(fits)
}

pub(super) fn is_named(field: Field, names: &Names) -> bool {
    matches!(names.find(&field.name()), Match::Items(_) | Match::Several(_))
}

/// The table that starts with this row, which is its header or its first price.
pub(super) fn find<'s>(first: Row<'s>, names: &Names, options: &ReadOptions) -> Result<Table<'s>, Error> {
    let (headings, unmapped) = (Headings::new(first, &options.columns), Headings::new(first, &[]));
    let header = Some(first).filter(|_| headings.has(Column::Price) || headings.has(Column::Today));
    let mut table = Table::new(first.sheet, header);
    table.look_for(&[Column::Price], options)?;
    if !table.has(Column::Price) {
        let today = headings.candidates(Column::Today).into_iter().next().map(Heading::from);
        table.set(Column::Price, today.map(|today| Heading { is_guess: true, ..today }));
    }
    let is_comment = |row: Row| row.is_comment() && !row.fields().take(1).any(|start| is_named(start, names));
    for row in first.sheet.rows().skip(first.index + usize::from(header.is_some())) {
        if table.is_result || !is_comment(row) {
            table.add(row);
        }
    }
    if header.is_none() {
        let [name, price] = pair(first, names).map_or([None, first.fields().next()], |pair| pair.map(Some));
        let unheaded = |field: Field| Heading { position: field.position, text: "", is_guess: false };
        table.set(Column::Name, name.map(unheaded));
        table.set(Column::Price, price.map(unheaded));
        return Ok(table);
    }
    // The options' headings are the game's, which this table need not share.
    let all = |column| headings.candidates(column).into_iter().chain(unmapped.candidates(column));
    table.set(
        Column::Segment,
        all(Column::Segment).next().filter(|_| names.has_segments()).map(Heading::from),
    );
    table.set(Column::Owner, all(Column::Owner).find(|found| !found.fit.is_guess()).map(Heading::from));
    if options.heading(Column::Name) != Some("") {
        let likely: Vec<_> = all(Column::Name).map(|found| (found.field.position, found.fit)).collect();
        let heading = |position| {
            let text = first.own(position).map_or("", |heading| heading.text);
            let is_told = likely.iter().any(|&(own, fit)| own == position && !fit.is_guess());
            Heading { position, text, is_guess: !is_told && !normal(text).is_empty() }
        };
        let found = column_of_names(&table, &likely, names).map(heading);
        table.set(Column::Name, found);
    }
    Ok(table)
}

/// The column that holds the most names of the game's items, whatever its heading. `likely` has those whose headings
/// suggest names, the likeliest first.
fn column_of_names(table: &Table, likely: &[(usize, Fit)], names: &Names) -> Option<usize> {
    let is_likeliest = |position| likely.first().is_some_and(|&(first, _)| first == position);
    if let [(only, fit), ..] = *likely
        && !fit.is_guess()
        && likely.iter().all(|&(other, _)| other == only)
    {
        return Some(only);
    }
    let price = table.heading(Column::Price)?.position;
    let (mut counts, mut has_words) = (BTreeMap::<usize, usize>::new(), false);
    let priced = table.rows().filter(|row| row.get(price).is_some()).take(MAX_PREAMBLE);
    for field in priced.flat_map(Row::fields).filter(|field| field.position != price) {
        let is_word = !is_meant_as_number(field.text);
        has_words |= is_word && is_likeliest(field.position);
        // A weight may happen to equal a name such as 12.
        if (is_word || likely.iter().any(|&(position, _)| position == field.position))
            && is_named(field, names)
        {
            *counts.entry(field.position).or_default() += 1;
        }
    }
    let fullest = counts.into_iter().max_by_key(|&(position, count)| (count, is_likeliest(position)));
    // Items or products that the game does not know are refused, not taken in order.
    let unknown = likely
        .first()
        .filter(|(_, fit)| !fit.is_guess() || *fit <= Fit::Guessed(2) && has_words && names.are_given());
    fullest.map(|(position, _)| position).or(unknown.map(|&(position, _)| position))
}
