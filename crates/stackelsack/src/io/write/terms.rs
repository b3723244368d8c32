//! The fields that format 3 adds: the rules of a market, links, and what today's prices do.

use super::values::{Field, Push, Put};
use crate::game::Rules;
use crate::io::keys;
use crate::{Game, Item, Link, Number, Response, Settings};

/// Those of the rules in force that format 2 lacks.
pub(super) fn of_rules(rules: &Rules, put: Put) {
    put(keys::MORE_ENDINGS, Field::List(&|put| put_numbers(&rules.more_endings, put)));
    put(keys::MIN_RATE, Field::Given(&rules.min_rate));
    put(keys::OFFER_ALL, Field::Flag(rules.offer_all));
    put(keys::WITHIN, rules.within.as_ref().map_or(Field::Null, Field::Given));
    put(keys::MAX_CHANGES, rules.max_changes.map(count).as_ref().map_or(Field::Null, Field::Plain));
}

/// As a game spells them.
pub(super) fn of_settings(settings: &Settings, put: Put) {
    let Settings {
        model,
        follower,
        ties,
        no_subsidy,
        step,
        endings,
        min_rate,
        offer_all,
        within,
        max_changes,
    } = settings;
    let all_endings = |put: Push| put_numbers(endings, put);
    let ending = match &endings[..] {
        [] => None,
        [only] => Some(Field::Stated(only)),
        _ => Some(Field::List(&all_endings)),
    };
    let max_changes = max_changes.map(count);
    let fields = [
        (keys::MODEL, model.map(|model| Field::Word(model.as_str()))),
        (keys::FOLLOWER_KIND, follower.map(|follower| Field::Word(follower.as_str()))),
        (keys::TIES, ties.map(|ties| Field::Word(ties.as_str()))),
        (keys::NO_SUBSIDY, no_subsidy.map(Field::Flag)),
        (keys::STEP, step.as_ref().map(Field::Stated)),
        (keys::ENDING, ending),
        (keys::MIN_RATE, min_rate.as_ref().map(Field::Stated)),
        (keys::OFFER_ALL, offer_all.map(Field::Flag)),
        (keys::WITHIN, within.as_ref().map(Field::Stated)),
        (keys::MAX_CHANGES, max_changes.as_ref().map(Field::Plain)),
    ];
    for (key, field) in fields {
        field.into_iter().for_each(|field| put(key, field));
    }
}

/// The list of links, if the game has any.
pub(super) fn put_links(game: &Game, put: Put) {
    let members = |Link { item, is, times, of, plus }: &Link, put: Put| {
        put(keys::ITEM, Field::Text(item));
        put(keys::IS, Field::Word(is.as_str()));
        put(keys::TIMES, Field::Stated(times));
        put(keys::OF, Field::Text(of));
        put(keys::PLUS, Field::Stated(plus));
    };
    let links =
        |put: Push| game.links().iter().for_each(|link| put(Field::Object(&|put| members(link, put))));
    if !game.links().is_empty() {
        put(keys::LINKS, Field::Lines(&links));
    }
}

/// An item's label, today's price, and whether it must have a price.
pub(super) fn of_listing(item: &Item, spelled: fn(&Number) -> Field, put: Put) {
    item.one_of().into_iter().for_each(|label| put(keys::ONE_OF, Field::Text(label)));
    item.today().into_iter().for_each(|price| put(keys::TODAY, spelled(price)));
    if item.is_required() {
        put(keys::REQUIRED, Field::Flag(true));
    }
}

/// What today's prices earn, what the result gains on that, and the rule that they break.
pub(super) fn put_baseline(response: &Response, put: Put) {
    let Some(today) = response.baseline() else { return };
    let members = |put: Put| {
        put(keys::PAYOFF, Field::Worked(today.response.payoff()));
        put(keys::GAIN, Field::Worked(&(response.payoff() - today.response.payoff())));
        put(keys::BROKEN_RULE, today.broken_rule.as_deref().map_or(Field::Null, Field::Text));
    };
    put(keys::TODAY, Field::Object(&members));
}

fn put_numbers(numbers: &[Number], put: Push) {
    numbers.iter().for_each(|number| put(Field::Stated(number)));
}

fn count(count: usize) -> Number {
    (count as u64).into()
}
