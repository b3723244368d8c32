//! The calls that can take long. Each releases the GIL.

use pyo3::prelude::*;
use stackelsack::{
    SweepPoint, parse_capacities, respond_watched, solve_watched, sweep_watched, verify_watched,
};

use crate::convert::{Exact, numbers, raise};
use crate::game::Game;
use crate::options::Options;
use crate::result::{Kind, Played, Saved};
use crate::watch::{StopFlag, Watch};

/// The solution, and the exception to raise if a signal ended the search.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    game: &Game,
    options: &Options,
    flag: Option<&StopFlag>,
) -> PyResult<(Played, Option<PyErr>)> {
    let watch = Watch::new(flag);
    let solution = py.detach(|| solve_watched(&game.0, &options.0, |_| watch.go_on()));
    watch.salvage(solution.map(|solution| Played(Kind::Solved(solution))))
}

#[pyfunction]
pub fn respond(
    py: Python<'_>,
    game: &Game,
    prices: Vec<Bound<'_, PyAny>>,
    options: &Options,
) -> PyResult<Played> {
    let (prices, watch) = (numbers(&prices, "price")?, Watch::default());
    let response = py.detach(|| respond_watched(&game.0, &prices, &options.0, |_| watch.go_on()));
    Ok(Played(Kind::Answered(watch.finish(response)?)))
}

/// The differences, what is proved, and what is not.
#[pyfunction]
pub fn verify(py: Python<'_>, game: &Game, saved: Saved, limits: &Options) -> PyResult<[Vec<String>; 3]> {
    let watch = Watch::default();
    let found = py.detach(|| verify_watched(&game.0, &saved.read()?, &limits.0, |_| watch.go_on()));
    let found = watch.finish(found)?;
    Ok([found.differences, found.proved, found.unproved])
}

#[derive(FromPyObject)]
pub enum Capacities<'py> {
    Text(String),
    Listed(Vec<Bound<'py, PyAny>>),
}

/// The capacity, status, value and bound.
type Point = (Exact, &'static str, Exact, Exact);

/// The status, the points, the CSV and the plot.
#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    game: &Game,
    capacities: Capacities<'_>,
    options: &Options,
) -> PyResult<(&'static str, Vec<Point>, String, String)> {
    let capacities = match capacities {
        Capacities::Text(text) => parse_capacities(&text).map_err(raise)?,
        Capacities::Listed(listed) => numbers(&listed, "capacity")?,
    };
    let watch = Watch::default();
    let swept = py.detach(|| sweep_watched(&game.0, &capacities, &options.0, |_, _| watch.go_on()));
    let swept = watch.finish(swept)?;
    let (csv, svg) = (swept.to_csv(), swept.to_svg());
    let point = |SweepPoint { capacity, status, value, bound, .. }| {
        (Exact(capacity), status.as_str(), Exact(value), Exact(bound))
    };
    Ok((swept.status.as_str(), swept.points.into_iter().map(point).collect(), csv, svg))
}
