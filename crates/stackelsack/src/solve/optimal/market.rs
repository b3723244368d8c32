//! The items that matter, and a strategy for selling some of them.

use dashu_ratio::RBig;

use crate::Model;
use crate::budget::{Meter, Stop};
use crate::game::{Rules, WholeItem};
use crate::kernel::gcd;
use crate::kernel::knapsack::{Indexed, Outline, Relaxation, Staircase};
use crate::solve::Problem;

/// A game with both sides sorted by efficiency. Every number is below 2^120, and signed for ease.
pub(super) struct Market {
    pub model: Model,
    pub no_subsidy: bool,
    pub capacity: i128,
    /// Those that fit. In the revenue model an item's own weight plays no part, and is 0 here.
    pub leader: Relaxation,
    /// Those that fit and have a profit. One without weight is packed whatever happens, and is left out.
    pub rivals: Relaxation,
}

impl Market {
    pub fn new(problem: &Problem) -> Self {
        let Rules { model, no_subsidy, .. } = problem.rules;
        let factor = match model {
            // Room that no set can fill changes nothing, so a finer capacity need not make the tables wider.
            Model::Objective => {
                problem.leader.iter().chain(problem.follower).map(|item| item.weight).fold(0, gcd).max(1)
            }
            Model::Constraint | Model::Revenue => 1,
        };
        let capacity = (problem.capacity / factor) as i128;
        let indexed = |(index, item): (usize, &WholeItem)| Indexed {
            index,
            weight: (item.weight / factor) as i128,
            value: item.profit as i128,
        };
        let leader = problem.leader.iter().enumerate().map(indexed).map(|item| match model {
            Model::Objective | Model::Constraint => item,
            Model::Revenue => Indexed { weight: 0, ..item },
        });
        let rivals = problem.follower.iter().enumerate().map(indexed);
        Self {
            model,
            no_subsidy,
            capacity,
            leader: Relaxation::new(leader.filter(|item| item.weight <= capacity)),
            rivals: Relaxation::new(
                rivals.filter(|rival| rival.value > 0 && (1..=capacity).contains(&rival.weight)),
            ),
        }
    }

    /// What the follower makes of its own items, in each room that the leader can leave it.
    pub fn alone<'a>(&self, meter: &Meter<'a>) -> Result<Staircase<'a>, Stop> {
        let least_room = match self.model {
            Model::Objective => self.capacity - self.heaviest(),
            Model::Constraint | Model::Revenue => 0,
        };
        Staircase::of_knapsack(&self.rivals, least_room, self.capacity, meter)
    }

    /// The most that a sold set can weigh.
    pub fn heaviest(&self) -> i128 {
        self.leader.total().weight.min(self.capacity)
    }

    /// What the sets of the leader's items can weigh and be worth.
    pub fn outline<'a>(&self, meter: &Meter<'a>) -> Result<Outline<'a>, Stop> {
        Outline::new(&self.leader.bundled(), self.heaviest(), meter)
    }
}

/// What is sold, and what that earns.
#[derive(Clone, Default)]
pub(super) struct Strategy {
    pub value: RBig,
    pub sold: Vec<Sale>,
}

impl Strategy {
    pub fn weight(&self) -> i128 {
        self.sold.iter().map(|sale| sale.item.weight).sum()
    }
}

#[derive(Clone)]
pub(super) struct Sale {
    pub item: Indexed,
    /// In the objective model any price from the limit up sells the item. In the others, any prices below
    /// the limits that fill the room do.
    pub limit: RBig,
}
