//! Turns the limits of a search into steps for its parts, so that no solver reads a clock or starts a thread.

use std::time::Duration;

use super::{Budget, Meter, Stop};

/// How many steps a part of a search may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Share {
    /// Without a time limit, and as nearly as `of_the_rest` allows with one. `u64::MAX` is no end.
    pub usual: u64,
    /// The least and the most, as shares of what is left of a time limit.
    pub of_the_rest: [f64; 2],
    /// However long the time limit is.
    pub most: u64,
}

impl Share {
    pub const ALL: Self = Self { usual: u64::MAX, of_the_rest: [1.0, 1.0], most: u64::MAX };
}

impl<'a> Budget<'a> {
    /// `None` is no end.
    fn time_of(&self, Share { usual, of_the_rest, most }: Share) -> Option<Duration> {
        let Some(left) = self.time_left() else {
            return (usual < u64::MAX).then(|| Duration::from_nanos(usual));
        };
        let [low, high] = of_the_rest.map(|share| (left.as_nanos() as f64 * share) as u64);
        Some(Duration::from_nanos(usual.clamp(low, high).min(most)))
    }

    /// Runs a search for another game. Its end is not the end of this search, unless it is interrupted; and its values
    /// are not this game's, so the watcher does not hear of them.
    pub fn aside<T>(&self, share: Share, search: impl FnOnce(&Budget) -> T) -> T {
        self.aside_for(self.time_of(share), search)
    }

    /// One share for several searches that run aside, one after the other.
    pub fn divide(&'a self, share: Share) -> Portions<'a> {
        Portions { budget: self, end: self.time_of(share).map(|time| self.now().saturating_add(time)) }
    }

    /// Runs `work` on every thread, each with a meter of its own. The first stop ends all of them, and the search.
    pub fn on_all_threads(&self, work: impl Fn(&Meter) -> Result<(), Stop> + Sync) -> Result<(), Stop> {
        self.in_parallel(|| work(&Meter::new(self)).or_else(|stop| self.stop(stop))).into_iter().collect()
    }
}

pub(crate) struct Portions<'a> {
    budget: &'a Budget<'a>,
    end: Option<Duration>,
}

impl Portions<'_> {
    /// What the searches so far have left of the share.
    pub fn steps_left(&self) -> u64 {
        let left = self.end.map_or(Duration::MAX, |end| end.saturating_sub(self.budget.now()));
        left.as_nanos().try_into().unwrap_or(u64::MAX)
    }

    /// As [`Budget::aside`], for so many of the steps that are left.
    pub fn aside<T>(&self, steps: u64, search: impl FnOnce(&Budget) -> T) -> T {
        self.budget.aside_for(Some(Duration::from_nanos(steps.min(self.steps_left()))), search)
    }
}

/// Fits rounds of work to the time limit, where a round is lost unless it ends and its result is taken up.
pub(crate) struct Pace<'a> {
    budget: &'a Budget<'a>,
    /// Those of the last round.
    steps_a_second: f64,
    time_to_take_up: Duration,
}

impl<'a> Pace<'a> {
    /// Rounds differ in speed, so one is planned for only this share of the time that is left.
    const CAUTION: f64 = 0.8;

    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self { budget, steps_a_second: f64::INFINITY, time_to_take_up: Duration::ZERO }
    }

    /// The steps of a round that would still end in time.
    pub fn steps_that_fit(&self) -> u64 {
        let time = self.budget.time_left().map(|left| left.saturating_sub(self.time_to_take_up));
        time.map_or(u64::MAX, |time| (Self::CAUTION * time.as_secs_f64() * self.steps_a_second) as u64)
    }

    /// Runs a round of so many steps.
    pub fn round<T>(&mut self, steps: u64, work: impl FnOnce() -> T) -> T {
        let began = self.budget.now();
        let result = work();
        self.steps_a_second = steps as f64 / (self.budget.now() - began).as_secs_f64();
        result
    }

    /// Takes up the result of a round, unless there is clearly too little time for that.
    pub fn take_up(&mut self, work: impl FnOnce() -> Result<(), Stop>) -> Result<(), Stop> {
        if self.budget.time_left().is_none_or(|left| left > self.time_to_take_up / 2) {
            let began = self.budget.now();
            work()?;
            self.time_to_take_up = self.budget.now() - began;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::budget::unwatched;
    use crate::testing::in_miniature;

    /// What a search that never ends gets of the share, under a limit of so many steps.
    fn steps_of(share: Share, limit: Option<u64>) -> u64 {
        let mut options = in_miniature(&Options::default());
        (options.time_limit, options.tuning.counts_steps) = (limit.map(Duration::from_nanos), true);
        let budget = Budget::new(&options, 1.0, &unwatched);
        budget.aside(share, |aside| {
            let meter = Meter::new(aside);
            while meter.spend(1).is_ok() {}
        });
        assert_eq!(budget.check(), Ok(()));
        budget.statistics().steps()
    }

    #[test]
    fn a_share_is_the_usual_steps_as_far_as_the_limit_allows() {
        let share = Share { usual: 100, of_the_rest: [0.25, 0.5], most: 400 };
        let limits = [None, Some(80), Some(300), Some(1000), Some(8000)];
        assert_eq!(limits.map(|limit| steps_of(share, limit)), [100, 40, 100, 250, 400]);
    }
}
