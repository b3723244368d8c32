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

use super::{Basis, Cover, size_of_set};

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
