//! An explanation for a person: the follower's steps, and the range and the hold of each price.

use super::excerpt::{Line, MOST_LINES, excerpt, has_order, order};
use super::figures::{Figures, telling_places};
use super::listing::{Column, Listing, NAME_COLUMNS, choice, some_of};
use super::reasons::{Why, ends};
use super::vocabulary::Vocabulary;
use crate::Report;
use crate::io::escape::shortened;
use crate::number::Rounding;
use crate::{Explanation, Hold, Number, Owner, Reason, Response};

/// With more segments than this, their steps are shown only if all lines are asked for.
const MOST_BOARDS: usize = 6;
const LIST_COLUMNS: usize = 44;

pub(super) fn tables(
    report: Report,
    explanation: &Explanation,
    lines: &[Line],
    listing: &Listing,
    figures: &Figures,
) -> Vec<Vec<Column>> {
    let (response, game) = (report.response, report.response.game());
    let mut tables = Vec::new();
    if has_order(response) && game.segments().is_empty() {
        tables.push(steps("in this order", &Why::new(explanation, response), response, lines, figures));
    } else if has_order(response) && (report.style.all || game.segments().len() <= MOST_BOARDS) {
        for (index, one) in response.segments().iter().enumerate() {
            let lines = excerpt(Report { response: one, ..report }, &order(one), MOST_LINES);
            let heading = format!("for {}", shortened(&game.segment_name(index), NAME_COLUMNS));
            tables.push(steps(&heading, &Why::new(explanation, one), one, &lines, figures));
        }
    }
    tables.push(prices(report, explanation, lines, listing, figures));
    tables
}

/// What a teacher writes on the board.
fn steps(heading: &str, why: &Why, one: &Response, lines: &[Line], figures: &Figures) -> Vec<Column> {
    let met = || lines.iter().filter(|line| line.index().is_none_or(|index| one.is_on_offer(index)));
    let numbers = |heading, cell: &dyn Fn(&Line) -> Option<String>| {
        Column::of_numbers(heading, met().map(cell), figures)
    };
    vec![
        Column::of_words(heading, met().map(|line| line.name(NAME_COLUMNS))),
        rates(why, one, met().map(Line::index).collect(), lines, figures),
        numbers("takes", &|line| Some(figures.given(line.row()?.seen_weight(one.model())))),
        Column::of_words("choice", met().map(|line| choice(one, line, figures))),
        numbers("room left", &|line| Some(figures.given(why.room_left(line.index()?)?))),
    ]
}

/// The rates decide the order, so they get the places that tell those of all `lines` apart.
fn rates(
    why: &Why,
    response: &Response,
    items: Vec<Option<usize>>,
    lines: &[Line],
    figures: &Figures,
) -> Column {
    let places = telling_places(lines.iter().filter_map(|line| why.rate(line.index()?)).collect());
    let rates = figures.roughly(items.iter().map(|index| why.rate((*index)?)).collect(), places);
    let weightless =
        |index: Option<usize>| index.filter(|&index| response.is_on_offer(index)).map(|_| "∞".into());
    Column::of_numbers(
        "rate",
        rates.into_iter().zip(items).map(|(rate, index)| rate.or_else(|| weightless(index))),
        figures,
    )
}

fn prices(
    report: Report,
    explanation: &Explanation,
    lines: &[Line],
    listing: &Listing,
    figures: &Figures,
) -> Vec<Column> {
    let (response, game) = (report.response, report.response.game());
    let why = Why::new(explanation, response);
    let is_leaders = |line: &Line| line.row().is_some_and(|row| row.item.owner == Owner::Leader);
    let own = |column: &Column| {
        let cells = column.cells.iter().zip(lines).filter(|(_, line)| is_leaders(line));
        Column {
            cells: cells.map(|(cell, _)| cell.clone()).collect(),
            heading: column.heading.clone(),
            ..*column
        }
    };
    let items = || lines.iter().filter(|line| is_leaders(line)).filter_map(Line::index);
    let words = |heading, cell: &dyn Fn(usize, &Reason) -> String| {
        Column::of_words(
            heading,
            items().map(|index| why.reason(index).map_or("unknown".into(), |reason| cell(index, reason))),
        )
    };
    let segment =
        |index: Option<usize>| index.map(|index| shortened(&game.segment_name(index), NAME_COLUMNS));
    let mut columns = vec![
        own(&listing.name),
        own(&listing.price),
        rates(&why, response, items().map(Some).collect(), lines, figures),
        words("range", &|index, reason| {
            let price = response.price(index);
            reason.range.spelled(
                |low| end(low, Rounding::Up, price, figures),
                |high| end(high, Rounding::Down, price, figures),
            )
        }),
    ];
    for (side, heading) in
        ["turns below", "turns above"].into_iter().enumerate().filter(|_| !game.segments().is_empty())
    {
        columns.push(words(heading, &|_, reason| {
            segment(ends(&reason.range)[side].and_then(|end| end.segment)).unwrap_or_default()
        }));
    }
    let room = if report.style.all { usize::MAX } else { LIST_COLUMNS };
    let Vocabulary { capacity, is_shop, .. } = Vocabulary::of(response);
    let kept = if is_shop { "the money kept" } else { "the room kept" };
    columns.push(words("held by", &|index, reason| {
        let rivals = some_of(&explanation.rivals(reason), room);
        match (reason.held_by, response.sold(index).is_zero()) {
            (Hold::Rivals, false) => rivals,
            (Hold::Rivals, true) => format!("unsold behind {rivals}"),
            (Hold::Capacity, _) => format!("the {capacity}"),
            (Hold::Alternative, false) => format!("the alternative: {rivals}"),
            (Hold::Alternative, true) => format!("unsold behind the alternative: {rivals}"),
            (Hold::MinRate, false) => kept.into(),
            (Hold::MinRate, true) => format!("unsold behind {kept}"),
            (Hold::Link, _) => {
                reason.link.map_or("a link".into(), |link| format!("the link {}", game.links()[link]))
            }
            (Hold::Within, _) => "how far it may move from today's".into(),
            (Hold::MaxChanges, _) => "kept at today's: no more prices may change".into(),
            (Hold::Floor, _) => "the floor".into(),
            (Hold::Cap, _) => "the cap".into(),
            (Hold::Step, _) if reason.at_min_rate => format!("{kept}, and the step"),
            (Hold::Step, _) if rivals.is_empty() => format!("the {capacity}, and the step"),
            (Hold::Step, _) => format!("{rivals}, and the step"),
            (Hold::Nothing, _) if reason.range.is_empty() => "it would sell at any price".into(),
            (Hold::Nothing, _) if rivals.is_empty() => "nothing".into(),
            (Hold::Nothing, _) => format!("nothing until {rivals}"),
        }
    }));
    columns
}

/// Rounded into the range, unless that would leave the price outside.
fn end(end: &Number, inward: Rounding, price: Option<&Number>, figures: &Figures) -> String {
    let (inside, outward) =
        (figures.shown(end, inward), if inward == Rounding::Up { Rounding::Down } else { Rounding::Up });
    let passes_price =
        price.is_some_and(|price| if inward == Rounding::Up { inside > *price } else { inside < *price });
    figures.standing_for(&if passes_price { figures.shown(end, outward) } else { inside }, end)
}

pub(super) fn footnotes(explanation: &Explanation) -> Vec<String> {
    let who = if explanation.response().segments().is_empty() {
        "the follower keeps"
    } else {
        "every segment keeps"
    };
    let mut notes =
        vec![format!("Within its range, and with the other prices as they are, {who} its choice.")];
    notes.extend(
        explanation
            .stopped()
            .map(|status| format!("Some ranges are unknown ({status}); allow more time or memory.")),
    );
    notes
}
