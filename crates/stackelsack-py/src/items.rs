//! Items and segments in the plain forms that the Python package and its pickles hold.

use pyo3::prelude::*;
use stackelsack::{Item, Number, Owner, PriceRule, Segment};

use crate::convert::{Exact, number};

/// Whether it is the leader's, its weight, its profit, its name, its price rule and its listing.
pub type Entry<N> = (bool, N, Option<N>, Option<String>, Option<Rule<N>>, Option<Listing<N>>);
/// Its `one_of`, today's price, and whether it is required.
type Listing<N> = (Option<String>, Option<N>, bool);
/// The floor, the cap, the step and the list of prices.
type Rule<N> = (Option<N>, Option<N>, Option<N>, Option<Vec<N>>);
/// Its name, its count, its capacity, its view of the leader's items, its rivals and its `min_rate`.
pub type SegmentEntry<N> =
    (Option<String>, N, Option<N>, Option<Vec<Entry<N>>>, Option<Vec<Entry<N>>>, Option<N>);

/// Messages start with `before`.
pub fn items(entries: Vec<Entry<Bound<'_, PyAny>>>, before: &str) -> PyResult<Vec<Item>> {
    let mut counts = [0usize; 2];
    let item = |(is_leader, weight, profit, name, rule, listing): Entry<Bound<'_, PyAny>>| {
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
        if let Some((label, today, is_required)) = listing {
            item = item.with_one_of(label.unwrap_or_default()).with_required(is_required);
            item = optional(today, "today")?.into_iter().fold(item, Item::with_today);
        }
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
    let segment = |(position, (name, count, capacity, leader, follower, min_rate)): (
        usize,
        SegmentEntry<Bound<'_, PyAny>>,
    )| {
        let before = match &name {
            Some(name) => format!("segment {position}, {name:?}: "),
            None => format!("segment {position}: "),
        };
        let count = number(&count, format_args!("{before}count"))?;
        let mut segment = Segment::default().with_count(count);
        segment.min_rate =
            min_rate.map(|rate| number(&rate, format_args!("{before}min_rate"))).transpose()?;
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
        let (label, today) = (item.one_of().map(String::from), item.today().cloned().map(Exact));
        let listing = (label.is_some() || today.is_some() || item.is_required())
            .then(|| (label, today, item.is_required()));
        let (weight, profit) = (Exact(item.weight.clone()), Exact(item.profit.clone()));
        (item.owner == Owner::Leader, weight, Some(profit), item.name.clone(), rule, listing)
    };
    items.iter().map(entry).collect()
}

pub fn segment_entry(segment: &Segment) -> SegmentEntry<Exact> {
    let Segment { name, capacity, leader, follower, min_rate, .. } = segment;
    let (leader, follower) = (leader.as_deref().map(entries), follower.as_deref().map(entries));
    (name.clone(), Exact(segment.exact_count()), exact(capacity), leader, follower, exact(min_rate))
}
