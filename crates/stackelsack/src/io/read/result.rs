//! A result that `solve --json` or `respond --json` saved.

use std::path::Path;

use super::game_json::{self, Lists};
use super::json::{Object, Value};
use super::{encoding, settings, source};
use crate::game::{Rules, refuse_negative, refuse_too_many_prices};
use crate::io::keys;
use crate::{
    Comparison, Error, Item, Link, Number, Options, Owner, PriceRule, Segment, Settings, Status, Ties,
};

/// What a saved result claims. None of it is believed until [`verify`](crate::verify) has replayed it.
#[derive(Clone, Debug)]
pub struct SavedResult {
    /// The rules and the tolerance.
    pub(crate) options: Options,
    pub(crate) version: Option<String>,
    pub(crate) is_replayed: bool,
    /// Only a result with segments can lack it.
    pub(crate) capacity: Option<Number>,
    pub(crate) search: Option<SavedSearch>,
    pub(crate) payoff: Number,
    pub(crate) rests_on_tie: Option<bool>,
    pub(crate) rows: Vec<SavedRow>,
    /// The rivals that segments share. Without segments they have rows.
    pub(crate) rivals: Vec<Item>,
    pub(crate) segments: Vec<SavedSegment>,
    pub(crate) links: Vec<Link>,
    /// The rules that its game carries.
    pub(crate) settings: Settings,
    pub(crate) baseline: Option<SavedBaseline>,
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
    pub free_prices: Option<Comparison>,
    pub separate_lists: Option<Comparison>,
}

/// What today's prices are said to do.
#[derive(Clone, Debug)]
pub(crate) struct SavedBaseline {
    pub payoff: Number,
    pub gain: Number,
    pub broken_rule: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct SavedSegment {
    pub stated: Segment,
    /// Its own, or the shared one.
    pub capacity: Number,
    /// What one follower earns the leader.
    pub payoff: Number,
    /// What all of them do.
    pub earns: Number,
    pub today_earns: Option<Number>,
    pub rests_on_tie: bool,
    /// The names of what it packs. Like the shares, they are empty without a replay.
    pub packs: Vec<String>,
    pub leader_packed: Vec<Number>,
    pub follower_packed: Vec<Number>,
}

#[derive(Clone, Debug)]
pub(crate) struct SavedRow {
    pub item: Item,
    pub price: Option<Number>,
    pub packed: Number,
    pub earns: Number,
    /// Only a result with today's prices has these three.
    pub sold: Option<Number>,
    pub today_sold: Option<Number>,
    pub today_earns: Option<Number>,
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

        let mut twins = Twins::default();
        let options = options(&result, &mut twins)?;
        let has_search = [keys::STATUS, keys::VALUE, keys::BOUND].iter().any(|key| result.get(key).is_some());
        let search = has_search.then(|| search(&result, &mut twins)).transpose()?;
        let is_replayed = result.get(keys::REPLAYED).map_or(Ok(true), Value::flag)?;
        let mut lists = Lists::default();
        let rivals =
            result.given(keys::RIVALS).map(|rivals| lists.read(Owner::Follower, rivals)).transpose()?;
        let read = |lists: &mut Lists, fields: &Object| segment(fields, is_replayed, lists, &mut twins);
        let segments =
            result.given(keys::SEGMENTS).map_or(Ok(Vec::new()), |list| lists.segments(list, read))?;
        let capacity = match segments.is_empty() {
            true => Some(twins.number(&result, keys::CAPACITY)?),
            false => twins.optional(&result, keys::CAPACITY)?,
        };
        capacity.iter().try_for_each(refuse_negative).map_err(|error| error.at(keys::CAPACITY))?;
        let payoff = twins.number(&result, keys::PAYOFF)?;
        let mut listed = 0;
        let row = |item: Value| {
            let row = row(&item.object()?, is_replayed, &mut twins)?;
            listed += row.item.price_rule().prices.as_ref().map_or(0, Vec::len);
            refuse_too_many_prices(listed).map(|()| row)
        };
        let rows = items.list()?.map(row).collect::<Result<_, _>>()?;
        let baseline =
            result.given(keys::TODAY).map(|today| baseline(&today.object()?, &mut twins)).transpose()?;
        let carried = result.given(keys::SETTINGS).map(|carried| settings::from_json(&carried.object()?));
        Ok(Self {
            links: game_json::links(&result)?,
            settings: carried.transpose()?.unwrap_or_default(),
            baseline,
            options,
            version: result.get(keys::VERSION).map(Value::text).transpose()?.map(String::from),
            is_replayed,
            capacity,
            search,
            payoff,
            rests_on_tie: result.get(keys::RESTS_ON_TIE).map(Value::flag).transpose()?,
            rows,
            rivals: rivals.unwrap_or_default(),
            segments,
            mismatches: twins.mismatches,
        })
    }

    /// The rules that it was made under, and its tolerance.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// As [`Game::today`](crate::Game::today).
    pub(crate) fn today(&self) -> Option<Vec<Option<Number>>> {
        let leader = || self.rows.iter().map(|row| &row.item).filter(|item| item.owner == Owner::Leader);
        leader()
            .any(|item| item.today().is_some())
            .then(|| leader().map(|item| item.today().cloned()).collect())
    }

    /// The price of each of the leader's items.
    pub(crate) fn offers(&self) -> Vec<Option<Number>> {
        let leader = self.rows.iter().filter(|row| row.item.owner == Owner::Leader);
        leader.map(|row| row.price.clone()).collect()
    }
}

fn options(result: &Object, twins: &mut Twins) -> Result<Options, Error> {
    let flag = |key| result.get(key).map_or(Ok(false), Value::flag);
    let endings = |list: Value| list.list()?.map(Value::quantity).collect();
    let max_changes = result.given(keys::MAX_CHANGES).map(Value::count).transpose()?;
    let mut options = Options::of_rules(&Rules {
        model: result.require(keys::MODEL)?.parsed()?,
        follower: result.require(keys::FOLLOWER)?.parsed()?,
        no_subsidy: flag(keys::NO_SUBSIDY)?,
        ties: result.get(keys::TIES).map_or(Ok(Ties::Leader), Value::parsed)?,
        step: twins.optional(result, keys::STEP)?,
        ending: twins.optional(result, keys::ENDING)?.unwrap_or(Number::ZERO),
        more_endings: result.given(keys::MORE_ENDINGS).map_or(Ok(Vec::new()), endings)?,
        min_rate: twins.optional(result, keys::MIN_RATE)?.unwrap_or(Number::ZERO),
        offer_all: flag(keys::OFFER_ALL)?,
        within: twins.optional(result, keys::WITHIN)?,
        max_changes: max_changes.map(|most| most.try_into().unwrap_or(usize::MAX)),
    });
    options.tolerance = twins.optional(result, keys::TOLERANCE)?.unwrap_or(options.tolerance);
    options.validate().map(|()| options)
}

fn baseline(today: &Object, twins: &mut Twins) -> Result<SavedBaseline, Error> {
    Ok(SavedBaseline {
        payoff: twins.number(today, keys::PAYOFF)?,
        gain: twins.number(today, keys::GAIN)?,
        broken_rule: today.given(keys::BROKEN_RULE).map(Value::text).transpose()?.map(String::from),
    })
}

fn search(result: &Object, twins: &mut Twins) -> Result<SavedSearch, Error> {
    let mut comparison = |key| {
        let Some(fields) = result.given(key).map(Value::object).transpose()? else { return Ok(None) };
        let (value, bound) = (twins.number(&fields, keys::VALUE)?, twins.number(&fields, keys::BOUND)?);
        Ok::<_, Error>(Some(Comparison { value, bound }))
    };
    Ok(SavedSearch {
        free_prices: comparison(keys::FREE_PRICES)?,
        separate_lists: comparison(keys::SEPARATE_LISTS)?,
        status: result.require(keys::STATUS)?.parsed()?,
        value: twins.number(result, keys::VALUE)?,
        bound: twins.number(result, keys::BOUND)?,
        gap: result.get(keys::GAP).map(Value::amount).transpose()?,
        nodes: result.get(keys::NODES).map_or(Ok(0), Value::count)?,
        seconds: result.get(keys::SECONDS).map_or(Ok(Number::ZERO), Value::amount)?.to_f64(),
    })
}

fn row(fields: &Object, is_replayed: bool, twins: &mut Twins) -> Result<SavedRow, Error> {
    let owner = fields.require(keys::OWNER)?.parsed()?;
    if owner == Owner::Leader {
        // An item that is not offered says so with `null`.
        fields.require(keys::PRICE)?;
    }
    let item = Item::new(owner, twins.number(fields, keys::WEIGHT)?)
        .with_profit(twins.number(fields, keys::PROFIT)?)
        .with_name(fields.require(keys::NAME)?.text()?)
        .with_price_rule(PriceRule {
            min_price: twins.optional(fields, keys::MIN_PRICE)?,
            max_price: twins.optional(fields, keys::MAX_PRICE)?,
            step: twins.optional(fields, keys::STEP)?,
            prices: game_json::prices(fields)?,
        });
    let item = match game_json::with_listing(item, fields)? {
        item if item.today().is_some() => item.with_today(twins.number(fields, keys::TODAY)?),
        item => item,
    };
    let figure = |key| fields.given(key).map(Value::number).transpose();
    Ok(SavedRow {
        item,
        sold: figure(keys::SOLD)?,
        today_sold: figure(keys::TODAY_SOLD)?,
        today_earns: figure(keys::TODAY_EARNS)?,
        price: twins.optional(fields, keys::PRICE)?,
        packed: match fields.require(keys::PACKED)? {
            unknown if unknown.is_null() && !is_replayed => Number::ZERO,
            packed => packed.number()?,
        },
        earns: fields.require(keys::EARNS)?.number()?,
    })
}

fn segment(
    fields: &Object,
    is_replayed: bool,
    lists: &mut Lists,
    twins: &mut Twins,
) -> Result<SavedSegment, Error> {
    let list = |key| match fields.require(key)? {
        unknown if unknown.is_null() && !is_replayed => Ok(Vec::new()),
        list => list.list().map(Iterator::collect),
    };
    let shares = |key| list(key)?.into_iter().map(Value::number).collect::<Result<_, _>>();
    let capacity = twins.number(fields, keys::CAPACITY)?;
    let is_own = !fields.require(keys::SHARES_CAPACITY)?.flag()?;
    let stated = Segment {
        capacity: is_own.then(|| capacity.clone()),
        min_rate: twins.optional(fields, keys::MIN_RATE)?,
        ..lists.segment(fields)?
    };
    Ok(SavedSegment {
        stated: stated.with_count(twins.optional(fields, keys::COUNT)?.unwrap_or(Number::ONE)),
        today_earns: twins.optional(fields, keys::TODAY_EARNS)?,
        capacity,
        payoff: twins.number(fields, keys::PAYOFF)?,
        earns: twins.number(fields, keys::EARNS)?,
        rests_on_tie: fields.require(keys::RESTS_ON_TIE)?.flag()?,
        packs: list(keys::PACKS)?
            .into_iter()
            .map(|name| name.text().map(String::from))
            .collect::<Result<_, _>>()?,
        leader_packed: shares(keys::LEADER_PACKED)?,
        follower_packed: shares(keys::FOLLOWER_PACKED)?,
    })
}

/// Reads numbers that may have an `_exact` twin.
#[derive(Default)]
struct Twins {
    mismatches: Vec<String>,
}

impl Twins {
    /// The number under `key`, from its twin if it has one.
    fn number(&mut self, object: &Object, key: &str) -> Result<Number, Error> {
        let plain = object.require(key)?.number()?;
        let Some(twin) = object.twin(key) else { return Ok(plain) };
        if twin.is_null() {
            self.differ(twin, || format!("{key} is {plain}, but {key}_exact is null"));
            return Ok(plain);
        }
        let exact: Number = twin.parsed()?;
        if !plain.is_rounded(&exact) {
            self.differ(twin, || format!("{key} is {plain}, but {key}_exact is {exact}"));
        }
        Ok(exact)
    }

    fn optional(&mut self, object: &Object, key: &str) -> Result<Option<Number>, Error> {
        if object.given(key).is_some() {
            return self.number(object, key).map(Some);
        }
        if let Some(twin) = object.twin(key).filter(|twin| !twin.is_null()) {
            self.differ(twin, || format!("there is no {key}, but there is a {key}_exact"));
        }
        Ok(None)
    }

    /// Finding the line takes a pass over the file, so only the first few are kept.
    fn differ(&mut self, twin: Value, problem: impl FnOnce() -> String) {
        if self.mismatches.len() < 10 {
            self.mismatches.push(twin.refuse(problem()).to_string());
        }
    }
}
