//! Which totals the sizes of the leader's items can make.

use crate::budget::Meter;
use crate::kernel::gcd;
use crate::tuning::greedy::Mechanism;

/// Sums that are one factor apart.
#[derive(Clone, Copy)]
struct Run {
    first: i128,
    last: i128,
}

pub(super) struct Sums {
    /// Rising. Exact up to the horizon.
    runs: Vec<Run>,
    horizon: i128,
    factor: i128,
}

impl Sums {
    /// `sizes` must rise. Sums above `horizon` are of no interest.
    pub fn new(sizes: &[i128], horizon: i128, meter: &Meter) -> Self {
        let most_runs = meter.tuning().greedy.most_runs_of_sums;
        let horizon = if meter.tuning().uses(Mechanism::LateSums) { horizon } else { -1 };
        let factor = sizes.iter().fold(0, |factor, size| gcd(factor, size.unsigned_abs())).max(1) as i128;
        let mut sums = Self { runs: vec![Run { first: 0, last: 0 }], horizon, factor };
        for (count, &size) in sizes.iter().filter(|&&size| size > 0).enumerate() {
            if count == 4 * most_runs {
                sums.horizon = sums.horizon.min(size - 1);
            }
            // The sizes to come make no sum below themselves.
            let has_all_above =
                sums.runs.last().is_some_and(|run| run.first <= size && run.last + factor > sums.horizon);
            if size > sums.horizon || has_all_above {
                break;
            }
            sums.add(size, most_runs);
        }
        if horizon >= 0 {
            meter.count(Mechanism::LateSums, 0, sums.runs.len() > 1);
        }
        sums
    }

    fn add(&mut self, size: i128, most_runs: usize) {
        let Self { runs, horizon, factor } = self;
        let shifted = runs.partition_point(|run| run.first + size <= *horizon);
        runs.extend_from_within(..shifted);
        runs.iter_mut()
            .rev()
            .take(shifted)
            .for_each(|run| *run = Run { first: run.first + size, last: run.last + size });
        // The stable sort merges the two lists in one pass.
        runs.sort_by_key(|run| run.first);
        runs.dedup_by(|later, run| {
            let touches = later.first <= run.last + *factor;
            if touches {
                run.last = run.last.max(later.last);
            }
            touches
        });
        if let Some(left_out) = runs.get(most_runs) {
            *horizon = left_out.first - 1;
            runs.truncate(most_runs);
        }
    }

    /// No subset sum lies above this and within `room`, which is 0 or more.
    pub fn round_down(&self, room: i128) -> i128 {
        let multiple = if self.factor > 1 { room - room % self.factor } else { room };
        if room > self.horizon {
            return multiple;
        }
        multiple.min(self.runs[self.runs.partition_point(|run| run.first <= room) - 1].last)
    }
}
