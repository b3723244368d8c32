//! Why each price is what it is: how far it can move, and what holds it.

mod alternatives;
mod fractional;
mod greedy;
mod hold;
mod optimal;
mod order;
mod range;
mod steps;
mod terms;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::ControlFlow;

use crate::budget::{Budget, Meter, Stop, Watcher, unwatched};
use crate::follower::Posted;
use crate::game::Menu;
use crate::{Follower, Model, Number, Options, Owner, Progress, Report, Response, Solution, Status};
pub use hold::Hold;
use hold::Standing;
use order::Pair;
pub use range::{PriceRange, RangeEnd};
use terms::Terms;

const STEPS_PER_OFFER: usize = 150;
const STEPS_PER_RANGE: usize = 1000;

/// A result, and the reason for each of its prices. It is written as the result is, with more columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Explanation {
    subject: Subject,
    reasons: Vec<Option<Reason>>,
    stopped: Option<Status>,
}

#[derive(Clone, Debug, PartialEq)]
enum Subject {
    Solution(Box<Solution>),
    Response(Box<Response>),
}

/// Why one of the leader's items has its price.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// How far the price can move, whatever the price rules say. For an item that is not offered, the prices at which
    /// it would not sell.
    pub range: PriceRange,
    /// What keeps the price where it is.
    pub held_by: Hold,
    /// The items at that end of the range towards which the leader would like to move, as in [`RangeEnd::rivals`].
    pub rivals: Vec<usize>,
    /// The segment that sets that end.
    pub held_in: Option<usize>,
    /// With [`Hold::Link`], its index in [`Game::links`](crate::Game::links).
    pub link: Option<usize>,
    /// That of the same end.
    pub(crate) at_min_rate: bool,
}

/// What one follower has packed, in whole numbers.
struct Choice<'a> {
    response: &'a Response,
    posted: &'a Posted,
    model: Model,
}

impl Choice<'_> {
    /// In full.
    fn is_packed(&self, index: usize) -> bool {
        self.response.share(index) == Number::ONE
    }

    fn is_leaders(&self, index: usize) -> bool {
        self.posted.offers[index].owner == Owner::Leader
    }

    fn pair(&self, item: usize, other: usize) -> Pair<'_> {
        Pair { posted: self.posted, model: self.model, item, other }
    }
}

impl Report<'_> {
    /// Finds the reason for each price. Only the limits of `limits` count: the rules are those of the response.
    ///
    /// ```
    /// use stackelsack::{Game, Hold, Options, respond};
    ///
    /// let (game, options) = (Game::subset_sum(10, [6], [5])?, Options::default());
    /// let explained = respond(&game, &[6.into()], &options)?.explain(&options);
    /// let reason = explained.reasons()[0].as_ref().unwrap();
    /// assert_eq!(reason.range.to_string(), "[6, ∞)");
    /// assert_eq!((reason.held_by, explained.rivals(reason)), (Hold::Rivals, vec!["F1".into()]));
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    pub fn explain(self, limits: &Options) -> Explanation {
        self.explain_watched(limits, unwatched)
    }

    /// As [`Report::explain`], with a watcher as for [`solve_watched`](crate::solve_watched).
    pub fn explain_watched(
        self,
        limits: &Options,
        watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Explanation {
        let subject = match self.solution {
            Some(solution) => Subject::Solution(solution.clone().into()),
            None => Subject::Response(self.response.clone().into()),
        };
        Explanation::new(subject, limits, &watcher)
    }
}

macro_rules! explained_as_report {
    ($($result:ty),*) => {$(
        impl $result {
            /// As [`Report::explain`].
            pub fn explain(&self, limits: &Options) -> Explanation {
                Report::from(self).explain(limits)
            }

            /// As [`Report::explain_watched`].
            pub fn explain_watched(
                &self,
                limits: &Options,
                watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
            ) -> Explanation {
                Report::from(self).explain_watched(limits, watcher)
            }
        }
    )*};
}
explained_as_report!(Solution, Response);

impl Explanation {
    fn new(subject: Subject, limits: &Options, watcher: Watcher) -> Self {
        let mut explanation = Self { subject, reasons: Vec::new(), stopped: None };
        let response = explanation.response();
        let mut ranges = vec![None; response.leader_indices().count()];
        let ended = find_ranges(response, &Meter::new(&Budget::new(limits, 1.0, watcher)), &mut ranges);
        let (game, terms) = (response.game(), Terms::new(response));
        let items = response.leader_indices().zip(game.priced_items());
        let reasons = items.zip(ranges).map(|((index, item), range)| {
            let (range, menu) = (range?, Menu::new(item, &terms.own_rules));
            let standing = Standing {
                model: response.model(),
                price: response.price(index),
                is_sold: !response.sold(index).is_zero(),
                earns_the_room: earns_the_room(response, index),
                menu: &menu,
                unbounded: &Menu::unbounded(&response.game().items()[index], response.rules()),
                range: &range,
                tolerance: &response.tolerance,
            };
            let (rivals, held_in) =
                standing.end().map(|end| (end.rivals.clone(), end.segment)).unwrap_or_default();
            let at_min_rate = standing.end().is_some_and(|end| end.at_min_rate);
            let faced = held_in.map_or(game, |segment| &game.segment_games()[segment]);
            let is_alternative =
                |&rival: &usize| item.one_of().is_some() && faced.items()[rival].one_of() == item.one_of();
            let (held_by, link) = match terms.hold(standing, item, game.rank(index)) {
                (Hold::Rivals, _) if rivals.iter().any(is_alternative) => (Hold::Alternative, None),
                hold => hold,
            };
            Some(Reason { held_by, rivals, held_in, link, at_min_rate, range })
        });
        explanation.reasons = reasons.collect();
        explanation.stopped = ended.err().map(Status::from);
        explanation
    }

    /// What is explained.
    pub fn response(&self) -> &Response {
        match &self.subject {
            Subject::Solution(solution) => &solution.response,
            Subject::Response(response) => response,
        }
    }

    /// The solution, unless only a response is explained.
    pub fn solution(&self) -> Option<&Solution> {
        if let Subject::Solution(solution) = &self.subject { Some(solution) } else { None }
    }

    /// One for each of the leader's items, in input order. `None` where a limit came first, and in a result that was
    /// not [replayed](Response::is_replayed).
    pub fn reasons(&self) -> &[Option<Reason>] {
        &self.reasons
    }

    /// The limit that left some prices without a reason, if one did.
    pub fn stopped(&self) -> Option<Status> {
        self.stopped
    }

    /// As [`Response::rate`]. With segments, one of the leader's items has the rate that the segment of its reason sees.
    ///
    /// # Panics
    ///
    /// If there is no such item.
    pub fn rate(&self, index: usize) -> Option<Number> {
        let (response, game) = (self.response(), self.response().game());
        let reason =
            (game.items()[index].owner == Owner::Leader).then(|| self.reasons[game.rank(index)].as_ref());
        match reason.flatten().and_then(|reason| reason.held_in).map(|segment| &response.segments()[segment])
        {
            Some(one) => one.rate(response.index_in(one, index)),
            None => response.rate(index),
        }
    }

    /// The names of the reason's rivals.
    ///
    /// # Panics
    ///
    /// It may, for a reason of another game.
    pub fn rivals(&self, reason: &Reason) -> Vec<Cow<'_, str>> {
        let game = self.response().game();
        let game = reason.held_in.map_or(game, |segment| &game.segment_games()[segment]);
        reason.rivals.iter().map(|&index| game.name(index)).collect()
    }
}

/// Fills in the range of each of the leader's items. With segments, that is where the ranges of all overlap.
fn find_ranges(response: &Response, meter: &Meter, ranges: &mut [Option<PriceRange>]) -> Result<(), Stop> {
    if !response.is_replayed() {
        return Ok(());
    }
    if response.segments().is_empty() {
        return ranges_of_one(response, None, meter, |rank, range| ranges[rank] = Some(range));
    }
    let mut shared = vec![PriceRange::all(); ranges.len()];
    for (segment, one) in response.segments().iter().enumerate() {
        ranges_of_one(one, Some(segment), meter, |rank, range| {
            shared[rank] = std::mem::replace(&mut shared[rank], PriceRange::all()).within(range);
        })?;
    }
    ranges.iter_mut().zip(shared).for_each(|(range, shared)| *range = Some(shared));
    Ok(())
}

fn ranges_of_one(
    response: &Response,
    segment: Option<usize>,
    meter: &Meter,
    mut found: impl FnMut(usize, PriceRange),
) -> Result<(), Stop> {
    let (game, model) = (response.game(), response.model());
    meter.spend(STEPS_PER_OFFER * game.items().len())?;
    let posted = &response.posted();
    let found = |index, range: PriceRange| found(game.rank(index), range.placed(&posted.gain_unit, segment));
    let choice = Choice { response, posted, model };
    match response.follower() {
        Follower::Greedy => greedy::ranges(&choice, meter, found),
        Follower::Fractional => fractional::ranges(&choice, meter, found),
        Follower::Optimal => optimal::ranges(&choice, meter, found),
    }
}

fn earns_the_room(response: &Response, index: usize) -> bool {
    let holds_for = |one: &Response, index: usize| {
        let is_costless = match one.model() {
            Model::Objective => false,
            Model::Constraint => one.game().items()[index].weight.is_zero(),
            Model::Revenue => true,
        };
        one.share(index).is_zero() || is_costless && one.share(index) < Number::ONE
    };
    match response.segments() {
        [] => holds_for(response, index),
        segments => segments.iter().all(|one| holds_for(one, response.index_in(one, index))),
    }
}
