//! Solves a game, and then proves its bound again in steps that the checker knows.

use std::ops::ControlFlow;

use dashu_ratio::RBig;

use super::Certificate;
use super::attempts::{Attempts, Phases, Proof};
use super::market::Market;
use super::statement::Statement;
use super::tree::Unproved;
use crate::budget::{Meter, unwatched};
use crate::solve::solve_within;
use crate::verify::allowed_shortfall;
use crate::{Error, Game, Number, Options, Progress, Solution, Status};

/// With a gap allowed, the search's own bound gets so many steps before the widest bound is tried.
const STEPS_BEFORE_THE_GAP_IS_USED: u64 = 1 << 27;
/// A bound that is not the value is rounded to this fraction of a whole unit, if it is any finer.
const FINEST: u32 = 1_000_000;
/// Of the time that is left: what each phase but the last may take.
const HALF: f64 = 0.5;
const MOST: f64 = 0.8;
/// What the last phase leaves is for freeing its tables and writing the file.
const NEARLY_ALL: f64 = 0.97;

/// A solution, with a proof of its bound.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certified {
    /// Its bound is the certificate's, and it is optimal only if that equals the value.
    pub solution: Solution,
    /// For [`verify_certified`](crate::verify_certified), or any other checker.
    pub certificate: Certificate,
}

/// As [`solve`](crate::solve), and also proves the bound in a form that can be checked without the solver.
///
/// The limits hold for the search and the proof together. If one of them ends the work, the solution has the lowest
/// bound that was certified by then.
///
/// ```
/// use stackelsack::{Follower, Game, Model, Number, Options, solve_certified};
///
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// let certified = solve_certified(&game, &Options::new(Model::Constraint, Follower::Optimal))?;
/// assert_eq!(certified.solution.bound, certified.solution.value);
/// assert!(certified.certificate.as_bytes().starts_with(b"stackelsack-certificate 1"));
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// As for [`solve`](crate::solve). [`Error::Input`], before the search, for any game but that of one optimal follower
/// with free prices, and for one past the limits of a certificate.
pub fn solve_certified(game: &Game, options: &Options) -> Result<Certified, Error> {
    solve_certified_watched(game, options, unwatched)
}

/// As [`solve_certified`], with a watcher as for [`solve_watched`](crate::solve_watched). After the search, it sees the certified bound.
///
/// # Errors
///
/// As for [`solve_certified`].
pub fn solve_certified_watched(
    game: &Game,
    options: &Options,
    watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Certified, Error> {
    let options = &*options.for_game(game);
    options.validate()?;
    let statement = Statement::new(game, &options.rules())?;
    game.refuse_idle_rules(&options.rules())?;
    let phases = Phases::new(options, statement.payoff_unit.to_f64_fast(), &watcher);
    let watcher = |progress| phases.watch(progress);
    let budget = phases.whole.phase(phases.time(HALF), phases.whole.memory_left(), &watcher);
    let market = Market::new(&statement, &Meter::new(&budget)).transpose().ok_or_else(too_many_sets)?;
    let memory = budget.memory_left();
    let share = if market.is_ok() { HALF } else { 1.0 };
    let mut search = options.clone();
    // Unless the user has chosen a tolerance, the prices must come near enough to prove a value of one whole unit.
    if search.tolerance == Options::default().tolerance {
        search.tolerance = search.tolerance.min(allowed_shortfall(&Number(statement.payoff_unit.clone())));
    }
    let mut solution =
        solve_within(game, &search, &phases.whole.phase(phases.time(share), memory, &watcher))?;

    let value = &solution.value.0 / &statement.payoff_unit;
    let (proof, stop) = match &market {
        Ok(market) => {
            let best = Proof::plain(&statement);
            let mut attempts =
                Attempts { market, phases: &phases, memory, value, nodes: solution.nodes, best };
            let stop = certify(&mut attempts, &solution, options)?;
            (attempts.best, stop)
        }
        Err(stop) => (Proof::plain(&statement), Some((*stop).into())),
    };
    solution.bound = Number(proof.bound * &statement.payoff_unit);
    solution.status =
        status(&solution, options, if phases.is_interrupted() { Some(Status::Interrupted) } else { stop })?;
    solution.seconds = phases.whole.elapsed().as_secs_f64();
    solution.statistics = phases.whole.statistics();
    Ok(Certified { solution, certificate: Certificate { bytes: proof.text.into_bytes() } })
}

/// Lowers the certified bound as far as is wanted. If a limit stands in the way, returns the status for that.
pub(super) fn certify(
    attempts: &mut Attempts,
    solution: &Solution,
    options: &Options,
) -> Result<Option<Status>, Error> {
    let value = attempts.value.clone();
    let rounded = |bound: RBig| {
        if *bound.denominator() <= FINEST.into() {
            return bound;
        }
        RBig::from_parts((bound * RBig::from(FINEST)).floor(), FINEST.into()).max(value.clone())
    };
    let enough = match &options.gap {
        None => value.clone(),
        Some(gap) if *gap == Number::ONE => attempts.best.bound.clone(),
        Some(gap) => rounded(&value / (RBig::ONE - &gap.0)),
    };
    let mut stop = solution.status;
    if matches!(stop, Status::Optimal | Status::WithinGap) {
        let claimed = &solution.bound.0 / &attempts.market.statement.payoff_unit;
        let found = rounded(claimed.clone());
        let mut aim_at = |bound: &RBig, steps, share| match attempts.aim_at(bound, steps, share) {
            // The solver has ruled that out, so one of the two searches is wrong.
            Ok(Err(Unproved::MayBeFalse)) if *bound >= claimed => Err(Error::Internal(format!(
                "the search for a certificate found a set that may beat the solver's bound {}",
                solution.bound
            ))),
            outcome => Ok(outcome),
        };
        if found < enough && aim_at(&found, STEPS_BEFORE_THE_GAP_IS_USED, HALF)? == Ok(Ok(())) {
            return Ok(None);
        }
        let Err(limit) = aim_at(&enough, u64::MAX, MOST)? else { return Ok(None) };
        stop = limit.into();
    }
    attempts.descend(&enough, NEARLY_ALL, stop);
    Ok(Some(stop))
}

fn status(solution: &Solution, options: &Options, stop: Option<Status>) -> Result<Status, Error> {
    let Solution { value, bound, response, .. } = solution;
    match stop {
        _ if bound < value => {
            Err(Error::Internal(format!("the certified bound {bound} is below the value {value}")))
        }
        _ if response.is_replayed() && bound == value => Ok(Status::Optimal),
        _ if response.is_replayed() && options.gap >= Some(solution.gap()) => Ok(Status::WithinGap),
        Some(status) => Ok(status),
        None => Err(Error::Input(format!(
            "the value {value} takes more than 15 digits to prove, which a certificate cannot hold; \
             allow a gap such as 0.000001, or solve without one"
        ))),
    }
}

fn too_many_sets() -> Error {
    Error::Input(
        "the follower's own items have more undominated sets than a certificate allows (2,000,000 at a time, \
         200,000,000 in all); round their weights to fewer digits, or solve without one"
            .into(),
    )
}
