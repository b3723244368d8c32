//! Making a game, and taking it apart again.

use std::path::PathBuf;

use pyo3::prelude::*;
use stackelsack::{Cell, GenerateOptions, Item, Owner};

use crate::convert::{Exact, number, parsed, raise, try_number};
use crate::options::ReadOptions;

/// Whether it is the leader's, its weight, its profit and its name.
type Entry<Weight, Profit> = (bool, Weight, Profit, Option<String>);

#[pyclass(frozen, eq, module = "stackelsack._native")]
#[derive(PartialEq)]
pub struct Game(pub stackelsack::Game);

#[pymethods]
impl Game {
    #[new]
    fn new<'py>(
        capacity: Bound<'py, PyAny>,
        entries: Vec<Entry<Bound<'py, PyAny>, Option<Bound<'py, PyAny>>>>,
    ) -> PyResult<Self> {
        let mut counts = [0usize; 2];
        let mut items = Vec::with_capacity(entries.len());
        for (is_leader, weight, profit, name) in entries {
            let owner = if is_leader { Owner::Leader } else { Owner::Follower };
            let count = &mut counts[usize::from(is_leader)];
            *count += 1;
            let mut item = Item::new(owner, number(&weight, format_args!("{owner} item {count}, weight"))?);
            if let Some(profit) = profit {
                item.profit = number(&profit, format_args!("{owner} item {count}, profit"))?;
            }
            item.name = name;
            items.push(item);
        }
        stackelsack::Game::new(number(&capacity, "capacity")?, items).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, options: &ReadOptions) -> PyResult<Self> {
        py.detach(|| stackelsack::Game::read(path, &options.0)).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn from_table(
        header: Vec<String>,
        rows: Vec<Vec<Bound<'_, PyAny>>>,
        options: &ReadOptions,
    ) -> PyResult<Self> {
        let cells = |row: &Vec<Bound<'_, PyAny>>| row.iter().map(cell).collect::<PyResult<Vec<_>>>();
        let rows = rows.iter().map(cells).collect::<PyResult<Vec<_>>>()?;
        stackelsack::Game::from_table(header, rows, &options.0).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn generate(
        family: &str,
        items: usize,
        range: u64,
        seed: u64,
        planted: bool,
        numbers: Option<Vec<u64>>,
    ) -> PyResult<Self> {
        let mut options = GenerateOptions::new(items, range, seed);
        (options.planted, options.numbers) = (planted, numbers);
        stackelsack::generate(parsed(family)?, &options).map(Self).map_err(raise)
    }

    fn with_capacity(&self, capacity: Bound<'_, PyAny>) -> PyResult<Self> {
        self.0.with_capacity(number(&capacity, "capacity")?).map(Self).map_err(raise)
    }

    fn capacity(&self) -> Exact {
        Exact(self.0.capacity().clone())
    }

    fn entries(&self) -> Vec<Entry<Exact, Exact>> {
        let entry = |Item { owner, weight, profit, name, .. }| {
            (owner == Owner::Leader, Exact(weight), Exact(profit), name)
        };
        self.0.items().iter().cloned().map(entry).collect()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }
}

/// What is no finite number goes in as text, for the table's reader to refuse where a number is due.
fn cell(object: &Bound<'_, PyAny>) -> PyResult<Cell<'static>> {
    if object.is_none() {
        return Ok(Cell::Empty);
    }
    Ok(match try_number(object)? {
        Some(Ok(number)) => Cell::Number(number),
        _ => Cell::Text(object.str()?.to_string_lossy().into_owned().into()),
    })
}
