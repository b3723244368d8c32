//! The rows of the linear program in `relaxation`: one *stage* for each slot, once the placed items are taken out.

use super::stock::{Stock, StockItem};
use super::strategy::Place;
use crate::kernel::float::{Rough, rough};
use crate::solve::greedy::ranges::{Range, Ranges, Slot};

/// A column of the linear program.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub size: f64,
    pub gain: f64,
}

impl Share {
    pub fn of(item: &StockItem) -> Self {
        Self { size: rough(item.size), gain: rough(item.gain) }
    }
}

/// A decided slot, the slot of an undecided rival, or in the objective model the last slot.
pub(super) struct Stage {
    pub rate: f64,
    /// The room that must be taken here for the threshold to be passed, if the earlier ones are passed exactly.
    pub demand: Rough,
    /// False if passing the earlier thresholds passes this one. Its items then do as well in the next slot.
    pub is_needed: bool,
    /// No item with a greater weight stands here.
    pub heaviest: i128,
    /// An undecided rival counts as one more item, which earns nothing in its own slot.
    pub rival: Option<Share>,
}

/// Where prices are weights: the room behind the last threshold. It is part of the last stage's demand. Leaving it
/// empty, or to one item in the last slot, has this gain at best.
#[derive(Clone, Copy)]
pub(super) struct Rest {
    pub room: Rough,
    pub gain: f64,
}

pub(super) struct Stages {
    pub all: Vec<Stage>,
    pub prices_weights: bool,
    pub rest: Option<Rest>,
    /// What the placed items earn. Where prices are weights, all the room less their cost.
    pub earned: Rough,
}

struct Source {
    slot: Slot,
    /// The size of the items that have this slot.
    placed: i128,
    is_undecided: bool,
}

impl Stages {
    /// `slots` are those of the range. `None` if the placed items leave too little room, or the others cannot pass the
    /// thresholds.
    pub fn new(
        stock: &Stock,
        ranges: &Ranges,
        range: &Range,
        slots: &[Slot],
        places: &[Place],
        is_last_slot_open: bool,
    ) -> Option<Self> {
        let placed = stock.sizes_by_slot(places, slots.len());
        let decided = slots.iter().zip(&placed).map(|(&slot, size)| Source {
            slot,
            placed: size.unwrap_or(0),
            is_undecided: false,
        });
        let sources =
            decided.chain(ranges.undecided(range).map(|slot| Source { slot, placed: 0, is_undecided: true }));
        let (mut gain, mut cheapest, mut supply) = (0, i128::MAX, 0);
        for (item, place) in stock.items.iter().zip(places) {
            match place {
                Place::In(_) => gain += item.gain,
                Place::Open => (cheapest, supply) = (cheapest.min(-item.gain), supply + item.size),
                Place::Sold => (cheapest, supply) = (0, supply + item.size),
                Place::Unsold => {}
            }
        }
        if stock.prices_weights {
            let cost = if is_last_slot_open { cheapest } else { i128::MAX };
            let last_cost = placed[slots.len()].is_none().then_some(cost);
            Some(Self::of_posted_weights(sources, range.room, gain, last_cost))
        } else {
            let free = range.room - placed.iter().flatten().sum::<i128>();
            // The relaxation would make up for missing weight with items of no profit.
            Self::of_true_weights(sources, free, gain)
                .filter(|stages| free - stages.all[slots.len()].heaviest <= supply)
        }
    }

    /// The objective model. The placed items leave `free` of the room.
    fn of_true_weights(sources: impl Iterator<Item = Source>, free: i128, gain: i128) -> Option<Self> {
        let (mut all, mut ahead, mut passed, mut earned) = (Vec::new(), 0, 0, Rough::whole(gain));
        for Source { slot: Slot { rate, threshold }, placed, is_undecided } in sources {
            if placed > 0 {
                (ahead, earned) = (ahead + placed, earned - Rough::whole(placed) * rate.rough());
            }
            let demand = (threshold + 1 - ahead - passed).max(0);
            all.push(Stage {
                rate: rate.rough(),
                demand: Rough::whole(demand),
                is_needed: demand > 0 || is_undecided,
                heaviest: free - passed,
                rival: is_undecided
                    .then(|| Share { size: rough(rate.denominator), gain: rough(rate.numerator) }),
            });
            passed += demand;
        }
        let heaviest = free - passed;
        let demand = Rough::whole(heaviest);
        all.push(Stage { rate: 0.0, demand, is_needed: true, heaviest, rival: None });
        (heaviest >= 0).then_some(Self { all, prices_weights: false, rest: None, earned })
    }

    /// The other models, with at least one slot. An item for the last slot costs `last_cost` or more; `None` if one is
    /// there already.
    fn of_posted_weights(
        sources: impl Iterator<Item = Source>,
        room: i128,
        gain: i128,
        last_cost: Option<i128>,
    ) -> Self {
        let (mut all, mut heaviest) = (Vec::<Stage>::new(), room);
        let (mut posted, mut passed) = (Rough::ZERO, Rough::ZERO);
        for Source { slot: Slot { rate, threshold }, placed, is_undecided } in sources {
            if placed > 0 {
                posted = Rough::whole(room).min(posted + Rough::whole(placed) / rate.rough());
            }
            let to_pass = Rough::whole(threshold) - posted;
            let missing = to_pass - passed;
            all.push(Stage {
                rate: rate.rough(),
                demand: missing.max(Rough::ZERO),
                is_needed: missing.high() >= 0.0 || is_undecided,
                heaviest,
                rival: is_undecided
                    .then(|| Share { size: rough(rate.numerator), gain: -rough(rate.denominator) }),
            });
            // What stands behind a rival can be withdrawn at no harm to what stands ahead. If it weighs more than the
            // room that it can post, that earns strictly more, though in another node.
            (passed, heaviest) = (passed.max(to_pass), room - threshold);
        }
        let left = last_cost.map_or(Rough::ZERO, |_| (Rough::whole(room) - posted - passed).max(Rough::ZERO));
        if let Some(last) = all.last_mut() {
            (last.demand, last.is_needed) = (last.demand + left, true);
        }
        let rest = Rest { room: left, gain: -left.min(Rough::whole(last_cost.unwrap_or(0))).low().max(0.0) };
        Self { all, prices_weights: true, rest: Some(rest), earned: Rough::whole(room + gain) }
    }

    /// How many stages an item of this weight can stand in.
    pub fn reached_by(&self, weight: i128) -> usize {
        self.all.partition_point(|stage| weight <= stage.heaviest)
    }
}
