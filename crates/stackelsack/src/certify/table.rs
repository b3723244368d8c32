//! The checker's knapsack table, in floats and only for the rooms that a tree can reach.
//!
//! Floats are exact here wherever it matters. Profits add up to 10^15 at most, so a cell that passes 2^53 is far
//! below any margin in the objective model, and far above any room in the others.

use stackelsack_check::limits::{CELLS, ROW};

use super::span::{Admitted, Span};
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::float::rough;
use crate::kernel::knapsack::{greater, vectorised};

/// The most that the undecided items of a node can add.
#[derive(Clone, Copy)]
pub(super) struct Most {
    pub gain: i128,
    pub profit: i128,
}

pub(super) struct Table<'a> {
    /// For each depth and room, the gain and the profit.
    cells: Vec<[f64; 2]>,
    width: usize,
    pub grain: i128,
    memory: Reservation<'a>,
}

/// With few items there are few sums to tell apart.
fn widest(items: usize) -> usize {
    ROW.min(CELLS / (items + 1)).min(8 << items.min(16))
}

/// Enough to fill the table for so many items, and to go down its tree once.
pub(super) fn steps(span: &Span, items: usize) -> u64 {
    let width = (span.heaviest / span.market.factor + 1).min(widest(items) as i128) as u64;
    (items as u64 + 1) * (width + 1024)
}

impl<'a> Table<'a> {
    pub fn new(meter: &Meter<'a>) -> Result<Self, Stop> {
        Ok(Self { cells: Vec::new(), width: 0, grain: 1, memory: meter.reserve::<u8>(0)? })
    }

    /// One table serves tree after tree, as clearing its memory would take longer than filling it.
    pub fn fill(&mut self, span: &Span, items: &[Admitted], meter: &Meter) -> Result<(), Stop> {
        let widest = widest(items.len()) as i128;
        let factor = span.market.factor;
        let grain = (span.heaviest / factor / widest + 1) * factor;
        let coarse = |weight: i128| (weight as u64 / grain as u64) as usize;
        let width = coarse(span.heaviest) + 1;
        (self.grain, self.width) = (grain, width);
        let length = self.cells.len().max(width * (items.len() + 1));
        self.memory.resize(2 * length * size_of::<[f64; 2]>())?;
        self.cells.resize(length, [0.0; 2]);

        // No node at a depth has less room than all earlier items leave.
        let mut before: i128 = items.iter().map(|one| one.item.weight).sum();
        let least_room = |before: i128| coarse((span.heaviest - before).max(0));
        let rounding: i128 =
            items.iter().map(|one| one.item.weight as u64 % grain as u64).map(i128::from).sum();
        let spare = coarse(span.heaviest - span.lightest + rounding).min(width - 1);
        let last = &mut self.cells[items.len() * width..][..width];
        last[..=spare].fill([0.0; 2]);
        last[spare + 1..].fill([f64::NEG_INFINITY; 2]);

        for (depth, one) in items.iter().enumerate().rev() {
            before -= one.item.weight;
            let (row, next) = self.cells[depth * width..][..2 * width].split_at_mut(width);
            let (start, weight) = (least_room(before), coarse(one.item.weight));
            let fits = start.max(weight);
            row[start..fits].copy_from_slice(&next[start..fits]);
            let values = [rough(one.gain), rough(one.item.profit)];
            vectorised(
                #[inline(always)]
                || {
                    for ((cell, without), with) in
                        row[fits..].iter_mut().zip(&next[fits..]).zip(&next[fits - weight..])
                    {
                        *cell = [0, 1].map(|kind| greater(without[kind], with[kind] + values[kind]));
                    }
                },
            );
            meter.spend(width - start + 16)?;
        }
        Ok(())
    }

    /// `None` if no set of the items from `depth` on brings the sold weight into the span.
    pub fn most(&self, depth: usize, room: i128) -> Option<Most> {
        let cell = if self.grain == 1 { room as u64 } else { room as u64 / self.grain as u64 };
        let [gain, profit] = self.cells[depth * self.width + cell as usize];
        (profit >= 0.0).then(|| Most { gain: (gain as i64).into(), profit: (profit as i64).into() })
    }
}
