//! What the prices of a sold set must meet, in each model. In all three, every part has a least total.
//!
//! Where prices are weights, that is the other side of the hold: a part that the follower keeps must take so much
//! room that the rivals which could replace the rest of the set do not fit beside it. In that form a higher price
//! never harms while the set fits, whether or not it fills the room.

use super::rounding;
use crate::Ties;
use crate::budget::{Meter, Stop};
use crate::kernel::knapsack::{Pair, Staircase};
use crate::solve::optimal::capacity::Capacity;
use crate::solve::optimal::market::{Market, Strategy};
use crate::solve::optimal::objective::Objective;
use crate::solve::optimal::sold::{OnMenus, Sold, Terms};

impl OnMenus for Objective<'_> {
    fn market(&self) -> &Market {
        self.market
    }

    fn terms<'a>(&self, weight: i128, _: &Sold, meter: &Meter<'a>) -> Result<Option<Terms<'a>>, Stop> {
        let start = self.market.capacity - weight;
        let steps = &self.alone.steps()[self.alone.position(start)..];
        let rise = |step: &Pair<i128>| Pair {
            weight: (step.weight - start).max(0),
            value: step.value - steps[0].value,
        };
        Ok(Some(Terms { demands: Staircase::new(steps.iter().map(rise).collect(), meter)?, room: None }))
    }

    fn round(&self, _: i128, sold: &Sold, near: &[f64], meter: &Meter) -> Result<Option<Strategy>, Stop> {
        rounding::upwards(self, sold, near, meter)
    }
}

impl OnMenus for Capacity<'_> {
    fn market(&self) -> &Market {
        self.market
    }

    fn terms<'a>(&self, case: i128, sold: &Sold, meter: &Meter<'a>) -> Result<Option<Terms<'a>>, Stop> {
        let (rivals, capacity) = (&self.rivals, self.market.capacity);
        // Rivals with more profit than this, less that of a part, beat the set. The whole set needs no excuse.
        let most = self.kept(case).value + sold.total.value - i128::from(self.market.ties == Ties::Against);
        let steps = &rivals.steps()[rivals.position(self.kept(case).value)..=rivals.position(most)];
        let mut demands = vec![Pair { weight: 0, value: capacity - rivals.at(most) }];
        demands.extend(
            steps
                .windows(2)
                .rev()
                .map(|pair| Pair { weight: most - pair[1].weight + 1, value: capacity - pair[0].value }),
        );
        if demands[0].value >= 0 {
            return Ok(None);
        }
        Ok(Some(Terms { demands: Staircase::new(demands, meter)?, room: Some(self.room(case)) }))
    }

    fn round(&self, case: i128, sold: &Sold, near: &[f64], meter: &Meter) -> Result<Option<Strategy>, Stop> {
        rounding::downwards(self, case, sold, near, meter)
    }
}
