//! The knapsack as the follower sees it once the prices are posted.

use std::cmp::Ordering;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::offers::Offers;
use super::packing::Packing;
use crate::game::{Rules, common_denominator, times};
use crate::{Error, Game, Model, Number, Owner, Ties};

/// An item in whole numbers, on a scale that makes every price whole too.
pub(crate) struct Offer {
    pub profit: UBig,
    pub weight: UBig,
    /// What the leader earns if all of it is packed.
    pub gain: IBig,
    pub owner: Owner,
    pub is_offered: bool,
    /// The number of its `one_of`.
    pub label: Option<u32>,
}

pub(crate) struct Posted {
    pub capacity: UBig,
    /// In the order of the game's items.
    pub offers: Vec<Offer>,
    pub ties: Ties,
    /// In these whole numbers.
    pub min_rate: RBig,
    /// How many different labels there are.
    pub labels: usize,
    /// What one whole unit of gains and prices is in the user's numbers.
    pub gain_unit: RBig,
}

impl Posted {
    pub fn new(game: &Game, prices: &Offers, rules: &Rules) -> Result<Self, Error> {
        let (model, ties) = (rules.model, rules.ties);
        let scaled = game.scaled();
        let unit = scaled.price_unit(model);
        let scale = common_denominator(prices.prices().iter().map(|price| &price.0).chain([unit]))?;
        let per_unit = times(unit, &scale);

        let offer = |(index, item): (usize, &crate::Item)| {
            let (owner, rank) = (item.owner, game.rank(index));
            let whole = if owner == Owner::Leader { scaled.leader[rank] } else { scaled.follower[rank] };
            let (mut profit, mut weight) = (UBig::from(whole.profit), UBig::from(whole.weight));
            let priced = if model == Model::Objective { &mut profit } else { &mut weight };
            *priced *= &per_unit;
            let mut gain = IBig::ZERO;
            let price = if owner == Owner::Leader { prices.price(rank) } else { None };
            if let Some(price) = price {
                let original = IBig::from(std::mem::replace(priced, times(&price.0, &scale)));
                let price = IBig::from(priced.clone());
                gain = match model {
                    Model::Objective => original - price,
                    Model::Constraint => price - original,
                    Model::Revenue => price,
                };
            }
            let labels = scaled.labels.as_ref();
            let label = labels
                .and_then(|all| if owner == Owner::Leader { all.leader[rank] } else { all.follower[rank] });
            Offer {
                profit,
                weight,
                gain,
                owner,
                label,
                is_offered: price.is_some() || owner == Owner::Follower,
            }
        };
        let offers = game.items().iter().enumerate().map(offer).collect();
        let capacity = UBig::from(scaled.capacity);
        let capacity = if model == Model::Objective { capacity } else { capacity * &per_unit };
        let (gain_unit, rate) = (RBig::from_parts(IBig::ONE, scale), &game.min_rate(rules).0);
        let min_rate = match model {
            _ if rate.is_zero() => RBig::ZERO,
            Model::Objective => rate * scaled.other_unit(model) / &gain_unit,
            Model::Constraint | Model::Revenue => rate * &gain_unit / scaled.other_unit(model),
        };
        let labels = scaled.labels.as_ref().map_or(0, |labels| labels.count);
        Ok(Self { capacity, offers, ties, min_rate, labels, gain_unit })
    }

    /// profit − `min_rate` × weight, times the rate's denominator.
    pub fn surplus(&self, offer: &Offer) -> IBig {
        IBig::from(&offer.profit * self.min_rate.denominator()) - self.min_rate.numerator() * &offer.weight
    }

    /// Whether a follower who goes by efficiency would rather keep the capacity. At exactly `min_rate` that is a tie.
    pub fn is_too_poor(&self, offer: &Offer) -> bool {
        let loses_ties =
            self.ties == Ties::Against && offer.owner == Owner::Leader && !offer.weight.is_zero();
        !self.min_rate.is_zero() && self.surplus(offer) < IBig::from(u8::from(loses_ties))
    }

    /// The items in the order in which the greedy follower meets them, and then those that are not offered.
    pub fn by_efficiency(&self) -> Vec<u32> {
        // Floats get the order almost right, which leaves the exact sort about one comparison an item.
        let rough = |(index, offer): (u32, &Offer)| {
            let (profit, weight) = (to_float(&offer.profit), to_float(&offer.weight));
            let efficiency = if weight == 0.0 { f64::INFINITY } else { profit / weight };
            let heaviness = (weight as f32).to_bits();
            u128::from(!efficiency.to_bits()) << 64 | u128::from(!heaviness) << 32 | u128::from(index)
        };
        let mut keys: Vec<_> = (0..).zip(&self.offers).map(rough).collect();
        keys.sort_unstable();
        let order = keys.into_iter().map(|key| key as u32);
        let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
        self.sort_exactly(order.clone(), |number| u64::try_from(number).ok(), wide)
            .or_else(|| self.sort_exactly(order, Some, |a, b| a * b))
            .expect("every number is a big one")
    }

    /// `None` if `short` cannot hold some number. Short ones lie side by side, which spares the sort its cache misses.
    fn sort_exactly<'a, N: Copy + Ord, P: Ord>(
        &'a self,
        order: impl ExactSizeIterator<Item = u32>,
        short: impl Fn(&'a UBig) -> Option<N>,
        times: impl Fn(N, N) -> P,
    ) -> Option<Vec<u32>> {
        let mut standings = Vec::with_capacity(order.len());
        for index in order {
            let Offer { ref profit, ref weight, owner, is_offered, .. } = self.offers[index as usize];
            let is_weightless = weight.is_zero();
            let (profit, weight) = (short(profit)?, short(weight)?);
            standings.push(Standing { profit, weight, is_weightless, is_offered, owner, index });
        }
        standings.sort_by(|a, b| precedence(a, b, self.ties, &times));
        Some(standings.iter().map(|standing| standing.index).collect())
    }

    pub fn payoff(&self, packing: &Packing) -> Number {
        let packed = self.offers.iter().zip(&packing.packed).filter(|(_, packed)| **packed);
        let mut gain = RBig::from(packed.fold(IBig::ZERO, |sum, (offer, _)| sum + &offer.gain));
        if let Some((index, share)) = &packing.cut {
            gain += &share.0 * &self.offers[*index].gain;
        }
        Number(gain * &self.gain_unit)
    }
}

/// What an item's place in the order depends on.
struct Standing<N> {
    profit: N,
    weight: N,
    is_weightless: bool,
    is_offered: bool,
    owner: Owner,
    index: u32,
}

fn to_float(number: &UBig) -> f64 {
    u64::try_from(number).map_or_else(|_| number.to_f64().value(), |short| short as f64)
}

fn precedence<N: Copy + Ord, P: Ord>(
    a: &Standing<N>,
    b: &Standing<N>,
    ties: Ties,
    times: impl Fn(N, N) -> P,
) -> Ordering {
    let waits = |offer: &Standing<N>| ties == Ties::Against && offer.owner == Owner::Leader;
    (b.is_offered, b.is_weightless)
        .cmp(&(a.is_offered, a.is_weightless))
        .then_with(|| times(b.profit, a.weight).cmp(&times(a.profit, b.weight)))
        .then_with(|| waits(a).cmp(&waits(b)))
        .then_with(|| b.weight.cmp(&a.weight))
        .then_with(|| (a.owner == Owner::Follower).cmp(&(b.owner == Owner::Follower)))
        .then_with(|| a.index.cmp(&b.index))
}
