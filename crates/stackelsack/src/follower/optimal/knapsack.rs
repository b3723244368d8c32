//! Reduced-cost fixing, which settles most items of a knapsack before any search.
//!
//! ```text
//! max  Σ value[i] x[i]   subject to   Σ weight[i] x[i] ≤ room,   fewest ≤ Σ x[i] ≤ most
//!
//! bound(λ, μ) = λ room + μ limit + Σ max(0, r[i]),   r[i] = value[i] − λ weight[i] − μ
//! ```
//!
//! λ is the efficiency of the break item. μ is the cardinality multiplier: positive with `most` as the limit, negative
//! with `fewest`, and 0 in Dantzig's bound. To go against the sign of the reduced cost r\[i\] lowers the bound by its size,
//! and an item is fixed if that would put the target out of reach.

use super::account::Account;
use super::relaxation::{Efficiency, Relaxation, STEPS_TO_RELAX};
use super::totals::{Aim, Target, Totals};
use super::whole::{Whole, common_divisor};
use crate::budget::Stop;
use crate::tuning::follower::Mechanism;

/// Enough to find μ for numbers of 64 bits. For longer ones a rough μ still gives a valid bound.
const MOST_HALVINGS: usize = 64;

#[derive(Clone)]
pub(super) struct Item<N> {
    pub index: u32,
    pub totals: Totals<N>,
}

/// Items, by their index, and what they add up to.
#[derive(Clone)]
pub(super) struct Set<N> {
    pub items: Vec<u32>,
    pub totals: Totals<N>,
}

impl<N: Whole> Set<N> {
    pub fn empty(capacity: &N) -> Self {
        Self { items: Vec::new(), totals: Totals { weight: capacity.negated(), ..Totals::ZERO } }
    }

    pub fn add(&mut self, item: &Item<N>) {
        self.items.push(item.index);
        self.totals = self.totals.plus(&item.totals);
    }
}

#[derive(Clone)]
pub(super) struct Knapsack<N> {
    /// What every set of interest holds. It fits.
    pub settled: Set<N>,
    /// By falling efficiency. Each has some weight.
    pub open: Vec<Item<N>>,
}

impl<N: Whole> Knapsack<N> {
    /// Packs each item that still fits, in order.
    pub fn greedy(&self) -> Set<N> {
        let mut set = self.settled.clone();
        for Item { index, totals } in &self.open {
            let larger = set.totals.plus(totals);
            if larger.fits() && totals.worth() > Totals::ZERO.worth() {
                set.items.push(*index);
                set.totals = larger;
            }
        }
        set
    }

    pub fn relax(&self, value: impl Fn(&Totals<N>) -> N) -> Relaxation<N> {
        let entry =
            |item: &Item<N>| Efficiency { value: value(&item.totals), weight: item.totals.weight.clone() };
        Relaxation::new(self.open.iter().map(entry), self.settled.totals.weight.negated())
    }

    /// Settles the items on which all sets that meet the target agree. False if there is no such set.
    /// `by_cardinality` adds a bound that takes many times as long as the others.
    pub fn reduce(
        &mut self,
        target: &mut Target<N>,
        by_cardinality: bool,
        account: Account,
    ) -> Result<bool, Stop> {
        loop {
            let before = self.open.len();
            account.spend(STEPS_TO_RELAX * before)?;
            self.drop_useless(target.aim);
            let gain = target.gain.minus(&self.settled.totals.gain);
            let is_possible = (target.aim != Aim::Gain || self.settle(|item| item.gain.clone(), &gain))
                && self.settle(|item| item.profit.clone(), &target.profit.minus(&self.settled.totals.profit))
                && (!by_cardinality || self.try_cardinality(target, account)?);
            if !is_possible {
                return Ok(false);
            }
            if !self.round(target) && 8 * self.open.len() >= 7 * before {
                let has_one_gain = self.open.iter().all(|item| item.totals.gain.is_zero());
                let is_known = has_one_gain && self.settled.totals.gain == target.gain;
                return Ok(!(target.aim == Aim::OtherGain && is_known));
            }
        }
    }

    fn drop_useless(&mut self, aim: Aim) {
        let room = self.settled.totals.weight.negated();
        self.open.retain(|Item { totals, .. }| {
            let matters =
                if aim == Aim::OtherGain { !totals.gain.is_zero() } else { totals.gain.is_positive() };
            totals.weight <= room && (matters || totals.profit.is_positive())
        });
    }

    /// Settles each item that would pull the relaxation below `needed`, if it were packed or if it were left.
    fn settle(&mut self, value: impl Fn(&Totals<N>) -> N, needed: &N) -> bool {
        let Relaxation { value: packed, room, multiplier, .. } = self.relax(&value);
        let (surplus, excess) = (packed.minus(needed), room.negated());
        if !multiplier.is_reached(&surplus, &excess) {
            return false;
        }
        self.open.retain(|item| {
            let (value, weight) = (value(&item.totals), &item.totals.weight);
            if !multiplier.is_reached(&surplus.minus(&value), &excess.minus(weight)) {
                self.settled.add(item);
                return false;
            }
            multiplier.is_reached(&surplus.plus(&value), &excess.plus(weight))
        });
        true
    }

    /// False if no set meets the target.
    fn try_cardinality(&mut self, target: &Target<N>, account: Account) -> Result<bool, Stop> {
        let before = self.open.len();
        let still_open = || Ok(self.settle_by_cardinality(target, account)?.then_some(self.open.len()));
        let outcome =
            account.meter().attempt(Mechanism::Cardinality, still_open, |&open| open != Some(before))?;
        Ok(outcome != Some(None))
    }

    /// The `most` lightest items fit, and the target takes the `fewest` most profitable. Where Dantzig's solution breaks
    /// one of these limits, bisection finds the μ at which it stops doing so.
    fn settle_by_cardinality(&mut self, target: &Target<N>, account: Account) -> Result<bool, Stop> {
        account.spend(3 * STEPS_TO_RELAX * self.open.len())?;
        let sorted = |number: fn(&Totals<N>) -> &N| {
            let mut numbers: Vec<_> = self.open.iter().map(|item| number(&item.totals)).collect();
            numbers.sort_unstable();
            numbers
        };
        let (weights, profits) = (sorted(|item| &item.weight), sorted(|item| &item.profit));
        let Some(&highest) = profits.last() else { return Ok(true) };
        let Totals { weight: mut excess, mut profit, .. } = self.settled.totals.clone();
        let fits = |weight: &&N| {
            excess = excess.plus(weight);
            excess <= N::ZERO
        };
        let most = weights.into_iter().take_while(fits).count();
        let is_needed = |more: &&&N| {
            let falls_short = profit < target.profit;
            profit = profit.plus(more);
            falls_short
        };
        let fewest = profits.iter().rev().take_while(is_needed).count();

        let plain = self.relax(|item| item.profit.clone());
        let (limit, mut low, mut high) = match () {
            () if fewest > most => return Ok(false),
            () if plain.packs_more_than(most) => (most, N::ZERO, highest.clone()),
            () if plain.count < fewest => (fewest, highest.negated(), N::ZERO),
            () => return Ok(true),
        };
        for _ in 0..MOST_HALVINGS {
            let multiplier = low.plus(&high.minus(&low).over(&N::of(2)));
            if multiplier == low {
                break;
            }
            account.spend(STEPS_TO_RELAX * self.open.len())?;
            let is_too_low = self.relax(|item| item.profit.minus(&multiplier)).packs_more_than(limit);
            *(if is_too_low { &mut low } else { &mut high }) = multiplier;
        }
        // The first multiplier may settle items, which then count against the limit.
        let limit = N::of(limit + self.settled.items.len());
        Ok([low, high].iter().all(|multiplier| {
            let of_limit = multiplier.times(&limit.minus(&N::of(self.settled.items.len())));
            let needed = target.profit.minus(&self.settled.totals.profit).minus(&of_limit);
            self.settle(|item| item.profit.minus(multiplier), &needed)
        }))
    }

    /// Rounds the room down and the target up, to multiples of what divides all open items. True if either
    /// moved.
    fn round(&mut self, target: &mut Target<N>) -> bool {
        let shortfall = |number: N, part: fn(&Totals<N>) -> &N| {
            let unit = common_divisor(self.open.iter().map(|item| part(&item.totals).clone()));
            if unit.is_zero() { N::ZERO } else { unit.minus(&number.modulo(&unit)).modulo(&unit) }
        };
        let settled = &self.settled.totals;
        let unusable = shortfall(settled.weight.clone(), |item| &item.weight);
        let unreachable = shortfall(target.profit.minus(&settled.profit), |item| &item.profit);
        self.settled.totals.weight = settled.weight.plus(&unusable);
        target.profit = target.profit.plus(&unreachable);
        !(unusable.is_zero() && unreachable.is_zero())
    }
}
