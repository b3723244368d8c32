//! Lets Ctrl-C, or another thread, stop a search that runs without the GIL.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyType};
use stackelsack::Error;

use crate::convert::raise;

/// Stops searches on other threads, which never see Ctrl-C themselves.
#[pyclass(frozen, module = "stackelsack._native")]
#[derive(Default)]
pub struct StopFlag(AtomicBool);

#[pymethods]
impl StopFlag {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn set(&self) {
        self.0.store(true, Relaxed);
    }

    /// Another process gets a flag of its own, so that any executor can be handed one.
    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, Bound<'py, PyTuple>) {
        (py.get_type::<Self>(), PyTuple::empty(py))
    }
}

#[derive(Default)]
pub struct Watch<'a> {
    flag: Option<&'a StopFlag>,
    /// What a signal handler raised: `KeyboardInterrupt`, as a rule.
    raised: OnceLock<PyErr>,
}

impl<'a> Watch<'a> {
    pub fn new(flag: Option<&'a StopFlag>) -> Self {
        Self { flag, raised: OnceLock::new() }
    }

    pub fn go_on(&self) -> ControlFlow<()> {
        if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
            self.raised.get_or_init(|| raised);
        }
        let stop = self.raised.get().is_some() || self.flag.is_some_and(|flag| flag.0.load(Relaxed));
        if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The result, and beside it what interrupted the work.
    pub fn salvage<T>(self, result: Result<T, Error>) -> PyResult<(T, Option<PyErr>)> {
        match (result, self.raised.into_inner()) {
            (Ok(result), raised) => Ok((result, raised)),
            (Err(error), raised) => Err(raised.unwrap_or_else(|| raise(error))),
        }
    }

    pub fn finish<T>(self, result: Result<T, Error>) -> PyResult<T> {
        let (result, raised) = self.salvage(result)?;
        raised.map_or(Ok(result), Err)
    }
}
