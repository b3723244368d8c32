//! Prices for the leader's items: a list, a saved result, or a table with a column `price`.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::Path;

use super::delimited::Delimited;
use super::json::Value;
use super::table::{self, Cells, Spelling, normal};
use super::{ReadOptions, encoding, parse_amount, source};
use crate::error::quoted;
use crate::game::refuse_too_many;
use crate::io::escape::without_formula_guard;
use crate::{Column, DecimalMark, Error, Game, Number, Owner, SavedResult};

/// A price, and the item that the file says it is for.
type Offer = (Option<String>, Number);

impl Game {
    /// Reads a file of prices, as [`Game::prices_from_bytes`] does. The path `-` is standard input.
    ///
    /// # Errors
    ///
    /// As there, with the file's name in front, and [`Error::File`].
    pub fn read_prices(&self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Number>, Error> {
        source::with_file(path.as_ref(), |bytes| self.prices_from_bytes(bytes, options))
    }

    /// Prices for [`respond`](crate::respond), in the game's order: from a list of numbers, a result's
    /// JSON, or CSV with a column `price`. Where they come with names, they go to the items of those names.
    /// Of the options, only `decimal` and `encoding` count.
    ///
    /// ```
    /// use stackelsack::{Game, Number, ReadOptions};
    ///
    /// let game = Game::subset_sum(20, [9, 8], [12])?;
    /// let prices = game.prices_from_bytes(b"name,price\nL2,1\nL1,7\n", &ReadOptions::default())?;
    /// assert_eq!(prices, [7, 1].map(Number::from));
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] with the place and the mend.
    pub fn prices_from_bytes(&self, bytes: &[u8], options: &ReadOptions) -> Result<Vec<Number>, Error> {
        if bytes.trim_ascii().is_empty() {
            return self.assign(Vec::new());
        }
        let text = encoding::decode(bytes, options.encoding.as_deref())?;
        let has_prices = |cells: &Cells| position(cells, "price").map(|_| true);
        let offers = match text.trim_start().as_bytes()[0] {
            b'{' => {
                let saved = SavedResult::from_bytes(bytes)?;
                if let Some(mismatch) = saved.mismatches.first() {
                    return Err(Error::Input(format!("{mismatch}; change both, or delete the exact one")));
                }
                saved.rows.into_iter().filter_map(|row| Some((row.item.name, row.price?))).collect()
            }
            b'[' => Value::parse(&text)?
                .list()?
                .map(|price| Ok((None, price.amount()?)))
                .collect::<Result<_, Error>>()?,
            _ => match Delimited::sniff(&text, has_prices) {
                Some(rows) => from_table(&rows, options.decimal)?,
                None => from_list(&text)?,
            },
        };
        self.assign(offers)
    }

    fn assign(&self, offers: Vec<Offer>) -> Result<Vec<Number>, Error> {
        let leader = (0..self.items().len()).filter(|&index| self.items()[index].owner == Owner::Leader);
        let names: Vec<_> = leader.map(|index| self.name(index)).collect();
        if offers.len() != names.len() {
            let (items, prices) = (names.len(), offers.len());
            return Err(Error::Input(format!(
                "the leader has {items} items but there are {prices} prices; give one for each, in the game's order"
            )));
        }
        let fits = |((given, _), name): (&Offer, &str)| {
            given.as_ref().is_none_or(|given| given.trim() == name.trim())
        };
        if offers.iter().zip(names.iter().map(AsRef::as_ref)).all(fits) {
            return Ok(offers.into_iter().map(|(_, price)| price).collect());
        }
        // Someone has sorted the rows.
        let mut by_name: HashMap<_, _> = offers.into_iter().collect();
        let price = |name: &str| {
            by_name.remove(&Some(name.to_owned())).ok_or_else(|| {
                let name = quoted(name);
                Error::Input(format!("no price is for the item {name} alone; use the game's names, or none"))
            })
        };
        names.iter().map(AsRef::as_ref).map(price).collect()
    }
}

fn from_list(text: &str) -> Result<Vec<Offer>, Error> {
    let mut offers = Vec::new();
    for part in text.trim().trim_end_matches([',', ';']).split([',', ';']).flat_map(|part| {
        // Nothing between two commas is a missing price, not a wider gap.
        part.split_whitespace().chain(part.trim().is_empty().then_some(""))
    }) {
        offers.push((None, parse_amount(part).map_err(|e| e.at(format!("price {}", offers.len() + 1)))?));
        refuse_too_many(offers.len())?;
    }
    Ok(offers)
}

fn position(header: &Cells, heading: &str) -> Option<usize> {
    header.filled.iter().find(|(_, cell)| normal(&cell.text()) == heading).map(|(position, _)| *position)
}

fn from_table(rows: &Delimited, decimal: Option<DecimalMark>) -> Result<Vec<Offer>, Error> {
    let mut spelling = Spelling::new(decimal, rows.delimiter == b',');
    let (mut header, mut found) = (None, Vec::new());
    rows.for_each_row(|cells, length| {
        let Some((columns, expected)) = header else {
            let columns = ["price", "price_exact", "name", "owner"].map(|heading| position(cells, heading));
            header = columns[0].map(|_| (columns, length));
            return Ok(ControlFlow::Continue(()));
        };
        let [price, exact, name, owner] = columns.map(|column| cells.get(column));
        let is_leaders = match owner.map(table::owner) {
            Some(Some(owner)) => owner == Owner::Leader,
            Some(None) if price.is_some() => {
                return Err(cells.refuse("its owner is unknown; write leader or follower"));
            }
            _ => price.is_some(),
        };
        if cells.filled.last().is_some_and(|(last, _)| *last >= expected) {
            return Err(
                cells.refuse("it has more cells than the header; put quotes around a cell with a comma")
            );
        }
        if is_leaders {
            let place = || format!("row {}, column \"price\"", cells.row);
            let price =
                price.ok_or_else(|| Error::Input("it is empty; write the price".into()).at(place()))?;
            let exact = exact.and_then(|cell| cell.text().parse::<Number>().ok());
            let name = name.map(|cell| without_formula_guard(&cell.text()).to_owned());
            found.push((name, spelling.read(price, Column::Profit, place)?, exact));
        }
        refuse_too_many(found.len()).map(ControlFlow::Continue)
    })?;
    let mark = spelling.mark()?;
    let offers = found.into_iter().map(|(name, reading, exact)| {
        // A price that was changed by hand outranks the exact one beside it.
        let price = reading.settled(mark);
        (
            name,
            exact
                .filter(|exact| exact.decimal_places().is_none() && price.is_rounded(exact))
                .unwrap_or(price),
        )
    });
    Ok(offers.collect())
}
