//! The items that matter, and a strategy for selling some of them.

use dashu_ratio::RBig;

use super::model;
use super::shrink::Shrink;
use super::ticks::{Menus, TickMenu};
use crate::budget::{Meter, Stop};
use crate::game::{Rules, WholeItem};
use crate::kernel::cover::Totals;
use crate::kernel::knapsack::{Indexed, Outline, Relaxation, Staircase};
use crate::solve::Problem;
use crate::tuning::optimal::Mechanism;
use crate::{Model, Ties, Tuning};

/// A game with both sides sorted by efficiency. Every number is below 2^120, and signed for ease. With menus,
/// the numbers that prices replace are in ticks.
pub(super) struct Market {
    pub tuning: Tuning,
    pub model: Model,
    pub no_subsidy: bool,
    pub ties: Ties,
    pub menus: Option<Menus>,
    pub capacity: i128,
    /// Those that can sell. In the revenue model an item's own weight plays no part, and is 0 here.
    pub leader: Relaxation,
    pub rivals: Relaxation,
}

impl Market {
    pub fn new(problem: &Problem, menus: Option<Menus>, meter: &Meter) -> Self {
        // The step and the ending are in the menus.
        let Rules {
            model,
            no_subsidy,
            ties,
            follower: _,
            step: _,
            ending: _,
            more_endings: _,
            min_rate: _,
            offer_all: _,
            within: _,
            max_changes: _,
        } = problem.rules;
        let ticks = menus.as_ref().map_or(1, |menus| menus.per_unit);
        let (per_weight, per_profit) = if model == Model::Objective { (1, ticks) } else { (ticks, 1) };
        let fits = |item: &&WholeItem| item.weight <= problem.capacity;
        let shrink = match model {
            Model::Objective => {
                let fitting = problem.leader.iter().chain(problem.follower).filter(fits);
                let reduces = meter.tuning().uses(Mechanism::WeightReduction);
                let shrink = Shrink::new(fitting.map(|item| item.weight), problem.capacity, reduces);
                if shrink.common > 0 {
                    meter.count(Mechanism::WeightReduction, 0, true);
                }
                shrink
            }
            Model::Constraint | Model::Revenue => Shrink::not_at_all(problem.capacity),
        };
        let capacity = shrink.capacity as i128 * per_weight;
        let indexed = |(index, item): (usize, &WholeItem)| Indexed {
            index,
            weight: if fits(&item) { shrink.weight(item.weight) as i128 * per_weight } else { capacity + 1 },
            value: item.profit as i128 * per_profit,
        };
        let leader = problem.leader.iter().enumerate().map(indexed).map(|item| match model {
            Model::Objective | Model::Constraint => item,
            Model::Revenue => Indexed { weight: 0, ..item },
        });
        let rivals = problem.follower.iter().enumerate().map(indexed);
        let can_sell = |item: &Indexed| {
            // A follower who breaks ties against the leader pays for nothing that is worth 0.
            let is_wanted = item.value > 0 || ties == Ties::Leader || model == Model::Objective;
            let has_price = menus.as_ref().is_none_or(|menus| menus.kind(item.index).is_some());
            item.weight <= capacity && is_wanted && has_price
        };
        Self {
            tuning: *meter.tuning(),
            model,
            no_subsidy,
            ties,
            capacity,
            leader: Relaxation::new(leader.filter(can_sell)),
            menus,
            rivals: model::rivals(rivals, capacity),
        }
    }

    /// How many ticks a whole unit has.
    pub fn ticks(&self) -> i128 {
        self.menus.as_ref().map_or(1, |menus| menus.per_unit)
    }

    pub fn menu(&self, item: &Indexed) -> Option<&TickMenu> {
        Some(self.menus.as_ref()?.of(item.index))
    }

    /// What allowed prices can add up to, unless that is anything.
    pub fn totals(&self) -> Option<&Totals> {
        self.menus.as_ref()?.totals.as_ref()
    }

    /// What the follower makes of its own items, in each room that the leader can leave it.
    pub fn alone<'a>(&self, meter: &Meter<'a>) -> Result<Staircase<'a>, Stop> {
        match (self.model, self.ticks()) {
            (Model::Objective, _) => {
                Staircase::of_knapsack(&self.rivals, self.capacity - self.heaviest(), self.capacity, meter)
            }
            (_, 1) => Staircase::of_knapsack(&self.rivals, 0, self.capacity, meter),
            // A table by ticks would be wider for nothing.
            (_, ticks) => {
                let rivals =
                    self.rivals.items.iter().map(|&rival| Indexed { weight: rival.weight / ticks, ..rival });
                Staircase::of_knapsack(&Relaxation::new(rivals), 0, self.capacity / ticks, meter)?
                    .stretched(ticks, meter)
            }
        }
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
    /// the limits that fill the room do; but with menus, the limit is the price.
    pub limit: RBig,
}
