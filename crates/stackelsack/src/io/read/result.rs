//! A result that `solve --json` or `respond --json` saved.

use std::path::Path;

use super::json::{Object, Value};
use super::{encoding, source};
use crate::game::refuse_negative;
use crate::io::keys;
use crate::{Error, Item, Number, Options, Owner, Status};

/// What a saved result claims. None of it is believed until [`verify`](crate::verify) has replayed it.
#[derive(Clone, Debug)]
pub struct SavedResult {
    /// The rules and the tolerance.
    pub(crate) options: Options,
    pub(crate) version: Option<String>,
    pub(crate) is_replayed: bool,
    pub(crate) capacity: Number,
    pub(crate) search: Option<SavedSearch>,
    pub(crate) payoff: Number,
    pub(crate) rests_on_tie: Option<bool>,
    pub(crate) rows: Vec<SavedRow>,
    /// The numbers that disagree with their `_exact` twins.
    pub(crate) mismatches: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct SavedSearch {
    pub status: Status,
    pub value: Number,
    pub bound: Number,
    pub gap: Option<Number>,
    pub seconds: f64,
    pub nodes: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct SavedRow {
    pub item: Item,
    pub price: Option<Number>,
    pub packed: Number,
    pub earns: Number,
}

impl SavedResult {
    /// Reads a result's JSON from a file. The path `-` is standard input.
    ///
    /// # Errors
    ///
    /// As for [`SavedResult::from_bytes`], with the file's name in front, and [`Error::File`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        source::with_file(path.as_ref(), Self::from_bytes)
    }

    /// Reads what [`Format::Json`](crate::Format::Json) wrote, in this release or an earlier one.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if it is not such a result.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let not_a_result =
            || Error::Input("this is no result; save one with `stackelsack solve GAME --json`".into());
        let text = encoding::decode(bytes, None, &mut Vec::new())?;
        if !text.trim_start().starts_with('{') {
            return Err(not_a_result());
        }
        let result = Value::parse_object(&text)?;
        result.refuse_later_format()?;
        let items = result.get(keys::ITEMS).ok_or_else(not_a_result)?;

        let mut options =
            Options::new(result.require(keys::MODEL)?.parsed()?, result.require(keys::FOLLOWER)?.parsed()?);
        options.no_subsidy = result.get(keys::NO_SUBSIDY).map_or(Ok(false), Value::flag)?;
        let mut mismatches = Vec::new();
        let mut number = |object: &Object, key: &str| exact(object, key, &mut mismatches);
        if result.get(keys::TOLERANCE).is_some() {
            options.tolerance = number(&result, keys::TOLERANCE)?;
        }
        options.validate()?;
        let search =
            match [keys::STATUS, keys::VALUE, keys::BOUND].iter().any(|key| result.get(key).is_some()) {
                false => None,
                true => Some(SavedSearch {
                    status: result.require(keys::STATUS)?.parsed()?,
                    value: number(&result, keys::VALUE)?,
                    bound: number(&result, keys::BOUND)?,
                    gap: result.get(keys::GAP).map(Value::amount).transpose()?,
                    nodes: result.get(keys::NODES).map_or(Ok(0), Value::count)?,
                    seconds: result.get(keys::SECONDS).map_or(Ok(Number::ZERO), Value::amount)?.to_f64(),
                }),
            };
        let (capacity, payoff) = (number(&result, keys::CAPACITY)?, number(&result, keys::PAYOFF)?);
        refuse_negative(&capacity).map_err(|error| error.at(keys::CAPACITY))?;
        let is_replayed = result.get(keys::REPLAYED).map_or(Ok(true), Value::flag)?;
        let rows = items
            .list()?
            .map(|item| row(&item.object()?, is_replayed, &mut number))
            .collect::<Result<_, _>>()?;
        let rests_on_tie = result.get(keys::RESTS_ON_TIE).map(Value::flag).transpose()?;
        let version = result.get(keys::VERSION).map(Value::text).transpose()?.map(String::from);
        Ok(Self { options, version, is_replayed, capacity, search, payoff, rests_on_tie, rows, mismatches })
    }
}

fn row(
    fields: &Object,
    is_replayed: bool,
    mut number: impl FnMut(&Object, &str) -> Result<Number, Error>,
) -> Result<SavedRow, Error> {
    let owner = fields.require(keys::OWNER)?.parsed()?;
    let name = Some(fields.require(keys::NAME)?.text()?.into_owned());
    let has_price = owner == Owner::Leader || fields.get(keys::PRICE).is_some_and(|price| !price.is_null());
    Ok(SavedRow {
        item: Item {
            name,
            owner,
            weight: number(fields, keys::WEIGHT)?,
            profit: number(fields, keys::PROFIT)?,
            price_rule: None,
        },
        price: has_price.then(|| number(fields, keys::PRICE)).transpose()?,
        packed: match fields.require(keys::PACKED)? {
            unknown if unknown.is_null() && !is_replayed => Number::ZERO,
            packed => packed.number()?,
        },
        earns: fields.require(keys::EARNS)?.number()?,
    })
}

/// The number under `key`, from its twin if it has one.
fn exact(object: &Object, key: &str, mismatches: &mut Vec<String>) -> Result<Number, Error> {
    let plain = object.require(key)?.number()?;
    let Some(twin) = object.get(&[key, keys::EXACT].concat()) else { return Ok(plain) };
    let exact: Number = twin.parsed()?;
    // Finding the line takes a pass over the file, so only the first few are kept.
    if !plain.is_rounded(&exact) && mismatches.len() < 10 {
        mismatches.push(twin.refuse(format!("{key} is {plain}, but {key}_exact is {exact}")).to_string());
    }
    Ok(exact)
}
