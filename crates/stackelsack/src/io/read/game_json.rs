//! The game as JSON: `{"capacity": 20, "leader": [9, 8], "follower": [{"weight": 4, "profit": 5}]}`.

use super::draft::Draft;
use super::json::{Object, Value};
use super::settings;
use super::table::Noise;
use crate::error::closest;
use crate::game::{
    refuse_as_count, refuse_too_many, refuse_too_many_prices, refuse_too_many_segments, segment_place,
};
use crate::io::keys;
use crate::{Error, Item, Link, Number, Owner, PriceRule, Segment};

const KEYS: [&str; 8] = [
    keys::CAPACITY,
    keys::LEADER,
    keys::FOLLOWER,
    keys::SEGMENTS,
    keys::NAME,
    keys::COMMENT,
    keys::FORMAT,
    keys::LINKS,
];
const NEEDED: usize = 3;
const SEGMENT_KEYS: [&str; 7] =
    [keys::NAME, keys::COUNT, keys::CAPACITY, keys::MIN_RATE, keys::LEADER, keys::FOLLOWER, keys::COMMENT];
const LINK_KEYS: [&str; 6] = [keys::ITEM, keys::IS, keys::TIMES, keys::OF, keys::PLUS, keys::COMMENT];
const ITEM_KEYS: [&str; 11] = [
    keys::WEIGHT,
    keys::PROFIT,
    keys::NAME,
    keys::MIN_PRICE,
    keys::MAX_PRICE,
    keys::STEP,
    keys::PRICES,
    keys::ONE_OF,
    keys::TODAY,
    keys::REQUIRED,
    keys::COMMENT,
];
pub(super) const EXAMPLE: &str = r#"{"capacity": 20, "leader": [9, 8], "follower": [12, 4]}"#;

/// A game behind a comment counts too, so that it is refused for the comment.
pub(super) fn recognises(text: &str) -> bool {
    let opens = |text: &str| text.trim_start().starts_with('{');
    opens(text) || text.lines().take(5).any(opens) && text.contains("\"capacity\":")
}

pub(super) fn read(game: &Object) -> Result<Draft, Error> {
    if game.get(keys::PAYOFF).is_some() && game.get(keys::ITEMS).is_some() {
        return Err(Error::NotAGame("this is a result, not a game; give the file that was solved".into()));
    }
    if game.keys().next().is_some() && game.keys().all(|key| closest(key, KEYS[..NEEDED].to_vec()).is_none())
    {
        return Err(Error::NotAGame(format!("this JSON has no key of a game; write it as {EXAMPLE}")));
    }
    game.refuse_later_format()?;
    game.allow_only(&[&KEYS[..], &settings::KEYS].concat())?;
    let capacity = quantity(game, keys::CAPACITY)?;
    let segments = game.given(keys::SEGMENTS);
    let mut lists = Lists::default();
    let mut items = lists.read(Owner::Leader, game.require(keys::LEADER)?)?;
    // Segments may all bring their own rivals.
    if segments.is_none() || game.given(keys::FOLLOWER).is_some() {
        items.append(&mut lists.read(Owner::Follower, game.require(keys::FOLLOWER)?)?);
    }
    let segment = |lists: &mut Lists, fields: &Object| {
        fields.allow_only(&SEGMENT_KEYS)?;
        Ok(Segment { capacity: quantity(fields, keys::CAPACITY)?, ..lists.segment(fields)? })
    };
    let segments = segments.map(|segments| lists.segments(segments, segment)).transpose()?;
    let own_capacities = segments.iter().flatten().filter_map(|segment| segment.capacity.as_ref());
    for capacity in capacity.iter().chain(own_capacities) {
        lists.noise.observe(capacity, || keys::CAPACITY.into());
    }
    // A saved game must open as it was, so its numbers keep all their digits.
    let notes = lists.noise.note(false).into_iter().chain(lists.note()).collect();
    let (settings, links) = (settings::from_json(game)?, links(game)?);
    Ok(Draft { segments, notes, settings, links, ..Draft::new(capacity, items, true) })
}

/// Reads the lists of items of one game.
#[derive(Default)]
pub(super) struct Lists {
    /// The position of the segment that is being read.
    segment: Option<usize>,
    items_read: usize,
    prices_read: usize,
    has_profits: bool,
    first_without_profit: Option<String>,
    without_profit: usize,
    noise: Noise,
}

impl Lists {
    /// Reads each segment with `read`, which is given its object.
    pub fn segments<T>(
        &mut self,
        list: Value,
        mut read: impl FnMut(&mut Self, &Object) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let list = list.list().map_err(|e| e.at(keys::SEGMENTS))?;
        refuse_too_many_segments(list.len(), 0)?;
        self.items_read = 0;
        let segment = |(position, value): (usize, Value)| {
            self.segment = Some(position);
            let fields = value.object().map_err(|e| e.at(segment_place(position, None)))?;
            let place = || segment_place(position, name(&fields).ok().flatten().as_deref());
            read(self, &fields).map_err(|e| e.at(place()))
        };
        (1..).zip(list).map(segment).collect()
    }

    /// All of a segment but its capacity, which a result spells in another way.
    pub fn segment(&mut self, fields: &Object) -> Result<Segment, Error> {
        let count = |value: Value| {
            let count = value.number()?;
            refuse_as_count(&count).map(|()| count).map_err(|e| value.locate(e))
        };
        let count =
            fields.given(keys::COUNT).map_or(Ok(Number::ONE), count).map_err(|e| e.at(keys::COUNT))?;
        let mut side =
            |owner: Owner| fields.given(owner.as_str()).map(|list| self.read(owner, list)).transpose();
        Ok(Segment {
            name: name(fields)?,
            min_rate: quantity(fields, keys::MIN_RATE)?,
            leader: side(Owner::Leader)?,
            follower: side(Owner::Follower)?,
            ..Segment::default().with_count(count)
        })
    }

    pub fn read(&mut self, owner: Owner, list: Value) -> Result<Vec<Item>, Error> {
        let list = list.list().map_err(|e| e.at(owner))?;
        self.items_read += list.len();
        match self.segment {
            None => refuse_too_many(self.items_read)?,
            Some(position) => refuse_too_many_segments(position, self.items_read)?,
        }
        let mut items = Vec::with_capacity(list.len());
        for (position, value) in (1..).zip(list) {
            let place = || format!("{owner} item {position}");
            let mut lacks_profit = false;
            let item = item(owner, value, &mut lacks_profit).map_err(|e| e.at(place()))?;
            self.prices_read += item.price_rule().prices.as_ref().map_or(0, Vec::len);
            refuse_too_many_prices(self.prices_read)?;
            if lacks_profit {
                self.first_without_profit.get_or_insert_with(|| match self.segment {
                    Some(segment) => format!("segment {segment}, {}", place()),
                    None => place(),
                });
                self.without_profit += 1;
            }
            let PriceRule { min_price, max_price, step, prices } = item.price_rule();
            let rule = [min_price, max_price, step].into_iter().flatten().chain(prices.iter().flatten());
            for number in [&item.weight, &item.profit].into_iter().chain(rule) {
                self.noise.observe(number, place);
            }
            self.has_profits = self.has_profits || item.profit != item.weight;
            items.push(item);
        }
        Ok(items)
    }

    /// Where no item has a profit, the game is plainly one of subset sum.
    fn note(self) -> Option<String> {
        let first = self.first_without_profit.filter(|_| self.has_profits)?;
        let more = match self.without_profit {
            1 => String::new(),
            all => format!(" and {} more", all - 1),
        };
        Some(format!("{first}{more}: no profit, so it was taken from the weight"))
    }
}

/// `lacks_profit` is set for an object without one. A bare number says that the two are equal.
fn item(owner: Owner, value: Value, lacks_profit: &mut bool) -> Result<Item, Error> {
    if !value.is_object() {
        return Ok(Item::new(owner, value.quantity()?));
    }
    let fields = value.object()?;
    fields.allow_only(&ITEM_KEYS)?;
    let mut item = Item::new(owner, fields.require(keys::WEIGHT)?.quantity()?);
    match fields.get(keys::PROFIT) {
        Some(profit) => item.profit = profit.quantity()?,
        None => *lacks_profit = true,
    }
    item.name = name(&fields)?;
    Ok(with_listing(item, &fields)?.with_price_rule(PriceRule {
        min_price: quantity(&fields, keys::MIN_PRICE)?,
        max_price: quantity(&fields, keys::MAX_PRICE)?,
        step: quantity(&fields, keys::STEP)?,
        prices: prices(&fields)?,
    }))
}

/// Gives the item its `one_of`, `today` and `required`.
pub(super) fn with_listing(mut item: Item, fields: &Object) -> Result<Item, Error> {
    if let Some(label) = fields.given(keys::ONE_OF) {
        // Lots are often numbered.
        let text = label
            .text()
            .map(String::from)
            .or_else(|error| label.count().map(|it| it.to_string()).map_err(|_| error));
        item = item.with_one_of(text.map_err(|e| e.at(keys::ONE_OF))?);
    }
    if let Some(today) = quantity(fields, keys::TODAY)? {
        item = item.with_today(today);
    }
    match fields.given(keys::REQUIRED) {
        Some(flag) => Ok(item.with_required(flag.flag().map_err(|e| e.at(keys::REQUIRED))?)),
        None => Ok(item),
    }
}

pub(super) fn links(game: &Object) -> Result<Vec<Link>, Error> {
    let Some(list) = game.given(keys::LINKS) else { return Ok(Vec::new()) };
    let link = |value: Value| {
        let fields = value.object()?;
        fields.allow_only(&LINK_KEYS)?;
        let [item, of] = [fields.require(keys::ITEM)?.text()?, fields.require(keys::OF)?.text()?];
        let link = Link::new(item, fields.require(keys::IS)?.parsed()?, of);
        let plus = fields.given(keys::PLUS).map_or(Ok(Number::ZERO), Value::number)?;
        Ok(link.with_times(quantity(&fields, keys::TIMES)?.unwrap_or(Number::ONE)).with_plus(plus))
    };
    let numbered = (1..).zip(list.list().map_err(|e| e.at(keys::LINKS))?);
    numbered
        .map(|(position, value)| link(value).map_err(|e: Error| e.at(format!("link {position}"))))
        .collect()
}

pub(super) fn prices(fields: &Object) -> Result<Option<Vec<Number>>, Error> {
    let read = |list: Value| list.list()?.map(Value::quantity).collect();
    fields.given(keys::PRICES).map(read).transpose().map_err(|e| e.at(keys::PRICES))
}

fn name(fields: &Object) -> Result<Option<String>, Error> {
    fields.given(keys::NAME).map(|name| Ok(name.text()?.into_owned())).transpose()
}

fn quantity(fields: &Object, key: &str) -> Result<Option<Number>, Error> {
    fields.given(key).map(Value::quantity).transpose().map_err(|e| e.at(key))
}
