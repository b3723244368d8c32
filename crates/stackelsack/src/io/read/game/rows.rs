//! What each row of the table of items is: an item, a capacity, a segment's terms, or nothing that we read.

use super::super::notes::Rows;
use super::super::options::ReadOptions;
use super::super::sheet::{Field, Row};
use super::super::table::spelling::is_meant_as_number;
use super::super::table::{Column, Table, normal};
use super::owners;
use super::segments::{Segments, label};
use super::terms::{SharedTerms, Term};
use crate::Error;
use crate::error::quoted;
use crate::game::refuse_too_many;

#[derive(Clone, Copy)]
pub(super) struct ItemRow<'s> {
    pub row: Row<'s>,
    /// `None` if the item is there for all segments.
    pub segment: Option<usize>,
}

pub(super) enum Role<'s> {
    Item,
    /// A line with the capacity for all followers.
    Capacity(Term<'s>),
    /// A segment's count or capacity, or both, without an item.
    Terms(Vec<Term<'s>>),
    /// A comment, or cells that make no item.
    Other,
}

/// Whether the row is a comment or a capacity line, which belong to no table and need not fit a header.
pub(super) fn is_remark(row: Row) -> bool {
    (row.is_comment() || Term::capacity_line(row, row.fields(), true).is_some())
        && row.fields().all(|field| owners::stated(field.text).is_none())
}

pub(super) fn terms_in_columns<'s>(table: &Table<'s>, row: Row<'s>) -> impl Iterator<Item = Term<'s>> {
    Column::TERMS.into_iter().filter_map(move |column| Term::in_column(table, row, column))
}

pub(super) fn role<'s>(table: &Table<'s>, row: Row<'s>, options: &ReadOptions) -> Result<Role<'s>, Error> {
    let own = |column| table.own(row, column);
    let is_owned = own(Column::Owner).is_some_and(|owner| owners::stated(owner.text).is_some());
    let is_comment = row.is_comment() && !table.is_result;
    if !is_owned {
        if !is_comment && let Some(terms) = terms_of_segment(table, row) {
            return Ok(Role::Terms(terms));
        }
        // An item has a name, an owner and a weight, unless a merged cell gives it one of them.
        let cannot_be_item = table.has(Column::Owner) && row.width() <= 2 && !row.inherits();
        if let Some(line) = Term::capacity_line(row, row.fields(), !cannot_be_item) {
            return Ok(Role::Capacity(line));
        }
    }
    if is_comment {
        let has_weight = own(Column::Weight).is_some_and(Field::starts_with_digit);
        let may_be_item =
            is_owned || has_weight && (!table.has(Column::Owner) || options.leader_name().is_some());
        let problem = "it could be a comment or an item; delete the row, or the # in front";
        return if may_be_item { Err(row.refuse(problem)) } else { Ok(Role::Other) };
    }
    // A remark that happens to stand under a guessed heading makes no item.
    let is_item = own(Column::Owner).is_some()
        || own(Column::Weight).is_some()
        || own(Column::Name).is_some()
            && (!table.is_guess(Column::Name) || table.get(row, Column::Weight).is_some())
        || own(Column::Profit)
            .is_some_and(|profit| !table.is_guess(Column::Profit) || is_meant_as_number(profit.text));
    Ok(if is_item { Role::Item } else { Role::Other })
}

/// The terms of a row that names a segment and has no item: under their headings, or as in `firms,capacity,400`.
fn terms_of_segment<'s>(table: &Table<'s>, row: Row<'s>) -> Option<Vec<Term<'s>>> {
    let name = label(table, row)?;
    // `capacity,20` is the game's own line, though it starts in the column of segments.
    let is_game_line = normal(name.text).starts_with(Column::Capacity.as_str())
        && Term::capacity_line(row, row.fields(), true).is_some_and(|line| !line.is_guess);
    if is_game_line {
        return None;
    }
    if [Column::Name, Column::Owner, Column::Weight, Column::Profit]
        .iter()
        .all(|&it| table.own(row, it).is_none())
    {
        return Some(terms_in_columns(table, row).collect());
    }
    let rest = row.fields().filter(|field| field.position != name.position);
    let line = Term::count_line(row, rest.clone())
        .or_else(|| Term::capacity_line(row, rest.clone(), rest.count() > 2));
    line.map(|term| vec![term])
}

/// Hands on the terms of all rows, and gives back the rows of items.
pub(super) fn sort<'s>(
    table: &Table<'s>,
    segments: &mut Segments<'s>,
    shared: &mut SharedTerms<'s>,
    options: &ReadOptions,
) -> Result<Vec<ItemRow<'s>>, Error> {
    let above = table.sheet.rows().take(table.header.map_or(0, |header| header.index));
    let loose = above.filter(|row| !row.fields().any(Field::is_used));
    loose.filter_map(|row| Term::capacity_line(row, row.fields(), false)).for_each(|line| shared.add(line));

    let (mut items, footnotes) = (Vec::new(), first_footnote(table));
    segments.begin_table();
    for row in table
        .rows()
        .filter(|&row| Some(row.index) < footnotes.or(Some(usize::MAX)) || !is_lone_text(table, row))
    {
        let role = role(table, row, options)?;
        match (&role, label(table, row)) {
            (Role::Capacity(line), _) => shared.add(*line),
            (Role::Other, _) if row.is_comment() => {}
            (Role::Terms(terms), Some(name)) => segments.add_row(table, row, name, terms)?,
            (Role::Item, Some(name)) => {
                let segment = segments.add_terms(name, terms_in_columns(table, row))?;
                items.push(ItemRow { row, segment: Some(segment) });
            }
            (role, _) => {
                let is_count = |term: &Term| matches!(term.column, Column::Count | Column::Probability);
                if let Some(count) = terms_in_columns(table, row).find(is_count) {
                    let fix = "name the segment, or put copies of an item under \"quantity\"";
                    return Err(Error::Input(format!(
                        "{}: a {} is of a segment's followers; {fix}",
                        count.place(),
                        count.column
                    )));
                }
                table.get(row, Column::Segment).map(Field::used);
                terms_in_columns(table, row).for_each(|term| shared.add(term));
                items.extend(matches!(role, Role::Item).then_some(ItemRow { row, segment: None }));
            }
        }
        if matches!(role, Role::Terms(_) | Role::Other) && !row.is_comment() {
            refuse_rule_without_item(table, row, &role)?;
        }
        refuse_too_many(items.len())?;
    }
    Ok(items)
}

/// Names the shared items right below a segment's row, whose author may have meant "as above".
pub(super) fn on_missing_segments<'s>(table: &Table<'s>, items: &[ItemRow<'s>]) -> Option<String> {
    let mut rows = Rows::default();
    for &ItemRow { row, .. } in items.iter().filter(|at| at.segment.is_none() && table.has(Column::Segment)) {
        let above = row.sheet.row(row.index - 1);
        let is_own = Some(above.index) > table.header.map(|header| header.index) && !is_remark(above);
        if is_own
            && !row.is_set_apart()
            && label(table, above).is_some()
            && table.get(row, Column::Segment).is_none()
        {
            rows.add(row.number());
        }
    }
    rows.note("no segment, so for all segments; name it in each of its rows")
}

fn is_lone_text<'s>(table: &Table<'s>, row: Row<'s>) -> bool {
    let is_text =
        |field: Field| field.text.contains(char::is_alphabetic) && owners::stated(field.text).is_none();
    row.width() == 1
        && row.fields().all(is_text)
        && table.get(row, Column::Weight).is_none()
        && !is_remark(row)
}

/// Lone texts are footnotes from the first empty row on, if no item follows. Between items they may be titles that
/// matter, and are refused as items.
fn first_footnote(table: &Table) -> Option<usize> {
    let is_beside =
        |row: Row| is_remark(row) || Term::capacity_line(row, row.fields(), row.width() > 2).is_some();
    let end = table.rows().rev().take_while(|&row| is_lone_text(table, row) || is_beside(row));
    end.filter(|row| row.is_set_apart()).last().map(|row| row.index)
}

fn refuse_rule_without_item<'s>(table: &Table<'s>, row: Row<'s>, role: &Role<'s>) -> Result<(), Error> {
    let is_term = |field: Field| matches!(role, Role::Terms(terms) if terms.iter().any(|it| it.value.position == field.position));
    for column in Column::RULES {
        if let Some(rule) =
            table.own(row, column).filter(|&rule| is_meant_as_number(rule.text) && !is_term(rule))
        {
            let problem = format!(
                "{} is a rule for no item; move it into the row of one of the leader's",
                quoted(rule.text)
            );
            return Err(table.refuse(row, column, problem));
        }
    }
    Ok(())
}
