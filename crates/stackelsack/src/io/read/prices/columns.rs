//! Which column of a table of prices holds what.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::super::cell::{Cells, Filled};
use super::super::column::{Column, Fit, Headings, normal};
use super::super::grid::{Grid, MAX_PREAMBLE};
use super::super::notes::listed;
use super::super::options::ReadOptions;
use super::super::spelling::is_meant_as_number;
use super::super::table::owners;
use super::is_not_offered;
use super::names::{Match, Names};
use crate::error::quoted;
use crate::io::escape::without_formula_guard;
use crate::io::keys;
use crate::{Error, Number, Owner};

/// The name and the number, if the row is an item's name and a number.
pub(super) fn pair<'c>(cells: &'c Cells, names: &Names) -> Option<[&'c Filled<'c>; 2]> {
    let [first, second] = &cells.filled[..] else { return None };
    let fits = |[name, price]: &[&Filled; 2]| {
        (is_meant_as_number(&price.cell) || is_not_offered(&price.cell))
            && !is_meant_as_number(&name.cell)
            && is_named(name, names)
    };
    [[first, second], [second, first]].into_iter().find(fits)
}

pub(super) fn name_in(filled: &Filled) -> String {
    without_formula_guard(&filled.text()).to_owned()
}

pub(super) fn is_named(filled: &Filled, names: &Names) -> bool {
    matches!(names.find(&name_in(filled)), Match::Items(_) | Match::Several(_))
}

#[derive(Default)]
pub(super) struct Columns {
    pub price: usize,
    pub exact: Option<usize>,
    pub name: Option<usize>,
    owner: Option<usize>,
    segment: Option<usize>,
    /// The share that is packed, in a result.
    packed: Option<usize>,
    /// The headings by position. Empty if the table has no header.
    pub headings: BTreeMap<usize, String>,
    /// The columns whose headings suggest names, the likeliest first.
    name_like: Vec<NameLike>,
}

struct NameLike {
    position: usize,
    fit: Fit,
}

impl Columns {
    pub fn of(cells: &Cells, names: &Names, options: &ReadOptions) -> Result<Self, Error> {
        let headings = Headings::new(cells, &options.columns);
        let price = match headings.candidates(Column::Price)[..] {
            [] => {
                let [name, price] =
                    pair(cells, names).map_or([None, cells.filled.first()], |pair| pair.map(Some));
                return Ok(Self {
                    price: price.map_or(0, |price| price.position),
                    name: name.map(|name| name.position),
                    ..Self::default()
                });
            }
            [only] => only.filled.position,
            [first, second, ..] => {
                let [first, second] = [first, second].map(|candidate| quoted(&candidate.filled.text()));
                return Err(cells.refuse(format!(
                    "{first} and {second} could each be the price; rename one, or give --column price=HEADING"
                )));
            }
        };
        // The options' headings are the game's, which this table need not share.
        let unmapped = Headings::new(cells, &[]);
        let all = |column| headings.candidates(column).into_iter().chain(unmapped.candidates(column));
        let name_like =
            all(Column::Name).map(|found| NameLike { position: found.filled.position, fit: found.fit });
        let position_of =
            |key| headings.matching(move |heading| heading == key).next().map(|filled| filled.position);
        Ok(Self {
            price,
            exact: position_of(keys::PRICE_EXACT),
            name: None,
            segment: all(Column::Segment)
                .next()
                .filter(|_| names.has_segments())
                .map(|found| found.filled.position),
            packed: position_of(keys::PACKED).filter(|_| headings.has(keys::EARNS)),
            owner: all(Column::Owner).find(|found| !found.fit.is_guess()).map(|found| found.filled.position),
            headings: cells
                .filled
                .iter()
                .map(|filled| (filled.position, filled.text().into_owned()))
                .collect(),
            name_like: name_like.filter(|_| options.heading(Column::Name) != Some("")).collect(),
        })
    }

    /// The column that holds the most names of the game's items, whatever its heading.
    pub fn find_names(
        &self,
        grid: &mut dyn Grid,
        header_row: usize,
        names: &Names,
    ) -> Result<Option<usize>, Error> {
        let likeliest = self.name_like.first();
        if let [only, ..] = &self.name_like[..]
            && !only.fit.is_guess()
            && self.name_like.iter().all(|other| other.position == only.position)
        {
            return Ok(Some(only.position));
        }
        let (mut counts, mut rows, mut has_words) = (BTreeMap::<usize, usize>::new(), 0, false);
        grid.for_each_row(&mut |cells| {
            if cells.row > header_row && cells.get(Some(self.price)).is_some() {
                rows += 1;
                for filled in cells.filled.iter().filter(|filled| filled.position != self.price) {
                    let is_word = !is_meant_as_number(&filled.cell);
                    has_words |=
                        is_word && likeliest.is_some_and(|likeliest| likeliest.position == filled.position);
                    // A weight may happen to equal a name such as 12.
                    if (is_word || self.name_like.iter().any(|like| like.position == filled.position))
                        && is_named(filled, names)
                    {
                        *counts.entry(filled.position).or_default() += 1;
                    }
                }
            }
            Ok(if rows < MAX_PREAMBLE { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        let is_likeliest = |position| likeliest.is_some_and(|likeliest| likeliest.position == position);
        let fullest = counts.into_iter().max_by_key(|&(position, count)| (count, is_likeliest(position)));
        // Items or products that the game does not know are refused, not taken in order.
        let unknown = likeliest.filter(|like| {
            !like.fit.is_guess() || like.fit <= Fit::Guessed(2) && has_words && names.are_given()
        });
        Ok(fullest.map(|(position, _)| position).or(unknown.map(|like| like.position)))
    }

    pub fn place(&self, row: usize) -> String {
        self.headings
            .get(&self.price)
            .map_or(format!("row {row}"), |heading| format!("row {row}, column {}", quoted(heading)))
    }

    /// Whether the row is for one of the leader's items, and so must have a price.
    pub fn is_leaders(&self, cells: &Cells, names: &Names, options: &ReadOptions) -> Result<bool, Error> {
        let (has_price, name) = (cells.get(Some(self.price)).is_some(), cells.get(self.name));
        // Another of the item's rows may have the price.
        if !has_price && name.is_some() && cells.get(self.segment).is_some() && !self.is_withheld(cells) {
            return Ok(false);
        }
        match cells.get(self.owner).map(|filled| (filled, owners::stated(&filled.cell))) {
            Some((_, Some(owner))) => Ok(owner == Owner::Leader),
            Some((filled, None)) if has_price && name.is_none() => match options.leader_name() {
                Some(leader) => Ok(normal(leader) == normal(&filled.text())),
                None => Err(cells.refuse("its owner is unknown; write leader or follower")),
            },
            _ => Ok(has_price
                || name.is_some_and(|name| is_named(name, names) && !names.is_rival(&name_in(name)))),
        }
    }

    /// A frame of a result has no stroke to write, so there an unsold item without any price is not offered.
    pub fn is_withheld(&self, cells: &Cells) -> bool {
        match cells.get(Some(self.price)) {
            Some(price) => is_not_offered(&price.cell),
            None => {
                let is_unsold =
                    |packed: &Filled| packed.text().parse().is_ok_and(|share: Number| share.is_zero());
                cells.get(self.packed).is_some_and(is_unsold) && cells.get(self.exact).is_none()
            }
        }
    }

    pub fn notes(&self, names: &Names, has_names: bool) -> impl Iterator<Item = String> {
        let heading = |position: Option<usize>| self.headings.get(&position?);
        let took = [(Column::Name, self.name), (Column::Price, Some(self.price))].into_iter().filter_map(
            move |(column, position)| {
                let heading = heading(position)
                    .filter(|heading| column.fit(&normal(heading)).is_none_or(Fit::is_guess))?;
                Some(format!("took {} for the {column}", quoted(heading)))
            },
        );
        let is_used =
            |position| [self.name, self.owner, self.segment, Some(self.price)].contains(&Some(position));
        let is_ours = |heading: &str| {
            let heading = normal(heading);
            keys::RESULT_COLUMNS.contains(&heading.as_str())
                || self.packed.is_some() && keys::is_result_column(&heading)
                || Column::ALL.iter().any(|column| column.as_str() == heading)
        };
        let others = listed(
            self.headings
                .iter()
                .filter(|(position, heading)| !is_used(**position) && !is_ours(heading))
                .map(|(_, heading)| heading),
        );
        let others = (!others.is_empty()).then(|| format!("passed over {others}"));
        let order = !has_names && (names.are_given() || others.is_some());
        took.chain(others).chain(
            order.then(|| "no column has the items' names, so the prices go by the game's order".into()),
        )
    }
}
