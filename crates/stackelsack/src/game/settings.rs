//! Rules as someone states them: a game's file, a command line, or a call.

use super::{Follower, Model, Ties};
use crate::Number;

/// The rules that are stated. Each is the [`Options`](crate::Options)' field of that name.
///
/// A game can [carry](crate::Game::with_settings) them, so that it needs no options. Those of the
/// [options](crate::Options::with_settings) outrank the game's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// What a price changes.
    pub model: Option<Model>,
    /// How the follower packs.
    pub follower: Option<Follower>,
    /// Whom the follower favours when it is indifferent.
    pub ties: Option<Ties>,
    /// No price may be above its item's profit.
    pub no_subsidy: Option<bool>,
    /// Prices go in these steps.
    pub step: Option<Number>,
    /// Where the steps start. Empty if that is not stated.
    pub endings: Vec<Number>,
    /// What a unit of unused capacity is worth to the follower.
    pub min_rate: Option<Number>,
    /// Every item must have a price.
    pub offer_all: Option<bool>,
    /// The share of today's price by which a price may move.
    pub within: Option<Number>,
    /// How many items may get another price than today's.
    pub max_changes: Option<usize>,
}

impl Settings {
    pub(crate) const NONE: Self = Self {
        model: None,
        follower: None,
        ties: None,
        no_subsidy: None,
        step: None,
        endings: Vec::new(),
        min_rate: None,
        offer_all: None,
        within: None,
        max_changes: None,
    };

    /// These, and where they state nothing, the others.
    #[must_use]
    pub fn or(self, others: Self) -> Self {
        Self {
            model: self.model.or(others.model),
            follower: self.follower.or(others.follower),
            ties: self.ties.or(others.ties),
            no_subsidy: self.no_subsidy.or(others.no_subsidy),
            step: self.step.or(others.step),
            endings: if self.endings.is_empty() { others.endings } else { self.endings },
            min_rate: self.min_rate.or(others.min_rate),
            offer_all: self.offer_all.or(others.offer_all),
            within: self.within.or(others.within),
            max_changes: self.max_changes.or(others.max_changes),
        }
    }
}
