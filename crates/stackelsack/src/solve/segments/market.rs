//! A game with segments as its searches see it: buyers, and an axis of asks for each item, all counted in one tick.

use std::collections::HashMap;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::axis::Axis;
use super::buyer::Buyer;
use crate::budget::{Budget, Meter, Stop};
use crate::game::{Menu, Rules, WholeItem, common_denominator};
use crate::search::Search;
use crate::tuning::segments::Numbers;
use crate::{Error, Follower, Game, Model, Options, Ties};

/// A band has at least so many ticks up to its usual price, unless another would then have too many for a float.
const FEWEST_TICKS: u64 = 100_000_000;
const MOST_TICKS: u64 = 10_000_000_000_000;
/// An endless axis stops at this many times the price from which on its item is always cut.
const FAR: u64 = 1_000_000_000_000;
/// Within this size, products of a few floats neither overflow nor vanish.
const TAME: f64 = 1e90;
/// Sorting a listed price, or counting it in ticks.
pub(super) const STEPS_PER_LISTED_PRICE: usize = 400;

/// In the whole units of the game. `None` is not offered.
pub(super) type Prices = Vec<Option<RBig>>;
pub(super) type PriceSearch<'a> = Search<'a, Prices>;

pub(super) struct Market<'a> {
    pub numbers: &'static Numbers,
    pub model: Model,
    pub follower: Follower,
    pub ties: Ties,
    pub buyers: Vec<Buyer<'a>>,
    /// For each segment, the buyer that stands for it.
    pub buyer_of: Vec<usize>,
    pub axes: Vec<Axis>,
    /// In the user's numbers. Every number of the game that is compared with a price is a multiple of it.
    pub tick: RBig,
    /// A tick in the whole units of the game, which the search counts in.
    worth: RBig,
    /// In those units.
    pub tolerance: RBig,
}

impl<'a> Market<'a> {
    /// Stops if the buyers and the axes do not fit into the memory limit, or long lists not into the time.
    pub fn new(game: &'a Game, options: &Options, budget: &Budget) -> Result<Self, Error> {
        let rules = options.rules();
        let Rules {
            model,
            follower,
            ties,
            // The menus answer for these.
            no_subsidy: _,
            step: _,
            ending: _,
            more_endings: _,
            within: _,
            // `Game::general_rule` keeps games away in which these are in play.
            min_rate: _,
            offer_all: _,
            max_changes: _,
        } = rules;
        let (meter, stopped) = (Meter::new(budget), |stop: Stop| Error::Stopped(stop.into()));
        let Kinds { games, counts, buyer_of } = Kinds::of(game, model);
        let of_buyers: usize = games.iter().map(|game| Buyer::bytes(game)).sum();
        let of_lists = game.listed_prices() * size_of::<(RBig, f64)>();
        budget.reserve(of_buyers + of_lists).map_err(stopped)?.keep();
        let metered = |menu: Menu| match &menu {
            Menu::List(prices) if prices.len() > 1 => {
                meter.spend(STEPS_PER_LISTED_PRICE * prices.len()).map(|()| menu).map_err(stopped)
            }
            _ => Ok(menu),
        };
        let menus = game.menus(&rules).map(metered).collect::<Result<Vec<_>, _>>()?;
        let usual = usual_prices(&games, model);
        let tick = tick(&games, &menus, &usual, model)?;
        let price_unit = game.scaled().price_unit(model);
        let worth = &tick / price_unit;
        let buyer = |(game, count)| Buyer::new(game, count, model, &tick, &worth);
        let buyers = games.into_iter().zip(counts).map(buyer).collect();
        let tolerance = &options.tolerance.0 / price_unit;
        let (numbers, axes) = (options.tuning.segments, Vec::new());
        let mut market =
            Self { numbers, model, follower, ties, buyers, buyer_of, axes, tick, worth, tolerance };
        let dearest = market.dearest_useful_price();
        let axis = |(menu, usual): (Menu, &RBig)| {
            let menu = metered(menu)?.in_units_of(&market.tick);
            Ok(market.axis(&menu, &dearest, (usual / &market.tick).to_f64().value()))
        };
        market.axes = menus.into_iter().zip(&usual).map(axis).collect::<Result<_, Error>>()?;
        Ok(market)
    }

    /// Whether buyers meet the items by falling efficiency, and pack each as they meet it.
    pub fn goes_by_efficiency(&self) -> bool {
        match self.follower {
            Follower::Greedy | Follower::Fractional => true,
            Follower::Optimal => false,
        }
    }

    /// Whether buyers pack a share of an item that does not fit.
    pub fn cuts(&self) -> bool {
        match self.follower {
            Follower::Fractional => true,
            Follower::Greedy | Follower::Optimal => false,
        }
    }

    /// Whether a price is a weight, and not a profit.
    pub fn prices_weigh(&self) -> bool {
        self.model != Model::Objective
    }

    /// Whether what a cut item earns is not linear in the prices.
    pub fn is_curved(&self) -> bool {
        self.model == Model::Constraint && self.cuts()
    }

    /// Whether floats can stand in for its numbers.
    pub fn is_tame(&self) -> bool {
        let is_tame = |buyer: &Buyer| {
            (1.0 / TAME..TAME).contains(&buyer.rough.stake) && buyer.unit.to_f64_fast() < TAME
        };
        self.buyers.iter().all(is_tame)
            && self.axes.iter().all(|axis| axis.rough.high - axis.rough.low < TAME * TAME)
    }

    /// The items of all buyers together.
    pub fn size(&self) -> usize {
        self.buyers.iter().map(|buyer| self.axes.len() + buyer.rivals.len()).sum()
    }

    pub fn prices(&self, asks: impl IntoIterator<Item = Option<RBig>>) -> Prices {
        asks.into_iter().zip(&self.axes).map(|(ask, axis)| Some(axis.turned(&ask?) * &self.worth)).collect()
    }

    /// In ticks. All prices above it do as well as each other, or no better than not to offer the item.
    fn dearest_useful_price(&self) -> RBig {
        let of_buyers =
            |number: &dyn Fn(&Buyer) -> RBig| self.buyers.iter().map(number).max().unwrap_or_default();
        let largest = |items: &[WholeItem], number: fn(&WholeItem) -> u128| {
            RBig::from(items.iter().map(number).max().unwrap_or(0))
        };
        let cuts = self.cuts();
        if self.prices_weigh() {
            // Such an item never fits, and where it can be cut, it is behind every rival that it can be behind.
            let behind = |buyer: &Buyer| {
                largest(&buyer.rivals, |rival| rival.weight)
                    * largest(buyer.leader(), |item| item.profit).max(RBig::ONE)
            };
            let whole = |buyer: &Buyer| {
                RBig::from(buyer.whole_capacity()).max(if cuts { behind(buyer) } else { RBig::ZERO })
            };
            return of_buyers(&|buyer| whole(buyer) * &buyer.unit) + RBig::ONE;
        }
        // Selling even the least share of such an item loses more than all sales can earn.
        let profits = |buyer: &Buyer| {
            &buyer.count
                * &buyer.unit
                * RBig::from(buyer.leader().iter().map(|item| item.profit).sum::<u128>())
        };
        let all = self.buyers.iter().map(profits).fold(RBig::ONE, |sum, profits| sum + profits);
        if cuts {
            all * of_buyers(&|buyer| largest(buyer.leader(), |item| item.weight)).max(RBig::ONE)
        } else {
            all
        }
    }

    fn axis(&self, menu: &Menu, dearest: &RBig, usual: f64) -> Axis {
        // On a curve every higher price earns a little more.
        let is_endless = self.is_curved() && menu.cap().is_none();
        let cap = match menu.at_least(dearest) {
            Some(price) if is_endless => menu.at_least(&(price * RBig::from(FAR))),
            _ if self.is_curved() => None,
            price => price,
        };
        let may_not_sell = cap.is_some() && self.prices_weigh() && !self.cuts();
        let mut axis =
            Axis::new(menu.between(&RBig::ZERO, cap.as_ref()), !self.prices_weigh(), usual.max(1.0));
        axis.is_endless = is_endless;
        axis.ends_unsold = may_not_sell;
        axis
    }
}

/// The games of the segments, each once.
struct Kinds<'a> {
    games: Vec<&'a Game>,
    counts: Vec<RBig>,
    buyer_of: Vec<usize>,
}

impl<'a> Kinds<'a> {
    fn of(game: &'a Game, model: Model) -> Self {
        let mut kinds = Self { games: Vec::new(), counts: Vec::new(), buyer_of: Vec::new() };
        let mut known = HashMap::new();
        for (segment, game) in game.segments().iter().zip(game.segment_games()) {
            let scaled = game.scaled();
            let kind = (scaled.capacity, &scaled.leader, &scaled.follower, scaled.price_unit(model));
            let buyer = *known.entry(kind).or_insert_with(|| {
                kinds.games.push(game);
                kinds.counts.push(RBig::ZERO);
                kinds.games.len() - 1
            });
            kinds.counts[buyer] += segment.exact_count().0;
            kinds.buyer_of.push(buyer);
        }
        kinds
    }
}

/// In the user's numbers: each item's highest profit, or the largest capacity.
fn usual_prices(games: &[&Game], model: Model) -> Vec<RBig> {
    let items = games[0].scaled().leader.len();
    if model != Model::Objective {
        return vec![games.iter().map(|game| &game.capacity().0).max().cloned().unwrap_or_default(); items];
    }
    let mut highest: Vec<_> = games[0].leader().map(|item| &item.profit.0).collect();
    for game in games {
        highest
            .iter_mut()
            .zip(game.leader())
            .for_each(|(highest, item)| *highest = (*highest).max(&item.profit.0));
    }
    highest.into_iter().cloned().collect()
}

fn tick(games: &[&Game], menus: &[Menu], usual: &[RBig], model: Model) -> Result<RBig, Error> {
    let numbers = menus.iter().flat_map(Menu::numbers);
    let units = games.iter().map(|game| game.scaled().price_unit(model));
    let mut tick = RBig::from_parts(IBig::ONE, common_denominator(numbers.chain(units))?);
    let in_bands =
        menus.iter().zip(usual).filter(|(menu, usual)| matches!(menu, Menu::Band { .. }) && !usual.is_zero());
    if let Some((least, most)) = in_bands.map(|(_, usual)| usual).min().zip(usual.iter().max()) {
        while least / &tick < FEWEST_TICKS.into() && most / &tick < MOST_TICKS.into() {
            tick /= RBig::from(10);
        }
    }
    Ok(tick)
}
