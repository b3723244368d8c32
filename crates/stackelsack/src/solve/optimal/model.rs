//! The formulas of the game that the solver and the prover of certificates share.
//!
//! φ(x) is the best profit of the rivals alone in the room x, and c is the capacity.

use std::ops::RangeInclusive;

use crate::kernel::cover::Demand;
use crate::kernel::float::rough;
use crate::kernel::knapsack::{Indexed, Pair, Relaxation, Staircase};

/// Only a single case has exact demands, which is worth so many more trees.
const LEAST_WIDTH: i128 = 16;

/// A range of cases, both ends included. A case is a sold weight, or where prices are weights a step of φ.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub first: i128,
    pub last: i128,
}

impl Span {
    pub fn of(case: i128) -> Self {
        Self { first: case, last: case }
    }

    pub fn contains(self, case: i128) -> bool {
        (self.first..=self.last).contains(&case)
    }

    pub fn halves(self) -> [Self; 2] {
        let middle = self.first.midpoint(self.last);
        [Self { last: middle, ..self }, Self { first: middle + 1, ..self }]
    }

    /// The objective model: demand(w) = φ(c − last + w) − φ(c − first). No case of the span asks less of a part.
    pub fn demand_by_weight<'a>(self, alone: &'a Staircase, capacity: i128) -> Demand<'a> {
        let (start, base) = (capacity - self.last, alone.at(capacity - self.first));
        Demand { stairs: alone, start, base, is_negative: false, totals: None }
    }

    /// The other models: demand(p) = −(ρ(profit kept in `last` + p) − weight kept in `first`), where ρ(p), which is
    /// `to_beat`, is the least weight of rivals with more profit than p. In no case of the span does a part hold more.
    pub fn demand_by_profit<'a>(self, alone: &Staircase, to_beat: &'a Staircase) -> Demand<'a> {
        let [least, most] = [self.first, self.last].map(|case| alone.steps()[case as usize]);
        Demand { stairs: to_beat, start: most.value, base: least.weight, is_negative: true, totals: None }
    }
}

/// The rivals that fit and have a profit. One without weight is packed whatever happens, and is left out.
pub(crate) fn rivals(all: impl Iterator<Item = Indexed>, capacity: i128) -> Relaxation {
    Relaxation::new(all.filter(|rival| rival.value > 0 && (1..=capacity).contains(&rival.weight)))
}

/// The range of weights that one tree can take for one case, where so many items weigh `total`; `None` if each weight
/// should get its own. The range understates each part's demand, and more items make more parts.
pub(crate) fn width_of_a_case(total: i128, items: usize) -> Option<i128> {
    let items = items.max(1) as i128;
    Some(total / items / (4 * items).max(64)).filter(|&width| width >= LEAST_WIDTH)
}

/// The critical item of Dantzig's bound on max Σ value·x, with Σ weight·x among `weights`. Its value per weight is the
/// best Lagrange multiplier for that constraint. `None` if that is 0. Values may be negative.
pub(crate) fn critical_item(
    items: impl Iterator<Item = Pair<i128>>,
    weights: RangeInclusive<i128>,
) -> Option<Pair<i128>> {
    let weighty = items.filter(|item| item.weight > 0);
    let mut ranked: Vec<_> = weighty.map(|item| (rough(item.value) / rough(item.weight), item)).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut filled = 0;
    for (_, item) in ranked {
        // Items that lose are taken only to reach the least weight.
        let enough = if item.value > 0 { *weights.end() } else { *weights.start() };
        if item.value <= 0 && filled >= enough {
            return None;
        }
        filled += item.weight;
        if filled >= enough {
            return Some(item);
        }
    }
    None
}

/// Whether `a` can take the place of `b` in any strategy at no loss, if their prices are free or on one menu. A part's
/// demand depends on its weight alone, or where prices are weights it falls with its profit.
pub(crate) fn replaces(a: Pair<i128>, b: Pair<i128>, prices_weights: bool) -> bool {
    a.value >= b.value && if prices_weights { a.weight <= b.weight } else { a.weight == b.weight }
}
