//! Holds a solver's claim against what the follower really does at its prices.

use super::{Outcome, Problem};
use crate::budget::Budget;
use crate::{Error, Game, Number, Options, Solution, Status, follower};

pub(super) fn confirm(
    game: &Game,
    options: &Options,
    problem: &Problem,
    outcome: Outcome,
    budget: &Budget,
) -> Result<Solution, Error> {
    let in_user_units = |whole| Number(problem.in_user_units(whole));
    let claimed = in_user_units(outcome.value);
    let (status, bound) = match outcome.unfinished {
        Some((stop, bound)) => (stop.into(), in_user_units(bound)),
        None => (Status::Optimal, claimed.clone()),
    };
    let prices = outcome.prices.into_iter().map(in_user_units).collect();
    let response = follower::answer(game, prices, options, budget)?;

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
