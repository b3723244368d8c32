//! Which totals the sizes of the leader's goods can make.

use crate::kernel::gcd;

/// Few goods fit a small room, so it is the small totals that have gaps worth knowing.
const MOST_SUMS: usize = if cfg!(test) { 12 } else { 1024 };

pub(super) struct Sums {
    /// Every subset sum up to the horizon, rising.
    smallest: Vec<i128>,
    horizon: i128,
    factor: i128,
}

impl Sums {
    /// `sizes` must rise. Sums above `horizon` are of no interest.
    pub fn new(sizes: &[i128], mut horizon: i128) -> Self {
        let factor = sizes.iter().fold(0, |factor, size| gcd(factor, size.unsigned_abs())).max(1) as i128;
        let mut smallest = vec![0];
        for (count, &size) in sizes.iter().filter(|&&size| size > 0).enumerate() {
            if count == MOST_SUMS {
                horizon = horizon.min(size - 1);
            }
            if size > horizon || smallest.len() as i128 > horizon / factor {
                break;
            }
            let shifted = smallest.partition_point(|&sum| sum + size <= horizon);
            smallest.extend_from_within(..shifted);
            smallest.iter_mut().rev().take(shifted).for_each(|sum| *sum += size);
            // The stable sort merges the two runs in one pass.
            smallest.sort();
            smallest.dedup();
            if let Some(&first_left_out) = smallest.get(MOST_SUMS) {
                horizon = first_left_out - 1;
                smallest.truncate(MOST_SUMS);
            }
        }
        Self { smallest, horizon, factor }
    }

    /// No subset sum lies above this and within `room`, which is 0 or more.
    pub fn round_down(&self, room: i128) -> i128 {
        if room <= self.horizon {
            self.smallest[self.smallest.partition_point(|&sum| sum <= room) - 1]
        } else if self.factor > 1 {
            room - room % self.factor
        } else {
            room
        }
    }
}
