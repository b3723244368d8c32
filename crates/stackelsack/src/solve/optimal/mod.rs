//! Games against the follower who optimises. `docs/algorithms/optimal.md` has the method.
//!
//! `opening` gives first prices and a first bound by sorting alone. `search` then splits the game into
//! cases by what the follower keeps of its own items; `objective` and `capacity` say what those are in
//! each model. In a case, `tree` decides item by item what is sold, and `cover` prices the sold set.

#[cfg(test)]
mod brute_force;
mod capacity;
mod case;
mod cover;
mod market;
mod objective;
mod opening;
mod prices;
mod search;
#[cfg(test)]
mod tests;
mod tree;

use dashu_ratio::RBig;

use super::{Outcome, Problem};
use crate::budget::{Budget, Stop};
use crate::kernel::knapsack::Meter;
use crate::{Error, Model};
use market::{Market, Plan};

pub(super) fn solve(problem: &Problem, budget: &Budget) -> Result<Outcome, Error> {
    let market = Market::new(problem);
    let (mut plan, mut bound) = (opening::plan(&market), RBig::from(opening::bound(&market)));
    budget.report(plan.value.to_f64_fast(), bound.to_f64_fast());
    let stop = if plan.value < bound { prove(&market, &mut plan, &mut bound, budget).err() } else { None };
    let prices = prices::post(problem, &plan, false);
    Ok(Outcome { value: plan.value, prices, unfinished: stop.map(|stop| (stop, bound)) })
}

/// Prices whose replay is as easy as we can make it, for when that of better ones takes too long.
pub(super) fn easy_prices(problem: &Problem) -> Vec<RBig> {
    prices::post(problem, &opening::plan(&Market::new(problem)), true)
}

fn prove(market: &Market, plan: &mut Plan, bound: &mut RBig, budget: &Budget) -> Result<(), Stop> {
    let meter = Meter::new(budget);
    match market.model {
        Model::Objective => search::run(&objective::Objective::new(market, &meter)?, plan, bound, budget),
        Model::Constraint | Model::Revenue => {
            search::run(&capacity::Capacity::new(market, &meter)?, plan, bound, budget)
        }
    }
}
