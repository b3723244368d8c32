//! The room of a piece as a line, which the leader's items use up from the top, and what each stretch is worth.
//!
//! The slot of an item follows from the room that is left when its turn comes. The relaxation's multipliers say what
//! a unit of room can earn in each slot, and later units are worth more. Measured against that, no move gains.

use super::cardinality::Cardinality;
use super::piece::Piece;
use super::relaxation::Relaxation;
use super::stages::Share;
use super::stock::{Stock, StockItem};
use crate::kernel::float::{Rough, rough};
use crate::solve::greedy::ranges::weight_to_pass;

/// The rooms at which an item goes into one slot.
pub(super) struct Stretch {
    /// Both ends are widened by the rounding, so that in doubt two slots are tried.
    pub low: f64,
    pub high: f64,
    /// The relaxation's stage that an item must reach to stand here.
    pub stage: usize,
    /// Per unit of an item's size: the room that it takes, and what that adds to its gain.
    takes: f64,
    earns: f64,
    /// The worth of a unit of room here, and of all the room below `from`.
    slope: f64,
    from: f64,
    below: f64,
}

impl Stretch {
    pub fn takes(&self, item: Share) -> f64 {
        item.size * self.takes
    }

    pub fn earns(&self, item: Share) -> f64 {
        item.gain + item.size * self.earns
    }

    /// What the item earns beyond the worth of its room.
    pub fn reduced_gain(&self, item: Share) -> f64 {
        self.earns(item) - self.takes(item) * self.slope
    }

    /// The worth of so much room if all of it were like this stretch: exact here, and no less elsewhere.
    pub fn worth(&self, room: f64) -> f64 {
        self.below + self.slope * (room - self.from)
    }
}

pub(super) struct Line {
    /// One for each slot of the piece, and one for the last slot.
    pub stretches: Vec<Stretch>,
    pub room: f64,
    /// For each item of the stock, less the cardinality multiplier. Sure items have paid that in `earned`, since one
    /// that is not needed may stay off the line.
    pub items: Vec<Share>,
    /// What the items that have a slot earn, and that multiplier times its count.
    pub earned: f64,
    /// How far a room or a payoff that is worked out along the line can be from the truth.
    pub room_error: f64,
    pub payoff_error: f64,
    /// True weights are whole, and rooms are exact as floats while their error is small.
    pub is_exact: bool,
    pub prices_weights: bool,
    /// The payoff's error covers multipliers that are raised by this much.
    pub most_raise: f64,
}

impl Line {
    pub fn new(piece: &Piece, relaxation: &Relaxation, stock: &Stock) -> Self {
        let (whole_room, posted) = (rough(piece.room), piece.posted.low);
        let thresholds: Vec<_> =
            piece.slots.iter().map(|open| rough(open.slot.threshold) - open.posted.low).collect();
        // If placed items fill the room, passing the highest threshold is all that is left to do.
        let room = if piece.prices_weights {
            (whole_room - posted).max(*thresholds.last().unwrap_or(&0.0))
        } else {
            whole_room
        };
        // Each item and each threshold on the way adds a few terms to a sum.
        let error_of = |magnitude| {
            Rough::of_sum(0.0, 8 * (stock.items.len() + 4 * thresholds.len() + 16), magnitude).high()
        };
        let room_error = error_of(whole_room);
        let to_pass = rough(weight_to_pass(0, piece.prices_weights));

        // If size is to spare at no cost, the multipliers are 0 and no move would lose. Any multiplier on size gives a
        // bound, and a high one ends a path as soon as it has wasted too much size to pass the thresholds.
        let last_rate = piece.slots.last().map(|open| open.slot.rate.rough());
        let per_size = last_rate.filter(|_| relaxation.is_degenerate()).map_or(0.0, |rate| 1.0 / rate);

        let mut stretches: Vec<Stretch> = Vec::new();
        for slot in (0..=thresholds.len()).rev() {
            let open = piece.slots.get(slot);
            // The relaxation has a stage for every slot, open or not.
            let stage = open.map_or(relaxation.stages.all.len() - 1, |open| open.index);
            let rate = open.map_or(0.0, |open| open.slot.rate.rough());
            let from = thresholds.get(slot).map_or(0.0, |threshold| room - threshold - to_pass);
            let high = slot.checked_sub(1).map_or(room, |earlier| room - thresholds[earlier] - to_pass);
            let (takes, earns) = match (piece.prices_weights, open) {
                (false, _) => (1.0, -rate),
                (true, Some(_)) => (1.0 / rate, 1.0 / rate),
                // An item in the last slot takes all that is left, which is no move along the line.
                (true, None) => (0.0, 0.0),
            };
            stretches.push(Stretch {
                low: from + open.map_or(0.0, |_| to_pass) - room_error,
                high: high + room_error,
                stage,
                takes,
                earns,
                slope: relaxation.worth_of_room(stage) - rate * per_size,
                from,
                below: stretches.last().map_or(0.0, |later| later.worth(from)),
            });
        }
        stretches.reverse();

        let Cardinality { multiplier, count } = relaxation.cardinality;
        let share = |(index, item): (usize, &StockItem)| Share {
            size: rough(item.size),
            gain: rough(item.gain) - if index < stock.sure { 0.0 } else { multiplier },
        };
        let items: Vec<_> = stock.items.iter().enumerate().map(share).collect();
        // Posted weights are earned, so what is not on the line has been earned already.
        let by_slots = if piece.prices_weights { whole_room - room } else { -posted };
        let earned = rough(stock.gains[0]) + by_slots + multiplier * (count - stock.sure as f64);

        let steepest = stretches.iter().map(|stretch| stretch.slope.abs()).fold(1.0, f64::max);
        let largest = |&item: &Share| {
            let at = |stretch: &Stretch| stretch.takes(item) * steepest + item.size * stretch.earns.abs();
            let [first, last] = [0, thresholds.len().saturating_sub(1)].map(|slot| at(&stretches[slot]));
            item.gain.abs() + 2.0 * multiplier.abs() + first.max(last)
        };
        let placed = rough(stock.gains[0]).abs() + posted;
        let magnitude = items.iter().map(largest).sum::<f64>() + 4.0 * steepest * whole_room + placed;
        let is_exact = !piece.prices_weights && room_error < 0.25;
        Self {
            is_exact,
            prices_weights: piece.prices_weights,
            most_raise: magnitude / (1 + items.len()) as f64,
            stretches,
            room,
            items,
            earned,
            room_error,
            payoff_error: error_of(2.0 * magnitude),
        }
    }

    /// The earliest stretch that can hold this room, or the last if it is below 0.
    pub fn slot_at(&self, room: f64) -> usize {
        self.stretches.partition_point(|stretch| stretch.low > room).min(self.stretches.len() - 1)
    }

    /// The most that the item earns in this slot beyond the worth of its room, which may reach into later slots. Later
    /// room is worth more, so that is when it comes first.
    pub fn reduced_gain(&self, item: Share, slot: usize) -> f64 {
        let stretch = &self.stretches[slot];
        let left = stretch.high - stretch.takes(item);
        let posts_all = self.prices_weights && (left <= 0.0 || slot + 1 == self.stretches.len());
        let after = if posts_all { item.gain + stretch.high } else { stretch.earns(item) + self.worth(left) };
        after - stretch.worth(stretch.high)
    }

    pub fn worth(&self, room: f64) -> f64 {
        self.stretches[self.slot_at(room)].worth(room)
    }
}
