//! One list of prices for several segments. `docs/algorithms/segments.md` has the method.

mod anneal;
mod axis;
mod boxes;
mod buyer;
mod cells;
mod market;
mod proof;
mod separate;
#[cfg(test)]
mod tests;

use dashu_ratio::RBig;

use super::problem::Problem;
use super::referee::Referee;
use crate::budget::{Budget, Meter, Stop};
use crate::{Comparison, Error, Follower, Game, Model, Number, Options, Solution, Status};
use anneal::Annealer;
use market::{Market, Prices};
use proof::Proof;
use separate::{Separate, SolveOne};

/// The steps of annealing before the segments' own games, at most.
const FIRST_STEPS: u64 = 100_000_000;
/// The steps in which a game with many items may prove easy.
const STEPS_OF_A_TRY: u64 = 50_000_000;
const STEPS_WITHOUT_BOXES: u64 = if cfg!(test) { 100_000 } else { 2_000_000_000 };
const MOST_ITEMS_WITHOUT_BOXES: usize = 6;
/// Annealing that finds nothing more makes way for the proof after this many steps at the latest.
const MOST_PATIENCE: u64 = 40_000_000_000;

pub(super) fn solve(
    game: &Game,
    options: &Options,
    budget: &Budget,
    solve_one: SolveOne,
) -> Result<Solution, Error> {
    let options = &Options { gap: options.gap.clone().or(Number::ratio(1, 10_000)), ..options.clone() };
    let referee = Referee { game, options, problem: &Problem::new(game, options), budget };
    let market = match Market::new(game, options, budget) {
        Err(Error::Stopped(Status::MemoryLimit)) => return without_memory(&referee),
        market => market?,
    };
    let mut separate = Separate::new(&market);
    let solution =
        referee.search_below(separate.bound(&market), &RBig::ONE, Prices::clone, |search, meter| {
            let patience = patience(&market);
            let first_steps = patience.min(FIRST_STEPS);
            let annealer = match market.is_tame() && !market.axes.is_empty() {
                true => Some(Annealer::start(&market, &referee, first_steps / 6, search, meter)?),
                false => None,
            };

            if let Some(annealer) = &annealer {
                annealer.run(|effort| effort.steps >= first_steps, search, meter)?;
            }
            separate.tighten(&market, &referee, solve_one, search, meter)?;
            let proof = Proof {
                market: &market,
                ceilings: separate.ceilings(&market).collect(),
                annealer: annealer.as_ref(),
                search,
            };
            let (is_blind, is_long) = (boxes_see_little(&market), patience > 10 * STEPS_OF_A_TRY);
            if annealer.is_some()
                && ((is_blind || is_long) && proof.search(Some(STEPS_OF_A_TRY), meter)?
                    || is_blind && proof.search_without_boxes(Some(STEPS_WITHOUT_BOXES), meter)?)
            {
                return Ok(());
            }
            if let Some(annealer) = annealer.as_ref().filter(|_| patience > FIRST_STEPS) {
                let rounds = || {
                    annealer.run(
                        |effort| effort.steps >= patience.max(2 * effort.fruitful_steps),
                        search,
                        &Meter::new(budget),
                    )
                };
                budget
                    .in_parallel(|| rounds().or_else(|stop| budget.stop(stop)))
                    .into_iter()
                    .try_for_each(|end| end)?;
            }
            proof.search(None, meter).map(drop)
        })?;
    Ok(Solution { separate_lists: Some(separate.comparison(&market, &solution)), ..solution })
}

/// Sells nothing. No follower pays more than its profits, or where prices are weights, than its capacity.
fn without_memory(referee: &Referee) -> Result<Solution, Error> {
    let Referee { game, options, problem, .. } = referee;
    let most = |own: &Game| match options.model {
        Model::Objective => own.leader().fold(RBig::ZERO, |sum, item| sum + &item.profit.0),
        Model::Constraint | Model::Revenue => own.capacity().0.clone(),
    };
    let segments = game.segments().iter().zip(game.segment_games());
    let bound = segments.fold(RBig::ZERO, |sum, (segment, own)| sum + most(own) * segment.exact_count().0);
    let solution =
        referee.search_below(problem.in_whole_units(&bound), &RBig::ONE, Prices::clone, |_, _| {
            Err(Stop::Memory)
        })?;
    let separate_lists = Some(Comparison { value: solution.value.clone(), bound: Number(bound) });
    Ok(Solution { separate_lists, ..solution })
}

/// In subset sum an item ties with all rivals at one ask, and every box across that goes to the exact search. With few
/// items, that does better on the whole game than on its many boxes.
fn boxes_see_little(market: &Market) -> bool {
    market.follower == Follower::Greedy
        && market.axes.len() <= MOST_ITEMS_WITHOUT_BOXES
        && market.buyers.iter().all(|buyer| buyer.game.scaled().subset_sum)
}

/// The steps that annealing gets before the proof: a small share of what that will take.
fn patience(market: &Market) -> u64 {
    let steps = 3f64.powi(market.axes.len().min(100) as i32) * 500.0 * market.size() as f64;
    (steps as u64).min(MOST_PATIENCE)
}
