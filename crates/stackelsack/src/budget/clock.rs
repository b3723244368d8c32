//! The two ways to tell the time, and the record of work that all threads of a search add to.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::tuning::{Counters, Statistics};

/// What limits are held against.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clock {
    Wall,
    /// A step counts as a nanosecond. Without a time limit nothing depends on the machine's load.
    Steps,
}

pub(super) struct Ledger {
    start: Instant,
    steps: AtomicU64,
    counters: Mutex<Counters>,
}

impl Ledger {
    pub fn new() -> Self {
        Self { start: Instant::now(), steps: 0.into(), counters: Mutex::default() }
    }

    pub fn time(&self, clock: Clock) -> Duration {
        match clock {
            Clock::Wall => self.start.elapsed(),
            Clock::Steps => Duration::from_nanos(self.steps.load(Relaxed)),
        }
    }

    pub fn add_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Relaxed);
    }

    pub fn add_counters(&self, more: &Counters) {
        let mut counters = self.counters.lock().unwrap_or_else(PoisonError::into_inner);
        counters.0.iter_mut().zip(more.0).for_each(|(counts, more)| counts.add(more));
    }

    pub fn statistics(&self) -> Statistics {
        Statistics::new(
            self.steps.load(Relaxed),
            &self.counters.lock().unwrap_or_else(PoisonError::into_inner),
        )
    }
}
