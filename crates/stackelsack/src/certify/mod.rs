//! Certificates: proofs of a bound against the optimal follower. `docs/certificates.md` has the format.
//!
//! The prover is a search of its own, which knows the value from the solver and uses only steps that the crate
//! `stackelsack-check` knows. `attempts` chooses a bound, `prover` halves the cases, and `rate` or `tree` settles
//! each span of them.

mod attempts;
mod market;
mod prover;
mod rate;
mod solve;
mod span;
mod statement;
mod table;
mod text;
mod tree;

use std::fmt;

pub use solve::{Certified, solve_certified, solve_certified_watched};

/// The bytes of a proof of a bound. That they are one is known only once they are checked.
#[derive(Clone, PartialEq, Eq)]
pub struct Certificate {
    bytes: Vec<u8>,
}

impl Certificate {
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
