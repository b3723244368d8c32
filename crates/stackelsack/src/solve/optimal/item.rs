//! The leader's items as one case sees them.

use std::ops::Range;

use dashu_ratio::RBig;

use super::market::{Market, Sale};
use super::ticks::Ends;
use crate::Tuning;
use crate::kernel::cover::{self, Demand};
use crate::kernel::float::{rough, sort_by_falling};
use crate::kernel::knapsack::{Indexed, Pair, bundles};

/// An item that may be sold, or a bundle of copies that are sold together.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// Of its first copy, in [`Market::leader`]. The others follow it there.
    position: usize,
    pub copies: u32,
    /// Of all copies together, as are the profit and the own demand.
    pub weight: i128,
    pub profit: i128,
    /// What it must be paid if each copy is a part of its own.
    pub own: i128,
    /// Of one copy, as are the ends of its price in the LP.
    pub size: i128,
    pub floor: i128,
    pub cap: i128,
    /// Items of one kind have the same menu.
    pub kind: Option<u32>,
}

impl Item {
    /// No price above `cap` is of use. `None` if the item cannot be paid its own demand.
    pub fn new(market: &Market, position: usize, size: i128, cap: i128, demand: Demand) -> Option<Self> {
        let Indexed { index, weight, value: profit } = &market.leader.items[position];
        let own = demand.of(size);
        let Ends { floor: own, cap } = match &market.menus {
            None => Ends { floor: own, cap },
            Some(menus) if demand.is_negative => menus.ends_of_negated_price(*index, -own)?,
            Some(menus) => menus.ends_of_price(*index, own, cap)?,
        };
        let kind = market.menus.as_ref().and_then(|menus| menus.kind(*index));
        (own <= cap).then_some(Self {
            position,
            copies: 1,
            weight: *weight,
            profit: *profit,
            own,
            size,
            floor: own,
            cap,
            kind,
        })
    }

    pub fn pair(&self) -> Pair<i128> {
        Pair { weight: self.weight, value: self.profit }
    }

    /// Of its copies, in [`Market::leader`].
    pub fn positions(&self) -> Range<usize> {
        self.position..self.position + self.copies as usize
    }

    /// An item that need take no room takes nothing from the others, and never loses.
    pub fn is_sure(&self) -> bool {
        self.weight == 0 && self.cap >= 0
    }

    /// The least room that it takes where prices are weights, and else 0.
    pub fn least_room(&self) -> i128 {
        (-self.cap).max(0) * i128::from(self.copies)
    }

    pub fn in_cover(&self) -> cover::Item {
        cover::Item { size: self.size, floor: self.floor, cap: self.cap, copies: self.copies }
    }
}

/// Any number of an item's copies is the sum of a few bundles, so the tree and the LP grow with its digits only.
pub(super) fn bundled(items: &[Item]) -> Vec<Item> {
    let mut bundled = Vec::new();
    let runs = items.chunk_by(|a, b| {
        (a.weight, a.profit, a.kind) == (b.weight, b.profit, b.kind) && a.position + 1 == b.position
    });
    // A bundle's own demand must not overflow.
    for equal in
        runs.flat_map(|run| run.chunks((i128::MAX / 16 / run[0].own.abs().max(1)).min(1 << 30) as usize))
    {
        let Item { mut position, weight, profit, own, .. } = equal[0];
        for copies in bundles(equal.len() as u32) {
            let [weight, profit, own] = [weight, profit, own].map(|one| one * i128::from(copies));
            bundled.push(Item { position, copies, weight, profit, own, ..equal[0] });
            position += copies as usize;
        }
    }
    bundled
}

/// The order of a tree, where the items that are only just worth selling have about this efficiency. With the surest
/// sales first, the LP is large and strong before the tree branches.
pub(super) fn surest_first(items: &[Item], efficiency: f64) -> Vec<Item> {
    // Heavy items go a little further ahead, as their own demand falls furthest short of what they will pay.
    // Where all have nearly one efficiency, that must not drown what little tells them apart.
    const HEAD_START: f64 = 0.1;
    let mut items = bundled(items);
    let reduced_cost = |item: &Item| rough(item.profit) - efficiency * rough(item.weight);
    let spread = items.iter().map(|item| reduced_cost(item).abs()).sum::<f64>()
        / items.iter().map(|item| rough(item.weight)).sum::<f64>();
    let head_start = (HEAD_START * efficiency).min(spread);
    sort_by_falling(&mut items, |item| reduced_cost(item) + head_start * rough(item.weight));
    items
}

/// Whether one item weighs a good share of all the others together, though they are many. The own demands of the light
/// items then say little, and their sets are too many to enumerate.
pub(super) fn are_uneven(items: &[Item], tuning: &Tuning) -> bool {
    let weights = || items.iter().map(|item| item.weight);
    let heaviest = weights().max().unwrap_or(0);
    items.len() >= tuning.optimal.least_uneven_items
        && heaviest > (weights().sum::<i128>() - heaviest) / tuning.optimal.uneven_share
}

/// Each copy with its item's limit.
pub(super) fn sales(market: &Market, sold: &[Item], limits: impl IntoIterator<Item = RBig>) -> Vec<Sale> {
    let copies = |(item, limit): (&Item, RBig)| {
        let copies = &market.leader.items[item.positions()];
        copies.iter().map(move |&item| Sale { item, limit: limit.clone() })
    };
    sold.iter().zip(limits).flat_map(copies).collect()
}

/// The sum of one number for each item over all copies.
pub(super) fn total(items: &[Item], numbers: &[RBig]) -> RBig {
    items
        .iter()
        .zip(numbers)
        .fold(RBig::ZERO, |total, (item, number)| total + number * RBig::from(item.copies))
}
