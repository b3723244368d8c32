//! The table of items that the text, the picture and the notebook share.

use std::borrow::Cow;

use super::excerpt::{Group, Line};
use super::figures::{Figures, align, count, rough_places};
use super::sheet::NOT_OFFERED;
use super::vocabulary::Vocabulary;
use crate::Report;
use crate::io::escape::shortened;
use crate::post::decimals;
use crate::{Game, Item, Number, Owner, PriceRule, Response};

pub(super) const NAME_COLUMNS: usize = 32;
/// Of a longer list of prices, only the length is shown.
const MOST_PRICES: usize = 3;
const MOST_STEP_PLACES: usize = 4;

#[derive(Clone)]
pub(super) struct Column {
    pub heading: String,
    /// One for each line.
    pub cells: Vec<String>,
    pub holds_numbers: bool,
}

impl Column {
    pub fn of_words(heading: &str, cells: impl IntoIterator<Item = String>) -> Self {
        Self { heading: heading.into(), cells: cells.into_iter().collect(), holds_numbers: false }
    }

    pub fn of_numbers(
        heading: &str,
        cells: impl IntoIterator<Item = Option<String>>,
        figures: &Figures,
    ) -> Self {
        let mut column = Self::of_words(heading, cells.into_iter().map(Option::unwrap_or_default));
        if !figures.are_exact() {
            align(&mut column.cells, 0);
        }
        Self { holds_numbers: true, ..column }
    }

    /// The heading, and then the cells.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        [&self.heading].into_iter().chain(&self.cells).map(String::as_str)
    }
}

pub(super) struct Listing {
    pub name: Column,
    /// Left out with segments, where all items are the leader's.
    owner: Option<Column>,
    pub weight: Column,
    /// Left out where each equals its weight, or segments have their own.
    profit: Option<Column>,
    /// False if segments have weights of their own.
    shows_weight: bool,
    label: Option<Column>,
    rule: Option<Column>,
    pub price: Column,
    /// With segments, how many are sold.
    pub choice: Column,
    pub earns: Column,
    today: Option<Today>,
}

/// The columns that today's prices add.
struct Today {
    price: Column,
    change: Column,
    choice: Column,
    earns: Column,
}

impl Listing {
    pub fn new(report: Report, lines: &[Line], figures: &Figures, name_columns: usize) -> Self {
        let (response, game) = (report.response, report.response.game());
        let (has_segments, vocabulary) = (!game.segments().is_empty(), Vocabulary::of(response));
        // What a shop's rival weighs is its price, and no cost.
        let is_priced_rival = |item: &Item| vocabulary.is_shop && item.owner == Owner::Follower;
        let prices =
            if figures.are_exact() { Cow::from(response.prices()) } else { decimals::for_people(report) };
        let words =
            |heading, cell: &dyn Fn(&Line) -> String| Column::of_words(heading, lines.iter().map(cell));
        let numbers = |heading, cell: &dyn Fn(&Line) -> Option<String>| {
            Column::of_numbers(heading, lines.iter().map(cell), figures)
        };
        let owner = |line: &Line| match line {
            Line::Item { row, .. } => row.item.owner.to_string(),
            Line::Group(Group { leaders: 0, .. }) => Owner::Follower.to_string(),
            Line::Group(group) if group.leaders == group.items => Owner::Leader.to_string(),
            Line::Group(_) => "both".into(),
        };
        let rule = |line: &Line| line.row().map(|row| rule(row.item.price_rule())).unwrap_or_default();
        let mut price = numbers("price", &|line| match response.place(line.index()?) {
            Some(place) => Some(figures.standing_for(&prices[place], &response.prices()[place])),
            None if is_priced_rival(line.row()?.item) => Some(figures.given(&line.row()?.item.weight)),
            None => (line.row()?.item.owner == Owner::Leader).then(|| NOT_OFFERED.into()),
        });
        // Prices in cents look like it, even if all are round.
        if let Some(places) =
            response.step().and_then(Number::decimal_places).filter(|_| !figures.are_exact())
        {
            align(&mut price.cells, places.min(MOST_STEP_PLACES));
        }
        let choice = match (response.is_replayed(), has_segments) {
            (false, _) => words("choice", &|_| "unknown".into()),
            (true, false) => words("choice", &|line| choice(response, line, figures)),
            (true, true) => sold("sold", response, lines, figures),
        };
        let has_shared_view = !has_segments || game.segments().iter().any(|segment| segment.leader.is_none());
        let has_shared_weights =
            |one: &Game| one.leader().zip(game.leader()).all(|(a, b)| a.weight == b.weight);
        let label = |line: &Line| {
            shortened(line.row().and_then(|row| row.item.one_of()).unwrap_or_default(), name_columns)
        };
        let earns = numbers("earns", &|line| match line {
            _ if !response.is_replayed() => None,
            Line::Item { row, .. } => row.price.map(|_| figures.amount(&row.earns)),
            Line::Group(group) => (group.leaders > 0).then(|| figures.amount(&group.earns)),
        });
        Self {
            name: words("item", &|line| line.name(name_columns)),
            owner: (!has_segments).then(|| words("owner", &owner)),
            weight: numbers(vocabulary.weight, &|line| {
                Some(line.row()?.item)
                    .filter(|item| !is_priced_rival(item))
                    .map(|item| figures.given(&item.weight))
            }),
            profit: (has_shared_view && (vocabulary.is_shop || !game.scaled().subset_sum))
                .then(|| numbers(vocabulary.profit, &|line| Some(figures.given(&line.row()?.item.profit)))),
            shows_weight: has_shared_view
                || vocabulary.is_shop && game.segment_games().iter().all(has_shared_weights),
            label: game.scaled().labels.as_ref().map(|_| words("one of", &label)),
            today: response
                .baseline()
                .map(|today| Today::new(response, &today.response, &prices, lines, figures)),
            rule: game.has_price_rules().then(|| words("rule", &rule)),
            price,
            choice,
            earns,
        }
    }

    pub fn columns(&self) -> Vec<&Column> {
        let numbers = self.shows_weight.then_some(&self.weight).into_iter().chain(&self.profit);
        let front =
            [&self.name].into_iter().chain(&self.owner).chain(&self.label).chain(numbers).chain(&self.rule);
        let outcome = match &self.today {
            None => vec![&self.price, &self.choice, &self.earns],
            Some(Today { price, change, choice, earns }) => {
                vec![price, &self.price, change, choice, &self.choice, earns, &self.earns]
            }
        };
        front.chain(outcome).collect()
    }
}

impl Today {
    /// `prices` are those of `response`, as they are shown.
    fn new(
        response: &Response,
        today: &Response,
        prices: &[Number],
        lines: &[Line],
        figures: &Figures,
    ) -> Self {
        let leaders =
            |line: &Line| line.index().filter(|&index| today.game().items()[index].owner == Owner::Leader);
        let numbers = |heading, cell: &dyn Fn(usize) -> Option<String>| {
            Column::of_numbers(heading, lines.iter().map(|line| cell(leaders(line)?)), figures)
        };
        let change = |index| {
            let change = &prices[response.place(index)?] - today.price(index)?;
            (!change.is_zero()).then(|| figures.given(&change))
        };
        let mut change = numbers("change", &change);
        change
            .cells
            .iter_mut()
            .filter(|cell| !cell.is_empty() && !cell.starts_with('-'))
            .for_each(|cell| cell.insert(0, '+'));
        let chosen = |line: &Line| {
            let today_line = line.index().map(|index| Line::Item { index, row: today.row(index) });
            today_line.map(|line| choice(today, &line, figures)).unwrap_or_default()
        };
        Self {
            price: numbers("today", &|index| {
                Some(today.price(index).map_or(NOT_OFFERED.into(), |it| figures.given(it)))
            }),
            change,
            choice: match today.segments() {
                [] => Column::of_words("choice today", lines.iter().map(chosen)),
                _ => sold("sold today", today, lines, figures),
            },
            earns: numbers("earns today", &|index| {
                today.price(index).map(|_| figures.amount(&today.earns(index)))
            }),
        }
    }
}

fn sold(heading: &str, response: &Response, lines: &[Line], figures: &Figures) -> Column {
    let sold: Vec<_> = lines.iter().map(|line| line.index().map(|index| response.sold(index))).collect();
    let places = rough_places(sold.iter().flatten());
    Column::of_numbers(heading, figures.roughly(sold, places), figures)
}

/// In exact numbers, since a rounded one could seem to rule the price out.
fn rule(PriceRule { min_price, max_price, step, prices }: &PriceRule) -> String {
    let band = match [min_price, max_price].map(Option::as_ref) {
        [Some(floor), Some(cap)] => Some(format!("{floor} to {cap}")),
        [floor, cap] => floor.map(|floor| format!("from {floor}")).or(cap.map(|cap| format!("up to {cap}"))),
    };
    let choices = match prices {
        Some(prices) if prices.len() > MOST_PRICES => Some(format!("one of {} prices", count(prices.len()))),
        Some(prices) => Some(prices.iter().map(Number::to_string).collect::<Vec<_>>().join(" or ")),
        None => step.as_ref().map(|step| format!("steps of {step}")),
    };
    choices.into_iter().chain(band).collect::<Vec<_>>().join(", ")
}

pub(super) fn choice(response: &Response, line: &Line, figures: &Figures) -> String {
    match line {
        Line::Item { index, .. } if !response.is_on_offer(*index) => "not offered".into(),
        Line::Item { row, .. } if row.packed == Number::ONE => "packed".into(),
        Line::Item { row, .. } if row.packed.is_zero() => "skipped".into(),
        Line::Item { row, .. } => format!("{} packed", figures.share(&row.packed)),
        Line::Group(Group { packed: 0, .. }) => "skipped".into(),
        Line::Group(group) if group.packed == group.items => "packed".into(),
        Line::Group(group) => format!("{} packed", count(group.packed)),
    }
}

/// As many of the names as fit into about so many columns, and how many more there are.
pub(super) fn some_of(names: &[impl AsRef<str>], columns: usize) -> String {
    let (mut shown, mut used) = (Vec::new(), 0);
    for name in names.iter().map(|name| shortened(name.as_ref(), NAME_COLUMNS)) {
        used += name.chars().count() + 2;
        if used > columns && !shown.is_empty() {
            return format!("{} and {} more", shown.join(", "), count(names.len() - shown.len()));
        }
        shown.push(name);
    }
    shown.join(", ")
}
