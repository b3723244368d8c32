//! The work meter, for searches whose many parts all hold on to it.

use std::cell::RefCell;

use crate::budget::{Budget, Reservation, Stop};
use crate::kernel;

/// A [`kernel::Meter`] that needs no `&mut`. Each thread has its own.
pub(crate) struct Meter<'a> {
    budget: &'a Budget<'a>,
    inner: RefCell<kernel::Meter<'a>>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget<'a>) -> Self {
        Self { budget, inner: RefCell::new(kernel::Meter::new(budget)) }
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.inner.borrow_mut().spend(steps)
    }

    pub fn steps(&self) -> u64 {
        self.inner.borrow().spent()
    }

    /// Claims room for `count` values of type `T`.
    pub fn reserve<T>(&self, count: usize) -> Result<Reservation<'a>, Stop> {
        self.budget.reserve(count.saturating_mul(size_of::<T>()))
    }
}
