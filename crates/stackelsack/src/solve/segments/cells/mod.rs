//! The exact search. It splits a region on the buyers' own comparisons until each has one answer, and the best asks
//! are then a linear program. Both sides of every border are kept apart, so it closes where boxes cannot.
//!
//! ```text
//! bound(R) = sup { Σ gain[b](a) over the fixed buyers : a in R } + Σ ceiling[b] over the open buyers
//! ```

mod by_efficiency;
mod gain;
mod listing;
mod optimal;
mod posting;
mod reasons;
mod region;

use std::sync::Arc;

use dashu_ratio::RBig;

use super::ceiling::{self, most_paid};
use super::market::{Market, PriceSearch};
use crate::Follower;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::linear::{HalfSpace, Linear};
use crate::kernel::simplex::{Interval, Optimum};
use crate::number::sum;
use crate::tuning::segments::Mechanism;
use gain::Gain;
use listing::Undecided;
use posting::offer_optimum;
use reasons::{Reasons, Visit};
pub(super) use region::Region;
use region::STEPS_PER_HALF_SPACE;

/// On a curve the best asks can be irrational. A bound this near the incumbent, as a share of it, is left alone.
const PRECISION: f64 = 1e-9;
/// So is a side that is narrower than this many ticks.
const NARROWEST: f64 = 1e-6;

#[derive(Clone)]
pub(super) struct Cell<'a> {
    market: &'a Market<'a>,
    region: Region<'a>,
    /// By rising item.
    undecided: Vec<Undecided>,
    /// What `max_changes` leaves for those.
    changes_left: Option<usize>,
    /// What the buyers earn whose answer is fixed.
    gain: Gain,
    /// The others.
    open: Vec<usize>,
    /// What each buyer can add to a total that beats the incumbent.
    ceilings: Arc<[RBig]>,
    /// Half-spaces that are still to be split on. Within all of them, the gain has one more buyer.
    pending: Option<Arc<Pending>>,
    split_so_far: usize,
    pub bound: f64,
}

struct Pending {
    buyer: usize,
    reasons: Reasons,
}

/// Where one item's ask may be.
pub(super) struct Choice {
    pub side: Option<Interval>,
    pub may_withhold: bool,
}

impl<'a> Cell<'a> {
    pub fn new(market: &'a Market<'a>, choices: Vec<Choice>, ceilings: Arc<[RBig]>, bound: f64) -> Self {
        let undecided =
            choices.iter().enumerate().filter_map(|(item, choice)| Undecided::new(market, item, choice));
        Self {
            market,
            undecided: undecided.collect(),
            changes_left: market.most_changes,
            region: Region::new(&market.axes, choices.into_iter().map(|choice| choice.side)),
            gain: Gain::default(),
            open: (0..market.buyers.len()).collect(),
            ceilings,
            pending: None,
            split_so_far: 0,
            bound,
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let own_ceilings = if self.market.suits_boxes() { 0 } else { size_of_val(&*self.ceilings) };
        2 * self.region.heap_bytes() + 8 * self.open.len() + 256 * self.gain.curves.len() + own_ceilings
    }

    /// Offers what is best in the cell, or returns parts that hold it. The last is the one to take first.
    pub fn split(mut self, search: &PriceSearch, meter: &Meter) -> Result<Vec<Self>, Stop> {
        meter.spend(self.region.steps() + self.gain.steps_to_use())?;
        if let Some(undecided) = self.undecided.pop() {
            return self.decide(undecided, meter);
        }
        if let Some(pending) = self.pending.take() {
            return Ok(self.split_on_next_reason(pending));
        }
        let ceiling = self.gain.ceiling(&self.region);
        let Some(optimum) = self.region.optimum(&ceiling, meter)? else { return Ok(Vec::new()) };
        let of_fixed = ceiling.at(&optimum.limit);
        self.lower_ceilings(&(search.incumbent().exact - &of_fixed), meter)?;
        let bound = of_fixed + self.of_open_buyers();
        if bound <= search.incumbent().exact {
            return Ok(Vec::new());
        }
        let bound = Value::new(bound);
        self.bound = self.bound.min(bound.high());
        if !self.open.is_empty() {
            return self.ask_open_buyers(&optimum, search, meter).map(|()| vec![self]);
        }
        if let Some(half_space) = self.between_asks(&optimum) {
            return Ok(self.halves(half_space));
        }
        offer_optimum(self.market, &self.region, &self.gain, &optimum, search, meter)?;
        Ok(if bound.exact <= search.incumbent().exact {
            Vec::new()
        } else {
            self.split_curve(&optimum, search)
        })
    }

    fn of_open_buyers(&self) -> RBig {
        sum(self.open.iter().map(|&buyer| self.ceilings[buyer].clone()))
    }

    /// Holds each open buyer to what it can pay within the sides, where no boxes have done so. It is a success if they
    /// then pay no more than `needed` together.
    fn lower_ceilings(&mut self, needed: &RBig, meter: &Meter) -> Result<(), Stop> {
        let Self { market, region, .. } = &*self;
        if market.suits_boxes() || self.open.is_empty() {
            return Ok(());
        }
        let lower = || {
            let mut ceilings = self.ceilings.to_vec();
            for &index in &self.open {
                meter.spend(ceiling::STEPS_PER_ITEM * region.sides.len())?;
                let sides = region.sides.iter().zip(&region.is_offered).map(|(side, is)| is.then_some(side));
                let buyer = &market.buyers[index];
                ceilings[index] =
                    (most_paid(market, buyer, sides) * &buyer.stake).min(ceilings[index].clone());
            }
            Ok(ceilings)
        };
        let prunes =
            |ceilings: &Vec<RBig>| sum(self.open.iter().map(|&buyer| ceilings[buyer].clone())) <= *needed;
        if let Some(ceilings) = meter.attempt(Mechanism::KnapsackBound, lower, prunes)? {
            self.ceilings = ceilings.into();
        }
        Ok(())
    }

    fn within(self, half_space: HalfSpace) -> Option<Self> {
        Some(Self { region: self.region.within(half_space)?, ..self })
    }

    fn halves(self, half_space: HalfSpace) -> Vec<Self> {
        [self.clone().within(half_space.opposite()), self.within(half_space)].into_iter().flatten().collect()
    }

    fn split_on_next_reason(mut self, pending: Arc<Pending>) -> Vec<Self> {
        while let Some(half_space) = pending.reasons.half_spaces.get(self.split_so_far) {
            self.split_so_far += 1;
            let Some(half_space) = self.region.unsettled(half_space.clone()) else { continue };
            let outside = self.clone().within(half_space.opposite());
            let inside = Self { pending: Some(pending), ..self }.within(half_space);
            return inside.into_iter().chain(outside).collect();
        }
        self.gain.add(&pending.reasons.gain, &self.market.buyers[pending.buyer].stake);
        self.open.retain(|&open| open != pending.buyer);
        vec![self]
    }

    /// Fixes those that have one answer in all of the region. If there are none, the next to be split on is the one
    /// that falls shortest of its ceiling at the optimum.
    fn ask_open_buyers(
        &mut self,
        optimum: &Optimum,
        search: &PriceSearch,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let point = self.region.near(optimum, |_| true, meter)?;
        let mut earnings = vec![self.gain.at(&point).unwrap_or_default()];
        let (mut worst, count) = (None::<(RBig, Pending)>, self.open.len());
        for buyer in std::mem::take(&mut self.open) {
            let reasons = reasons(self.market, buyer, &self.region, &point, meter)?;
            let earned = reasons.gain.at(&point).unwrap_or_default() * &self.market.buyers[buyer].stake;
            let shortfall = &self.ceilings[buyer] - &earned;
            earnings.push(earned);
            if reasons.half_spaces.is_empty() {
                meter.spend(self.gain.steps_to_add())?;
                self.gain.add(&reasons.gain, &self.market.buyers[buyer].stake);
                continue;
            }
            self.open.push(buyer);
            if worst.as_ref().is_none_or(|(most, _)| shortfall > *most) {
                worst = Some((shortfall, Pending { buyer, reasons }));
            }
        }
        if self.open.len() == count {
            (self.pending, self.split_so_far) = (worst.map(|(_, pending)| Arc::new(pending)), 0);
        }
        if sum(earnings) > search.incumbent().exact
            && self.region.offered().all(|item| self.market.axes[item].allows(&point[item]))
        {
            let asks = point
                .into_iter()
                .zip(&self.region.is_offered)
                .map(|(ask, is_offered)| is_offered.then_some(ask));
            polish(self.market, &asks.collect::<Vec<_>>(), search, meter)?;
        }
        Ok(())
    }

    /// A border through the optimum, if that lies between two asks of a menu.
    fn between_asks(&self, Optimum { limit, inwards }: &Optimum) -> Option<HalfSpace> {
        let axes = &self.market.axes;
        let is_off = |&item: &usize| {
            !(axes[item].is_band() || inwards[item].is_zero() && axes[item].allows(&limit[item]))
        };
        let item = self.region.offered().filter(is_off).max_by_key(|&item| &axes[item].step)?;
        let form = Linear::variable(item) - &Linear::constant(limit[item].clone());
        Some(HalfSpace { form, is_strict: inwards[item] < RBig::ZERO })
    }

    /// Narrows the region where the ceiling is furthest above a curve.
    fn split_curve(self, optimum: &Optimum, search: &PriceSearch) -> Vec<Self> {
        let (region, point) = (&self.region, &optimum.limit);
        let excess = |curve: &&gain::Curve| {
            curve.at(point).unwrap_or_else(|| curve.cost.clone()) - curve.floor(region).at(point)
        };
        let Some(curve) = self.gain.curves.iter().max_by_key(excess) else { return Vec::new() };
        let width = |item: usize| (&region.sides[item].high - &region.sides[item].low).to_f64_fast();
        let share = |item: usize| {
            let whole = if item == curve.item { &region.sides[item].high } else { &curve.room.constant };
            if width(item) > NARROWEST { width(item) / whole.to_f64_fast() } else { 0.0 }
        };
        let involved = curve.room.terms.iter().map(|term| term.variable).chain([curve.item]);
        let item = involved.max_by(|&a, &b| share(a).total_cmp(&share(b))).unwrap_or(curve.item);
        let is_finite =
            region.offered().all(|item| !region.axes[item].is_band() && !region.axes[item].is_endless);
        let value = search.incumbent().low;
        if share(item) == 0.0 || !is_finite && self.bound <= value * (1.0 + PRECISION.copysign(value)) {
            search.set_aside(self.bound);
            return Vec::new();
        }
        let middle = middle(&region.sides[item], &point[item], region.axes[item].rough.usual);
        self.halves((Linear::variable(item) - &Linear::constant(middle)).at_most_zero())
    }
}

/// The optimum if it is well inside, as the ceiling is then exact there.
fn middle(Interval { low, high }: &Interval, optimum: &RBig, usual: f64) -> RBig {
    let margin = (high - low) / RBig::from(10);
    let further = RBig::try_from(usual).unwrap_or(RBig::ONE).max(low * RBig::from(8));
    if low + &margin < *optimum && optimum + margin < *high {
        optimum.clone()
    } else {
        further.min((low + high) / RBig::from(2))
    }
}

fn reasons(
    market: &Market,
    buyer: usize,
    region: &Region,
    point: &[RBig],
    meter: &Meter,
) -> Result<Reasons, Stop> {
    let visit = Visit { market, buyer: &market.buyers[buyer], region, point, meter };
    match market.follower {
        Follower::Greedy => visit.greedy(),
        Follower::Fractional => visit.fractional(),
        Follower::Optimal => visit.optimal(),
    }
}

/// Offers the best asks in the bands at which every buyer answers as it does at these, which must be allowed.
pub(super) fn polish(
    market: &Market,
    asks: &[Option<RBig>],
    search: &PriceSearch,
    meter: &Meter,
) -> Result<(), Stop> {
    let sides = asks.iter().zip(&market.axes).map(|(ask, axis)| match ask {
        Some(_) if axis.is_band() && !market.is_curved() && *ask != axis.kept => axis.ends.clone(),
        _ => ask.clone().map(Interval::point),
    });
    let point: Vec<_> = asks.iter().map(|ask| ask.clone().unwrap_or_default()).collect();
    let Some(mut region) = Region::new(&market.axes, sides).keeping(&market.links.all, meter)? else {
        return Ok(());
    };
    let mut gain = Gain::default();
    for (index, buyer) in market.buyers.iter().enumerate() {
        let reasons = reasons(market, index, &region, &point, meter)?;
        meter.spend(gain.steps_to_add())?;
        gain.add(&reasons.gain, &buyer.stake);
        for half_space in reasons.half_spaces {
            meter.spend(STEPS_PER_HALF_SPACE + region.steps() / 16)?;
            let Some(smaller) = region.within(half_space) else { return Ok(()) };
            region = smaller;
        }
    }
    meter.spend(gain.steps_to_use())?;
    let Some(optimum) = region.optimum(&gain.ceiling(&region), meter)? else { return Ok(()) };
    offer_optimum(market, &region, &gain, &optimum, search, meter)
}
