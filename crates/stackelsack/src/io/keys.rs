//! The keys of games and results in JSON, which are also the headings of results in CSV.

pub const FORMAT: &str = "format";
pub const NAME: &str = "name";
pub const COMMENT: &str = "comment";
pub const CAPACITY: &str = "capacity";
/// In a game, the list of that player's items.
pub const LEADER: &str = "leader";
/// In a game, the list of that player's items. In a result, how the follower packs.
pub const FOLLOWER: &str = "follower";
pub const WEIGHT: &str = "weight";
pub const PROFIT: &str = "profit";
pub const MIN_PRICE: &str = "min_price";
pub const MAX_PRICE: &str = "max_price";
/// Of an item, its own step. Of a result, that of the options.
pub const STEP: &str = "step";
pub const PRICES: &str = "prices";
pub const SEGMENTS: &str = "segments";
pub const SEGMENT: &str = "segment";
pub const COUNT: &str = "count";
pub const ONE_OF: &str = "one_of";
pub const REQUIRED: &str = "required";
pub const MIN_RATE: &str = "min_rate";
pub const LINKS: &str = "links";
pub const IS: &str = "is";
pub const TIMES: &str = "times";
pub const OF: &str = "of";
pub const PLUS: &str = "plus";
/// In a game, how the follower packs.
pub const FOLLOWER_KIND: &str = "follower_kind";
pub const OFFER_ALL: &str = "offer_all";
pub const WITHIN: &str = "within";
pub const MAX_CHANGES: &str = "max_changes";

pub const VERSION: &str = "version";
pub const MODEL: &str = "model";
pub const NO_SUBSIDY: &str = "no_subsidy";
pub const STATUS: &str = "status";
pub const VALUE: &str = "value";
pub const BOUND: &str = "bound";
pub const GAP: &str = "gap";
pub const NODES: &str = "nodes";
pub const TOLERANCE: &str = "tolerance";
pub const SECONDS: &str = "seconds";
pub const RESTS_ON_TIE: &str = "rests_on_tie";
pub const REPLAYED: &str = "replayed";
pub const PAYOFF: &str = "payoff";
pub const ITEMS: &str = "items";
pub const OWNER: &str = "owner";
pub const PRICE: &str = "price";
pub const PACKED: &str = "packed";
pub const EARNS: &str = "earns";
pub const TIES: &str = "ties";
pub const ENDING: &str = "ending";
pub const FREE_PRICES: &str = "free_prices";
pub const SEPARATE_LISTS: &str = "separate_lists";
/// In a result with segments, the follower's items that they share.
pub const RIVALS: &str = "rivals";
pub const SHARES_CAPACITY: &str = "shares_capacity";
pub const PACKS: &str = "packs";
pub const LEADER_PACKED: &str = "leader_packed";
pub const FOLLOWER_PACKED: &str = "follower_packed";

/// In a result, the endings beside the first.
pub const MORE_ENDINGS: &str = "more_endings";
/// In a result, the rules that its game carries.
pub const SETTINGS: &str = "settings";
pub const GAIN: &str = "gain";
pub const BROKEN_RULE: &str = "broken_rule";
pub const SOLD: &str = "sold";
pub const TODAY_SOLD: &str = "today_sold";
pub const TODAY_EARNS: &str = "today_earns";

pub const LINK: &str = "link";
pub const AT_MIN_RATE: &str = "at_min_rate";
/// The columns that today's prices add to a result as CSV.
pub const BASELINE_COLUMNS: [&str; 4] = [SOLD, TODAY_SOLD, TODAY_EARNS, GAIN];
/// Sheets of a result's workbook.
pub const PRICE_LIST: &str = "price list";
pub const SUMMARY: &str = "summary";

/// Follows a number's key in that of its twin, which holds the exact number as text.
pub const EXACT: &str = "_exact";
pub const PRICE_EXACT: &str = "price_exact";

/// The columns of a result as CSV.
pub const RESULT_COLUMNS: [&str; 9] =
    [NAME, OWNER, WEIGHT, PROFIT, PRICE, PACKED, EARNS, PRICE_EXACT, CAPACITY];

// What an explanation adds.
pub const EXPLAINED: &str = "explained";
pub const RATE: &str = "rate";
pub const ROOM_LEFT: &str = "room_left";
pub const HELD_BY: &str = "held_by";
pub const HELD_IN: &str = "held_in";
pub const RANGE: &str = "range";
pub const LOW: &str = "low";
pub const HIGH: &str = "high";
pub const CLOSED: &str = "closed";
pub const MET: &str = "met";
pub const REASON_COLUMNS: [&str; 7] = [HELD_BY, RIVALS, RANGE, LOW, "low_closed", HIGH, "high_closed"];
pub const SEGMENT_REASON_COLUMNS: [&str; 3] = [HELD_IN, "low_segment", "high_segment"];

// Of a sweep.
pub const VARIES: &str = "varies";
pub const ITEM: &str = "item";
pub const GIVEN: &str = "given";
pub const TODAY: &str = "today";
pub const TODAY_PRICES: &str = "today_prices";
pub const POINTS: &str = "points";

/// Whether a result as a table can have this heading. Reading a result back passes over such a column in silence.
pub fn is_result_column(heading: &str) -> bool {
    [&RESULT_COLUMNS[..], &BASELINE_COLUMNS, &[RATE, ROOM_LEFT], &REASON_COLUMNS, &SEGMENT_REASON_COLUMNS]
        .concat()
        .contains(&heading)
}
