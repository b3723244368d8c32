//! What each late item can still add to a sequence that has reached a slot.
//!
//! ```text
//! payoff ≤ earned + worth(room) + Σ{unused i} max{k ≥ slot} (the reduced gain of i in slot k)
//! ```
//!
//! Unlike the outlook, this knows which items are left. A large one that is passed over must later reach across many
//! slots, and wastes most of its size there.

use super::line::Line;
use super::outlook::Mover;
use crate::budget::{Meter, Reservation, Stop};

const STEPS_PER_ENTRY: usize = 8;

pub(super) struct Prospects<'a> {
    /// A row for each slot, and one of zeros.
    rows: Vec<f64>,
    items: usize,
    /// The most that giving up the room which is left at the end can gain.
    pub at_the_end: f64,
    _memory: Reservation<'a>,
}

impl<'a> Prospects<'a> {
    pub fn new(line: &Line, lates: &[Mover], meter: &Meter<'a>) -> Result<Self, Stop> {
        let (items, slots) = (lates.len(), line.stretches.len());
        let _memory = meter.reserve::<f64>(items * (slots + 1))?;
        meter.spend(STEPS_PER_ENTRY * lates.iter().map(|mover| mover.latest).sum::<usize>())?;
        let mut rows = vec![0.0; items * (slots + 1)];
        for (late, mover) in lates.iter().enumerate() {
            let mut best = if mover.is_sure { f64::NEG_INFINITY } else { 0.0 };
            for slot in (0..=mover.latest).rev() {
                best = best.max(line.reduced_gain(mover.item, slot));
                rows[slot * items + late] = best;
            }
        }
        let last = &line.stretches[slots - 1];
        Ok(Self { rows, items, at_the_end: -last.worth(last.high).min(0.0), _memory })
    }

    /// For each late item, if it stands in this slot or later.
    pub fn from(&self, slot: usize) -> &[f64] {
        &self.rows[slot * self.items..][..self.items]
    }
}
