//! How hard the partition bound tries on a span. A span hands its effort on to its halves.
//!
//! Halving a span is the cheap way to lower its bound, so the effort rises only where that has stalled:
//!
//! 1. The parts are doubled, for as long as each doubling helps.
//! 2. Once one has not, the other order of the items is tried, and kept if it is lower.
//! 3. The next few halvings then try nothing new. A single case has no halves, and always tries.

use super::case::{Bounds, Estimates};
use super::node::Node;
use super::relaxation::{self, Plan, Relaxed};
use crate::budget::{Meter, Stop};
use crate::tuning::optimal::Mechanism;

#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    plan: Plan,
    /// The Lagrange multiplier that gave the last bound.
    multiplier: Option<f64>,
    /// For so many halvings the plan stays as it is.
    pause: u32,
}

impl Effort {
    /// For spans that are settled another way.
    pub const NEVER_RISING: Self = Self { plan: Plan::FIRST, multiplier: None, pause: u32::MAX };

    /// The lowest bound that is worth its steps. `leading` are the node's leading cases that may beat the incumbent.
    pub fn bound(
        &mut self,
        cases: &(impl Bounds + Estimates),
        node: &Node,
        leading: &[i128],
        incumbent: f64,
        meter: &Meter,
    ) -> Result<Relaxed, Stop> {
        let (numbers, is_one_case) = (meter.tuning().optimal, cases.is_one_case(node.span));
        let by = |plan, multiplier| {
            relaxation::bound(cases, node.span, leading, plan, multiplier, incumbent, meter)
        };
        let helps = |before: f64, after: f64| before - after >= numbers.helpful * (before - incumbent);
        let is_stalled =
            |best: &Relaxed| best.most > incumbent && (is_one_case || !helps(node.bound, best.most));
        // The bound by another plan, if it is lower. One without the memory for its table is not.
        let lower = |mechanism, plan, best: &Relaxed| {
            let is_lower = |other: &Relaxed| other.most < best.most;
            match meter.attempt(mechanism, || by(plan, Some(best.multiplier)), is_lower) {
                Err(Stop::Memory) => Ok(None),
                other => Ok(other?.filter(is_lower)),
            }
        };

        let mut best = by(self.plan, self.multiplier)?;
        self.pause = if is_one_case { 0 } else { self.pause.saturating_sub(1) };
        while self.pause == 0 && self.plan.level < numbers.top_level && is_stalled(&best) {
            let (before, longer) = (best.most, Plan { level: self.plan.level + 1, ..self.plan });
            best = lower(Mechanism::LongerParts, longer, &best)?.unwrap_or(best);
            if helps(before, best.most) {
                self.plan = longer;
                continue;
            }
            let reordered = Plan { is_by_size: !self.plan.is_by_size, ..self.plan };
            if cases.market().leader.items.len() > numbers.few_items
                && best.most > incumbent
                && let Some(other) = lower(Mechanism::FallingSize, reordered, &best)?
            {
                (self.plan, best) = (reordered, other);
            }
            self.pause = numbers.pause;
        }
        self.multiplier = Some(best.multiplier);
        Ok(best)
    }
}
