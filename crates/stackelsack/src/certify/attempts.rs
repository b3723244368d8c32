//! Chooses the bounds to prove, and shares the time among them.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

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

/// The budget of a whole run, from which each of its phases gets one.
pub(super) struct Phases<'a> {
    pub whole: Budget<'a>,
    watcher: Watcher<'a>,
    is_interrupted: AtomicBool,
}

impl<'a> Phases<'a> {
    /// `payoff_unit` turns whole units into the user's numbers.
    pub fn new(options: &Options, payoff_unit: f64, watcher: Watcher<'a>) -> Self {
        Self { whole: Budget::new(options, payoff_unit, watcher), watcher, is_interrupted: false.into() }
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Relaxed)
    }

    /// This share of the time that is left.
    pub fn time(&self, share: f64) -> Option<Duration> {
        let left = self.whole.time_left()?;
        Some(Duration::try_from_secs_f64(left.as_secs_f64() * share).unwrap_or(left))
    }

    /// The watcher of every phase. Once the user's has asked to stop, this stops the later phases too.
    pub fn watch(&self, progress: Progress) -> ControlFlow<()> {
        if self.is_interrupted() || (self.watcher)(progress).is_break() {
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
    pub phases: &'a Phases<'a>,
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
        let phases = self.phases;
        let watcher = |progress| phases.watch(progress);
        let budget = self.budget(phases.time(share), &watcher);
        self.attempt(bound, steps, &Meter::new(&budget))
    }

    /// Proves as low a bound as this share of the time allows, down to `enough`. Each attempt is a whole proof, so
    /// a stop loses only the last.
    pub fn descend(&mut self, enough: &RBig, share: f64, stop: Status) {
        let phases = self.phases;
        let watched = |progress| phases.watch(progress);
        let (most, watcher): (_, Watcher) = match stop {
            _ if phases.is_interrupted() => (AFTER_AN_INTERRUPT, &unwatched),
            // No limit of the user's would end this, so it gets as long as the rest has taken.
            Status::MemoryLimit => (phases.whole.now().max(AFTER_AN_INTERRUPT), &watched),
            _ => (Duration::MAX, &watched),
        };
        let time = phases.time(share).map_or(most, |time| time.min(most));
        _ = self.bisect(enough, &Meter::new(&self.budget(Some(time), watcher)));
    }

    fn budget<'b>(&self, time: Option<Duration>, watcher: Watcher<'b>) -> Budget<'b> {
        let budget = self.phases.whole.phase(time, self.memory, watcher);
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
