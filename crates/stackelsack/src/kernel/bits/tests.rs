use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::shift_or::Vectors;
use super::{PairTable, Shape, SumSet};
use crate::testing::{seeded, with_meter};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_instruction_set_gives_the_bits_of_the_definition(
        words in vec(any::<u64>(), 9..90), skip in 0..8usize, first in 0..30usize,
        shift in prop_oneof![0..200usize, 0..6000usize, (0..40usize).prop_map(|words| words * 64)],
    ) {
        let row = &words[skip..];
        let mut expected = row.to_vec();
        for bit in (shift.max(first * 64)..row.len() * 64).rev() {
            expected[bit / 64] |= (row[(bit - shift) / 64] >> ((bit - shift) % 64) & 1) << (bit % 64);
        }
        for vectors in Vectors::available() {
            let mut copy = words.clone();
            vectors.shift_or(&mut copy[skip..], first, shift);
            prop_assert_eq!(&copy[skip..], &expected, "{:?}", vectors);
            prop_assert_eq!(&copy[..skip], &words[..skip]);
        }
    }

    #[test]
    fn finds_and_recovers_the_nearest_sums(weights in vec(0..900usize, 1..10), low in 0..2000usize, width in 0..900usize) {
        let sums = weights.iter().fold(BTreeSet::from([0]), |sums, w| sums.iter().flat_map(|&s| [s, s + w]).collect());
        let high = low + width;
        let set = with_meter(|meter| SumSet::of(&weights, high, meter));
        prop_assert_eq!(set.lowest_in(low, high), sums.range(low..=high).next().copied());
        prop_assert_eq!(set.highest_in(low, high), sums.range(low..=high).last().copied());
        if let Some(sum) = set.highest_in(low, high) {
            let chosen = with_meter(|meter| SumSet::subset(&weights, sum, meter));
            prop_assert_eq!(weights.iter().zip(chosen).filter(|pair| pair.1).map(|pair| pair.0).sum::<usize>(), sum);
        }
    }

    #[test]
    fn tabulates_and_recovers_disjoint_pairs(weights in vec(1..90usize, 1..7), first in 0..150usize, second in 0..200usize) {
        let grow = |pairs: BTreeSet<_>, &w| pairs.iter().flat_map(|&(a, b)| [(a, b), (a + w, b), (a, b + w)]).collect();
        let pairs: BTreeSet<(usize, usize)> = weights.iter().fold(BTreeSet::from([(0, 0)]), grow);
        let table = with_meter(|meter| PairTable::of(&weights, Shape { first, second, together: 200 }, meter));
        for row in 0..=first {
            let expected = pairs.range((row, 0)..=(row, second.min(200 - row))).last().map(|pair| pair.1);
            prop_assert_eq!(table.highest_in(row, 0, 1000), expected);
            if let Some(column) = expected {
                let sets = with_meter(|meter| PairTable::subsets(&weights, [row, column], meter));
                let weight = |set| weights.iter().zip(&sets).filter(|pair| *pair.1 == Some(set)).map(|pair| pair.0).sum();
                prop_assert_eq!((weight(0), weight(1)), (row, column));
            }
        }
    }
}
