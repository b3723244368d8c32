//! What the search needs to know of a model.

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use super::item::Item;
use super::market::Strategy;
use super::node::{Leaf, Node, Span};
use super::sold::OnMenus;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::cover::{Cover, Cutoff, Demand};
use crate::kernel::knapsack::{Completions, Pair};
use crate::search::Turn;

/// A model: its cases, their demands, and what a sold set earns in each.
pub(super) trait Cases: OnMenus + Sync {
    /// Whether a case is the weight of the sold set. If not, prices are weights, and more weight never helps.
    const CASE_IS_SOLD_WEIGHT: bool;

    fn all(&self) -> Span;

    /// Each case of the span that holds a set has a leading one, no earlier than itself, with no higher demand and
    /// no lower joint bound. They come by rising start of their demands.
    fn leading(&self, span: Span) -> impl Iterator<Item = i128>;

    /// A demand that no case of the span undercuts, and that is exact for a single case.
    fn demand(&self, span: Span) -> Demand<'_>;

    /// The items that can be sold.
    fn items(&self, span: Span) -> Vec<Item>;

    /// What an item brings before it is paid. The **gain** of a set is that of its items, less the LP's value.
    fn income(&self, item: &Item) -> i128;

    /// A set of this weight beats the incumbent only if it gains more.
    fn gain_to_beat(&self, case: i128, weight: i128, incumbent: f64) -> f64;

    /// The strategy that sells these items, from a solution of their LP; `None` if that does not sell them.
    fn strategy(&self, case: i128, sold: &[Item], solution: Vec<RBig>) -> Option<Strategy>;

    /// As `strategy`, from the LP itself; nothing unless the set can beat the incumbent.
    fn settle(&self, case: i128, sold: &[Item], cover: &mut Cover, incumbent: &Value) -> Result<Found, Stop>;

    /// What a set must weigh to beat the incumbent in the span.
    fn weights(&self, span: Span, incumbent: &Value) -> RangeInclusive<i128>;

    /// The cases of the span in which a set of this weight and profit may beat the incumbent.
    fn open_to(&self, span: Span, set: Pair<i128>, incumbent: &Value) -> Option<Span>;

    /// About how many cases are leading.
    fn count(&self) -> usize;

    /// Whether the span is narrow enough to be searched as one case.
    fn is_one_case(&self, span: Span) -> bool;

    /// Only a case that is open `in_earnest` is treated as flat, which takes longer to set up.
    fn open<'a>(
        &'a self,
        span: Span,
        incumbent: &Value,
        in_earnest: bool,
        meter: &'a Meter<'a>,
    ) -> Result<impl Case<'a>, Stop>;
}

/// Bounds on the value of a span that need no LP. Each model's `bounds.rs` has the formulas.
pub(super) trait Bounds: Cases {
    /// From the demand of the sold set as one part. `None` if no set can be sold.
    fn jointly(&self, span: Span) -> Option<i128>;

    /// From the demand of each item as a part of its own.
    fn singly(&self, span: Span, meter: &Meter) -> Result<f64, Stop>;

    /// The Lagrangian bound, if no set has more than `most` for its gain less `multiplier` times its weight.
    fn lagrangian(&self, span: Span, multiplier: f64, most: f64) -> f64;
}

/// What the primal heuristic and the choice of multipliers go by. No proof rests on these.
pub(super) trait Estimates: Cases {
    /// The case that holds this strategy.
    fn around(&self, strategy: &Strategy) -> i128;

    /// The subgradient: by how much a set of this weight and gain, the best for this multiplier, exceeds the span.
    fn excess(&self, span: Span, multiplier: f64, set: Pair<f64>) -> f64;

    /// About what the case earns if each item is paid so much for each unit of size.
    fn estimate(&self, case: i128, flat_rate: f64) -> f64;

    /// The value of a set of this weight and gain, if it can be sold in this case or one nearby. For a set that
    /// leaves room, `penalty` is taken off for each unit of that.
    fn score(&self, case: i128, set: Pair<f64>, penalty: f64) -> Option<f64>;

    /// The case of a set of this weight that was chosen for `case`.
    fn case_of(&self, case: i128, weight: i128) -> i128;
}

/// What came of one sold set.
#[derive(Default)]
pub(super) struct Found {
    pub strategy: Option<Strategy>,
    /// With menus: its other allowed prices.
    pub rest: Option<Node>,
}

impl Found {
    /// For a set whose LP has about this solution.
    pub fn on_menus(
        cases: &impl Cases,
        case: i128,
        sold: &[Item],
        near: &[f64],
        bound: f64,
        meter: &Meter,
    ) -> Result<Self, Stop> {
        Ok(Self {
            strategy: cases.round_items(case, sold, near, meter)?,
            rest: Some(Leaf::node(case, sold, bound, meter.tuning().optimal.steps_per_leaf)),
        })
    }

    pub fn hand_in(self, turn: &Turn<Strategy, Node>) -> Result<(), Stop> {
        self.strategy.map_or(Ok(()), |strategy| turn.search.offer(strategy.value.clone(), strategy))?;
        self.rest.map_or(Ok(()), |rest| turn.add(rest))
    }
}

/// The first `depth` items are decided, and those that are sold have these totals.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    pub depth: usize,
    pub weight: i128,
    pub profit: i128,
    /// What their floors take, where prices are weights.
    pub least_room: i128,
}

/// A prefix as the table [`Case::singly`] sees it.
pub(super) struct SoFar<'a> {
    pub room: i128,
    /// The cutoff if the undecided items added nothing.
    pub cutoff: Cutoff<'a>,
}

/// What is known of every set below a node, its sold and undecided items together.
pub(super) struct Whole<'a> {
    /// No such set has a size with a lower demand.
    pub size: i128,
    /// What its LP must stay under.
    pub cutoff: Cutoff<'a>,
}

/// One search tree.
pub(super) trait Case<'a> {
    /// In an order that does not depend on the incumbent, so that a path means the same to every thread.
    fn items(&self) -> &[Item];

    fn demand(&self) -> Demand<'a>;

    /// Whether `a` can take the place of `b` in any strategy, at no loss.
    fn replaces(&self, a: &Item, b: &Item) -> bool;

    /// What the items can add if each pays only its own demand. `None` in a flat case.
    fn singly(&self) -> Option<&Completions<'a>>;

    fn so_far<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> SoFar<'b>;

    /// What the LP of the node's sold items must stay under; `None` if the node is hopeless anyway.
    fn cutoff<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> Option<Cutoff<'b>>;

    /// `None` if the node is hopeless.
    fn whole<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> Option<Whole<'b>>;

    /// No strategy below the node that beats the incumbent earns more, if its LP comes to `paid` or more.
    fn bound(&self, prefix: Prefix, paid: f64, incumbent: &Value) -> f64;

    /// The strategy that sells a leaf's items, if it beats the incumbent.
    fn settle(
        &self,
        leaf: Prefix,
        sold: &[Item],
        cover: &mut Cover<'a>,
        incumbent: &Value,
    ) -> Result<Found, Stop>;
}
