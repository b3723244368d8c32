//! The columns `one_of`, `required` and `today`.

use super::super::notes::Rows;
use super::super::sheet::Row;
use super::super::table::{Column, Numbers, Quantity, Table, normal};
use super::settings::flag;
use super::terms::is_nothing;
use crate::error::quoted;
use crate::game::Unit;
use crate::{Error, Item, Model, Number, Owner};

pub(super) struct Listings<'t, 's> {
    table: &'t Table<'s>,
    /// Whether prices are weights, if the model is known.
    prices_weights: Option<bool>,
    /// The rivals that weigh today's price, and those that have another weight.
    weighed_by_price: Rows,
    with_other_weight: Rows,
    with_today: usize,
    without_today: Rows,
}

impl<'t, 's> Listings<'t, 's> {
    pub fn new(table: &'t Table<'s>, model: Option<Model>, numbers: &mut Numbers) -> Result<Self, Error> {
        if let Some(heading) = table.heading(Column::Today) {
            numbers.claim(Quantity::Price, Unit::of_price_label(&normal(heading.text)), || {
                table.column_place(heading.text)
            })?;
        }
        let [weighed_by_price, with_other_weight, without_today] = [(); 3].map(|()| Rows::default());
        let prices_weights = model.map(Model::prices_weights);
        Ok(Self { table, prices_weights, weighed_by_price, with_other_weight, with_today: 0, without_today })
    }

    fn today(&self, row: Row<'s>, numbers: &mut Numbers) -> Result<Option<Number>, Error> {
        let table = self.table;
        let field = table.get(row, Column::Today).filter(|field| !is_nothing(field.used().text));
        let read =
            |field| numbers.read(field, Quantity::Price, table.is_result, || table.place(row, Column::Today));
        field.map(read).transpose().map_err(|error| table.doubting(Column::Today, error))
    }

    /// Where prices are weights, a rival weighs what it costs the follower today.
    pub fn weight_of_rival(
        &mut self,
        row: Row<'s>,
        stated: Option<Number>,
        numbers: &mut Numbers,
    ) -> Result<Option<Number>, Error> {
        let Some(today) = self.today(row, numbers)?.filter(|today| Some(today) != stated.as_ref()) else {
            return Ok(stated);
        };
        if stated.is_some() && self.prices_weights != Some(true) {
            self.with_other_weight.add(row.number());
            return Ok(stated);
        }
        self.weighed_by_price.add(row.number());
        let unit = numbers.measure(Quantity::Price).unit();
        numbers.claim(Quantity::Weight, unit, || self.table.place(row, Column::Today)).map(|()| Some(today))
    }

    /// `is_shared` unless the row is a segment's own, which need not repeat today's price.
    pub fn apply(
        &mut self,
        mut item: Item,
        row: Row<'s>,
        is_shared: bool,
        numbers: &mut Numbers,
    ) -> Result<Item, Error> {
        let table = self.table;
        if let Some(label) =
            table.get(row, Column::OneOf).filter(|label| table.is_result || !is_nothing(label.used().text))
        {
            item = item.with_one_of(label.used().name());
        }
        if let Some(field) = table.get(row, Column::Required) {
            let at_cell =
                |error: Error| table.doubting(Column::Required, error.at(table.place(row, Column::Required)));
            // A rival is always on offer.
            let is_required = flag(field).map_err(at_cell)? && item.owner == Owner::Leader;
            item = item.with_required(is_required);
        }
        if item.owner == Owner::Leader && table.has(Column::Today) {
            match self.today(row, numbers)? {
                Some(today) => (item, self.with_today) = (item.with_today(today), self.with_today + 1),
                None if is_shared => self.without_today.add(row.number()),
                None => {}
            }
        }
        item.validate_listing().map(|()| item).map_err(|error| error.at(row.place()))
    }

    pub fn notes(&self) -> impl Iterator<Item = String> + use<> {
        let today = quoted(self.table.heading(Column::Today).map_or("", |heading| heading.text));
        let fits = match self.prices_weights {
            Some(true) => "",
            _ => "; that fits --model constraint or revenue, and not the objective model",
        };
        let notes = [
            self.weighed_by_price.note(&format!("took {today} for the rival's weight{fits}")),
            self.with_other_weight.note(&format!(
                "passed over the rival's {today}; with --model constraint or revenue it is the rival's weight"
            )),
            self.without_today.note("no price today, so not offered today").filter(|_| self.with_today > 0),
        ];
        notes.into_iter().flatten()
    }
}
