//! The side of a game that has to do with a real market: settings, links, labels and today's prices.

use std::sync::Arc;

use super::link::{self, Link};
use super::segmented::Segments;
use super::{Game, Item, Menu, Owner, Rules, Settings};
use crate::{Error, Number, Options};

/// What a game states beside its items and segments. Its segments' games share it.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Terms {
    settings: Settings,
    links: Vec<Link>,
    link_ranks: Vec<[usize; 2]>,
}

impl Game {
    /// The same game, which carries these rules in place of any that it had.
    ///
    /// ```
    /// use stackelsack::{Game, Model, Options, Settings, respond};
    ///
    /// let mut settings = Settings::default();
    /// settings.model = Some(Model::Revenue);
    /// let game = Game::subset_sum(10, [1], [20])?.with_settings(settings)?;
    /// assert_eq!(respond(&game, &[7.into()], &Options::default())?.payoff(), &7.into());
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Options::validate`].
    pub fn with_settings(&self, settings: Settings) -> Result<Self, Error> {
        Options::default().with_settings(settings.clone()).validate()?;
        Ok(self.clone().with_terms(Terms { settings, ..self.terms() }))
    }

    /// The rules that the game carries.
    pub fn settings(&self) -> &Settings {
        static NONE: Settings = Settings::NONE;
        self.terms.as_ref().map_or(&NONE, |terms| &terms.settings)
    }

    /// The same game, with these links in place of any that it had.
    ///
    /// # Errors
    ///
    /// A name that is not that of exactly one of the leader's items, a link of an item to itself, `times` of 0 or
    /// less, or more than 100,000 links.
    pub fn with_links(&self, links: Vec<Link>) -> Result<Self, Error> {
        Ok(self.clone().with_terms(Terms { link_ranks: link::ranks(&links, self)?, links, ..self.terms() }))
    }

    /// The rules that tie one price to another.
    pub fn links(&self) -> &[Link] {
        self.terms.as_ref().map_or(&[], |terms| &terms.links)
    }

    /// Each link, with the ranks of its `item` and its `of` among the leader's items.
    pub(crate) fn ranked_links(&self) -> impl Iterator<Item = (&Link, [usize; 2])> + Clone {
        self.terms.iter().flat_map(|terms| terms.links.iter().zip(terms.link_ranks.iter().copied()))
    }

    /// The same game with these as today's prices, one for each of the leader's items. `None` is not offered today.
    ///
    /// # Errors
    ///
    /// Another number of prices, or a negative one.
    pub fn with_today(&self, prices: &[Option<Number>]) -> Result<Self, Error> {
        let (expected, given) = (self.scaled.leader.len(), prices.len());
        if expected != given {
            return Err(Error::Input(format!(
                "the leader has {expected} items but there are {given} of today's prices; give one for each"
            )));
        }
        let priced = |(index, item): (usize, &Item)| match item.owner {
            Owner::Leader => item.clone().with_today_or_none(prices[self.rank(index)].clone()),
            Owner::Follower => item.clone(),
        };
        let items = self.items.iter().enumerate().map(priced).collect();
        let game = match self.segments() {
            [] => Self::new(self.capacity.clone(), items),
            segments => Self::with_segments(self.shared_capacity().cloned(), items, segments.to_vec()),
        };
        Ok(game?.with_terms_of(self))
    }

    /// Today's price of each of the leader's items, if any has one. The others are not offered today.
    pub fn today(&self) -> Option<Vec<Option<Number>>> {
        self.has_today().then(|| self.leader().map(|item| item.today().cloned()).collect())
    }

    pub(crate) fn has_today(&self) -> bool {
        self.has_listings && self.leader().any(|item| item.today().is_some())
    }

    /// For a game that was made anew from the items of `original`, with the same names in the same order.
    pub(crate) fn with_terms_of(self, original: &Self) -> Self {
        let game = if original.terms.is_some() { self.with_terms(original.terms()) } else { self };
        Self { min_rate: original.min_rate.clone(), origin: original.origin.clone(), ..game }
    }

    fn terms(&self) -> Terms {
        self.terms.as_deref().cloned().unwrap_or_default()
    }

    fn with_terms(self, terms: Terms) -> Self {
        let terms = (terms != Terms::default()).then(|| Arc::new(terms));
        let segments = self.segments.as_ref().map(|segments| {
            let games =
                segments.games.iter().map(|game| Self { terms: terms.clone(), ..game.clone() }).collect();
            Arc::new(Segments { games, ..Segments::clone(segments) })
        });
        Self { terms, segments, ..self }
    }

    /// The games of its followers: those of the segments, or itself.
    pub(crate) fn follower_games(&self) -> &[Self] {
        if self.segments.is_some() { self.segment_games() } else { std::slice::from_ref(self) }
    }

    /// In the game of one follower: its segment's own `min_rate`, or else that of the rules.
    pub(crate) fn min_rate<'a>(&'a self, rules: &'a Rules) -> &'a Number {
        self.min_rate.as_deref().unwrap_or(&rules.min_rate)
    }

    /// Whether some follower keeps capacity unused for what that is worth.
    pub(crate) fn has_min_rate(&self, rules: &Rules) -> bool {
        self.follower_games().iter().any(|game| !game.min_rate(rules).is_zero())
    }

    /// Whether some follower faces an item with a `one_of`.
    pub(crate) fn has_labels(&self) -> bool {
        self.follower_games().iter().any(|game| game.scaled.labels.is_some())
    }

    /// For each of the leader's items, whether it must have a price.
    pub(crate) fn required<'a>(&'a self, rules: &'a Rules) -> impl Iterator<Item = bool> + 'a {
        self.leader().map(|item| rules.offer_all || item.is_required())
    }

    /// The first rule in play that only the general engine takes, by the user's word for it.
    pub(crate) fn general_rule(&self, rules: &Rules) -> Option<&'static str> {
        if !self.states_a_market(rules) {
            return None;
        }
        let has_uneven_endings = || self.menus(rules).any(|menu| matches!(menu, Menu::Endings { .. }));
        let in_play = [
            (self.has_labels(), "one_of"),
            (self.has_min_rate(rules), "min_rate"),
            (!self.links().is_empty(), "links"),
            (rules.max_changes.is_some(), "max_changes"),
            // Where no item may be withheld, every item has a price anyway.
            (self.may_withhold(rules) && self.required(rules).any(|is_required| is_required), "required"),
            (!rules.more_endings.is_empty() && has_uneven_endings(), "several endings"),
        ];
        in_play.into_iter().find_map(|(is_in_play, rule)| is_in_play.then_some(rule))
    }

    /// Whether the game or the rules have anything that format 2 cannot state.
    pub(crate) fn states_a_market(&self, rules: &Rules) -> bool {
        let has_own = |game: &Self| game.has_listings || game.terms.is_some() || game.min_rate.is_some();
        rules.are_of_a_market()
            || has_own(self)
            || self.segment_games().iter().any(has_own)
            || self.segments().iter().any(|segment| segment.fractional_count.is_some())
    }
}
