//! The mechanisms and numbers of the general engine.

use super::declare::{mechanisms, numbers};
use crate::budget::Share;

mechanisms! {
    after super::optimal::END;
    /// The primal heuristic.
    Annealing "annealing",
    /// More of it before the proof, on all threads, where the proof will take long.
    LongAnnealing "long-annealing",
    /// Annealing solves the optimal follower's knapsack in floats. Without it, it takes every buyer for greedy.
    AnnealingKnapsack "annealing-knapsack",
    /// The linear program of the cell in which annealing has ended.
    Polishing "polishing",
    /// Each buyer's own game, as a bound.
    SeparateLists "separate-lists",
    /// A bound for each buyer from the sides of a cell, in games that boxes do not take.
    KnapsackBound "knapsack-bound",
    /// A short try at the proof before the long annealing.
    EarlyProof "early-proof",
    /// The exact search on the whole of a small subset-sum game, before any boxes.
    CellsFirst "cells-first",
    /// Boxes for each kind of buyer. Without them the exact search gets the whole game.
    GreedyBoxes "greedy-boxes",
    FractionalBoxes "fractional-boxes",
    OptimalBoxes "optimal-boxes",
    /// A bound for each slice of each side of a box.
    Slices "slices",
    /// Sides are cut where an item ties with a rival.
    Thresholds "thresholds",
    /// Branching on which of two items comes first.
    PairOrders "pair-orders",
    /// A box whose lists no longer shrink goes to the exact search. Without this, only the narrowest boxes do.
    Stalls "stalls",
}

/// How annealing changes the ask of one item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Move {
    Withdraw,
    Anywhere,
    /// It changes places with another item.
    Swap,
    /// Just ahead of any entry in one buyer's order.
    AheadOfAny,
    /// The same, within eight places.
    AheadOfNear,
    /// By a random share of the ask.
    Shift,
    /// Another item shifts, and this one makes up the difference.
    Trade,
    /// Another item shifts, and this one goes to its limit.
    ShiftAndLimit,
    /// The highest ask at which one buyer still packs it.
    Limit,
}

/// In percent, where prices sway the buyers only through the order of the items. Only a change of place can pay there.
const MOVES_BY_ORDER: &[(Move, usize)] = &[
    (Move::Withdraw, 2),
    (Move::Anywhere, 2),
    (Move::Swap, 6),
    (Move::AheadOfAny, 10),
    (Move::AheadOfNear, 65),
    (Move::Limit, 15),
];
/// Elsewhere the best asks are at some buyer's limit, which half of the moves aim at. The rare ones let a walk leave its
/// region. The shares were set by trial.
const MOVES: &[(Move, usize)] = &[
    (Move::Withdraw, 2),
    (Move::Anywhere, 2),
    (Move::Swap, 6),
    (Move::AheadOfAny, 10),
    (Move::AheadOfNear, 10),
    (Move::Shift, 15),
    (Move::Trade, 7),
    (Move::ShiftAndLimit, 18),
    (Move::Limit, 30),
];

/// With segments, free prices are as hard to find as the allowed ones, and are only a comparison.
const FREE_PRICES: Share = Share { usual: 500_000_000, of_the_rest: [1.0 / 16.0, 1.0 / 8.0], most: u64::MAX };
/// One follower's game mostly takes milliseconds. A hard one is not worth holding up the shared list for.
const SEPARATE_LISTS: Share = Share { usual: 2_000_000_000, of_the_rest: [0.1, 0.1], most: 20_000_000_000 };

numbers! {
    /// For the same game without its price rules.
    free_prices: Share = FREE_PRICES, miniature Share { usual: 500_000, ..FREE_PRICES };
    /// For the games of all single buyers together.
    separate_lists: Share = SEPARATE_LISTS, miniature SEPARATE_LISTS;
    /// With fewer steps, a single buyer's search would end before it has a bound.
    least_steps_of_a_buyer: u64 = 5_000_000, miniature 5_000_000;

    /// Annealing gets a small share of what the proof will take, which about triples with each item. So it gets this
    /// many steps, times 3 to the number of items, times the items of all buyers. Set by trial.
    annealing_per_item: f64 = 500.0, miniature 50.0;
    /// So much of that comes before the separate lists: a tenth of a second, so that an early stop has good prices.
    first_annealing: u64 = 100_000_000, miniature 50_000;
    /// Annealing that finds nothing more makes way for the proof after this many steps at the latest.
    most_annealing: u64 = 40_000_000_000, miniature 500_000;
    /// The temperature, as a share of what chance adds to the value when one ask moves. Set by trial.
    temperature: f64 = 0.4, miniature 0.4;
    /// The best temperature depends on the game, so rounds differ in it by up to this factor.
    spread_of_temperature: f64 = 8.0, miniature 8.0;
    /// A round that moves each ask less often than this starts cooler, as it could not recover.
    sweeps_at_full_temperature: f64 = 500.0, miniature 500.0;
    moves: &'static [(Move, usize)] = MOVES, miniature MOVES;
    moves_by_order: &'static [(Move, usize)] = MOVES_BY_ORDER, miniature MOVES_BY_ORDER;
    /// A round beside the proof takes a thread from it, so it lasts a fifth of a second at most.
    longest_round_beside_the_proof: u64 = 200_000_000, miniature 200_000;
    /// The exact linear program grows with the square of the items. With more, it takes longer than a round.
    most_polished: usize = 32, miniature 32;
    /// The optimal follower brings a half-space for each set of items.
    most_polished_against_optimal: usize = 10, miniature 6;
    /// Polishing gets the steps of its round, but at most these and at least a hundredth of them.
    steps_to_polish: u64 = 400_000_000, miniature 4_000_000;

    /// A game with many items may still be easy. This try costs a tenth of the long annealing at most.
    early_proof: u64 = 50_000_000, miniature 20_000;
    /// The exact search tries each set of items to withhold, so it takes a whole game only with this few.
    most_items_for_cells_first: usize = 6, miniature 6;
    /// Two seconds: what is lost where boxes would have done better.
    cells_first: u64 = 2_000_000_000, miniature 100_000;
    /// Some seconds. Linked prices without a cap can rise for ever, and never meet on their steps.
    first_list_without_caps: u64 = 4_000_000_000, miniature 30_000_000;
    /// A search that ends within some hundredths of a second might as well be exact.
    steps_without_gap: u64 = 30_000_000, miniature 100_000;
    /// What is then left of a cell goes back into the queue, where its bound competes with the others.
    steps_per_cell: u64 = 20_000_000, miniature 200_000;

    /// Up to so many items, boxes have 8 sides instead of 16, which halves the work on each.
    most_items_in_narrow_boxes: usize = 8, miniature 0;
    /// A box is split without a bound if its answers take longer to list, or are more than these, which fill 100 MB.
    steps_to_list: u64 = 400_000_000, miniature 400_000_000;
    most_answers: usize = 300_000, miniature 2000;
    /// The boxes that a dive leaves are listed again, so it takes this many times the steps of its own listing.
    dive_steps_per_step_of_listing: u64 = 100, miniature 100;
    /// But long enough to be worth a turn in the queue, and short enough for the bound to move every second.
    dive_steps: [u64; 2] = [2_000_000, 1_000_000_000], miniature [20_000, 1_000_000];
    /// An answer is narrowed again once one of its sides is down to this share. Before that it hardly changes.
    clearly_narrower: f64 = 0.6, miniature 0.6;
    /// With so many answers beyond one for each buyer, the exact search has little to split on.
    few_answers: usize = 3, miniature 3;
    /// A model of what the exact search of a box costs, set by trial: so many visits to boxes for each item,
    stall_visits_per_item: u64 = 100, miniature 10;
    /// doubled for each so many answers beyond one for each buyer,
    answers_per_doubling: usize = 32, miniature 32;
    /// but at most so often, as long lists can stall too.
    most_doublings: usize = 12, miniature 12;
}
