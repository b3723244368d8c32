//! Why a certificate is not accepted.

use std::fmt;

/// Why a certificate is not accepted. The text names the line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The file does not state a game and a bound in this format and within the limits.
    NoCertificate(String),
    /// The proof is unreadable, past a limit, incomplete or wrong. The bound may be true all the same.
    NotProved(String),
    /// The caller asked to stop.
    Stopped,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoCertificate(reason) => write!(f, "this is no certificate: {reason}"),
            Self::NotProved(reason) => write!(f, "the proof fails: {reason}"),
            Self::Stopped => f.write_str("the check was stopped"),
        }
    }
}

impl std::error::Error for Refusal {}

/// A refusal before its line is known.
pub enum Fault {
    Expected(String),
    Broken(&'static str),
    Stopped,
}

pub fn require(holds: bool, otherwise: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Broken(otherwise)) }
}

/// Says whether the caller wants the check to end.
pub type ShouldStop<'a> = &'a mut dyn FnMut() -> bool;

pub fn go_on(should_stop: ShouldStop) -> Result<(), Fault> {
    if should_stop() { Err(Fault::Stopped) } else { Ok(()) }
}
