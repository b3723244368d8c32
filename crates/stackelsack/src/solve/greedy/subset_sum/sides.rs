//! The game as the two searches see it, and what they find.

use super::pieces;
use crate::Model;
use crate::solve::Problem;

/// Where a price puts a leader item in the greedy follower's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// Ahead of the follower's items, where it earns nothing but takes up room.
    Front,
    /// Behind them, in the room that they leave.
    Late,
    Unsold,
}

/// What is known of every split of a piece. The three add up to the total weight at most.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demand<W> {
    /// The front weighs at least this, to reach the piece.
    pub front: W,
    /// The unsold items weigh at least this, for the rest to fit.
    pub unsold: W,
    pub most_late: W,
}

/// One of the leader's items.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Indexed {
    pub weight: u128,
    pub index: usize,
}

pub(super) struct Sides {
    pub capacity: u128,
    /// The leader's weights that are there to be placed, rising.
    pub leader: Vec<u128>,
    /// The index of each of those among all the leader's items.
    pub indices: Vec<usize>,
    /// In the constraint model: the one late item, whose price fills the room.
    pub inflated: Option<Indexed>,
    /// The follower's weights, falling.
    pub follower: Vec<u128>,
}

/// Items by their index among the leader's. In the constraint model the one late item is the inflated one.
pub(super) struct Strategy {
    pub value: u128,
    pub front: Vec<usize>,
    pub late: Vec<usize>,
}

impl Sides {
    pub fn new(problem: &Problem) -> Self {
        let mut leader: Vec<_> =
            (0..).zip(problem.leader).map(|(index, item)| Indexed { weight: item.weight, index }).collect();
        leader.sort_unstable();
        // Swapping the inflated item with a lighter one never loses, so only the lightest is tried.
        let inflated = leader.first().copied().filter(|_| problem.rules.model == Model::Constraint);
        let placed = leader.into_iter().skip(usize::from(inflated.is_some()));
        let (leader, indices) = placed
            .filter(|item| (1..=problem.capacity).contains(&item.weight))
            .map(|item| (item.weight, item.index))
            .unzip();
        let follower = pieces::falling_weights(problem);
        Self { capacity: problem.capacity, leader, indices, inflated, follower }
    }

    /// `places` has one for each of [`Sides::leader`].
    pub fn strategy(&self, value: u128, places: &[Place]) -> Strategy {
        let placed = |wanted: Place| {
            let items = self.indices.iter().zip(places);
            items.filter(|&(_, &place)| place == wanted).map(|(&index, _)| index).collect()
        };
        let late = self.inflated.map_or_else(|| placed(Place::Late), |inflated| vec![inflated.index]);
        Strategy { value, front: placed(Place::Front), late }
    }
}
