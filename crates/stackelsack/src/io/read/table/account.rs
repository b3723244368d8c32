//! Says what was guessed at, and names every cell that nothing has used.

use std::collections::BTreeSet;

use super::super::notes::{Rows, listed};
use super::super::sheet::{Field, MAX_PREAMBLE, Row, Sheet};
use super::{Column, Table, normal};
use crate::error::quoted;
use crate::io::keys;

/// The notes on a file, once its `tables` are read. `noun` is what a row of them holds.
pub(in crate::io::read) fn account_for(sheets: &[Sheet], tables: &[&Table], noun: &str) -> Vec<String> {
    let is_read = |sheet: &&Sheet| tables.iter().any(|table| std::ptr::eq(table.sheet, *sheet));
    let (read, others): (Vec<_>, Vec<_>) = sheets.iter().partition(is_read);
    let named = |sheets: &[&Sheet]| {
        format!("the sheet{} {}", plural(sheets.len()), listed(sheets.iter().flat_map(|sheet| &sheet.name)))
    };
    let mut notes = Vec::new();
    // A text file with further files beside it has no name of its own.
    let has_names = read.iter().all(|sheet| sheet.name.is_some());
    match (others.is_empty(), has_names) {
        (false, true) => notes.push(format!("read {}, and passed over {}", named(&read), named(&others))),
        (false, false) => notes.push(format!("passed over {}", named(&others))),
        (true, true) if read.len() > 1 => {
            notes.push(format!("read {}; --sheet reads one alone", named(&read)))
        }
        (true, _) => {}
    }
    for &sheet in &read {
        let own = tables.iter().filter(|table| std::ptr::eq(table.sheet, sheet));
        let mut on_sheet: Vec<_> = sheet.doubt.map(String::from).into_iter().collect();
        on_sheet.extend(own.flat_map(|table| on_columns(table)));
        on_sheet.extend(on_rows(sheet, noun));
        let place =
            sheet.name.as_deref().filter(|_| read.len() > 1).map(|name| format!("sheet {}: ", quoted(name)));
        notes.extend(on_sheet.into_iter().map(|note| place.clone().unwrap_or_default() + &note));
    }
    notes
}

fn plural(count: usize) -> &'static str {
    if count > 1 { "s" } else { "" }
}

/// Names the columns without a meaning, and so accounts for their cells in the rows that were read.
fn on_columns(table: &Table) -> impl Iterator<Item = String> + use<> {
    let guess = |&column: &Column| {
        let heading = table.heading(column).filter(|heading| heading.is_guess)?;
        let meaning = if column == Column::Today { "today's price".into() } else { format!("the {column}") };
        Some(format!("{} for {meaning}", quoted(heading.text)))
    };
    let guesses: Vec<_> = Column::ALL.iter().filter_map(guess).collect();
    let guesses =
        (!guesses.is_empty()).then(|| format!("took {}; --column changes that", guesses.join(", ")));

    // The corner of a matrix only heads the names below it.
    let is_used = |heading: &Field| {
        table.rows().take(MAX_PREAMBLE).any(|row| row.own(heading.position).is_some_and(Field::is_used))
    };
    let has_meanings = Column::ALL.iter().any(|&column| table.has(column));
    let others: Vec<_> = table.other_headings().filter(|heading| has_meanings || !is_used(heading)).collect();
    let headed: BTreeSet<_> = table.headings().map(|heading| heading.used().position).collect();
    let mut unheaded = BTreeSet::new();
    for row in table.rows().filter(|row| row.fields().any(Field::is_used)) {
        for field in row.fields().filter(|field| !field.is_used()) {
            if table.header.is_some() && !headed.contains(&field.position) {
                unheaded.insert(field.used().position + 1);
            } else if others.binary_search_by_key(&field.position, |other| other.position).is_ok() {
                field.used();
            }
        }
    }
    let is_ours = |heading: &&str| table.is_result && keys::is_result_column(&normal(heading));
    let others: Vec<_> = others.iter().map(|other| other.text).filter(|heading| !is_ours(heading)).collect();
    let others = (!others.is_empty())
        .then(|| format!("passed over the column{} {}", plural(others.len()), listed(others)));
    let unheaded = match Vec::from_iter(unheaded)[..] {
        [] => None,
        [only] => Some(format!("passed over column {only}, which has no heading")),
        [first, .., last] => {
            Some(format!("passed over the columns without a heading, from {first} to {last}"))
        }
    };
    guesses.into_iter().chain(others).chain(unheaded)
}

/// Names the rows of which nothing was used, and what is left of the others.
fn on_rows(sheet: &Sheet, noun: &str) -> impl Iterator<Item = String> + use<> {
    let [mut unused, mut partly_used, mut hidden] = [(); 3].map(|()| Rows::default());
    for row in sheet.rows() {
        match row.fields().filter(|field| field.is_used()).count() {
            0 => unused.add(row.number()),
            used if used < row.width() => partly_used.add(row.number()),
            _ => {}
        }
        if row.is_hidden() && row.fields().any(Field::is_used) {
            hidden.add(row.number());
        }
    }
    let is_partly_used = |row: &Row| row.fields().any(Field::is_used);
    let left = sheet.rows().filter(is_partly_used).flat_map(Row::fields).filter(|field| !field.is_used());
    let left = if partly_used.is_empty() { String::new() } else { listed(left.map(|field| field.text)) };
    let notes = [
        unused.note(&format!("no {noun}, so passed over")),
        partly_used.note(&format!("passed over {left}")),
        hidden.note(&format!("hidden or filtered out, but read all the same; delete what is no {noun}")),
    ];
    notes.into_iter().flatten()
}
