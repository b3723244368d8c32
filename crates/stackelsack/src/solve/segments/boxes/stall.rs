//! When a dive gives a box to the exact search.
//!
//! A box across a slanted border keeps the answers of both sides however small it is, so splitting alone would cover the
//! border with tiny boxes. A **stall** is a run of nested boxes in which splitting has not shortened the lists. Each box
//! gets a deadline when it is entered: the dive's visits so far, plus what the exact search of that box would cost, in
//! visits. Once the visits pass the deadline of a box of the stall, the largest such box goes to the exact search, whole.
//! So the splitting that is wasted on a box is about what its exact search costs.
//!
//! Why the search ends:
//!
//! 1. A split makes a side smaller or orders one more pair of items, and no side is split below a least width. So there
//!    are finitely many boxes, though along a border far too many.
//! 2. A stall has no more visits than the deadline of its first box allows.
//! 3. On the way down, a new stall begins only where a list has lost an answer or a pair has been ordered. Neither is
//!    ever undone in a dive, so a path has few stalls.
//! 4. A dive whose steps are used up postpones only boxes that begin a new stall. Else each dive could leave the same
//!    stall to the next, with a new deadline each time.

use crate::tuning::segments::Numbers;

/// The stall that some boxes above the present one are in.
///
/// Invariant: `deadline` is the earliest deadline of those boxes, or `u64::MAX` if there are none.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stall {
    deadline: u64,
}

impl Stall {
    pub const NONE: Self = Self { deadline: u64::MAX };

    /// The stall that a box is in, if this is its parent's. `spare_answers` are those beyond one for each buyer. With
    /// few of them the exact search is cheap, and it is no progress to lose one.
    pub fn carried_on(self, has_progressed: bool, spare_answers: usize, numbers: &Numbers) -> Self {
        if has_progressed && spare_answers > numbers.few_answers { Self::NONE } else { self }
    }

    /// With one more box, which is entered after so many visits.
    pub fn joined(self, visits: u64, items: usize, spare_answers: usize, numbers: &Numbers) -> Self {
        let doublings = (spare_answers / numbers.answers_per_doubling).min(numbers.most_doublings);
        let cost_of_exact_search = (numbers.stall_visits_per_item * items as u64) << doublings;
        Self { deadline: self.deadline.min(visits + cost_of_exact_search) }
    }

    /// Whether one of its boxes has passed its deadline.
    pub fn is_overdue(self, visits: u64) -> bool {
        visits > self.deadline
    }
}
