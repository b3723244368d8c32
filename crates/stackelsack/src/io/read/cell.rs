//! A cell of a table that is already in memory.

use std::borrow::Cow;

use crate::Number;

/// One cell for [`Game::from_table`](crate::Game::from_table).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// Nothing, as a missing value of a data frame.
    Empty,
    /// Text. Where a number is due, it is read as in a CSV file.
    Text(Cow<'a, str>),
    /// A number.
    Number(Number),
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}
