//! Bounds for a search that decides on items in a fixed order: what can the items still to come add?

use super::pairs::Pair;
use super::table::{choose, grain_for};
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::float::{EXACT_IN_FLOAT, Rough, rough};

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
    /// With their weights in cells.
    items: Vec<Pair<f64>>,
    /// A cell spans two to this power of weight.
    grain: u32,
    /// The sum of the sizes of the values.
    size: f64,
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

    /// With a cell for every weight, which must be few enough.
    pub fn exact(items: &[Pair<i128>], window: Window, meter: &Meter<'a>) -> Result<Self, Stop> {
        Self::with_width(items, window, 1 << 30, meter)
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
        let grain = grain_for(span, width as i128);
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

        let memory =
            meter.reserve::<f64>(start + 2 * rows.iter().map(|row| row.length).max().unwrap_or(0))?;
        let items: Vec<_> =
            items.iter().map(|item| Pair { weight: coarse(item.weight), value: rough(item.value) }).collect();
        let mut cells = vec![0.0; start];
        for (item, pair) in items.iter().zip(rows.windows(2)).rev() {
            let (row, next) = (&pair[0], &pair[1]);
            let (cells, later) = cells[row.start..].split_at_mut(row.length);
            fill_row((row, cells), (next, &later[..next.length]), *item);
            meter.spend(row.length / 2 + 16)?;
        }
        let size: f64 = items.iter().map(|item| item.value.abs()).sum();
        Ok(Self { cells, rows, items, grain, size, _memory: memory })
    }

    /// `room` is the window's upper end less the weight so far. `None` if no set can end in the window.
    #[inline]
    pub fn most(&self, depth: usize, room: i128) -> Option<f64> {
        let most = self.look_up(self.cells(depth), depth, room)?;
        Some(if self.size <= EXACT_IN_FLOAT {
            most
        } else {
            Rough::of_sum(most, self.items.len(), self.size).high()
        })
    }

    /// Starts from the row at this depth, to work out the earlier ones with other values.
    pub fn revise(&self, depth: usize) -> Revision<'_> {
        Revision { table: self, depth, cells: self.cells(depth).to_vec(), spare: Vec::new(), size: self.size }
    }

    fn cells(&self, depth: usize) -> &[f64] {
        &self.cells[self.rows[depth].start..][..self.rows[depth].length]
    }

    #[inline]
    fn look_up(&self, cells: &[f64], depth: usize, room: i128) -> Option<f64> {
        let cell = usize::try_from((room >> self.grain) - self.rows[depth].least_room).ok()?;
        cells.get(cell).copied().filter(|&most| most > f64::NEG_INFINITY)
    }
}

/// One row of a table in which some items are worth less than in the [`Completions`] it came from.
pub(crate) struct Revision<'a> {
    table: &'a Completions<'a>,
    depth: usize,
    cells: Vec<f64>,
    spare: Vec<f64>,
    size: f64,
}

impl Revision<'_> {
    /// Moves to the row before, whose item is worth `amount` less.
    pub fn step_back(&mut self, amount: f64, meter: &Meter) -> Result<(), Stop> {
        self.depth -= 1;
        let Completions { rows, items, .. } = self.table;
        let (row, item) = (&rows[self.depth], items[self.depth]);
        self.spare.resize(row.length, 0.0);
        let item = Pair { value: item.value - amount, ..item };
        fill_row((row, &mut self.spare), (&rows[self.depth + 1], &self.cells), item);
        std::mem::swap(&mut self.cells, &mut self.spare);
        self.size += amount.abs();
        meter.spend(row.length / 4 + 16)
    }

    /// As [`Completions::most`], for this row.
    pub fn most(&self, room: i128) -> Option<f64> {
        let most = self.table.look_up(&self.cells, self.depth, room)?;
        Some(Rough::of_sum(most, 2 * self.table.items.len(), self.size).high())
    }
}

/// The next row starts at a room that is no larger, and can end before this one does.
fn fill_row((row, cells): (&Row, &mut [f64]), (next, later): (&Row, &[f64]), item: Pair<f64>) {
    let from = |room: i128| &later[(room - next.least_room).min(later.len() as i128) as usize..];
    let without = from(row.least_room);
    let without = &without[..without.len().min(cells.len())];
    let (tight, roomy) =
        cells.split_at_mut((item.weight - row.least_room).clamp(0, row.length as i128) as usize);
    let copied = tight.len().min(without.len());
    tight[..copied].copy_from_slice(&without[..copied]);
    tight[copied..].fill(f64::NEG_INFINITY);
    if !roomy.is_empty() {
        let (without, with) = (&without[copied..], from(row.least_room + tight.len() as i128 - item.weight));
        choose(roomy, without, with, item.value);
        // Rooms that the later items cannot fill by themselves.
        let (rest, with) = (&mut roomy[without.len()..], &with[without.len()..]);
        rest.iter_mut().zip(with).for_each(|(cell, with)| *cell = with + item.value);
        let filled = with.len().min(rest.len());
        rest[filled..].fill(f64::NEG_INFINITY);
    }
}
