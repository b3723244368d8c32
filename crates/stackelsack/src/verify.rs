//! Replays a saved result against its game.

use std::fmt;
use std::ops::ControlFlow;

use crate::budget::unwatched;
use crate::error::quoted;
use crate::follower::no_answer;
use crate::io::Figures;
use crate::io::read::result::{SavedRow, SavedSearch};
use crate::{
    Error, Follower, Game, Model, Number, Options, Owner, Progress, Response, SavedResult, Solution, Status,
    respond_watched,
};

/// So many differences are spelt out for the items.
const LISTED: usize = 10;

/// What [`verify`] found. It prints as a report for a person.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// Where the result departs from the game, from the replay or from itself. Empty if it holds.
    pub differences: Vec<String>,
    /// What the replay proved.
    pub proved: Vec<String>,
    /// What the result claims, and a replay cannot show.
    pub unproved: Vec<String>,
}

impl Verification {
    /// Whether there is no difference.
    pub fn holds(&self) -> bool {
        self.differences.is_empty()
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.holds() {
            "The result holds as far as a replay can tell; optimality was not checked."
        } else {
            "The result does not hold. Its optimality was not checked."
        })?;
        for (label, lines) in
            [("Differs", &self.differences), ("Proved", &self.proved), ("Not proved", &self.unproved)]
        {
            lines.iter().try_for_each(|line| write!(f, "\n{label}: {line}."))?;
        }
        Ok(())
    }
}

/// Holds a saved result against its game: the capacity and the items, then what the follower packs and
/// the leader earns at the saved prices, then the value against that payoff and the bound.
///
/// The rules are the result's own. Of `limits`, only the time, the memory and the threads count.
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
    let Replay { differences, response } = saved.replay(game, &options, watcher)?;
    let mut verification = Verification { differences, proved: Vec::new(), unproved: Vec::new() };
    if let Some(response) = response.filter(|_| verification.holds()) {
        let (rules, payoff) = (options.rules(), response.payoff());
        let value = saved.search.as_ref().map_or(payoff, |search| &search.value);
        let figures = Figures::new(value, payoff);
        let at_least = if response.is_replayed() { "" } else { "at least " };
        verification
            .proved
            .push(format!("the prices earn {at_least}{} ({rules})", figures.payoff(payoff, value)));
        if value != payoff {
            let (tolerance, value) = (&options.tolerance, figures.amount(value));
            verification.proved.push(format!("that is within {tolerance} of the value {value}"));
        }
        if !response.is_replayed() {
            verification
                .unproved
                .push("what the follower packs; the result does not say, and it was not run".into());
        }
        if let Some(SavedSearch { bound, .. }) = &saved.search {
            let bound = figures.bound(bound, value);
            verification
                .unproved
                .push(format!("that no prices earn more than {bound}; solving again shows that"));
        }
    }
    Ok(verification)
}

struct Replay {
    differences: Vec<String>,
    /// `None` if a difference rules out a replay.
    response: Option<Response>,
}

impl SavedResult {
    /// The response that was saved, replayed on the game that the result lists.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] with the first difference, if the result does not hold.
    pub fn to_response(&self) -> Result<Response, Error> {
        let game = Game::new(self.capacity.clone(), self.rows.iter().map(|row| row.item.clone()).collect())?;
        match self.replay(&game, &self.options, unwatched)? {
            Replay { differences, response: Some(mut response) } if differences.is_empty() => {
                response.version = self.version.clone().map(Into::into);
                Ok(response)
            }
            Replay { differences, .. } => {
                Err(Error::Input(format!("the result does not hold: {}", differences[0])))
            }
        }
    }

    /// The solution that was saved. Its prices are replayed; its bound is taken on trust.
    ///
    /// ```
    /// use stackelsack::{Format, Game, Options, SavedResult, solve};
    ///
    /// let solution = solve(&Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?, &Options::default())?;
    /// let saved = SavedResult::from_bytes(solution.render(Format::Json).as_bytes())?;
    /// assert_eq!(saved.to_solution()?.response, solution.response);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`SavedResult::to_response`], and if only a response was saved.
    pub fn to_solution(&self) -> Result<Solution, Error> {
        let SavedSearch { status, value, bound, seconds, nodes, .. } = (self.search.clone())
            .ok_or_else(|| Error::Input("the result has no value; save it from solve, not respond".into()))?;
        Ok(Solution {
            status,
            value,
            bound,
            seconds,
            response: self.to_response()?,
            nodes,
            free_prices: None,
            separate_lists: None,
        })
    }

    fn replay(
        &self,
        game: &Game,
        options: &Options,
        watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<Replay, Error> {
        let mut differences = self.differences_from(game);
        if !differences.is_empty() {
            return Ok(Replay { differences, response: None });
        }
        differences.clone_from(&self.mismatches);
        let prices: Vec<_> = self.rows.iter().filter_map(|row| row.price.clone()).collect();
        let answer = if self.is_replayed {
            respond_watched(game, &prices, options, watcher)
        } else {
            without_replay(game, prices, options)
        };
        let response = match answer {
            Err(Error::Input(problem)) => {
                return Ok(Replay { differences: [differences, vec![problem]].concat(), response: None });
            }
            response => response?,
        };
        let payoff = response.payoff();
        if *payoff != self.payoff {
            differences.push(format!("the prices earn {payoff}, not {}", self.payoff));
        }
        if self.rests_on_tie.is_some_and(|claimed| claimed != response.rests_on_tie()) {
            differences.push(format!("rests_on_tie should be {}", response.rests_on_tie()));
        }
        if !(self.is_replayed && self.packs_as_well_as(&response)) {
            differences.extend(listed(response.rows().zip(&self.rows).filter_map(|(row, saved)| {
                let name = || quoted(&row.name);
                if !saved.packed.is_rounded(&row.packed) {
                    return Some(format!(
                        "the follower packs {} of {}, not {}",
                        row.packed,
                        name(),
                        saved.packed
                    ));
                }
                let earns_differ = !saved.earns.is_rounded(&row.earns);
                earns_differ.then(|| format!("{} earns {}, not {}", name(), row.earns, saved.earns))
            })));
        }
        differences.extend(self.search.as_ref().and_then(|search| search.fault(payoff, &options.tolerance)));
        Ok(Replay { differences, response: Some(response) })
    }

    fn differences_from(&self, game: &Game) -> Vec<String> {
        let mut differences = Vec::new();
        if self.capacity != *game.capacity() {
            let (saved, real) = (&self.capacity, game.capacity());
            differences
                .push(format!("the result has capacity {saved} and the game {real}; was --capacity given?"));
        }
        if self.rows.len() != game.items().len() {
            differences.push(format!(
                "the result has {} items and the game {}",
                self.rows.len(),
                game.items().len()
            ));
            return differences;
        }
        let describe = |name: &str, item: &crate::Item| {
            format!(
                "the {}'s {} of weight {} and profit {}",
                item.owner,
                quoted(name),
                item.weight,
                item.profit
            )
        };
        let items = self.rows.iter().zip(game.items()).enumerate();
        differences.extend(listed(items.filter_map(
            |(index, (SavedRow { item: saved, price, .. }, real))| {
                let (saved_name, name) = (saved.name.as_deref().unwrap_or_default(), game.name(index));
                // The release that recorded no version took names only from a column called "name".
                let numbered = || {
                    format!("{}{}", if real.owner == Owner::Leader { 'L' } else { 'F' }, game.rank(index) + 1)
                };
                let has_its_name = saved_name == name || self.version.is_none() && saved_name == numbered();
                if !has_its_name
                    || (saved.owner, &saved.weight, &saved.profit) != (real.owner, &real.weight, &real.profit)
                {
                    let (saved, real) = (describe(saved_name, saved), describe(&name, real));
                    return Some(format!(
                        "item {} is {saved} in the result, and {real} in the game",
                        index + 1
                    ));
                }
                (real.owner == Owner::Follower && price.is_some())
                    .then(|| format!("the follower's {} has a price", quoted(&name)))
            },
        )));
        differences
    }

    /// The optimal follower may have several sets that are equally good for both players, and another
    /// release may pick another.
    fn packs_as_well_as(&self, response: &Response) -> bool {
        if response.follower() != Follower::Optimal {
            return false;
        }
        let model = response.model();
        let [mut weight, mut profit, mut payoff, mut best] = [Number::ZERO; 4];
        for (row, saved) in response.rows().zip(&self.rows) {
            let seen_profit = row.price.filter(|_| model == Model::Objective).unwrap_or(&row.item.profit);
            best = &best + &(&row.packed * seen_profit);
            let earns =
                &saved.packed * &row.price.map_or(Number::ZERO, |price| model.earnings(row.item, price));
            if ![Number::ZERO, Number::ONE].contains(&saved.packed) || !saved.earns.is_rounded(&earns) {
                return false;
            }
            weight = &weight + &(&saved.packed * row.seen_weight(model));
            profit = &profit + &(&saved.packed * seen_profit);
            payoff = &payoff + &earns;
        }
        weight <= self.capacity && profit == best && payoff == *response.payoff()
    }
}

/// Stands in for a replay that was too hard, if no item can cost the leader anything at these prices.
fn without_replay(game: &Game, prices: Vec<Number>, options: &Options) -> Result<Response, Error> {
    let response = no_answer(game, prices.into_iter().map(Some).collect(), options);
    for row in response.rows() {
        let Some(price) = row.price else { continue };
        let may_lose = options.model.earnings(row.item, price).is_negative()
            && row.seen_weight(options.model) <= game.capacity();
        if may_lose || price.is_negative() || options.no_subsidy && *price > row.item.profit {
            let name = quoted(&row.name);
            return Err(Error::Input(format!(
                "without a replay, {name} at {price} is not certain to lose nothing"
            )));
        }
    }
    Ok(response)
}

impl SavedSearch {
    fn fault(&self, payoff: &Number, tolerance: &Number) -> Option<String> {
        let Self { status, value, bound, gap, .. } = self;
        if payoff > value {
            Some(format!("the payoff {payoff} is above the value {value}"))
        } else if (payoff + tolerance) < *value {
            Some(format!(
                "the payoff {payoff} is more than the tolerance {tolerance} below the value {value}"
            ))
        } else if value > bound {
            Some(format!("the value {value} is above the bound {bound}"))
        } else if *status == Status::Optimal && value != bound {
            Some(format!("the status is optimal, but the bound {bound} is above the value {value}"))
        } else {
            let real = crate::solution::gap(value, bound);
            gap.as_ref()
                .filter(|gap| !gap.is_rounded(&real))
                .map(|gap| format!("the gap is {}, not {gap}", real.rounded(8)))
        }
    }
}

fn listed(mut differences: impl Iterator<Item = String>) -> Vec<String> {
    let mut first: Vec<_> = differences.by_ref().take(LISTED).collect();
    first.extend(
        Some(differences.count()).filter(|more| *more > 0).map(|more| format!("and {more} more items")),
    );
    first
}
