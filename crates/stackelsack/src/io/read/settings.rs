//! The rules that a game's file carries: as keys of its JSON, or as a table of names and values.

use super::json::{Object, Value};
use super::table::spelling::parse_amount;
use crate::error::quoted;
use crate::io::keys;
use crate::{Error, Number, Settings};

pub(super) const KEYS: [&str; 10] = [
    keys::MODEL,
    keys::FOLLOWER_KIND,
    keys::TIES,
    keys::NO_SUBSIDY,
    keys::STEP,
    keys::ENDING,
    keys::MIN_RATE,
    keys::OFFER_ALL,
    keys::WITHIN,
    keys::MAX_CHANGES,
];

/// Reads a share, as for [`Options::within`](crate::Options::within).
///
/// ```
/// assert_eq!(stackelsack::parse_share("10%")?, stackelsack::parse_share("0.1")?);
/// assert!(stackelsack::parse_share("10").is_err());
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] for anything else. A number from 1 on needs its `%`, as it is most likely meant to have one.
pub fn parse_share(text: &str) -> Result<Number, Error> {
    match text.trim().strip_suffix('%') {
        Some(percent) => Ok(&parse_amount(percent.trim())? * &"0.01".parse()?),
        None => match parse_amount(text.trim())? {
            share if share < Number::ONE => Ok(share),
            share => {
                let all = &share * &100.into();
                Err(Error::Input(format!("{} is a share of {all}%; write {share}% or {all}%", quoted(text))))
            }
        },
    }
}

pub(super) fn from_json(game: &Object) -> Result<Settings, Error> {
    fn read<'a, T>(
        game: &Object<'a>,
        key: &str,
        read: impl FnOnce(Value<'a>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        game.given(key).map(read).transpose().map_err(|error| error.at(key))
    }
    let endings = |value: Value| match value.is_list() {
        true => value.list()?.map(Value::quantity).collect(),
        false => value.quantity().map(|ending| vec![ending]),
    };
    let share = |value: Value| match value.is_text() {
        true if value.text()?.ends_with('%') => parse_share(&value.text()?),
        _ => value.quantity(),
    };
    Ok(Settings {
        model: read(game, keys::MODEL, Value::parsed)?,
        follower: read(game, keys::FOLLOWER_KIND, Value::parsed)?,
        ties: read(game, keys::TIES, Value::parsed)?,
        no_subsidy: read(game, keys::NO_SUBSIDY, Value::flag)?,
        step: read(game, keys::STEP, Value::quantity)?,
        endings: read(game, keys::ENDING, endings)?.unwrap_or_default(),
        min_rate: read(game, keys::MIN_RATE, Value::quantity)?,
        offer_all: read(game, keys::OFFER_ALL, Value::flag)?,
        within: read(game, keys::WITHIN, share)?,
        max_changes: read(game, keys::MAX_CHANGES, Value::count)?
            .map(|most| most.try_into().unwrap_or(usize::MAX)),
    })
}
