//! What a set of items adds up to, and what a search asks of it.

use std::cmp::Ordering;

use super::whole::Whole;

/// Of an item, of a change to a set, or of a set. A set's weight counts from the capacity: it fits at 0 or
/// less.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Totals<N> {
    pub weight: N,
    pub profit: N,
    /// What the leader earns.
    pub gain: N,
}

impl<N: Whole> Totals<N> {
    pub const ZERO: Self = Self { weight: N::ZERO, profit: N::ZERO, gain: N::ZERO };

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Self {
            weight: self.weight.plus(&other.weight),
            profit: self.profit.plus(&other.profit),
            gain: self.gain.plus(&other.gain),
        }
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        Self {
            weight: self.weight.minus(&other.weight),
            profit: self.profit.minus(&other.profit),
            gain: self.gain.minus(&other.gain),
        }
    }

    pub fn map<M>(&self, change: impl Fn(&N) -> M) -> Totals<M> {
        Totals { weight: change(&self.weight), profit: change(&self.profit), gain: change(&self.gain) }
    }

    pub fn fits(&self) -> bool {
        self.weight <= N::ZERO
    }

    /// By profit, and then by gain.
    pub fn worth(&self) -> (&N, &N) {
        (&self.profit, &self.gain)
    }

    /// Orders items by falling efficiency, and then by falling gain for their weight.
    pub fn precedence(&self, other: &Self) -> Ordering {
        N::cross(&other.profit, &self.weight, &self.profit, &other.weight)
            .then_with(|| N::cross(&other.gain, &self.weight, &self.gain, &other.weight))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// The most profit. All gains are 0.
    Profit,
    /// Any set with the most profit and another gain than the target's.
    OtherGain,
    /// The most gain among the sets with the most profit.
    Gain,
}

/// What the next set must reach to be of interest.
#[derive(Clone, PartialEq)]
pub(super) struct Target<N> {
    pub aim: Aim,
    /// For the two aims that concern gains, no set has more.
    pub profit: N,
    pub gain: N,
}

impl<N: Whole> Target<N> {
    /// Whether this set meets the target, which then rises above it.
    pub fn accepts(&mut self, set: &Totals<N>) -> bool {
        let gains_enough = match self.aim {
            Aim::Profit => true,
            Aim::OtherGain => set.gain != self.gain,
            Aim::Gain => set.gain >= self.gain,
        };
        let is_met = set.fits() && set.profit >= self.profit && gains_enough;
        if is_met {
            match self.aim {
                Aim::Profit | Aim::OtherGain => self.profit = set.profit.plus(&N::ONE),
                Aim::Gain => self.gain = set.gain.plus(&N::ONE),
            }
        }
        is_met
    }
}
