//! The reasons of the optimal follower: no other set of the leader's items, with the best rivals beside it, does better.

use std::borrow::Cow;

use dashu_ratio::RBig;

use super::gain::Gain;
use super::reasons::{Reasons, Visit};
use crate::Ties;
use crate::budget::Stop;
use crate::game::WholeItem;
use crate::kernel::linear::{HalfSpace, Linear};

const STEPS_PER_SET: usize = 2500;
const BYTES_PER_SET: usize = 2000;

/// Some of the leader's items, with different labels.
#[derive(Default)]
struct Set {
    asks: Linear,
    size: u128,
    gain: Linear,
    /// The place of the Pareto list of the rivals whose labels it leaves.
    pareto_list: usize,
}

type ParetoLists<'a> = [Cow<'a, [WholeItem]>];

impl Visit<'_> {
    pub(super) fn optimal(&self) -> Result<Reasons, Stop> {
        let Self { buyer, meter, .. } = self;
        let mut pareto_lists = vec![Cow::from(buyer.pareto_list(meter)?)];
        // The labels that each of them goes without.
        let mut served = vec![Vec::new()];
        let mut items: Vec<_> = self.region.offered().collect();
        items.sort_by_key(|&item| buyer.labels[item]);
        let (mut memory, mut of_fronts) = (meter.budget.reserve(0)?, 0);
        let mut sets = vec![Set::default()];
        for alternatives in items.chunk_by(|&a, &b| buyer.labels[a] == buyer.labels[b]) {
            let (label, without) = (buyer.labels[alternatives[0]], sets.len());
            let of_sets = (1 + alternatives.len()) * without * BYTES_PER_SET;
            memory.resize(of_sets + of_fronts)?;
            let is_contested = buyer.has_labels() && buyer.rival_labels().contains(&label);
            let new_fronts = if is_contested { pareto_lists.len() } else { 0 };
            for earlier in 0..new_fronts {
                served.push([&served[earlier][..], &[label]].concat());
                let pareto_list = buyer.pareto_list_without(&served[new_fronts + earlier], meter)?;
                of_fronts += size_of_val(&pareto_list[..]);
                memory.resize(of_sets + of_fronts)?;
                pareto_lists.push(pareto_list.into());
            }
            for &item in alternatives {
                let (size, earnings) = (buyer.size(&buyer.leader()[item]), self.earnings(item));
                for smaller in 0..without {
                    meter.spend(STEPS_PER_SET)?;
                    let Set { asks, size: before, gain, pareto_list } = &sets[smaller];
                    if self.market.prices_weights() || before + size <= buyer.whole_capacity() {
                        let (asks, gain) = (asks.clone() + &Linear::variable(item), gain.clone() + &earnings);
                        sets.push(Set {
                            asks,
                            size: before + size,
                            gain,
                            pareto_list: pareto_list + new_fronts,
                        });
                    }
                }
            }
        }
        if self.market.prices_weights() && buyer.last_key.is_none() {
            self.by_weights(&sets, &pareto_lists)
        } else {
            self.by_surplus(&sets, &pareto_lists)
        }
    }

    /// What the buyer makes as large as it can among equally profitable sets.
    fn favour(&self, set: &Set) -> Linear {
        if self.market.ties == Ties::Leader { set.gain.clone() } else { Linear::default() - &set.gain }
    }

    fn fits(&self, set: &Set, rivals: &WholeItem) -> HalfSpace {
        let room = self.buyer.weight(self.buyer.whole_capacity() - rivals.weight);
        let weight = if self.market.prices_weights() { set.asks.clone() } else { Linear::constant(set.size) };
        (weight - &Linear::constant(room)).at_most_zero()
    }

    /// The place of the best rivals that fit beside the set at the point. `None` if the set does not fit.
    fn beside(&self, set: &Set, pareto_lists: &ParetoLists) -> Option<usize> {
        let room = if self.market.prices_weights() {
            let room = RBig::from(self.buyer.whole_capacity()) - set.asks.at(self.point) / &self.buyer.unit;
            u128::try_from(room.floor()).ok()?
        } else {
            self.buyer.whole_capacity() - set.size
        };
        Some(pareto_lists[set.pareto_list].partition_point(|rivals| rivals.weight <= room) - 1)
    }

    /// Where each tick of an ask takes a tick off what the buyer maximises: prices are profits, or it has a `min_rate`.
    fn by_surplus(&self, sets: &[Set], pareto_lists: &ParetoLists) -> Result<Reasons, Stop> {
        let surplus = |set: &Set, rivals: &WholeItem| {
            let own = self.buyer.last_key.as_ref().map_or(RBig::ZERO, |key| key * RBig::from(set.size));
            Linear::constant(own + self.buyer.surplus(rivals)) - &set.asks
        };
        let best = self.best(sets, |set| {
            let rivals = &pareto_lists[set.pareto_list][self.beside(set, pareto_lists)?];
            Some((surplus(set, rivals).at(self.point), self.favour(set).at(self.point)))
        })?;
        let kept = &pareto_lists[best.pareto_list][self.beside(best, pareto_lists).unwrap_or(0)];
        let (best_surplus, best_favour) = (surplus(best, kept), self.favour(best));
        let mut half_spaces: Vec<_> = self.unsettled([self.fits(best, kept)]).collect();
        for set in sets {
            self.meter.spend(STEPS_PER_SET)?;
            let is_no_better = |rivals: &WholeItem| {
                let (lead, favoured) =
                    (surplus(set, rivals) - &best_surplus, self.favour(set) - &best_favour);
                // Where the two are worth the same, the asks drop out of the difference in favour.
                let on_a_tie =
                    if self.market.ties == Ties::Leader { favoured + &lead } else { favoured - &lead };
                HalfSpace { form: lead, is_strict: on_a_tie.constant > RBig::ZERO }
            };
            // With so many of the sets of rivals it does no better, and with the others it must not fit.
            let (pareto_list, mut harmless) =
                (&pareto_lists[set.pareto_list], self.beside(set, pareto_lists).map_or(0, |place| place + 1));
            if self.market.prices_weights() {
                self.meter.spend(STEPS_PER_SET * (1 + pareto_list.len().ilog2() as usize))?;
                harmless += pareto_list[harmless..]
                    .partition_point(|rivals| is_no_better(rivals).holds_at(self.point));
                half_spaces.extend(
                    self.unsettled(pareto_list.get(harmless).map(|rivals| self.fits(set, rivals).opposite())),
                );
            }
            half_spaces.extend(self.unsettled(pareto_list[..harmless].last().map(is_no_better)));
        }
        Ok(Reasons { gain: Gain::linear(best.gain.clone()), half_spaces })
    }

    /// Where asks only decide what fits.
    fn by_weights(&self, sets: &[Set], pareto_lists: &ParetoLists) -> Result<Reasons, Stop> {
        let beside = |set: &Set| Some(pareto_lists[set.pareto_list][self.beside(set, pareto_lists)?]);
        let best =
            self.best(sets, |set| Some((set.size + beside(set)?.profit, self.favour(set).at(self.point))))?;
        let kept = beside(best).unwrap_or(pareto_lists[0][0]);
        let profit = best.size + kept.profit;
        let mut half_spaces: Vec<_> = self.unsettled([self.fits(best, &kept)]).collect();
        for set in sets {
            self.meter.spend(STEPS_PER_SET)?;
            let pareto_list = &pareto_lists[set.pareto_list];
            let mut others = pareto_list
                [pareto_list.partition_point(|rivals| set.size + rivals.profit < profit)..]
                .iter()
                .peekable();
            let is_no_better = (self.favour(set) - &self.favour(best)).at_most_zero();
            // An equal profit does no harm while it is not favoured. Whatever else reaches that profit must not fit.
            if others
                .next_if(|rivals| set.size + rivals.profit == profit && is_no_better.holds_at(self.point))
                .is_some()
            {
                half_spaces.extend(self.unsettled([is_no_better]));
            }
            half_spaces.extend(self.unsettled(others.next().map(|rivals| self.fits(set, rivals).opposite())));
        }
        Ok(Reasons { gain: Gain::linear(best.gain.clone()), half_spaces })
    }

    fn best<'s, Merit: Ord>(
        &self,
        sets: &'s [Set],
        merit: impl Fn(&Set) -> Option<Merit>,
    ) -> Result<&'s Set, Stop> {
        let (mut best, mut highest) = (&sets[0], None);
        for set in sets {
            self.meter.spend(STEPS_PER_SET)?;
            let merit = merit(set);
            if merit > highest {
                (best, highest) = (set, merit);
            }
        }
        Ok(best)
    }
}
