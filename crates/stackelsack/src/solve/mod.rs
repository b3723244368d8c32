//! Picks the solver for a game, and has the follower replay its prices.

mod efficiency;
mod fractional;
mod greedy;
mod grid;
mod optimal;
mod problem;
mod referee;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use crate::budget::{Budget, unwatched};
use crate::game::Rules;
use crate::{Algorithm, Error, Follower, Game, Options, Progress, Solution};
use problem::Problem;
use referee::Referee;

/// Finds the prices that earn the leader most.
///
/// A search that meets a limit is no error: its [`Solution`] has the best prices so far and a valid bound.
///
/// ```
/// use stackelsack::{Follower, Game, Model, Number, Options, solve};
///
/// let game = Game::subset_sum(10, [1], [20])?;
/// let solution = solve(&game, &Options::new(Model::Revenue, Follower::Greedy))?;
/// assert_eq!(solution.value, Number::from(10));
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if the options do not go together, or if the paper's algorithm does not cover the
/// game or needs more than the memory limit.
pub fn solve(game: &Game, options: &Options) -> Result<Solution, Error> {
    solve_watched(game, options, unwatched)
}

/// As [`solve`], but calls `watcher` about every 20 ms on the calling thread. If it breaks, the search
/// ends as [`Status::Interrupted`](crate::Status::Interrupted).
///
/// ```
/// use std::ops::ControlFlow;
/// use stackelsack::{Game, Options, solve_watched};
///
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// let solution = solve_watched(&game, &Options::default(), |progress| {
///     let close_enough = progress.value >= 0.99 * progress.bound;
///     if close_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
/// })?;
/// assert!(solution.value <= solution.bound);
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// As for [`solve`].
pub fn solve_watched(
    game: &Game,
    options: &Options,
    watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Solution, Error> {
    let price_unit = game.scaled().price_unit(options.model).to_f64_fast();
    solve_within(game, options, &Budget::new(options, price_unit, &watcher))
}

pub(crate) fn solve_within(game: &Game, options: &Options, budget: &Budget) -> Result<Solution, Error> {
    options.validate()?;
    let referee = Referee { game, options, problem: &Problem::new(game, options), budget };
    let is_subset_sum = game.scaled().subset_sum;
    if options.algorithm == Algorithm::Paper && !is_subset_sum {
        return Err(Error::Input(
            "the paper's algorithms need every profit to equal its weight; use the algorithm auto".into(),
        ));
    }
    // Each solver reads the model. Only the optimal follower has `no_subsidy`, as `validate` has seen to.
    let Rules { follower, model: _, no_subsidy: _, ties: _, step: _, ending: _ } = options.rules();
    match (follower, is_subset_sum) {
        (Follower::Greedy, true) => greedy::subset_sum::solve(&referee),
        (Follower::Greedy, false) => greedy::profits::solve(&referee),
        (Follower::Fractional, true) => {
            referee.confirm_proved(fractional::subset_sum::solve(referee.problem))
        }
        (Follower::Fractional, false) => referee.confirm_proved(fractional::profits::solve(referee.problem)),
        (Follower::Optimal, _) => optimal::solve(&referee),
    }
}
