//! What can go wrong.

use std::fmt;

use crate::Status;

/// Why there is no result. The text says where the problem is and how to fix it.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A game, a number, a price or an option is not valid.
    Input(String),
    /// A file is plainly something other than a game, such as a licence or a table of results.
    NotAGame(String),
    /// A file cannot be opened or read, for this reason.
    File(String, std::io::ErrorKind),
    /// A limit ended the work before there was anything to show: the optimal follower had not finished
    /// packing, no list was known that meets the rules, or a certificate was not checked to its end.
    Stopped(Status),
    /// A solver's answer did not survive its replay. This is a fault of the library.
    Internal(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(problem) | Self::NotAGame(problem) | Self::File(problem, _) => f.write_str(problem),
            Self::Stopped(status) => write!(
                f,
                "stopped ({status}) before the follower had packed its knapsack, allowed prices were found, \
                 or a proof was checked; allow more time or memory"
            ),
            Self::Internal(fault) => write!(f, "internal error: {fault}; please report it with the game"),
        }
    }
}

impl std::error::Error for Error {}

impl Error {
    /// Puts the place in front of an input error.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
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
    let short = known.into_iter().filter(|known| known.len() <= 160);
    let distances = short.map(|known| (strsim::damerau_levenshtein(&word, &known.to_lowercase()), known));
    distances.filter(|(distance, known)| *distance <= known.len() / 3).min().map(|(_, known)| known)
}
