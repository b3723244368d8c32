//! A table of the least loss with which the remaining items put each total size into the slots up to one.

use super::Pick;
use crate::budget::{Meter, Reservation, Stop};

/// A pick, and how far it brings a choice below the bound.
#[derive(Clone, Copy)]
pub(super) struct Costed {
    pub pick: Pick,
    pub loss: f64,
}

pub(super) struct Losses<'a> {
    /// Sizes share cells of this width, so that the table keeps to its steps.
    width: f64,
    /// One for the items from each on.
    rows: Vec<Row>,
    _memory: Reservation<'a>,
}

struct Row {
    /// The totals of a cell start at this plus its place times the width,
    offset: f64,
    /// and may be so much more.
    blur: f64,
    cells: Vec<f64>,
}

/// A further loss that is linear in the total.
#[derive(Clone, Copy, Default)]
pub(super) struct Penalty {
    pub at_zero: f64,
    pub slope: f64,
}

impl<'a> Losses<'a> {
    /// Totals above `most` are of no use.
    pub fn new(
        items: &[Vec<Costed>],
        slot: usize,
        most: f64,
        steps: u64,
        meter: &Meter<'a>,
    ) -> Result<Self, Stop> {
        let size = |costed: &Costed| if costed.pick.slot <= slot { costed.pick.most } else { 0.0 };
        let least_size = |picks: &[Costed]| picks.iter().map(size).fold(f64::INFINITY, f64::min);
        let span = |picks: &[Costed]| picks.iter().map(size).fold(0.0, f64::max) - least_size(picks);
        let (mut widest, mut work) = (0.0, 0.0);
        for picks in items.iter().rev() {
            widest = (widest + span(picks)).min(most.max(0.0));
            work += widest * picks.len() as f64;
        }
        let affordable = steps.min(meter.budget.memory_left() as u64 / 64).clamp(1, 1 << 24);
        let width = (work / affordable as f64).ceil().max(1.0);
        let memory = meter.reserve::<f64>((work / width) as usize + 8 * items.len())?;

        let mut rows = vec![Row { offset: 0.0, blur: 0.0, cells: vec![0.0] }];
        for picks in items.iter().rev() {
            let (next, least) = (&rows[rows.len() - 1], least_size(picks));
            let length = (next.cells.len() + (span(picks) / width) as usize).min((most / width) as usize + 1);
            meter.spend(20 + length * picks.len() / 2)?;
            let (mut cells, mut blur) = (vec![f64::INFINITY; length], 0.0f64);
            for costed in picks {
                let shift = ((size(costed) - least) / width).floor();
                blur = blur.max(size(costed) - least - shift * width);
                for (cell, rest) in cells.iter_mut().skip(shift as usize).zip(&next.cells) {
                    let loss = rest + costed.loss;
                    *cell = if loss < *cell { loss } else { *cell };
                }
            }
            rows.push(Row { offset: next.offset + least, blur: next.blur + blur, cells });
        }
        rows.reverse();
        Ok(Self { width, rows, _memory: memory })
    }

    /// Whether the items from `item` on may reach a total from `low` to `high` and lose no more than `spare`. Also
    /// gives the cells looked at.
    pub fn admits(&self, item: usize, [low, high]: [f64; 2], penalty: Penalty, spare: f64) -> (bool, usize) {
        let Row { offset, blur, cells } = &self.rows[item];
        let first = ((low - offset - blur) / self.width).ceil().max(0.0);
        let last = ((high - offset) / self.width).floor().min((cells.len() - 1) as f64);
        if low > high || first > last {
            return (false, 0);
        }
        let (first, last) = (first as usize, last as usize);
        // The penalty only grows along the way, so the walk can end where that alone is too much.
        for count in 0..=last - first {
            let (cell, total) = if penalty.slope >= 0.0 {
                (first + count, low.max(offset + (first + count) as f64 * self.width))
            } else {
                (last - count, high.min(offset + blur + (last - count) as f64 * self.width))
            };
            let left = spare - penalty.at_zero - penalty.slope * total;
            if cells[cell] <= left || left < 0.0 {
                return (left >= 0.0, count);
            }
        }
        (false, last - first)
    }
}
