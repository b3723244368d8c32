//! The number of a game that a sweep varies.

use crate::error::{closest, quoted};
use crate::{Error, Game, Item, Number, Owner};

/// What a sweep varies.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Varied {
    /// With segments, the capacity that they share; or that of each, if none shares one.
    #[default]
    Capacity,
    /// That of the item of this name, for every segment that faces it. Its profit stays as it is.
    Weight(String),
    /// Likewise.
    Profit(String),
}

impl Varied {
    /// `capacity`, `weight` or `profit`.
    pub fn as_str(&self) -> &'static str {
        match self {
            Self::Capacity => "capacity",
            Self::Weight(_) => "weight",
            Self::Profit(_) => "profit",
        }
    }

    /// The name of the item, if it is an item's.
    pub fn item(&self) -> Option<&str> {
        match self {
            Self::Capacity => None,
            Self::Weight(name) | Self::Profit(name) => Some(name),
        }
    }
}

/// Where a game has what is varied.
pub(super) struct Places<'a> {
    game: &'a Game,
    varied: Varied,
    /// The index of the game's own item, if that changes.
    shared: Option<usize>,
    own: Vec<Own>,
}

/// A segment in which it changes.
struct Own {
    segment: usize,
    /// The item's index in the segment's game.
    item: Option<usize>,
}

impl<'a> Places<'a> {
    pub fn new(game: &'a Game, varied: &Varied, segment: Option<&str>) -> Result<Self, Error> {
        let all = 0..game.segments().len();
        let segments: Vec<_> = match segment {
            Some(_) if all.is_empty() => {
                return Err(Error::Input("the game has no segments; leave the segment out".into()));
            }
            Some(name) => {
                let names = || all.clone().map(|index| game.segment_name(index));
                vec![only(name, "segment", names())?.ok_or_else(|| unknown(name, "segment", names()))?]
            }
            None => all.collect(),
        };
        let mut places = Self { game, varied: varied.clone(), shared: None, own: Vec::new() };
        let Some(name) = varied.item() else {
            if segment.is_some() || game.segments().iter().all(|segment| segment.capacity.is_some()) {
                places.own = segments.into_iter().map(|segment| Own { segment, item: None }).collect();
            }
            return Ok(places);
        };
        let names = |game: &'a Game| (0..game.items().len()).map(|index| game.name(index));
        if segment.is_none() {
            places.shared = only(name, "item", names(game))?;
        }
        for &segment in &segments {
            let item = only(name, "item", names(&game.segment_games()[segment]))?;
            places.own.extend(item.map(|_| Own { segment, item }));
        }
        if places.own.is_empty() && (places.shared.is_none() || !segments.is_empty()) {
            let faced = segments.iter().map(|&segment| &game.segment_games()[segment]);
            return Err(unknown(
                name,
                "item",
                faced.chain(segments.is_empty().then_some(game)).flat_map(names),
            ));
        }
        Ok(places)
    }

    fn of<'i>(&self, item: &'i mut Item) -> &'i mut Number {
        if matches!(self.varied, Varied::Weight(_)) { &mut item.weight } else { &mut item.profit }
    }

    /// What the game as given has, if that is the same in all places.
    pub fn given(&self) -> Option<Number> {
        let read = |game: &Game, item: Option<usize>| match item {
            Some(index) => self.of(&mut game.items()[index].clone()).clone(),
            None => game.capacity().clone(),
        };
        let mut own = self.own.iter().map(|own| read(&self.game.segment_games()[own.segment], own.item));
        let first = own.next().unwrap_or_else(|| read(self.game, self.shared));
        own.all(|other| other == first).then_some(first)
    }

    /// The game with this number in all places.
    pub fn set_to(&self, number: &Number) -> Result<Game, Error> {
        let game = self.game;
        if self.shared.is_none() && self.own.is_empty() {
            return game.with_capacity(number.clone());
        }
        let mut items = game.items().to_vec();
        if let Some(index) = self.shared {
            *self.of(&mut items[index]) = number.clone();
        }
        if game.segments().is_empty() {
            return Ok(Game::new(game.capacity().clone(), items)?.with_terms_of(game));
        }
        let mut segments = game.segments().to_vec();
        for own in &self.own {
            let (segment, faced) = (&mut segments[own.segment], &game.segment_games()[own.segment]);
            let Some(index) = own.item else {
                segment.capacity = Some(number.clone());
                continue;
            };
            let owner = faced.items()[index].owner;
            let list = if owner == Owner::Leader { &mut segment.leader } else { &mut segment.follower };
            if list.is_some() || self.shared.is_none() {
                let owned = || faced.items().iter().filter(|item| item.owner == owner).cloned().collect();
                *self.of(&mut list.get_or_insert_with(owned)[faced.rank(index)]) = number.clone();
            }
        }
        Ok(Game::with_segments(game.shared_capacity().cloned(), items, segments)?.with_terms_of(game))
    }
}

/// The position of the one that has this name, if any has.
fn only(
    name: &str,
    noun: &str,
    names: impl Iterator<Item = impl AsRef<str>>,
) -> Result<Option<usize>, Error> {
    let mut positions =
        names.enumerate().filter(|(_, own)| own.as_ref() == name).map(|(position, _)| position);
    match (positions.next(), positions.next()) {
        (_, Some(_)) => Err(Error::Input(format!(
            "more than one {noun} is called {}; give each a name of its own",
            quoted(name)
        ))),
        (position, None) => Ok(position),
    }
}

fn unknown(name: &str, noun: &str, names: impl Iterator<Item = impl AsRef<str>>) -> Error {
    let names: Vec<_> = names.take(10_000).collect();
    let mend = match (closest(name, names.iter().map(AsRef::as_ref)), names.first()) {
        (Some(near), _) => format!("did you mean {}?", quoted(near)),
        (None, Some(first)) => format!("give a name as results show it, such as {}", quoted(first.as_ref())),
        (None, None) => "the game has none".into(),
    };
    Error::Input(format!("there is no {noun} called {} in play; {mend}", quoted(name)))
}
