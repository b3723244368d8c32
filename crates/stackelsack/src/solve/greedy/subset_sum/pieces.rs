//! How the greedy follower's answer depends on the weight of the front.
//!
//! Its items cut the front weights into pieces, in each of which it packs the same items. There can be
//! exponentially many, so a range of weights is only cut when it is the most promising.

use crate::solve::Problem;

/// The front weights from `lightest` to `room`, at all of which the follower treats its first `met` items
/// alike.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub lightest: u128,
    /// What those items leave of the capacity for the front, the other items and the late ones.
    pub room: u128,
    met: usize,
}

impl Range {
    pub fn all(capacity: u128) -> Self {
        Self { lightest: 0, room: capacity, met: 0 }
    }

    pub fn starting_at(self, lightest: u128) -> Self {
        Self { lightest, ..self }
    }

    fn width(self) -> u128 {
        self.room - self.lightest
    }
}

pub(super) struct Pieces<'a> {
    weights: &'a [u128],
    /// The weight of the items from each one on.
    tails: Vec<u128>,
    /// The most room that is left when some item from each one on is the last to be skipped.
    after_skip: Vec<u128>,
}

impl<'a> Pieces<'a> {
    /// The weights are falling and above 0.
    pub fn new(weights: &'a [u128]) -> Self {
        let (mut tails, mut after_skip) = (vec![0; weights.len() + 1], vec![0; weights.len() + 1]);
        for (index, &weight) in weights.iter().enumerate().rev() {
            tails[index] = tails[index + 1] + weight;
            after_skip[index] = after_skip[index + 1].max((weight - 1).saturating_sub(tails[index + 1]));
        }
        Self { weights, tails, after_skip }
    }

    /// The next item that fits behind some front of the range.
    fn next_item(&self, range: Range) -> usize {
        let too_heavy = |&weight: &u128| weight > range.width();
        match self.weights.get(range.met) {
            Some(weight) if too_heavy(weight) => {
                range.met + self.weights[range.met..].partition_point(too_heavy)
            }
            _ => range.met,
        }
    }

    /// The width of the range's widest piece: the most room that the follower can leave.
    pub fn widest(&self, range: Range) -> u128 {
        let next = self.next_item(range);
        self.after_skip[next].max(range.width().saturating_sub(self.tails[next]))
    }

    /// The fronts at which the next item is packed, and those at which it is skipped. `None` for a piece.
    pub fn cut(&self, range: Range) -> Option<[Range; 2]> {
        let next = self.next_item(range);
        let (room, met) = (range.room - self.weights.get(next)?, next + 1);
        Some([Range { room, met, ..range }, Range { lightest: room + 1, met, ..range }])
    }
}

/// The follower's weights that can matter, in the order in which it meets them.
pub(super) fn falling_weights(problem: &Problem) -> Vec<u128> {
    let weights = problem.follower.iter().map(|item| item.weight);
    let mut weights: Vec<u128> = weights.filter(|weight| (1..=problem.capacity).contains(weight)).collect();
    weights.sort_unstable_by(|a, b| b.cmp(a));
    weights
}

/// What the follower leaves of this room.
pub(super) fn room_left(falling_weights: &[u128], room: u128) -> u128 {
    falling_weights.iter().fold(room, |room, &weight| room.checked_sub(weight).unwrap_or(room))
}
