//! The links of a game, each as one inequality between two prices or asks.
//!
//! All factors are above 0. So if two lists keep the links, then so do their minimum and their maximum, item by item.

use dashu_ratio::RBig;

use crate::kernel::linear::{HalfSpace, Linear};
use crate::{Game, Relation};

/// x[lower] ≤ times × x[upper] + plus, in ticks, where both are offered.
pub(super) struct Link {
    pub lower: usize,
    pub upper: usize,
    pub times: RBig,
    pub plus: RBig,
    pub rough: RoughLink,
}

/// The same in the nearest floats.
pub(super) struct RoughLink {
    pub times: f64,
    pub plus: f64,
}

impl Link {
    fn new(lower: usize, upper: usize, times: RBig, plus: RBig) -> Self {
        let rough = RoughLink { times: times.to_f64().value(), plus: plus.to_f64().value() };
        Self { lower, upper, times, plus, rough }
    }

    /// The most that the lower item may have beside this number of the upper one.
    pub fn most(&self, upper: &RBig) -> RBig {
        &self.times * upper + &self.plus
    }

    /// The least that the upper item may have beside this number of the lower one.
    pub fn least(&self, lower: &RBig) -> RBig {
        (lower - &self.plus) / &self.times
    }

    pub fn half_space(&self) -> HalfSpace {
        let most = Linear::variable(self.upper) * &self.times + &Linear::constant(self.plus.clone());
        (Linear::variable(self.lower) - &most).at_most_zero()
    }
}

pub(super) struct Links {
    pub all: Vec<Link>,
    /// For each item, where its links are in `all`. Empty if there are no links.
    places: Vec<Vec<usize>>,
}

impl Links {
    pub fn on_prices(game: &Game, tick: &RBig) -> Self {
        let mut all = Vec::new();
        for (link, [item, of]) in game.ranked_links() {
            let (times, plus) = (&link.times.0, &link.plus.0 / tick);
            if link.is != Relation::AtMost {
                all.push(Link::new(of, item, RBig::ONE / times, -&plus / times));
            }
            if link.is != Relation::AtLeast {
                all.push(Link::new(item, of, times.clone(), plus));
            }
        }
        let mut places = vec![Vec::new(); if all.is_empty() { 0 } else { game.scaled().leader.len() }];
        for (place, link) in all.iter().enumerate() {
            places[link.lower].push(place);
            places[link.upper].push(place);
        }
        Self { all, places }
    }

    /// The same links between minus the prices.
    pub fn negated(self) -> Self {
        let negated = |Link { lower, upper, times, plus, .. }| {
            Link::new(upper, lower, RBig::ONE / &times, plus / times)
        };
        Self { all: self.all.into_iter().map(negated).collect(), ..self }
    }

    pub fn of(&self, item: usize) -> impl Iterator<Item = &Link> + Clone {
        self.places.get(item).into_iter().flatten().map(|&place| &self.all[place])
    }

    pub fn has(&self, item: usize) -> bool {
        self.of(item).next().is_some()
    }

    /// The connected components among these rising items. Each is rising too.
    pub fn components(&self, items: &[usize]) -> Vec<Vec<usize>> {
        let (mut is_met, mut components) = (vec![false; items.len()], Vec::new());
        for (place, &first) in items.iter().enumerate() {
            if std::mem::replace(&mut is_met[place], true) {
                continue;
            }
            let (mut component, mut done) = (vec![first], 0);
            while let Some(&item) = component.get(done) {
                let ends = self.of(item).flat_map(|link| [link.lower, link.upper]);
                for place in ends.filter_map(|end| items.binary_search(&end).ok()) {
                    if !std::mem::replace(&mut is_met[place], true) {
                        component.push(items[place]);
                    }
                }
                done += 1;
            }
            component.sort_unstable();
            components.push(component);
        }
        components
    }
}
