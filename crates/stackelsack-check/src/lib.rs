//! Checks a certificate: a proof that no prices earn more than a bound, against a follower who optimises.
//!
//! `docs/certificates.md` defines the format and proves each step. This crate has no dependencies, and computes
//! in whole numbers only. The [limits] keep each of them below 10^38, so none can wrap an `i128`.
//!
//! ```
//! use stackelsack_check::Certificate;
//!
//! let text = "stackelsack-certificate 1  model objective  weight-unit 1 1  profit-unit 1 1
//!     capacity 10  leader 1  4 9  follower 1  8 6  bound 3 1
//!     proof  split 3  singly 0 1  singly 0 1  end";
//! let certificate = Certificate::read(text.as_bytes())?;
//! certificate.check(|| false)?;
//! assert_eq!(certificate.claim().bound.numerator, 3);
//!
//! let lowered = text.replace("bound 3 1", "bound 2 1");
//! assert!(Certificate::read(lowered.as_bytes())?.check(|| false).is_err());
//! # Ok::<(), stackelsack_check::Refusal>(())
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic, clippy::cast_precision_loss)]

mod claim;
pub mod limits;
mod proof;
mod refusal;
mod rivals;
mod span;
mod table;
mod tokens;
mod tree;

pub use claim::{Claim, Fraction, Item, Model};
pub use refusal::Refusal;
use tokens::Tokens;

/// A certificate whose claim has been read, and whose proof has not.
#[derive(Clone, Debug)]
pub struct Certificate<'a> {
    claim: Claim,
    proof: Tokens<'a>,
}

impl<'a> Certificate<'a> {
    /// Reads the game and the bound.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoCertificate`].
    pub fn read(bytes: &'a [u8]) -> Result<Self, Refusal> {
        if bytes.len() > limits::BYTES {
            return Err(Refusal::NoCertificate(format!("it is longer than {} bytes", limits::BYTES)));
        }
        let mut tokens = Tokens::new(bytes);
        let claim = Claim::read(&mut tokens).map_err(|fault| Refusal::NoCertificate(tokens.locate(fault)))?;
        Ok(Self { claim, proof: tokens })
    }

    /// What it sets out to prove.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// Checks every step. `should_stop` is asked between steps, often enough for a time limit.
    ///
    /// # Errors
    ///
    /// [`Refusal::NotProved`] at the first step that fails, or [`Refusal::Stopped`].
    pub fn check(&self, mut should_stop: impl FnMut() -> bool) -> Result<(), Refusal> {
        let mut proof = self.proof.clone();
        proof::check(&self.claim, &mut proof, &mut should_stop).map_err(|fault| match fault {
            refusal::Fault::Stopped => Refusal::Stopped,
            fault => Refusal::NotProved(proof.locate(fault)),
        })
    }
}
