use dashu_ratio::RBig;
use proptest::prelude::*;

use super::{Cover, Cutoff, Demand, Grid, Halves, Item, LeastDemand, Lifter, Stake, in_parts, play};
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::knapsack::{Indexed, Relaxation, Staircase};
use crate::testing::{seeded, with_meter};

#[derive(Clone, Debug)]
struct Example {
    /// The weights and the values that make the staircase.
    stairs: Vec<(i128, i128)>,
    is_negative: bool,
    /// Rising.
    starts: Vec<i128>,
    sizes: Vec<i128>,
    /// In hundredths of the demand of all items together.
    gains: Vec<i128>,
}

fn examples() -> impl Strategy<Value = Example> {
    let ranges = || prop::sample::select(vec![5i128, 60, 100_000, 1_000_000_000_000_000_000]);
    (ranges(), ranges(), 0..=7usize, any::<bool>()).prop_flat_map(|(size, value, count, is_negative)| {
        let stairs = prop::collection::vec((1..=size, 1..=value), 1..=8);
        let starts = prop::collection::vec(0..=size, 1..=4);
        let items = (prop::collection::vec(0..=size, count), prop::collection::vec(-30..=40i128, count));
        (stairs, starts, items).prop_map(move |(stairs, mut starts, (sizes, gains))| {
            starts.sort_unstable();
            Example { stairs, is_negative, starts, sizes, gains }
        })
    })
}

impl Example {
    fn with_demands(&self, check: impl FnOnce(&[Demand], &Meter) -> Result<(), Stop>) {
        let items =
            Relaxation::new(self.stairs.iter().map(|&(weight, value)| Indexed { index: 0, weight, value }));
        with_meter(|meter| {
            let stairs = &Staircase::of_knapsack(&items, 0, items.total().weight, meter)?;
            let is_negative = self.is_negative;
            // A negative demand is below 0 even for a part without size.
            let demand = |&start| Demand {
                stairs,
                start,
                base: stairs.at(start) - i128::from(is_negative),
                is_negative,
                totals: None,
            };
            check(&self.starts.iter().map(demand).collect::<Vec<_>>(), meter)
        });
    }

    fn size_of(&self, set: usize) -> i128 {
        self.sizes.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1).map(|(_, size)| size).sum()
    }

    fn items(&self, copies: u32) -> Vec<Item> {
        let cap = if self.is_negative { 0 } else { self.stairs.iter().map(|step| step.1).sum() };
        self.sizes.iter().map(|&size| Item { size, floor: i128::MIN, cap, copies }).collect()
    }
}

fn optimum(items: &[Item], demand: Demand, meter: &Meter) -> Result<RBig, Stop> {
    let mut cover = Cover::of(demand, items.iter().copied(), meter)?.unwrap();
    let prices = cover.solve(Cutoff { reach: 1e30, target: &Value::default() })?.unwrap();
    Ok(prices.iter().zip(items).fold(RBig::ZERO, |sum, (price, item)| sum + price * RBig::from(item.copies)))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_set_gains_more_than_the_cuts_allow(example in examples(), length in 1..5i128) {
        example.with_demands(|demands, meter| {
            let (count, largest) = (example.sizes.len(), example.sizes.iter().copied().max().unwrap_or(0));
            let grid = Grid::understating(largest, example.is_negative, meter);
            let (least, _) = LeastDemand::new(demands, grid, grid.cells(length * largest).max(1), &[], meter)?;
            let unit = demands[0].of(example.size_of(usize::MAX)).abs().max(100) / 100;
            let gains: Vec<f64> = example.gains.iter().map(|gain| (gain * unit) as f64).collect();
            let stakes: Vec<_> = example.sizes.iter().zip(&gains).map(|(&size, &gain)| Stake { size, gain }).collect();
            let bound = play(&stakes, &in_parts(&example.sizes, &least, meter)?, &least, |_| false, meter)?.gain;

            for demand in demands {
                // The most that each set pays, however it is cut.
                let mut paid = vec![0; 1 << count];
                for set in 1..paid.len() {
                    let parts = (1..=set).filter(|part| part & set == *part);
                    paid[set] = parts.map(|part| demand.of(example.size_of(part)) + paid[set ^ part]).max().unwrap();
                    let gain: i128 = (0..count).filter(|at| set >> at & 1 == 1).map(|at| gains[at] as i128).sum();
                    assert!(RBig::from(gain - paid[set]) <= RBig::try_from(bound).unwrap());
                }
            }
            let alone = |stake: &Stake| (stake.gain - least.of(stake.size)).max(0.0);
            let rounding = 1e-4 * example.stairs.iter().fold(100.0, |sum, step| sum + step.1 as f64);
            assert!(bound <= stakes.iter().map(alone).sum::<f64>() + rounding);
            Ok(())
        });
    }

    #[test]
    fn halves_find_the_best_cut_that_keeps_the_unknown_items_together(
        example in examples(),
        known in 0..=7usize,
        copies in 1..=3u32,
    ) {
        let example = Example { sizes: example.sizes.iter().map(|size| size % 100).collect(), ..example };
        example.with_demands(|demands, meter| {
            let (items, demand, known) = (example.items(copies), demands[0], known.min(example.sizes.len()));
            let size = example.size_of(usize::MAX) * i128::from(copies);
            let mut halves = Halves::new(demand, items.iter().copied(), size as usize + known, meter)?;
            items.iter().for_each(|&item| halves.push(item));
            halves.paid(size)?;
            halves.truncate(known);

            let mut parts = vec![0];
            for item in &items[..known] {
                parts = (0..=copies.into()).flat_map(|times: i128| parts.iter().map(move |part| part + times * item.size)).collect();
            }
            let best = parts.iter().map(|&part| demand.of(part) + demand.of(size - part)).max().unwrap();
            // Demands of more than 29 bits are rounded down.
            let rounding = demand.of(size + known as i128).abs() >> 27;
            assert!((best - rounding..=best).contains(&halves.paid(size)?));
            Ok(())
        });
    }

    #[test]
    fn lifting_pays_every_part_from_any_floors(example in examples(), share in 0.0..1.2f64) {
        example.with_demands(|demands, meter| {
            let (items, demand) = (example.items(1), demands[0]);
            let mut lifter = Lifter::new(&items, demand, meter)?;
            let floors: Vec<_> = lifter.envelope(meter)?.iter().map(|price| share * price).collect();
            let Some(prices) = lifter.lift(&floors, meter)?.map(|lifted| lifted.exact()) else {
                // Only rounding to coarse units can take a price past a cap this high.
                assert!(items[0].cap >= 1 << 29);
                return Ok(());
            };
            assert!(prices.iter().zip(&items).all(|(price, item)| *price <= item.cap.into()));
            for part in 1..1usize << items.len() {
                let paid = (0..items.len()).filter(|at| part >> at & 1 == 1).fold(RBig::ZERO, |sum, at| sum + &prices[at]);
                assert!(paid >= demand.of(example.size_of(part)).into());
            }
            Ok(())
        });
    }

    #[test]
    fn copies_pay_what_as_many_single_items_do(example in examples(), copies in 2..=4u32) {
        Example { is_negative: false, ..example.clone() }.with_demands(|demands, meter| {
            let kinds: Vec<_> = Example { is_negative: false, ..example }.items(copies).into_iter().take(3).collect();
            let singles: Vec<_> = kinds.iter().flat_map(|&kind| vec![Item { copies: 1, ..kind }; copies as usize]).collect();
            assert_eq!(optimum(&kinds, demands[0], meter)?, optimum(&singles, demands[0], meter)?);
            Ok(())
        });
    }
}
