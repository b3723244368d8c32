//! Games in which every profit equals its weight.

mod odd_items;
mod paper;
mod pieces;
mod prices;
mod revenue;
mod search;
mod sides;
mod split;
#[cfg(test)]
mod tests;

use crate::solve::referee::Referee;
use crate::{Algorithm, Error, Model, Solution};
pub(in crate::solve) use revenue::all_in_front;
use sides::{Sides, Strategy};

pub(in crate::solve) fn solve(referee: &Referee) -> Result<Solution, Error> {
    let problem = referee.problem;
    let model = problem.rules.model;
    match model {
        Model::Objective | Model::Constraint if !problem.leader.is_empty() => {}
        Model::Objective | Model::Constraint | Model::Revenue => {
            return referee.confirm_proved(revenue::solve(problem));
        }
    }
    let sides = Sides::new(problem);
    let prices = |strategy: &Strategy| prices::post(problem, strategy);
    match referee.options.algorithm {
        Algorithm::Auto => referee.search(prices, |search, meter| search::run(&sides, search, meter)),
        Algorithm::Paper => {
            let memory = paper::reserve_tables(&sides, referee.budget)?;
            referee.search(prices, |search, meter| {
                let strategy = paper::best_strategy(&sides, meter)?;
                drop(memory);
                search.offer(strategy.value.into(), strategy)
            })
        }
    }
}
