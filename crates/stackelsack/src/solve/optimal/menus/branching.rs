//! The best allowed prices of one sold set, by branch and cut on the covering LP.
//!
//! A node narrows each price to a part of its menu. The LP finds the least total in that box; a price that falls
//! between two allowed ones splits it. Bands are never split.

use dashu_ratio::RBig;

use super::fill::{self, fill};
use super::price_box::{self, PriceBox, Split};
use crate::budget::Stop;
use crate::kernel::Value;
use crate::kernel::cover::{self, Cover, Cutoff, Demand, ReducedCosts, Totals};
use crate::kernel::float::{above, sum_above};
use crate::search::Turn;
use crate::solve::optimal::case::Cases;
use crate::solve::optimal::market::Strategy;
use crate::solve::optimal::node::{Leaf, Node, Work};
use crate::solve::optimal::sold::{Sold, Terms};
use crate::solve::optimal::ticks::Ends;
use crate::tuning::optimal::Mechanism;

/// A thorough look for short parts also shows the quick one how far to go.
const VISITS_PER_THOROUGH_LOOK: u32 = 32;

/// A box that waits.
struct Open {
    price_box: PriceBox,
    bound: f64,
    /// The value of its parent's LP, until its own is known.
    parent_paid: Option<f64>,
    /// How many of the splits that led to it did not raise the LP, or were not made to.
    stalls: usize,
}

struct Branching<'a, 'b, 'c> {
    sold: &'b Sold<'b>,
    room: Option<i128>,
    node: &'b Node,
    leaf: &'b Leaf,
    turn: &'b Turn<'a, 'c, Strategy, Node>,
    cover: Cover<'b>,
    /// The demand as prices in whole ticks must meet it.
    in_ticks: Demand<'b>,
    current: Open,
    /// The cover has a snapshot for each.
    postponed: Vec<Open>,
    visits: u32,
}

/// Searches the leaf's price lists for so many steps. What is left then goes back to the queue.
pub(in crate::solve::optimal) fn explore(
    cases: &impl Cases,
    node: &Node,
    leaf: &Leaf,
    steps: u64,
    turn: &Turn<Strategy, Node>,
) -> Result<(), Stop> {
    let (market, meter) = (cases.market(), turn.meter);
    let sold = &Sold::new(market, leaf.sold.iter().map(|&at| market.leader.items[at as usize]));
    let Some(Terms { demands, room }) = cases.terms(node.span.first, sold, meter)? else { return Ok(()) };
    let (whole, totals) = (Totals::whole(sold.all_menus.is_strict), sold.totals());
    let demand = Demand { stairs: &demands, start: 0, base: 0, is_negative: false, totals: totals.as_ref() };
    let Some(price_box) = PriceBox::new(sold, &leaf.ends, demand) else { return Ok(()) };
    let item = |(at, &Ends { floor, cap })| cover::Item { size: sold.size(at), floor, cap, copies: 1 };
    let Some(mut cover) = Cover::of(demand, price_box.ends.iter().enumerate().map(item), meter)? else {
        return Ok(());
    };
    if room.is_some() && meter.tuning().uses(Mechanism::Complements) {
        cover.look_from_above();
        meter.count(Mechanism::Complements, 0, true);
    }
    let mut search = Branching {
        sold,
        room,
        node,
        leaf,
        turn,
        cover,
        in_ticks: Demand { totals: Some(&whole), ..demand },
        current: Open { price_box, bound: node.bound, parent_paid: None, stalls: 0 },
        postponed: Vec::new(),
        visits: 0,
    };
    if meter.within(steps, || search.run())?.is_some() {
        return Ok(());
    }
    let steps =
        if search.visits < meter.tuning().optimal.few_boxes { steps.saturating_mul(2) } else { steps };
    search.postponed.iter().chain([&search.current]).try_for_each(|open| search.give_away(open, steps))
}

impl Branching<'_, '_, '_> {
    fn run(&mut self) -> Result<(), Stop> {
        loop {
            self.turn.meter.spend(256 + 64 * self.sold.items.len())?;
            let mut halves = match self.visit()? {
                Some(split) => self.halves(self.hastened(split)),
                None => Vec::new(),
            };
            let first = halves.pop();
            if let Some(second) = halves.pop() {
                if self.cover.save() {
                    self.postponed.push(second);
                } else {
                    self.give_away(&second, self.turn.meter.tuning().optimal.steps_per_leaf)?;
                }
            }
            self.current = match first {
                Some(first) => first,
                None => {
                    let Some(next) = self.postponed.pop() else { return Ok(()) };
                    self.cover.restore();
                    next
                }
            };
        }
    }

    /// Splits next to the LP's price can move it by one step each. Two in three then halve a range instead.
    fn hastened(&self, split: Split) -> Split {
        let Open { price_box, stalls, .. } = &self.current;
        let is_walk = *stalls > self.turn.meter.tuning().optimal.stalls_per_item * self.sold.items.len();
        match self.visits % 3 {
            1 if is_walk => price_box.middle(split.item),
            2 if is_walk => price_box.narrowest(self.sold).unwrap_or(split),
            _ => split,
        }
    }

    /// Those that hold any prices, the one to search first at the end.
    fn halves(&self, split: Split) -> Vec<Open> {
        let half = |is_upper| {
            let price_box = self.current.price_box.half(self.sold, split, is_upper)?;
            Some(Open {
                price_box,
                bound: self.current.bound,
                parent_paid: Some(self.cover.paid()),
                stalls: self.current.stalls,
            })
        };
        let is_upper_first = self.room.is_some() || split.is_nearer_the_upper();
        [!is_upper_first, is_upper_first].into_iter().filter_map(half).collect()
    }

    fn give_away(&self, open: &Open, steps: u64) -> Result<(), Stop> {
        let leaf = Leaf { sold: self.leaf.sold.clone(), ends: open.price_box.ends.clone() };
        self.turn.add(Node { bound: open.bound, span: self.node.span, work: Work::Prices { leaf, steps } })
    }

    fn offer(&self, strategy: Strategy) -> Result<(), Stop> {
        self.turn.search.offer(strategy.value.clone(), strategy)
    }

    /// The highest total in whole ticks that the box has and that can beat the incumbent.
    fn most(&mut self) -> Option<i128> {
        let (incumbent, total, open) = (self.turn.incumbent(), self.sold.total, &mut self.current);
        let earned: i128 = incumbent.exact.floor().try_into().expect("no value is above 10^36");
        let most = match self.room {
            Some(room) => {
                let most = open.price_box.most_within(self.sold, room)?;
                open.bound = open.bound.min(above(most - total.weight));
                (most - total.weight > earned).then_some(most)?
            }
            // Prices between ticks can beat the incumbent by less than one.
            None => open
                .price_box
                .most_within(self.sold, total.value - earned - i128::from(!open.price_box.has_bands))?,
        };
        (open.bound > incumbent.low).then_some(most)
    }

    /// No prices of the box that add up to this or more need to be looked at.
    fn enough(&self, most: i128) -> RBig {
        match self.room {
            _ if !self.current.price_box.has_bands => {
                RBig::from(most) + RBig::from_parts(1.into(), 2u8.into())
            }
            // Demands are strict, so any price above its floor could be a little lower.
            Some(room) => room.into(),
            None => RBig::from(self.sold.total.value) - &self.turn.incumbent().exact,
        }
    }

    /// Settles the current box, or says where to split it.
    fn visit(&mut self) -> Result<Option<Split>, Stop> {
        let Some(most) = self.most() else { return Ok(None) };
        let has_bands = self.current.price_box.has_bands;
        if !self.needs_lp()? {
            return Ok(None);
        }
        // The LP stops where it is too close to call, which must be well clear of the totals that count.
        let clearance = if has_bands { 0 } else { most >> 24 };
        let target = Value::new(-self.enough(most + clearance));
        let prices = self.relax(Cutoff { reach: 0.0, target: &target })?;
        let paid = self.cover.paid();
        if let Some(before) = self.current.parent_paid.take() {
            let rise = (if prices.is_some() { paid } else { -target.low }) - before;
            self.current.stalls += usize::from(rise < price_box::noise(&[paid.abs()]));
        }
        let Some(prices) = prices.filter(|_| paid <= above(most)) else { return Ok(None) };
        if self.room.is_none() {
            let bound = sum_above(above(self.sold.total.value), -paid);
            self.current.bound = self.current.bound.min(if has_bands { bound } else { bound.floor() });
        }

        let rounded = self.current.price_box.rounded_up(self.sold, &prices);
        let sells = self.try_within(&rounded, most)?;
        // Prices that fit leave only their total to be settled, which a higher LP does nothing for.
        self.current.stalls += usize::from(sells && self.room.is_some());
        let Some(most) = self.most() else { return Ok(None) };
        let ReducedCosts { paid, costs } = self.cover.reduced_costs();
        if paid > above(most) {
            return Ok(None);
        }
        let fix = || Ok(self.current.price_box.fix(self.sold, &costs, sum_above(above(most), -paid)));
        self.turn.meter.attempt(Mechanism::PriceFixing, fix, |&has_narrowed| has_narrowed)?;
        let split = Split::most_fractional(self.current.price_box.splits(self.sold, &prices));
        match split
            .or_else(|| self.current.price_box.narrowest(self.sold).filter(|_| sells && self.room.is_some()))
        {
            Some(split) => Ok(Some(split)),
            None => self.most().map_or(Ok(None), |most| self.visit_exactly(most)),
        }
    }

    /// Holds the LP to the current box. False if the box is settled without solving it.
    fn needs_lp(&mut self) -> Result<bool, Stop> {
        let price_box = &self.current.price_box;
        if !self.cover.narrow(price_box.ends.iter().map(|ends| ends.floor..=ends.cap)) {
            return Ok(false);
        }
        match self.room.and_then(|room| price_box.only_choice(room)) {
            Some(only) => self.try_prices(&only).map(|_| false),
            None => Ok(true),
        }
    }

    /// About the LP's prices; `None` if it meets the cutoff. The parts that are quick to find will mostly do for a split.
    fn relax(&mut self, cutoff: Cutoff) -> Result<Option<Vec<f64>>, Stop> {
        self.visits += 1;
        if self.cover.prunes(cutoff)? {
            return Ok(None);
        }
        let has_split = self.current.price_box.splits(self.sold, self.cover.prices()).next().is_some();
        if has_split
            && !self.visits.is_power_of_two()
            && !self.visits.is_multiple_of(VISITS_PER_THOROUGH_LOOK)
        {
            return Ok(Some(self.cover.prices().to_vec()));
        }
        Ok(self.cover.estimate(cutoff)?.map(<[f64]>::to_vec))
    }

    fn try_within(&mut self, prices: &[i128], most: i128) -> Result<bool, Stop> {
        Ok(prices.iter().copied().fold(0, i128::saturating_add) <= most && self.try_prices(prices)?)
    }

    /// Offers the prices, filled up to the room if there is one. False if the follower would not take them all.
    fn try_prices(&mut self, prices: &[i128]) -> Result<bool, Stop> {
        if self.cover.short_part(prices, self.in_ticks)?.is_some() {
            return Ok(false);
        }
        self.offer_filled(prices).map(|()| true)
    }

    fn offer_filled(&self, prices: &[i128]) -> Result<(), Stop> {
        let Some(room) = self.room else { return self.offer(self.sold.strategy(prices.iter().copied())) };
        let ends = prices.iter().zip(&self.sold.menus).map(|(&floor, menu)| Ends { floor, ..menu.ends });
        self.turn.meter.spend(fill::steps(prices.len()))?;
        self.offer(self.sold.strategy(fill(&self.sold.menus, &ends.collect::<Vec<_>>(), room)))
    }

    /// For a box in which floats see no price between two allowed ones.
    fn visit_exactly(&mut self, most: i128) -> Result<Option<Split>, Stop> {
        if !self.needs_lp()? {
            return Ok(None);
        }
        let (sold, target) = (self.sold, Value::new(-self.enough(most)));
        let Some(prices) = self.cover.solve(Cutoff { reach: 0.0, target: &target })? else { return Ok(None) };
        if let Some(split) = Split::most_fractional(PriceBox::exact_splits(sold, &prices)) {
            self.try_within(&self.current.price_box.exactly_rounded_up(sold, &prices), most)?;
            return Ok(Some(split));
        }
        let price_box = &self.current.price_box;
        let at_caps = price_box.with_bands_at_caps(sold, &prices);
        // The LP lets a part with a band be paid just its demand. If that must be exceeded and no band of the part can
        // rise, then another of its prices has to.
        if sold.all_menus.is_strict
            && let Some(part) = self.cover.short_part(&at_caps, self.in_ticks)?
        {
            let can_rise =
                part.iter().map(|&at| at as usize).find(|&at| at_caps[at] < price_box.ends[at].cap);
            return Ok(can_rise.map(|at| Split::above(at, at_caps[at])));
        }
        let Some(room) = self.room else { return self.offer(sold.strategy(prices)).map(|()| None) };
        if at_caps.iter().copied().fold(0, i128::saturating_add) > room {
            return self.offer(sold.strategy(fill::between(&prices, &at_caps, room))).map(|()| None);
        }
        self.offer_filled(&at_caps)?;
        Ok(self.current.price_box.narrowest(sold))
    }
}
