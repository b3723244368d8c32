//! The one way to run anything that can take long: under options, and perhaps watched.

use std::fmt;
use std::ops::ControlFlow;

use crate::budget::unwatched;
use crate::{
    Certificate, Certified, Error, Explanation, Game, Number, Options, Progress, Report, Response,
    SavedResult, Solution, Sweep, Verification, certify, follower, solve, verify,
};

/// Solves, replays, explains and verifies under one set of options.
///
/// ```
/// use std::ops::ControlFlow;
/// use stackelsack::{Format, Game, Options, Report, Solver};
///
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// let options = Options::default();
/// let solver = Solver::new(&options).watch(|progress| {
///     let close_enough = progress.value >= 0.99 * progress.bound;
///     if close_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
/// });
/// let solution = solver.solve(&game)?;
/// assert_eq!(solver.respond(&game, solution.offers())?.payoff(), solution.response.payoff());
/// println!("{}", Report::from(&solver.explain(&solution)).render(Format::Text));
/// # Ok::<(), stackelsack::Error>(())
/// ```
pub struct Solver<'a> {
    options: &'a Options,
    watcher: Box<dyn Fn(Progress) -> ControlFlow<()> + Sync + 'a>,
}

impl<'a> Solver<'a> {
    /// A solver that nobody watches.
    pub fn new(options: &'a Options) -> Self {
        Self { options, watcher: Box::new(unwatched) }
    }

    /// Has `watcher` called about every 20 ms, on the calling thread. If it breaks, the work ends as
    /// [`Status::Interrupted`](crate::Status::Interrupted).
    #[must_use]
    pub fn watch(self, watcher: impl Fn(Progress) -> ControlFlow<()> + Sync + 'a) -> Self {
        Self { watcher: Box::new(watcher), ..self }
    }

    /// Finds the prices that earn the leader most.
    ///
    /// # Errors
    ///
    /// As for [`solve`](fn@crate::solve).
    pub fn solve(&self, game: &Game) -> Result<Solution, Error> {
        solve::solve_watched(game, self.options, &self.watcher)
    }

    /// Also proves the bound in a certificate.
    ///
    /// # Errors
    ///
    /// As for [`solve_certified`](crate::solve_certified).
    pub fn solve_certified(&self, game: &Game) -> Result<Certified, Error> {
        certify::solve_certified_watched(game, self.options, &self.watcher)
    }

    /// Runs the follower on one price for each of the leader's items. `None` leaves an item not offered.
    ///
    /// # Errors
    ///
    /// As for [`respond`](crate::respond).
    pub fn respond(
        &self,
        game: &Game,
        prices: impl IntoIterator<Item = impl Into<Option<Number>>>,
    ) -> Result<Response, Error> {
        let offers: Vec<_> = prices.into_iter().map(Into::into).collect();
        follower::respond_to_offers_watched(game, &offers, self.options, &self.watcher)
    }

    /// Says what holds each price of a result. The rules are the result's own, and only the limits are the solver's.
    pub fn explain<'r>(&self, result: impl Into<Report<'r>>) -> Explanation {
        result.into().explain_watched(self.options, &self.watcher)
    }

    /// Replays a saved result, and checks its certificate if there is one. The rules are the result's own, and only the
    /// limits are the solver's.
    ///
    /// # Errors
    ///
    /// As for [`verify`](fn@crate::verify) and [`verify_certified`](crate::verify_certified).
    pub fn verify(
        &self,
        game: &Game,
        saved: &SavedResult,
        certificate: Option<&Certificate>,
    ) -> Result<Verification, Error> {
        match certificate {
            None => verify::verify_watched(game, saved, self.options, &self.watcher),
            Some(proof) => verify::verify_certified_watched(game, saved, proof, self.options, &self.watcher),
        }
    }

    /// Solves the game at each capacity. [`Sweep::of`] varies other numbers.
    ///
    /// # Errors
    ///
    /// As for [`sweep`](fn@crate::sweep).
    pub fn sweep(&self, game: &Game, capacities: &[Number]) -> Result<Sweep, Error> {
        crate::sweep_watched(game, capacities, self.options, |_, progress| (self.watcher)(progress))
    }
}

impl fmt::Debug for Solver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("options", self.options).finish_non_exhaustive()
    }
}
