//! The LP of a set that grows item by item, and goes back to earlier states.

use std::ops::RangeInclusive;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::basis::{Basis, Column, OutOfRange};
use super::bounds::{BendersCut, Dual, ReducedCosts};
use super::cutoff::Cutoff;
use super::demand::{Demand, Instance, Item};
use super::exact;
use super::parts::Parts;
use super::separation::Separator;
use super::steps::Rounded;
use super::totals::Steps;
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::float::{Rough, above, below, rough, sum_below};
use crate::tuning::optimal::Mechanism;

/// A shortfall below this share of the LP's value is rounding noise.
const NOISE: f64 = 1e-10;
/// The search in floats may give up, as it only serves to bound and to find a start for the exact one.
const MOST_PIVOTS_PER_ITEM: usize = 200;
/// Up to this length, the sets of the columns are not worth reserving at each pivot.
const FEW_SETS: usize = 1 << 14;

pub(crate) struct Cover<'a> {
    pub meter: &'a Meter<'a>,
    items: Vec<Item>,
    /// The items of every column that a basis names, end to end.
    sets: Vec<u32>,
    state: State<'a>,
    /// The first `saved` are in use; the others keep their memory.
    snapshots: Vec<State<'a>>,
    saved: usize,
    snapshot_bytes: usize,
    /// Whether there was a pivot since a Benders cut was last worked out.
    has_moved: bool,
    /// The part that ended the last try to raise the bound, as its items' caps fall short of its demand.
    unpayable: Option<Column>,
    separator: Separator<'a>,
    short: Parts,
    memory: Reservation<'a>,
}

#[derive(Clone)]
struct State<'a> {
    demand: Demand<'a>,
    basis: Basis,
    /// Never above the LP's value, whatever the rounding.
    paid: f64,
    is_solved: bool,
    sets_in_use: usize,
}

impl<'a> Cover<'a> {
    /// The LP of the empty set. `items` are those that may join it.
    pub fn new(
        demand: Demand<'a>,
        items: impl ExactSizeIterator<Item = Item>,
        meter: &'a Meter<'a>,
    ) -> Result<Self, Stop> {
        Ok(Self {
            meter,
            items: Vec::new(),
            sets: Vec::new(),
            state: State { demand, basis: Basis::default(), paid: 0.0, is_solved: true, sets_in_use: 0 },
            snapshots: Vec::new(),
            saved: 0,
            snapshot_bytes: 0,
            has_moved: false,
            unpayable: None,
            separator: Separator::new(demand, items, meter)?,
            short: Parts::default(),
            memory: meter.reserve::<u8>(0)?,
        })
    }

    /// The LP of all these items; `None` if one cannot be paid its own demand.
    pub fn of(
        demand: Demand<'a>,
        mut items: impl ExactSizeIterator<Item = Item> + Clone,
        meter: &'a Meter<'a>,
    ) -> Result<Option<Self>, Stop> {
        if items.clone().any(|item| item.own(demand) > item.cap) {
            return Ok(None);
        }
        let mut cover = Self::new(demand, items.clone(), meter)?;
        items.try_for_each(|item| cover.push(item))?;
        Ok(Some(cover))
    }

    /// Has [`Cover::prunes`] look at longer parts and round no size. The sizes must be small enough for that.
    pub fn look_closely(&mut self) {
        self.separator.look_closely(self.state.demand);
    }

    /// A lower bound on the LP's value.
    pub fn paid(&self) -> f64 {
        self.state.paid
    }

    /// A lower bound on the LP's value once this item has joined.
    pub fn paid_with(&self, item: Item) -> f64 {
        let own = item.own(self.state.demand);
        let huge = || (Rough::whole(own) * f64::from(item.copies)).low();
        sum_below(self.state.paid, own.checked_mul(item.copies.into()).map_or_else(huge, below))
    }

    /// Whether [`Cover::prunes`] has seen all items.
    pub fn is_solved(&self) -> bool {
        self.state.is_solved
    }

    /// The item's own demand must be within its cap.
    pub fn push(&mut self, item: Item) -> Result<(), Stop> {
        self.claim(self.items.len() + 1)?;
        let column = self.column(self.items.len(), item);
        self.state.paid = self.paid_with(item);
        self.state.is_solved = false;
        self.state.basis.add_item(column, above(item.cap), item.copies.into(), self.meter)?;
        self.items.push(item);
        Ok(())
    }

    /// Reserves what the LP of so many items takes. A basis and the sets are copied as they grow.
    fn claim(&mut self, items: usize) -> Result<(), Stop> {
        let growing = Basis::bytes(items).saturating_add(size_of_val(&self.sets[..]));
        self.memory.resize(self.snapshot_bytes.saturating_add(growing.saturating_mul(2)))
    }

    /// Remembers the LP for the next [`Cover::restore`]. False if that would take too much memory.
    pub fn save(&mut self) -> bool {
        const MOST_BYTES: usize = 32 << 20;
        let bytes = Basis::bytes(self.items.len());
        // Each snapshot keeps the memory of the largest basis that it has held, and hands it on at a restore.
        let spare = self.snapshots.get(self.saved).map_or(0, |spare| spare.basis.held());
        let held: usize = self.snapshots.iter().map(|snapshot| snapshot.basis.held()).sum();
        let held = held + bytes.saturating_sub(spare);
        if held > MOST_BYTES || self.memory.resize(held + 2 * (bytes + size_of_val(&self.sets[..]))).is_err()
        {
            return false;
        }
        self.snapshot_bytes = held;
        self.state.sets_in_use = self.sets.len();
        match self.snapshots.get_mut(self.saved) {
            Some(spare) => {
                let mut basis = std::mem::take(&mut spare.basis);
                basis.copy(&self.state.basis);
                *spare = State { basis, ..self.state };
            }
            None => self.snapshots.push(self.state.clone()),
        }
        self.saved += 1;
        true
    }

    pub fn restore(&mut self) {
        self.saved -= 1;
        std::mem::swap(&mut self.state, &mut self.snapshots[self.saved]);
        self.items.truncate(self.state.basis.len());
        self.sets.truncate(self.state.sets_in_use);
    }

    /// Drops a snapshot; 0 is the oldest.
    pub fn forget(&mut self, snapshot: usize) {
        self.snapshots[snapshot..self.saved].rotate_left(1);
        self.saved -= 1;
    }

    /// What this LP shows about other sets; `None` if it has not moved since the last call.
    pub fn benders_cut(&mut self, demand: Demand, staying: usize) -> Option<BendersCut> {
        std::mem::take(&mut self.has_moved).then(|| self.dual().benders_cut(demand, staying))
    }

    /// Replaces the demand by one that is nowhere lower. The basis stays feasible.
    pub fn raise_demand(&mut self, demand: Demand<'a>) {
        self.state.demand = demand;
        self.state.is_solved = false;
        let instance = Instance { items: &self.items, demand };
        let floors = self.items.iter().map(|item| rough(item.own(demand)));
        self.state.basis.reprice(floors, |column| rough(instance.demand_of(column.set(&self.sets))));
    }

    /// Holds each price within a range that is no wider than it was in the current state, and starts at the item's
    /// own demand or above. False if that is seen to leave no solution.
    pub fn narrow(&mut self, ranges: impl Iterator<Item = RangeInclusive<i128>>) -> bool {
        for ((item, known), range) in self.items.iter_mut().zip(&mut self.state.basis.ranges).zip(ranges) {
            (item.floor, item.cap) = range.into_inner();
            (known.floor, known.cap) = (rough(item.floor), above(item.cap));
        }
        let mut parts = self.state.basis.columns.iter().filter(|column| column.is_part());
        !parts.any(|part| self.exceeds_caps(part.set(&self.sets), part.cost))
    }

    /// As [`Separator::look_from_above`]. No item may join later.
    pub fn look_from_above(&mut self) {
        self.separator.look_from_above(Instance { items: &self.items, demand: self.state.demand });
    }

    /// About the `z` of each item in the current basis.
    pub fn prices(&self) -> &[f64] {
        self.state.basis.prices()
    }

    /// What the current basis shows about each price.
    pub fn reduced_costs(&self) -> ReducedCosts {
        self.dual().reduced_costs()
    }

    /// A part that these prices, each within its range, do not pay that demand.
    pub fn short_part(&mut self, prices: &[i128], demand: Demand) -> Result<Option<Vec<u32>>, Stop> {
        let prices: Vec<_> = prices.iter().copied().map(IBig::from).collect();
        self.separator.exact(Instance { items: &self.items, demand }, &prices, &IBig::ONE)
    }

    /// Raises the bound with the parts that are quick to find. True if it then meets the cutoff.
    pub fn prunes(&mut self, cutoff: Cutoff) -> Result<bool, Stop> {
        self.state.is_solved = true;
        self.improve(cutoff, false)
    }

    /// About the optimum, one `z` for each item; `None` if the LP meets the cutoff.
    pub fn estimate(&mut self, cutoff: Cutoff) -> Result<Option<&[f64]>, Stop> {
        self.separator.forget_demand();
        Ok((!self.improve(cutoff, true)?).then(|| self.state.basis.prices()))
    }

    /// The exact optimum, one `z` for each item; `None` if there is none, or if it meets the cutoff.
    /// Where the demand is negative, any solution that stays under the cutoff will do.
    pub fn solve(&mut self, cutoff: Cutoff) -> Result<Option<Vec<RBig>>, Stop> {
        if self.estimate(cutoff)?.is_none() {
            return Ok(None);
        }
        let State { demand, basis, .. } = &self.state;
        let dual =
            Dual { instance: Instance { items: &self.items, demand: *demand }, basis, sets: &self.sets };
        let enough = cutoff.exact();
        if demand.is_negative
            && let Some(prices) = exact::rounded(dual, &mut self.separator, &enough)?
        {
            return Ok(Some(prices));
        }
        exact::solve(dual, &mut self.separator, &enough, self.meter)
    }

    /// Right after the LP has been worked on: a part that cannot be paid its demand, if it met one.
    pub fn unpayable(&self) -> Option<&[u32]> {
        Some(self.unpayable?.set(&self.sets))
    }

    /// The denominator of the dual solution, and its parts with their amounts over that.
    pub fn amounts(&self) -> (u64, impl Iterator<Item = (u64, &[u32])>) {
        (self.state.basis.denominator() as u64, self.dual().amounts())
    }

    /// A dual solution from the simplex method in whole numbers. It meets the cutoff if any does.
    pub fn exact_amounts(&mut self, cutoff: Cutoff) -> Result<exact::Amounts, Stop> {
        let State { demand, basis, .. } = &self.state;
        let dual =
            Dual { instance: Instance { items: &self.items, demand: *demand }, basis, sets: &self.sets };
        exact::amounts(dual, &mut self.separator, &cutoff.exact(), self.meter)
    }

    fn dual(&self) -> Dual<'_> {
        let instance = Instance { items: &self.items, demand: self.state.demand };
        Dual { instance, basis: &self.state.basis, sets: &self.sets }
    }

    fn improve(&mut self, cutoff: Cutoff, is_thorough: bool) -> Result<bool, Stop> {
        self.short.clear();
        self.unpayable = None;
        for _ in 0..MOST_PIVOTS_PER_ITEM * self.items.len() {
            if cutoff.is_near(self.state.basis.value()) {
                break;
            }
            let Some(column) = self.entering(is_thorough)? else { break };
            if self.sets.len() > FEW_SETS {
                self.claim(self.items.len())?;
            }
            let set = column.set(&self.sets);
            if !column.is_cap && self.exceeds_caps(set, column.cost) {
                self.unpayable = Some(column);
                return Ok(true);
            }
            self.has_moved = true;
            if !self.state.basis.pivot(column, set, self.meter)? {
                break;
            }
        }
        self.state.paid = self.state.paid.max(self.dual().safe_value());
        let is_tie =
            || cutoff.is_near(self.state.basis.value()) && self.dual().exact_value() >= cutoff.exact();
        Ok(cutoff.is_met_by(self.state.paid) || is_tie())
    }

    /// Whether the part cannot be paid its demand, which is about `cost`, even at its caps.
    fn exceeds_caps(&self, set: &[u32], cost: f64) -> bool {
        let caps = set.iter().map(|&j| self.items[j as usize].cap).fold(0, i128::saturating_add);
        cost >= rough(caps) && self.dual().instance.demand_of(set) > caps
    }

    /// A column that would raise the value.
    fn entering(&mut self, is_thorough: bool) -> Result<Option<Column>, Stop> {
        let State { basis, demand, .. } = &self.state;
        let noise = NOISE * (basis.value().abs() + 1.0);
        if let Some(OutOfRange { item, is_cap }) = basis.most_out_of_range(noise) {
            let (column, cap) = (self.column(item, self.items[item]), self.items[item].cap);
            return Ok(Some(if is_cap { Column { is_cap, cost: -above(cap), ..column } } else { column }));
        }
        let (prices, instance) = (basis.prices(), Instance { items: &self.items, demand: *demand });
        let mut shortest = self.short.most_short(prices, noise);
        if shortest.is_none() {
            self.separator.quick(instance, prices, noise, &mut self.short)?;
            shortest = self.short.most_short(prices, noise);
        }
        if shortest.is_none() && is_thorough {
            self.separator.thorough(instance, prices, noise, &mut self.short)?;
            shortest = self.short.most_short(prices, noise);
        }
        if let (None, Some(steps)) = (shortest, demand.steps()) {
            return self.entering_on(steps, noise, is_thorough);
        }
        Ok(shortest.map(|part| Column::store(part.set(&self.short.sets), part.cost, &mut self.sets)))
    }

    /// A part that is short only of what its own prices add up to.
    #[inline(never)]
    fn entering_on(&mut self, steps: &Steps, noise: f64, is_thorough: bool) -> Result<Option<Column>, Stop> {
        let (prices, instance) =
            (self.state.basis.prices(), Instance { items: &self.items, demand: self.state.demand });
        let around =
            prices.iter().map(|price| (price + noise).floor() as i128..=(price - noise).ceil() as i128);
        let is_short = |part: &Rounded| {
            rough(part.demand) - part.set.iter().map(|&at| prices[at as usize]).sum::<f64>() > noise
        };
        let find = || self.separator.short_of_steps(instance, steps, is_thorough.then_some(around), is_short);
        let part = self.meter.attempt(Mechanism::RoundingCuts, find, Option::is_some)?.flatten();
        Ok(part.map(|part| Column::store(&part.set, rough(part.demand), &mut self.sets)))
    }

    fn column(&mut self, at: usize, item: Item) -> Column {
        Column::store(&[at as u32], rough(item.own(self.state.demand)), &mut self.sets)
    }
}
