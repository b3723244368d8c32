//! Prices in a table: under a heading such as `price`, or beside the items' names without any heading.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::super::cell::{Cell, Cells, Filled};
use super::super::column::{Column, Fit, Headings, normal};
use super::super::grid::{Grid, Likeness, MAX_PREAMBLE, Search};
use super::super::notes::{Rows, listed};
use super::super::options::ReadOptions;
use super::super::spelling::{Reading, Spelling, is_meant_as_number};
use super::super::table::{Shape, is_comment, owners};
use super::super::units::Measure;
use super::is_not_offered;
use super::names::{Match, Names, Offer, Place};
use crate::error::quoted;
use crate::game::refuse_too_many;
use crate::io::escape::without_formula_guard;
use crate::io::keys;
use crate::{Error, Number, Owner};

pub(super) fn likeness(cells: &Cells, names: &Names, options: &ReadOptions) -> Option<Likeness> {
    // A title may be `Prices` too, so a row of one cell yields to a fuller one below.
    match Headings::new(cells, &options.columns).candidates(Column::Price).first() {
        Some(best) if best.fit == Fit::Exact || !best.fit.is_guess() && cells.filled.len() > 1 => {
            Some(Likeness::Sure)
        }
        Some(_) => Some(Likeness::Guessed),
        None => {
            pair(cells, names).filter(|_| options.heading(Column::Price).is_none()).map(|_| Likeness::Faulty)
        }
    }
}

pub(super) fn no_prices(search: &Search) -> Error {
    Error::Input(format!(
        "there is no column of prices{}; call it \"price\", or give --column price=HEADING",
        search.among()
    ))
}

/// The name and the number, if the row is an item's name and a number.
fn pair<'c>(cells: &'c Cells, names: &Names) -> Option<[&'c Filled<'c>; 2]> {
    let [first, second] = &cells.filled[..] else { return None };
    let fits = |[name, price]: &[&Filled; 2]| {
        (is_meant_as_number(&price.cell) || is_not_offered(&price.cell))
            && !is_meant_as_number(&name.cell)
            && is_named(name, names)
    };
    [[first, second], [second, first]].into_iter().find(fits)
}

fn name_in(filled: &Filled) -> String {
    without_formula_guard(&filled.text()).to_owned()
}

fn is_named(filled: &Filled, names: &Names) -> bool {
    matches!(names.find(&name_in(filled)), Match::Items(_) | Match::Several(_))
}

#[derive(Default)]
struct Columns {
    price: usize,
    exact: Option<usize>,
    name: Option<usize>,
    owner: Option<usize>,
    segment: Option<usize>,
    /// The share that is packed, in a result.
    packed: Option<usize>,
    /// The headings by position. Empty if the table has no header.
    headings: BTreeMap<usize, String>,
    /// The columns whose headings suggest names, the likeliest first.
    name_like: Vec<NameLike>,
}

struct NameLike {
    position: usize,
    fit: Fit,
}

impl Columns {
    fn of(cells: &Cells, names: &Names, options: &ReadOptions) -> Result<Self, Error> {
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
    fn find_names(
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

    fn place(&self, row: usize) -> String {
        self.headings
            .get(&self.price)
            .map_or(format!("row {row}"), |heading| format!("row {row}, column {}", quoted(heading)))
    }

    /// Whether the row is for one of the leader's items, and so must have a price.
    fn is_leaders(&self, cells: &Cells, names: &Names, options: &ReadOptions) -> Result<bool, Error> {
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
    fn is_withheld(&self, cells: &Cells) -> bool {
        match cells.get(Some(self.price)) {
            Some(price) => is_not_offered(&price.cell),
            None => {
                let is_unsold =
                    |packed: &Filled| packed.text().parse().is_ok_and(|share: Number| share.is_zero());
                cells.get(self.packed).is_some_and(is_unsold) && cells.get(self.exact).is_none()
            }
        }
    }

    fn notes(&self, names: &Names, has_names: bool) -> impl Iterator<Item = String> {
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

struct Found {
    row: usize,
    name: Option<String>,
    reading: Option<Reading>,
    exact: Option<Number>,
}

pub(super) fn read(
    grid: &mut dyn Grid,
    search: Search,
    names: &Names,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Offer>, Error> {
    let mut columns = None;
    grid.for_each_row(&mut |cells| {
        if search.likeness.is_some() && cells.row == search.row && !cells.filled.is_empty() {
            columns = Some(Columns::of(cells, names, options)?);
        }
        Ok(if columns.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let mut columns = columns.ok_or_else(|| no_prices(&search))?;
    let has_header = !columns.headings.is_empty();
    if has_header && options.heading(Column::Name) != Some("") {
        columns.name = columns.find_names(grid, search.row, names)?;
    }
    // Our own CSV has decimal points, whatever the game's file has.
    let decimal = options.decimal.filter(|_| columns.exact.is_none() || grid.delimiter() != Some(b','));
    let (mut spelling, mut measure) = (Spelling::new(decimal, grid.point_is_usual()), Measure::default());
    let mut shape = grid.delimiter().map(|delimiter| Shape::new(delimiter, search.length));
    let (mut found, mut hidden, mut above) = (Vec::new(), Rows::default(), Rows::default());
    let is_remark =
        |cells: &Cells| columns.exact.is_none() && is_comment(cells) && !is_named(&cells.filled[0], names);
    grid.for_each_row(&mut |cells| {
        if cells.row < search.row + usize::from(has_header) || cells.filled.is_empty() || is_remark(cells) {
            if !has_header && !cells.filled.is_empty() {
                above.add(cells.row);
            }
            return Ok(ControlFlow::Continue(()));
        }
        shape.as_mut().map_or(Ok(()), |shape| shape.check(cells, |_| false))?;
        if !has_header && cells.filled.len() > 1 + usize::from(columns.name.is_some()) {
            return Err(no_prices(&Search::default()));
        }
        if columns.is_leaders(cells, names, options)? {
            let place = || columns.place(cells.row);
            let reading = match cells.get(Some(columns.price)) {
                _ if columns.is_withheld(cells) => None,
                Some(price) => Some(spelling.read(price, &mut measure, place)?),
                None => {
                    let problem = "it is empty; write the price, or - if the item is not offered";
                    return Err(Error::Input(problem.into()).at(place()));
                }
            };
            let exact = cells
                .get(columns.exact)
                .filter(|filled| matches!(filled.cell, Cell::Text(_)))
                .and_then(|filled| filled.text().parse().ok());
            found.push(Found { row: cells.row, name: cells.get(columns.name).map(name_in), reading, exact });
            if cells.is_hidden {
                hidden.add(cells.row);
            }
        }
        refuse_too_many(found.len()).map(ControlFlow::Continue)
    })?;
    notes.extend(
        columns
            .notes(names, found.iter().any(|found| found.name.is_some()))
            .chain(hidden.note("hidden or filtered out, but read all the same"))
            .chain(above.note("no item's price, so passed over")),
    );
    let mark = spelling.mark()?;
    let offer = |Found { row, name, reading, exact }| {
        // A price that was changed by hand outranks the exact one beside it.
        let price = reading.map(|reading| reading.settled(mark)).map(|price| {
            exact.filter(|exact| exact.decimal_places().is_none() && price.is_rounded(exact)).unwrap_or(price)
        });
        Offer { name, price, place: Place::Row(row) }
    };
    Ok(found.into_iter().map(offer).collect())
}
