//! Turns places into prices.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::sides::Strategy;
use crate::Model;
use crate::solve::Problem;

pub(super) fn post(problem: &Problem, Strategy { value, front, late }: &Strategy) -> Vec<RBig> {
    match problem.rules.model {
        Model::Objective => front_and_late(problem, front, late),
        Model::Constraint | Model::Revenue => {
            front_and_filler(problem, front, late[0], value + problem.leader[late[0]].weight)
        }
    }
}

/// A step so small that `count` of them cost no more than the tolerance, and less than one whole unit.
pub(super) fn affordable_nudge(problem: &Problem, count: usize) -> RBig {
    let half = RBig::from_parts(1.into(), 2u8.into());
    problem.nudge(&(problem.tolerance.clone().min(half) / UBig::from(count.max(1))))
}

/// Objective model: the front a little above its weight, the late items a little above the rest's 0.
fn front_and_late(problem: &Problem, front: &[usize], late: &[usize]) -> Vec<RBig> {
    let nudge = affordable_nudge(problem, front.len() + late.len());
    let mut prices = vec![RBig::ZERO; problem.leader.len()];
    front.iter().for_each(|&index| prices[index] = &nudge + UBig::from(problem.leader[index].weight));
    late.iter().for_each(|&index| prices[index] = nudge.clone());
    prices
}

/// Constraint and revenue model: the front `nudge` below its weight, and nothing else that fits.
pub(super) fn front_alone(problem: &Problem, front: &[usize], nudge: &RBig) -> Vec<RBig> {
    let mut prices = problem.prices_that_sell_nothing();
    front.iter().for_each(|&index| prices[index] = UBig::from(problem.leader[index].weight) - nudge);
    prices
}

/// As [`front_alone`], with one more item that takes `room` and what the nudges have set free. Nothing is
/// lost to them, so they only have to stay below the one unit that another item would need.
pub(super) fn front_and_filler(problem: &Problem, front: &[usize], filler: usize, room: u128) -> Vec<RBig> {
    let nudge = problem.nudge(&(RBig::ONE / UBig::from(front.len() + 1)));
    let mut prices = front_alone(problem, front, &nudge);
    prices[filler] = nudge * UBig::from(front.len()) + UBig::from(room);
    prices
}
