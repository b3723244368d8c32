//! The constraint and the revenue model, in which the leader sells capacity. A case is the Pareto-optimal set
//! that the follower keeps of its own items; the prices then fill the room that is left.
//!
//! A part of the sold set must take less room than the follower needs to beat its profit with more items
//! of its own. The LP finds the most room that the set can hold in this way, with `z` as minus the price,
//! and the set can be sold if that is more than there is. The lightest such set is best. In the revenue
//! model all weights are 0, so that every item is sold.
//!
//! Prices on menus may leave some of the room, but less than the follower needs for its next case.

mod bounds;
mod case;
mod estimates;

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use self::case::Kept;
use super::case::{Case, Cases, Found};
use super::flat::{self, Sets};
use super::item::{self, Item};
use super::market::{Market, Strategy};
use super::node::Span;
use super::tables::Tables;
use super::ticks::{NEARLY_A_TICK, Unused};
use crate::Ties;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::cover::{Cover, Cutoff, Demand};
use crate::kernel::float::{EXACT_IN_FLOAT, above, below};
use crate::kernel::knapsack::{Completions, Outline, Pair, Staircase, Window, compare_products};

pub(super) struct Capacity<'a> {
    pub market: &'a Market,
    /// Its steps are the cases.
    pub alone: Staircase<'a>,
    /// For each profit, the least weight at which the follower has more.
    pub rivals: Staircase<'a>,
    outline: Outline<'a>,
}

impl<'a> Capacity<'a> {
    pub fn new(market: &'a Market, alone: Staircase<'a>, meter: &Meter<'a>) -> Result<Self, Stop> {
        Ok(Self {
            market,
            rivals: alone.inverse(market.capacity + market.ticks(), meter)?,
            alone,
            outline: market.outline(meter)?,
        })
    }

    pub fn kept(&self, case: i128) -> Pair<i128> {
        self.alone.steps()[case as usize]
    }

    pub fn room(&self, case: i128) -> i128 {
        self.market.capacity - self.kept(case).weight
    }

    /// A set must hold more than this to be sold in the case. It falls from case to case.
    fn to_exceed(&self, case: i128) -> i128 {
        let Some(menus) = &self.market.menus else { return self.room(case) };
        let next_room = self.market.capacity - self.rivals.steps()[case as usize].value;
        match menus.unused {
            Unused::Any => next_room,
            Unused::AtMost(ticks) => next_room.max(self.room(case) - 1 - ticks),
            Unused::InPrices => next_room.max(self.room(case) - 1),
        }
    }

    /// As `to_exceed`. Prices on menus that are best for their set add up to whole ticks.
    fn to_hold(&self, case: i128) -> Value {
        let more = self.market.menus.as_ref().and_then(|_| RBig::try_from(NEARLY_A_TICK).ok());
        Value::new(more.unwrap_or_default() + RBig::from(self.to_exceed(case)))
    }

    /// 1 if equal profit is enough for the follower to leave the leader's items.
    fn tie(&self) -> i128 {
        (self.market.ties == Ties::Against).into()
    }

    /// A price per profit that holds for parts of every profit up to `total`, if it more than fills the room.
    /// Where the follower's sums are dense, the LP takes very long to find such prices.
    fn flat_rate(&self, case: i128, total: i128, meter: &Meter) -> Result<Option<RBig>, Stop> {
        let demand @ Demand { stairs, start, .. } = self.demand(Span::of(case));
        let later = &stairs.steps()[stairs.position(start) + 1..];
        // The rate is lowest just before a step.
        let corners = later.iter().map(|step| step.weight - start - 1).take_while(|&profit| profit < total);
        let mut lowest: Option<Pair<i128>> = None;
        for profit in corners.chain([total]).filter(|&profit| profit > 0) {
            let holds = -demand.of(profit);
            if compare_products([holds, total], [self.to_exceed(case).max(0), profit]).is_le() {
                return Ok(None);
            }
            if lowest.is_none_or(|low| compare_products([holds, low.value], [low.weight, profit]).is_lt()) {
                lowest = Some(Pair { weight: holds, value: profit });
            }
            meter.spend(32)?;
        }
        Ok(lowest.map(|low| RBig::from_parts_signed(low.weight.into(), low.value.into())))
    }

    /// The profit that the sold set needs for the follower to prefer it to its own items alone.
    fn needed(&self, kept: Pair<i128>) -> i128 {
        self.alone.at(self.market.capacity) - kept.value + self.tie()
    }
}

impl Cases for Capacity<'_> {
    const CASE_IS_SOLD_WEIGHT: bool = false;

    fn all(&self) -> Span {
        Span { first: 0, last: self.alone.steps().len() as i128 - 1 }
    }

    fn leading(&self, span: Span) -> impl Iterator<Item = i128> {
        span.first..=span.last
    }

    fn demand(&self, span: Span) -> Demand<'_> {
        let demand = span.demand_by_profit(&self.alone, &self.rivals);
        Demand { start: demand.start - self.tie(), totals: self.market.totals(), ..demand }
    }

    fn items(&self, span: Span) -> Vec<Item> {
        let demand = self.demand(span);
        self.market
            .leader
            .items
            .iter()
            .enumerate()
            .filter_map(|(at, item)| Item::new(self.market, at, item.value, 0, demand))
            .collect()
    }

    /// So a set's gain is the room that it holds.
    fn income(&self, _: &Item) -> i128 {
        0
    }

    fn gain_to_beat(&self, case: i128, weight: i128, incumbent: f64) -> f64 {
        if above(self.room(case) - weight) > incumbent { below(self.to_exceed(case)) } else { f64::INFINITY }
    }

    fn strategy(&self, case: i128, sold: &[Item], solution: Vec<RBig>) -> Option<Strategy> {
        let holds = -item::total(sold, &solution);
        let value = (self.room(case) - sold.iter().map(|item| item.weight).sum::<i128>()).into();
        let sold = item::sales(self.market, sold, solution.into_iter().map(|z| -z));
        (holds > self.room(case).into()).then_some(Strategy { value, sold })
    }

    /// The set must be light enough to beat the incumbent.
    fn settle(&self, case: i128, sold: &[Item], cover: &mut Cover, _: &Value) -> Result<Found, Stop> {
        let rate = self.flat_rate(case, sold.iter().map(|item| item.profit).sum(), cover.meter)?;
        let flat: Option<Vec<_>> =
            rate.map(|rate| sold.iter().map(|item| &rate * RBig::from(-item.size)).collect());
        let cutoff = Cutoff { reach: 0.0, target: &self.to_hold(case) };
        let Some(menus) = &self.market.menus else {
            let solution = if flat.is_some() { flat } else { cover.solve(cutoff)? };
            let strategy = solution.and_then(|solution| self.strategy(case, sold, solution));
            return Ok(Found { strategy, rest: None });
        };
        let near = match flat.filter(|_| !menus.are_capped() && sold.iter().all(|item| item.cap == 0)) {
            Some(flat) => Some(flat.iter().map(RBig::to_f64_fast).collect()),
            None => cover.estimate(cutoff)?.map(<[f64]>::to_vec),
        };
        let Some(near) = near else { return Ok(Found::default()) };
        let filled = self.room(case).min((-cover.paid()).floor() as i128);
        let bound = above(filled - sold.iter().map(|item| item.weight).sum::<i128>());
        Found::on_menus(self, case, sold, &near, bound, cover.meter)
    }

    fn weights(&self, span: Span, incumbent: &Value) -> RangeInclusive<i128> {
        let lightest = self.market.leader.least_weight(self.needed(self.kept(span.last)));
        lightest.unwrap_or(i128::MAX)..=heaviest_better(self.room(span.first), incumbent)
    }

    /// The follower must keep enough for the set to make up the rest of its profit, and little enough to leave room.
    fn open_to(&self, span: Span, set: Pair<i128>, incumbent: &Value) -> Option<Span> {
        let profit = self.needed(Pair::default()) - set.value;
        let first = if profit > 0 { self.rivals.position(profit - 1) + 1 } else { 0 };
        let most_kept = heaviest_better(self.market.capacity, incumbent) - set.weight;
        let open = Span {
            first: span.first.max(first as i128),
            last: span.last.min(self.alone.position(most_kept) as i128),
        };
        (most_kept >= 0 && open.first <= open.last).then_some(open)
    }

    fn count(&self) -> usize {
        self.alone.steps().len()
    }

    fn is_one_case(&self, span: Span) -> bool {
        span.first == span.last
    }

    fn open<'a>(
        &'a self,
        span: Span,
        incumbent: &Value,
        in_earnest: bool,
        meter: &'a Meter<'a>,
    ) -> Result<impl Case<'a>, Stop> {
        let (case, demand, leader) = (span.first, self.demand(span), &self.market.leader);
        let (room, needed) = (self.room(case), self.needed(self.kept(span.last)));
        let items =
            item::surest_first(&self.items(span), leader.slope(leader.least_weight(needed).unwrap_or(0)));
        let (heaviest, ticks) = (heaviest_better(room, incumbent).max(0), self.market.ticks());
        let sets = Sets { usual_size: needed, largest: leader.most_value(heaviest), heaviest };
        let is_flat = in_earnest && flat::is_flat(self.market, &items, demand, sets);
        let window = Window::AtMost(heaviest / ticks);
        let pairs = |value: fn(&Item) -> i128| {
            items
                .iter()
                .map(|item| Pair { weight: item.weight / ticks, value: value(item) })
                .collect::<Vec<_>>()
        };
        let tables =
            Tables::new(&pairs(|item| -item.own), &pairs(|item| item.profit), window, is_flat, meter)?;
        let are_capped = self.market.menus.as_ref().is_some_and(|menus| menus.are_capped());
        let earnings =
            are_capped.then(|| Completions::new(&pairs(|item| -item.own - item.weight), window, meter));
        let (earnings, to_hold) = (earnings.transpose()?, self.to_hold(span.last));
        Ok(Kept { model: self, case, room, to_hold, ticks, needed, demand, items, tables, earnings })
    }
}

/// The most weight that this room can have in it and still earn more than the incumbent.
fn heaviest_better(room: i128, incumbent: &Value) -> i128 {
    let whole = || incumbent.exact.floor().try_into().expect("no value is above the capacity");
    room - 1 - if incumbent.low < EXACT_IN_FLOAT { i128::from(incumbent.low as i64) } else { whole() }
}
