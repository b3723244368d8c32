//! One case where prices are weights, as its tree sees it: the follower keeps one set of its own items.
//!
//! A tree that only bounds may have a whole span: the room of its first case, and what its last must hold.

use super::{Capacity, heaviest_better};
use crate::budget::Stop;
use crate::kernel::Value;
use crate::kernel::cover::{Cover, Cutoff, Demand};
use crate::kernel::float::{above, below, sum_above};
use crate::kernel::knapsack::Completions;
use crate::solve::optimal::case::{Case, Cases, Found, Prefix, SoFar, Whole};
use crate::solve::optimal::item::Item;
use crate::solve::optimal::model;
use crate::solve::optimal::tables::{Most, Tables};

pub(super) struct Kept<'a> {
    pub model: &'a Capacity<'a>,
    pub case: i128,
    pub room: i128,
    pub to_hold: Value,
    /// The tables count weight in whole units, of so many ticks.
    pub ticks: i128,
    pub needed: i128,
    pub demand: Demand<'a>,
    pub items: Vec<Item>,
    /// An item's gain is the room that it can hold.
    pub tables: Tables<'a>,
    /// What the items hold less their weight, where caps can keep a set from filling the room.
    pub earnings: Option<Completions<'a>>,
}

impl Kept<'_> {
    fn table_weight(&self, weight: i128) -> i128 {
        if self.ticks == 1 { weight } else { weight.div_euclid(self.ticks) }
    }

    /// What a set below the node can earn beyond the hold of the items that are sold so far.
    fn earns(&self, prefix: Prefix, allowance: i128) -> Option<f64> {
        let more = self.earnings.as_ref()?.most(prefix.depth, self.table_weight(allowance))?;
        Some(sum_above(more, -below(prefix.weight)))
    }

    /// The cutoff if the undecided items may weigh `allowance`.
    fn cutoff_within(&self, prefix: Prefix, allowance: i128) -> Option<Cutoff<'_>> {
        let Most { gains, profits } = self.tables.most(prefix.depth, self.table_weight(allowance))?;
        if sum_above(above(prefix.profit), profits) < below(self.needed) || prefix.least_room > self.room {
            return None;
        }
        let jointly = above(-self.demand.of(profits as i128));
        Some(Cutoff { reach: gains.min(jointly), target: &self.to_hold })
    }
}

impl<'a> Case<'a> for Kept<'a> {
    fn items(&self) -> &[Item] {
        &self.items
    }

    fn demand(&self) -> Demand<'a> {
        self.demand
    }

    fn replaces(&self, a: &Item, b: &Item) -> bool {
        a.copies == b.copies && model::replaces(a.pair(), b.pair(), true) && a.kind == b.kind
    }

    fn singly(&self) -> Option<&Completions<'a>> {
        self.tables.gains.as_ref()
    }

    fn so_far<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> SoFar<'b> {
        let cutoff = Cutoff { reach: 0.0, target: &self.to_hold };
        SoFar { room: self.table_weight(heaviest_better(self.room, incumbent) - prefix.weight), cutoff }
    }

    fn cutoff<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> Option<Cutoff<'b>> {
        let allowance = heaviest_better(self.room, incumbent) - prefix.weight;
        let to_hold = self.cutoff_within(prefix, allowance)?;
        let to_earn = self.earns(prefix, allowance).map(|reach| Cutoff { reach, target: incumbent });
        let slack = |cutoff: &Cutoff| cutoff.reach - cutoff.target.low;
        Some(to_earn.filter(|to_earn| slack(to_earn) < slack(&to_hold)).unwrap_or(to_hold))
    }

    fn whole<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> Option<Whole<'b>> {
        let SoFar { room, cutoff } = self.so_far(prefix, incumbent);
        Some(Whole { size: prefix.profit + self.tables.most(prefix.depth, room)?.profits as i128, cutoff })
    }

    fn bound(&self, prefix: Prefix, paid: f64, incumbent: &Value) -> f64 {
        // The least allowance that is not ruled out, by bisection.
        let (mut low, mut high) = (0, heaviest_better(self.room, incumbent) - prefix.weight);
        let earns = self.earns(prefix, high).map_or(f64::INFINITY, |reach| sum_above(reach, -paid).floor());
        while low < high {
            let middle = low.midpoint(high);
            if self.cutoff_within(prefix, middle).is_none_or(|cutoff| cutoff.is_met_by(paid)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        above(self.room - prefix.weight - low).min(earns)
    }

    fn settle(
        &self,
        _: Prefix,
        sold: &[Item],
        cover: &mut Cover<'a>,
        incumbent: &Value,
    ) -> Result<Found, Stop> {
        self.model.settle(self.case, sold, cover, incumbent)
    }
}
