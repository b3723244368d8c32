//! Whether each follower packs what a result says, and each item and segment earns what it says.

use std::collections::HashSet;

use super::listed;
use crate::error::quoted;
use crate::io::read::result::{SavedRow, SavedSegment};
use crate::{Model, Number, Response, SavedResult};

pub(super) fn differences(saved: &SavedResult, response: &Response) -> Vec<String> {
    if !response.segments().is_empty() {
        return with_segments(saved, response);
    }
    let claimed: Vec<_> = saved.rows.iter().map(|row| &row.packed).collect();
    let shares = shares(response, &claimed);
    let rows = saved.rows.iter().zip(&shares).enumerate();
    let of_row = |(index, (row, share))| {
        of_row(row, share, &Number::ONE, &earns(response, index, share), "the follower packs")
    };
    listed(rows.filter_map(of_row), "items")
}

fn with_segments(saved: &SavedResult, response: &Response) -> Vec<String> {
    let (mut sold, mut earned) = (vec![Number::ZERO; saved.rows.len()], vec![Number::ZERO; saved.rows.len()]);
    let mut followers = Number::ZERO;
    let of_segment = |(index, (segment, one)): (usize, (&SavedSegment, &Response))| {
        // The leader's items come first in the game of a segment.
        let claimed: Vec<_> = segment.leader_packed.iter().chain(&segment.follower_packed).collect();
        let (shares, count) = (shares(one, &claimed), segment.stated.exact_count());
        followers = &followers + &count;
        for (item, share) in shares.iter().enumerate().take(sold.len()).filter(|(_, share)| !share.is_zero())
        {
            sold[item] = &sold[item] + &(share * &count);
            earned[item] = &earned[item] + &(&earns(one, item, share) * &count);
        }
        let difference =
            of_figures(segment, one, &count).or_else(|| of_shares(segment, one, &claimed, &shares))?;
        Some(format!("segment {}: {difference}", quoted(&response.game().segment_name(index))))
    };
    let segments = saved.segments.iter().zip(response.segments()).enumerate();
    let mut differences = listed(segments.filter_map(of_segment), "segments");
    let of_row = |(row, (sold, earned)): (_, (&Number, _))| {
        of_row(row, sold, &followers, earned, "in the mean the followers pack")
    };
    differences.extend(listed(saved.rows.iter().zip(sold.iter().zip(&earned)).filter_map(of_row), "items"));
    differences
}

fn of_row(
    saved: &SavedRow,
    sold: &Number,
    followers: &Number,
    earns: &Number,
    who_packs: &str,
) -> Option<String> {
    let share = Number(&sold.0 / &followers.0);
    let name = || quoted(saved.item.name.as_deref().unwrap_or_default());
    if !saved.packed.is_rounded(&share) {
        return Some(format!("{who_packs} {share} of {}, not {}", name(), saved.packed));
    }
    if let Some(claimed) = saved.sold.as_ref().filter(|claimed| !claimed.is_rounded(sold)) {
        return Some(format!("{} sells {sold}, not {claimed}", name()));
    }
    (!saved.earns.is_rounded(earns)).then(|| format!("{} earns {earns}, not {}", name(), saved.earns))
}

fn of_figures(saved: &SavedSegment, one: &Response, count: &Number) -> Option<String> {
    let (payoff, earns) = (one.payoff(), one.payoff() * count);
    if saved.payoff != *payoff {
        Some(format!("one follower earns the leader {payoff}, not {}", saved.payoff))
    } else if saved.earns != earns {
        Some(format!("it earns the leader {earns}, not {}", saved.earns))
    } else {
        (saved.rests_on_tie != one.rests_on_tie())
            .then(|| format!("rests_on_tie should be {}", one.rests_on_tie()))
    }
}

fn of_shares(saved: &SavedSegment, one: &Response, claimed: &[&Number], shares: &[Number]) -> Option<String> {
    let game = one.game();
    let is_whole = claimed.len() == shares.len() && saved.leader_packed.len() == game.scaled().leader.len();
    if one.is_replayed() && !is_whole {
        return Some("it does not have one share for each item that it faces".into());
    }
    if let Some(index) = claimed.iter().zip(shares).position(|(claimed, share)| !claimed.is_rounded(share)) {
        return Some(format!(
            "it packs {} of {}, not {}",
            shares[index],
            quoted(&game.name(index)),
            claimed[index]
        ));
    }
    let packs = (0..shares.len()).filter(|&index| !shares[index].is_zero()).map(|index| game.name(index));
    packs
        .ne(saved.packs.iter().map(String::as_str))
        .then(|| "the names in packs are not those of what it packs".into())
}

/// What this share of the item at this index earns the leader.
fn earns(one: &Response, index: usize, share: &Number) -> Number {
    let price = one.price(index).filter(|_| !share.is_zero());
    price.map_or(Number::ZERO, |price| &one.model().earnings(&one.game().items()[index], price) * share)
}

/// The share that one follower packs of each item. The optimal follower may have several sets that are equally
/// good for both players, and another release may pick another, so such a claim stands.
fn shares(one: &Response, claimed: &[&Number]) -> Vec<Number> {
    let items = one.game().items().len();
    if !one.follower().goes_by_order()
        && one.is_replayed()
        && claimed.len() == items
        && is_as_good(one, claimed)
    {
        return claimed.iter().copied().cloned().collect();
    }
    (0..items).map(|index| one.share(index)).collect()
}

fn is_as_good(one: &Response, claimed: &[&Number]) -> bool {
    let (model, min_rate, mut served) = (one.model(), one.game().min_rate(one.rules()), HashSet::new());
    let [mut weight, mut profit, mut payoff, mut best] = [Number::ZERO; 4];
    for (index, (row, &share)) in one.rows().zip(claimed).enumerate() {
        if !(share.is_zero() || *share == Number::ONE && one.is_on_offer(index)) {
            return false;
        }
        if row.item.one_of().is_some_and(|label| !share.is_zero() && !served.insert(label)) {
            return false;
        }
        let seen_profit = row.price.filter(|_| model == Model::Objective).unwrap_or(&row.item.profit);
        let surplus = seen_profit - &(min_rate * row.seen_weight(model));
        best = &best + &(&row.packed * &surplus);
        weight = &weight + &(share * row.seen_weight(model));
        profit = &profit + &(share * &surplus);
        payoff = &payoff + &earns(one, index, share);
    }
    weight <= *one.game().capacity() && profit == best && payoff == *one.payoff()
}
