//! Items and segments in the plain forms that the Python package and its pickles hold.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use stackelsack::{Item, Number, Owner, PriceRule, Segment};

use crate::convert::{Exact, number};

/// Whether it is the leader's, its weight, its profit, its name and its price rule.
pub type Entry<N> = (bool, N, Option<N>, Option<String>, Option<Rule<N>>);
/// The floor, the cap, the step and the list of prices.
type Rule<N> = (Option<N>, Option<N>, Option<N>, Option<Vec<N>>);
/// Its name, its count, its capacity, its view of the leader's items and its rivals.
pub type SegmentEntry<N> = (Option<String>, N, Option<N>, Option<Vec<Entry<N>>>, Option<Vec<Entry<N>>>);

/// Messages start with `before`.
pub fn items(entries: Vec<Entry<Bound<'_, PyAny>>>, before: &str) -> PyResult<Vec<Item>> {
    let mut counts = [0usize; 2];
    let item = |(is_leader, weight, profit, name, rule): Entry<Bound<'_, PyAny>>| {
        let owner = if is_leader { Owner::Leader } else { Owner::Follower };
        let count = &mut counts[usize::from(is_leader)];
        *count += 1;
        let read = |object: Bound<'_, PyAny>, key| {
            number(&object, format_args!("{before}{owner} item {count}, {key}"))
        };
        let optional = |object: Option<_>, key| object.map(|object| read(object, key)).transpose();
        let mut item = Item::new(owner, read(weight, "weight")?);
        if let Some(profit) = optional(profit, "profit")? {
            item.profit = profit;
        }
        item.name = name;
        let Some((min_price, max_price, step, prices)) = rule else { return Ok(item) };
        let mut rule = PriceRule::default();
        rule.min_price = optional(min_price, "min_price")?;
        rule.max_price = optional(max_price, "max_price")?;
        rule.step = optional(step, "step")?;
        rule.prices = prices
            .map(|prices| prices.into_iter().map(|price| read(price, "prices")).collect())
            .transpose()?;
        Ok(item.with_price_rule(rule))
    };
    entries.into_iter().map(item).collect()
}

pub fn segments(entries: Vec<SegmentEntry<Bound<'_, PyAny>>>) -> PyResult<Vec<Segment>> {
    let segment =
        |(position, (name, count, capacity, leader, follower)): (usize, SegmentEntry<Bound<'_, PyAny>>)| {
            let before = match &name {
                Some(name) => format!("segment {position}, {name:?}: "),
                None => format!("segment {position}: "),
            };
            let count = number(&count, format_args!("{before}count"))?;
            let whole = count.to_ratio().filter(|&(_, denominator)| denominator == 1);
            let mut segment = Segment::default();
            segment.count = whole.and_then(|(whole, _)| whole.try_into().ok()).ok_or_else(|| {
                let fix = "write a whole number from 1 to 10^12";
                PyValueError::new_err(format!("{before}count: {count} is no number of followers; {fix}"))
            })?;
            segment.capacity =
                capacity.map(|capacity| number(&capacity, format_args!("{before}capacity"))).transpose()?;
            segment.leader = leader.map(|entries| items(entries, &before)).transpose()?;
            segment.follower = follower.map(|entries| items(entries, &before)).transpose()?;
            segment.name = name;
            Ok(segment)
        };
    (1..).zip(entries).map(segment).collect()
}

fn exact(number: &Option<Number>) -> Option<Exact> {
    number.clone().map(Exact)
}

pub fn entries(items: &[Item]) -> Vec<Entry<Exact>> {
    let entry = |item: &Item| {
        let own @ PriceRule { min_price, max_price, step, prices, .. } = item.price_rule();
        let prices = prices.as_ref().map(|prices| prices.iter().cloned().map(Exact).collect());
        let rule =
            (*own != PriceRule::default()).then(|| (exact(min_price), exact(max_price), exact(step), prices));
        let (weight, profit) = (Exact(item.weight.clone()), Exact(item.profit.clone()));
        (item.owner == Owner::Leader, weight, Some(profit), item.name.clone(), rule)
    };
    items.iter().map(entry).collect()
}

pub fn segment_entry(segment: &Segment) -> SegmentEntry<Exact> {
    let Segment { name, count, capacity, leader, follower, .. } = segment;
    let (leader, follower) = (leader.as_deref().map(entries), follower.as_deref().map(entries));
    (name.clone(), Exact((*count).into()), exact(capacity), leader, follower)
}
