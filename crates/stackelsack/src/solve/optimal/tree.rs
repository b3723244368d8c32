//! Decides, depth first, which items of one case are sold. With A the items sold so far, a node's bound is
//!
//! ```text
//! income(A) − LP(A) + the most that the undecided items can add, if they pay their own demands or as one part
//! ```

use std::collections::VecDeque;
use std::rc::Rc;

use dashu_ratio::RBig;

use super::case::{Case, Prefix, SoFar};
use super::item::{self, Item};
use super::market::Strategy;
use super::node::{Node, Work};
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::cover::{self, BendersCut, Cover, Halves};
use crate::kernel::float::{Rough, below};
use crate::search::Turn;
use crate::tuning::optimal::Mechanism;

/// One way to decide on the next item.
#[derive(Clone, Copy)]
struct Branch {
    from: Prefix,
    sells: bool,
    /// A lower bound on the LP after the decision.
    paid: f64,
    /// How far the LP may still rise before the branch is pruned.
    slack: f64,
}

struct Tree<'a, 'b, 'c, C> {
    case: &'b C,
    node: &'b Node,
    turn: &'b Turn<'a, 'c, Strategy, Node>,
    cover: Cover<'a>,
    /// Only in a flat case.
    halves: Option<Halves<'a>>,
    prefix: Prefix,
    path: Vec<bool>,
    /// The branches not taken along the path. The cover has a snapshot for each.
    postponed: VecDeque<Branch>,
    branchings: u32,
    is_uneven: bool,
    /// Only in a tree that bounds a span: no set that it has passed is worth more. It takes the incumbent's place.
    passed: Option<Rc<Value>>,
}

/// Searches the sets that begin as `path` does, for so many steps. What is left then goes back to the queue.
pub(super) fn explore<'a>(
    case: &impl Case<'a>,
    node: &Node,
    path: &[bool],
    steps: u64,
    turn: &Turn<'a, '_, Strategy, Node>,
) -> Result<(), Stop> {
    let (incumbent, numbers) = (turn.incumbent(), turn.meter.tuning().optimal);
    let mut tree = Tree::new(case, node, turn)?;
    if case.singly().is_none() {
        let Some(whole) = case.whole(Prefix::default(), &incumbent) else { return Ok(()) };
        let items = case.items().iter().map(Item::in_cover);
        tree.cover.look_closely();
        tree.halves = Some(Halves::new(case.demand(), items, whole.size as usize, turn.meter)?);
    }
    path.iter().try_for_each(|&sells| tree.decide(sells))?;
    let is_flat_root = tree.halves.is_some() && path.is_empty();
    let lowered =
        is_flat_root.then(|| case.bound(tree.prefix, 0.0, &incumbent)).filter(|&new| new < node.bound);
    let (allowance, began_at) =
        (lowered.map_or(steps, |_| numbers.steps_of_a_first_look), turn.meter.spent());
    let is_over = turn.meter.within(allowance, || tree.search())?.is_some();
    if tree.halves.is_some() {
        turn.meter.count(Mechanism::FlatCases, turn.meter.spent() - began_at, is_over);
    }
    if is_over {
        return Ok(());
    }
    if let Some(bound) = lowered {
        return turn.add(Node { bound, span: node.span, work: Work::Tree { path: Vec::new(), steps } });
    }
    // If one LP took all the steps, the same again would get no further.
    let steps =
        if tree.branchings < numbers.branchings_before_giving { steps.saturating_mul(2) } else { steps };
    while !tree.postponed.is_empty() {
        tree.give_away_oldest(&turn.incumbent())?;
    }
    turn.add(Node { work: Work::Tree { path: tree.path, steps }, ..*node })
}

/// A bound on all cases of the node's span, from one tree under the span's least demand. It finds no strategy, and
/// leaves nothing in the queue. The bound is the node's own if the tree cannot lower it by much.
pub(super) fn bound<'a>(
    case: &impl Case<'a>,
    node: &Node,
    turn: &Turn<'a, '_, Strategy, Node>,
) -> Result<f64, Stop> {
    let mut tree = Tree { passed: Some(turn.incumbent()), ..Tree::new(case, node, turn)? };
    tree.search()?;
    Ok(tree.to_beat().low)
}

fn sold_in(path: &[bool]) -> usize {
    path.iter().filter(|&&sold| sold).count()
}

impl<'a, 'b, 'c, C: Case<'a>> Tree<'a, 'b, 'c, C> {
    fn new(case: &'b C, node: &'b Node, turn: &'b Turn<'a, 'c, Strategy, Node>) -> Result<Self, Stop> {
        Ok(Self {
            case,
            node,
            turn,
            cover: Cover::new(case.demand(), case.items().iter().map(Item::in_cover), turn.meter)?,
            halves: None,
            prefix: Prefix::default(),
            path: Vec::new(),
            postponed: VecDeque::new(),
            branchings: 0,
            is_uneven: item::are_uneven(case.items(), turn.meter.tuning()),
            passed: None,
        })
    }

    fn to_beat(&self) -> Rc<Value> {
        self.passed.clone().unwrap_or_else(|| self.turn.incumbent())
    }

    /// Raises `passed` beyond sets with this bound. The margin keeps it from rising leaf by leaf. It is whole, as
    /// the cutoffs on menus expect of an incumbent.
    fn pass(&mut self, bound: f64) {
        let margin = self.turn.meter.tuning().optimal.helpful * (self.node.bound - self.turn.incumbent().low);
        let passed = (bound.max(self.to_beat().low) + margin).ceil().min(self.node.bound);
        self.passed = Some(Rc::new(Value::new(RBig::try_from(passed).expect("bounds are finite"))));
    }

    fn search(&mut self) -> Result<(), Stop> {
        loop {
            self.turn.meter.spend(64 + self.prefix.depth)?;
            let incumbent = self.to_beat();
            if self.node.bound <= incumbent.low {
                return Ok(());
            }
            if !self.descend(&incumbent)? {
                self.reuse_dual(&incumbent)?;
                while self.turn.is_up() && self.passed.is_none() && !self.postponed.is_empty() {
                    self.give_away_oldest(&incumbent)?;
                }
                let Some(branch) = self.postponed.pop_back() else { return Ok(()) };
                self.cover.restore();
                self.prefix = branch.from;
                self.path.truncate(branch.from.depth);
                if let Some(halves) = &mut self.halves {
                    halves.truncate(sold_in(&self.path));
                }
                self.decide(branch.sells)?;
            }
        }
    }

    /// Takes one step below the node. False if there is nothing left there.
    fn descend(&mut self, incumbent: &Value) -> Result<bool, Stop> {
        let Some(cutoff) =
            self.case.cutoff(self.prefix, incumbent).filter(|cutoff| !cutoff.is_met_by(self.cover.paid()))
        else {
            return Ok(false);
        };
        if self.prefix.depth == self.case.items().len() {
            if self.falls_to_halves(incumbent)? {
                return Ok(false);
            }
            if self.passed.is_some() {
                if !self.cover.prunes(cutoff)? {
                    self.pass(self.case.bound(self.prefix, self.cover.paid(), incumbent));
                }
                return Ok(false);
            }
            let decided = self.case.items().iter().zip(&self.path);
            let sold: Vec<_> = decided.filter(|(_, is_sold)| **is_sold).map(|(item, _)| *item).collect();
            self.case.settle(self.prefix, &sold, &mut self.cover, incumbent)?.hand_in(self.turn)?;
            return Ok(false);
        }
        match (self.branch(true, incumbent), self.branch(false, incumbent)) {
            (None, None) => return Ok(false),
            (Some(only), None) | (None, Some(only)) => self.decide(only.sells)?,
            (Some(_), Some(_)) if self.falls_to_halves(incumbent)? => return Ok(false),
            // The LP waits until there is a choice, as several items at once take fewer pivots.
            (Some(_), Some(_)) if !self.cover.is_solved() => return Ok(!self.cover.prunes(cutoff)?),
            (Some(sell), Some(skip)) => {
                if self.is_uneven && self.falls_to_aggregation(incumbent)? {
                    return Ok(false);
                }
                // A rounded table can promise more than is possible, and is then no guide.
                let sells_first = sell.slack >= skip.slack || self.bound(sell, incumbent) > self.node.bound;
                let (first, second) = if sells_first { (sell, skip) } else { (skip, sell) };
                self.postpone(second, incumbent)?;
                self.decide(first.sells)?;
            }
        }
        Ok(true)
    }

    /// Whether a partition in two rules out every set below the node. Each part must be paid its demand.
    fn falls_to_halves(&self, incumbent: &Value) -> Result<bool, Stop> {
        let Some(halves) = &self.halves else { return Ok(false) };
        let Some(whole) = self.case.whole(self.prefix, incumbent) else { return Ok(true) };
        Ok(whole.cutoff.is_met_by(below(halves.paid(whole.size)?)))
    }

    /// LP(A ∪ B) ≥ LP(A ∪ {b}), where A is sold so far and one item b stands for all that is sold later: that LP has
    /// only those rows whose part holds all of B or none of it. Its size is the one with the least demand that B can
    /// have, and its cap pays any of its rows. True if this rules out every set below the node.
    fn falls_to_aggregation(&mut self, incumbent: &Value) -> Result<bool, Stop> {
        let Some(whole) = self.case.whole(self.prefix, incumbent) else { return Ok(true) };
        let demand = self.case.demand();
        let sold = if demand.is_negative { self.prefix.profit } else { self.prefix.weight };
        let (size, cap) = ((whole.size - sold).max(0), demand.of(whole.size.max(sold)).max(0));
        let solve = || {
            if !self.cover.save() {
                return Ok(false);
            }
            let rest = cover::Item { size, floor: i128::MIN, cap, copies: 1 };
            let prunes = self.cover.push(rest).and_then(|()| self.cover.prunes(whole.cutoff));
            self.cover.restore();
            prunes
        };
        Ok(self.turn.meter.attempt(Mechanism::Aggregation, solve, |&prunes| prunes)? == Some(true))
    }

    fn after(&self, prefix: Prefix, sells: bool) -> Prefix {
        let item = &self.case.items()[prefix.depth];
        let Prefix { depth, weight, profit, least_room } = prefix;
        if !sells {
            return Prefix { depth: depth + 1, ..prefix };
        }
        let least_room = least_room + item.least_room();
        Prefix { depth: depth + 1, weight: weight + item.weight, profit: profit + item.profit, least_room }
    }

    /// The path has the decision even if the steps run out.
    fn decide(&mut self, sells: bool) -> Result<(), Stop> {
        let item = self.case.items()[self.prefix.depth];
        self.prefix = self.after(self.prefix, sells);
        self.path.push(sells);
        if sells && let Some(halves) = &mut self.halves {
            halves.push(item.in_cover());
        }
        if sells { self.cover.push(item.in_cover()) } else { Ok(()) }
    }

    /// `None` if the decision cannot lead to a better strategy.
    fn branch(&self, sells: bool, incumbent: &Value) -> Option<Branch> {
        let item = &self.case.items()[self.prefix.depth];
        if !sells && item.is_sure() {
            return None;
        }
        let cutoff = self.case.cutoff(self.after(self.prefix, sells), incumbent)?;
        let paid = if sells { self.cover.paid_with(item.in_cover()) } else { self.cover.paid() };
        let slack = cutoff.reach - cutoff.target.low - paid;
        (!cutoff.is_met_by(paid) && !self.is_dominated(sells)).then_some(Branch {
            from: self.prefix,
            sells,
            paid,
            slack,
        })
    }

    fn bound(&self, branch: Branch, incumbent: &Value) -> f64 {
        self.case.bound(self.after(branch.from, branch.sells), branch.paid, incumbent)
    }

    /// Whether the decision would sell an item while one that replaces it stays unsold. Of two equal items,
    /// the earlier replaces the later.
    fn is_dominated(&self, sells: bool) -> bool {
        let (case, items) = (self.case, self.case.items());
        let item = &items[self.prefix.depth];
        let mut decided_otherwise = items.iter().zip(&self.path).filter(|(_, sold)| **sold != sells);
        if sells {
            decided_otherwise.any(|(unsold, _)| case.replaces(unsold, item))
        } else {
            decided_otherwise.any(|(sold, _)| case.replaces(item, sold) && !case.replaces(sold, item))
        }
    }

    fn postpone(&mut self, branch: Branch, incumbent: &Value) -> Result<(), Stop> {
        if !self.cover.save() {
            return self.give_away(branch, incumbent);
        }
        self.postponed.push_back(branch);
        self.branchings += 1;
        // In a flat case, so many branchings take less than setting up the tables for the subtree would.
        let is_due =
            self.branchings.is_multiple_of(self.turn.meter.tuning().optimal.branchings_before_giving);
        if is_due && self.halves.is_none() && self.passed.is_none() {
            self.give_away_oldest(incumbent)
        } else {
            Ok(())
        }
    }

    fn reuse_dual(&mut self, incumbent: &Value) -> Result<(), Stop> {
        if self.is_uneven {
            return Ok(());
        }
        let (meter, waiting) = (self.turn.meter, self.postponed.len());
        let prune = || self.prune_postponed(incumbent, meter).map(|()| self.postponed.len());
        meter.attempt(Mechanism::DualReuse, prune, |&left| left < waiting).map(drop)
    }

    /// The LP at a dead end is the deepest and strongest on its path. The branches that were put off
    /// along that path sell nearly the same items, so its Benders cut settles most of them without an LP.
    fn prune_postponed(&mut self, incumbent: &Value, meter: &Meter) -> Result<(), Stop> {
        let Some(oldest) = self.postponed.front().map(|branch| branch.from.depth) else { return Ok(()) };
        let (case, demand) = (self.case, self.case.demand());
        let Some(singly) = case.singly() else { return Ok(()) };
        let staying = sold_in(&self.path[..oldest]);
        let Some(BendersCut { mut paid, mut refunds }) = self.cover.benders_cut(demand, staying) else {
            return Ok(());
        };
        let mut revised = singly.revise(self.prefix.depth);
        let mut branches_left = self.postponed.len();
        // `paid` counts the sold items before `depth`. `revised` charges each later one its refund, not its own demand.
        for depth in (oldest..self.prefix.depth).rev() {
            let own = Rough::whole(case.items()[depth].own);
            let refund = if self.path[depth] { refunds.pop() } else { None };
            paid = refund.map_or(paid, |refund| paid - refund);
            let branch = self.postponed[branches_left - 1];
            if branch.from.depth == depth {
                branches_left -= 1;
                let SoFar { room, cutoff } = case.so_far(self.after(branch.from, branch.sells), incumbent);
                let paid = if branch.sells { paid + own } else { paid };
                if revised.most(room).is_none_or(|more| cutoff.is_met_by((paid - Rough::exact(more)).low())) {
                    self.postponed.remove(branches_left);
                    self.cover.forget(branches_left);
                }
            }
            revised.step_back(refund.map_or(0.0, |refund| (refund - own).low()), meter)?;
        }
        Ok(())
    }

    fn give_away_oldest(&mut self, incumbent: &Value) -> Result<(), Stop> {
        let Some(branch) = self.postponed.pop_front() else { return Ok(()) };
        self.cover.forget(0);
        self.give_away(branch, incumbent)
    }

    fn give_away(&mut self, branch: Branch, incumbent: &Value) -> Result<(), Stop> {
        let bound = self.bound(branch, incumbent).min(self.node.bound);
        if self.passed.is_some() {
            self.pass(bound);
            return Ok(());
        }
        let steps = self.turn.meter.tuning().optimal.steps_per_tree;
        let path = [&self.path[..branch.from.depth], &[branch.sells]].concat();
        self.turn.add(Node { bound, span: self.node.span, work: Work::Tree { path, steps } })
    }
}
