//! A bound on what a set must be paid, when only its size and some of its items are known.
//!
//! ```text
//! z(S) ≥ max over parts D of the known items of   demand(size of D) + demand(size of S − size of D)
//! ```
//!
//! Any of the known items can be one part, and all the rest of the set the other. A dozen items reach nearly every
//! size, so the set pays about what the best of all cuts in two demands. That takes one pass over a table.

use std::cell::Cell;

use super::demand::{Demand, Item};
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::bits::SumStack;
use crate::kernel::knapsack::{bundles, grain_for, vectorised};

/// Demands are counted in units that keep them below this, so that no sum of two overflows.
const MOST_UNITS: i128 = 1 << 29;
const LANES: usize = 16;

/// The known items come and go as on a stack.
pub(crate) struct Halves<'a> {
    largest: usize,
    /// For each size, rounded down to units of two to the power of `shift`; and the same from the largest size down.
    /// Both end with a block so low that no cut chooses it.
    demands: Vec<i32>,
    reversed: Vec<i32>,
    shift: u32,
    sums: SumStack,
    /// How many sizes `sums` has for no item, one item, and so on. An item with copies brings several.
    counts: Vec<usize>,
    last: Cell<Option<Answer>>,
    meter: &'a Meter<'a>,
    _memory: Reservation<'a>,
}

#[derive(Clone, Copy)]
struct Answer {
    size: i128,
    paid: i128,
}

impl<'a> Halves<'a> {
    /// For sets of these items, up to the size `largest`.
    pub fn new(
        demand: Demand,
        items: impl Iterator<Item = Item>,
        largest: usize,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stop> {
        let rows: usize = items.map(|item| bundles(item.copies).count()).sum();
        // The rows of bits double their memory as they grow.
        let memory = meter.reserve::<u8>((largest + 128) * (2 * size_of::<i32>() + 1 + rows / 4))?;
        meter.spend(4 * largest)?;
        let shift = grain_for(demand.of(largest as i128).abs(), MOST_UNITS);
        let units = (0..=largest).map(|size| (demand.of(size as i128) >> shift) as i32);
        let demands: Vec<_> = units.chain([i32::MIN / 2; LANES]).collect();
        let reversed = demands[..=largest].iter().rev().chain(&demands[largest + 1..]).copied().collect();
        let (sums, counts) = (SumStack::new(largest), vec![0]);
        Ok(Self {
            largest,
            demands,
            reversed,
            shift,
            sums,
            counts,
            last: None.into(),
            meter,
            _memory: memory,
        })
    }

    pub fn push(&mut self, item: Item) {
        for copies in bundles(item.copies) {
            self.sums.add(item.size.saturating_mul(copies.into()).min(self.largest as i128 + 1) as usize);
        }
        self.counts.push(self.sums.sizes().len());
        self.last.set(None);
    }

    /// Keeps the first `known` items.
    pub fn truncate(&mut self, known: usize) {
        self.counts.truncate(known + 1);
        self.sums.truncate(self.counts[known]);
        self.last.set(None);
    }

    /// The least that a set is paid if it holds the known items. Where the demand rises, the set must have
    /// this size or more, and where it falls this size or less. The size is not above the largest.
    pub fn paid(&self, size: i128) -> Result<i128, Stop> {
        if let Some(last) = self.last.get().filter(|last| last.size == size) {
            return Ok(last.paid);
        }
        let end = self.sums.sizes().iter().sum::<usize>().min(size as usize) + 1;
        let end = end.next_multiple_of(LANES);
        self.meter.spend(end / 8 + 64)?;
        let rests = &self.reversed[self.largest - size as usize..][..end];
        let units = vectorised(
            #[inline(always)]
            || best_cut(self.sums.row(), &self.demands[..end], rests),
        );
        let paid = i128::from(units) << self.shift;
        self.last.set(Some(Answer { size, paid }));
        Ok(paid)
    }
}

/// The greatest sum of a part and its rest, over the sizes that have their bit set.
#[inline(always)]
fn best_cut(is_sum: &[u64], parts: &[i32], rests: &[i32]) -> i32 {
    let mut most = [i32::MIN; LANES];
    let blocks = parts.as_chunks::<LANES>().0.iter().zip(rests.as_chunks::<LANES>().0);
    for (at, (parts, rests)) in blocks.enumerate() {
        let bits = (is_sum[at * LANES / 64] >> (at * LANES % 64)) as u32;
        for lane in 0..LANES {
            let paid = if bits & 1 << lane != 0 { parts[lane] + rests[lane] } else { i32::MIN };
            most[lane] = most[lane].max(paid);
        }
    }
    most.into_iter().fold(i32::MIN, i32::max)
}
