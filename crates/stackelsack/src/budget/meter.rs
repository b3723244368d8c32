//! Counts work, so that methods can be rationed without a clock and runs repeat exactly.

use std::cell::{Cell, RefCell};

use super::{Budget, Reservation, Stop};
use crate::tuning::{Counters, Counts, Switch, Tuning};

/// A step is about a nanosecond. Each thread has a meter of its own.
pub(crate) struct Meter<'a> {
    pub budget: &'a Budget<'a>,
    spent: Cell<u64>,
    next_check: Cell<u64>,
    /// Where the innermost allowance ends.
    end: Cell<u64>,
    /// How much of what is spent the budget knows of.
    booked: Cell<u64>,
    /// Made at the first call of a mechanism, as most meters see none.
    counters: RefCell<Option<Box<Counters>>>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self {
            budget,
            spent: 0.into(),
            next_check: budget.tuning.frame.steps_between_checks.into(),
            end: u64::MAX.into(),
            booked: 0.into(),
            counters: RefCell::default(),
        }
    }

    pub fn tuning(&self) -> &'a Tuning {
        &self.budget.tuning
    }

    /// Runs an optional mechanism and counts the call. `None` if it is switched off.
    pub fn attempt<T>(
        &self,
        mechanism: impl Switch,
        work: impl FnOnce() -> Result<T, Stop>,
        is_success: impl FnOnce(&T) -> bool,
    ) -> Result<Option<T>, Stop> {
        if !self.tuning().uses(mechanism) {
            return Ok(None);
        }
        let began_at = self.spent();
        let result = work();
        self.count(mechanism, self.spent() - began_at, result.as_ref().is_ok_and(is_success));
        result.map(Some)
    }

    /// Counts a call of a mechanism that does not fit [`Meter::attempt`]. The caller asks [`Tuning::uses`] itself.
    pub fn count(&self, mechanism: impl Switch, steps: u64, is_success: bool) {
        let call = Counts { calls: 1, steps, successes: is_success.into() };
        self.counters.borrow_mut().get_or_insert_default().0[mechanism.index()].add(call);
    }

    fn book_steps(&self) {
        self.budget.ledger.add_steps(self.spent() - self.booked.replace(self.spent()));
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// What is left of the allowance.
    pub fn left(&self) -> u64 {
        self.end.get().saturating_sub(self.spent())
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.spent.set(self.spent() + steps as u64);
        if self.spent() < self.next_check.get() {
            return Ok(());
        }
        self.check()
    }

    #[cold]
    fn check(&self) -> Result<(), Stop> {
        self.next_check.set(self.end.get().min(self.spent() + self.tuning().frame.steps_between_checks));
        self.book_steps();
        self.budget.check()?;
        if self.spent() < self.end.get() { Ok(()) } else { Err(Stop::Steps) }
    }

    /// Gives `work` an allowance of steps. `None` if that was not enough.
    pub fn within<T>(&self, steps: u64, work: impl FnOnce() -> Result<T, Stop>) -> Result<Option<T>, Stop> {
        let outer = self.end.get();
        self.end.set(outer.min(self.spent().saturating_add(steps)));
        self.next_check.set(self.next_check.get().min(self.end.get()));
        let result = work();
        self.end.set(outer);
        match result {
            Err(Stop::Steps) if self.spent() < outer => Ok(None),
            result => result.map(Some),
        }
    }

    /// Claims room for `count` values of type `T`.
    pub fn reserve<T>(&self, count: usize) -> Result<Reservation<'a>, Stop> {
        self.budget.reserve(count.saturating_mul(size_of::<T>()))
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.book_steps();
        if let Some(counters) = self.counters.get_mut() {
            self.budget.ledger.add_counters(counters);
        }
    }
}

/// The steps for a node after so many attempts at it, each with `growth` times those of the one before.
pub(crate) fn allowance_after(attempts: u32, first: u64, growth: u64) -> Result<u64, Stop> {
    // No allowance too large to count can have been spent, so what the attempts lack is memory for a table.
    growth.checked_pow(attempts).and_then(|times| times.checked_mul(first)).ok_or(Stop::Memory)
}
