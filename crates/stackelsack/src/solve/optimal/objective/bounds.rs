//! The quick bounds of the objective model, for the sets S with a weight in a span:
//!
//! ```text
//! jointly      max p(S) − demand(the span's last weight)
//! singly       max Σ (p − own demand) over S, by Dantzig's bound
//! lagrangian   max (gain(S) − λ·w(S)) + λ·(the last weight if λ > 0, else the first)
//! ```

use super::{Objective, gain};
use crate::budget::{Meter, Stop};
use crate::kernel::float::{Rough, rough};
use crate::kernel::knapsack::Pair;
use crate::solve::optimal::case::{Bounds, Cases};
use crate::solve::optimal::item::Item;
use crate::solve::optimal::model;
use crate::solve::optimal::node::Span;

impl Bounds for Objective<'_> {
    fn jointly(&self, span: Span) -> Option<i128> {
        let profit = self.market.leader.most_value(span.last).min(self.outline.most_value(span.last));
        Some(profit - self.demand(span).of(span.last))
    }

    fn singly(&self, span: Span, meter: &Meter) -> Result<f64, Stop> {
        meter.spend(64 * self.market.leader.items.len())?;
        let items = self.items(span);
        if items.iter().map(|item| item.weight).sum::<i128>() < span.first {
            return Ok(f64::NEG_INFINITY);
        }
        let pairs = items.iter().map(|item| Pair { weight: item.weight, value: gain(item) });
        let critical = model::critical_item(pairs, span.first..=span.last);
        let multiplier = critical.map_or(0.0, |item| rough(item.value) / rough(item.weight));
        let reduced = |item: &Item| Rough::whole(gain(item)) - Rough::whole(item.weight) * multiplier;
        let most: Rough = items.iter().map(|item| reduced(item).max(Rough::ZERO)).sum();
        Ok(self.lagrangian(span, multiplier, most.high()).floor())
    }

    fn lagrangian(&self, span: Span, multiplier: f64, most: f64) -> f64 {
        let weight = Rough::whole(if multiplier > 0.0 { span.last } else { span.first });
        if multiplier == 0.0 { most } else { (Rough::exact(most) + weight * multiplier).high() }
    }
}
