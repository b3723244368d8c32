//! Keyword arguments as the library's options. `None` leaves the library's default.

use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use stackelsack::parse_size;

use crate::convert::{number, parsed, raise};

#[pyclass(frozen, module = "stackelsack._native")]
pub struct Options(pub stackelsack::Options);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (
        model = "objective", follower = "greedy", no_subsidy = false, algorithm = "auto",
        tolerance = None, time_limit = None, memory_limit = None, threads = None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "one for each keyword")]
    fn new(
        model: &str,
        follower: &str,
        no_subsidy: bool,
        algorithm: &str,
        tolerance: Option<Bound<'_, PyAny>>,
        time_limit: Option<f64>,
        memory_limit: Option<Bound<'_, PyAny>>,
        threads: Option<i64>,
    ) -> PyResult<Self> {
        let mut options = stackelsack::Options::new(parsed(model)?, parsed(follower)?);
        (options.no_subsidy, options.algorithm) = (no_subsidy, parsed(algorithm)?);
        if let Some(tolerance) = tolerance {
            options.tolerance = number(&tolerance, "tolerance")?;
        }
        if time_limit.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            return Err(PyValueError::new_err("time_limit: write seconds, such as 10 or 0.5"));
        }
        options.time_limit = time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        if let Some(size) = memory_limit {
            options.memory_limit = parse_size(&size.str()?.to_cow()?).map_err(raise)?;
        }
        options.threads = threads.map(|threads| threads.try_into().unwrap_or(0));
        options.validate().map_err(raise)?;
        Ok(Self(options))
    }
}

#[pyclass(frozen, module = "stackelsack._native")]
pub struct ReadOptions(pub stackelsack::ReadOptions);

#[pymethods]
impl ReadOptions {
    #[new]
    fn new(
        capacity: Option<Bound<'_, PyAny>>,
        leader: Option<&str>,
        sheet: Option<String>,
        columns: Vec<(String, String)>,
        decimal: Option<&str>,
        encoding: Option<String>,
    ) -> PyResult<Self> {
        let mut options = stackelsack::ReadOptions::default();
        options.capacity = capacity.map(|capacity| number(&capacity, "capacity")).transpose()?;
        options.leader = leader.map(parsed).transpose()?;
        options.decimal = decimal.map(parsed).transpose()?;
        for (column, heading) in columns {
            options.columns.push((parsed(&column)?, heading));
        }
        (options.sheet, options.encoding) = (sheet, encoding);
        Ok(Self(options))
    }
}
