//! A game as the general engine sees it: buyers, and an axis of asks for each item, all counted in one tick.

use std::collections::HashMap;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::axis::Axis;
use super::buyer::Buyer;
use super::caps::Caps;
use super::links::Links;
use crate::budget::{Budget, Meter, Stop};
use crate::game::{Menu, Rules};
use crate::search::Search;
use crate::solve::view;
use crate::tuning::segments::Numbers;
use crate::{Error, Follower, Game, Item, Model, Number, Options, Ties};

/// A band has at least so many ticks up to its usual price, unless another would then have too many for a float.
const FEWEST_TICKS: u64 = 100_000_000;
const MOST_TICKS: u64 = 10_000_000_000_000;
/// Within this size, products of a few floats neither overflow nor vanish.
const TAME: f64 = 1e90;
/// Sorting a listed price, or counting it in ticks.
pub(super) const STEPS_PER_LISTED_PRICE: usize = 400;

/// In the whole units of the game. `None` is not offered.
pub(super) type Prices = Vec<Option<RBig>>;
/// In ticks.
pub(super) type Asks = Vec<Option<RBig>>;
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
    /// Between asks.
    pub links: Links,
    pub most_changes: Option<usize>,
    /// Whether the list that offers nothing is allowed.
    pub may_sell_nothing: bool,
    /// Whether some buyer has labels or a `min_rate`.
    has_choosy_buyers: bool,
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
            // The buyers answer for this, and the axes for the next.
            min_rate: _,
            offer_all: _,
            max_changes: most_changes,
        } = rules;
        let (meter, stopped) = (Meter::new(budget), |stop: Stop| Error::Stopped(stop.into()));
        let Kinds { games, counts, buyer_of } = Kinds::of(game, &rules);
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
        let tick = tick(game, &games, &menus, &usual, model)?;
        let price_unit = game.scaled().price_unit(model);
        let worth = &tick / price_unit;
        let buyer = |(game, count)| Buyer::new(game, count, &rules, &tick, &worth);
        let buyers = games.into_iter().zip(counts).map(buyer).collect();
        let tolerance = &options.tolerance.0 / price_unit;
        let mut market = Self {
            numbers: options.tuning.segments,
            model,
            follower,
            ties,
            buyers,
            buyer_of,
            axes: Vec::new(),
            links: Links::on_prices(game, &tick),
            most_changes,
            may_sell_nothing: may_sell_nothing(game, &rules),
            has_choosy_buyers: game.has_labels() || game.has_min_rate(&rules),
            tick,
            worth,
            tolerance,
        };
        let in_ticks = |menu: Menu| Ok(metered(menu)?.in_units_of(&market.tick));
        let menus = menus.into_iter().map(in_ticks).collect::<Result<Vec<_>, Error>>()?;
        let kept: Vec<_> = game.kept_prices(&rules).map(|price| Some(price? / &market.tick)).collect();
        let caps = Caps { market: &market, game, menus: &menus, kept: &kept, meter: &meter }.of_items()?;
        let axis = |(item, (listed, is_required)): (usize, (&Item, bool))| {
            let usual = (&usual[item] / &market.tick).to_f64().value();
            let today = listed.today().map(|price| &price.0 / &market.tick);
            let axis = market.axis(item, &menus[item], caps[item].as_ref(), usual);
            axis.listed(is_required, today.as_ref(), kept[item].as_ref())
        };
        market.axes = game.leader().zip(game.required(&rules)).enumerate().map(axis).collect();
        if !market.prices_weights() {
            market.links = market.links.negated();
        }
        Ok(market)
    }

    /// Whether buyers meet the items by falling efficiency, and pack each as they meet it.
    pub fn goes_by_order(&self) -> bool {
        self.follower.goes_by_order()
    }

    /// Whether buyers pack a share of an item that does not fit.
    pub fn cuts(&self) -> bool {
        self.follower.cuts()
    }

    /// Whether a price is a weight, and not a profit.
    pub fn prices_weights(&self) -> bool {
        self.model.prices_weights()
    }

    /// Whether what a cut item earns is not linear in the prices.
    pub fn is_curved(&self) -> bool {
        self.model == Model::Constraint && self.cuts()
    }

    /// Whether every higher price earns a little more, without end.
    pub fn has_endless_curves(&self) -> bool {
        self.is_curved() && self.buyers.iter().any(|buyer| buyer.last_key.is_none())
    }

    /// Whether boxes know all its rules.
    pub fn suits_boxes(&self) -> bool {
        !self.has_choosy_buyers && self.most_changes.is_none()
    }

    /// Whether a list can break a rule although each of its prices is on its menu.
    pub fn has_list_rules(&self) -> bool {
        !self.may_sell_nothing || self.most_changes.is_some() || !self.links.all.is_empty()
    }

    /// Whether floats can stand in for its numbers.
    pub fn is_tame(&self) -> bool {
        let is_tame = |buyer: &Buyer| {
            (1.0 / TAME..TAME).contains(&buyer.rough.stake)
                && buyer.unit.to_f64_fast() < TAME
                && buyer.last_key.as_ref().is_none_or(|key| key.to_f64_fast().abs() < TAME)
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

    pub fn asks(&self, prices: &[Option<Number>]) -> Asks {
        prices
            .iter()
            .zip(&self.axes)
            .map(|(price, axis)| Some(axis.turned(&(&price.as_ref()?.0 / &self.tick))))
            .collect()
    }

    /// The menu and the cap are in ticks.
    fn axis(&self, item: usize, menu: &Menu, cap: Option<&RBig>, usual: f64) -> Axis {
        let mut axis = Axis::new(menu.between(&RBig::ZERO, cap), !self.prices_weights(), usual.max(1.0));
        axis.lacks_a_cap = menu.cap().is_none();
        axis.is_endless = self.has_endless_curves() && axis.lacks_a_cap;
        let is_alone = self.most_changes.is_none() && !self.links.has(item);
        axis.ends_unsold = cap.is_some() && self.prices_weights() && !self.cuts() && is_alone;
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
    fn of(game: &'a Game, rules: &Rules) -> Self {
        let mut kinds = Self { games: Vec::new(), counts: Vec::new(), buyer_of: Vec::new() };
        let mut known = HashMap::new();
        for (count, game) in counted(game) {
            let (scaled, rate) = (game.scaled(), game.min_rate(rules));
            let rate = (!rate.is_zero()).then(|| (rate, scaled.other_unit(rules.model)));
            let items = (&scaled.leader, &scaled.follower, &scaled.labels);
            let kind = (scaled.capacity, items, scaled.price_unit(rules.model), rate);
            let buyer = *known.entry(kind).or_insert_with(|| {
                kinds.games.push(game);
                kinds.counts.push(RBig::ZERO);
                kinds.games.len() - 1
            });
            kinds.counts[buyer] += count;
            kinds.buyer_of.push(buyer);
        }
        kinds
    }
}

/// The game of each kind of follower, and how many play it.
pub(super) fn counted(game: &Game) -> impl Iterator<Item = (RBig, &Game)> {
    let counts = game.segments().iter().map(|segment| segment.exact_count().0);
    counts.chain([RBig::ONE]).zip(game.follower_games())
}

/// Whether the rules allow the list that offers nothing.
pub(super) fn may_sell_nothing(game: &Game, rules: &Rules) -> bool {
    let on_offer = game.leader().filter(|item| item.today().is_some());
    rules.max_changes.is_none_or(|most| on_offer.count() <= most) && !game.required(rules).any(|is| is)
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

fn tick(game: &Game, games: &[&Game], menus: &[Menu], usual: &[RBig], model: Model) -> Result<RBig, Error> {
    let stated =
        game.leader().filter_map(|item| item.today()).chain(game.links().iter().map(|link| &link.plus));
    let units = games.iter().map(|game| game.scaled().price_unit(model));
    let in_bands =
        menus.iter().zip(usual).filter(|(menu, usual)| matches!(menu, Menu::Band { .. }) && !usual.is_zero());
    let ends = in_bands.map(|(_, usual)| usual).min().zip(usual.iter().max());
    let is_coarse = |ticks: &UBig| {
        ends.is_some_and(|(least, most)| {
            least * ticks < FEWEST_TICKS.into() && most * ticks < MOST_TICKS.into()
        })
    };
    let ticks = view::ticks_per_unit(menus, stated.map(|number| &number.0).chain(units), is_coarse)?;
    Ok(RBig::from_parts(IBig::ONE, ticks))
}
