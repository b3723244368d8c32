//! An item, and whose it is.

use std::sync::Arc;

use super::price_rule::PriceRule;
use crate::words::words;
use crate::{Error, Number};

/// Whose an item is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// The leader posts a price for the item.
    Leader,
    /// The item is fixed.
    Follower,
}
words!(Owner, "an owner": Leader "leader", Follower "follower");

impl Owner {
    pub(crate) fn default_name(self, rank: usize) -> String {
        let mut name = String::with_capacity(8);
        self.push_default_name(rank, &mut name);
        name
    }

    #[inline]
    pub(crate) fn push_default_name(self, rank: usize, text: &mut String) {
        text.push(if self == Self::Leader { 'L' } else { 'F' });
        text.push_str(itoa::Buffer::new().format(rank + 1));
    }
}

/// Something that the follower may pack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// What results call it. Without a name it is `L1`, `L2`, … or `F1`, `F2`, ….
    pub name: Option<String>,
    /// Whose it is.
    pub owner: Owner,
    /// The capacity that it takes.
    pub weight: Number,
    /// What it is worth to the follower.
    pub profit: Number,
    /// Behind a pointer, as most items have none and a game can have a million.
    pub(crate) price_rule: Option<Arc<PriceRule>>,
}

impl Item {
    /// An item whose profit equals its weight.
    pub fn new(owner: Owner, weight: impl Into<Number>) -> Self {
        let weight = weight.into();
        Self { name: None, owner, profit: weight.clone(), weight, price_rule: None }
    }

    /// The same item with a profit of its own.
    #[must_use]
    pub fn with_profit(self, profit: impl Into<Number>) -> Self {
        Self { profit: profit.into(), ..self }
    }

    /// The same item with a name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same item with a floor under its price.
    #[must_use]
    pub fn with_min_price(self, floor: impl Into<Number>) -> Self {
        let rule = PriceRule { min_price: Some(floor.into()), ..self.price_rule().clone() };
        self.with_price_rule(rule)
    }

    /// The same item with a cap on its price.
    #[must_use]
    pub fn with_max_price(self, cap: impl Into<Number>) -> Self {
        let rule = PriceRule { max_price: Some(cap.into()), ..self.price_rule().clone() };
        self.with_price_rule(rule)
    }

    /// The same item with a price step of its own.
    #[must_use]
    pub fn with_step(self, step: impl Into<Number>) -> Self {
        let rule = PriceRule { step: Some(step.into()), ..self.price_rule().clone() };
        self.with_price_rule(rule)
    }

    /// The same item, which may only have one of these prices.
    #[must_use]
    pub fn with_prices(self, prices: impl IntoIterator<Item = impl Into<Number>>) -> Self {
        let prices = Some(prices.into_iter().map(Into::into).collect());
        let rule = PriceRule { prices, ..self.price_rule().clone() };
        self.with_price_rule(rule)
    }

    /// The same item with this rule in place of its own.
    #[must_use]
    pub fn with_price_rule(self, rule: PriceRule) -> Self {
        Self { price_rule: (rule != PriceRule::default()).then(|| Arc::new(rule)), ..self }
    }

    /// The limits on its price.
    pub fn price_rule(&self) -> &PriceRule {
        static NONE: PriceRule = PriceRule { min_price: None, max_price: None, step: None, prices: None };
        self.price_rule.as_deref().unwrap_or(&NONE)
    }

    pub(crate) fn has_price_rule(&self) -> bool {
        self.price_rule.is_some()
    }

    pub(crate) fn validate_price_rule(&self) -> Result<(), Error> {
        match (&self.price_rule, self.owner) {
            (None, _) => Ok(()),
            (Some(rule), Owner::Leader) => rule.validate(),
            (Some(_), Owner::Follower) => {
                Err(Error::Input("a follower's item has no price to limit; leave its price rule out".into()))
            }
        }
    }
}
