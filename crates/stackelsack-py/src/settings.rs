//! Rules and links in the plain forms that the Python package and its pickles hold.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use stackelsack::{Link, Number, Settings, parse_share};

use crate::convert::{Exact, number, numbers, parsed, raise, try_number};

/// `item`, `is`, `of`, `times` and `plus`.
pub type LinkEntry<N> = (String, String, String, N, N);

/// From the keywords of `solve`. `None` states nothing.
pub fn settings(keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Settings> {
    let mut settings = Settings::default();
    for (key, value) in keywords.into_iter().flatten() {
        let key: String = key.extract()?;
        let given = (!value.is_none()).then_some(&value);
        let word = || given.map(|value| value.extract::<String>()).transpose();
        let flag = || given.map(|value| value.extract::<bool>()).transpose();
        let amount = || given.map(|value| number(value, &key)).transpose();
        match key.as_str() {
            "model" => settings.model = word()?.as_deref().map(parsed).transpose()?,
            "follower" => settings.follower = word()?.as_deref().map(parsed).transpose()?,
            "ties" => settings.ties = word()?.as_deref().map(parsed).transpose()?,
            "no_subsidy" => settings.no_subsidy = flag()?,
            "offer_all" => settings.offer_all = flag()?,
            "step" => settings.step = amount()?,
            "min_rate" => settings.min_rate = amount()?,
            "ending" => settings.endings = given.map_or(Ok(Vec::new()), endings)?,
            "within" => settings.within = given.map(share).transpose()?,
            "max_changes" => {
                let count = |value: &Bound<'_, PyAny>| {
                    value
                        .extract()
                        .map_err(|_| PyValueError::new_err("max_changes: write a whole number of 0 or more"))
                };
                settings.max_changes = given.map(count).transpose()?;
            }
            _ => return Err(PyTypeError::new_err(format!("got an unexpected keyword argument '{key}'"))),
        }
    }
    Ok(settings)
}

/// One number, or several.
fn endings(value: &Bound<'_, PyAny>) -> PyResult<Vec<Number>> {
    match value.try_iter() {
        Ok(each) if !value.is_instance_of::<PyString>() && try_number(value)?.is_none() => {
            numbers(&each.collect::<PyResult<Vec<_>>>()?, "ending")
        }
        _ => Ok(vec![number(value, "ending")?]),
    }
}

fn share(value: &Bound<'_, PyAny>) -> PyResult<Number> {
    let text = if value.is_instance_of::<PyString>() {
        value.extract()?
    } else {
        number(value, "within")?.to_string()
    };
    parse_share(&text).map_err(|error| PyValueError::new_err(format!("within: {error}")))
}

/// Those that are stated, as keywords of `solve`.
pub fn keywords<'py>(py: Python<'py>, settings: &Settings) -> PyResult<Bound<'py, PyDict>> {
    let Settings {
        model,
        follower,
        ties,
        no_subsidy,
        offer_all,
        step,
        min_rate,
        endings,
        within,
        max_changes,
        ..
    } = settings.clone();
    let all = PyDict::new(py);
    all.set_item("model", model.map(|model| model.as_str()))?;
    all.set_item("follower", follower.map(|follower| follower.as_str()))?;
    all.set_item("ties", ties.map(|ties| ties.as_str()))?;
    all.set_item("no_subsidy", no_subsidy)?;
    all.set_item("offer_all", offer_all)?;
    all.set_item("step", step.map(Exact))?;
    all.set_item("min_rate", min_rate.map(Exact))?;
    all.set_item("ending", (!endings.is_empty()).then(|| Vec::from_iter(endings.into_iter().map(Exact))))?;
    // From 1 on, a share needs its percent sign.
    match within {
        Some(share) if share >= Number::ONE => {
            all.set_item("within", format!("{}%", &share * &100.into()))?
        }
        share => all.set_item("within", share.map(Exact))?,
    }
    all.set_item("max_changes", max_changes)?;
    let stated = PyDict::new(py);
    all.iter()
        .filter(|(_, value)| !value.is_none())
        .try_for_each(|(key, value)| stated.set_item(key, value))?;
    Ok(stated)
}

pub fn links(entries: Vec<LinkEntry<Bound<'_, PyAny>>>) -> PyResult<Vec<Link>> {
    let link = |(position, (item, is, of, times, plus)): (usize, LinkEntry<Bound<'_, PyAny>>)| {
        let is = is
            .parse()
            .map_err(|error| raise(stackelsack::Error::Input(format!("link {position}: {error}"))))?;
        let times = number(&times, format_args!("link {position}, times"))?;
        Ok(Link::new(item, is, of)
            .with_times(times)
            .with_plus(number(&plus, format_args!("link {position}, plus"))?))
    };
    (1..).zip(entries).map(link).collect()
}

pub fn link_entry(link: &Link) -> LinkEntry<Exact> {
    let Link { item, is, times, of, plus, .. } = link.clone();
    (item, is.to_string(), of, Exact(times), Exact(plus))
}
