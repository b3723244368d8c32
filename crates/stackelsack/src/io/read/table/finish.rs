//! Settles a table once all its rows are read, and says what was assumed.

use super::super::column::Column;
use super::super::draft::Draft;
use super::super::grid::Search;
use super::super::notes::listed;
use super::super::units::PERCENT;
use super::header::Header;
use super::items::{Items, Numbers};
use super::{Body, Table, not_a_game};
use crate::Error;
use crate::error::quoted;
use crate::io::keys;

impl Table<'_> {
    pub(super) fn finish(mut self) -> Result<Draft, Error> {
        let Some(Body { mut header, mut items }) = self.body else {
            return Err(not_a_game(&Search::default()));
        };
        let Numbers { mut spelling, mut weights, profits } = self.numbers;
        items.idle_columns(&header).for_each(|column| header.pass_over(column));
        if let Some(heading) =
            header.get(Column::Profit).filter(|heading| heading.is_guess && profits.name() == Some(PERCENT))
        {
            return Err(Error::Input(format!(
                "{} is a rate, and a profit is an amount; add a column \"profit\", or give --column profit= to pass it over",
                quoted(&heading.text)
            )));
        }
        if !self.capacities.fall_back(&mut spelling, &mut weights)? {
            self.guessed_label = None;
            if header.is_guess(Column::Capacity) && !self.segments.have_capacities() {
                header.pass_over(Column::Capacity);
            }
        }
        let rules = std::mem::take(&mut items.rules).read(&mut header, self.options, &mut spelling)?;
        let mark = spelling.mark()?;
        items.settle(mark);
        let on_rules = rules.settle(&header, mark, &mut items.items)?;
        let capacity = self.capacities.settled(mark, "keep one, or give --capacity")?;
        let has_owners = header.position(Column::Owner).is_some();
        if !header.is_meant
            && !has_owners
            && capacity.is_none()
            && !self.segments.exist()
            && self.options.capacity.is_none()
        {
            return Err(Error::NotAGame(
                "this table has no owners and no capacity; if it is a game, give --capacity".into(),
            ));
        }

        let mut notes: Vec<_> = header.guesses().into_iter().collect();
        notes.extend(self.guessed_label.map(|label| format!("took {} for the capacity", quoted(&label))));
        notes.extend(notes_on(&header, &items));
        notes.extend(on_rules.into_iter().chain(self.segments.survey.note(&header)));
        notes.append(&mut self.segments.take_notes());
        notes.extend(self.footnotes.note("no item, so passed over"));
        notes.extend(weights.other_currency(&profits).map(|[weights, profits]| {
            format!("the weights are in {weights} and the profits in {profits}; neither is converted")
        }));
        notes.extend(
            (profits.name() == Some(PERCENT))
                .then(|| "the profits look like rates, but were read as amounts".into()),
        );
        notes.extend(items.owners.finish()?);
        let capacity_hint = "add a column \"capacity\", or a line such as capacity,20";
        let Items { items, quantities, .. } = items;
        let draft = Draft { capacity, items, quantities, has_owners, segments: None, capacity_hint, notes };
        if self.segments.exist() { self.segments.divide(draft, mark) } else { Ok(draft) }
    }
}

/// What was passed over, and what stood in for it.
fn notes_on(header: &Header, items: &Items) -> impl Iterator<Item = String> {
    let others = header.others.iter().map(|other| other.text.as_str());
    let others: Vec<_> =
        others.filter(|other| !(header.is_result && keys::is_result_column(other))).collect();
    let plural = if others.len() > 1 { "s" } else { "" };
    let others = (!others.is_empty()).then(|| format!("passed over the column{plural} {}", listed(others)));
    let unheaded = items
        .unheaded
        .iter()
        .take(3)
        .map(|position| format!("passed over column {}, which has no heading", position + 1));
    let profits = match header.get(Column::Profit) {
        Some(_) => items.without_profit.note("no profit, so it was taken from the weight"),
        None => Some("there is no column of profits, so they were taken from the weights".into()),
    };
    let quantities = header.get(Column::Quantity).map(|heading| {
        format!("each row stands for as many items as {} says: {} in all", quoted(&heading.text), items.count)
    });
    let without_quantity =
        header.get(Column::Quantity).and(items.without_quantity.note("no quantity, so it was taken to be 1"));
    let hidden = items.hidden.note("hidden or filtered out, but read all the same; delete what is no item");
    let others = others.into_iter().chain(header.slips());
    others.chain(unheaded).chain(profits).chain(quantities).chain(without_quantity).chain(hidden)
}
