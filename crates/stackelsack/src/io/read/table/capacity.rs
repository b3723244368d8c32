//! The capacity of a table: a line above or below it, or a column.

use super::cell::{Cell, Cells};
use super::header::{is_adorned, normal};
use super::spelling::{DecimalMark, Reading, Spelling};
use crate::{Column, Error, Number};

/// At most three different readings settle to one number, so four are enough to show a conflict.
const KEPT: usize = 4;

/// The different capacities that a table gives, each with its first place.
#[derive(Default)]
pub(super) struct Capacities(Vec<(Reading, String)>);

/// What follows the label, if this is a line such as `capacity,20` or `Capacity: 20`.
pub(super) fn line<'a>(cells: &Cells<'a>) -> Option<Vec<Cell<'a>>> {
    let is_label = |text: &str| text.len() <= 100 && is_adorned(&normal(text), "capacity");
    // Someone has moved the columns.
    if let [(_, value), (_, Cell::Text(label))] = &cells.filled[..]
        && value.starts_with_digit()
        && is_label(label)
    {
        return Some(vec![value.clone()]);
    }
    let ((_, Cell::Text(first)), rest) = cells.filled.split_first()? else { return None };
    let (label, value) = first.split_once([':', '=', ',', ';', '\t']).unwrap_or((first, ""));
    if !is_label(label) {
        return None;
    }
    let value = value.trim_matches([' ', ',', ';', '\t']);
    let own = (!value.is_empty()).then(|| Cell::Text(value.to_owned().into()));
    Some(own.into_iter().chain(rest.iter().take(2).map(|(_, cell)| cell.clone())).collect())
}

impl Capacities {
    pub fn add_line(&mut self, cells: &Cells, values: &[Cell], spelling: &mut Spelling) -> Result<(), Error> {
        // A unit or a remark may follow the number.
        if values.get(1).is_some_and(Cell::starts_with_digit) {
            return Err(
                cells.refuse("two numbers follow \"capacity\"; write one, in quotes if it has a comma")
            );
        }
        values
            .first()
            .map_or(Ok(()), |value| self.add(value, spelling, || format!("row {}, capacity", cells.row)))
    }

    pub fn add(
        &mut self,
        cell: &Cell,
        spelling: &mut Spelling,
        place: impl Fn() -> String,
    ) -> Result<(), Error> {
        let reading = spelling.read(cell, Column::Capacity, &place)?;
        if self.0.len() < KEPT && self.0.iter().all(|(known, _)| *known != reading) {
            self.0.push((reading, place()));
        }
        Ok(())
    }

    pub fn settled(self, mark: DecimalMark) -> Result<Option<Number>, Error> {
        let mut all = self.0.into_iter().map(|(reading, place)| (reading.settled(mark), place));
        let Some((first, first_place)) = all.next() else { return Ok(None) };
        match all.find(|(other, _)| *other != first) {
            None => Ok(Some(first)),
            Some((other, place)) => Err(Error::Input(format!(
                "{place}: the capacity {other} differs from {first} ({first_place}); keep one, or give --capacity"
            ))),
        }
    }
}
