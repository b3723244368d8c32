//! Charges work and memory to the meter, at the price that the size of the numbers sets.

use std::ops::{Deref, DerefMut};

use crate::budget::{Meter, Reservation, Stop};
use crate::tuning::follower::Numbers;

/// At most so many values the size of an item are held for each item: in copies of the knapsack, flips and
/// sums.
const COPIES: usize = 16;

/// Which type holds the numbers: `i64`, `i128` or `IBig`.
#[derive(Clone, Copy)]
pub(super) enum Width {
    Narrow,
    Wide,
    Unlimited,
}

#[derive(Clone, Copy)]
pub(super) struct Account<'a> {
    meter: &'a Meter<'a>,
    /// Of the longest sum, the sign included.
    bits: usize,
    /// How many times slower than 64-bit numbers these are.
    slowness: usize,
}

impl<'a> Account<'a> {
    pub fn new(meter: &'a Meter<'a>, bits: usize) -> Self {
        let mut account = Self { meter, bits, slowness: 1 };
        account.slowness = match account.width() {
            Width::Narrow => 1,
            Width::Wide => 2,
            Width::Unlimited => 10 + bits / 64,
        };
        account
    }

    pub fn widened(&self, more_bits: usize) -> Self {
        Self::new(self.meter, self.bits + more_bits)
    }

    pub fn width(&self) -> Width {
        match self.bits {
            ..=64 => Width::Narrow,
            65..=128 => Width::Wide,
            _ => Width::Unlimited,
        }
    }

    /// Counts work that would take so many steps on 64-bit numbers.
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        self.meter.spend(steps * self.slowness)
    }

    /// The work so far, in the unit of [`Account::spend`].
    pub fn spent(&self) -> u64 {
        self.meter.spent() / self.slowness as u64
    }

    pub fn numbers(&self) -> &'a Numbers {
        self.meter.tuning().follower
    }

    /// For work that does not touch the numbers.
    pub fn meter(&self) -> &'a Meter<'a> {
        self.meter
    }

    /// Claims all that a search holds beside its lists and bits, for `count` items of type `T`.
    pub fn reserve_for_items<T>(&self, count: usize) -> Result<Reservation<'a>, Stop> {
        self.meter.budget.reserve(count.saturating_mul(COPIES * self.bytes::<T>()))
    }

    pub fn claimed<T>(&self) -> Result<Claimed<'a, T>, Stop> {
        Ok(Claimed {
            values: Vec::new(),
            memory: self.meter.budget.reserve(0)?,
            bytes_each: self.bytes::<T>(),
        })
    }

    /// Long numbers are on the heap. The prices make only two of a weight, a profit and a gain long.
    fn bytes<T>(&self) -> usize {
        size_of::<T>() + if std::mem::needs_drop::<T>() { 2 * (self.bits / 7 + 48) } else { 0 }
    }
}

/// A vector whose capacity counts against the memory limit. Call [`Claimed::make_room`] before it grows.
pub(super) struct Claimed<'a, T> {
    values: Vec<T>,
    memory: Reservation<'a>,
    bytes_each: usize,
}

impl<T> Claimed<'_, T> {
    pub fn make_room(&mut self, more: usize) -> Result<(), Stop> {
        let length = self.values.len();
        if length + more > self.values.capacity() {
            let more = more + length / 4;
            self.memory.resize((length + more).saturating_mul(self.bytes_each))?;
            self.values.try_reserve_exact(more).map_err(|_| Stop::Memory)?;
        }
        Ok(())
    }
}

impl<T> Deref for Claimed<'_, T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.values
    }
}

impl<T> DerefMut for Claimed<'_, T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.values
    }
}
