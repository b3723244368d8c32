//! Games, prices and results from files.

mod cell;
mod column;
mod delimited;
mod draft;
mod encoding;
mod game_json;
mod grid;
mod json;
mod knapsack;
mod leader;
mod notes;
mod options;
mod prices;
mod pricing;
mod reader;
pub(crate) mod result;
mod shortcuts;
pub(crate) mod source;
mod spelling;
mod table;
mod units;
mod xlsx;

pub use cell::Cell;
pub use column::Column;
pub use leader::Leader;
pub use options::{Layout, ReadOptions};
pub use reader::Reader;
pub use result::SavedResult;
pub use spelling::DecimalMark;
pub(crate) use spelling::parse_amount;
