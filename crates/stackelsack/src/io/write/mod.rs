//! Writes games and results.

mod json;
mod sink;

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use crate::options::words;
use crate::{Error, Game, Response, Solution};
use sink::Sink;

/// A way to write a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For scripts, and for `verify`: every item, with exact numbers.
    Json,
}
words!(Format, "a format": Json "json");

/// What the writers are given: a response, and the search that led to it, if any did.
#[derive(Clone, Copy)]
struct Report<'a> {
    response: &'a Response,
    solution: Option<&'a Solution>,
}

impl Report<'_> {
    fn write(self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        Sink::fill(out, |out| match format {
            Format::Json => json::result(out, self),
        })
    }
}

impl Solution {
    /// Writes the result. `out` needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Report { response: &self.response, solution: Some(self) }.write(format, &mut out)
    }

    /// What [`Solution::write`] writes.
    ///
    /// ```
    /// use stackelsack::{Format, Game, Options, solve};
    ///
    /// let solution = solve(&Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?, &Options::default())?;
    /// assert!(solution.render(Format::Json).contains(r#""value_exact": "5""#));
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    pub fn render(&self, format: Format) -> String {
        sink::to_string(|out| self.write(format, out))
    }
}

impl Response {
    /// As [`Solution::write`], without a status, a value and a bound.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Report { response: self, solution: None }.write(format, &mut out)
    }

    /// What [`Response::write`] writes.
    pub fn render(&self, format: Format) -> String {
        sink::to_string(|out| self.write(format, out))
    }
}

impl Game {
    /// The game as a JSON file, the leader's items first.
    ///
    /// ```
    /// use stackelsack::{Game, ReadOptions};
    ///
    /// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
    /// assert_eq!(Game::from_bytes(game.to_json().as_bytes(), &ReadOptions::default())?, game);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        sink::to_string(|out| Sink::fill(out, |out| json::game(out, self)))
    }
}
