//! A knapsack solver that starts from greedy's answer and works outwards from the first item that does not
//! fit, as Pisinger's `minknap` does. Bounds settle most items unseen.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::IBig;

use crate::budget::{Budget, Stop};

const STATES_BETWEEN_CHECKS: usize = 4096;
/// So few that another pass over them costs little, and pairing them with all items gains little.
const FEW_STATES: usize = if cfg!(test) { 2 } else { 256 };

/// `i128` where every product fits, and `IBig` elsewhere.
pub(super) trait Whole:
    Clone + Ord + From<u8> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
}
impl Whole for i128 {}
impl Whole for IBig {}

/// An item that may or may not be packed; or the change to a set when that is turned around.
#[derive(Clone)]
pub(super) struct Choice<N> {
    pub index: usize,
    pub weight: N,
    pub worth: N,
}

/// A set that differs from greedy's only in the choices seen so far.
#[derive(Clone)]
struct State<N> {
    /// Its weight less the capacity.
    excess: N,
    worth: N,
    /// The last entry in [`Core::changes`] of those that make it from the empty set.
    change: Option<usize>,
}

pub(super) struct Core<N> {
    /// By falling efficiency. Those before `settled` are the same in all states.
    choices: Vec<Choice<N>>,
    settled: usize,
    /// Greedy's set, up to the choice at `split`, which is the first that does not fit.
    greedy: State<N>,
    split: usize,
    /// The choices in `left..right` have been seen.
    left: usize,
    right: usize,
    best: State<N>,
    /// An item that was turned around, and the change before it.
    changes: Vec<(usize, Option<usize>)>,
    state_bytes: usize,
}

impl<N: Whole> Core<N> {
    /// `heap_bytes` is what the numbers of one state may hold outside it.
    pub fn new(mut choices: Vec<Choice<N>>, capacity: N, heap_bytes: usize) -> Self {
        choices
            .sort_by(|a, b| (b.worth.clone() * a.weight.clone()).cmp(&(a.worth.clone() * b.weight.clone())));
        let empty = State { excess: -capacity, worth: N::from(0), change: None };
        let (greedy, best, state_bytes) = (empty.clone(), empty, size_of::<State<N>>() + heap_bytes);
        Self {
            choices,
            settled: 0,
            greedy,
            split: 0,
            left: 0,
            right: 0,
            best,
            changes: Vec::new(),
            state_bytes,
        }
    }

    /// Marks the items of a best set in `packed`.
    pub fn solve(mut self, packed: &mut [bool], budget: &Budget) -> Result<(), Stop> {
        let mut states = vec![self.start_from(self.greedy.clone())];
        let mut memory = budget.reserve(0)?;
        let (mut work, mut pair_at, mut adds) = (0, FEW_STATES, false);
        loop {
            if self.left == self.settled && states.len() <= FEW_STATES {
                states.retain(|state| self.is_promising(state));
                // With one state and nothing left to remove, the rest is a new and smaller knapsack.
                if let [only] = &mut states[..] {
                    *only = self.start_from(only.clone());
                }
            }
            let has_seen_all = self.left == self.settled && self.right == self.choices.len();
            if has_seen_all || states.is_empty() || self.split == self.choices.len() {
                break;
            }
            adds = !adds;
            let Some(change) = self.next_change(adds) else { continue };
            let changes = 2 * (self.changes.len() + states.len()) * size_of::<(usize, Option<usize>)>();
            memory.resize(changes + 3 * states.len() * self.state_bytes)?;
            states = self.branch(&states, &change, &mut work, budget)?;
            if states.len() >= pair_at.max(self.choices.len() / 8) {
                pair_at = 2 * states.len();
                self.pair_up(&states);
            }
        }
        let mut change = self.best.change;
        while let Some((index, before)) = change.map(|entry| self.changes[entry]) {
            (packed[index], change) = (!packed[index], before);
        }
        Ok(())
    }

    /// Lets greedy go on from this state with the choices not yet seen.
    fn start_from(&mut self, mut state: State<N>) -> State<N> {
        (self.settled, self.split) = (self.right, self.right);
        while let Some(choice) = self.choices.get(self.split).filter(|choice| state.with(choice).fits()) {
            state = self.record(state.with(choice), choice.index);
            self.split += 1;
        }
        (self.left, self.right, self.greedy) = (self.split, self.split, state.clone());
        if state.worth > self.best.worth {
            self.best = state.clone();
        }
        state
    }

    fn record(&mut self, state: State<N>, index: usize) -> State<N> {
        self.changes.push((index, state.change));
        State { change: Some(self.changes.len() - 1), ..state }
    }

    /// The next item to add from the right, or to remove from the left, that can be in a better set.
    fn next_change(&mut self, adds: bool) -> Option<Choice<N>> {
        loop {
            let change = if adds {
                let choice = self.choices.get(self.right)?.clone();
                // Far less efficient items, such as those at the price 0, wait until the others are settled.
                let split = self.choices[self.split].clone();
                let is_far =
                    N::from(4) * choice.worth.clone() * split.weight < split.worth * choice.weight.clone();
                if is_far && self.left > self.settled {
                    return None;
                }
                self.right += 1;
                choice
            } else {
                self.left = (self.settled..self.left).next_back()?;
                self.choices[self.left].removal()
            };
            if self.may_improve(&self.greedy.with(&change), &self.choices[self.split]) {
                return Some(change);
            }
        }
    }

    /// Tries each unseen change on the state that suits it best. Where efficiencies tie, only a set that
    /// fills the knapsack ends the search, and this finds one far sooner.
    fn pair_up(&mut self, states: &[State<N>]) {
        for at in (self.settled..self.left).chain(self.right..self.choices.len()) {
            let change = if at < self.left { self.choices[at].removal() } else { self.choices[at].clone() };
            let fitting = &states[..states.partition_point(|state| state.with(&change).fits())];
            if let Some(state) = fitting.last().map(|state| state.with(&change))
                && state.worth > self.best.worth
            {
                self.best = self.record(state, change.index);
            }
        }
    }

    /// Whether the state would beat the best set if its room or excess were traded at this item's rate.
    fn may_improve(&self, state: &State<N>, rate: &Choice<N>) -> bool {
        let lead = state.worth.clone() - self.best.worth.clone() - N::from(1);
        lead * rate.weight.clone() >= state.excess.clone() * rate.worth.clone()
    }

    fn is_promising(&self, state: &State<N>) -> bool {
        let unseen = if state.fits() { Some(self.right) } else { (self.settled..self.left).next_back() };
        unseen.and_then(|at| self.choices.get(at)).is_some_and(|rate| self.may_improve(state, rate))
    }

    /// The undominated and promising states, with the change and without.
    fn branch(
        &mut self,
        states: &[State<N>],
        change: &Choice<N>,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Vec<State<N>>, Stop> {
        let mut merged: Vec<State<N>> = Vec::with_capacity(2 * states.len());
        let mut kept = states.iter().cloned().peekable();
        let mut changed = states.iter().map(|state| state.with(change)).peekable();
        let mut highest = None;
        loop {
            let is_changed = match (kept.peek(), changed.peek()) {
                (Some(a), Some(b)) => (&b.excess, &a.worth) < (&a.excess, &b.worth),
                (kept, _) => kept.is_none(),
            };
            let Some(mut state) = (if is_changed { changed.next() } else { kept.next() }) else {
                return Ok(merged);
            };
            *work += 1;
            if work.is_multiple_of(STATES_BETWEEN_CHECKS) {
                budget.check()?;
            }
            if highest.as_ref().is_some_and(|highest| state.worth <= *highest) {
                continue;
            }
            highest = Some(state.worth.clone());
            let (is_best, is_promising) =
                (state.fits() && state.worth > self.best.worth, self.is_promising(&state));
            if is_changed && (is_best || is_promising) {
                state = self.record(state, change.index);
            }
            if is_best {
                self.best = state.clone();
            }
            if is_promising {
                merged.push(state);
            }
        }
    }
}

impl<N: Whole> Choice<N> {
    fn removal(&self) -> Self {
        Self { index: self.index, weight: -self.weight.clone(), worth: -self.worth.clone() }
    }
}

impl<N: Whole> State<N> {
    fn fits(&self) -> bool {
        self.excess <= N::from(0)
    }

    fn with(&self, change: &Choice<N>) -> Self {
        let (excess, worth) =
            (self.excess.clone() + change.weight.clone(), self.worth.clone() + change.worth.clone());
        Self { excess, worth, change: self.change }
    }
}
