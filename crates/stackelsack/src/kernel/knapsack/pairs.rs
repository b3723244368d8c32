//! Lists of undominated pairs: the dynamic program for weights of any size.

use std::ops::Add;

use crate::budget::{Meter, Reservation, Stop};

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

/// The list after each item, so that the sets behind the pairs can be found again.
pub(crate) struct Layers<'a, V> {
    lists: Vec<Vec<Pair<V>>>,
    weights: Vec<i128>,
    _memory: Reservation<'a>,
}

impl<'a, V: Clone + Default + PartialOrd + Add<Output = V>> Layers<'a, V> {
    pub fn new(items: impl Iterator<Item = Pair<V>>, limit: i128, meter: &Meter<'a>) -> Result<Self, Stop> {
        // A value that owns memory is a big number, of a few words.
        let heap_bytes = if std::mem::needs_drop::<V>() { 96 } else { 0 };
        let mut memory = meter.reserve::<u8>(0)?;
        let (mut lists, mut weights, mut held) = (vec![vec![Pair::default()]], Vec::new(), 0);
        for item in items {
            let last = &lists[weights.len()];
            held += last.len();
            memory.resize((held + 2 * last.len()).saturating_mul(size_of::<Pair<V>>() + heap_bytes))?;
            lists.push(with_item(last, &item, limit, meter)?);
            weights.push(item.weight);
        }
        Ok(Self { lists, weights, _memory: memory })
    }

    pub fn pairs(&self) -> &[Pair<V>] {
        &self.lists[self.weights.len()]
    }

    /// Appends the positions of the items behind one of the pairs.
    pub fn trace(&self, index: usize, set: &mut Vec<u32>) {
        let mut pair = &self.pairs()[index];
        for (position, (list, weight)) in self.lists.iter().zip(&self.weights).enumerate().rev() {
            let find =
                |weight| list.binary_search_by_key(&weight, |pair| pair.weight).ok().map(|at| &list[at]);
            if find(pair.weight) != Some(pair) {
                set.push(position as u32);
                pair = find(pair.weight - weight).expect("a new pair extends one of the list before");
            }
        }
    }
}
