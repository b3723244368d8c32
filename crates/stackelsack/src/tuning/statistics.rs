//! What each mechanism was asked, spent and achieved in one search.

use std::fmt;

use super::{MECHANISMS, Tuning};

/// The record of one mechanism.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// How often it was tried.
    pub calls: u64,
    /// Its work, with that of the mechanisms that it called. A step is about a nanosecond.
    pub steps: u64,
    /// How often it pruned or settled a node, tightened a bound, or found better prices.
    pub successes: u64,
}

impl Counts {
    pub(crate) fn add(&mut self, more: Self) {
        self.calls += more.calls;
        self.steps = self.steps.saturating_add(more.steps);
        self.successes += more.successes;
    }
}

/// One record for each mechanism.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Counters(pub [Counts; MECHANISMS]);

impl Default for Counters {
    fn default() -> Self {
        Self([Counts::default(); MECHANISMS])
    }
}

/// Where the work of a search went. It prints as a table. Saved results do not keep it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    steps: u64,
    mechanisms: Vec<(&'static str, Counts)>,
}

impl Statistics {
    pub(crate) fn new(steps: u64, counters: &Counters) -> Self {
        let all = Tuning::mechanisms().zip(counters.0);
        Self { steps, mechanisms: all.filter(|(_, counts)| counts.calls > 0).collect() }
    }

    /// The work of the whole search, on all threads.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Each mechanism that was tried, by its name in [`Tuning::mechanisms`].
    pub fn mechanisms(&self) -> &[(&'static str, Counts)] {
        &self.mechanisms
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.mechanisms.iter().map(|(name, _)| name.len()).fold("mechanism".len(), usize::max);
        writeln!(f, "{:width$}  {:>12}  {:>15}  {:>12}", "mechanism", "calls", "steps", "successes")?;
        for (name, Counts { calls, steps, successes }) in &self.mechanisms {
            writeln!(f, "{name:width$}  {calls:>12}  {steps:>15}  {successes:>12}")?;
        }
        write!(f, "{:width$}  {:>12}  {:>15}", "all", "", self.steps)
    }
}
