//! The Lagrangian bound of a node. Items may be cut, but stand only where they fit whole.
//!
//! Stage k has the rate r[k] and the demand d[k]; item i has the size s[i] and the gain g[i], and x[i,k] puts it there.
//!
//! ```text
//! max  Σ earns[i,k] x[i,k]
//!      Σ{j ≤ k} Σ{i} takes[i,j] x[i,j]  ≥  Σ{j ≤ k} d[j]     for each k; ≤ for the last stage of the objective model
//!      Σ{k} x[i,k] ≤ 1, or = 1 if i is sold;   x[i,k] = 0 behind the latest stage of i
//!
//! objective model:      earns = g − r·s    takes = s
//! prices are weights:   earns = g          takes = s / r
//! ```
//!
//! The rows of the stages are relaxed. Their multipliers add up to one number λ[k] for a unit of room in each stage, and
//! have the right signs if λ never falls, and ends at 0 or more in the objective model and at 0 or less in the others:
//!
//! ```text
//! bound = earned + Σ λ[k] d[k] + Σ{i} max{k} (earns[i,k] − λ[k] takes[i,k])
//! ```
//!
//! The bracket is the item's *reduced gain*, and an item that need not be sold has 0 to choose too. Any such λ gives a
//! bound, so `chain` looks for the best in bare floats, and only the formula runs in [`Rough`].

use super::cardinality::Cardinality;
use super::chain::{Chain, Step};
use super::node::Latest;
use super::stages::{Rest, Share, Stages};
use super::stock::Stock;
use super::strategy::Place;
use crate::kernel::float::{Rough, rough};

/// An item that has no slot yet.
#[derive(Clone, Copy)]
pub(super) struct Unplaced {
    pub index: usize,
    /// The latest stage that it can stand in.
    pub latest: usize,
    pub share: Share,
    pub is_sold: bool,
    /// Its term in the bound.
    pub best: f64,
}

pub(super) struct Relaxation {
    pub bound: f64,
    pub stages: Stages,
    pub unplaced: Vec<Unplaced>,
    pub cardinality: Cardinality,
    /// λ.
    per_room: Vec<f64>,
    /// No more than a unit of size loses in any stage up to this one: r + λ, or where prices are weights λ / r.
    per_size: Vec<f64>,
}

impl Relaxation {
    /// `None` if an item that must be sold fits nowhere.
    pub fn new(stock: &Stock, stages: Stages, places: &[Place], latest: Latest) -> Option<Self> {
        let mut unplaced = Vec::with_capacity(places.len());
        for (index, (item, &place)) in stock.items.iter().zip(places).enumerate() {
            let is_sold = match place {
                Place::Open => false,
                Place::Sold => true,
                Place::Unsold | Place::In(_) => continue,
            };
            let weight = if stock.prices_weights { -item.gain } else { item.size };
            let Some(last) = stages.reached_by(weight).checked_sub(1) else {
                if is_sold { return None } else { continue }
            };
            let latest = last.min(latest.slot_of(item));
            unplaced.push(Unplaced { index, latest, share: Share::of(item), is_sold, best: 0.0 });
        }
        let mut relaxation = Self {
            bound: f64::INFINITY,
            stages,
            unplaced,
            cardinality: Cardinality::default(),
            per_room: Vec::new(),
            per_size: Vec::new(),
        };
        relaxation.solve_with(Cardinality::default());
        Some(relaxation)
    }

    pub fn solve_with(&mut self, cardinality: Cardinality) -> f64 {
        self.cardinality = cardinality;
        self.evaluate(self.best_multipliers());
        self.bound
    }

    /// The item's gain less the cardinality multiplier.
    fn gain(&self, item: &Unplaced) -> Rough {
        Rough::rounded(item.share.gain) - Rough::exact(self.cardinality.multiplier)
    }

    /// An item in the last slot counts too. If that is a bonus beyond its cost, the excess is in its own term.
    fn rest(&self) -> Option<Rest> {
        let rest = self.stages.rest?;
        let gain = Rough::exact(rest.gain) - Rough::exact(self.cardinality.multiplier.min(0.0));
        Some(Rest { gain: gain.high().min(0.0), ..rest })
    }

    /// No more than this size loses in any stage up to this one.
    fn loss(&self, size: f64, stage: usize) -> Rough {
        Rough::rounded(size * self.per_size[stage])
    }

    /// No less than the reduced gain in any stage up to this one.
    pub fn reduced_gain(&self, item: &Unplaced, stage: usize) -> f64 {
        (self.gain(item) - self.loss(item.share.size, stage)).high()
    }

    /// The stages in which the item's reduced gain may be above `least`, the latest first.
    pub fn stages_above(&self, item: &Unplaced, least: f64) -> impl Iterator<Item = usize> {
        (0..=item.latest).rev().take_while(move |&stage| self.reduced_gain(item, stage) > least)
    }

    /// The item's reduced gain if it takes the rest from the last slot, less the term that the bound has for the rest.
    pub fn reduced_gain_as_last(&self, item: &Unplaced) -> f64 {
        let last = self.per_room.len() - 1;
        let Some(rest) = self.rest().filter(|_| item.latest == last) else { return f64::NEG_INFINITY };
        (self.gain(item) - Rough::exact(rest.gain).max(rest.room * self.per_room[last])).high()
    }

    fn best_reduced_gain(&self, item: &Unplaced) -> f64 {
        let if_sold = self.reduced_gain(item, item.latest);
        if item.is_sold { if_sold } else { if_sold.max(0.0) }
    }

    fn best_multipliers(&self) -> Vec<f64> {
        let Stages { all: ref stages, prices_weights, .. } = self.stages;
        // The items of each stage, as linked lists.
        let mut first = vec![None; stages.len()];
        let next: Vec<_> =
            (0u32..).zip(&self.unplaced).map(|(at, item)| first[item.latest].replace(at)).collect();

        let mut chain = Chain::new(!prices_weights, self.unplaced.len() + stages.len(), stages.len());
        if let Some((Rest { room, gain }, last)) = self.rest().zip(stages.last()) {
            chain.add_item(Share { size: room.estimate() * last.rate, gain });
        }
        for (at, stage) in stages.iter().enumerate().rev() {
            for item in std::iter::successors(first[at], |&item| next[item as usize]) {
                let item = &self.unplaced[item as usize];
                if item.is_sold {
                    chain.add_demand(-item.share.size)
                } else {
                    chain.add_item(Share { gain: self.gain(item).estimate(), ..item.share })
                }
            }
            if let Some(rival) = stage.rival {
                chain.add_item(rival);
            }
            chain.add_demand(stage.demand.estimate() * if prices_weights { stage.rate } else { 1.0 });
            if let Some(earlier) = at.checked_sub(1).map(|at| stages[at].rate.max(stage.rate)) {
                chain.step_forward(match prices_weights {
                    true => Step { times: stage.rate / earlier, plus: 0.0 },
                    false => Step { times: 1.0, plus: earlier - stage.rate },
                });
            }
        }
        let mut per_room = chain.multipliers();
        for (multiplier, stage) in per_room.iter_mut().zip(stages) {
            *multiplier = if prices_weights { *multiplier * stage.rate } else { *multiplier - stage.rate };
        }
        per_room
    }

    /// Sets the bound to that of this λ.
    fn evaluate(&mut self, mut per_room: Vec<f64>) {
        let Stages { all: ref stages, prices_weights, earned, .. } = self.stages;
        // The signs are part of the proof, and so are not left to rounding.
        let mut most = if prices_weights { 0.0 } else { per_room[stages.len() - 1].max(0.0) };
        if !prices_weights {
            per_room[stages.len() - 1] = most;
        }
        for multiplier in per_room.iter_mut().rev() {
            most = multiplier.min(most);
            *multiplier = most;
        }
        let mut least = f64::INFINITY;
        let per_size = stages.iter().zip(&per_room).map(|(stage, &multiplier)| {
            let own = match prices_weights {
                true => Rough::exact(multiplier) / stage.rate,
                false => Rough::exact(multiplier) + Rough::rounded(stage.rate),
            };
            least = least.min(own.low());
            least
        });
        (self.per_size, self.per_room) = (per_size.collect(), per_room);

        let mut bound = earned + Rough::exact(self.cardinality.multiplier) * self.cardinality.count;
        for (at, stage) in stages.iter().enumerate() {
            bound += stage.demand * self.per_room[at];
            if let Some(rival) = stage.rival {
                bound += (Rough::rounded(rival.gain) - self.loss(rival.size, at)).max(Rough::ZERO);
            }
        }
        if let Some(Rest { room, gain }) = self.rest() {
            bound += (Rough::exact(gain) - room * self.per_room[stages.len() - 1]).max(Rough::ZERO);
        }
        let (mut sum, mut magnitude) = (0.0, 0.0);
        for at in 0..self.unplaced.len() {
            let best = self.best_reduced_gain(&self.unplaced[at]);
            (self.unplaced[at].best, sum, magnitude) = (best, sum + best, magnitude + best.abs());
        }
        self.bound = (bound + Rough::of_sum(sum, self.unplaced.len(), magnitude)).high();
    }

    /// What a unit of the knapsack's room in this stage earns the leader, at λ.
    pub fn worth_of_room(&self, stage: usize) -> f64 {
        self.per_room[stage] + f64::from(self.stages.prices_weights)
    }

    /// Whether the items have size to spare at no cost, so that the bound is just the room.
    pub fn is_degenerate(&self) -> bool {
        self.stages.prices_weights
            && self.per_room[0] == 0.0
            && self.unplaced.iter().all(|item| item.share.gain == 0.0)
    }

    /// `None` if the item has a slot, or fits none.
    pub fn latest_stage(&self, item: usize) -> Option<usize> {
        self.unplaced
            .binary_search_by_key(&item, |unplaced| unplaced.index)
            .ok()
            .map(|at| self.unplaced[at].latest)
    }

    /// About what is at stake in placing an item of this size.
    pub fn stake(&self, size: i128) -> f64 {
        let rate = self.stages.all[0].rate;
        rough(size) * if self.stages.prices_weights { 1.0 / rate } else { self.per_size[0].max(rate) }
    }
}
