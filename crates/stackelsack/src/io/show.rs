//! A game as it was understood, for a person to check against the file.

use unicode_width::UnicodeWidthStr;

use super::escape::printable;
use super::keys;
use crate::game::Source;
use crate::{Game, Number, Options, Owner, PriceRule, Settings};

/// A heading, and whether its cells are numbers.
type Heading = (&'static str, bool);

const OF_ITEMS: [Heading; 12] = [
    (keys::SEGMENT, false),
    (keys::ITEM, false),
    (keys::OWNER, false),
    (keys::WEIGHT, true),
    (keys::PROFIT, true),
    (keys::MIN_PRICE, true),
    (keys::MAX_PRICE, true),
    (keys::STEP, true),
    (keys::PRICES, false),
    (keys::ONE_OF, false),
    (keys::TODAY, true),
    (keys::REQUIRED, false),
];
const OF_SEGMENTS: [Heading; 5] = [
    (keys::SEGMENT, false),
    (keys::COUNT, true),
    (keys::CAPACITY, true),
    (keys::MIN_RATE, true),
    (keys::RIVALS, false),
];

impl Game {
    /// The items, rules and segments as text, with the place that each column came from if it was read from a table.
    ///
    /// ```
    /// use stackelsack::{Game, ReadOptions};
    ///
    /// let game = Game::from_bytes(b"owner,Cost\nleader,9\ncapacity,20\n", &ReadOptions::default())?;
    /// assert!(game.show().contains("weight    column \"Cost\", from row 1"));
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    pub fn show(&self) -> String {
        let items = (0..self.items().len()).map(|index| item(self, index, String::new()));
        let sources = self.origin().into_iter().flat_map(|origin| &origin.sources);
        let sources = sources.map(|Source { meaning, place, .. }| [meaning.clone(), place.clone()]);
        let paragraphs = [
            summary(self) + &carried_rules(self),
            table(OF_ITEMS, items),
            table(OF_SEGMENTS, (0..self.segments().len()).map(|index| segment(self, index))),
            table(OF_ITEMS, (0..self.segments().len()).flat_map(|index| own_items(self, index))),
            table([(keys::LINKS, false)], self.links().iter().map(|link| [link.to_string()])),
            table([("what", false), ("read from", false)], sources),
        ];
        paragraphs.into_iter().filter(|paragraph| !paragraph.is_empty()).collect::<Vec<_>>().join("\n")
    }
}

fn summary(game: &Game) -> String {
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (items, rivals) = (counted(game.leader().count(), "item"), game.follower().count());
    let capacity = |shared| {
        game.shared_capacity().map(|it| format!(" The {shared}capacity is {it}.")).unwrap_or_default()
    };
    match game.segments().len() {
        0 => format!("The leader prices {items} against {}.{}\n", counted(rivals, "rival"), capacity("")),
        segments => format!(
            "The leader prices {items} for {}, with {}.{}\n",
            counted(segments, "segment"),
            counted(rivals, "shared rival"),
            capacity("shared ")
        ),
    }
}

fn carried_rules(game: &Game) -> String {
    let rules = Options::default().for_game(game).rules();
    if *game.settings() == Settings::NONE {
        String::new()
    } else {
        format!("Unless options say otherwise: {rules}.\n")
    }
}

fn item(game: &Game, index: usize, segment: String) -> [String; 12] {
    let item = &game.items()[index];
    // All segments face the rules that stand with the game's own items.
    let PriceRule { min_price, max_price, step, prices } =
        if segment.is_empty() { item.price_rule().clone() } else { PriceRule::default() };
    let [floor, cap, step] =
        [min_price, max_price, step].map(|it| it.map(|it| it.to_string()).unwrap_or_default());
    let prices = prices.iter().flatten().map(Number::to_string).collect::<Vec<_>>().join("; ");
    let (label, today) =
        (item.one_of().unwrap_or_default().into(), item.today().map(Number::to_string).unwrap_or_default());
    let required = if item.is_required() { "yes" } else { "" }.into();
    let (name, owner) = (game.name(index).into(), item.owner.to_string());
    [
        segment,
        name,
        owner,
        item.weight.to_string(),
        item.profit.to_string(),
        floor,
        cap,
        step,
        prices,
        label,
        today,
        required,
    ]
}

fn segment(game: &Game, index: usize) -> [String; 5] {
    let (stated, faced) = (&game.segments()[index], &game.segment_games()[index]);
    let rivals =
        stated.follower.as_ref().map_or("the shared ones".into(), |own| format!("{} of its own", own.len()));
    [
        game.segment_name(index).into(),
        stated.exact_count().to_string(),
        faced.capacity().to_string(),
        stated.min_rate.as_ref().map(Number::to_string).unwrap_or_default(),
        rivals,
    ]
}

/// The items that a segment does not just share.
fn own_items(game: &Game, segment: usize) -> impl Iterator<Item = [String; 12]> {
    let (stated, faced) = (&game.segments()[segment], &game.segment_games()[segment]);
    let is_own = move |&index: &usize| match faced.items()[index].owner {
        Owner::Leader => stated.leader.is_some() && faced.items()[index] != game.items()[index],
        Owner::Follower => stated.follower.is_some(),
    };
    (0..faced.items().len())
        .filter(is_own)
        .map(move |index| item(faced, index, game.segment_name(segment).into()))
}

/// Without the columns that are empty.
fn table<const N: usize>(headings: [Heading; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let mut rows: Vec<_> = rows.map(|row| row.map(|cell| printable(&cell).into_owned())).collect();
    let is_filled: [bool; N] = std::array::from_fn(|column| rows.iter().any(|row| !row[column].is_empty()));
    if rows.is_empty() {
        return String::new();
    }
    rows.insert(0, headings.map(|(heading, _)| heading.into()));
    // One very long name must not widen every row.
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(60));
    let line = |row: &[String; N]| {
        let cell = |column: usize| {
            let padding = " ".repeat(widths[column].saturating_sub(row[column].width()));
            if headings[column].1 { padding + &row[column] } else { row[column].clone() + &padding }
        };
        (0..N)
            .filter(|&column| is_filled[column])
            .map(cell)
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_owned()
            + "\n"
    };
    rows.iter().map(line).collect()
}
