//! The Lagrangian bound of a span, in whole numbers. A certificate calls the multiplier λ a rate.
//!
//! ```text
//! Σ max(0, value − λ·weight) + λ·(the span's heaviest weight if λ > 0, else its lightest)
//! ```

use stackelsack_check::limits::NUMBER;

use super::span::{Admitted, Span};
use crate::kernel::knapsack::Pair;
use crate::solve::optimal::model;

/// The best multiplier is the `value` per `weight` of the critical item.
pub(super) struct Multiplier {
    pub value: i128,
    pub weight: i128,
    /// No sold set has a higher total.
    pub most: i128,
}

/// The items must together be heavy enough for the span.
pub(super) fn best(span: &Span, items: &[Admitted], value: impl Fn(&Admitted) -> i128) -> Multiplier {
    let pairs = items.iter().map(|one| Pair { weight: one.item.weight, value: value(one) });
    let critical = model::critical_item(pairs, span.lightest..=span.heaviest);
    let (multiplier, per) = critical.map_or((0, 1), |item| (item.value.min(NUMBER), item.weight));
    let kept: i128 = items.iter().map(|one| (per * value(one) - multiplier * one.item.weight).max(0)).sum();
    let constant = multiplier * if multiplier > 0 { span.heaviest } else { span.lightest };
    Multiplier { value: multiplier, weight: per, most: (kept + constant).div_euclid(per) }
}
