//! The relaxation and the dive, against trying every choice.

use proptest::prelude::*;

use super::{Dive, Instance, Order, Pick, Relaxation};
use crate::testing::{seeded, with_meter};

/// With `spread`, a size may count less against the room than towards the needs.
fn instances() -> impl Strategy<Value = Instance> {
    (1..5usize, prop::sample::select(vec![0u32, 0, 2, 30])).prop_flat_map(|(slots, spread)| {
        let pick = (0..slots, 0..20u32, 0..=spread, -9..20i32);
        let items = prop::collection::vec(prop::collection::vec(pick, 1..4), 0..7);
        (items, prop::collection::vec(0..30u32, slots), 0..70u32, prop_oneof![Just(0), 0..5usize]).prop_map(
            move |(items, mut needs, room, least_count)| {
                let mut labels = 0..;
                let mut pick = |(slot, least, more, gain): (usize, u32, u32, i32)| Pick {
                    slot,
                    least: least.into(),
                    most: (least + more).into(),
                    gain: gain.into(),
                    label: labels.next(),
                };
                let items = items
                    .into_iter()
                    .map(|picks| picks.into_iter().map(&mut pick).chain([Pick::LEAVE_OUT]).collect());
                needs.sort_unstable();
                let needs = needs.into_iter().map(f64::from).collect();
                Instance {
                    items: items.collect(),
                    needs,
                    room: room.into(),
                    least_count,
                    is_exact: spread == 0 && least_count == 0,
                }
            },
        )
    })
}

fn gain(instance: &Instance, picks: &[Pick]) -> Option<f64> {
    let meets = |(slot, need): (usize, &f64)| {
        let ahead: f64 = picks.iter().filter(|pick| pick.slot <= slot).map(|pick| pick.most).sum();
        let behind: f64 = picks.iter().filter(|pick| pick.slot > slot).map(|pick| pick.least).sum();
        ahead >= *need && (slot + 1 == instance.needs.len() || behind <= instance.room - need)
    };
    let fits = picks.iter().map(|pick| pick.least).sum::<f64>() <= instance.room
        && picks.iter().filter(|pick| pick.label.is_some()).count() >= instance.least_count;
    (fits && instance.needs.iter().enumerate().all(meets)).then(|| picks.iter().map(|pick| pick.gain).sum())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn finds_the_best_choice(instance in instances(), small_first: bool, table_steps in 1..3000u64) {
        let choices = instance.items.iter().fold(vec![Vec::new()], |choices, picks| {
            choices.iter().flat_map(|choice| picks.iter().map(|pick| [&choice[..], &[*pick]].concat())).collect()
        });
        let best = choices.iter().filter_map(|choice| gain(&instance, choice)).reduce(f64::max);
        let mut found = None;
        with_meter(|meter| {
            let relaxation = Relaxation::new(&instance, -1000.0, meter)?;
            assert!(best.is_none_or(|best| best <= relaxation.bound));
            let order = if small_first { Order::SmallFirst } else { Order::LargeFirst };
            let dive = Dive { instance: &instance, relaxation: &relaxation, order, are_twins: &|_, _| false, table_steps };
            dive.run(-1000.0, meter, |labels| {
                let is_taken = |pick: &&Pick| pick.label.is_some_and(|label| labels.contains(&label));
                let picks: Vec<_> = instance.items.iter().flatten().filter(is_taken).copied().collect();
                Ok(*found.insert(gain(&instance, &picks).unwrap()) + 1.0)
            })
        });
        prop_assert_eq!(found, best);
    }
}
