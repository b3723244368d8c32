//! Finds the parts that are paid less than their demand: for each size, the cheapest part is a knapsack.

use std::ops::Add;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::{Column, Demand, Member, size_of_set};
use crate::budget::Stop;
use crate::kernel::knapsack::{EXACT_IN_FLOAT, Layers, Meter, Pair, SizeTable, rough};

/// The quick table has at most this many cells in a row, and rounds larger sizes.
const QUICK_WIDTH: i128 = 512;
const WIDEST_TABLE: i128 = 1 << 15;
/// One table yields a part from each of this many ranges of sizes.
const PARTS_PER_TABLE: usize = 16;

/// Parts that were short when they were found.
#[derive(Default)]
pub(super) struct Parts {
    pub sets: Vec<u32>,
    parts: Vec<Column>,
}

impl Parts {
    pub fn clear(&mut self) {
        self.sets.clear();
        self.parts.clear();
    }

    fn add(&mut self, members: &[Member], demand: Demand, trace: impl FnOnce(&mut Vec<u32>)) -> i128 {
        let start = self.sets.len();
        trace(&mut self.sets);
        let size = size_of_set(members, &self.sets[start..]);
        self.parts.push(Column { start, end: self.sets.len(), cost: rough(demand.of(size)), is_cap: false });
        size
    }

    pub fn most_short(&self, prices: &[f64], noise: f64) -> Option<Column> {
        let (mut most, mut found) = (noise, None);
        for part in &self.parts {
            let paid: f64 = part.set(&self.sets).iter().map(|&member| prices[member as usize]).sum();
            if part.cost - paid > most {
                (most, found) = (part.cost - paid, Some(*part));
            }
        }
        found
    }
}

pub(super) struct Separator<'a> {
    meter: &'a Meter<'a>,
    table: SizeTable<'a>,
    /// The demand at each cell of the quick table.
    demands: Vec<f64>,
    /// A cell of the quick table spans two to this power of size.
    grain: u32,
    /// The quick table covers the sizes up to here.
    focus: i128,
}

impl<'a> Separator<'a> {
    pub fn new(demand: Demand, largest: i128, meter: &'a Meter<'a>) -> Result<Self, Stop> {
        let mut separator =
            Self { meter, table: SizeTable::new(meter)?, demands: Vec::new(), grain: 0, focus: 0 };
        // The follower's best items come first, so small parts tend to have the highest demand for their size.
        separator.focus_on(2 * largest, demand);
        Ok(separator)
    }

    fn focus_on(&mut self, focus: i128, demand: Demand) {
        self.focus = focus;
        self.grain = (focus / QUICK_WIDTH).checked_ilog2().map_or(0, |bits| bits + 1);
        self.demands = (0..=focus >> self.grain).map(|cell| rough(demand.of(cell << self.grain))).collect();
    }

    /// Looks among the small parts only, and may miss some.
    pub fn quick(
        &mut self,
        members: &[Member],
        prices: &[f64],
        demand: Demand,
        noise: f64,
        short: &mut Parts,
    ) -> Result<(), Stop> {
        // Sizes are rounded the way that lowers the demand, so that a part which looks short is short.
        let round = if demand.is_negative { (1 << self.grain) - 1 } else { 0 };
        let cell = |size: i128| ((size + round) >> self.grain).min(QUICK_WIDTH) as usize;
        let items = members.iter().zip(prices).map(|(member, price)| (cell(member.size), -price));
        self.table.fill(items, self.demands.len(), self.meter)?;
        collect(&self.table, &self.demands, members, demand, noise, short);
        Ok(())
    }

    /// Misses no part, but for rounding.
    pub fn thorough(
        &mut self,
        members: &[Member],
        prices: &[f64],
        demand: Demand,
        noise: f64,
        short: &mut Parts,
    ) -> Result<(), Stop> {
        short.clear();
        let limit = largest_suspect(members, prices, demand);
        let least = if self.fill_exactly(members, prices, limit)? {
            let demands: Vec<f64> = (0..=limit).map(|size| rough(demand.of(size))).collect();
            collect(&self.table, &demands, members, demand, noise, short)
        } else {
            let values = prices.iter().map(|price| -price);
            let (shortfall, set) = by_lists(members, values, demand, limit, rough, 0, self.meter)?;
            (shortfall > noise).then(|| short.add(members, demand, |sets| sets.extend(set)))
        };
        if let Some(size) = least.filter(|&size| size > self.focus) {
            self.focus_on(size, demand);
        }
        Ok(())
    }

    /// The part that is shortest at the prices `numerators / denominator`, if any is short.
    pub fn exact(
        &mut self,
        members: &[Member],
        numerators: &[IBig],
        denominator: &IBig,
        demand: Demand,
    ) -> Result<Option<Vec<u32>>, Stop> {
        let excess_bits = denominator.bit_len().saturating_sub(512);
        let float = |whole: &IBig| (whole >> excess_bits).to_f64().value();
        let scale = float(denominator);
        let scaled: Vec<f64> = numerators.iter().map(float).collect();
        let limit = largest_suspect(members, &scaled.iter().map(|z| z / scale).collect::<Vec<_>>(), demand);

        let magnitude =
            scaled.iter().map(|z| z.abs()).sum::<f64>() + scale * (rough(demand.of(limit).abs()) + 1.0);
        if magnitude <= EXACT_IN_FLOAT && self.fill_exactly(members, &scaled, limit)? {
            let shortfalls =
                (0..=limit).zip(self.table.values()).map(|(size, z)| scale * rough(demand.of(size)) + z);
            let shortest =
                shortfalls.enumerate().filter(|(_, by)| *by > 0.0).max_by(|a, b| a.1.total_cmp(&b.1));
            return Ok(shortest.map(|(size, _)| {
                let mut set = Vec::new();
                self.table.trace(size, &mut set);
                set
            }));
        }
        let values = numerators.iter().map(|numerator| -numerator);
        let heap_bytes = denominator.bit_len() / 8 + 48;
        let (shortfall, set) =
            by_lists(members, values, demand, limit, |cost| denominator * cost, heap_bytes, self.meter)?;
        Ok((shortfall > IBig::ZERO).then_some(set))
    }

    /// False if lists suit the sizes, or the memory limit, better.
    fn fill_exactly(&mut self, members: &[Member], prices: &[f64], limit: i128) -> Result<bool, Stop> {
        if limit >= WIDEST_TABLE.min(16 << members.len().min(32)) {
            return Ok(false);
        }
        let items =
            members.iter().zip(prices).map(|(member, price)| (member.size.min(limit + 1) as usize, -price));
        match self.table.fill(items, limit as usize + 1, self.meter) {
            Err(Stop::Memory) => Ok(false),
            filled => filled.map(|()| true),
        }
    }
}

/// Replaces `short` by the shortest part in each range of sizes. Returns the size of the first.
fn collect(
    table: &SizeTable,
    demands: &[f64],
    members: &[Member],
    demand: Demand,
    noise: f64,
    short: &mut Parts,
) -> Option<i128> {
    short.clear();
    let range = demands.len().div_ceil(PARTS_PER_TABLE);
    let mut first = None;
    for (at, (values, demands)) in table.values().chunks(range).zip(demands.chunks(range)).enumerate() {
        let (mut most, mut found) = (noise, None);
        for (cell, (value, demand)) in values.iter().zip(demands).enumerate() {
            if demand + value > most {
                (most, found) = (demand + value, Some(at * range + cell));
            }
        }
        if let Some(cell) = found {
            first = first.or(Some(short.add(members, demand, |sets| table.trace(cell, sets))));
        }
    }
    first
}

/// The greatest shortfall and its part. `values` are minus the prices, and `cost` puts a demand on their scale.
fn by_lists<V: Clone + Default + PartialOrd + Add<Output = V>>(
    members: &[Member],
    values: impl Iterator<Item = V>,
    demand: Demand,
    limit: i128,
    cost: impl Fn(i128) -> V,
    heap_bytes: usize,
    meter: &Meter,
) -> Result<(V, Vec<u32>), Stop> {
    // Lists keep the lighter of two equal sets. Where demand rises with size, that must be the larger.
    let sign = if demand.is_negative { 1 } else { -1 };
    let items = members.iter().zip(values).map(|(member, value)| Pair { weight: sign * member.size, value });
    let layers = Layers::new(items, limit, heap_bytes, meter)?;
    let (mut most, mut set, mut found) = (V::default(), Vec::new(), None);
    for (index, pair) in layers.pairs().iter().enumerate() {
        let shortfall = cost(demand.of(pair.weight.abs())) + pair.value.clone();
        if shortfall > most {
            (most, found) = (shortfall, Some(index));
        }
        meter.spend(32)?;
    }
    if let Some(index) = found {
        layers.trace(index, &mut set);
    }
    Ok((most, set))
}

/// No larger part can be short: even members cut to fit, cheapest for their size first, cover its demand.
/// The prices are within their ranges, so all have the demand's sign.
fn largest_suspect(members: &[Member], prices: &[f64], demand: Demand) -> i128 {
    const SLICES: i128 = 8;
    let sized = members.iter().zip(prices).filter(|(member, _)| member.size > 0);
    let mut rates: Vec<_> = sized.map(|(member, price)| (price / rough(member.size), member.size)).collect();
    rates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let margin = 1e-8 * prices.iter().map(|price| price.abs()).sum::<f64>();
    let sizeless = members.iter().zip(prices).filter(|(member, _)| member.size == 0);
    let mut paid = sizeless.map(|(_, price)| price.min(0.0)).sum::<f64>() - margin;

    let (mut size, mut limit) = (0, 0);
    for (rate, mut left) in rates {
        let slice = (left + SLICES - 1) / SLICES;
        while left > 0 {
            let step = slice.min(left);
            let cheapest = (paid + rate).min(paid + rate * rough(step));
            if rough(demand.of(size + 1).max(demand.of(size + step))) > cheapest {
                limit = size + step;
            }
            (size, left, paid) = (size + step, left - step, paid + rate * rough(step));
        }
    }
    limit
}
