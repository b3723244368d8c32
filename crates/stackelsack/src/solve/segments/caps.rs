//! A cap for every price, such that some best list lies below the caps.
//!
//! Prices above the dearest useful one sell nothing that a best list would sell. Such a price can be lowered to its cap,
//! if that breaks no link. It breaks none if the caps themselves keep every link whose upper item is lowered.

use std::collections::VecDeque;

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::allowed::{PASSES, STEPS_PER_LINK, named};
use super::buyer::Buyer;
use super::market::Market;
use crate::budget::Meter;
use crate::game::{Menu, WholeItem};
use crate::kernel::common_step;
use crate::{Error, Game};

/// An endless axis stops at this many times the price from which on its item is always cut.
const FAR: u64 = 1_000_000_000_000;
/// A cap that is longer than this would make every sum slow.
const MOST_BITS: usize = 4096;

/// All numbers are prices, in ticks. The market has no axes yet, and its links are still those between prices.
pub(super) struct Caps<'a> {
    pub market: &'a Market<'a>,
    pub game: &'a Game,
    pub menus: &'a [Menu],
    pub kept: &'a [Option<RBig>],
    pub meter: &'a Meter<'a>,
}

impl Caps<'_> {
    /// Each is on its menu. `None` leaves a menu as it is.
    pub fn of_items(&self) -> Result<Vec<Option<RBig>>, Error> {
        let market = self.market;
        let dearest = if market.prices_weights() { self.dearest_weight() } else { self.dearest_profit()? };
        self.keeping_links(|menu| match menu.at_least(&dearest) {
            _ if !market.has_endless_curves() => Some(dearest.clone()),
            Some(price) if menu.cap().is_none() => Some(price * RBig::from(FAR)),
            _ => None,
        })
    }

    fn of_buyers(&self, number: impl Fn(&Buyer) -> RBig) -> RBig {
        self.market.buyers.iter().map(number).max().unwrap_or_default()
    }

    /// Such an item never fits. Where it can be cut, it is behind every rival that it can be behind, and too poor for
    /// every buyer who has a `min_rate`.
    fn dearest_weight(&self) -> RBig {
        let of_buyer = |buyer: &Buyer| {
            let capacity = buyer.weight(buyer.whole_capacity());
            if !self.market.cuts() {
                return capacity;
            }
            let profit = largest(buyer.leader(), |item| item.profit).max(RBig::ONE);
            let poor = buyer.last_key.as_ref().map_or(RBig::ZERO, |key| key * &profit);
            capacity.max(poor).max(largest(&buyer.rivals, |rival| rival.weight) * profit * &buyer.unit)
        };
        self.of_buyers(of_buyer) + RBig::ONE
    }

    /// To sell even the least share of such an item earns less than some allowed list does, whatever else is sold.
    fn dearest_profit(&self) -> Result<RBig, Error> {
        let market = self.market;
        // If any list is allowed, then so is one below these caps. It loses no more than it pays.
        let mut paid = RBig::ZERO;
        if !market.may_sell_nothing {
            let caps = self.keeping_links(|_| Some(RBig::ZERO))?;
            paid =
                (0..caps.len()).filter_map(|item| self.highest(item, &caps[item])).fold(paid, |a, b| a + b);
        }
        let at_stake = |buyer: &Buyer| {
            let profits = RBig::from(buyer.leader().iter().map(|item| item.profit).sum::<u128>());
            &buyer.count * (&buyer.unit * profits + &paid)
        };
        let all = market.buyers.iter().map(at_stake).fold(RBig::ONE, |sum, stake| sum + stake);
        let fewest = market.buyers.iter().map(|buyer| &buyer.count).fold(&RBig::ONE, Ord::min).clone();
        let heaviest = self.of_buyers(|buyer| largest(buyer.leader(), |item| item.weight));
        Ok(all / fewest * if market.cuts() { heaviest.max(RBig::ONE) } else { RBig::ONE })
    }

    /// The highest price of the item under this cap.
    fn highest(&self, item: usize, cap: &Option<RBig>) -> Option<RBig> {
        cap.as_ref().or(self.menus[item].cap()).max(self.kept[item].as_ref()).cloned()
    }

    /// Caps from `least` on, raised until they keep the links.
    fn keeping_links(&self, least: impl Fn(&Menu) -> Option<RBig>) -> Result<Vec<Option<RBig>>, Error> {
        let first = |(menu, kept): (&Menu, &Option<RBig>)| {
            menu.at_least(&least(menu)?.max(kept.clone().unwrap_or_default()))
        };
        let mut caps: Vec<_> = self.menus.iter().zip(self.kept).map(first).collect();
        let linked: Vec<_> = (0..caps.len()).filter(|&item| self.market.links.has(item)).collect();
        for component in self.market.links.components(&linked) {
            let first: Vec<_> = component.iter().map(|&item| caps[item].clone()).collect();
            if !self.raise(&component, &mut caps)? {
                component.iter().zip(first).for_each(|(&item, cap)| caps[item] = cap);
                self.raise_above_every_vertex(&component, &mut caps)?;
            }
        }
        Ok(caps)
    }

    /// False if a cycle of links keeps raising them.
    fn raise(&self, component: &[usize], caps: &mut [Option<RBig>]) -> Result<bool, Error> {
        let mut waiting: VecDeque<_> = component.iter().copied().collect();
        for _ in 0..PASSES * component.len() {
            let Some(item) = waiting.pop_front() else { return Ok(true) };
            let Some(highest) = self.highest(item, &caps[item]) else { continue };
            for link in self.market.links.of(item).filter(|link| link.lower == item) {
                self.meter.spend(STEPS_PER_LINK).map_err(|stop| Error::Stopped(stop.into()))?;
                let least = link.least(&highest);
                if caps[link.upper].as_ref().is_some_and(|cap| *cap < least) {
                    caps[link.upper] = self.menus[link.upper].at_least(&least);
                    waiting.push_back(link.upper);
                }
            }
        }
        Ok(false)
    }

    /// Whichever of the n items are offered, their least prices that keep the links are within n × Δ steps of a vertex,
    /// where Δ bounds the subdeterminants (Cook, Gerards, Schrijver and Tardos, 1986):
    ///
    /// ```text
    /// price ≤ (2n + 1) × Δ × size,    Δ = entry^n,    size ≥ every constant and every step
    /// ```
    ///
    /// With each price counted in its steps, a link has two whole factors of opposite sign, and neither is above `entry`.
    /// So a cycle of links has the difference of two products for its determinant, and that is no larger than either.
    fn raise_above_every_vertex(&self, component: &[usize], caps: &mut [Option<RBig>]) -> Result<(), Error> {
        if component
            .iter()
            .all(|&item| self.menus[item].cap().is_some() || self.menus[item].floor().is_none())
        {
            component.iter().for_each(|&item| caps[item] = None);
            return Ok(());
        }
        let links = || component.iter().flat_map(|&item| self.market.links.of(item));
        let steps = component.iter().filter_map(|&item| match &self.menus[item] {
            Menu::Steps { step, .. } | Menu::Endings { step, .. } => Some(step),
            Menu::Band { .. } | Menu::List(_) => None,
        });
        let common = steps.clone().fold(RBig::ZERO, |common, step| common_step(&common, step));
        let factors = links().map(|link| link.times.numerator().max(link.times.denominator().as_ibig()));
        let entry = factors.fold(&IBig::ONE, Ord::max)
            * steps.max().map_or(IBig::ONE, |longest| (longest / common).ceil());
        let constants = component.iter().flat_map(|&item| {
            self.menus[item].numbers().into_iter().cloned().chain(self.highest(item, &caps[item]))
        });
        let size = constants.chain(links().map(|link| link.plus.clone().abs())).fold(RBig::ONE, Ord::max);
        if (&entry - IBig::ONE).bit_len().saturating_mul(component.len()) > MOST_BITS {
            return Err(Error::Input(format!(
                "the links of {} drive each other's prices up without end; give these items a max_price",
                named(self.game, component)
            )));
        }
        let cap = RBig::from(entry.pow(component.len()) * (2 * component.len() + 1)) * size;
        component.iter().for_each(|&item| caps[item] = self.menus[item].at_least(&cap));
        Ok(())
    }
}

fn largest(items: &[WholeItem], number: fn(&WholeItem) -> u128) -> RBig {
    items.iter().map(number).max().unwrap_or(0).into()
}
