//! The mechanisms and numbers of the solver against the optimal follower.

use super::declare::{mechanisms, numbers};

mechanisms! {
    after super::greedy::END;
    /// Takes off the weights what they have in common.
    WeightReduction "weight-reduction",
    /// A small game gets trees alone at first.
    TreesFirst "trees-first",
    /// Bounds a span by partitions of the sold set.
    Partitions "partitions",
    /// The partition bound with longer parts.
    LongerParts "longer-parts",
    /// The partition bound with the items by falling size.
    FallingSize "falling-size",
    /// The partition bound with a cardinality multiplier.
    Cardinality "partition-cardinality",
    /// With uneven items, bounds a span by one tree for all its cases.
    SpanTree "span-tree",
    /// With uneven items, a tree bounds by an LP in which one item stands for all undecided ones.
    Aggregation "aggregation",
    /// The primal heuristic: a knapsack chooses a set, and lifting prices it.
    Lifting "lifting",
    /// The primal heuristic also takes its floors from the LP.
    LpFloors "lp-floors",
    /// Settles a span set by set.
    SetEnumeration "set-enumeration",
    /// The dual solution at a dead end of a tree prunes the branches that wait.
    DualReuse "dual-reuse",
    /// The tree of a flat case bounds by partitions in two.
    FlatCases "flat-cases",
    /// On menus: prices just ahead of one rival.
    EfficiencyStart "efficiency-start",
    /// On menus: a part's demand is rounded to the totals that its own prices have.
    RoundingCuts "rounding-cuts",
    /// On menus, where prices are weights: parts are separated by the items that they leave out.
    Complements "complements",
    /// On menus: reduced-cost fixing narrows a box.
    PriceFixing "price-fixing",
}

numbers! {
    /// Trees alone settle most small games within so many steps, and sooner than with partitions and the heuristic.
    steps_of_an_easy_game: u64 = 1 << 24, miniature 1 << 10;
    /// Up to so many items, or half as many bundles, the tree of a case takes little longer than a partition bound.
    few_items: usize = 64, miniature 4;
    /// With few items, a span of fewer cases is cheaper to settle by their trees than to bound.
    few_cases: i128 = 12, miniature 2;
    /// The partition bound reads the demand of each leading case, so a span with more is halved first.
    most_leading: usize = 1 << 13, miniature 16;
    /// A bound has helped if it closes this share of its node's gap. At that pace, 15 halvings close nine tenths.
    helpful: f64 = 0.15, miniature 0.15;
    /// Each level doubles the parts, and so the time. The rivals' profit is concave, so still longer parts demand less.
    top_level: u32 = 3, miniature 3;
    /// After longer parts have failed, so many halvings go by without them. That keeps their share of the steps low.
    pause: u32 = 5, miniature 5;
    /// The largest item spans fewer cells of a table of demands. Rounding then costs it a thousandth of its size at most.
    cells_per_item: i128 = 1 << 11, miniature 1 << 6;
    /// What one tree for a whole span gets for each leading case, a small share of what a tree for each would take.
    span_steps_per_case: u64 = 1 << 13, miniature 1 << 13;
    /// With fewer steps than these, such a tree would not get past its tables.
    least_span_steps: u64 = 1 << 19, miniature 0;
    /// A span whose tree takes longer is too wide for its least demand to tell the light items apart.
    most_span_steps: u64 = 1 << 22, miniature 1 << 22;
    /// Items are uneven if the others weigh less than so many times the heaviest. With uniform weights they weigh
    /// half their number of times as much.
    uneven_share: i128 = 4, miniature 2;
    /// With fewer items, uniform weights would pass for uneven, and their sets are few enough to enumerate.
    least_uneven_items: usize = 16, miniature 3;

    /// Enumeration lists the sets of each half of the items, and this many keep both lists in the cache.
    most_enumerated_items: usize = 26, miniature 26;
    /// A tree costs about as much as so many enumerated sets.
    sets_per_case: usize = 16, miniature 2;
    /// An enumeration that takes longer, a quarter of a second, is given up for trees, which can be shared out.
    steps_per_enumeration: u64 = 1 << 28, miniature 1 << 14;

    /// A tree goes back to the queue after some hundredths of a second, so that the highest bound is worked on.
    steps_per_tree: u64 = 1 << 25, miniature 1 << 17;
    /// After so many branchings, the largest open subtree goes back to the queue. That feeds other threads, and keeps
    /// the search from staying in a poor case for long.
    branchings_before_giving: u32 = 64, miniature 3;
    /// A flat case whose tables lower its bound gets only so many steps at first, as others may then hold the game's bound.
    steps_of_a_first_look: u64 = 1 << 22, miniature 1 << 10;
    /// The tree of a flat case has tables with a cell for every size, and scans one at each node.
    largest_flat_size: i128 = 1 << 16, miniature 1 << 9;
    /// And one with a cell for every item and weight: 32 MB at most, for each thread.
    most_flat_cells: i128 = 1 << 22, miniature 1 << 22;
    /// A flat set is so many times as large as the largest item, or it has too few partitions in two to choose from.
    least_flat_length: i128 = 5, miniature 2;
    /// In a flat case, two parts fall short of the LP by no more than this share. Beyond it, own demands guide better.
    most_flat_loss: f64 = 0.1, miniature 0.5;

    /// The prices of one sold set go back to the queue after a tenth of a second. Each return rebuilds the LP.
    steps_per_leaf: u64 = 1 << 27, miniature 1 << 13;
    /// With fewer boxes in a turn, its steps went into single LPs, and the same again would get no further.
    few_boxes: u32 = 32, miniature 3;
    /// After so many splits for each item that did not raise the LP, it is taken to walk along a face.
    stalls_per_item: usize = 2, miniature 0;

    /// A row of the quick separation has so many cells at most, so that its table stays in the cache.
    quick_width: i128 = 2048, miniature 64;
    /// The table of the rivals skips blocks of so many rooms. A test for each then costs little beside filling one.
    rooms_per_block: usize = 1 << 10, miniature 16;
    /// The outline of the leader's sets is built for every game, so a rounded one gets a row that takes a millisecond.
    outline_width: usize = 1 << 15, miniature 1 << 6;
    /// The heuristic's core knapsack tells weights apart exactly up to here, which takes a few milliseconds.
    core_width: i128 = 1 << 16, miniature 1 << 9;
}

#[cfg(test)]
impl Numbers {
    /// In miniature, only games of three or four items are both few and uneven. Under these numbers, all small ones are.
    pub(crate) const ALL_UNEVEN: Self =
        Self { few_items: 64, few_cases: 1, uneven_share: 64, least_uneven_items: 2, ..Self::MINIATURE };
}
