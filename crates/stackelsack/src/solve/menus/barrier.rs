//! Which of an item's prices put it ahead of another item in the follower's order.

use dashu_ratio::RBig;

use crate::game::{Menu, WholeItem};
use crate::kernel::real::Ratio;
use crate::solve::Problem;
use crate::{Model, Ties};

/// An item to get ahead of, as the follower sees it. It has some weight.
pub(in crate::solve) struct Barrier {
    efficiency: RBig,
    weight: RBig,
    tie: Tie,
}

/// What it takes to get ahead at equal efficiency.
#[derive(Clone, Copy)]
pub(in crate::solve) enum Tie {
    Lost,
    /// More weight; or as much, for the leader's items before this one.
    ToHeavierOrBefore(usize),
}

/// A price, or one that can only be approached from the side that the follower likes.
#[derive(Clone, PartialEq)]
pub(in crate::solve) struct Limit {
    pub price: RBig,
    pub is_open: bool,
}

/// The prices of a menu that are ahead of a barrier.
#[derive(Clone, PartialEq)]
pub(in crate::solve) struct Reach {
    /// The one that earns the leader most: the lowest in the objective model, else the highest, if there is one.
    pub best: Option<Limit>,
    pub lowest: RBig,
}

impl Limit {
    pub fn closed(price: RBig) -> Self {
        Self { price, is_open: false }
    }
}

impl Barrier {
    pub fn new(profit: RBig, weight: RBig, tie: Tie) -> Self {
        Self { efficiency: profit / &weight, weight, tie }
    }
}

/// The leader's items with their menus.
pub(in crate::solve) struct Shelf<'a> {
    pub problem: &'a Problem<'a>,
    pub menus: Vec<Menu>,
    /// Whether prices are weights, as in the constraint and revenue models.
    pub prices_weights: bool,
    /// Where items that are not for sale cost 0, the others must cost more to stay ahead of them.
    shuns_zero: bool,
}

impl<'a> Shelf<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let prices_weights = problem.rules.model.prices_weights();
        let shuns_zero = !prices_weights && problem.unsold_offer().is_some();
        Self { problem, menus: problem.menus(), prices_weights, shuns_zero }
    }

    /// The barrier of a rival. `None` stands for the end of the order, which any price is ahead of.
    pub fn barrier(&self, rival: Option<&Ratio>) -> Option<Barrier> {
        let rival = rival.or(self.shuns_zero.then_some(&Ratio::ZERO))?;
        let is_lost = self.problem.rules.ties == Ties::Against || (self.shuns_zero && rival.numerator == 0);
        let tie = if is_lost { Tie::Lost } else { Tie::ToHeavierOrBefore(usize::MAX) };
        Some(Barrier::new(rival.numerator.into(), rival.denominator.into(), tie))
    }

    /// `None` if no price of the item is ahead.
    pub fn reach(&self, item: usize, barrier: Option<&Barrier>) -> Option<Reach> {
        let (menu, WholeItem { profit, weight }) = (&self.menus[item], self.problem.leader[item]);
        let closed = |price: &RBig| Limit::closed(price.clone());
        let floor = menu.floor()?;
        let wins_tie = |barrier: &Barrier, weight: &RBig| match barrier.tie {
            Tie::Lost => false,
            Tie::ToHeavierOrBefore(other) => {
                *weight > barrier.weight || (*weight == barrier.weight && item < other)
            }
        };
        if !self.prices_weights {
            let best = barrier.filter(|_| weight > 0).map_or(Some(closed(floor)), |barrier| {
                let limit = &barrier.efficiency * RBig::from(weight);
                let is_tie_won = wins_tie(barrier, &weight.into());
                let price = if is_tie_won { menu.at_least(&limit) } else { menu.above(&limit) }?;
                Some(Limit { is_open: !is_tie_won && price == limit, price })
            })?;
            return Some(Reach { lowest: best.price.clone(), best: Some(best) });
        }
        let up_to_cap = |lowest: RBig| Reach { best: menu.cap().map(closed), lowest };
        match barrier {
            None => Some(up_to_cap(floor.clone())),
            Some(barrier) if barrier.efficiency.is_zero() && profit > 0 => Some(up_to_cap(floor.clone())),
            // Without profit an item can only tie, and then it is the higher price that gets ahead.
            Some(Barrier { tie: Tie::Lost, .. }) if profit == 0 => None,
            Some(barrier) if barrier.efficiency.is_zero() => {
                let least = &barrier.weight;
                if wins_tie(barrier, least) { menu.at_least(least) } else { menu.above(least) }.map(up_to_cap)
            }
            Some(barrier) => {
                let limit = RBig::from(profit) / &barrier.efficiency;
                let is_tie_won = wins_tie(barrier, &limit);
                let price = if is_tie_won { menu.at_most(&limit) } else { menu.below(&limit) }?;
                let best = Limit { is_open: !is_tie_won && price == limit, price };
                // A price of 0 takes no room and earns nothing.
                (!best.price.is_zero()).then(|| Reach { best: Some(best), lowest: floor.clone() })
            }
        }
    }

    /// The room that the item takes at this price.
    pub fn size(&self, item: usize, price: &RBig) -> RBig {
        if self.prices_weights { price.clone() } else { self.problem.leader[item].weight.into() }
    }

    /// What the leader earns if all of the item is packed at this price.
    pub fn gain(&self, item: usize, price: &RBig) -> RBig {
        let WholeItem { profit, weight } = self.problem.leader[item];
        match self.problem.rules.model {
            Model::Objective => RBig::from(profit) - price,
            Model::Constraint => price - RBig::from(weight),
            Model::Revenue => price.clone(),
        }
    }

    /// An allowed price within `leeway` of the limit. Only a band has open limits, and has prices next to them.
    pub fn post(&self, item: usize, Limit { price, is_open }: &Limit, leeway: &RBig) -> RBig {
        let menu = &self.menus[item];
        match (is_open, self.prices_weights) {
            (false, _) => price.clone(),
            (true, false) => {
                let most = price + leeway;
                self.problem.shortest_between(price, menu.cap().map_or(&most, |cap| cap.min(&most)))
            }
            (true, true) => {
                let least = price - leeway;
                self.problem.shortest_between(menu.floor().map_or(&least, |floor| floor.max(&least)), price)
            }
        }
    }
}
