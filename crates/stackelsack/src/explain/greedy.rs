//! The ranges against the greedy follower, in one pass and a binary search for each item.
//!
//! The follower packs the same set as long as that set fits, and each item that it tries and skips is too heavy for
//! what the packed items ahead of it leave.

use std::collections::HashMap;

use dashu_int::UBig;

use super::alternatives::Passing;
use super::order::Pair;
use super::range::{PriceRange, RangeEnd};
use super::{Choice, STEPS_PER_RANGE};
use crate::Model;
use crate::budget::{Meter, Stop};

/// A packed item of some weight.
struct Packed {
    index: usize,
    room_before: UBig,
}

struct Skipped {
    index: usize,
    /// By how much it is too heavy.
    excess: UBig,
}

struct Walk<'a> {
    choice: &'a Choice<'a>,
    packed: Vec<Packed>,
    room_at_end: UBig,
    /// The place in `packed` of each that has a label.
    places: HashMap<usize, usize>,
}

/// Hands `found` the index and the range of each of the leader's items.
pub(super) fn ranges(
    choice: &Choice,
    meter: &Meter,
    mut found: impl FnMut(usize, PriceRange),
) -> Result<(), Stop> {
    let Choice { posted, response, .. } = choice;
    let order: Vec<_> = response.order().collect();
    let (mut packed, mut room) = (Vec::new(), posted.capacity.clone());
    for &index in
        order.iter().filter(|&&index| choice.is_packed(index) && !posted.offers[index].weight.is_zero())
    {
        packed.push(Packed { index, room_before: room.clone() });
        room -= &posted.offers[index].weight;
    }
    let places = packed.iter().enumerate().map(|(place, packed)| (packed.index, place));
    let places = places.filter(|&(index, _)| posted.offers[index].label.is_some()).collect();
    let (walk, passing) = (Walk { choice, packed, room_at_end: room.clone(), places }, Passing::new(choice));
    // For a packed item, the nearest of its alternatives behind it that would fit without it.
    let mut kept_out = HashMap::new();

    // Of the skipped items behind the one at hand, those that miss by less than any before them; the nearest is last.
    let mut behind: Vec<Skipped> = Vec::new();
    for &index in order.iter().rev() {
        let offer = &posted.offers[index];
        if choice.is_leaders(index) {
            meter.spend(STEPS_PER_RANGE)?;
            let range = match choice.is_packed(index) {
                true => passing.of_sold(index, walk.sold(index, &behind), kept_out.get(&index).copied()),
                false => passing.of_unsold(index, walk.unsold(index, passing.alternative(index), meter)?),
            };
            found(index, range);
        }
        if choice.is_packed(index) {
            room += &offer.weight;
        } else if let Some(packed) = passing.kept_out_by(index) {
            if offer.weight <= &room + &posted.offers[packed].weight {
                kept_out.insert(packed, index);
            }
        } else if passing.is_tried(index) {
            let excess = &offer.weight - &room;
            behind.truncate(behind.partition_point(|skipped| skipped.excess < excess));
            behind.push(Skipped { index, excess });
        }
    }
    Ok(())
}

impl Walk<'_> {
    fn pair(&self, item: usize, other: &Packed) -> Pair<'_> {
        self.choice.pair(item, other.index)
    }

    /// The item must stay ahead of each skipped item that would fit without it, and go on keeping it out.
    fn sold(&self, item: usize, behind: &[Skipped]) -> PriceRange {
        let weight = &self.choice.posted.offers[item].weight;
        let kept_out = &behind[..behind.partition_point(|skipped| skipped.excess <= *weight)];
        let range =
            kept_out.last().map_or_else(PriceRange::all, |first| self.choice.pair(item, first.index).ahead());
        if self.choice.model == Model::Objective {
            return range;
        }
        let range = range.to(RangeEnd::new(weight + &self.room_at_end, true, Vec::new()));
        match kept_out.first() {
            Some(closest) => {
                range.starting(RangeEnd::new(weight - &closest.excess, false, vec![closest.index]))
            }
            None => range,
        }
    }

    /// The item must stay behind each packed item ahead of which it would fit. Behind its alternative it never sells.
    fn unsold(&self, item: usize, alternative: Option<usize>, meter: &Meter) -> Result<PriceRange, Stop> {
        let offers = &self.choice.posted.offers;
        let own = &offers[item];
        let packed = match alternative {
            Some(other) if offers[other].weight.is_zero() => {
                return Ok(self.choice.pair(item, other).behind());
            }
            Some(other) => &self.packed[..=self.places[&other]],
            None => &self.packed[..],
        };
        if self.choice.model == Model::Objective {
            let roomy = packed.partition_point(|packed| packed.room_before >= own.weight);
            return Ok(match packed[..roomy].last() {
                _ if own.weight <= self.room_at_end && alternative.is_none() => PriceRange::empty(),
                Some(last) => self.pair(item, last).behind(),
                None => PriceRange::all(),
            });
        }
        let others = if own.profit.is_zero() {
            &packed[packed.partition_point(|packed| !offers[packed.index].profit.is_zero())..]
        } else {
            // Further back a higher price is still ahead, but less fits. The highest sale is where the two meet.
            let meeting = packed.partition_point(|packed| {
                let other = &offers[packed.index];
                &own.profit * &other.weight < &packed.room_before * &other.profit
            });
            &packed[meeting.saturating_sub(1)..packed.len().min(meeting + 1)]
        };
        let sells_up_to = if alternative.is_some() { UBig::ZERO } else { self.room_at_end.clone() };
        let mut range =
            PriceRange::all().starting(RangeEnd::new(sells_up_to, false, Vec::from_iter(alternative)));
        // Only without a profit can an item sell at a higher price than one at which it does not.
        let is_above_sales = !own.is_offered || !own.profit.is_zero();
        for other in others {
            meter.spend(STEPS_PER_RANGE)?;
            let fits = RangeEnd::new(other.room_before.clone(), true, Vec::new());
            let sales = self.pair(item, other).ahead().to(fits);
            range = match sales.high.clone() {
                _ if sales.is_empty() => range,
                Some(high) if is_above_sales || high.price.0 <= own.weight.clone().into() => {
                    range.starting(high.turned())
                }
                _ => range.to(sales.low.turned()),
            };
        }
        Ok(range)
    }
}
