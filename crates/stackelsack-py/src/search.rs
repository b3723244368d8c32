//! The calls that can take long. Each releases the GIL.

use pyo3::prelude::*;
use stackelsack::{
    Sweep, SweepPoint, parse_capacities, respond_to_offers, solve_watched, verify_certified_watched,
    verify_watched,
};

use crate::convert::{Exact, number, numbers, raise};
use crate::game::Game;
use crate::options::Options;
use crate::proof::SavedCertificate;
use crate::result::{Kind, Played, Saved};
use crate::watch::{Salvaged, Watch};

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    game: &Game,
    options: &Options,
    watcher: Option<Py<PyAny>>,
) -> PyResult<Salvaged<Played>> {
    let watch = Watch::new(watcher);
    let solution = py.detach(|| solve_watched(&game.0, &options.0, |progress| watch.go_on(0, progress)));
    watch.salvage(solution.map(|solution| Played(Kind::Solved(solution))))
}

#[pyfunction]
pub fn respond(
    py: Python<'_>,
    game: &Game,
    prices: Vec<Bound<'_, PyAny>>,
    options: &Options,
) -> PyResult<Played> {
    let offer = |(position, price): (usize, &Bound<'_, PyAny>)| {
        (!price.is_none()).then(|| number(price, format_args!("price {position}"))).transpose()
    };
    let (offers, watch) = ((1..).zip(&prices).map(offer).collect::<PyResult<_>>()?, Watch::default());
    let response =
        py.detach(|| respond_to_offers(&game.0, offers, &options.0, |progress| watch.go_on(0, progress)));
    Ok(Played(Kind::Answered(watch.finish(response)?)))
}

#[derive(IntoPyObject)]
pub struct Found {
    differences: Vec<String>,
    proved: Vec<String>,
    unproved: Vec<String>,
    report: String,
}

#[pyfunction]
pub fn verify(
    py: Python<'_>,
    game: &Game,
    saved: Saved,
    limits: &Options,
    certificate: Option<SavedCertificate>,
) -> PyResult<Found> {
    let watch = Watch::default();
    let watcher = |progress| watch.go_on(0, progress);
    let found = py.detach(|| match certificate {
        None => verify_watched(&game.0, &saved.read()?, &limits.0, watcher),
        Some(proof) => verify_certified_watched(&game.0, &saved.read()?, &proof.read()?, &limits.0, watcher),
    });
    let found = watch.finish(found)?;
    let report = found.to_string();
    Ok(Found { differences: found.differences, proved: found.proved, unproved: found.unproved, report })
}

#[derive(IntoPyObject)]
struct Point {
    capacity: Exact,
    status: &'static str,
    value: Exact,
    bound: Exact,
    nodes: u64,
}

#[derive(IntoPyObject)]
pub struct Swept {
    status: &'static str,
    points: Vec<Point>,
    csv: String,
    svg: String,
}

#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    game: &Game,
    capacities: Vec<Bound<'_, PyAny>>,
    options: &Options,
    watcher: Option<Py<PyAny>>,
) -> PyResult<Salvaged<Swept>> {
    let (capacities, watch) = (numbers(&capacities, "capacity")?, Watch::new(watcher));
    let mut sweep = Sweep::new(&options.0);
    let ended =
        py.detach(|| sweep.extend(&game.0, &capacities, |done, progress| watch.go_on(done, progress)));
    let (csv, svg) = (sweep.to_csv(), sweep.to_svg());
    let point = |SweepPoint { capacity, status, value, bound, nodes, .. }| Point {
        capacity: Exact(capacity),
        status: status.as_str(),
        value: Exact(value),
        bound: Exact(bound),
        nodes,
    };
    let points = sweep.points.into_iter().map(point).collect();
    Ok(watch.keep(Swept { status: sweep.status.as_str(), points, csv, svg }, ended))
}

#[pyfunction]
pub fn capacities(text: &str) -> PyResult<Vec<Exact>> {
    Ok(parse_capacities(text).map_err(raise)?.into_iter().map(Exact).collect())
}
