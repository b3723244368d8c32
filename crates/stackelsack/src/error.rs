//! What can go wrong.

use crate::Status;

/// Why there is no result. The text says where, what, and how to mend it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A game, a number, a price or an option is not valid.
    #[error("{0}")]
    Input(String),
    /// A file is plainly something other than a game, such as a licence or a table of results.
    #[error("{0}")]
    NotAGame(String),
    /// A file cannot be opened or read, for this reason.
    #[error("{0}")]
    File(String, std::io::ErrorKind),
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
            Self::NotAGame(problem) => Self::NotAGame(format!("{place}: {problem}")),
            Self::File(problem, kind) => Self::File(format!("{place}: {problem}"), kind),
            other => other,
        }
    }
}

/// The user's text as a message shows it: in quotes, short, and without control characters.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The known word that `word` is most likely a slip for.
pub(crate) fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.trim().chars().take(40).flat_map(char::to_lowercase).collect();
    let distances = known.into_iter().map(|known| (strsim::damerau_levenshtein(&word, known), known));
    distances.filter(|(distance, known)| *distance <= known.len() / 3).min().map(|(_, known)| known)
}
