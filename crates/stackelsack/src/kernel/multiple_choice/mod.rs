//! The multiple-choice knapsack with nested needs: each item takes one of its picks, which puts a size into a slot.
//!
//! All sizes together must fit the room, and those up to each slot must meet that slot's need. Every number is a
//! whole float, small enough to add exactly.

mod dive;
mod losses;
mod relaxation;
#[cfg(test)]
mod tests;

pub(crate) use dive::{Dive, Order};
pub(crate) use relaxation::Relaxation;

/// Totals of sizes and of gains stay below this, which leaves bits to spare for the relaxation.
pub(crate) const MAX_TOTAL: f64 = (1u64 << 44) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pick {
    pub slot: usize,
    /// Its size as it counts against the room.
    pub least: f64,
    /// Its size as it counts towards the needs.
    pub most: f64,
    pub gain: f64,
    /// The caller's name for it; `None` leaves the item out.
    pub label: Option<u32>,
}

impl Pick {
    pub const LEAVE_OUT: Self = Self { slot: 0, least: 0.0, most: 0.0, gain: 0.0, label: None };

    fn count(&self) -> f64 {
        self.label.is_some().into()
    }
}

#[derive(Debug)]
pub(crate) struct Instance {
    /// The picks of each item; at least one.
    pub items: Vec<Vec<Pick>>,
    /// One for each slot. What stands behind a slot must also fit the room that its need leaves.
    pub needs: Vec<f64>,
    pub room: f64,
    /// So many items may not be left out.
    pub least_count: usize,
    /// Whether sizes and gains tell all about a choice, so that of two with equal sizes the lesser can go.
    pub is_exact: bool,
}

impl Instance {
    /// The steps for one pass over all picks.
    fn steps_per_pass(&self) -> usize {
        self.items.iter().map(|picks| 2 + 2 * picks.len()).sum()
    }
}
