//! The quick bounds where prices are weights. Each is the room of the span's first case, less the least w(S) with
//!
//! ```text
//! jointly      p(S) ≥ φ(c) − the profit that the follower keeps
//! singly       Σ own hold over S > room
//! lagrangian   max (hold − λ·weight) + λ·w(S) > room,   for some λ ≥ 0
//! ```

use super::Capacity;
use crate::budget::{Meter, Stop};
use crate::kernel::float::{Rough, above, below};
use crate::kernel::knapsack::{Indexed, Relaxation};
use crate::solve::optimal::case::{Bounds, Cases};
use crate::solve::optimal::node::Span;

impl Bounds for Capacity<'_> {
    fn jointly(&self, span: Span) -> Option<i128> {
        let needed = self.needed(self.kept(span.last));
        Some(
            self.room(span.first)
                - self.outline.least_weight(needed)?.max(self.market.leader.least_weight(needed)?),
        )
    }

    /// No item holds more room than it would alone, and the set must hold more than there is.
    fn singly(&self, span: Span, meter: &Meter) -> Result<f64, Stop> {
        meter.spend(128 * self.market.leader.items.len())?;
        let holding = self.items(span).into_iter().map(|item| Indexed {
            index: 0,
            weight: item.weight,
            value: -item.own,
        });
        let weight = Relaxation::new(holding).least_weight(self.to_exceed(span.last) + 1);
        Ok(weight.map_or(f64::NEG_INFINITY, |weight| above(self.room(span.first) - weight)))
    }

    /// A set that sells has room < holds ≤ most + multiplier × weight, so it weighs more than (room − most) / multiplier.
    fn lagrangian(&self, span: Span, multiplier: f64, most: f64) -> f64 {
        let (least_room, most_room) = (below(self.to_exceed(span.last)), above(self.room(span.first)));
        if multiplier == 0.0 {
            return if most > least_room { most.min(most_room) } else { f64::NEG_INFINITY };
        }
        let least_weight_in = |room: f64| (Rough::exact(room) - Rough::exact(most)) / multiplier;
        let value_in = |room: f64| (Rough::exact(room) - least_weight_in(room)).high();
        // Both the weight and the value are linear in the room.
        let value = value_in(least_room).max(value_in(most_room));
        let lightest = self.outline.lightest(least_weight_in(least_room).low().ceil() as i128);
        lightest
            .map_or(f64::NEG_INFINITY, |lightest| value.floor().min(above(self.room(span.first) - lightest)))
    }
}
