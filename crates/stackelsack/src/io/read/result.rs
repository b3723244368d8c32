//! A result that `solve --json` or `respond --json` saved.

use std::path::Path;

use super::json::{Object, Value};
use super::{encoding, source};
use crate::game::refuse_negative;
use crate::{Error, Item, Number, Options, Owner, Status};

/// What a saved result claims. None of it is believed until [`verify`](crate::verify) has replayed it.
#[derive(Clone, Debug)]
pub struct SavedResult {
    /// The rules and the tolerance.
    pub(crate) options: Options,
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
    pub seconds: f64,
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
        let text = encoding::decode(bytes, None)?;
        if !text.trim_start().starts_with('{') {
            return Err(not_a_result());
        }
        let result = Value::parse_object(&text)?;
        result.refuse_later_format()?;
        let items = result.get("items").ok_or_else(not_a_result)?;

        let mut options =
            Options::new(result.require("model")?.parsed()?, result.require("follower")?.parsed()?);
        options.no_subsidy = result.get("no_subsidy").map_or(Ok(false), Value::flag)?;
        let mut mismatches = Vec::new();
        let mut number = |object: &Object, key: &str| exact(object, key, &mut mismatches);
        if result.get("tolerance").is_some() {
            options.tolerance = number(&result, "tolerance")?;
        }
        options.validate()?;
        let search = match ["status", "value", "bound"].iter().any(|key| result.get(key).is_some()) {
            false => None,
            true => Some(SavedSearch {
                status: result.require("status")?.parsed()?,
                value: number(&result, "value")?,
                bound: number(&result, "bound")?,
                seconds: result.get("seconds").map_or(Ok(Number::ZERO), Value::amount)?.to_f64(),
            }),
        };
        let (capacity, payoff) = (number(&result, "capacity")?, number(&result, "payoff")?);
        refuse_negative(&capacity).map_err(|error| error.at("capacity"))?;
        let rows = items.list()?.map(|item| row(&item.object()?, &mut number)).collect::<Result<_, _>>()?;
        let rests_on_tie = result.get("rests_on_tie").map(Value::flag).transpose()?;
        Ok(Self { options, capacity, search, payoff, rests_on_tie, rows, mismatches })
    }
}

fn row(
    fields: &Object,
    mut number: impl FnMut(&Object, &str) -> Result<Number, Error>,
) -> Result<SavedRow, Error> {
    let owner = fields.require("owner")?.parsed()?;
    let name = Some(fields.require("name")?.text()?.into_owned());
    let has_price = owner == Owner::Leader || fields.get("price").is_some_and(|price| !price.is_null());
    Ok(SavedRow {
        item: Item { name, owner, weight: number(fields, "weight")?, profit: number(fields, "profit")? },
        price: has_price.then(|| number(fields, "price")).transpose()?,
        packed: fields.require("packed")?.number()?,
        earns: fields.require("earns")?.number()?,
    })
}

/// The number under `key`, from its twin if it has one.
fn exact(object: &Object, key: &str, mismatches: &mut Vec<String>) -> Result<Number, Error> {
    let plain = object.require(key)?.number()?;
    let Some(twin) = object.get(&[key, "_exact"].concat()) else { return Ok(plain) };
    let exact: Number = twin.parsed()?;
    // Finding the line takes a pass over the file, so only the first few are kept.
    if !plain.is_rounded(&exact) && mismatches.len() < 10 {
        mismatches.push(twin.refuse(format!("{key} is {plain}, but {key}_exact is {exact}")).to_string());
    }
    Ok(exact)
}
