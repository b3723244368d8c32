//! The table of segments: who buys what, and what each earns.

use std::cmp::Reverse;

use super::excerpt::{BEST_OF_MANY, MOST_LINES};
use super::figures::{Figures, count};
use super::listing::{Column, NAME_COLUMNS, some_of};
use super::vocabulary::Vocabulary;
use crate::Report;
use crate::io::escape::shortened;
use crate::{Number, Owner, Response};

const BUYS_COLUMNS: usize = 44;
const RIVALS_COLUMNS: usize = 28;

/// Whether only the segments that earn most get a line.
pub(super) fn are_cut(report: Report) -> bool {
    !report.style.all && report.response.segments().len() > MOST_LINES
}

/// The segments' indices, the one that earns most first.
pub(super) fn by_earnings(response: &Response) -> Vec<usize> {
    let mut order: Vec<_> = (0..response.segments().len()).collect();
    order.sort_by_cached_key(|&index| Reverse(response.segment_earns(index)));
    order
}

/// What these segments earn together.
pub(super) fn earnings(response: &Response, segments: &[usize]) -> Number {
    Number(crate::number::sum(segments.iter().map(|&index| response.segment_earns(index).0)))
}

/// How many followers these segments have.
pub(super) fn followers(response: &Response, segments: impl IntoIterator<Item = usize>) -> Number {
    Number(crate::number::sum(
        segments.into_iter().map(|index| response.game().segments()[index].exact_count().0),
    ))
}

pub(super) fn table(report: Report, figures: &Figures) -> Vec<Column> {
    let (response, all) = (report.response, report.response.segments().len());
    let order = if are_cut(report) { by_earnings(response) } else { (0..all).collect() };
    let (shown, rest) = order.split_at(if are_cut(report) { BEST_OF_MANY } else { all });
    let lines = || shown.chunks(1).chain((!rest.is_empty()).then_some(rest));
    let one = |line: &[usize]| if let [index] = line { Some(&response.segments()[*index]) } else { None };
    let numbers = |heading, cell: &dyn Fn(&[usize]) -> Option<String>| {
        Column::of_numbers(heading, lines().map(cell), figures)
    };
    let name = |line: &[usize]| match line {
        [index] => shortened(&response.game().segment_name(*index), NAME_COLUMNS),
        _ => format!("… {} more", count(line.len())),
    };
    let packed = |heading, owner, columns| {
        let room = if report.style.all { usize::MAX } else { columns };
        Column::of_words(
            heading,
            lines().map(|line| one(line).map(|one| packed(one, owner, room, figures)).unwrap_or_default()),
        )
    };
    let words = Vocabulary::of(response);
    let earns_today = response
        .baseline()
        .map(|today| numbers("earns today", &|line| Some(figures.amount(&earnings(&today.response, line)))));
    let front = [
        Column::of_words("segment", lines().map(name)),
        numbers(words.count, &|line| Some(figures.given(&followers(response, line.iter().copied())))),
        numbers(words.capacity, &|line| Some(figures.given(one(line)?.game().capacity()))),
        numbers("each earns", &|line| Some(figures.amount(one(line)?.payoff()))),
    ];
    let back = [
        numbers("earns", &|line| Some(figures.amount(&earnings(response, line)))),
        packed("buys", Owner::Leader, BUYS_COLUMNS),
        packed("and of the rivals", Owner::Follower, RIVALS_COLUMNS),
    ];
    front.into_iter().chain(earns_today).chain(back).collect()
}

fn packed(one: &Response, owner: Owner, room: usize, figures: &Figures) -> String {
    let rows = one.rows_as_met().filter(|row| row.item.owner == owner && !row.packed.is_zero());
    let names: Vec<_> = rows
        .map(|row| match row.packed == Number::ONE {
            true => row.name,
            false => format!("{} of {}", figures.share(&row.packed), row.name).into(),
        })
        .collect();
    match names.is_empty() {
        _ if !one.is_replayed() => "unknown".into(),
        true => "nothing".into(),
        false => some_of(&names, room),
    }
}
