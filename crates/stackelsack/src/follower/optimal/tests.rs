use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;

use dashu_base::BitTest;
use dashu_int::IBig;
use proptest::prelude::*;

use super::SPARE_BITS;
use super::account::Account;
use super::ties::{Answer, pack};
use super::totals::Totals;
use super::whole::Whole;
use crate::budget::{Budget, Meter, Stop, unwatched};
use crate::testing::{models, seeded, tiny_games, tunings};
use crate::{Follower, Model, Number, Options, Tuning, respond};

/// Items come by falling efficiency.
#[derive(Clone, Debug)]
struct Case {
    items: Vec<Totals<i64>>,
    capacity: i64,
}

/// The most profit, and the gains that come with it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Optimum {
    profit: i64,
    least_gain: i64,
    most_gain: i64,
}

impl Optimum {
    fn or(self, other: Self) -> Self {
        if self.profit != other.profit {
            return if self.profit > other.profit { self } else { other };
        }
        let (least_gain, most_gain) =
            (self.least_gain.min(other.least_gain), self.most_gain.max(other.most_gain));
        Self { least_gain, most_gain, ..self }
    }
}

impl Case {
    fn new(mut items: Vec<Totals<i64>>, capacity: i64) -> Self {
        items.sort_by(|a, b| {
            i64::cross(&b.profit, &a.weight, &a.profit, &b.weight).then(b.weight.cmp(&a.weight))
        });
        Self { items, capacity }
    }

    /// By the plain recursion over every weight that a set can have.
    fn optimum(&self) -> Optimum {
        let mut table = BTreeMap::from([(0, Optimum { profit: 0, least_gain: 0, most_gain: 0 })]);
        for &Totals { weight, profit, gain } in &self.items {
            let before: Vec<_> =
                table.range(..=self.capacity - weight).map(|(&used, &set)| (used, set)).collect();
            for (used, set) in before {
                let larger = Optimum {
                    profit: set.profit + profit,
                    least_gain: set.least_gain + gain,
                    most_gain: set.most_gain + gain,
                };
                table.entry(used + weight).and_modify(|known| *known = known.or(larger)).or_insert(larger);
            }
        }
        table.into_values().reduce(Optimum::or).unwrap()
    }

    fn bits(&self) -> usize {
        let largest = self.items.iter().map(|item| item.weight.max(item.profit).max(item.gain.abs())).max();
        (largest.unwrap_or(0) as u64).bit_len() + self.items.len().bit_len() + SPARE_BITS
    }

    /// Multiplies all numbers by `2^shift` first.
    fn pack<N: Whole>(&self, shift: usize, budget: &Budget) -> Result<Answer, Stop> {
        let widen = |&number: &i64| N::from_big(&(IBig::from(number) << shift));
        let items: Vec<_> = self.items.iter().map(|item| item.map(widen)).collect();
        pack(&items, &widen(&self.capacity), Account::new(&Meter::new(budget), self.bits() + shift))
    }

    /// As this tuning has it, and with every mechanism under both sets of numbers.
    fn assert_packs_best(&self, tuning: Tuning) {
        for tuning in [tuning, Tuning::SHIPPED, Tuning::MINIATURE] {
            self.assert_is_best(&self.pack::<i64>(0, &free_budget(tuning)).unwrap());
        }
    }

    fn assert_is_best(&self, answer: &Answer) {
        let mut packed = answer.packed.clone();
        packed.sort_unstable();
        packed.dedup();
        let set = packed.iter().fold(Totals::ZERO, |sum, &index| sum.plus(&self.items[index as usize]));
        let Optimum { profit, least_gain, most_gain } = self.optimum();
        assert!(set.weight <= self.capacity);
        assert_eq!((set.profit, set.gain, answer.rests_on_tie), (profit, most_gain, least_gain < most_gain));
    }
}

/// Profits that follow the weights in the ways that make knapsacks hard, and gains that do or do not follow
/// them.
fn cases(most_items: usize, ranges: &'static [i64]) -> impl Strategy<Value = Case> {
    let draws = prop::collection::vec([0..1i64 << 40, 0..1 << 40, 0..1 << 40], 0..=most_items);
    let kinds = (0..11, 0..7, 0..5, prop::sample::select(vec![1, 2, 3, 1000, 1000, 1000]));
    (draws, prop::sample::select(ranges), kinds, 0..=105i64).prop_map(|(draws, range, kinds, percent)| {
        let (profits, gains, weights, distinct) = kinds;
        let item = |[a, b, c]: [i64; 3]| {
            let weight = match weights {
                0 => 3 * (1 + a % range) + i64::from(b % 11 == 0),
                1 => 2 * range + a % (1 + range / 4),
                _ => 1 + a % range,
            };
            let profit = match profits {
                0 => b % range,
                1 => weight + 1 + range / 10,
                2 => (weight - 1 - range / 10).max(0),
                3 => weight + range / 10 + b % 3,
                4 | 5 => 2 * weight,
                6 => weight * i64::from(c % 2 == 0),
                7 => weight * 100 + b % 3 * (c % 2),
                8 => weight * 6 / range,
                9 => (weight - b % 7 / 5).max(0),
                _ => (weight + b % 5) * i64::from(c % 2 == 0),
            };
            let gain = match gains {
                0 => 0,
                1 => c % 2 * weight,
                2 => c % 2 * (c % 101),
                3 => c % 7 - 3,
                4 => i64::from(c % 9 == 0) * (c % 5 - 2),
                5 => c % 2 * (weight + 3),
                _ => c % 2 * (weight - b % range),
            };
            Totals { weight, profit, gain }
        };
        let items: Vec<_> = (0..draws.len()).map(|index| item(draws[index % distinct])).collect();
        let total: i64 = items.iter().map(|item| item.weight).sum();
        Case::new(items, total * percent / 100)
    })
}

fn free_budget(tuning: Tuning) -> Budget<'static> {
    Budget::new(&Options { tuning, ..Options::default() }, 1.0, &unwatched)
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn agrees_with_a_table_on_many_small_items(case in cases(40, &[2, 5, 12, 30]), tuning in tunings()) {
        case.assert_packs_best(tuning);
    }

    #[test]
    fn agrees_with_a_table_on_a_few_large_items(case in cases(11, &[300, 20_000, 1 << 38]), tuning in tunings()) {
        case.assert_packs_best(tuning);
    }

    #[test]
    fn wide_numbers_change_nothing(case in cases(12, &[4, 30, 1 << 38]), shift in 70..1200usize, tuning in tunings()) {
        // Each width is used to its last bit, so that a sum that passes it fails the overflow checks.
        case.assert_is_best(&case.pack::<i64>(64 - case.bits(), &free_budget(tuning)).unwrap());
        case.assert_is_best(&case.pack::<i128>(128 - case.bits(), &free_budget(tuning)).unwrap());
        case.assert_is_best(&case.pack::<IBig>(shift, &free_budget(tuning)).unwrap());
    }

    #[test]
    fn wide_products_compare_exactly(numbers in any::<[i128; 3]>(), shift in 0..127u32, nudge in -1..=1i128) {
        let [a, b, c] = numbers.map(|number| number >> 1 >> shift);
        for (c, d) in [(c, b), (b + nudge, a), (-a, nudge - b)] {
            prop_assert_eq!(i128::cross(&a, &b, &c, &d), (IBig::from(a) * b).cmp(&(IBig::from(c) * d)));
        }
    }

    #[test]
    fn a_limit_gives_a_stop_or_the_right_set(
        case in cases(16, &[30]),
        checks in 0..400i64,
        bytes in 0..20_000u64,
    ) {
        // In miniature it looks at the budget at every step.
        let budget = Budget::new(&Options { memory_limit: bytes, tuning: Tuning::MINIATURE, ..Options::default() }, 1.0, &unwatched);
        budget.checks_left.store(checks, Relaxed);
        if let Ok(answer) = case.pack::<i64>(0, &budget) {
            case.assert_is_best(&answer);
        }
        prop_assert_eq!(budget.memory_left() as u64, bytes);
    }

    #[test]
    fn packs_as_trying_every_set_does(
        tiny in tiny_games(0..=4, 0..=4),
        model in models(),
        percents in prop::collection::vec(prop::sample::select(vec![0, 50, 100, 100, 137]), 4),
        // The last decimal of the prices sets the width of the numbers.
        decimals in prop::sample::select(vec![2, 5, 17, 24, 36, 60]),
        last_digit in 0..2,
        tuning in tunings(),
    ) {
        let scale = IBig::from(10).pow(decimals);
        let exact = |whole: &IBig| format!("{whole}e-{decimals}").parse::<Number>().unwrap();
        let (mut prices, mut offers) = (Vec::new(), Vec::new());
        for (&(profit, weight), percent) in tiny.leader.iter().zip(percents) {
            let (profit, weight) = (profit * &scale, weight * &scale);
            let priced = if model == Model::Objective { &profit } else { &weight };
            let price: IBig = priced / 100 * percent + last_digit;
            prices.push(exact(&price));
            offers.push(match model {
                Model::Objective => Totals { gain: profit - &price, profit: price, weight },
                Model::Constraint => Totals { gain: &price - weight, profit, weight: price },
                Model::Revenue => Totals { gain: price.clone(), profit, weight: price },
            });
        }
        for &(profit, weight) in &tiny.follower {
            offers.push(Totals { weight: weight * &scale, profit: profit * &scale, gain: IBig::ZERO });
        }
        let mut sets = vec![Totals { weight: -(tiny.capacity * &scale), ..Totals::ZERO }];
        for offer in &offers {
            sets.extend(sets.clone().iter().map(|set| set.plus(offer)));
        }
        let fitting = || sets.iter().filter(|set| set.fits());
        let profit = fitting().map(|set| &set.profit).max().unwrap();
        let gains = || fitting().filter(|set| set.profit == *profit).map(|set| &set.gain);

        let response = respond(&tiny.game(), &prices, &Options { tuning, ..Options::new(model, Follower::Optimal) }).unwrap();
        let bits = (0..).zip(response.rows()).map(|(j, row)| usize::from(row.packed == Number::ONE) << j);
        let packed: usize = bits.sum();
        prop_assert!(sets[packed].fits() && sets[packed].profit == *profit);
        prop_assert_eq!(response.payoff(), &exact(gains().max().unwrap()));
        prop_assert_eq!(response.rests_on_tie(), gains().min() < gains().max());
    }
}
