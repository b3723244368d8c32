//! The general engine: one list of prices for any followers, under every rule. `docs/algorithms/segments.md` has the method.

mod allowed;
mod anneal;
mod axis;
mod boxes;
mod buyer;
mod caps;
mod ceiling;
mod cells;
mod links;
mod market;
mod proof;
mod separate;
#[cfg(test)]
mod tests;

use dashu_ratio::RBig;

use super::Problem;
use super::referee::Referee;
use crate::budget::{Budget, Meter, Stop};
use crate::follower::Offers;
use crate::number::sum;
use crate::search::Replay;
use crate::tuning::segments::Mechanism;
use crate::{Comparison, Error, Follower, Game, Model, Number, Options, Solution, Status};
use anneal::{Annealer, Effort};
use market::{Market, PriceSearch, Prices, counted, may_sell_nothing};
use proof::Proof;
use separate::{Separate, SolveOne};

pub(super) fn solve(
    game: &Game,
    options: &Options,
    budget: &Budget,
    solve_one: SolveOne,
) -> Result<Solution, Error> {
    let options = &Options { gap: options.gap.clone().or(Number::ratio(1, 10_000)), ..options.clone() };
    let referee = Referee { game, options, problem: &Problem::new(game, options), budget };
    let market = match Market::new(game, options, budget) {
        Err(Error::Stopped(status)) => return without_market(&referee, status),
        market => market?,
    };
    let today = allowed_today(&referee);
    let first_asks = match &today {
        Some(prices) => market.asks(prices),
        None if market.may_sell_nothing => vec![None; market.axes.len()],
        None => allowed::first_list(&market, game, &Meter::new(&referee.overtime()))?,
    };
    let is_news = today.is_some() || !market.may_sell_nothing;
    let first = first_replay(&referee, is_news.then(|| market.prices(first_asks.clone())))?;
    let mut separate = Separate::new(&market, &Meter::new(budget));
    let solution =
        referee.search_below(separate.bound(&market), &RBig::ONE, Prices::clone, |search, meter| {
            start(&referee, first, search)?;
            let patience = patience(&market);
            let first_steps = patience.min(market.numbers.first_annealing);
            let annealer = Annealer::start(&market, &referee, &first_asks, first_steps, search, meter)?;
            separate.tighten(&market, &referee, solve_one, search, meter)?;
            let proof = Proof::new(&market, separate.ceilings(&market).collect(), annealer.as_ref(), search);
            if is_proved_early(&market, &proof, patience, meter)? {
                return Ok(());
            }
            if let Some(annealer) = &annealer
                && patience > first_steps
                && meter.tuning().uses(Mechanism::LongAnnealing)
            {
                let is_enough = |effort: Effort| effort.steps >= patience.max(2 * effort.fruitful_steps);
                budget.on_all_threads(|meter| {
                    annealer.run(Mechanism::LongAnnealing, is_enough, search, meter)
                })?;
            }
            proof.search(meter)
        })?;
    let separate_lists = (game.segments().len() > 1).then(|| separate.comparison(&market, &solution));
    Ok(Solution { separate_lists, ..solution })
}

fn allowed_today(Referee { game, problem, .. }: &Referee) -> Option<Vec<Option<Number>>> {
    game.today().filter(|today| Offers::new(today.clone()).validate(game, &problem.rules).is_ok())
}

/// The replay of the first list. Without one, the search starts from selling nothing, or cannot start.
fn first_replay(referee: &Referee, prices: Option<Prices>) -> Result<Option<(Replay, Prices)>, Error> {
    let Some(prices) = prices else { return Ok(None) };
    match referee.replay(prices.clone(), &Meter::new(&referee.overtime())) {
        Err(Error::Stopped(_)) if may_sell_nothing(referee.game, &referee.problem.rules) => Ok(None),
        replay => Ok(Some((replay?, prices))),
    }
}

fn start(referee: &Referee, first: Option<(Replay, Prices)>, search: &PriceSearch) -> Result<(), Stop> {
    let Some((replay, prices)) = first else { return Ok(()) };
    if replay.payoff < RBig::ZERO && may_sell_nothing(referee.game, &referee.problem.rules) {
        return Ok(());
    }
    search.start_from(replay, prices)
}

/// Short tries at the proof, for games that may be much easier than their size suggests.
fn is_proved_early(market: &Market, proof: &Proof, patience: u64, meter: &Meter) -> Result<bool, Stop> {
    let numbers = market.numbers;
    let attempt = |mechanism, steps, in_boxes| {
        let proved =
            meter.attempt(mechanism, || proof.search_briefly(steps, in_boxes, meter), |&is_over| is_over);
        proved.map(|proved| proved == Some(true))
    };
    let (is_blind, is_long) = (boxes_see_little(market), patience > 10 * numbers.early_proof);
    Ok(market.is_tame()
        && ((is_blind || is_long) && attempt(Mechanism::EarlyProof, numbers.early_proof, true)?
            || is_blind && attempt(Mechanism::CellsFirst, numbers.cells_first, false)?))
}

/// In the user's numbers, whatever the rules.
///
/// ```text
/// bound = Σ count[s] · (the profits of the leader's items to s, or where prices are weights, its capacity)
/// ```
pub(super) fn bound_without_search(game: &Game, model: Model) -> RBig {
    let most = |own: &Game| match model {
        Model::Objective => own.leader().fold(RBig::ZERO, |sum, item| sum + &item.profit.0),
        Model::Constraint | Model::Revenue => own.capacity().0.clone(),
    };
    sum(counted(game).map(|(count, own)| most(own) * count))
}

/// Keeps today's prices or sells nothing, where a limit has come before the search could begin.
fn without_market(referee: &Referee, status: Status) -> Result<Solution, Error> {
    let Referee { game, options, problem, budget } = referee;
    let bound = bound_without_search(game, options.model);
    let in_whole_units = |price: Option<Number>| Some(problem.in_whole_units(&price?.0));
    let today = allowed_today(referee).map(|prices| prices.into_iter().map(in_whole_units).collect());
    let first = first_replay(referee, today)?;
    if first.is_none() && !may_sell_nothing(game, &problem.rules) {
        return Err(Error::Stopped(status));
    }
    let solution =
        referee.search_below(problem.in_whole_units(&bound), &RBig::ONE, Prices::clone, |search, _| {
            start(referee, first, search).and_then(|()| budget.check()).and(Err(Stop::Memory))
        })?;
    let separate_lists = (game.segments().len() > 1)
        .then(|| Comparison { value: solution.value.clone(), bound: Number(bound) });
    Ok(Solution { separate_lists, ..solution })
}

/// In subset sum an item ties with all rivals at one ask, and every box across that goes to the exact search. With few
/// items, that does better on the whole game than on its many boxes.
fn boxes_see_little(market: &Market) -> bool {
    let skips_by_order = match market.follower {
        Follower::Greedy => true,
        Follower::Fractional | Follower::Optimal => false,
    };
    skips_by_order
        && market.suits_boxes()
        && market.axes.len() <= market.numbers.most_items_for_cells_first
        && market.buyers.iter().all(|buyer| buyer.game.scaled().subset_sum)
}

/// The steps that annealing gets before the proof: a small share of what that will take.
fn patience(market: &Market) -> u64 {
    let steps = 3f64.powi(market.axes.len().min(100) as i32)
        * market.numbers.annealing_per_item
        * market.size() as f64;
    (steps as u64).min(market.numbers.most_annealing)
}
