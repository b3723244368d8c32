//! The prices that an item may have once its own rule and the options are put together.

use std::fmt;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::item::Item;
use super::rules::Rules;
use crate::Number;
use crate::kernel::common_step;

/// A set of prices. A cap of `None` is no cap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Menu {
    /// Every price from the floor to the cap, which is above it.
    Band { floor: RBig, cap: Option<RBig> },
    /// The floor, and each step from there. The cap is one of those prices, and above the floor.
    Steps { floor: RBig, step: RBig, cap: Option<RBig> },
    /// Each of `floors`, and each step from there. They rise, are several, and are not evenly spaced. The cap is one of
    /// those prices, and not below the last floor.
    Endings { floors: Vec<RBig>, step: RBig, cap: Option<RBig> },
    /// Rising. An empty list leaves the leader no choice but not to offer the item.
    List(Vec<RBig>),
}

impl Menu {
    /// In the user's numbers.
    pub fn new(item: &Item, rules: &Rules) -> Self {
        Self::unbounded(item, rules).within_limits_of(item, rules)
    }

    /// Today's price, if `max_changes` lets the item keep it whatever its step, list, floor and cap say.
    pub fn kept_price(item: &Item, rules: &Rules) -> Option<RBig> {
        let today = item.today().filter(|_| rules.max_changes.is_some())?;
        Self::List(vec![today.0.clone()]).under_options(item, rules).floor().cloned()
    }

    fn under_options(self, item: &Item, rules: &Rules) -> Self {
        let menu = if rules.no_subsidy { self.between(&RBig::ZERO, Some(&item.profit.0)) } else { self };
        let Some((today, share)) = item.today().zip(rules.within.as_ref()) else { return menu };
        let room = &today.0 * &share.0;
        menu.between(&(&today.0 - &room), Some(&(&today.0 + room)))
    }

    /// Each of `floors` and each step from there, up to `limit`, in the simplest form.
    fn in_steps(mut floors: Vec<RBig>, step: &RBig, limit: Option<&RBig>) -> Self {
        floors.retain(|floor| limit.is_none_or(|limit| floor <= limit));
        floors.sort_unstable();
        let mut distinct = Vec::<RBig>::new();
        for floor in floors {
            if distinct.iter().all(|lower| !((&floor - lower) / step).is_int()) {
                distinct.push(floor);
            }
        }
        let last = |floor: &RBig| limit.map(|limit| floor + ((limit - floor) / step).floor() * step);
        let cap = distinct.iter().filter_map(last).max();
        let even_step = step / RBig::from(distinct.len().max(1));
        match &distinct[..] {
            [] => Self::List(distinct),
            [floor, ..] if cap.as_ref() == Some(floor) => Self::List(distinct),
            [floor, ..] if distinct.windows(2).all(|pair| &pair[1] - &pair[0] == even_step) => {
                Self::Steps { floor: floor.clone(), step: even_step, cap }
            }
            _ => Self::Endings { floors: distinct, step: step.clone(), cap },
        }
    }

    /// The item's list or steps, without its floor and its cap.
    pub fn unbounded(item: &Item, rules: &Rules) -> Self {
        let rule = item.price_rule();
        match (&rule.prices, rule.step.as_ref().or(rules.step.as_ref())) {
            (Some(prices), _) => {
                let mut prices: Vec<_> = prices.iter().map(|price| price.0.clone()).collect();
                prices.sort_unstable();
                prices.dedup();
                Self::List(prices)
            }
            (None, Some(step)) => {
                Self::in_steps(rules.endings().map(|ending| ending.0.clone()).collect(), &step.0, None)
            }
            (None, None) => Self::Band { floor: RBig::ZERO, cap: None },
        }
    }

    /// Whether the item's menu has this price. A long list is neither copied nor sorted for that.
    pub fn would_allow(item: &Item, rules: &Rules, price: &Number) -> bool {
        let menu = match &item.price_rule().prices {
            Some(prices) if !prices.contains(price) => return false,
            Some(_) => Self::List(vec![price.0.clone()]).within_limits_of(item, rules),
            None => Self::new(item, rules),
        };
        menu.allows(&price.0)
    }

    fn within_limits_of(&self, item: &Item, rules: &Rules) -> Self {
        let rule = item.price_rule();
        let (floor, cap) = (rule.min_price.clone().unwrap_or_default(), rule.max_price.as_ref());
        self.between(&floor.0, cap.map(|cap| &cap.0)).under_options(item, rules)
    }

    /// The prices of this menu from `low` to `high`.
    pub fn between(&self, low: &RBig, high: Option<&RBig>) -> Self {
        let Some(floor) = self.at_least(low) else { return Self::List(Vec::new()) };
        let cap = match high {
            None => self.cap().cloned(),
            Some(high) if *high < floor => return Self::List(Vec::new()),
            Some(high) => self.at_most(high),
        };
        match self {
            _ if cap.as_ref() == Some(&floor) => Self::List(vec![floor]),
            Self::Band { .. } => Self::Band { floor, cap },
            Self::Steps { step, .. } => Self::Steps { floor, step: step.clone(), cap },
            Self::Endings { floors, step, .. } => Self::in_steps(
                floors.iter().map(|own| first_step(own, step, &floor)).collect(),
                step,
                cap.as_ref(),
            ),
            Self::List(prices) => {
                let is_inside = |price: &&RBig| **price >= floor && Some(*price) <= cap.as_ref();
                Self::List(prices.iter().filter(is_inside).cloned().collect())
            }
        }
    }

    /// The same prices, counted in `unit`.
    pub fn in_units_of(&self, unit: &RBig) -> Self {
        let counted = |price: &RBig| price / unit;
        match self {
            Self::Band { floor, cap } => Self::Band { floor: counted(floor), cap: cap.as_ref().map(counted) },
            Self::Steps { floor, step, cap } => {
                Self::Steps { floor: counted(floor), step: counted(step), cap: cap.as_ref().map(counted) }
            }
            Self::Endings { floors, step, cap } => Self::Endings {
                floors: floors.iter().map(counted).collect(),
                step: counted(step),
                cap: cap.as_ref().map(counted),
            },
            Self::List(prices) => Self::List(prices.iter().map(counted).collect()),
        }
    }

    /// Each price of a list or of steps, and each end of a band, is a sum of these.
    pub fn numbers(&self) -> Vec<&RBig> {
        match self {
            Self::Band { floor, cap } => cap.iter().chain([floor]).collect(),
            Self::Steps { floor, step, .. } => vec![floor, step],
            Self::Endings { floors, step, .. } => floors.iter().chain([step]).collect(),
            Self::List(prices) => prices.iter().collect(),
        }
    }

    /// The lowest price. `None` if there is no price at all.
    pub fn floor(&self) -> Option<&RBig> {
        match self {
            Self::Band { floor, .. } | Self::Steps { floor, .. } => Some(floor),
            Self::Endings { floors: prices, .. } | Self::List(prices) => prices.first(),
        }
    }

    /// The highest price, if there is one.
    pub fn cap(&self) -> Option<&RBig> {
        match self {
            Self::Band { cap, .. } | Self::Steps { cap, .. } | Self::Endings { cap, .. } => cap.as_ref(),
            Self::List(prices) => prices.last(),
        }
    }

    /// The largest number of which any two prices differ by a multiple. 0 in a band, and for a single price.
    pub fn common_step(&self) -> RBig {
        let (prices, step) = match self {
            Self::Band { .. } => return RBig::ZERO,
            Self::Steps { step, .. } => return step.clone(),
            Self::Endings { floors, step, .. } => (floors, step.clone()),
            Self::List(prices) => (prices, RBig::ZERO),
        };
        prices.iter().fold(step, |step, price| common_step(&step, &(price - &prices[0])))
    }

    pub fn allows(&self, price: &RBig) -> bool {
        self.at_least(price).as_ref() == Some(price)
    }

    /// The lowest price that is `limit` or more.
    pub fn at_least(&self, limit: &RBig) -> Option<RBig> {
        let price = match self {
            Self::Band { floor, .. } => floor.max(limit).clone(),
            Self::Steps { floor, step, .. } => first_step(floor, step, limit),
            Self::Endings { floors, step, .. } => {
                floors.iter().map(|floor| first_step(floor, step, limit)).min()?
            }
            Self::List(prices) => prices.get(prices.partition_point(|price| price < limit))?.clone(),
        };
        self.cap().is_none_or(|cap| price <= *cap).then_some(price)
    }

    /// The highest price that is `limit` or less.
    pub fn at_most(&self, limit: &RBig) -> Option<RBig> {
        self.floor().filter(|floor| *floor <= limit)?;
        let limit = self.cap().map_or(limit, |cap| cap.min(limit));
        Some(match self {
            Self::Band { .. } => limit.clone(),
            Self::Steps { floor, step, .. } => floor + ((limit - floor) / step).floor() * step,
            Self::Endings { floors, step, .. } => {
                let begun = floors.iter().filter(|floor| *floor <= limit);
                begun.map(|floor| floor + ((limit - floor) / step).floor() * step).max()?
            }
            Self::List(prices) => prices[prices.partition_point(|price| price <= limit) - 1].clone(),
        })
    }

    /// The infimum of the prices above `limit`. In a band that can be `limit` itself.
    pub fn above(&self, limit: &RBig) -> Option<RBig> {
        let price = self.at_least(limit)?;
        match self {
            _ if price > *limit => Some(price),
            _ if self.cap() == Some(limit) => None,
            Self::Band { .. } => Some(price),
            Self::Steps { step, .. } => Some(price + step),
            Self::Endings { .. } => self.at_least(&(price + self.common_step())),
            Self::List(prices) => prices.get(prices.partition_point(|price| price <= limit)).cloned(),
        }
    }

    /// The supremum of the prices below `limit`. In a band that can be `limit` itself.
    pub fn below(&self, limit: &RBig) -> Option<RBig> {
        let price = self.at_most(limit)?;
        match self {
            _ if price < *limit => Some(price),
            _ if self.floor() == Some(limit) => None,
            Self::Band { .. } => Some(price),
            Self::Steps { step, .. } => Some(price - step),
            Self::Endings { .. } => self.at_most(&(price - self.common_step())),
            Self::List(prices) => Some(prices[prices.partition_point(|price| price < limit) - 1].clone()),
        }
    }
}

/// The first of `floor` and its steps that is `limit` or more.
fn first_step(floor: &RBig, step: &RBig, limit: &RBig) -> RBig {
    floor + ((limit - floor) / step).ceil().max(IBig::ZERO) * step
}

/// What is allowed, to follow "its rules allow".
impl fmt::Display for Menu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_LISTED: usize = 8;
        let shown = |price: &RBig| Number(price.clone()).to_string();
        let end = self.cap().map_or("up".into(), |cap| format!("to {}", shown(cap)));
        match self {
            Self::Band { floor, .. } => write!(f, "any price from {} {end}", shown(floor)),
            Self::Steps { floor, step, .. } => {
                write!(f, "steps of {} from {} {end}", shown(step), shown(floor))
            }
            Self::Endings { floors, step, .. } => {
                let floors: Vec<_> = floors.iter().map(shown).collect();
                write!(f, "steps of {} from {} {end}", shown(step), floors.join(" or "))
            }
            Self::List(prices) if prices.is_empty() => f.write_str("no price"),
            Self::List(prices) => {
                let first: Vec<_> = prices.iter().take(MOST_LISTED).map(shown).collect();
                write!(f, "only {}{}", first.join(", "), if prices.len() > MOST_LISTED { ", …" } else { "" })
            }
        }
    }
}
