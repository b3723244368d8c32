//! Splits items into parts with a high demand for their size.
//!
//! Any split gives a valid bound in `cuts`, so nothing here needs to be exact.

use super::least::LeastDemand;
use crate::budget::{Meter, Stop};
use crate::kernel::bits::SumStack;
use crate::kernel::float::sort_by_falling;

/// A part is made from so many of the items that are left.
const POOL: usize = 256;

/// The positions of the sizes, part by part. The largest item that is left is the hardest to place, so it gets
/// the best part that the others can complete, with as few small items as will do.
pub(crate) fn in_parts(sizes: &[i128], least: &LeastDemand, meter: &Meter) -> Result<Vec<Vec<usize>>, Stop> {
    let cells: Vec<usize> = sizes.iter().map(|&size| least.grid.cells(size)).collect();
    let longest = least.cells.len() - 1;
    let mut lengths: Vec<usize> = (1..=longest).collect();
    sort_by_falling(&mut lengths, |&length| f64::from(least.cells[length]) / length as f64);
    meter.spend(32 * longest)?;

    let mut left: Vec<usize> = (0..sizes.len()).collect();
    left.sort_by_key(|&at| sizes[at]);
    let (mut parts, mut sums) = (Vec::new(), SumStack::new(longest));
    while let Some(largest) = left.pop() {
        let mut rests = lengths.iter().filter_map(|length| length.checked_sub(cells[largest])).peekable();
        let pool: Vec<usize> = (0..left.len()).rev().step_by(left.len().div_ceil(POOL).max(1)).collect();
        sums.truncate(0);
        for &at in &pool {
            if rests.peek().is_some_and(|&ideal| sums.reaches(ideal)) {
                break;
            }
            sums.add(cells[left[at]]);
        }
        meter.spend(sums.words() / 2 + longest / 4 + left.len())?;
        let rest = rests.find(|&rest| sums.reaches(rest)).unwrap_or(0);
        // The pool runs backwards, so each removal leaves the next ones in place.
        let others = sums.trace(rest).into_iter().rev().map(|added| left.remove(pool[added]));
        parts.push([largest].into_iter().chain(others).collect());
    }
    Ok(parts)
}
