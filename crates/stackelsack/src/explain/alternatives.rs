//! What labels and `min_rate` add to the ranges against a follower who goes by efficiency.

use dashu_ratio::RBig;

use super::Choice;
use super::range::{PriceRange, RangeEnd};
use crate::{Model, Ties};

/// Which items the follower does not even try to pack.
pub(super) struct Passing<'a> {
    choice: &'a Choice<'a>,
    /// For each label, the item that is packed in full.
    served_by: Vec<Option<usize>>,
    /// For each item, whether its label was served when the follower met it.
    comes_late: Vec<bool>,
}

impl<'a> Passing<'a> {
    pub fn new(choice: &'a Choice<'a>) -> Self {
        let offers = &choice.posted.offers;
        let (mut served_by, mut comes_late) = (vec![None; choice.posted.labels], vec![false; offers.len()]);
        for (index, label) in choice.response.order().filter_map(|index| Some((index, offers[index].label?)))
        {
            comes_late[index] = served_by[label as usize].is_some();
            if choice.is_packed(index) {
                served_by[label as usize] = Some(index);
            }
        }
        Self { choice, served_by, comes_late }
    }

    /// The packed item that has the label of this one.
    pub fn alternative(&self, index: usize) -> Option<usize> {
        self.served_by[self.choice.posted.offers[index].label? as usize].filter(|&other| other != index)
    }

    fn is_wanted(&self, index: usize) -> bool {
        let offer = &self.choice.posted.offers[index];
        offer.is_offered && !self.choice.posted.is_too_poor(offer)
    }

    /// Whether only the room decides on the item.
    pub fn is_tried(&self, index: usize) -> bool {
        self.is_wanted(index) && !self.comes_late[index]
    }

    /// The alternative without which the follower would have tried this item.
    pub fn kept_out_by(&self, index: usize) -> Option<usize> {
        self.alternative(index).filter(|_| self.comes_late[index] && self.is_wanted(index))
    }

    /// Narrows the range of a sold item: it must stay worth its room, and ahead of the alternative that it keeps out.
    pub fn of_sold(&self, item: usize, mut range: PriceRange, kept_out: Option<usize>) -> PriceRange {
        let (offers, is_objective) = (&self.choice.posted.offers, self.choice.model == Model::Objective);
        if let Some(other) = kept_out {
            // Without a profit, the price 0 stands apart from any others that are ahead.
            let is_apart = !is_objective && offers[item].weight.is_zero() && offers[item].profit.is_zero();
            range = match is_apart {
                true => range.to(RangeEnd::new(0, true, vec![other])),
                false => range.within(self.choice.pair(item, other).ahead()),
            };
        }
        match self.last_worth_its_room(item) {
            Some(end) if is_objective => range.starting(end),
            Some(end) => range.to(end),
            None => range,
        }
    }

    /// Widens the range of an unsold item by the prices at which it is not worth its room.
    pub fn of_unsold(&self, item: usize, range: PriceRange) -> PriceRange {
        let Some(end) = self.last_worth_its_room(item).map(RangeEnd::turned) else { return range };
        let is_objective = self.choice.model == Model::Objective;
        let too_poor = if is_objective { PriceRange::all().to(end) } else { PriceRange::all().starting(end) };
        // Both reach to the same side, so one holds the other.
        let is_inside = |both: PriceRange| both.has_prices_of(&too_poor);
        if is_inside(range.clone().within(too_poor.clone())) { range } else { too_poor }
    }

    /// The price at which the item's efficiency is `min_rate`. The end belongs to the prices at which it is wanted.
    fn last_worth_its_room(&self, item: usize) -> Option<RangeEnd> {
        let (posted, own) = (self.choice.posted, &self.choice.posted.offers[item]);
        let price = match self.choice.model {
            _ if posted.min_rate.is_zero() => return None,
            Model::Objective if own.weight.is_zero() => return None,
            Model::Objective => &posted.min_rate * &own.weight,
            Model::Constraint | Model::Revenue => RBig::from(own.profit.clone()) / &posted.min_rate,
        };
        let is_closed = posted.ties == Ties::Leader || price.is_zero();
        Some(RangeEnd { at_min_rate: true, ..RangeEnd::new(price, is_closed, Vec::new()) })
    }
}
