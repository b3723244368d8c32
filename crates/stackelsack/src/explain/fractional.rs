//! The ranges against the fractional follower. Its choice is which items it packs whole, and which one in part.

use std::collections::HashMap;

use dashu_int::UBig;

use super::alternatives::Passing;
use super::range::{PriceRange, RangeEnd};
use super::{Choice, STEPS_PER_RANGE};
use crate::Model;
use crate::budget::{Meter, Stop};

/// The items around the point at which the knapsack is full. Each has some weight.
struct Edge<'a> {
    choice: &'a Choice<'a>,
    last_whole: Option<usize>,
    /// The first item that does not fit. It gets the room, if there is any.
    cut: Option<usize>,
    after_cut: Option<usize>,
    /// What the whole items leave.
    room: UBig,
}

/// Hands `found` the index and the range of each of the leader's items.
pub(super) fn ranges(
    choice: &Choice,
    meter: &Meter,
    mut found: impl FnMut(usize, PriceRange),
) -> Result<(), Stop> {
    let (offers, passing) = (&choice.posted.offers, Passing::new(choice));
    // For a packed item, the first of the alternatives that it keeps out.
    let mut kept_out = HashMap::new();
    for (packed, index) in
        choice.response.order().filter_map(|index| Some((passing.kept_out_by(index)?, index)))
    {
        kept_out.entry(packed).or_insert(index);
    }
    let met =
        choice.response.order().filter(|&index| passing.is_tried(index) && !offers[index].weight.is_zero());
    let (whole, rest): (Vec<_>, Vec<_>) = met.partition(|&index| choice.is_packed(index));
    let room = &choice.posted.capacity - whole.iter().map(|&index| &offers[index].weight).sum::<UBig>();
    let (cut, after_cut) = (rest.first().copied(), rest.get(1).copied());
    let edge = Edge { choice, last_whole: whole.last().copied(), cut, after_cut, room };
    for item in choice.response.leader_indices() {
        meter.spend(STEPS_PER_RANGE)?;
        let range = if choice.is_packed(item) {
            passing.of_sold(item, edge.whole(item), kept_out.get(&item).copied())
        } else if cut == Some(item) && !edge.room.is_zero() {
            passing.of_sold(item, edge.in_part(item), None)
        } else {
            let behind = passing.alternative(item).map(|other| choice.pair(item, other).behind());
            passing.of_unsold(item, behind.unwrap_or_else(|| edge.unsold(item)))
        };
        found(item, range);
    }
    Ok(())
}

impl Edge<'_> {
    fn whole(&self, item: usize) -> PriceRange {
        let offers = &self.choice.posted.offers;
        let (own, all) = (&offers[item], PriceRange::all());
        if self.choice.model == Model::Objective {
            return self
                .cut
                .filter(|_| !own.weight.is_zero())
                .map_or(all, |cut| self.choice.pair(item, cut).ahead());
        }
        let most = &own.weight + &self.room;
        let Some(cut) = self.cut else { return all.to(RangeEnd::new(most, true, Vec::new())) };
        // Any less weight would give the cut item a share, and any more would not fit.
        if self.room.is_zero() {
            return all.starting(RangeEnd::new(most.clone(), true, vec![cut])).to(RangeEnd::new(
                most,
                true,
                Vec::new(),
            ));
        }
        if own.weight.is_zero() && own.profit.is_zero() {
            return all.to(RangeEnd::new(0, true, vec![cut]));
        }
        let cut_fits = RangeEnd::new(most.as_ibig() - &offers[cut].weight, false, vec![cut]);
        self.choice.pair(item, cut).ahead().starting(cut_fits).to(RangeEnd::new(most, false, Vec::new()))
    }

    fn in_part(&self, item: usize) -> PriceRange {
        let mut range = PriceRange::all();
        if self.choice.model.prices_weights() {
            range = range.starting(RangeEnd::new(self.room.clone(), false, Vec::new()));
        }
        let behind = self.last_whole.map(|other| self.choice.pair(item, other).behind());
        let ahead = self.after_cut.map(|other| self.choice.pair(item, other).ahead());
        behind.into_iter().chain(ahead).fold(range, PriceRange::within)
    }

    fn unsold(&self, item: usize) -> PriceRange {
        let prices_weights = self.choice.model.prices_weights();
        match if self.room.is_zero() { self.last_whole } else { self.cut } {
            _ if !prices_weights && self.choice.posted.offers[item].weight.is_zero() => PriceRange::empty(),
            Some(last) => self.choice.pair(item, last).behind(),
            None if self.room.is_zero() => {
                PriceRange::all().starting(RangeEnd::new(0, !prices_weights, Vec::new()))
            }
            None => PriceRange::empty(),
        }
    }
}
