//! Branches on how each item is listed: not at all, at a price of its menu, or at today's.

use super::super::market::Market;
use super::{Cell, Choice};
use crate::budget::{Meter, Stop};
use crate::kernel::simplex::Interval;

/// An item that is still to be branched on. Its links are not in the region yet.
#[derive(Clone, Copy)]
pub(super) struct Undecided {
    item: usize,
    may_withhold: bool,
}

impl Undecided {
    pub fn new(market: &Market, item: usize, Choice { side, may_withhold }: &Choice) -> Option<Self> {
        let is_required = market.axes[item].is_required;
        let is_open = if side.is_some() { *may_withhold } else { is_required };
        let may_withhold = !is_required && (*may_withhold || side.is_none());
        (is_open || market.most_changes.is_some() || market.links.has(item))
            .then_some(Self { item, may_withhold })
    }
}

impl Cell<'_> {
    pub(super) fn decide(
        self,
        Undecided { item, may_withhold }: Undecided,
        meter: &Meter,
    ) -> Result<Vec<Self>, Stop> {
        let (market, axis) = (self.market, &self.market.axes[item]);
        // A side, and whether it counts as a change. Today's ask may be on the menu too, where it then counts for nothing.
        let mut listings = Vec::new();
        listings.extend(may_withhold.then_some((None, axis.today.is_some())));
        listings.extend(self.region.is_offered[item].then(|| (Some(self.region.sides[item].clone()), true)));
        listings.extend(axis.kept.clone().map(|ask| (Some(Interval::point(ask)), false)));

        let is_decided = |item: usize| self.undecided.binary_search_by_key(&item, |open| open.item).is_err();
        let links = market.links.of(item).filter(|link| is_decided(link.lower) && is_decided(link.upper));
        let mut parts = Vec::new();
        for (side, is_change) in listings {
            if is_change && self.changes_left == Some(0) {
                continue;
            }
            let mut part = self.clone();
            part.changes_left = part.changes_left.map(|left| left - usize::from(is_change));
            part.region.set_side(item, side);
            parts.extend(part.region.keeping(links.clone(), meter)?.map(|region| Self { region, ..part }));
        }
        Ok(parts)
    }
}
