//! The revised simplex method on the dual, in floats: choose an amount of each part so that every item
//! is used as often as it has copies, and the total demand is greatest. Nothing here is trusted; see `bounds`.

use crate::budget::{Meter, Stop};
use crate::kernel::float::Rough;
use crate::kernel::knapsack::vectorised;
use crate::kernel::random::Random;

/// Columns are padded to a multiple of this, so that their loops are whole vector instructions.
const LANES: usize = 8;
const SMALLEST_PIVOT: f64 = 1e-7;

/// A part at its demand; or minus one item at minus its cap.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub start: usize,
    pub end: usize,
    pub cost: f64,
    pub is_cap: bool,
}

impl Column {
    pub fn store(set: &[u32], cost: f64, sets: &mut Vec<u32>) -> Self {
        sets.extend_from_slice(set);
        Self { start: sets.len() - set.len(), end: sets.len(), cost, is_cap: false }
    }

    /// Whether it says more than the range of one price.
    pub fn is_part(&self) -> bool {
        !self.is_cap && self.end - self.start > 1
    }

    pub fn set<'a>(&self, sets: &'a [u32]) -> &'a [u32] {
        &sets[self.start..self.end]
    }
}

/// The prices that an item can have: from its own demand to its cap.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub floor: f64,
    pub cap: f64,
    /// How often the price counts in the sum.
    pub copies: f64,
}

impl Range {
    /// The least that the price adds to the sum beyond `load`, which may be more than it has copies.
    pub fn least_beyond(self, load: Rough) -> Rough {
        let units = Rough::exact(self.copies) - load;
        (units * self.floor).min(units * self.cap)
    }
}

/// An item whose price is above its cap, or else below its floor.
pub(super) struct OutOfRange {
    pub item: usize,
    pub is_cap: bool,
}

#[derive(Clone, Default)]
pub(super) struct Basis {
    pub columns: Vec<Column>,
    /// How much of each column is used.
    pub amounts: Vec<f64>,
    pub ranges: Vec<Range>,
    /// For each item, `stride` entries: one for each column.
    inverse: Vec<f64>,
    stride: usize,
    prices: Vec<f64>,
    value: f64,
    /// The size of the determinant: a whole number but for rounding, and the denominator of everything.
    determinant: f64,
    direction: Vec<f64>,
}

impl Basis {
    pub fn bytes(items: usize) -> usize {
        (items + 16).saturating_mul(Self::stride_after(items)).saturating_mul(size_of::<f64>())
    }

    /// The memory that this basis has now.
    pub fn held(&self) -> usize {
        (self.inverse.capacity() + 16 * self.columns.capacity()) * size_of::<f64>()
    }

    /// A large basis grows in larger steps, as each step copies it.
    fn stride_after(stride: usize) -> usize {
        stride + (stride / 16).max(1).next_multiple_of(LANES)
    }

    /// As `clone_from`, which a derived `Clone` would do by allocating anew.
    pub fn copy(&mut self, other: &Self) {
        self.columns.clone_from(&other.columns);
        self.amounts.clone_from(&other.amounts);
        self.ranges.clone_from(&other.ranges);
        self.inverse.clone_from(&other.inverse);
        self.prices.clone_from(&other.prices);
        (self.stride, self.value, self.determinant) = (other.stride, other.value, other.determinant);
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn value(&self) -> f64 {
        self.value
    }

    /// The `z` at which every column of the basis is paid exactly its cost.
    pub fn prices(&self) -> &[f64] {
        &self.prices
    }

    pub fn inverse(&self, column: usize, item: usize) -> f64 {
        self.inverse[item * self.stride + column]
    }

    /// A whole number that makes the inverse whole, unless that would take more digits than floats have.
    pub fn denominator(&self) -> f64 {
        self.determinant.round().clamp(1.0, 1e13)
    }

    /// `column` is the new item alone.
    pub fn add_item(&mut self, column: Column, cap: f64, copies: f64, meter: &Meter) -> Result<(), Stop> {
        let item = self.len();
        if item == self.stride {
            let stride = Self::stride_after(self.stride);
            let mut inverse = Vec::with_capacity(stride * stride);
            for entries in self.inverse.chunks_exact(self.stride.max(1)) {
                inverse.extend_from_slice(entries);
                inverse.resize(inverse.len() + stride - self.stride, 0.0);
                meter.spend(stride)?;
            }
            (self.inverse, self.stride) = (inverse, stride);
        }
        self.inverse.resize((item + 1) * self.stride, 0.0);
        self.inverse[item * self.stride + item] = 1.0;
        self.determinant = self.determinant.max(1.0);
        // Using each item a slightly different amount keeps the method from stalling on ties.
        self.amounts.push(copies - 1e-9 * Random::seeded([item as u64]).fraction());
        self.ranges.push(Range { floor: column.cost, cap, copies });
        self.prices.push(column.cost);
        self.value += copies * column.cost;
        self.columns.push(column);
        Ok(())
    }

    pub fn reprice(&mut self, floors: impl Iterator<Item = f64>, cost: impl Fn(&Column) -> f64) {
        self.ranges.iter_mut().zip(floors).for_each(|(range, floor)| range.floor = floor);
        self.columns.iter_mut().filter(|column| !column.is_cap).for_each(|column| column.cost = cost(column));
        for (price, entries) in self.prices.iter_mut().zip(self.inverse.chunks_exact(self.stride.max(1))) {
            *price = self.columns.iter().zip(entries).map(|(column, entry)| column.cost * entry).sum();
        }
        self.value = self.prices.iter().zip(&self.ranges).map(|(price, range)| price * range.copies).sum();
    }

    /// The item whose price is furthest outside its range.
    pub fn most_out_of_range(&self, noise: f64) -> Option<OutOfRange> {
        let (mut furthest, mut found) = (noise, None);
        for (item, (&price, &Range { floor, cap, .. })) in self.prices.iter().zip(&self.ranges).enumerate() {
            if floor - price > furthest || price - cap > furthest {
                furthest = (floor - price).max(price - cap);
                found = Some(OutOfRange { item, is_cap: price > cap });
            }
        }
        found
    }

    /// Brings the column into the basis. False if no column can leave for it.
    pub fn pivot(&mut self, column: Column, set: &[u32], meter: &Meter) -> Result<bool, Stop> {
        meter.spend(self.inverse.len() / 4 + 64)?;
        Ok(vectorised(
            #[inline(always)]
            || self.exchange(column, set),
        ))
    }

    #[inline(always)]
    fn exchange(&mut self, column: Column, set: &[u32]) -> bool {
        let sign = if column.is_cap { -1.0 } else { 1.0 };
        let mut shortfall = column.cost;
        let direction = &mut self.direction;
        direction.clear();
        direction.resize(self.stride, 0.0);
        for item in set.iter().map(|&item| item as usize) {
            add_multiple(direction, sign, &self.inverse[item * self.stride..][..self.stride]);
            shortfall -= sign * self.prices[item];
        }

        let (mut step, mut leaving) = (f64::INFINITY, None);
        for (at, (&amount, &rate)) in self.amounts.iter().zip(direction.iter()).enumerate() {
            if rate > SMALLEST_PIVOT && amount < step * rate {
                (step, leaving) = (amount / rate, Some(at));
            }
        }
        let Some(leaving) = leaving else { return false };

        let pivot = direction[leaving];
        let reciprocal = 1.0 / pivot;
        add_multiple(&mut self.amounts, -step, direction);
        self.amounts[leaving] = step;
        for (entries, price) in self.inverse.chunks_exact_mut(self.stride).zip(&mut self.prices) {
            let factor = entries[leaving] * reciprocal;
            if factor.abs() > 1e-14 {
                add_multiple(entries, -factor, direction);
                *price += shortfall * factor;
            }
            entries[leaving] = factor;
        }
        self.columns[leaving] = column;
        self.value += step * shortfall;
        self.determinant *= pivot;
        self.value.is_finite()
    }
}

#[inline(always)]
fn add_multiple(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}
