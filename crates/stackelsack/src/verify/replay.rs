//! Runs the followers on a result's prices, and holds its totals against what they earn.

use std::ops::ControlFlow;

use super::{packing, same_game, today};
use crate::budget::{Budget, Meter};
use crate::error::quoted;
use crate::follower::{Offers, baseline, no_answer};
use crate::io::read::result::SavedSearch;
use crate::{
    Comparison, Error, Game, Number, Options, Owner, Progress, Response, SavedResult, Status,
    respond_to_offers_watched,
};

pub(super) struct Replay {
    pub differences: Vec<String>,
    /// `None` if a difference rules out a replay.
    pub response: Option<Response>,
}

impl SavedResult {
    pub(super) fn replay(
        &self,
        game: &Game,
        options: &Options,
        watcher: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<Replay, Error> {
        let mut differences = same_game::differences(self, game);
        if !differences.is_empty() {
            return Ok(Replay { differences, response: None });
        }
        differences.clone_from(&self.mismatches);
        let answer = if self.is_replayed {
            respond_to_offers_watched(game, &self.offers(), options, watcher)
        } else {
            let budget = Budget::new(options, 1.0, &watcher);
            let today =
                self.baseline.as_ref().map_or(Ok(None), |_| baseline(game, options, &Meter::new(&budget)));
            without_replay(game, self.offers(), options).and_then(|response| Ok(response.beside(today?)))
        };
        let response = match answer {
            Err(Error::Input(problem)) => {
                return Ok(Replay { differences: [differences, vec![problem]].concat(), response: None });
            }
            response => response?,
        };
        // Anyone may ask what happens without an item, but a solution must keep to the game.
        if self.search.is_some() && !game.may_withhold(&options.rules()) {
            let withheld = response.rows().find(|row| row.item.owner == Owner::Leader && row.price.is_none());
            differences.extend(withheld.map(|row| {
                format!(
                    "{} is not offered, but without price rules or segments every item has a price",
                    quoted(&row.name)
                )
            }));
        }
        let payoff = response.payoff();
        if *payoff != self.payoff {
            differences.push(format!("the prices earn {payoff}, not {}", self.payoff));
        }
        if self.rests_on_tie.is_some_and(|claimed| claimed != response.rests_on_tie()) {
            differences.push(format!("rests_on_tie should be {}", response.rests_on_tie()));
        }
        differences.extend(packing::differences(self, &response));
        differences.extend(today::differences(self, &response));
        if let Some(search) = &self.search {
            differences.extend(search.fault(payoff, &options.tolerance));
            differences.extend(search.faults_of_comparisons(payoff));
        }
        Ok(Replay { differences, response: Some(response) })
    }
}

/// Stands in for a replay that was too hard, if no item can cost the leader anything at these prices.
fn without_replay(game: &Game, offers: Vec<Option<Number>>, options: &Options) -> Result<Response, Error> {
    Offers::new(offers.clone()).validate(game, &options.rules())?;
    let response = no_answer(game, offers, options);
    let followers =
        if game.segments().is_empty() { std::slice::from_ref(&response) } else { response.segments() };
    for one in followers {
        for row in one.rows() {
            let Some(price) = row.price else { continue };
            if options.model.earnings(row.item, price).is_negative()
                && row.seen_weight(options.model) <= one.game().capacity()
            {
                let name = quoted(&row.name);
                return Err(Error::Input(format!(
                    "without a replay, {name} at {price} is not certain to lose nothing"
                )));
            }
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

    /// More freedom cannot earn less than these prices do.
    fn faults_of_comparisons(&self, payoff: &Number) -> Vec<String> {
        let both = [("free prices", &self.free_prices), ("separate lists", &self.separate_lists)];
        let fault = |(freedom, comparison): (&str, &Option<Comparison>)| {
            let comparison = comparison.as_ref()?;
            let (bound, earned) = (&comparison.bound, payoff.max(&comparison.value));
            (bound < earned)
                .then(|| format!("{freedom} earn {earned} or more, which is above their bound {bound}"))
        };
        both.into_iter().filter_map(fault).collect()
    }
}
