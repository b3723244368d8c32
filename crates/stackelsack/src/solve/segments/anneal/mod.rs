//! Good prices by simulated annealing, in rounds that grow longer. It proves nothing.

mod knapsack;
mod moves;
mod shelf;
mod start;
mod walk;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use dashu_ratio::RBig;

use super::axis::Axis;
use super::cells::polish;
use super::market::{Market, PriceSearch};
use crate::Follower;
use crate::budget::{Meter, Stop};
use crate::kernel::random::Random;
use crate::solve::referee::Referee;
use knapsack::Entry;
use shelf::NOT_OFFERED;
use walk::Walk;

const STEPS_PER_PROPOSAL: usize = 200;
/// A round has one step for so many of all rounds before it.
const STEPS_PER_STEP_OF_A_ROUND: u64 = 4;
/// The best heat depends on the game, so rounds differ in it by up to this factor.
const SPREAD_OF_HEAT: f64 = 8.0;
/// In a sweep, each ask is moved about once.
const SWEEPS_AT_FULL_HEAT: f64 = 500.0;
/// With more items, the linear program that polishes a list takes longer than it is worth.
const MOST_POLISHED: usize = 32;
const MOST_POLISHED_AGAINST_OPTIMAL: usize = 10;
const STEPS_TO_POLISH: u64 = 400_000_000;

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
    /// Offers its first prices. No round will have fewer steps than `least_length`, unless time runs out.
    pub fn start(
        market: &'a Market<'a>,
        referee: &'a Referee<'a>,
        least_length: u64,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<Self, Stop> {
        let _memory = meter.reserve::<Entry>(2 * market.size())?;
        let Walk { asks, value, .. } = Walk::new(market, start::first_asks(market, meter)?, 1, meter)?;
        let annealer = Self {
            market,
            referee,
            least_length,
            state: Mutex::new(State { asks: asks.clone(), value, ..State::default() }),
        };
        referee.offer_replayed(market.prices(annealer.exact(&asks)), search, meter)?;
        Ok(annealer)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes rounds until the effort is enough.
    pub fn run(
        &self,
        is_enough: impl Fn(Effort) -> bool,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let budget = meter.budget;
        let (mut steps_a_second, mut time_to_adopt) = (f64::INFINITY, Duration::ZERO);
        while !is_enough(self.lock().effort) {
            // A round that the time limit cuts short is lost, so the last ones are made to fit.
            let time = budget.time_left().map(|left| left.saturating_sub(time_to_adopt).as_secs_f64());
            let fitting = time.map_or(u64::MAX, |time| (0.8 * time * steps_a_second) as u64);
            let (steps, began) = (self.next_length().min(fitting.max(1 << 20)), budget.elapsed());
            let better = self.cool(steps, meter)?;
            let cooled = budget.elapsed();
            steps_a_second = steps as f64 / (cooled - began).as_secs_f64();
            if let Some(asks) =
                better.filter(|_| budget.time_left().is_none_or(|left| left > time_to_adopt / 2))
            {
                self.adopt(asks, steps, search, meter)?;
                time_to_adopt = budget.elapsed() - cooled;
            }
        }
        Ok(())
    }

    /// Makes one round of at most so many steps.
    pub fn round(&self, most_steps: u64, search: &PriceSearch, meter: &Meter) -> Result<(), Stop> {
        let steps = self.next_length().min(most_steps);
        self.cool(steps, meter)?.map_or(Ok(()), |asks| self.adopt(asks, steps, search, meter))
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
        let (mut best_asks, mut best_value) = (Vec::new(), value + value * 1e-12);
        let hottest = self.heat(value, steps) * SPREAD_OF_HEAT.powf(random.fraction() - 0.5);
        let (began, mut changes) = (meter.spent(), Vec::new());

        while let Some(left) = steps.checked_sub(meter.spent() - began) {
            meter.spend(STEPS_PER_PROPOSAL + std::mem::take(&mut walk.bench.steps))?;
            walk.propose(random, &mut changes);
            let heat = hottest * (left as f64 / steps as f64).powi(2);
            let least_value = walk.value + heat * (1.0 - random.fraction()).ln();
            if !changes.is_empty() && walk.try_out(&changes, least_value, meter)? && walk.value > best_value {
                best_value = walk.value;
                best_asks.clone_from(&walk.asks);
            }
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
        if walk.value > state.value * (1.0 + 1e-5) {
            state.effort.fruitful_steps = state.effort.steps;
        }
        (state.value, state.asks) = (walk.value, walk.asks.clone());
        drop(state);
        self.offer(&walk.asks, steps, search, meter)
    }

    /// About what chance adds to the value when one ask moves, and less if the round is too short to recover from that.
    fn heat(&self, value: f64, steps: u64) -> f64 {
        let (items, buyers) = (self.market.axes.len() as f64, self.market.buyers.len() as f64);
        let sweeps = steps as f64 / (100.0 * items * buyers);
        let haste = (sweeps / SWEEPS_AT_FULL_HEAT).sqrt().min(1.0);
        0.4 * haste * value / (items * (buyers * items).sqrt())
    }

    fn offer(&self, asks: &[f64], steps: u64, search: &PriceSearch, meter: &Meter) -> Result<(), Stop> {
        let exact = self.exact(asks);
        let most = if self.market.follower == Follower::Optimal {
            MOST_POLISHED_AGAINST_OPTIMAL
        } else {
            MOST_POLISHED
        };
        self.referee.offer_replayed(self.market.prices(exact.clone()), search, meter)?;
        if asks.len() <= most && self.market.axes.iter().any(|axis| axis.is_band()) {
            match meter.within(steps.clamp(STEPS_TO_POLISH / 100, STEPS_TO_POLISH), || {
                polish(self.market, &exact, search, meter)
            }) {
                Ok(_) | Err(Stop::Memory) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(())
    }

    /// The nearest allowed asks, since a float may miss a long one.
    fn exact(&self, asks: &[f64]) -> Vec<Option<RBig>> {
        let exact = |(&ask, axis): (&f64, &Axis)| {
            let ask = RBig::try_from(ask).ok().filter(|_| ask != NOT_OFFERED)?;
            axis.up_to(&ask, false).or_else(|| axis.down_to(&ask, false))
        };
        asks.iter().zip(&self.market.axes).map(exact).collect()
    }
}
