//! Knapsack tables, and Pareto lists where a table would be too wide.

mod bundles;
mod completions;
mod core;
mod layers;
mod outline;
mod pairs;
mod relaxation;
mod staircase;
mod table;
#[cfg(test)]
mod tests;
mod vectors;

pub(crate) use bundles::bundles;
pub(crate) use completions::{Completions, Window};
pub(crate) use core::Core;
pub(crate) use layers::Layers;
pub(crate) use outline::Outline;
pub(crate) use pairs::{Pair, with_item};
pub(crate) use relaxation::{Indexed, Relaxation, compare_products};
pub(crate) use staircase::Staircase;
pub(crate) use table::{SizeTable, grain_for, greater};
pub(crate) use vectors::vectorised;
