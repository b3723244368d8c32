//! The best strategy so far, and the best one whose prices the follower has answered.
//!
//! A replay can be as hard as the search. So the incumbent is replayed along the way, within a share of the
//! steps, and a stop falls back on the last replay that succeeded.

use std::sync::Arc;
use std::time::Duration;

use dashu_ratio::RBig;

use crate::budget::{Budget, Meter};
use crate::kernel::Value;
use crate::{Error, Response, Status, Tuning};

/// Replays along the way take one step for so many of the search's.
pub(super) const SEARCH_STEPS_PER_REPLAY_STEP: u64 = 6;

/// The follower's answer to the prices of a strategy.
pub(crate) struct Replay {
    /// In the units of the values.
    pub payoff: RBig,
    pub response: Response,
}

/// Posts the prices of a strategy, or with `None` those that sell nothing, and runs the follower on them.
pub(crate) type Judge<'a, S> = &'a (dyn Fn(Option<&S>, &Meter) -> Result<Replay, Error> + Sync);

pub(super) struct Incumbent<S> {
    pub value: Value,
    /// `None` is the strategy that sells nothing, whose value is 0.
    strategy: Option<Arc<S>>,
    replayed: Option<Replayed>,
    /// The steps that replays have had.
    replay_steps: u64,
    /// The next replay waits until it can have this many.
    least_allowance: u64,
    is_being_replayed: bool,
    /// How long the last replay took, or would not have been enough.
    pub replay_time: Duration,
}

pub(super) struct Replayed {
    /// The strategy's value, or its payoff if the prices sell more than was planned.
    pub value: RBig,
    pub replay: Replay,
}

impl Replayed {
    fn new(value: RBig, replay: Replay) -> Self {
        Self { value: value.max(replay.payoff.clone()), replay }
    }
}

/// A replay to make while the search goes on.
pub(super) struct Trial<S> {
    value: RBig,
    pub strategy: Option<Arc<S>>,
    pub allowance: u64,
}

impl<S> Incumbent<S> {
    pub fn selling_nothing() -> Self {
        Self {
            value: Value::default(),
            strategy: None,
            replayed: None,
            replay_steps: 0,
            least_allowance: 0,
            is_being_replayed: false,
            replay_time: Duration::ZERO,
        }
    }

    pub fn replace(&mut self, value: RBig, strategy: S) {
        (self.value, self.strategy) = (Value::new(value), Some(Arc::new(strategy)));
    }

    pub fn replace_by_replayed(&mut self, replay: Replay, strategy: S) {
        self.replace(replay.payoff.clone(), strategy);
        self.replayed = Some(Replayed { value: replay.payoff.clone(), replay });
    }

    pub fn is_replayed(&self) -> bool {
        self.replayed.as_ref().is_some_and(|replayed| replayed.value == self.value.exact)
    }

    /// The replay that is due once the search has taken so many steps.
    pub fn begin_trial(&mut self, search_steps: u64, tuning: &Tuning) -> Option<Trial<S>> {
        let allowance = (search_steps / SEARCH_STEPS_PER_REPLAY_STEP).saturating_sub(self.replay_steps);
        let least_allowance = self.least_allowance.max(tuning.frame.least_replay_allowance);
        if allowance < least_allowance || self.is_being_replayed || self.is_replayed() {
            return None;
        }
        self.is_being_replayed = true;
        Some(Trial { value: self.value.exact.clone(), strategy: self.strategy.clone(), allowance })
    }

    pub fn end_trial(&mut self, trial: Trial<S>, replay: Option<Replay>, steps: u64, time: Duration) {
        (self.replay_steps, self.is_being_replayed) = (self.replay_steps + steps, false);
        // The next prices will be much like these, so a shorter try would be wasted.
        self.least_allowance = 2 * steps;
        let Some(replay) = replay else {
            self.replay_time = 4 * time;
            return;
        };
        let replayed = Replayed::new(trial.value, replay);
        if replayed.value > self.value.exact {
            (self.value, self.strategy) = (Value::new(replayed.value.clone()), trial.strategy);
        }
        self.replay_time = time;
        // Another thread may have offered a better replay meanwhile.
        if self.replayed.as_ref().is_none_or(|other| other.value <= replayed.value) {
            self.replayed = Some(replayed);
        }
    }

    /// The best strategy that can be replayed now that the search is over.
    pub fn conclude(self, judge: Judge<S>, budget: &Budget, grace: Duration) -> Result<Conclusion, Error> {
        if self.is_replayed() {
            return Ok(Conclusion { replayed: self.replayed, gave_way: None });
        }
        let overtime = budget.overtime(grace);
        let stopped = match judge(self.strategy.as_deref(), &Meter::new(&overtime)) {
            Err(Error::Stopped(stopped)) => stopped,
            replay => {
                let replayed = Some(Replayed::new(self.value.exact, replay?));
                return Ok(Conclusion { replayed, gave_way: None });
            }
        };
        let sell_nothing = || {
            let replay = judge(None, &Meter::new(&overtime.overtime(grace))).ok()?;
            Some(Replayed::new(RBig::ZERO, replay))
        };
        let replayed = self.replayed.or_else(|| self.strategy.and_then(|_| sell_nothing()));
        Ok(Conclusion { replayed, gave_way: Some(stopped) })
    }
}

pub(super) struct Conclusion {
    /// `None` if even selling nothing was too hard to replay.
    pub replayed: Option<Replayed>,
    /// What stopped the incumbent's replay, if it had to give way to an earlier strategy.
    pub gave_way: Option<Status>,
}
