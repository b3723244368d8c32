//! The same game with free prices. Its bound holds under any rules, and its prices are a good start.

use dashu_ratio::RBig;

use super::Problem;
use crate::budget::Share;
use crate::game::{Menu, Rules};
use crate::{Follower, Model, Number, Options, Owner, Solution, Ties};

/// A longer search for free prices would hold up the one that was asked for.
const AS_A_START: Share = Share { usual: 2_000_000_000, of_the_rest: [0.25, 0.5], most: u64::MAX };
/// Where only the ties differ, the free game is nearly all of the work.
const AS_THE_WORK: Share = Share { usual: u64::MAX, of_the_rest: [0.75, 0.75], most: u64::MAX };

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

/// The options without their rules on prices and ties.
pub(super) fn options(options: &Options) -> Options {
    let Rules {
        follower,
        no_subsidy,
        // These say what a follower does, and stay.
        model: _,
        min_rate: _,
        // These go.
        ties: _,
        step: _,
        ending: _,
        more_endings: _,
        offer_all: _,
        within: _,
        max_changes: _,
    } = options.rules();
    let no_subsidy = match follower {
        Follower::Greedy | Follower::Fractional => false,
        // Its search for free prices takes this rule.
        Follower::Optimal => no_subsidy,
    };
    Options {
        no_subsidy,
        ties: Ties::Leader,
        step: None,
        ending: Number::ZERO,
        more_endings: Vec::new(),
        offer_all: false,
        within: None,
        max_changes: None,
        ..options.clone()
    }
}

/// What the free game of one follower may take.
pub(super) fn share(only_ties_differ: bool) -> Share {
    if only_ties_differ { AS_THE_WORK } else { AS_A_START }
}
