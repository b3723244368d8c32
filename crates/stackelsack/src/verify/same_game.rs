//! Whether a result was made for this game.

use std::collections::BTreeSet;

use super::listed;
use crate::error::quoted;
use crate::io::read::result::SavedRow;
use crate::{Game, Item, Link, Number, Owner, PriceRule, SavedResult};

pub(super) fn differences(saved: &SavedResult, game: &Game) -> Vec<String> {
    let (claimed, real) = (saved.segments.len(), game.segments().len());
    if claimed != real {
        return vec![format!("the result has {claimed} segments and the game {real}")];
    }
    let mut differences =
        Vec::from_iter(of_carried_rules(saved, game).into_iter().chain(of_links(saved, game)));
    // An earlier release passed over today's prices, and by themselves they change no value.
    let compares_today = saved.today().is_some();
    if let Some(capacity) = saved.capacity.as_ref().filter(|_| real == 0) {
        differences.extend(of_capacity(capacity, game));
    }
    // With segments only the leader's items have rows, and they come first.
    let rows = if real == 0 { game.items().len() } else { game.scaled().leader.len() };
    if saved.rows.len() != rows {
        differences.push(format!("the result has {} items and the game {rows}", saved.rows.len()));
        return differences;
    }
    let of_row = |(index, SavedRow { item, price, .. }): (usize, &SavedRow)| {
        let (name, real) = (item.name.as_deref().unwrap_or_default(), game.name(index));
        // The release that recorded no version took names only from a column called "name".
        let is_numbered =
            saved.version.is_none() && name == game.items()[index].owner.default_name(game.rank(index));
        let rule = || of_rule(&real, item.price_rule(), game.items()[index].price_rule());
        let listing = || of_listing(&real, item, &game.items()[index], compares_today);
        of_item(if is_numbered { &real } else { name }, item, game, index)
            .or_else(rule)
            .or_else(listing)
            .or_else(|| {
                (item.owner == Owner::Follower && price.is_some())
                    .then(|| format!("the follower's {} has a price", quoted(&real)))
            })
    };
    differences.extend(listed(saved.rows.iter().enumerate().filter_map(of_row), "items"));
    if real > 0 && differences.is_empty() {
        differences = match saved.to_game() {
            Ok(own) => listed((0..real).filter_map(|index| of_segment(saved, &own, game, index)), "segments"),
            Err(error) => vec![format!("the result's own game is not valid: {error}")],
        };
    }
    differences
}

/// A result's rules outrank its game's, but no option takes a step or a limit on changes away.
fn of_carried_rules(saved: &SavedResult, game: &Game) -> Option<String> {
    let (own, real) = (saved.options.rules(), saved.options.for_game(game).rules());
    (own != real).then(|| format!("the result's rules ({own}) lack one that the game carries ({real})"))
}

/// Their order does not matter.
fn of_links(saved: &SavedResult, game: &Game) -> Option<String> {
    fn first_lacking<'a>(links: &'a [Link], others: &[Link]) -> Option<&'a Link> {
        fn key(link: &Link) -> impl Ord {
            (&link.item, link.is.as_str(), &link.times, &link.of, &link.plus)
        }
        let others: BTreeSet<_> = others.iter().map(key).collect();
        links.iter().find(|link| !others.contains(&key(link)))
    }
    let lacking = first_lacking(game.links(), &saved.links).map(|link| ("game", link, "result"));
    let (has, link, lacks) =
        lacking.or_else(|| first_lacking(&saved.links, game.links()).map(|link| ("result", link, "game")))?;
    Some(format!("the {has} has the link {link}, and the {lacks} does not"))
}

fn of_listing(name: &str, saved: &Item, real: &Item, compares_today: bool) -> Option<String> {
    let [claimed, real] = if saved.is_required() != real.is_required() {
        [saved, real]
            .map(|item| if item.is_required() { "is required" } else { "is not required" }.to_owned())
    } else if compares_today && saved.today() != real.today() {
        [saved, real]
            .map(|item| item.today().map_or("has no price today".into(), |it| format!("costs {it} today")))
    } else {
        return None;
    };
    Some(format!("{} {claimed} in the result, and {real} in the game", quoted(name)))
}

fn of_capacity(saved: &Number, game: &Game) -> Option<String> {
    let real = game.capacity();
    (saved != real)
        .then(|| format!("the result has capacity {saved} and the game {real}; was --capacity given?"))
}

/// The first difference in what the segment faces, whether it states that itself or shares it.
fn of_segment(saved: &SavedResult, own: &Game, game: &Game, index: usize) -> Option<String> {
    let (name, real_name) = (own.segment_name(index), game.segment_name(index));
    let (count, real_count) = (own.segments()[index].exact_count(), game.segments()[index].exact_count());
    let rules = saved.options.rules();
    let (faced, real) = (&own.segment_games()[index], &game.segment_games()[index]);
    let difference = if name != real_name {
        format!("the result calls it {}", quoted(&name))
    } else if count != real_count {
        format!("the result has count {count} and the game {real_count}")
    } else if faced.min_rate(&rules) != real.min_rate(&rules) {
        format!("the result has min_rate {} and the game {}", faced.min_rate(&rules), real.min_rate(&rules))
    } else if faced.items().len() != real.items().len() {
        format!("the result has {} rivals and the game {}", faced.follower().count(), real.follower().count())
    } else {
        let mut items = faced.items().iter().enumerate();
        of_capacity(&saved.segments[index].capacity, real)
            .or_else(|| of_capacity(faced.capacity(), real))
            .or_else(|| items.find_map(|(index, item)| of_item(&faced.name(index), item, real, index)))?
    };
    Some(format!("segment {}: {difference}", quoted(&real_name)))
}

/// How the saved item of this name differs from the game's at this index.
fn of_item(name: &str, saved: &Item, game: &Game, index: usize) -> Option<String> {
    let (real_name, real) = (game.name(index), &game.items()[index]);
    if name != real_name
        || (saved.owner, &saved.weight, &saved.profit) != (real.owner, &real.weight, &real.profit)
    {
        let describe = |name: &str, Item { owner, weight, profit, .. }: &Item| {
            format!("the {owner}'s {} of weight {weight} and profit {profit}", quoted(name))
        };
        let (saved, real) = (describe(name, saved), describe(&real_name, real));
        return Some(format!("item {} is {saved} in the result, and {real} in the game", index + 1));
    }
    (saved.one_of() != real.one_of()).then(|| {
        let [saved, real] = [saved, real]
            .map(|item| item.one_of().map_or("no one_of".into(), |it| format!("one_of {}", quoted(it))));
        format!("{} has {saved} in the result, and {real} in the game", quoted(name))
    })
}

fn of_rule(name: &str, saved: &PriceRule, real: &PriceRule) -> Option<String> {
    (saved != real).then(|| {
        format!("{} has {} in the result, and {} in the game", quoted(name), describe(saved), describe(real))
    })
}

fn describe(PriceRule { min_price, max_price, step, prices }: &PriceRule) -> String {
    let single = [("min_price", min_price), ("max_price", max_price), ("step", step)];
    let single = single.into_iter().filter_map(|(key, number)| Some(format!("{key} {}", number.as_ref()?)));
    let list = prices.as_ref().map(|prices| {
        let first: Vec<_> = prices.iter().take(super::LISTED).map(Number::to_string).collect();
        format!("the prices [{}{}]", first.join(", "), if prices.len() > first.len() { ", …" } else { "" })
    });
    let parts: Vec<_> = single.chain(list).collect();
    if parts.is_empty() { "no price rule".into() } else { parts.join(", ") }
}
