//! Checks a tree, which decides item by item what is sold in one span.

use crate::claim::{Fraction, Item, plus, total};
use crate::limits::NUMBER;
use crate::refusal::{Fault, ShouldStop, go_on, require};
use crate::span::Span;
use crate::table::Table;
use crate::tokens::Tokens;

#[derive(Clone, Copy)]
struct Node {
    /// So many items are decided.
    depth: usize,
    /// Whether the last of them is sold.
    sells: bool,
    sold: Item,
    /// A plan beats the bound only if its undecided items add more than this.
    margin: i128,
}

struct Tree<'a> {
    span: Span<'a>,
    /// In the order in which they are decided.
    items: Vec<Item>,
    /// For each of the leader's items, its place in that order.
    places: Vec<Option<usize>>,
    /// For each depth, the weight of the items from there on.
    weights_left: Vec<i128>,
    gains: &'a Table,
    profits: &'a Table,
    /// Whether each decided item is sold.
    path: Vec<bool>,
}

pub fn check(
    span: Span,
    tables: &mut [Table; 2],
    tokens: &mut Tokens,
    should_stop: ShouldStop,
) -> Result<(), Fault> {
    let mut tree = Tree::read(span, tables, tokens)?;
    let margin = margin(span.goal, Fraction { numerator: 0, denominator: 1 });
    // The nodes that are not closed yet, with the next one last. Each one's parent is on the path.
    let mut open = vec![Node { depth: 0, sells: false, sold: Item::default(), margin }];
    while let Some(node) = open.pop() {
        if let Some(last) = node.depth.checked_sub(1) {
            tree.path.truncate(last);
            tree.path.push(node.sells);
        }
        go_on(should_stop)?;
        match tokens.next() {
            b"?" => {
                let item = *tree.items.get(node.depth).ok_or(Fault::Broken("no item is left to decide"))?;
                let skip = Node { depth: node.depth + 1, sells: false, ..node };
                let (sold, margin) = (plus(node.sold, item), node.margin - span.gain(item));
                open.extend([skip, Node { sells: true, sold, margin, ..skip }]);
            }
            b"." => require(tree.is_hopeless(node), "the node may hold a better plan")?,
            b"parts" => open.push(Node { margin: tree.margin_by_parts(node, tokens)?, ..node }),
            b"swap" => {
                let (unsold, sold) = (tree.decided(tokens, false)?, tree.decided(tokens, true)?);
                require(span.game.replaces(unsold, sold), "the first item does not replace the second")?;
            }
            b"weightless" => {
                require(span.game.items[tree.decided(tokens, false)?].weight == 0, "the item has a weight")?;
            }
            _ => return Err(Fault::Broken("expected `?`, `.`, `parts`, `swap` or `weightless`")),
        }
    }
    Ok(())
}

/// `goal + paid`, rounded down.
fn margin(goal: Fraction, paid: Fraction) -> i128 {
    let (whole, rest) = (goal.numerator / goal.denominator, goal.numerator % goal.denominator);
    whole + (rest * paid.denominator / goal.denominator + paid.numerator).div_euclid(paid.denominator)
}

impl<'a> Tree<'a> {
    fn read(
        span: Span<'a>,
        [gains, profits]: &'a mut [Table; 2],
        tokens: &mut Tokens,
    ) -> Result<Self, Fault> {
        let all = &span.game.items;
        let grain = tokens.number(1..=NUMBER)?;
        let (mut items, mut places) = (Vec::new(), vec![None; all.len()]);
        for place in 0..tokens.count(0, all.len())? {
            let item = tokens.item(all.len())?;
            require(places[item].replace(place).is_none(), "an item is listed twice")?;
            items.push(all[item]);
        }
        let is_complete = all.iter().zip(&places).all(|(&item, place)| place.is_some() || !span.admits(item));
        require(is_complete, "an item that can be sold is not listed")?;
        let mut weights_left = vec![total(&items).weight];
        items.iter().for_each(|item| weights_left.push(weights_left[weights_left.len() - 1] - item.weight));
        gains.fill(&span, &items, grain, |item| span.gain(item))?;
        profits.fill(&span, &items, grain, |item| item.profit)?;
        Ok(Self { span, items, places, weights_left, gains, profits, path: Vec::new() })
    }

    /// Reads an item, which the path must have decided in this way.
    fn decided(&self, tokens: &mut Tokens, is_sold: bool) -> Result<usize, Fault> {
        let item = tokens.item(self.places.len())?;
        let holds = self.places[item].and_then(|place| self.path.get(place)) == Some(&is_sold);
        require(holds, if is_sold { "the item is not sold here" } else { "the item is not skipped here" })?;
        Ok(item)
    }

    fn is_hopeless(&self, Node { depth, sold, margin, .. }: Node) -> bool {
        let (room, missing) = (self.span.heaviest - sold.weight, self.span.lightest - sold.weight);
        if room < 0 || self.weights_left[depth] < missing {
            return true;
        }
        let Some((gain, profit)) = self.gains.most(depth, room).zip(self.profits.most(depth, room)) else {
            return true;
        };
        let as_one_part = self.span.gain(Item { weight: missing.max(0), profit });
        self.span.is_too_poor(sold.profit + profit) || gain.min(as_one_part) <= margin
    }

    /// Adds up the demands of some parts of the sold items, each times its amount.
    fn margin_by_parts(&self, node: Node, tokens: &mut Tokens) -> Result<i128, Fault> {
        let is_complete = node.depth == self.items.len();
        let span = if is_complete { self.span.for_weight(node.sold.weight) } else { self.span };
        let all = &span.game.items;
        let denominator = tokens.number(1..=NUMBER)?;
        let (mut loads, mut last_part) = (vec![0; all.len()], vec![0; all.len()]);
        let (mut paid, mut amounts) = (0, 0);
        for part in 1..=tokens.count(0, all.len())? {
            let amount = tokens.number(1..=NUMBER - amounts)?;
            let mut totals = Item::default();
            for _ in 0..tokens.count(1, all.len())? {
                let item = self.decided(tokens, true)?;
                require(last_part[item] != part, "an item is twice in one part")?;
                (last_part[item], totals) = (part, plus(totals, all[item]));
                loads[item] += amount;
            }
            (paid, amounts) = (paid + amount * span.demand(totals), amounts + amount);
        }
        for (item, place) in self.places.iter().enumerate() {
            if place.and_then(|place| self.path.get(place)) == Some(&true) {
                let (left, item) = (denominator - loads[item], all[item]);
                paid += left * if left > 0 { span.demand(item) } else { span.cap(item) };
            }
        }
        Ok(margin(span.goal, Fraction { numerator: paid, denominator }) - span.income(node.sold))
    }
}
