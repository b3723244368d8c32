//! The cardinality multiplier μ, which holds the partition bound to the numbers of items that a span's weights allow.
//!
//! ```text
//! max gain(S)  ≤  μ·k + max (gain(S) − μ·|S|)      k is the most items if μ > 0, else the fewest
//! ```
//!
//! Where the weights are close together, the multiplier of the weight cannot tell a few heavy items from more light ones.

use std::ops::RangeInclusive;

use super::case::Estimates;
use super::item::Item;
use super::node::Span;
use super::ranking::Ranking;
use crate::budget::{Meter, Stop};

const MOST_TRIES: usize = 48;

#[derive(Clone, Copy, Default)]
pub(super) struct Cardinality {
    pub multiplier: f64,
    /// No set has more items, or fewer if the multiplier is below 0.
    pub count: usize,
}

/// How many of the items a set of such a weight can have.
fn counts(items: &[Item], weights: RangeInclusive<i128>) -> RangeInclusive<usize> {
    let mut rising: Vec<i128> = items.iter().map(|item| item.weight).collect();
    rising.sort_unstable();
    let running = |total: &mut i128, weight: &i128| Some(std::mem::replace(total, *total + weight));
    let fewest = rising.iter().rev().scan(0, running).take_while(|before| before < weights.start()).count();
    let most = rising
        .iter()
        .scan(0, running)
        .zip(&rising)
        .take_while(|&(before, weight)| before + weight <= *weights.end());
    fewest..=most.count()
}

/// The multiplier at which the knapsack with these gains, and items that may be cut, takes an allowed number of them.
/// The cases must be weights. `None` unless that lowers its value by `enough`.
pub(super) fn best(
    cases: &impl Estimates,
    span: Span,
    items: &[Item],
    gains: &[f64],
    enough: f64,
    meter: &Meter,
) -> Result<Option<Cardinality>, Stop> {
    let filled = |multiplier: f64| {
        meter.spend(64 * items.len())?;
        Ok(Ranking::new(cases, span, items, &gains.iter().map(|gain| gain - multiplier).collect::<Vec<_>>())
            .filled())
    };
    let (free, counts) = (filled(0.0)?, counts(items, span.first..=span.last));
    let (sign, count) = match free.count {
        count if count > *counts.end() as f64 => (1.0, *counts.end()),
        count if count < *counts.start() as f64 => (-1.0, *counts.start()),
        _ => return Ok(None),
    };
    // The value is convex in the multiplier, so each try says how low it can still go.
    let (mut low, mut high, mut size) = (0.0, f64::INFINITY, enough.max(1.0));
    let (mut least, mut multiplier) = (free.gain, 0.0);
    for _ in 0..MOST_TRIES {
        let tried = filled(sign * size)?;
        let (value, subgradient) =
            (tried.gain + sign * size * count as f64, sign * (tried.count - count as f64));
        if value < least {
            (least, multiplier) = (value, sign * size);
        }
        *(if subgradient > 0.0 { &mut low } else { &mut high }) = size;
        if subgradient.abs() * (high - low) < enough / 4.0 || subgradient == 0.0 {
            break;
        }
        size = if high.is_finite() { low.midpoint(high) } else { 4.0 * size };
    }
    Ok((free.gain - least >= enough).then_some(Cardinality { multiplier, count }))
}
