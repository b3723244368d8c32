//! The knapsack as the follower sees it once the prices are posted.

use std::cmp::{Ordering, Reverse};

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::offers::Offers;
use super::packing::Packing;
use crate::game::{Rules, common_denominator, times};
use crate::{Error, Game, Model, Number, Owner, Ties};

/// The exact sort orders so many items faster than they are divided.
const FEW_TIES: usize = 16;
/// Quotients of this length need no memory of their own.
const QUOTIENT_BITS: usize = 126;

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
        for tied in keys.chunk_by_mut(|a, b| a >> 64 == b >> 64).filter(|tied| tied.len() > FEW_TIES) {
            self.sort_by_long_quotients(tied);
        }
        let mut order: Vec<u32> = keys.into_iter().map(|key| key as u32).collect();
        order.sort_by(|&a, &b| {
            precedence(&self.offers[a as usize], &self.offers[b as usize], self.ties).then(a.cmp(&b))
        });
        order
    }

    /// Nudged efficiencies tie as floats. Twice the digits cost one division an item, and tell most of them apart.
    fn sort_by_long_quotients(&self, keys: &mut [u128]) {
        let offer = |key: u128| &self.offers[key as u32 as usize];
        let first = offer(keys[0]);
        let shift = (QUOTIENT_BITS + first.weight.bit_len()).saturating_sub(first.profit.bit_len());
        keys.sort_by_cached_key(|&key| {
            let Offer { profit, weight, .. } = offer(key);
            (!weight.is_zero()).then(|| Reverse((profit << shift) / weight))
        });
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

fn to_float(number: &UBig) -> f64 {
    u64::try_from(number).map_or_else(|_| number.to_f64().value(), |short| short as f64)
}

fn precedence(a: &Offer, b: &Offer, ties: Ties) -> Ordering {
    let waits = |offer: &Offer| ties == Ties::Against && offer.owner == Owner::Leader;
    (b.is_offered, b.weight.is_zero())
        .cmp(&(a.is_offered, a.weight.is_zero()))
        .then_with(|| (&b.profit * &a.weight).cmp(&(&a.profit * &b.weight)))
        .then_with(|| waits(a).cmp(&waits(b)))
        .then_with(|| b.weight.cmp(&a.weight))
        .then_with(|| (a.owner == Owner::Follower).cmp(&(b.owner == Owner::Follower)))
}
