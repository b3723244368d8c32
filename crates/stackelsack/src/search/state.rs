//! What a search knows: its incumbent, its bound and its statistics; and when that is enough to end it.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use dashu_ratio::RBig;

use super::incumbent::{Conclusion, Incumbent, Judge, Replay, SEARCH_STEPS_PER_REPLAY_STEP};
use crate::budget::{Budget, Meter, Stop};
use crate::kernel::Value;
use crate::{Error, Status};

/// Covers the rounding of the test for the gap, and that of a bound when it is shortened for people.
const GAP_MARGIN: f64 = 1e-11;
/// In steps: some hundredths of a second.
const LONG_PREPARATION: u64 = 1 << 26;

/// A search among strategies of type `S`.
pub(crate) struct Search<'a, S> {
    pub(super) budget: &'a Budget<'a>,
    judge: Judge<'a, S>,
    /// The search may end once the value is this share of the bound.
    enough: f64,
    /// What 1 is in the units in which the budget reports.
    unit: f64,
    /// No replay is due sooner, though `prepare` may make one.
    steps_before_replay: u64,
    state: Mutex<State<S>>,
    /// Lets a thread see without the lock whether its copy of the incumbent's value is out of date.
    improvements: AtomicU64,
}

struct State<S> {
    incumbent: Incumbent<S>,
    /// The bound that the solver has stated, exactly, and as a float that is not below it.
    stated: RBig,
    stated_high: f64,
    /// The highest bound of an open node.
    open: f64,
    /// The highest bound of a node that the solver has given up on.
    aside: f64,
    nodes: u64,
    steps: u64,
}

/// How a search ended.
pub(crate) struct Outcome {
    pub status: Status,
    pub value: RBig,
    pub bound: RBig,
    /// `None` if even selling nothing was too hard to replay.
    pub replay: Option<Replay>,
    pub nodes: u64,
}

impl<'a, S> Search<'a, S> {
    /// Starts from the strategy that sells nothing. No value is above `bound`.
    pub fn new(budget: &'a Budget<'a>, judge: Judge<'a, S>, gap: f64, bound: RBig) -> Self {
        let state = State {
            incumbent: Incumbent::selling_nothing(),
            stated_high: Value::new(bound.clone()).high(),
            stated: bound,
            open: f64::INFINITY,
            aside: 0.0,
            nodes: 0,
            steps: 0,
        };
        let enough = 1.0 - gap + GAP_MARGIN.min(gap * (1.0 - gap));
        let (state, improvements) = (Mutex::new(state), AtomicU64::new(0));
        Self { budget, judge, enough, unit: 1.0, steps_before_replay: 0, state, improvements }
    }

    /// For a search that counts in another unit than the budget's reports do.
    pub fn counting_in(self, unit: f64) -> Self {
        Self { unit, ..self }
    }

    /// A replay costs at least `steps`. The first waits until they are earned, so a short search replays only at its
    /// end. Under a time limit it does not wait, as the search must learn early how much time to keep back.
    pub fn with_replays_of(self, steps: u64) -> Self {
        let waits = self.budget.time_left().is_none();
        Self { steps_before_replay: if waits { steps * SEARCH_STEPS_PER_REPLAY_STEP } else { 0 }, ..self }
    }

    fn lock(&self) -> MutexGuard<'_, State<S>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The value to beat.
    pub fn incumbent(&self) -> Value {
        self.lock().incumbent.value.clone()
    }

    pub fn steps(&self) -> u64 {
        self.lock().steps
    }

    pub fn improvements(&self) -> u64 {
        self.improvements.load(Acquire)
    }

    /// Keeps the strategy if it beats the incumbent. Like every method that can end the search, it then
    /// fails with [`Stop::Enough`].
    pub fn offer(&self, value: RBig, strategy: S) -> Result<(), Stop> {
        let mut state = self.lock();
        if value > state.incumbent.value.exact {
            state.incumbent.replace(value, strategy);
            self.take_note_of_incumbent(&state);
        }
        self.review(&state)
    }

    /// As [`Search::offer`], for a strategy whose value is the payoff of this replay.
    pub fn offer_replayed(&self, replay: Replay, strategy: S) -> Result<(), Stop> {
        let mut state = self.lock();
        if replay.payoff > state.incumbent.value.exact {
            state.incumbent.replace_by_replayed(replay, strategy);
            self.take_note_of_incumbent(&state);
        }
        self.review(&state)
    }

    /// Takes this strategy for the first one, in place of selling nothing, even if it earns less than that.
    pub fn start_from(&self, replay: Replay, strategy: S) -> Result<(), Stop> {
        let mut state = self.lock();
        state.incumbent.replace_by_replayed(replay, strategy);
        state.aside = state.aside.min(state.incumbent.value.low);
        self.take_note_of_incumbent(&state);
        self.review(&state)
    }

    /// A bound up to this is within the gap of `value`.
    pub(super) fn within_gap_of(&self, value: f64) -> f64 {
        if value > 0.0 && self.enough < 1.0 {
            value.max(value / self.enough * (1.0 - GAP_MARGIN))
        } else {
            value
        }
    }

    /// Gives up on a node without ruling it out, so that its bound counts to the end.
    pub fn set_aside(&self, bound: f64) {
        let mut state = self.lock();
        state.aside = state.aside.max(bound);
    }

    /// No strategy that beats the incumbent is worth more than `bound`.
    pub fn lower_bound_to(&self, bound: RBig) -> Result<(), Stop> {
        let mut state = self.lock();
        if bound < state.stated {
            (state.stated_high, state.stated) = (Value::new(bound.clone()).high(), bound);
        }
        self.review(&state)
    }

    pub(super) fn count_nodes(&self, count: u64) {
        self.lock().nodes += count;
    }

    /// Takes in the work on so many nodes, after which no open one has a bound above `open`.
    pub(super) fn advance(&self, nodes: u64, steps: u64, open: f64) -> Result<(), Stop> {
        let mut state = self.lock();
        (state.nodes, state.steps, state.open) =
            (state.nodes + nodes, state.steps + steps, state.open.min(open));
        self.review(&state)
    }

    /// Replays the incumbent if the search has earned the steps for it. Its prices may earn more than was
    /// planned, and even meet the bound.
    pub(super) fn replay_if_due(&self) -> Result<(), Stop> {
        let state = self.lock();
        if state.steps < self.steps_before_replay { Ok(()) } else { self.replay_on_credit(state, 0) }
    }

    /// Does work that must come before the first node. If it proves long, the incumbent is replayed first, as its
    /// prices may meet the bound already.
    pub fn prepare<T>(&self, meter: &Meter, work: impl Fn() -> Result<T, Stop>) -> Result<T, Stop> {
        match meter.within(LONG_PREPARATION, &work) {
            Ok(Some(done)) => Ok(done),
            Ok(None) | Err(Stop::Memory) => {
                self.replay_on_credit(self.lock(), 32 * LONG_PREPARATION).and_then(|()| work())
            }
            Err(stop) => Err(stop),
        }
    }

    fn replay_on_credit(&self, mut state: MutexGuard<'_, State<S>>, credit: u64) -> Result<(), Stop> {
        let steps = state.steps + credit;
        let Some(trial) = state.incumbent.begin_trial(steps, &self.budget.tuning) else { return Ok(()) };
        drop(state);
        let (meter, start) = (Meter::new(self.budget), self.budget.now());
        // A fault in the prices shows in the last replay, and a stop at the search's next look at the budget.
        let replay =
            meter.within(trial.allowance, || Ok((self.judge)(trial.strategy.as_deref(), &meter).ok()));
        let mut state = self.lock();
        state.incumbent.end_trial(trial, replay?.flatten(), meter.spent(), self.budget.now() - start);
        self.take_note_of_incumbent(&state);
        self.review(&state)
    }

    fn take_note_of_incumbent(&self, State { incumbent, .. }: &State<S>) {
        self.improvements.fetch_add(1, Release);
        self.budget.keep_back(incumbent.replay_time * if incumbent.is_replayed() { 0 } else { 2 });
    }

    /// Reports the progress, and ends the search if the incumbent is good enough.
    fn review(&self, state: &State<S>) -> Result<(), Stop> {
        let value = &state.incumbent.value;
        let bound = state.stated_high.min(state.open.max(state.aside)).max(value.low);
        self.budget.report(value.low * self.unit, bound * self.unit, state.nodes);
        let meets_stated = value.low.next_up() >= state.stated_high && value.exact >= state.stated;
        let is_within_gap = self.enough < 1.0 && value.low >= self.enough * bound;
        if meets_stated || is_within_gap { self.budget.stop(Stop::Enough) } else { Ok(()) }
    }

    /// `end` is how the solver came back: `Ok` means that it has ruled out every better strategy, or set it aside.
    /// A replay may go on for `grace` after a stop.
    pub fn conclude(self, end: Result<(), Stop>, grace: Duration) -> Result<Outcome, Error> {
        let State { incumbent, stated, open, aside, nodes, .. } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let open = if end.is_ok() { aside } else { open.max(aside) };
        let bound = RBig::try_from(open).ok().filter(|open| *open < stated).unwrap_or(stated);
        let bound = bound.max(incumbent.value.exact.clone());
        let Conclusion { replayed, gave_way } = incumbent.conclude(self.judge, self.budget, grace)?;
        let (value, replay) = replayed.map_or((RBig::ZERO, None), |done| (done.value, Some(done.replay)));
        let stopped = gave_way.unwrap_or(end.map_or_else(Status::from, |()| Status::PrecisionLimit));
        let status = if value == bound { Status::Optimal } else { stopped };
        Ok(Outcome { status, value, bound, replay, nodes })
    }
}
