//! Where the leader's items stand in the follower's order.

use crate::solve::greedy::ranges::Slot;

/// What is decided of an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Open,
    Unsold,
    /// In some slot.
    Sold,
    /// In this slot. The one after all that have a rival is the last slot.
    In(u32),
}

pub(super) struct Strategy {
    /// Rates fall and thresholds rise.
    pub slots: Vec<Slot>,
    /// What the packed rivals leave for the leader.
    pub room: i128,
    /// For each item of the stock, its slot or `Unsold`.
    pub places: Vec<Place>,
}
