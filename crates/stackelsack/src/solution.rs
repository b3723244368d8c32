//! The result of a search.

use crate::{Number, Response, Statistics, Status};

/// The best prices found, and how good they are.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Whether the value is proved, or what stopped the search.
    pub status: Status,
    /// The supremum of the payoff for the best strategy found. The prices come within the tolerance of it.
    pub value: Number,
    /// No prices earn more than this.
    pub bound: Number,
    /// The prices, and what the follower does at them.
    pub response: Response,
    /// How long the search and the replay took.
    pub seconds: f64,
    /// How many nodes were searched: 0 where a formula or the first prices settle the game.
    pub nodes: u64,
    /// The same game without its price rules, if it has any. `None` beside links, required items and `max_changes`.
    pub free_prices: Option<Comparison>,
    /// The same game with a list of prices for each segment, if it has several.
    pub separate_lists: Option<Comparison>,
    /// Where the work went.
    pub statistics: Statistics,
}

/// What the leader could earn with more freedom. The search for it is short, so it may end with a gap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// At least this much.
    pub value: Number,
    /// At most this much.
    pub bound: Number,
}

impl Comparison {
    /// `freer` solves a game that allows the prices of `solution` too.
    pub(crate) fn beside(solution: &Solution, freer: &Solution) -> Self {
        let value = (&freer.value).max(&solution.value).clone();
        Self { bound: freer.bound.clone().max(value.clone()), value }
    }
}

impl Solution {
    /// As [`Response::offers`].
    pub fn offers(&self) -> Vec<Option<Number>> {
        self.response.offers()
    }

    /// As [`Response::prices`].
    pub fn prices(&self) -> &[Number] {
        self.response.prices()
    }

    /// How far the value lies below the bound, as a share of the bound, or of the loss where that is larger.
    pub fn gap(&self) -> Number {
        gap(&self.value, &self.bound)
    }
}

pub(crate) fn gap(value: &Number, bound: &Number) -> Number {
    if value >= bound {
        return Number::ZERO;
    }
    Number((&bound.0 - &value.0) / bound.0.clone().max(-&value.0))
}
