//! Picks the solver for a game, and has the follower replay its prices.

mod fractional;
mod free;
mod greedy;
mod menus;
pub(crate) mod optimal;
mod referee;
mod segments;
#[cfg(test)]
mod tests;
pub(crate) mod view;

use std::ops::ControlFlow;

use crate::budget::{Budget, refuse_unless_it_fits, unwatched};
use crate::game::Rules;
use crate::{Algorithm, Comparison, Error, Follower, Game, Number, Options, Progress, Solution, Ties};
use free::Free;
use referee::Referee;
use view::Problem;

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
    let options = &*options.for_game(game);
    game.refuse_idle_rules(&options.rules())?;
    if let Some(rule) = game.general_rule(&options.rules()) {
        return Err(Error::Input(format!("no solver takes {rule}; `respond` replays prices under it")));
    }
    refuse_unless_it_fits(game)?;
    let price_unit = match game.segment_games() {
        [only] => only.scaled().price_unit(options.model).to_f64_fast() * game.followers().to_f64(),
        _ => game.scaled().price_unit(options.model).to_f64_fast(),
    };
    let budget = Budget::new(options, price_unit, &watcher);
    let solution = solve_within(game, options, &budget)?;
    Ok(Solution { statistics: budget.statistics(), ..solution })
}

pub(crate) fn solve_within(game: &Game, options: &Options, budget: &Budget) -> Result<Solution, Error> {
    options.validate()?;
    let is_plain =
        game.segments().len() <= 1 && !limits_prices(game, options) && options.ties == Ties::Leader;
    if options.algorithm == Algorithm::Paper && !is_plain {
        return Err(Error::Input(
            "the paper's algorithms know no price rules, ties against or segments; use the algorithm auto"
                .into(),
        ));
    }
    match game.segment_games() {
        [] if is_plain => with_free_prices(game, options, budget),
        // This follower's search knows both rules for ties.
        [] if options.follower == Follower::Optimal && !limits_prices(game, options) => {
            with_free_prices(game, options, budget)
        }
        [] => with_rules(game, options, budget),
        [only] => with_one_segment(game, only, options, budget),
        _ => with_segments(game, options, budget),
    }
}

/// Whether there is a rule on prices that the searches with free prices do not know.
fn limits_prices(game: &Game, options: &Options) -> bool {
    let rules = options.rules();
    let Rules {
        model: _,
        follower,
        no_subsidy,
        ties: _,
        step: _,
        ending: _,
        more_endings: _,
        min_rate: _,
        offer_all: _,
        within: _,
        max_changes: _,
    } = rules;
    game.has_rule_or_step(&rules) || (no_subsidy && follower != Follower::Optimal)
}

fn with_free_prices(game: &Game, options: &Options, budget: &Budget) -> Result<Solution, Error> {
    let referee = Referee { game, options, problem: &Problem::new(game, options), budget };
    let is_subset_sum = game.scaled().subset_sum;
    if options.algorithm == Algorithm::Paper && !is_subset_sum {
        return Err(Error::Input(
            "the paper's algorithms need every profit to equal its weight; use the algorithm auto".into(),
        ));
    }
    match (options.follower, is_subset_sum) {
        (Follower::Greedy, true) => greedy::subset_sum::solve(&referee),
        (Follower::Greedy, false) => greedy::profits::solve(&referee),
        (Follower::Fractional, true) => {
            referee.confirm_proved(fractional::subset_sum::solve(referee.problem))
        }
        (Follower::Fractional, false) => referee.confirm_proved(fractional::profits::solve(referee.problem)),
        (Follower::Optimal, _) => optimal::solve(&referee),
    }
}

/// One follower, with price rules or ties against.
fn with_rules(game: &Game, options: &Options, budget: &Budget) -> Result<Solution, Error> {
    let limits_prices = limits_prices(game, options);
    let free = budget.aside(free::share(!limits_prices), |budget| {
        with_free_prices(&game.without_price_rules(), &free::options(options), budget)
    })?;
    let referee = Referee { game, options, problem: &Problem::new(game, options), budget };
    let solution = match referee.confirm_if_it_holds(&free)? {
        Some(solution) => solution,
        None => {
            let start = Free::new(referee.problem, &free);
            match options.follower {
                Follower::Greedy => greedy::menus::solve(&referee, &start),
                Follower::Fractional => fractional::menus::solve(&referee, &start),
                Follower::Optimal => optimal::solve_on_menus(&referee, &start),
            }?
        }
    };
    let free_prices = limits_prices.then(|| Comparison::beside(&solution, &free));
    Ok(Solution { nodes: solution.nodes + free.nodes, free_prices, ..solution })
}

/// All its followers do the same, so the game is that of one of them.
fn with_one_segment(
    game: &Game,
    of_one: &Game,
    options: &Options,
    budget: &Budget,
) -> Result<Solution, Error> {
    let count = game.followers().clone();
    let tolerance = Number(&options.tolerance.0 / &count.0);
    let one = solve_within(of_one, &Options { tolerance, ..options.clone() }, budget)?;
    let times = |Comparison { value, bound }| Comparison { value: &value * &count, bound: &bound * &count };
    Ok(Solution {
        value: &one.value * &count,
        bound: &one.bound * &count,
        free_prices: one.free_prices.map(times),
        response: one.response.for_all_of(game, options),
        ..one
    })
}

fn with_segments(game: &Game, options: &Options, budget: &Budget) -> Result<Solution, Error> {
    let solve = |game: &Game, options: &Options, budget: &Budget| {
        segments::solve(game, options, budget, solve_within)
    };
    if !(game.has_rule_or_step(&options.rules()) || options.no_subsidy) {
        return solve(game, options, budget);
    }
    let without_rules = Options { no_subsidy: false, ..free::options(options) };
    let free = budget.aside(options.tuning.segments.free_prices, |budget| {
        solve(&game.without_price_rules(), &Options { ties: options.ties, ..without_rules }, budget)
    })?;
    let solution = solve(game, options, budget)?;
    Ok(Solution { free_prices: Some(Comparison::beside(&solution, &free)), ..solution })
}
