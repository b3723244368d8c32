//! Which items are the leader's, in a file that does not say.

use std::fmt;
use std::str::FromStr;

use crate::error::quoted;
use crate::{Error, Item, Number, Owner};

/// The leader's items: positions from 1, as in `1-25,30`, or a share from the top, as in `50%`, which is
/// the first ⌊n·50/100⌋.
///
/// ```
/// use stackelsack::{Game, Owner, ReadOptions};
///
/// let mut options = ReadOptions::default();
/// options.leader = Some("2-3".parse()?);
/// let game = Game::from_bytes(b"3 10\n5 4\n6 7\n1 1\n", &options)?;
/// assert_eq!(game.items()[0].owner, Owner::Follower);
/// # Ok::<(), stackelsack::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leader(Choice);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Choice {
    Percent(Number),
    /// First and last positions.
    Ranges(Vec<(usize, usize)>),
}

impl Leader {
    pub(super) fn claim(&self, items: &mut [Item]) -> Result<(), Error> {
        let count = items.len();
        let mut claim = |range| {
            items[..].get_mut(range).map(|claimed: &mut [Item]| {
                claimed.iter_mut().for_each(|item| item.owner = Owner::Leader);
            })
        };
        let claimed = match &self.0 {
            Choice::Percent(percent) => {
                let hundredths = (percent * &count.into()).0.floor();
                claim(0..usize::try_from(hundredths / 100u8).unwrap_or(count))
            }
            Choice::Ranges(ranges) => ranges.iter().try_for_each(|&(first, last)| claim(first - 1..last)),
        };
        claimed.ok_or_else(|| {
            Error::Input(format!("--leader goes past the {count} items; keep within 1-{count}"))
        })
    }
}

impl FromStr for Leader {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let range = |part: &str| {
            let (first, last) = part.split_once('-').or(part.split_once("..")).unwrap_or((part, part));
            let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
            (1 <= first && first <= last).then_some((first, last))
        };
        let choice = match text.trim().strip_suffix('%') {
            Some(percent) => (percent.trim().parse().ok())
                .filter(|percent| (Number::ZERO..=100.into()).contains(percent))
                .map(Choice::Percent),
            None => text.split(',').map(range).collect::<Option<_>>().map(Choice::Ranges),
        };
        choice.map(Self).ok_or_else(|| {
            let text = quoted(text);
            Error::Input(format!(
                "{text} names no items; write positions from 1, as 1-25,30, or a share, as 50%"
            ))
        })
    }
}

impl fmt::Display for Leader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range =
            |&(first, last)| if first == last { format!("{first}") } else { format!("{first}-{last}") };
        match &self.0 {
            Choice::Percent(percent) => write!(f, "{percent}%"),
            Choice::Ranges(ranges) => f.write_str(&ranges.iter().map(range).collect::<Vec<_>>().join(",")),
        }
    }
}
