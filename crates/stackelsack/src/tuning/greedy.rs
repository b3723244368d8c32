//! The mechanisms and numbers of the solvers against the greedy and the fractional follower.

use super::declare::{mechanisms, numbers};

mechanisms! {
    after super::follower::END;

    /// Subset sum: branches on the few items that spoil the bounds of the others.
    OddItems "odd-items",
    /// Subset sum: raises the start of a range, and the value to beat, to the next subset sum.
    NextSum "next-sum",
    /// Subset sum: branches on the heaviest item.
    HeaviestFirst "heaviest-first",
    /// Subset sum: hits a sum by searching a core of exchanges.
    Cores "cores",

    /// General profits: the primal heuristic that sells all in one slot.
    OneSlot "one-slot",
    /// General profits: now and then follows the best child down to a piece.
    Plunging "plunging",
    /// General profits: the Lagrangian bound. Fixing, both branchings on items and the search by sequence need it.
    Lagrangian "slot-lagrangian",
    /// General profits: a multiplier on the number of items sold.
    Cardinality "slot-cardinality",
    /// General profits: reduced-cost fixing.
    Fixing "slot-fixing",
    /// General profits: rounds bounds down to the fraction of which all values are multiples.
    Grain "grain",
    /// General profits: branches on the slot of the largest item.
    ItemBranching "slot-branching",
    /// General profits: branches on what stands in the last slots.
    TailBranching "tail-branching",
    /// General profits: improves the multipliers of the search by sequence.
    Subgradient "sequence-subgradient",
    /// General profits: searches a piece in the follower's order.
    BySequence "by-sequence",

    /// Menus: bounds the total of prices in steps by their endings.
    Endings "endings",
}

numbers! {
    /// The cardinality multiplier takes about 50 relaxations, so it waits for an attempt that costs this many.
    relaxations_to_count: u64 = 128, miniature 4;
    /// Subset sum: the steps of the first attempt at a case, enough for the exchanges that settle most.
    first_case_allowance: u64 = 1 << 13, miniature 16;
    /// Subset sum: after this many cases without gain, looking up the next sum costs less than they did.
    cases_before_raising: u32 = 4, miniature 1;
    /// Subset sum: after this many pieces, they may outnumber the leader's sums.
    pieces_before_trimming: u64 = 64, miniature 2;
    /// A meeting in the middle of this many steps takes some milliseconds, and repays starting threads.
    steps_worth_threads: u64 = 1 << 22, miniature 1 << 14;

    /// General profits: the steps of the first attempt at a piece, which end most pieces,
    first_piece_allowance: u64 = 1 << 16, miniature 256;
    /// and what each item adds, so that a few passes over the items always fit.
    piece_allowance_per_item: u64 = 256, miniature 32;
    /// Most games are over before Lagrangian bounds would pay. They begin once the search has cost this many.
    relaxations_saved_up: u64 = 64, miniature 1;
    /// One turn in so many plunges, so that better prices never wait for the bound.
    turns_per_plunge: u64 = 16, miniature 4;
    /// An item stands out if it has this share of the unplaced size: it then outweighs all the others.
    outstanding_share: f64 = 0.5, miniature 0.5;
    /// A gap below this share of what is at stake with an item is one of exact sums, which branching only multiplies.
    least_gap_to_stake: f64 = 1.0 / 128.0, miniature 1.0 / 128.0;
    /// Branching must promise to leave less than this share of the work, as the promise is rough.
    most_work_after_branching: f64 = 0.9, miniature 0.9;
    /// Branching on the last slots gets one part in so many of an attempt's steps. Where it pays, it does so at once.
    tail_share: u64 = 8, miniature 1;
    /// A piece with one open slot is a plain knapsack, and counts as this share of the work of another with its gap.
    work_on_one_slot: f64 = 0.125, miniature 0.125;
    /// Before a walk through more rows than this, it pays to see whether any set of the size can be arranged.
    long_walk: usize = 100, miniature 3;
    /// With fewer cells, the table of the search by sequence says no more than the Lagrangian bound.
    least_cells: usize = 32, miniature 2;
    /// An attempt of so many steps for each item buys the subgradient method one cell: all its rounds then take a quarter.
    steps_per_coarse_cell: u64 = 1024, miniature 16;
    /// An exact sum over this many slots takes about as long as the steps between two looks at the budget.
    slots_between_checks: usize = 256, miniature 2;

    /// Menus: the steps of the first attempt at a piece,
    first_menu_allowance: u64 = 1 << 19, miniature 1 << 9;
    /// and what each sale adds: about twice what it took to make it.
    menu_allowance_per_sale: u64 = 2048, miniature 16;
}
