//! Lets Ctrl-C, or a function of Python's, stop a search that runs without the GIL.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use pyo3::prelude::*;
use stackelsack::{Error, Progress, Solver};
use stackelsack_cli::Standing;

use crate::convert::raise;
use crate::options::Options;

const CALLS_A_SECOND: f64 = 10.0;

/// What came of some work, and the exception that ended it early. Python unpacks the pair.
pub type Salvaged<T> = (T, Option<PyErr>);

#[derive(Default)]
pub struct Watch {
    /// It is given the seconds so far, how many searches are done, and the value and the bound in words. It
    /// answers whether to stop.
    watcher: Option<Py<PyAny>>,
    calls: AtomicU64,
    /// What it or a signal handler raised: `KeyboardInterrupt`, as a rule.
    raised: OnceLock<PyErr>,
}

impl Watch {
    pub fn solver<'a>(&'a self, options: &'a Options) -> Solver<'a> {
        Solver::new(&options.0).watch(|progress| self.go_on(0, progress))
    }

    pub fn new(watcher: Option<Py<PyAny>>) -> Self {
        Self { watcher, ..Self::default() }
    }

    pub fn go_on(&self, done: usize, progress: Progress) -> ControlFlow<()> {
        let seconds = progress.elapsed.as_secs_f64();
        let due = (seconds * CALLS_A_SECOND) as u64;
        let must_stop = |py: Python<'_>| {
            py.check_signals()?;
            match self.watcher.as_ref().filter(|_| self.calls.fetch_max(due, Relaxed) < due) {
                Some(watcher) => {
                    watcher.call1(py, (seconds, done, Standing::from(progress).to_string()))?.is_truthy(py)
                }
                None => Ok(false),
            }
        };
        let stop = Python::try_attach(must_stop).unwrap_or(Ok(false)).unwrap_or_else(|raised| {
            self.raised.get_or_init(|| raised);
            true
        });
        if stop || self.raised.get().is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// A result beside what interrupted the work. Without a result, that comes before any other error.
    pub fn salvage<T>(self, result: Result<T, Error>) -> PyResult<Salvaged<T>> {
        match (result, self.raised.into_inner()) {
            (Ok(result), raised) => Ok((result, raised)),
            (Err(error), raised) => Err(raised.unwrap_or_else(|| raise(error))),
        }
    }

    /// What was done before the work `ended`, however that was.
    pub fn keep<T>(self, done: T, ended: Result<(), Error>) -> Salvaged<T> {
        (done, self.raised.into_inner().or(ended.err().map(raise)))
    }

    pub fn finish<T>(self, result: Result<T, Error>) -> PyResult<T> {
        let (result, raised) = self.salvage(result)?;
        raised.map_or(Ok(result), Err)
    }
}
