//! A sweep. It releases the GIL.

use pyo3::prelude::*;
use stackelsack::{Sweep, SweepPoint, Today, Varied, parse_capacities, parse_range};

use crate::convert::{Exact, numbers, offers, raise};
use crate::game::Game;
use crate::options::Options;
use crate::watch::{Salvaged, Watch};

/// Python gives it as a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Plan<'py> {
    varies: String,
    numbers: Vec<Bound<'py, PyAny>>,
    item: Option<String>,
    segment: Option<String>,
    today: bool,
    prices: Option<Vec<Bound<'py, PyAny>>>,
}

#[derive(IntoPyObject)]
struct Point {
    capacity: Exact,
    status: &'static str,
    value: Exact,
    bound: Exact,
    nodes: u64,
    weight: Option<Exact>,
    profit: Option<Exact>,
    today: Option<Exact>,
}

#[derive(IntoPyObject)]
pub struct Swept {
    status: &'static str,
    points: Vec<Point>,
    today_prices: Option<Vec<Option<Exact>>>,
    broken_rule: Option<String>,
    csv: String,
    json: String,
    svg: String,
}

#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    game: &Game,
    plan: Plan<'_>,
    options: &Options,
    watcher: Option<Py<PyAny>>,
) -> PyResult<Salvaged<Swept>> {
    let (numbers, watch) = (numbers(&plan.numbers, &plan.varies)?, Watch::new(watcher));
    let varied = match plan.item {
        None => Varied::Capacity,
        Some(item) if plan.varies == "weight" => Varied::Weight(item),
        Some(item) => Varied::Profit(item),
    };
    let mut sweep = Sweep::new(&options.0).of(varied.clone());
    if let Some(segment) = plan.segment {
        sweep = sweep.in_segment(segment);
    }
    if plan.today {
        sweep =
            sweep.beside(plan.prices.as_deref().map(offers).transpose()?.map_or(Today::Best, Today::Prices));
    }
    let ended = py.detach(|| sweep.extend(&game.0, &numbers, |done, progress| watch.go_on(done, progress)));
    let (csv, json, svg) = (sweep.to_csv(), sweep.to_json(), sweep.to_svg());
    let today_prices =
        sweep.today_prices().map(|offers| offers.iter().map(|price| price.clone().map(Exact)).collect());
    let point = |SweepPoint { at, capacity, status, value, bound, nodes, today, .. }| Point {
        capacity: Exact(capacity),
        status: status.as_str(),
        value: Exact(value),
        bound: Exact(bound),
        nodes,
        weight: matches!(varied, Varied::Weight(_)).then(|| Exact(at.clone())),
        profit: matches!(varied, Varied::Profit(_)).then_some(Exact(at)),
        today: today.map(Exact),
    };
    let broken_rule = sweep.broken_rule().map(str::to_owned);
    let points = sweep.points.into_iter().map(point).collect();
    Ok(watch.keep(
        Swept { status: sweep.status.as_str(), points, today_prices, broken_rule, csv, json, svg },
        ended,
    ))
}

#[pyfunction]
pub fn number_range(text: &str, is_capacity: bool) -> PyResult<Vec<Exact>> {
    let parse = if is_capacity { parse_capacities } else { parse_range };
    Ok(parse(text).map_err(raise)?.into_iter().map(Exact).collect())
}
