//! Adds a row on the number of items sold to the relaxation of a piece.
//!
//! ```text
//! Σ x[i,k] ≤ most,  with a multiplier μ ≥ 0;   or   Σ x[i,k] ≥ fewest,  with μ ≤ 0
//! ```
//!
//! Each gain becomes g − μ, and μ times the count is added. Where all items have about one efficiency or size, a bound
//! that sells part of an item is far too high, and this row tells.

use super::relaxation::Relaxation;
use super::stages::{Share, Stages};
use crate::kernel::float::Rough;

/// Each golden section narrows the multiplier to 62%, so these leave it good to nine digits.
const SECTIONS: usize = 44;

#[derive(Clone, Copy, Default)]
pub(super) struct Cardinality {
    pub multiplier: f64,
    pub count: f64,
}

impl Relaxation {
    /// Looks for the best multiplier. Returns how many relaxations it took.
    pub fn limit_the_count(&mut self, cutoff: f64) -> usize {
        let Some([fewest, most]) = self.counts(cutoff) else {
            self.bound = f64::NEG_INFINITY;
            return 0;
        };
        let (plain, largest) =
            (self.bound, self.unplaced.iter().map(|item| item.share.gain.abs()).fold(1.0, f64::max));
        for (sign, count) in [(1.0, most as f64), (-1.0, fewest as f64)] {
            let mut bound_at =
                |share: f64| self.solve_with(Cardinality { multiplier: sign * share * largest, count });
            if bound_at(1e-5) < plain {
                let share = least_of_convex(&mut bound_at);
                bound_at(share);
                return SECTIONS + 4;
            }
        }
        self.solve_with(Cardinality::default());
        3
    }

    /// The fewest and the most unplaced items that a strategy above the cutoff sells. `None` if there is none.
    fn counts(&self, cutoff: f64) -> Option<[usize; 2]> {
        let Stages { all: ref stages, prices_weights, rest, earned } = self.stages;
        let last = &stages[stages.len() - 1];
        let at_rates: Rough = stages.iter().map(|stage| stage.demand * stage.rate).sum();
        let (least_size, most_size, base) = match rest.filter(|_| prices_weights) {
            Some(rest) => (at_rates - rest.room * last.rate, f64::INFINITY, earned),
            None => {
                let ahead: Rough = stages[..stages.len() - 1].iter().map(|stage| stage.demand).sum();
                (ahead, (ahead + last.demand).high(), earned - at_rates)
            }
        };
        let [gains, largest, smallest] = [
            self.greatest_totals(|item| item.gain),
            self.greatest_totals(|item| item.size),
            self.greatest_totals(|item| -item.size),
        ];
        let is_possible = |&count: &usize| {
            (base + gains[count]).high() > cutoff
                && largest[count].high() >= least_size.low()
                && -smallest[count].high() <= most_size
        };
        let mut counts =
            (self.unplaced.iter().filter(|item| item.is_sold).count()..gains.len()).filter(is_possible);
        let fewest = counts.next()?;
        Some([fewest, counts.next_back().unwrap_or(fewest)])
    }

    /// For each count of items, with those that are sure to be sold first.
    fn greatest_totals(&self, of: fn(&Share) -> f64) -> Vec<Rough> {
        let mut numbers: Vec<_> = self.unplaced.iter().map(|item| (item.is_sold, of(&item.share))).collect();
        numbers.sort_unstable_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
        let totals = numbers.iter().scan(Rough::ZERO, |total, &(_, number)| {
            *total += Rough::rounded(number);
            Some(*total)
        });
        [Rough::ZERO].into_iter().chain(totals).collect()
    }
}

/// Where from 0 to 1 a convex function is least, by golden sections.
fn least_of_convex(mut function: impl FnMut(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let (mut near, mut best, mut far) = (0.0, 1.0 - GOLDEN, 1.0);
    let mut least = function(best);
    for _ in 0..SECTIONS {
        let other = near + GOLDEN * (far - near);
        match function(other) {
            value if value < least => (near, best, least) = (best, other, value),
            _ => (near, far) = (other, near),
        }
    }
    best
}
