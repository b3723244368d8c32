//! The most that can still be earned from each room on the line, beyond the room's worth.
//!
//! ```text
//! F(room) = max(−worth(room) if all thresholds are passed,
//!               max{i} earns[i] − u[i] + worth(room − takes[i]) − worth(room) + F(room − takes[i]))
//! ```
//!
//! This is a state-space relaxation: a late item may be used again and again. That each is used once is relaxed with the
//! multiplier u[i], so the bound is F plus the multipliers of the unused items. Items that fit only the first slot are
//! taken once each, as in a knapsack table. Rooms are grouped into cells, each of which counts as its best room.

use super::line::Line;
use super::stages::Share;
use crate::budget::{Meter, Reservation, Stop};

/// An item of the stock, on the line.
pub(super) struct Mover {
    pub item: Share,
    /// As in the stock.
    pub class: usize,
    /// Its index in the stock.
    pub index: usize,
    pub is_sure: bool,
    /// The latest slot that it can take.
    pub latest: usize,
    /// No less than what it gains by any move that leaves some room.
    pub multiplier: f64,
}

pub(super) struct Outlook<'a> {
    /// A power of two.
    width: f64,
    cells: usize,
    /// For the items that can be late.
    late: Vec<f64>,
    /// A row for each of the first slot's items, and one more. Here all room has the worth of the first slot's.
    rows: Vec<f64>,
    prices_weights: bool,
    room_error: f64,
    _memory: Reservation<'a>,
}

impl<'a> Outlook<'a> {
    pub fn new(
        line: &Line,
        firsts: &[Mover],
        lates: &[Mover],
        most_cells: usize,
        meter: &Meter<'a>,
    ) -> Result<Self, Stop> {
        // Where rooms are exact, a cell of width 1 is one room.
        let (room_error, narrowest) =
            if line.is_exact { (0.0, 1.0) } else { (line.room_error, 4.0 * line.room_error) };
        let width = ((line.room + 1.0) / most_cells as f64).max(narrowest).log2().ceil().exp2();
        let cells = ((line.room + line.room_error) / width) as usize + 1;
        let _memory = meter.reserve::<f64>((firsts.len() + 3) * cells)?;
        let late = vec![f64::NEG_INFINITY; cells];
        let mut outlook = Self {
            width,
            cells,
            late,
            rows: Vec::new(),
            prices_weights: line.prices_weights,
            room_error,
            _memory,
        };
        for slot in (0..line.stretches.len()).rev() {
            outlook.add_stretch(line, slot, lates, meter)?;
        }
        outlook.add_firsts(line, firsts, meter)?;
        Ok(outlook)
    }

    /// Rooms below 0 count as 0.
    fn cell(&self, room: f64) -> usize {
        ((room / self.width) as usize).min(self.cells - 1)
    }

    fn top(&self, cell: usize) -> f64 {
        (cell + 1) as f64 * self.width - if self.prices_weights { 0.0 } else { 1.0 }
    }

    /// The best of the cells that the rooms from `low` to `high` lie in, which are at most three.
    fn best(&self, row: &[f64], low: f64, high: f64) -> f64 {
        if high + self.room_error < 0.0 && !self.prices_weights {
            return f64::NEG_INFINITY;
        }
        let [first, last] = [self.cell(low - self.room_error), self.cell(high + self.room_error)];
        row[first].max(row[last]).max(row[first.midpoint(last)])
    }

    pub fn late(&self, room: f64) -> f64 {
        self.best(&self.late, room, room)
    }

    /// With the first slot's items from `first` on still to be decided.
    pub fn first(&self, first: usize, room: f64) -> f64 {
        self.best(&self.rows[first * self.cells..][..self.cells], room, room)
    }

    fn add_stretch(&mut self, line: &Line, slot: usize, lates: &[Mover], meter: &Meter) -> Result<(), Stop> {
        let (stretch, is_last) = (&line.stretches[slot], slot + 1 == line.stretches.len());
        let movers = || lates.iter().filter(|mover| mover.latest >= slot);
        let moves: Vec<_> = movers()
            .map(|mover| [stretch.takes(mover.item), stretch.earns(mover.item) - mover.multiplier])
            .collect();
        let filler = moves.iter().map(|&[_, earns]| earns).fold(f64::NEG_INFINITY, f64::max);
        let (lowest, highest) = match self.room_error {
            0.0 if !self.prices_weights => (stretch.low.round(), stretch.high.round()),
            _ => (stretch.low, stretch.high),
        };
        for cell in self.cell(lowest)..=self.cell(highest) {
            meter.spend(8 + 6 * moves.len())?;
            let (low, high) = (lowest.max(cell as f64 * self.width), highest.min(self.top(cell)));
            let mut best = self.late[cell];
            if is_last {
                best = best.max(-stretch.worth(low).min(stretch.worth(high)));
            }
            if is_last && self.prices_weights {
                best = best.max(filler + high - stretch.worth(high));
            } else {
                // Later room is worth more, so a move uses up least from the top of the cell. One that stays within the
                // cell gains nothing, so it does no harm that this cell is not finished.
                let worth = stretch.worth(high);
                for &[takes, earns] in &moves {
                    if self.prices_weights && takes >= high {
                        // It posts all the room that is left.
                        best = best.max(earns - takes + high - worth);
                        continue;
                    }
                    let onward = earns + self.best(&self.late, low - takes, high - takes) - worth;
                    // This stretch's worth is no less than the line's, and spares most searches for it.
                    if onward + stretch.worth(high - takes) > best {
                        best = best.max(onward + line.worth(high - takes));
                    }
                }
            }
            self.late[cell] = best;
        }
        Ok(())
    }

    fn add_firsts(&mut self, line: &Line, firsts: &[Mover], meter: &Meter) -> Result<(), Stop> {
        let (first, cells) = (&line.stretches[0], self.cells);
        let mut rows = vec![f64::NEG_INFINITY; (firsts.len() + 1) * cells];
        for (cell, value) in rows[firsts.len() * cells..].iter_mut().enumerate() {
            *value = self.late[cell] + line.worth(self.top(cell)) - first.worth(self.top(cell));
        }
        for (at, mover) in firsts.iter().enumerate().rev() {
            meter.spend(4 * cells)?;
            let (row, next) = rows[at * cells..].split_at_mut(cells);
            let (takes, reduced_gain) = (first.takes(mover.item), first.reduced_gain(mover.item));
            for (cell, value) in row.iter_mut().enumerate() {
                let sold =
                    reduced_gain + self.best(next, cell as f64 * self.width - takes, self.top(cell) - takes);
                *value = if mover.is_sure { sold } else { sold.max(next[cell]) };
            }
        }
        self.rows = rows;
        Ok(())
    }
}
