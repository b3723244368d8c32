//! Numbers and errors, in both directions.

use std::fmt::Display;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyTimeoutError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyString, PyType};
use stackelsack::{Cell, Error, Number, Reader, Status};

static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
static REAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();

pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::File(_, kind) => std::io::Error::new(kind, message).into(),
        Error::Stopped(Status::MemoryLimit) => PyMemoryError::new_err(message),
        Error::Stopped(_) => PyTimeoutError::new_err(message),
        Error::Internal(_) => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn parsed<T: std::str::FromStr<Err = Error>>(word: &str) -> PyResult<T> {
    word.parse().map_err(raise)
}

/// `None` for an object that is no kind of number.
pub fn try_number(object: &Bound<'_, PyAny>) -> PyResult<Option<Result<Number, Error>>> {
    let py = object.py();
    if object.is_instance_of::<PyBool>() {
        return Ok(None);
    }
    if let Ok(float) = object.cast::<PyFloat>() {
        return Ok(Some(float.value().try_into()));
    }
    if let Some(whole) = object.cast::<PyInt>().ok().and_then(|whole| whole.extract::<i64>().ok()) {
        return Ok(Some(Ok(whole.into())));
    }
    // Fractions, decimals, long integers and NumPy's scalars all print as what they stand for.
    let is_number = object.is_instance(REAL.import(py, "numbers", "Real")?)?
        || object.is_instance(DECIMAL.import(py, "decimal", "Decimal")?)?;
    is_number.then(|| Ok(object.str()?.to_cow()?.parse())).transpose()
}

/// A number of a game or of the options. A float loses its noise, as in a table.
pub fn number(object: &Bound<'_, PyAny>, place: impl Display) -> PyResult<Number> {
    let number = exact_number(object, place)?;
    Ok(object.is_instance_of::<PyFloat>().then(|| number.without_float_noise()).flatten().unwrap_or(number))
}

fn exact_number(object: &Bound<'_, PyAny>, place: impl Display) -> PyResult<Number> {
    match try_number(object)? {
        Some(number) => number.map_err(|error| PyValueError::new_err(format!("{place}: {error}"))),
        None => Err(PyTypeError::new_err(format!(
            "{place}: a {} is not a number; write an int, a float, a Decimal or a Fraction",
            object.get_type().name()?
        ))),
    }
}

/// Messages count them from 1, as the command's do.
pub fn numbers(objects: &[Bound<'_, PyAny>], noun: &str) -> PyResult<Vec<Number>> {
    (1..).zip(objects).map(|(position, object)| number(object, format_args!("{noun} {position}"))).collect()
}

/// Prices, of which `None` leaves an item not offered. They keep all digits, as a best price is often a round
/// number and a hair.
pub fn offers(prices: &[Bound<'_, PyAny>]) -> PyResult<Vec<Option<Number>>> {
    let offer = |(position, price): (usize, &Bound<'_, PyAny>)| {
        (!price.is_none()).then(|| exact_number(price, format_args!("price {position}"))).transpose()
    };
    (1..).zip(prices).map(offer).collect()
}

/// A number on its way to becoming a `Fraction`.
pub struct Exact(pub Number);

impl<'py> IntoPyObject<'py> for Exact {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let fraction = FRACTION.import(py, "fractions", "Fraction")?;
        match self.0.to_ratio() {
            Some((whole, 1)) => fraction.call1((whole,)),
            Some(ratio) => fraction.call1(ratio),
            None => fraction.call1((self.0.to_string(),)),
        }
    }
}

/// What was read, and what the reader assumed. Python unpacks the pair.
pub type Noted<T> = (T, Vec<String>);

pub fn noted<T>(
    mut reader: Reader,
    read: impl FnOnce(&mut Reader) -> Result<T, Error>,
) -> PyResult<Noted<T>> {
    let read = read(&mut reader).map_err(raise)?;
    Ok((read, reader.take_notes()))
}

pub fn cells(rows: &[Vec<Bound<'_, PyAny>>]) -> PyResult<Vec<Vec<Cell<'static>>>> {
    rows.iter().map(|row| row.iter().map(cell).collect()).collect()
}

/// What is no finite number goes in as text, for the table's reader to refuse where a number is due.
fn cell(object: &Bound<'_, PyAny>) -> PyResult<Cell<'static>> {
    if object.is_none() {
        return Ok(Cell::Empty);
    }
    Ok(match try_number(object)? {
        Some(Ok(number)) => Cell::Number(number),
        _ => Cell::Text(list(object).map_or_else(|| object.str().map(text), Ok)?.into()),
    })
}

fn text(text: Bound<'_, PyString>) -> String {
    text.to_string_lossy().into_owned()
}

/// A list or an array of numbers as a cell spells it. Fractions leave no doubt about a decimal mark.
fn list(object: &Bound<'_, PyAny>) -> Option<String> {
    let is_list =
        !object.is_instance_of::<PyString>() && !object.is_instance_of::<PyBytes>() && object.len().is_ok();
    let spelt = |element: PyResult<Bound<'_, PyAny>>| {
        let number = try_number(&element.ok()?).ok()??.ok()?;
        Some(number.to_ratio().map_or(format!("{number};"), |(over, under)| format!("{over}/{under};")))
    };
    is_list.then(|| object.try_iter().ok())??.map(spelt).collect()
}
