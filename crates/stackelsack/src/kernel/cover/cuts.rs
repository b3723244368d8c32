//! A bound on what any set of the items can gain once it is paid, which needs no LP.
//!
//! ```text
//! max over S of   gain(S) − Σ demand(size of D) over the parts D that an online rule cuts S into
//! ```
//!
//! However a set is cut into parts, it pays at least the sum of their demands. So two players go through the
//! items in a fixed order. The taker takes or leaves each, for the most gain. The cutter adds a taken item to the
//! open part, has it pay alone, or closes the open part and opens a new one with it. The state is the size of the
//! open part, and a table finds the taker's best.
//!
//! The items come in groups that make good parts. If the taker takes all of a group, the cutter may also have
//! the group pay as one part, and keep the open part waiting for items that suit it.

use std::ops::Range;

use super::least::LeastDemand;
use crate::budget::{Meter, Stop};
use crate::kernel::knapsack::vectorised;

/// All gains and demands of one group together are scaled to at most two to this power. A row stays within the
/// largest demand of its first cell, so no sum overflows.
const BITS: i32 = 27;
/// The value of a choice that the taker does not have.
const NO_CHOICE: i32 = -1 << 30;

/// An item as the players see it.
#[derive(Clone, Copy)]
pub(crate) struct Stake {
    pub size: i128,
    /// What taking it brings before it is paid, or more.
    pub gain: f64,
}

pub(crate) struct Play {
    /// No set gains more.
    pub gain: f64,
    /// The positions in the taker's best set; none if the gain is low enough for the caller.
    pub taken: Vec<usize>,
}

/// `groups` holds each position among the stakes once. No item may be larger than the table of demands is long.
pub(crate) fn play(
    stakes: &[Stake],
    groups: &[Vec<usize>],
    least: &LeastDemand,
    is_enough: impl Fn(f64) -> bool,
    meter: &Meter,
) -> Result<Play, Stop> {
    let game = Game::new(stakes, groups, least, meter)?;
    let width = game.demands.len();
    let largest = game.groups.iter().map(|group| group.moves.len()).max().unwrap_or(0);
    let _memory = meter.reserve::<i32>((game.groups.len() + 2 * largest + 4) * width)?;
    let mut inner = vec![Rows { all: vec![0; width], fewer: vec![NO_CHOICE; width] }; largest + 1];
    // The last group first: for each size of the open part, the value of the rest of the game less that for no part.
    let mut rows = Vec::with_capacity((game.groups.len() + 1) * width);
    rows.extend(game.demands.iter().map(|demand| -demand));
    let mut rises = Vec::with_capacity(game.groups.len());
    for group in game.groups.iter().rev() {
        let after = rows.len() - width;
        rows.extend_from_within(after..);
        rises.push(game.step_back(group, &mut rows[after + width..], &mut inner)?);
    }
    let gain = rises.iter().map(|&rise| i64::from(rise)).sum::<i64>() as f64 / game.scale;
    if is_enough(gain) {
        return Ok(Play { gain, taken: Vec::new() });
    }

    let (mut taken, mut open) = (Vec::new(), 0);
    for (group, (at, rise)) in game.groups.iter().zip(rises.iter().enumerate().rev()) {
        let after = &rows[at * width..][..width];
        // Most groups are left, or taken and paid as one, which shows without the rows inside them.
        match rows[(at + 1) * width + open] + rise - after[open] {
            0 => {}
            adds if adds == group.as_one => {
                taken.extend(game.moves[group.moves.clone()].iter().map(|next| next.position))
            }
            _ => {
                game.fill(group, after, &mut inner)?;
                open = game.follow(group, &inner, open, &mut taken);
            }
        }
    }
    Ok(Play { gain, taken })
}

/// The game in whole numbers: gains are rounded up, and demands down.
struct Game<'a> {
    scale: f64,
    demands: Vec<i32>,
    moves: Vec<Move>,
    groups: Vec<Group>,
    meter: &'a Meter<'a>,
}

#[derive(Clone, Copy)]
struct Move {
    position: usize,
    cells: usize,
    gain: i32,
    own: i32,
}

struct Group {
    moves: Range<usize>,
    /// Its gain if it pays as one part.
    as_one: i32,
}

/// For each size of the open part, the value of the game from some item of a group on.
#[derive(Clone)]
struct Rows {
    /// If the taker takes all the rest of the group.
    all: Vec<i32>,
    /// If it leaves at least one of them.
    fewer: Vec<i32>,
}

/// What taking an item is worth against the best cut, and the open part that this leaves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    value: i32,
    open: usize,
}

impl<'a> Game<'a> {
    fn new(
        stakes: &[Stake],
        groups: &[Vec<usize>],
        least: &LeastDemand,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stop> {
        meter.spend(64 * stakes.len() + 4 * least.cells.len())?;
        let owns: Vec<f64> = stakes.iter().map(|stake| least.of(stake.size)).collect();
        // A set loses nothing by giving up an item that cannot even pay its own demand.
        let worthwhile = |group: &'_ [usize]| {
            group.iter().copied().filter(|&at| stakes[at].gain > owns[at]).collect::<Vec<_>>()
        };
        let groups: Vec<_> =
            groups.iter().map(|group| worthwhile(group)).filter(|group| !group.is_empty()).collect();
        let as_one = |group: &[usize]| least.of(group.iter().map(|&at| stakes[at].size).sum());

        let unit = (1u128 << least.shift) as f64;
        let most = f64::from(least.cells.iter().map(|cell| cell.abs()).max().unwrap_or(0)) * unit;
        let magnitude = |group: &Vec<usize>| {
            group.iter().map(|&at| stakes[at].gain.abs() + owns[at].abs() + most).sum::<f64>()
                + as_one(group).abs()
        };
        let scale =
            2f64.powi(BITS - groups.iter().map(magnitude).fold(most.max(1.0), f64::max).log2().ceil() as i32);
        let down = |demand: f64| (demand * scale).floor() as i32;

        let demands = least.cells.iter().map(|&cell| down(f64::from(cell) * unit)).collect();
        let mut game = Self { scale, demands, moves: Vec::new(), groups: Vec::new(), meter };
        // The empty part pays nothing, so where other parts without size do, they get a cell.
        let fewest_cells = usize::from(game.demands[0] < 0);
        game.demands[0] = 0;
        for group in groups {
            let first = game.moves.len();
            game.moves.extend(group.iter().map(|&position| Move {
                position,
                cells: least.grid.cells(stakes[position].size).max(fewest_cells),
                gain: -down(-stakes[position].gain),
                own: down(owns[position]),
            }));
            let as_one = game.moves[first..].iter().map(|next| next.gain).sum::<i32>() - down(as_one(&group));
            game.groups.push(Group { moves: first..game.moves.len(), as_one });
        }
        Ok(game)
    }

    /// Turns the row after a group into the row before it. Each counts from its first cell; returns their difference.
    fn step_back(&self, group: &Group, row: &mut [i32], inner: &mut [Rows]) -> Result<i32, Stop> {
        self.fill(group, row, inner)?;
        let (Rows { all, fewer }, as_one) = (&inner[group.moves.len()], group.as_one);
        let first = fewer[0].max(all[0].min(as_one));
        let (all, fewer) = (&all[..row.len()], &fewer[..row.len()]);
        vectorised(
            #[inline(always)]
            move || {
                for open in 0..row.len() {
                    row[open] = fewer[open].max(all[open].min(row[open] + as_one)) - first;
                }
            },
        );
        Ok(first)
    }

    /// Makes `inner[k]` the rows before the last `k` items of the group.
    fn fill(&self, group: &Group, after: &[i32], inner: &mut [Rows]) -> Result<(), Stop> {
        inner[0].all.copy_from_slice(after);
        for (done, &next) in self.moves[group.moves.clone()].iter().rev().enumerate() {
            let [later, rows] =
                inner.get_disjoint_mut([done, done + 1]).expect("there are rows for every item");
            self.take(next, &later.all, &mut rows.all, |taken, _| taken);
            if done == 0 {
                // To take fewer, the taker must leave the last item.
                rows.fewer.copy_from_slice(after);
            } else {
                let all = &later.all[..after.len()];
                self.take(next, &later.fewer, &mut rows.fewer, |taken, (open, left)| {
                    taken.max(left).max(all[open])
                });
            }
            self.meter.spend(after.len() / 2 + 64)?;
        }
        Ok(())
    }

    /// Sets each cell by `choose`, from the value of taking the item, and the cell's position and later value.
    #[inline(always)]
    fn take(&self, next: Move, after: &[i32], before: &mut [i32], choose: impl Fn(i32, (usize, i32)) -> i32) {
        let Move { cells, gain, own, .. } = next;
        let (width, anew) = (after.len(), after[cells]);
        let (demands, before, joined) = (&self.demands[..width], &mut before[..width], &after[cells..]);
        vectorised(
            #[inline(always)]
            move || {
                let apart = |open: usize| (after[open] - own).min(anew - demands[open]);
                for open in 0..joined.len().min(width) {
                    before[open] = choose(gain + apart(open).min(joined[open]), (open, after[open]));
                }
                for open in joined.len()..width {
                    before[open] = choose(gain + apart(open), (open, after[open]));
                }
            },
        );
    }

    fn cut(&self, next: Move, after: &[i32], open: usize) -> Cut {
        let cut = |open: usize, paid: i32| {
            after.get(open).map(|value| Cut { value: next.gain + value - paid, open })
        };
        let cuts = [cut(open + next.cells, 0), cut(open, next.own), cut(next.cells, self.demands[open])];
        cuts.into_iter().flatten().min().expect("an item can always pay alone")
    }

    /// Plays through a group whose rows are filled, and that does not pay as one. Returns the open part after it.
    fn follow(&self, group: &Group, inner: &[Rows], mut open: usize, taken: &mut Vec<usize>) -> usize {
        let moves = &self.moves[group.moves.clone()];
        let Rows { all, fewer } = &inner[moves.len()];
        let mut takes_all = all[open].min(inner[0].all[open] + group.as_one) > fewer[open];
        for (&next, Rows { all, fewer }) in moves.iter().zip(inner[..moves.len()].iter().rev()) {
            let cut = self.cut(next, if takes_all { all } else { fewer }, open);
            if takes_all || cut.value > all[open].max(fewer[open]) {
                taken.push(next.position);
                open = cut.open;
            } else {
                takes_all = all[open] > fewer[open];
            }
        }
        open
    }
}
