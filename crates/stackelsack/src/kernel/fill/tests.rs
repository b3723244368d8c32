use proptest::prelude::*;

use super::{Goal, fill};
use crate::testing::{all_sums, rising_weights, seeded, sum_of, with_meter};

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_allowance_gives_a_real_subset_and_a_valid_bound(
        weights in rising_weights(0..15), permille in 0..1100u64, allowance in prop_oneof![1..3000u64, Just(1 << 30)],
    ) {
        let limit = weights.iter().sum::<u64>() * permille / 1000;
        let optimum = all_sums(&weights).into_iter().filter(|&sum| sum <= limit).max().unwrap();
        let found = with_meter(|meter| fill(&weights, Goal::highest(0, limit), allowance, meter));
        let best = found.best.as_ref().unwrap();
        prop_assert_eq!(sum_of(&weights, &best.chosen), best.sum);
        prop_assert!(best.sum <= optimum && optimum <= found.bound());
        prop_assert_eq!(found.is_settled(), best.sum == found.bound());
        prop_assert!(found.is_settled() || allowance < 1 << 30);
    }
}

#[test]
fn hits_a_sum_among_a_thousand_weights_of_twelve_digits() {
    let mut weights: Vec<u64> = (1..=1000u64).map(|n| n.pow(5) * 7919 % 999_999_999_989).collect();
    weights.sort_unstable();
    let limit = weights.iter().sum::<u64>() / 3;
    let best = with_meter(|meter| fill(&weights, Goal::highest(0, limit), 1 << 20, meter)).best.unwrap();
    assert_eq!(sum_of(&weights, &best.chosen), limit);
}
