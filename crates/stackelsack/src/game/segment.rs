//! A kind of follower, in a game in which several face one list of prices.

use super::item::{Item, Owner};
use crate::error::quoted;
use crate::{Error, Number};

/// So many followers who are alike. What a segment leaves out comes from the game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// What results call it. Without a name it is `S1`, `S2`, ….
    pub name: Option<String>,
    /// How many followers it has; from 1 to 10^12. Each can have every item once.
    pub count: u64,
    /// A count that is no whole number, such as a probability. It outranks `count`, which a game sets to the next whole
    /// number.
    pub fractional_count: Option<Number>,
    /// What a unit of unused capacity is worth to each, in place of [`Options::min_rate`](crate::Options::min_rate).
    pub min_rate: Option<Number>,
    /// The size of each one's knapsack.
    pub capacity: Option<Number>,
    /// The leader's items in the game's order, with the weights and profits that they have here.
    pub leader: Option<Vec<Item>>,
    /// The rivals here, in place of the game's.
    pub follower: Option<Vec<Item>>,
}

impl Default for Segment {
    fn default() -> Self {
        Self {
            name: None,
            count: 1,
            fractional_count: None,
            min_rate: None,
            capacity: None,
            leader: None,
            follower: None,
        }
    }
}

impl Segment {
    /// So many followers with this capacity.
    pub fn new(count: u64, capacity: impl Into<Number>) -> Self {
        Self { count, capacity: Some(capacity.into()), ..Self::default() }
    }

    /// The same segment with a name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same segment with any count above 0, such as a probability.
    #[must_use]
    pub fn with_count(self, count: impl Into<Number>) -> Self {
        let count = count.into();
        let whole = u64::try_from(count.0.ceil()).unwrap_or(0);
        Self { count: whole, fractional_count: (count != whole.into()).then_some(count), ..self }
    }

    /// The count, whole or not.
    pub fn exact_count(&self) -> Number {
        self.fractional_count.clone().unwrap_or_else(|| self.count.into())
    }

    /// The same segment with its own worth of unused capacity.
    #[must_use]
    pub fn with_min_rate(self, rate: impl Into<Number>) -> Self {
        Self { min_rate: Some(rate.into()), ..self }
    }

    /// The same segment with its own view of the leader's items.
    #[must_use]
    pub fn with_leader(self, items: Vec<Item>) -> Self {
        Self { leader: Some(items), ..self }
    }

    /// The same segment with rivals of its own.
    #[must_use]
    pub fn with_follower(self, items: Vec<Item>) -> Self {
        Self { follower: Some(items), ..self }
    }

    /// The items that this segment faces, if they are not just the game's: the leader's, then the rivals.
    pub(super) fn own_items(&self, shared: &[Item]) -> Result<Option<Vec<Item>>, Error> {
        if self.leader.is_none() && self.follower.is_none() {
            return Ok(None);
        }
        let of = |owner: Owner| shared.iter().filter(move |item| item.owner == owner).cloned();
        let mut items: Vec<_> = of(Owner::Leader).collect();
        if let Some(seen) = &self.leader {
            if seen.len() != items.len() {
                return Err(Error::Input(format!(
                    "its leader list has {} items, but the game's has {}; list the same items in the same order",
                    seen.len(),
                    items.len()
                )));
            }
            for (position, (item, seen)) in (1..).zip(items.iter_mut().zip(seen)) {
                refuse_own_terms(item, seen).map_err(|e| e.at(format!("leader item {position}")))?;
                (item.weight, item.profit) = (seen.weight.clone(), seen.profit.clone());
            }
        }
        match &self.follower {
            None => items.extend(of(Owner::Follower)),
            Some(rivals) if rivals.iter().all(|rival| rival.owner == Owner::Follower) => {
                items.extend_from_slice(rivals)
            }
            Some(_) => {
                return Err(Error::Input("its follower list has an item of the leader's; move it".into()));
            }
        }
        Ok(Some(items))
    }
}

/// A segment may repeat an item's name and price rule, but not change them.
fn refuse_own_terms(item: &Item, seen: &Item) -> Result<(), Error> {
    let problem = if seen.owner != Owner::Leader {
        "this is a follower's item; move it to the follower list"
    } else if seen.name.is_some() && item.name.is_some() && seen.name != item.name {
        "its name differs from the game's item at this place; list the same items in the same order"
    } else if seen.has_price_rule() && seen.price_rule() != item.price_rule() {
        "all segments face one list of prices; state the price rule on the game's item"
    } else if seen.listing.is_some() && seen.listing != item.listing {
        "one_of, today and required are the same for all segments; state them on the game's item"
    } else {
        return Ok(());
    };
    Err(Error::Input(problem.into()))
}

/// How a message names the segment at this position, which counts from 1.
pub(crate) fn segment_place(position: usize, name: Option<&str>) -> String {
    match name {
        Some(name) => format!("segment {position}, {}", quoted(name)),
        None => format!("segment {position}"),
    }
}
