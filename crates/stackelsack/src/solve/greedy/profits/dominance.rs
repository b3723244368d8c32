//! Dominance between the beginnings of two sequences, as in the dynamic programs of machine scheduling.
//!
//! - Of two sets of the first slot's items with one size, the one that gains more is no worse.
//! - Of two orders of the same late items after the same size and gain, the one whose slots earn more is better. In the
//!   objective model it leaves the same room. In the others it has posted more, and so passes thresholds no later.

use super::stock::Stock;
use crate::budget::{Meter, Stop};
use crate::kernel::float::{EXACT_IN_FLOAT, rough};
use crate::kernel::seen::Seen;
use crate::tuning::greedy::Mechanism;

/// A float holds so many bits exactly.
const ITEMS_PER_WORD: usize = 52;
/// A look at the table mostly misses the cache.
const STEPS_PER_LOOK: usize = 40;

/// The totals of the items in a sequence.
#[derive(Clone, Copy, Default)]
pub(super) struct Sold {
    pub size: f64,
    pub gain: f64,
    /// What their slots add to their gain.
    pub by_slots: f64,
}

pub(super) struct Dominance<'a> {
    /// `None` if floats cannot hold the totals exactly.
    seen: Option<Seen<'a>>,
    /// The late items in the sequence, as bits.
    lates: Vec<u64>,
}

impl<'a> Dominance<'a> {
    pub fn new(stock: &Stock, lates: usize, allowance: u64, meter: &Meter<'a>) -> Result<Self, Stop> {
        let lates = vec![0; lates.div_ceil(ITEMS_PER_WORD)];
        let total_gain = stock.gains[stock.items.len()] - stock.gains[0];
        let is_exact = rough(stock.total_size().max(total_gain.abs())) < EXACT_IN_FLOAT;
        let is_used = is_exact && meter.tuning().uses(Mechanism::Dominance);
        let seen = is_used.then(|| Seen::new(2 + lates.len(), allowance / 32, meter)).transpose()?;
        Ok(Self { seen, lates })
    }

    pub fn toggle(&mut self, late: usize) {
        self.lates[late / ITEMS_PER_WORD] ^= 1 << (late % ITEMS_PER_WORD);
    }

    /// With so many of the first slot's items decided, and no late one sold.
    pub fn rules_out_first(&mut self, decided: usize, sold: Sold, meter: &Meter) -> Result<bool, Stop> {
        let Some(seen) = &mut self.seen else { return Ok(false) };
        let state = [decided as f64, sold.size].into_iter().chain(self.lates.iter().map(|_| 0.0));
        count(!seen.improves(state, sold.gain), meter)
    }

    /// With some late item sold. `by_slots` may be off by `error`. A sequence in doubt dominates no other.
    pub fn rules_out_late(
        &mut self,
        sold: Sold,
        error: f64,
        is_in_doubt: bool,
        meter: &Meter,
    ) -> Result<bool, Stop> {
        let Some(seen) = &mut self.seen else { return Ok(false) };
        let state = [sold.gain, sold.size].into_iter().chain(self.lates.iter().map(|&word| word as f64));
        let best = seen.gain(state.clone()).unwrap_or(f64::NEG_INFINITY);
        if sold.by_slots > best && !is_in_doubt {
            seen.insert(state, sold.by_slots);
        }
        count(best - error > sold.by_slots + error, meter)
    }
}

fn count(rules_out: bool, meter: &Meter) -> Result<bool, Stop> {
    meter.count(Mechanism::Dominance, STEPS_PER_LOOK as u64, rules_out);
    meter.spend(STEPS_PER_LOOK).map(|()| rules_out)
}
