//! The calls that can take long, but for a sweep. Each releases the GIL.

use pyo3::prelude::*;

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
    let solution = py.detach(|| watch.solver(options).solve(&game.0));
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
    let response = py.detach(|| watch.solver(options).respond(&game.0, offers));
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
    let found = py.detach(|| {
        let (saved, certificate) = (saved.read()?, certificate.map(|proof| proof.read()).transpose()?);
        watch.solver(limits).verify(&game.0, &saved, certificate.as_ref())
    });
    let found = watch.finish(found)?;
    let report = found.to_string();
    Ok(Found { differences: found.differences, proved: found.proved, unproved: found.unproved, report })
}
