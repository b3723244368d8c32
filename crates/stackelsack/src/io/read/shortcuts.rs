//! Reading in one call, for those who need no notes.

use std::path::Path;

use super::cell::Cell;
use super::options::ReadOptions;
use super::reader::Reader;
use crate::{Error, Game, Number};

impl Game {
    /// Reads a file in any format that [`Game::from_bytes`] knows. The path `-` is standard input.
    /// A [`Reader`] also tells what it had to assume.
    ///
    /// # Errors
    ///
    /// As for [`Game::from_bytes`], with the file's name in front, and [`Error::File`].
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        Reader::new(options).game(path)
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
    /// [`Error::Input`] that says where the problem is and how to fix it, or [`Error::NotAGame`].
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        Reader::new(options).game_from_bytes(bytes)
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
    /// [`Error::Input`] with the row, the column and how to fix it.
    pub fn from_table<'a>(
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell<'a>>>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        Reader::new(options).game_from_table(header, rows)
    }

    /// Reads a file of prices, as [`Game::prices_from_bytes`] does. The path `-` is standard input.
    ///
    /// # Errors
    ///
    /// As there, with the file's name in front, and [`Error::File`].
    pub fn read_prices(&self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Number>, Error> {
        Reader::new(options).prices(self, path)
    }

    /// Prices for [`respond`](crate::respond), in the game's order: from a list of numbers, a result's
    /// JSON, a JSON object by name, or a table with a column `price`. Where they come with names, they go to
    /// the items of those names. Of the options, `columns`, `sheet`, `decimal` and `encoding` count.
    /// Where an item may be not offered, use [`Reader::offers_from_bytes`].
    ///
    /// ```
    /// use stackelsack::{Game, Number, ReadOptions};
    ///
    /// let game = Game::subset_sum(20, [9, 8], [12])?;
    /// let prices = game.prices_from_bytes(b"name,price\nL2,1\nL1,7\n", &ReadOptions::default())?;
    /// assert_eq!(prices, [7, 1].map(Number::from));
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] that says where the problem is and how to fix it.
    pub fn prices_from_bytes(&self, bytes: &[u8], options: &ReadOptions) -> Result<Vec<Number>, Error> {
        Reader::new(options).prices_from_bytes(self, bytes)
    }
}
