//! Tells the flat cases, in which a long part demands nearly as much for its size as a short one.
//!
//! That is so where the rivals have nearly one efficiency. The value is then a small difference of large sums. Items
//! that each pay their own demand fall further short of the LP than two halves of the set do, and a weight that is
//! rounded by one unit can cost more than the whole gap.

use super::item::Item;
use super::market::Market;
use crate::kernel::cover::Demand;
use crate::kernel::float::rough;

/// The tree of a flat case has tables with a cell for every weight and size, which are kept within these.
const LARGEST: i128 = if cfg!(test) { 1 << 9 } else { 1 << 16 };
const MOST_CELLS: i128 = 1 << 22;
/// A set must be so many times as large as the largest item, or it has too few halves to choose from.
const LEAST_LENGTH: i128 = if cfg!(test) { 2 } else { 5 };
/// The halves fall short of the LP by no more than this share, or own demands are still the better guide.
const MOST_LOSS: f64 = if cfg!(test) { 0.5 } else { 0.1 };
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
    let widest = sets.largest.max(sets.heaviest).max(sets.usual_size);
    // Only the table of own demands knows what menus ask of each item.
    if market.menus.is_some() || widest > LARGEST || sets.heaviest * items.len() as i128 > MOST_CELLS {
        return false;
    }
    if items.iter().any(|item| item.size > sets.usual_size / LEAST_LENGTH) {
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
    loss < rate * rough(total) - singly && loss <= MOST_LOSS * in_two.abs()
}
