//! Dantzig's bound: the knapsack in which one item may be cut.
//!
//! ```text
//! bound = Σ value[i] + λ (room − Σ weight[i]),   over the items ahead of the break item b,   λ = value[b] / weight[b]
//! ```

use super::whole::Whole;

/// Steps for each entry of [`Relaxation::new`].
pub(super) const STEPS_TO_RELAX: usize = 30;

/// A value for a weight, which is positive.
#[derive(Clone)]
pub(super) struct Efficiency<N> {
    pub value: N,
    pub weight: N,
}

impl<N: Whole> Efficiency<N> {
    pub const ZERO: Self = Self { value: N::ZERO, weight: N::ONE };

    /// Whether `value` is at least what `weight` is worth at this efficiency.
    #[inline]
    pub fn is_reached(&self, value: &N, weight: &N) -> bool {
        N::cross(value, &self.weight, weight, &self.value).is_ge()
    }
}

pub(super) struct Relaxation<N> {
    /// Of the items that are packed in full.
    pub value: N,
    pub count: usize,
    /// What they leave for the cut item.
    pub room: N,
    /// λ, the efficiency of the cut item; 0 if all items of any value fit.
    pub multiplier: Efficiency<N>,
}

impl<N: Whole> Relaxation<N> {
    /// Finds the cut item by halving, with no sort.
    pub fn new(entries: impl Iterator<Item = Efficiency<N>>, room: N) -> Self {
        let mut entries: Vec<_> = entries.filter(|entry| entry.value.is_positive()).collect();
        let mut relaxed = Self { value: N::ZERO, count: 0, room, multiplier: Efficiency::ZERO };
        let falling =
            |a: &Efficiency<N>, b: &Efficiency<N>| N::cross(&b.value, &a.weight, &a.value, &b.weight);
        let is_sorted = entries.is_sorted_by(|a, b| falling(a, b).is_le());
        let mut open = &mut entries[..];
        while !open.is_empty() {
            let middle = open.len() / 2;
            if !is_sorted {
                open.select_nth_unstable_by(middle, falling);
            }
            let better = &open[..=middle];
            let weight = better.iter().fold(N::ZERO, |sum, entry| sum.plus(&entry.weight));
            if weight <= relaxed.room {
                relaxed.value = better.iter().fold(relaxed.value, |sum, entry| sum.plus(&entry.value));
                relaxed.count += better.len();
                relaxed.room = relaxed.room.minus(&weight);
                open = &mut open[middle + 1..];
            } else {
                relaxed.multiplier = open[middle].clone();
                open = &mut open[..middle];
            }
        }
        relaxed
    }

    /// No set has more value.
    pub fn bound(&self) -> N {
        let share = self.room.to_big() * self.multiplier.value.to_big() / self.multiplier.weight.to_big();
        self.value.plus(&N::from_big(&share))
    }

    /// Whether it packs more than `count` items, the share of the cut one included.
    pub fn packs_more_than(&self, count: usize) -> bool {
        self.count + usize::from(self.room.is_positive() && self.multiplier.value.is_positive()) > count
    }
}
