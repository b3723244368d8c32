//! Prices in a table: under a heading such as `price`, or beside the items' names without any heading.

use super::super::game::owners;
use super::super::options::ReadOptions;
use super::super::sheet::{Field, Row, Sheet};
use super::super::table::{
    Column, Fit, Headings, Likeness, Numbers, Quantity, Search, Table, account_for, normal,
    refuse_shifted_cells,
};
use super::columns::{self, is_named, pair};
use super::names::{Names, Offer, Place};
use super::{compare_units, is_not_offered, note_on_noise};
use crate::game::{Unit, refuse_too_many};
use crate::io::keys;
use crate::{Error, Number, Owner};

pub(super) fn likeness(row: Row, names: &Names, options: &ReadOptions) -> Option<Likeness> {
    // A title may be `Prices` too, so a row of one cell yields to a fuller one below.
    let headings = Headings::new(row, &options.columns);
    match headings.candidates(Column::Price).first() {
        Some(best) if best.fit == Fit::Exact || !best.fit.is_guess() && row.width() > 1 => {
            Some(Likeness::Sure)
        }
        Some(_) => Some(Likeness::Guessed),
        None if headings.has(Column::Today) && !options.maps(Column::Price) => Some(Likeness::Faulty),
        None => {
            pair(row, names).filter(|_| options.heading(Column::Price).is_none()).map(|_| Likeness::Faulty)
        }
    }
}

pub(super) fn no_prices(search: Search) -> Error {
    Error::Input(format!(
        "there is no column of prices{}; call it \"price\", or give --column price=HEADING",
        search.among()
    ))
}

pub(super) fn read(
    sheets: &[Sheet],
    search: Search,
    names: &Names,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Offer>, Error> {
    let table = columns::find(search.header().ok_or_else(|| no_prices(search))?, names, options)?;
    refuse_shifted_cells(&table, |_| false)?;
    let most = 1 + usize::from(table.has(Column::Name));
    if table.header.is_none() && table.rows().any(|row| row.width() > most) {
        return Err(no_prices(Search::default()));
    }
    let position = |key| table.headings().find(|heading| normal(heading.text) == key).map(|it| it.position);
    let packed = position(keys::PACKED).filter(|_| table.is_result);
    let prices = Prices { table: &table, names, exact: position(keys::PRICE_EXACT), packed };
    let rows = table
        .rows()
        .filter_map(|row| prices.is_leaders(row, options).map(|is| is.then_some(row)).transpose());
    let rows: Vec<_> = rows.collect::<Result<_, _>>()?;
    refuse_too_many(rows.len())?;

    // Our own CSV and workbooks have decimal points, whatever the game's file has.
    let decimal = options
        .decimal
        .filter(|_| prices.exact.is_none() || table.sheet.delimiter.is_some_and(|it| it != b','));
    let mut numbers = Numbers::new(decimal, table.sheet.point_is_usual);
    let heading = table.heading(Column::Price).map_or("", |heading| heading.text);
    numbers.claim(Quantity::Price, Unit::of_price_label(&normal(heading)), || table.column_place(heading))?;
    rows.iter().filter_map(|&row| table.get(row, Column::Price)).for_each(|price| numbers.learn(price));
    let offers: Vec<_> = rows.iter().map(|&row| prices.offer(row, &mut numbers)).collect::<Result<_, _>>()?;

    let has_others = table.other_headings().next().is_some() && !table.is_result;
    notes.extend(account_for(sheets, &[&table], "item's price"));
    notes.extend(compare_units(&mut numbers, names.game)?);
    notes.extend(note_on_noise(&offers).filter(|_| !table.is_result));
    if offers.iter().all(|offer| offer.name.is_none()) && (names.are_given() || has_others) {
        notes.push("no column has the items' names, so the prices go by the game's order".into());
    }
    Ok(offers)
}

struct Prices<'t, 's> {
    table: &'t Table<'s>,
    names: &'t Names<'t>,
    /// A result's columns with the exact price, and with the share that is packed.
    exact: Option<usize>,
    packed: Option<usize>,
}

impl<'s> Prices<'_, 's> {
    /// Whether the row is for one of the leader's items, and so must have a price.
    fn is_leaders(&self, row: Row<'s>, options: &ReadOptions) -> Result<bool, Error> {
        let Self { table, names, .. } = self;
        let (price, name, owner) =
            [Column::Price, Column::Name, Column::Owner].map(|it| table.get(row, it)).into();
        // Another of the item's rows may have the price.
        let is_repeated =
            name.is_some() && table.get(row, Column::Segment).is_some() && !self.is_withheld(row);
        let is_leaders = match (owner, owner.and_then(|owner| owners::stated(owner.text))) {
            _ if price.is_none() && is_repeated => false,
            (_, Some(owner)) => owner == Owner::Leader,
            (Some(owner), None) if price.is_some() && name.is_none() => match options.leader_name() {
                Some(_) => owners::is_leader(owner.text, options),
                None => return Err(row.refuse("its owner is unknown; write leader or follower")),
            },
            _ => {
                price.is_some()
                    || name.is_some_and(|name| is_named(name, names) && !names.is_rival(&name.name()))
            }
        };
        // A result lists the rivals too, and that needs no word.
        if is_leaders || table.is_result && price.is_none_or(|price| is_not_offered(price.text)) {
            [price, name, owner, table.get(row, Column::Segment)]
                .into_iter()
                .flatten()
                .for_each(|it| _ = it.used());
        }
        Ok(is_leaders)
    }

    /// A frame of a result has no stroke to write, so there an unsold item without any price is not offered.
    fn is_withheld(&self, row: Row<'s>) -> bool {
        let get = |position: Option<usize>| row.get(position?);
        let is_unsold = |packed: Field| packed.text.parse().is_ok_and(|share: Number| share.is_zero());
        match self.table.get(row, Column::Price) {
            Some(price) => is_not_offered(price.text),
            None => get(self.packed).is_some_and(is_unsold) && get(self.exact).is_none(),
        }
    }

    fn offer(&self, row: Row<'s>, numbers: &mut Numbers) -> Result<Offer, Error> {
        let table = self.table;
        let price = match table.get(row, Column::Price) {
            _ if self.is_withheld(row) => None,
            Some(price) => {
                Some(numbers.read(price, Quantity::Price, true, || table.place(row, Column::Price))?)
            }
            None => {
                let problem = "it is empty; write the price, or - if the item is not offered";
                return Err(table.refuse(row, Column::Price, problem));
            }
        };
        // A price that was changed by hand outranks the exact one beside it.
        let exact = self.exact.and_then(|position| row.get(position)).filter(|exact| !exact.is_number);
        let exact = exact.and_then(|exact| exact.text.parse::<Number>().ok());
        let price = price.map(|price| {
            exact.filter(|exact| exact.decimal_places().is_none() && price.is_rounded(exact)).unwrap_or(price)
        });
        let name = table.get(row, Column::Name).map(|name| name.name().into_owned());
        Ok(Offer { name, price, place: Place::Row(row.number()) })
    }
}
