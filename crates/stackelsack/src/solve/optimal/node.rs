//! The open parts of the search.

use super::item::Item;
use super::ticks::Ends;

/// A tree goes back to the queue after so many steps, some hundredths of a second.
const STEPS_PER_TREE: u64 = if cfg!(test) { 1 << 17 } else { 1 << 25 };

/// Tests send the prices of a leaf back to the queue after a few splits.
pub(super) const STEPS_PER_LEAF: u64 = if cfg!(test) { 1 << 13 } else { 1 << 27 };

/// A range of cases, both ends included. What the numbers mean is up to the model.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub first: i128,
    pub last: i128,
}

impl Span {
    pub fn of(case: i128) -> Self {
        Self { first: case, last: case }
    }

    pub fn contains(self, case: i128) -> bool {
        (self.first..=self.last).contains(&case)
    }

    pub fn halves(self) -> [Self; 2] {
        let middle = self.first.midpoint(self.last);
        [Self { last: middle, ..self }, Self { first: middle + 1, ..self }]
    }
}

pub(super) struct Node {
    pub bound: f64,
    pub span: Span,
    pub work: Work,
}

pub(super) enum Work {
    /// All strategies of the span. Its bound has been lowered by cuts, or is still to be.
    Span { is_cut: bool, hints: Hints },
    /// The sold sets that begin as `path` does.
    Tree { path: Vec<bool>, steps: u64 },
    /// Some of the allowed prices of one sold set.
    Prices { leaf: Leaf, steps: u64 },
    /// A try for good prices in one case.
    Guess { estimate: f64 },
}

/// Some of the price lists of one sold set.
pub(super) struct Leaf {
    /// Positions in `Market::leader`, one for each copy.
    pub sold: Vec<u32>,
    /// For each of those. Empty if the prices are limited only by their menus.
    pub ends: Vec<Ends>,
}

impl Leaf {
    pub fn node(case: i128, sold: &[Item], bound: f64) -> Node {
        let sold = sold.iter().flat_map(Item::positions).map(|at| at as u32).collect();
        let work = Work::Prices { leaf: Self { sold, ends: Vec::new() }, steps: STEPS_PER_LEAF };
        Node { bound, span: Span::of(case), work }
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.sold[..]) + size_of_val(&self.ends[..]) + 32
    }
}

/// What a span passes on to its halves.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints {
    /// The rate for weight that gave its bound.
    pub rate: Option<f64>,
    /// How it was cut, and for how many more halvings no other plan is tried.
    pub plan: Plan,
    pub pause: u32,
    /// Whether spans are still to be settled set by set.
    pub sweeps: bool,
    pub cut: Option<Cut>,
    /// The case that has been guessed at.
    pub guessed: Option<i128>,
}

/// How the sets of a span are cut into parts.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    /// Each higher level takes parts that are twice as long.
    pub level: u32,
    /// Whether the items come by falling size, and not in groups.
    pub is_by_size: bool,
}

/// What the last cut covered: its last case, and how many leading ones.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cut {
    pub last: i128,
    pub leading: usize,
}

impl Work {
    pub fn tree(path: Vec<bool>) -> Self {
        Self::Tree { path, steps: STEPS_PER_TREE }
    }
}

impl crate::search::Node for Node {
    fn bound(&self) -> f64 {
        self.bound
    }

    /// In one lane, a tree with a loose bound would keep the search from the cases that hold the good strategies.
    /// Trees have the first lane, which has no wait when it starts.
    fn lane(&self) -> usize {
        match self.work {
            Work::Tree { .. } | Work::Guess { .. } => 0,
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
            Work::Guess { estimate } => *estimate,
        }
    }

    fn is_guess(&self) -> bool {
        matches!(self.work, Work::Guess { .. })
    }

    fn heap_bytes(&self) -> usize {
        match &self.work {
            Work::Tree { path, .. } => path.len() + 16,
            Work::Prices { leaf, .. } => leaf.heap_bytes(),
            Work::Span { .. } | Work::Guess { .. } => 0,
        }
    }
}
