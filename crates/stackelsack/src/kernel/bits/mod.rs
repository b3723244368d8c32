//! Reachable sums as rows of bits, for weights small enough to index with.

mod pairs;
mod row;
mod shift_or;
mod stack;
mod sums;
#[cfg(test)]
mod tests;

pub(crate) use pairs::{PairTable, Shape};
pub(crate) use stack::SumStack;
pub(crate) use sums::SumSet;
