//! Numbers in, numbers out: nothing here knows of games.

pub(crate) mod bits;
pub(crate) mod cover;
pub(crate) mod fill;
pub(crate) mod float;
pub(crate) mod knapsack;
pub(crate) mod linear;
pub(crate) mod multiple_choice;
pub(crate) mod quarters;
pub(crate) mod random;
pub(crate) mod real;
pub(crate) mod seen;
pub(crate) mod simplex;
mod step;
mod subset;
mod value;
mod weight;

pub(crate) use step::common_step;
pub(crate) use value::Value;
pub(crate) use weight::{Weight, gcd};
