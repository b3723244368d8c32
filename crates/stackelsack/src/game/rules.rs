//! Which game is played with the items.

use std::fmt;

use super::item::Item;
use crate::Number;
use crate::words::words;

/// What a price changes, and what the leader earns from a packed item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// The price replaces the item's profit. The leader earns profit − price.
    #[default]
    Objective,
    /// The price replaces the item's weight. The leader earns price − weight.
    Constraint,
    /// The price replaces the item's weight. The leader earns the price.
    Revenue,
}
words!(Model, "a model": Objective "objective", Constraint "constraint", Revenue "revenue");

impl Model {
    /// Whether a price takes the place of its item's weight. Otherwise it takes that of the profit.
    pub(crate) fn prices_weights(self) -> bool {
        match self {
            Self::Objective => false,
            Self::Constraint | Self::Revenue => true,
        }
    }

    /// What the leader earns if all of the item is packed.
    pub(crate) fn earnings(self, item: &Item, price: &Number) -> Number {
        match self {
            Self::Objective => &item.profit - price,
            Self::Constraint => price - &item.weight,
            Self::Revenue => price.clone(),
        }
    }
}

/// How the follower fills its knapsack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Follower {
    /// Goes by falling profit per weight, and packs each item that still fits. Weight 0 comes first;
    /// ties go to the heavier item, then to the leader's, then by input order.
    #[default]
    Greedy,
    /// Goes in greedy's order, cuts the first item that does not fit to the room left, and stops.
    Fractional,
    /// Packs a most profitable set; among those, the best for the leader.
    Optimal,
}
words!(Follower, "a follower": Greedy "greedy", Fractional "fractional", Optimal "optimal");

impl Follower {
    /// Whether it meets the items one by one, by falling efficiency.
    pub(crate) fn goes_by_order(self) -> bool {
        match self {
            Self::Greedy | Self::Fractional => true,
            Self::Optimal => false,
        }
    }

    /// Whether it may pack a part of an item.
    pub(crate) fn cuts(self) -> bool {
        match self {
            Self::Fractional => true,
            Self::Greedy | Self::Optimal => false,
        }
    }
}

/// Whom a follower favours when it is indifferent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// As each [`Follower`] says.
    #[default]
    Leader,
    /// At equal efficiency, the greedy and the fractional follower meet their own items first. Of its most
    /// profitable sets, the optimal follower packs the worst for the leader.
    Against,
}
words!(Ties, "a rule for ties": Leader "leader", Against "against");

/// All the rules as one value. The choice of a solver takes it apart without `..` and matches without `_`, so that
/// a new rule or follower does not compile until some solver answers for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    pub model: Model,
    pub follower: Follower,
    /// No price may be above its item's profit.
    pub no_subsidy: bool,
    pub ties: Ties,
    /// Prices are the ending, and each step from there.
    pub step: Option<Number>,
    pub ending: Number,
    /// Further endings, each with its own steps.
    pub more_endings: Vec<Number>,
    /// For the followers whose segment has none of its own.
    pub min_rate: Number,
    pub offer_all: bool,
    pub within: Option<Number>,
    pub max_changes: Option<usize>,
}

impl Rules {
    pub fn endings(&self) -> impl Iterator<Item = &Number> + Clone {
        std::iter::once(&self.ending).chain(&self.more_endings)
    }

    /// Whether only format 3 can state these rules.
    pub fn are_of_a_market(&self) -> bool {
        !self.more_endings.is_empty()
            || !self.min_rate.is_zero()
            || self.offer_all
            || self.within.is_some()
            || self.max_changes.is_some()
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            model,
            follower,
            no_subsidy,
            ties,
            step,
            ending,
            more_endings,
            min_rate,
            offer_all,
            within,
            max_changes,
        } = self;
        write!(f, "{model} model, {follower} follower{}", if *no_subsidy { ", no subsidy" } else { "" })?;
        if let Some(step) = step {
            write!(f, ", steps of {step}")?;
        }
        if !ending.is_zero() || !more_endings.is_empty() {
            write!(f, ", ending {ending}")?;
            more_endings.iter().try_for_each(|ending| write!(f, " or {ending}"))?;
        }
        if !min_rate.is_zero() {
            write!(f, ", least rate {min_rate}")?;
        }
        if *offer_all {
            f.write_str(", all offered")?;
        }
        if let Some(share) = within {
            write!(f, ", within {}% of today", share * &100.into())?;
        }
        if let Some(most) = max_changes {
            write!(f, ", at most {most} changed")?;
        }
        f.write_str(if *ties == Ties::Against { ", ties against" } else { "" })
    }
}
