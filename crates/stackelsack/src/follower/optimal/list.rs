//! A Pareto list: the sets that some flips make of greedy's, without those that another set dominates.

use super::account::{Account, Claimed};
use super::totals::{Aim, Totals};
use super::whole::Whole;
use crate::budget::Stop;

const STEPS_PER_STATE: usize = 10;
const STATES_AT_A_TIME: usize = 512;

/// Which flips a set has made.
#[derive(Clone, Copy, Default)]
struct Trail {
    /// A bit for each flip of one block.
    made: u32,
    /// One more than the place in the history of an earlier block's trail, or 0.
    earlier: u32,
}

struct Record {
    trail: Trail,
    block: u32,
}

#[derive(Clone)]
pub(super) struct State<N> {
    pub totals: Totals<N>,
    trail: Trail,
}

pub(super) struct List<'a, N> {
    /// By rising weight. The profit never falls.
    pub states: Claimed<'a, State<N>>,
    spare: Claimed<'a, State<N>>,
    /// The flips that made a new state, in order.
    flips: Vec<usize>,
    history: Claimed<'a, Record>,
    account: Account<'a>,
}

impl<'a, N: Whole> List<'a, N> {
    pub fn new(greedy: Totals<N>, account: Account<'a>) -> Result<Self, Stop> {
        let mut states = account.claimed()?;
        states.make_room(1)?;
        states.push(State { totals: greedy, trail: Trail::default() });
        Ok(Self {
            states,
            spare: account.claimed()?,
            flips: Vec::new(),
            history: account.claimed()?,
            account,
        })
    }

    /// Lets each state make the flip or not, and keeps the Pareto-optimal results that `is_promising`, which meets
    /// them by rising weight. False if none of those has made the flip.
    pub fn extend(
        &mut self,
        flip: usize,
        change: &Totals<N>,
        aim: Aim,
        mut is_promising: impl FnMut(&Totals<N>) -> bool,
    ) -> Result<bool, Stop> {
        let bit = 1 << (self.flips.len() % self.block_length());
        let (states, merged) = (&self.states[..], &mut self.spare);
        merged.clear();
        let (mut kept, mut flipped, mut marks) = (0, 0, 0);
        let least = states[0].totals.profit.plus((&change.profit).min(&N::ZERO));
        let mut front = Front { profit: least.minus(&N::ONE), gain: N::ZERO, has_two_gains: false };
        while kept + flipped < 2 * states.len() {
            let count = STATES_AT_A_TIME.min(2 * states.len() - kept - flipped);
            self.account.spend(STEPS_PER_STATE * count)?;
            merged.make_room(count)?;
            for _ in 0..count {
                let changed = states.get(flipped).map(|state| state.totals.plus(change));
                let goes_first = |changed: &Totals<N>| {
                    states.get(kept).is_none_or(|State { totals, .. }| {
                        changed.weight < totals.weight
                            || changed.weight == totals.weight && changed.worth() > totals.worth()
                    })
                };
                let state = if let Some(totals) = changed.filter(goes_first) {
                    let Trail { made, earlier } = states[flipped].trail;
                    flipped += 1;
                    State { totals, trail: Trail { made: made | bit, earlier } }
                } else {
                    kept += 1;
                    states[kept - 1].clone()
                };
                if front.advances_to(&state.totals, aim) && is_promising(&state.totals) {
                    marks |= state.trail.made;
                    merged.push(state);
                }
            }
        }
        std::mem::swap(&mut self.states, &mut self.spare);
        let is_used = marks & bit != 0;
        if is_used {
            self.flips.push(flip);
            if self.flips.len().is_multiple_of(self.block_length()) {
                self.close_block()?;
            }
        }
        Ok(is_used)
    }

    fn block_length(&self) -> usize {
        self.account.numbers().flips_per_block
    }

    fn close_block(&mut self) -> Result<(), Stop> {
        let block = (self.flips.len() / self.block_length() - 1) as u32;
        for states in self.states.chunks_mut(STATES_AT_A_TIME) {
            self.account.meter().spend(4 * states.len())?;
            self.history.make_room(states.len())?;
            for State { trail, .. } in states.iter_mut().filter(|state| state.trail.made != 0) {
                self.history.push(Record { trail: *trail, block });
                *trail = Trail { made: 0, earlier: self.history.len().try_into().map_err(|_| Stop::Memory)? };
            }
        }
        Ok(())
    }

    /// The flips that the state at this place has made.
    pub fn flips_of(&self, state: usize) -> Vec<usize> {
        let mut flips = Vec::new();
        let length = self.block_length();
        let (mut trail, mut block) = (self.states[state].trail, self.flips.len() / length);
        loop {
            let made = (0..length).filter(|bit| trail.made >> bit & 1 == 1);
            flips.extend(made.map(|bit| self.flips[block * length + bit]));
            let Some(earlier) = trail.earlier.checked_sub(1) else { return flips };
            let record = &self.history[earlier as usize];
            (trail, block) = (record.trail, record.block as usize);
        }
    }

    /// How many states have at most this weight.
    pub fn count_up_to(&self, weight: &N) -> usize {
        self.states.partition_point(|state| state.totals.weight <= *weight)
    }
}

/// The best of the lighter sets.
struct Front<N> {
    profit: N,
    gain: N,
    has_two_gains: bool,
}

impl<N: Whole> Front<N> {
    /// Whether the lighter sets fail to beat this one. Where any other gain will do, the two lightest sets
    /// with this profit and different gains beat the rest: whatever is added, one of them differs from the
    /// target.
    #[inline]
    fn advances_to(&mut self, set: &Totals<N>, aim: Aim) -> bool {
        let is_even = set.profit == self.profit;
        let advances = match aim {
            Aim::OtherGain if is_even => !self.has_two_gains && set.gain != self.gain,
            Aim::Gain if is_even => set.gain > self.gain,
            _ => set.profit > self.profit,
        };
        if advances {
            *self = Self { profit: set.profit.clone(), gain: set.gain.clone(), has_two_gains: is_even };
        }
        advances
    }
}
