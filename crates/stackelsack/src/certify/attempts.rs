//! Chooses the bounds to prove, and shares the time among them.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use dashu_ratio::RBig;
use stackelsack_check::Fraction;
use stackelsack_check::limits::NUMBER;

use super::market::Market;
use super::prover;
use super::statement::{self, Statement};
use super::tree::Unproved;
use crate::budget::{Budget, Meter, Stop, Watcher, unwatched};
use crate::{Options, Progress, Status};

/// The time for a proof of some bound once the user has asked to stop.
const AFTER_AN_INTERRUPT: Duration = Duration::from_millis(100);
const FIRST_ALLOWANCE: u64 = 1 << 20;
const GROWTH: u64 = 4;
/// The allowance grows once the bounds that are left to try span this share of the gap, or less.
const CLOSE_ENOUGH: u8 = 8;

/// The limits and the watcher of a whole run, from which each of its phases gets a budget.
pub(super) struct Clock<'a> {
    start: Instant,
    options: &'a Options,
    watcher: Watcher<'a>,
    is_interrupted: AtomicBool,
}

impl<'a> Clock<'a> {
    pub fn new(options: &'a Options, watcher: Watcher<'a>) -> Self {
        Self { start: Instant::now(), options, watcher, is_interrupted: false.into() }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Relaxed)
    }

    /// The options for a phase that may take this share of the time that is left.
    pub fn phase(&self, share: f64, memory: usize) -> Options {
        let left = self.options.time_limit.map(|limit| limit.saturating_sub(self.elapsed()));
        let time_limit =
            left.map(|left| Duration::try_from_secs_f64(left.as_secs_f64() * share).unwrap_or(left));
        Options { time_limit, memory_limit: memory as u64, ..self.options.clone() }
    }

    /// Passes the progress of a phase on, with the time of the whole run.
    pub fn watch(&self, progress: Progress) -> ControlFlow<()> {
        if self.is_interrupted()
            || (self.watcher)(Progress { elapsed: self.elapsed(), ..progress }).is_break()
        {
            self.is_interrupted.store(true, Relaxed);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// A certificate, and its bound in whole units.
pub(super) struct Proof {
    pub bound: RBig,
    pub text: String,
}

impl Proof {
    pub fn plain(statement: &Statement) -> Self {
        let bound = Fraction { numerator: statement.plain_bound(), denominator: 1 };
        Self { bound: bound.numerator.into(), text: statement.head(bound) + "\nplain\nend\n" }
    }
}

pub(super) struct Attempts<'a> {
    pub market: &'a Market<'a>,
    pub clock: &'a Clock<'a>,
    /// The bytes that the market leaves.
    pub memory: usize,
    /// Of the best prices, in whole units. No lower bound is true.
    pub value: RBig,
    pub nodes: u64,
    /// The lowest bound that is proved so far.
    pub best: Proof,
}

impl Attempts<'_> {
    /// Tries one bound, within so many steps and this share of the time that is left.
    pub fn aim_at(&mut self, bound: &RBig, steps: u64, share: f64) -> Result<Result<(), Unproved>, Stop> {
        let clock = self.clock;
        let watcher = |progress| clock.watch(progress);
        let budget = self.budget(&clock.phase(share, self.memory), &watcher);
        self.attempt(bound, steps, &Meter::new(&budget))
    }

    /// Proves as low a bound as this share of the time allows, down to `enough`. Each attempt is a whole proof, so
    /// a stop loses only the last.
    pub fn descend(&mut self, enough: &RBig, share: f64, stop: Status) {
        let clock = self.clock;
        let (mut options, watched) = (clock.phase(share, self.memory), |progress| clock.watch(progress));
        let (most, watcher): (_, Watcher) = match stop {
            _ if clock.is_interrupted() => (AFTER_AN_INTERRUPT, &unwatched),
            // No limit of the user's would end this, so it gets as long as the rest has taken.
            Status::MemoryLimit => (clock.elapsed().max(AFTER_AN_INTERRUPT), &watched),
            _ => (Duration::MAX, &watched),
        };
        options.time_limit = Some(options.time_limit.unwrap_or(most).min(most));
        _ = self.bisect(enough, &Meter::new(&self.budget(&options, watcher)));
    }

    fn budget<'b>(&self, options: &Options, watcher: Watcher<'b>) -> Budget<'b> {
        let budget = Budget::new(options, self.market.statement.payoff_unit.to_f64_fast(), watcher);
        budget.report(self.value.to_f64_fast(), self.best.bound.to_f64_fast(), self.nodes);
        budget
    }

    fn bisect(&mut self, enough: &RBig, meter: &Meter) -> Result<(), Stop> {
        // No allowance is enough for a bound up to this one.
        let mut hopeless = enough.clone();
        let mut steps = FIRST_ALLOWANCE;
        loop {
            let mut too_hard = hopeless.clone();
            while let Some(bound) = self.between(&too_hard, enough) {
                match self.attempt(&bound, steps, meter) {
                    Ok(Ok(())) => {}
                    Ok(Err(_)) | Err(Stop::Memory) => (hopeless, too_hard) = (bound.clone(), bound),
                    Err(Stop::Steps) => too_hard = bound,
                    Err(stop) => return Err(stop),
                }
            }
            // All that is left is the last stretch, which has to be tried whole.
            if too_hard == hopeless
                && (hopeless > *enough || self.attempt(enough, steps, meter) != Err(Stop::Steps))
            {
                return Ok(());
            }
            steps = steps.saturating_mul(GROWTH);
        }
    }

    /// A whole bound about halfway from `low` to the best, if that is worth an attempt.
    fn between(&self, low: &RBig, enough: &RBig) -> Option<RBig> {
        let best = &self.best.bound;
        let middle = RBig::from(((low + best) / RBig::from(2)).ceil());
        (middle < *best && (best - low) * RBig::from(CLOSE_ENOUGH) > best - enough).then_some(middle)
    }

    fn attempt(&mut self, bound: &RBig, steps: u64, meter: &Meter) -> Result<Result<(), Unproved>, Stop> {
        if self.best.bound <= *bound {
            return Ok(Ok(()));
        }
        let Some(stated) = statement::fraction(bound, NUMBER) else { return Ok(Err(Unproved::TooLong)) };
        let _best = meter.reserve::<u8>(self.best.text.len())?;
        let text = meter.within(steps, || prover::prove(self.market, stated, meter))?.ok_or(Stop::Steps)?;
        let text = match text {
            Ok(text) => text,
            Err(why) => return Ok(Err(why)),
        };
        meter.budget.report(self.value.to_f64_fast(), bound.to_f64_fast(), self.nodes);
        self.best = Proof { bound: bound.clone(), text };
        Ok(Ok(()))
    }
}
