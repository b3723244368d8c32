//! A Pareto list whose sets can be traced.

use std::ops::Add;

use super::pairs::{Pair, with_item};
use crate::budget::{Meter, Reservation, Stop};

/// The list of all items, and enough of how it grew that the sets behind its pairs can be found again.
pub(crate) struct Layers<'a, V> {
    pairs: Vec<Pair<V>>,
    layers: Vec<Layer>,
    _memory: Reservation<'a>,
}

struct Layer {
    item_weight: i128,
    /// The weights of the pairs that the item brought into the list.
    brought: Weights,
}

/// Rising weights, in whichever form is smaller.
enum Weights {
    Listed(Vec<i128>),
    Bits { least: i128, words: Vec<u64> },
}

impl Weights {
    fn new(mut weights: Vec<i128>) -> Self {
        let (least, most) = (weights.first().copied().unwrap_or(0), weights.last().copied().unwrap_or(0));
        if (most - least) / 128 >= weights.len() as i128 {
            weights.shrink_to_fit();
            return Self::Listed(weights);
        }
        let mut words = vec![0; (most - least) as usize / 64 + 1];
        weights
            .iter()
            .map(|weight| (weight - least) as usize)
            .for_each(|bit| words[bit / 64] |= 1 << (bit % 64));
        Self::Bits { least, words }
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Listed(weights) => size_of_val(&weights[..]),
            Self::Bits { words, .. } => size_of_val(&words[..]),
        }
    }

    fn contains(&self, weight: i128) -> bool {
        match self {
            Self::Listed(weights) => weights.binary_search(&weight).is_ok(),
            Self::Bits { least, words } => usize::try_from(weight - least)
                .is_ok_and(|bit| words.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)),
        }
    }
}

impl<'a, V: Clone + Default + PartialOrd + Add<Output = V>> Layers<'a, V> {
    pub fn new(items: impl Iterator<Item = Pair<V>>, limit: i128, meter: &Meter<'a>) -> Result<Self, Stop> {
        // A value that owns memory is a big number, of a few words.
        let pair_bytes = size_of::<Pair<V>>() + if std::mem::needs_drop::<V>() { 96 } else { 0 };
        let mut memory = meter.reserve::<u8>(0)?;
        let (mut pairs, mut layers, mut held) = (vec![Pair::default()], Vec::new(), 0usize);
        for item in items {
            memory.resize(held.saturating_add((4 * pairs.len()).saturating_mul(pair_bytes)))?;
            let merged = with_item(&pairs, &item, limit, meter)?;
            let mut before = pairs.iter().peekable();
            let is_brought = |pair: &&Pair<V>| {
                while before.next_if(|old| old.weight < pair.weight).is_some() {}
                before.peek() != Some(pair)
            };
            let brought = Weights::new(merged.iter().filter(is_brought).map(|pair| pair.weight).collect());
            held += size_of::<Layer>() + brought.bytes();
            layers.push(Layer { item_weight: item.weight, brought });
            pairs = merged;
        }
        Ok(Self { pairs, layers, _memory: memory })
    }

    pub fn pairs(&self) -> &[Pair<V>] {
        &self.pairs
    }

    /// Appends the positions of the items behind one of the pairs.
    pub fn trace(&self, index: usize, set: &mut Vec<u32>) {
        let mut weight = self.pairs[index].weight;
        for (position, layer) in self.layers.iter().enumerate().rev() {
            if layer.brought.contains(weight) {
                set.push(position as u32);
                weight -= layer.item_weight;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{seeded, with_meter};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn every_pair_traces_to_a_set_with_its_totals(
            items in prop::collection::vec((-40..40i128, -9..9i128), 0..9),
            spread in prop::sample::select(vec![1, 1000]),
        ) {
            let items: Vec<_> = items.iter().map(|&(weight, value)| Pair { weight: weight * spread, value }).collect();
            with_meter(|meter| {
                let layers = Layers::new(items.iter().copied(), 100 * spread, meter)?;
                for (index, pair) in layers.pairs().iter().enumerate() {
                    let mut set = Vec::new();
                    layers.trace(index, &mut set);
                    assert_eq!(set.iter().fold(Pair::default(), |sum, &at| sum + items[at as usize]), *pair);
                }
                Ok(())
            });
        }
    }
}
