//! A bound for each slice of each side of a box. It shaves the box, and shows where a split pays.
//!
//! ```text
//! bound(item i, slice [from, to]) = Σ over buyers b of stake[b] · max { paid(r) : r of b reaches into the slice }
//! paid(r) = min(most(r), at_highest(r) − max(0, high[i](r) − to))     if r sells i, and else most(r)
//! ```

use super::answer::Answer;
use super::ruler::{NO_SLICE, SLICES, Slice};
use super::sides::{MARGIN, max, min};

type Table<const W: usize> = [[f64; W]; SLICES];

pub(super) struct Profile<const W: usize> {
    from: Table<W>,
    to: Table<W>,
    totals: Table<W>,
}

impl<const W: usize> Profile<W> {
    pub fn new(slices: impl Iterator<Item = [Slice; SLICES]>) -> Self {
        let mut profile = Self {
            from: [[NO_SLICE.from; W]; SLICES],
            to: [[NO_SLICE.to; W]; SLICES],
            totals: [[0.0; W]; SLICES],
        };
        for (item, slices) in slices.enumerate() {
            for (index, slice) in slices.into_iter().enumerate() {
                (profile.from[index][item], profile.to[index][item]) = (slice.from, slice.to);
            }
        }
        profile
    }

    /// Gives every slice the bound of the whole box.
    pub fn fill(&mut self, bound: f64) {
        self.totals = [[bound; W]; SLICES];
    }

    /// Adds to each slice the best of a buyer's answers that reach into it.
    pub fn add(&mut self, answers: &[Answer<W>], stake: f64) {
        let mut best = [[f64::NEG_INFINITY; W]; SLICES];
        for Answer { sides, most, at_highest, sold, .. } in answers {
            let asked: [f64; W] =
                std::array::from_fn(
                    |item| if sold >> item & 1 == 1 { sides.high[item] } else { f64::NEG_INFINITY },
                );
            for ((best, from), to) in best.iter_mut().zip(&self.from).zip(&self.to) {
                for item in 0..W {
                    let gain = min(*most, at_highest - (1.0 - MARGIN) * max(0.0, asked[item] - to[item]));
                    let reaches = (sides.low[item] <= to[item]) & (sides.high[item] >= from[item]);
                    best[item] = max(best[item], if reaches { gain } else { f64::NEG_INFINITY });
                }
            }
        }
        for (totals, best) in self.totals.iter_mut().zip(&best) {
            (0..W).for_each(|item| totals[item] += stake * best[item]);
        }
    }

    /// The item's slices that hold some ask, each with its bound.
    pub fn of(&self, item: usize) -> impl Iterator<Item = (Slice, f64)> + Clone {
        let slices = (0..SLICES).map(move |index| {
            (Slice { from: self.from[index][item], to: self.to[index][item] }, self.totals[index][item])
        });
        slices.filter(|(slice, _)| slice.from <= slice.to)
    }
}
