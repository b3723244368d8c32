//! A game: a capacity, and the items of both players.

mod item;
mod limits;
mod link;
mod menu;
mod origin;
mod price_rule;
mod rules;
mod segment;
mod segmented;
mod settings;
mod terms;
mod whole;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use dashu_ratio::RBig;

use crate::error::quoted;
use crate::{Error, Number};
pub use item::{Item, Owner};
pub(crate) use limits::{
    MAX_ITEMS, refuse_as_count, refuse_negative, refuse_too_many, refuse_too_many_prices,
    refuse_too_many_segments, too_many_items, within_limit,
};
pub use link::{Link, Relation};
pub(crate) use menu::Menu;
pub(crate) use origin::{Origin, Source, Unit};
pub use price_rule::PriceRule;
pub(crate) use rules::Rules;
pub use rules::{Follower, Model, Ties};
pub use segment::Segment;
pub(crate) use segment::segment_place;
use segmented::Segments;
pub use settings::Settings;
use terms::Terms;
pub(crate) use whole::{Scaled, WholeItem, common_denominator, times};

/// A capacity and items, and perhaps [segments](Game::with_segments). A `Game` that exists is valid, and a clone
/// of it is cheap.
///
/// ```
/// use stackelsack::{Game, Item, Owner};
///
/// let bond = Item::new(Owner::Leader, 4).with_profit(7).with_name("bond");
/// let game = Game::new(10, vec![bond, Item::new(Owner::Follower, 8)])?;
/// assert_eq!([game.name(0), game.name(1)], ["bond", "F1"]);
/// # Ok::<(), stackelsack::Error>(())
/// ```
#[derive(Clone)]
pub struct Game {
    capacity: Number,
    items: Arc<Vec<Item>>,
    /// For each item, how many of the same owner come before it.
    ranks: Arc<Vec<u32>>,
    scaled: Arc<Scaled>,
    has_price_rules: bool,
    has_listings: bool,
    terms: Option<Arc<Terms>>,
    /// That of the segment whose game this is.
    min_rate: Option<Arc<Number>>,
    segments: Option<Arc<Segments>>,
    origin: Option<Arc<Origin>>,
}

impl Game {
    /// A game of these items, in this order.
    ///
    /// # Errors
    ///
    /// A negative number, a price rule that contradicts itself, more than 1,000,000 items, more than 2,000,000
    /// listed prices, or a total above 10^36 once all numbers share one scale.
    pub fn new(capacity: impl Into<Number>, items: Vec<Item>) -> Result<Self, Error> {
        let listed = items.iter().filter_map(|item| item.price_rule().prices.as_ref());
        refuse_too_many_prices(listed.map(Vec::len).sum())?;
        Self::checked(capacity.into(), items, 0)
    }

    /// The price rules of the first `known` items are those of a valid game, and need no second look.
    fn checked(capacity: Number, mut items: Vec<Item>, known: usize) -> Result<Self, Error> {
        refuse_too_many(items.len())?;
        let mut counts = [0, 0];
        let mut ranks = Vec::with_capacity(items.len());
        for item in &mut items {
            let count = &mut counts[item.owner as usize];
            // So that a game equals itself when it is read back from a result, which names every item.
            item.name.take_if(|name| name.is_empty() || *name == item.owner.default_name(*count as usize));
            ranks.push(*count);
            *count += 1;
            for (field, number) in [("weight", &item.weight), ("profit", &item.profit)] {
                refuse_negative(number).map_err(|e| e.at(format!("{} item {count}, {field}", item.owner)))?;
            }
            if ranks.len() > known {
                item.validate_price_rule().and_then(|()| item.validate_listing()).map_err(|error| {
                    let name = item.name.as_deref().map(quoted);
                    let name = name.unwrap_or_else(|| item.owner.default_name(*count as usize - 1));
                    error.at(format!("{} item {count}, {name}", item.owner))
                })?;
            }
        }
        Self::assemble(capacity, Arc::new(items), Arc::new(ranks))
    }

    /// A game in which every profit equals its weight, as in the paper.
    ///
    /// # Errors
    ///
    /// As for [`Game::new`].
    pub fn subset_sum<N: Into<Number>>(
        capacity: N,
        leader: impl IntoIterator<Item = N>,
        follower: impl IntoIterator<Item = N>,
    ) -> Result<Self, Error> {
        let leader = leader.into_iter().map(|weight| Item::new(Owner::Leader, weight));
        let follower = follower.into_iter().map(|weight| Item::new(Owner::Follower, weight));
        Self::new(capacity, leader.chain(follower).collect())
    }

    /// The same items with another capacity. Segments with a capacity of their own keep it.
    ///
    /// # Errors
    ///
    /// As for [`Game::new`].
    pub fn with_capacity(&self, capacity: impl Into<Number>) -> Result<Self, Error> {
        let game = match &self.segments {
            None => Self::assemble(capacity.into(), self.items.clone(), self.ranks.clone()),
            Some(segments) => {
                Self::with_segments(Some(capacity.into()), self.items.to_vec(), segments.stated.clone())
            }
        };
        Ok(game?.with_terms_of(self))
    }

    /// The same game with no rule on any item's price.
    pub(crate) fn without_price_rules(&self) -> Self {
        if !self.has_price_rules {
            return self.clone();
        }
        let items =
            self.items.iter().map(|item| item.clone().with_price_rule(PriceRule::default())).collect();
        let segments = self.segments.as_ref().map(|segments| {
            let games = segments.games.iter().map(Self::without_price_rules).collect();
            Arc::new(Segments { games, ..Segments::clone(segments) })
        });
        Self { items: Arc::new(items), has_price_rules: false, segments, ..self.clone() }
    }

    fn assemble(capacity: Number, items: Arc<Vec<Item>>, ranks: Arc<Vec<u32>>) -> Result<Self, Error> {
        refuse_negative(&capacity).map_err(|e| e.at("capacity"))?;
        let scaled = Arc::new(Scaled::new(&capacity, &items)?);
        let has_price_rules = items.iter().any(Item::has_price_rule);
        let has_listings = items.iter().any(|item| item.listing.is_some());
        Ok(Self {
            capacity,
            items,
            ranks,
            scaled,
            has_price_rules,
            has_listings,
            terms: None,
            min_rate: None,
            segments: None,
            origin: None,
        })
    }

    pub(crate) fn with_origin(self, origin: Option<Origin>) -> Self {
        Self { origin: origin.map(Arc::new), ..self }
    }

    /// `None` unless it was read from a table.
    pub(crate) fn origin(&self) -> Option<&Origin> {
        self.origin.as_deref()
    }

    /// The size of the knapsack. With segments it is the [shared one](Game::shared_capacity), or else the first
    /// segment's.
    pub fn capacity(&self) -> &Number {
        &self.capacity
    }

    /// Whether any item has a [`PriceRule`] that limits its price.
    pub fn has_price_rules(&self) -> bool {
        self.has_price_rules
    }

    /// The prices that each of the leader's items may have, in the user's numbers.
    pub(crate) fn menus<'a>(&'a self, rules: &'a Rules) -> impl Iterator<Item = Menu> + 'a {
        self.priced_items().map(|item| Menu::new(item, rules))
    }

    /// How many prices the lists of all items have together.
    pub(crate) fn listed_prices(&self) -> usize {
        self.leader().filter_map(|item| item.price_rule().prices.as_ref()).map(Vec::len).sum()
    }

    /// For each of the leader's items, the price that it may keep beside those of its menu.
    pub(crate) fn kept_prices<'a>(&'a self, rules: &'a Rules) -> impl Iterator<Item = Option<RBig>> + 'a {
        self.priced_items().map(|item| Menu::kept_price(item, rules))
    }

    /// A lone segment is a game of one follower, so its profits are the ones that cap a price.
    pub(crate) fn priced_items(&self) -> impl Iterator<Item = &Item> {
        if let [only] = self.segment_games() { only } else { self }.leader()
    }

    /// Whether an item's own rule, the step of the options, or `within` limits a price.
    pub(crate) fn has_rule_or_step(&self, rules: &Rules) -> bool {
        self.has_price_rules || rules.step.is_some() || rules.within.is_some()
    }

    /// Whether a solution may leave an item not offered. If not, every item gets a price.
    pub(crate) fn may_withhold(&self, rules: &Rules) -> bool {
        self.has_rule_or_step(rules)
            || self.segments().len() > 1
            || rules.max_changes.is_some()
            || !self.links().is_empty()
            || self.has_labels()
            || self.has_min_rate(rules)
    }

    /// Refuses an option that would do nothing in this game, as it is most likely a misunderstanding.
    pub(crate) fn refuse_idle_rules(&self, rules: &Rules) -> Result<(), Error> {
        let has_step = || rules.step.is_some() || self.leader().any(|item| item.price_rule().step.is_some());
        if let Some(option) =
            rules.within.as_ref().map(|_| "within").or(rules.max_changes.map(|_| "max-changes"))
            && !self.has_today()
        {
            return Err(Error::Input(format!(
                "{option} needs today's prices, and no item has one; add a column \"today\", or give --prices FILE"
            )));
        }
        if rules.endings().all(Number::is_zero) || has_step() {
            return Ok(());
        }
        Err(Error::Input(format!(
            "the ending {} needs a step, and no item has one; add a step, such as 1, or leave the ending out",
            rules.ending
        )))
    }

    /// All items, in input order, but for those that only a segment has.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The leader's items, in input order, which is the order of the prices.
    pub fn leader(&self) -> impl Iterator<Item = &Item> + Clone {
        self.items.iter().filter(|item| item.owner == Owner::Leader)
    }

    /// The follower's own items, in input order.
    pub fn follower(&self) -> impl Iterator<Item = &Item> + Clone {
        self.items.iter().filter(|item| item.owner == Owner::Follower)
    }

    /// The name of the item at this index of [`Game::items`]: its own, or one such as `L2`.
    ///
    /// # Panics
    ///
    /// If there is no such item.
    pub fn name(&self, index: usize) -> Cow<'_, str> {
        let item = &self.items[index];
        item.name.as_deref().map_or_else(|| item.owner.default_name(self.rank(index)).into(), Cow::from)
    }

    /// The item's index among those of its owner.
    pub(crate) fn rank(&self, index: usize) -> usize {
        self.ranks[index] as usize
    }

    pub(crate) fn scaled(&self) -> &Scaled {
        &self.scaled
    }
}

impl PartialEq for Game {
    fn eq(&self, other: &Self) -> bool {
        let is_same_segment =
            |(a, b): (&Segment, &Segment)| (&a.name, a.exact_count()) == (&b.name, b.exact_count());
        self.shared_capacity() == other.shared_capacity()
            && self.items == other.items
            && (&self.terms, &self.min_rate) == (&other.terms, &other.min_rate)
            && self.segment_games() == other.segment_games()
            && self.segments().iter().zip(other.segments()).all(is_same_segment)
    }
}

impl Eq for Game {}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Game");
        fields.field("capacity", &self.capacity).field("items", &self.items);
        if self.terms.is_some() {
            fields.field("settings", self.settings()).field("links", &self.links());
        }
        if self.segments.is_some() {
            fields.field("segments", &self.segments());
        }
        fields.finish()
    }
}
