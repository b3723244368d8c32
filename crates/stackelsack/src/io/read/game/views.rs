//! A column for each segment, headed by its name, with what each item is worth to it.

use super::super::notes::listed;
use super::super::sheet::{Field, Row};
use super::super::table::{Column, Numbers, Quantity, Table, normal};
use super::items::Stated;
use super::rows::ItemRow;
use super::segments::Segments;
use crate::error::quoted;
use crate::game::{Source, Unit, refuse_too_many_segments, within_limit};
use crate::{Error, Item, Segment};

struct View<'s> {
    heading: Field<'s>,
    segment: usize,
    unit: Unit,
}

pub(super) struct Views<'s>(Vec<View<'s>>);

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

impl<'s> Views<'s> {
    pub fn find(items: &Table<'s>, segments: &Segments) -> Self {
        let has_numbers =
            |heading: &Field| items.rows().any(|row| row.get(heading.position).is_some_and(Field::has_digit));
        let view = |heading: Field<'s>| {
            let (segment, rest) = segment_in(&heading.name(), segments).filter(|_| has_numbers(&heading))?;
            Some(View { heading: heading.used(), segment, unit: Unit::of_label(&rest) })
        };
        Self(items.other_headings().filter(|_| !items.is_result).filter_map(view).collect())
    }

    pub fn exist(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn fields(&self, row: Row<'s>) -> impl Iterator<Item = Field<'s>> {
        self.0.iter().filter_map(move |view| row.get(view.heading.position))
    }

    pub fn sources(&self, items: &Table) -> Vec<Source> {
        let source = |view: &View| Source {
            meaning: Column::Profit.to_string(),
            place: items.column_place(view.heading.text),
        };
        self.0.iter().map(source).collect()
    }

    /// Adds a copy of each shared item for each segment with a column, as if it had rows of its own.
    pub fn spread(
        &self,
        stated: &mut Vec<Stated<'s>>,
        segments: &[Segment],
        numbers: &mut Numbers,
        notes: &mut Vec<String>,
    ) -> Result<(), Error> {
        let shared: Vec<_> =
            (0..stated.len()).filter(|&index| self.exist() && stated[index].at.segment.is_none()).collect();
        let items: usize = shared.iter().map(|&index| stated[index].quantity.max(1)).sum();
        refuse_too_many_segments(segments.len(), items.saturating_mul(self.0.len()))?;
        let mut has_column = vec![false; segments.len()];
        for &View { heading, segment, unit } in &self.0 {
            let column = format!("column {}", quoted(heading.text));
            if std::mem::replace(&mut has_column[segment], true) {
                return Err(Error::Input(format!("{column}: its segment has another column too; keep one")));
            }
            numbers.claim(Quantity::Profit, unit, || column.clone())?;
            for &index in &shared {
                let Stated { item, has_profit, at: ItemRow { row, .. }, quantity } = stated[index].clone();
                let place = || format!("{}, {column}", row.place());
                let profit = match row.get(heading.position) {
                    Some(field) => within_limit(numbers.read(field, Quantity::Profit, false, place)?),
                    None if has_profit => Ok(item.profit.clone()),
                    None => {
                        Err(Error::Input("it is empty; write what the item is worth to this segment".into()))
                    }
                };
                let item = Item { profit: profit.map_err(|error| error.at(place()))?, ..item };
                // As in a table with a full list for each segment, the game itself states the first one's profits.
                if !has_profit && heading.position == self.0[0].heading.position {
                    stated[index].item.profit = item.profit.clone();
                }
                stated.push(Stated {
                    item,
                    quantity,
                    has_profit,
                    at: ItemRow { row, segment: Some(segment) },
                });
            }
        }
        let without = segments.iter().zip(has_column).filter(|(_, has_column)| !has_column);
        let without = listed(without.filter_map(|(segment, _)| segment.name.as_ref()));
        if let Some(&index) = shared.iter().find(|&&index| !stated[index].has_profit && !without.is_empty()) {
            let fix = "add a column for each, or a column \"profit\" for those without";
            return Err(stated[index]
                .at
                .row
                .refuse(format!("no column says what it is worth to {without}; {fix}")));
        }
        let headings = listed(self.0.iter().map(|view| view.heading.text));
        notes.extend(self.exist().then(|| format!("took {headings} for the profits of those segments")));
        Ok(())
    }
}
