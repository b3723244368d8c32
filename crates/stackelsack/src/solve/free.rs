//! The same game with free prices. Its bound holds under any rules, and its prices are a good start.

use std::time::Duration;

use dashu_ratio::RBig;

use super::problem::Problem;
use crate::game::Menu;
use crate::{Follower, Model, Number, Options, Owner, Solution, Ties};

/// A search for free prices that takes longer than this would hold up the one that was asked for.
const PATIENCE: Duration = Duration::from_secs(2);

/// In whole units.
pub(super) struct Free {
    pub bound: RBig,
    pub prices: Vec<RBig>,
    /// Whether the follower packs any of each of the leader's items.
    pub sold: Vec<bool>,
}

impl Free {
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        let rows = solution.response.rows().filter(|row| row.item.owner == Owner::Leader);
        Self {
            bound: problem.in_whole_units(&solution.bound.0),
            prices: solution.prices().iter().map(|price| problem.in_whole_units(&price.0)).collect(),
            sold: rows.map(|row| !row.packed.is_zero()).collect(),
        }
    }

    /// Each sold item at the nearest allowed price that the follower likes no less.
    pub fn rounded(&self, menus: &[Menu], model: Model) -> Vec<Option<RBig>> {
        let round = |((price, sold), menu): ((&RBig, &bool), &Menu)| match model {
            _ if !sold => None,
            Model::Objective => menu.at_least(price),
            Model::Constraint | Model::Revenue => menu.at_most(price),
        };
        self.prices.iter().zip(&self.sold).zip(menus).map(round).collect()
    }
}

/// The options without their rules on prices and ties. The optimal follower's own search takes `no_subsidy`.
pub(super) fn options(options: &Options) -> Options {
    let no_subsidy = options.no_subsidy && options.follower == Follower::Optimal;
    Options { no_subsidy, ties: Ties::Leader, step: None, ending: Number::ZERO, ..options.clone() }
}

/// How long the free game may take. Where only the ties differ, it is nearly all of the work.
pub(super) fn time(limit: Option<Duration>, only_ties_differ: bool) -> Option<Duration> {
    match limit {
        _ if only_ties_differ => limit.map(|limit| limit / 4 * 3),
        Some(limit) => Some((limit / 2).min(PATIENCE.max(limit / 4))),
        None => Some(PATIENCE),
    }
}
