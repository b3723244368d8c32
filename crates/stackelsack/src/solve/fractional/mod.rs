//! The fractional follower, against whom only price rules need a search.

mod cuts;
pub(super) mod menus;
pub(super) mod profits;
pub(super) mod subset_sum;
