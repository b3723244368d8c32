//! Decides, depth first, which items of one span are sold, and writes down why each branch ends.

use stackelsack_check::Item;

use super::parts::Parts;
use super::span::{Admitted, Span};
use super::statement;
use super::table::{Most, Table};
use super::text::Text;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::cover::{Amounts, Cover, Cutoff};
use crate::kernel::float::{above, rough, sort_by_falling};

#[derive(Clone, Copy)]
struct Node {
    /// So many items are decided.
    depth: usize,
    sold: Item,
    /// A plan beats the bound only if its undecided items add more than this.
    margin: i128,
}

/// Why a bound has no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unproved {
    /// It, or a step towards it, takes more digits than a certificate holds.
    TooLong,
    /// Some set may beat it.
    MayBeFalse,
}

/// Why a node holds no plan that beats the bound.
#[derive(Clone, Copy)]
enum End {
    Hopeless,
    Swap { unsold: usize, sold: usize },
    Weightless(usize),
}

/// A branch that skips an item, and whose turn comes after the one that sells it.
enum Postponed {
    Ended(End),
    Open { node: Node, has_snapshot: bool },
}

struct Tree<'a, 'b> {
    span: Span<'a>,
    goal: Value,
    /// In the order in which they are decided.
    items: Vec<Admitted>,
    /// For each depth, the weight of the items from there on.
    weights_left: Vec<i128>,
    table: &'b Table<'a>,
    text: &'b mut Text<'a>,
    meter: &'a Meter<'a>,
    cover: Cover<'a>,
    /// The depths at which the path sells an item, and those at which it skips one.
    sold: Vec<usize>,
    skipped: Vec<usize>,
}

/// If the span stays unproved, the text is of no use.
pub(super) fn prove<'a>(
    span: Span<'a>,
    mut items: Vec<Admitted>,
    table: &mut Table<'a>,
    text: &mut Text<'a>,
    meter: &'a Meter<'a>,
) -> Result<Result<(), Unproved>, Stop> {
    // With the surest sales first, the LP is large and strong before the tree branches.
    let leader = &span.market.by_efficiency;
    let typical =
        if span.market.prices_weights() { leader.least_weight(span.too_poor + 1) } else { Some(span.last) };
    let efficiency = 0.9 * leader.slope(typical.unwrap_or(0));
    sort_by_falling(&mut items, |one| rough(one.item.profit) - efficiency * rough(one.item.weight));
    table.fill(&span, &items, meter)?;
    text.line("tree").number(table.grain).number(items.len());
    items.iter().for_each(|one| _ = text.item(one.index));

    let mut weights_left = vec![0; items.len() + 1];
    for (depth, one) in items.iter().enumerate().rev() {
        weights_left[depth] = weights_left[depth + 1] + one.item.weight;
    }
    let cover = Cover::new(span.demand, items.iter().map(|one| span.in_cover(one.item)), meter)?;
    let goal = Value::new(statement::number(span.goal));
    Tree { span, goal, items, weights_left, table, text, meter, cover, sold: Vec::new(), skipped: Vec::new() }
        .search()
}

impl Tree<'_, '_> {
    fn search(mut self) -> Result<Result<(), Unproved>, Stop> {
        let margin = self.span.goal.numerator / self.span.goal.denominator;
        let mut node = Node { depth: 0, sold: Item::default(), margin };
        let mut postponed = Vec::new();
        loop {
            self.meter.spend(64 + 2 * node.depth)?;
            let Some(reach) = self.reach(node) else {
                self.text.word(".");
                match self.backtrack(&mut postponed)? {
                    Some(next) => node = next,
                    None => return Ok(Ok(())),
                }
                continue;
            };
            if node.depth == self.items.len() {
                match self.settle(node, reach)? {
                    Ok(margin) => node.margin = margin,
                    Err(unproved) => return Ok(Err(unproved)),
                }
                continue;
            }
            let Admitted { item, gain, .. } = self.items[node.depth];
            let skip = Node { depth: node.depth + 1, ..node };
            let sold =
                Item { weight: node.sold.weight + item.weight, profit: node.sold.profit + item.profit };
            let sell = Node { sold, margin: node.margin - gain, ..skip };
            match (self.end_of_selling(sell), self.end_of_skipping(skip)) {
                // The LP waits until there is a choice, as several items at once take fewer pivots.
                (None, None) if !self.cover.is_solved() => {
                    self.cover.prunes(Cutoff { reach: self.with_income(node, reach), target: &self.goal })?;
                    node.margin = self.write_parts(node, self.span, None)?;
                }
                (None, end) => {
                    self.text.word("?");
                    let open = || Postponed::Open { node: skip, has_snapshot: self.cover.save() };
                    postponed.push(end.map_or_else(open, Postponed::Ended));
                    self.sold.push(node.depth);
                    self.cover.push(self.span.in_cover(item))?;
                    node = sell;
                }
                (Some(end), None) => {
                    self.text.word("?");
                    self.write_end(end);
                    self.skipped.push(node.depth);
                    node = skip;
                }
                (Some(first), Some(second)) => {
                    self.text.word("?");
                    self.write_end(first);
                    self.write_end(second);
                    match self.backtrack(&mut postponed)? {
                        Some(next) => node = next,
                        None => return Ok(Ok(())),
                    }
                }
            }
        }
    }

    /// Goes to the latest branch that is still open.
    fn backtrack(&mut self, postponed: &mut Vec<Postponed>) -> Result<Option<Node>, Stop> {
        self.text.reserve()?;
        while let Some(branch) = postponed.pop() {
            self.sold.pop();
            let (node, has_snapshot) = match branch {
                Postponed::Ended(end) => {
                    self.write_end(end);
                    continue;
                }
                Postponed::Open { node, has_snapshot } => (node, has_snapshot),
            };
            self.skipped.truncate(self.skipped.partition_point(|&depth| depth < node.depth));
            self.skipped.push(node.depth - 1);
            if has_snapshot {
                self.cover.restore();
            } else {
                // The LP has outgrown its snapshots, so the earlier ones go too.
                for branch in postponed.iter_mut() {
                    if let Postponed::Open { has_snapshot, .. } = branch {
                        *has_snapshot = false;
                    }
                }
                let sold = self.sold.iter().map(|&depth| self.span.in_cover(self.items[depth].item));
                self.cover =
                    Cover::of(self.span.demand, sold, self.meter)?.expect("admitted items can be paid");
            }
            return Ok(Some(node));
        }
        Ok(None)
    }

    /// The most that the undecided items can add; `None` if that is not enough.
    fn reach(&self, Node { depth, sold, margin }: Node) -> Option<i128> {
        let (room, missing) = (self.span.heaviest - sold.weight, self.span.lightest - sold.weight);
        if room < 0 || self.weights_left[depth] < missing {
            return None;
        }
        let Most { gain, profit } = self.table.most(depth, room)?;
        if gain <= margin || sold.profit + profit <= self.span.too_poor {
            return None;
        }
        Some(gain.min(self.span.gain(Item { weight: missing.max(0), profit })))
            .filter(|&reach| reach > margin)
    }

    fn with_income(&self, node: Node, reach: i128) -> f64 {
        above(self.span.income(node.sold) + reach)
    }

    fn end_of_selling(&self, node: Node) -> Option<End> {
        let sold = self.items[node.depth - 1].index;
        let mut skipped = self.skipped.iter().map(|&depth| self.items[depth].index);
        match self.reach(node) {
            None => Some(End::Hopeless),
            _ => skipped
                .find(|&unsold| self.span.market.replaces(unsold, sold))
                .map(|unsold| End::Swap { unsold, sold }),
        }
    }

    fn end_of_skipping(&self, node: Node) -> Option<End> {
        let Admitted { index: unsold, item, .. } = self.items[node.depth - 1];
        let mut sold = self.sold.iter().map(|&depth| self.items[depth].index);
        match self.reach(node) {
            None => Some(End::Hopeless),
            _ if item.weight == 0 => Some(End::Weightless(unsold)),
            _ => sold
                .find(|&sold| self.span.market.replaces(unsold, sold))
                .map(|sold| End::Swap { unsold, sold }),
        }
    }

    fn write_end(&mut self, end: End) {
        match end {
            End::Hopeless => self.text.word("."),
            End::Swap { unsold, sold } => self.text.word("swap").item(unsold).item(sold),
            End::Weightless(item) => self.text.word("weightless").item(item),
        };
    }

    /// The margin of a node with every item decided, from the whole LP, if that closes the node.
    fn settle(&mut self, mut node: Node, reach: i128) -> Result<Result<i128, Unproved>, Stop> {
        let span = self.span.for_weight(node.sold.weight);
        if (span.first, span.last) != (self.span.first, self.span.last) {
            self.cover.raise_demand(span.demand);
        }
        let goal = self.goal.clone();
        let cutoff = Cutoff { reach: self.with_income(node, reach), target: &goal };
        self.cover.estimate(cutoff)?;
        node.margin = self.write_parts(node, span, None)?;
        if node.margin >= reach {
            return Ok(Ok(node.margin));
        }
        // Floats cannot tell a tie from a shortfall in the last digits.
        let exact = self.cover.exact_amounts(cutoff)?;
        let margin = self.write_parts(node, span, Some(&exact))?;
        Ok(match margin >= reach {
            true => Ok(margin),
            false if Parts::are_too_long(&exact) => Err(Unproved::TooLong),
            false => Err(Unproved::MayBeFalse),
        })
    }

    /// Writes these parts, or else the LP's, if they raise the node's margin. Returns the margin.
    fn write_parts(&mut self, node: Node, span: Span, exact: Option<&Amounts>) -> Result<i128, Stop> {
        let sold: Vec<_> = self.sold.iter().map(|&depth| self.items[depth]).collect();
        let parts = match exact {
            Some(Amounts { denominator, parts }) => {
                Parts::new(&span, &sold, *denominator, parts.iter().map(|(amount, set)| (*amount, &set[..])))
            }
            None => {
                let (denominator, amounts) = self.cover.amounts();
                Parts::new(
                    &span,
                    &sold,
                    denominator,
                    amounts.chain(self.cover.unpayable().map(|set| (0, set))),
                )
            }
        };
        self.meter.spend(sold.len() * (sold.len() + 32))?;
        let margin = parts.goal_with_payments(&span, &sold) - span.income(node.sold);
        if margin > node.margin {
            parts.write(&sold, self.text);
        }
        Ok(margin.max(node.margin))
    }
}
