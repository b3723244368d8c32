//! A first strategy and a first bound, from the order of efficiency alone.
//!
//! The follower keeps its most efficient items, and the leader prices just ahead of the next one. Such
//! prices are also quick to replay, so they are what a stopped search of a huge game can still show.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::market::{Market, Sale, Strategy};
use crate::kernel::float::{rough, sort_by_falling};
use crate::kernel::knapsack::{Indexed, Pair, Relaxation, Staircase, compare_products};
use crate::{Model, Ties};

/// Past the follower's last item, room is worth nothing to it.
const NOTHING: Pair<i128> = Pair { weight: 1, value: 0 };
/// How many of the best-looking slots are worked out in full.
const TRIES: usize = 4;
/// With many items many slots look alike, and one more is looked at for so many items, up to a limit.
const ITEMS_PER_LOOK: usize = 64;
const MOST_LOOKS: usize = 256;

/// The follower keeps the rivals before this one, and they leave so much room.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub room: i128,
    pub rival: Pair<i128>,
}

impl Slot {
    fn efficiency(self) -> f64 {
        rough(self.rival.value) / rough(self.rival.weight)
    }

    /// Whether this profit for this weight is more efficient than the rival.
    fn is_beaten_by(self, profit: i128, weight: i128) -> bool {
        compare_products([profit, self.rival.weight], [self.rival.value, weight]).is_gt()
    }
}

pub(super) fn strategy(market: &Market) -> Strategy {
    best_in(market, slots(market))
}

pub(super) fn slots(market: &Market) -> Vec<Slot> {
    let rivals = market.rivals.items.iter().map(Indexed::pair).chain([NOTHING]);
    let slots = market.rivals.totals.iter().zip(rivals);
    let slots = slots.map(|(kept, rival)| Slot { room: market.capacity - kept.weight, rival });
    slots.take_while(|slot| slot.room >= 0).collect()
}

/// Sells the room for which the follower has no use. Where prices are weights, one item can take the place of all
/// rivals whose profit it makes up.
pub(super) fn leftover(market: &Market, alone: &Staircase) -> Strategy {
    let steps = alone.steps();
    let best = steps[steps.len() - 1];
    let needed = best.value + i128::from(market.ties == Ties::Against);
    let room = |profit: i128| {
        market.capacity - steps[steps.partition_point(|kept| kept.value + profit < needed)].weight
    };
    match market.model {
        Model::Objective => {
            best_in(market, vec![Slot { room: market.capacity - best.weight, rival: NOTHING }])
        }
        Model::Constraint | Model::Revenue => {
            let value = |item: &Indexed| room(item.value) - item.weight;
            let sell = |&item: &Indexed| Strategy {
                value: value(&item).into(),
                sold: vec![Sale { item, limit: (room(item.value) + 1).into() }],
            };
            market.leader.items.iter().max_by_key(|item| value(item)).map(sell).unwrap_or_default()
        }
    }
}

/// The follower ends with at least what greedy makes of its own items.
pub(super) fn bound(market: &Market) -> i128 {
    let Market { capacity, leader, rivals, .. } = market;
    let Some(lightest) = leader.items.iter().map(|item| item.weight).min() else { return 0 };
    let alone: i128 = rivals.greedy(*capacity, |_| true).map(|rival| rival.value).sum();
    let both = Relaxation::new(leader.items.iter().chain(&rivals.items).copied());
    match market.model {
        Model::Objective => (both.most_value(*capacity) - alone).min(leader.most_value(*capacity)),
        Model::Constraint | Model::Revenue => capacity - both.least_weight(alone).unwrap_or(0).max(lightest),
    }
}

fn best_in(market: &Market, mut slots: Vec<Slot>) -> Strategy {
    let best = match market.model {
        Model::Objective => {
            let estimate = |slot: &Slot| {
                rough(market.leader.most_value(slot.room)) - slot.efficiency() * rough(slot.room)
            };
            sort_by_falling(&mut slots, estimate);
            slots.truncate((TRIES + market.leader.items.len() / ITEMS_PER_LOOK).min(MOST_LOOKS));
            if slots.len() > TRIES {
                sort_by_falling(&mut slots, |&slot| rough_outbid(market, slot));
            }
            let tried = slots.iter().take(TRIES).filter_map(|&slot| outbid(market, slot));
            tried.max_by(|a, b| a.value.cmp(&b.value))
        }
        Model::Constraint | Model::Revenue => squeeze_in(&market.leader, &slots),
    };
    best.filter(|best| best.value > RBig::ZERO).unwrap_or_default()
}

/// About what [`outbid`] earns. Every sold item pays for the slack, so the slot with the least tends to be best.
fn rough_outbid(market: &Market, slot: Slot) -> f64 {
    let sold = market.leader.greedy(slot.room, |item| slot.is_beaten_by(item.value, item.weight));
    let (count, total) =
        sold.fold((0.0, Pair::default()), |(count, total), item| (count + 1.0, total + item.pair()));
    let Pair { weight, value } = total;
    rough(value) - slot.efficiency() * (rough(weight) + count * rough(slot.room - weight))
}

/// The objective model. Dropping sold items frees their weight and the slack, and the follower cannot
/// fill that at a better rate than the rival's. So each is priced at that rate for its weight and the slack.
fn outbid(market: &Market, slot: Slot) -> Option<Strategy> {
    let pays = |item: &Indexed, slack| slot.is_beaten_by(item.value, item.weight + slack);
    let sold: Vec<_> = market.leader.greedy(slot.room, |item| pays(item, 0)).collect();
    let slack = slot.room - sold.iter().map(|item| item.weight).sum::<i128>();
    if market.no_subsidy && sold.iter().any(|item| item.weight > 0 && !pays(item, slack)) {
        return None;
    }
    let covered = |item: &Indexed| IBig::from(if item.weight == 0 { 0 } else { item.weight + slack });
    let price = |weight: IBig| RBig::from_parts_signed(weight * slot.rival.value, slot.rival.weight.into());
    let profit: i128 = sold.iter().map(|item| item.value).sum();
    Some(Strategy {
        value: RBig::from(profit) - price(sold.iter().map(covered).sum()),
        sold: sold.iter().map(|&item| Sale { item, limit: price(covered(&item)) }).collect(),
    })
}

/// The other two models. The sold items fill the room exactly, each more efficiently than the rival.
fn squeeze_in(leader: &Relaxation, slots: &[Slot]) -> Option<Strategy> {
    let fewest = |slot: Slot| {
        if slot.rival.value == 0 {
            return (0..leader.items.len()).min_by_key(|&at| leader.items[at].weight).map(|at| at..at + 1);
        }
        let count = leader.totals.partition_point(|total| !slot.is_beaten_by(total.value, slot.room));
        (count < leader.totals.len()).then_some(0..count)
    };
    let value = |slot: Slot| {
        fewest(slot)
            .map(|sold| slot.room - (leader.totals[sold.end].weight - leader.totals[sold.start].weight))
    };
    let slot = *slots.iter().max_by_key(|&&slot| value(slot))?;
    let limit = |item: Indexed| match slot.rival.value {
        0 => RBig::from(slot.room + 1),
        _ => RBig::from_parts_signed(IBig::from(item.value) * slot.rival.weight, slot.rival.value.into()),
    };
    let sold = leader.items[fewest(slot)?].iter().map(|&item| Sale { item, limit: limit(item) }).collect();
    Some(Strategy { value: value(slot)?.into(), sold })
}
