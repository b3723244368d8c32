//! Looks for the best strategy in one piece, within a number of steps.
//!
//! The table says which sizes are worth a look. For each, the search walks back through the rows to the
//! sets of that size, and arranges them. Items that are still undecided count as available for the late
//! slots, so one arrangement bounds many sets, and it is redone only when it loses an item that it uses.

use std::collections::BinaryHeap;
use std::rc::Rc;

use super::arrange::{Arranged, Arrangement, Pool, arrange};
use super::ceiling::Ceiling;
use super::layout::Layout;
use super::piece::{Findings, Found, Piece};
use super::stock::{Stock, StockItem};
use super::table::{Goal, State, Table};
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::real::floor;

/// After a stop only the strategy is of use, and the caller must look at the budget.
pub(super) fn attempt(
    stock: &Stock,
    piece: &Piece,
    incumbent: &Value,
    allowance: u64,
    meter: &Meter,
) -> Findings {
    let findings = meter.within(allowance, || search(stock, piece, incumbent, meter));
    findings.ok().flatten().unwrap_or(Findings::unfinished())
}

fn search(stock: &Stock, piece: &Piece, incumbent: &Value, meter: &Meter) -> Result<Findings, Stop> {
    let highest = piece.slots.last().map(|open| &open.slot);
    let ceiling = piece.cost().and_then(|cost| Ceiling::new(stock, highest, piece.room, piece.rest(), cost));
    let ceiling = match piece.size_that_falls_short(stock) {
        Some(size) => ceiling.and_then(|ceiling| ceiling.above_size(size)),
        None => ceiling,
    };
    let Some(ceiling) = ceiling else { return Ok(Findings::default()) };
    let goal = Goal::new(stock, ceiling, piece.gain_to_beat(incumbent), incumbent);
    let table = Table::new(stock, &goal, meter)?;
    let mut walk = Walk::new(stock, piece, &table, &goal, incumbent, meter);
    walk.try_each_size();

    // Gains are whole, which rules out more than the bound alone does.
    let left_out = Some(goal.ceiling.bound(goal.least_gain, table.left_out)).filter(|&bound| {
        bound > walk.incumbent.low
            && floor(table.left_out.gain) >= piece.gain_to_beat(&walk.incumbent) - goal.least_gain
    });
    Ok(Findings { best: walk.best, open: left_out.into_iter().chain(walk.open).reduce(f64::max) })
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
    incumbent: Value,
    meter: &'a Meter<'a>,
    best: Option<Found>,
    open: Option<f64>,
    /// The items that are sold or undecided.
    pool: Pool<'a>,
    /// Whether each decided flip is made, the last row first.
    trail: Vec<bool>,
    /// For each class, the items that the trail adds less those that it removes. It never does both.
    net_flips: Vec<i32>,
    /// Once an arrangement that was only to bound a branch has run out of steps, no other is tried.
    is_hard_to_arrange: bool,
}

impl<'a> Walk<'a> {
    fn new(
        stock: &'a Stock,
        piece: &'a Piece,
        table: &'a Table,
        goal: &'a Goal,
        incumbent: &Value,
        meter: &'a Meter<'a>,
    ) -> Self {
        let mut counts = vec![0; stock.class_sizes.len()];
        let added = table.flips.iter().filter(|flip| flip.adds).map(|flip| flip.item);
        (0..goal.cut.split).chain(added).for_each(|item| counts[stock.items[item].class] += 1);
        let net_flips = vec![0; counts.len()];
        let pool = Pool { class_sizes: &stock.class_sizes, counts };
        let incumbent = incumbent.clone();
        Self {
            stock,
            piece,
            table,
            goal,
            incumbent,
            meter,
            best: None,
            open: None,
            pool,
            trail: Vec::new(),
            net_flips,
            is_hard_to_arrange: false,
        }
    }

    /// Checking a layout against every slot.
    fn spend_on_layout(&self) -> Result<(), Stop> {
        self.meter.spend(64 + 24 * self.piece.slots.len())
    }

    fn try_each_size(&mut self) {
        let mut promising = Vec::new();
        for &state in self.table.rows.last().into_iter().flatten() {
            if self.spend_on_layout().is_err() {
                return self.leave_open(f64::INFINITY);
            }
            if self.goal.ceiling.window.contains(&state.size)
                && let Some(ideal) = self.piece.ideal_layout(state.size, self.stock)
                && self.piece.beats(state.gain, &ideal, &self.incumbent)
            {
                promising.push((self.piece.value_at_most(state.gain, &ideal), state));
            }
        }
        // The bits of floats above 0 rise with them.
        let mut order: BinaryHeap<_> =
            (0..).zip(&promising).map(|(at, (bound, _))| (bound.to_bits(), at)).collect();
        while let Some((bound, state)) = order.pop().map(|(_, at): (_, usize)| promising[at]) {
            if bound <= self.incumbent.low {
                return;
            }
            if self.try_sets(state).is_err() {
                return self.leave_open(bound);
            }
        }
    }

    fn try_sets(&mut self, state: State) -> Result<(), Stop> {
        let Some(ideal) = self.piece.ideal_layout(state.size, self.stock) else { return Ok(()) };
        let (rows, State { size, gain }) = (self.table.flips.len(), state);
        let all =
            Branch { row: rows, is_flipped: false, inner_size: size, outer_gain: 0, gain, best_case: None };
        let mut branches = vec![all];
        while let Some(mut branch) = branches.pop() {
            self.spend_on_layout()?;
            if !self.is_promising(&branch, &ideal) {
                continue;
            }
            self.follow(&branch);
            let mut parts = [true, false].map(|is_flipped| self.part(&branch, is_flipped, &ideal));
            let is_long_walk =
                branch.best_case.is_none() && branch.row > self.meter.tuning().greedy.long_walk;
            let may_pay = !self.is_hard_to_arrange && (is_long_walk || parts.iter().all(Option::is_some));
            let must_arrange = branch.row == 0 || may_pay;
            if must_arrange && !self.rearrange(&mut branch, &ideal) {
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
        self.piece.beats(branch.gain, layout, &self.incumbent)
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
        let (class, is_flipped) = (self.stock.items[flip.item].class, self.trail[self.trail.len() - 1]);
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
        // Of two items of one size, the worse is sold only with the better.
        let same_way = self.net_flips[self.stock.items[flip.item].class] * if flip.adds { 1 } else { -1 };
        let is_dominated = if is_flipped { same_way < 0 } else { same_way > 0 };
        if is_dominated {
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
    fn rearrange(&mut self, branch: &mut Branch, ideal: &Layout) -> bool {
        if let Some(best_case) = &branch.best_case {
            _ = self.meter.spend(4 * best_case.late.len());
            if self.pool.holds(&best_case.late) {
                return true;
            }
        }
        // Some steps are held back, so that one hard set does not keep all others from being tried.
        let steps = self.meter.left() / 4 * if branch.row == 0 { 3 } else { 1 };
        let Arranged { best, open } =
            arrange(self.piece, ideal, branch.gain, &self.pool, &self.incumbent, steps, self.meter);
        if let Some(bound) = open {
            if branch.row > 0 {
                self.is_hard_to_arrange = true;
                return true;
            }
            self.leave_open(bound);
        }
        branch.best_case = best.map(Rc::new);
        branch.best_case.is_some()
    }

    /// Keeps the strategy of a branch in which all is decided.
    fn adopt(&mut self, branch: &Branch) {
        let Some(arrangement) = &branch.best_case else { return };
        let Some(value) = self.piece.exact_value(branch.gain, &arrangement.layout) else { return };
        let mut is_sold: Vec<_> =
            (0..self.stock.items.len()).map(|item| item < self.goal.cut.split).collect();
        for (flip, &is_flipped) in self.table.flips.iter().rev().zip(&self.trail) {
            is_sold[flip.item] ^= is_flipped;
        }
        let mut late = arrangement.late.clone();
        late.sort_unstable_by_key(|late| late.class);
        let mut next: Vec<_> = (0..self.stock.class_sizes.len())
            .map(|class| late.partition_point(|late| late.class < class))
            .collect();
        let mut slot = |item: &StockItem| {
            next[item.class] += 1;
            late.get(next[item.class] - 1).filter(|late| late.class == item.class).map_or(0, |late| late.slot)
        };
        let sold = self.stock.items.iter().zip(is_sold).map(|(item, is_sold)| is_sold.then_some(item));
        let slots = sold.map(|item| item.map(&mut slot)).collect();
        _ = self.meter.spend(4 * self.stock.items.len());
        self.incumbent = value.clone();
        self.best = Some(Found { value, slots });
    }

    fn leave_open(&mut self, bound: f64) {
        self.open = Some(self.open.map_or(bound, |open| open.max(bound)));
    }
}
