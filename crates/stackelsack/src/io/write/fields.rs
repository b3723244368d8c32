//! Which fields a result has, in which order.

use super::excerpt::has_order;
use super::reasons::Why;
use super::report::Report;
use super::values::{Field, Push, Put};
use crate::io::{FIRST_FORMAT, FORMAT_VERSION, keys};
use crate::{Comparison, Item, Number, Owner, PriceRule, Response, Row, Sweep, SweepPoint, Ties};

pub(super) struct PricedRow<'a> {
    pub index: usize,
    pub row: Row<'a>,
    /// The price as it is written.
    pub decimal: Option<&'a Number>,
    pub is_replayed: bool,
}

/// Every item in input order, those on offer with one of `decimals` each.
pub(super) fn rows<'a>(
    response: &'a Response,
    decimals: &'a [Number],
) -> impl ExactSizeIterator<Item = PricedRow<'a>> {
    let is_replayed = response.is_replayed();
    response.indices().map(move |index| PricedRow {
        index,
        decimal: response.place(index).map(|place| &decimals[place]),
        row: response.row(index),
        is_replayed,
    })
}

/// A release that knows only the first format would pass over the rules, and check another game.
fn format_of(response: &Response) -> u32 {
    let game = response.game();
    let is_plain = !game.has_price_rules()
        && game.segments().is_empty()
        && response.step().is_none()
        && response.ties() == Ties::Leader
        && !response.withholds();
    if is_plain { FIRST_FORMAT } else { FORMAT_VERSION }
}

/// All but the items and the segments.
pub(super) fn of_result(
    Report { response, solution, explanation, .. }: Report,
    mut put: impl FnMut(&'static str, Field),
) {
    put(keys::FORMAT, Field::Plain(&format_of(response).into()));
    if let Some(version) = response.version() {
        put(keys::VERSION, Field::Text(version));
    }
    put(keys::MODEL, Field::Word(response.model().as_str()));
    put(keys::FOLLOWER, Field::Word(response.follower().as_str()));
    put(keys::NO_SUBSIDY, Field::Flag(response.no_subsidy()));
    put(keys::CAPACITY, response.game().shared_capacity().map_or(Field::Null, Field::Given));
    put(keys::TIES, Field::Word(response.ties().as_str()));
    put(keys::STEP, response.step().map_or(Field::Null, Field::Given));
    put(keys::ENDING, Field::Given(response.ending()));
    if let Some(solution) = solution {
        put(keys::STATUS, Field::Word(solution.status.as_str()));
        put(keys::VALUE, Field::Worked(&solution.value));
        put(keys::BOUND, Field::Worked(&solution.bound));
        put(keys::GAP, Field::Plain(&solution.gap()));
        put(keys::TOLERANCE, Field::Given(&response.tolerance));
        let seconds = Number::ratio((solution.seconds * 1e9).round() as i128, 1_000_000_000);
        put(keys::SECONDS, Field::Plain(&seconds.unwrap_or_default()));
        put(keys::NODES, Field::Plain(&solution.nodes.into()));
        for (key, comparison) in
            [(keys::FREE_PRICES, &solution.free_prices), (keys::SEPARATE_LISTS, &solution.separate_lists)]
        {
            let Some(Comparison { value, bound }) = comparison else { continue };
            let members = |put: Put| {
                put(keys::VALUE, Field::Worked(value));
                put(keys::BOUND, Field::Worked(bound));
            };
            put(key, Field::Object(&members));
        }
    }
    put(keys::REPLAYED, Field::Flag(response.is_replayed()));
    put(keys::RESTS_ON_TIE, Field::Flag(response.rests_on_tie()));
    put(keys::PAYOFF, Field::Worked(response.payoff()));
    if let Some(explanation) = explanation {
        put(keys::EXPLAINED, Field::Flag(explanation.reasons().iter().all(Option::is_some)));
    }
    if !response.segments().is_empty() {
        put_items(&mut put, keys::RIVALS, response.game().follower());
    }
}

#[inline(always)]
pub(super) fn of_item(
    PricedRow { index, row, decimal, is_replayed }: &PricedRow,
    why: Option<&Why>,
    mut put: impl FnMut(&'static str, Field),
) {
    put(keys::NAME, if row.item.name.is_some() { Field::Text(&row.name) } else { Field::Word(&row.name) });
    put(keys::OWNER, Field::Word(row.item.owner.as_str()));
    put(keys::WEIGHT, Field::Given(&row.item.weight));
    put(keys::PROFIT, Field::Given(&row.item.profit));
    if row.item.has_price_rule() {
        of_rule(row.item.price_rule(), |number| Field::Given(number), &mut put);
    }
    match row.price.zip(*decimal) {
        Some((exact, decimal)) if exact == decimal => put(keys::PRICE, Field::Worked(exact)),
        Some((exact, decimal)) => put(keys::PRICE, Field::Price { decimal, exact }),
        None if row.item.owner == Owner::Leader => {
            put(keys::PRICE, Field::Null);
            put(keys::PRICE_EXACT, Field::Null);
        }
        None => {}
    }
    put(keys::PACKED, if *is_replayed { Field::Plain(&row.packed) } else { Field::Null });
    put(keys::EARNS, Field::Plain(&row.earns));
    if let Some(why) = why {
        why.fields(*index, &mut put);
    }
}

fn of_rule(rule: &PriceRule, spelled: fn(&Number) -> Field, put: Put) {
    let PriceRule { min_price, max_price, step, prices } = rule;
    for (key, number) in [(keys::MIN_PRICE, min_price), (keys::MAX_PRICE, max_price), (keys::STEP, step)] {
        number.iter().for_each(|number| put(key, spelled(number)));
    }
    if let Some(prices) = prices {
        put(keys::PRICES, Field::List(&|put| prices.iter().for_each(|price| put(Field::Stated(price)))));
    }
}

/// What the segment at this index packs and earns, and all that it states.
pub(super) fn of_segment(Report { response, explanation, .. }: Report, index: usize, put: Put) {
    let (stated, one) = (&response.game().segments()[index], &response.segments()[index]);
    put(keys::NAME, Field::Text(&response.game().segment_name(index)));
    put(keys::COUNT, Field::Plain(&stated.count.into()));
    put(keys::CAPACITY, Field::Given(one.game().capacity()));
    put(keys::SHARES_CAPACITY, Field::Flag(stated.capacity.is_none()));
    put(keys::RESTS_ON_TIE, Field::Flag(one.rests_on_tie()));
    put(keys::PAYOFF, Field::Worked(one.payoff()));
    put(keys::EARNS, Field::Worked(&response.segment_earns(index)));
    let items = one.game().items();
    let names = |put: Push| {
        let packed = (0..items.len()).filter(|&index| !one.share(index).is_zero());
        packed.for_each(|index| put(Field::Text(&one.game().name(index))));
    };
    put(keys::PACKS, if one.is_replayed() { Field::List(&names) } else { Field::Null });
    for (key, owner) in [(keys::LEADER_PACKED, Owner::Leader), (keys::FOLLOWER_PACKED, Owner::Follower)] {
        let shares = |put: Push| {
            let owned = (0..items.len()).filter(|&index| items[index].owner == owner);
            owned.for_each(|index| put(Field::Plain(&one.share(index))));
        };
        put(key, if one.is_replayed() { Field::List(&shares) } else { Field::Null });
    }
    if let Some(why) = explanation.filter(|_| has_order(one)).map(|explanation| Why::new(explanation, one)) {
        let steps = |put: Push| {
            for index in one.order().filter(|&index| one.is_on_offer(index)) {
                put(Field::Object(&|put| {
                    put(keys::NAME, Field::Text(&one.game().name(index)));
                    why.step_fields(index, put);
                }));
            }
        };
        put(keys::MET, Field::List(&steps));
    }
    for (key, items) in [(keys::LEADER, &stated.leader), (keys::FOLLOWER, &stated.follower)] {
        items.iter().for_each(|items| put_items(put, key, items.iter()));
    }
}

/// A list of items as a game spells it.
pub(super) fn put_items<'a>(put: Put, key: &'static str, items: impl Iterator<Item = &'a Item> + Clone) {
    put(key, Field::List(&|put| items.clone().for_each(|item| stated_item(item, put))));
}

/// Whether a game spells the item as one number.
pub(super) fn is_bare(item: &Item) -> bool {
    item.name.is_none() && item.profit == item.weight && !item.has_price_rule()
}

pub(super) fn stated_item(item: &Item, put: Push) {
    let members = |put: Put| {
        item.name.iter().for_each(|name| put(keys::NAME, Field::Text(name)));
        put(keys::WEIGHT, Field::Stated(&item.weight));
        put(keys::PROFIT, Field::Stated(&item.profit));
        of_rule(item.price_rule(), |number| Field::Stated(number), put);
    };
    put(if is_bare(item) { Field::Stated(&item.weight) } else { Field::Object(&members) });
}

/// All but the points.
pub(super) fn of_sweep(sweep: &Sweep, put: Put) {
    let options = &sweep.options;
    put(keys::FORMAT, Field::Plain(&FORMAT_VERSION.into()));
    put(keys::VERSION, Field::Word(env!("CARGO_PKG_VERSION")));
    put(keys::MODEL, Field::Word(options.model.as_str()));
    put(keys::FOLLOWER, Field::Word(options.follower.as_str()));
    put(keys::NO_SUBSIDY, Field::Flag(options.no_subsidy));
    put(keys::TIES, Field::Word(options.ties.as_str()));
    put(keys::STEP, options.step.as_ref().map_or(Field::Null, Field::Given));
    put(keys::ENDING, Field::Given(&options.ending));
    put(keys::STATUS, Field::Word(sweep.status.as_str()));
    put(keys::VARIES, Field::Word(sweep.varies().as_str()));
    put(keys::ITEM, sweep.varies().item().map_or(Field::Null, Field::Text));
    put(keys::SEGMENT, sweep.segment().map_or(Field::Null, Field::Text));
    if let Some(offers) = sweep.today_prices() {
        put(keys::GIVEN, sweep.given.as_ref().map_or(Field::Null, Field::Given));
        let prices = |put: Push| {
            offers.iter().for_each(|price| put(price.as_ref().map_or(Field::Null, Field::Stated)))
        };
        put(keys::TODAY_PRICES, Field::List(&prices));
    }
}

pub(super) fn of_point(sweep: &Sweep, point: &SweepPoint, put: Put) {
    put(sweep.varies().as_str(), Field::Given(&point.at));
    put(keys::STATUS, Field::Word(point.status.as_str()));
    put(keys::VALUE, Field::Worked(&point.value));
    put(keys::BOUND, Field::Worked(&point.bound));
    put(keys::NODES, Field::Plain(&point.nodes.into()));
    if sweep.today().is_some() {
        put(keys::TODAY, point.today.as_ref().map_or(Field::Null, Field::Worked));
    }
}
