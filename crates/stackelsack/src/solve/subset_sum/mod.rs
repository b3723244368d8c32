//! Games in which every profit equals its weight, against the greedy and the fractional follower.

mod closed_forms;
mod counts;
mod odd_items;
mod paper;
mod pieces;
mod prices;
mod search;
mod split;
#[cfg(test)]
mod tests;

use super::{Outcome, Problem};
use crate::budget::{Budget, Stop};
use crate::{Algorithm, Error, Follower, Model};

/// Where a price puts a leader item in the greedy follower's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    /// Ahead of the follower's items, where it earns nothing but takes up room.
    Front,
    /// Behind them, in the room that they leave.
    Late,
    Unsold,
}

/// The game as the two searches see it.
struct Sides {
    capacity: u128,
    /// The leader's weights that are there to be placed, rising.
    leader: Vec<u128>,
    /// The index of each of those among all the leader's items.
    indices: Vec<usize>,
    /// In the constraint model: the weight and index of the one late item, whose price fills the room.
    inflated: Option<(u128, usize)>,
    /// The follower's weights, falling.
    follower: Vec<u128>,
}

/// The best strategy that a search has found.
struct Strategy {
    value: u128,
    /// One for each of [`Sides::leader`]; none at all while the value is 0.
    places: Vec<Place>,
    /// Why there is no proof, and a bound.
    unfinished: Option<(Stop, u128)>,
}

pub(super) fn solve(
    problem: &Problem,
    follower: Follower,
    algorithm: Algorithm,
    budget: &Budget,
) -> Result<Outcome, Error> {
    if follower == Follower::Fractional {
        return Ok(closed_forms::fractional(problem));
    }
    if problem.model == Model::Revenue || problem.leader.is_empty() {
        return Ok(closed_forms::greedy_revenue(problem));
    }
    let mut sides = Sides::new(problem);
    let strategy = match algorithm {
        Algorithm::Auto => search::best_strategy(&sides, search::FIRST_ALLOWANCE, budget),
        Algorithm::Paper => paper::best_strategy(&mut sides, budget)?,
    };
    Ok(prices::outcome(problem, &sides, &strategy))
}

impl Sides {
    fn new(problem: &Problem) -> Self {
        let mut leader: Vec<(u128, usize)> = problem.leader.iter().map(|item| item.weight).zip(0..).collect();
        leader.sort_unstable();
        // Swapping the inflated item with a lighter one never loses, so only the lightest is tried.
        let inflated = leader.first().copied().filter(|_| problem.model == Model::Constraint);
        let placed = leader.into_iter().skip(usize::from(inflated.is_some()));
        let (leader, indices) = placed.filter(|(weight, _)| (1..=problem.capacity).contains(weight)).unzip();
        let follower = pieces::falling_weights(problem);
        Self { capacity: problem.capacity, leader, indices, inflated, follower }
    }
}
