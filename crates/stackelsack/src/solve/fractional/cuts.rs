//! The items that the fractional follower may cut ahead of one rival, and their prices.

use dashu_ratio::RBig;

use crate::Model;
use crate::budget::{Meter, Stop};
use crate::kernel::float::Rough;
use crate::solve::menus::{Barrier, Limit, Shelf, Tie};

const STEPS_PER_PAIR: usize = 1000;

pub(super) struct Cut {
    pub item: usize,
    pub limit: Limit,
    /// Its lowest price that is ahead of the rival.
    pub lowest: RBig,
}

/// The knapsack in which any item may be cut.
pub(super) struct Relaxed {
    pub bound: f64,
    /// The gain for its size of the item that is cut there.
    pub rate: f64,
}

impl Cut {
    pub fn gain(&self, shelf: &Shelf) -> RBig {
        shelf.gain(self.item, &self.limit.price)
    }

    pub fn size(&self, shelf: &Shelf) -> RBig {
        shelf.size(self.item, &self.limit.price)
    }

    /// The same item at a price that can be posted, within `leeway` and still ahead of the rival.
    pub fn posted(&self, shelf: &Shelf, leeway: &RBig) -> Self {
        let above_lowest = &self.limit.price - &self.lowest;
        let leeway = if shelf.prices_weights { leeway.min(&above_lowest) } else { leeway };
        let limit = Limit::closed(shelf.post(self.item, &self.limit, leeway));
        Self { item: self.item, limit, lowest: self.lowest.clone() }
    }

    /// What the items that are packed in full must be ahead of.
    pub fn barrier(&self, shelf: &Shelf) -> Barrier {
        let (whole, price) = (shelf.problem.leader[self.item], self.limit.price.clone());
        let tie = match self.limit.is_open {
            false => Tie::ToHeavierOrBefore(self.item),
            true if shelf.prices_weights && whole.profit == 0 => Tie::ToHeavierOrBefore(usize::MAX),
            true => Tie::Lost,
        };
        match shelf.prices_weights {
            true => Barrier::new(whole.profit.into(), price, tie),
            false => Barrier::new(price, whole.weight.into(), tie),
        }
    }
}

/// Dantzig's bound, as λ·room + Σ max(0, gain − λ·size). Any λ of 0 or more gives one, so rounding in the sort does
/// no harm.
pub(super) fn relax(shelf: &Shelf, cuts: &[Cut], room: f64) -> Relaxed {
    let terms = |cut: &Cut| [cut.gain(shelf), cut.size(shelf)].map(|term| term.to_f64().value());
    let mut terms: Vec<_> = cuts.iter().map(terms).collect();
    terms.sort_by(|[gain_a, size_a], [gain_b, size_b]| (gain_b / size_b).total_cmp(&(gain_a / size_a)));
    let mut left = room;
    let critical = terms.iter().find(|[_, size]| {
        left -= size;
        left < 0.0
    });
    let rate = critical.map_or(0.0, |[gain, size]| gain / size).min(1e100);
    let reduced_gain =
        |&[gain, size]: &[f64; 2]| (Rough::rounded(gain) - Rough::rounded(rate * size)).max(Rough::ZERO);
    Relaxed {
        bound: (terms.iter().map(reduced_gain).sum::<Rough>() + Rough::rounded(rate * room)).high(),
        rate,
    }
}

/// Where prices are weights, items without profit go by falling price. So one with a high cost may do best when it is
/// cut just behind the cap of another.
pub(super) fn behind_other_caps(shelf: &Shelf, at_caps: &[Cut], meter: &Meter) -> Result<Vec<Cut>, Stop> {
    if shelf.problem.rules.model != Model::Constraint {
        return Ok(Vec::new());
    }
    let profitless: Vec<_> =
        at_caps.iter().filter(|cut| shelf.problem.leader[cut.item].profit == 0).collect();
    let _memory = meter.reserve::<Cut>(profitless.len().saturating_pow(2))?;
    let mut cuts = Vec::new();
    for own in &profitless {
        meter.spend(STEPS_PER_PAIR * profitless.len())?;
        let behind = |other: &&Cut| {
            let (menu, cap, loses_tie) = (&shelf.menus[own.item], &other.limit.price, other.item < own.item);
            let price = if loses_tie { menu.at_most(cap) } else { menu.below(cap) }?;
            let is_open = !loses_tie && price == *cap;
            let is_ahead = price > own.lowest || (price == own.lowest && !is_open);
            is_ahead.then(|| Cut {
                item: own.item,
                limit: Limit { price, is_open },
                lowest: own.lowest.clone(),
            })
        };
        let lower =
            profitless.iter().filter(|other| other.item != own.item && other.limit.price <= own.limit.price);
        cuts.extend(lower.filter_map(behind).filter(|cut| cut.gain(shelf) > RBig::ZERO));
    }
    Ok(cuts)
}
