//! Picks the solver for a game, and has the follower replay its prices.

mod choice;
mod fractional;
mod free;
mod greedy;
mod menus;
pub(crate) mod optimal;
mod referee;
mod segments;
#[cfg(test)]
mod tests;
mod today;
pub(crate) mod view;

use std::ops::ControlFlow;

use crate::budget::{Budget, refuse_unless_it_fits, unwatched};
use crate::{Algorithm, Comparison, Error, Follower, Game, Number, Options, Progress, Solution, Ties};
use choice::{Solver, limits_prices};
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
/// [`Error::Input`] if the options do not go together, if no list of prices meets the rules, or if the paper's algorithm
/// does not cover the game or needs more than the memory limit. [`Error::Stopped`] if the rules do not allow selling
/// nothing, and a limit comes before any allowed list has been found and replayed.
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
    refuse_unless_it_fits(game)?;
    let price_unit = match game.segment_games() {
        [only] => only.scaled().price_unit(options.model).to_f64_fast() * game.followers().to_f64(),
        _ => game.scaled().price_unit(options.model).to_f64_fast(),
    };
    let budget = Budget::new(options, price_unit, &watcher);
    options.validate()?;
    let baseline = today::baseline(game, options, &budget)?;
    let solution = solve_within(game, options, &budget)
        .or_else(|error| today::despite(error, baseline.as_ref(), &budget))?;
    let solution = today::no_worse_than(baseline, solution, options)?;
    Ok(Solution { statistics: budget.statistics(), ..solution })
}

pub(crate) fn solve_within(game: &Game, options: &Options, budget: &Budget) -> Result<Solution, Error> {
    options.validate()?;
    let solver = Solver::of(game, &options.rules());
    let is_plain = match (solver, game.segment_games()) {
        (Solver::OneSegment, [only]) => Solver::of(only, &options.rules()) == Solver::FreePrices,
        _ => solver == Solver::FreePrices,
    };
    if options.algorithm == Algorithm::Paper && !(is_plain && options.ties == Ties::Leader) {
        let rules = game.general_rule(&options.rules()).unwrap_or("price rules, ties against or segments");
        return Err(Error::Input(format!("the paper's algorithms know no {rules}; use the algorithm auto")));
    }
    match solver {
        Solver::FreePrices => with_free_prices(game, options, budget),
        Solver::Menus => with_rules(game, options, budget),
        Solver::OneSegment => with_one_segment(game, &game.segment_games()[0], options, budget),
        Solver::General => in_general(game, options, budget),
    }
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
    let limits_prices = limits_prices(game, &options.rules());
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

fn in_general(game: &Game, options: &Options, budget: &Budget) -> Result<Solution, Error> {
    let solve = |game: &Game, options: &Options, budget: &Budget| {
        segments::solve(game, options, budget, solve_within)
    };
    let rules = options.rules();
    // The free game would still have these, and so be no measure of what the rules cost.
    let has_list_rules =
        !game.links().is_empty() || rules.max_changes.is_some() || game.required(&rules).any(|is| is);
    if has_list_rules || !(game.has_rule_or_step(&rules) || options.no_subsidy) {
        return solve(game, options, budget);
    }
    let without_rules = Options { no_subsidy: false, ..free::options(options) };
    let free = budget.aside(options.tuning.segments.free_prices, |budget| {
        solve_within(&game.without_price_rules(), &Options { ties: options.ties, ..without_rules }, budget)
    })?;
    let solution = solve(game, options, budget)?;
    Ok(Solution { free_prices: Some(Comparison::beside(&solution, &free)), ..solution })
}
