//! The objective model. A case is the weight of the sold set, or a narrow range of weights.
//!
//! The follower fills the rest of the knapsack with its own items. A part of the sold set must then be
//! worth, at its prices, what the follower could add in the room that the part takes.

mod bounds;
mod case;
mod estimates;

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use self::case::Weight;
use super::case::{Case, Cases, Found};
use super::flat::{self, Sets};
use super::item::{self, Item};
use super::market::{Market, Strategy};
use super::model;
use super::node::Span;
use super::tables::Tables;
use super::ticks::NEARLY_A_TICK;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::cover::{Cover, Cutoff, Demand};
use crate::kernel::float::{above, sum_above};
use crate::kernel::knapsack::{Outline, Pair, Staircase, Window};

pub(super) struct Objective<'a> {
    pub market: &'a Market,
    pub alone: Staircase<'a>,
    outline: Outline<'a>,
}

impl<'a> Objective<'a> {
    pub fn new(market: &'a Market, alone: Staircase<'a>, meter: &Meter<'a>) -> Result<Self, Stop> {
        Ok(Self { market, alone, outline: market.outline(meter)? })
    }

    /// Without bands every value is whole, so a set has to beat the incumbent by a tick.
    fn cutoff<'b>(&self, reach: f64, incumbent: &'b Value) -> Cutoff<'b> {
        let reach = if self.market.totals().is_some() { sum_above(reach, -NEARLY_A_TICK) } else { reach };
        Cutoff { reach, target: incumbent }
    }

    /// A bound on the value once this much is paid.
    fn left(&self, reach: f64, paid: f64) -> f64 {
        let left = sum_above(reach, -paid);
        if self.market.totals().is_some() { left.floor() } else { left }
    }
}

/// What an item earns if it pays only its own demand.
fn gain(item: &Item) -> i128 {
    item.profit - item.own
}

impl Cases for Objective<'_> {
    const CASE_IS_SOLD_WEIGHT: bool = true;

    fn all(&self) -> Span {
        Span { first: 0, last: self.market.heaviest() }
    }

    /// While the follower keeps the same items, the heaviest sold set leaves it the least room to spare.
    fn leading(&self, span: Span) -> impl Iterator<Item = i128> {
        let (capacity, steps) = (self.market.capacity, self.alone.steps());
        let next = move |weight: &i128| {
            let step = steps.get(self.alone.position(capacity - weight) + 1)?;
            Some(self.outline.heaviest(capacity - step.weight))
        };
        std::iter::successors(Some(self.outline.heaviest(span.last)), next)
            .take_while(move |&weight| weight >= span.first)
    }

    fn demand(&self, span: Span) -> Demand<'_> {
        Demand { totals: self.market.totals(), ..span.demand_by_weight(&self.alone, self.market.capacity) }
    }

    fn items(&self, span: Span) -> Vec<Item> {
        let demand = self.demand(span);
        // No part demands more than this, so no price needs to be higher.
        let ample = self.alone.at(self.market.capacity) - self.alone.at(demand.start);
        let cap = |profit: i128| match self.market.menus {
            // A menu holds the cap on subsidies itself, and a demand may have to be exceeded.
            Some(_) => ample + 1,
            None if self.market.no_subsidy => profit.min(ample),
            None => ample,
        };
        let fitting =
            self.market.leader.items.iter().enumerate().filter(|(_, item)| item.weight <= span.last);
        let items =
            fitting.filter_map(|(at, item)| Item::new(self.market, at, item.weight, cap(item.value), demand));
        // An item without weight does nothing for the others, so it has to earn its own price.
        items.filter(|item| item.weight > 0 || item.own <= item.profit).collect()
    }

    fn income(&self, item: &Item) -> i128 {
        item.profit
    }

    fn gain_to_beat(&self, _: i128, _: i128, incumbent: f64) -> f64 {
        incumbent
    }

    fn strategy(&self, _: i128, sold: &[Item], prices: Vec<RBig>) -> Option<Strategy> {
        let profit: i128 = sold.iter().map(|item| item.profit).sum();
        let value = RBig::from(profit) - item::total(sold, &prices);
        Some(Strategy { value, sold: item::sales(self.market, sold, prices) })
    }

    fn settle(
        &self,
        weight: i128,
        sold: &[Item],
        cover: &mut Cover,
        incumbent: &Value,
    ) -> Result<Found, Stop> {
        let profit = above(sold.iter().map(|item| item.profit).sum());
        let cutoff = self.cutoff(profit, incumbent);
        if self.market.menus.is_none() {
            let strategy = cover.solve(cutoff)?.and_then(|prices| self.strategy(weight, sold, prices));
            return Ok(Found { strategy, rest: None });
        }
        let Some(near) = cover.estimate(cutoff)?.map(<[f64]>::to_vec) else { return Ok(Found::default()) };
        Found::on_menus(self, weight, sold, &near, self.left(profit, cover.paid()), cover.meter)
    }

    fn weights(&self, span: Span, _: &Value) -> RangeInclusive<i128> {
        span.first..=span.last
    }

    fn open_to(&self, span: Span, set: Pair<i128>, _: &Value) -> Option<Span> {
        span.contains(set.weight).then_some(Span::of(set.weight))
    }

    fn count(&self) -> usize {
        self.alone.steps().len() - self.alone.position(self.market.capacity - self.market.heaviest())
    }

    fn is_one_case(&self, span: Span) -> bool {
        let leader = &self.market.leader;
        span.last - span.first
            <= model::width_of_a_case(leader.total().weight, leader.items.len()).unwrap_or(0)
    }

    fn open<'a>(
        &'a self,
        span: Span,
        _: &Value,
        in_earnest: bool,
        meter: &'a Meter<'a>,
    ) -> Result<impl Case<'a>, Stop> {
        let (items, demand) =
            (item::surest_first(&self.items(span), self.market.leader.slope(span.last)), self.demand(span));
        let sets = Sets { usual_size: span.last, largest: span.last, heaviest: span.last };
        let is_flat =
            in_earnest && span.first == span.last && flat::is_flat(self.market, &items, demand, sets);
        let pairs = |value: fn(&Item) -> i128| {
            items.iter().map(|item| Pair { weight: item.weight, value: value(item) }).collect::<Vec<_>>()
        };
        let window = Window::Between(span.first, span.last);
        let tables = Tables::new(&pairs(gain), &pairs(|item| item.profit), window, is_flat, meter)?;
        Ok(Weight { model: self, span, demand, items, tables })
    }
}
