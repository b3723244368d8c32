//! What a set of items earns in a piece, given the size b[k] that stands behind each slot.
//!
//! With the total size S = b[−1], the gain G, the rates r and the thresholds T:
//!
//! ```text
//! objective model:      payoff = G − Σ r[k] (b[k−1] − b[k])    if S ≤ room, and S − b[k] > T[k] for each k
//! prices are weights:   payoff = G + min(room, P[last])        if P[k] = Σ{j ≤ k} (b[j−1] − b[j]) / r[j] > T[k]
//! ```
//!
//! In the second case one item in the last slot can post all that is left, and the payoff is then G + room. Either way
//! the payoff rises with each b[k].

use super::piece::{OpenSlot, Piece};
use super::stock::Stock;
use crate::kernel::Value;
use crate::kernel::real::{Exact, Real, Rough};

/// How a set of items is spread over the slots of a piece.
#[derive(Clone)]
pub(super) struct Layout {
    /// The size of the whole set.
    pub size: i128,
    /// For each slot, the size of the items in later ones.
    pub behind: Vec<i128>,
    /// Whether an item in the last slot posts all the room that is left as its weight.
    pub takes_rest: bool,
}

/// Whether all thresholds are passed, as far as one kind of number can tell.
enum Verdict<T> {
    Feasible(T),
    Infeasible,
    /// Too close to call in floats.
    Unsure,
    /// The budget ended during a long exact sum.
    Stopped,
}

impl<T> Verdict<T> {
    /// `None` after a stop too, which the caller learns from the budget.
    fn feasible(self) -> Option<T> {
        match self {
            Self::Feasible(result) => Some(result),
            Self::Infeasible | Self::Unsure | Self::Stopped => None,
        }
    }
}

impl Piece<'_> {
    /// A layout that leaves at least as much behind each slot as any real one of this size, and so earns at least as
    /// much. `None` if the size cannot pass the thresholds.
    pub fn ideal_layout(&self, size: i128, stock: &Stock) -> Option<Layout> {
        if !self.prices_weights {
            let most = |open: &OpenSlot| self.within(size - open.slot.threshold - 1, open, stock);
            let behind = self.slots.iter().map(most).collect::<Option<_>>()?;
            return Some(Layout { size, behind, takes_rest: false });
        }
        let mut behind = match self.most_behind_posted::<Rough>(size, stock) {
            Verdict::Unsure => self.most_behind_posted::<Exact>(size, stock),
            verdict => verdict,
        }
        .feasible()?;
        let last = stock.class_sizes.first().filter(|&smallest| smallest <= behind.last().unwrap_or(&size));
        if let Some(behind_all) = behind.last_mut() {
            *behind_all = last.copied().unwrap_or(0);
        }
        Some(Layout { size, behind, takes_rest: last.is_some() })
    }

    /// No less than the items behind this slot add up to, if that is `most` or less. `None` if `most` is below 0.
    fn within(&self, most: i128, open: &OpenSlot, stock: &Stock) -> Option<i128> {
        let are_later_slots_open = open.index < self.latest.slot as usize;
        (most >= 0).then(|| if are_later_slots_open { stock.round_down(most) } else { 0 })
    }

    /// Gives each slot in turn the least size that passes its threshold.
    fn most_behind_posted<R: Real>(&self, size: i128, stock: &Stock) -> Verdict<Vec<i128>> {
        let mut behind = Vec::with_capacity(self.slots.len());
        let (mut left, mut posted) = (size, R::whole(0));
        for open in self.each_slot::<R>() {
            let Some(open @ OpenSlot { slot, .. }) = open else { return Verdict::Stopped };
            let missing = (R::whole(slot.threshold).less(&open.posted) - posted.clone()).times(&slot.rate);
            let Some(too_little) = missing.floor_within(-1, left) else { return Verdict::Unsure };
            let Some(most) = self.within(left - too_little - 1, open, stock) else {
                return Verdict::Infeasible;
            };
            if most < left {
                posted = posted + R::whole(left - most).times(&slot.rate.inverse());
            }
            left = most;
            behind.push(most);
        }
        Verdict::Feasible(behind)
    }

    /// Whether true weights in this layout fit the room and pass the thresholds. Posted ones are checked as they are valued.
    pub fn has_room_for(&self, layout: &Layout) -> bool {
        let passes = |(open, behind): (&OpenSlot, &i128)| layout.size - behind > open.slot.threshold;
        self.prices_weights || (layout.size <= self.room && self.slots.iter().zip(&layout.behind).all(passes))
    }

    /// The supremum of the payoff for items with this gain in this layout.
    fn value<R: Real>(&self, gain: i128, layout: &Layout) -> Verdict<R> {
        if self.prices_weights {
            self.value_of_posted(gain, layout)
        } else {
            self.value_of_true(gain, layout)
        }
    }

    /// The layout must be within an ideal one, or [have room](Self::has_room_for).
    fn value_of_true<R: Real>(&self, gain: i128, layout: &Layout) -> Verdict<R> {
        let (mut left, mut paid) = (layout.size, R::whole(0));
        for (open, &behind) in self.each_slot::<R>().zip(&layout.behind) {
            let Some(open) = open else { return Verdict::Stopped };
            if behind < left {
                (paid, left) = (paid + R::whole(left - behind).times(&open.slot.rate), behind);
            }
        }
        Verdict::Feasible(R::whole(gain) - paid.more(&self.posted))
    }

    fn value_of_posted<R: Real>(&self, gain: i128, layout: &Layout) -> Verdict<R> {
        let (mut left, mut posted) = (layout.size, R::whole(0));
        for (open, &behind) in self.each_slot::<R>().zip(&layout.behind) {
            let Some(OpenSlot { slot, posted: by_placed, .. }) = open else { return Verdict::Stopped };
            if behind < left {
                (posted, left) = (posted + R::whole(left - behind).times(&slot.rate.inverse()), behind);
            }
            match (posted.clone().more(by_placed) - R::whole(slot.threshold)).is_above_zero() {
                Some(true) => {}
                Some(false) => return Verdict::Infeasible,
                None => return Verdict::Unsure,
            }
        }
        Verdict::Feasible(match layout.takes_rest {
            true => R::whole(gain + self.room),
            false => R::whole(gain) + posted.more(&self.posted).at_most(self.room),
        })
    }

    pub fn exact_value(&self, gain: i128, layout: &Layout) -> Option<Value> {
        self.value::<Exact>(gain, layout).feasible().map(|value| Value::new(value.canonicalize()))
    }

    /// A float no less than the value of a layout that keeps the rivals out.
    pub fn value_at_most(&self, gain: i128, layout: &Layout) -> f64 {
        let value = match self.value(gain, layout) {
            Verdict::Unsure => self.exact_value(gain, layout).map(|value| Rough::of(&value)),
            verdict => verdict.feasible(),
        };
        value.map_or(f64::NEG_INFINITY, Rough::high)
    }

    pub fn beats(&self, gain: i128, layout: &Layout, incumbent: &Value) -> bool {
        self.beats_in::<Rough>(gain, layout, incumbent)
            .or_else(|| self.beats_in::<Exact>(gain, layout, incumbent))
            == Some(true)
    }

    /// `None` if `R` cannot tell.
    pub fn beats_in<R: Real>(&self, gain: i128, layout: &Layout, incumbent: &Value) -> Option<bool> {
        match self.value::<R>(gain, layout) {
            Verdict::Feasible(value) => (value - R::of(incumbent)).is_above_zero(),
            Verdict::Infeasible => Some(false),
            Verdict::Unsure | Verdict::Stopped => None,
        }
    }
}
