//! Smaller weights and a smaller capacity with which the same sets fit, so that tables are narrower and more exact.

use crate::kernel::gcd;

#[derive(Clone, Copy)]
pub(super) struct Shrink {
    pub capacity: u128,
    /// Taken off every weight but 0, which is then divided by `factor`.
    pub common: u128,
    factor: u128,
}

impl Shrink {
    pub fn not_at_all(capacity: u128) -> Self {
        Self { capacity, common: 0, factor: 1 }
    }

    /// For items of these weights, each of which fits.
    pub fn new(weights: impl Iterator<Item = u128>, capacity: u128, reduces: bool) -> Self {
        let mut rising: Vec<u128> = weights.filter(|&weight| weight > 0).collect();
        rising.sort_unstable();
        let (mut most_items, mut weight) = (0, 0);
        while rising.get(most_items).is_some_and(|next| weight + next <= capacity) {
            (most_items, weight) = (most_items + 1, weight + rising[most_items]);
        }
        // Where weights are close together, all sets of fewer items may fit. Those of `most_items` lose as much as
        // the capacity does. So only the heaviest set of one item fewer, and the lightest of one more, set a limit.
        let common = rising.get(most_items).filter(|_| reduces).map_or(0, |next| {
            let fewer = rising.iter().rev().take(most_items - 1).fold(0, |sum, &one| one.saturating_add(sum));
            capacity.saturating_sub(fewer).min(weight + next - capacity - 1).min(rising[0] - 1)
        });
        // Room that no set can fill changes nothing.
        let shrink = |common: u128| {
            let factor = rising.iter().map(|weight| weight - common).fold(0, gcd).max(1);
            Self { capacity: (capacity - common * most_items as u128) / factor, common, factor }
        };
        std::cmp::min_by_key(shrink(0), shrink(common), |shrunk| shrunk.capacity)
    }

    pub fn weight(self, weight: u128) -> u128 {
        weight.saturating_sub(self.common) / self.factor
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Shrink;

    proptest! {
        #[test]
        fn the_same_sets_fit(
            base in 0..60u128,
            extras in prop::collection::vec(0..9u128, 0..8),
            capacity in 0..300u128,
        ) {
            let weights: Vec<_> = extras.iter().map(|extra| base + extra).filter(|&w| w <= capacity).collect();
            let shrink = Shrink::new(weights.iter().copied(), capacity, true);
            for bits in 0..1 << weights.len() {
                let set = || (0..weights.len()).filter(|at| bits >> at & 1 == 1).map(|at| weights[at]);
                let shrunk: u128 = set().map(|weight| shrink.weight(weight)).sum();
                prop_assert_eq!(set().sum::<u128>() <= capacity, shrunk <= shrink.capacity);
            }
        }
    }

    #[test]
    fn close_weights_lose_what_they_have_in_common() {
        let shrink = Shrink::new([1000, 1001, 1003, 1004].into_iter(), 2003, true);
        assert_eq!([1000, 1001, 1003, 1004].map(|weight| shrink.weight(weight)), [1, 2, 4, 5]);
        assert_eq!(shrink.capacity, 5);
    }
}
