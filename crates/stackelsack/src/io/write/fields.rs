//! Which fields a game, a result and a sweep have, in which order.

use super::excerpt::has_order;
use super::reasons::Why;
use super::terms;
use super::values::{Field, Push, Put};
use crate::Report;
use crate::io::{FIRST_FORMAT, FORMAT_VERSION, SECOND_FORMAT, keys};
use crate::post::decimals;
use crate::{
    Comparison, Game, Item, Number, Options, Owner, PriceRule, Response, Segment, Settings, Sweep,
    SweepPoint, Ties,
};

/// A release that knows only an earlier format would pass over the rules, and check another game.
fn format_of(response: &Response) -> u32 {
    let game = response.game();
    if game.states_a_market(response.rules()) {
        return FORMAT_VERSION;
    }
    let is_plain = !game.has_price_rules()
        && game.segments().is_empty()
        && response.step().is_none()
        && response.ties() == Ties::Leader
        && !response.withholds();
    if is_plain { FIRST_FORMAT } else { SECOND_FORMAT }
}

pub(super) fn of_result(report: Report, put: Put) {
    let Report { response, explanation, .. } = report;
    of_summary(report, put);
    let why = explanation.map(|explanation| Why::new(explanation, response));
    put(keys::ITEMS, Field::Items(&Items { response, decimals: &decimals::for_files(report), why }));
    put_segments(put, response.game(), &|index, put| of_segment(report, index, put));
    terms::put_links(response.game(), put);
    if *response.game().settings() != Settings::NONE {
        put(keys::SETTINGS, Field::Object(&|put| terms::of_settings(response.game().settings(), put)));
    }
}

/// All of a result but the items and the segments.
pub(super) fn of_summary(Report { response, solution, explanation, .. }: Report, put: Put) {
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
    if format_of(response) == FORMAT_VERSION {
        terms::of_rules(response.rules(), put);
    }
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
    terms::put_baseline(response, put);
    if let Some(explanation) = explanation {
        put(keys::EXPLAINED, Field::Flag(explanation.reasons().iter().all(Option::is_some)));
    }
    if !response.segments().is_empty() {
        put_items(put, keys::RIVALS, response.game().follower());
    }
}

/// The items of a result.
pub(super) struct Items<'a> {
    response: &'a Response,
    /// The prices as they are written.
    decimals: &'a [Number],
    why: Option<Why<'a>>,
}

impl Items<'_> {
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.response.indices()
    }

    #[inline(always)]
    pub fn fields(&self, index: usize, mut put: impl FnMut(&'static str, Field)) {
        let Self { response, decimals, why } = self;
        let (game, item) = (response.game(), &response.game().items()[index]);
        match &item.name {
            Some(name) => put(keys::NAME, Field::Text(name)),
            None => put(keys::NAME, Field::Unnamed(item.owner, game.rank(index))),
        }
        put(keys::OWNER, Field::Word(item.owner.as_str()));
        put(keys::WEIGHT, Field::Given(&item.weight));
        put(keys::PROFIT, Field::Given(&item.profit));
        if item.has_price_rule() {
            of_rule(item.price_rule(), |number| Field::Given(number), &mut put);
        }
        if item.listing.is_some() {
            terms::of_listing(item, |number| Field::Given(number), &mut put);
        }
        match response.place(index).map(|place| (&response.prices()[place], &decimals[place])) {
            Some((exact, decimal)) if std::ptr::eq(exact, decimal) || exact == decimal => {
                put(keys::PRICE, Field::Worked(exact));
            }
            Some((exact, decimal)) => put(keys::PRICE, Field::Price { decimal, exact }),
            None if item.owner == Owner::Leader => {
                put(keys::PRICE, Field::Null);
                put(keys::PRICE_EXACT, Field::Null);
            }
            None => {}
        }
        match response.is_replayed() {
            true => put(keys::PACKED, Field::Plain(&response.share(index))),
            false => put(keys::PACKED, Field::Null),
        }
        put(keys::EARNS, Field::Plain(&response.earns(index)));
        if let Some(today) = response.baseline() {
            let sold = response.is_replayed().then(|| response.sold(index));
            put(keys::SOLD, sold.as_ref().map_or(Field::Null, Field::Plain));
            put(keys::TODAY_SOLD, Field::Plain(&today.response.sold(index)));
            put(keys::TODAY_EARNS, Field::Plain(&today.response.earns(index)));
        }
        if let Some(why) = why {
            why.fields(index, &mut put);
        }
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
fn of_segment(Report { response, explanation, .. }: Report, index: usize, put: Put) {
    let (stated, one) = (&response.game().segments()[index], &response.segments()[index]);
    put(keys::NAME, Field::Text(&response.game().segment_name(index)));
    put(keys::COUNT, Field::Given(&stated.exact_count()));
    stated.min_rate.iter().for_each(|rate| put(keys::MIN_RATE, Field::Given(rate)));
    put(keys::CAPACITY, Field::Given(one.game().capacity()));
    put(keys::SHARES_CAPACITY, Field::Flag(stated.capacity.is_none()));
    put(keys::RESTS_ON_TIE, Field::Flag(one.rests_on_tie()));
    put(keys::PAYOFF, Field::Worked(one.payoff()));
    put(keys::EARNS, Field::Worked(&response.segment_earns(index)));
    if let Some(today) = response.baseline() {
        put(keys::TODAY_EARNS, Field::Worked(&today.response.segment_earns(index)));
    }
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

pub(super) fn of_game(game: &Game, put: Put) {
    if game.states_a_market(&Options::default().rules()) {
        put(keys::FORMAT, Field::Plain(&FORMAT_VERSION.into()));
    }
    terms::of_settings(game.settings(), put);
    game.shared_capacity().iter().for_each(|capacity| put(keys::CAPACITY, Field::Stated(capacity)));
    for &owner in Owner::ALL {
        let owned = || game.items().iter().filter(|item| item.owner == owner);
        put(owner.as_str(), Field::Lines(&|put| owned().for_each(|item| stated_item(item, put))));
    }
    put_segments(put, game, &|index, put| {
        let Segment { name, count: _, fractional_count: _, min_rate, capacity, leader, follower } =
            &game.segments()[index];
        name.iter().for_each(|name| put(keys::NAME, Field::Text(name)));
        put(keys::COUNT, Field::Stated(&game.segments()[index].exact_count()));
        min_rate.iter().for_each(|rate| put(keys::MIN_RATE, Field::Stated(rate)));
        capacity.iter().for_each(|capacity| put(keys::CAPACITY, Field::Stated(capacity)));
        for (key, items) in [(keys::LEADER, leader), (keys::FOLLOWER, follower)] {
            items.iter().for_each(|items| put_items(put, key, items.iter()));
        }
    });
    terms::put_links(game, put);
}

/// The list of segments, if the game has any. `members` gives those of the segment at an index.
fn put_segments(put: Put, game: &Game, members: &dyn Fn(usize, Put)) {
    let segments = |put: Push| {
        (0..game.segments().len()).for_each(|index| put(Field::Object(&|put| members(index, put))))
    };
    if !game.segments().is_empty() {
        put(keys::SEGMENTS, Field::Lines(&segments));
    }
}

/// A list of items as a game spells it.
fn put_items<'a>(put: Put, key: &'static str, items: impl Iterator<Item = &'a Item> + Clone) {
    put(key, Field::List(&|put| items.clone().for_each(|item| stated_item(item, put))));
}

fn stated_item(item: &Item, put: Push) {
    let members = |put: Put| {
        item.name.iter().for_each(|name| put(keys::NAME, Field::Text(name)));
        put(keys::WEIGHT, Field::Stated(&item.weight));
        put(keys::PROFIT, Field::Stated(&item.profit));
        of_rule(item.price_rule(), |number| Field::Stated(number), put);
        terms::of_listing(item, |number| Field::Stated(number), put);
    };
    let is_bare =
        item.name.is_none() && item.profit == item.weight && !item.has_price_rule() && item.listing.is_none();
    put(if is_bare { Field::Stated(&item.weight) } else { Field::Object(&members) });
}

pub(super) fn of_sweep(sweep: &Sweep, put: Put) {
    let (options, rules) = (&sweep.options, sweep.options.rules());
    let format = if rules.are_of_a_market() { FORMAT_VERSION } else { SECOND_FORMAT };
    put(keys::FORMAT, Field::Plain(&format.into()));
    put(keys::VERSION, Field::Word(env!("CARGO_PKG_VERSION")));
    put(keys::MODEL, Field::Word(options.model.as_str()));
    put(keys::FOLLOWER, Field::Word(options.follower.as_str()));
    put(keys::NO_SUBSIDY, Field::Flag(options.no_subsidy));
    put(keys::TIES, Field::Word(options.ties.as_str()));
    put(keys::STEP, options.step.as_ref().map_or(Field::Null, Field::Given));
    put(keys::ENDING, Field::Given(&options.ending));
    if format == FORMAT_VERSION {
        terms::of_rules(&rules, put);
    }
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
    let points = |put: Push| {
        sweep.points.iter().for_each(|point| put(Field::Object(&|put| of_point(sweep, point, put))))
    };
    put(keys::POINTS, Field::Lines(&points));
}

fn of_point(sweep: &Sweep, point: &SweepPoint, put: Put) {
    put(sweep.varies().as_str(), Field::Given(&point.at));
    put(keys::STATUS, Field::Word(point.status.as_str()));
    put(keys::VALUE, Field::Worked(&point.value));
    put(keys::BOUND, Field::Worked(&point.bound));
    put(keys::NODES, Field::Plain(&point.nodes.into()));
    if sweep.today().is_some() {
        put(keys::TODAY, point.today.as_ref().map_or(Field::Null, Field::Worked));
    }
}
