//! Making a game, and taking it apart again.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use stackelsack::{GenerateOptions, Reader};

use crate::convert::{Exact, Noted, cells, noted, number, offers, parsed, raise};
use crate::items::{self, Entry, SegmentEntry};
use crate::options::ReadOptions;
use crate::settings::{self, LinkEntry};

/// A name, a header and rows.
type NamedTable<'py> = (String, Vec<String>, Vec<Vec<Bound<'py, PyAny>>>);

#[pyclass(frozen, eq, module = "stackelsack._native")]
#[derive(PartialEq)]
pub struct Game(pub stackelsack::Game);

#[pymethods]
impl Game {
    #[new]
    #[pyo3(signature = (capacity, entries, segments = None))]
    fn new<'py>(
        capacity: Bound<'py, PyAny>,
        entries: Vec<Entry<Bound<'py, PyAny>>>,
        segments: Option<Vec<SegmentEntry<Bound<'py, PyAny>>>>,
    ) -> PyResult<Self> {
        let items = items::items(entries, "")?;
        let game = match segments {
            None => stackelsack::Game::new(number(&capacity, "capacity")?, items),
            Some(segments) => {
                let shared = (!capacity.is_none()).then(|| number(&capacity, "capacity")).transpose()?;
                stackelsack::Game::with_segments(shared, items, items::segments(segments)?)
            }
        };
        game.map(Self).map_err(raise)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, options: &ReadOptions) -> PyResult<Noted<Self>> {
        py.detach(|| noted(Reader::new(&options.0), |reader| reader.game(path).map(Self)))
    }

    #[staticmethod]
    fn from_table(
        header: Vec<String>,
        rows: Vec<Vec<Bound<'_, PyAny>>>,
        options: &ReadOptions,
    ) -> PyResult<Noted<Self>> {
        let rows = cells(&rows)?;
        noted(Reader::new(&options.0), |reader| reader.game_from_table(header, rows).map(Self))
    }

    #[staticmethod]
    fn from_tables(tables: Vec<NamedTable<'_>>, options: &ReadOptions) -> PyResult<Noted<Self>> {
        let tables = tables.into_iter().map(|(name, header, rows)| Ok((name, header, cells(&rows)?)));
        let tables = tables.collect::<PyResult<Vec<_>>>()?;
        noted(Reader::new(&options.0), |reader| reader.game_from_tables(tables).map(Self))
    }

    #[staticmethod]
    fn generate(
        family: &str,
        sizes: (usize, u64, u64),
        planted: bool,
        numbers: Option<Vec<u64>>,
        kinds: (Option<String>, Option<String>),
        shares: (Option<u8>, Option<u8>),
    ) -> PyResult<Self> {
        let ((items, range, seed), (weights, profits)) = (sizes, kinds);
        let mut options = GenerateOptions::new(items, range, seed);
        options.weights = weights.as_deref().map(parsed).transpose()?;
        options.profits = profits.as_deref().map(parsed).transpose()?;
        (options.leader_share, options.capacity_share) = shares;
        (options.planted, options.numbers) = (planted, numbers);
        stackelsack::generate(parsed(family)?, &options).map(Self).map_err(raise)
    }

    fn with_capacity(&self, capacity: Bound<'_, PyAny>) -> PyResult<Self> {
        self.0.with_capacity(number(&capacity, "capacity")?).map(Self).map_err(raise)
    }

    fn with_terms(
        &self,
        links: Vec<LinkEntry<Bound<'_, PyAny>>>,
        rules: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let (links, rules) = (settings::links(links)?, settings::settings(Some(rules))?);
        self.0.with_settings(rules).and_then(|game| game.with_links(links)).map(Self).map_err(raise)
    }

    fn with_today(&self, prices: Vec<Bound<'_, PyAny>>) -> PyResult<Self> {
        self.0.with_today(&offers(&prices)?).map(Self).map_err(raise)
    }

    fn links(&self) -> Vec<LinkEntry<Exact>> {
        self.0.links().iter().map(settings::link_entry).collect()
    }

    fn settings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        settings::keywords(py, self.0.settings())
    }

    fn capacity(&self) -> Exact {
        Exact(self.0.capacity().clone())
    }

    fn shared_capacity(&self) -> Option<Exact> {
        self.0.shared_capacity().cloned().map(Exact)
    }

    fn entries(&self) -> Vec<Entry<Exact>> {
        items::entries(self.0.items())
    }

    fn segments(&self) -> Vec<SegmentEntry<Exact>> {
        self.0.segments().iter().map(items::segment_entry).collect()
    }

    fn segment_games(&self) -> Vec<Self> {
        self.0.segment_games().iter().cloned().map(Self).collect()
    }

    fn show(&self) -> String {
        self.0.show()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }
}

/// The names of the games in a file that holds several.
#[pyfunction]
pub fn instances(py: Python<'_>, path: PathBuf, options: &ReadOptions) -> Vec<String> {
    py.detach(|| Reader::new(&options.0).instances(path))
}
