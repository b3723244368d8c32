//! Allowed prices that add up to nearly as much as a room takes. This is a primal heuristic; `branching` proves.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::kernel::float::rough;
use crate::solve::optimal::ticks::{Ends, TickMenu};

/// Only so many items are tried in pairs.
const MOST_PAIRED: usize = 48;
/// The first of a pair goes down by at most so many of its prices.
const MOST_STEPS_DOWN: usize = 4;

/// One price for each item, within its ends, which are on its menu. The floors fit into the room.
pub(super) fn fill(menus: &[&TickMenu], ends: &[Ends], room: i128) -> Vec<i128> {
    let mut prices: Vec<_> = ends.iter().map(|ends| ends.floor).collect();
    let mut left = room - prices.iter().sum::<i128>();
    let raised = |at: usize, price: i128, by: i128| {
        menus[at].at_most((price + by).min(ends[at].cap)).expect("the price is on the menu")
    };
    // Each first takes its share, so that no price ends far from the others.
    let share = rough(left) / ends.iter().map(|ends| rough(ends.cap - ends.floor)).sum::<f64>();
    let mut coarsest_first: Vec<_> = (0..prices.len()).collect();
    coarsest_first.sort_by_key(|&at| (menus[at].list.is_empty(), -menus[at].step));
    for share in [share, 2.0] {
        for &at in &coarsest_first {
            let by = (share * rough(ends[at].cap - ends[at].floor)) as i128;
            let price = raised(at, prices[at], by.min(left));
            left -= price - std::mem::replace(&mut prices[at], price);
        }
    }

    let paired = &coarsest_first[..prices.len().min(MOST_PAIRED)];
    for &down in paired {
        for &up in paired.iter().filter(|&&up| up != down) {
            let lower =
                |&price: &i128| menus[down].at_most(price - 1).filter(|&lower| lower >= ends[down].floor);
            for lowered in std::iter::successors(lower(&prices[down]), lower).take(MOST_STEPS_DOWN) {
                if left == 0 {
                    return prices;
                }
                let freed = prices[down] - lowered;
                let price = raised(up, prices[up], left + freed);
                if price - prices[up] > freed {
                    left -= price - prices[up] - freed;
                    (prices[down], prices[up]) = (lowered, price);
                    break;
                }
            }
        }
    }
    prices
}

/// The steps of the meter for so many items.
pub(super) fn steps(items: usize) -> usize {
    128 * items + 32 * items.min(MOST_PAIRED).pow(2)
}

/// Short decimals that fill the room exactly, each above its low price or at its high one. The low prices add up to
/// less than the room, and the high ones to more.
pub(super) fn between(low: &[RBig], high: &[i128], room: i128) -> Vec<RBig> {
    let mut scale = UBig::ONE;
    loop {
        let just_above =
            |(low, &high): (&RBig, &i128)| ((low * &scale).floor() + 1u8).min(IBig::from(high) * &scale);
        let least: Vec<_> = low.iter().zip(high).map(just_above).collect();
        let mut left = IBig::from(room) * &scale - least.iter().sum::<IBig>();
        if left >= IBig::ZERO {
            let raise = |(least, &high): (IBig, &i128)| {
                let by = (IBig::from(high) * &scale - &least).min(left.clone());
                left -= &by;
                RBig::from_parts(least + by, scale.clone())
            };
            return least.into_iter().zip(high).map(raise).collect();
        }
        scale *= 10u8;
    }
}
