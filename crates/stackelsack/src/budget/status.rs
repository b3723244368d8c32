//! Why a search ends.

use crate::words::words;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The value is proved, and the bound equals it.
    Optimal,
    /// The time ran out.
    TimeLimit,
    /// No method that could finish the proof fits into the memory limit.
    MemoryLimit,
    /// The watcher asked to stop, as the command does on Ctrl-C.
    Interrupted,
    /// The value is within [`Options::gap`](crate::Options::gap) of the bound.
    WithinGap,
    /// The value is very near the bound, but no exact prices meet it, as where the best price has no end.
    PrecisionLimit,
}
words!(Status, "a status":
    Optimal "optimal", TimeLimit "time_limit", MemoryLimit "memory_limit", Interrupted "interrupted",
    WithinGap "within_gap", PrecisionLimit "precision_limit");

/// Why a search cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Time,
    Memory,
    Interrupt,
    /// The incumbent meets the bound, or is within the gap of it.
    Enough,
    /// Only the work inside one [`Meter::within`](super::Meter::within) ends: it has used its steps.
    Steps,
}

/// The end of a part of a search that the rest can do without. `None` if a table of its own does not fit.
pub(crate) fn if_it_fits<T>(part: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match part {
        Err(Stop::Memory) => Ok(None),
        part => part.map(Some),
    }
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Time | Stop::Steps => Self::TimeLimit,
            Stop::Enough => Self::WithinGap,
            Stop::Memory => Self::MemoryLimit,
            Stop::Interrupt => Self::Interrupted,
        }
    }
}
