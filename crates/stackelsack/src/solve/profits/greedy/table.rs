//! The best gain for each total size, among the sets of goods that could beat the best value.
//!
//! Such a set differs from the relaxation's in a *core* of goods near the cut one. The table has a row for
//! each core good, and keeps only the sizes that are reached, so huge numbers cost nothing extra.

use std::cmp::{Ordering, Reverse};

use super::ceiling::{Ceiling, Reach, Relaxation};
use super::effort::{Effort, Spent};
use super::stock::{Good, Stock};
use crate::budget::Reservation;
use crate::solve::profits::real::{Mark, float, sum_at_most};

/// With room for the row that is being made, and for the list of sizes that is made from the last.
const BYTES_A_STATE: usize = size_of::<State>() * 3 / 2;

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

/// Selling a good that the relaxation does not sell, or the reverse.
pub(super) struct Flip {
    pub good: usize,
    pub adds: bool,
    pub change: State,
}

/// Which sets of goods the table must hold.
pub(super) struct Goal {
    pub ceiling: Ceiling,
    pub relaxation: Relaxation,
    /// Every reach here is counted from this gain.
    pub least_gain: i128,
    least_net: f64,
}

impl Goal {
    pub fn new(stock: &Stock, ceiling: Ceiling, least_gain: i128, mark: &Mark) -> Self {
        let least_net = ceiling.net_to_beat(least_gain, mark).max(-1.0);
        Self { relaxation: ceiling.relax(stock).0, ceiling, least_gain, least_net }
    }

    fn reach(&self, state: &State, slope: f64) -> Reach {
        self.ceiling.reach(state.size, state.gain - self.least_gain, slope)
    }

    fn is_within(&self, reach: Reach) -> bool {
        reach.gain >= 0.0 && reach.net >= self.least_net
    }
}

pub(super) struct Table<'a> {
    /// The nearest to the cut good first.
    pub flips: Vec<Flip>,
    /// Row `k` holds what the first `k` flips can reach, by rising size.
    pub rows: Vec<Vec<State>>,
    /// Of the sets that were left out for lack of steps or memory.
    pub left_out: Reach,
    pub lacked_memory: bool,
    _memory: Option<Reservation<'a>>,
}

impl<'a> Table<'a> {
    /// Uses half of the steps at most, and about `bytes` of memory.
    pub fn new(stock: &Stock, goal: &Goal, bytes: usize, effort: &mut Effort<'a>) -> Result<Self, Spent> {
        let (by_steps, by_memory) = (effort.left() / 8, bytes / BYTES_A_STATE);
        let wanted = by_steps.min(by_memory);
        let memory = effort.meter.budget.reserve(wanted * BYTES_A_STATE).ok();
        let mut states_left = if memory.is_some() { wanted } else { 0 };

        let split = goal.relaxation.split;
        let start = State { size: stock.sizes[split], gain: stock.gains[split] };
        let (flips, mut left_out) = choose_flips(stock, goal, start, by_steps.isqrt().min(states_left));
        let mut is_cramped = flips.len() == states_left;
        let mut rows = vec![vec![start]];
        for (flip, outlook) in flips.iter().zip(outlooks(stock, goal, &flips)) {
            let mut row = next_row(&rows[rows.len() - 1], flip.change, &outlook, effort)?;
            // Rows shrink towards the end, so the middle ones may take more than an even share.
            let width = (2 * states_left / (flips.len() + 5 - rows.len())).max(1);
            if row.len() > width {
                is_cramped = true;
                left_out = left_out.max(thin_out(&mut row, width, &outlook));
            }
            row.shrink_to_fit();
            states_left = states_left.saturating_sub(row.len());
            rows.push(row);
        }
        let lacked_memory = is_cramped && (by_memory < by_steps || memory.is_none());
        Ok(Self { flips, rows, left_out, lacked_memory, _memory: memory })
    }

    pub fn best_gain(&self, row: usize, size: i128) -> Option<i128> {
        let row = &self.rows[row];
        row.binary_search_by_key(&size, |state| state.size).ok().map(|at| row[at].gain)
    }
}

/// The `most` cheapest of the flips that keep the goal in reach, and the reach of the others.
fn choose_flips(stock: &Stock, goal: &Goal, start: State, most: usize) -> (Vec<Flip>, Reach) {
    let Relaxation { split, slope } = goal.relaxation;
    let flip = |good: usize| {
        let (adds, Good { size, gain, .. }) = (good >= split, &stock.goods[good]);
        let change =
            if adds { State { size: *size, gain: *gain } } else { State { size: -size, gain: -gain } };
        Flip { good, adds, change }
    };
    let with_reach = |good: usize| (goal.reach(&start.after(flip(good).change), slope), good);
    let distance = |good: usize| (2 * good + 1).abs_diff(2 * split) * 2 + usize::from(good < split);

    let flips = (stock.free..stock.goods.len()).map(with_reach);
    let mut core: Vec<_> = flips.filter(|&(reach, _)| goal.is_within(reach)).collect();
    let mut left_out = Reach::NOTHING;
    if core.len() > most {
        // Rounding must not decide among goods that are equally efficient.
        let promise = |&(reach, good): &(Reach, usize)| (reach.gain as f32, Reverse(distance(good)));
        core.select_nth_unstable_by(most, |a, b| {
            promise(b).partial_cmp(&promise(a)).unwrap_or(Ordering::Equal)
        });
        left_out = core.drain(most..).fold(left_out, |all, (reach, _)| all.max(reach));
    }
    core.sort_unstable_by_key(|&(_, good)| distance(good));
    (core.into_iter().map(|(_, good)| flip(good)).collect(), left_out)
}

/// What the flips after some row can still do.
#[derive(Clone, Copy)]
struct Outlook<'a> {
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

impl Outlook<'_> {
    /// The lower of [`Ceiling::reach`] at the two slopes. This is the table's inner loop.
    #[inline(always)]
    fn reach(&self, state: &State) -> Reach {
        let (gain, missing) =
            (float(state.gain - self.goal.least_gain), float(self.goal.ceiling.target - state.size));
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
fn outlooks<'a>(stock: &Stock, goal: &'a Goal, flips: &[Flip]) -> Vec<Outlook<'a>> {
    // With no flip left on one side, any slope beyond the relaxation's is valid there.
    let steepest = goal.relaxation.slope.abs().max(goal.ceiling.steepness);
    let (adding, removing) = if stock.prices_weights { (-steepest, 0.0) } else { (0.0, steepest) };
    let (smallest, largest) = goal.ceiling.window.clone().into_inner();
    let mut outlook = Outlook { goal, smallest, largest, adding, removing, shortfalls: [0.0; 2] };
    let mut outlooks = Vec::with_capacity(flips.len());
    for flip in flips.iter().rev() {
        outlook.shortfalls = [outlook.adding, outlook.removing].map(|slope| goal.ceiling.shortfall(slope));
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
            let mut flipped = state.after(change);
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

/// Keeps about `width` of the most promising states, and returns the reach of the others.
fn thin_out(row: &mut Vec<State>, width: usize, outlook: &Outlook) -> Reach {
    // Where all goods are equally efficient, all reaches tie: the nearest to the target are then best.
    let promise = |state: &State| {
        outlook.reach(state).net - 1e-9 * float(state.size - outlook.goal.ceiling.target).abs()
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
            left_out = left_out.max(outlook.reach(state));
        }
        stays
    });
    left_out
}
