//! Hands out the open nodes, on several threads once that pays.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::queue::{Node, Queue, Ticket};
use super::state::Search;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;

/// Taking a node from the queue and putting its parts back.
const STEPS_PER_NODE: usize = 128;

impl<S: Send + Sync> Search<'_, S> {
    /// Calls `split` on every node that can beat the incumbent, until none is left. The roots must hold all
    /// better strategies. `split` offers each such strategy of its node, or adds a node that holds it.
    ///
    /// `meter` has counted the solver's work so far.
    pub fn explore<N: Node>(
        &self,
        roots: impl IntoIterator<Item = N>,
        meter: &Meter,
        split: impl Fn(N, &Turn<S, N>) -> Result<(), Stop> + Sync,
    ) -> Result<(), Stop> {
        let open = Open::new(self, roots, meter)?;
        if !open.work(&split, self.budget.tuning.frame.steps_alone) {
            self.budget.in_parallel(|| open.work(&split, u64::MAX));
        }
        open.lock().stop.map_or(Ok(()), Err)
    }

    /// As [`Search::explore`], on this thread and for about so many steps. False if they were not enough: the nodes
    /// are then forgotten, and only the incumbent and the bound stay.
    pub fn explore_briefly<N: Node>(
        &self,
        roots: impl IntoIterator<Item = N>,
        steps: u64,
        meter: &Meter,
        split: impl FnMut(N, &Turn<S, N>) -> Result<(), Stop>,
    ) -> Result<bool, Stop> {
        let open = Open::new(self, roots, meter)?;
        let is_over = open.work(split, steps);
        open.lock().stop.map_or(Ok(is_over), Err)
    }

    /// As [`Search::explore`], one node at a time, for nodes whose kernels use all threads themselves.
    pub fn explore_one_by_one<N: Node>(
        &self,
        roots: impl IntoIterator<Item = N>,
        meter: &Meter,
        split: impl FnMut(N, &Turn<S, N>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let open = Open::new(self, roots, meter)?;
        open.work(split, u64::MAX);
        open.lock().stop.map_or(Ok(()), Err)
    }
}

/// What the threads share.
struct Open<'a, S, N> {
    search: &'a Search<'a, S>,
    shared: Mutex<Shared<'a, N>>,
    changed: Condvar,
}

struct Shared<'a, N> {
    queue: Queue<'a, N>,
    idle_threads: usize,
    stop: Option<Stop>,
}

impl<'a, S, N: Node> Open<'a, S, N> {
    fn new(
        search: &'a Search<'a, S>,
        roots: impl IntoIterator<Item = N>,
        meter: &Meter,
    ) -> Result<Self, Stop> {
        let mut queue = Queue::new(search.budget.reserve(0)?);
        for root in roots {
            let bound = root.bound();
            queue.push(root, bound, 0)?;
        }
        search.advance(0, meter.spent(), queue.bound())?;
        Ok(Self {
            search,
            shared: Mutex::new(Shared { queue, idle_threads: 0, stop: None }),
            changed: Condvar::new(),
        })
    }

    /// Works until the search is over, and says so; or until it has taken `most_steps`.
    fn work(&self, mut split: impl FnMut(N, &Turn<S, N>) -> Result<(), Stop>, most_steps: u64) -> bool {
        let _guard = StopOnPanic(self);
        let meter = Meter::new(self.search.budget);
        let mut turn = Turn {
            meter: &meter,
            search: self.search,
            open: self,
            bound: f64::INFINITY,
            began_at: 0,
            ends_at: most_steps,
            improvements: u64::MAX.into(),
            incumbent: RefCell::default(),
            set_aside: Cell::default(),
        };
        while meter.spent() < most_steps {
            let Some((node, ticket)) = self.take(&turn) else { return true };
            (turn.bound, turn.began_at) = (ticket.bound, meter.spent());
            let end = meter.spend(STEPS_PER_NODE).and_then(|()| self.search.replay_if_due());
            let end = end.and_then(|()| split(node, &turn));
            if let Err(stop) = end.and_then(|()| self.finish(ticket, meter.spent() - turn.began_at)) {
                self.stop(stop);
            }
        }
        false
    }

    /// Waits for a node. `None` once the search is over.
    fn take(&self, turn: &Turn<S, N>) -> Option<(N, Ticket)> {
        let mut shared = self.lock();
        while shared.stop.is_none() {
            let taken = shared.queue.take(turn.incumbent().low);
            if taken.is_some() || !shared.queue.is_running() {
                return taken;
            }
            shared.idle_threads += 1;
            shared = self.changed.wait(shared).unwrap_or_else(PoisonError::into_inner);
            shared.idle_threads -= 1;
        }
        None
    }

    fn finish(&self, ticket: Ticket, steps: u64) -> Result<(), Stop> {
        let open = self.change(|shared| {
            shared.queue.finish(ticket, steps);
            shared.queue.bound()
        });
        self.search.advance(1, steps, open)
    }
}

impl<'a, S, N> Open<'a, S, N> {
    fn lock(&self) -> MutexGuard<'_, Shared<'a, N>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes what is shared, and wakes the threads that wait for that.
    fn change<T>(&self, change: impl FnOnce(&mut Shared<'a, N>) -> T) -> T {
        let mut shared = self.lock();
        if shared.idle_threads > 0 {
            self.changed.notify_all();
        }
        change(&mut shared)
    }

    /// The other threads meet the stop at their next look at the budget.
    fn stop(&self, stop: Stop) {
        let first = self.search.budget.stop(stop).err();
        self.change(|shared| shared.stop = first);
    }
}

/// One thread's work on one node.
pub(crate) struct Turn<'t, 'a, S, N> {
    pub meter: &'t Meter<'t>,
    pub search: &'t Search<'t, S>,
    open: &'t Open<'a, S, N>,
    bound: f64,
    began_at: u64,
    ends_at: u64,
    improvements: Cell<u64>,
    incumbent: RefCell<Rc<Value>>,
    /// The last cutoff that the search has been told of.
    set_aside: Cell<f64>,
}

impl<S, N: Node> Turn<'_, '_, S, N> {
    /// The value to beat, which other threads raise too. Cheap enough to ask at every branching.
    pub fn incumbent(&self) -> Rc<Value> {
        let improvements = self.search.improvements();
        if self.improvements.replace(improvements) != improvements {
            self.incumbent.replace(Rc::new(self.search.incumbent()));
        }
        self.incumbent.borrow().clone()
    }

    /// The highest bound that is within the gap of the incumbent. The solver may drop whatever is not above it, as the
    /// search from now on claims no lower bound.
    pub fn cutoff_within_gap(&self) -> f64 {
        let cutoff = self.search.within_gap_of(self.incumbent().low);
        if self.set_aside.replace(cutoff) != cutoff && cutoff > self.incumbent().low {
            self.search.set_aside(cutoff);
        }
        cutoff
    }

    /// Counts nodes that the turn has searched without the queue.
    pub fn count_nodes(&self, count: u64) {
        self.search.count_nodes(count);
    }

    /// Queues a part of the node, unless its bound rules it out.
    pub fn add(&self, part: N) -> Result<(), Stop> {
        let bound = part.bound().min(self.bound);
        if bound <= self.incumbent().low && !part.is_heuristic() {
            return Ok(());
        }
        self.open.change(|shared| shared.queue.push(part, bound, self.meter.spent() - self.began_at))
    }

    /// The steps of the whole search so far, but for other turns that are under way.
    pub fn steps_so_far(&self) -> u64 {
        self.search.steps() + self.meter.spent() - self.began_at
    }

    /// Whether a long turn should add what is left of its node and end, so that threads can start.
    pub fn is_up(&self) -> bool {
        self.meter.spent() >= self.ends_at
    }
}

/// Wakes the other threads if this one panics, so that a fault shows as a panic and not as a hang.
struct StopOnPanic<'t, 'a, S, N>(&'t Open<'a, S, N>);

impl<S, N> Drop for StopOnPanic<'_, '_, S, N> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(Stop::Interrupt);
        }
    }
}
