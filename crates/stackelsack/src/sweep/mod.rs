//! The value of a game as one of its numbers changes, and what today's prices would earn.

mod range;
mod varied;

use std::ops::ControlFlow;
use std::time::Instant;

use crate::budget::WATCH_INTERVAL;
use crate::follower::{self, Offers};
use crate::{
    Error, Game, Number, Options, Progress, Solution, Status, respond_to_offers_watched, solve_watched,
};
pub use range::{parse_capacities, parse_range};
use varied::Places;
pub use varied::Varied;

/// What [`sweep`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sweep {
    /// `Optimal` if every point is proved. Otherwise the last limit that stopped a search, or else
    /// `WithinGap`.
    pub status: Status,
    /// In the order of the numbers. After an interrupt, the last ones are missing.
    pub points: Vec<SweepPoint>,
    pub(crate) options: Options,
    varied: Varied,
    segment: Option<String>,
    today: Option<Today>,
    broken_rule: Option<String>,
    /// What the game as given has in place of the numbers, if that is one number.
    pub(crate) given: Option<Number>,
}

/// The prices that a sweep holds fixed, to show what they would earn at each point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Today {
    /// The best prices of the game as it is given. Finding them takes one more search.
    Best,
    /// One for each of the leader's items; `None` leaves it not offered.
    Prices(Vec<Option<Number>>),
}

/// The result at one point, as in a [`Solution`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SweepPoint {
    /// The number that is varied.
    pub at: Number,
    /// The size of the knapsack: the one that is varied, or else as in [`Game::capacity`].
    pub capacity: Number,
    /// Whether the value is proved, or what stopped the search.
    pub status: Status,
    /// The value of the best strategy found.
    pub value: Number,
    /// No prices earn more than this.
    pub bound: Number,
    /// How many nodes were searched.
    pub nodes: u64,
    /// What [today's prices](Sweep::beside) earn here. `None` without any, where the rules do not allow them, and where
    /// the follower met a limit.
    pub today: Option<Number>,
}

impl SweepPoint {
    /// How far the value lies below the bound, as a share of the bound.
    pub fn gap(&self) -> Number {
        crate::solution::gap(&self.value, &self.bound)
    }
}

/// Solves the game at each capacity. The limits of `options` hold for each search.
///
/// ```
/// use stackelsack::{Game, Number, Options, parse_capacities, sweep};
///
/// let game = Game::subset_sum(0, [9, 8, 5, 3], [12, 11, 10, 4])?;
/// let swept = sweep(&game, &parse_capacities("10..40:10")?, &Options::default())?;
/// assert_eq!(swept.points[1].value, Number::from(5));
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// As for [`Game::with_capacity`] and [`solve`](crate::solve), but a stop is no error: where not even the
/// follower can finish, the sweep ends with the points that it has.
pub fn sweep(game: &Game, capacities: &[Number], options: &Options) -> Result<Sweep, Error> {
    sweep_watched(game, capacities, options, |_, _| ControlFlow::Continue(()))
}

/// As [`sweep`], with a watcher as for [`solve_watched`]. It is also told how many capacities are done,
/// and the time that it sees is that of the whole sweep.
///
/// # Errors
///
/// As for [`sweep`].
pub fn sweep_watched(
    game: &Game,
    capacities: &[Number],
    options: &Options,
    watcher: impl Fn(usize, Progress) -> ControlFlow<()> + Sync,
) -> Result<Sweep, Error> {
    let mut sweep = Sweep::new(options);
    sweep.extend(game, capacities, watcher).map(|()| sweep)
}

impl Sweep {
    /// A sweep without points, to [`extend`](Sweep::extend).
    pub fn new(options: &Options) -> Self {
        Self {
            status: Status::Optimal,
            points: Vec::new(),
            options: options.clone(),
            varied: Varied::Capacity,
            segment: None,
            today: None,
            broken_rule: None,
            given: None,
        }
    }

    /// The same sweep of something other than the capacity.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use stackelsack::{Game, Number, Options, Varied, Sweep, Today, parse_range};
    ///
    /// let mut sweep = Sweep::new(&Options::default()).of(Varied::Weight("F1".into())).beside(Today::Best);
    /// let game = Game::subset_sum(10, [4], [6])?;
    /// sweep.extend(&game, &parse_range("6..7")?, |_, _| ControlFlow::Continue(()))?;
    /// assert_eq!(sweep.points[1].today, Some(Number::ZERO));
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    #[must_use]
    pub fn of(self, varied: Varied) -> Self {
        Self { varied, ..self }
    }

    /// The same sweep, in which only the segment of this name sees the change.
    #[must_use]
    pub fn in_segment(self, name: impl Into<String>) -> Self {
        Self { segment: Some(name.into()), ..self }
    }

    /// The same sweep, which also replays these prices at each point.
    #[must_use]
    pub fn beside(self, today: Today) -> Self {
        Self { today: Some(today), ..self }
    }

    /// What is varied.
    pub fn varies(&self) -> &Varied {
        &self.varied
    }

    /// The segment that sees the change, if only one does.
    pub fn segment(&self) -> Option<&str> {
        self.segment.as_deref()
    }

    pub(crate) fn today(&self) -> Option<&Today> {
        self.today.as_ref()
    }

    /// Today's prices, once they are known.
    pub fn today_prices(&self) -> Option<&[Option<Number>]> {
        if let Some(Today::Prices(offers)) = &self.today { Some(offers) } else { None }
    }

    /// The first rule that the game's own prices of today break, as a sentence. Points then show no payoff for them.
    pub fn broken_rule(&self) -> Option<&str> {
        self.broken_rule.as_deref()
    }

    /// As [`sweep_watched`], but the points that are done stay here after an error.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use stackelsack::{Game, Options, Sweep, parse_capacities};
    ///
    /// let (game, mut sweep) = (Game::subset_sum(0, [9, 8], [12])?, Sweep::new(&Options::default()));
    /// let ended = sweep.extend(&game, &parse_capacities("20,1e40")?, |_, _| ControlFlow::Continue(()));
    /// assert!(ended.is_err() && sweep.points.len() == 1);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`sweep`]; a name that the game lacks or has twice; prices that [`respond`](crate::respond) would
    /// refuse, unless they are the game's own. The status is then `Interrupted`.
    pub fn extend(
        &mut self,
        game: &Game,
        numbers: &[Number],
        watcher: impl Fn(usize, Progress) -> ControlFlow<()> + Sync,
    ) -> Result<(), Error> {
        self.options = self.options.for_game(game).into_owned();
        let (start, mut next_watch) = (Instant::now(), WATCH_INTERVAL);
        let watch = |done, progress| watcher(done, Progress { elapsed: start.elapsed(), ..progress });
        let mut run = || {
            self.options.validate()?;
            game.refuse_idle_rules(&self.options.rules())?;
            let places = Places::new(game, &self.varied, self.segment.as_deref())?;
            self.given = places.given();
            self.settle_today(game, |progress| watch(0, progress)).map_err(|e| e.at("today's prices"))?;
            for (done, number) in numbers.iter().enumerate() {
                // Quick searches end before they would call the watcher themselves.
                let elapsed = start.elapsed();
                if elapsed >= next_watch {
                    next_watch = elapsed + WATCH_INTERVAL;
                    if watch(done, Progress { elapsed, value: 0.0, bound: f64::INFINITY, nodes: 0 })
                        .is_break()
                    {
                        return Err(Error::Stopped(Status::Interrupted));
                    }
                }
                let added = places
                    .set_to(number)
                    .and_then(|game| self.add(&game, number, |progress| watch(done, progress)));
                added.map_err(|error| error.at(format!("at {} {number}", self.varied.as_str())))?;
            }
            Ok(())
        };
        match run() {
            Err(Error::Stopped(status)) => self.status = status,
            Err(error) => {
                self.status = Status::Interrupted;
                return Err(error);
            }
            Ok(()) => {}
        }
        Ok(())
    }

    /// Finds today's prices, or checks those that were given.
    fn settle_today(
        &mut self,
        game: &Game,
        watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<(), Error> {
        match &self.today {
            None => Ok(()),
            // A game's own prices are a fact, whatever the rules say.
            Some(Today::Prices(offers)) if game.today().as_ref() == Some(offers) => {
                self.broken_rule = follower::broken_rule(game, &Offers::new(offers.clone()), &self.options);
                Ok(())
            }
            Some(Today::Prices(offers)) => Offers::new(offers.clone()).validate(game, &self.options.rules()),
            Some(Today::Best) => {
                let solution = solve_watched(game, &self.options, watcher)?;
                self.today = Some(Today::Prices(solution.offers()));
                self.record(solution.status)
            }
        }
    }

    fn add(
        &mut self,
        game: &Game,
        at: &Number,
        watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<(), Error> {
        let Solution { mut status, mut value, bound, nodes, .. } =
            solve_watched(game, &self.options, &watcher)?;
        let (mut today, mut ended) = (None, self.record(status));
        // Under a ban on subsidies, a lower profit can rule today's prices out.
        let is_allowed = |offers: &&[Option<Number>]| {
            Offers::new(offers.to_vec()).validate(game, &self.options.rules()).is_ok()
        };
        if let Some(offers) = self.today_prices().filter(|_| ended.is_ok()).filter(is_allowed) {
            match respond_to_offers_watched(game, offers, &self.options, &watcher) {
                Ok(response) => today = Some(response.payoff().clone()),
                Err(Error::Stopped(status)) => ended = self.record(status),
                Err(error) => return Err(error),
            }
        }
        // A search that has met a limit may not have come across these prices.
        if let Some(earned) = today.as_ref().filter(|&earned| *earned > value) {
            value = earned.clone();
            status = if value == bound { Status::Optimal } else { status };
        }
        let capacity = if self.varied == Varied::Capacity { at } else { game.capacity() }.clone();
        self.points.push(SweepPoint { at: at.clone(), capacity, status, value, bound, nodes, today });
        ended
    }

    /// Takes note of how a search ended. An interrupt ends the sweep.
    fn record(&mut self, status: Status) -> Result<(), Error> {
        // A search that ends as it was asked to must not hide one that met a limit.
        if status != Status::Optimal && (status != Status::WithinGap || self.status == Status::Optimal) {
            self.status = status;
        }
        if status == Status::Interrupted { Err(Error::Stopped(status)) } else { Ok(()) }
    }
}
