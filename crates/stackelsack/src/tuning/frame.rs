//! The numbers of the search frame and the budget.

use super::declare::numbers;

numbers! {
    /// A look at the budget reads the clock, so it waits for about 65 µs of work.
    steps_between_checks: u64 = 1 << 16, miniature 0;
    /// A search that has taken this many steps, some milliseconds, is worth starting threads for.
    steps_alone: u64 = 6_000_000, miniature 20_000;
    /// The least steps for a replay along the way, so that a search of a few milliseconds replays only at its end.
    least_replay_allowance: u64 = 1 << 20, miniature 1 << 10;
    /// Working out a price, posting it and sorting by it.
    replay_steps_per_item: usize = 1000, miniature 0;
}
