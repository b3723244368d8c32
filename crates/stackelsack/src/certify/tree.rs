//! Decides, depth first, which items of one span are sold, and writes down why each branch ends.

use stackelsack_check::limits::NUMBER;
use stackelsack_check::{Fraction, Item};

use super::span::{Admitted, Span};
use super::statement;
use super::table::{Most, Table};
use super::text::Text;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::cover::{Cover, Cutoff};
use crate::kernel::float::{above, rough, sort_by_falling};

#[derive(Clone, Copy)]
struct Node {
    /// So many items are decided.
    depth: usize,
    sold: Item,
    /// A plan beats the bound only if its undecided items add more than this.
    margin: i128,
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

/// False if some set may beat the bound. The text is then of no use.
pub(super) fn prove<'a>(
    span: Span<'a>,
    mut items: Vec<Admitted>,
    table: &mut Table<'a>,
    text: &mut Text<'a>,
    meter: &'a Meter<'a>,
) -> Result<bool, Stop> {
    // With the surest sales first, the LP is large and strong before the tree branches.
    let leader = &span.market.by_efficiency;
    let typical =
        if span.market.sells_room() { leader.least_weight(span.too_poor + 1) } else { Some(span.last) };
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
    fn search(mut self) -> Result<bool, Stop> {
        let margin = self.span.goal.numerator / self.span.goal.denominator;
        let mut node = Node { depth: 0, sold: Item::default(), margin };
        let mut postponed = Vec::new();
        loop {
            self.meter.spend(64 + 2 * node.depth)?;
            let Some(reach) = self.reach(node) else {
                self.text.word(".");
                match self.backtrack(&mut postponed)? {
                    Some(next) => node = next,
                    None => return Ok(true),
                }
                continue;
            };
            if node.depth == self.items.len() {
                node.margin = self.settle(node, reach)?;
                if node.margin < reach {
                    return Ok(false);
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
                    node.margin = self.write_parts(node, self.span)?;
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
                        None => return Ok(true),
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

    /// The margin of a node with every item decided, from the whole LP.
    fn settle(&mut self, mut node: Node, reach: i128) -> Result<i128, Stop> {
        let span = self.span.for_weight(node.sold.weight);
        if (span.first, span.last) != (self.span.first, self.span.last) {
            self.cover.raise_demand(span.demand);
        }
        // The LP stops once it is too close to tell, which can be too soon. It is then given more to reach.
        for beyond in [0, NUMBER] {
            if node.margin < reach {
                self.cover
                    .estimate(Cutoff { reach: self.with_income(node, reach + beyond), target: &self.goal })?;
                node.margin = self.write_parts(node, span)?;
            }
        }
        Ok(node.margin)
    }

    /// Writes the LP's parts if they raise the node's margin, and returns the margin.
    fn write_parts(&mut self, node: Node, span: Span) -> Result<i128, Stop> {
        let sold: Vec<_> = self.sold.iter().map(|&depth| span.in_cover(self.items[depth].item)).collect();
        let (denominator, amounts) = self.cover.amounts();
        let mut denominator = i128::from(denominator);
        // An item alone need not be listed: what the parts leave of it pays its own demand.
        let mut parts: Vec<_> =
            amounts.filter(|(_, set)| set.len() > 1).map(|(amount, set)| (i128::from(amount), set)).collect();
        // The demands of a single case can pass the cap of an item that its span admits, which the LP does not expect.
        let too_dear =
            sold.iter().position(|item| span.demand.of(item.size) > item.cap).map(|at| [at as u32]);
        if let Some(set) = too_dear.as_ref().map(|set| &set[..]).or(self.cover.unpayable()) {
            // Each unit of its amount costs 1 or more, and this many cost more than all profits.
            (denominator, parts) = (1, vec![(span.market.statement.plain_bound().max(1), set)]);
        }
        let excess = (parts.iter().map(|(amount, _)| amount).sum::<i128>() - 1) / NUMBER + 1;
        if excess > 1 {
            denominator = (denominator / excess).max(1);
            parts.iter_mut().for_each(|(amount, _)| *amount /= excess);
            parts.retain(|(amount, _)| *amount > 0);
        }

        let (mut paid, mut left) = (0, vec![denominator; sold.len()]);
        for &(amount, set) in &parts {
            paid += amount * span.demand.of(set.iter().map(|&at| sold[at as usize].size).sum());
            set.iter().for_each(|&at| left[at as usize] -= amount);
        }
        for (item, left) in sold.iter().zip(left).filter(|(_, left)| *left != 0) {
            paid += left * if left > 0 { span.demand.of(item.size) } else { item.cap };
        }
        self.meter.spend(sold.len() * (sold.len() + 32))?;
        let margin =
            rounded_sum(span.goal, Fraction { numerator: paid, denominator }) - span.income(node.sold);
        if margin <= node.margin {
            return Ok(node.margin);
        }
        self.text.line("parts").number(denominator as u64).number(parts.len());
        for (amount, set) in parts {
            self.text.word("").number(amount as u64).number(set.len());
            set.iter().for_each(|&at| _ = self.text.item(self.items[self.sold[at as usize]].index));
        }
        Ok(margin)
    }
}

/// `a + b`, rounded down.
fn rounded_sum(a: Fraction, b: Fraction) -> i128 {
    let scaled_rest = a.numerator % a.denominator * b.denominator / a.denominator;
    a.numerator / a.denominator + (scaled_rest + b.numerator).div_euclid(b.denominator)
}
