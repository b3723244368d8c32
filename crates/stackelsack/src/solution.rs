//! The result of a search.

use std::fmt;
use std::str::FromStr;

use crate::options::words;
use crate::{Error, Number, Response};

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
}
words!(Status, "a status":
    Optimal "optimal", TimeLimit "time_limit", MemoryLimit "memory_limit", Interrupted "interrupted");

/// The best prices found, and how good they are.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Whether the value is proved, or what stopped the search.
    pub status: Status,
    /// The supremum of the payoff for the best strategy found. The prices come within the tolerance of it.
    pub value: Number,
    /// No prices earn more than this.
    pub bound: Number,
    /// The prices, and what the follower does at them.
    pub response: Response,
    /// How long the search and the replay took.
    pub seconds: f64,
}
