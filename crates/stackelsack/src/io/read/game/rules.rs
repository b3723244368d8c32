//! The columns that limit prices.

use super::super::sheet::{Field, Row};
use super::super::source;
use super::super::table::units::PERCENT;
use super::super::table::{Column, Numbers, Quantity, Table, normal};
use super::price_list;
use super::rows::ItemRow;
use super::terms::is_nothing;
use crate::error::quoted;
use crate::game::{Unit, refuse_too_many_prices};
use crate::{Error, Item, Number, Owner, PriceRule};

/// Shows `numbers` the prices of those lists that split in one way whatever the decimal mark.
pub(super) fn learn_from_lists<'s>(table: &Table<'s>, rows: &[ItemRow<'s>], numbers: &mut Numbers) {
    let lists = rows.iter().filter_map(|at| table.get(at.row, Column::Prices)).filter(|list| !list.is_number);
    // More than this is refused below, and a workbook can repeat one long text in every row at no cost.
    let mut bytes = 0;
    let lists = lists.take_while(|list| {
        bytes += list.text.len() as u64;
        source::refuse_oversize(bytes).is_ok()
    });
    for list in lists.filter(|list| !price_list::needs_mark(list.text) && !table.is_result) {
        let parts = price_list::split(list.text, None).unwrap_or_default();
        parts.into_iter().for_each(|part| numbers.learn(list.part(part)));
    }
}

pub(super) struct Rules<'t, 's> {
    table: &'t Table<'s>,
    lists: usize,
    /// The prices in all lists, and their text.
    listed: usize,
    bytes: u64,
}

impl<'t, 's> Rules<'t, 's> {
    pub fn new(table: &'t Table<'s>, numbers: &mut Numbers) -> Result<Self, Error> {
        for heading in Column::RULES.into_iter().filter_map(|column| table.heading(column)) {
            // The heading of an empty column limits nothing.
            if table.rows().any(|row| row.get(heading.position).is_some_and(|rule| !is_nothing(rule.text))) {
                let unit = Unit::of_price_label(&normal(heading.text));
                numbers.claim(Quantity::Price, unit, || table.column_place(heading.text))?;
            }
        }
        Ok(Self { table, lists: 0, listed: 0, bytes: 0 })
    }

    /// Gives the item the rule that its row states.
    pub fn apply(&mut self, item: Item, row: Row<'s>, numbers: &mut Numbers) -> Result<Item, Error> {
        let (table, mut rule) = (self.table, PriceRule::default());
        let name = || item.name.as_deref().map(quoted);
        for column in Column::RULES {
            let Some(field) = table.get(row, column).filter(|field| !is_nothing(field.used().text)) else {
                continue;
            };
            let mut read =
                self.prices(field, row, column, numbers).map_err(|error| table.doubting(column, error))?;
            if item.owner == Owner::Follower {
                let name = name().unwrap_or_else(|| "the item".into());
                let problem = format!("{name} is the follower's, and has no price to limit; empty the cell");
                return Err(table.doubting(column, table.refuse(row, column, problem)));
            }
            match column {
                Column::MinPrice => rule.min_price = read.pop(),
                Column::MaxPrice => rule.max_price = read.pop(),
                Column::Step => rule.step = read.pop(),
                _ => rule.prices = Some(read),
            }
        }
        if rule == PriceRule::default() {
            return Ok(item);
        }
        let place = row.place() + &name().map(|name| format!(", {name}")).unwrap_or_default();
        let item = item.with_price_rule(rule);
        item.validate_price_rule().map(|()| item).map_err(|error| error.at(place))
    }

    /// The one price of a cell, or all those of a list.
    fn prices(
        &mut self,
        field: Field<'s>,
        row: Row,
        column: Column,
        numbers: &mut Numbers,
    ) -> Result<Vec<Number>, Error> {
        let table = self.table;
        let mut parts = vec![field];
        if column == Column::Prices {
            if !field.is_number {
                let fix = "put a semicolon between prices, or after a single one";
                let in_doubt = || {
                    table.refuse(
                        row,
                        column,
                        format!("{} may be one price or several; {fix}", quoted(field.text)),
                    )
                };
                let texts = price_list::split(field.text, numbers.spelling.evident()).ok_or_else(in_doubt)?;
                // A result's lists are text, which keeps its points in any spreadsheet.
                let is_ours =
                    |text: &str| table.is_result && texts.len() > 1 && text.parse::<Number>().is_ok();
                parts = texts.iter().map(|&text| field.part(text).marked_as_number(is_ours(text))).collect();
            }
            (self.lists, self.listed, self.bytes) =
                (self.lists + 1, self.listed + parts.len(), self.bytes + field.text.len() as u64);
            refuse_too_many_prices(self.listed).and(source::refuse_oversize(self.bytes))?;
        }
        let read = |part| numbers.read(part, Quantity::Price, table.is_result, || table.place(row, column));
        let prices = parts.into_iter().map(read).collect::<Result<_, _>>()?;
        if numbers.measure(Quantity::Price).name() == Some(PERCENT) {
            return Err(table.refuse(row, column, "this is a rate, and a price is an amount; write amounts"));
        }
        Ok(prices)
    }

    /// Says if the lists look like plain prices.
    pub fn note(&self) -> Option<String> {
        let are_single = self.lists > 0 && self.lists == self.listed && !self.table.is_result;
        let heading = quoted(self.table.heading(Column::Prices).filter(|_| are_single)?.text);
        Some(format!(
            "an item with a price under {heading} may have no other; --column prices= passes them over"
        ))
    }
}
