//! Counts work, so that methods can be rationed without a clock and runs repeat exactly.

use crate::budget::{Budget, Stop};

/// Tests look at the budget at every step, to stop searches at as many points as they can.
const STEPS_BETWEEN_CHECKS: u64 = if cfg!(test) { 0 } else { 1 << 16 };

/// A step is about a nanosecond.
pub(crate) struct Meter<'a> {
    pub budget: &'a Budget<'a>,
    spent: u64,
    checked: u64,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self { budget, spent: 0, checked: 0 }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.spent += steps as u64;
        if self.spent < self.checked + STEPS_BETWEEN_CHECKS {
            return Ok(());
        }
        self.checked = self.spent;
        self.budget.check()
    }
}
