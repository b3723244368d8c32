//! One answer of the follower, and what the leader must do to get it.

use super::stock::Stock;
use crate::budget::Budget;
use crate::solve::profits::real::{Exact, Mark, Ratio, Real, Rough};

/// The slot ahead of a rival that the follower must skip.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// The rival's efficiency.
    pub rate: Ratio,
    /// The rival still fits if the leader's goods ahead of it weigh this much, and not if they weigh more.
    pub threshold: i128,
}

/// The leader's total weights to which the follower gives one and the same answer.
///
/// Exact sums over thousands of levels are slow, so they break off once the budget has stopped. From then
/// on a layout may be refused for no reason; one that is accepted is still right.
pub(super) struct Piece<'a> {
    pub budget: &'a Budget<'a>,
    pub prices_weights: bool,
    /// Rates fall and thresholds rise. The last slot comes after them.
    pub levels: Vec<Level>,
    /// What the packed rivals leave for the leader.
    pub room: i128,
}

/// How a set of goods is spread over the slots of a piece.
#[derive(Clone)]
pub(super) struct Layout {
    /// The size of the whole set.
    pub size: i128,
    /// For each level, the size of the goods in later slots.
    pub behind: Vec<i128>,
    /// Whether a good in the last slot posts all the room that is left as its weight.
    pub takes_rest: bool,
}

impl Piece<'_> {
    fn may_go_on<R: Real>(&self, level: usize) -> Option<()> {
        const LEVELS_BETWEEN_CHECKS: usize = if cfg!(test) { 2 } else { 256 };
        let is_due = R::GROWS && (level + 1).is_multiple_of(LEVELS_BETWEEN_CHECKS);
        if is_due { self.budget.check().ok() } else { Some(()) }
    }

    /// What passing every threshold costs if goods can be cut: in payoff in the objective model, and in
    /// size in the others.
    pub fn cost<R: Real>(&self) -> Option<R> {
        let mut passed = 0;
        self.levels.iter().enumerate().try_fold(R::whole(0), |cost, (at, level)| {
            self.may_go_on::<R>(at)?;
            let weight = weight_to_pass(level.threshold, self.prices_weights);
            Some(cost + R::whole(weight - std::mem::replace(&mut passed, weight)).times(&level.rate))
        })
    }

    /// A set of goods that gains less cannot beat the mark.
    pub fn gain_to_beat(&self, mark: &Mark) -> i128 {
        self.gain_to_beat_in::<Rough>(mark).or_else(|| self.gain_to_beat_in::<Exact>(mark)).unwrap_or(0)
    }

    fn gain_to_beat_in<R: Real>(&self, mark: &Mark) -> Option<i128> {
        const BEYOND_ALL_TOTALS: i128 = 1 << 122;
        let tie = if self.prices_weights {
            R::of(mark) - R::whole(self.room)
        } else {
            R::of(mark) + self.cost()?
        };
        Some(tie.floor_within(-BEYOND_ALL_TOTALS, BEYOND_ALL_TOTALS)? + 1)
    }

    /// A layout that leaves at least as much behind each level as any real one of this size, and so earns
    /// at least as much. `None` if the size cannot pass the thresholds.
    pub fn ideal_layout(&self, size: i128, stock: &Stock) -> Option<Layout> {
        let mut behind =
            self.most_behind::<Rough>(size, stock).or_else(|| self.most_behind::<Exact>(size, stock))??;
        let mut takes_rest = false;
        if self.prices_weights {
            let smallest = *stock.class_sizes.first()?;
            takes_rest = smallest <= *behind.last().unwrap_or(&size);
            if let Some(last) = behind.last_mut() {
                *last = if takes_rest { smallest } else { 0 };
            }
        }
        Some(Layout { size, behind, takes_rest })
    }

    /// The outer `None` means that `R` cannot tell.
    fn most_behind<R: Real>(&self, size: i128, stock: &Stock) -> Option<Option<Vec<i128>>> {
        let mut behind = Vec::with_capacity(self.levels.len());
        let (mut left, mut posted) = (size, R::whole(0));
        for (at, level) in self.levels.iter().enumerate() {
            self.may_go_on::<R>(at)?;
            let most = if self.prices_weights {
                let missing = (R::whole(level.threshold) - posted.clone()).times(&level.rate);
                left - missing.floor_within(-1, left)? - 1
            } else {
                size - level.threshold - 1
            };
            if most < 0 {
                return Some(None);
            }
            let most = stock.sums.round_down(most);
            if self.prices_weights && most < left {
                posted = posted + R::whole(left - most).times(&level.rate.inverse());
            }
            left = most;
            behind.push(most);
        }
        Some(Some(behind))
    }

    /// The supremum of the payoff for goods with this gain in this layout; the inner `None` if a rival is not
    /// kept out. The outer `None` means that `R` cannot tell.
    pub fn value<R: Real>(&self, gain: i128, layout: &Layout) -> Option<Option<R>> {
        let (mut left, mut posted) = (layout.size, R::whole(0));
        for (at, (level, &behind)) in self.levels.iter().zip(&layout.behind).enumerate() {
            self.may_go_on::<R>(at)?;
            if behind < left {
                let rate = if self.prices_weights { level.rate.inverse() } else { level.rate };
                posted = posted + R::whole(left - behind).times(&rate);
                left = behind;
            }
            // In the objective model the ideal layout alone decides what passes the thresholds.
            if self.prices_weights && !(posted.clone() - R::whole(level.threshold)).is_above_zero()? {
                return Some(None);
            }
        }
        Some(Some(match (self.prices_weights, layout.takes_rest) {
            (false, _) => R::whole(gain) - posted,
            (true, false) => R::whole(gain) + posted.at_most(self.room),
            (true, true) => R::whole(gain + self.room),
        }))
    }

    /// A float no less than the value of a layout that keeps the rivals out.
    pub fn value_at_most(&self, gain: i128, layout: &Layout) -> f64 {
        let exactly =
            || self.value::<Exact>(gain, layout).flatten().map(|value| Rough::of(&Mark::new(value)));
        self.value(gain, layout).unwrap_or_else(exactly).map_or(f64::NEG_INFINITY, Rough::high)
    }

    pub fn beats(&self, gain: i128, layout: &Layout, mark: &Mark) -> bool {
        self.beats_in::<Rough>(gain, layout, mark).or_else(|| self.beats_in::<Exact>(gain, layout, mark))
            == Some(true)
    }

    pub fn beats_in<R: Real>(&self, gain: i128, layout: &Layout, mark: &Mark) -> Option<bool> {
        self.value::<R>(gain, layout)?.map_or(Some(false), |value| (value - R::of(mark)).is_above_zero())
    }
}

/// True weights are whole, and pass a threshold by 1 or more. Posted weights pass it by next to nothing.
pub(super) fn weight_to_pass(threshold: i128, prices_weights: bool) -> i128 {
    threshold + i128::from(!prices_weights)
}
