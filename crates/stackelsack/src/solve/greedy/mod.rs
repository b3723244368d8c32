//! The greedy follower. Subset-sum games have a solver of their own, which works on bits and on sums alone.

pub(super) mod menus;
pub(super) mod profits;
mod ranges;
pub(super) mod subset_sum;
