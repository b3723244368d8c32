//! Whether a result was made for this game.

use super::listed;
use crate::error::quoted;
use crate::io::read::result::SavedRow;
use crate::{Game, Item, Number, Owner, PriceRule, SavedResult};

pub(super) fn differences(saved: &SavedResult, game: &Game) -> Vec<String> {
    let (claimed, real) = (saved.segments.len(), game.segments().len());
    if claimed != real {
        return vec![format!("the result has {claimed} segments and the game {real}")];
    }
    let mut differences = Vec::new();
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
        of_item(if is_numbered { &real } else { name }, item, game, index).or_else(rule).or_else(|| {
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

fn of_capacity(saved: &Number, game: &Game) -> Option<String> {
    let real = game.capacity();
    (saved != real)
        .then(|| format!("the result has capacity {saved} and the game {real}; was --capacity given?"))
}

/// The first difference in what the segment faces, whether it states that itself or shares it.
fn of_segment(saved: &SavedResult, own: &Game, game: &Game, index: usize) -> Option<String> {
    let (name, real_name) = (own.segment_name(index), game.segment_name(index));
    let (count, real_count) = (own.segments()[index].count, game.segments()[index].count);
    let (faced, real) = (&own.segment_games()[index], &game.segment_games()[index]);
    let difference = if name != real_name {
        format!("the result calls it {}", quoted(&name))
    } else if count != real_count {
        format!("the result has count {count} and the game {real_count}")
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
    None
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
