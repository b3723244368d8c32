//! The revenue model, which needs no search. `docs/games.md` says where this form corrects the paper's.

use dashu_ratio::RBig;

use super::pieces::{falling_weights, room_left};
use super::prices::{affordable_nudge, front_alone, front_and_filler};
use crate::solve::Problem;
use crate::solve::referee::Proved;

pub(super) fn solve(problem: &Problem) -> Proved {
    let weight = |index: usize| problem.leader[index].weight;
    let Some(lightest) = (0..problem.leader.len()).min_by_key(|&index| weight(index)) else {
        return Proved::whole(0, Vec::new());
    };
    // The follower packs less the less room it has, so all other items go in front.
    let others = problem.leader.iter().map(|item| item.weight).sum::<u128>() - weight(lightest);
    let room =
        problem.capacity.checked_sub(others).map_or(0, |room| room_left(&falling_weights(problem), room));
    if room <= weight(lightest) {
        return all_in_front(problem);
    }
    let front: Vec<_> =
        (0..problem.leader.len()).filter(|&index| index != lightest && weight(index) > 0).collect();
    Proved::whole(others + room, front_and_filler(problem, &front, lightest, room))
}

/// Revenue model: sells items at just under their weight until the knapsack is full.
pub(in crate::solve) fn all_in_front(problem: &Problem) -> Proved {
    let (mut front, mut room) = (Vec::new(), problem.capacity);
    for (index, item) in problem.leader.iter().enumerate().filter(|(_, item)| item.weight > 0) {
        if item.weight > room {
            return Proved::whole(problem.capacity, front_and_filler(problem, &front, index, room));
        }
        front.push(index);
        room -= item.weight;
    }
    let mut prices = front_alone(problem, &front, &affordable_nudge(problem, front.len()));
    // At a price above 0 the fractional follower would cut an item without weight into any room left.
    problem
        .leader
        .iter()
        .zip(&mut prices)
        .filter(|(item, _)| item.weight == 0)
        .for_each(|(_, price)| *price = RBig::ZERO);
    Proved::whole(problem.capacity - room, prices)
}
