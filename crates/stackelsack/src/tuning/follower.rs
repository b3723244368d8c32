//! The mechanisms and numbers of the optimal follower's knapsack.

use super::declare::{mechanisms, numbers};

mechanisms! {
    after 0;
    /// Subset sums as bits take over the items that have the break item's efficiency.
    Bitset "replay-bitset",
    /// The Lagrangian bound with a cardinality multiplier, and reduced-cost fixing by it.
    Cardinality "replay-cardinality",
    /// A Lagrange multiplier on the profit, in the bound on the gain.
    ProfitMultiplier "replay-profit-multiplier",
    /// The primal heuristic that pairs each state with one item from outside the core.
    Pairing "replay-pairing",
}

numbers! {
    /// The core's first turn, for each open item. It is about what a round of fixing takes, so neither starves the other.
    first_steps_per_item: u64 = 50, miniature 4;
    /// A shorter turn would be mostly overhead.
    least_turn: u64 = 2000, miniature 1;
    /// From turns this long for each item on, finding the cardinality multiplier takes no more than the core does.
    cardinality_steps_per_item: u64 = 400, miniature 8;
    /// The inner list works alone while it has no more states, as most knapsacks end before a second one would help.
    most_states_alone: usize = 32, miniature 1;
    /// So many flips are noted in a state itself before they move to the history: the bits of a `u32`.
    flips_per_block: usize = 32, miniature 3;
    /// From turns of a millisecond on, a list's memory counts.
    long_turn: u64 = 1 << 20, miniature 1 << 8;
    /// The bitset may then take the steps of so many turns, since a list needs far more memory for a step.
    turns_for_bitset: u64 = 32, miniature 4;
}
