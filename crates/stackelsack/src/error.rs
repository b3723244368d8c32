//! What can go wrong.

use crate::Status;

/// Why there is no result. The text says where, what, and how to mend it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A game, a number, a price or an option is not valid.
    #[error("{0}")]
    Input(String),
    /// A limit ended the work before there was anything to show: the optimal follower had not finished
    /// packing.
    #[error("stopped ({0}) before the follower had packed its knapsack; allow more time or memory")]
    Stopped(Status),
    /// A solver's answer did not survive its replay. This is a fault of the library.
    #[error("internal error: {0}; please report it with the game")]
    Internal(String),
}

impl Error {
    /// Puts the place in front of an input error.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(problem) => Self::Input(format!("{place}: {problem}")),
            other => other,
        }
    }
}
