//! The best profit in every capacity, as a step function.

use super::pairs::{Pair, with_item};
use super::relaxation::Relaxation;
use super::table::{grain_for, greater, improve};
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::float::{EXACT_IN_FLOAT, Rough, rough};

const WIDEST_TABLE: i128 = 1 << 24;
/// The index has about so many cells for each step.
const CELLS_PER_STEP: usize = 4;

/// A rising step function: from each pair's weight on, it has that pair's value.
pub(crate) struct Staircase<'a> {
    steps: Vec<Pair<i128>>,
    /// The step at the start of each cell, and one cell further.
    index: Vec<u32>,
    /// A cell spans two to this power of weight.
    grain: u32,
    _memory: Reservation<'a>,
}

impl<'a> Staircase<'a> {
    /// The best profit of `items` in each room from `least_room` to `capacity`. The items have positive
    /// weights and values, and each fits.
    pub fn of_knapsack(
        items: &Relaxation,
        least_room: i128,
        capacity: i128,
        meter: &Meter<'a>,
    ) -> Result<Self, Stop> {
        let capacity = capacity.min(items.total().weight);
        if capacity < WIDEST_TABLE && rough(items.total().value) <= EXACT_IN_FLOAT {
            // Lists are far quicker where the Pareto list is short, which shows only in trying.
            let allowance = items.items.len().min(64) as u64 * capacity as u64 / 16;
            match meter.within(allowance, || by_lists(items, least_room, capacity, meter)) {
                Ok(Some(steps)) => return Self::new(steps, meter),
                Ok(None) | Err(Stop::Memory) => {}
                Err(stop) => return Err(stop),
            }
            match by_table(items, capacity as usize + 1, meter) {
                Err(Stop::Memory) => {}
                steps => return Self::new(steps?, meter),
            }
        }
        Self::new(by_lists(items, least_room, capacity, meter)?, meter)
    }

    /// The same with every weight multiplied.
    pub fn stretched(self, factor: i128, meter: &Meter<'a>) -> Result<Self, Stop> {
        let mut steps = self.steps;
        steps.iter_mut().for_each(|step| step.weight *= factor);
        drop((self.index, self._memory));
        Self::new(steps, meter)
    }

    /// There is at least one step, and their weights rise from 0 or more.
    pub fn new(steps: Vec<Pair<i128>>, meter: &Meter<'a>) -> Result<Self, Stop> {
        let end = steps[steps.len() - 1].weight;
        let cells = (CELLS_PER_STEP * steps.len()).min(u32::MAX as usize) as i128;
        let grain = grain_for(end, cells);
        let cells = (end >> grain) as usize + 2;
        let memory = meter.reserve::<u8>(size_of_val(&steps[..]) + cells * size_of::<u32>())?;
        let mut index = Vec::with_capacity(cells);
        for (step, next) in (0..).zip(&steps[1..]) {
            index.resize(((next.weight - 1) >> grain) as usize + 1, step);
            meter.spend(8)?;
        }
        index.resize(cells, u32::try_from(steps.len() - 1).map_err(|_| Stop::Memory)?);
        Ok(Self { steps, index, grain, _memory: memory })
    }

    /// For each value, the least weight that has more than it; `beyond` where none has.
    pub fn inverse(&self, beyond: i128, meter: &Meter<'a>) -> Result<Self, Stop> {
        let memory = meter.reserve::<Pair<i128>>(self.steps.len())?;
        let mut steps = Vec::with_capacity(self.steps.len());
        let next_weights = self.steps[1..].iter().map(|step| step.weight).chain([beyond]);
        for (step, next_weight) in self.steps.iter().zip(next_weights) {
            steps.push(Pair { weight: step.value, value: next_weight });
            meter.spend(8)?;
        }
        drop(memory);
        Self::new(steps, meter)
    }

    pub fn steps(&self) -> &[Pair<i128>] {
        &self.steps
    }

    /// The position of the step that this weight is on. A weight before the first step counts as on it.
    #[inline]
    pub fn position(&self, weight: i128) -> usize {
        let cell = (weight >> self.grain).clamp(0, self.index.len() as i128 - 2) as usize;
        let (first, last) = (self.index[cell] as usize, self.index[cell + 1] as usize);
        if self.grain == 0 {
            return first;
        }
        first + self.steps[first + 1..=last].partition_point(|step| step.weight <= weight)
    }

    #[inline]
    pub fn at(&self, weight: i128) -> i128 {
        self.steps[self.position(weight)].value
    }
}

/// The rooms of one block of the table, against the knapsack in which items may be cut.
struct Block {
    /// That knapsack's value rises by at least this for each unit of room, up to the block's end.
    slope: f64,
    /// No room of the block is further below that knapsack's value.
    loss: f64,
    /// How often the block has changed.
    changes: u32,
}

fn by_table(items: &Relaxation, width: usize, meter: &Meter) -> Result<Vec<Pair<i128>>, Stop> {
    let _memory = meter.reserve::<(f64, Pair<i128>)>(width)?;
    let length = meter.tuning().optimal.rooms_per_block;
    let (mut table, mut with) = (vec![0.0; width], vec![0.0; length.min(width)]);
    let block =
        |start| Block { slope: items.slope((start + length) as i128), loss: f64::INFINITY, changes: 0 };
    let mut blocks: Vec<_> = (0..width).step_by(length).map(block).collect();
    let mut before = Pair::default();
    for item in items.bundled().into_iter().filter(|item| item.weight < width as i128) {
        let (weight, value) = (item.weight as usize, rough(item.value));
        // No room beyond the weight of the items so far is of use to them.
        let filled = (before.weight + 1).min(width as i128) as usize;
        let end = width.min(filled + weight);
        table[filled..end].fill(rough(before.value));
        before = before + item;
        for at in (weight / length..end.div_ceil(length)).rev() {
            let block = &mut blocks[at];
            // A set with this item is that much below the value with cut items, so it is no better than the table.
            if (Rough::rounded(block.slope * weight as f64) - Rough::exact(value)).low() >= block.loss {
                continue;
            }
            let rooms = (at * length).max(weight)..end.min((at + 1) * length);
            // The table never falls, so its ends decide for a long tread, such as close weights make.
            if table[rooms.end - 1 - weight] + value <= table[rooms.start] {
                continue;
            }
            if weight >= rooms.len() {
                let (below, cells) = table[..rooms.end].split_at_mut(rooms.start);
                improve(cells, &below[rooms.start - weight..], value);
            } else {
                with[..rooms.len()].copy_from_slice(&table[rooms.start - weight..rooms.end - weight]);
                improve(&mut table[rooms], &with, value);
            }
            block.changes += 1;
            if block.changes.is_power_of_two() && block.changes >= 8 && (at + 1) * length <= end {
                block.loss = greatest_loss(items, at * length, &table[at * length..][..length]);
            }
            meter.spend(length / 2)?;
        }
        meter.spend(2 * blocks.len())?;
    }
    let mut steps = vec![Pair::default()];
    for room in (1..width).filter(|&room| table[room] > table[room - 1]) {
        steps.push(Pair { weight: room as i128, value: (table[room] as i64).into() });
        meter.spend(8)?;
    }
    Ok(steps)
}

/// The value with cut items is concave, so the tangent at `start` is above it.
fn greatest_loss(items: &Relaxation, start: usize, values: &[f64]) -> f64 {
    let (height, slope) = (rough(items.most_value(start as i128) + 1), items.slope(start as i128));
    let losses = (0..).zip(values).map(|(room, value)| height + slope * f64::from(room) - value);
    Rough::of_sum(losses.fold(0.0, greater), 3, 2.0 * (height + slope * values.len() as f64)).high()
}

fn by_lists(
    items: &Relaxation,
    least_room: i128,
    capacity: i128,
    meter: &Meter,
) -> Result<Vec<Pair<i128>>, Stop> {
    let mut heaviest_first: Vec<_> = items.bundled();
    heaviest_first.sort_unstable_by_key(|item| -item.weight);
    let mut to_come = items.total().weight;
    let (mut list, mut first) = (vec![Pair::default()], 0);
    for item in &heaviest_first {
        let _memory = meter.reserve::<Pair<i128>>(3 * list.len())?;
        list = with_item(&list[first..], item, capacity, meter)?;
        to_come -= item.weight;
        // Of the sets that fit into the least room with all that is to come, only the best matters.
        first = list.partition_point(|pair| pair.weight + to_come <= least_room).saturating_sub(1);
    }
    list.drain(..first);
    Ok(list)
}
