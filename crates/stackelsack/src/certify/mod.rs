//! Certificates: proofs of a bound against the optimal follower. `docs/certificates.md` has the format.
//!
//! The prover is a search of its own, which knows the value from the solver and uses only steps that the crate
//! `stackelsack-check` knows. `attempts` chooses a bound, `prover` halves the cases, and `multiplier` or `tree` settles
//! each span of them.

mod attempts;
mod market;
mod multiplier;
mod parts;
mod prover;
mod solve;
mod span;
mod statement;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tree;

use std::fmt;
use std::path::Path;

use crate::Error;
use crate::io::read::source;
pub use solve::{Certified, solve_certified, solve_certified_watched};
pub(crate) use statement::{Played, number, played};

/// The bytes of a proof of a bound. That they are one is known only once they are checked.
#[derive(Clone, PartialEq, Eq)]
pub struct Certificate {
    bytes: Vec<u8>,
}

impl Certificate {
    /// Reads a file. The path `-` is standard input.
    ///
    /// # Errors
    ///
    /// As for [`Certificate::from_bytes`], with the file's name in front, and [`Error::File`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        source::with_file(path.as_ref(), Self::from_bytes)
    }

    /// Takes the bytes of a file. The proof is not checked yet.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] unless they state a game and a bound in the format of a certificate.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let certificate = Self { bytes: bytes.into() };
        certificate.open()?;
        Ok(certificate)
    }

    pub(crate) fn open(&self) -> Result<stackelsack_check::Certificate<'_>, Error> {
        stackelsack_check::Certificate::read(&self.bytes).map_err(|refusal| {
            Error::Input(format!("{refusal}; name a file that was written by solving with a certificate"))
        })
    }

    /// What to write to a file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Certificate({} bytes)", self.bytes.len())
    }
}
