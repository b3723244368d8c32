//! Finds the tables in a file: the sheet and the header that are meant, and where each table ends.

use super::super::notes::listed;
use super::super::sheet::{Field, MAX_PREAMBLE, Row, Sheet};
use super::{Column, Table};
use crate::Error;

/// How much a row looks like the header. The best one wins, wherever it stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io::read) enum Likeness {
    /// It has some of a header, but lacks a column.
    Faulty,
    /// It has what is needed, but in other words.
    Guessed,
    Sure,
}

pub(in crate::io::read) type Judge<'j> = &'j dyn Fn(Row) -> Option<Likeness>;

/// What the first rows of a sheet hold.
#[derive(Clone, Copy, Default)]
pub(in crate::io::read) struct Search<'s> {
    pub likeness: Option<Likeness>,
    /// The row that is most like a header. If none is like one: the fullest row of words.
    pub row: Option<Row<'s>>,
}

impl<'s> Search<'s> {
    pub fn of(sheet: &'s Sheet, judge: Judge) -> Self {
        let mut best = Self::default();
        for row in sheet.rows().take(MAX_PREAMBLE + 1) {
            let search = Self { likeness: judge(row), row: Some(row) };
            if (search.likeness.is_some() || is_words(row)) && search.rank() > best.rank() {
                best = search;
            }
            if best.likeness == Some(Likeness::Sure) {
                break;
            }
        }
        best
    }

    pub fn header(self) -> Option<Row<'s>> {
        self.likeness.and(self.row)
    }

    pub fn rank(self) -> (Option<Likeness>, usize) {
        let length = |row: Row| if self.likeness.is_some() { row.length() } else { row.width() };
        (self.likeness, self.row.map_or(0, length))
    }

    /// For a refusal: which headings there are.
    pub fn among(self) -> String {
        let among = |row: Row| format!(" among {} ({})", listed(row.fields().map(|it| it.text)), row.place());
        self.row.map(among).unwrap_or_default()
    }
}

fn is_words(row: Row) -> bool {
    row.width() > 1 && !row.fields().any(Field::starts_with_digit)
}

/// The search of the one sheet with the best header, or else of the first with something like one.
pub(in crate::io::read) fn best_sheet<'s>(
    sheets: &'s [Sheet],
    judge: Judge,
    holding: &str,
) -> Result<Search<'s>, Error> {
    let mut searches: Vec<_> = sheets.iter().map(|sheet| Search::of(sheet, judge)).collect();
    let best = searches.iter().map(|search| search.likeness).max().flatten();
    searches.retain(|search| search.likeness == best && search.row.is_some());
    if searches.len() > 1 && best >= Some(Likeness::Guessed) {
        let names = listed(searches.iter().filter_map(|search| search.row?.sheet.name.as_ref()));
        return Err(Error::Input(format!("several sheets hold {holding}; give --sheet one of {names}")));
    }
    Ok(searches.first().copied().unwrap_or_default())
}

impl<'s> Table<'s> {
    /// A table without rows or meanings so far.
    pub fn new(sheet: &'s Sheet, header: Option<Row<'s>>) -> Self {
        let meanings = [None; Column::ALL.len()];
        Self { sheet, header, is_result: false, rows: Vec::new(), columns: 0..usize::MAX, meanings }
    }

    /// The sheet as one table, under its first row that is no title.
    pub fn whole(sheet: &'s Sheet) -> Option<Self> {
        let header =
            sheet.rows().find(|row| row.width() > 1 || row.fields().any(|only| only.position > 0))?;
        let rows = (header.index as u32 + 1..sheet.rows().len() as u32).collect();
        Some(Self { rows, ..Self::new(sheet, Some(header)) })
    }

    pub fn add(&mut self, row: Row) {
        self.rows.push(row.index as u32);
    }

    pub fn replace_rows(&mut self, rows: Vec<Row>) {
        self.rows = rows.iter().map(|row| row.index as u32).collect();
    }

    /// The ways to cut it in two at an empty column.
    pub fn cuts(&self) -> impl Iterator<Item = [Self; 2]> {
        let neighbours = self.headings().zip(self.headings().skip(1));
        let gaps = neighbours.filter(|(left, right)| left.position + 1 < right.position);
        // Each cut costs a pass over the rows, and nobody sets more tables side by side.
        gaps.take(4).map(|(left, _)| left.position + 1).map(|gap| {
            [self.columns.start..gap, gap..self.columns.end].map(|columns| Self {
                rows: self.rows.clone(),
                header: self.header.map(|header| header.within(&columns)),
                columns,
                ..Self::new(self.sheet, None)
            })
        })
    }
}

/// Divides a sheet among `main`, whose header is known, and the other tables on it. Rows above all headers go to none.
///
/// `other` makes a table of a row that is a header. It is asked about rows of words above `main`, and below it about
/// those after an empty row or a title. A table ends at an empty row, unless it `continues` with the row after that.
/// A row that `is_remark` goes to `main` wherever it stands.
pub(in crate::io::read) fn divide<'s>(
    sheet: &'s Sheet,
    mut main: Option<&mut Table<'s>>,
    mut other: impl FnMut(Row<'s>) -> Result<Option<Table<'s>>, Error>,
    continues: impl Fn(&Table<'s>, Row<'s>) -> bool,
    is_remark: impl Fn(Row) -> bool,
) -> Result<Vec<Table<'s>>, Error> {
    let main_header = main.as_ref().and_then(|main| main.header).map(|header| header.index);
    let (mut others, mut is_in_other, mut follows_title) = (Vec::<Table>::new(), false, false);
    for row in sheet.rows() {
        let is_below = main.is_some() && Some(row.index) > main_header;
        let may_start = row.is_set_apart() || follows_title || !is_below && !is_in_other;
        follows_title = row.width() == 1;
        if Some(row.index) == main_header {
            is_in_other = false;
            continue;
        }
        if may_start
            && is_words(row)
            && !is_remark(row)
            && let Some(table) = other(row)?
        {
            others.push(table);
            is_in_other = true;
            continue;
        }
        if row.is_set_apart() {
            let is_on_this_side = |last: &Table| is_below == (last.header.map(|it| it.index) > main_header);
            let last = others.last().filter(|last| main.is_none() || is_on_this_side(last));
            is_in_other = last.is_some_and(|last| continues(last, row));
        }
        match (others.last_mut().filter(|_| is_in_other && !is_remark(row)), main.as_deref_mut()) {
            (Some(table), _) => table.add(row),
            (None, Some(main)) if is_below => main.add(row),
            (None, _) => {}
        }
    }
    Ok(others)
}

/// Holds the rows of a text file to the header's length, since an unquoted `1,5` would shift the cells behind it.
pub(in crate::io::read) fn refuse_shifted_cells(
    table: &Table,
    is_remark: impl Fn(Row) -> bool,
) -> Result<(), Error> {
    let (Some(delimiter), Some(header)) = (table.sheet.delimiter, table.header.or(table.rows().next()))
    else {
        return Ok(());
    };
    let length = header.length();
    // Some programs end every row but the header with a delimiter.
    let is_kept = table.rows().any(|row| row.length() == length && !is_remark(row));
    let is_shifted = |row: &Row| {
        let is_split = |(left, right): (Field, Field)| {
            left.position + 1 == right.position && left.starts_with_digit() && right.starts_with_digit()
        };
        row.fields().any(|field| field.position >= length)
            || is_kept && delimiter == b',' && row.fields().zip(row.fields().skip(1)).any(is_split)
    };
    match table.rows().filter(|row| row.length() > length && !is_remark(*row)).find(is_shifted) {
        None => Ok(()),
        Some(row) => Err(row.refuse(format!(
            "it has {} cells, but the header has {length}; put quotes around a cell that holds {:?}",
            row.length(),
            char::from(delimiter)
        ))),
    }
}
