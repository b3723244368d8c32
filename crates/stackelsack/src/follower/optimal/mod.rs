//! The follower who packs a most profitable set, and among those the best or the worst for the leader.
//! `docs/algorithms/replay.md` has the method.

mod account;
mod bits;
mod core;
mod flips;
mod frontier;
mod gain;
mod knapsack;
mod list;
mod pool;
mod relaxation;
mod search;
#[cfg(test)]
mod tests;
mod ties;
mod totals;
mod whole;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::packing::Packing;
use super::posted::{Offer, Posted};
use crate::Ties;
use crate::budget::{Meter, Stop};
use account::{Account, Width};
use ties::Answer;
use totals::Totals;
use whole::Whole;

/// No sum that the search forms passes 8 times the count of items times the largest number. One more is the
/// sign.
const SPARE_BITS: usize = 4;
/// For posting and sorting one item.
const STEPS_PER_OFFER: usize = 150;

pub(super) fn pack_the_best(posted: &Posted, meter: &Meter) -> Result<Packing, Stop> {
    let order = posted.by_efficiency();
    let Best { packed, rests_on_tie } =
        best_among(posted, order.iter().map(|&index| index as usize), &posted.capacity, meter)?;
    Ok(Packing { order, packed, cut: None, rests_on_tie, is_known: true })
}

pub(crate) struct Best {
    /// For each item of the game.
    pub packed: Vec<bool>,
    rests_on_tie: bool,
}

/// What the follower packs of these items, which come by falling efficiency, into a knapsack of this size.
pub(crate) fn best_among(
    posted: &Posted,
    items: impl Iterator<Item = usize>,
    capacity: &UBig,
    meter: &Meter,
) -> Result<Best, Stop> {
    meter.spend(STEPS_PER_OFFER * posted.offers.len())?;
    let (mut packed, mut rests_on_tie) = (vec![false; posted.offers.len()], false);
    let (mut places, mut open) = (Vec::new(), Vec::new());
    for index in items.filter(|&index| posted.offers[index].is_offered) {
        let offer = &posted.offers[index];
        if offer.weight.is_zero() {
            packed[index] = !offer.profit.is_zero() || favour(offer, posted.ties) > IBig::ZERO;
            rests_on_tie |= offer.profit.is_zero() && !offer.gain.is_zero();
        } else if offer.weight <= *capacity {
            places.push(index);
            open.push(offer);
        }
    }

    let longest =
        |offer: &&Offer| offer.weight.bit_len().max(offer.profit.bit_len()).max(offer.gain.bit_len());
    let bits = open.iter().map(longest).max().unwrap_or(0) + open.len().bit_len() + SPARE_BITS;
    let capacity = open.iter().map(|offer| &offer.weight).sum::<UBig>().min(capacity.clone());
    let account = Account::new(meter, bits);
    let pack = match account.width() {
        Width::Narrow => pack_as::<i64>,
        Width::Wide => pack_as::<i128>,
        Width::Unlimited => pack_as::<IBig>,
    };
    let answer = pack(&open, &capacity, posted.ties, account)?;
    answer.packed.iter().for_each(|&place| packed[places[place as usize]] = true);
    Ok(Best { packed, rests_on_tie: posted.ties == Ties::Leader && (rests_on_tie || answer.rests_on_tie) })
}

/// What the follower makes as large as it can among equally profitable sets.
pub(crate) fn favour(offer: &Offer, ties: Ties) -> IBig {
    match ties {
        Ties::Leader => offer.gain.clone(),
        Ties::Against => -&offer.gain,
    }
}

fn pack_as<N: Whole>(
    offers: &[&Offer],
    capacity: &UBig,
    ties: Ties,
    account: Account,
) -> Result<Answer, Stop> {
    let totals = |offer: &&Offer| Totals {
        weight: N::from_big(offer.weight.as_ibig()),
        profit: N::from_big(offer.profit.as_ibig()),
        gain: N::from_big(&favour(offer, ties)),
    };
    ties::pack(&offers.iter().map(totals).collect::<Vec<_>>(), &N::from_big(capacity.as_ibig()), account)
}
