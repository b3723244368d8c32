//! Files in and results out. Nothing here solves, and no solver reads or prints.

mod escape;
mod keys;
pub(crate) mod read;
mod show;
mod template;
mod write;

pub use escape::csv_cell;
pub use read::{Cell, Column, DecimalMark, Layout, Leader, ReadOptions, Reader, SavedResult, parse_share};
pub use template::write_template;
pub(crate) use write::Figures;
pub use write::Format;

/// The version of the JSON formats. Later releases read every earlier one.
const FORMAT_VERSION: u32 = 3;
/// It has no labels, links, settings or prices of today. What needs none of them is still written in it.
const SECOND_FORMAT: u32 = 2;
/// It has no price rules and no segments. What needs neither is still written in it.
const FIRST_FORMAT: u32 = 1;
