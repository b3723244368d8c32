//! What each buyer would pay with a list of prices for itself. No shared list earns more from it.

use std::time::Duration;

use dashu_ratio::RBig;

use super::buyer::Buyer;
use super::market::{Market, PriceSearch};
use crate::budget::{Budget, Meter, Stop};
use crate::solve::referee::Referee;
use crate::{Comparison, Error, Follower, Game, Model, Number, Options, Solution};

/// The searches for single buyers together take this long, or a tenth of the time limit if there is one.
const PATIENCE: Duration = Duration::from_secs(2);
/// No search for a single buyer is started with less time.
const LEAST_TIME: Duration = Duration::from_millis(5);

/// Solves a game of one follower.
pub(in crate::solve) type SolveOne = fn(&Game, &Options, &Budget) -> Result<Solution, Error>;

/// For one follower of each buyer, in the user's numbers.
pub(super) struct Separate {
    values: Vec<RBig>,
    bounds: Vec<RBig>,
}

impl Separate {
    /// With bounds that need no search.
    pub fn new(market: &Market) -> Self {
        let bound = |buyer: &Buyer| {
            RBig::from(plain_bound(market, buyer)) * buyer.game.scaled().price_unit(market.model)
        };
        Self {
            values: vec![RBig::ZERO; market.buyers.len()],
            bounds: market.buyers.iter().map(bound).collect(),
        }
    }

    /// Each buyer's bound as the search counts it.
    pub fn ceilings(&self, market: &Market) -> impl Iterator<Item = RBig> {
        self.bounds.iter().zip(&market.buyers).map(|(bound, buyer)| bound / &market.tick * &buyer.stake)
    }

    pub fn bound(&self, market: &Market) -> RBig {
        self.ceilings(market).fold(RBig::ZERO, |sum, ceiling| sum + ceiling)
    }

    /// Solves as many of the buyers' own games as its share of the time allows, those with most at stake first.
    pub fn tighten(
        &mut self,
        market: &Market,
        referee: &Referee,
        solve: SolveOne,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let Referee { options, problem, budget, .. } = referee;
        // Where all segments are alike, that one game is the whole.
        let is_whole = market.buyers.len() == 1;
        let end =
            budget.elapsed() + budget.time_left().map_or(PATIENCE, |left| (left / 10).min(10 * PATIENCE));
        let mut turns: Vec<_> = self.ceilings(market).zip(0..).collect();
        turns.sort_by(|a, b| b.0.cmp(&a.0));
        for (done, &(_, index)) in turns.iter().enumerate() {
            let (buyer, left) = (&market.buyers[index], end.saturating_sub(budget.elapsed()));
            if left.is_zero() && !is_whole {
                break;
            }
            let time = (left / (turns.len() - done) as u32 * 2).max(LEAST_TIME).min(left);
            let own = Options {
                tolerance: Number(&options.tolerance.0 / &buyer.count),
                gap: options.gap.clone().filter(|_| is_whole),
                threads: if is_whole { options.threads } else { Some(1) },
                ..(*options).clone()
            };
            // `no_subsidy` caps a price at the profit that the game states, not at the one that this buyer sees.
            let keeps_rules = !options.no_subsidy
                || buyer
                    .game
                    .leader()
                    .zip(referee.game.leader())
                    .all(|(own, shared)| own.profit == shared.profit);
            let capped =
                if keeps_rules { Ok(buyer.game.clone()) } else { with_caps(buyer.game, referee.game) };
            let own = Options { no_subsidy: options.no_subsidy && keeps_rules, ..own };
            let solved = capped.and_then(|game| {
                budget.aside((!is_whole).then_some(time), |budget| solve(&game, &own, budget))
            });
            // A search that fails leaves the plain bound, which holds all the same.
            if let Ok(solution) = solved {
                self.bounds[index] = solution.bound.0.clone().min(self.bounds[index].clone());
                self.values[index] = solution.value.0.clone();
                if is_whole && solution.response.is_replayed() {
                    let prices =
                        solution.offers().into_iter().map(|price| Some(problem.in_whole_units(&price?.0)));
                    let value = problem.in_whole_units(&(&solution.value.0 * &buyer.count));
                    search.lower_bound_to(self.bound(market)).and(search.offer(value, prices.collect()))?;
                }
            }
            if let Err(stop) = meter.budget.check() {
                return search.lower_bound_to(self.bound(market)).and(Err(stop));
            }
        }
        search.lower_bound_to(self.bound(market))
    }

    /// A segment's own list earns no less than the shared one does from it.
    pub fn comparison(mut self, market: &Market, solution: &Solution) -> Comparison {
        for (response, &buyer) in solution.response.segments().iter().zip(&market.buyer_of) {
            self.values[buyer] = self.values[buyer].clone().max(response.payoff().0.clone());
        }
        let total = |each: &[RBig]| {
            Number(
                each.iter()
                    .zip(&market.buyers)
                    .fold(RBig::ZERO, |sum, (one, buyer)| sum + one * &buyer.count),
            )
        };
        Comparison { value: total(&self.values).max(solution.value.clone()), bound: total(&self.bounds) }
    }
}

/// The game of one buyer, with the profits of the shared game as caps on the prices.
fn with_caps(own: &Game, shared: &Game) -> Result<Game, Error> {
    let capped = own.leader().zip(shared.leader()).map(|(item, shared)| {
        let mut rule = item.price_rule().clone();
        rule.max_price = rule.max_price.into_iter().chain([shared.profit.clone()]).min();
        item.clone().with_price_rule(rule)
    });
    Game::new(own.capacity().clone(), capped.chain(own.follower().cloned()).collect())
}

/// In the buyer's whole units, whatever the rules.
fn plain_bound(market: &Market, buyer: &Buyer) -> u128 {
    let (capacity, profits) =
        (buyer.whole_capacity(), buyer.leader().iter().map(|item| item.profit).sum::<u128>());
    if market.model == Model::Objective {
        return profits;
    }
    if market.follower == Follower::Optimal {
        return capacity;
    }
    // Take the first rival that is not packed in full. The leader has at most the room that the earlier ones leave.
    // Its items ahead of that rival are as efficient, and those behind it are lighter than it together.
    let (mut room, mut most) = (capacity, 0);
    for rival in &buyer.rivals {
        let ahead = (rival.profit > 0)
            .then(|| profits.checked_mul(rival.weight))
            .flatten()
            .map(|product| product.div_ceil(rival.profit));
        most = most.max(ahead.map_or(room, |ahead| room.min(ahead.saturating_add(rival.weight))));
        let Some(left) = room.checked_sub(rival.weight) else { return most };
        room = left;
    }
    most.max(room)
}
