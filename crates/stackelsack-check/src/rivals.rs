//! What the follower can make of its own items.

use crate::claim::{Claim, Item, plus};
use crate::limits::{SETS, SETS_IN_ALL};
use crate::refusal::{Fault, ShouldStop, go_on, require};

pub struct Rivals {
    /// The totals of the undominated sets that fit. Both weight and profit rise, and the first weighs 0.
    pub sets: Vec<Item>,
    capacity: i128,
}

impl Rivals {
    pub fn new(claim: &Claim, should_stop: ShouldStop) -> Result<Self, Fault> {
        let (mut sets, mut in_all) = (vec![Item::default()], 0);
        for &rival in &claim.follower {
            go_on(should_stop)?;
            sets = with_rival(&sets, rival, claim.capacity);
            in_all += sets.len();
            require(
                sets.len() <= SETS && in_all <= SETS_IN_ALL,
                "the rivals have too many undominated sets",
            )?;
        }
        Ok(Self { sets, capacity: claim.capacity })
    }

    /// φ: the best profit in this room, which must not be negative.
    pub fn best_in(&self, room: i128) -> i128 {
        self.sets[self.sets.partition_point(|set| set.weight <= room) - 1].profit
    }

    /// ρ: the least weight that has more than this profit, or one more than the capacity.
    pub fn weight_to_beat(&self, profit: i128) -> i128 {
        let first = self.sets.partition_point(|set| set.profit <= profit);
        self.sets.get(first).map_or(self.capacity + 1, |set| set.weight)
    }
}

/// Merges the sets with the same sets plus the rival, by rising weight.
fn with_rival(sets: &[Item], rival: Item, capacity: i128) -> Vec<Item> {
    let mut without = sets.iter().copied().peekable();
    let mut with = sets.iter().map(|&set| plus(set, rival)).filter(|set| set.weight <= capacity).peekable();
    let mut merged: Vec<Item> = Vec::new();
    while let Some(set) =
        without.next_if(|a| with.peek().is_none_or(|b| a.weight <= b.weight)).or_else(|| with.next())
    {
        match merged.last_mut() {
            Some(last) if set.profit <= last.profit => {}
            Some(last) if set.weight == last.weight => *last = set,
            _ => merged.push(set),
        }
    }
    merged
}
