//! The expanding core. One list of sets grows outwards from the break item and another inwards from the ends,
//! until a bound empties one of them or they meet.

use std::ops::Range;

use super::account::Account;
use super::flips::Flips;
use super::frontier::Frontier;
use super::knapsack::{Knapsack, Set};
use super::list::List;
use super::pool::Pool;
use super::relaxation::{Efficiency, STEPS_TO_RELAX};
use super::totals::{Aim, Target, Totals};
use super::whole::Whole;
use crate::budget::Stop;
use crate::tuning::follower::Mechanism;

pub(super) enum Outcome {
    /// No set meets the target any more.
    Finished,
    /// The steps are used up.
    Paused,
    /// The flips that are left add items of no profit to the sets of [`Core::inner`].
    OnlyGainsLeft,
}

pub(super) struct Core<'a, N> {
    pub flips: Flips<N>,
    inner: Frontier<'a, N>,
    outer: Frontier<'a, N>,
    /// The flips that neither list has met.
    between: Range<usize>,
    /// The changes that gave a list nothing new.
    idle: Vec<Totals<N>>,
    /// The flips of the set that the target accepted last.
    accepted: Option<Vec<usize>>,
    account: Account<'a>,
}

impl<'a, N: Whole> Core<'a, N> {
    pub fn new(knapsack: Knapsack<N>, aim: Aim, account: Account<'a>) -> Result<Self, Stop> {
        account.spend(3 * STEPS_TO_RELAX * knapsack.open.len())?;
        let gain_multiplier = if aim == Aim::Gain {
            knapsack.relax(|item| item.gain.clone()).multiplier
        } else {
            Efficiency::ZERO
        };
        let flips = Flips::new(knapsack);
        Ok(Self {
            inner: Frontier::new(&flips, gain_multiplier.clone(), account)?,
            outer: Frontier::new(&flips, gain_multiplier, account)?,
            between: 0..flips.all.len(),
            flips,
            idle: Vec::new(),
            accepted: None,
            account,
        })
    }

    pub fn inner(&self) -> &List<'a, N> {
        &self.inner.list
    }

    /// The best set that has met the target since the last call.
    pub fn take_best(&mut self) -> Option<Set<N>> {
        self.accepted.take().map(|flips| self.flips.apply(&flips))
    }

    /// Works for about so many steps.
    pub fn advance(&mut self, steps: u64, target: &mut Target<N>) -> Result<Outcome, Stop> {
        let numbers = self.account.numbers();
        let turns = if steps < numbers.long_turn { 1 } else { numbers.turns_for_bitset };
        if self.between.start > 0 && self.finish_by_bits(steps.saturating_mul(turns), target)? {
            return Ok(Outcome::Finished);
        }
        let end = self.account.spent().saturating_add(steps);
        loop {
            self.offer(&Totals::ZERO, Vec::new, target);
            let is_answered = target.aim == Aim::OtherGain && self.accepted.is_some();
            if is_answered || self.inner.list.states.is_empty() || self.outer.list.states.is_empty() {
                return Ok(Outcome::Finished);
            }
            if self.between.is_empty() {
                self.join(target)?;
                return Ok(Outcome::Finished);
            }
            if target.aim == Aim::Gain && self.flips.all[self.between.start].change.profit.is_zero() {
                return Ok(Outcome::OnlyGainsLeft);
            }
            if self.account.spent() > end {
                break;
            }
            self.meet_next_flip(target)?;
        }
        self.join(target)?;
        self.account.meter().attempt(
            Mechanism::Pairing,
            || self.pair_with_single_flips(target),
            |&found| found,
        )?;
        Ok(Outcome::Paused)
    }

    /// Gives the shorter list its next flip.
    fn meet_next_flip(&mut self, target: &Target<N>) -> Result<(), Stop> {
        let (inner_states, outer_states) = (self.inner.list.states.len(), self.outer.list.states.len());
        let is_outer = inner_states > self.account.numbers().most_states_alone.max(2 * outer_states);
        let flip = if is_outer { self.between.end - 1 } else { self.between.start };
        let (change, side) = (&self.flips.all[flip].change, self.flips.all[flip].side);
        let is_needed = self.is_needed(change, if is_outer { outer_states } else { inner_states }, target)?;
        let (taker, other) = if is_outer {
            self.between.end -= 1;
            self.outer.ahead[side].end -= 1;
            (&mut self.outer, &mut self.inner)
        } else {
            self.between.start += 1;
            self.inner.ahead[side].start += 1;
            (&mut self.inner, &mut self.outer)
        };
        if !is_needed {
            taker.pass(change);
            other.pass(change);
        } else if !taker.take(flip, &self.flips, target)? {
            self.idle.push(change.clone());
        }
        Ok(())
    }

    /// False if the change costs more than the relaxation has to spare, or if it is no better than an idle
    /// one. The look at those is kept cheaper than a pass over the `states`.
    fn is_needed(&self, change: &Totals<N>, states: usize, target: &Target<N>) -> Result<bool, Stop> {
        let changed = self.flips.greedy.plus(change);
        if !self.flips.break_efficiency.is_reached(&changed.profit.minus(&target.profit), &changed.weight) {
            return self.account.spend(20).map(|()| false);
        }
        let recent = &self.idle[self.idle.len().saturating_sub(states)..];
        self.account.spend(20 + recent.len())?;
        let is_as_good = |idle: &Totals<N>| match target.aim {
            Aim::OtherGain => idle.profit > change.profit || idle.worth() == change.worth(),
            Aim::Profit | Aim::Gain => idle.worth() >= change.worth(),
        };
        Ok(!recent.iter().any(|idle| idle.weight <= change.weight && is_as_good(idle)))
    }

    /// Offers the target the best of the inner sets with this change, which `flips` make.
    fn offer(&mut self, change: &Totals<N>, flips: impl Fn() -> Vec<usize>, target: &mut Target<N>) {
        let list = &self.inner.list;
        if let Some(state) = accepted_state(list, list.count_up_to(&change.weight.negated()), change, target)
        {
            self.accepted = Some([list.flips_of(state), flips()].concat());
        }
    }

    /// A set often lacks just one item far from the core to fill the knapsack. True if one meets the target so.
    fn pair_with_single_flips(&mut self, target: &mut Target<N>) -> Result<bool, Stop> {
        let before = target.clone();
        for flip in self.between.start..self.flips.all.len() {
            self.account.spend(40)?;
            self.offer(&self.flips.all[flip].change.clone(), || vec![flip], target);
        }
        Ok(*target != before)
    }

    /// Tries each outer set with the best inner set that it leaves room for.
    fn join(&mut self, target: &mut Target<N>) -> Result<(), Stop> {
        let (inner, outer) = (&self.inner.list, &self.outer.list);
        let (mut fitting, mut best) = (inner.states.len(), None);
        for (place, state) in outer.states.iter().enumerate() {
            let change = state.totals.minus(&self.flips.greedy);
            while fitting > 0 && inner.states[fitting - 1].totals.weight.plus(&change.weight).is_positive() {
                self.account.spend(2)?;
                fitting -= 1;
            }
            self.account.spend(8)?;
            best = accepted_state(inner, fitting, &change, target).map(|state| [state, place]).or(best);
        }
        if let Some([of_inner, of_outer]) = best {
            self.accepted = Some([inner.flips_of(of_inner), outer.flips_of(of_outer)].concat());
        }
        Ok(())
    }

    /// Bits can stand in for the inner list if the outer one has met all flips that are unlike the break
    /// item.
    fn finish_by_bits(&mut self, steps: u64, target: &mut Target<N>) -> Result<bool, Stop> {
        if self.between.end > self.flips.alike {
            return Ok(false);
        }
        let account = self.account;
        let finish = || {
            account.spend(60 * self.between.end)?;
            let (outer, memory) = (&self.outer.list, account.meter().budget.memory_left());
            let is_affordable = |pool: &Pool<N>| pool.steps(outer) <= steps && pool.bytes(outer) <= memory;
            let Some(pool) = Pool::new(&self.flips.all[..self.between.end]).filter(is_affordable) else {
                return Ok(false);
            };
            self.accepted = pool.complete(outer, target, account)?.or(self.accepted.take());
            Ok(true)
        };
        Ok(account.meter().attempt(Mechanism::Bitset, finish, |&is_finished| is_finished)? == Some(true))
    }
}

/// The best of the first `fitting` states is the last. Only the one before it can match its profit with
/// another gain.
fn accepted_state<N: Whole>(
    list: &List<N>,
    fitting: usize,
    change: &Totals<N>,
    target: &mut Target<N>,
) -> Option<usize> {
    (0..fitting).rev().take(2).find(|&state| target.accepts(&list.states[state].totals.plus(change)))
}
