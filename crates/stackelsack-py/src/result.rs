//! A solution or a response, or the explanation of one.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use stackelsack::{
    Baseline, Error, Explanation, FloatPrices, Number, Report, Response, SavedResult, Solution, Style,
};

use crate::convert::{Exact, parsed, raise};
use crate::explanation::{self, Reason, Step};
use crate::game::Game;
use crate::options::Options;
use crate::watch::Watch;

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

/// What owns the result that a [`Report`] shows.
pub enum Kind {
    Solved(Box<Solution>),
    Answered(Box<Response>),
    Explained(Explanation),
}

// Python gets each of these as a dict.
#[derive(IntoPyObject)]
struct Row {
    name: String,
    owner: &'static str,
    weight: Exact,
    profit: Exact,
    price: Option<Exact>,
    packed: Option<Exact>,
    earns: Exact,
}

#[derive(IntoPyObject)]
struct Search {
    status: &'static str,
    value: Exact,
    bound: Exact,
    gap: Exact,
    seconds: f64,
    nodes: u64,
    free_prices: Option<Comparison>,
    separate_lists: Option<Comparison>,
}

#[derive(IntoPyObject)]
struct Comparison {
    value: Exact,
    bound: Exact,
}

#[derive(IntoPyObject)]
struct Segment {
    name: String,
    count: Exact,
    played: Played,
}

#[derive(IntoPyObject)]
struct Facts {
    model: &'static str,
    follower: &'static str,
    no_subsidy: bool,
    ties: &'static str,
    step: Option<Exact>,
    ending: Exact,
    rests_on_tie: bool,
    replayed: bool,
    version: Option<String>,
}

#[derive(IntoPyObject)]
struct Floats {
    prices: Vec<f64>,
    earn_the_payoff: bool,
}

#[pyclass(frozen, module = "stackelsack._native")]
pub struct Played(pub Kind);

impl Played {
    fn report(&self) -> Report<'_> {
        match &self.0 {
            Kind::Solved(solution) => solution.as_ref().into(),
            Kind::Answered(response) => response.as_ref().into(),
            Kind::Explained(explanation) => explanation.into(),
        }
    }

    fn response(&self) -> &Response {
        self.report().response()
    }
}

#[pymethods]
impl Played {
    #[staticmethod]
    fn load(py: Python<'_>, saved: Saved, is_solution: bool) -> PyResult<Self> {
        let load = |saved: SavedResult| {
            if is_solution {
                saved.to_solution().map(Box::new).map(Kind::Solved)
            } else {
                saved.to_response().map(Box::new).map(Kind::Answered)
            }
        };
        py.detach(|| saved.read().and_then(load)).map(Self).map_err(raise)
    }

    fn search(&self) -> Option<Search> {
        let solution = self.report().solution()?;
        let Solution { status, value, bound, seconds, nodes, .. } = solution;
        let (value, bound, gap) = (Exact(value.clone()), Exact(bound.clone()), Exact(solution.gap()));
        let [free_prices, separate_lists] = [&solution.free_prices, &solution.separate_lists].map(|found| {
            found.clone().map(|found| Comparison { value: Exact(found.value), bound: Exact(found.bound) })
        });
        Some(Search {
            status: status.as_str(),
            value,
            bound,
            gap,
            seconds: *seconds,
            nodes: *nodes,
            free_prices,
            separate_lists,
        })
    }

    fn facts(&self) -> Facts {
        let response = self.response();
        Facts {
            model: response.model().as_str(),
            follower: response.follower().as_str(),
            no_subsidy: response.no_subsidy(),
            ties: response.ties().as_str(),
            step: response.step().cloned().map(Exact),
            ending: Exact(response.ending().clone()),
            rests_on_tie: response.rests_on_tie(),
            replayed: response.is_replayed(),
            version: response.version().map(Into::into),
        }
    }

    fn settings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        crate::settings::keywords(py, &self.response().settings())
    }

    /// What today's prices do, and the rule that they break.
    fn baseline(&self) -> Option<(Self, Option<String>)> {
        let Baseline { response, broken_rule, .. } = self.response().baseline()?.clone();
        Some((Self(Kind::Answered(response.into())), broken_rule))
    }

    fn game(&self) -> Game {
        Game(self.response().game().clone())
    }

    fn payoff(&self) -> Exact {
        Exact(self.response().payoff().clone())
    }

    fn prices(&self) -> Vec<Option<Exact>> {
        self.response().offers().into_iter().map(|price| price.map(Exact)).collect()
    }

    fn packs(&self) -> Vec<String> {
        self.response().rows().filter(|row| row.packed != Number::ZERO).map(|row| row.name.into()).collect()
    }

    fn segments(&self) -> Vec<Segment> {
        let game = self.response().game();
        let segment = |(index, one): (usize, &Response)| Segment {
            name: game.segment_name(index).into(),
            count: Exact(game.segments()[index].exact_count()),
            played: Self(Kind::Answered(one.clone().into())),
        };
        self.response().segments().iter().enumerate().map(segment).collect()
    }

    fn explain(&self, py: Python<'_>, limits: &Options) -> PyResult<Self> {
        let watch = Watch::default();
        let explanation = py.detach(|| watch.solver(limits).explain(self.report()));
        watch.finish(Ok(Self(Kind::Explained(explanation))))
    }

    fn reasons(&self) -> Option<Vec<Option<Reason>>> {
        self.report().explanation().map(explanation::reasons)
    }

    fn stopped(&self) -> Option<&'static str> {
        self.report().explanation()?.stopped().map(|status| status.as_str())
    }

    fn steps(&self) -> Vec<Step> {
        explanation::steps(self.response())
    }

    /// The file, and the warnings about it.
    fn workbook(&self, py: Python<'_>) -> PyResult<(Vec<u8>, Vec<String>)> {
        let mut bytes = Vec::new();
        let warnings = py.detach(|| self.report().write_xlsx(&mut bytes))?;
        Ok((bytes, warnings))
    }

    fn float_prices(&self) -> Floats {
        let FloatPrices { prices, earn_the_payoff, .. } = self.report().float_prices();
        Floats { prices, earn_the_payoff }
    }

    fn rows(&self) -> Vec<Row> {
        let row = |stackelsack::Row { name, item, price, packed, earns, .. }| Row {
            name: name.into(),
            owner: item.owner.as_str(),
            weight: Exact(item.weight.clone()),
            profit: Exact(item.profit.clone()),
            price: price.cloned().map(Exact),
            packed: self.response().is_replayed().then_some(Exact(packed)),
            earns: Exact(earns),
        };
        self.response().rows().map(row).collect()
    }

    #[pyo3(signature = (format, exact = false, all = false))]
    fn render(&self, format: &str, exact: bool, all: bool) -> PyResult<String> {
        let mut style = Style::default();
        (style.exact, style.all) = (exact, all);
        Ok(self.report().with_style(style).render(parsed(format)?))
    }
}
