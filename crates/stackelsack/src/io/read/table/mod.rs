//! A game from the rows of a table. CSV, XLSX and data frames all come through here, row by row.

mod capacity;
mod cell;
mod header;
mod spelling;
mod totals;

use super::{Draft, ReadOptions, source};
use crate::error::quoted;
use crate::game::{refuse_too_many, within_limit};
use crate::io::escape::without_formula_guard;
use crate::{Error, Item, Number, Owner};
use capacity::Capacities;
pub use cell::Cell;
pub(super) use cell::Cells;
pub use header::Column;
pub(super) use header::normal;
use header::{Header, Search};
pub use spelling::DecimalMark;
pub(super) use spelling::Spelling;
use totals::{Label, Totals};

/// So many filled rows may stand above the header.
pub(super) const MAX_PREAMBLE: usize = 1000;

pub(super) struct Table<'o> {
    options: &'o ReadOptions,
    header: Option<Header>,
    near_miss: Option<Error>,
    preamble: usize,
    /// A fault in a capacity line above the header, which counts only if a header follows.
    capacity_error: Option<Error>,
    spelling: Spelling,
    capacities: Capacities,
    items: Vec<Item>,
    /// The weights and profits that a decimal comma would change: the item, the column, the other number.
    in_doubt: Vec<(usize, Column, Number)>,
    totals: Totals,
    name_bytes: u64,
    last_row: usize,
    /// Why the last row is no item. It is a footnote, unless more items follow.
    footnote: Option<Error>,
}

/// Whether this row would be taken for the header (`Some(true)`), or for a faulty one.
pub(super) fn header_likeness(cells: &Cells, options: &ReadOptions) -> Option<bool> {
    match header::search(cells, options) {
        Search::Header => Some(true),
        Search::NearMiss(_) => Some(false),
        Search::Other => None,
    }
}

pub(super) fn not_a_game() -> Error {
    Error::NotAGame(format!(
        "found no game; a table needs the columns owner and weight (--column weight=Cost maps another \
         heading), and JSON looks like {}",
        super::game_json::EXAMPLE
    ))
}

/// Whether the row is a comment or a capacity line, which need not fit the header.
pub(super) fn is_remark(cells: &Cells) -> bool {
    cells.filled.iter().all(|(_, cell)| owner(cell).is_none())
        && (is_comment(cells) || capacity::line(cells).is_some())
}

fn is_comment(cells: &Cells) -> bool {
    cells.filled.first().is_some_and(|(_, cell)| cell.text().starts_with("# "))
}

pub(super) fn owner(cell: &Cell) -> Option<Owner> {
    let text = cell.text();
    let is = |word: &str| text.eq_ignore_ascii_case(word) || text.eq_ignore_ascii_case(&word[..1]);
    Owner::ALL.iter().copied().find(|owner| is(owner.as_str()))
}

impl<'o> Table<'o> {
    pub fn new(options: &'o ReadOptions, point_is_usual: bool) -> Self {
        Self {
            options,
            header: None,
            near_miss: None,
            preamble: 0,
            capacity_error: None,
            spelling: Spelling::new(options.decimal, point_is_usual),
            capacities: Capacities::default(),
            items: Vec::new(),
            in_doubt: Vec::new(),
            totals: Totals::default(),
            name_bytes: 0,
            last_row: 0,
            footnote: None,
        }
    }

    /// A table whose header needs no finding.
    pub fn with_header(cells: &Cells, options: &'o ReadOptions) -> Result<Self, Error> {
        Ok(Self { header: Some(Header::new(cells, options)?), ..Self::new(options, true) })
    }

    pub fn has_header(&self) -> bool {
        self.header.is_some()
    }

    /// Whether more rows can still make this a game.
    pub fn is_open(&self) -> bool {
        self.has_header() || self.preamble < MAX_PREAMBLE
    }

    pub fn push(&mut self, cells: &Cells) -> Result<(), Error> {
        if cells.filled.is_empty() {
            return Ok(());
        }
        let is_set_apart = cells.row > std::mem::replace(&mut self.last_row, cells.row) + 1;
        let Some(header) = self.header.take() else { return self.push_preamble(cells) };
        let pushed = self.push_body(&header, cells, is_set_apart);
        self.header = Some(header);
        pushed
    }

    fn push_preamble(&mut self, cells: &Cells) -> Result<(), Error> {
        self.preamble += 1;
        match header::search(cells, self.options) {
            Search::Header => {
                self.header = Some(Header::new(cells, self.options)?);
                return self.capacity_error.take().map_or(Ok(()), Err);
            }
            Search::NearMiss(error) => self.near_miss = self.near_miss.take().or(Some(error)),
            Search::Other => {
                if let Err(error) = self.push_capacity_line(cells) {
                    self.capacity_error.get_or_insert(error);
                }
            }
        }
        Ok(())
    }

    /// Tells whether the row was such a line.
    fn push_capacity_line(&mut self, cells: &Cells) -> Result<bool, Error> {
        let Some(values) = capacity::line(cells) else { return Ok(false) };
        if self.options.capacity.is_none() {
            self.capacities.add_line(cells, &values, &mut self.spelling)?;
        }
        Ok(true)
    }

    fn push_body(&mut self, header: &Header, cells: &Cells, is_set_apart: bool) -> Result<(), Error> {
        let get = |column| cells.get(header.position(column));
        let stated_owner = get(Column::Owner).and_then(owner);
        if stated_owner.is_none() && self.push_capacity_line(cells)? {
            return Ok(());
        }
        if is_comment(cells) && !header.is_result {
            let is_item = stated_owner.is_some()
                || header.position(Column::Owner).is_none()
                    && get(Column::Weight).is_some_and(Cell::starts_with_digit);
            let problem = "it could be a comment or an item; delete the row, or the # in front";
            return if is_item { Err(cells.refuse(problem)) } else { Ok(()) };
        }
        if let Some(cell) = get(Column::Capacity).filter(|_| self.options.capacity.is_none()) {
            self.capacities.add(cell, &mut self.spelling, || header.place(cells.row, Column::Capacity))?;
        }
        if [Column::Name, Column::Owner, Column::Weight, Column::Profit].iter().all(|&c| get(c).is_none()) {
            return Ok(());
        }
        let first = cells.filled[0].1.text();
        let is_lone_text =
            stated_owner.is_none() && cells.filled.len() == 1 && first.contains(char::is_alphabetic);
        match self.item(header, cells, stated_owner) {
            Ok(item) => {
                self.footnote.take().map_or(Ok(()), Err)?;
                self.items.push(item);
                refuse_too_many(self.items.len())
            }

            Err(error)
                if is_lone_text
                    && get(Column::Weight).is_none()
                    && (is_set_apart || self.footnote.is_some()) =>
            {
                self.footnote.get_or_insert(error);
                Ok(())
            }
            Err(error) => Err(error),
        }
    }

    fn item(&mut self, header: &Header, cells: &Cells, stated_owner: Option<Owner>) -> Result<Item, Error> {
        let get = |column| cells.get(header.position(column));
        let refuse = |column, problem: &str| Error::Input(problem.into()).at(header.place(cells.row, column));
        let name = get(Column::Name).map(|cell| without_formula_guard(&cell.text()).to_owned());
        let follows_names = self.items.last().is_some_and(|item| item.name.is_some());
        let label = if header.is_result {
            Label::Ordinary
        } else {
            Label::of_row(cells, name.as_deref(), follows_names)
        };
        let is_total = || {
            let column = if name.is_some() { Column::Name } else { Column::Weight };
            refuse(
                column,
                "this looks like a row of totals; delete it, or give it another name if it is an item",
            )
        };
        if label == Label::Total {
            return Err(is_total());
        }
        let owner = match (stated_owner, get(Column::Owner)) {
            (Some(owner), _) => owner,
            _ if header.position(Column::Owner).is_none() => Owner::Follower,
            (_, None) => {
                return Err(refuse(
                    Column::Owner,
                    "it is empty; write leader or follower, or delete the row",
                ));
            }
            (_, Some(cell)) => {
                let problem =
                    format!("{} is not an owner; write leader or follower, or L or F", quoted(&cell.text()));
                return Err(refuse(Column::Owner, &problem));
            }
        };
        let mut read = |column| {
            get(column)
                .map(|cell| self.spelling.read(cell, column, || header.place(cells.row, column)))
                .transpose()
        };
        let weight = read(Column::Weight)?
            .ok_or_else(|| refuse(Column::Weight, "it is empty; write the weight, or delete the row"))?;
        let profit = read(Column::Profit)?.unwrap_or_else(|| weight.clone());
        let limited =
            |number, column| within_limit(number).map_err(|e| e.at(header.place(cells.row, column)));
        let item = Item::new(owner, limited(weight.number, Column::Weight)?)
            .with_profit(limited(profit.number, Column::Profit)?);
        if label == Label::Suspect && self.totals.are_matched_by(&item, &self.items) {
            return Err(is_total());
        }
        // A workbook can repeat one long text in every row at no cost.
        self.name_bytes += name.as_ref().map_or(0, |name| name.len() as u64);
        source::refuse_oversize(self.name_bytes)?;
        for (column, other) in [(Column::Weight, weight.with_comma), (Column::Profit, profit.with_comma)] {
            self.in_doubt.extend(other.map(|other| (self.items.len(), column, other)));
        }
        Ok(Item { name, ..item })
    }

    /// A table without anything like a header is [`Error::NotAGame`].
    pub fn finish(mut self) -> Result<Draft, Error> {
        let Some(header) = self.header else {
            return Err(self.near_miss.unwrap_or_else(not_a_game));
        };
        let mark = self.spelling.mark()?;
        for (index, column, number) in self.in_doubt.into_iter().filter(|_| mark == DecimalMark::Comma) {
            let item = &mut self.items[index];
            *(if column == Column::Weight { &mut item.weight } else { &mut item.profit }) = number;
        }
        Ok(Draft {
            capacity: self.capacities.settled(mark)?,
            items: self.items,
            has_owners: header.position(Column::Owner).is_some(),
            capacity_mend: "add a column \"capacity\", or a line such as capacity,20",
        })
    }
}
