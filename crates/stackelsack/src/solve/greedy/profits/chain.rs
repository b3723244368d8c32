//! The best Lagrange multiplier on size in each of a chain of slots: the dual of the relaxation.
//!
//! Each slot has a convex function of its multiplier: `demand × multiplier`, plus for each item the gain that is left to
//! it at that multiplier, or 0. A slot's multiplier is at least the next one's, since an item can always move forward,
//! and at most a given step above it. The sum is minimised from the last slot to the first, keeping only the
//! kinks of the function on either side of its minimum.
//!
//! Rounding here can only make the multipliers poorer. The bound is worked out from them separately.

use std::collections::BinaryHeap;

use super::stages::Share;

/// Stands in for a multiplier without limit, where a demand cannot be met.
const BEYOND: f64 = 1e60;

/// A slot's multiplier is at most `times × the next one's + plus`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub times: f64,
    pub plus: f64,
}

/// A multiplier at which the function's slope grows by `size`. Ordered by multiplier, as bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kink {
    multiplier: i64,
    size: u64,
}

impl Kink {
    fn new(multiplier: f64, size: f64) -> Self {
        Self { multiplier: Self::flip(multiplier.to_bits() as i64), size: size.to_bits() }
    }

    /// Makes the bits of negative floats rise with them too, and undoes that.
    fn flip(bits: i64) -> i64 {
        if bits < 0 { bits ^ i64::MAX } else { bits }
    }

    fn multiplier(self) -> f64 {
        f64::from_bits(Self::flip(self.multiplier) as u64)
    }

    fn size(self) -> f64 {
        f64::from_bits(self.size)
    }
}

pub(super) struct Chain {
    below: BinaryHeap<Kink>,
    /// Negated, so that the lowest is on top, and from before all the steps in `moved`.
    above: BinaryHeap<Kink>,
    moved: Step,
    /// The function's slope between the two sides.
    slope: f64,
    /// For each slot so far, its best multiplier if there were no earlier ones, and the step to the one before.
    best: Vec<(f64, Step)>,
}

impl Chain {
    /// No multiplier is below 0, or else none is above.
    pub fn new(is_positive: bool, items: usize, slots: usize) -> Self {
        let [mut below, mut above] = [(); 2].map(|()| BinaryHeap::with_capacity(items + 2));
        (if is_positive { &mut below } else { &mut above }).push(Kink::new(0.0, f64::INFINITY));
        Self {
            below,
            above,
            moved: Step { times: 1.0, plus: 0.0 },
            slope: 0.0,
            best: Vec::with_capacity(slots),
        }
    }

    /// An item that is sold while the slot's multiplier is below its gain for a unit of size.
    pub fn add_item(&mut self, Share { size, gain }: Share) {
        if size == 0.0 {
            return;
        }
        let worth = gain / size;
        if self.below.peek().is_some_and(|kink| worth <= kink.multiplier()) {
            self.below.push(Kink::new(worth, size));
        } else {
            self.push_above(worth, size);
            self.slope -= size;
        }
    }

    /// An item that is sold at any multiplier lessens the demand.
    pub fn add_demand(&mut self, size: f64) {
        self.slope += size;
    }

    /// Ends a slot, and begins the one before it.
    pub fn step_forward(&mut self, step: Step) {
        let best = self.find_minimum();
        self.best.push((best, step));
        self.moved =
            Step { times: self.moved.times * step.times, plus: self.moved.plus * step.times + step.plus };
        if self.slope > 0.0 {
            self.slope /= step.times;
        }
    }

    /// Ends the first slot, and returns all multipliers, the first slot's first.
    pub fn multipliers(mut self) -> Vec<f64> {
        let first = self.find_minimum();
        let later = self.best.iter().rev().scan(first, |multiplier, &(best, step)| {
            *multiplier = best.max((*multiplier - step.plus) / step.times).min(*multiplier);
            Some(*multiplier)
        });
        [first].into_iter().chain(later).collect()
    }

    /// Moves kinks from one side to the other until the slope between them is 0.
    fn find_minimum(&mut self) -> f64 {
        while self.slope < 0.0 {
            let Some(kink) = self.above.pop() else { return BEYOND };
            let (multiplier, size) =
                (self.moved.plus - kink.multiplier() * self.moved.times, kink.size() / self.moved.times);
            let crossing = size.min(-self.slope);
            self.below.push(Kink::new(multiplier, crossing));
            self.slope += crossing;
            if crossing < size {
                self.above.push(Kink::new(kink.multiplier(), (size - crossing) * self.moved.times));
            }
        }
        while self.slope > 0.0 {
            let Some(kink) = self.below.pop() else { return -BEYOND };
            let crossing = kink.size().min(self.slope);
            self.push_above(kink.multiplier(), crossing);
            self.slope -= crossing;
            if crossing < kink.size() {
                self.below.push(Kink::new(kink.multiplier(), kink.size() - crossing));
            }
        }
        let lowest_above =
            || self.above.peek().map(|kink| self.moved.plus - kink.multiplier() * self.moved.times);
        self.below.peek().map(|kink| kink.multiplier()).or_else(lowest_above).unwrap_or(0.0)
    }

    fn push_above(&mut self, multiplier: f64, size: f64) {
        self.above
            .push(Kink::new((self.moved.plus - multiplier) / self.moved.times, size * self.moved.times));
    }
}
