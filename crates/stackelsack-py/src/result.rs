//! A solution or a response.

use std::path::PathBuf;

use pyo3::prelude::*;
use stackelsack::{Error, Response, SavedResult, Solution};

use crate::convert::{Exact, parsed, raise};
use crate::game::Game;

/// A result's JSON, or the file that holds it.
#[derive(FromPyObject)]
pub enum Saved {
    Json(pyo3::pybacked::PyBackedBytes),
    File(PathBuf),
}

impl Saved {
    pub fn read(&self) -> Result<SavedResult, Error> {
        match self {
            Self::Json(json) => SavedResult::from_bytes(json),
            Self::File(path) => SavedResult::read(path),
        }
    }
}

pub enum Kind {
    Solved(Solution),
    Answered(Response),
}

/// The name, owner, weight, profit, price, share packed and earnings of an item.
type Row = (String, &'static str, Exact, Exact, Option<Exact>, Exact, Exact);

#[pyclass(frozen, module = "stackelsack._native")]
pub struct Played(pub Kind);

impl Played {
    fn response(&self) -> &Response {
        match &self.0 {
            Kind::Solved(solution) => &solution.response,
            Kind::Answered(response) => response,
        }
    }
}

#[pymethods]
impl Played {
    #[staticmethod]
    fn load(py: Python<'_>, saved: Saved, is_solution: bool) -> PyResult<Self> {
        let load = |saved: SavedResult| {
            if is_solution {
                saved.to_solution().map(Kind::Solved)
            } else {
                saved.to_response().map(Kind::Answered)
            }
        };
        py.detach(|| saved.read().and_then(load)).map(Self).map_err(raise)
    }

    /// The status, value, bound and seconds.
    fn search(&self) -> Option<(&'static str, Exact, Exact, f64)> {
        let Kind::Solved(Solution { status, value, bound, seconds, .. }) = &self.0 else { return None };
        Some((status.as_str(), Exact(value.clone()), Exact(bound.clone()), *seconds))
    }

    /// The model, the follower, and whether subsidies were ruled out.
    fn rules(&self) -> (&'static str, &'static str, bool) {
        let response = self.response();
        (response.model().as_str(), response.follower().as_str(), response.no_subsidy())
    }

    fn game(&self) -> Game {
        Game(self.response().game().clone())
    }

    fn payoff(&self) -> Exact {
        Exact(self.response().payoff().clone())
    }

    fn prices(&self) -> Vec<Exact> {
        self.response().prices().iter().cloned().map(Exact).collect()
    }

    fn rests_on_tie(&self) -> bool {
        self.response().rests_on_tie()
    }

    fn rows(&self) -> Vec<Row> {
        let row = |stackelsack::Row { name, item, price, packed, earns, .. }| {
            let (weight, profit) = (Exact(item.weight.clone()), Exact(item.profit.clone()));
            (
                name.into(),
                item.owner.as_str(),
                weight,
                profit,
                price.cloned().map(Exact),
                Exact(packed),
                Exact(earns),
            )
        };
        self.response().rows().map(row).collect()
    }

    fn render(&self, format: &str) -> PyResult<String> {
        Ok(match &self.0 {
            Kind::Solved(solution) => solution.render(parsed(format)?),
            Kind::Answered(response) => response.render(parsed(format)?),
        })
    }
}
