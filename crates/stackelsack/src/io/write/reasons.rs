//! What an explanation adds to each item in JSON, CSV and workbooks.

use super::values::{Cell, Field, Put};
use crate::io::keys;
use crate::{Explanation, Number, Owner, PriceRange, RangeEnd, Reason, Response};

/// The explanation of the items of a response, or of those of one of its segments.
pub(super) struct Why<'a> {
    explanation: &'a Explanation,
    response: &'a Response,
    room_left: Option<Vec<Number>>,
}

pub(super) fn headings(has_segments: bool) -> impl Iterator<Item = &'static str> {
    let segments = keys::SEGMENT_REASON_COLUMNS.into_iter().filter(move |_| has_segments);
    [keys::RATE, keys::ROOM_LEFT].into_iter().chain(keys::REASON_COLUMNS).chain(segments)
}

impl<'a> Why<'a> {
    pub fn new(explanation: &'a Explanation, response: &'a Response) -> Self {
        Self { explanation, response, room_left: response.room_left() }
    }

    pub fn is_leaders(&self, index: usize) -> bool {
        self.response.game().items()[index].owner == Owner::Leader
    }

    pub fn reason(&self, index: usize) -> Option<&'a Reason> {
        let rank = self.is_leaders(index).then(|| self.response.game().rank(index))?;
        self.explanation.reasons()[rank].as_ref()
    }

    pub fn rate(&self, index: usize) -> Option<Number> {
        if self.response.segments().is_empty() {
            self.response.rate(index)
        } else {
            self.explanation.rate(index)
        }
    }

    pub fn room_left(&self, index: usize) -> Option<&Number> {
        self.room_left.as_ref().filter(|_| self.response.is_on_offer(index)).map(|rooms| &rooms[index])
    }

    /// One for each of the [`headings`].
    pub fn cells(&self, index: usize, put: &mut dyn FnMut(Cell)) {
        put(self.rate(index).as_ref().map_or(Cell::Empty, Cell::Worked));
        put(self.room_left(index).map_or(Cell::Empty, Cell::Worked));
        let game = self.explanation.response().game();
        let has_segments = !game.segments().is_empty();
        let Some(reason) = self.reason(index) else {
            return headings(has_segments).skip(2).for_each(|_| put(Cell::Empty));
        };
        put(Cell::Word(reason.held_by.as_str()));
        put(Cell::Text(&self.explanation.rivals(reason).join("; ")));
        // In ASCII, so that the file needs no byte-order mark.
        put(Cell::Text(&reason.range.to_string().replace('∞', "inf")));
        let ends = ends(&reason.range);
        for end in ends {
            put(end.map_or(Cell::Empty, |end| Cell::Worked(&end.price)));
            put(end.map_or(Cell::Empty, |end| Cell::Flag(end.is_closed)));
        }
        let [low, high] = ends.map(|end| end?.segment);
        for segment in [reason.held_in, low, high].into_iter().filter(|_| has_segments) {
            put(segment.map(|segment| game.segment_name(segment)).as_deref().map_or(Cell::Empty, Cell::Text));
        }
    }

    /// The rate and the room.
    pub fn step_fields(&self, index: usize, put: Put) {
        put(keys::RATE, self.rate(index).as_ref().map_or(Field::Null, Field::Given));
        put(keys::ROOM_LEFT, self.room_left(index).map_or(Field::Null, Field::Given));
    }

    pub fn fields(&self, index: usize, put: Put) {
        self.step_fields(index, put);
        let Some(reason) = self.reason(index) else {
            let unknown =
                [keys::HELD_BY, keys::RIVALS, keys::RANGE].into_iter().filter(|_| self.is_leaders(index));
            return unknown.for_each(|key| put(key, Field::Null));
        };
        put(keys::HELD_BY, Field::Word(reason.held_by.as_str()));
        reason.link.iter().for_each(|&link| put(keys::LINK, Field::Plain(&(link as u64).into())));
        self.rivals(&reason.rivals, keys::HELD_IN, reason.held_in, put);
        let range = |put: Put| {
            for (key, end) in [keys::LOW, keys::HIGH].into_iter().zip(ends(&reason.range)) {
                let Some(RangeEnd { price, is_closed, rivals, segment, at_min_rate }) = end else {
                    put(key, Field::Null);
                    continue;
                };
                let members = |put: Put| {
                    put(keys::PRICE, Field::Worked(price));
                    put(keys::CLOSED, Field::Flag(*is_closed));
                    self.rivals(rivals, keys::SEGMENT, *segment, put);
                    if *at_min_rate {
                        put(keys::AT_MIN_RATE, Field::Flag(true));
                    }
                };
                put(key, Field::Object(&members));
            }
        };
        put(keys::RANGE, if reason.range.is_empty() { Field::Null } else { Field::Object(&range) });
    }

    /// Their names, and under `key` that of their segment if the game has segments.
    fn rivals(&self, rivals: &[usize], key: &'static str, segment: Option<usize>, put: Put) {
        let game = self.explanation.response().game();
        let faced = segment.map_or(game, |segment| &game.segment_games()[segment]);
        put(
            keys::RIVALS,
            Field::List(&|put| rivals.iter().for_each(|&rival| put(Field::Text(&faced.name(rival))))),
        );
        if !game.segments().is_empty() {
            put(
                key,
                segment.map(|segment| game.segment_name(segment)).as_deref().map_or(Field::Null, Field::Text),
            );
        }
    }
}

/// The low and the high one. An empty range has neither.
pub(super) fn ends(range: &PriceRange) -> [Option<&RangeEnd>; 2] {
    if range.is_empty() { [None; 2] } else { [Some(&range.low), range.high.as_ref()] }
}
