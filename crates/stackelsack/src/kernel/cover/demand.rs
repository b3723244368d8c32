//! What the LP is given: items, and what each part of them must be paid.

use super::totals::{Steps, Totals};
use crate::kernel::gcd;
use crate::kernel::knapsack::Staircase;

/// What a part must be paid, by its size: how far a staircase has risen above `base`, or minus that.
#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub stairs: &'a Staircase<'a>,
    /// Where on the staircase size 0 is.
    pub start: i128,
    pub base: i128,
    pub is_negative: bool,
    /// Where prices are on steps, the demand is rounded to what they can add up to.
    pub totals: Option<&'a Totals>,
}

impl<'a> Demand<'a> {
    #[inline]
    pub fn of(&self, size: i128) -> i128 {
        let rise = self.stairs.at(self.start + size) - self.base;
        match self.totals {
            None => self.signed(rise.max(0)),
            Some(totals) if self.is_negative => -totals.within(rise),
            // The empty part is paid nothing.
            Some(_) if size == 0 || rise < 0 => 0,
            Some(totals) => totals.meeting(rise),
        }
    }

    #[inline]
    pub(super) fn steps(&self) -> Option<&'a Steps> {
        self.totals?.steps.as_deref()
    }

    pub(super) fn in_ticks(self, steps: &'a Steps) -> Self {
        Self { totals: Some(&steps.whole), ..self }
    }

    #[inline]
    pub(super) fn signed(&self, rise: i128) -> i128 {
        if self.is_negative { -rise } else { rise }
    }
}

/// An item of the set. Its cap is at most 0 where the demand is negative.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub size: i128,
    /// Its price is no lower, whatever its own demand.
    pub floor: i128,
    pub cap: i128,
    /// They all get one price, which loses nothing: the mean of two solutions is a solution.
    pub copies: u32,
}

impl Item {
    /// The least price that it can have.
    #[inline]
    pub fn own(&self, demand: Demand) -> i128 {
        demand.of(self.size).max(self.floor)
    }
}

/// A set of items under a demand. A part lists positions in `items`, once for each copy.
#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    pub items: &'a [Item],
    pub demand: Demand<'a>,
}

impl Instance<'_> {
    pub fn size_of(&self, part: &[u32]) -> i128 {
        part.iter().map(|&item| self.items[item as usize].size).sum()
    }

    pub fn demand_of(&self, part: &[u32]) -> i128 {
        match part {
            &[only] => self.items[only as usize].own(self.demand),
            _ => match self.demand.steps() {
                None => self.demand.of(self.size_of(part)),
                Some(steps) => self.demand_on(steps, part),
            },
        }
    }

    /// For a part without a band: the least sum of its floors and a multiple of its common step that will do.
    #[inline(never)]
    fn demand_on(&self, steps: &Steps, part: &[u32]) -> i128 {
        let size = self.size_of(part);
        let by_size = self.demand.of(size);
        let common = |step, &at: &u32| Some(gcd(step, steps.of_items[at as usize]?.unsigned_abs()));
        let Some(step @ 1..) = part.iter().try_fold(0, common).map(|step| step as i128) else {
            return by_size;
        };
        let least = self.demand.in_ticks(steps).of(size);
        let beyond = |rest: i128, &at: &u32| (rest + self.items[at as usize].floor).rem_euclid(step);
        by_size.max(least + part.iter().fold(-least, beyond) - i128::from(steps.asks_a_tick_less))
    }
}
