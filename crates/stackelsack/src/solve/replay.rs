//! Holds a solver's claim against what the follower really does at its prices.

use std::time::Duration;

use super::{Outcome, Problem, optimal};
use crate::budget::{Budget, unwatched};
use crate::{Error, Follower, Game, Number, Options, Response, Solution, Status, follower};

/// What the optimal follower may still spend on each of two replays once a limit has been met.
const GRACE_TIME: Duration = Duration::from_millis(70);
/// Beside the time for any knapsack of that size, as a sort cannot be stopped anyway.
const GRACE_TIME_PER_ITEM: Duration = Duration::from_micros(5);
const GRACE_MEMORY: u64 = 16 << 20;

pub(super) fn confirm(
    game: &Game,
    options: &Options,
    problem: &Problem,
    outcome: Outcome,
    budget: &Budget,
) -> Result<Solution, Error> {
    let in_user_units = |whole| Number(problem.in_user_units(whole));
    let mut claimed = in_user_units(outcome.value);
    let (mut status, bound) = match outcome.unfinished {
        Some((stop, bound)) => (stop.into(), in_user_units(bound)),
        None => (Status::Optimal, claimed.clone()),
    };
    let prices = outcome.prices.into_iter().map(in_user_units).collect();
    let response = match replay(game, prices, options, budget) {
        Err(Error::Stopped(stopped)) => {
            let prices = optimal::easy_prices(problem).into_iter().map(in_user_units).collect();
            let response = replay_in_grace(game, prices, options).map_err(|_| Error::Stopped(stopped))?;
            if (response.payoff() + &options.tolerance) < claimed {
                claimed = response.payoff().clone();
            }
            status = stopped;
            response
        }
        response => response?,
    };

    let payoff = response.payoff();
    if (payoff + &options.tolerance) < claimed || *payoff > bound || claimed > bound {
        return Err(Error::Internal(format!(
            "prices for the value {claimed} with bound {bound} earn {payoff}"
        )));
    }
    // The prices of an unfinished search can sell more than it had planned.
    let value = claimed.max(payoff.clone());
    let status = if value == bound { Status::Optimal } else { status };
    Ok(Solution { status, value, bound, response, seconds: budget.elapsed().as_secs_f64() })
}

/// Only the optimal follower can be stopped, as it has a knapsack of its own to solve.
fn replay(game: &Game, prices: Vec<Number>, options: &Options, budget: &Budget) -> Result<Response, Error> {
    if options.follower != Follower::Optimal {
        return follower::answer(game, prices, options, budget);
    }
    let in_budget = budget.check().map_err(|stop| Error::Stopped(stop.into()));
    match in_budget.and_then(|()| follower::answer(game, prices.clone(), options, budget)) {
        Err(Error::Stopped(stopped)) => {
            replay_in_grace(game, prices, options).map_err(|_| Error::Stopped(stopped))
        }
        response => response,
    }
}

/// A budget that has stopped stays so, and the replay gets a small one of its own.
fn replay_in_grace(game: &Game, prices: Vec<Number>, options: &Options) -> Result<Response, Error> {
    let grace = Options {
        time_limit: Some(GRACE_TIME + GRACE_TIME_PER_ITEM * game.items().len() as u32),
        memory_limit: options.memory_limit.max(GRACE_MEMORY),
        ..options.clone()
    };
    follower::answer(game, prices, options, &Budget::new(&grace, 1.0, &unwatched))
}
