//! What to tell the user of a table that is not quite a game.

use super::super::notes::listed;
use super::super::options::ReadOptions;
use super::super::sheet::{Field, Row};
use super::super::table::units::PERCENT;
use super::super::table::{Column, Headings, Numbers, Quantity, Table, letters, normal};
use crate::Error;
use crate::error::{closest, quoted};
use crate::io::keys;

/// A table that `is_meant` as a game is refused; any other is no game.
pub(super) fn missing(headings: &Headings, column: Column, options: &ReadOptions, is_meant: bool) -> Error {
    let slip = headings.matching(|heading| closest(heading, [column.as_str()]).is_some()).next();
    let wanted = options.heading(column).filter(|heading| !heading.is_empty());
    let fix = match (wanted, slip) {
        (Some(_), _) => format!("give one of them to --column {column}="),
        (None, Some(slip)) => format!("rename it, or give --column {column}={}", quoted(slip.text)),
        (None, None) if column == Column::Owner => {
            "add one, or give --column owner=HEADING, or the leader's rows as --leader 1-25".into()
        }
        (None, None) => format!("rename one, or give --column {column}=HEADING"),
    };
    let error = headings.row.refuse(format!("{}; {fix}", headings.lack(wanted.unwrap_or(column.as_str()))));
    if is_meant { error } else { Error::NotAGame(error.to_string()) }
}

/// Refuses a table below the items that is none of ours, unless it is the `matrix`. Other sheets may hold anything.
pub(super) fn refuse_unknown_tables(
    items: &Table,
    unknown: &[&Table],
    matrix: Option<usize>,
    options: &ReadOptions,
) -> Result<(), Error> {
    let is_refused =
        |(index, table): &(usize, &&Table)| Some(*index) != matrix && std::ptr::eq(table.sheet, items.sheet);
    let header = unknown.iter().enumerate().find(is_refused).and_then(|(_, table)| table.header);
    header.map_or(Ok(()), |header| Err(second_table(header, options)))
}

/// Says what the table lacks to list segments.
fn second_table(header: Row, options: &ReadOptions) -> Error {
    let headings = Headings::new(header, &options.columns);
    let has_terms = headings.has(Column::Count) || headings.has(Column::Capacity);
    let first = header.fields().next().map(|field| quoted(field.text)).unwrap_or_default();
    let fix = match (headings.has(Column::Segment), has_terms) {
        _ if headings.has(Column::Weight) => "put all items under one header".into(),
        (false, true) => {
            format!("to list segments it lacks the column \"segment\", so give --column segment={first}")
        }
        (true, _) => {
            "to list segments it lacks the column \"capacity\", so give --column capacity=HEADING".into()
        }
        (false, false) => {
            "delete it, or give it the columns segment, count and capacity if it lists segments".into()
        }
    };
    let all = listed(header.fields().map(|field| field.text));
    header.refuse(format!("a second table begins here, with {all}; {fix}"))
}

/// Passing over a misspelt profit would make this another game.
pub(super) fn refuse_misspelt_profit(items: &Table, options: &ReadOptions) -> Result<(), Error> {
    let is_settled = items.has(Column::Profit) && !items.is_guess(Column::Profit)
        || options.heading(Column::Profit).is_some();
    let resembles = |heading: &Field| {
        let is_slip = |word: &str| strsim::damerau_levenshtein(word, keys::PROFIT) <= 1;
        normal(heading.text).split(|c: char| !c.is_alphabetic()).any(is_slip)
    };
    match items.other_headings().find(resembles).zip(items.header).filter(|_| !is_settled) {
        None => Ok(()),
        Some((heading, header)) => Err(header.refuse(format!(
            "is {0} the profit? If so, rename it or give --column profit={0}; if not, give --column profit=",
            quoted(heading.text)
        ))),
    }
}

/// The headings that are one slip away from a rule's or from `segment`, or a vaguer word for a rule. A `mid price`
/// and a building's `floor` are too, so they are neither taken nor refused.
pub(super) fn on_slips(items: &Table) -> Vec<String> {
    let vaguer: [(_, &[&str]); 4] = [
        (Column::MinPrice, &["floor", "min", "minimum"]),
        (Column::MaxPrice, &["cap", "ceiling", "max", "maximum"]),
        (Column::Prices, &["pricelist", "menu"]),
        (Column::Segment, &[]),
    ];
    let hint = |(column, words): (Column, &[&str])| {
        let meant = letters(column.as_str());
        let is_slip = |other: &Field| {
            let heading = letters(&normal(other.text));
            // One slip from `prices` is `price`, which is no rule.
            words.contains(&heading.as_str())
                || column != Column::Prices && strsim::damerau_levenshtein(&heading, &meant) == 1
        };
        let slip = quoted(items.other_headings().find(is_slip)?.text);
        Some(format!("if {slip} is the {column}, rename it, or give --column {column}={slip}"))
    };
    vaguer.into_iter().filter(|&(column, _)| !items.has(column)).filter_map(hint).collect()
}

pub(super) fn on_units(numbers: &Numbers) -> impl Iterator<Item = String> + use<> {
    let (weights, profits) = (numbers.measure(Quantity::Weight), numbers.measure(Quantity::Profit));
    let currencies = weights.other_currency(profits).map(|[weights, profits]| {
        format!("the weights are in {weights} and the profits in {profits}; neither is converted")
    });
    let rates = (profits.name() == Some(PERCENT))
        .then(|| "the profits look like rates, but were read as amounts".into());
    currencies.into_iter().chain(rates)
}
