//! The reasons of the optimal follower: no other set of the leader's items, with the best rivals beside it, does better.

use dashu_ratio::RBig;

use super::gain::Gain;
use super::reasons::{Reasons, Visit};
use crate::Ties;
use crate::budget::Stop;
use crate::game::WholeItem;
use crate::kernel::linear::{HalfSpace, Linear, Term};

const STEPS_PER_SET: usize = 2500;
const BYTES_PER_SET: usize = 2000;

/// Some of the leader's items.
#[derive(Default)]
struct Set {
    asks: Linear,
    size: u128,
    gain: Linear,
}

impl Visit<'_> {
    pub(super) fn optimal(&self) -> Result<Reasons, Stop> {
        let front = self.buyer.front(self.meter)?;
        let mut memory = self.meter.budget.reserve(0)?;
        let mut sets = vec![Set::default()];
        for item in self.region.offered() {
            memory.resize(2 * sets.len() * BYTES_PER_SET)?;
            let (size, earnings) = (self.buyer.size(&self.buyer.leader()[item]), self.earnings(item));
            for smaller in 0..sets.len() {
                self.meter.spend(STEPS_PER_SET)?;
                let Set { asks, size: before, gain } = &sets[smaller];
                if self.market.prices_weigh() || before + size <= self.buyer.whole_capacity() {
                    let mut asks = asks.clone();
                    asks.terms.push(Term { variable: item, factor: RBig::ONE });
                    sets.push(Set { asks, size: before + size, gain: gain.clone() + &earnings });
                }
            }
        }
        if self.market.prices_weigh() { self.by_weights(&sets, front) } else { self.by_profits(&sets, front) }
    }

    /// What the buyer makes as large as it can among equally profitable sets.
    fn favour(&self, set: &Set) -> Linear {
        if self.market.ties == Ties::Leader { set.gain.clone() } else { Linear::default() - &set.gain }
    }

    fn by_profits(&self, sets: &[Set], front: &[WholeItem]) -> Result<Reasons, Stop> {
        let profit = |set: &Set| {
            let room = self.buyer.whole_capacity() - set.size;
            let rivals = front[front.partition_point(|rivals| rivals.weight <= room) - 1];
            Linear::constant(&self.buyer.unit * RBig::from(rivals.profit)) - &set.asks
        };
        let best =
            self.best(sets, |set| Some((profit(set).at(self.point), self.favour(set).at(self.point))))?;
        let (best_profit, best_favour) = (profit(best), self.favour(best));
        let mut half_spaces = Vec::new();
        for set in sets {
            self.meter.spend(STEPS_PER_SET)?;
            let (lead, favoured) = (profit(set) - &best_profit, self.favour(set) - &best_favour);
            // Where the two profits are equal, the asks drop out of the difference in favour.
            let on_a_tie = if self.market.ties == Ties::Leader { favoured + &lead } else { favoured - &lead };
            half_spaces.extend(
                self.unsettled([HalfSpace { form: lead, is_strict: on_a_tie.constant > RBig::ZERO }]),
            );
        }
        Ok(Reasons { gain: Gain::linear(best.gain.clone()), half_spaces })
    }

    fn by_weights(&self, sets: &[Set], front: &[WholeItem]) -> Result<Reasons, Stop> {
        let fits = |set: &Set, rivals: &WholeItem| {
            let room = self.buyer.weight(self.buyer.whole_capacity() - rivals.weight);
            (set.asks.clone() - &Linear::constant(room)).at_most_zero()
        };
        let beside = |set: &Set| {
            let room = RBig::from(self.buyer.whole_capacity()) - set.asks.at(self.point) / &self.buyer.unit;
            let room = u128::try_from(room.floor()).ok()?;
            Some(front[front.partition_point(|rivals| rivals.weight <= room) - 1])
        };
        let best =
            self.best(sets, |set| Some((set.size + beside(set)?.profit, self.favour(set).at(self.point))))?;
        let kept = beside(best).unwrap_or(front[0]);
        let profit = best.size + kept.profit;
        let mut half_spaces: Vec<_> = self.unsettled([fits(best, &kept)]).collect();
        for set in sets {
            self.meter.spend(STEPS_PER_SET)?;
            let mut others =
                front[front.partition_point(|rivals| set.size + rivals.profit < profit)..].iter().peekable();
            let is_no_better = (self.favour(set) - &self.favour(best)).at_most_zero();
            // An equal profit does no harm while it is not favoured. Whatever else reaches that profit must not fit.
            if others
                .next_if(|rivals| set.size + rivals.profit == profit && is_no_better.holds_at(self.point))
                .is_some()
            {
                half_spaces.extend(self.unsettled([is_no_better]));
            }
            half_spaces.extend(self.unsettled(others.next().map(|rivals| fits(set, rivals).opposite())));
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
