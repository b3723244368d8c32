//! A game from the rows of a table. CSV, XLSX and data frames all come through here, row by row.

mod capacity;
mod finish;
mod header;
mod items;
pub(super) mod owners;
mod price_list;
mod rules;
mod segments;
mod shape;
mod totals;

use std::ops::ControlFlow;

use super::cell::{Cells, Filled};
use super::column::{Column, normal};
use super::draft::Draft;
use super::grid::{Grid, Search};
use super::notes::Rows;
use super::options::ReadOptions;
use super::spelling::{Spelling, is_meant_as_number};
use super::units::{Measure, Unit};
use super::{game_json, knapsack};
use crate::Error;
use crate::error::quoted;
use crate::game::MAX_ITEMS;
use capacity::{Capacities, Line, Mention};
use header::Header;
pub(super) use header::{likeness, likeness_to_segments};
use items::{Items, Numbers};
use segments::{Segments, Survey};
pub(super) use shape::Shape;

pub(super) fn read(grid: &mut dyn Grid, search: Search, options: &ReadOptions) -> Result<Draft, Error> {
    if search.likeness.is_none() {
        return Err(not_a_game(&search));
    }
    grid.refuse_too_many_rows()?;
    let companion = grid.take_companion();
    let survey = Survey::of(grid, search.row, companion.as_ref(), options)?;
    let mut table = Table::new(options, grid.point_is_usual(), search.row, survey);
    if let Some(sheet) = companion {
        table.segments.push_sheet(sheet, options, &mut table.numbers)?;
    }
    let mut shape = grid.delimiter().map(|delimiter| Shape::new(delimiter, search.length));
    grid.for_each_row(&mut |cells| {
        if let Some(shape) = shape.as_mut().filter(|_| cells.row > search.row) {
            shape.check(cells, is_remark)?;
        }
        table.push(cells).map(ControlFlow::Continue)
    })?;
    table.finish()
}

/// A table in memory, with its header as the first row.
pub(super) fn from_rows<'c>(
    rows: impl Iterator<Item = Cells<'c>>,
    options: &ReadOptions,
) -> Result<Draft, Error> {
    let mut rows = rows.peekable();
    // Only a survey needs the rows twice.
    let mut kept = Vec::new();
    if rows.peek().is_some_and(|header| Survey::header(header, options).is_some()) {
        kept = rows.by_ref().take(MAX_ITEMS + 1).collect();
    }
    let mut table = Table::new(options, true, 0, Survey::of(&mut kept, 0, None, options)?);
    kept.into_iter().chain(rows).try_for_each(|cells| table.push(&cells))?;
    table.finish()
}

fn not_a_game(search: &Search) -> Error {
    Error::NotAGame(format!(
        "found no game; a table needs the columns owner and weight{}, and --column weight=HEADING maps another \
         heading. JSON looks like {}. {}",
        search.among(),
        game_json::EXAMPLE,
        knapsack::LAYOUTS
    ))
}

/// Whether the row is a comment or a capacity line, which need not fit the header.
fn is_remark(cells: &Cells) -> bool {
    cells.filled.iter().all(|filled| owners::stated(&filled.cell).is_none())
        && (is_comment(cells) || Line::of(cells, true).is_some())
}

pub(super) fn is_comment(cells: &Cells) -> bool {
    cells.filled.first().is_some_and(|filled| filled.text().starts_with("# "))
}

/// The header, and the items below it.
struct Body<'o> {
    header: Header,
    items: Items<'o>,
}

struct Table<'o> {
    options: &'o ReadOptions,
    header_row: usize,
    body: Option<Body<'o>>,
    segments: Segments,
    /// A fault in a capacity line above the header. One in the header itself comes first.
    capacity_error: Option<Error>,
    numbers: Numbers,
    capacities: Capacities,
    /// The label of the first line that may give the capacity in other words.
    guessed_label: Option<String>,
    /// A column of capacities mostly repeats one cell, which need not be read again.
    last_capacity: Option<Filled<'static>>,
    last_row: usize,
    /// Why the last rows are no items. They are footnotes, unless more items follow.
    footnote: Option<Error>,
    footnotes: Rows,
}

impl<'o> Table<'o> {
    fn new(options: &'o ReadOptions, point_is_usual: bool, header_row: usize, survey: Survey) -> Self {
        let spelling = Spelling::new(options.decimal, point_is_usual);
        Self {
            options,
            header_row,
            body: None,
            segments: Segments::new(survey),
            capacity_error: None,
            numbers: Numbers { spelling, weights: Measure::default(), profits: Measure::default() },
            capacities: Capacities::default(),
            guessed_label: None,
            last_capacity: None,
            last_row: 0,
            footnote: None,
            footnotes: Rows::default(),
        }
    }

    fn push(&mut self, cells: &Cells) -> Result<(), Error> {
        if cells.filled.is_empty() && (self.body.is_some() || cells.row != self.header_row) {
            return Ok(());
        }
        let is_set_apart = cells.row > std::mem::replace(&mut self.last_row, cells.row) + 1;
        // Above the header a title may stand right on top of the segments.
        let may_start = is_set_apart || self.body.is_none() && !self.segments.is_in_block();
        if cells.row != self.header_row
            && self.segments.push_in_block(cells, self.options, &mut self.numbers, may_start)?
        {
            return Ok(());
        }
        match self.body.take() {
            Some(mut body) => {
                let pushed = self.push_body(&mut body, cells, is_set_apart);
                self.body = Some(body);
                pushed
            }
            None if cells.row == self.header_row => self.push_header(cells),
            None => {
                let pushed = Line::of(cells, false).map(|line| self.push_capacity_line(line, cells.row));
                self.capacity_error = self.capacity_error.take().or(pushed.and_then(Result::err));
                Ok(())
            }
        }
    }

    fn push_header(&mut self, cells: &Cells) -> Result<(), Error> {
        let header = Header::new(cells, self.options, self.segments.survey == Survey::Segments)?;
        self.segments.end_block();
        self.capacity_error.take().map_or(Ok(()), Err)?;
        let Numbers { weights, profits, .. } = &mut self.numbers;
        for (column, measure) in [(Column::Weight, weights), (Column::Profit, profits)] {
            if let Some(heading) = header.get(column) {
                measure.claim(Unit::of_label(&normal(&heading.text)), || {
                    format!("column {}", quoted(&heading.text))
                })?;
            }
        }
        self.body = Some(Body { items: Items::new(self.options, &header), header });
        Ok(())
    }

    fn push_capacity_line(&mut self, line: Line, row: usize) -> Result<(), Error> {
        let Some(mention) = line.mention(row) else { return Ok(()) };
        if line.is_guess && is_meant_as_number(&mention.value.cell) {
            self.guessed_label.get_or_insert(line.label);
        }
        self.push_capacity(mention, line.is_guess)
    }

    fn push_capacity(&mut self, mention: Mention, is_guess: bool) -> Result<(), Error> {
        if self.options.capacity.is_some() {
            return Ok(());
        }
        if !is_guess {
            return self.capacities.add(mention, &mut self.numbers.spelling, &mut self.numbers.weights);
        }
        if is_meant_as_number(&mention.value.cell) {
            self.capacities.add_guess(mention);
        }
        Ok(())
    }

    fn push_body(
        &mut self,
        Body { header, items }: &mut Body,
        cells: &Cells,
        is_set_apart: bool,
    ) -> Result<(), Error> {
        let own = |column| cells.own(header.position(column));
        let is_last = is_set_apart || self.footnote.is_some() || !self.footnotes.is_empty();
        let segment = match self.segments.push(header, cells, &mut self.numbers, is_last)? {
            segments::Row::Terms => return self.footnote.take().map_or(Ok(()), Err),
            segments::Row::Footnote => {
                self.footnotes.add(cells.row);
                return Ok(());
            }
            segments::Row::Of(segment) => segment,
        };
        let has_owners = header.position(Column::Owner).is_some();
        let is_owned = own(Column::Owner).is_some_and(|filled| owners::stated(&filled.cell).is_some());
        // An item has a name, an owner and a weight, unless a merged cell gives it one of them.
        let cannot_be_item =
            has_owners && cells.filled.len() <= 2 && cells.merged.is_none_or(|merged| merged.is_empty());
        if !is_owned && let Some(line) = Line::of(cells, !cannot_be_item) {
            return self.push_capacity_line(line, cells.row);
        }
        if is_comment(cells) && !header.is_result {
            let has_weight = own(Column::Weight).is_some_and(|filled| filled.cell.starts_with_digit());
            let is_item = is_owned || has_weight && (!has_owners || self.options.leader_name().is_some());
            let problem = "it could be a comment or an item; delete the row, or the # in front";
            return if is_item { Err(cells.refuse(problem)) } else { Ok(()) };
        }
        if let (Some(filled), Some(heading)) = (own(Column::Capacity), header.get(Column::Capacity))
            && segment.is_none()
            && self
                .last_capacity
                .as_ref()
                .is_none_or(|last| last.cell != filled.cell || last.unit != filled.unit)
        {
            self.last_capacity = Some(filled.to_static());
            let (unit, place) =
                (Unit::of_label(&normal(&heading.text)), header.place(cells.row, Column::Capacity));
            self.push_capacity(
                Mention { value: filled.to_static(), unit, is_split: false, place },
                heading.is_guess,
            )?;
        }
        // A remark that happens to stand under a guessed heading makes no item.
        let counts = |column| match own(column) {
            Some(filled) if header.is_guess(column) && column == Column::Profit => {
                is_meant_as_number(&filled.cell)
            }
            Some(_) => column != Column::Name || !header.is_guess(column),
            None => false,
        };
        let inherits_weight =
            own(Column::Name).is_some() && cells.get(header.position(Column::Weight)).is_some();
        if !(inherits_weight
            || [Column::Name, Column::Owner, Column::Weight, Column::Profit].into_iter().any(counts))
        {
            if own(Column::Name).is_some() {
                self.footnotes.add(cells.row);
            }
            return Ok(());
        }
        let is_lone_text =
            !is_owned && cells.filled.len() == 1 && cells.filled[0].text().contains(char::is_alphabetic);
        match items.push(header, cells, &mut self.numbers) {
            Ok(()) => {
                self.segments.claim_item(header, segment, cells.row);
                self.footnote.take().map_or(Ok(()), Err)
            }
            Err(error)
                if is_lone_text
                    && own(Column::Weight).is_none()
                    && (is_set_apart || self.footnote.is_some()) =>
            {
                self.footnote.get_or_insert(error);
                self.footnotes.add(cells.row);
                Ok(())
            }
            Err(error) => Err(error),
        }
    }
}
