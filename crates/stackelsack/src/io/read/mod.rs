//! Recognises a file by its content, and hands it to its reader.

mod game_json;
mod json;
mod knapsack;
mod leader;
mod pricing;
pub(crate) mod source;

use std::path::Path;

use crate::game::refuse_negative;
use crate::{Error, Game, Item, Number};
pub use leader::Leader;

/// What a file leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Gives the capacity, or overrides the file's.
    pub capacity: Option<Number>,
    /// The leader's items, in a file that names no owners.
    pub leader: Option<Leader>,
}

/// What a reader found in a file.
struct Draft {
    capacity: Option<Number>,
    /// Without `has_owners`, all are the follower's so far.
    items: Vec<Item>,
    has_owners: bool,
    /// How this format gives a capacity.
    capacity_mend: &'static str,
}

impl Draft {
    fn finish(mut self, options: &ReadOptions) -> Result<Game, Error> {
        match (&options.leader, self.has_owners) {
            (Some(leader), false) => leader.claim(&mut self.items)?,
            (None, false) => {
                let problem =
                    "it names no owners; pick the leader's items with --leader 50% or --leader 1-25,30";
                return Err(Error::Input(problem.into()));
            }
            (Some(_), true) => return Err(Error::Input("it names its owners; leave out --leader".into())),
            _ => {}
        }
        let capacity = options.capacity.clone().or(self.capacity).ok_or_else(|| {
            Error::Input(format!("there is no capacity; {}, or give --capacity", self.capacity_mend))
        })?;
        Game::new(capacity, self.items)
    }
}

impl Game {
    /// Reads a file in any format that [`Game::from_bytes`] knows. The path `-` is standard input.
    ///
    /// # Errors
    ///
    /// As for [`Game::from_bytes`], with the file's name in front, and [`Error::File`].
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        source::with_file(path.as_ref(), |bytes| Self::from_bytes(bytes, options))
    }

    /// Reads JSON, CSV, TSV, XLSX or a public benchmark format, whichever the content is.
    ///
    /// ```
    /// use stackelsack::{Game, ReadOptions};
    ///
    /// let json = br#"{"capacity": 20, "leader": [9, 8], "follower": [12]}"#;
    /// assert_eq!(Game::from_bytes(json, &ReadOptions::default())?, Game::subset_sum(20, [9, 8], [12])?);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] with the place and the mend, or [`Error::NotAGame`].
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        source::refuse_oversize(bytes.len() as u64)?;
        let text = source::decode(bytes)?;
        let draft = if text.trim_start().starts_with('{') {
            let object = json::Value::parse(&text)?.object()?;
            match object.get("problem").filter(|problem| problem.is_object()) {
                Some(problem) => pricing::read(&problem.object()?)?,
                None => game_json::read(&object)?,
            }
        } else if knapsack::recognises(&text) {
            knapsack::read(&text)?
        } else {
            return Err(Error::NotAGame(format!("this is no game; write one as {}", game_json::EXAMPLE)));
        };
        draft.finish(options)
    }
}

fn parse_amount(text: &str) -> Result<Number, Error> {
    let number = text.parse()?;
    refuse_negative(&number)?;
    Ok(number)
}
