//! An item, and whose it is.

use std::sync::Arc;

use super::limits::{refuse_negative, within_limit};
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
    pub(crate) listing: Option<Arc<Listing>>,
}

/// A label is compared for each follower that faces it.
const MAX_LABEL_BYTES: usize = 1000;

/// What a shop's list says of an item beside its numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Listing {
    one_of: Option<String>,
    today: Option<Number>,
    is_required: bool,
}

impl Item {
    /// An item whose profit equals its weight.
    pub fn new(owner: Owner, weight: impl Into<Number>) -> Self {
        let weight = weight.into();
        Self { name: None, owner, profit: weight.clone(), weight, price_rule: None, listing: None }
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

    /// The same item as one of several alternatives: a follower packs at most one item with this label, of either side.
    /// An empty label is none.
    #[must_use]
    pub fn with_one_of(self, label: impl Into<String>) -> Self {
        self.with_listing(|listing| listing.one_of = Some(label.into()).filter(|label| !label.is_empty()))
    }

    /// The same item with the price that it has today. By itself that changes no value.
    #[must_use]
    pub fn with_today(self, price: impl Into<Number>) -> Self {
        self.with_today_or_none(Some(price.into()))
    }

    pub(crate) fn with_today_or_none(self, price: Option<Number>) -> Self {
        self.with_listing(|listing| listing.today = price)
    }

    /// The same item, which must or need not have a price.
    #[must_use]
    pub fn with_required(self, is_required: bool) -> Self {
        self.with_listing(|listing| listing.is_required = is_required)
    }

    fn with_listing(self, change: impl FnOnce(&mut Listing)) -> Self {
        let mut listing = self.listing.as_deref().cloned().unwrap_or_default();
        change(&mut listing);
        Self { listing: (listing != Listing::default()).then(|| Arc::new(listing)), ..self }
    }

    /// The label that it shares with its alternatives.
    pub fn one_of(&self) -> Option<&str> {
        self.listing.as_ref()?.one_of.as_deref()
    }

    /// Today's price.
    pub fn today(&self) -> Option<&Number> {
        self.listing.as_ref()?.today.as_ref()
    }

    /// Whether it must have a price.
    pub fn is_required(&self) -> bool {
        self.listing.as_ref().is_some_and(|listing| listing.is_required)
    }

    pub(crate) fn validate_listing(&self) -> Result<(), Error> {
        if let Some(today) = self.today() {
            refuse_negative(today)
                .and_then(|()| within_limit(today.clone()))
                .map_err(|error| error.at("today"))?;
        }
        let problem = if self.one_of().is_some_and(|label| label.len() > MAX_LABEL_BYTES) {
            "its label passes the limit of 1,000 bytes; shorten it"
        } else if self.owner == Owner::Follower && (self.today().is_some() || self.is_required()) {
            "a follower's item has no price to set; leave out today and required"
        } else {
            return Ok(());
        };
        Err(Error::Input(problem.into()))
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
