//! Games against the follower who optimises. `docs/algorithms/optimal.md` has the method.
//!
//! `opening` gives first prices and a first bound by sorting alone. The game is then split into cases by what the
//! follower keeps of its own items; `objective` and `capacity` say what those are in each model. `search` halves
//! spans of cases, which `relaxation` bounds and `guess` finds good prices in. What is left is settled by `tree`,
//! or by `sweep` where the leader has few items.

#[cfg(test)]
pub(crate) mod brute_force;
mod capacity;
mod case;
mod fee;
mod guess;
mod item;
mod market;
mod node;
mod objective;
mod opening;
mod prices;
mod ranking;
mod relaxation;
mod search;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;

use dashu_ratio::RBig;

use super::referee::{Proved, Referee};
use crate::{Error, Model, Solution};
use capacity::Capacity;
use market::{Market, Strategy};
use objective::Objective;

pub(super) fn solve(referee: &Referee) -> Result<Solution, Error> {
    if referee.problem.leader.is_empty() {
        return referee.confirm_proved(Proved { value: RBig::ZERO, prices: Vec::new() });
    }
    let market = &Market::new(referee.problem);
    let prices = |strategy: &Strategy| prices::post(referee.problem, strategy);
    referee.search(prices, |search, meter| {
        search.lower_bound_to(opening::bound(market).into())?;
        let opening = opening::strategy(market);
        search.offer(opening.value.clone(), opening.clone())?;
        let alone = search.prepare(meter, || market.alone(meter))?;
        let leftover = opening::leftover(market, &alone);
        search.offer(leftover.value.clone(), leftover.clone())?;
        let best = if leftover.value > opening.value { &leftover } else { &opening };
        match market.model {
            Model::Objective => search::run(&Objective::new(market, alone, meter)?, best, search, meter),
            Model::Constraint | Model::Revenue => {
                search::run(&Capacity::new(market, alone, meter)?, best, search, meter)
            }
        }
    })
}

pub(super) fn solve_on_menus(_: &Referee, _: &super::free::Free) -> Result<Solution, Error> {
    Err(Error::Internal("no solver".into()))
}
