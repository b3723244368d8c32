//! The open parts of the game, highest bound first, shared among the threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use dashu_ratio::RBig;

use super::case::{Cases, Span};
use super::cover::Level;
use super::market::Plan;
use super::tree;
use crate::budget::{Budget, Reservation, Stop};
use crate::kernel::knapsack::Meter;

/// A search that has taken this many steps, a few milliseconds, is worth starting threads for.
const STEPS_ALONE: u64 = if cfg!(test) { 20_000 } else { 2_000_000 };

/// A range of cases; or in one case, the sold sets that begin as `path` does.
pub(super) struct Task {
    pub bound: f64,
    pub span: Span,
    pub path: Vec<bool>,
}

impl Task {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + self.path.len() + 16
    }
}

impl Ord for Task {
    fn cmp(&self, other: &Self) -> Ordering {
        let width = |task: &Self| task.span.last - task.span.first;
        // Going deep among equal bounds finds plans sooner, and keeps the queue short.
        let deeper = || width(other).cmp(&width(self)).then(self.path.len().cmp(&other.path.len()));
        self.bound.total_cmp(&other.bound).then_with(deeper)
    }
}

impl PartialOrd for Task {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Task {}

/// Improves the plan until it is proved best. On a stop, `bound` is lowered to what is still open.
pub(super) fn run(
    cases: &impl Cases,
    plan: &mut Plan,
    bound: &mut RBig,
    budget: &Budget,
) -> Result<(), Stop> {
    let (memory, best) = (budget.reserve(0)?, Level::new(plan.value.clone()));
    let root = Task { bound: -Level::new(-bound.clone()).low, span: cases.all(), path: Vec::new() };
    let (bytes, plan_so_far) = (root.bytes(), std::mem::take(plan));
    let state = State {
        plan: plan_so_far,
        best,
        open: [root].into(),
        taken: Vec::new(),
        waiting: 0,
        stop: None,
        bytes,
        memory,
    };
    let search =
        Search { budget, state: Mutex::new(state), changed: Condvar::new(), improvements: AtomicU64::new(0) };
    if !search.work(cases, STEPS_ALONE) {
        budget.in_parallel(|| search.work(cases, u64::MAX));
    }

    let state = search.state.into_inner().unwrap_or_else(PoisonError::into_inner);
    if let Ok(open) = RBig::try_from(state.bound()) {
        *bound = open.min(bound.clone()).max(state.plan.value.clone());
    }
    *plan = state.plan;
    state.stop.map_or(Ok(()), Err)
}

pub(super) struct Search<'a> {
    budget: &'a Budget<'a>,
    state: Mutex<State<'a>>,
    changed: Condvar,
    /// Lets a thread see without the lock whether its copy of the best value is out of date.
    improvements: AtomicU64,
}

struct State<'a> {
    plan: Plan,
    best: Level,
    open: BinaryHeap<Task>,
    /// The bounds of the tasks that threads have taken and not finished.
    taken: Vec<f64>,
    waiting: usize,
    stop: Option<Stop>,
    bytes: usize,
    memory: Reservation<'a>,
}

impl State<'_> {
    fn bound(&self) -> f64 {
        self.taken
            .iter()
            .copied()
            .chain(self.open.peek().map(|task| task.bound))
            .fold(self.best.low, f64::max)
    }
}

/// A thread's copy of the best value.
pub(super) struct Best {
    pub level: Level,
    improvements: u64,
}

impl<'a> Search<'a> {
    fn lock(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Works until the search is over, which is true; or until it has taken `most_steps`.
    fn work(&self, cases: &impl Cases, most_steps: u64) -> bool {
        let meter = Meter::new(self.budget);
        let mut best = Best { level: self.lock().best.clone(), improvements: 0 };
        while meter.steps() < most_steps {
            let Some(task) = self.take() else { return true };
            self.refresh(&mut best);
            let bound = task.bound;
            let _guard = StopOnPanic(self);
            let outcome = if cases.is_one_case(task.span) {
                let to_beat = best.level.clone();
                let case = cases.open(task.span, &to_beat, &meter);
                case.and_then(|case| tree::explore(&case, task, self, &mut best, &meter, most_steps))
            } else {
                self.split(cases, &task, &meter)
            };
            self.finish(bound, outcome);
        }
        false
    }

    fn split(&self, cases: &impl Cases, task: &Task, meter: &Meter) -> Result<(), Stop> {
        let Span { first, last } = task.span;
        let middle = first.midpoint(last);
        for span in [Span { first, last: middle }, Span { first: middle + 1, last }] {
            self.add(Task { bound: cases.bound(span, meter)?.min(task.bound), span, path: Vec::new() })?;
        }
        Ok(())
    }

    /// Waits for a task. `None` once the search is over.
    fn take(&self) -> Option<Task> {
        let mut state = self.lock();
        while state.stop.is_none() {
            if state.open.peek().is_some_and(|task| task.bound > state.best.low) {
                self.budget.report(state.best.low, state.bound());
                let task = state.open.pop()?;
                state.bytes -= task.bytes();
                state.taken.push(task.bound);
                return Some(task);
            }
            if state.taken.is_empty() {
                break;
            }
            state.waiting += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        None
    }

    /// A task that was stopped stays among those taken, so that its bound still counts.
    fn finish(&self, bound: f64, outcome: Result<(), Stop>) {
        let mut state = self.lock();
        if let Err(stop) = outcome {
            state.stop.get_or_insert(stop);
        } else if let Some(at) = state.taken.iter().position(|&taken| taken == bound) {
            state.taken.swap_remove(at);
        }
        if state.waiting > 0 {
            self.changed.notify_all();
        }
    }

    pub fn add(&self, task: Task) -> Result<(), Stop> {
        let mut state = self.lock();
        if task.bound > state.best.low {
            let bytes = state.bytes + task.bytes();
            state.memory.resize(bytes)?;
            state.bytes = bytes;
            state.open.push(task);
            if state.waiting > 0 {
                self.changed.notify_one();
            }
        }
        state.stop.map_or(Ok(()), Err)
    }

    pub fn offer(&self, plan: Plan) {
        let mut state = self.lock();
        if plan.value > state.plan.value {
            state.best = Level::new(plan.value.clone());
            state.plan = plan;
            self.improvements.fetch_add(1, Release);
            self.budget.report(state.best.low, state.bound());
        }
    }

    pub fn refresh(&self, best: &mut Best) {
        let improvements = self.improvements.load(Acquire);
        if improvements != best.improvements {
            *best = Best { level: self.lock().best.clone(), improvements };
        }
    }
}

/// Wakes the other threads if this one panics, so that a fault shows as a panic and not as a hang.
struct StopOnPanic<'a, 'b>(&'a Search<'b>);

impl Drop for StopOnPanic<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.finish(0.0, Err(Stop::Interrupt));
        }
    }
}
