//! The capacity of a table: a line above or below it, or a column.

use super::super::cell::{Cell, Cells, Filled};
use super::super::column::{Column, normal};
use super::super::spelling::{DecimalMark, Reading, Spelling};
use super::super::units::{Measure, Unit};
use crate::{Error, Number};

/// At most three different readings settle to one number, so four are enough to show a conflict.
const KEPT: usize = 4;

/// A line such as `capacity,20` or `Capacity (kg): 20`.
pub(super) struct Line<'a> {
    pub label: String,
    /// Whether the label is another word, such as `budget`.
    pub is_guess: bool,
    /// The number, and what follows it.
    values: Vec<Filled<'a>>,
}

impl<'a> Line<'a> {
    /// Other words count only where the row cannot be an item, since one may be called `budget`.
    pub fn of(cells: &Cells<'a>, may_be_item: bool) -> Option<Self> {
        let labelled = |label: &str| {
            let bare = label.trim_start_matches(['#', '"', ' ']).as_bytes();
            let word = Column::Capacity.as_str().as_bytes();
            if may_be_item
                && !bare
                    .trim_ascii_start()
                    .get(..word.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(word))
            {
                return None;
            }
            let fit = Column::Capacity.fit(&normal(Some(label).filter(|label| label.len() <= 100)?))?;
            Some(Self { label: label.trim().to_owned(), is_guess: fit.is_guess(), values: Vec::new() })
        };
        // Someone has moved the columns.
        if let [value, Filled { cell: Cell::Text(label), .. }] = &cells.filled[..]
            && value.cell.starts_with_digit()
            && let Some(line) = labelled(label)
        {
            return Some(Self { values: vec![value.clone()], ..line });
        }
        let (Filled { cell: Cell::Text(first), position, .. }, rest) = cells.filled.split_first()? else {
            return None;
        };
        let (label, value) = first.split_once([':', '=', ',', ';', '\t']).unwrap_or((first, ""));
        let line = labelled(label)?;
        let value = value.trim_matches([' ', ',', ';', '\t']);
        let own = (!value.is_empty()).then(|| Filled::new(*position, Cell::Text(value.to_owned().into())));
        Some(Self { values: own.into_iter().chain(rest.iter().take(2).cloned()).collect(), ..line })
    }

    pub fn mention(&self, row: usize) -> Option<Mention> {
        let after = self.values.get(1);
        let unit = match Unit::of_label(&normal(&self.label)) {
            unit if unit != Unit::default() => unit,
            _ => after.map(|after| Unit::of_label(&normal(&after.text()))).unwrap_or_default(),
        };
        Some(Mention {
            value: self.values.first()?.to_static(),
            unit,
            // A unit or a remark may follow the number.
            is_split: after.is_some_and(|after| after.cell.starts_with_digit()),
            place: format!("row {row}, capacity"),
        })
    }
}

/// A place where the table gives a capacity.
pub(super) struct Mention {
    pub value: Filled<'static>,
    pub unit: Unit,
    pub is_split: bool,
    pub place: String,
}

struct Given {
    reading: Reading,
    place: String,
}

/// The different capacities that a table gives, each with its first place.
#[derive(Default)]
pub(super) struct Capacities {
    given: Vec<Given>,
    /// Those under another word. They are read only if the table has no other.
    guesses: Vec<Mention>,
}

impl Capacities {
    pub fn add(
        &mut self,
        mention: Mention,
        spelling: &mut Spelling,
        weights: &mut Measure,
    ) -> Result<(), Error> {
        let Mention { value, unit, is_split, place } = mention;
        if is_split {
            return Err(Error::Input(format!(
                "{place}: two numbers follow; write one, in quotes if it has a comma"
            )));
        }
        weights.claim(unit, || place.clone())?;
        let reading = spelling.read(&value, weights, || place.clone())?;
        if self.given.len() < KEPT && self.given.iter().all(|known| known.reading != reading) {
            self.given.push(Given { reading, place });
        }
        Ok(())
    }

    pub fn add_guess(&mut self, mention: Mention) {
        if self.guesses.len() < KEPT
            && self.guesses.iter().all(|known| known.value.cell != mention.value.cell)
        {
            self.guesses.push(mention);
        }
    }

    /// Reads the guesses if there is nothing else, and tells whether it did.
    pub fn fall_back(&mut self, spelling: &mut Spelling, weights: &mut Measure) -> Result<bool, Error> {
        let is_due = self.given.is_empty() && !self.guesses.is_empty();
        if is_due {
            std::mem::take(&mut self.guesses)
                .into_iter()
                .try_for_each(|guess| self.add(guess, spelling, weights))?;
        }
        Ok(is_due)
    }

    pub fn settled(self, mark: DecimalMark, fix: &str) -> Result<Option<Number>, Error> {
        let mut all = self.given.into_iter().map(|Given { reading, place }| (reading.settled(mark), place));
        let Some((first, first_place)) = all.next() else { return Ok(None) };
        match all.find(|(other, _)| *other != first) {
            None => Ok(Some(first)),
            Some((other, place)) => Err(Error::Input(format!(
                "{place}: the capacity {other} differs from {first} ({first_place}); {fix}"
            ))),
        }
    }
}
