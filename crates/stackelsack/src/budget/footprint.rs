//! The memory that any search or replay of a game takes beside its tables, and so outside `Options::memory_limit`.

use super::memory::refuse_without_room;
use crate::{Error, Game};

/// The item in whole numbers, its price in the incumbent and in two replays, and its place in the follower's order.
const BYTES_PER_ITEM: usize = 400;
/// The responses of two replays.
const BYTES_PER_SEGMENT: usize = 1000;
const BYTES_PER_ITEM_OF_A_SEGMENT: usize = 16;
/// Its menu, in the user's numbers and in whole ones.
const BYTES_PER_LISTED_PRICE: usize = 120;

/// An allocation that fails would abort a program that calls the library, so a game that cannot fit is an error.
pub(crate) fn refuse_unless_it_fits(game: &Game) -> Result<(), Error> {
    let of_segment = |own: &Game| BYTES_PER_SEGMENT + BYTES_PER_ITEM_OF_A_SEGMENT * own.items().len();
    let of_segments: usize = game.segment_games().iter().map(of_segment).sum();
    let bytes =
        BYTES_PER_ITEM * game.items().len() + BYTES_PER_LISTED_PRICE * game.listed_prices() + of_segments;
    refuse_without_room(bytes, "play this game")
}
