//! The most that a certificate may ask of the checker.

/// Its length.
pub const BYTES: usize = 250_000_000;
/// The items of each player.
pub const ITEMS: usize = 10_000;
/// The capacity, all weights together, all profits together, all amounts of one step together, and every other
/// number but those of [`LONG_NUMBER`].
pub const NUMBER: i128 = 10i128.pow(15);
/// The numerator of the bound, and both halves of a unit.
pub const LONG_NUMBER: i128 = 10i128.pow(30);
/// The undominated sets among the first so many rivals.
pub const SETS: usize = 2_000_000;
/// Those counts, added up over the rivals.
pub const SETS_IN_ALL: usize = 200_000_000;
/// The cells in one row of a table.
pub const ROW: usize = 8192;
/// The cells of one table.
pub const CELLS: usize = 2_000_000;
/// The spans that wait for their proof at one time.
pub const OPEN_SPANS: usize = 1000;
