//! What each follower packs at given prices. This is the judge of every result, so it shares no code
//! with the solvers.

mod alternatives;
mod greedy;
mod offers;
mod optimal;
mod packing;
mod posted;

use std::convert::Infallible;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::budget::{Budget, Meter, refuse_unless_it_fits, unwatched};
use crate::{Baseline, Error, Follower, Game, Number, Options, Progress, Response};
pub(crate) use alternatives::best_of_alternatives;
pub(crate) use offers::Offers;
pub(crate) use optimal::{best_among, favour};
pub(crate) use packing::Packing;
pub(crate) use posted::Posted;

/// Runs the follower on these prices, one for each of the leader's items, in exact arithmetic.
///
/// ```
/// use stackelsack::{Game, Number, Options, respond};
///
/// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// let prices: Vec<Number> = ["0", "8.1", "0.1", "3.1"].iter().map(|p| p.parse()).collect::<Result<_, _>>()?;
/// assert_eq!(respond(&game, &prices, &Options::default())?.payoff().to_string(), "4.7");
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] for the wrong number of prices, a negative one, or one that the rules do not allow.
/// [`Error::Stopped`] if the optimal follower cannot finish within the limits.
pub fn respond(game: &Game, prices: &[Number], options: &Options) -> Result<Response, Error> {
    respond_watched(game, prices, options, unwatched)
}

/// As [`respond`], with a watcher as for [`solve_watched`](crate::solve_watched).
///
/// # Errors
///
/// As for [`respond`].
pub fn respond_watched(
    game: &Game,
    prices: &[Number],
    options: &Options,
    watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Response, Error> {
    checked_answer(game, prices.iter().cloned().map(Some).collect(), options, watcher)
}

/// As [`respond`], where a price of `None` leaves its item not offered.
///
/// ```
/// use stackelsack::{Game, Number, Options, respond_to_offers};
///
/// let game = Game::subset_sum(10, [6, 4], [5])?;
/// let response = respond_to_offers(&game, &[None, Some(Number::ONE)], &Options::default())?;
/// assert_eq!(*response.payoff(), Number::from(3));
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// As for [`respond`].
pub fn respond_to_offers(
    game: &Game,
    offers: &[Option<Number>],
    options: &Options,
) -> Result<Response, Error> {
    respond_to_offers_watched(game, offers, options, unwatched)
}

/// As [`respond_to_offers`], with a watcher as for [`solve_watched`](crate::solve_watched).
///
/// # Errors
///
/// As for [`respond`].
pub fn respond_to_offers_watched(
    game: &Game,
    offers: &[Option<Number>],
    options: &Options,
    watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Response, Error> {
    checked_answer(game, offers.to_vec(), options, watcher)
}

fn checked_answer(
    game: &Game,
    offers: Vec<Option<Number>>,
    options: &Options,
    watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Response, Error> {
    let options = &*options.for_game(game);
    options.validate()?;
    game.refuse_idle_rules(&options.rules())?;
    refuse_unless_it_fits(game)?;
    let budget = Budget::new(options, 1.0, &watcher);
    let meter = Meter::new(&budget);
    Ok(answer(game, offers, options, &meter)?.beside(baseline(game, options, &meter)?))
}

/// What today's prices do. `None` if there are none, or a limit ends their replay.
pub(crate) fn baseline(game: &Game, options: &Options, meter: &Meter) -> Result<Option<Baseline>, Error> {
    let Some(today) = game.today() else { return Ok(None) };
    let offers = Arc::new(Offers::new(today));
    let broken_rule = broken_rule(game, &offers, options);
    match answer_to_any(game, &offers, options, meter) {
        Err(Error::Stopped(_)) => Ok(None),
        response => Ok(Some(Baseline { response: response?, broken_rule })),
    }
}

/// The first rule that the offers break, as a sentence.
pub(crate) fn broken_rule(game: &Game, offers: &Offers, options: &Options) -> Option<String> {
    // The refusal names the place first and the mend last, and neither belongs here.
    let refusal = offers.validate(game, &options.rules()).err()?.to_string();
    let problem = refusal.rsplit_once("; ").map_or(&*refusal, |(problem, _)| problem);
    let place = problem.split_once(": ").filter(|_| problem.starts_with("price "));
    Some(place.map_or(problem, |(_, rest)| rest).to_owned())
}

/// Only the optimal follower draws on the budget: the others need no more than a sort.
pub(crate) fn answer(
    game: &Game,
    offers: Vec<Option<Number>>,
    options: &Options,
    meter: &Meter,
) -> Result<Response, Error> {
    let offers = Arc::new(Offers::new(offers));
    offers.validate(game, &options.rules())?;
    answer_to_any(game, &offers, options, meter)
}

/// Whether the rules allow the offers or not.
fn answer_to_any(
    game: &Game,
    offers: &Arc<Offers>,
    options: &Options,
    meter: &Meter,
) -> Result<Response, Error> {
    let rules = options.rules();
    for_each_follower(game, offers, options, |game| {
        let posted = Posted::new(game, offers, &rules)?;
        let packing = match options.follower {
            Follower::Greedy => greedy::pack_what_fits(&posted),
            Follower::Fractional => greedy::pack_and_cut(&posted),
            Follower::Optimal => {
                let is_plain = posted.labels == 0 && posted.min_rate.is_zero();
                let pack = if is_plain { optimal::pack_the_best } else { alternatives::pack_the_best };
                pack(&posted, meter).map_err(|stop| Error::Stopped(stop.into()))?
            }
        };
        let payoff = posted.payoff(&packing);
        Ok(Response::new(game, options, offers.clone(), packing, payoff))
    })
}

/// Stands in for the answer to prices that cannot lose, where the follower's knapsack is too hard.
pub(crate) fn no_answer(game: &Game, offers: Vec<Option<Number>>, options: &Options) -> Response {
    let offers = Arc::new(Offers::new(offers));
    let Ok(response) = for_each_follower::<Infallible>(game, &offers, options, |game| {
        let items = game.items().len();
        let order = (0..items as u32).collect();
        let packing =
            Packing { order, packed: vec![false; items], cut: None, rests_on_tie: false, is_known: false };
        Ok(Response::new(game, options, offers.clone(), packing, Number::ZERO))
    });
    response
}

fn for_each_follower<E>(
    game: &Game,
    offers: &Arc<Offers>,
    options: &Options,
    answer: impl Fn(&Game) -> Result<Response, E>,
) -> Result<Response, E> {
    if game.segments().is_empty() {
        return answer(game);
    }
    let segments = game.segment_games().iter().map(answer).collect::<Result<_, _>>()?;
    Ok(Response::of_segments(game, options, offers.clone(), segments))
}
