//! Games against the follower who optimises. `docs/algorithms/optimal.md` has the method.
//!
//! `initial` gives first prices and a first bound by sorting alone. The game is then split into cases by what the
//! follower keeps of its own items; `objective` and `capacity` say what those are in each model. `search` halves
//! spans of cases, which `relaxation` bounds and `primal` finds good prices in. What is left is settled by `tree`,
//! or by `enumeration` where the leader has few items. `menus` has what price rules add.

#[cfg(test)]
pub(crate) mod brute_force;
mod capacity;
mod cardinality;
mod case;
mod effort;
mod enumeration;
mod flat;
mod initial;
mod item;
mod market;
mod menus;
pub(crate) mod model;
mod node;
mod objective;
mod prices;
mod primal;
mod ranking;
mod relaxation;
mod search;
mod shrink;
mod sold;
mod tables;
#[cfg(test)]
mod tests;
mod ticks;
mod tree;

use dashu_ratio::RBig;

use super::free::Free;
use super::referee::{Proved, Referee};
use crate::budget::{Meter, Stop};
use crate::search::Search;
use crate::tuning::optimal::Mechanism;
use crate::{Error, Model, Solution};
use capacity::Capacity;
use case::{Bounds, Estimates};
use market::{Market, Strategy};
use objective::Objective;
use ticks::Menus;

pub(super) fn solve(referee: &Referee) -> Result<Solution, Error> {
    if referee.problem.leader.is_empty() {
        return referee.confirm_proved(Proved { value: RBig::ZERO, prices: Vec::new() });
    }
    let market = &Market::new(referee.problem, None, &Meter::new(referee.budget));
    let prices = |strategy: &Strategy| prices::post(referee.problem, market, strategy);
    referee.search(prices, |search, meter| {
        search.lower_bound_to(initial::bound(market).into())?;
        let initial = initial::strategy(market);
        search.offer(initial.value.clone(), initial.clone())?;
        let alone = search.prepare(meter, || market.alone(meter))?;
        let leftover = initial::leftover(market, &alone);
        search.offer(leftover.value.clone(), leftover.clone())?;
        let best = if leftover.value > initial.value { &leftover } else { &initial };
        match market.model {
            Model::Objective => search::run(&Objective::new(market, alone, meter)?, best, search, meter),
            Model::Constraint | Model::Revenue => {
                search::run(&Capacity::new(market, alone, meter)?, best, search, meter)
            }
        }
    })
}

/// With price rules.
pub(super) fn solve_on_menus(referee: &Referee, free: &Free) -> Result<Solution, Error> {
    let market =
        &Market::new(referee.problem, Some(Menus::new(referee.problem)?), &Meter::new(referee.budget));
    let (ticks, prices) =
        (RBig::from(market.ticks()), |strategy: &Strategy| prices::post(referee.problem, market, strategy));
    referee.search_in_ticks(&ticks, prices, |search, meter| {
        let bound = (&free.bound * &ticks).min(initial::bound(market).into());
        search.lower_bound_to(if market.totals().is_some() { bound.floor().into() } else { bound })?;
        let by_efficiency = || menus::initial::by_efficiency(market, search, meter);
        let start =
            meter.attempt(Mechanism::EfficiencyStart, by_efficiency, |start| start.value > RBig::ZERO)?;
        let start = &start.unwrap_or_default();
        let alone = search.prepare(meter, || market.alone(meter))?;
        match market.model {
            Model::Objective => run_from(&Objective::new(market, alone, meter)?, start, search, meter),
            Model::Constraint | Model::Revenue => {
                run_from(&Capacity::new(market, alone, meter)?, start, search, meter)
            }
        }
    })
}

/// Looks for allowed prices near those of the start, and searches from there.
fn run_from(
    cases: &(impl Bounds + Estimates),
    start: &Strategy,
    search: &Search<Strategy>,
    meter: &Meter,
) -> Result<(), Stop> {
    let best =
        menus::initial::near(cases, start, meter)?.filter(|near| near.value > RBig::ZERO).unwrap_or_default();
    search.offer(best.value.clone(), best.clone())?;
    // The search tries the cases that would be best with free prices, which menus can make poor ones.
    primal::run(cases, cases.around(&best), search, meter)?;
    search::run(cases, &best, search, meter)
}
