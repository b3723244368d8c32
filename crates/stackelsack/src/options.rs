//! Which game is played with the items, and what a search may spend.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::error::quoted;
use crate::{Error, Item, Number};

/// Gives an enum the words that the command line, JSON and Python use for it.
macro_rules! words {
    ($kind:ident, $noun:literal: $($case:ident $word:literal),+) => {
        impl $kind {
            /// Every choice.
            pub const ALL: &'static [Self] = &[$(Self::$case),+];

            /// The word for it on the command line and in results.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$case => $word),+
                }
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl FromStr for $kind {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self, Error> {
                match word {
                    $($word => Ok(Self::$case),)+
                    _ => Err(Error::Input(format!(
                        "{} is not {}; write one of {}", $crate::error::quoted(word), $noun, [$($word),+].join(", ")
                    ))),
                }
            }
        }
    };
}
pub(crate) use words;

/// What a price changes, and what the leader earns from a packed item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// The price replaces the item's profit. The leader earns profit − price.
    #[default]
    Objective,
    /// The price replaces the item's weight. The leader earns price − weight.
    Constraint,
    /// The price replaces the item's weight. The leader earns the price.
    Revenue,
}
words!(Model, "a model": Objective "objective", Constraint "constraint", Revenue "revenue");

impl Model {
    /// What the leader earns if all of the item is packed.
    pub(crate) fn earnings(self, item: &Item, price: &Number) -> Number {
        match self {
            Self::Objective => &item.profit - price,
            Self::Constraint => price - &item.weight,
            Self::Revenue => price.clone(),
        }
    }
}

/// How the follower fills its knapsack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Follower {
    /// Goes by falling profit per weight, and packs each item that still fits. Weight 0 comes first;
    /// ties go to the heavier item, then to the leader's, then by input order.
    #[default]
    Greedy,
    /// Goes in greedy's order, cuts the first item that does not fit to the room left, and stops.
    Fractional,
    /// Packs a most profitable set; among those, the best for the leader.
    Optimal,
}
words!(Follower, "a follower": Greedy "greedy", Fractional "fractional", Optimal "optimal");

/// The rules in words.
pub(crate) fn rules(model: Model, follower: Follower, no_subsidy: bool) -> String {
    format!("{model} model, {follower} follower{}", if no_subsidy { ", no subsidy" } else { "" })
}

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
    /// No price may be above its item's profit. For the objective model and the optimal follower.
    pub no_subsidy: bool,
    /// Which method solves the game.
    pub algorithm: Algorithm,
    /// How far the payoff of the prices may lie below the value. Above 0; 0.000001 by default.
    pub tolerance: Number,
    /// How long the search may take. No limit by default.
    pub time_limit: Option<Duration>,
    /// How many bytes the search may hold in tables and lists. 4 GiB by default.
    pub memory_limit: u64,
    /// The most threads to use. All cores by default.
    pub threads: Option<usize>,
}

impl Options {
    /// These rules, with the default limits.
    pub fn new(model: Model, follower: Follower) -> Self {
        Self {
            model,
            follower,
            no_subsidy: false,
            algorithm: Algorithm::Auto,
            tolerance: Number(dashu_ratio::RBig::from_parts(1.into(), 1_000_000u32.into())),
            time_limit: None,
            memory_limit: 4 << 30,
            threads: None,
        }
    }

    /// Checks that the options go together, as [`solve`](crate::solve) does before it starts.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], naming the option to change.
    pub fn validate(&self) -> Result<(), Error> {
        let problem = if self.tolerance <= Number::ZERO {
            "the tolerance must be above 0, as the value is often only approached; try 0.000001"
        } else if self.threads == Some(0) {
            "0 threads can do no work; use 1 or more"
        } else if self.no_subsidy && (self.model, self.follower) != (Model::Objective, Follower::Optimal) {
            "no-subsidy needs the objective model and the optimal follower; choose those, or leave it out"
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
