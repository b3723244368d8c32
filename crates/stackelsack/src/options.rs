//! Which game is played with the items, and what a search may spend.

use std::time::Duration;

use crate::error::quoted;
use crate::game::{Rules, within_limit};
use crate::words::words;
use crate::{Error, Follower, Model, Number, Ties, Tuning};

/// Which method solves the game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest one for the game.
    #[default]
    Auto,
    /// The paper's dynamic programs (Theorems 2 and 4) and its corrected closed forms. They cover subset
    /// sum against the greedy and the fractional follower.
    Paper,
}
words!(Algorithm, "an algorithm": Auto "auto", Paper "paper");

/// The rules of the game, and the limits of the search.
///
/// ```
/// use std::time::Duration;
/// use stackelsack::{Follower, Model, Options};
///
/// let mut options = Options::new(Model::Constraint, Follower::Optimal);
/// options.time_limit = Some(Duration::from_secs(10));
/// options.validate()?;
/// # Ok::<(), stackelsack::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// What a price changes.
    pub model: Model,
    /// How the follower packs.
    pub follower: Follower,
    /// No price may be above its item's profit. For the objective model.
    pub no_subsidy: bool,
    /// Whom the follower favours when it is indifferent.
    pub ties: Ties,
    /// Prices must be the ending, or whole steps above it. Above 0; by default any price will do.
    pub step: Option<Number>,
    /// The lowest price of every step, an item's own too. 0 by default.
    pub ending: Number,
    /// Which method solves the game.
    pub algorithm: Algorithm,
    /// How far the payoff of the prices may lie below the value. Above 0; 0.000001 by default.
    pub tolerance: Number,
    /// The search ends as [`Status::WithinGap`](crate::Status::WithinGap) once the value is no more than this
    /// share of the bound below it. From 0 to 1; by default 0, and 0.0001 with several segments.
    pub gap: Option<Number>,
    /// How long the search may take. No limit by default.
    pub time_limit: Option<Duration>,
    /// How many bytes the search may hold in tables and lists. 4 GiB by default. A search also keeps
    /// within what the system lets the process have.
    pub memory_limit: u64,
    /// The most threads to use. All cores by default.
    pub threads: Option<usize>,
    /// Switches for measuring the solver.
    pub tuning: Tuning,
}

impl Options {
    /// These rules, with the default limits.
    pub fn new(model: Model, follower: Follower) -> Self {
        Self {
            model,
            follower,
            no_subsidy: false,
            ties: Ties::Leader,
            step: None,
            ending: Number::ZERO,
            algorithm: Algorithm::Auto,
            tolerance: Number(dashu_ratio::RBig::from_parts(1.into(), 1_000_000u32.into())),
            gap: None,
            time_limit: None,
            memory_limit: 4 << 30,
            threads: None,
            tuning: Tuning::SHIPPED,
        }
    }

    pub(crate) fn rules(&self) -> Rules {
        let Self { model, follower, no_subsidy, ties, .. } = *self;
        Rules { model, follower, no_subsidy, ties, step: self.step.clone(), ending: self.ending.clone() }
    }

    /// Checks that the options go together, as [`solve`](crate::solve) does before it starts.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], naming the option to change.
    pub fn validate(&self) -> Result<(), Error> {
        let problem = if self.tolerance <= Number::ZERO {
            "the tolerance must be above 0, as the value is often only approached; try 0.000001"
        } else if self.gap.as_ref().is_some_and(|gap| !(Number::ZERO..=Number::ONE).contains(gap)) {
            "the gap is a share of the bound, from 0 to 1; write 0.01 for 1%"
        } else if self.threads == Some(0) {
            "0 threads can do no work; use 1 or more"
        } else if self.no_subsidy && self.model != Model::Objective {
            "no-subsidy needs the objective model; choose that, or leave it out"
        } else if self.step.as_ref().is_some_and(|step| *step <= Number::ZERO) {
            "the step must be above 0; write 0.01 for cents"
        } else if self.ending.is_negative() {
            "the ending is the lowest price, so it cannot be negative; write 0.99 for prices such as 4.99"
        } else if self.step.iter().chain([&self.ending]).any(|number| within_limit(number.clone()).is_err()) {
            "the step or the ending passes the limit of 10^36; use a larger unit"
        } else if self.algorithm == Algorithm::Paper && self.follower == Follower::Optimal {
            "the paper has no algorithm for the optimal follower; use the algorithm auto"
        } else {
            return Ok(());
        };
        Err(Error::Input(problem.into()))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Model::default(), Follower::default())
    }
}

/// Reads a size for [`Options::memory_limit`]. `KB`, `MB`, `GB` and `TB` are powers of 1000; `KiB`, `MiB`,
/// `GiB`, `TiB` and the bare letters are powers of 1024; a number alone is bytes.
///
/// ```
/// assert_eq!(stackelsack::parse_size("1.5 GB")?, 1_500_000_000);
/// assert_eq!(stackelsack::parse_size("512M")?, 512 << 20);
/// assert!(stackelsack::parse_size("-1G").is_err());
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] for anything else, or for less than one byte.
pub fn parse_size(text: &str) -> Result<u64, Error> {
    let lower = text.trim().to_ascii_lowercase();
    let amount = lower.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match &lower.as_bytes()[amount.len()..] {
        [] | [b'b'] => Some(1),
        [prefix, rest @ ..] => {
            (1..).zip(b"kmgt").find(|(_, p)| *p == prefix).and_then(|(power, _)| match rest {
                b"b" => Some(1000u64.pow(power)),
                b"" | b"i" | b"ib" => Some(1024u64.pow(power)),
                _ => None,
            })
        }
    };
    let bytes = unit.zip(amount.trim().parse::<Number>().ok()).map(|(unit, amount)| &amount * &unit.into());
    match bytes.filter(|bytes| *bytes >= Number::ONE) {
        Some(bytes) => Ok(bytes.0.floor().try_into().unwrap_or(u64::MAX)),
        None => Err(Error::Input(format!("{} is not a size; write it as 500MB or 4GiB", quoted(text)))),
    }
}
