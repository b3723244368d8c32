//! The calls that can take long, but for a sweep. Each releases the GIL.

use pyo3::prelude::*;
use stackelsack::{respond_to_offers_watched, solve_watched, verify_certified_watched, verify_watched};

use crate::convert::offers;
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
    watch.salvage(solution.map(|solution| Played(Kind::Solved(solution.into()))))
}

#[pyfunction]
pub fn respond(
    py: Python<'_>,
    game: &Game,
    prices: Vec<Bound<'_, PyAny>>,
    options: &Options,
) -> PyResult<Played> {
    let (offers, watch) = (offers(&prices)?, Watch::default());
    let response = py.detach(|| {
        respond_to_offers_watched(&game.0, &offers, &options.0, |progress| watch.go_on(0, progress))
    });
    Ok(Played(Kind::Answered(watch.finish(response)?.into())))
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
