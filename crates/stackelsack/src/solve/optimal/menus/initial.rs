//! First allowed prices, from the order of efficiency alone.

use dashu_int::IBig;

use super::rounding::fill_below;
use crate::budget::{Meter, Stop};
use crate::kernel::float::{rough, sort_by_falling};
use crate::kernel::knapsack::Indexed;
use crate::search::Search;
use crate::solve::optimal::case::Estimates;
use crate::solve::optimal::initial::{Slot, slots};
use crate::solve::optimal::market::{Market, Strategy};
use crate::solve::optimal::sold::Sold;
use crate::solve::optimal::ticks::TickMenu;

/// So many slots are tried, evenly spaced, and then as many between the neighbours of the best.
const SLOTS_AT_ONCE: usize = 16;
/// How often prices are worked out again for the room that the last ones left.
const MOST_REPAIRS: usize = 4;

/// The follower keeps its most efficient items, and each sold item is more efficient than the next of them even if
/// it is charged for the room that is left. Returns the best such strategy.
pub(in crate::solve::optimal) fn by_efficiency(
    market: &Market,
    search: &Search<Strategy>,
    meter: &Meter,
) -> Result<Strategy, Stop> {
    let (all, mut best, mut best_at) = (slots(market), Strategy::default(), 0);
    let mut range = 0..all.len();
    loop {
        let stride = range.len().div_ceil(SLOTS_AT_ONCE).max(1);
        for at in range.step_by(stride) {
            let found = in_slot(market, all[at], meter)?;
            if let Some(found) = found.filter(|found| found.value > best.value) {
                search.offer(found.value.clone(), found.clone())?;
                (best, best_at) = (found, at);
            }
        }
        if stride == 1 {
            return Ok(best);
        }
        range = best_at.saturating_sub(stride - 1)..all.len().min(best_at + stride);
    }
}

/// An item at a price, with the room that it takes and what it earns.
struct Offer {
    item: Indexed,
    price: i128,
    room: i128,
    earns: i128,
}

fn in_slot(market: &Market, slot: Slot, meter: &Meter) -> Result<Option<Strategy>, Stop> {
    let Some(menus) = &market.menus else { return Ok(None) };
    let (prices_weights, mut slack) = (market.model.prices_weights(), 0);
    for _ in 0..MOST_REPAIRS {
        meter.spend(256 * market.leader.items.len())?;
        let offer = |&item: &Indexed| {
            let menu = menus.of(item.index);
            if !prices_weights {
                outbid(item, menu, slot, slack, menus.is_strict)
            } else {
                squeeze_in(item, menu, slot, slack)
            }
        };
        let mut offers: Vec<_> =
            market.leader.items.iter().filter_map(offer).filter(|offer| offer.earns > 0).collect();
        sort_by_falling(&mut offers, |offer| rough(offer.earns) / rough(offer.room));
        let mut left = slot.room;
        offers.retain(|offer| {
            // Where prices are weights, the last item may be too large, as the others can make way for it.
            let is_sold = if prices_weights { left > 0 } else { offer.room <= left };
            left -= if is_sold { offer.room } else { 0 };
            is_sold
        });
        let sold = Sold::new(market, offers.iter().map(|offer| offer.item));
        let mut prices: Vec<_> = offers.iter().map(|offer| offer.price).collect();
        if prices_weights {
            let Some(filled) = fill_below(&sold, prices.into_iter(), slot.room, meter)? else { break };
            (left, prices) = (slot.room - filled.iter().sum::<i128>(), filled);
        }
        if left <= slack || slot.rival.value == 0 {
            return Ok(Some(sold.strategy(prices)));
        }
        slack = left;
    }
    Ok(None)
}

fn outbid(item: Indexed, menu: &TickMenu, slot: Slot, slack: i128, is_strict: bool) -> Option<Offer> {
    let worth = IBig::from(item.weight + slack) * slot.rival.value + u8::from(is_strict);
    let price = menu.at_least(((worth + slot.rival.weight - 1u8) / slot.rival.weight).try_into().ok()?)?;
    Some(Offer { item, price, room: item.weight, earns: item.value - price })
}

fn squeeze_in(item: Indexed, menu: &TickMenu, slot: Slot, slack: i128) -> Option<Offer> {
    let below_rate = || i128::try_from((IBig::from(item.value) * slot.rival.weight - 1u8) / slot.rival.value);
    let limit = match slot.rival.value {
        0 => slot.room,
        _ if item.value == 0 => return None,
        _ => below_rate().map_or(slot.room, |limit| slot.room.min(limit - slack)),
    };
    let price = menu.at_most(limit)?;
    Some(Offer { item, price, room: price, earns: price - item.weight })
}

/// Allowed prices near those of a strategy, for the same set.
pub(in crate::solve::optimal) fn near<C: Estimates>(
    cases: &C,
    strategy: &Strategy,
    meter: &Meter,
) -> Result<Option<Strategy>, Stop> {
    let sold = Sold::new(cases.market(), strategy.sold.iter().map(|sale| sale.item));
    let sign = if C::CASE_IS_SOLD_WEIGHT { 1.0 } else { -1.0 };
    let near: Vec<_> = strategy.sold.iter().map(|sale| sign * sale.limit.to_f64_fast()).collect();
    cases.try_round(cases.around(strategy), &sold, &near, meter)
}
