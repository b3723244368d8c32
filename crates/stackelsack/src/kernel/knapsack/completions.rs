//! Bounds for a search that decides on items in a fixed order: what can the items still to come add?

use super::table::choose;
use super::{EXACT_IN_FLOAT, Meter, Pair, rough};
use crate::budget::{Reservation, Stop};

const WIDEST_ROW: usize = 1 << 13;
const MOST_CELLS: usize = 1 << 21;

/// What a whole set may weigh.
#[derive(Clone, Copy)]
pub(crate) enum Window {
    Between(i128, i128),
    /// The search may lower this limit later.
    AtMost(i128),
}

struct Row {
    start: usize,
    least_room: i128,
    length: usize,
}

/// For each depth and room, a bound on the value of the items from that depth on that bring the set into
/// its window. It is exact for small numbers. Large weights are rounded down to a coarser grain.
pub(crate) struct Completions<'a> {
    cells: Vec<f64>,
    rows: Vec<Row>,
    /// A cell spans two to this power of weight.
    grain: u32,
    /// Covers all rounding of the values.
    margin: f64,
    _memory: Reservation<'a>,
}

impl<'a> Completions<'a> {
    pub fn new(items: &[Pair<i128>], window: Window, meter: &Meter<'a>) -> Result<Self, Stop> {
        // With few items there are few sums to tell apart.
        let mut width = WIDEST_ROW.min(MOST_CELLS / (items.len() + 1)).min(8 << items.len().min(16)).max(2);
        loop {
            match Self::with_width(items, window, width, meter) {
                Err(Stop::Memory) if width > 4 => width /= 4,
                table => return table,
            }
        }
    }

    fn with_width(
        items: &[Pair<i128>],
        window: Window,
        width: usize,
        meter: &Meter<'a>,
    ) -> Result<Self, Stop> {
        let total: i128 = items.iter().map(|item| item.weight).sum();
        let (lightest, heaviest, mut least_room) = match window {
            Window::Between(lightest, heaviest) => (lightest, heaviest, heaviest),
            Window::AtMost(heaviest) => (0, heaviest, 0),
        };
        let span = if least_room == 0 { heaviest } else { heaviest.min(total.max(heaviest) - lightest) };
        let grain = (span / width as i128).checked_ilog2().map_or(0, |bits| bits + 1);
        let coarse = |weight: i128| weight >> grain;

        // A row holds only the rooms that the items before it can leave, and those from it on can fill.
        let mut most_room = heaviest - lightest + total;
        let (mut rows, mut start) = (Vec::with_capacity(items.len() + 1), 0);
        for weight in items.iter().map(|item| item.weight).chain([0]) {
            let least = coarse(least_room.max(0));
            let length = (coarse(most_room.min(heaviest)) + 1 - least).max(0) as usize;
            rows.push(Row { start, least_room: least, length });
            start += length;
            least_room -= weight;
            most_room -= coarse(weight) << grain;
        }

        let memory = meter.reserve::<f64>(start)?;
        let mut cells = vec![f64::NEG_INFINITY; start];
        cells[rows[items.len()].start..].fill(0.0);
        for (item, pair) in items.iter().zip(rows.windows(2)).rev() {
            let (row, next) = (&pair[0], &pair[1]);
            let (cells, later) = cells[row.start..].split_at_mut(row.length);
            let from =
                |room: i128| &later[(room - next.least_room).min(next.length as i128) as usize..next.length];
            fill_row(cells, row.least_room, from, coarse(item.weight), rough(item.value));
            meter.spend(row.length + 16)?;
        }
        let size: f64 = items.iter().map(|item| rough(item.value.abs())).sum();
        let margin =
            if size <= EXACT_IN_FLOAT { 0.0 } else { size * f64::EPSILON * (items.len() + 2) as f64 };
        Ok(Self { cells, rows, grain, margin, _memory: memory })
    }

    /// `room` is the window's upper end less the weight so far. `None` if no set can end in the window.
    #[inline]
    pub fn most(&self, depth: usize, room: i128) -> Option<f64> {
        let row = &self.rows[depth];
        let cell = usize::try_from((room >> self.grain) - row.least_room).ok()?;
        let most = *self.cells[row.start..][..row.length].get(cell)? + self.margin;
        (most > f64::NEG_INFINITY).then_some(most)
    }
}

/// `next(room)` is the following row from that room on; it can end before this one does.
fn fill_row<'a>(
    cells: &mut [f64],
    least_room: i128,
    next: impl Fn(i128) -> &'a [f64],
    weight: i128,
    value: f64,
) {
    let without = next(least_room);
    let without = &without[..without.len().min(cells.len())];
    let too_tight = (weight - least_room).clamp(0, cells.len() as i128) as usize;
    let copied = too_tight.min(without.len());
    cells[..copied].copy_from_slice(&without[..copied]);
    if too_tight < cells.len() {
        let (cells, with) = (&mut cells[too_tight..], next(least_room + too_tight as i128 - weight));
        let without = &without[copied..];
        choose(cells, without, with, value);
        for (cell, with) in cells.iter_mut().zip(with).skip(without.len()) {
            *cell = with + value;
        }
    }
}
