//! Looks for the best strategy in one piece, within a number of steps.
//!
//! The table says which sizes are worth a look. For each, the search walks back through the rows to the
//! sets of that size, and arranges them. Goods that are still undecided count as available for the late
//! slots, so one arrangement bounds many sets, and it is redone only when it loses a good that it uses.

use std::rc::Rc;

use super::arrange::{Arrangement, Pool, arrange};
use super::ceiling::Ceiling;
use super::effort::{Effort, Spent};
use super::piece::{Layout, Piece};
use super::plan::Plan;
use super::stock::Stock;
use super::table::{Goal, State, Table};
use crate::solve::profits::real::{Exact, Mark, floor};

/// Before a walk through more rows than this, it pays to see whether any set of the size can be arranged.
const LONG_WALK: usize = if cfg!(test) { 3 } else { 100 };

#[derive(Default)]
pub(super) struct Findings {
    /// The best strategy that was found to beat the mark.
    pub plan: Option<Plan>,
    /// A bound on the strategies that were not looked at, if one of them might be better still.
    pub open: Option<f64>,
    /// Whether more steps would be of no use without more memory.
    pub lacked_memory: bool,
}

pub(super) fn attempt(
    stock: &Stock,
    piece: &Piece,
    mark: &Mark,
    bytes: usize,
    mut effort: Effort,
) -> Findings {
    let ceiling = piece.cost().and_then(|cost| Ceiling::new(stock, piece.levels.last(), piece.room, cost));
    let Some(ceiling) = ceiling else {
        return Findings::default();
    };
    let goal = Goal::new(stock, ceiling, piece.gain_to_beat(mark), mark);
    let Ok(table) = Table::new(stock, &goal, bytes, &mut effort) else {
        return Findings { open: Some(f64::INFINITY), ..Findings::default() };
    };
    let mut walk = Walk::new(stock, piece, &table, &goal, mark);
    walk.try_each_size(&mut effort);

    let left_out = Some(goal.ceiling.bound(goal.least_gain, table.left_out)).filter(|&bound| {
        bound > walk.mark.low
            && floor(table.left_out.gain) >= piece.gain_to_beat(&walk.mark) - goal.least_gain
    });
    if piece.budget.check().is_err() {
        walk.leave_open(f64::INFINITY);
    }
    let lacked_memory = table.lacked_memory && left_out.is_some() && walk.open.is_none();
    Findings { plan: walk.plan, open: left_out.into_iter().chain(walk.open).reduce(f64::max), lacked_memory }
}

/// The sets that agree on the flips from `row` on.
struct Branch {
    row: usize,
    is_flipped: bool,
    /// The size that the earlier flips must reach, and the gain of the later ones.
    inner_size: i128,
    outer_gain: i128,
    /// The best gain of these sets.
    gain: i128,
    /// None of these sets has a better arrangement. Without one, the ideal layout is the bound.
    best_case: Option<Rc<Arrangement>>,
}

struct Walk<'a> {
    stock: &'a Stock,
    piece: &'a Piece<'a>,
    table: &'a Table<'a>,
    goal: &'a Goal,
    mark: Mark,
    plan: Option<Plan>,
    open: Option<f64>,
    /// The goods that are sold or undecided.
    pool: Pool<'a>,
    /// Whether each decided flip is made, the last row first.
    trail: Vec<bool>,
    /// For each class, the goods that the trail adds less those that it removes. It never does both.
    net_flips: Vec<i32>,
    /// Once an arrangement that was only to bound a branch has run out of steps, no other is tried.
    is_hard_to_arrange: bool,
}

impl<'a> Walk<'a> {
    fn new(stock: &'a Stock, piece: &'a Piece, table: &'a Table, goal: &'a Goal, mark: &Mark) -> Self {
        let mut counts = vec![0; stock.class_sizes.len()];
        let added = table.flips.iter().filter(|flip| flip.adds).map(|flip| flip.good);
        (0..goal.relaxation.split).chain(added).for_each(|good| counts[stock.goods[good].class] += 1);
        let net_flips = vec![0; counts.len()];
        let pool = Pool { class_sizes: &stock.class_sizes, counts };
        let mark = mark.clone();
        Self {
            stock,
            piece,
            table,
            goal,
            mark,
            plan: None,
            open: None,
            pool,
            trail: Vec::new(),
            net_flips,
            is_hard_to_arrange: false,
        }
    }

    fn try_each_size(&mut self, effort: &mut Effort) {
        let check_steps = 8 + 4 * self.piece.levels.len();
        let mut sizes = Vec::new();
        for state in self.table.rows.last().into_iter().flatten() {
            if effort.spend(check_steps).is_err() {
                return self.leave_open(f64::INFINITY);
            }
            if self.goal.ceiling.window.contains(&state.size)
                && let Some(ideal) = self.piece.ideal_layout(state.size, self.stock)
                && self.piece.beats(state.gain, &ideal, &self.mark)
            {
                sizes.push((self.piece.value_at_most(state.gain, &ideal), state));
            }
        }
        let mut sizes: std::collections::BinaryHeap<_> =
            (0..).zip(&sizes).map(|(at, size)| (size.0.to_bits(), at, size.1.size, size.1.gain)).collect();
        while let Some((bound, _, size, gain)) =
            sizes.pop().filter(|size| f64::from_bits(size.0) > self.mark.low)
        {
            if self.try_sets(State { size, gain }, effort).is_err() {
                return self.leave_open(f64::from_bits(bound));
            }
        }
    }

    fn try_sets(&mut self, state: State, effort: &mut Effort) -> Result<(), Spent> {
        let Some(ideal) = self.piece.ideal_layout(state.size, self.stock) else { return Ok(()) };
        let (rows, State { size, gain }) = (self.table.flips.len(), state);
        let all =
            Branch { row: rows, is_flipped: false, inner_size: size, outer_gain: 0, gain, best_case: None };
        let mut branches = vec![all];
        while let Some(mut branch) = branches.pop() {
            effort.spend(8 + 2 * self.piece.levels.len())?;
            if !self.is_promising(&branch, &ideal) {
                continue;
            }
            self.follow(&branch);
            let mut parts = [true, false].map(|is_flipped| self.part(&branch, is_flipped, &ideal));
            let is_long_walk = branch.best_case.is_none() && branch.row > LONG_WALK;
            let may_pay = !self.is_hard_to_arrange && (is_long_walk || parts.iter().all(Option::is_some));
            let must_arrange = branch.row == 0 || may_pay;
            if must_arrange && !self.rearrange(&mut branch, &ideal, effort) {
                continue;
            }
            if branch.row == 0 {
                self.adopt(&branch);
            }
            parts.sort_by_key(|part| part.as_ref().map(|part| part.gain));
            for part in parts.into_iter().flatten() {
                branches.push(Branch { best_case: branch.best_case.clone(), ..part });
            }
        }
        Ok(())
    }

    fn is_promising(&self, branch: &Branch, ideal: &Layout) -> bool {
        let layout = branch.best_case.as_ref().map_or(ideal, |best_case| &best_case.layout);
        self.piece.beats(branch.gain, layout, &self.mark)
    }

    /// Brings the trail and the pool to the branch.
    fn follow(&mut self, branch: &Branch) {
        let decided = self.table.flips.len() - branch.row;
        while self.trail.len() > decided.saturating_sub(1) {
            self.count_latest_decision(-1);
            self.trail.pop();
        }
        if decided > 0 {
            self.trail.push(branch.is_flipped);
            self.count_latest_decision(1);
        }
    }

    fn count_latest_decision(&mut self, times: i32) {
        let flip = &self.table.flips[self.table.flips.len() - self.trail.len()];
        let (class, is_flipped) = (self.stock.goods[flip.good].class, self.trail[self.trail.len() - 1]);
        if is_flipped {
            self.net_flips[class] += if flip.adds { times } else { -times };
        }
        if is_flipped != flip.adds {
            self.pool.counts[class] = self.pool.counts[class].wrapping_add_signed(-times);
        }
    }

    /// The sets of the branch that do or do not make its next flip, if they are worth a look.
    fn part(&self, branch: &Branch, is_flipped: bool, ideal: &Layout) -> Option<Branch> {
        let row = branch.row.checked_sub(1)?;
        let flip = &self.table.flips[row];
        // Of two goods of one size, the worse is sold only with the better.
        let same_way = self.net_flips[self.stock.goods[flip.good].class] * if flip.adds { 1 } else { -1 };
        if if is_flipped { same_way < 0 } else { same_way > 0 } {
            return None;
        }
        let change = if is_flipped { flip.change } else { State { size: 0, gain: 0 } };
        let (inner_size, outer_gain) = (branch.inner_size - change.size, branch.outer_gain + change.gain);
        let gain = self.table.best_gain(row, inner_size)? + outer_gain;
        let part =
            Branch { row, is_flipped, inner_size, outer_gain, gain, best_case: branch.best_case.clone() };
        (gain == branch.gain || self.is_promising(&part, ideal)).then_some(part)
    }

    /// Makes the branch's best case one that the pool allows. False if the branch can be dropped.
    fn rearrange(&mut self, branch: &mut Branch, ideal: &Layout, effort: &mut Effort) -> bool {
        if let Some(best_case) = &branch.best_case {
            let _ = effort.spend(best_case.late.len() / 2);
            if self.pool.holds(&best_case.late) {
                return true;
            }
        }
        // Some steps are held back, so that one hard set does not keep all others from being tried.
        let steps = effort.left() / 4 * if branch.row == 0 { 3 } else { 1 };
        let (found, open) = effort
            .within(steps, |effort| arrange(self.piece, ideal, branch.gain, &self.pool, &self.mark, effort));
        if let Some(bound) = open {
            if branch.row > 0 {
                self.is_hard_to_arrange = true;
                return true;
            }
            self.leave_open(bound);
        }
        branch.best_case = found.map(Rc::new);
        branch.best_case.is_some()
    }

    /// Makes the plan of a branch in which all is decided.
    fn adopt(&mut self, branch: &Branch) {
        let Some(arrangement) = &branch.best_case else { return };
        let Some(value) = self.piece.value::<Exact>(branch.gain, &arrangement.layout).flatten() else {
            return;
        };
        let made = self.table.flips.iter().rev().zip(&self.trail).filter(|(_, is_flipped)| **is_flipped);
        self.mark = Mark::new(value);
        self.plan = Some(Plan {
            value: self.mark.clone(),
            levels: self.piece.levels.clone(),
            room: self.piece.room,
            split: self.goal.relaxation.split,
            flipped: made.map(|(flip, _)| flip.good).collect(),
            late: arrangement.late.clone(),
        });
    }

    fn leave_open(&mut self, bound: f64) {
        self.open = Some(self.open.map_or(bound, |open| open.max(bound)));
    }
}
