//! One list of asks that changes step by step, and what it earns.

use super::super::market::Market;
use super::shelf::{Bench, Change, NOT_OFFERED, Shelf};
use crate::Follower;
use crate::budget::{Meter, Stop};
use crate::kernel::random::Random;
use crate::tuning::segments::Mechanism;

pub(super) struct Walk<'a> {
    pub market: &'a Market<'a>,
    /// What it takes the buyers for.
    pub follower: Follower,
    pub asks: Vec<f64>,
    pub value: f64,
    pub shelves: Vec<Shelf<'a>>,
    pub bench: Bench,
    /// No item of the leader's weighs less.
    lightest: f64,
}

impl<'a> Walk<'a> {
    /// Looks at one buyer in so many.
    pub fn new(market: &'a Market<'a>, asks: Vec<f64>, one_in: usize, meter: &Meter) -> Result<Self, Stop> {
        let follower = match market.follower {
            Follower::Optimal if !meter.tuning().uses(Mechanism::AnnealingKnapsack) => Follower::Greedy,
            Follower::Greedy | Follower::Fractional | Follower::Optimal => market.follower,
        };
        let mut walk = Self {
            market,
            follower,
            asks,
            value: 0.0,
            shelves: Vec::new(),
            bench: Bench::default(),
            lightest: 0.0,
        };
        for buyer in market.buyers.iter().step_by(one_in) {
            meter
                .spend(60 * (walk.asks.len() + buyer.rivals.len()) + std::mem::take(&mut walk.bench.steps))?;
            let shelf = Shelf::new(market, follower, buyer, &walk.asks, &mut walk.bench);
            walk.value += buyer.rough.stake * shelf.gain(&[], &mut walk.bench);
            walk.shelves.push(shelf);
        }
        let sizes = walk.shelves.iter().flat_map(|shelf| &shelf.buyer.sizes);
        walk.lightest = if market.prices_weights() { least(&walk.asks) } else { least(sizes) };
        Ok(walk)
    }

    /// Makes the changes if they earn at least `least_value`, and says so.
    pub fn try_out(&mut self, changes: &[Change], least_value: f64, meter: &Meter) -> Result<bool, Stop> {
        let new_weights = changes.iter().map(|change| &change.to).filter(|_| self.market.prices_weights());
        self.bench.lightest = self.lightest.min(least(new_weights));
        let mut value = 0.0;
        for shelves in self.shelves.chunks(64) {
            value += shelves
                .iter()
                .map(|shelf| shelf.buyer.stake * shelf.gain(changes, &mut self.bench))
                .sum::<f64>();
            meter.spend(std::mem::take(&mut self.bench.steps))?;
        }
        if value >= least_value {
            self.shelves.iter_mut().for_each(|shelf| shelf.commit(changes, &mut self.bench));
            changes.iter().for_each(|change| self.asks[change.item] = change.to);
            self.value = value;
            if self.market.prices_weights() {
                self.bench.steps += self.asks.len();
                self.lightest = least(&self.asks);
            }
        }
        Ok(value >= least_value)
    }

    /// Moves the item's ask to the highest allowed one up to `ask`.
    pub fn change(&self, item: usize, ask: f64) -> Change {
        let axis = &self.market.axes[item].rough;
        let to = if ask < NOT_OFFERED && !axis.is_empty() { axis.up_to(ask) } else { NOT_OFFERED };
        Change { item, from: self.asks[item], to }
    }

    /// Goes back to today's prices, withdraws items and shortens prices, wherever that costs nothing.
    pub fn tidy(&mut self, meter: &Meter) -> Result<(), Stop> {
        let random = &mut Random::seeded([0]);
        let whole = 1.0 / self.market.tick.to_f64().value();
        for item in 0..self.asks.len() {
            let ask = self.asks[item];
            let grains = std::iter::successors(Some(whole), |grain| Some(grain / 10.0))
                .take_while(|&grain| grain > 1.5);
            let short = grains.take(12).flat_map(|grain| {
                [(ask / grain).ceil(), (ask / grain).floor()].map(|count| count * grain.round())
            });
            let short = short.filter(|_| self.market.axes[item].is_band());
            let axis = &self.market.axes[item];
            let today = (axis.today.is_some() && axis.rough.may_stay).then(|| self.to_today(item));
            let others = [NOT_OFFERED].into_iter().chain(short).map(|ask| self.change(item, ask));
            for change in today.into_iter().chain(others).collect::<Vec<_>>() {
                let mut changes = vec![change];
                if change.to == change.from
                    || self.comply(&mut changes, random) && self.try_out(&changes, self.value, meter)?
                {
                    break;
                }
            }
        }
        Ok(())
    }
}

fn least<'a>(numbers: impl IntoIterator<Item = &'a f64>) -> f64 {
    numbers.into_iter().fold(f64::INFINITY, |least, &number| if number < least { number } else { least })
}
