//! Keyword arguments as the library's options. `None` leaves the library's default.

use std::path::PathBuf;
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping};
use stackelsack::parse_size;

use crate::convert::{number, parsed, raise};
use crate::settings::settings;

#[pyclass(frozen, module = "stackelsack._native")]
pub struct Options(pub stackelsack::Options);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (
        *, algorithm = "auto", tolerance = None, gap = None, time_limit = None, memory_limit = None, threads = None,
        **rules,
    ))]
    fn new(
        algorithm: &str,
        tolerance: Option<Bound<'_, PyAny>>,
        gap: Option<Bound<'_, PyAny>>,
        time_limit: Option<f64>,
        memory_limit: Option<Bound<'_, PyAny>>,
        threads: Option<i64>,
        rules: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let mut options = stackelsack::Options::default().with_settings(settings(rules)?);
        options.algorithm = parsed(algorithm)?;
        if let Some(tolerance) = tolerance {
            options.tolerance = number(&tolerance, "tolerance")?;
        }
        options.gap = gap.map(|gap| number(&gap, "gap")).transpose()?;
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
    #[pyo3(signature = (
        *, capacity = None, leader = None, sheet = None, columns = None, decimal = None, encoding = None,
        layout = None, instance = None, tables = None, model = None, ignore_unused = false,
    ))]
    #[expect(clippy::too_many_arguments, reason = "one for each keyword")]
    fn new(
        capacity: Option<Bound<'_, PyAny>>,
        leader: Option<&str>,
        sheet: Option<Bound<'_, PyAny>>,
        columns: Option<Bound<'_, PyMapping>>,
        decimal: Option<&str>,
        encoding: Option<String>,
        layout: Option<&str>,
        instance: Option<Bound<'_, PyAny>>,
        tables: Option<Vec<PathBuf>>,
        model: Option<&str>,
        ignore_unused: bool,
    ) -> PyResult<Self> {
        let mut options = stackelsack::ReadOptions::default();
        options.capacity = capacity.map(|capacity| number(&capacity, "capacity")).transpose()?;
        options.leader = leader.map(parsed).transpose()?;
        options.decimal = decimal.map(parsed).transpose()?;
        let columns: Option<Vec<(String, String)>> =
            columns.map(|columns| columns.items()?.extract()).transpose()?;
        for (column, heading) in columns.unwrap_or_default() {
            options.columns.push((parsed(&column)?, heading));
        }
        // A name, or a position.
        let text = |object: Option<Bound<'_, PyAny>>| {
            object.map(|object| object.str()?.extract::<String>()).transpose()
        };
        (options.sheet, options.instance) = (text(sheet)?, text(instance)?);
        (options.tables, options.model) = (tables.unwrap_or_default(), model.map(parsed).transpose()?);
        options.layout = layout.map(parsed).transpose()?;
        (options.encoding, options.ignore_unused) = (encoding, ignore_unused);
        Ok(Self(options))
    }
}
