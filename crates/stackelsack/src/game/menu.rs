//! The prices that an item may have once its own rule and the options are put together.

use std::fmt;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::item::Item;
use super::rules::Rules;
use crate::Number;

/// A set of prices. A cap of `None` is no cap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Menu {
    /// Every price from the floor to the cap, which is above it.
    Band { floor: RBig, cap: Option<RBig> },
    /// The floor, and each step from there. The cap is one of those prices, and above the floor.
    Steps { floor: RBig, step: RBig, cap: Option<RBig> },
    /// Rising. An empty list leaves the leader no choice but not to offer the item.
    List(Vec<RBig>),
}

impl Menu {
    /// In the user's numbers.
    pub fn new(item: &Item, rules: &Rules) -> Self {
        let rule = item.price_rule();
        let cap = rule.max_price.iter().chain(rules.no_subsidy.then_some(&item.profit)).min();
        let floor = rule.min_price.clone().unwrap_or_default();
        Self::unbounded(item, rules).between(&floor.0, cap.map(|cap| &cap.0))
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
                Self::Steps { floor: rules.ending.0.clone(), step: step.0.clone(), cap: None }
            }
            (None, None) => Self::Band { floor: RBig::ZERO, cap: None },
        }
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
            Self::List(prices) => Self::List(prices.iter().map(counted).collect()),
        }
    }

    /// Each price of a list or of steps, and each end of a band, is a sum of these.
    pub fn numbers(&self) -> Vec<&RBig> {
        match self {
            Self::Band { floor, cap } => cap.iter().chain([floor]).collect(),
            Self::Steps { floor, step, .. } => vec![floor, step],
            Self::List(prices) => prices.iter().collect(),
        }
    }

    /// The lowest price. `None` if there is no price at all.
    pub fn floor(&self) -> Option<&RBig> {
        match self {
            Self::Band { floor, .. } | Self::Steps { floor, .. } => Some(floor),
            Self::List(prices) => prices.first(),
        }
    }

    /// The highest price, if there is one.
    pub fn cap(&self) -> Option<&RBig> {
        match self {
            Self::Band { cap, .. } | Self::Steps { cap, .. } => cap.as_ref(),
            Self::List(prices) => prices.last(),
        }
    }

    pub fn allows(&self, price: &RBig) -> bool {
        self.at_least(price).as_ref() == Some(price)
    }

    /// The lowest price that is `limit` or more.
    pub fn at_least(&self, limit: &RBig) -> Option<RBig> {
        let price = match self {
            Self::Band { floor, .. } => floor.max(limit).clone(),
            Self::Steps { floor, step, .. } => floor + ((limit - floor) / step).ceil().max(IBig::ZERO) * step,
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
            Self::List(prices) => Some(prices[prices.partition_point(|price| price < limit) - 1].clone()),
        }
    }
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
            Self::List(prices) if prices.is_empty() => f.write_str("no price"),
            Self::List(prices) => {
                let first: Vec<_> = prices.iter().take(MOST_LISTED).map(shown).collect();
                write!(f, "only {}{}", first.join(", "), if prices.len() > MOST_LISTED { ", …" } else { "" })
            }
        }
    }
}
