//! Bounds a node, and works out what follows from its decisions.

use super::ceiling::Ceiling;
use super::grain::Grain;
use super::node::{Node, Turn};
use super::relaxation::Relaxation;
use super::stages::Stages;
use super::stock::Stock;
use super::strategy::Place;
use crate::budget::Stop;
use crate::kernel::float::Rough;
use crate::solve::greedy::ranges::{Range, Ranges, Slot};
use crate::tuning::greedy::Mechanism;

const STEPS_PER_ITEM: usize = 32;
/// Each round of tightening lets the next decide a little more.
const TIGHTENINGS: usize = 3;

pub(super) struct Bounding<'a> {
    pub stock: &'a Stock,
    pub ranges: &'a Ranges<'a>,
    grain: Grain,
}

/// A node with all that follows from its decisions.
pub(super) struct Tightened {
    pub slots: Vec<Slot>,
    pub places: Vec<Place>,
    pub relaxation: Relaxation,
    /// The node is ruled out once its bound falls to this.
    pub cutoff: f64,
}

impl<'a> Bounding<'a> {
    pub fn new(stock: &'a Stock, ranges: &'a Ranges<'a>) -> Self {
        Self { stock, ranges, grain: Grain::of(ranges.rivals, stock.prices_weights) }
    }

    /// For one relaxation.
    pub fn steps(&self) -> usize {
        STEPS_PER_ITEM * (16 + self.stock.items.len() + self.ranges.rivals.len())
    }

    /// The part of the node that lies in this range, with a bound that takes two binary searches.
    pub fn part(&self, node: &Node, range: Range) -> Option<Node> {
        let highest = self.ranges.highest_slot(&range);
        let rest = Rough::whole(range.room - (range.least - 1).max(0));
        let bound = Ceiling::new(self.stock, highest.as_ref(), range.room, rest, range.cost)?
            .lowest_cut(self.stock)
            .bound;
        Some(Node {
            bound: bound.min(node.bound),
            range,
            decisions: node.decisions.clone(),
            attempts: 0,
            ..*node
        })
    }

    /// Until a rival is skipped, the relaxation would sell at every rival's rate at once, which says nothing.
    pub fn can_relax(&self, range: &Range) -> bool {
        range.skips_any() || (range.is_piece() && !self.stock.prices_weights)
    }

    pub fn cutoff(&self, range: &Range, slots: &[Slot], turn: &Turn) -> f64 {
        if !turn.meter.tuning().uses(Mechanism::Grain) {
            return turn.incumbent().low;
        }
        let rates = slots.iter().map(|slot| &slot.rate);
        let grain = if range.is_piece() { Grain::of(rates, self.stock.prices_weights) } else { self.grain };
        let cutoff = grain.cutoff(&turn.incumbent());
        turn.meter.count(Mechanism::Grain, 0, cutoff > turn.incumbent().low);
        cutoff
    }

    /// Lowers the node's bound. `None` if it falls to the cutoff.
    pub fn relax(
        &self,
        node: &mut Node,
        slots: &[Slot],
        places: &[Place],
        cutoff: f64,
        turn: &Turn,
    ) -> Result<Option<Relaxation>, Stop> {
        turn.meter.spend(self.steps())?;
        let is_last_slot_open = node.latest.slot as usize >= slots.len();
        let stages = Stages::new(self.stock, self.ranges, &node.range, slots, places, is_last_slot_open);
        let mut relaxation =
            stages.and_then(|stages| Relaxation::new(self.stock, stages, places, node.latest));
        let prunes = relaxation.as_ref().is_none_or(|relaxation| relaxation.bound <= cutoff);
        turn.meter.count(Mechanism::Lagrangian, self.steps() as u64, prunes);
        let steps_to_count = turn.meter.tuning().greedy.relaxations_to_count * self.steps() as u64;
        let counts = node.attempts > 0 && node.allowance(self.stock, turn.meter)? >= steps_to_count;
        if let Some(relaxation) = relaxation.as_mut().filter(|plain| counts && plain.bound > cutoff) {
            let plain = relaxation.bound;
            let limit = || {
                turn.meter.spend(self.steps() * relaxation.limit_the_count(cutoff)).map(|()| relaxation.bound)
            };
            turn.meter.attempt(Mechanism::Cardinality, limit, |&bound| bound < plain)?;
        }
        node.bound =
            relaxation.as_ref().map_or(f64::NEG_INFINITY, |relaxation| relaxation.bound.min(node.bound));
        Ok(relaxation.filter(|_| node.bound > cutoff))
    }

    /// `None` if the node is ruled out.
    pub fn tighten(&self, node: &mut Node, turn: &Turn) -> Result<Option<Tightened>, Stop> {
        let (slots, mut places) = (self.ranges.slots(&node.range), node.places(self.stock));
        let cutoff = self.cutoff(&node.range, &slots, turn);
        // The last stage of a piece is its last slot; or with posted weights, the last two slots at once.
        let assignable = match (node.range.is_piece(), self.stock.prices_weights) {
            (false, _) => slots.len(),
            (true, false) => slots.len() + 1,
            (true, true) => slots.len() - 1,
        };
        for round in 0.. {
            let Some(relaxation) = self.relax(node, &slots, &places, cutoff, turn)? else { break };
            let fix = || Ok(relaxation.fix(&mut places, assignable, cutoff));
            if round == TIGHTENINGS
                || turn.meter.attempt(Mechanism::Fixing, fix, |&fixes| fixes)? != Some(true)
            {
                return Ok(Some(Tightened { slots, places, relaxation, cutoff }));
            }
        }
        Ok(None)
    }
}
