//! What a buyer with labels packs. Its answer is worked out afresh for each change, unless that plainly passes it by.

use super::knapsack::Entry;
use super::shelf::{Bench, Change, Shelf};
use crate::Follower;

/// The buyer's answer to the present asks.
#[derive(Default)]
pub(super) struct Basket {
    gain: f64,
    /// For each of the leader's items, whether any of it is packed.
    has: Vec<bool>,
    /// For each label. A new entry cannot get in with a higher key, or against the optimal follower, with a lower
    /// profit − `multiplier` × weight.
    barriers: Vec<f64>,
    multiplier: f64,
}

impl Shelf<'_> {
    pub fn gain_among_alternatives(&self, changes: &[Change], bench: &mut Bench) -> f64 {
        bench.steps += 15 * changes.len();
        if self.is_passed_by(changes) { self.basket.gain } else { self.pack(changes, bench, |_| ()) }
    }

    pub fn is_passed_by(&self, changes: &[Change]) -> bool {
        let Basket { has, barriers, multiplier, .. } = &self.basket;
        let stays_out = |new: Entry| match self.follower {
            Follower::Greedy | Follower::Fractional => new.key > barriers[new.label as usize],
            Follower::Optimal => new.profit - multiplier * new.weight < barriers[new.label as usize],
        };
        changes.iter().all(|&Change { item, from, to }| {
            !has[item] && (to > from || self.entry(item, to).is_none_or(stays_out))
        })
    }

    pub fn fill_basket(&mut self, bench: &mut Bench) {
        let mut basket = std::mem::take(&mut self.basket);
        basket.has.clear();
        basket.has.resize(self.buyer.sizes.len(), false);
        basket.barriers.clear();
        basket.barriers.resize(self.label_count, f64::INFINITY);
        basket.gain = self.pack(&[], bench, |entry| {
            basket.has.get_mut(entry.item as usize).into_iter().for_each(|has| *has = true);
            basket.barriers[entry.label as usize] = entry.key;
        });
        if !self.follower.goes_by_order() {
            basket.barriers.clear();
            basket.barriers.extend(bench.choices.barriers());
            basket.multiplier = bench.choices.multiplier;
        }
        self.basket = basket;
    }

    /// What one follower pays after any number of changes. `take` sees each entry of which it packs any.
    pub fn pack(&self, changes: &[Change], bench: &mut Bench, mut take: impl FnMut(&Entry)) -> f64 {
        let cuts = match self.follower {
            Follower::Greedy => false,
            Follower::Fractional => true,
            Follower::Optimal => {
                self.lay_out(changes, bench);
                let Bench { choices, entries, steps, .. } = bench;
                let best =
                    choices.solve(entries, self.label_count, self.buyer.capacity, self.is_against, steps);
                choices.packed().for_each(take);
                return best.gain;
            }
        };
        let Bench { entries: arrivals, is_served, is_changed, steps, .. } = bench;
        arrivals.clear();
        arrivals.extend(changes.iter().filter_map(|change| self.entry(change.item, change.to)));
        arrivals.sort_unstable_by(Entry::order);
        is_served.clear();
        is_served.resize(self.label_count, false);
        // The last place stands for every rival.
        let rival = self.buyer.sizes.len();
        is_changed.resize(rival + 1, false);
        changes.iter().for_each(|change| is_changed[change.item] = true);

        let (mut room, mut gain) = (self.buyer.capacity, 0.0);
        let mut meet = |entry: &Entry| {
            let is_served = &mut is_served[entry.label as usize];
            if !*is_served && (entry.weight <= room || cuts && room >= 0.0) {
                gain += if entry.weight <= room { entry.gain } else { entry.gain * room / entry.weight };
                (room, *is_served) = (room - entry.weight, true);
                take(entry);
            }
        };
        let mut rest = &self.entries[..];
        for arrival in arrivals.iter().map(Some).chain([None]) {
            let ahead = arrival.map_or(rest.len(), |new| rest.partition_point(|entry| entry.precedes(new)));
            let stays = |entry: &&Entry| !is_changed[rival.min(entry.item as usize)];
            rest[..ahead].iter().filter(stays).chain(arrival).for_each(&mut meet);
            rest = &rest[ahead..];
        }
        changes.iter().for_each(|change| is_changed[change.item] = false);
        *steps += 60 + 40 * changes.len() + 4 * self.entries.len();
        gain
    }
}
