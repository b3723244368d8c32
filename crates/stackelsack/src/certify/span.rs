//! A range of cases, with the demands and the goal that `docs/certificates.md` gives it.

use stackelsack_check::{Fraction, Item, Model};

use super::market::Market;
use crate::kernel::cover::{self, Demand};
use crate::solve::optimal::model;

#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub market: &'a Market<'a>,
    pub first: i128,
    pub last: i128,
    /// A plan that beats the bound sells a set of a weight from `lightest` to `heaviest`.
    pub lightest: i128,
    pub heaviest: i128,
    /// What the incomes of its items, less their payments, exceed.
    pub goal: Fraction,
    /// Its profit is above this.
    pub too_poor: i128,
    pub demand: Demand<'a>,
    /// The follower's best profit alone.
    alone: i128,
}

impl<'a> Span<'a> {
    pub fn new(market: &'a Market<'a>, first: i128, last: i128, bound: Fraction) -> Self {
        let (capacity, whole_bound) = (market.statement.capacity, bound.numerator / bound.denominator);
        let (alone, cases) = (market.alone.at(capacity), model::Span { first, last });
        let Some(to_beat) = &market.to_beat else {
            let demand = cases.demand_by_weight(&market.alone, capacity);
            let too_poor = whole_bound + alone - demand.base;
            return Self {
                market,
                first,
                last,
                lightest: first,
                heaviest: last,
                goal: bound,
                too_poor,
                demand,
                alone,
            };
        };
        let [least, most] = [first, last].map(|case| market.alone.steps()[case as usize]);
        Self {
            market,
            first,
            last,
            lightest: 0,
            heaviest: capacity - least.weight - whole_bound - 1,
            goal: Fraction { numerator: capacity - most.weight, denominator: 1 },
            too_poor: alone - most.value - 1,
            demand: cases.demand_by_profit(&market.alone, to_beat),
            alone,
        }
    }

    /// The span of a whole sold set of this weight: where the weight is the case, that case alone.
    pub fn for_weight(self, weight: i128) -> Self {
        if self.market.prices_weights() { self } else { Self::new(self.market, weight, weight, self.goal) }
    }

    pub fn size(&self, part: Item) -> i128 {
        if self.market.prices_weights() { part.profit } else { part.weight }
    }

    pub fn income(&self, part: Item) -> i128 {
        if self.market.prices_weights() { 0 } else { part.profit }
    }

    /// What a part adds if it is paid just its demand.
    pub fn gain(&self, part: Item) -> i128 {
        self.income(part) - self.demand.of(self.size(part))
    }

    pub fn in_cover(&self, item: Item) -> cover::Item {
        let cap = match self.market.statement.model {
            Model::Objective => self.alone,
            Model::NoSubsidy => item.profit,
            _ => 0,
        };
        cover::Item { size: self.size(item), floor: i128::MIN, cap, copies: 1 }
    }

    /// The items that can be sold, by falling efficiency.
    pub fn admitted(&self) -> Vec<Admitted> {
        let admitted = self.market.by_efficiency.items.iter().filter_map(|sorted| {
            let item = self.market.items[sorted.index];
            let own = self.demand.of(self.size(item));
            (item.weight <= self.heaviest && own <= self.in_cover(item).cap).then(|| Admitted {
                index: sorted.index,
                item,
                gain: self.income(item) - own,
            })
        });
        admitted.collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Admitted {
    /// Among the leader's items.
    pub index: usize,
    pub item: Item,
    pub gain: i128,
}
