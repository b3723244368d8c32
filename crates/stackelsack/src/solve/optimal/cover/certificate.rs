//! Lower bounds on the LP that hold however far the simplex method has drifted.
//!
//! Take any amounts λ ≥ 0 of any parts, and let a member's load be the total amount of its parts. Then
//!
//! ```text
//! z(S) = Σ λ·z(D) + Σ (1 − load)·z  ≥  Σ λ·demand(D) + Σ (1 − load)·(own demand if load < 1, else cap).
//! ```
//!
//! The basis only suggests the amounts.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Basis, Cover, Demand, size_of_set};
use crate::kernel::knapsack::rough;

/// The bound in floats, less the most that rounding can have added.
pub(super) fn safe_value(basis: &Basis, sets: &[u32]) -> f64 {
    let mut loads = vec![0.0; basis.len()];
    let (mut value, mut magnitude) = (0.0, 0.0);
    for (column, &amount) in basis.columns.iter().zip(&basis.amounts) {
        if amount > 0.0 && !column.is_cap {
            value += amount * column.cost;
            magnitude += amount * column.cost.abs();
            column.set(sets).iter().for_each(|&member| loads[member as usize] += amount);
        }
    }
    for (load, &(floor, cap)) in loads.iter().zip(&basis.ranges) {
        value += (1.0 - load) * if *load < 1.0 { floor } else { cap };
        magnitude += (1.0 + load) * (floor.abs() + cap.abs());
    }
    // No term passes through more than 3n + 4 roundings, each of half an epsilon.
    let safe = value - magnitude * f64::EPSILON * (2 * basis.len() + 4) as f64;
    if safe.is_finite() { safe } else { f64::NEG_INFINITY }
}

/// The bound in exact arithmetic, with the amounts rounded to the basis's own denominator. That makes it
/// the basis's exact value, so that a node which only ties with the best is pruned too.
pub(super) fn exact_value(cover: &Cover) -> RBig {
    let (basis, demand) = (&cover.state.basis, cover.state.demand);
    let denominator = basis.denominator();
    let mut spare = vec![denominator as i128; basis.len()];
    let mut value = IBig::ZERO;
    for (at, column) in basis.columns.iter().enumerate().filter(|(_, column)| !column.is_cap) {
        let amount: f64 = (0..basis.len()).map(|member| basis.inverse(at, member)).sum();
        let amount = (amount * denominator).round() as u64;
        if amount > 0 {
            let set = column.set(&cover.sets);
            value += IBig::from(demand.of(size_of_set(&cover.members, set))) * amount;
            set.iter().for_each(|&member| spare[member as usize] -= i128::from(amount));
        }
    }
    for (&spare, member) in spare.iter().zip(&cover.members).filter(|(spare, _)| **spare != 0) {
        value += IBig::from(spare) * if spare > 0 { demand.of(member.size) } else { member.cap };
    }
    RBig::from_parts(value, UBig::from(denominator as u64))
}

/// Enumerating what may be left of a part takes two to this power of steps.
const MOST_LEAVING: usize = 7;

/// A bound that holds for other sets too: a set pays at least `paid`, less the refund of each member
/// that it lacks, plus the own demand of each item that it adds.
pub(in super::super) struct Refunds {
    pub paid: f64,
    pub refunds: Vec<f64>,
}

/// Uses the same amounts on what is left of each part. The first `staying` members must be in the set.
pub(super) fn refunds(cover: &Cover, demand: Demand, staying: usize) -> Refunds {
    let (basis, members) = (&cover.state.basis, &cover.members);
    let (mut loads, mut refunds) = (vec![0.0; members.len()], vec![0.0; members.len()]);
    let (mut paid, mut magnitude) = (0.0, 0.0);
    // For each choice of members that have left the part: its size, and what is still claimed for it.
    let mut remainders = Vec::new();
    for (column, &amount) in basis.columns.iter().zip(&basis.amounts) {
        if amount < 1e-6 || column.is_cap {
            continue;
        }
        let set = column.set(&cover.sets);
        let size = size_of_set(members, set);
        let whole = demand.of(size);
        paid += amount * rough(whole);
        magnitude += amount * rough(whole.abs());
        remainders.clear();
        remainders.push((size, whole));
        // A set lists its latest members first. Those are the likeliest to leave, and get the least refund.
        for (count, member) in set.iter().map(|&member| member as usize).enumerate() {
            loads[member] += amount;
            if member < staying {
                continue;
            }
            let mut refund = whole.max(0);
            if count < MOST_LEAVING {
                let less = members[member].size;
                let overclaims = remainders.iter().map(|(size, claim)| claim - demand.of(size - less));
                refund = overclaims.max().unwrap_or(0);
                let known = remainders.len();
                remainders.extend_from_within(..);
                remainders[known..].iter_mut().for_each(|rest| *rest = (rest.0 - less, rest.1 - refund));
            }
            refunds[member] += amount * rough(refund);
            magnitude += amount * rough(refund.abs());
        }
    }
    for ((load, refund), member) in loads.iter().zip(&mut refunds).zip(members) {
        let (floor, cap) = (rough(demand.of(member.size)), rough(member.cap));
        let correction = (1.0 - load) * if *load < 1.0 { floor } else { cap };
        (paid, *refund) = (paid + correction, *refund + correction);
        magnitude += 2.0 * (1.0 + load) * (floor.abs() + cap.abs());
    }
    // The margin is wide enough for the caller to subtract the refunds in floats too.
    Refunds { paid: paid - magnitude * f64::EPSILON * (4 * members.len() + 8) as f64, refunds }
}
