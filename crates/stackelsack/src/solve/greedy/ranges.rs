//! Splits the leader's total weight into pieces, one rival at a time.
//!
//! All that the leader sells must fit. So if it sells the weight W, the follower packs just what it
//! would pack into the capacity less W, and each rival that may or may not fit cuts the range of W in two.

use crate::kernel::real::{Ratio, Real, Rough};

/// The place just ahead of a rival that the follower must skip.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The rival's efficiency.
    pub rate: Ratio,
    /// The rival still fits if the leader's items ahead of it weigh this much, and not if they weigh more.
    pub threshold: i128,
}

/// True weights are whole, and pass a threshold by 1 or more. Posted weights pass it by next to nothing.
pub(super) fn weight_to_pass(threshold: i128, prices_weights: bool) -> i128 {
    threshold + i128::from(!prices_weights)
}

/// The total weights from `least` to `room`, for all of which the rivals before `next` are decided.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub least: i128,
    pub room: i128,
    /// What passing the thresholds so far takes: each further weight at the rate of its rival.
    pub cost: Rough,
    /// The next rival that cuts the range. A range without one is a piece.
    next: Option<u32>,
    skips: Option<Skips>,
}

/// The first and the last rival that cut the range and are skipped. The others follow from the range.
#[derive(Clone, Copy)]
struct Skips {
    first: u32,
    room_at_first: i128,
    last: u32,
}

impl Range {
    pub fn is_piece(&self) -> bool {
        self.next.is_none()
    }

    pub fn skips_any(&self) -> bool {
        self.skips.is_some()
    }
}

pub(super) struct Parts {
    pub packed: Range,
    pub skipped: Range,
}

pub(super) struct Ranges<'a> {
    pub rivals: &'a [Ratio],
    capacity: i128,
    prices_weights: bool,
    /// A binary tree over the rivals in an array, with the least weight below each node.
    lightest: Vec<i128>,
}

impl<'a> Ranges<'a> {
    pub fn new(rivals: &'a [Ratio], capacity: i128, prices_weights: bool) -> Self {
        let leaves = (rivals.len() + 1).next_power_of_two();
        let mut lightest = vec![i128::MAX; 2 * leaves];
        lightest[leaves..].iter_mut().zip(rivals).for_each(|(leaf, rival)| *leaf = rival.denominator);
        for at in (1..leaves).rev() {
            lightest[at] = lightest[2 * at].min(lightest[2 * at + 1]);
        }
        Self { rivals, capacity, prices_weights, lightest }
    }

    pub fn all(&self) -> Range {
        let next = self.first_within(0, self.capacity);
        Range { least: 0, room: self.capacity, cost: Rough::whole(0), next, skips: None }
    }

    /// `None` for a piece.
    pub fn split(&self, range: &Range) -> Option<Parts> {
        let rival = range.next?;
        let rate = &self.rivals[rival as usize];
        let threshold = range.room - rate.denominator;
        let packed =
            Range { room: threshold, next: self.first_within(rival + 1, threshold - range.least), ..*range };

        let weight = |threshold| weight_to_pass(threshold, self.prices_weights);
        let extra = weight(threshold) - weight(range.least - 1).max(0);
        let skips = range.skips.unwrap_or(Skips { first: rival, room_at_first: range.room, last: rival });
        let skipped = Range {
            least: threshold + 1,
            room: range.room,
            cost: range.cost + Rough::whole(extra).times(rate),
            next: self.first_within(rival + 1, rate.denominator - 1),
            skips: Some(Skips { last: rival, ..skips }),
        };
        Some(Parts { packed, skipped })
    }

    pub fn highest_slot(&self, range: &Range) -> Option<Slot> {
        range.skips.map(|skips| Slot { rate: self.rivals[skips.last as usize], threshold: range.least - 1 })
    }

    /// As [`Ranges::skipped`]. With free prices, rivals of one efficiency share a slot, and the highest threshold
    /// covers the others.
    pub fn slots(&self, range: &Range) -> Vec<Slot> {
        let mut slots = self.skipped(range);
        slots.dedup_by(|later, earlier| {
            let is_shared = later.rate.compare(&earlier.rate).is_eq();
            if is_shared {
                *earlier = *later;
            }
            is_shared
        });
        slots
    }

    /// The slots ahead of the rivals that are decided and skipped.
    pub fn skipped(&self, range: &Range) -> Vec<Slot> {
        let mut slots: Vec<Slot> = Vec::new();
        let Some(Skips { first, room_at_first: mut room, last }) = range.skips else { return slots };
        let (mut rival, mut least) = (Some(first), 0);
        while let Some(at) = rival.filter(|&at| at <= last) {
            let rate = self.rivals[at as usize];
            let threshold = room - rate.denominator;
            if range.least <= threshold {
                room = threshold;
            } else {
                slots.push(Slot { rate, threshold });
                least = threshold + 1;
            }
            rival = self.first_within(at + 1, room - least);
        }
        slots
    }

    /// The undecided rivals that may fit. Whether such a rival is packed or skipped, it leaves only so much
    /// room. So the leader's items ahead of it and the undecided rivals that are packed up to it, itself
    /// included, together pass a threshold.
    pub fn undecided(&self, range: &Range) -> impl Iterator<Item = Slot> {
        let (room, mut width, mut rival) = (range.room, range.room - range.least, range.next);
        std::iter::from_fn(move || {
            let rate = self.rivals[rival? as usize];
            width = (width - rate.denominator).max(rate.denominator - 1);
            rival = self.first_within(rival? + 1, width);
            Some(Slot { rate, threshold: room - width - 1 })
        })
    }

    /// The first rival from `rival` on that weighs no more than `weight`.
    fn first_within(&self, rival: u32, weight: i128) -> Option<u32> {
        let leaves = self.lightest.len() / 2;
        let mut at = leaves + rival as usize;
        while self.lightest[at] > weight {
            at += 1;
            if at.is_power_of_two() {
                return None;
            }
            at >>= at.trailing_zeros();
        }
        while at < leaves {
            at = 2 * at + usize::from(self.lightest[2 * at] > weight);
        }
        Some((at - leaves) as u32)
    }
}
