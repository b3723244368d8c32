//! Time, memory, threads and interruption: the one budget that every search runs under.

mod clock;
mod footprint;
mod memory;
mod meter;
mod share;
mod status;
mod system;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Duration;

use crate::{Options, Statistics, Tuning};
use clock::{Clock, Ledger};
pub(crate) use footprint::refuse_unless_it_fits;
use memory::Memory;
pub(crate) use memory::{Reservation, refuse_without_room};
pub(crate) use meter::{Meter, allowance_after};
pub(crate) use share::{Pace, Share};
pub use status::Status;
pub(crate) use status::{Stop, if_it_fits};

pub(crate) const WATCH_INTERVAL: Duration = Duration::from_millis(20);
/// What a replay gets however low the limit is.
const GRACE_MEMORY: usize = 16 << 20;

/// How far a search has come. The figures are rounded, and for display only.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the search began.
    pub elapsed: Duration,
    /// The best value so far.
    pub value: f64,
    /// No prices earn more. Infinite until the search has a bound.
    pub bound: f64,
    /// How many nodes have been searched.
    pub nodes: u64,
}

pub(crate) type Watcher<'a> = &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync);

pub(crate) struct Budget<'a> {
    pub tuning: Tuning,
    ledger: Arc<Ledger>,
    clock: Clock,
    time_limit: Option<Duration>,
    stopped: OnceLock<Stop>,
    /// The search stops this many microseconds before the limit, to leave time for a replay.
    kept_back_micros: AtomicU64,
    memory: Memory,
    threads: Option<usize>,
    pool: OnceLock<Option<rayon::ThreadPool>>,
    watcher: Watcher<'a>,
    /// Python sees Ctrl-C on its own thread only, so no other thread calls the watcher.
    caller: ThreadId,
    next_watch_micros: AtomicU64,
    price_unit: f64,
    progress: Mutex<Progress>,
    #[cfg(test)]
    pub checks_left: std::sync::atomic::AtomicI64,
}

impl<'a> Budget<'a> {
    /// Starts the clock. `price_unit` turns reported figures into the user's numbers.
    pub fn new(options: &Options, price_unit: f64, watcher: Watcher<'a>) -> Self {
        let counts_steps = options.tuning.counts_steps || options.time_limit.is_none();
        Self {
            tuning: options.tuning,
            ledger: Arc::new(Ledger::new()),
            clock: if counts_steps { Clock::Steps } else { Clock::Wall },
            time_limit: options.time_limit,
            stopped: OnceLock::new(),
            kept_back_micros: AtomicU64::new(0),
            memory: Memory::new(options.memory_limit.try_into().unwrap_or(usize::MAX)),
            threads: options.threads,
            pool: OnceLock::new(),
            watcher,
            caller: thread::current().id(),
            next_watch_micros: AtomicU64::new(WATCH_INTERVAL.as_micros() as u64),
            price_unit,
            progress: Mutex::new(Progress {
                elapsed: Duration::ZERO,
                value: 0.0,
                bound: f64::INFINITY,
                nodes: 0,
            }),
            #[cfg(test)]
            checks_left: i64::MAX.into(),
        }
    }

    /// A budget for the replay at the end of this one: the time that is left, and `grace` more.
    pub fn overtime(&self, grace: Duration) -> Self {
        let is_interrupted = self.stopped.get() == Some(&Stop::Interrupt);
        let (clock, end) =
            if is_interrupted { (Clock::Wall, Some(Duration::ZERO)) } else { (self.clock, self.time_limit) };
        Self {
            ledger: self.ledger.clone(),
            clock,
            time_limit: end.map(|end| end.max(self.ledger.time(clock)).saturating_add(grace)),
            stopped: OnceLock::new(),
            kept_back_micros: AtomicU64::new(0),
            memory: Memory::new(self.memory.limit.max(GRACE_MEMORY)),
            pool: OnceLock::new(),
            // A watcher that has asked to stop would ask again.
            watcher: if is_interrupted { &unwatched } else { self.watcher },
            next_watch_micros: self.next_watch_micros.load(Relaxed).into(),
            progress: Mutex::new(*self.lock_progress()),
            #[cfg(test)]
            checks_left: i64::MAX.into(),
            ..*self
        }
    }

    /// [`Budget::aside`], for `time` at most.
    fn aside_for<T>(&self, time: Option<Duration>, search: impl FnOnce(&Budget) -> T) -> T {
        let watcher =
            |Progress { elapsed, .. }| (self.watcher)(Progress { elapsed, ..*self.lock_progress() });
        let end = time.map(|time| self.now().saturating_add(time));
        let aside = Budget {
            ledger: self.ledger.clone(),
            time_limit: end.into_iter().chain(self.time_limit).min(),
            stopped: self.stopped.clone(),
            kept_back_micros: AtomicU64::new(0),
            memory: Memory::new(self.memory.left()),
            pool: OnceLock::new(),
            watcher: &watcher,
            next_watch_micros: self.next_watch_micros.load(Relaxed).into(),
            progress: Mutex::new(*self.lock_progress()),
            #[cfg(test)]
            checks_left: self.checks_left.load(Relaxed).into(),
            ..*self
        };
        let result = search(&aside);
        self.next_watch_micros.store(aside.next_watch_micros.load(Relaxed), Relaxed);
        #[cfg(test)]
        self.checks_left.store(aside.checks_left.load(Relaxed), Relaxed);
        if aside.stopped.get() == Some(&Stop::Interrupt) {
            _ = self.stop(Stop::Interrupt);
        }
        result
    }

    /// A budget for one phase of this one, on the same clock. It ends after `time` at the latest, and has memory of
    /// its own. Its end is not the end of this one.
    pub fn phase<'b>(&self, time: Option<Duration>, memory: usize, watcher: Watcher<'b>) -> Budget<'b> {
        let end = time.map(|time| self.now().saturating_add(time));
        Budget {
            ledger: self.ledger.clone(),
            clock: self.clock,
            time_limit: end.into_iter().chain(self.time_limit).min(),
            memory: Memory::new(memory),
            threads: self.threads,
            ..Budget::new(&Options { tuning: self.tuning, ..Options::default() }, self.price_unit, watcher)
        }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.now()))
    }

    /// Ends the search this long before the time limit, but for a quarter of it at most.
    pub fn keep_back(&self, time: Duration) {
        let most = self.time_limit.unwrap_or_default() / 4;
        self.kept_back_micros.store(time.min(most).as_micros() as u64, Relaxed);
    }

    /// The time on the wall, for display only. Whatever steers a search asks [`Budget::now`].
    pub fn elapsed(&self) -> Duration {
        self.ledger.time(Clock::Wall)
    }

    /// The time that limits are held against. It counts steps unless the user has set a time limit.
    pub fn now(&self) -> Duration {
        self.ledger.time(self.clock)
    }

    /// The work of all meters that have ended.
    pub fn statistics(&self) -> Statistics {
        self.ledger.statistics()
    }

    /// Whether the search may go on; once not, never again. It reads the clock, so call it about once a
    /// millisecond of work, from any thread.
    pub fn check(&self) -> Result<(), Stop> {
        #[cfg(test)]
        if self.checks_left.fetch_sub(1, Relaxed) <= 0 {
            return self.stop(Stop::Interrupt);
        }
        if let Some(&stop) = self.stopped.get() {
            return Err(stop);
        }
        let elapsed = self.elapsed();
        let kept_back = Duration::from_micros(self.kept_back_micros.load(Relaxed));
        let now = if self.clock == Clock::Wall { elapsed } else { self.now() };
        if self.time_limit.is_some_and(|limit| now + kept_back >= limit) {
            return self.stop(Stop::Time);
        }
        let watch_is_due = elapsed.as_micros() as u64 >= self.next_watch_micros.load(Relaxed);
        if watch_is_due && thread::current().id() == self.caller {
            self.next_watch_micros.store((elapsed + WATCH_INTERVAL).as_micros() as u64, Relaxed);
            let progress = Progress { elapsed, ..*self.lock_progress() };
            if (self.watcher)(progress).is_break() {
                return self.stop(Stop::Interrupt);
            }
        }
        Ok(())
    }

    /// Stops the search on every thread. The first reason stays.
    pub fn stop(&self, stop: Stop) -> Result<(), Stop> {
        Err(*self.stopped.get_or_init(|| stop))
    }

    /// Passes a value and a bound, in whole units, on to the watcher.
    pub fn report(&self, value: f64, bound: f64, nodes: u64) {
        let mut progress = self.lock_progress();
        *progress =
            Progress { value: value * self.price_unit, bound: bound * self.price_unit, nodes, ..*progress };
    }

    fn lock_progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Claims memory before a table or list is allocated. A refusal does not end the search, so that
    /// the solver can turn to a leaner method.
    pub fn reserve(&self, bytes: usize) -> Result<Reservation<'_>, Stop> {
        self.memory.reserve(bytes)
    }

    /// How many bytes can still be reserved.
    pub fn memory_left(&self) -> usize {
        self.memory.left()
    }

    /// How many threads [`Budget::in_parallel`] has. Asking the system for its cores reads files, so
    /// ask only once the work has proved long.
    pub fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from));
        self.threads.map_or(cores, |threads| threads.min(cores))
    }

    /// Runs `work` once on each thread, and returns the results. The threads start at the first call; the
    /// calling thread keeps the watcher informed meanwhile.
    pub fn in_parallel<T: Send>(&self, work: impl Fn() -> T + Sync) -> Vec<T> {
        let start = || rayon::ThreadPoolBuilder::new().num_threads(self.threads()).build().ok();
        let Some(pool) = self.pool.get_or_init(|| (self.threads() > 1).then(start).flatten()) else {
            return vec![work()];
        };
        let (sender, receiver) = mpsc::channel();
        let work = &work;
        pool.in_place_scope(|scope| {
            scope.spawn_broadcast(move |_, _| drop(sender.send(work())));
            let mut results = Vec::new();
            while results.len() < pool.current_num_threads() {
                match receiver.recv_timeout(WATCH_INTERVAL) {
                    Ok(result) => results.push(result),
                    // The workers meet a stop at their own next check.
                    Err(RecvTimeoutError::Timeout) => drop(self.check()),
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
            results
        })
    }
}

/// The watcher of a search that nobody watches.
pub(crate) fn unwatched(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_watcher_on_the_calling_thread_stops_all_workers() {
        let caller = thread::current().id();
        let watcher = |progress: Progress| {
            assert_eq!((thread::current().id(), progress.value, progress.bound), (caller, 1.5, 4.0));
            ControlFlow::Break(())
        };
        let budget = Budget::new(&Options::default(), 0.5, &watcher);
        budget.report(3.0, 8.0, 1);
        let stops = budget.in_parallel(|| std::iter::repeat_with(|| budget.check()).find_map(Result::err));
        assert_eq!(stops, vec![Some(Stop::Interrupt); budget.threads()]);
    }
}
