//! A game: a capacity, and the items of both players.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::options::words;
use crate::whole::Scaled;
use crate::{Error, Number};

pub(crate) const MAX_ITEMS: usize = 1_000_000;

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
    fn default_name(self, rank: usize) -> String {
        let mut name = String::with_capacity(8);
        name.push(if self == Self::Leader { 'L' } else { 'F' });
        name + itoa::Buffer::new().format(rank + 1)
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
}

impl Item {
    /// An item whose profit equals its weight.
    pub fn new(owner: Owner, weight: impl Into<Number>) -> Self {
        let weight = weight.into();
        Self { name: None, owner, profit: weight.clone(), weight }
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
}

/// A capacity and items. A `Game` that exists is valid, and a clone of it is cheap.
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
}

impl Game {
    /// A game of these items, in this order.
    ///
    /// # Errors
    ///
    /// A negative number, more than 1,000,000 items, or a total above 10^36 once all numbers share one
    /// scale.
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
        }
        Self::assemble(capacity.into(), Arc::new(items), Arc::new(ranks))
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

    /// The same items with another capacity.
    ///
    /// # Errors
    ///
    /// As for [`Game::new`].
    pub fn with_capacity(&self, capacity: impl Into<Number>) -> Result<Self, Error> {
        Self::assemble(capacity.into(), self.items.clone(), self.ranks.clone())
    }

    fn assemble(capacity: Number, items: Arc<Vec<Item>>, ranks: Arc<Vec<u32>>) -> Result<Self, Error> {
        refuse_negative(&capacity).map_err(|e| e.at("capacity"))?;
        let scaled = Arc::new(Scaled::new(&capacity, &items)?);
        Ok(Self { capacity, items, ranks, scaled })
    }

    /// The size of the knapsack.
    pub fn capacity(&self) -> &Number {
        &self.capacity
    }

    /// All items, in input order.
    pub fn items(&self) -> &[Item] {
        &self.items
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
        self.capacity == other.capacity && self.items == other.items
    }
}

impl Eq for Game {}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game").field("capacity", &self.capacity).field("items", &self.items).finish()
    }
}

pub(crate) fn refuse_too_many(items: usize) -> Result<(), Error> {
    if items > MAX_ITEMS { Err(too_many_items()) } else { Ok(()) }
}

pub(crate) fn too_many_items() -> Error {
    Error::Input("there are more items than the limit of 1,000,000; leave some out".into())
}

/// Catches a number that breaks the limit on its own, while its place is known and before a million
/// like it fill the memory.
pub(crate) fn within_limit(number: Number) -> Result<Number, Error> {
    let (numerator, denominator) = (number.0.numerator(), number.0.denominator());
    if numerator.as_sign_words().1.len() > 1 && *numerator > (denominator * 10u128.pow(36)).into() {
        return Err(Error::Input("this number passes the limit of 10^36; use a larger unit".into()));
    }
    Ok(number)
}

pub(crate) fn refuse_negative(number: &Number) -> Result<(), Error> {
    if number.is_negative() {
        return Err(Error::Input(format!("{number} is negative; write a number of 0 or more")));
    }
    Ok(())
}
