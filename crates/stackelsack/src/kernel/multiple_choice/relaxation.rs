//! The Lagrangian bound, with multipliers μ[k] on the needs, ν on the room and κ on the least count:
//!
//! ```text
//! bound = Σ{items} max{picks} (gain + Σ{k ≥ slot} μ[k]·most − ν·least + κ·count) − Σ μ[k]·need[k] + ν·room − κ·least_count
//! ```
//!
//! Any multipliers of 0 or more give a bound. The best come from column generation, in which a column is a whole choice
//! (Dantzig and Wolfe's decomposition), so that the master problem has the size of the slots alone.

use super::{Instance, Pick};
use crate::budget::{Meter, Stop};
use crate::kernel::float::Rough;

/// The highest multiplier, as a multiple of all gains over the room. An instance whose needs cannot be met gets it.
const HIGHEST_MULTIPLIER: f64 = 1e5;
const PIVOT: f64 = 1e-11;
/// With more slots than this, a simplex step would cost more than the bound is worth.
const MOST_SLOTS: usize = 400;

pub(crate) struct Relaxation {
    /// No choice gains more, whatever the rounding.
    pub bound: f64,
    pub(super) per_need: Vec<f64>,
    pub(super) per_room: f64,
    pub(super) per_count: f64,
    /// What a unit of size is worth in each slot: the multipliers of all needs from there on.
    per_size: Vec<f64>,
}

/// A whole choice: its gain, and what it has to spare in each need, in the room and in the count.
struct Column {
    gain: f64,
    spare: Vec<f64>,
}

impl Relaxation {
    /// Stops early once the bound is below `floor`.
    pub fn new(instance: &Instance, floor: f64, meter: &Meter) -> Result<Self, Stop> {
        let rows = instance.needs.len() + 2;
        let steps = instance.steps_per_pass();
        meter.spend(steps)?;
        let (mut best, first) = Self::at(instance, &vec![0.0; rows]);
        if instance.least_count > instance.items.len() {
            return Ok(Self { bound: f64::NEG_INFINITY, ..best });
        }
        if rows > MOST_SLOTS {
            return Ok(best);
        }
        let gain_unit =
            1.0 + instance.items.iter().map(|picks| largest(picks, |pick| pick.gain.abs())).sum::<f64>();
        let mut units = vec![1.0 + instance.room; rows];
        units[rows - 1] = 1.0 + instance.items.len() as f64;
        let scaled = |Column { gain, spare }| Column {
            gain: gain / gain_unit,
            spare: spare.iter().zip(&units).map(|(spare, unit)| spare / unit).collect(),
        };
        let mut master = Master::new(&scaled(first));
        for _ in 0..100 + 60 * rows {
            if best.bound < floor {
                break;
            }
            meter.spend(steps + 3 * rows * rows + 100)?;
            let multipliers = master.multipliers();
            if master.mend(&multipliers) {
                continue;
            }
            let multipliers: Vec<_> = multipliers
                .iter()
                .zip(&units)
                .map(|(multiplier, unit)| multiplier.max(0.0) * gain_unit / unit)
                .collect();
            let (relaxation, column) = Self::at(instance, &multipliers);
            if relaxation.bound < best.bound {
                best = relaxation;
            }
            let is_close = best.bound - master.value() * gain_unit < (1e-9 * gain_unit).max(0.02);
            if is_close || !master.enter_choice(&scaled(column)) {
                break;
            }
        }
        Ok(best)
    }

    /// The bound at these multipliers, of which the room's and the count's are the last, and the choice that attains it.
    fn at(instance: &Instance, multipliers: &[f64]) -> (Self, Column) {
        let slots = instance.needs.len();
        let mut per_size = multipliers[..slots].to_vec();
        (1..slots).rev().for_each(|slot| per_size[slot - 1] += per_size[slot]);
        let mut relaxation = Self {
            bound: 0.0,
            per_need: multipliers[..slots].to_vec(),
            per_room: multipliers[slots],
            per_count: multipliers[slots + 1],
            per_size,
        };

        let mut column = Column { gain: 0.0, spare: vec![0.0; slots + 2] };
        let (mut worth, mut magnitude) = (0.0, 0.0);
        for picks in &instance.items {
            let mut best = (f64::NEG_INFINITY, &picks[0]);
            let mut largest = 0.0f64;
            for pick in picks {
                let worth = relaxation.worth(pick);
                largest = largest.max(
                    pick.gain.abs() + (relaxation.per_size[pick.slot] + relaxation.per_room) * pick.most,
                );
                best = if worth > best.0 { (worth, pick) } else { best };
            }
            (worth, magnitude) = (worth + best.0, magnitude + largest + relaxation.per_count);
            column.gain += best.1.gain;
            column.spare[best.1.slot] += best.1.most;
            column.spare[slots] -= best.1.least;
            column.spare[slots + 1] += best.1.count();
        }
        (1..slots).for_each(|slot| column.spare[slot] += column.spare[slot - 1]);
        column.spare.iter_mut().zip(&instance.needs).for_each(|(spare, need)| *spare -= need);
        column.spare[slots] += instance.room;
        column.spare[slots + 1] -= instance.least_count as f64;

        let owed: f64 =
            instance.needs.iter().zip(multipliers).map(|(need, multiplier)| need * multiplier).sum();
        let owed = owed + relaxation.per_count * instance.least_count as f64;
        let for_room = relaxation.per_room * instance.room;
        // This also covers the sums that a dive holds against the bound, which have as many terms of no more size.
        let terms = 4 * (instance.items.len() + 2 * slots + 8);
        relaxation.bound = Rough::of_sum(worth - owed + for_room, terms, magnitude + owed + for_room).high();
        (relaxation, column)
    }

    fn worth(&self, pick: &Pick) -> f64 {
        pick.gain + self.per_size[pick.slot] * pick.most - self.per_room * pick.least
            + self.per_count * pick.count()
    }

    /// The reduced cost of each pick: how far it brings a choice below the bound.
    pub fn losses<'a>(&'a self, picks: &'a [Pick]) -> impl Iterator<Item = f64> + 'a {
        let best = picks.iter().map(|pick| self.worth(pick)).fold(f64::NEG_INFINITY, f64::max);
        picks.iter().map(move |pick| best - self.worth(pick))
    }
}

fn largest(picks: &[Pick], of: impl Fn(&Pick) -> f64) -> f64 {
    picks.iter().map(of).fold(0.0, f64::max)
}

/// The best mix of the choices seen so far. Each row may have some to spare, or fall short at the highest multiplier;
/// one more row makes the shares add up to 1.
struct Master {
    inverse: Vec<Vec<f64>>,
    gains: Vec<f64>,
}

impl Master {
    fn new(first: &Column) -> Self {
        let rows = first.spare.len();
        let mut master = Self { inverse: vec![vec![0.0; rows + 1]; rows + 1], gains: vec![0.0; rows + 1] };
        for (row, &spare) in first.spare.iter().enumerate() {
            master.inverse[row][row] = if spare < 0.0 { 1.0 } else { -1.0 };
            master.inverse[row][rows] = spare.abs();
            master.gains[row] = if spare < 0.0 { -HIGHEST_MULTIPLIER } else { 0.0 };
        }
        (master.inverse[rows][rows], master.gains[rows]) = (1.0, first.gain);
        master
    }

    fn dual(&self, row: usize) -> f64 {
        self.inverse.iter().zip(&self.gains).map(|(line, gain)| line[row] * gain).sum()
    }

    fn multipliers(&self) -> Vec<f64> {
        (0..self.gains.len() - 1).map(|row| -self.dual(row)).collect()
    }

    fn value(&self) -> f64 {
        self.dual(self.gains.len() - 1)
    }

    /// Lets a row have some to spare, or fall short, if its multiplier is out of range.
    fn mend(&mut self, multipliers: &[f64]) -> bool {
        let is_off = |multiplier: f64| !(-1e-9..=HIGHEST_MULTIPLIER * 1.001).contains(&multiplier);
        let Some(row) = multipliers.iter().position(|&multiplier| is_off(multiplier)) else { return false };
        let (sign, gain) = if multipliers[row] < 0.0 { (-1.0, 0.0) } else { (1.0, -HIGHEST_MULTIPLIER) };
        self.enter(self.inverse.iter().map(|line| sign * line[row]).collect(), gain)
    }

    fn enter_choice(&mut self, choice: &Column) -> bool {
        let in_basis =
            |line: &Vec<f64>| line.iter().zip(choice.spare.iter().chain(&[1.0])).map(|(a, b)| a * b).sum();
        self.enter(self.inverse.iter().map(in_basis).collect(), choice.gain)
    }

    fn enter(&mut self, column: Vec<f64>, gain: f64) -> bool {
        let last = self.gains.len() - 1;
        let ratio = |row: usize| (self.inverse[row][last].max(0.0) + PIVOT) / column[row];
        let rows = (0..=last).filter(|&row| column[row] > PIVOT);
        let Some(leaving) = rows.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else { return false };
        let pivot: Vec<_> = self.inverse[leaving].iter().map(|entry| entry / column[leaving]).collect();
        for (line, factor) in self.inverse.iter_mut().zip(&column) {
            line.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        (self.inverse[leaving], self.gains[leaving]) = (pivot, gain);
        self.inverse.iter().flatten().all(|entry| entry.abs() < 1e100)
    }
}
