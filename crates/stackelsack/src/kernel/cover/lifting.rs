//! Prices that pay every part its demand, without the LP.
//!
//! The items are priced one by one. Each gets the least price at which all its parts with earlier items are paid,
//! but no less than a floor that the caller suggests. Any floors give a solution, and good ones nearly the best.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::demand::{Demand, Instance, Item};
use super::grid::Grid;
use super::separation::largest_suspect;
use crate::budget::{Meter, Stop};
use crate::kernel::float::rough;
use crate::kernel::knapsack::vectorised;

/// No demand is above this many units, so no sum of the tables overflows.
const MOST_UNITS: i128 = 1 << 29;
/// The price of a size that no part has. Negative prices lower it, but a false part can only raise a price.
const NO_PART: i32 = 1 << 30;
/// Tables start at so many times the largest size, and grow if longer parts could be short.
const FIRST_LENGTH: usize = 4;
const LONGEST_TABLE: usize = 1 << 21;

/// A power of ten, so that prices are short to write.
#[derive(Clone, Copy)]
struct Unit {
    denominator: i128,
    numerator: i128,
}

impl Unit {
    fn fitting(most: i128) -> Self {
        let mut unit = Self { denominator: 1, numerator: 1 };
        while most / unit.numerator >= MOST_UNITS {
            unit.numerator *= 10;
        }
        while most.max(1) * unit.denominator < MOST_UNITS / 10 {
            unit.denominator *= 10;
        }
        unit
    }

    fn at_least(self, whole: i128) -> i32 {
        (if self.numerator == 1 { whole * self.denominator } else { -(-whole).div_euclid(self.numerator) })
            as i32
    }

    fn at_most(self, whole: i128) -> i128 {
        whole.saturating_mul(self.denominator).div_euclid(self.numerator)
    }

    /// The least whole number that is not below so many units.
    fn whole(self, units: i32) -> i128 {
        -(-i128::from(units) * self.numerator).div_euclid(self.denominator)
    }

    fn float(self) -> f64 {
        rough(self.numerator) / rough(self.denominator)
    }
}

/// A solution of the LP.
pub(crate) struct Lifted {
    units: Vec<i32>,
    unit: Unit,
}

impl Lifted {
    pub fn rough(&self) -> Vec<f64> {
        self.units.iter().map(|&units| f64::from(units) * self.unit.float()).collect()
    }

    pub fn total(&self) -> f64 {
        self.rough().iter().sum()
    }

    pub fn exact(&self) -> Vec<RBig> {
        let price = |&units: &i32| {
            RBig::from_parts_signed(IBig::from(units) * self.unit.numerator, self.unit.denominator.into())
        };
        self.units.iter().map(price).collect()
    }
}

/// Prices one set of items, each without further copies, as often as is wanted.
pub(crate) struct Lifter<'a> {
    instance: Instance<'a>,
    grid: Grid,
    unit: Unit,
    /// The size of all items, and their cells.
    total: i128,
    total_cells: usize,
    /// For each number of cells, in units.
    demands: Vec<i32>,
}

impl<'a> Lifter<'a> {
    pub fn new(items: &'a [Item], demand: Demand<'a>, meter: &Meter) -> Result<Self, Stop> {
        let (total, largest) =
            items.iter().fold((0, 0), |(total, largest), item| (total + item.size, item.size.max(largest)));
        debug_assert!(items.iter().all(|item| item.copies == 1));
        let grid = Grid::overstating(largest, demand.is_negative, meter);
        let total_cells = items.iter().map(|item| grid.cells(item.size)).sum();
        let unit = Unit::fitting(demand.of(total).abs());
        let mut lifter = Self {
            instance: Instance { items, demand },
            grid,
            unit,
            total,
            total_cells,
            demands: Vec::new(),
        };
        lifter.lengthen(FIRST_LENGTH * grid.cells(largest), meter)?;
        Ok(lifter)
    }

    fn lengthen(&mut self, longest: usize, meter: &Meter) -> Result<(), Stop> {
        let Self { instance, grid, unit, total, .. } = *self;
        let more = self.demands.len()..=longest.min(self.total_cells);
        meter.spend(8 * more.clone().count())?;
        self.demands.extend(more.map(|cells| unit.at_least(instance.demand.of(grid.size(cells).min(total)))));
        Ok(())
    }

    /// Good floors: each item at the highest demand per size of the short parts that are large enough to hold it.
    pub fn envelope(&self, meter: &Meter) -> Result<Vec<f64>, Stop> {
        let Self { instance: Instance { items, .. }, grid, .. } = *self;
        let reciprocals =
            grid.reciprocals(items.iter().map(|item| item.size), self.demands.len() - 1, meter)?;
        let mut steepest = f64::NEG_INFINITY;
        let mut rates = vec![0.0; reciprocals.len()];
        for (cells, &reciprocal) in reciprocals.iter().enumerate().rev() {
            if reciprocal > 0.0 {
                steepest = steepest
                    .max(f64::from(self.demands[cells]) * self.unit.float() / rough(grid.size(cells)));
            }
            rates[cells] = if steepest.is_finite() { steepest } else { 0.0 };
        }
        let price = |item: &Item| rates[grid.cells(item.size)] * rough(grid.size(grid.cells(item.size)));
        Ok(items.iter().map(price).collect())
    }

    /// Takes the items in their order. `None` if a price would pass its cap, or the table grow too long.
    pub fn lift(&mut self, floors: &[f64], meter: &Meter) -> Result<Option<Lifted>, Stop> {
        self.lift_and_raise(floors, |_, units| Some(units), meter)
    }

    /// As `lift`, in whole numbers. `allowed` is an item's least price from some number up, if it has one.
    pub fn lift_whole(
        &mut self,
        floors: &[f64],
        allowed: impl Fn(usize, i128) -> Option<i128>,
        meter: &Meter,
    ) -> Result<Option<Vec<i128>>, Stop> {
        let unit = self.unit;
        let price = |at, units| allowed(at, unit.whole(units));
        let raise =
            |at, units: i32| Some(unit.at_most(price(at, units)?).min(MOST_UNITS).max(units.into()) as i32);
        let lifted = self.lift_and_raise(floors, raise, meter)?;
        Ok(lifted.and_then(|lifted| {
            lifted.units.iter().enumerate().map(|(at, &units)| price(at, units)).collect()
        }))
    }

    fn lift_and_raise(
        &mut self,
        floors: &[f64],
        raise: impl Fn(usize, i32) -> Option<i32>,
        meter: &Meter,
    ) -> Result<Option<Lifted>, Stop> {
        let Instance { items, demand } = self.instance;
        loop {
            let Some(lifted) = self.lift_short_parts(floors, &raise, meter)? else { return Ok(None) };
            meter.spend(256 * items.len())?;
            // Each item of a part may be rounded up by a cell.
            let rounding = if self.grid.grain > 0 { items.len() } else { 0 };
            let suspect = self.grid.cells(largest_suspect(items, &lifted.rough(), demand)) + rounding;
            if suspect.min(self.total_cells) < self.demands.len() {
                return Ok(Some(lifted));
            }
            if self.demands.len() > LONGEST_TABLE {
                return Ok(None);
            }
            // Floors that are too low make all parts suspect, though a little more length would mend them.
            self.lengthen((suspect + suspect / 8).min(3 * self.demands.len()), meter)?;
        }
    }

    fn lift_short_parts(
        &self,
        floors: &[f64],
        raise: impl Fn(usize, i32) -> Option<i32>,
        meter: &Meter,
    ) -> Result<Option<Lifted>, Stop> {
        let demands = &self.demands[..];
        let _memory = meter.reserve::<i32>(3 * demands.len())?;
        let (mut units, mut reach) = (vec![0; floors.len()], 0);
        // For each number of cells, the least price of a part of the items so far.
        let mut least = vec![NO_PART; demands.len()];
        least[0] = 0;
        let mut next = least.clone();
        for at in 0..floors.len() {
            let Item { size, floor, cap, .. } = self.instance.items[at];
            let cells = self.grid.cells(size);
            reach = (reach + cells).min(demands.len() - 1);
            let cap = self.unit.at_most(cap).clamp(-MOST_UNITS, MOST_UNITS) as i32;
            let floor = ((floors[at].max(rough(floor)) / self.unit.float()).ceil() as i32).min(cap);
            let price = vectorised(
                #[inline(always)]
                || {
                    let mut price = floor;
                    for (demand, paid) in demands[cells..=reach].iter().zip(&least) {
                        price = price.max(demand - paid);
                    }
                    let price = raise(at, price)?;
                    next[..cells].copy_from_slice(&least[..cells]);
                    for ((next, &without), &with) in
                        next[cells..=reach].iter_mut().zip(&least[cells..]).zip(&least)
                    {
                        *next = without.min(with + price);
                    }
                    Some(price)
                },
            );
            let Some(price) = price.filter(|&price| price <= cap) else { return Ok(None) };
            units[at] = price;
            std::mem::swap(&mut least, &mut next);
            meter.spend(reach / 4 + 32)?;
        }
        Ok(Some(Lifted { units, unit: self.unit }))
    }
}
