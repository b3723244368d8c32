//! Prices as decimals that earn the payoff when they are posted as written.
//!
//! The best prices lie on ties or just beside them, so the nearest decimal can lose a sale. Each price is
//! therefore rounded in the direction that confirms the follower's choice: a packed item becomes more
//! attractive, and any other less so. The coarsest rounding that is shown to keep the payoff is taken.
//! No price leaves its menu, breaks a link, or moves from today's.

use std::borrow::Cow;
use std::cell::Cell;
use std::time::Duration;

use dashu_base::Abs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::Report;
use crate::game::Menu;
use crate::number::Rounding;
use crate::{Follower, Model, Number, Options, Response, respond_to_offers};

/// So many digits pass through a float and a spreadsheet unchanged.
const SAFE_DIGITS: u32 = 15;
const MANY: usize = 1000;
/// The optimal follower's knapsack may be hard. If it gives no answer in so many steps, more digits are written.
const REPLAY_STEPS: u64 = 50_000_000;
/// So many items of all segments may be replayed for one list of decimals, besides one first replay.
const REPLAYED_ITEMS: usize = 200_000;

/// The prices as floats, for a data frame or a plot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatPrices {
    /// One for each item that is offered, in input order.
    pub prices: Vec<f64>,
    /// Whether they earn the payoff within the tolerance, each taken as it prints. They may not if the
    /// prices need more digits than a float has.
    pub earn_the_payoff: bool,
}

/// How a price that has more than the safe digits is rounded.
#[derive(Clone, Copy)]
enum Precision {
    Places(usize),
    Digits(usize),
    /// To what a float prints.
    Float,
    /// To so many digits if it is no decimal at all. Any decimal stays as it is.
    Long(usize),
}

const FOR_PEOPLE: [usize; 8] = [2, 4, 6, 7, 8, 9, 10, 12];
const FOR_FLOATS: [Precision; 2] = [Precision::Digits(SAFE_DIGITS as usize), Precision::Float];
const LONG: [usize; 6] = [17, 20, 30, 60, 200, 1000];

impl Precision {
    /// About how far apart the numbers of this precision lie near `price`.
    fn spacing(self, price: f64) -> f64 {
        match self {
            Self::Places(places) => 0.1f64.powi(places as i32),
            Self::Digits(digits) => 10f64.powf(price.log10().floor() + 1.0 - digits as f64),
            Self::Float => price.next_up() - price,
            Self::Long(_) => 0.0,
        }
    }

    fn round(self, price: &Number, rounding: Rounding) -> Number {
        match self {
            Self::Long(_) if price.is_decimal() => price.clone(),
            Self::Places(places) => price.at_places(places, rounding),
            Self::Digits(digits) | Self::Long(digits) => price.at_places(price.places_for(digits), rounding),
            Self::Float => {
                let nearest = price.to_f64();
                let next = if rounding == Rounding::Up { nearest.next_up() } else { nearest.next_down() };
                let is_on_side = |printed: &Number| {
                    if rounding == Rounding::Up { printed >= price } else { printed <= price }
                };
                let mut printed =
                    [nearest, next].into_iter().filter_map(|float| Number::try_from(float).ok());
                printed.find(is_on_side).unwrap_or_else(|| Self::Long(17).round(price, rounding))
            }
        }
    }
}

/// What becomes of the item that the fractional follower cuts. It must stay between its two neighbours, and
/// may tie with either.
#[derive(Clone, Copy, PartialEq)]
enum Cut {
    AsPacked,
    AsSkipped,
}

/// Rounded prices, and what the rounding changed.
struct Rounded {
    prices: Vec<Number>,
    /// By how much the prices of the packed items moved in all, and those of the others.
    packed: RBig,
    skipped: RBig,
    /// False if a menu sent a price the other way.
    confirms_choice: bool,
}

/// A price with more than the safe digits.
struct LongPrice {
    place: usize,
    /// How many of its item are packed.
    sold: Number,
    /// `None` allows any price.
    menu: Option<Box<Menu>>,
}

struct Rounder<'a> {
    response: &'a Response,
    long: Vec<LongPrice>,
    replayed_items: Cell<usize>,
    /// How far the rounded prices may earn from the payoff.
    allowance: RBig,
}

impl<'a> Rounder<'a> {
    fn new(report: Report<'a>) -> Self {
        // What the exact prices have left of the tolerance, so that the rounded ones are as near the value.
        let Report { response, .. } = report;
        let left = &response.payoff().0 + &response.tolerance.0 - &report.value().0;
        let is_spent = left <= RBig::ZERO && response.prices().iter().any(|price| !price.is_decimal());
        Self::allowing(response, if is_spent { response.tolerance.0.clone() } else { left })
    }

    fn allowing(response: &'a Response, allowance: RBig) -> Self {
        let (game, rules) = (response.game(), response.rules());
        let mut menus = (game.may_withhold(rules) || rules.no_subsidy).then(|| game.menus(rules));
        let long = response.leader_indices().filter_map(|index| {
            let menu = menus.as_mut().and_then(Iterator::next);
            let place =
                response.place(index).filter(|&place| !response.prices()[place].is_short(SAFE_DIGITS))?;
            if rules.max_changes.is_some() && game.items()[index].today() == response.price(index) {
                return None;
            }
            Some(LongPrice { place, sold: response.sold(index), menu: menu.map(Box::new) })
        });
        Self { response, long: long.collect(), replayed_items: Cell::new(0), allowance }
    }

    fn first_that_earns(&self, precisions: impl IntoIterator<Item = Precision>) -> Option<Cow<'a, [Number]>> {
        let exact = self.response.prices();
        if self.long.is_empty() {
            return Some(exact.into());
        }
        let cuts: &[_] =
            if self.response.follower().cuts() { &[Cut::AsPacked, Cut::AsSkipped] } else { &[Cut::AsPacked] };
        // Many prices move by half a spacing on average, which tells what is not worth trying.
        let long = self.long_and_packed();
        let is_hopeless = |precision: &Precision| {
            long.len() > MANY
                && long.iter().map(|&price| precision.spacing(price) / 2.0).sum::<f64>()
                    > self.allowance.to_f64_fast()
        };
        precisions.into_iter().filter(|precision| !is_hopeless(precision)).find_map(|precision| {
            if matches!(precision, Precision::Long(_)) && exact.iter().all(Number::is_decimal) {
                return Some(exact.into());
            }
            let mut attempts =
                cuts.iter().filter_map(|&cut| self.round(precision, cut, Some(&self.allowance)));
            attempts.find(|rounded| self.earns(rounded)).map(|rounded| rounded.prices.into())
        })
    }

    fn long_and_packed(&self) -> Vec<f64> {
        let packed = self.long.iter().filter(|long| long.sold >= Number::ONE);
        packed.map(|long| self.response.prices()[long.place].0.to_f64_fast()).collect()
    }

    /// `None` as soon as the packed items have lost more than `most`.
    fn round(&self, precision: Precision, cut: Cut, most: Option<&RBig>) -> Option<Rounded> {
        // A price is a profit in the objective model, and a weight in the others.
        let [attracts, repels] = match self.response.model() {
            Model::Objective => [Rounding::Up, Rounding::Down],
            Model::Constraint | Model::Revenue => [Rounding::Down, Rounding::Up],
        };
        let prices = self.response.prices().to_vec();
        let mut rounded = Rounded { prices, packed: RBig::ZERO, skipped: RBig::ZERO, confirms_choice: true };
        for LongPrice { place, sold, menu } in &self.long {
            let exact = &self.response.prices()[*place];
            let is_packed = *sold >= Number::ONE || !sold.is_zero() && cut == Cut::AsPacked;
            let [way, other_way] = if is_packed { [attracts, repels] } else { [repels, attracts] };
            let is_allowed = |price: &Number| menu.as_ref().is_none_or(|menu| menu.allows(&price.0));
            let mut price = precision.round(exact, way);
            if !is_allowed(&price) {
                price = precision.round(exact, other_way);
                if !is_allowed(&price) {
                    continue;
                }
                rounded.confirms_choice = false;
            }
            let moved = (&price.0 - &exact.0).abs();
            if sold.is_zero() {
                rounded.skipped += moved
            } else {
                rounded.packed += moved * &sold.0
            }
            if most.is_some_and(|most| rounded.packed > *most) {
                return None;
            }
            rounded.prices[*place] = price;
        }
        self.mend_links(&mut rounded.prices);
        Some(rounded)
    }

    /// Two prices on the edge of a link are seldom rounded alike, so one follows the other. A replay judges the outcome.
    fn mend_links(&self, prices: &mut [Number]) {
        let (response, game) = (self.response, self.response.game());
        let linked = response.leader_indices().filter(|_| !game.links().is_empty());
        let places: Vec<_> = linked.map(|index| response.place(index)).collect();
        for (link, [item, of]) in game.ranked_links() {
            let Some((item, of)) = places[item].zip(places[of]) else { continue };
            let edge = &(&link.times * &prices[of]) + &link.plus;
            if !link.allows(&prices[item], &prices[of]) && edge.is_decimal() {
                prices[item] = edge;
            }
        }
    }

    fn earns(&self, rounded: &Rounded) -> bool {
        self.needs_no_replay(rounded) || self.replays_well(&rounded.prices)
    }

    fn needs_no_replay(&self, rounded: &Rounded) -> bool {
        if rounded.packed > self.allowance || !rounded.confirms_choice {
            return false;
        }
        match (self.response.follower(), self.response.model()) {
            // What confirms one segment's choice can change another's.
            _ if !self.response.segments().is_empty() => false,
            // The reasons below know no labels, links or worth of unused capacity.
            _ if self.response.game().states_a_market(self.response.rules()) => false,
            // Packed items only move forward in greedy's order and the others back, so none of those fits now.
            // No set gains more profit than the packed one, so that is still a best one.
            (Follower::Greedy | Follower::Optimal, Model::Objective) => true,
            // A set that was too heavy was so by a whole grain, and less than that has been freed.
            (Follower::Optimal, Model::Constraint | Model::Revenue) => {
                rounded.skipped <= self.allowance
                    && self.grains_in_one().is_some_and(|grains| &rounded.packed * grains < RBig::ONE)
            }
            (Follower::Fractional, Model::Objective) => self.cut_keeps_its_place(&rounded.prices),
            (Follower::Greedy | Follower::Fractional, Model::Constraint | Model::Revenue) => false,
        }
    }

    /// Whether the cut item, if there is one, is still strictly between the efficiencies that its two
    /// neighbours had. All other items have moved away from it, so the same share of it is then packed.
    fn cut_keeps_its_place(&self, prices: &[Number]) -> bool {
        let (response, game) = (self.response, self.response.game());
        let order: Vec<_> = response.order().filter(|&index| response.is_on_offer(index)).collect();
        let position = order.partition_point(|&index| response.share(index) == Number::ONE);
        let Some(&cut) = order.get(position).filter(|&&index| !response.share(index).is_zero()) else {
            return true;
        };
        // An item of weight 0 has none, and is ahead of any other.
        let efficiency = |index: usize, prices: &[Number]| {
            let item = &game.items()[index];
            let profit = response.place(index).map_or(&item.profit, |place| &prices[place]);
            (!item.weight.is_zero()).then(|| &profit.0 / &item.weight.0)
        };
        let before = |position: Option<usize>| efficiency(*order.get(position?)?, response.prices());
        efficiency(cut, prices).is_some_and(|own| {
            before(Some(position)).is_some_and(|unrounded| unrounded == own)
                || before(position.checked_sub(1)).is_none_or(|ahead| own < ahead)
                    && before(Some(position + 1)).is_none_or(|behind| own > behind)
        })
    }

    /// A denominator of the capacity, all weights and all exact prices.
    fn grains_in_one(&self) -> Option<UBig> {
        let game = self.response.game();
        let numbers =
            game.follower().map(|item| &item.weight).chain(self.response.prices()).chain([game.capacity()]);
        crate::game::common_denominator(numbers.map(|number| &number.0)).ok()
    }

    fn replays_well(&self, prices: &[Number]) -> bool {
        let response = self.response;
        let items: usize = response.segments().iter().map(|one| one.game().items().len()).sum();
        if self.replayed_items.replace(self.replayed_items.get() + items) > REPLAYED_ITEMS {
            return false;
        }
        // A clock would make the digits depend on the machine's load.
        let mut options =
            Options { time_limit: Some(Duration::from_nanos(REPLAY_STEPS)), ..response.options() };
        options.tuning.counts_steps = true;
        let offer = |index| response.place(index).map(|place| prices[place].clone());
        let offers: Vec<_> = response.leader_indices().map(offer).collect();
        respond_to_offers(response.game(), &offers, &options)
            .is_ok_and(|replayed| (&replayed.payoff().0 - &response.payoff().0).abs() <= self.allowance)
    }
}

/// For JSON and CSV: as many digits as a float keeps, if those do. The exact prices if no decimals do, as
/// when a price must equal a third.
pub(crate) fn for_files(report: Report<'_>) -> Cow<'_, [Number]> {
    // So many prices seldom fit floats within one tolerance, and finding out takes longer than the search.
    let long =
        report.response.prices().iter().filter(|price| !price.is_short(SAFE_DIGITS)).take(MANY + 1).count();
    let are_many = long > MANY;
    if long == 0 || are_many && report.response.prices().iter().all(Number::is_decimal) {
        return report.response.prices().into();
    }
    let precisions = FOR_FLOATS.into_iter().filter(|_| !are_many).chain(LONG.map(Precision::Long));
    Rounder::new(report).first_that_earns(precisions).unwrap_or(report.response.prices().into())
}

/// As [`for_files`], with as few places as will do.
pub(crate) fn for_people(report: Report<'_>) -> Cow<'_, [Number]> {
    Rounder::new(report)
        .first_that_earns(FOR_PEOPLE.map(Precision::Places))
        .unwrap_or_else(|| for_files(report))
}

impl Report<'_> {
    /// The prices as floats that can be posted as they print. The nearest floats could lose a sale.
    pub fn float_prices(self) -> FloatPrices {
        as_floats(self)
    }
}

fn as_floats(report: Report) -> FloatPrices {
    let floats = |prices: &[Number]| prices.iter().map(Number::to_f64).collect::<Vec<_>>();
    let survive = |prices: &Cow<[Number]>| {
        prices.iter().all(|price| Number::try_from(price.to_f64()).is_ok_and(|printed| printed == *price))
    };
    let lenient = Rounder::allowing(report.response, report.response.tolerance.0.clone());
    let strict = Rounder::new(report);
    let mut attempts = [&strict, &lenient].into_iter().flat_map(|rounder| {
        FOR_FLOATS.into_iter().filter_map(|precision| rounder.first_that_earns([precision]))
    });
    match attempts.find(survive) {
        Some(prices) => FloatPrices { prices: floats(&prices), earn_the_payoff: true },
        // These cost more than the tolerance, but are the least likely to lose a sale.
        None => {
            let rounded = lenient.round(Precision::Float, Cut::AsPacked, None).map(|rounded| rounded.prices);
            FloatPrices {
                prices: floats(rounded.as_deref().unwrap_or(report.response.prices())),
                earn_the_payoff: false,
            }
        }
    }
}
