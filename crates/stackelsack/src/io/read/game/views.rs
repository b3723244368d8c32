//! What each item is worth to each segment: a column for each segment among the items, or a matrix either way round.

use std::collections::{HashMap, HashSet};

use super::super::notes::listed;
use super::super::sheet::{Field, Row};
use super::super::table::{Column, Numbers, Quantity, Table, normal};
use super::items::Stated;
use super::rows::ItemRow;
use super::segments::{Segments, key};
use crate::error::quoted;
use crate::game::{Source, Unit, refuse_too_many_segments, within_limit};
use crate::{Error, Item, Segment};

/// One segment's column, or its row of a matrix.
struct View<'s> {
    heading: Field<'s>,
    /// The row that has the heading.
    row: Row<'s>,
    segment: usize,
    unit: Unit,
}

/// Where a view has an item's number.
#[derive(Default)]
enum Layout<'s> {
    #[default]
    AmongItems,
    /// By the key of the item's name, the cell that has that name and its row.
    ItemsDown(HashMap<String, (Field<'s>, Row<'s>)>),
    ItemsAcross(HashMap<String, (Field<'s>, Row<'s>)>),
}

#[derive(Default)]
pub(super) struct Views<'s> {
    views: Vec<View<'s>>,
    layout: Layout<'s>,
}

/// The segment in a heading such as `savers`, `savers (€)` or `value savers`, and the rest of the heading.
fn segment_in(heading: &str, segments: &Segments) -> Option<(usize, String)> {
    if let Some(segment) = segments.find(heading) {
        return Some((segment, String::new()));
    }
    let gaps =
        heading.match_indices([' ', '_', ':', '(', '[']).take(16).map(|(gap, _)| heading.split_at(gap));
    gaps.flat_map(|(left, right)| [(left, right), (right, left)]).find_map(|(name, rest)| {
        let bare = |text| str::trim_matches(text, [' ', '_', ':', '(', ')', '[', ']']);
        let is_unit =
            rest.trim_start().starts_with(['(', '[']) && Unit::of_label(&normal(rest)) != Unit::default();
        let is_profit =
            is_unit || Column::Profit.fit(&normal(rest.trim_start_matches([' ', '_', ':']))).is_some();
        Some((segments.find(bare(name)).filter(|_| is_profit)?, normal(rest)))
    })
}

fn view<'s>((heading, row): (Field<'s>, Row<'s>), segments: &Segments) -> Option<View<'s>> {
    let (segment, rest) = segment_in(&heading.name(), segments)?;
    Some(View { heading, row, segment, unit: Unit::of_label(&rest) })
}

/// Whether the table's sheet or its corner says that it holds profits.
fn is_of_profits(table: &Table) -> bool {
    let mut names =
        table.sheet.name.as_deref().into_iter().chain(table.headings().take(1).map(|corner| corner.text));
    names.any(|name| Column::Profit.fit(&normal(name.trim_end_matches(".csv"))).is_some())
}

impl<'s> Views<'s> {
    /// The columns among the items, or else the one of `tables` that is a matrix, with its index. Beside a column of
    /// profits, a matrix could as well hold last year's sales, so there it must say what it holds.
    pub fn find(
        items: &Table<'s>,
        rows: &[ItemRow<'s>],
        tables: &[&Table<'s>],
        segments: &Segments,
    ) -> Result<(Self, Option<usize>), Error> {
        let has_numbers =
            |heading: &Field| items.rows().any(|row| row.get(heading.position).is_some_and(Field::has_digit));
        let headings =
            items.other_headings().filter(|_| !items.is_result).zip(std::iter::repeat(items.header));
        let views = headings.filter_map(|(heading, row)| view((heading, row?), segments));
        let mut found =
            (Self { views: views.filter(|it| has_numbers(&it.heading)).collect(), ..Self::default() }, None);
        if !found.0.exist() && !segments.is_empty() && !tables.is_empty() {
            let names = rows
                .iter()
                .filter_map(|at| items.get(at.row, Column::Name))
                .map(|name| key(&name.name()))
                .collect();
            let possible = tables
                .iter()
                .enumerate()
                .filter(|(_, table)| !items.has(Column::Profit) || is_of_profits(table));
            let mut matrices: Vec<_> = possible
                .filter_map(|(index, table)| Some((Self::of_matrix(table, &names, segments)?, Some(index))))
                .collect();
            if matrices.len() > 1 {
                matrices.retain(|(_, index)| index.is_some_and(|index| is_of_profits(tables[index])));
                if matrices.len() != 1 {
                    let fix = "call the sheet with what the items are worth \"Values\", and no other so";
                    return Err(Error::Input(format!(
                        "several tables have a number for each item and segment; {fix}"
                    )));
                }
            }
            found = matrices.pop().unwrap_or(found);
        }
        found.0.views.iter().for_each(|view| _ = view.heading.used());
        Ok(found)
    }

    fn of_matrix(table: &Table<'s>, names: &HashSet<String>, segments: &Segments) -> Option<Self> {
        let header = table.header?;
        let across: Vec<_> = table.other_headings().map(|heading| (heading, header)).collect();
        let of_items = |cells: &[(Field<'s>, Row<'s>)]| {
            let named = cells
                .iter()
                .map(|&cell| (key(&cell.0.name()), cell))
                .filter(|(name, _)| names.contains(name));
            // A second row for one item stays unused, and is named in a note.
            named.rev().collect::<HashMap<_, _>>()
        };
        let of_segments =
            |cells: &[_]| cells.iter().filter_map(|&cell| view(cell, segments)).collect::<Vec<_>>();
        // The names stand in one of the first columns.
        let positions: Vec<_> = table.rows().next()?.fields().take(3).map(|field| field.position).collect();
        let ways = positions.into_iter().flat_map(|position| {
            let down: Vec<_> = table.rows().filter_map(|row| Some((row.get(position)?, row))).collect();
            [(of_segments(&across), of_items(&down), true), (of_segments(&down), of_items(&across), false)]
        });
        let (views, items, are_down) = ways.max_by_key(|(views, items, _)| views.len() * items.len())?;
        let is_matrix = !views.is_empty() && 2 * items.len() > names.len();
        let layout = if are_down { Layout::ItemsDown(items) } else { Layout::ItemsAcross(items) };
        is_matrix.then_some(Self { views, layout })
    }

    pub fn exist(&self) -> bool {
        !self.views.is_empty()
    }

    /// The row and the heading under which the view has this item's number, if it has the item at all.
    fn cell(&self, view: &View<'s>, item: &Item, row: Row<'s>) -> Option<(Row<'s>, Field<'s>)> {
        let named = |names: &HashMap<String, (Field<'s>, Row<'s>)>| {
            names.get(&key(item.name.as_deref()?)).map(|&(name, row)| (name.used(), row))
        };
        match &self.layout {
            Layout::AmongItems => Some((row, view.heading)),
            Layout::ItemsDown(names) => Some((named(names)?.1, view.heading)),
            Layout::ItemsAcross(names) => Some((view.row, named(names)?.0)),
        }
    }

    pub fn fields(&self, rows: &[ItemRow<'s>]) -> Vec<Field<'s>> {
        let in_row = |row: Row<'s>| self.views.iter().filter_map(move |view| row.get(view.heading.position));
        match &self.layout {
            Layout::AmongItems => rows.iter().flat_map(|at| in_row(at.row)).collect(),
            Layout::ItemsDown(names) => names.values().flat_map(|&(_, row)| in_row(row)).collect(),
            Layout::ItemsAcross(names) => {
                let in_view = |view: &View<'s>| {
                    names.values().filter_map(|(name, _)| view.row.get(name.position)).collect::<Vec<_>>()
                };
                self.views.iter().flat_map(in_view).collect()
            }
        }
    }

    /// Which columns or rows these are, for a note or for `show`.
    pub fn source(&self) -> Option<Source> {
        let sheet =
            self.views.first()?.row.sheet.name.as_deref().map(|name| format!("sheet {}, ", quoted(name)));
        let lines = if matches!(self.layout, Layout::ItemsAcross(_)) { "rows" } else { "columns" };
        let headings = listed(self.views.iter().map(|view| view.heading.text));
        let place = format!("{}the {lines} {headings}", sheet.unwrap_or_default());
        Some(Source { meaning: Column::Profit.to_string(), heading: String::new(), place })
    }

    /// Adds a copy of each shared item for each segment with a view, as if it had rows of its own.
    pub fn spread(
        &self,
        stated: &mut Vec<Stated<'s>>,
        segments: &[Segment],
        numbers: &mut Numbers,
    ) -> Result<(), Error> {
        let shared: Vec<_> =
            (0..stated.len()).filter(|&index| self.exist() && stated[index].at.segment.is_none()).collect();
        let items: usize = shared.iter().map(|&index| stated[index].quantity.max(1)).sum();
        refuse_too_many_segments(segments.len(), items.saturating_mul(self.views.len()))?;
        let mut has_view = vec![false; segments.len()];
        for (position, view) in self.views.iter().enumerate() {
            let place = || format!("{}, {}", view.row.place(), quoted(view.heading.text));
            if std::mem::replace(&mut has_view[view.segment], true) {
                return Err(Error::Input("this segment's values stand twice; keep one".into()).at(place()));
            }
            numbers.claim(Quantity::Profit, view.unit, place)?;
            for &index in &shared {
                let own = self.as_seen(view, &stated[index], numbers)?;
                // As in a table with a full list for each segment, the game itself states the first one's profits.
                if !own.has_profit && position == 0 {
                    stated[index].item.profit = own.item.profit.clone();
                }
                stated.push(own);
            }
        }
        let without = segments.iter().zip(has_view).filter(|(_, has_view)| !has_view);
        let without = listed(without.filter_map(|(segment, _)| segment.name.as_ref()));
        match shared.iter().find(|&&index| !stated[index].has_profit && !without.is_empty()) {
            None => Ok(()),
            Some(&index) => Err(stated[index].at.row.refuse(format!(
                "nothing says what it is worth to {without}; add their values, or a column \"profit\" for those without"
            ))),
        }
    }

    fn as_seen(
        &self,
        view: &View<'s>,
        shared: &Stated<'s>,
        numbers: &mut Numbers,
    ) -> Result<Stated<'s>, Error> {
        let mut own = Stated { at: ItemRow { segment: Some(view.segment), ..shared.at }, ..shared.clone() };
        let Some((row, heading)) = self.cell(view, &shared.item, shared.at.row) else {
            let problem = "the table of values does not have this item; add it there, under the same name";
            return if shared.has_profit { Ok(own) } else { Err(shared.at.row.refuse(problem)) };
        };
        let place = || format!("{}, column {}", row.place(), quoted(heading.text));
        match row.get(heading.position) {
            Some(field) => {
                let profit = numbers.read(field, Quantity::Profit, false, place)?;
                own.item.profit = within_limit(profit).map_err(|error| error.at(place()))?;
            }
            None if shared.has_profit => {}
            None => {
                return Err(Error::Input("it is empty; write what the item is worth to this segment".into())
                    .at(place()));
            }
        }
        Ok(own)
    }
}
