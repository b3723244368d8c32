//! What price rules add to the search. `docs/algorithms/menus-optimal.md` has the method.
//!
//! Cases, spans and trees are those of the free game, counted in `ticks` and with floors and caps in the LP. A leaf
//! of a tree is then a sold set whose prices are still to be chosen: `terms` says what they must meet in each model,
//! `rounding` finds good ones at once, and `branching` the best.

pub(super) mod branching;
mod fill;
pub(super) mod initial;
mod price_box;
mod rounding;
mod terms;
#[cfg(test)]
mod tests;
