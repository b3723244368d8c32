//! Replays a saved result against its game.

mod certificate;
mod packing;
mod replay;
mod restore;
mod same_game;
mod today;

use std::fmt;
use std::ops::ControlFlow;

use crate::budget::unwatched;
use crate::certify::played;
use crate::game::Rules;
use crate::io::Figures;
use crate::io::read::result::SavedSearch;
use crate::{Error, Game, Options, Progress, SavedResult};
pub(crate) use certificate::allowed_shortfall;
pub use certificate::{verify_certified, verify_certified_watched};
use replay::Replay;

/// So many differences are spelt out of each kind.
const LISTED: usize = 10;
/// How the report starts to speak of the bound.
const NO_MORE_THAN: &str = "no prices earn more than";
/// And of a value that the prices do not come near.
const THE_VALUE_IS: &str = "that the value is";
/// And of one that they do.
const THAT_IS_WITHIN: &str = "that is within";

/// What [`verify`] found. It prints as a report for a person.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// Where the result departs from the game, from the replay, from its certificate or from itself. Empty if it holds.
    pub differences: Vec<String>,
    /// What the replay proved.
    pub proved: Vec<String>,
    /// What the result claims, and a replay cannot show.
    pub unproved: Vec<String>,
    /// Whether a certificate was held against the bound, as it is once the replay has found no difference.
    has_certificate: bool,
    /// Whether it proves the bound.
    proves_bound: bool,
}

impl Verification {
    /// Whether there is no difference.
    pub fn holds(&self) -> bool {
        self.differences.is_empty()
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match (self.holds(), self.has_certificate) {
            (true, false) => "The result holds as far as a replay can tell; optimality was not checked.",
            (false, false) => "The result does not hold. Its optimality was not checked.",
            (false, true) if self.proves_bound => {
                "The certificate proves the result's bound, but the prices do not prove its value."
            }
            (true, true) => "The result holds, and the certificate proves its bound.",
            (false, true) => "The certificate does not prove the result's bound.",
        })?;
        for (label, lines) in
            [("Differs", &self.differences), ("Proved", &self.proved), ("Not proved", &self.unproved)]
        {
            lines.iter().try_for_each(|line| write!(f, "\n{label}: {line}."))?;
        }
        Ok(())
    }
}

/// Holds a saved result against its game: the capacity, the items, their price rules and the segments, then
/// whether the saved prices are allowed, what each follower packs and the leader earns at them, then the value
/// against that payoff and the bound.
///
/// The options are the result's own. Of `limits`, only the time, the memory and the threads count.
///
/// ```
/// use stackelsack::{Format, Game, Options, SavedResult, solve, verify};
///
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// let saved = SavedResult::from_bytes(solve(&game, &Options::default())?.render(Format::Json).as_bytes())?;
/// assert!(verify(&game, &saved, &Options::default())?.holds());
/// assert!(!verify(&game.with_capacity(21)?, &saved, &Options::default())?.holds());
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Stopped`] if the optimal follower cannot finish within the limits.
pub fn verify(game: &Game, saved: &SavedResult, limits: &Options) -> Result<Verification, Error> {
    verify_watched(game, saved, limits, unwatched)
}

/// As [`verify`], with a watcher as for [`solve_watched`](crate::solve_watched).
///
/// # Errors
///
/// As for [`verify`].
pub fn verify_watched(
    game: &Game,
    saved: &SavedResult,
    limits: &Options,
    watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Verification, Error> {
    let Options { time_limit, memory_limit, threads, .. } = *limits;
    let options = Options { time_limit, memory_limit, threads, ..saved.options.clone() };
    options.validate()?;
    // `solve --prices` gives a game today's prices that its file lacks.
    let lent = saved.today().filter(|_| !game.has_today()).and_then(|today| game.with_today(&today).ok());
    let game = lent.as_ref().unwrap_or(game);
    let Replay { differences, response } = saved.replay(game, &options, watcher)?;
    let mut verification = Verification {
        differences,
        proved: Vec::new(),
        unproved: Vec::new(),
        has_certificate: false,
        proves_bound: false,
    };
    if let Some(response) = response.filter(|_| verification.holds()) {
        let (rules, payoff) = (options.rules(), response.payoff());
        let value = saved.search.as_ref().map_or(payoff, |search| &search.value);
        let figures = Figures::new(value, payoff);
        let at_least = if response.is_replayed() { "" } else { "at least " };
        let from = match game.segments().len() {
            0 => String::new(),
            1 => " from 1 segment".into(),
            segments => format!(" from {segments} segments"),
        };
        verification
            .proved
            .push(format!("the prices earn {at_least}{}{from} ({rules})", figures.at_least(payoff)));
        if game.has_rule_or_step(&rules) {
            verification.proved.push("the price rules allow every price".into());
        }
        verification.proved.extend(kept_by_the_list(game, &rules));
        match response.baseline().filter(|_| saved.baseline.is_some()) {
            Some(today) => {
                let earned = figures.at_least(today.response.payoff());
                verification.proved.push(format!("today's prices earn {earned}"));
                let unchecked = "what each item sells today, as another release may pick other sets";
                verification.unproved.extend((!today::has_known_sales(saved)).then(|| unchecked.into()));
            }
            None => verification.unproved.extend(
                saved.baseline.as_ref().map(|_| "what today's prices earn; allow more time or memory".into()),
            ),
        }
        verification.unproved.extend(
            lent.as_ref().map(|_| "that today's prices are those of the result; the game has none".into()),
        );
        let (tolerance, shortfall) = (&options.tolerance, value - payoff);
        // The result's own tolerance is only its word.
        if shortfall > Options::default().tolerance {
            let (value, shortfall) = (figures.at_most(value), figures.at_most(&shortfall));
            verification.unproved.push(format!(
                "{THE_VALUE_IS} {value}; the prices earn {shortfall} less, as the result's tolerance of {tolerance} allows"
            ));
        } else if value != payoff {
            verification.proved.push(format!("{THAT_IS_WITHIN} {tolerance} of the result's value"));
        }
        if !response.is_replayed() {
            verification
                .unproved
                .push("what the follower packs; the result does not say, and it was not run".into());
        }
        if let Some(SavedSearch { bound, free_prices, separate_lists, .. }) = &saved.search {
            let how = match played(game, &rules) {
                Ok(_) => "give both solve and verify --certificate FILE".into(),
                Err(reason) => format!("solve the game again and compare ({reason})"),
            };
            let bound = figures.at_most(bound);
            verification
                .unproved
                .push(format!("that {NO_MORE_THAN} {bound}. This bound was not checked; to check it, {how}"));
            for (freedom, comparison) in [("free prices", free_prices), ("separate lists", separate_lists)] {
                verification
                    .unproved
                    .extend(comparison.as_ref().map(|_| format!("what {freedom} would earn")));
            }
        }
    }
    Ok(verification)
}

/// The rules on the list as a whole, which a replay checks.
fn kept_by_the_list(game: &Game, rules: &Rules) -> impl Iterator<Item = String> + use<> {
    let kept = [
        game.required(rules).any(|is_required| is_required).then(|| "every required item has a price".into()),
        (!game.links().is_empty()).then(|| "the prices keep every link".into()),
        rules.max_changes.map(|most| format!("at most {most} of today's prices are changed")),
    ];
    kept.into_iter().flatten()
}

/// The first few, and how many more of these `things` differ.
fn listed(mut differences: impl Iterator<Item = String>, things: &str) -> Vec<String> {
    let mut first: Vec<_> = differences.by_ref().take(LISTED).collect();
    first.extend(
        Some(differences.count()).filter(|more| *more > 0).map(|more| format!("and {more} more {things}")),
    );
    first
}
