//! A game: a capacity, and the items of both players.

mod item;
mod limits;
mod menu;
mod price_rule;
mod rules;
mod segment;
mod whole;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::error::quoted;
use crate::{Error, Number};
pub use item::{Item, Owner};
pub(crate) use limits::{
    MAX_ITEMS, refuse_negative, refuse_too_many, refuse_too_many_segments, too_many_items, within_limit,
};
pub(crate) use menu::Menu;
pub use price_rule::PriceRule;
pub(crate) use rules::Rules;
pub use rules::{Follower, Model, Ties};
pub use segment::Segment;
pub(crate) use segment::{count_of, segment_place};
pub(crate) use whole::{Scaled, WholeItem, common_denominator, times};

/// A capacity and items, and perhaps [segments](Game::with_segments). A `Game` that exists is valid, and a clone of it is cheap.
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
    segments: Option<Arc<Segments>>,
}

struct Segments {
    stated: Vec<Segment>,
    /// The game of one follower of each.
    games: Vec<Game>,
    shares_capacity: bool,
}

impl Game {
    /// A game of these items, in this order.
    ///
    /// # Errors
    ///
    /// A negative number, a price rule that contradicts itself, more than 1,000,000 items, or a total above
    /// 10^36 once all numbers share one scale.
    pub fn new(capacity: impl Into<Number>, mut items: Vec<Item>) -> Result<Self, Error> {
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
            item.validate_price_rule().map_err(|e| match &item.name {
                Some(name) => e.at(format!("{} item {count}, {}", item.owner, quoted(name))),
                None => e.at(format!(
                    "{} item {count}, {}",
                    item.owner,
                    item.owner.default_name(*count as usize - 1)
                )),
            })?;
        }
        Self::assemble(capacity.into(), Arc::new(items), Arc::new(ranks))
    }

    /// A game in which several kinds of follower face one list of prices. `capacity` and the rivals among
    /// `items` serve each segment that has none of its own.
    ///
    /// ```
    /// use stackelsack::{Game, Item, Owner, Segment};
    ///
    /// let items = vec![Item::new(Owner::Leader, 50).with_profit(5), Item::new(Owner::Follower, 40).with_profit(2)];
    /// let segments = vec![Segment::new(120, 60).with_name("families"), Segment::new(8, 400)];
    /// let game = Game::with_segments(None, items, segments)?;
    /// assert_eq!([game.segment_name(0), game.segment_name(1)], ["families", "S2"]);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Game::new`]; and no segment, one without a capacity or with a count of 0, a list of the leader's
    /// items of another length, more than 100,000 segments, or more than 2,000,000 segments times items.
    pub fn with_segments(
        capacity: Option<Number>,
        items: Vec<Item>,
        mut segments: Vec<Segment>,
    ) -> Result<Self, Error> {
        let shared = Self::new(capacity.clone().unwrap_or(Number::ZERO), items)?;
        let Scaled { leader, follower, .. } = shared.scaled();
        let faced =
            |segment: &Segment| leader.len() + segment.follower.as_ref().map_or(follower.len(), Vec::len);
        refuse_too_many_segments(segments.len(), segments.iter().map(faced).sum())?;
        let mut games = Vec::with_capacity(segments.len());
        for (position, segment) in (1..).zip(&mut segments) {
            segment.name.take_if(|name| name.is_empty() || *name == format!("S{position}"));
            let game = shared
                .faced_by(segment, capacity.as_ref())
                .map_err(|e| e.at(segment_place(position, segment.name.as_deref())))?;
            games.push(game);
        }
        let first = games
            .first()
            .ok_or_else(|| Error::Input("the list of segments is empty; add one, or leave it out".into()))?;
        let shared =
            if capacity.is_some() { shared } else { shared.with_capacity(first.capacity.clone())? };
        let segments = Segments { stated: segments, games, shares_capacity: capacity.is_some() };
        Ok(Self { segments: Some(Arc::new(segments)), ..shared })
    }

    fn faced_by(&self, segment: &Segment, shared_capacity: Option<&Number>) -> Result<Self, Error> {
        if segment.count == 0 {
            return Err(Error::Input(
                "a count of 0 is no follower; write 1 or more, or leave the segment out".into(),
            ));
        }
        let capacity = segment.capacity.as_ref().or(shared_capacity).cloned().ok_or_else(|| {
            Error::Input("it has no capacity; give it one, or give the game one for all segments".into())
        })?;
        match segment.own_items(&self.items)? {
            Some(items) => Self::new(capacity, items),
            None => self.with_capacity(capacity),
        }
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
        match &self.segments {
            None => Self::assemble(capacity.into(), self.items.clone(), self.ranks.clone()),
            Some(segments) => {
                Self::with_segments(Some(capacity.into()), self.items.to_vec(), segments.stated.clone())
            }
        }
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
            Arc::new(Segments { stated: segments.stated.clone(), games, ..**segments })
        });
        Self { items: Arc::new(items), has_price_rules: false, segments, ..self.clone() }
    }

    fn assemble(capacity: Number, items: Arc<Vec<Item>>, ranks: Arc<Vec<u32>>) -> Result<Self, Error> {
        refuse_negative(&capacity).map_err(|e| e.at("capacity"))?;
        let scaled = Arc::new(Scaled::new(&capacity, &items)?);
        let has_price_rules = items.iter().any(Item::has_price_rule);
        Ok(Self { capacity, items, ranks, scaled, has_price_rules, segments: None })
    }

    /// The size of the knapsack. With segments it is the [shared one](Game::shared_capacity), or else the first
    /// segment's.
    pub fn capacity(&self) -> &Number {
        &self.capacity
    }

    /// The capacity that the game itself states. Only a game with segments can do without.
    pub fn shared_capacity(&self) -> Option<&Number> {
        self.segments.as_ref().is_none_or(|segments| segments.shares_capacity).then_some(&self.capacity)
    }

    /// The segments as they were stated; none in a game of one follower.
    pub fn segments(&self) -> &[Segment] {
        self.segments.as_ref().map_or(&[], |segments| &segments.stated)
    }

    /// For each segment, the game that one of its followers plays.
    pub fn segment_games(&self) -> &[Self] {
        self.segments.as_ref().map_or(&[], |segments| &segments.games)
    }

    /// The name of the segment at this index: its own, or one such as `S2`.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    pub fn segment_name(&self, index: usize) -> Cow<'_, str> {
        self.segments()[index].name.as_deref().map_or_else(|| format!("S{}", index + 1).into(), Cow::from)
    }

    /// Whether any item has a [`PriceRule`] that limits its price.
    pub fn has_price_rules(&self) -> bool {
        self.has_price_rules
    }

    /// The prices that each of the leader's items may have, in the user's numbers.
    pub(crate) fn menus<'a>(&'a self, rules: &'a Rules) -> impl Iterator<Item = Menu> + 'a {
        // A lone segment is a game of one follower, so its profits are the ones that cap a price.
        let game = if let [only] = self.segment_games() { only } else { self };
        game.leader().map(|item| Menu::new(item, rules))
    }

    /// Whether a solution may leave an item not offered. If not, every item gets a price.
    pub(crate) fn may_withhold(&self, rules: &Rules) -> bool {
        self.has_price_rules || rules.step.is_some() || self.segments().len() > 1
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
        let is_same_segment = |(a, b): (&Segment, &Segment)| (&a.name, a.count) == (&b.name, b.count);
        self.shared_capacity() == other.shared_capacity()
            && self.items == other.items
            && self.segment_games() == other.segment_games()
            && self.segments().iter().zip(other.segments()).all(is_same_segment)
    }
}

impl Eq for Game {}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Game");
        fields.field("capacity", &self.capacity).field("items", &self.items);
        if self.segments.is_some() {
            fields.field("segments", &self.segments());
        }
        fields.finish()
    }
}
