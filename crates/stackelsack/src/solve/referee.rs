//! Sets up the search for a solver, and holds its claims against what the follower really does.

use std::time::Duration;

use dashu_ratio::RBig;

use super::Problem;
use crate::budget::{Budget, Meter, Stop};
use crate::game::Menu;
use crate::search::{Outcome, Replay, Search};
use crate::{Error, Game, Number, Options, Owner, Solution, Statistics, Status, follower};

/// What a replay gets after a stop.
const GRACE: Duration = Duration::from_millis(60);
const GRACE_PER_ITEM: Duration = Duration::from_micros(4);

pub(super) fn grace(game: &Game) -> Duration {
    GRACE + GRACE_PER_ITEM * items_to_replay(game) as u32
}

fn items_to_replay(game: &Game) -> usize {
    let of_segments = game.segment_games().iter().map(|game| game.items().len());
    of_segments.sum::<usize>().max(game.items().len())
}

/// The answer to a game that needs no search.
pub(super) struct Proved {
    pub value: RBig,
    pub prices: Vec<RBig>,
}

impl Proved {
    pub fn whole(value: u128, prices: Vec<RBig>) -> Self {
        Self { value: value.into(), prices }
    }
}

pub(super) struct Referee<'a> {
    pub game: &'a Game,
    pub options: &'a Options,
    pub problem: &'a Problem<'a>,
    pub budget: &'a Budget<'a>,
}

impl Referee<'_> {
    /// Runs a solver. `prices` gives a strategy one price for each of the leader's items, which together earn its
    /// value less the tolerance at most; a price of `None` is [`Problem::unsold_offer`]. `solver` returns `Ok` once no strategy can beat the incumbent.
    pub fn search<S, P: Into<Option<RBig>>>(
        &self,
        prices: impl Fn(&S) -> Vec<P> + Sync,
        solver: impl FnOnce(&Search<S>, &Meter) -> Result<(), Stop>,
    ) -> Result<Solution, Error> {
        self.search_in_ticks(&RBig::ONE, prices, solver)
    }

    /// As `search`, with values and bounds in ticks, of which a whole unit has `per_unit`. Prices are in whole units.
    pub fn search_in_ticks<S, P: Into<Option<RBig>>>(
        &self,
        per_unit: &RBig,
        prices: impl Fn(&S) -> Vec<P> + Sync,
        solver: impl FnOnce(&Search<S>, &Meter) -> Result<(), Stop>,
    ) -> Result<Solution, Error> {
        self.search_below(self.problem.plain_bound(), per_unit, prices, solver)
    }

    /// As `search_in_ticks`, where no value is above `bound` in whole units.
    pub fn search_below<S, P: Into<Option<RBig>>>(
        &self,
        bound: RBig,
        per_unit: &RBig,
        prices: impl Fn(&S) -> Vec<P> + Sync,
        solver: impl FnOnce(&Search<S>, &Meter) -> Result<(), Stop>,
    ) -> Result<Solution, Error> {
        let judge = |strategy: Option<&S>, meter: &Meter| {
            let Replay { payoff, response } = match strategy {
                Some(strategy) => self.replay(prices(strategy), meter),
                None => self.replay(self.nothing(), meter),
            }?;
            Ok(Replay { payoff: payoff * per_unit, response })
        };
        let gap = self.options.gap.as_ref().map_or(0.0, |gap| gap.0.to_f64().value());
        let search = Search::new(self.budget, &judge, gap, bound * per_unit)
            .counting_in(per_unit.to_f64_fast().recip())
            .with_replays_of(self.replay_steps() as u64);
        let end = solver(&search, &Meter::new(self.budget));
        let outcome = search.conclude(end, grace(self.game))?;
        self.confirm(Outcome { value: outcome.value / per_unit, bound: outcome.bound / per_unit, ..outcome })
    }

    pub fn confirm_proved(&self, Proved { value, prices }: Proved) -> Result<Solution, Error> {
        let replay = Some(self.replay(prices, &Meter::new(self.budget))?);
        self.confirm(Outcome { status: Status::Optimal, bound: value.clone(), value, replay, nodes: 0 })
    }

    /// The solution of the free game as one of this game, if it is proved, and its prices are allowed and earn as much.
    pub fn confirm_if_it_holds(&self, free: &Solution) -> Result<Option<Solution>, Error> {
        let Self { game, options, problem, budget } = self;
        let withholds = game.may_withhold(&problem.rules);
        let rows = free.response.rows().filter(|row| row.item.owner == Owner::Leader);
        let offers: Vec<_> =
            rows.map(|row| row.price.filter(|_| !(withholds && row.packed.is_zero())).cloned()).collect();
        let is_allowed =
            |(menu, offer): (Menu, &Option<Number>)| offer.as_ref().is_none_or(|price| menu.allows(&price.0));
        // A step or a floor can keep prices from a value that they only approach. Without either, prices can come as
        // close here as they do there.
        let is_in_reach = *free.response.payoff() == free.value || !withholds;
        if !matches!(free.status, Status::Optimal | Status::WithinGap)
            || !is_in_reach
            || !game.menus(&problem.rules).zip(&offers).all(is_allowed)
        {
            return Ok(None);
        }
        let response = match follower::answer(game, offers, options, &Meter::new(budget)) {
            Err(Error::Stopped(_)) => return Ok(None),
            response => response?,
        };
        let holds = response.payoff() == free.response.payoff();
        let seconds = budget.elapsed().as_secs_f64();
        Ok(holds.then(|| Solution { response, seconds, nodes: 0, ..free.clone() }))
    }

    /// Offers prices for what the follower's answer to them earns.
    pub fn offer_replayed(
        &self,
        prices: Vec<Option<RBig>>,
        search: &Search<Vec<Option<RBig>>>,
        meter: &Meter,
    ) -> Result<(), Stop> {
        match self.replay(prices.clone(), meter) {
            Ok(replay) => search.offer_replayed(replay, prices),
            // A stop shows at the search's next look at the budget.
            Err(Error::Stopped(_)) => Ok(()),
            // Without this offer the search is still right.
            Err(error) => {
                debug_assert!(false, "a solver's prices could not be replayed: {error}");
                Ok(())
            }
        }
    }

    /// A budget that outlasts a stop by the time of a replay.
    pub fn overtime(&self) -> Budget<'_> {
        self.budget.overtime(grace(self.game))
    }

    fn replay_steps(&self) -> usize {
        self.options.tuning.frame.replay_steps_per_item * items_to_replay(self.game)
    }

    fn nothing(&self) -> Vec<Option<RBig>> {
        vec![None; self.problem.leader.len()]
    }

    fn in_user_units(&self, prices: Vec<impl Into<Option<RBig>>>) -> Vec<Option<Number>> {
        let unsold = self.problem.unsold_offer();
        let offer =
            |price: Option<RBig>| Some(Number(self.problem.in_user_units(price.or_else(|| unsold.clone())?)));
        prices.into_iter().map(Into::into).map(offer).collect()
    }

    pub fn replay(&self, prices: Vec<impl Into<Option<RBig>>>, meter: &Meter) -> Result<Replay, Error> {
        let response = follower::answer(self.game, self.in_user_units(prices), self.options, meter)?;
        // The work is done, so a stop has nothing left to save.
        _ = meter.spend(self.replay_steps());
        Ok(Replay { payoff: self.problem.in_whole_units(&response.payoff().0), response })
    }

    fn confirm(&self, Outcome { status, value, bound, replay, nodes }: Outcome) -> Result<Solution, Error> {
        let Self { game, options, problem, budget } = self;
        let bound = if value < bound { problem.shortened(bound) } else { bound };
        let [value, bound] = [value, bound].map(|whole| Number(problem.in_user_units(whole)));
        let unanswered = || follower::no_answer(game, self.in_user_units(self.nothing()), options);
        let response = replay.map_or_else(unanswered, |replay| replay.response);

        let payoff = response.payoff();
        if (payoff + &options.tolerance) < value || *payoff > value || value > bound {
            return Err(Error::Internal(format!(
                "prices for the value {value} with bound {bound} earn {payoff}"
            )));
        }
        let mut solution = Solution {
            status,
            value,
            bound,
            response,
            seconds: budget.elapsed().as_secs_f64(),
            nodes,
            free_prices: None,
            separate_lists: None,
            statistics: Statistics::default(),
        };
        if status != Status::Optimal && solution.response.is_replayed() && options.gap >= Some(solution.gap())
        {
            solution.status = Status::WithinGap;
        }
        Ok(solution)
    }
}
