//! The items in the order in which one buyer meets them, kept so that a change of an ask or two is quick to try.
//!
//! It works in floats and proves nothing. Whole ticks keep its sums and its ties exact in all but very long numbers.

use super::super::buyer::{Buyer, RoughBuyer};
use super::super::market::Market;
use super::basket::Basket;
use super::choices::Choices;
use super::knapsack::{Entry, Knapsack, Packed};
use crate::{Follower, Ties};

pub(super) const NOT_OFFERED: f64 = f64::INFINITY;
const RIVAL: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub item: usize,
    pub from: f64,
    pub to: f64,
}

/// The room and the gain after so many entries, all of which are packed.
#[derive(Clone, Copy)]
struct Head {
    length: usize,
    room: f64,
    gain: f64,
}

impl Head {
    fn pack(&mut self, entry: &Entry) {
        (self.room, self.gain) = (self.room - entry.weight, self.gain + entry.gain);
    }

    fn unpack(&mut self, entry: &Entry) {
        (self.room, self.gain) = (self.room + entry.weight, self.gain - entry.gain);
    }
}

pub(super) struct Shelf<'a> {
    pub buyer: &'a RoughBuyer,
    prices_weights: bool,
    pub follower: Follower,
    pub is_against: bool,
    pub has_labels: bool,
    labels: &'a [u32],
    /// Every label is below this.
    pub label_count: usize,
    /// Without those that are too poor.
    pub entries: Vec<Entry>,
    /// It serves a buyer without labels, and the basket one with them.
    head: Head,
    pub basket: Basket,
}

/// What a trial needs beside the shelf.
#[derive(Default)]
pub(super) struct Bench {
    /// No item of the leader's weighs less, at the old asks or the new.
    pub lightest: f64,
    pub steps: usize,
    pub entries: Vec<Entry>,
    knapsack: Knapsack,
    pub choices: Choices,
    pub is_served: Vec<bool>,
    pub is_changed: Vec<bool>,
}

impl<'a> Shelf<'a> {
    pub fn new(
        market: &Market,
        follower: Follower,
        exact: &'a Buyer,
        asks: &[f64],
        bench: &mut Bench,
    ) -> Self {
        let buyer = &exact.rough;
        let rivals = buyer.rivals.iter().zip(exact.rival_labels());
        let rivals = rivals.map(|(rival, &label)| Entry {
            key: rival.key,
            weight: rival.weight,
            profit: rival.profit,
            gain: 0.0,
            item: RIVAL,
            label,
            waits: false,
        });
        let mut shelf = Self {
            buyer,
            prices_weights: market.prices_weights(),
            follower,
            is_against: market.ties == Ties::Against,
            has_labels: exact.has_labels(),
            labels: &exact.labels,
            label_count: exact.labels.iter().max().map_or(0, |&last| last as usize + 1),
            basket: Basket::default(),
            entries: rivals.collect(),
            head: Head { length: 0, room: buyer.capacity, gain: 0.0 },
        };
        let own: Vec<_> = asks.iter().enumerate().filter_map(|(item, &ask)| shelf.entry(item, ask)).collect();
        shelf.entries.extend(own);
        shelf.entries.sort_by(Entry::order);
        shelf.settle();
        if shelf.has_labels {
            shelf.fill_basket(bench);
        }
        shelf
    }

    #[inline]
    pub fn entry(&self, item: usize, ask: f64) -> Option<Entry> {
        let size = self.buyer.sizes[item];
        let (weight, mut profit) = if self.prices_weights { (ask, size) } else { (size, -ask) };
        if let Some(limit) = self.buyer.limits.get(item) {
            profit = limit - ask;
            if profit < 0.0
                || profit == 0.0 && self.is_against && weight > 0.0 && self.follower.goes_by_order()
            {
                return None;
            }
        }
        let key = if weight == 0.0 { f64::NEG_INFINITY } else { ask / size };
        let gain = self.buyer.bases[item] + ask;
        (ask != NOT_OFFERED).then_some(Entry {
            key,
            weight,
            profit,
            gain,
            item: item as u32,
            label: self.labels[item],
            waits: self.is_against,
        })
    }

    /// Makes the head as long as it can be.
    fn settle(&mut self) {
        let head = &mut self.head;
        while head.room < 0.0 && head.length > 0 {
            head.length -= 1;
            head.unpack(&self.entries[head.length]);
        }
        while let Some(entry) = self.entries.get(head.length).filter(|entry| entry.weight <= head.room) {
            head.pack(entry);
            head.length += 1;
        }
    }

    pub fn commit(&mut self, changes: &[Change], bench: &mut Bench) {
        let is_stale = self.has_labels && !self.is_passed_by(changes);
        for change in changes {
            let place_of =
                |entries: &[Entry], entry: &Entry| entries.partition_point(|other| other.precedes(entry));
            let old = self.entry(change.item, change.from).map(|old| (place_of(&self.entries, &old), old));
            if let Some((_, old)) = old.filter(|(place, _)| *place < self.head.length) {
                self.head.unpack(&old);
                self.head.length -= 1;
            }
            let new = self.entry(change.item, change.to);
            if old.is_none() && new.is_none() {
                continue;
            }
            // An entry that enters or leaves does so at the end.
            let from = old.map_or(self.entries.len(), |(place, _)| place);
            let to = new.map_or(self.entries.len(), |new| place_of(&self.entries, &new));
            self.entries.extend(new.filter(|_| old.is_none()));
            let to = if to > from { to - 1 } else { to };
            if to > from {
                self.entries.copy_within(from + 1..=to, from)
            } else {
                self.entries.copy_within(to..from, to + 1)
            }
            bench.steps += 100 + from.abs_diff(to);
            let Some(new) = new else {
                self.entries.truncate(to);
                continue;
            };
            self.entries[to] = new;
            if to < self.head.length {
                self.head.pack(&new);
                self.head.length += 1;
            }
        }
        self.settle();
        if is_stale {
            self.fill_basket(bench);
        }
    }

    /// What one follower would pay after changes to different items.
    #[inline]
    pub fn gain(&self, changes: &[Change], bench: &mut Bench) -> f64 {
        if self.has_labels {
            return self.gain_among_alternatives(changes, bench);
        }
        let cuts = match self.follower {
            Follower::Greedy => false,
            Follower::Fractional => true,
            Follower::Optimal => return self.best_set(changes, bench).gain,
        };
        if changes.len() > 2 {
            return self.pack(changes, bench, |_| ());
        }
        let (entries, mut head) = (&self.entries[..], self.head);
        let (mut changed, mut arrivals) = ([RIVAL - 1; 2], [None; 2]);
        for (index, change) in changes.iter().enumerate() {
            let is_in_head = |old: &Entry| entries.get(head.length).is_none_or(|next| old.precedes(next));
            if let Some(old) = self.entry(change.item, change.from).filter(is_in_head) {
                head.unpack(&old);
            }
            (changed[index], arrivals[index]) = (change.item as u32, self.entry(change.item, change.to));
        }
        if arrivals[1].is_some_and(|second| arrivals[0].is_none_or(|first| second.precedes(&first))) {
            arrivals.swap(0, 1);
        }
        let stays = |entry: &Entry| entry.item != changed[0] && entry.item != changed[1];
        // Back to where the head still fits with all that arrives in it.
        while let Some(last) = entries[..head.length].last() {
            let arriving = arrivals.iter().flatten().filter(|new| new.precedes(last));
            if arriving.map(|new| new.weight).sum::<f64>() <= head.room {
                break;
            }
            head.length -= 1;
            if stays(last) {
                head.unpack(last);
            }
        }
        let meet = |head: &mut Head, entry: &Entry| {
            if entry.weight <= head.room {
                head.pack(entry);
            } else if cuts {
                (head.gain, head.room) = (head.gain + entry.gain * head.room / entry.weight, -1.0);
            }
        };
        let least_room = if cuts { 0.0 } else { bench.lightest };
        let mut place = head.length;
        for arrival in arrivals.iter().flatten().map(Some).chain([None]) {
            while let Some(entry) = entries
                .get(place)
                .filter(|entry| head.room >= least_room && arrival.is_none_or(|new| !new.precedes(entry)))
            {
                if stays(entry) {
                    meet(&mut head, entry);
                }
                place += 1;
            }
            match arrival {
                Some(new) if head.room >= least_room => meet(&mut head, new),
                _ => break,
            }
        }
        bench.steps += 70 + 4 * (place - head.length);
        head.gain
    }

    /// Leaves the entries as they would be after the changes on the bench.
    pub fn lay_out(&self, changes: &[Change], bench: &mut Bench) {
        bench.steps += 80 + 8 * self.entries.len();
        bench.entries.clear();
        bench.entries.extend(
            self.entries.iter().filter(|entry| changes.iter().all(|change| change.item as u32 != entry.item)),
        );
        for new in changes.iter().filter_map(|change| self.entry(change.item, change.to)) {
            bench.entries.insert(bench.entries.partition_point(|other| other.precedes(&new)), new);
        }
    }

    /// For a buyer without labels.
    pub fn best_set(&self, changes: &[Change], bench: &mut Bench) -> Packed {
        self.lay_out(changes, bench);
        bench.knapsack.solve(&bench.entries, self.buyer.capacity, self.is_against, &mut bench.steps)
    }
}
