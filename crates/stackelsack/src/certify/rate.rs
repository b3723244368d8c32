//! Bounds a whole span by charging one rate for each unit of weight.

use stackelsack_check::limits::NUMBER;

use super::span::{Admitted, Span};
use crate::kernel::float::rough;

/// The best rate is the `value` per weight of the item that a knapsack would cut.
pub(super) struct Rate {
    pub value: i128,
    pub weight: i128,
    /// No sold set has a higher total.
    pub most: i128,
}

/// The items must together be heavy enough for the span.
pub(super) fn best(span: &Span, items: &[Admitted], value: impl Fn(&Admitted) -> i128) -> Rate {
    let weighty = items.iter().filter(|one| one.item.weight > 0);
    let mut rates: Vec<_> = weighty.map(|one| (rough(value(one)) / rough(one.item.weight), one)).collect();
    rates.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut rate, mut per, mut filled) = (0, 1, 0);
    for (_, one) in rates {
        // Items that lose are taken only to reach the least weight.
        let enough = if value(one) > 0 { span.heaviest } else { span.lightest };
        if value(one) <= 0 && filled >= enough {
            break;
        }
        filled += one.item.weight;
        if filled >= enough {
            (rate, per) = (value(one).min(NUMBER), one.item.weight);
            break;
        }
    }
    let kept: i128 = items.iter().map(|one| (per * value(one) - rate * one.item.weight).max(0)).sum();
    let refund = rate * if rate > 0 { span.heaviest } else { span.lightest };
    Rate { value: rate, weight: per, most: (kept + refund).div_euclid(per) }
}
