//! Tells the flat cases, in which a long part demands nearly as much for its size as a short one.
//!
//! That is so where the rivals have nearly one efficiency. The value is then a small difference of large sums. Items
//! that each pay their own demand fall further short of the LP than two halves of the set do, and a weight that is
//! rounded by one unit can cost more than the whole gap.

use super::item::Item;
use super::market::Market;
use crate::kernel::cover::Demand;
use crate::kernel::float::rough;
use crate::tuning::optimal::Mechanism;

const SAMPLES: i128 = 32;

/// What the sets of a case are like.
#[derive(Clone, Copy)]
pub(super) struct Sets {
    pub usual_size: i128,
    pub largest: i128,
    pub heaviest: i128,
}

/// The items that are likeliest to sell come first. Either answer is safe: it only chooses among bounds.
pub(super) fn is_flat(market: &Market, items: &[Item], demand: Demand, sets: Sets) -> bool {
    let numbers = market.tuning.optimal;
    let widest = sets.largest.max(sets.heaviest).max(sets.usual_size);
    // Only the table of own demands knows what menus ask of each item.
    if !market.tuning.uses(Mechanism::FlatCases)
        || market.menus.is_some()
        || widest > numbers.largest_flat_size
        || sets.heaviest * items.len() as i128 > numbers.most_flat_cells
    {
        return false;
    }
    if items.iter().any(|item| item.size > sets.usual_size / numbers.least_flat_length) {
        return false;
    }
    let (size, mut total, mut singly, mut sold) = (sets.usual_size, 0, 0.0, 0);
    for item in items {
        if total < size {
            total += item.size * i128::from(item.copies);
            singly += rough(item.own);
            sold += item.copies;
        }
    }
    if sold == 0 {
        return false;
    }
    let mean = total / i128::from(sold);
    let from = |first: i128| (0..SAMPLES).map(move |at| first + at * mean / SAMPLES);
    let in_two =
        from(size / 2).filter(|&part| part <= size).map(|part| demand.of(part) + demand.of(size - part));
    // The LP pays about the highest demand for its size that a part of two or three items has.
    let rates = from(mean).chain(from(2 * mean)).map(|part| rough(demand.of(part)) / rough(part.max(1)));
    let rate = rates.fold(f64::NEG_INFINITY, f64::max);
    let Some(in_two) = in_two.max().map(rough) else { return false };
    let loss = rate * rough(size) - in_two;
    loss < rate * rough(total) - singly && loss <= numbers.most_flat_loss * in_two.abs()
}
