use std::collections::BTreeSet;

use proptest::prelude::*;

use super::Quarters;
use crate::kernel::fill::Goal;
use crate::testing::{all_sums, rising_weights, seeded, sum_of, with_meter};

fn goal(weights: &[u64], permille: u64, slack_shift: u32) -> Goal<u64> {
    let limit = weights.iter().sum::<u64>() * permille / 1000;
    Goal::highest(limit - (limit >> slack_shift), limit)
}

fn best(weights: &[u64], goal: Goal<u64>) -> Option<u64> {
    let best =
        with_meter(|meter| Quarters::new(weights, goal, u64::MAX, meter)?.unwrap().best(goal.enough, meter))?;
    assert_eq!(sum_of(weights, &best.chosen), best.sum);
    Some(best.sum)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lists_every_subset_in_the_window(weights in rising_weights(0..15), permille in 0..=1000u64, shift in 2..12u32) {
        let goal = goal(&weights, permille, shift);
        let members = |chosen: &dyn Fn(usize) -> bool| (0..weights.len()).filter(|&i| chosen(i)).map(|i| weights[i]).collect();
        let sums = all_sums(&weights);
        let masks = (0..sums.len()).filter(|&mask| (goal.least..=goal.limit).contains(&sums[mask]));
        let expected: BTreeSet<Vec<u64>> = masks.map(|mask| members(&|i| mask >> i & 1 == 1)).collect();
        let mut listed = BTreeSet::new();
        let complete = with_meter(|meter| {
            Quarters::new(&weights, goal, u64::MAX, meter)?.unwrap().each(meter, &mut |sum, chosen, _| {
                assert_eq!(sum_of(&weights, chosen), sum);
                listed.insert(members(&|i| chosen[i]));
                Ok(Some(goal.least))
            })
        });
        prop_assert!(complete);
        prop_assert_eq!(listed, expected);
    }

    /// Large enough for many slabs, and for threads.
    #[test]
    fn agrees_with_two_plain_halves(weights in rising_weights(0..31), permille in 0..=1000u64, shift in 0..30u32) {
        let goal = goal(&weights, permille, shift);
        let (light, heavy) = weights.split_at(weights.len() / 2);
        let mut light = all_sums(light);
        light.sort_unstable();
        let top_up = |sum: u64| sum + light[light.partition_point(|other| sum + other <= goal.limit) - 1];
        let optimum = all_sums(heavy).into_iter().filter(|&sum| sum <= goal.limit).map(top_up).max();
        prop_assert_eq!(best(&weights, goal), optimum.filter(|&sum| sum >= goal.least));
    }
}
