//! The parts that one knapsack found to be short of their demand, kept for several pivots.

use std::ops::Add;

use num_traits::Float;

use super::basis::Column;
use super::demand::{Instance, Item};
use crate::budget::{Meter, Stop};
use crate::kernel::float::rough;
use crate::kernel::knapsack::{Layers, Pair, SizeTable, bundles, greater};

/// A table or a list yields its shortest part in each of this many ranges of sizes.
const RANGES: usize = 6;
const LANES: usize = 8;

/// Some copies of one item, which a knapsack takes together.
#[derive(Clone, Copy)]
pub(super) struct Bundle {
    pub item: usize,
    pub copies: u32,
    pub size: i128,
}

/// By rising size.
#[derive(Default)]
pub(super) struct Parts {
    pub sets: Vec<u32>,
    parts: Vec<Column>,
    /// The items of the knapsack that is read next.
    pub bundles: Vec<Bundle>,
    traced: Vec<u32>,
}

impl Parts {
    pub fn clear(&mut self) {
        self.sets.clear();
        self.parts.clear();
    }

    pub fn bundle(&mut self, items: &[Item]) {
        self.bundles.clear();
        for (item, &Item { size, copies, .. }) in items.iter().enumerate() {
            self.bundles.extend(bundles(copies).map(|copies| Bundle {
                item,
                copies,
                size: size * i128::from(copies),
            }));
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &[u32]> {
        self.parts.iter().map(|part| part.set(&self.sets))
    }

    pub fn first(&self) -> Option<&[u32]> {
        Some(self.parts.first()?.set(&self.sets))
    }

    pub fn last(&self) -> Option<&[u32]> {
        Some(self.parts.last()?.set(&self.sets))
    }

    /// Replaces each part by the items that it lacks. No item has further copies.
    pub fn turn_inside_out(&mut self, instance: Instance) {
        for part in &mut self.parts {
            let (start, mut next) = (self.sets.len(), part.start);
            // A part lists its latest items first.
            for item in (0..instance.items.len() as u32).rev() {
                if next < part.end && self.sets[next] == item {
                    next += 1;
                } else {
                    self.sets.push(item);
                }
            }
            let cost = rough(instance.demand_of(&self.sets[start..]));
            *part = Column { start, end: self.sets.len(), cost, is_cap: false };
        }
        self.parts.reverse();
    }

    /// The part with the greatest shortfall per item, which takes fewer pivots than the greatest in all.
    pub fn most_short(&self, prices: &[f64], noise: f64) -> Option<Column> {
        let (mut most, mut found) = (0.0, None);
        for part in &self.parts {
            let set = part.set(&self.sets);
            let shortfall = part.cost - set.iter().map(|&item| prices[item as usize]).sum::<f64>();
            if shortfall > noise && shortfall > most * set.len() as f64 {
                (most, found) = (shortfall / set.len() as f64, Some(*part));
            }
        }
        found
    }

    /// Takes the parts that are short by more than `noise` from a table of minus their prices.
    pub fn read_table<T: Float>(
        &mut self,
        table: &SizeTable<T>,
        demands: &[T],
        noise: T,
        instance: Instance,
    ) {
        self.clear();
        let range = table.values().len().div_ceil(RANGES).next_multiple_of(LANES);
        for (at, (values, demands)) in table.values().chunks(range).zip(demands.chunks(range)).enumerate() {
            let most = greatest_sum(values, demands);
            if most > noise {
                let cell = values.iter().zip(demands).take_while(|(a, b)| **a + **b != most).count();
                self.add(instance, |sets| table.trace(at * range + cell, sets));
            }
        }
    }

    /// The same with lists, for sizes up to `limit`. `cost` puts a demand on the scale of the prices.
    pub fn read_lists<V: Clone + Default + PartialOrd + Add<Output = V>>(
        &mut self,
        minus_price: impl Fn(&Bundle) -> V,
        cost: impl Fn(i128) -> V,
        noise: V,
        limit: i128,
        instance: Instance,
        meter: &Meter,
    ) -> Result<(), Stop> {
        self.clear();
        let demand = instance.demand;
        // Lists keep the lighter of two equal sets. Where demand rises with size, that must be the larger.
        let sign = if demand.is_negative { 1 } else { -1 };
        let items =
            self.bundles.iter().map(|bundle| Pair { weight: sign * bundle.size, value: minus_price(bundle) });
        let layers = Layers::new(items, limit, meter)?;
        let range = layers.pairs().len().div_ceil(RANGES);
        for (at, pairs) in layers.pairs().chunks(range).enumerate() {
            let (mut most, mut found) = (noise.clone(), None);
            for (index, pair) in (at * range..).zip(pairs) {
                let shortfall = cost(demand.of(pair.weight.abs())) + pair.value.clone();
                if shortfall > most {
                    (most, found) = (shortfall, Some(index));
                }
                meter.spend(32)?;
            }
            if let Some(index) = found {
                self.add(instance, |sets| layers.trace(index, sets));
            }
        }
        if !demand.is_negative {
            self.parts.reverse();
        }
        Ok(())
    }

    fn add(&mut self, instance: Instance, trace: impl FnOnce(&mut Vec<u32>)) {
        let start = self.sets.len();
        trace(&mut self.traced);
        for Bundle { item, copies, .. } in self.traced.drain(..).map(|at| self.bundles[at as usize]) {
            self.sets.extend(std::iter::repeat_n(item as u32, copies as usize));
        }
        let cost = rough(instance.demand_of(&self.sets[start..]));
        self.parts.push(Column { start, end: self.sets.len(), cost, is_cap: false });
    }
}

fn greatest_sum<T: Float>(a: &[T], b: &[T]) -> T {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) =
        (a.as_chunks::<LANES>(), b[..a.len()].as_chunks::<LANES>());
    let mut most = [T::neg_infinity(); LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..LANES {
            most[lane] = greater(most[lane], a[lane] + b[lane]);
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(&a, &b)| a + b).fold(T::neg_infinity(), greater);
    most.into_iter().fold(rest, greater)
}
