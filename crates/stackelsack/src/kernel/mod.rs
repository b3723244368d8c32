//! Numbers in, numbers out: nothing here knows of games.

pub(crate) mod knapsack;
mod weight;

pub(crate) use weight::{Weight, gcd};
