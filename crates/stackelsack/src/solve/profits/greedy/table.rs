//! The best gain for each total size, among the sets of goods that could beat the best value.
//!
//! Such a set differs from the relaxation's in a *core* of goods near the cut one. The table has a row for
//! each core good, and keeps only the sizes that are reached, so huge numbers cost nothing extra.

use std::ops::RangeInclusive;

use super::effort::{Effort, Spent};
use super::stock::{Relaxation, Stock};
use crate::budget::Reservation;
use crate::solve::profits::real::{float, floor, sum_at_most};

#[derive(Clone, Copy)]
pub(super) struct State {
    pub size: i128,
    pub gain: i128,
}

/// Selling a good that the relaxation does not sell, or the reverse.
pub(super) struct Flip {
    pub good: usize,
    pub adds: bool,
    pub change: State,
}

/// Which sets of goods the table must hold.
pub(super) struct Goal {
    pub window: RangeInclusive<i128>,
    pub relaxation: Relaxation,
    pub least_gain: i128,
}

pub(super) struct Table<'a> {
    /// The nearest to the cut good first.
    pub flips: Vec<Flip>,
    /// Row `k` holds what the first `k` flips can reach, by rising size.
    pub rows: Vec<Vec<State>>,
    /// The most that a set can gain which was left out for lack of steps or memory.
    pub left_out: Option<i128>,
    pub lacked_memory: bool,
    _memory: Option<Reservation<'a>>,
}

impl<'a> Table<'a> {
    /// Uses half of the steps at most, and about `bytes` of memory.
    pub fn new(stock: &Stock, goal: &Goal, bytes: usize, effort: &mut Effort<'a>) -> Result<Self, Spent> {
        let (by_steps, by_memory) = (effort.left() / 8, bytes / (2 * size_of::<State>()));
        let wanted = by_steps.min(by_memory);
        let memory = effort.budget.reserve(wanted * 2 * size_of::<State>()).ok();
        let mut states_left = if memory.is_some() { wanted } else { 0 };

        let (flips, mut surplus_left_out) = choose_flips(stock, goal, states_left.isqrt());
        let split = goal.relaxation.split;
        let mut rows = vec![vec![State { size: stock.sizes[split], gain: stock.gains[split] }]];
        for (flip, outlook) in flips.iter().zip(outlooks(stock, goal, &flips)) {
            let mut row = next_row(&rows[rows.len() - 1], flip.change, &outlook, effort)?;
            let width = (states_left / (flips.len() + 1 - rows.len())).max(1);
            if row.len() > width {
                surplus_left_out = surplus_left_out.max(thin_out(&mut row, width, &outlook));
            }
            row.shrink_to_fit();
            states_left = states_left.saturating_sub(row.len());
            rows.push(row);
        }
        let left_out = (surplus_left_out >= 0.0)
            .then(|| goal.least_gain.saturating_add(floor(surplus_left_out)).min(goal.relaxation.most_gain));
        let lacked_memory = left_out.is_some() && (by_memory < by_steps || memory.is_none());
        Ok(Self { flips, rows, left_out, lacked_memory, _memory: memory })
    }

    pub fn best_gain(&self, row: usize, size: i128) -> Option<i128> {
        let row = &self.rows[row];
        row.binary_search_by_key(&size, |state| state.size).ok().map(|at| row[at].gain)
    }
}

/// The `most` cheapest of the flips that keep the goal in reach, and the best surplus of one left out.
fn choose_flips(stock: &Stock, goal: &Goal, most: usize) -> (Vec<Flip>, f64) {
    let Relaxation { split, target, slope, .. } = goal.relaxation;
    let spare =
        sum_at_most(float(stock.gains[split] - goal.least_gain), slope * float(target - stock.sizes[split]));
    let flip = |good: usize| {
        let (adds, (size, gain)) = (good >= split, (stock.goods[good].size, stock.goods[good].gain));
        Flip {
            good,
            adds,
            change: if adds { State { size, gain } } else { State { size: -size, gain: -gain } },
        }
    };
    let surplus = |good: usize| {
        let State { size, gain } = flip(good).change;
        (spare + sum_at_most(float(gain), -slope * float(size)), good)
    };
    let distance = |good: usize| (2 * good + 1).abs_diff(2 * split) * 2 + usize::from(good < split);

    let mut core: Vec<_> =
        (stock.free..stock.goods.len()).map(surplus).filter(|flip| flip.0 >= 0.0).collect();
    let mut left_out = f64::NEG_INFINITY;
    if core.len() > most {
        let by_promise =
            |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0).then(distance(a.1).cmp(&distance(b.1)));
        left_out = core.select_nth_unstable_by(most, by_promise).1.0;
        core.truncate(most);
    }
    core.sort_unstable_by_key(|&(_, good)| distance(good));
    (core.into_iter().map(|(_, good)| flip(good)).collect(), left_out)
}

/// What the flips after some row can still do.
#[derive(Clone, Copy)]
struct Outlook {
    /// Sizes outside of these cannot get into the window.
    smallest: i128,
    largest: i128,
    /// The best gain for a unit of size added, and the least loss for one taken away.
    adding: f64,
    removing: f64,
    target: i128,
    least_gain: i128,
}

impl Outlook {
    /// By how much at most the state can pass the least gain.
    fn surplus(&self, state: &State) -> f64 {
        let missing = float(self.target - state.size);
        let slope = if missing > 0.0 { self.adding } else { self.removing };
        sum_at_most(float(state.gain - self.least_gain), slope * missing)
    }

    fn admits(&self, state: &State) -> bool {
        (self.smallest..=self.largest).contains(&state.size) && self.surplus(state) >= 0.0
    }
}

/// One for each flip.
fn outlooks(stock: &Stock, goal: &Goal, flips: &[Flip]) -> Vec<Outlook> {
    let mut outlook = Outlook {
        smallest: *goal.window.start(),
        largest: *goal.window.end(),
        adding: 0.0,
        removing: 0.0,
        target: goal.relaxation.target,
        least_gain: goal.least_gain,
    };
    let mut outlooks = Vec::with_capacity(flips.len());
    for flip in flips.iter().rev() {
        outlooks.push(outlook);
        let slope = stock.goods[flip.good].slope();
        if flip.adds {
            (outlook.smallest, outlook.adding) = (outlook.smallest - flip.change.size, slope);
        } else {
            (outlook.largest, outlook.removing) = (outlook.largest - flip.change.size, slope);
        }
    }
    outlooks.reverse();
    outlooks
}

fn next_row(
    row: &[State],
    change: State,
    outlook: &Outlook,
    effort: &mut Effort,
) -> Result<Vec<State>, Spent> {
    let mut next = Vec::with_capacity(2 * row.len());
    let mut keep = |state: State| {
        if outlook.admits(&state) {
            next.push(state);
        }
    };
    let mut unflipped = row.iter().copied().peekable();
    for chunk in row.chunks(4096) {
        for state in chunk {
            let mut flipped = State { size: state.size + change.size, gain: state.gain + change.gain };
            while let Some(smaller) = unflipped.next_if(|other| other.size < flipped.size) {
                keep(smaller);
            }
            if let Some(equal) = unflipped.next_if(|other| other.size == flipped.size) {
                flipped.gain = flipped.gain.max(equal.gain);
            }
            keep(flipped);
        }
        effort.spend(2 * chunk.len())?;
    }
    unflipped.for_each(keep);
    Ok(next)
}

/// Keeps about `width` of the most promising states, and returns the best surplus among the others.
fn thin_out(row: &mut Vec<State>, width: usize, outlook: &Outlook) -> f64 {
    // Where all goods are equally efficient, all surpluses tie: the nearest to the target are then best.
    let promise = |state: &State| outlook.surplus(state) - 1e-9 * float(state.size - outlook.target).abs();
    let mut sample: Vec<_> = row.iter().step_by(row.len().div_ceil(512)).map(promise).collect();
    let rank = (width - 1) * sample.len() / row.len();
    let least = *sample.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;

    let (mut left_out, mut places) = (f64::NEG_INFINITY, width + width / 4);
    row.retain(|state| {
        let stays = places > 0 && promise(state) >= least;
        if stays {
            places -= 1;
        } else {
            left_out = left_out.max(outlook.surplus(state));
        }
        stays
    });
    left_out
}
