//! What keeps a price where it is, once its range is known.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::range::{PriceRange, RangeEnd};
use crate::game::Menu;
use crate::words::words;
use crate::{Model, Number};

/// What keeps the leader from earning more on a sold item, or from selling another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hold {
    /// Other items: the price is at the end of its range, or an unsold item would have to pass them.
    Rivals,
    /// There is no room for a higher price, or for the item.
    Capacity,
    /// The lowest price that is allowed, which is 0 without a rule.
    Floor,
    /// The highest price that is allowed.
    Cap,
    /// The range goes on, but ends before the next price that is allowed.
    Step,
    /// The price could move in the leader's favour, and the follower would keep its choice.
    Nothing,
    /// As [`Hold::Rivals`], where one of them has the item's label.
    Alternative,
    /// The follower would rather keep its capacity.
    MinRate,
    /// A link, with the other price as it is.
    Link,
    /// The share by which a price may move from today's.
    Within,
    /// It keeps today's price, as no more prices may change.
    MaxChanges,
}
words!(Hold, "a hold":
    Rivals "rivals", Capacity "capacity", Floor "floor", Cap "cap", Step "step", Nothing "nothing",
    Alternative "alternative", MinRate "min_rate", Link "link", Within "within", MaxChanges "max_changes");

/// One of the leader's items, as far as its hold depends on it.
#[derive(Clone, Copy)]
pub(super) struct Standing<'a> {
    pub model: Model,
    pub price: Option<&'a Number>,
    pub is_sold: bool,
    /// Whether it is cut wherever it sells, and earns all the room that is left at any price.
    pub earns_the_room: bool,
    pub menu: &'a Menu,
    /// The menu with its floor and its cap lifted.
    pub unbounded: &'a Menu,
    pub range: &'a PriceRange,
    pub tolerance: &'a Number,
}

impl<'a> Standing<'a> {
    /// The leader would like a sold item to be less attractive, and another to be more so.
    fn wants_lower(&self) -> bool {
        self.is_sold == (self.model == Model::Objective)
    }

    /// The end of the range towards which the leader would like to go.
    pub fn end(&self) -> Option<&'a RangeEnd> {
        let end = if self.wants_lower() { Some(&self.range.low) } else { self.range.high.as_ref() };
        end.filter(|_| !self.range.is_empty())
    }

    pub fn hold(&self) -> Hold {
        let Self { menu, unbounded, range, .. } = *self;
        let [last_price, first_price] =
            if self.wants_lower() { [Hold::Floor, Hold::Cap] } else { [Hold::Cap, Hold::Floor] };
        let [last, first] =
            if self.wants_lower() { [menu.floor(), menu.cap()] } else { [menu.cap(), menu.floor()] };
        let next = |menu: &Menu, price: &Number| {
            if self.wants_lower() { menu.below(&price.0) } else { menu.above(&price.0) }
        };
        let is_near = |limit: &RBig, price: &Number| (limit - &price.0).abs() <= self.tolerance.0;
        let Some(end) = self.end() else {
            return match self.price.filter(|_| self.is_sold && !self.earns_the_room) {
                _ if range.is_empty() => Hold::Nothing,
                // Only a cut item sells at any price.
                Some(price) if last.is_some_and(|last| is_near(last, price)) => last_price,
                Some(_) => Hold::Nothing,
                None => Hold::Capacity,
            };
        };
        let at_end = match self.model {
            _ if !end.rivals.is_empty() => Hold::Rivals,
            _ if end.at_min_rate => Hold::MinRate,
            Model::Objective if self.is_sold => Hold::Floor,
            Model::Objective => Hold::Nothing,
            Model::Constraint | Model::Revenue => Hold::Capacity,
        };
        let Some(price) = self.price.filter(|_| self.is_sold) else {
            let can_sell = next(menu, &end.price).is_some() || !end.is_closed && menu.allows(&end.price.0);
            let always_sells = first.is_some_and(|price| !range.contains(&Number(price.clone())));
            return match (can_sell, always_sells && self.price.is_none()) {
                // A follower who is indifferent takes it once it earns the leader something.
                (false, _)
                    if self.wants_lower()
                        && range.high.iter().any(|high| menu.above(&high.price.0).is_some()) =>
                {
                    Hold::Nothing
                }
                (false, _) => last_price,
                (true, true) => first_price,
                (true, false) => at_end,
            };
        };
        // A floor or a cap holds the price only if lifting it would let the price move, and earn more.
        let Some(next) = next(unbounded, price).map(Number) else { return last_price };
        let is_band = matches!(menu, Menu::Band { .. });
        // A price that is kept from today can lie beyond its menu.
        let is_at_or_beyond =
            |last: &RBig| if self.wants_lower() { price.0 <= *last } else { price.0 >= *last };
        let is_last = menu.floor().is_none()
            || last.is_some_and(|last| is_at_or_beyond(last) || is_band && is_near(last, price));
        match unbounded {
            Menu::Band { .. } if is_near(&end.price.0, price) => at_end,
            _ if range.contains(&next) && self.earns_the_room => Hold::Capacity,
            _ if range.contains(&next) && is_last => last_price,
            _ if range.contains(&next) => Hold::Nothing,
            _ if end.price == *price || end.price == next && at_end != Hold::Floor => at_end,
            _ => Hold::Step,
        }
    }
}
