//! The few items that spoil the bounds of all the others, and are better tried in every place.
//!
//! They are those that are far heavier or far lighter than the rest, and those that lack a factor which the
//! rest share. Without them, and divided by that factor, the weights are *plain*.

use super::sides::Place;
use crate::kernel::{Weight, gcd};

/// Each odd item triples the number of cases.
const MOST: usize = 8;
/// Meeting in the middle lists 2^22 sums for this many weights, in milliseconds. With more, a proof needs a sum that
/// meets its bound, and so a bound that knows the remainders.
const MOST_TO_ENUMERATE: usize = 44;

pub(super) struct OddItems<W> {
    /// Their positions among all the weights, rising.
    pub positions: Vec<usize>,
    pub plain: Vec<W>,
    pub factor: W,
}

impl<W: Weight> OddItems<W> {
    /// The weights are rising and above 0. Unless `sets_apart`, all are plain.
    pub fn new(weights: &[W], sets_apart: bool) -> Self {
        let count = weights.len();
        let most = if sets_apart { MOST.min(count / 3) } else { 0 };
        // A gap sets items apart when it is wider than the spread of those on its other side.
        let gap_below = |index: usize| weights[index] - weights[index - 1];
        let end = (count - most / 2..count).find(|&end| gap_below(end) > weights[end - 1] - weights[0]);
        let end = end.unwrap_or(count);
        let start = (1..=most / 2).rfind(|&start| gap_below(start) > weights[end - 1] - weights[start]);
        let usual = start.unwrap_or(0)..end;

        // Remainders only matter where there are more subsets than sums to share among them.
        let total: W = weights[usual.clone()].iter().copied().sum();
        let dense = usual.len() > MOST_TO_ENUMERATE || total.wide() >> usual.len() == 0;
        let factor =
            shared_factor(&weights[usual.clone()], if dense { most - (count - usual.len()) } else { 0 });

        let (mut positions, mut plain) = (Vec::new(), Vec::with_capacity(count));
        for (index, &weight) in weights.iter().enumerate() {
            if usual.contains(&index) && (weight % factor).is_zero() {
                plain.push(weight / factor);
            } else {
                positions.push(index);
            }
        }
        Self { positions, plain, factor }
    }

    /// The places of all items, from those of the plain and the odd ones.
    pub fn merge(&self, mut plain: Vec<Place>, odd: &[Place]) -> Vec<Place> {
        self.positions.iter().zip(odd).for_each(|(&position, &place)| plain.insert(position, place));
        plain
    }
}

/// The largest factor found that all weights share but `exceptions` of them.
fn shared_factor<W: Weight>(weights: &[W], exceptions: usize) -> W {
    // Dealt into one more hand than there are exceptions, some hand has none.
    let hand = |first: usize| {
        weights
            .iter()
            .skip(first)
            .step_by(exceptions + 1)
            .fold(W::zero(), |factor, &weight| gcd(factor, weight))
    };
    let is_shared = |&factor: &W| {
        weights.iter().filter(|&&weight| !(weight % factor).is_zero()).nth(exceptions).is_none()
    };
    (0..=exceptions).map(hand).filter(|&factor| factor > W::one()).filter(is_shared).max().unwrap_or(W::one())
}
