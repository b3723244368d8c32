//! The slots of a range as the relaxation sees them, once the items that have a slot are taken out.

use super::stock::Stock;
use super::strategy::Place;
use crate::kernel::float::rough;
use crate::solve::greedy::ranges::{Range, Ranges, Slot};

/// Something that can be cut to fill a stage.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub size: f64,
    pub gain: f64,
}

/// A decided slot, the slot of an undecided rival, or in the objective model the last slot.
pub(super) struct Stage {
    pub rate: f64,
    /// The size that must go here for the threshold to be passed, if the earlier ones are passed exactly.
    pub demand: f64,
    /// False if passing the earlier thresholds passes this one. Its items then do as well in the next slot.
    pub is_needed: bool,
    /// No item with a greater weight stands here.
    pub heaviest: i128,
    /// An undecided rival counts as one more item, which earns nothing in its own slot.
    pub rival: Option<Share>,
    /// In the last stage of the constraint and revenue models: the room behind the last threshold. It is part
    /// of the demand, and leaving it empty or to one item in the last slot has this gain at best.
    pub filler: Option<Share>,
}

pub(super) struct Stages {
    pub all: Vec<Stage>,
    pub prices_weights: bool,
    pub room: f64,
    /// What the items that have a slot earn. In the constraint and revenue models, all the room less their cost.
    pub earned: f64,
    /// The sum of the sizes of the numbers behind `earned`, which limits its rounding error.
    pub magnitude: f64,
}

struct Source {
    slot: Slot,
    /// The size of the items that have this slot.
    placed: i128,
    is_undecided: bool,
}

impl Stages {
    /// `slots` are those of the range. `None` if the placed items leave too little room, or the others cannot pass the thresholds.
    pub fn new(
        stock: &Stock,
        ranges: &Ranges,
        range: &Range,
        slots: &[Slot],
        places: &[Place],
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
            let filler_cost = if placed[slots.len()].is_some() { None } else { Some(cheapest) };
            Some(Self::of_posted_weights(sources, range.room, gain, filler_cost))
        } else {
            let free = range.room - placed.iter().flatten().sum::<i128>();
            let stages = Self::of_true_weights(sources, range.room, free, gain)?;
            // The relaxation would make up for missing weight with items of no profit.
            (free - stages.all[slots.len()].heaviest <= supply).then_some(stages)
        }
    }

    /// The objective model. The placed items leave `free` of the room.
    fn of_true_weights(
        sources: impl Iterator<Item = Source>,
        room: i128,
        free: i128,
        gain: i128,
    ) -> Option<Self> {
        let (mut all, mut ahead, mut passed, mut paid) = (Vec::new(), 0, 0, 0.0);
        for Source { slot: Slot { rate, threshold }, placed, is_undecided } in sources {
            (ahead, paid) = (ahead + placed, paid + rough(placed) * rate.rough());
            let demand = (threshold + 1 - ahead - passed).max(0);
            all.push(Stage {
                rate: rate.rough(),
                demand: rough(demand),
                is_needed: demand > 0 || is_undecided,
                heaviest: free - passed,
                rival: is_undecided.then(|| Share { size: rough(rate.below), gain: rough(rate.above) }),
                filler: None,
            });
            passed += demand;
        }
        let heaviest = free - passed;
        all.push(Stage {
            rate: 0.0,
            demand: rough(heaviest),
            is_needed: true,
            heaviest,
            rival: None,
            filler: None,
        });
        let (earned, magnitude) = (rough(gain) - paid, rough(gain) + paid);
        (heaviest >= 0).then_some(Self { all, prices_weights: false, room: rough(room), earned, magnitude })
    }

    /// The other models, with at least one slot. An item for the last slot costs `filler_cost` or more; `None` if
    /// one is there already.
    fn of_posted_weights(
        sources: impl Iterator<Item = Source>,
        room: i128,
        gain: i128,
        filler_cost: Option<i128>,
    ) -> Self {
        let (mut all, mut posted, mut passed, mut heaviest) = (Vec::<Stage>::new(), 0.0, 0.0f64, room);
        for Source { slot: Slot { rate, threshold }, placed, is_undecided } in sources {
            posted = rough(room).min(posted + rough(placed) / rate.rough());
            let missing = rough(threshold) - posted - passed;
            let rounding = 4.0 * f64::EPSILON * (all.len() + 2) as f64 * rough(room);
            all.push(Stage {
                rate: rate.rough(),
                demand: missing.max(0.0) * rate.rough(),
                is_needed: missing >= -rounding || is_undecided,
                heaviest,
                rival: is_undecided.then(|| Share { size: rough(rate.above), gain: -rough(rate.below) }),
                filler: None,
            });
            // What stands behind a rival can be withdrawn at no harm to what stands ahead. If it weighs more than the
            // room that it can post, that earns strictly more, though in another node.
            (passed, heaviest) = (passed + missing.max(0.0), room - threshold);
        }
        if let Some(last) = all.last_mut() {
            let rest = filler_cost.map_or(0.0, |_| (rough(room) - posted - passed).max(0.0));
            let size = rest * last.rate;
            (last.demand, last.is_needed) = (last.demand + size, true);
            last.filler = Some(Share { size, gain: -filler_cost.map_or(0.0, rough).min(rest) });
        }
        Self {
            all,
            prices_weights: true,
            room: rough(room),
            earned: rough(room + gain),
            magnitude: rough(room - gain),
        }
    }
}
