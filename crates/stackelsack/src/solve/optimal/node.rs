//! The open parts of the search.

use super::effort::Effort;
use super::item::Item;
pub(super) use super::model::Span;
use super::ticks::Ends;

pub(super) struct Node {
    pub bound: f64,
    pub span: Span,
    pub work: Work,
}

pub(super) enum Work {
    /// All strategies of the span. It has had its partition bound, or is still to.
    Span { is_bounded: bool, hints: Hints },
    /// The sold sets that begin as `path` does.
    Tree { path: Vec<bool>, steps: u64 },
    /// Some of the allowed prices of one sold set.
    Prices { leaf: Leaf, steps: u64 },
    /// A try for good prices in one case.
    Heuristic { estimate: f64 },
}

/// Some of the price lists of one sold set.
pub(super) struct Leaf {
    /// Positions in `Market::leader`, one for each copy.
    pub sold: Vec<u32>,
    /// For each of those. Empty if the prices are limited only by their menus.
    pub ends: Vec<Ends>,
}

impl Leaf {
    pub fn node(case: i128, sold: &[Item], bound: f64, steps: u64) -> Node {
        let sold = sold.iter().flat_map(Item::positions).map(|at| at as u32).collect();
        let work = Work::Prices { leaf: Self { sold, ends: Vec::new() }, steps };
        Node { bound, span: Span::of(case), work }
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.sold[..]) + size_of_val(&self.ends[..]) + 32
    }
}

/// What a span passes on to its halves.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints {
    pub effort: Effort,
    /// Whether spans are still to be settled set by set.
    pub enumerates: bool,
    /// The cases of the last partition bound.
    pub bounded: Option<Extent>,
    /// The case that the primal heuristic has been sent to.
    pub tried: Option<i128>,
}

/// Enough of a span to tell it from its halves: its last leading case, and how many it has.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Extent {
    pub last: i128,
    pub leading: usize,
}

impl crate::search::Node for Node {
    fn bound(&self) -> f64 {
        self.bound
    }

    /// In one lane, a tree with a loose bound would keep the search from the cases that hold the good strategies.
    /// Trees have the first lane, which has no wait when it starts.
    fn lane(&self) -> usize {
        match self.work {
            Work::Tree { .. } | Work::Heuristic { .. } => 0,
            Work::Span { .. } => 1,
            Work::Prices { .. } => 2,
        }
    }

    /// Going deep among equal bounds finds strategies sooner, and keeps the queue short.
    fn preference(&self) -> f64 {
        match &self.work {
            Work::Span { .. } => (self.span.first - self.span.last) as f64,
            Work::Tree { path, .. } => path.len() as f64,
            Work::Prices { .. } => 0.0,
            Work::Heuristic { estimate } => *estimate,
        }
    }

    fn is_heuristic(&self) -> bool {
        matches!(self.work, Work::Heuristic { .. })
    }

    fn heap_bytes(&self) -> usize {
        match &self.work {
            Work::Tree { path, .. } => path.len() + 16,
            Work::Prices { leaf, .. } => leaf.heap_bytes(),
            Work::Span { .. } | Work::Heuristic { .. } => 0,
        }
    }
}
