//! The few items that spoil the bounds of all the others, and are better tried in every place.
//!
//! They are those that outweigh all lighter items together, and those that lack a factor which the rest
//! share. Without them, and divided by that factor, the weights are *plain*.

use super::Place;
use crate::kernel::fill::Totals;
use crate::kernel::{Weight, gcd};

/// Each odd item triples the number of cases.
const MOST: usize = 8;

pub(super) struct OddItems<W> {
    /// Their positions among all the weights, rising.
    pub positions: Vec<usize>,
    pub plain: Vec<W>,
    pub factor: W,
}

impl<W: Weight> OddItems<W> {
    /// The weights are rising and above 0.
    pub fn new(weights: &[W]) -> Self {
        let (most, totals) = (MOST.min(weights.len() / 3), Totals::new(weights));
        let outweighs = |&index: &usize| weights[index] > totals.lightest(index);
        let light =
            &weights[..(weights.len() - most / 2..weights.len()).find(outweighs).unwrap_or(weights.len())];

        // Remainders only matter where there are more subsets than sums to share among them.
        let dense = light.len() > 44 || totals.lightest(light.len()).wide() >> light.len() == 0;
        let factor = shared_factor(light, if dense { most - (weights.len() - light.len()) } else { 0 });
        if factor.is_one() {
            return Self { positions: (light.len()..weights.len()).collect(), plain: light.to_vec(), factor };
        }
        let is_plain = |index: usize| index < light.len() && (weights[index] % factor).is_zero();
        let positions = (0..weights.len()).filter(|&index| !is_plain(index)).collect();
        let plain =
            (0..light.len()).filter(|&index| is_plain(index)).map(|index| light[index] / factor).collect();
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
