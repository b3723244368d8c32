//! The best gain for each total size, among the sets of items that could beat the best value.
//!
//! Such a set differs from the ceiling's in a *core* of items near the cut. The table has a row for
//! each core item, and lists only the sizes that are reached, so huge numbers cost nothing extra.

use std::cmp::{Ordering, Reverse};

use super::ceiling::{Ceiling, Cut, Reach};
use super::piece::table_bytes;
use super::stock::{Stock, StockItem};
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::Value;
use crate::kernel::float::rough;
use crate::kernel::real::sum_at_most;

/// With room for the row that is being made, and for the list of sizes that is made from the last.
const BYTES_A_STATE: usize = size_of::<State>() * 3 / 2;
const STEPS_A_STATE: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct State {
    pub size: i128,
    pub gain: i128,
}

impl State {
    fn after(self, change: Self) -> Self {
        Self { size: self.size + change.size, gain: self.gain + change.gain }
    }
}

/// Selling an item that the ceiling does not sell, or the reverse.
pub(super) struct Flip {
    pub item: usize,
    pub adds: bool,
    pub change: State,
}

/// Which sets of items the table must hold.
pub(super) struct Goal {
    pub ceiling: Ceiling,
    pub cut: Cut,
    /// Every reach here is counted from this gain.
    pub least_gain: i128,
    least_net: f64,
}

impl Goal {
    pub fn new(stock: &Stock, ceiling: Ceiling, least_gain: i128, incumbent: &Value) -> Self {
        let least_net = ceiling.net_to_beat(least_gain, incumbent).max(-1.0);
        Self { cut: ceiling.lowest_cut(stock).cut, ceiling, least_gain, least_net }
    }

    fn reach(&self, state: &State, slope: f64) -> Reach {
        self.ceiling.reach(state.size, state.gain - self.least_gain, slope)
    }

    fn is_within(&self, reach: Reach) -> bool {
        reach.gain >= 0.0 && reach.net >= self.least_net
    }
}

pub(super) struct Table<'a> {
    /// The nearest to the cut item first.
    pub flips: Vec<Flip>,
    /// Row `k` holds what the first `k` flips can reach, by rising size.
    pub rows: Vec<Vec<State>>,
    /// Of the sets that were left out for lack of steps or memory.
    pub left_out: Reach,
    _memory: Option<Reservation<'a>>,
}

impl<'a> Table<'a> {
    /// Uses half of the meter's allowance at most.
    pub fn new(stock: &Stock, goal: &Goal, meter: &Meter<'a>) -> Result<Self, Stop> {
        let by_steps = usize::try_from(meter.left()).unwrap_or(usize::MAX) / (4 * STEPS_A_STATE);
        let wanted = by_steps.min(table_bytes(meter.left(), meter) / BYTES_A_STATE);
        let memory = meter.budget.reserve(wanted * BYTES_A_STATE).ok();
        let mut states_left = if memory.is_some() { wanted } else { 0 };

        let split = goal.cut.split;
        let start = State { size: stock.sizes[split], gain: stock.gains[split] };
        let (flips, mut left_out) = choose_flips(stock, goal, start, by_steps.isqrt().min(states_left));
        let mut rows = vec![vec![start]];
        for (flip, remaining) in flips.iter().zip(remainders(stock, goal, &flips)) {
            let mut row = next_row(&rows[rows.len() - 1], flip.change, &remaining, meter)?;
            // Rows shrink towards the end, so the middle ones may take more than an even share.
            let width = (2 * states_left / (flips.len() + 5 - rows.len())).max(1);
            if row.len() > width {
                left_out = left_out.max(thin_out(&mut row, width, &remaining));
            }
            row.shrink_to_fit();
            states_left = states_left.saturating_sub(row.len());
            rows.push(row);
        }
        Ok(Self { flips, rows, left_out, _memory: memory })
    }

    pub fn best_gain(&self, row: usize, size: i128) -> Option<i128> {
        let row = &self.rows[row];
        row.binary_search_by_key(&size, |state| state.size).ok().map(|at| row[at].gain)
    }
}

/// The `most` cheapest of the flips that keep the goal in reach, and the reach of the others.
fn choose_flips(stock: &Stock, goal: &Goal, start: State, most: usize) -> (Vec<Flip>, Reach) {
    let Cut { split, slope } = goal.cut;
    let flip = |item: usize| {
        let (adds, StockItem { size, gain, .. }) = (item >= split, &stock.items[item]);
        let change =
            if adds { State { size: *size, gain: *gain } } else { State { size: -size, gain: -gain } };
        Flip { item, adds, change }
    };
    let with_reach = |item: usize| (goal.reach(&start.after(flip(item).change), slope), item);
    let distance = |item: usize| (2 * item + 1).abs_diff(2 * split) * 2 + usize::from(item < split);

    let flips = (stock.sure..stock.items.len()).map(with_reach);
    let mut core: Vec<_> = flips.filter(|&(reach, _)| goal.is_within(reach)).collect();
    let mut left_out = Reach::NOTHING;
    if core.len() > most {
        // Rounding must not decide among items that are equally efficient.
        let promise = |&(reach, item): &(Reach, usize)| (reach.gain as f32, Reverse(distance(item)));
        core.select_nth_unstable_by(most, |a, b| {
            promise(b).partial_cmp(&promise(a)).unwrap_or(Ordering::Equal)
        });
        left_out = core.drain(most..).fold(left_out, |all, (reach, _)| all.max(reach));
    }
    core.sort_unstable_by_key(|&(_, item)| distance(item));
    (core.into_iter().map(|(_, item)| flip(item)).collect(), left_out)
}

/// What the flips after some row can still do.
#[derive(Clone, Copy)]
struct Remaining<'a> {
    goal: &'a Goal,
    /// Sizes outside of these cannot get into the window.
    smallest: i128,
    largest: i128,
    /// The best gain for a unit of size added, and the least loss for one taken away.
    adding: f64,
    removing: f64,
    /// At those two slopes.
    shortfalls: [f64; 2],
}

impl Remaining<'_> {
    /// The lower of [`Ceiling::reach`] at the two slopes. This is the table's inner loop.
    #[inline(always)]
    fn reach(&self, state: &State) -> Reach {
        let (gain, missing) =
            (rough(state.gain - self.goal.least_gain), rough(self.goal.ceiling.target - state.size));
        let [a, b] = [self.adding, self.removing].map(|slope| sum_at_most(gain, slope * missing));
        let lower = |a: f64, b: f64| if a < b { a } else { b };
        Reach { gain: lower(a, b), net: lower(a - self.shortfalls[0], b - self.shortfalls[1]) }
    }

    #[inline(always)]
    fn admits(&self, state: &State) -> bool {
        (self.smallest..=self.largest).contains(&state.size) && self.goal.is_within(self.reach(state))
    }
}

/// One for each flip.
fn remainders<'a>(stock: &Stock, goal: &'a Goal, flips: &[Flip]) -> Vec<Remaining<'a>> {
    // With no flip left on one side, any slope beyond the cut's is valid there.
    let steepest = goal.cut.slope.abs().max(goal.ceiling.steepness);
    let (adding, removing) = if stock.prices_weights { (-steepest, 0.0) } else { (0.0, steepest) };
    let (smallest, largest) = goal.ceiling.window.clone().into_inner();
    let mut remaining = Remaining { goal, smallest, largest, adding, removing, shortfalls: [0.0; 2] };
    let mut remainders = Vec::with_capacity(flips.len());
    for flip in flips.iter().rev() {
        remaining.shortfalls =
            [remaining.adding, remaining.removing].map(|slope| goal.ceiling.shortfall(slope));
        remainders.push(remaining);
        let slope = stock.items[flip.item].slope();
        if flip.adds {
            (remaining.smallest, remaining.adding) = (remaining.smallest - flip.change.size, slope);
        } else {
            (remaining.largest, remaining.removing) = (remaining.largest - flip.change.size, slope);
        }
    }
    remainders.reverse();
    remainders
}

fn next_row(row: &[State], change: State, remaining: &Remaining, meter: &Meter) -> Result<Vec<State>, Stop> {
    let mut next = Vec::with_capacity(2 * row.len());
    let mut keep = |state: State| {
        if remaining.admits(&state) {
            next.push(state);
        }
    };
    let mut unflipped = row.iter().copied().peekable();
    for chunk in row.chunks(4096) {
        for state in chunk {
            let mut flipped = state.after(change);
            while let Some(smaller) = unflipped.next_if(|other| other.size < flipped.size) {
                keep(smaller);
            }
            if let Some(equal) = unflipped.next_if(|other| other.size == flipped.size) {
                flipped.gain = flipped.gain.max(equal.gain);
            }
            keep(flipped);
        }
        meter.spend(STEPS_A_STATE * chunk.len())?;
    }
    unflipped.for_each(keep);
    Ok(next)
}

/// Keeps about `width` of the most promising states, and returns the reach of the others.
fn thin_out(row: &mut Vec<State>, width: usize, remaining: &Remaining) -> Reach {
    // Where all items are equally efficient, all reaches tie: the nearest to the target are then best.
    let promise = |state: &State| {
        remaining.reach(state).net - 1e-9 * rough(state.size - remaining.goal.ceiling.target).abs()
    };
    let mut sample: Vec<_> = row.iter().step_by(row.len().div_ceil(512)).map(promise).collect();
    let rank = (width - 1) * sample.len() / row.len();
    let least = *sample.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;

    let (mut left_out, mut places) = (Reach::NOTHING, width + width / 4);
    row.retain(|state| {
        let stays = places > 0 && promise(state) >= least;
        if stays {
            places -= 1;
        } else {
            left_out = left_out.max(remaining.reach(state));
        }
        stays
    });
    left_out
}
