//! Gives each price to its item: by name wherever there are names, and else by order.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;

use super::super::notes::listed;
use super::super::sheet::trim;
use crate::error::{closest, quoted};
use crate::io::escape::printable_lines;
use crate::{Error, Game, Number, Owner};

/// A price, and the item that the file says it is for.
pub(super) struct Offer {
    pub name: Option<String>,
    /// `None` leaves the item not offered.
    pub price: Option<Number>,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    Row(usize),
    Position(usize),
    Item(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row(row) => write!(f, "row {row}"),
            Self::Position(position) => write!(f, "price {position}"),
            Self::Item(position) => write!(f, "item {position}"),
        }
    }
}

/// A name as it comes back from a CSV file.
fn exact(name: &str) -> String {
    trim(&printable_lines(name)).to_owned()
}

/// The same whatever the letter case and the spaces.
fn loose(name: &str) -> String {
    exact(name).chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// What a name in a file of prices stands for.
pub(super) enum Match<'a> {
    /// The ranks of the leader's items that have it.
    Items(&'a [usize]),
    /// Items with different names have it but for case and spaces.
    Several(&'a [usize]),
    Rival,
    Nothing,
}

#[derive(Default)]
struct Index {
    exact: HashMap<String, Vec<usize>>,
    loose: HashMap<String, Vec<usize>>,
    /// The loose names that items with different exact names share.
    shared: HashSet<String>,
    rivals: HashSet<String>,
}

/// The names of the leader's items.
pub(super) struct Names<'g> {
    pub game: &'g Game,
    names: Vec<Cow<'g, str>>,
    /// Prices in the game's own order need none.
    index: OnceCell<Index>,
}

impl<'g> Names<'g> {
    pub fn new(game: &'g Game) -> Self {
        Self { game, names: Self::of(game, Owner::Leader).collect(), index: OnceCell::new() }
    }

    fn of(game: &Game, owner: Owner) -> impl Iterator<Item = Cow<'_, str>> {
        (0..game.items().len())
            .filter(move |&index| game.items()[index].owner == owner)
            .map(|index| game.name(index))
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn has_segments(&self) -> bool {
        !self.game.segments().is_empty()
    }

    /// Whether any item has a name of its own.
    pub fn are_given(&self) -> bool {
        self.game.leader().any(|item| item.name.is_some())
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let segments = self.game.segments().iter().zip(self.game.segment_games());
            let with_rivals =
                segments.filter(|(segment, _)| segment.follower.is_some()).map(|(_, game)| game);
            let games = with_rivals.chain([self.game]);
            let mut index = Index {
                rivals: games
                    .flat_map(|game| Self::of(game, Owner::Follower))
                    .map(|name| loose(&name))
                    .collect(),
                ..Index::default()
            };
            for (rank, name) in self.names.iter().enumerate() {
                index.exact.entry(exact(name)).or_default().push(rank);
                let alike = index.loose.entry(loose(name)).or_default();
                if alike.first().is_some_and(|&first| exact(&self.names[first]) != exact(name)) {
                    index.shared.insert(loose(name));
                }
                alike.push(rank);
            }
            index
        })
    }

    pub fn is_rival(&self, name: &str) -> bool {
        self.index().rivals.contains(&loose(name))
    }

    pub fn find(&self, name: &str) -> Match<'_> {
        let index = self.index();
        let key = loose(name);
        match (index.exact.get(&exact(name)), index.loose.get(&key)) {
            (Some(ranks), _) => Match::Items(ranks),
            (_, Some(ranks)) if index.shared.contains(&key) => Match::Several(ranks),
            (_, Some(ranks)) => Match::Items(ranks),
            _ if index.rivals.contains(&key) => Match::Rival,
            _ => Match::Nothing,
        }
    }

    /// One price for each item, in the game's order.
    pub fn assign(&self, offers: Vec<Offer>, notes: &mut Vec<String>) -> Result<Vec<Option<Number>>, Error> {
        let is_in_order = |name_at: &dyn Fn(usize) -> Cow<'g, str>| {
            let fits = |(rank, offer): (usize, &Offer)| {
                offer
                    .name
                    .as_ref()
                    .is_none_or(|name| *name == name_at(rank) || exact(name) == exact(&name_at(rank)))
            };
            offers.len() == self.len() && offers.iter().enumerate().all(fits)
        };
        // A result calls the items L1, L2, … if the game was read without its names.
        let is_numbered = || {
            is_in_order(&|rank| format!("L{}", rank + 1).into())
                && offers
                    .iter()
                    .flat_map(|offer| &offer.name)
                    .all(|name| matches!(self.find(name), Match::Nothing))
        };
        if !is_in_order(&|rank| self.names[rank].clone()) {
            if offers.iter().all(|offer| offer.name.is_none()) {
                let (items, prices) = (self.len(), offers.len());
                return Err(Error::Input(format!(
                    "the leader has {items} items but there are {prices} prices; give one for each, in the game's order"
                )));
            }
            if !is_numbered() {
                return self.by_name(&offers, notes);
            }
            notes.push(
                "the prices are for L1, L2, …, and went to the leader's items in the game's order".into(),
            );
        }
        Ok(offers.into_iter().map(|offer| offer.price).collect())
    }

    fn by_name(&self, offers: &[Offer], notes: &mut Vec<String>) -> Result<Vec<Option<Number>>, Error> {
        // The items of one name, by the first of them.
        let mut groups: BTreeMap<usize, Group> = BTreeMap::new();
        let (mut rivals, mut shared) = (Vec::new(), Vec::new());
        for offer in offers {
            let refuse = |problem: String| Error::Input(format!("{}: {problem}", offer.place));
            let name = offer
                .name
                .as_ref()
                .ok_or_else(|| refuse("it has no name; name each price, or none".into()))?;
            match self.find(name) {
                Match::Items(ranks) => {
                    groups.entry(ranks[0]).or_insert(Group { ranks, offers: Vec::new() }).offers.push(offer)
                }
                Match::Rival => rivals.push(name),
                Match::Several(ranks) => {
                    let names = listed(ranks.iter().map(|&rank| &self.names[rank]));
                    return Err(refuse(format!(
                        "{} could be any of {names}; spell it as the game does",
                        quoted(name)
                    )));
                }
                Match::Nothing => {
                    return Err(refuse(format!(
                        "the leader has no item {}; {}",
                        quoted(name),
                        self.hint(name)
                    )));
                }
            }
        }
        let mut prices = vec![None; self.len()];
        for Group { ranks, offers } in groups.values() {
            let name = &self.names[ranks[0]];
            // A table with a row for each segment and item repeats each price.
            let is_repeated = self.has_segments() && offers.len() % ranks.len() == 0;
            let earlier = offers.iter().zip(offers.iter().skip(ranks.len()));
            if let Some((first, other)) =
                earlier.filter(|_| is_repeated).find(|(first, other)| first.price != other.price)
            {
                return Err(Error::Input(format!(
                    "{}: the price of {} differs from that in {}; all segments face one price, so make them equal",
                    other.place,
                    quoted(name),
                    first.place
                )));
            }
            if offers.len() == 1 && ranks.len() > 1 {
                shared.push(name);
            } else if offers.len() != ranks.len() && !is_repeated {
                let (place, name) = (offers[offers.len() - 1].place, quoted(name));
                let fix = if ranks.len() == 1 {
                    "keep one".into()
                } else {
                    format!("give one, or one for each of the {}", ranks.len())
                };
                return Err(Error::Input(format!(
                    "{place}: there are {} prices for {name}; {fix}",
                    offers.len()
                )));
            }
            ranks
                .iter()
                .zip(offers.iter().cycle())
                .for_each(|(&rank, offer)| prices[rank] = Some(offer.price.clone()));
        }
        let missing =
            listed(self.names.iter().zip(&prices).filter(|(_, price)| price.is_none()).map(|(name, _)| name));
        if !missing.is_empty() {
            return Err(Error::Input(format!(
                "there is no price for {missing}; give one for each of the leader's items, or - if it is not offered"
            )));
        }
        notes.extend(
            (!rivals.is_empty())
                .then(|| format!("passed over the prices of the follower's {}", listed(rivals))),
        );
        notes.extend(
            (!shared.is_empty())
                .then(|| format!("one price went to all items of the same name: {}", listed(shared))),
        );
        Ok(prices.into_iter().flatten().collect())
    }

    fn hint(&self, name: &str) -> String {
        let lower: Vec<_> = self
            .names
            .iter()
            .take(10_000)
            .map(|own| own[..own.floor_char_boundary(200)].to_lowercase())
            .collect();
        match closest(name, lower.iter().map(String::as_str))
            .and_then(|meant| lower.iter().position(|own| own == meant))
        {
            Some(rank) => format!("did you mean {}?", quoted(&self.names[rank])),
            None => format!("its items are {}", listed(&self.names)),
        }
    }
}

struct Group<'a> {
    ranks: &'a [usize],
    offers: Vec<&'a Offer>,
}
