//! Games, prices and results from files.

mod cell;
mod draft;
mod encoding;
mod game;
mod game_json;
mod json;
mod knapsack;
mod leader;
mod notes;
mod options;
mod prices;
mod pricing;
mod reader;
pub(crate) mod result;
mod settings;
mod sheet;
mod shortcuts;
pub(crate) mod source;
mod table;

pub use cell::Cell;
pub use leader::Leader;
pub use options::{Layout, ReadOptions};
pub use reader::Reader;
pub use result::SavedResult;
pub use settings::parse_share;
pub use table::Column;
pub use table::spelling::DecimalMark;
pub(crate) use table::spelling::parse_amount;
