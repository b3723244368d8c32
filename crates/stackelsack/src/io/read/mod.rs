//! Recognises a file by its content, and hands it to its reader.

mod delimited;
mod encoding;
mod game_json;
mod json;
mod knapsack;
mod leader;
mod prices;
mod pricing;
pub(crate) mod result;
mod source;
mod table;
mod xlsx;

use std::path::Path;

use crate::game::refuse_negative;
use crate::{Error, Game, Item, Number};
pub use leader::Leader;
pub use result::SavedResult;
pub use table::{Cell, Column, DecimalMark};
use table::{Cells, Table};

/// What a file leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Gives the capacity, or overrides the file's.
    pub capacity: Option<Number>,
    /// The leader's items, in a file that names no owners.
    pub leader: Option<Leader>,
    /// The sheet of a workbook, by name or by position from 1. Needed only if several hold a game.
    pub sheet: Option<String>,
    /// Other headings for a table's columns. An empty heading leaves the column out.
    pub columns: Vec<(Column, String)>,
    /// Settles a table's numbers such as `1,234`, where no other number of the table does.
    pub decimal: Option<DecimalMark>,
    /// The encoding of text that is neither Unicode nor Windows-1252, such as `windows-1251` or `gbk`.
    pub encoding: Option<String>,
    /// Pass over `leader`, `sheet` and `columns` in a file that has no use for them, instead of refusing
    /// it. For reading files of several kinds with the same options.
    pub ignore_unused: bool,
}

impl ReadOptions {
    fn heading(&self, column: Column) -> Option<&str> {
        self.columns.iter().rfind(|(mapped, _)| *mapped == column).map(|(_, heading)| heading.trim())
    }

    /// An option that does nothing is most likely a misunderstanding.
    fn refuse_unused(&self, is_unused: bool, problem: &str) -> Result<(), Error> {
        if is_unused && !self.ignore_unused { Err(Error::Input(problem.into())) } else { Ok(()) }
    }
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
            (leader, true) => {
                options.refuse_unused(leader.is_some(), "it names its owners; leave out --leader")?
            }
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
        if bytes.starts_with(b"PK\x03\x04") {
            return xlsx::read(bytes, options)?.finish(options);
        }
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            let problem =
                "this is an old or encrypted Office file; save it as XLSX without a password, or as CSV";
            return Err(Error::Input(problem.into()));
        }
        let text = encoding::decode(bytes, options.encoding.as_deref())?;
        options.refuse_unused(options.sheet.is_some(), "it is no workbook; leave out --sheet")?;
        let draft = if game_json::recognises(&text) {
            let object = json::Value::parse_object(&text)?;
            match object.get("problem").filter(|problem| problem.is_object()) {
                Some(problem) => pricing::read(&problem.object()?)?,
                None => game_json::read(&object)?,
            }
        } else if knapsack::recognises(&text) {
            knapsack::read(&text)?
        } else {
            return delimited::read(&text, options)?.finish(options);
        };
        options.refuse_unused(!options.columns.is_empty(), "it is no table; leave out --column")?;
        draft.finish(options)
    }

    /// Reads a table that is already in memory, such as a data frame, by the rules for a CSV file.
    /// Messages count the rows from 1, without the header.
    ///
    /// ```
    /// use stackelsack::{Cell, Game, ReadOptions};
    ///
    /// let mut options = ReadOptions::default();
    /// options.capacity = Some(20.into());
    /// let rows = [["leader".into(), Cell::Number(9.into())], ["F".into(), "12".into()]];
    /// assert_eq!(Game::from_table(["Owner", "Weight"], rows, &options)?, Game::subset_sum(20, [9], [12])?);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] with the row, the column and the mend.
    pub fn from_table<'a>(
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell<'a>>>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let header = header.into_iter().map(|heading| Cell::Text(heading.as_ref().to_owned().into()));
        let mut table = Table::with_header(&Cells::new(0, header.enumerate()), options)?;
        for (row, cells) in (1..).zip(rows) {
            table.push(&Cells::new(row, cells.into_iter().enumerate()))?;
        }
        table.finish()?.finish(options)
    }
}

pub(crate) fn parse_amount(text: &str) -> Result<Number, Error> {
    let number = text.parse()?;
    refuse_negative(&number)?;
    Ok(number)
}
