//! Counts work, so that inner loops can obey the budget without reading the clock.

use std::cell::Cell;

use crate::budget::{Budget, Reservation, Stop};

/// A step takes a nanosecond or a few. Tests look far more often, to stop searches everywhere.
const STEPS_BETWEEN_CHECKS: u64 = if cfg!(test) { 200 } else { 200_000 };

/// One thread's view of the budget.
pub(crate) struct Meter<'a> {
    budget: &'a Budget<'a>,
    steps: Cell<u64>,
    next_check: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self { budget, steps: Cell::new(0), next_check: Cell::new(0) }
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.steps.set(self.steps.get() + steps as u64);
        if self.steps.get() < self.next_check.get() {
            return Ok(());
        }
        self.next_check.set(self.steps.get() + STEPS_BETWEEN_CHECKS);
        self.budget.check()
    }

    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// Claims room for `count` values of type `T`.
    pub fn reserve<T>(&self, count: usize) -> Result<Reservation<'a>, Stop> {
        self.budget.reserve(count.saturating_mul(size_of::<T>()))
    }
}
