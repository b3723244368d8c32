//! Which game is played with the items, and what a search may spend.

use std::borrow::Cow;
use std::time::Duration;

use crate::error::quoted;
use crate::game::{Rules, within_limit};
use crate::words::words;
use crate::{Error, Follower, Game, Model, Number, Settings, Ties, Tuning};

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
/// Where a game [carries a rule](Game::with_settings), that holds unless the options have another value than the
/// default, or were given it by [`Options::new`] or [`Options::with_settings`].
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
    /// Further endings, each with its own steps: 0.49 beside 0.99. At most 100.
    pub more_endings: Vec<Number>,
    /// What a unit of unused capacity is worth to a follower whose segment does not say. It passes over an item that is
    /// less efficient. 0, the default, is no rule.
    pub min_rate: Number,
    /// Every item must have a price. The value can then be negative.
    pub offer_all: bool,
    /// Each price lies within this share of today's: 0.1 for 10%.
    pub within: Option<Number>,
    /// At most so many items get another price than today's, or none. An item may then keep today's price whatever its
    /// step, list, floor and cap say.
    pub max_changes: Option<usize>,
    /// Which method solves the game.
    pub algorithm: Algorithm,
    /// How far the payoff of the prices may lie below the value. Above 0; 0.000001 by default.
    pub tolerance: Number,
    /// The search ends as [`Status::WithinGap`](crate::Status::WithinGap) once the value is no more than this
    /// share of the bound below it. From 0 to 1; by default 0, and 0.0001 with several segments or
    /// the rules of a real market, such as `one_of`, `min_rate` and links.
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
    pub(crate) stated: Stated,
}

const MAX_ENDINGS: usize = 100;

/// The rules that outrank a game's even at their default values.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stated {
    model: bool,
    follower: bool,
    ties: bool,
    no_subsidy: bool,
    endings: bool,
    min_rate: bool,
    offer_all: bool,
}

/// Options with equal fields are equal, however they came by them.
impl PartialEq for Stated {
    fn eq(&self, _: &Self) -> bool {
        true
    }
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
            more_endings: Vec::new(),
            min_rate: Number::ZERO,
            offer_all: false,
            within: None,
            max_changes: None,
            algorithm: Algorithm::Auto,
            tolerance: Number(dashu_ratio::RBig::from_parts(1.into(), 1_000_000u32.into())),
            gap: None,
            time_limit: None,
            memory_limit: 4 << 30,
            threads: None,
            tuning: Tuning::SHIPPED,
            stated: Stated { model: true, follower: true, ..Stated::default() },
        }
    }

    /// The same options with these rules, which outrank a game's.
    #[must_use]
    pub fn with_settings(mut self, settings: Settings) -> Self {
        fn state<T>(rule: &mut T, is_stated: &mut bool, value: Option<T>) {
            *is_stated |= value.is_some();
            value.into_iter().for_each(|value| *rule = value);
        }
        let Settings {
            model,
            follower,
            ties,
            no_subsidy,
            step,
            endings,
            min_rate,
            offer_all,
            within,
            max_changes,
        } = settings;
        state(&mut self.model, &mut self.stated.model, model);
        state(&mut self.follower, &mut self.stated.follower, follower);
        state(&mut self.ties, &mut self.stated.ties, ties);
        state(&mut self.no_subsidy, &mut self.stated.no_subsidy, no_subsidy);
        state(&mut self.min_rate, &mut self.stated.min_rate, min_rate);
        state(&mut self.offer_all, &mut self.stated.offer_all, offer_all);
        if let Some((first, more)) = endings.split_first() {
            (self.ending, self.more_endings, self.stated.endings) = (first.clone(), more.to_vec(), true);
        }
        Self {
            step: step.or(self.step),
            within: within.or(self.within),
            max_changes: max_changes.or(self.max_changes),
            ..self
        }
    }

    /// The rules that these options state.
    pub fn settings(&self) -> Settings {
        fn stated<T: Clone + Default + PartialEq>(rule: &T, is_stated: bool) -> Option<T> {
            (is_stated || *rule != T::default()).then(|| rule.clone())
        }
        let has_endings = self.stated.endings || !self.ending.is_zero() || !self.more_endings.is_empty();
        Settings {
            model: stated(&self.model, self.stated.model),
            follower: stated(&self.follower, self.stated.follower),
            ties: stated(&self.ties, self.stated.ties),
            no_subsidy: stated(&self.no_subsidy, self.stated.no_subsidy),
            step: self.step.clone(),
            endings: self.rules().endings().filter(|_| has_endings).cloned().collect(),
            min_rate: stated(&self.min_rate, self.stated.min_rate),
            offer_all: stated(&self.offer_all, self.stated.offer_all),
            within: self.within.clone(),
            max_changes: self.max_changes,
        }
    }

    /// The options as they hold in this game: with its rules, where they state none.
    pub fn for_game(&self, game: &Game) -> Cow<'_, Self> {
        match game.settings() {
            none if *none == Settings::NONE => Cow::Borrowed(self),
            carried => Cow::Owned(self.clone().with_settings(self.settings().or(carried.clone()))),
        }
    }

    pub(crate) fn rules(&self) -> Rules {
        let Self { model, follower, no_subsidy, ties, offer_all, max_changes, .. } = *self;
        let Self { step, ending, more_endings, min_rate, within, .. } = self.clone();
        Rules {
            model,
            follower,
            no_subsidy,
            ties,
            step,
            ending,
            more_endings,
            min_rate,
            offer_all,
            within,
            max_changes,
        }
    }

    /// Exactly these rules, with the default limits.
    pub(crate) fn of_rules(rules: &Rules) -> Self {
        let endings = rules.endings().cloned().collect();
        let Rules {
            model,
            follower,
            no_subsidy,
            ties,
            step,
            min_rate,
            offer_all,
            within,
            max_changes,
            ending: _,
            more_endings: _,
        } = rules.clone();
        Self::new(model, follower).with_settings(Settings {
            ties: Some(ties),
            no_subsidy: Some(no_subsidy),
            step,
            endings,
            min_rate: Some(min_rate),
            offer_all: Some(offer_all),
            within,
            max_changes,
            ..Settings::NONE
        })
    }

    /// Checks that the options go together, as [`solve`](crate::solve) does before it starts.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], naming the option to change.
    pub fn validate(&self) -> Result<(), Error> {
        let endings = || self.more_endings.iter().chain([&self.ending]);
        let mut amounts = endings().chain(&self.step).chain(&self.within).chain([&self.min_rate]);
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
        } else if endings().any(Number::is_negative) {
            "the ending is the lowest price, so it cannot be negative; write 0.99 for prices such as 4.99"
        } else if self.more_endings.len() >= MAX_ENDINGS {
            "there are more endings than the limit of 100; use a smaller step, or lists of prices"
        } else if self.min_rate.is_negative() {
            "min-rate is what unused capacity is worth, so it cannot be negative; write 1 if it is money"
        } else if self.within.as_ref().is_some_and(Number::is_negative) {
            "within is a share of today's price, so it cannot be negative; write 10% or 0.1"
        } else if amounts.any(|number| within_limit(number.clone()).is_err()) {
            "the step, an ending, min-rate or within passes the limit of 10^36; use a larger unit"
        } else if self.algorithm == Algorithm::Paper && !self.follower.goes_by_order() {
            "the paper has no algorithm for the optimal follower; use the algorithm auto"
        } else {
            return Ok(());
        };
        Err(Error::Input(problem.into()))
    }
}

impl Default for Options {
    fn default() -> Self {
        let stated = Stated::default();
        Self { stated, ..Self::new(Model::default(), Follower::default()) }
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
