//! What each buyer would pay with a list of prices for itself. No shared list earns more from it:
//!
//! ```text
//! max over a of Σ count[b] · payoff[b](a)  ≤  Σ count[b] · max over a of payoff[b](a)
//! ```

use dashu_ratio::RBig;

use super::axis::Axis;
use super::buyer::Buyer;
use super::ceiling::{self, most_paid};
use super::market::{Market, PriceSearch, STEPS_PER_LISTED_PRICE};
use crate::budget::{Budget, Meter, Share, Stop};
use crate::number::sum;
use crate::solve::referee::Referee;
use crate::tuning::segments::Mechanism;
use crate::{Comparison, Error, Follower, Game, Model, Number, Options, Solution};

/// What a search takes before it counts any steps of its own, but for lists of prices.
const STEPS_TO_SET_UP: usize = 10_000;

/// Solves a game of one follower.
pub(in crate::solve) type SolveOne = fn(&Game, &Options, &Budget) -> Result<Solution, Error>;

/// For one follower of each buyer, in the user's numbers.
pub(super) struct Separate {
    /// `None` where no search has found any.
    values: Vec<Option<RBig>>,
    bounds: Vec<RBig>,
}

impl Separate {
    /// With bounds that need no search.
    pub fn new(market: &Market, meter: &Meter) -> Self {
        let is_plain = market.suits_boxes() && !market.has_list_rules();
        let hulls: Vec<_> = market.axes.iter().filter(|_| !is_plain).map(Axis::hull).collect();
        let bound = |buyer: &Buyer| {
            let plain = RBig::from(plain_bound(market, buyer)) * buyer.game.scaled().price_unit(market.model);
            if is_plain || meter.spend(ceiling::STEPS_PER_ITEM * hulls.len()).is_err() {
                return plain;
            }
            plain.min(most_paid(market, buyer, hulls.iter().map(Option::as_ref)) * &market.tick)
        };
        Self { values: vec![None; market.buyers.len()], bounds: market.buyers.iter().map(bound).collect() }
    }

    /// Each buyer's bound as the search counts it.
    pub fn ceilings(&self, market: &Market) -> impl Iterator<Item = RBig> {
        self.bounds.iter().zip(&market.buyers).map(|(bound, buyer)| bound / &market.tick * &buyer.stake)
    }

    pub fn bound(&self, market: &Market) -> RBig {
        sum(self.ceilings(market))
    }

    /// Lowers the search's bound to what the buyers' own games earn.
    pub fn tighten(
        &mut self,
        market: &Market,
        referee: &Referee,
        solve: SolveOne,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<(), Stop> {
        if !meter.tuning().uses(Mechanism::SeparateLists) || referee.game.segments().is_empty() {
            return Ok(());
        }
        // These searches have meters of their own.
        let steps = || meter.budget.statistics().steps();
        let (began, plain_bounds) = (steps(), self.bounds.clone());
        let end = match market.buyers.len() {
            1 => self.solve_the_only(market, referee, solve, search),
            _ => self.solve_each(market, referee, solve, meter),
        };
        meter.count(Mechanism::SeparateLists, steps() - began, self.bounds != plain_bounds);
        search.lower_bound_to(self.bound(market)).and(end).and_then(|()| meter.budget.check())
    }

    /// Where all segments are alike, their one game is the whole, and its prices are the answer.
    fn solve_the_only(
        &mut self,
        market: &Market,
        referee: &Referee,
        solve: SolveOne,
        search: &PriceSearch,
    ) -> Result<(), Stop> {
        let (Referee { options, problem, budget, .. }, buyer) = (referee, &market.buyers[0]);
        let solved =
            budget.aside(Share::ALL, |budget| solve_alone(buyer, referee.game, options, solve, budget));
        let Some(solution) = self.take_in(0, solved).filter(|solution| solution.response.is_replayed())
        else {
            return Ok(());
        };
        let prices = solution.offers().into_iter().map(|price| Some(problem.in_whole_units(&price?.0)));
        search.offer(problem.in_whole_units(&(&solution.value.0 * &buyer.count)), prices.collect())
    }

    /// Solves as many of the buyers' own games as their share allows, those with most at stake first.
    fn solve_each(
        &mut self,
        market: &Market,
        referee: &Referee,
        solve: SolveOne,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let portions = referee.budget.divide(market.numbers.separate_lists);
        let options = Options { gap: None, threads: Some(1), ..referee.options.clone() };
        let steps_to_set_up = STEPS_TO_SET_UP + STEPS_PER_LISTED_PRICE * referee.game.listed_prices();
        let mut turns: Vec<_> = self.ceilings(market).zip(0..).collect();
        turns.sort_by(|a, b| b.0.cmp(&a.0));
        for (done, &(_, index)) in turns.iter().enumerate() {
            if portions.steps_left() <= steps_to_set_up as u64 {
                break;
            }
            // Most games leave much of their even part, so each may take twice that.
            let even_part = portions.steps_left() / (turns.len() - done) as u64;
            let steps = even_part.saturating_mul(2).max(market.numbers.least_steps_of_a_buyer);
            let buyer = &market.buyers[index];
            let solved =
                portions.aside(steps, |budget| solve_alone(buyer, referee.game, &options, solve, budget));
            self.take_in(index, solved);
            meter.spend(steps_to_set_up).and_then(|()| meter.budget.check())?;
        }
        Ok(())
    }

    /// A search that has failed leaves the plain bound, which holds all the same.
    fn take_in(&mut self, buyer: usize, solved: Result<Solution, Error>) -> Option<Solution> {
        let solution = solved.ok()?;
        self.bounds[buyer] = (&solution.bound.0).min(&self.bounds[buyer]).clone();
        self.values[buyer] = Some(solution.value.0.clone());
        Some(solution)
    }

    /// A segment's own list earns no less than the shared one does from it.
    pub fn comparison(mut self, market: &Market, solution: &Solution) -> Comparison {
        for (response, &buyer) in solution.response.segments().iter().zip(&market.buyer_of) {
            self.values[buyer] = self.values[buyer].take().max(Some(response.payoff().0.clone()));
        }
        let values: Vec<_> = self.values.into_iter().map(Option::unwrap_or_default).collect();
        let total = |each: &[RBig]| {
            Number(sum(each.iter().zip(&market.buyers).map(|(one, buyer)| one * &buyer.count)))
        };
        Comparison { value: total(&values).max(solution.value.clone()), bound: total(&self.bounds) }
    }
}

/// The game of one of the buyer's followers, under the rules of the `shared` game.
fn solve_alone(
    buyer: &Buyer,
    shared: &Game,
    options: &Options,
    solve: SolveOne,
    budget: &Budget,
) -> Result<Solution, Error> {
    let own = Options { tolerance: Number(&options.tolerance.0 / &buyer.count), ..options.clone() };
    // `no_subsidy` caps a price at the profit that the game states, not at the one that this buyer sees.
    if options.no_subsidy
        && buyer.game.leader().zip(shared.leader()).any(|(own, shared)| own.profit != shared.profit)
    {
        // A cap would let an item keep today's price above it.
        if options.max_changes.is_some() {
            return Err(Error::Input("no game of one follower has these rules".into()));
        }
        return solve(&with_caps(buyer.game, shared)?, &Options { no_subsidy: false, ..own }, budget);
    }
    solve(buyer.game, &own, budget)
}

/// The game of one buyer, with the profits of the shared game as caps on the prices.
fn with_caps(own: &Game, shared: &Game) -> Result<Game, Error> {
    let capped = own.leader().zip(shared.leader()).map(|(item, shared)| {
        let mut rule = item.price_rule().clone();
        rule.max_price = rule.max_price.into_iter().chain([shared.profit.clone()]).min();
        item.clone().with_price_rule(rule)
    });
    let game = Game::new(own.capacity().clone(), capped.chain(own.follower().cloned()).collect())?;
    Ok(game.with_terms_of(own))
}

/// In the buyer's whole units, whatever the rules. With P the profits of the leader's items together:
///
/// ```text
/// objective model        P
/// optimal, or labels     capacity
/// else                   max over k of min(room[k], P · w[k] / p[k] + w[k])
/// ```
///
/// where `room[k]` is what the rivals before the k-th leave.
fn plain_bound(market: &Market, buyer: &Buyer) -> u128 {
    let (capacity, profits) =
        (buyer.whole_capacity(), buyer.leader().iter().map(|item| item.profit).sum::<u128>());
    if market.model == Model::Objective {
        return profits;
    }
    match market.follower {
        Follower::Optimal => return capacity,
        Follower::Greedy | Follower::Fractional if buyer.has_labels() => return capacity,
        Follower::Greedy | Follower::Fractional => {}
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
