//! The side of a game that has to do with its segments.

use std::borrow::Cow;
use std::sync::Arc;

use super::limits::{refuse_as_count, refuse_negative, refuse_too_many_segments, within_limit};
use super::segment::segment_place;
use super::{Game, Item, Owner, Scaled, Segment, common_denominator};
use crate::{Error, Number};

#[derive(Clone)]
pub(super) struct Segments {
    pub stated: Vec<Segment>,
    /// The game of one follower of each.
    pub games: Vec<Game>,
    pub shares_capacity: bool,
    /// The sum of the counts.
    pub followers: Number,
}

impl Game {
    /// A game in which several kinds of follower face one list of prices. `capacity` and the rivals among
    /// `items` serve each segment that has none of its own. The leader's items are put first.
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
    /// As for [`Game::new`]; and no segment, one without a capacity or with a count that is not above 0 and at most 10^12, a list of the leader's
    /// items of another length, more than 100,000 segments, or more than 2,000,000 segments times items.
    pub fn with_segments(
        capacity: Option<Number>,
        mut items: Vec<Item>,
        mut segments: Vec<Segment>,
    ) -> Result<Self, Error> {
        // A result lists the two sides apart, and its game must equal this one.
        items.sort_by_key(|item| item.owner == Owner::Follower);
        let shared = Self::new(capacity.clone().unwrap_or(Number::ZERO), items)?;
        let Scaled { leader, follower, .. } = shared.scaled();
        let faced =
            |segment: &Segment| leader.len() + segment.follower.as_ref().map_or(follower.len(), Vec::len);
        refuse_too_many_segments(segments.len(), segments.iter().map(faced).sum())?;
        let fractions = segments.iter().filter_map(|segment| segment.fractional_count.as_ref());
        common_denominator(fractions.map(|count| &count.0)).map_err(|error| error.at("the counts"))?;
        let mut games = Vec::with_capacity(segments.len());
        for (position, segment) in (1..).zip(&mut segments) {
            segment.name.take_if(|name| name.is_empty() || *name == format!("S{position}"));
            if let Some(count) = segment.fractional_count.take() {
                *segment = std::mem::take(segment).with_count(count);
            }
            let game = shared
                .faced_by(segment, capacity.as_ref())
                .map_err(|e| e.at(segment_place(position, segment.name.as_deref())))?;
            games.push(game);
            segment
                .leader
                .iter_mut()
                .flatten()
                .for_each(|item| (item.price_rule, item.listing) = (None, None));
        }
        let first = games
            .first()
            .ok_or_else(|| Error::Input("the list of segments is empty; add one, or leave it out".into()))?;
        let shared =
            if capacity.is_some() { shared } else { shared.with_capacity(first.capacity.clone())? };
        let followers = segments.iter().fold(Number::ZERO, |sum, segment| &sum + &segment.exact_count());
        let segments = Segments { stated: segments, games, followers, shares_capacity: capacity.is_some() };
        Ok(Self { segments: Some(Arc::new(segments)), ..shared })
    }

    fn faced_by(&self, segment: &Segment, shared_capacity: Option<&Number>) -> Result<Self, Error> {
        refuse_as_count(&segment.exact_count()).map_err(|e| e.at("count"))?;
        let capacity = segment.capacity.as_ref().or(shared_capacity).cloned().ok_or_else(|| {
            Error::Input("it has no capacity; give it one, or give the game one for all segments".into())
        })?;
        if let Some(rate) = &segment.min_rate {
            refuse_negative(rate).and_then(|()| within_limit(rate.clone())).map_err(|e| e.at("min_rate"))?;
        }
        let game = match segment.own_items(&self.items)? {
            Some(items) => Self::checked(capacity, items, self.scaled.leader.len()),
            None => self.with_capacity(capacity),
        };
        Ok(Self { min_rate: segment.min_rate.clone().map(Arc::new), ..game? })
    }

    /// The capacity that the game itself states. Only a game with segments can do without.
    pub fn shared_capacity(&self) -> Option<&Number> {
        self.segments.as_ref().is_none_or(|segments| segments.shares_capacity).then_some(&self.capacity)
    }

    /// The sum of all counts. Where that is 1, they are probabilities, and a total is a mean.
    pub(crate) fn followers(&self) -> &Number {
        static ONE: Number = Number::ONE;
        self.segments.as_ref().map_or(&ONE, |segments| &segments.followers)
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
}
