//! Pareto lists: the dynamic program for weights of any size.

use std::ops::Add;

use crate::budget::{Meter, Stop};

const MERGED_BETWEEN_CHECKS: usize = 1 << 12;

/// An item, or the totals of a set. Lighter and more valuable is better; either may be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pair<V> {
    pub weight: i128,
    pub value: V,
}

impl<V: Add<Output = V>> Add for Pair<V> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, value: self.value + other.value }
    }
}

/// Merges `list`, which rises in weight and in value, with itself plus `item`. Sets whose weight is
/// further than `limit` from 0 are dropped.
pub(crate) fn with_item<V: Clone + PartialOrd + Add<Output = V>>(
    list: &[Pair<V>],
    item: &Pair<V>,
    limit: i128,
    meter: &Meter,
) -> Result<Vec<Pair<V>>, Stop> {
    let mut merged: Vec<Pair<V>> = Vec::with_capacity(2 * list.len());
    let mut offer = |pair: Pair<V>| match merged.last_mut() {
        Some(last) if pair.value <= last.value => {}
        Some(last) if pair.weight == last.weight => *last = pair,
        _ => merged.push(pair),
    };
    let too_low = list.partition_point(|pair| pair.weight + item.weight < -limit);
    let mut with = list[too_low..list.partition_point(|pair| pair.weight + item.weight <= limit)].iter();
    let mut extended = || {
        with.next().map(|pair| Pair {
            weight: pair.weight + item.weight,
            value: pair.value.clone() + item.value.clone(),
        })
    };
    let (mut without, mut next) = (list.iter().peekable(), extended());
    while next.is_some() || without.peek().is_some() {
        let batch = MERGED_BETWEEN_CHECKS.min(2 * list.len());
        meter.spend(4 * batch)?;
        for _ in 0..batch {
            if let Some(pair) =
                without.next_if(|pair| next.as_ref().is_none_or(|next| pair.weight <= next.weight))
            {
                offer(pair.clone());
            } else if let Some(pair) = std::mem::replace(&mut next, extended()) {
                offer(pair);
            } else {
                break;
            }
        }
    }
    merged.shrink_to_fit();
    Ok(merged)
}
