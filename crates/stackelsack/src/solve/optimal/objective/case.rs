//! One case of the objective model, as its tree sees it: the sold set has one weight, or one of a few.

use super::Objective;
use crate::budget::Stop;
use crate::kernel::Value;
use crate::kernel::cover::{Cover, Cutoff, Demand};
use crate::kernel::float::{above, below, sum_above};
use crate::kernel::knapsack::Completions;
use crate::solve::optimal::case::{Case, Cases, Found, Prefix, SoFar, Whole};
use crate::solve::optimal::item::Item;
use crate::solve::optimal::model;
use crate::solve::optimal::node::Span;
use crate::solve::optimal::tables::{Most, Tables};

pub(super) struct Weight<'a> {
    pub model: &'a Objective<'a>,
    pub span: Span,
    pub demand: Demand<'a>,
    pub items: Vec<Item>,
    pub tables: Tables<'a>,
}

/// The most that a prefix can earn.
struct Reach {
    /// Before any item is paid.
    profit: f64,
    /// Before its sold items are paid.
    unpaid: f64,
    /// If the whole set pays its demand as one part.
    jointly: f64,
}

impl Weight<'_> {
    fn reach(&self, prefix: Prefix) -> Option<Reach> {
        let room = self.span.last - prefix.weight;
        let Most { gains, profits } = self.tables.most(prefix.depth, room)?;
        let jointly = |weight| sum_above(profits, -below(self.demand.of(weight)));
        let rest = gains.min(jointly((self.span.first - prefix.weight).max(0)));
        let with_prefix = |more| sum_above(above(prefix.profit), more);
        Some(Reach {
            profit: with_prefix(profits),
            unpaid: with_prefix(rest),
            jointly: with_prefix(jointly(self.span.last)),
        })
    }
}

impl<'a> Case<'a> for Weight<'a> {
    fn items(&self) -> &[Item] {
        &self.items
    }

    fn demand(&self) -> Demand<'a> {
        self.demand
    }

    /// A higher profit is no lower cap.
    fn replaces(&self, a: &Item, b: &Item) -> bool {
        a.copies == b.copies && model::replaces(a.pair(), b.pair(), false) && a.kind == b.kind
    }

    fn singly(&self) -> Option<&Completions<'a>> {
        self.tables.gains.as_ref()
    }

    fn so_far<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> SoFar<'b> {
        SoFar {
            room: self.span.last - prefix.weight,
            cutoff: self.model.cutoff(above(prefix.profit), incumbent),
        }
    }

    fn cutoff<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> Option<Cutoff<'b>> {
        let Reach { unpaid, jointly, .. } = self.reach(prefix)?;
        (jointly > incumbent.low).then(|| self.model.cutoff(unpaid, incumbent))
    }

    fn whole<'b>(&'b self, prefix: Prefix, incumbent: &'b Value) -> Option<Whole<'b>> {
        let cutoff = Cutoff { reach: self.reach(prefix)?.profit, target: incumbent };
        Some(Whole { size: self.span.first, cutoff })
    }

    fn bound(&self, prefix: Prefix, paid: f64, _: &Value) -> f64 {
        self.reach(prefix).map_or(f64::NEG_INFINITY, |Reach { unpaid, jointly, .. }| {
            self.model.left(unpaid, paid).min(jointly)
        })
    }

    fn settle(
        &self,
        leaf: Prefix,
        sold: &[Item],
        cover: &mut Cover<'a>,
        incumbent: &Value,
    ) -> Result<Found, Stop> {
        if leaf.weight < self.span.first {
            return Ok(Found::default());
        }
        if self.span.first < self.span.last {
            cover.raise_demand(self.model.demand(Span::of(leaf.weight)));
        }
        self.model.settle(leaf.weight, sold, cover, incumbent)
    }
}
