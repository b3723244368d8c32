//! The table of items that the text, the picture and the notebook share.

use std::borrow::Cow;

use super::decimals;
use super::excerpt::{Group, Line};
use super::figures::{Figures, align, count};
use super::report::Report;
use crate::io::escape::shortened;
use crate::{Number, Owner};

pub(super) struct Column {
    pub heading: &'static str,
    /// One for each line.
    pub cells: Vec<String>,
    pub holds_numbers: bool,
}

impl Column {
    /// The heading, and then the cells.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        [self.heading].into_iter().chain(self.cells.iter().map(String::as_str))
    }
}

pub(super) struct Listing {
    pub name: Column,
    pub owner: Column,
    pub weight: Column,
    /// Left out where each equals its weight.
    pub profit: Option<Column>,
    pub price: Column,
    pub choice: Column,
    pub earns: Column,
    /// Says what is left out.
    pub footnotes: Vec<String>,
}

impl Listing {
    /// Call this after the summary is worded, so that the footnotes know of its rounding too.
    pub fn new(report: Report, lines: &[Line], figures: &Figures, name_columns: usize) -> Self {
        let (response, game) = (report.response, report.response.game());
        let prices =
            if figures.are_exact() { Cow::from(response.prices()) } else { decimals::for_people(report) };
        let words = |heading, cell: &dyn Fn(&Line) -> String| Column {
            heading,
            cells: lines.iter().map(cell).collect(),
            holds_numbers: false,
        };
        let numbers = |heading, cell: &dyn Fn(&Line) -> Option<String>| {
            let mut column = words(heading, &|line| cell(line).unwrap_or_default());
            if !figures.are_exact() {
                align(&mut column.cells);
            }
            Column { holds_numbers: true, ..column }
        };
        let name = words("item", &|line| match line {
            Line::Item { row, .. } => shortened(&row.name, name_columns),
            Line::Group(group) => format!("… {} more", count(group.items)),
        });
        let owner = words("owner", &|line| match line {
            Line::Item { row, .. } => row.item.owner.to_string(),
            Line::Group(Group { leaders: 0, .. }) => Owner::Follower.to_string(),
            Line::Group(group) if group.leaders == group.items => Owner::Leader.to_string(),
            Line::Group(_) => "both".into(),
        });
        let weight = numbers("weight", &|line| Some(figures.given(&line.row()?.item.weight)));
        let profit = (!game.scaled().subset_sum)
            .then(|| numbers("profit", &|line| Some(figures.given(&line.row()?.item.profit))));
        let price = numbers("price", &|line| match line {
            Line::Item { index, row } => row
                .price
                .zip(response.place(*index))
                .map(|(exact, place)| figures.standing_for(&prices[place], exact)),
            Line::Group(_) => None,
        });
        let choice = words("choice", &|line| {
            if response.is_replayed() { choice(line, figures) } else { "unknown".into() }
        });
        let earns = numbers("earns", &|line| match line {
            _ if !response.is_replayed() => None,
            Line::Item { row, .. } => row.price.map(|_| figures.amount(&row.earns)),
            Line::Group(group) => (group.leaders > 0).then(|| figures.amount(&group.earns)),
        });
        let all = game.items().len();
        let cut = (lines.len() < all).then(|| format!("--all lists all {} items.", count(all)));
        let rounded =
            figures.have_rounded().then(|| "Some numbers are rounded; --exact shows them in full.".into());
        Self {
            name,
            owner,
            weight,
            profit,
            price,
            choice,
            earns,
            footnotes: cut.into_iter().chain(rounded).collect(),
        }
    }

    pub fn columns(&self) -> Vec<&Column> {
        let front = [&self.name, &self.owner, &self.weight].into_iter().chain(&self.profit);
        front.chain([&self.price, &self.choice, &self.earns]).collect()
    }
}

fn choice(line: &Line, figures: &Figures) -> String {
    match line {
        Line::Item { row, .. } if row.packed == Number::ONE => "packed".into(),
        Line::Item { row, .. } if row.packed.is_zero() => "skipped".into(),
        Line::Item { row, .. } => format!("{} packed", figures.share(&row.packed)),
        Line::Group(Group { packed: 0, .. }) => "skipped".into(),
        Line::Group(group) if group.packed == group.items => "packed".into(),
        Line::Group(group) => format!("{} packed", count(group.packed)),
    }
}
