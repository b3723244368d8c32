//! The ways to sell one item: a slot, and the prices that put the item there or earlier.
//!
//! An earlier slot only puts more weight ahead of each rival. That never makes a skipped rival fit, and all that is
//! packed still fits. So each price is listed only in the earliest slot that it reaches.

use dashu_ratio::RBig;

use crate::game::{Menu, Rules};
use crate::{Item, Model, Ties};

/// The prices `floor`, `floor + step`, … up to `cap`; without a step, all between.
#[derive(Clone, PartialEq)]
pub(super) struct Prices {
    pub floor: RBig,
    pub cap: RBig,
    pub step: Option<RBig>,
    /// Whether the best of them only ties with the rival, and loses that tie.
    pub is_approached: bool,
}

impl Prices {
    fn only(price: RBig) -> Self {
        Self { floor: price.clone(), cap: price, step: None, is_approached: false }
    }

    /// What the item weighs for the follower at the lowest price, and what it earns there.
    pub fn at_floor<'a>(&'a self, item: &'a Item, model: Model) -> (&'a RBig, RBig) {
        match model {
            Model::Objective => (&item.weight.0, &item.profit.0 - &self.floor),
            Model::Constraint => (&self.floor, &self.floor - &item.weight.0),
            Model::Revenue => (&self.floor, self.floor.clone()),
        }
    }
}

pub(super) struct Choice {
    /// The position of the rival that the item is ahead of; one past them for the last slot.
    pub slot: usize,
    pub prices: Prices,
}

/// `rivals` have weights, and come in the follower's order.
pub(super) fn of(item: &Item, menu: &Menu, rivals: &[&Item], capacity: &RBig, rules: &Rules) -> Vec<Choice> {
    let pricing = Pricing { item, ties: rules.ties };
    let slots = || rivals.iter().copied().map(Some).chain([None]);
    match rules.model {
        Model::Objective if item.weight.0 > *capacity => Vec::new(),
        Model::Objective => earliest(slots().map(|rival| pricing.cheapest(menu, rival))),
        Model::Constraint | Model::Revenue => match menu.between(&RBig::ZERO, Some(capacity)) {
            Menu::List(prices) => {
                let slot =
                    |price: &RBig| rivals.partition_point(|rival| !pricing.is_ahead_at_weight(price, rival));
                prices
                    .into_iter()
                    .map(|price| Choice { slot: slot(&price), prices: Prices::only(price) })
                    .collect()
            }
            menu => earliest(slots().map(|rival| pricing.weights(&menu, rival))),
        },
    }
}

fn earliest(by_slot: impl Iterator<Item = Option<Prices>>) -> Vec<Choice> {
    let mut choices: Vec<_> =
        by_slot.enumerate().filter_map(|(slot, prices)| Some(Choice { slot, prices: prices? })).collect();
    // Where a later slot attains what an earlier one only approaches, the supremum is the same.
    choices.dedup_by(|later, earlier| {
        (&later.prices.floor, &later.prices.cap) == (&earlier.prices.floor, &earlier.prices.cap)
    });
    choices
}

struct Pricing<'a> {
    item: &'a Item,
    ties: Ties,
}

impl Pricing<'_> {
    /// At equal efficiency the heavier comes first, and then the leader's.
    fn wins_tie(&self, weight: &RBig, rival: &Item) -> bool {
        self.ties == Ties::Leader && *weight >= rival.weight.0
    }

    /// Where the price is the profit: the lowest that is ahead of the rival.
    fn cheapest(&self, menu: &Menu, rival: Option<&Item>) -> Option<Prices> {
        let weight = &self.item.weight.0;
        let Some(rival) = rival.filter(|_| !weight.is_zero()) else {
            return menu.floor().cloned().map(Prices::only);
        };
        let tie = weight * &rival.profit.0 / &rival.weight.0;
        if self.wins_tie(weight, rival) {
            return menu.at_least(&tie).map(Prices::only);
        }
        menu.above(&tie).map(|price| Prices { is_approached: price == tie, ..Prices::only(price) })
    }

    fn is_ahead_at_weight(&self, price: &RBig, rival: &Item) -> bool {
        let (ours, theirs) = (&self.item.profit.0 * &rival.weight.0, &rival.profit.0 * price);
        price.is_zero() || ours > theirs || (ours == theirs && self.wins_tie(price, rival))
    }

    /// Where the price is the weight: those of a band or of steps that are ahead of the rival. The menu has a cap.
    fn weights(&self, menu: &Menu, rival: Option<&Item>) -> Option<Prices> {
        let (mut floor, mut cap, mut is_approached) = (menu.floor()?.clone(), menu.cap()?.clone(), false);
        match rival {
            Some(rival) if !rival.profit.is_zero() => {
                let tie = &self.item.profit.0 * &rival.weight.0 / &rival.profit.0;
                let wins = self.wins_tie(&tie, rival);
                cap = if wins { menu.at_most(&tie) } else { menu.below(&tie) }?;
                is_approached = cap == tie && !wins;
            }
            // Without profit on either side, every price ties.
            Some(rival) if self.item.profit.is_zero() => {
                floor = menu.at_least(&rival.weight.0).filter(|floor| self.wins_tie(floor, rival))?;
            }
            _ => {}
        }
        let step = if let Menu::Steps { step, .. } = menu { Some(step.clone()) } else { None };
        Some(Prices { floor, cap, step, is_approached })
    }
}
