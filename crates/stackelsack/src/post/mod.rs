//! What becomes of a result's prices when they are posted: as decimals, or to a follower who breaks ties the other way.
//! This runs the follower, so that the writers need not.

pub(crate) mod decimals;
mod ties;

pub use decimals::FloatPrices;
pub(crate) use ties::payoff_with_ties_against;
