//! Subset-sum games, by closed forms. `docs/games.md` says where these correct the paper's.

use dashu_ratio::RBig;

use crate::Model;
use crate::game::WholeItem;
use crate::solve::Problem;
use crate::solve::greedy::subset_sum::all_in_front;
use crate::solve::referee::Proved;

fn total(items: &[WholeItem]) -> u128 {
    items.iter().map(|item| item.weight).sum()
}

pub(in crate::solve) fn solve(problem: &Problem) -> Proved {
    let Some(heaviest) = problem.leader.iter().map(|item| item.weight).max() else {
        return Proved::whole(0, Vec::new());
    };
    let room = problem.capacity.saturating_sub(total(problem.follower));
    let all_at = |price: RBig| vec![price; problem.leader.len()];
    let behind_and_too_large = RBig::from(room.max(heaviest));
    match problem.rules.model {
        Model::Objective => Proved::whole(room.min(total(problem.leader)), all_at(RBig::ZERO)),
        Model::Revenue if room <= total(problem.leader) => all_in_front(problem),
        Model::Revenue => Proved::whole(room, all_at(problem.power_of_ten_above(&behind_and_too_large))),
        Model::Constraint => {
            // The share room / price of an item is packed, and costs that share of its weight.
            let costs_little = RBig::from(room) * RBig::from(heaviest) / &problem.tolerance;
            Proved::whole(room, all_at(problem.power_of_ten_above(&costs_little.max(behind_and_too_large))))
        }
    }
}
