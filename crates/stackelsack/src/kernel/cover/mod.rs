//! The covering LP that prices a set S of items:
//!
//! ```text
//! minimise z(S)   subject to   z(D) ≥ demand(size of D) for each part D of S,   floor ≤ z ≤ cap
//! ```
//!
//! There are too many parts to list, so its dual is solved by column generation: a knapsack finds the
//! parts that are short of their demand. The dual stays feasible when an item joins S, so a search can
//! start each LP from its parent's, and stop as soon as the value is high enough to prune.

mod basis;
mod bounds;
mod cutoff;
mod cuts;
mod demand;
mod exact;
mod grid;
mod halves;
mod least;
mod lifting;
mod partition;
mod parts;
mod program;
mod separation;
mod steps;
#[cfg(test)]
mod tests;
mod totals;

pub(crate) use bounds::{BendersCut, ReducedCosts};
pub(crate) use cutoff::Cutoff;
pub(crate) use cuts::{Play, Stake, play};
pub(crate) use demand::{Demand, Item};
pub(crate) use exact::Amounts;
pub(crate) use grid::Grid;
pub(crate) use halves::Halves;
pub(crate) use least::{FlatRate, LeastDemand};
pub(crate) use lifting::{Lifted, Lifter};
pub(crate) use partition::in_parts;
pub(crate) use program::Cover;
pub(crate) use totals::{Steps, Totals};
