//! Lower bounds on the LP that hold however far the simplex method has drifted.
//!
//! Take any amounts λ ≥ 0 of any parts, and let an item's load be the total amount of its parts. Then
//!
//! ```text
//! z(S) = Σ λ·z(D) + Σ (1 − load)·z  ≥  Σ λ·demand(D) + Σ (1 − load)·(own demand if load < 1, else cap).
//! ```
//!
//! An item with copies has their number in place of 1. The basis only suggests the amounts.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::basis::{Basis, Range};
use super::demand::{Demand, Instance};
use crate::kernel::float::{Rough, rough};

/// Enumerating what may be left of a part takes two to this power of steps.
const MOST_LEAVING: usize = 7;

/// A basis with the parts that it names.
#[derive(Clone, Copy)]
pub(super) struct Dual<'a> {
    pub instance: Instance<'a>,
    pub basis: &'a Basis,
    pub sets: &'a [u32],
}

/// `cost(S) ≥ paid − Σ refund of the items that S lacks + Σ own demand of the items that S adds`
///
/// One dual solution bounds other sets too. A set lacks an item if it has none of its copies.
pub(crate) struct BendersCut {
    pub paid: Rough,
    pub refunds: Vec<Rough>,
}

/// What is left of a part once some items have gone.
#[derive(Clone, Copy)]
struct Remainder {
    size: i128,
    /// The part's demand less their refunds. It must not be above the remainder's demand.
    claim: i128,
}

/// `Σ z ≥ paid + Σ |reduced cost| × distance of z from its floor`, or from its cap where the reduced cost is below 0.
pub(crate) struct ReducedCosts {
    pub paid: f64,
    pub costs: Vec<f64>,
}

impl<'a> Dual<'a> {
    /// The bound in floats, less the most that rounding can have added.
    pub fn safe_value(self) -> f64 {
        self.with_loads(&mut vec![Rough::ZERO; self.basis.len()])
    }

    pub fn reduced_costs(self) -> ReducedCosts {
        let mut loads = vec![Rough::ZERO; self.basis.len()];
        let paid = self.with_loads(&mut loads);
        let cost = |(&load, range): (&Rough, &Range)| {
            // The end that is nearer to 0, or 0 if the sign is in doubt.
            let cost = Rough::exact(range.copies) - load;
            0f64.max(cost.low()).min(cost.high())
        };
        ReducedCosts { paid, costs: loads.iter().zip(&self.basis.ranges).map(cost).collect() }
    }

    fn with_loads(self, loads: &mut [Rough]) -> f64 {
        let Self { basis, sets, .. } = self;
        let mut value = Rough::ZERO;
        for (column, &amount) in basis.columns.iter().zip(&basis.amounts) {
            if amount > 0.0 && column.is_part() {
                value += Rough::rounded(amount * column.cost);
                add_loads(loads, column.set(sets), amount);
            }
        }
        let rest = loads.iter().zip(&basis.ranges).map(|(&load, range)| range.least_beyond(load));
        let safe = (value + rest.sum()).low();
        if safe.is_finite() { safe } else { f64::NEG_INFINITY }
    }

    /// Each part that is used, after its amount times the basis's denominator.
    pub fn amounts(self) -> impl Iterator<Item = (u64, &'a [u32])> {
        let Self { basis, sets, .. } = self;
        let parts = basis.columns.iter().enumerate().filter(|(_, column)| !column.is_cap);
        parts.filter_map(move |(at, column)| {
            let amount: f64 =
                (0..basis.len()).map(|item| basis.inverse(at, item) * basis.ranges[item].copies).sum();
            let amount = (amount * basis.denominator()).round() as u64;
            (amount > 0).then(|| (amount, column.set(sets)))
        })
    }

    /// The bound in exact arithmetic, with the amounts rounded to the basis's own denominator. That makes it
    /// the basis's exact value, so that a node which only ties with the incumbent is pruned too.
    pub fn exact_value(self) -> RBig {
        let Self { instance, basis, .. } = self;
        let denominator = basis.denominator();
        let mut spare = instance
            .items
            .iter()
            .map(|item| denominator as i128 * i128::from(item.copies))
            .collect::<Vec<_>>();
        let mut value = IBig::ZERO;
        for (amount, set) in self.amounts() {
            value += IBig::from(instance.demand_of(set)) * amount;
            set.iter().for_each(|&item| spare[item as usize] -= i128::from(amount));
        }
        for (&spare, item) in spare.iter().zip(instance.items).filter(|(spare, _)| **spare != 0) {
            value += IBig::from(spare) * if spare > 0 { item.own(instance.demand) } else { item.cap };
        }
        RBig::from_parts(value, UBig::from(denominator as u64))
    }

    /// Uses the same amounts on what is left of each part. The first `staying` items must be in the set.
    pub fn benders_cut(self, demand: Demand, staying: usize) -> BendersCut {
        let Self { instance, basis, sets } = self;
        let items = instance.items;
        let (mut loads, mut refunds) = (vec![Rough::ZERO; items.len()], vec![Rough::ZERO; items.len()]);
        let (mut paid, mut remainders) = (Rough::ZERO, Vec::new());
        for (column, &amount) in basis.columns.iter().zip(&basis.amounts) {
            if amount < 1e-6 || !column.is_part() {
                continue;
            }
            let set = column.set(sets);
            let size = instance.size_of(set);
            let whole = demand.of(size);
            paid += Rough::whole(whole) * amount;
            add_loads(&mut loads, set, amount);

            remainders.clear();
            remainders.push(Remainder { size, claim: whole });
            // A set lists its latest items first. Those are the likeliest to leave, and get the least refund.
            let leaving = set.chunk_by(u32::eq).filter(|copies| copies[0] as usize >= staying);
            for (count, copies) in leaving.enumerate() {
                // Refunding all of the demand is always enough.
                let refund = if count < MOST_LEAVING {
                    least_refund(&mut remainders, instance.size_of(copies), demand)
                } else {
                    whole.max(0)
                };
                refunds[copies[0] as usize] += Rough::whole(refund) * amount;
            }
        }
        for ((load, refund), item) in loads.iter().zip(&mut refunds).zip(items) {
            let range =
                Range { floor: rough(item.own(demand)), cap: rough(item.cap), copies: item.copies.into() };
            paid += range.least_beyond(*load);
            *refund += range.least_beyond(*load);
        }
        BendersCut { paid, refunds }
    }
}

fn add_loads(loads: &mut [Rough], part: &[u32], amount: f64) {
    part.chunk_by(u32::eq)
        .for_each(|copies| loads[copies[0] as usize] += Rough::rounded(amount * copies.len() as f64));
}

/// The least refund with which an item can leave each of the remainders. Adds those that it leaves behind.
fn least_refund(remainders: &mut Vec<Remainder>, size: i128, demand: Demand) -> i128 {
    let refund = remainders.iter().map(|rest| rest.claim - demand.of(rest.size - size)).max().unwrap_or(0);
    let known = remainders.len();
    remainders.extend_from_within(..);
    for rest in &mut remainders[known..] {
        *rest = Remainder { size: rest.size - size, claim: rest.claim - refund };
    }
    refund
}
