//! Prices that come with names, or from a file.

use pyo3::prelude::*;
use stackelsack::{Number, Reader};

use crate::convert::{Exact, Noted, cells, noted};
use crate::game::Game;
use crate::options::{Options, ReadOptions};
use crate::result::Saved;

fn exact(prices: Vec<Option<Number>>) -> Vec<Option<Exact>> {
    prices.into_iter().map(|price| price.map(Exact)).collect()
}

#[pyfunction]
pub fn read_prices(
    py: Python<'_>,
    game: &Game,
    saved: Saved,
    reading: &ReadOptions,
    rules: Option<&Options>,
) -> PyResult<Noted<Vec<Option<Exact>>>> {
    let reader = Reader::new(&reading.0);
    let reader = if let Some(rules) = rules { reader.playing_by(&rules.0) } else { reader };
    py.detach(|| {
        noted(reader, |reader| match &saved {
            Saved::Json(json) => reader.offers_from_bytes(&game.0, json).map(exact),
            Saved::File(path) => reader.offers(&game.0, path).map(exact),
        })
    })
}

#[pyfunction]
pub fn table_prices(
    game: &Game,
    header: Vec<String>,
    rows: Vec<Vec<Bound<'_, PyAny>>>,
) -> PyResult<Noted<Vec<Option<Exact>>>> {
    let rows = cells(&rows)?;
    noted(Reader::new(&Default::default()), |reader| {
        reader.offers_from_table(&game.0, header, rows).map(exact)
    })
}
