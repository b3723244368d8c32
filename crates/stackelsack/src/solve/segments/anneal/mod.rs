//! The primal heuristic: simulated annealing, in rounds that grow longer. It proves nothing.

mod basket;
mod choices;
mod knapsack;
mod moves;
mod rules;
mod shelf;
mod start;
mod walk;

use std::sync::{Mutex, MutexGuard, PoisonError};

use dashu_ratio::RBig;

use super::allowed::repaired;
use super::axis::Axis;
use super::cells::polish;
use super::market::{Asks, Market, PriceSearch};
use crate::Follower;
use crate::budget::{Meter, Pace, Stop, if_it_fits};
use crate::kernel::random::Random;
use crate::solve::referee::Referee;
use crate::tuning::segments::Mechanism;
use knapsack::Entry;
use shelf::NOT_OFFERED;
use walk::Walk;

const STEPS_PER_PROPOSAL: usize = 200;
/// A round has one step for so many of all rounds before it.
const STEPS_PER_STEP_OF_A_ROUND: u64 = 4;
/// The first annealing has about so many rounds.
const FIRST_ROUNDS: u64 = 6;
/// However little time is left, a round gets a millisecond.
const SHORTEST_ROUND: u64 = 1 << 20;

/// Shared by all threads.
pub(super) struct Annealer<'a> {
    market: &'a Market<'a>,
    referee: &'a Referee<'a>,
    least_length: u64,
    state: Mutex<State>,
}

#[derive(Clone, Default)]
struct State {
    asks: Vec<f64>,
    value: f64,
    rounds: u64,
    effort: Effort,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    /// Of all rounds that have begun.
    pub steps: u64,
    /// The same at the last round that found clearly better asks.
    pub fruitful_steps: u64,
}

impl<'a> Annealer<'a> {
    /// Anneals for about so many steps. `None` where it is switched off, floats will not do, or it does not fit.
    pub fn start(
        market: &'a Market<'a>,
        referee: &'a Referee<'a>,
        allowed: &Asks,
        steps: u64,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<Option<Self>, Stop> {
        if !market.is_tame() || market.axes.is_empty() {
            return Ok(None);
        }
        let new = || if_it_fits(Self::new(market, referee, allowed, steps / FIRST_ROUNDS, search, meter));
        let Some(annealer) = meter.attempt(Mechanism::Annealing, new, Option::is_some)?.flatten() else {
            return Ok(None);
        };
        annealer.run(Mechanism::Annealing, |effort| effort.steps >= steps, search, meter)?;
        Ok(Some(annealer))
    }

    /// Offers its first prices. No round will have fewer steps than `least_length`, unless time runs out.
    fn new(
        market: &'a Market<'a>,
        referee: &'a Referee<'a>,
        allowed: &Asks,
        least_length: u64,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<Self, Stop> {
        let _memory = meter.reserve::<Entry>(2 * market.size())?;
        let mut starts = Vec::from_iter(exact(market, &start::first_asks(market, meter)?, meter)?);
        if market.axes.iter().any(|axis| axis.today.is_some()) {
            starts.extend(repaired(
                market,
                market.axes.iter().map(|axis| axis.today.clone()).collect(),
                meter,
            )?);
        }
        starts.extend((starts.is_empty() || market.has_list_rules()).then(|| allowed.clone()));
        let (mut state, mut best) = (State { value: f64::NEG_INFINITY, ..State::default() }, allowed);
        for start in &starts {
            let rough = start.iter().map(|ask| ask.as_ref().map_or(NOT_OFFERED, |ask| ask.to_f64().value()));
            let Walk { asks, value, .. } = Walk::new(market, rough.collect(), 1, meter)?;
            if value > state.value || state.asks.is_empty() {
                (state.asks, state.value, best) = (asks, value, start);
            }
        }
        referee.offer_replayed(market.prices(best.clone()), search, meter)?;
        Ok(Self { market, referee, least_length, state: Mutex::new(state) })
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes rounds until the effort is enough, or a round does not fit into the memory. They count for `mechanism`.
    pub fn run(
        &self,
        mechanism: Mechanism,
        is_enough: impl Fn(Effort) -> bool,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let mut pace = Pace::new(meter.budget);
        while !is_enough(self.lock().effort) {
            let steps = self.next_length().min(pace.steps_that_fit().max(SHORTEST_ROUND));
            if if_it_fits(self.paced_round(mechanism, steps, &mut pace, search, meter))?.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Makes one round beside the proof.
    pub fn round(&self, search: &PriceSearch, meter: &Meter) -> Result<(), Stop> {
        let steps = self.next_length().min(self.market.numbers.longest_round_beside_the_proof);
        self.paced_round(Mechanism::Annealing, steps, &mut Pace::new(meter.budget), search, meter)
    }

    fn paced_round(
        &self,
        mechanism: Mechanism,
        steps: u64,
        pace: &mut Pace,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let round = || {
            let Some(asks) = pace.round(steps, || self.cool(steps, meter))? else { return Ok(false) };
            pace.take_up(|| self.adopt(asks, steps, search, meter)).map(|()| true)
        };
        meter.attempt(mechanism, round, |&has_found| has_found).map(drop)
    }

    /// The steps that the next round should have.
    fn next_length(&self) -> u64 {
        let sweep = 100 * (self.market.axes.len() * self.market.buyers.len()) as u64;
        (self.lock().effort.steps / STEPS_PER_STEP_OF_A_ROUND)
            .max(10 * sweep)
            .max(self.least_length)
            .min(1 << 34)
    }

    /// Heats the best asks so far, cools them within so many steps, and returns better ones if it has met any.
    fn cool(&self, steps: u64, meter: &Meter) -> Result<Option<Vec<f64>>, Stop> {
        let _memory = meter.reserve::<Entry>(2 * self.market.size())?;
        let State { asks, value, rounds, .. } = {
            let mut state = self.lock();
            (state.rounds, state.effort.steps) = (state.rounds + 1, state.effort.steps + steps);
            state.clone()
        };
        let random = &mut Random::seeded([rounds]);
        let mut walk = Walk::new(self.market, asks, 1, meter)?;
        let (mut best_asks, mut best_value) = (Vec::new(), value + value.abs() * 1e-12);
        let spread = self.market.numbers.spread_of_temperature.powf(random.fraction() - 0.5);
        let hottest = self.temperature(value, steps) * spread;
        let (began, mut changes) = (meter.spent(), Vec::new());

        while let Some(left) = steps.checked_sub(meter.spent() - began) {
            meter.spend(STEPS_PER_PROPOSAL + std::mem::take(&mut walk.bench.steps))?;
            walk.propose(random, &mut changes);
            let temperature = hottest * (left as f64 / steps as f64).powi(2);
            let least_value = walk.value + temperature * (1.0 - random.fraction()).ln();
            if !changes.is_empty() && walk.try_out(&changes, least_value, meter)? && walk.value > best_value {
                best_value = walk.value;
                best_asks.clone_from(&walk.asks);
            }
        }
        match walk.follower {
            Follower::Optimal => meter.count(Mechanism::AnnealingKnapsack, steps, !best_asks.is_empty()),
            Follower::Greedy | Follower::Fractional => {}
        }
        Ok((!best_asks.is_empty()).then_some(best_asks))
    }

    /// `steps` are those of the round that has found the asks.
    fn adopt(&self, asks: Vec<f64>, steps: u64, search: &PriceSearch, meter: &Meter) -> Result<(), Stop> {
        let _memory = meter.reserve::<Entry>(2 * self.market.size())?;
        let mut walk = Walk::new(self.market, asks, 1, meter)?;
        meter.within(steps / 4, || walk.tidy(meter))?;
        let mut state = self.lock();
        if walk.value <= state.value {
            return Ok(());
        }
        if walk.value > state.value * (1.0 + 1e-5f64.copysign(state.value)) {
            state.effort.fruitful_steps = state.effort.steps;
        }
        (state.value, state.asks) = (walk.value, walk.asks.clone());
        drop(state);
        self.offer(&walk.asks, steps, search, meter)
    }

    /// About what chance adds to the value when one ask moves, and less if the round is too short to recover from that.
    fn temperature(&self, value: f64, steps: u64) -> f64 {
        let (items, buyers) = (self.market.axes.len() as f64, self.market.buyers.len() as f64);
        let sweeps = steps as f64 / (100.0 * items * buyers);
        let haste = (sweeps / self.market.numbers.sweeps_at_full_temperature).sqrt().min(1.0);
        self.market.numbers.temperature * haste * value.abs() / (items * (buyers * items).sqrt())
    }

    fn offer(&self, asks: &[f64], steps: u64, search: &PriceSearch, meter: &Meter) -> Result<(), Stop> {
        let Some(exact) = exact(self.market, asks, meter)? else { return Ok(()) };
        let numbers = self.market.numbers;
        let most = match self.market.follower {
            Follower::Greedy | Follower::Fractional => numbers.most_polished,
            Follower::Optimal => numbers.most_polished_against_optimal,
        };
        self.referee.offer_replayed(self.market.prices(exact.clone()), search, meter)?;
        if asks.len() <= most && self.market.axes.iter().any(|axis| axis.is_band()) {
            let steps = steps.clamp(numbers.steps_to_polish / 100, numbers.steps_to_polish);
            let before = search.incumbent().low;
            let polished = || if_it_fits(meter.within(steps, || polish(self.market, &exact, search, meter)));
            meter.attempt(Mechanism::Polishing, polished, |_| search.incumbent().low > before)?;
        }
        Ok(())
    }
}

/// The nearest allowed asks, since a float may miss a long one.
fn exact(market: &Market, asks: &[f64], meter: &Meter) -> Result<Option<Asks>, Stop> {
    let exact = |(&ask, axis): (&f64, &Axis)| match ask {
        NOT_OFFERED => None,
        _ if ask == axis.rough.today => axis.today.clone(),
        // A link can leave an ask between two ticks, with all the digits of a float.
        _ if ask > axis.rough.low && ask < axis.rough.high => RBig::try_from(ask.round()).ok(),
        _ => RBig::try_from(ask).ok(),
    };
    repaired(market, asks.iter().zip(&market.axes).map(exact).collect(), meter)
}
