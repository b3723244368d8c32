//! What the greedy and the fractional follower share where prices come from menus.
//! `docs/algorithms/menus.md` has the method.
//!
//! A follower's solver cuts the game into pieces. In each, an item can be sold in a few ways, and choosing
//! among those is one kind of knapsack in all three models.

mod barrier;
mod piece;
mod search;
mod units;

pub(super) use barrier::{Barrier, Limit, Reach, Shelf, Tie};
pub(super) use piece::{Need, Piece, Sale};
pub(super) use search::{Divider, Node, Priced, Turn, solve};
