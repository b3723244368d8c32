//! The segments that the tables name, each with its count and its capacity.

use std::borrow::Cow;
use std::collections::HashMap;

use super::super::notes::listed;
use super::super::sheet::{Field, Row, is_dash};
use super::super::source;
use super::super::table::{Column, Headings, Numbers, Table};
use super::rows::terms_in_columns;
use super::terms::{Mentions, Term};
use super::totals::{self, Label};
use crate::error::{closest, quoted};
use crate::game::{refuse_as_count, refuse_too_many_segments};
use crate::{Error, Number, Segment};

/// The row's cell for the segment, unless it stands for all.
pub(super) fn label<'s>(table: &Table<'s>, row: Row<'s>) -> Option<Field<'s>> {
    let is_all = |text: &str| is_dash(text) || text == "*" || text.eq_ignore_ascii_case("all");
    table.get(row, Column::Segment).filter(|name| table.is_result || !is_all(name.text))
}

/// What is left of a name without its letter case and its kinds of space.
pub(super) fn key(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// What the rows say of one segment.
#[derive(Default)]
struct Stated<'s> {
    name: Cow<'s, str>,
    counts: Mentions<'s>,
    probabilities: Mentions<'s>,
    capacities: Mentions<'s>,
    min_rates: Mentions<'s>,
    /// The most rows that one table of segments has for it. Without a count, each is one follower.
    rows: u64,
}

#[derive(Default)]
pub(super) struct Segments<'s> {
    stated: Vec<Stated<'s>>,
    by_name: HashMap<String, usize>,
    name_bytes: u64,
    /// For each table, the rows that have a segment's terms and no item.
    lists: Vec<Vec<(usize, Row<'s>)>>,
}

impl<'s> Segments<'s> {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(&key(name)).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.stated.is_empty()
    }

    pub fn have_capacities(&self) -> bool {
        self.stated.iter().any(|segment| !segment.capacities.is_empty())
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'s>> {
        self.stated.iter().flat_map(|segment| {
            [&segment.counts, &segment.probabilities, &segment.capacities, &segment.min_rates]
                .into_iter()
                .flat_map(Mentions::fields)
        })
    }

    /// A new name makes a new segment.
    pub fn add_terms(
        &mut self,
        name: Field<'s>,
        terms: impl Iterator<Item = Term<'s>>,
    ) -> Result<usize, Error> {
        let name = name.used().name();
        let segment = *self.by_name.entry(key(&name)).or_insert(self.stated.len());
        if segment == self.stated.len() {
            self.name_bytes += name.len() as u64;
            refuse_too_many_segments(segment + 1, 0).and(source::refuse_oversize(self.name_bytes))?;
            self.stated.push(Stated { name, ..Stated::default() });
        }
        let stated = &mut self.stated[segment];
        for term in terms {
            match term.column {
                Column::Count => stated.counts.add(term),
                Column::Probability => stated.probabilities.add(term),
                Column::MinRate => stated.min_rates.add(term),
                _ => stated.capacities.add(term),
            }
        }
        Ok(segment)
    }

    pub fn begin_table(&mut self) {
        self.lists.push(Vec::new());
    }

    /// A row that names a segment, and has no item.
    pub fn add_row(
        &mut self,
        table: &Table,
        row: Row<'s>,
        name: Field<'s>,
        terms: &[Term<'s>],
    ) -> Result<(), Error> {
        if terms.is_empty() {
            // It may be a remark, or a title for the rows below it.
            let fix = "give the segment a count or a capacity here, or delete the row";
            return Err(table.refuse(
                row,
                Column::Segment,
                format!("{} stands alone; {fix}", quoted(name.text)),
            ));
        }
        if Label::of(name.text) == Label::Total && !table.is_result {
            return Err(is_total(row));
        }
        let segment = self.add_terms(name, terms.iter().copied())?;
        self.lists.last_mut().into_iter().for_each(|list| list.push((segment, row)));
        Ok(())
    }

    /// A table that lists segments and nothing else.
    pub fn add_table(&mut self, table: &Table<'s>) -> Result<(), Error> {
        refuse_rules(table)?;
        table
            .headings()
            .filter(|heading| table.has_meaning_at(heading.position))
            .for_each(|heading| _ = heading.used());
        self.begin_table();
        let (mut rows_of, mut counted) = (HashMap::<_, u64>::new(), HashMap::new());
        for row in table.rows() {
            let problem = "this names no segment; name one, or put an empty row above it";
            let name = label(table, row).ok_or_else(|| table.refuse(row, Column::Segment, problem))?;
            let terms: Vec<_> = terms_in_columns(table, row).collect();
            self.add_row(table, row, name, &terms)?;
            let segment = self.by_name[&key(&name.name())];
            if terms[0].column == Column::Count
                && let Some(first) = counted.insert(segment, row.number())
            {
                let problem =
                    format!("{} has a count in row {first} too; add them up in one row", quoted(name.text));
                return Err(table.refuse(row, Column::Count, problem));
            }
            let rows = rows_of.entry(segment).or_default();
            *rows += 1;
            self.stated[segment].rows = self.stated[segment].rows.max(*rows);
        }
        Ok(())
    }

    pub fn read(
        &self,
        numbers: &mut Numbers,
        is_exact: bool,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Segment>, Error> {
        let mut segments: Vec<_> =
            self.stated.iter().map(|stated| stated.read(numbers, is_exact)).collect::<Result<_, _>>()?;
        notes.extend(self.weigh_by_probabilities(&mut segments, numbers)?);
        for list in self.lists.iter().filter(|_| !is_exact) {
            notes.extend(self.refuse_totals(list, &segments)?);
        }
        notes.extend(self.on_missing_counts());
        Ok(segments)
    }

    /// Multiplies each count by its segment's probability, so that the total over all scenarios is their mean.
    fn weigh_by_probabilities(
        &self,
        segments: &mut [Segment],
        numbers: &mut Numbers,
    ) -> Result<Option<String>, Error> {
        let read = |one: &Stated<'s>| one.probabilities.read(numbers, false, "", "keep one for each segment");
        let chances: Vec<_> = self.stated.iter().map(read).collect::<Result<_, _>>()?;
        let Some((_, first)) = chances.iter().flatten().next() else { return Ok(None) };
        if let Some(lacking) = chances.iter().position(Option::is_none) {
            let name = quoted(&self.stated[lacking].name);
            return Err(Error::Input(format!(
                "segment {name}: it has no probability; give one to each, or to none"
            )));
        }
        let sum = Number(crate::number::sum(chances.iter().flatten().map(|(chance, _)| chance.0.clone())));
        // Three times 33% are meant as all.
        let Some(all) =
            [1u32, 100].into_iter().find(|&all| (sum.to_f64() / f64::from(all) - 1.0).abs() < 0.021)
        else {
            let fix = "make them add up to 1 or 100%, or call the column count";
            return Err(Error::Input(format!("the probabilities add up to {sum}; {fix}")).at(first.place()));
        };
        for (segment, (chance, term)) in segments.iter_mut().zip(chances.iter().flatten()) {
            refuse_as_count(chance).map_err(|error| error.at(term.place()))?;
            let count = Number(segment.exact_count().0 * &chance.0 / &sum.0);
            *segment = std::mem::take(segment).with_count(count);
        }
        Ok((sum != all.into())
            .then(|| format!("the probabilities add up to {sum}, and were scaled to add up to 1")))
    }

    /// Holds a table's last row against those above it. Gives a note if it may be their total by chance.
    fn refuse_totals(&self, list: &[(usize, Row)], segments: &[Segment]) -> Result<Option<String>, Error> {
        let Some(&(last, row)) = list.last() else { return Ok(None) };
        let mut listed: Vec<_> = list.iter().map(|&(segment, _)| segment).collect();
        listed.dedup();
        let counts: Vec<_> = listed.iter().map(|&segment| segments[segment].exact_count()).collect();
        let capacities: Vec<_> =
            listed.iter().filter_map(|&segment| segments[segment].capacity.clone()).collect();
        let columns = [
            Some(&counts[..]).filter(|_| !self.stated[last].counts.is_empty()),
            Some(&capacities[..]).filter(|all| all.len() == listed.len()),
        ];
        let columns: Vec<_> = columns.into_iter().flatten().collect();
        if !columns.iter().all(|column| totals::ends_in_summary(column, &counts)) {
            return Ok(None);
        }
        let is_telling = columns.iter().any(|column| totals::is_telling(column));
        if !columns.is_empty() && Label::of(&self.stated[last].name) != Label::Ordinary
            || is_telling && columns.len() > 1
        {
            return Err(is_total(row));
        }
        Ok(is_telling
            .then(|| format!("{}: read as a segment, but it may sum up the rows above it", row.place())))
    }

    /// A misspelt name makes a segment without a count, and so does a count under an unknown heading.
    fn on_missing_counts(&self) -> Option<String> {
        let those = |has_count| {
            self.stated
                .iter()
                .filter(move |one| (one.counts.is_empty() && one.probabilities.is_empty()) != has_count)
        };
        let names = |has_count| those(has_count).map(|one| &*one.name);
        let first = names(false).next()?;
        if let Some(Stated { name, rows, .. }) = those(false).find(|one| one.rows > 1) {
            return Some(format!(
                "without a count, each row is one follower of the {} segments: {} has {rows}",
                self.stated.len(),
                quoted(name)
            ));
        }
        let mend = match (closest(first, names(true)), names(true).next()) {
            (Some(meant), _) => format!("did you mean {}? If not, give it a count", quoted(meant)),
            (None, Some(_)) => "give each segment a count".into(),
            (None, None) => "add a column \"count\", or give --column count=HEADING".into(),
        };
        Some(format!("no count for {}, so it was taken to be 1; {mend}", listed(names(false))))
    }
}

impl Stated<'_> {
    fn read(&self, numbers: &mut Numbers, is_exact: bool) -> Result<Segment, Error> {
        let name = quoted(&self.name);
        let mut read = || {
            let count =
                self.counts.read(numbers, is_exact, &format!(" of {name}"), "keep one for each segment")?;
            let count = count.map(|(count, term)| {
                refuse_as_count(&count).map(|()| count).map_err(|error| error.at(term.place()))
            });
            let fix = "keep one, or give followers with different capacities different names";
            let capacity = self.capacities.read(numbers, is_exact, "", fix)?.map(|(capacity, _)| capacity);
            let min_rate = self.min_rates.read(numbers, is_exact, "", "keep one")?.map(|(rate, _)| rate);
            let count = count.unwrap_or(Ok(self.rows.max(1).into()))?;
            Ok(Segment { name: Some(self.name.to_string()), capacity, min_rate, ..Segment::default() }
                .with_count(count))
        };
        read().map_err(|error: Error| error.at(format!("segment {name}")))
    }
}

fn is_total(row: Row) -> Error {
    row.refuse("this looks like a row of totals or means; delete it, or if it is a segment, rename it and move it up")
}

fn refuse_rules(table: &Table) -> Result<(), Error> {
    let Some(header) = table.header else { return Ok(()) };
    let headings = Headings::new(header, &[]);
    let rules =
        Column::RULES.into_iter().flat_map(|column| headings.candidates(column)).map(|rule| rule.field);
    let is_filled =
        |rule: &Field| table.rows().any(|row| row.get(rule.position).is_some_and(Field::has_digit));
    rules.filter(|rule| !table.has_meaning_at(rule.position)).find(is_filled).map_or(Ok(()), |rule| {
        Err(header.refuse(format!(
            "{} is a rule for no item, and all segments face one price; move it to the items, or rename it",
            quoted(rule.text)
        )))
    })
}
