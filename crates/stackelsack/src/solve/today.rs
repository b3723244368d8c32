//! Holds every solver's result against today's prices.

use super::referee::grace;
use super::segments::bound_without_search;
use crate::budget::{Budget, Meter, Stop};
use crate::{Baseline, Comparison, Error, Game, Number, Options, Solution, Statistics, Status, follower};

/// It comes before the search, and gets the time of a replay however short the limit is.
pub(super) fn baseline(game: &Game, options: &Options, budget: &Budget) -> Result<Option<Baseline>, Error> {
    if !game.has_today() {
        return Ok(None);
    }
    let overtime = budget.overtime(grace(game));
    let baseline = follower::baseline(game, options, &Meter::new(&overtime))?;
    if baseline.is_none() && overtime.check() == Err(Stop::Interrupt) {
        _ = budget.stop(Stop::Interrupt);
    }
    Ok(baseline)
}

/// Today's prices, if they are allowed and the error is only that a limit has left the search without any.
pub(super) fn despite(error: Error, baseline: Option<&Baseline>, budget: &Budget) -> Result<Solution, Error> {
    let (&Error::Stopped(status), Some(Baseline { response, broken_rule: None })) = (&error, baseline) else {
        return Err(error);
    };
    Ok(Solution {
        status,
        value: response.payoff().clone(),
        bound: Number(bound_without_search(response.game(), response.rules().model)),
        response: response.clone(),
        seconds: budget.elapsed().as_secs_f64(),
        nodes: 0,
        free_prices: None,
        separate_lists: None,
        statistics: Statistics::default(),
    })
}

/// The solution beside the baseline, and with today's prices if they are allowed and its own earn no more.
pub(super) fn no_worse_than(
    baseline: Option<Baseline>,
    mut solution: Solution,
    options: &Options,
) -> Result<Solution, Error> {
    let Some(Baseline { response: today, broken_rule }) = &baseline else { return Ok(solution) };
    let (earned, found) = (today.payoff(), solution.response.payoff());
    let is_complete = today.game().may_withhold(today.rules()) || today.offers().iter().all(Option::is_some);
    if broken_rule.is_none() && (earned > found || earned == found && is_complete) {
        if *earned > solution.bound {
            return Err(Error::Internal(format!(
                "today's prices earn {earned}, above the bound {}",
                solution.bound
            )));
        }
        solution.value = solution.value.max(earned.clone());
        solution.response = today.clone();
        for Comparison { value, .. } in solution.free_prices.iter_mut().chain(&mut solution.separate_lists) {
            *value = earned.max(value).clone();
        }
        if solution.value == solution.bound {
            solution.status = Status::Optimal;
        } else if options.gap >= Some(solution.gap()) {
            solution.status = Status::WithinGap;
        }
    }
    Ok(Solution { response: solution.response.beside(baseline), ..solution })
}
