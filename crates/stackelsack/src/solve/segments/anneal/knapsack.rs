//! A quick guess at what the optimal follower packs: depth first, in floats, and cut short if it takes long.

use std::cmp::Ordering;

pub(super) const MOST_TRIES: usize = 4000;

/// An item as a buyer sees it at its ask.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub key: f64,
    pub weight: f64,
    /// Under a `min_rate`, the surplus.
    pub profit: f64,
    pub gain: f64,
    pub item: u32,
    pub label: u32,
    /// Whether it is the leader's, and ties go against the leader.
    pub waits: bool,
}

impl Entry {
    pub fn order(&self, other: &Self) -> Ordering {
        let by_tie = || {
            self.waits
                .cmp(&other.waits)
                .then(other.weight.total_cmp(&self.weight))
                .then(self.item.cmp(&other.item))
        };
        if self.key == other.key { by_tie() } else { self.key.total_cmp(&other.key) }
    }

    #[inline]
    pub fn precedes(&self, other: &Self) -> bool {
        self.key < other.key || self.key == other.key && self.order(other).is_lt()
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Packed {
    pub weight: f64,
    pub profit: f64,
    pub gain: f64,
}

impl Packed {
    /// Whether the follower prefers this set.
    pub fn outdoes(&self, other: &Self, is_against: bool) -> bool {
        let is_favoured = if is_against { self.gain < other.gain } else { self.gain > other.gain };
        self.profit > other.profit || self.profit == other.profit && is_favoured
    }

    pub fn with(&self, entry: &Entry) -> Self {
        Self {
            weight: self.weight + entry.weight,
            profit: self.profit + entry.profit,
            gain: self.gain + entry.gain,
        }
    }
}

/// A set of the entries before `next`, to go on from.
struct Branch {
    next: usize,
    packed: Packed,
}

#[derive(Default)]
pub(super) struct Knapsack {
    /// The totals of the first so many entries.
    totals: Vec<Packed>,
    branches: Vec<Branch>,
}

impl Knapsack {
    /// The entries must be in greedy's order.
    pub fn solve(&mut self, entries: &[Entry], capacity: f64, is_against: bool, steps: &mut usize) -> Packed {
        self.totals.clear();
        self.totals.push(Packed::default());
        entries
            .iter()
            .enumerate()
            .for_each(|(place, entry)| self.totals.push(self.totals[place].with(entry)));
        self.branches.clear();
        self.branches.push(Branch { next: 0, packed: Packed::default() });
        let mut best = Packed::default();
        for _ in 0..MOST_TRIES {
            let Some(Branch { next, mut packed }) = self.branches.pop() else { break };
            *steps += 40;
            let start = self.totals[next];
            let reach = start.weight + capacity - packed.weight;
            let end = next + self.totals[next + 1..].partition_point(|total| total.weight <= reach);
            let cut = entries
                .get(end)
                .map_or(0.0, |cut| cut.profit * (reach - self.totals[end].weight) / cut.weight);
            if packed.profit + self.totals[end].profit - start.profit + cut < best.profit {
                continue;
            }
            for (place, entry) in entries.iter().enumerate().take(end).skip(next) {
                self.branches.push(Branch { next: place + 1, packed });
                packed = packed.with(entry);
            }
            if packed.outdoes(&best, is_against) {
                best = packed;
            }
            let fitting =
                (end..entries.len()).find(|&place| packed.weight + entries[place].weight <= capacity);
            self.branches.extend(fitting.map(|next| Branch { next, packed }));
        }
        best
    }
}
