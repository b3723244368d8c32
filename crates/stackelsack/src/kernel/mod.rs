//! Numbers in, numbers out: nothing here knows of games.

pub(crate) mod bits;
pub(crate) mod fill;
pub(crate) mod knapsack;
mod meter;
pub(crate) mod quarters;
mod weight;

pub(crate) use meter::Meter;
pub(crate) use weight::{Weight, gcd};
