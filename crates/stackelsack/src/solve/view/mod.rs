//! What every solver sees of a game: whole numbers, one order of efficiency, ticks, and short decimals.
//!
//! In every model, an item sold at the efficiency e earns
//!
//! ```text
//! gain − size·e     where prices are profits
//! gain + size / e   where prices are weights
//! ```
//!
//! so a solver that works with [`size`] and [`gain`] serves all three.

pub(super) mod decimals;
pub(super) mod efficiency;
mod problem;
mod ticks;

pub(crate) use problem::Problem;
pub(super) use ticks::ticks_per_unit;

use crate::Model;

/// The one of an item's numbers that a price does not replace.
pub(crate) fn size<N>(model: Model, profit: N, weight: N) -> N {
    if model.prices_weights() { profit } else { weight }
}

/// What selling an item earns at the price 0.
pub(crate) fn gain(model: Model, profit: i128, weight: i128) -> i128 {
    match model {
        Model::Objective => profit,
        Model::Constraint => -weight,
        Model::Revenue => 0,
    }
}
