//! Holds a certificate against a game and a saved result, and has the checker go through its proof.

use std::ops::ControlFlow;

use dashu_ratio::RBig;
use stackelsack_check::Claim;

use super::{NO_MORE_THAN, THAT_IS_WITHIN, THE_VALUE_IS, Verification, verify_watched};
use crate::budget::{Budget, unwatched};
use crate::certify::{Played, number, played};
use crate::io::Figures;
use crate::number::Rounding;
use crate::{Certificate, Error, Game, Item, Number, Options, Progress, SavedResult};

/// By how much the prices of a certified result may miss its value. It is a share of the bound, since any fixed
/// amount would be all that there is to earn in a game of small enough units.
pub(crate) fn allowed_shortfall(bound: &Number) -> Number {
    Number(&bound.0 / RBig::from(1_000_000))
}

/// As [`verify`](crate::verify), and the certificate must prove the result's bound for this game and these rules.
///
/// The prices must prove its value, too: the result does not [hold](Verification::holds) if they miss that by more than
/// a millionth of the bound, whatever tolerance it states.
///
/// ```
/// use stackelsack::{Follower, Format, Game, Model, Options, SavedResult, solve_certified, verify_certified};
///
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// let certified = solve_certified(&game, &Options::new(Model::Constraint, Follower::Optimal))?;
/// let saved = SavedResult::from_bytes(certified.solution.render(Format::Json).as_bytes())?;
/// let verification = verify_certified(&game, &saved, &certified.certificate, &Options::default())?;
/// assert!(verification.holds() && verification.unproved.is_empty());
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Stopped`] if the replay or the check cannot finish within the limits.
pub fn verify_certified(
    game: &Game,
    saved: &SavedResult,
    certificate: &Certificate,
    limits: &Options,
) -> Result<Verification, Error> {
    verify_certified_watched(game, saved, certificate, limits, unwatched)
}

/// As [`verify_certified`], with a watcher as for [`solve_watched`](crate::solve_watched).
///
/// # Errors
///
/// As for [`verify_certified`].
pub fn verify_certified_watched(
    game: &Game,
    saved: &SavedResult,
    certificate: &Certificate,
    limits: &Options,
    watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Verification, Error> {
    let budget = Budget::new(limits, 1.0, &watcher);
    let mut verification = verify_watched(game, saved, limits, &watcher)?;
    if !verification.holds() {
        return Ok(verification);
    }
    let certificate = certificate.open()?;
    let mut stop = Ok(());
    let proved = claimed_bound(certificate.claim(), game, saved).and_then(|bound| {
        let should_stop = || {
            stop = budget.check();
            stop.is_err()
        };
        certificate.check(should_stop).map(|()| bound).map_err(|refusal| refusal.to_string())
    });
    stop.map_err(|stop| Error::Stopped(stop.into()))?;
    verification.has_certificate = true;
    match proved {
        Ok(bound) => verification.hold_value_against(&bound, saved),
        Err(difference) => verification.differences.push(difference),
    }
    Ok(verification)
}

impl Verification {
    /// The best payoff lies from that of the prices to the proved bound. Is that what the result claims?
    fn hold_value_against(&mut self, bound: &Number, saved: &SavedResult) {
        let value = saved.search.as_ref().map_or(bound, |search| &search.value);
        let (shortfall, allowed) = (value - &saved.payoff, allowed_shortfall(bound));
        let figures = Figures::new(value, &saved.payoff);
        let (payoff, value, bound) =
            (figures.at_least(&saved.payoff), figures.at_most(value), figures.at_most(bound));
        self.proves_bound = true;
        self.unproved.retain(|claim| !claim.contains(NO_MORE_THAN) && !claim.starts_with(THE_VALUE_IS));
        self.proved.retain(|claim| !claim.starts_with(THAT_IS_WITHIN));
        if shortfall > allowed {
            let tolerance = allowed.at_places(allowed.places_for(1), Rounding::Down);
            self.differences.push(format!(
                "the prices miss the value by more than a millionth of the bound; solve with --tolerance {tolerance} or less"
            ));
            self.unproved.push(format!("{THE_VALUE_IS} {value}; it lies from {payoff} to {bound}"));
        } else if !shortfall.is_zero() {
            self.proved.push("they miss the result's value by a millionth of the bound at most".into());
        }
        self.proved.push(format!("{NO_MORE_THAN} {bound}"));
    }
}

/// The certificate's bound in the user's numbers; or else why it does not show the result's.
fn claimed_bound(claim: &Claim, game: &Game, saved: &SavedResult) -> Result<Number, String> {
    let search =
        saved.search.as_ref().ok_or("the result has no bound to prove; save it from solve, not respond")?;
    let rules = saved.options.rules();
    let Played { game, count, model } =
        played(game, &rules).map_err(|reason| format!("no certificate can show this bound: {reason}"))?;
    if claim.model != model {
        return Err(format!(
            "the certificate is for the rules {}, not {}",
            claim.model.as_str(),
            model.as_str()
        ));
    }
    if let Some(place) = first_difference(claim, game) {
        return Err(format!("the certificate is for another game: {place} differs"));
    }
    let bound = Number(number(claim.bound) * number(claim.price_unit()) * count);
    if bound > search.bound {
        return Err(format!("the certificate's bound is {bound}, above the result's bound {}", search.bound));
    }
    if bound < search.value {
        return Err(format!("the certificate's bound is {bound}, below the result's value {}", search.value));
    }
    Ok(bound)
}

/// Compares with the numbers as the user gave them, so that the solver's scaling need not be trusted.
fn first_difference(claim: &Claim, game: &Game) -> Option<String> {
    let (weight_unit, profit_unit) = (number(claim.weight_unit), number(claim.profit_unit));
    let is_same = |whole: i128, unit: &RBig, given: &Number| RBig::from(whole) * unit == given.0;
    if !is_same(claim.capacity, &weight_unit, game.capacity()) {
        return Some("the capacity".into());
    }
    let side = |owner: &str, stated: &[stackelsack_check::Item], given: Vec<&Item>| {
        if stated.len() != given.len() {
            return Some(format!("the number of the {owner}'s items"));
        }
        let differs = stated.iter().zip(given).position(|(stated, given)| {
            !is_same(stated.weight, &weight_unit, &given.weight)
                || !is_same(stated.profit, &profit_unit, &given.profit)
        });
        differs.map(|index| format!("{owner} item {}", index + 1))
    };
    side("leader", &claim.leader, game.leader().collect())
        .or_else(|| side("follower", &claim.follower, game.follower().collect()))
}
