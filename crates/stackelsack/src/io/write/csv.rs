//! Results and sweeps as CSV.

use std::convert::Infallible;

use super::sheet::{self, Sheet};
use super::sink::Sink;
use super::values::Cell;
use crate::Report;
use crate::io::escape::{csv_cell, with_formula_guard};
use crate::io::keys;
use crate::{Game, Item, Sweep};

struct Csv<'s, 'a> {
    out: &'s mut Sink<'a>,
}

impl Sheet for Csv<'_, '_> {
    type Refusal = Infallible;

    #[inline(always)]
    fn cell(&mut self, cell: Cell) {
        let out = match cell {
            Cell::Empty => &mut *self.out,
            Cell::Word(word) => self.out.push(word),
            Cell::Text(text) => self.out.push(&csv_cell(&with_formula_guard(text))),
            Cell::Flag(flag) => self.out.push(if flag { "true" } else { "false" }),
            Cell::Given(number) | Cell::Price(number) | Cell::Twin(number) => self.out.exact(number),
            Cell::Worked(number) => self.out.decimal(number),
        };
        out.push(",");
    }

    fn end_row(&mut self) -> Result<(), Infallible> {
        self.out.text.pop();
        self.out.push("\n").pass_on();
        Ok(())
    }
}

pub(super) fn result(out: &mut Sink, report: Report) {
    // Without the mark, Excel takes UTF-8 for the local code page.
    if !has_ascii_names(report.response.game()) {
        out.push("\u{feff}");
    }
    let Ok(()) = sheet::items(&mut Csv { out }, report);
}

fn has_ascii_names(game: &Game) -> bool {
    let names =
        game.items().iter().map(|item| &item.name).chain(game.segments().iter().map(|segment| &segment.name));
    names.flatten().all(|name| name.is_ascii())
        && game.items().iter().filter_map(Item::one_of).all(str::is_ascii)
        && game.segment_games().iter().all(has_ascii_names)
}

pub(super) fn sweep(out: &mut Sink, sweep: &Sweep) {
    let (mut csv, has_today) = (Csv { out }, sweep.today().is_some());
    let headings = [sweep.varies().as_str(), keys::STATUS, keys::VALUE, keys::BOUND];
    let Ok(()) = csv.row(headings.into_iter().chain(has_today.then_some(keys::TODAY)).map(Cell::Word));
    for point in &sweep.points {
        let [at, value, bound] = [&point.at, &point.value, &point.bound].map(Cell::Worked);
        let today = has_today.then(|| point.today.as_ref().map_or(Cell::Empty, Cell::Worked));
        let Ok(()) = csv.row([at, Cell::Word(point.status.as_str()), value, bound].into_iter().chain(today));
    }
}
