//! A cap on the work of one attempt. It counts steps and not seconds, so that runs repeat.

use crate::budget::Budget;

/// A step takes some nanoseconds. Tests look at the budget often, so that they can stop anywhere.
const STEPS_BETWEEN_CHECKS: usize = if cfg!(test) { 8 } else { 1 << 14 };

/// The steps have run out, or the budget has.
pub(super) struct Spent;

pub(super) struct Effort<'a> {
    pub budget: &'a Budget<'a>,
    left: usize,
    since_check: usize,
    is_stopped: bool,
}

impl<'a> Effort<'a> {
    pub fn new(steps: usize, budget: &'a Budget<'a>) -> Self {
        Self { budget, left: steps, since_check: 0, is_stopped: false }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.left = self.left.saturating_sub(steps);
        self.since_check += steps;
        if self.since_check >= STEPS_BETWEEN_CHECKS {
            self.since_check = 0;
            self.is_stopped = self.budget.check().is_err();
        }
        if self.left == 0 || self.is_stopped { Err(Spent) } else { Ok(()) }
    }

    /// Runs `work` with a quarter of the steps held back for what follows it.
    pub fn holding_back<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let held = self.left / 4;
        self.left -= held;
        let result = work(self);
        self.left += held;
        result
    }
}
