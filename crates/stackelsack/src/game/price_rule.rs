//! The prices that one of the leader's items may have, as the user states them.

use super::limits::{refuse_negative, within_limit};
use crate::{Error, Number};

/// Limits on the price of one of the leader's items. The default limits nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PriceRule {
    /// The floor.
    pub min_price: Option<Number>,
    /// The cap.
    pub max_price: Option<Number>,
    /// Takes the place of [`Options::step`](crate::Options::step) for this item.
    pub step: Option<Number>,
    /// The only prices allowed. A list outranks any step.
    pub prices: Option<Vec<Number>>,
}

impl PriceRule {
    /// Refuses a rule that contradicts itself.
    pub(super) fn validate(&self) -> Result<(), Error> {
        let Self { min_price, max_price, step, prices } = self;
        let single = [("min_price", min_price), ("max_price", max_price), ("step", step)];
        let single = single.into_iter().filter_map(|(field, number)| Some((field, number.as_ref()?)));
        for (field, number) in single.chain(prices.iter().flatten().map(|price| ("prices", price))) {
            refuse_negative(number).and_then(|()| within_limit(number.clone())).map_err(|e| e.at(field))?;
        }
        let problem = match (min_price, max_price, prices) {
            (Some(floor), Some(cap), _) if floor > cap => {
                format!("min_price {floor} is above max_price {cap}; lower the one, or raise the other")
            }
            _ if step.as_ref().is_some_and(Number::is_zero) => {
                "a step must be above 0; leave it out to allow any price".into()
            }
            (_, _, Some(prices)) if prices.is_empty() => {
                "the list of prices is empty; give a price, or leave the list out".into()
            }
            (_, _, Some(prices)) if !prices.iter().any(|price| self.spans(price)) => {
                "no price of the list lies between min_price and max_price; widen them, or change the list"
                    .into()
            }
            _ => return Ok(()),
        };
        Err(Error::Input(problem))
    }

    fn spans(&self, price: &Number) -> bool {
        self.min_price.as_ref().is_none_or(|floor| floor <= price)
            && self.max_price.as_ref().is_none_or(|cap| price <= cap)
    }
}
