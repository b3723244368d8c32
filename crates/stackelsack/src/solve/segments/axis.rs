//! The asks that one item may have.
//!
//! An ask is the price, or in the objective model minus the price. So in every model a higher ask earns the leader
//! more and is less welcome to the follower.

use dashu_ratio::RBig;

use crate::game::Menu;
use crate::kernel::Value;
use crate::kernel::common_step;
use crate::kernel::simplex::Interval;

/// In ticks.
pub(super) struct Axis {
    menu: Menu,
    is_negated: bool,
    /// The lowest and the highest ask. `None` if the item cannot be offered.
    pub ends: Option<Interval>,
    /// Any two asks differ by a multiple of this. 0 in a band.
    pub step: RBig,
    /// Whether the highest ask stands for all higher ones too, which earn a trace more.
    pub is_endless: bool,
    /// Whether the highest ask is as good as not to offer the item.
    pub ends_unsold: bool,
    pub rough: RoughAxis,
}

/// The same in floats, which are exact unless the numbers are very long.
pub(super) struct RoughAxis {
    /// Neither is on the inner side of the true end. `low` is above `high` if the item cannot be offered.
    pub low: f64,
    pub high: f64,
    pub step: f64,
    /// The rising asks of a list.
    listed: Vec<f64>,
    /// The size of an ask that might sell.
    pub usual: f64,
}

impl Axis {
    /// The menu must have a cap.
    pub fn new(menu: Menu, is_negated: bool, usual: f64) -> Self {
        let ask = |price: &RBig| if is_negated { -price } else { price.clone() };
        let ends = menu.floor().zip(menu.cap()).map(|(floor, cap)| {
            let (low, high) = if is_negated { (cap, floor) } else { (floor, cap) };
            Interval { low: ask(low), high: ask(high) }
        });
        let (step, mut listed) = match &menu {
            Menu::Band { .. } => (RBig::ZERO, Vec::new()),
            Menu::Steps { .. } | Menu::Endings { .. } => (menu.common_step(), Vec::new()),
            Menu::List(prices) => {
                let step =
                    prices.iter().fold(RBig::ZERO, |step, price| common_step(&step, &(price - &prices[0])));
                (step.max(RBig::ONE), prices.iter().map(|price| ask(price).to_f64().value()).collect())
            }
        };
        listed.sort_by(f64::total_cmp);
        let (low, high) = ends.as_ref().map_or((1.0, 0.0), |Interval { low, high }| {
            (Value::new(low.clone()).low, Value::new(high.clone()).high())
        });
        let rough = RoughAxis { low, high, step: step.to_f64().value(), listed, usual };
        Self { menu, is_negated, ends, step, is_endless: false, ends_unsold: false, rough }
    }

    pub fn is_band(&self) -> bool {
        self.step.is_zero()
    }

    /// The price of an ask, and the ask of a price.
    pub fn turned(&self, number: &RBig) -> RBig {
        if self.is_negated { -number } else { number.clone() }
    }

    pub fn allows(&self, ask: &RBig) -> bool {
        self.menu.allows(&self.turned(ask))
    }

    /// The supremum of the asks up to `limit`, or if strict, below it.
    pub fn up_to(&self, limit: &RBig, is_strict: bool) -> Option<RBig> {
        self.nearest(limit, is_strict, self.is_negated)
    }

    /// The infimum of the asks from `limit` on, or if strict, above it.
    pub fn down_to(&self, limit: &RBig, is_strict: bool) -> Option<RBig> {
        self.nearest(limit, is_strict, !self.is_negated)
    }

    fn nearest(&self, limit: &RBig, is_strict: bool, is_dearer: bool) -> Option<RBig> {
        let find = match (is_dearer, is_strict) {
            (true, true) => Menu::above,
            (true, false) => Menu::at_least,
            (false, true) => Menu::below,
            (false, false) => Menu::at_most,
        };
        find(&self.menu, &self.turned(limit)).map(|price| self.turned(&price))
    }
}

impl RoughAxis {
    pub fn is_empty(&self) -> bool {
        self.low > self.high
    }

    /// With both ends. `None` if the menu is no list.
    pub fn listed_between(&self, from: f64, to: f64) -> Option<&[f64]> {
        let rest = &self.listed[self.listed.partition_point(|&ask| ask < from)..];
        (!self.listed.is_empty()).then(|| &rest[..rest.partition_point(|&ask| ask <= to)])
    }

    /// The highest ask in whole ticks up to `limit`, or else the lowest of all.
    pub fn up_to(&self, limit: f64) -> f64 {
        let limit = limit.min(self.high).max(self.low);
        match self.listed.partition_point(|&ask| ask <= limit) {
            _ if self.listed.is_empty() => limit.floor() - self.above_a_step(limit.floor()),
            count => self.listed[count.saturating_sub(1)],
        }
    }

    /// The lowest ask in whole ticks from `limit` on, or else the highest of all.
    pub fn down_to(&self, limit: f64) -> f64 {
        let limit = limit.min(self.high).max(self.low);
        if self.listed.is_empty() {
            return self.up_to(limit.ceil() + (self.step - 1.0).max(0.0));
        }
        self.listed[self.listed.partition_point(|&ask| ask < limit).min(self.listed.len() - 1)]
    }

    /// Counts from the cheapest price, as the other end may be too far out for a float to hold it exactly.
    fn above_a_step(&self, ask: f64) -> f64 {
        let cheapest = if self.low < 0.0 { self.high } else { self.low };
        if self.step > 1.0 { (ask - cheapest).rem_euclid(self.step) } else { 0.0 }
    }
}
