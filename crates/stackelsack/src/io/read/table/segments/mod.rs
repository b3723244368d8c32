//! The segments of a table, row by row: whose row it is, and each one's count and capacity.

mod block;
mod lists;
mod survey;

use std::collections::HashMap;

use super::capacity::{Capacities, Line, Mention};
use super::header::Header;
use super::items::Numbers;
use super::totals::Label;
use crate::Error;
use crate::error::quoted;
use crate::game::{count_of, refuse_too_many_segments};
use crate::io::escape::without_formula_guard;
use crate::io::read::cell::{Cells, Filled};
use crate::io::read::column::{Column, normal};
use crate::io::read::notes::Rows;
use crate::io::read::source;
use crate::io::read::spelling::{DecimalMark, Reading, is_meant_as_number};
use crate::io::read::units::{Measure, Unit};
pub(super) use survey::Survey;

/// What a row is, as far as segments go.
pub(super) enum Row {
    /// It has a segment's count or capacity, and no item.
    Terms,
    /// A lone text below the table.
    Footnote,
    /// Any other row: of this segment, or of all.
    Of(Option<usize>),
}

/// What the rows have said of one segment.
struct Stated {
    name: String,
    capacities: Capacities,
    count: Option<Count>,
    /// The count and the capacity beside its last item.
    last_terms: [Option<Filled<'static>>; 2],
}

struct Count {
    reading: Reading,
    place: String,
}

/// Where an item stands.
#[derive(Clone, Copy)]
struct Origin {
    segment: Option<usize>,
    row: usize,
}

#[derive(Default)]
pub(super) struct Segments {
    pub survey: Survey,
    /// The header of the table of segments that is being read.
    block: Option<Header>,
    notes: Vec<String>,
    stated: Vec<Stated>,
    by_name: HashMap<String, usize>,
    name_bytes: u64,
    /// One for each item, if the items have a column of segments.
    origins: Vec<Origin>,
    have_capacities: bool,
    /// Shared rows right below a segment's, whose author may have meant "as above".
    continuing: Rows,
    last_own_row: Option<usize>,
}

/// The name in the row's cell for the segment, unless it stands for all.
fn label(header: &Header, cells: &Cells) -> Option<String> {
    let filled = cells.get(Some(header.position(Column::Segment)?))?;
    let text = filled.text();
    let is_all = filled.cell.is_dash() || text == "*" || text.eq_ignore_ascii_case("all");
    (!is_all || header.is_result).then(|| without_formula_guard(&text).to_owned())
}

/// What is left of a name without its letter case and its kinds of space.
fn key(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// A count or a capacity, and the cell that has it.
struct Term {
    column: Column,
    mention: Mention,
}

/// The terms under their own headings.
fn terms_in_columns(header: &Header, cells: &Cells) -> impl Iterator<Item = Term> {
    [Column::Count, Column::Capacity].into_iter().filter_map(|column| {
        let heading = header.get(column)?;
        let value = cells.get(Some(heading.position)).filter(|filled| !filled.cell.is_dash());
        let value = value.filter(|filled| !heading.is_guess || is_meant_as_number(&filled.cell))?.to_static();
        let (unit, place) = (Unit::of_label(&normal(&heading.text)), header.place(cells.row, column));
        Some(Term { column, mention: Mention { value, unit, is_split: false, place } })
    })
}

/// The terms of a row that has no item: under their headings, or as a line such as `firms,capacity,400`.
/// `None` for any other row.
fn terms_of(header: &Header, cells: &Cells) -> Option<Vec<Term>> {
    let own = |column| cells.own(header.position(column));
    if own(Column::Owner).is_some_and(|filled| super::owners::stated(&filled.cell).is_some()) {
        return None;
    }
    // `capacity,20` is the game's own line, though it starts in the column of segments.
    let is_game_line = Line::of(cells, true).is_some_and(|line| !line.is_guess)
        && own(Column::Segment)
            .is_some_and(|filled| normal(&filled.text()).starts_with(Column::Capacity.as_str()));
    if is_game_line || super::is_comment(cells) {
        return None;
    }
    if [Column::Name, Column::Owner, Column::Weight, Column::Profit]
        .into_iter()
        .all(|column| own(column).is_none())
    {
        return Some(terms_in_columns(header, cells).collect());
    }
    let is_rest = |filled: &&Filled| Some(filled.position) != header.position(Column::Segment);
    let rest = Cells::sparse(cells.row, cells.filled.iter().filter(is_rest).cloned().collect());
    let term = match &rest.filled[..] {
        [word, value] if Column::Count.fit(&normal(&word.text())).is_some() => {
            let (value, place) = (value.to_static(), format!("row {}, count", cells.row));
            Term {
                column: Column::Count,
                mention: Mention { value, unit: Unit::default(), is_split: false, place },
            }
        }
        all => {
            Term { column: Column::Capacity, mention: Line::of(&rest, all.len() > 2)?.mention(cells.row)? }
        }
    };
    Some(vec![term])
}

impl Segments {
    pub fn new(survey: Survey) -> Self {
        Self { survey, ..Self::default() }
    }

    /// The items' own header ends a table of segments above it.
    pub fn end_block(&mut self) {
        self.block = None;
    }

    pub fn is_in_block(&self) -> bool {
        self.block.is_some()
    }

    pub fn exist(&self) -> bool {
        self.survey == Survey::Segments || !self.stated.is_empty()
    }

    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// Keeps the row's count and capacity. `is_last` if it stands apart from the table above it.
    pub fn push(
        &mut self,
        header: &Header,
        cells: &Cells,
        numbers: &mut Numbers,
        is_last: bool,
    ) -> Result<Row, Error> {
        if header.get(Column::Segment).is_none() && header.get(Column::Count).is_none() {
            return Ok(Row::Of(None));
        }
        let is_item = [Column::Owner, Column::Weight]
            .into_iter()
            .all(|column| header.position(column).is_none_or(|position| cells.get(Some(position)).is_some()));
        let Some(name) = label(header, cells) else {
            return match terms_in_columns(header, cells).find(|term| term.column == Column::Count) {
                Some(count) if !super::is_remark(cells) => Err(Error::Input(format!(
                    "{}: a count is of a segment's followers; name the segment, or put copies of an item under \
                     \"quantity\"",
                    count.mention.place
                ))),
                _ => Ok(Row::Of(None)),
            };
        };
        let terms = terms_of(header, cells);
        match &terms {
            None if !is_item && super::is_remark(cells) => return Ok(Row::Of(None)),
            None if super::is_comment(cells) && !header.is_result => return Ok(Row::Of(None)),
            Some(terms) if terms.is_empty() && is_last => return Ok(Row::Footnote),
            // It may be a remark, or a title for the rows below it.
            Some(terms) if terms.is_empty() => {
                return Err(Error::Input(format!(
                    "{}: {} stands alone; give the segment a count or a capacity here, or delete the row",
                    header.place(cells.row, Column::Segment),
                    quoted(&name)
                )));
            }
            Some(_) if Label::of(&name) == Label::Total && !header.is_result => {
                return Err(cells.refuse("this looks like a row of totals; delete it, or rename the segment"));
            }
            _ => {}
        }
        self.last_own_row = header.get(Column::Weight).map(|_| cells.row);
        let (segment, has_item) = (self.find(name)?, terms.is_none());
        if has_item && self.stated[segment].repeats(header, cells) {
            return Ok(Row::Of(Some(segment)));
        }
        for term in terms.unwrap_or_else(|| terms_in_columns(header, cells).collect()) {
            self.add(segment, term, numbers)?;
        }
        Ok(if has_item { Row::Of(Some(segment)) } else { Row::Terms })
    }

    /// The segment of this name, whatever its letter case and its spaces. A new name makes a new one.
    fn find(&mut self, name: String) -> Result<usize, Error> {
        let segment = *self.by_name.entry(key(&name)).or_insert(self.stated.len());
        if segment == self.stated.len() {
            refuse_too_many_segments(segment + 1, 0)?;
            self.name_bytes += name.len() as u64;
            source::refuse_oversize(self.name_bytes)?;
            self.stated.push(Stated {
                name,
                capacities: Capacities::default(),
                count: None,
                last_terms: [None, None],
            });
        }
        Ok(segment)
    }

    fn add(&mut self, segment: usize, term: Term, numbers: &mut Numbers) -> Result<(), Error> {
        let stated = &mut self.stated[segment];
        if term.column == Column::Capacity {
            self.have_capacities = true;
            return stated.capacities.add(term.mention, &mut numbers.spelling, &mut numbers.weights);
        }
        let Mention { value, place, .. } = term.mention;
        let reading = numbers.spelling.read(&value, &mut Measure::default(), || place.clone())?;
        let first =
            stated.count.get_or_insert_with(|| Count { reading: reading.clone(), place: place.clone() });
        if first.reading.number != reading.number {
            return Err(Error::Input(format!(
                "{place}: the count {} of {} differs from {} ({}); keep one for each segment",
                reading.number,
                quoted(&stated.name),
                first.reading.number,
                first.place
            )));
        }
        Ok(())
    }

    /// Says whose the table's next item is.
    pub fn claim_item(&mut self, header: &Header, segment: Option<usize>, row: usize) {
        if header.get(Column::Segment).is_none() {
            return;
        }
        if segment.is_none() && self.last_own_row.is_some_and(|last| last + 1 == row) {
            self.continuing.add(row);
        }
        self.origins.push(Origin { segment, row });
    }

    pub fn have_capacities(&self) -> bool {
        self.have_capacities
    }
}

impl Stated {
    /// A long table repeats a segment's count and capacity in each row, and they need not be read again.
    fn repeats(&mut self, header: &Header, cells: &Cells) -> bool {
        let terms = [Column::Count, Column::Capacity].map(|column| cells.get(header.position(column)));
        let is_same = |(term, last): (&Option<&Filled>, &Option<Filled>)| {
            term.map(|term| (&term.cell, term.unit)) == last.as_ref().map(|last| (&last.cell, last.unit))
        };
        let repeats = terms.iter().zip(&self.last_terms).all(is_same);
        if !repeats {
            self.last_terms = terms.map(|term| term.map(Filled::to_static));
        }
        repeats
    }

    fn settled(self, mark: DecimalMark) -> Result<crate::Segment, Error> {
        let count =
            |Count { reading, place }| count_of(&reading.settled(mark)).map_err(|error| error.at(place));
        let at_name = |error: Error| error.at(format!("segment {}", quoted(&self.name)));
        Ok(crate::Segment {
            count: self.count.map_or(Ok(1), count).map_err(at_name)?,
            capacity: self.capacities.settled(mark, "keep one").map_err(at_name)?,
            name: Some(self.name),
            ..crate::Segment::default()
        })
    }
}
