//! Which tables of a file make up the game: one of items, and any of segments, values, links and settings.

use std::collections::HashSet;

use super::super::game_json;
use super::super::knapsack;
use super::super::options::ReadOptions;
use super::super::sheet::{Field, MAX_PREAMBLE, Row, Sheet};
use super::super::table::{
    Column, Heading, Headings, Likeness, Search, Table, best_sheet, divide, refuse_shifted_cells,
};
use super::rows::is_remark;
use super::segments::{key, label};
use super::survey::{self, Survey};
use super::terms::Term;
use super::{hints, links, owners, settings};
use crate::Error;
use crate::error::quoted;
use crate::io::keys;

/// The columns by which a table of items is told from other tables.
const TELLING: [Column; 3] = [Column::Weight, Column::Owner, Column::Profit];
/// Beside a column of segments a `count` is of followers, so that comes before the quantity.
const OF_ITEMS: [Column; 17] = [
    Column::Name,
    Column::Owner,
    Column::Weight,
    Column::Profit,
    Column::Capacity,
    Column::Segment,
    Column::Count,
    Column::Quantity,
    Column::MinPrice,
    Column::MaxPrice,
    Column::Step,
    Column::Prices,
    Column::Probability,
    Column::MinRate,
    Column::OneOf,
    Column::Required,
    Column::Today,
];
const OF_SEGMENTS: [Column; 5] =
    [Column::Segment, Column::Count, Column::Capacity, Column::Probability, Column::MinRate];

pub(super) struct Tables<'s> {
    pub items: Table<'s>,
    /// The tables of segments on another sheet or above the items, and those beside or below them.
    pub before: Vec<Table<'s>>,
    pub after: Vec<Table<'s>>,
    /// All others: links, settings, a matrix of values, or nothing that we know.
    pub others: Vec<Table<'s>>,
    pub notes: Vec<String>,
}

fn needed(options: &ReadOptions) -> impl Iterator<Item = Column> + use<> {
    [Column::Weight].into_iter().chain((!options.has_positions()).then_some(Column::Owner))
}

/// How much the row looks like the header of a table of items.
pub(in crate::io::read) fn likeness(row: Row, options: &ReadOptions) -> Option<Likeness> {
    let headings = Headings::new(row, &options.columns);
    if needed(options).all(|column| headings.has_surely(column)) {
        return Some(Likeness::Sure);
    }
    // One common word alone may be a title, or an item's name.
    let has_two =
        [Column::Name].into_iter().chain(TELLING).filter(|&column| headings.has(column)).nth(1).is_some();
    if has_two && needed(options).all(|column| headings.has(column)) {
        return Some(Likeness::Guessed);
    }
    (has_two || TELLING.into_iter().any(|column| headings.has_surely(column))).then_some(Likeness::Faulty)
}

/// Whether the table has one of our own words, so that it is surely meant as a game.
pub(super) fn is_meant(items: &Table) -> bool {
    TELLING.into_iter().any(|column| items.has(column) && !items.is_guess(column))
}

/// Where the items have no capacity, a table that has capacities lists segments whatever it calls them.
fn lists_segments(row: Row, lacks_capacity: bool, options: &ReadOptions) -> bool {
    if row.fields().any(Field::starts_with_digit) {
        return false;
    }
    let headings = Headings::new(row, &options.columns);
    // A result's sheet of segments only repeats what its items say.
    (headings.has(Column::Segment) || lacks_capacity && headings.has(Column::Capacity))
        && Column::TERMS.into_iter().any(|term| headings.has(term))
        && !(headings.has(Column::Owner)
            || headings.has_surely(Column::Weight)
            || headings.has_word(keys::EARNS))
}

impl<'s> Tables<'s> {
    pub fn find(sheets: &'s [Sheet], options: &ReadOptions) -> Result<Self, Error> {
        let search = best_sheet(sheets, &|row| likeness(row, options), "a game")?;
        let header = search.header().ok_or_else(|| not_a_game(search))?;
        let headings = Headings::new(header, &options.columns);
        if let Some(column) = needed(options).find(|&column| !headings.has(column)) {
            return Err(hints::missing(
                &headings,
                column,
                options,
                TELLING.into_iter().any(|it| headings.has_surely(it)),
            ));
        }
        let mut items = Table::new(header.sheet, Some(header));
        items.look_for(&[Column::Owner, Column::Weight], options)?;
        let columns =
            [Column::Owner, Column::Weight].map(|column| items.heading(column).map(|it| it.position));
        let has_line = || {
            header.sheet.rows().any(|row| Term::capacity_line(row, row.fields(), row.width() > 2).is_some())
        };
        let is_given = options.capacity.is_some() && !options.capacity_varies;
        let lacks_capacity = !(is_given || headings.has(Column::Capacity) || has_line());
        let known = |row: Row<'s>| match links::is_header(row) || settings::is_header(row) {
            true => Ok(Some(Table::new(row.sheet, Some(row)))),
            false => segments_under(row, lacks_capacity, options),
        };
        let or_unknown = |row: Row<'s>| {
            let is_unknown = || row.index > header.index && starts_unknown_table(row, columns, options);
            Ok(known(row)?.or_else(|| is_unknown().then(|| Table::new(row.sheet, Some(row)))))
        };
        let is_of_segments = |table: &Table| table.has(Column::Segment);
        let (on_sheet, mut others): (Vec<_>, Vec<_>) =
            divide(header.sheet, Some(&mut items), or_unknown, continues, is_remark)?
                .into_iter()
                .partition(is_of_segments);
        let (mut before, mut after): (Vec<_>, Vec<_>) =
            on_sheet.into_iter().partition(|table| table.header.is_some_and(|own| own.index < header.index));
        let mut has_sheet_of_segments = false;
        for sheet in sheets.iter().filter(|sheet| !std::ptr::eq(*sheet, header.sheet)) {
            let mut found = divide(sheet, None, known, continues, is_remark)?;
            found.extend(Table::whole(sheet).filter(|_| found.is_empty()));
            let (segments, rest): (Vec<_>, Vec<_>) = found.into_iter().partition(is_of_segments);
            others.extend(rest);
            // Further sheets of segments are more likely other years or scenarios than more of the same.
            if !segments.is_empty() && !std::mem::replace(&mut has_sheet_of_segments, true) {
                before.splice(..0, segments);
            }
        }
        [&items]
            .into_iter()
            .chain(&before)
            .chain(&after)
            .try_for_each(|table| refuse_shifted_cells(table, is_remark))?;

        let mut notes = Vec::new();
        if let Some([own, beside]) = side_by_side(&items, options) {
            let first = beside.headings().next().map(|heading| quoted(heading.text)).unwrap_or_default();
            let columns = format!("the columns from {first} on, which an empty one sets apart,");
            if is_plain_list(&beside, &items) {
                notes.push(format!("took {columns} for a table of segments"));
                items = own;
                after.insert(0, beside);
            } else {
                notes.push(format!(
                    "took {columns} for a part of each item's row; put a table of segments below the items"
                ));
            }
        }
        items.look_for(&OF_ITEMS, options)?;
        let mut tables = Self { items, before, after, others, notes };
        tables.settle_meanings(options)?;
        tables.refuse_unmet_options(&headings, options).map(|()| tables)
    }

    /// Decides whether there are segments, and takes back the guesses that the cells or the options speak against.
    fn settle_meanings(&mut self, options: &ReadOptions) -> Result<(), Error> {
        let Self { items, before, after, notes, .. } = self;
        // Names and counts alone may be a summary of the items, unless they stand below them or head their columns.
        let heads_columns = |table: &Table| {
            let headings: Vec<_> = items.other_headings().map(|heading| key(heading.text)).collect();
            table
                .rows()
                .take(MAX_PREAMBLE)
                .filter_map(|row| label(table, row))
                .any(|name| headings.contains(&key(name.text)))
        };
        let are_listed = !after.is_empty()
            || before.iter().any(|table| {
                table.has(Column::Capacity) || table.has(Column::Probability) || heads_columns(table)
            });
        let survey = survey::of(items, are_listed, options);
        if survey != Survey::Segments {
            notes.extend(survey.note(items));
            items.set(Column::Segment, None);
            items.set(Column::Probability, None);
            if !options.maps(Column::Count) {
                items.set(Column::Count, None);
            }
            items.look_for(&[Column::Quantity], options)?;
            if !(are_listed || options.maps(Column::Segment) || options.maps(Column::Count)) {
                before.clear();
            }
        }
        let is_given = [
            (Column::Owner, options.has_positions()),
            (Column::Capacity, options.capacity.is_some() && survey != Survey::Segments),
        ];
        for (column, is_given) in is_given {
            if is_given && items.is_guess(column) {
                items.set(column, None);
            }
        }
        for column in [Column::Profit, Column::Capacity, Column::Quantity, Column::Count] {
            items.doubt_guess(column);
        }
        Ok(())
    }

    /// A heading that the user names may stand in any of the tables, but must stand in one.
    fn refuse_unmet_options(&self, headings: &Headings, options: &ReadOptions) -> Result<(), Error> {
        let is_found = |column| {
            [&self.items].into_iter().chain(&self.before).chain(&self.after).any(|it| it.has(column))
        };
        match OF_ITEMS.into_iter().find(|&column| options.maps(column) && !is_found(column)) {
            Some(column) => Err(hints::missing(headings, column, options, is_meant(&self.items))),
            None => Ok(()),
        }
    }
}

fn segments_under<'s>(
    row: Row<'s>,
    lacks_capacity: bool,
    options: &ReadOptions,
) -> Result<Option<Table<'s>>, Error> {
    if !lists_segments(row, lacks_capacity, options) {
        return Ok(None);
    }
    let mut table = Table::new(row.sheet, Some(row));
    table.look_for(&OF_SEGMENTS, options)?;
    let first = table.other_headings().next().map(|it| Heading {
        position: it.position,
        text: it.text,
        is_guess: true,
    });
    table.set(Column::Segment, table.heading(Column::Segment).or(first));
    Ok(Some(table).filter(|table| table.has(Column::Segment)))
}

/// Whether a row after an empty one still belongs to the table above it.
fn continues<'s>(table: &Table<'s>, row: Row<'s>) -> bool {
    if table.header.is_some_and(links::is_header) {
        return row.fields().any(|field| links::relation(&field.name()).is_ok());
    }
    let terms = || Column::TERMS.into_iter().filter_map(|column| table.own(row, column));
    table.own(row, Column::Segment).is_some()
        && terms().next().is_some()
        && terms().all(Field::has_digit)
        && row.fields().all(|field| owners::stated(field.text).is_none())
}

/// Whether a row of words that would be refused as an item has rows with numbers below it.
fn starts_unknown_table(row: Row, item_columns: [Option<usize>; 2], options: &ReadOptions) -> bool {
    let is_owner =
        |field: Field| owners::stated(field.text).is_some() || owners::is_leader(field.text, options);
    let mut below =
        row.sheet.rows().skip(row.index + 1).take(1).filter(|next| !next.is_set_apart() && !is_remark(*next));
    item_columns.into_iter().flatten().any(|position| row.own(position).is_some())
        && !row.fields().any(is_owner)
        && below.any(|next| next.fields().any(Field::starts_with_digit))
}

/// The items and the segments, if an empty column parts a header of each kind.
fn side_by_side<'s>(whole: &Table<'s>, options: &ReadOptions) -> Option<[Table<'s>; 2]> {
    whole.cuts().find_map(|[left, right]| {
        let [items, segments] =
            if lists_segments(left.header?, false, options) { [right, left] } else { [left, right] };
        let is_pair = lists_segments(segments.header?, false, options)
            && likeness(items.header?, options) >= Some(Likeness::Guessed);
        let mut segments = Some(segments).filter(|_| is_pair)?;
        segments.look_for(&OF_SEGMENTS, options).ok()?;
        let has_terms = |row: &Row<'s>| {
            !is_remark(*row) && OF_SEGMENTS.iter().any(|&it| segments.own(*row, it).is_some())
        };
        let rows: Vec<_> = segments.rows().filter(has_terms).collect();
        segments.replace_rows(rows);
        Some([items, segments])
    })
}

/// Whether each segment has one row, from the top down. If not, the columns say whose each item is.
fn is_plain_list<'s>(segments: &Table<'s>, whole: &Table<'s>) -> bool {
    let mut names = HashSet::new();
    let is_new = |(own, row): (Row<'s>, Row)| {
        own.index == row.index && label(segments, own).is_some_and(|name| names.insert(key(name.text)))
    };
    segments.rows().zip(whole.rows()).all(is_new) && !names.is_empty()
}

fn not_a_game(search: Search) -> Error {
    Error::NotAGame(format!(
        "found no game; a table needs the columns owner and weight{}, and --column weight=HEADING maps another \
         heading. JSON looks like {}. {}",
        search.among(),
        game_json::EXAMPLE,
        knapsack::LAYOUTS
    ))
}
