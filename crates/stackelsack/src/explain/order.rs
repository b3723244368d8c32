//! At which prices the follower meets one item before another.

use std::cmp::Ordering;

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::range::{PriceRange, RangeEnd};
use crate::follower::Posted;
use crate::{Model, Owner, Ties};

/// One of the leader's items, whose price moves, and another item that stays.
pub(super) struct Pair<'a> {
    pub posted: &'a Posted,
    pub model: Model,
    pub item: usize,
    pub other: usize,
}

/// The price at which the two change places. The end belongs to the prices that put the item ahead.
enum Crossing {
    AheadAbove(RangeEnd),
    AheadBelow(RangeEnd),
    AlwaysAhead,
    NeverAhead,
}

impl Pair<'_> {
    /// Of a price that is a weight, 0 is ahead of everything. It is left out where it stands apart from the rest.
    pub fn ahead(&self) -> PriceRange {
        match self.crossing() {
            Crossing::AheadAbove(end) => PriceRange::all().starting(end),
            Crossing::AheadBelow(end) => PriceRange::all().to(end),
            Crossing::AlwaysAhead => PriceRange::all(),
            Crossing::NeverAhead => PriceRange::empty(),
        }
    }

    pub fn behind(&self) -> PriceRange {
        let some_weight = RangeEnd::new(0, self.model == Model::Objective, Vec::new());
        match self.crossing() {
            Crossing::AheadAbove(end) => PriceRange::all().starting(some_weight).to(end.turned()),
            Crossing::AheadBelow(end) => PriceRange::all().starting(end.turned()),
            Crossing::AlwaysAhead => PriceRange::empty(),
            Crossing::NeverAhead => PriceRange::all(),
        }
    }

    fn crossing(&self) -> Crossing {
        let (item, other) = (&self.posted.offers[self.item], &self.posted.offers[self.other]);
        let waits = self.posted.ties == Ties::Against && other.owner == Owner::Follower;
        let wins_tie = |weight: &RBig| {
            let heavier = weight.cmp(&other.weight.clone().into());
            let is_first = other.owner == Owner::Follower || self.item < self.other;
            !waits && (heavier == Ordering::Greater || heavier == Ordering::Equal && is_first)
        };
        let ratio = |above: UBig, below: &UBig| RBig::from_parts(above.into(), below.clone());
        let end = |price: RBig, is_closed| RangeEnd::new(price, is_closed, vec![self.other]);
        let weighing = |price: RBig| end(price.clone(), wins_tie(&price));
        match (self.model, item.profit.is_zero(), other.profit.is_zero()) {
            // Items of weight 0 come first, and all tie.
            _ if other.weight.is_zero() && !wins_tie(&RBig::ZERO) => Crossing::NeverAhead,
            (Model::Objective, ..) if item.weight.is_zero() => Crossing::AlwaysAhead,
            (Model::Objective, ..) if other.weight.is_zero() => Crossing::NeverAhead,
            _ if other.weight.is_zero() => Crossing::AheadBelow(end(RBig::ZERO, true)),
            (Model::Objective, ..) => {
                let price = ratio(&other.profit * &item.weight, &other.weight);
                Crossing::AheadAbove(end(price, wins_tie(&item.weight.clone().into())))
            }
            (_, false, false) => {
                Crossing::AheadBelow(weighing(ratio(&item.profit * &other.weight, &other.profit)))
            }
            (_, false, true) => Crossing::AlwaysAhead,
            // Two items without a profit tie at any price, and the heavier is first.
            (_, true, true) if !waits => Crossing::AheadAbove(weighing(other.weight.clone().into())),
            (_, true, _) => Crossing::AheadBelow(end(RBig::ZERO, true)),
        }
    }
}
