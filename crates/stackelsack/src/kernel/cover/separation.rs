//! Finds the parts that are paid less than their demand: for each size, the cheapest part is a knapsack.

use std::ops::RangeInclusive;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::demand::{Demand, Instance, Item};
use super::parts::{Bundle, Parts};
use super::steps::{Known, Rounded};
use super::totals::Steps;
use crate::budget::{Meter, Stop};
use crate::kernel::float::{EXACT_IN_FLOAT, rough};
use crate::kernel::knapsack::{SizeTable, grain_for};

/// The quick table first covers parts of so many times the largest item, and for a close look so many.
const FIRST_FOCUS: i128 = 2;
const CLOSE_FOCUS: i128 = 3;
const WIDEST_TABLE: i128 = 1 << 15;

pub(super) struct Separator<'a> {
    meter: &'a Meter<'a>,
    table: SizeTable<'a, f64>,
    /// Single precision is twice as fast, and each part that it suggests is checked.
    quick_table: SizeTable<'a, f32>,
    /// The demand at each cell of the quick table.
    demands: Vec<f32>,
    /// The demand at each size, as far as thorough looks have needed it.
    exact_demands: Vec<f64>,
    /// A cell of the quick table spans two to this power of size.
    grain: u32,
    /// The quick table covers the sizes up to here.
    focus: i128,
    /// The most cells that it may have. Few items make few sizes.
    width: i128,
    /// The size of the whole set, if the quick table is to go by what a part leaves out of it.
    whole: Option<i128>,
    /// Whether it keeps a cell for every size, and so its focus.
    is_close: bool,
    known: Known,
}

impl<'a> Separator<'a> {
    pub fn new(
        demand: Demand,
        items: impl ExactSizeIterator<Item = Item>,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stop> {
        let mut separator = Self {
            meter,
            table: SizeTable::new(meter)?,
            quick_table: SizeTable::new(meter)?,
            demands: Vec::new(),
            exact_demands: Vec::new(),
            grain: 0,
            focus: 0,
            whole: None,
            is_close: false,
            known: Known::default(),
            width: meter.tuning().optimal.quick_width.min(8 << (items.len().min(32) / 2)),
        };
        // The follower's best items come first, so small parts tend to have the highest demand for their size.
        separator.focus_on(FIRST_FOCUS * items.map(|item| item.size).max().unwrap_or(0), demand);
        Ok(separator)
    }

    /// To be called before any other look.
    pub fn look_closely(&mut self, demand: Demand) {
        let focus = self.focus / FIRST_FOCUS * CLOSE_FOCUS;
        (self.width, self.is_close) = (focus + 1, true);
        self.focus_on(focus, demand);
    }

    /// For single items and a demand above 0, where the parts that matter are nearly the whole set.
    pub fn look_from_above(&mut self, Instance { items, demand }: Instance) {
        self.whole = Some(items.iter().map(|item| item.size).sum());
        self.focus_on(self.focus, demand);
    }

    fn focus_on(&mut self, focus: i128, demand: Demand) {
        self.focus = focus;
        self.grain = grain_for(focus, self.width);
        let of = |size: i128| match self.whole {
            None => demand.of(size),
            Some(whole) => demand.of((whole - size).max(0)) - demand.of(whole),
        };
        self.demands = (0..=focus >> self.grain).map(|cell| rough(of(cell << self.grain)) as f32).collect();
    }

    /// Looks among the small parts only, and may miss some.
    pub fn quick(
        &mut self,
        instance: Instance,
        prices: &[f64],
        noise: f64,
        short: &mut Parts,
    ) -> Result<(), Stop> {
        let Instance { items, demand } = instance;
        // Sizes are rounded the way that lowers the demand, so that a part which looks short is short.
        let round = if demand.is_negative || self.whole.is_some() { (1 << self.grain) - 1 } else { 0 };
        let cell = |size: i128| ((size + round) >> self.grain).min(self.width) as usize;
        short.bundle(items);
        let sign = if self.whole.is_some() { -1.0 } else { 1.0 };
        let items =
            short.bundles.iter().map(|bundle| (cell(bundle.size), sign * minus_price(bundle, prices) as f32));
        self.quick_table.fill(items, self.demands.len(), self.meter)?;
        let excess = self.whole.map_or(0.0, |whole| prices.iter().sum::<f64>() - rough(demand.of(whole)));
        short.read_table(&self.quick_table, &self.demands, (noise + excess) as f32, instance);
        if self.whole.is_some() {
            short.turn_inside_out(instance);
        }
        Ok(())
    }

    /// Misses no part, but for rounding.
    pub fn thorough(
        &mut self,
        instance: Instance,
        prices: &[f64],
        noise: f64,
        short: &mut Parts,
    ) -> Result<(), Stop> {
        let Instance { items, demand } = instance;
        let largest = largest_suspect(items, prices, demand);
        short.bundle(items);
        // Small parts are much cheaper to find, so large ones are tried only when there are none.
        let mut limit = self.whole.unwrap_or(self.focus.max(1)).min(largest);
        loop {
            if self.fill_exactly(&short.bundles, prices, limit)? {
                let known = self.exact_demands.len() as i128;
                self.exact_demands.extend((known..=limit).map(|size| rough(demand.of(size))));
                short.read_table(&self.table, &self.exact_demands, noise, instance);
            } else {
                short.read_lists(
                    |bundle| minus_price(bundle, prices),
                    rough,
                    noise,
                    limit,
                    instance,
                    self.meter,
                )?;
            }
            let found = match self.whole {
                None => short.first().map(|set| instance.size_of(set)),
                Some(whole) => short.last().map(|set| whole - instance.size_of(set)),
            };
            if let Some(size) = found.filter(|&size| size > self.focus && !self.is_close) {
                self.focus_on(size, demand);
            }
            if found.is_some() || limit == largest {
                return Ok(());
            }
            limit = largest.min(limit + limit / 2 + 1);
        }
    }

    /// To be called before the first thorough look with another demand.
    pub fn forget_demand(&mut self) {
        self.exact_demands.clear();
    }

    /// A part that is short at the prices `numerators / denominator`, if there is one.
    pub fn exact(
        &mut self,
        instance: Instance,
        numerators: &[IBig],
        denominator: &IBig,
    ) -> Result<Option<Vec<u32>>, Stop> {
        let short = self.short_by_size(instance, numerators, denominator)?;
        let (None, Some(steps)) = (short.first(), instance.demand.steps()) else {
            return Ok(short.first().map(<[u32]>::to_vec));
        };
        let whole =
            |numerator: IBig| i128::try_from(numerator / denominator).expect("it is within its range");
        let around = numerators.iter().map(|z| whole(z.clone())..=whole(z + denominator - 1u8));
        let is_short = |part: &Rounded| {
            part.set.iter().map(|&at| &numerators[at as usize]).sum::<IBig>() < denominator * part.demand
        };
        Ok(self.short_of_steps(instance, steps, Some(around), is_short)?.map(|part| part.set))
    }

    /// A part that is short of what its own prices add up to. Without `around`, only known ones are tried.
    pub fn short_of_steps(
        &mut self,
        instance: Instance,
        steps: &Steps,
        around: Option<impl Iterator<Item = RangeInclusive<i128>>>,
        is_short: impl Fn(&Rounded) -> bool,
    ) -> Result<Option<Rounded>, Stop> {
        let part = self.known.short(&is_short, self.meter)?;
        let Some(around) = around.filter(|_| part.is_none()) else { return Ok(part) };
        let mut known = std::mem::take(&mut self.known);
        let part = known.find(instance, steps, around, is_short, |instance, prices| {
            self.short_by_size(instance, prices, &IBig::ONE)
        });
        self.known = known;
        part
    }

    fn short_by_size(
        &mut self,
        instance: Instance,
        numerators: &[IBig],
        denominator: &IBig,
    ) -> Result<Parts, Stop> {
        let Instance { items, demand } = instance;
        let excess_bits = denominator.bit_len().saturating_sub(512);
        let float = |whole: &IBig| (whole >> excess_bits).to_f64().value();
        let scale = float(denominator);
        let scaled: Vec<f64> = numerators.iter().map(float).collect();
        let limit = largest_suspect(items, &scaled.iter().map(|z| z / scale).collect::<Vec<_>>(), demand);

        let mut short = Parts::default();
        short.bundle(items);
        let paid: f64 = short.bundles.iter().map(|bundle| minus_price(bundle, &scaled).abs()).sum();
        let magnitude = paid + scale * (rough(demand.of(limit).abs()) + 1.0);
        let exactly = |bundle: &Bundle| -(&numerators[bundle.item] * bundle.copies);
        if magnitude <= EXACT_IN_FLOAT && self.fill_exactly(&short.bundles, &scaled, limit)? {
            let demands: Vec<f64> = (0..=limit).map(|size| scale * rough(demand.of(size))).collect();
            short.read_table(&self.table, &demands, 0.0, instance);
        } else if magnitude < 1e37
            && let Ok(denominator) = i128::try_from(denominator)
        {
            let values = |bundle: &Bundle| i128::try_from(exactly(bundle)).expect("it is below 1e37");
            short.read_lists(values, |cost| denominator * cost, 0, limit, instance, self.meter)?;
        } else {
            short.read_lists(exactly, |cost| denominator * cost, IBig::ZERO, limit, instance, self.meter)?;
        }
        Ok(short)
    }

    /// False if lists suit the sizes, or the memory limit, better.
    fn fill_exactly(&mut self, items: &[Bundle], prices: &[f64], limit: i128) -> Result<bool, Stop> {
        if limit >= WIDEST_TABLE.min(16 << items.len().min(32)) {
            return Ok(false);
        }
        let items =
            items.iter().map(|bundle| (bundle.size.min(limit + 1) as usize, minus_price(bundle, prices)));
        match self.table.fill(items, limit as usize + 1, self.meter) {
            Err(Stop::Memory) => Ok(false),
            filled => filled.map(|()| true),
        }
    }
}

fn minus_price(bundle: &Bundle, prices: &[f64]) -> f64 {
    -prices[bundle.item] * f64::from(bundle.copies)
}

/// No larger part can be short: even items cut to fit, cheapest for their size first, cover its demand.
/// The prices are within their ranges, so all have the demand's sign.
pub(super) fn largest_suspect(items: &[Item], prices: &[f64], demand: Demand) -> i128 {
    const SLICES: i128 = 8;
    let priced = || items.iter().zip(prices);
    let total = |(item, price): (&Item, &f64)| price * f64::from(item.copies);
    let mut by_rate: Vec<_> = priced()
        .filter(|(item, _)| item.size > 0)
        .map(|(item, price)| (price / rough(item.size), item))
        .collect();
    by_rate.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let margin = 1e-8 * priced().map(total).map(f64::abs).sum::<f64>();
    let sizeless = priced().filter(|(item, _)| item.size == 0).map(total);
    let mut paid = sizeless.map(|price| price.min(0.0)).sum::<f64>() - margin;

    let (mut size, mut limit) = (0, 0);
    for (rate, item) in by_rate {
        // Many copies get wider slices, which only makes more parts suspect.
        let mut left = item.size * i128::from(item.copies);
        let slice = ((item.size + SLICES - 1) / SLICES).max(left >> 10);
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
