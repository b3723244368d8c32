//! What the follower sees at each step: an item's rate, and the room that is left.

use crate::{Item, Model, Number, Response};

/// An item's numbers once its price has replaced one of them.
struct Seen<'a> {
    profit: &'a Number,
    weight: &'a Number,
}

impl Response {
    /// For each item, in input order, the room that is left once the follower has met it. `None` for the optimal
    /// follower, who has no order, and with segments, each of which has its own.
    pub fn room_left(&self) -> Option<Vec<Number>> {
        if !self.follower().goes_by_order() || !self.segments().is_empty() {
            return None;
        }
        let (mut rooms, mut room) =
            (vec![Number::ZERO; self.game().items().len()], self.game().capacity().clone());
        for index in self.order() {
            let share = self.share(index);
            if !share.is_zero() {
                room.0 -= &self.seen(index).weight.0 * share.0;
            }
            rooms[index] = room.clone();
        }
        Some(rooms)
    }

    /// The profit per weight of the item at this index of the game, as the follower sees it. `None` for a weight of 0,
    /// and for an item that is not offered.
    ///
    /// # Panics
    ///
    /// If there is no such item.
    pub fn rate(&self, index: usize) -> Option<Number> {
        let Seen { profit, weight } = self.seen(index);
        (self.is_on_offer(index) && !weight.is_zero()).then(|| Number(&profit.0 / &weight.0))
    }

    fn seen(&self, index: usize) -> Seen<'_> {
        let Item { profit, weight, .. } = &self.game().items()[index];
        match (self.price(index), self.model()) {
            (None, _) => Seen { profit, weight },
            (Some(profit), Model::Objective) => Seen { profit, weight },
            (Some(weight), Model::Constraint | Model::Revenue) => Seen { profit, weight },
        }
    }
}
