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
    /// Whether the rules let the price rise beyond the axis.
    pub lacks_a_cap: bool,
    /// Whether the highest ask stands for all higher ones too, which earn a trace more.
    pub is_endless: bool,
    /// Whether the highest ask is as good as not to offer the item.
    pub ends_unsold: bool,
    pub is_required: bool,
    /// `None` if the item is not offered today.
    pub today: Option<RBig>,
    /// Today's ask, if `max_changes` allows it beside the menu. Only [`Axis::allows`] knows of it.
    pub kept: Option<RBig>,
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
    /// Of several endings: the lowest price of each, and the step of all.
    endings: Vec<f64>,
    period: f64,
    is_negated: bool,
    /// Infinite if the item is not offered today.
    pub today: f64,
    /// Whether the item may stay as it is today.
    pub may_stay: bool,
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
        let (endings, period) = match &menu {
            Menu::Endings { floors, step, .. } => {
                (floors.iter().map(|floor| floor.to_f64().value()).collect(), step.to_f64().value())
            }
            Menu::Band { .. } | Menu::Steps { .. } | Menu::List(_) => (Vec::new(), 0.0),
        };
        let rough = RoughAxis {
            low,
            high,
            step: step.to_f64().value(),
            listed,
            endings,
            period,
            is_negated,
            today: f64::INFINITY,
            may_stay: true,
            usual,
        };
        Self {
            menu,
            is_negated,
            ends,
            step,
            lacks_a_cap: false,
            is_endless: false,
            ends_unsold: false,
            is_required: false,
            today: None,
            kept: None,
            rough,
        }
    }

    /// `today` and `kept` are prices.
    pub fn listed(mut self, is_required: bool, today: Option<&RBig>, kept: Option<&RBig>) -> Self {
        [self.today, self.kept] = [today, kept].map(|price| price.map(|price| self.turned(price)));
        self.rough.today = self.today.as_ref().map_or(f64::INFINITY, |ask| ask.to_f64().value());
        self.rough.may_stay = self.today.as_ref().map_or(!is_required, |ask| self.allows(ask));
        Self { is_required, ..self }
    }

    /// Whether a search has to try the item not offered.
    pub fn may_withhold(&self) -> bool {
        !self.is_required && !self.ends_unsold
    }

    /// From the lowest ask to the highest, the kept one included.
    pub fn hull(&self) -> Option<Interval> {
        let all = self.ends.iter().flat_map(|ends| [&ends.low, &ends.high]).chain(&self.kept);
        Some(Interval { low: all.clone().min()?.clone(), high: all.max()?.clone() })
    }

    pub fn is_band(&self) -> bool {
        self.step.is_zero()
    }

    /// The price of an ask, and the ask of a price.
    pub fn turned(&self, number: &RBig) -> RBig {
        if self.is_negated { -number } else { number.clone() }
    }

    pub fn allows(&self, ask: &RBig) -> bool {
        self.kept.as_ref() == Some(ask) || self.menu.allows(&self.turned(ask))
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

    /// The largest number beside an ask that goes into rounding it.
    pub fn longest_step(&self) -> f64 {
        self.endings.last().map_or(self.step, |last| last + self.period)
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
            _ if !self.endings.is_empty() => self.with_an_ending(limit.floor(), false),
            _ if self.listed.is_empty() => limit.floor() - self.above_a_step(limit.floor()),
            count => self.listed[count.saturating_sub(1)],
        }
    }

    /// The lowest ask in whole ticks from `limit` on, or else the highest of all.
    pub fn down_to(&self, limit: f64) -> f64 {
        let limit = limit.min(self.high).max(self.low);
        if !self.endings.is_empty() {
            return self.with_an_ending(limit.ceil(), true);
        }
        if self.listed.is_empty() {
            return self.up_to(limit.ceil() + (self.step - 1.0).max(0.0));
        }
        self.listed[self.listed.partition_point(|&ask| ask < limit).min(self.listed.len() - 1)]
    }

    /// The nearest ask from this whole one on, upwards or downwards.
    fn with_an_ending(&self, ask: f64, is_upwards: bool) -> f64 {
        let sign = if self.is_negated { -1.0 } else { 1.0 };
        let (price, floors) = (sign * ask, self.endings.iter());
        let nearest = if is_upwards != self.is_negated {
            floors.map(|floor| floor.max(price + (floor - price).rem_euclid(self.period))).reduce(f64::min)
        } else {
            let begun = floors.filter(|&&floor| floor <= price);
            begun.map(|floor| price - (price - floor).rem_euclid(self.period)).reduce(f64::max)
        };
        nearest.map_or(ask, |price| sign * price)
    }

    /// Counts from the cheapest price, as the other end may be too far out for a float to hold it exactly.
    fn above_a_step(&self, ask: f64) -> f64 {
        let cheapest = if self.low < 0.0 { self.high } else { self.low };
        if self.step > 1.0 { (ask - cheapest).rem_euclid(self.step) } else { 0.0 }
    }
}
