//! Prices in a table: under a heading such as `price`, or beside the items' names without any heading.

use std::ops::ControlFlow;

use super::super::cell::{Cell, Cells};
use super::super::column::{Column, Fit, Headings};
use super::super::grid::{Grid, Likeness, Search};
use super::super::notes::Rows;
use super::super::options::ReadOptions;
use super::super::spelling::{Reading, Spelling};
use super::super::table::{Shape, is_comment};
use super::super::units::Measure;
use super::columns::{Columns, is_named, name_in, pair};
use super::names::{Names, Offer, Place};
use crate::game::refuse_too_many;
use crate::{Error, Number};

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
