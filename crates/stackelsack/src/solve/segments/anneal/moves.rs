//! The changes that a walk tries. Most put an ask on the very edge of what one buyer accepts, as the best asks are.

use super::shelf::{Change, NOT_OFFERED};
use super::walk::Walk;
use crate::Follower;
use crate::kernel::random::Random;
use crate::tuning::segments::Move;

/// Where only the order of the items counts, asks keep up to so many ticks apart, so that others can come between.
const SPACING: f64 = 40.0;
const BISECTIONS: usize = 30;

/// The move whose share holds this number below 100.
fn drawn(shares: &[(Move, usize)], percent: usize) -> Move {
    let mut total = 0;
    let holds = |(_, share): &&(Move, usize)| {
        total += share;
        percent < total
    };
    shares.iter().find(holds).map_or(Move::Limit, |&(kind, _)| kind)
}

impl Walk<'_> {
    /// Fills `changes` with up to two, and those that the rules then ask for.
    pub fn propose(&mut self, random: &mut Random, changes: &mut Vec<Change>) {
        changes.clear();
        let (item, other) = (random.index(self.asks.len()), random.index(self.asks.len()));
        let buyer = random.index(self.shelves.len());
        let other =
            if self.shelves[buyer].has_labels { self.alternative(item, other, random) } else { other };
        let is_by_order = match self.follower {
            Follower::Greedy | Follower::Fractional => !self.market.prices_weights(),
            Follower::Optimal => false,
        };
        let (ask, percent, numbers) = (self.asks[item], random.index(100), self.market.numbers);
        let kind = drawn(if is_by_order { numbers.moves_by_order } else { numbers.moves }, percent);
        let has_other = item != other && self.asks[other] != NOT_OFFERED;
        let shift = (random.fraction() - 0.5) * ask.abs().max(1.0) * (-6.0 * random.fraction()).exp2() * 1.5;
        let to = match kind {
            _ if ask == NOT_OFFERED && percent < 50 => self.limit(buyer, item, &[], random),
            _ if ask == NOT_OFFERED => self.ahead_of_any(buyer, item, random),
            Move::Withdraw if self.market.axes[item].today.is_some() && random.index(2) == 0 => {
                changes.extend(self.market.axes[item].rough.may_stay.then(|| self.to_today(item)));
                return self.finish(changes, random);
            }
            Move::Withdraw => NOT_OFFERED,
            Move::Anywhere => self.anywhere(item, random),
            Move::Swap if has_other => {
                let sizes = &self.shelves[buyer].buyer.sizes;
                let ratio = if is_by_order && sizes[item] * sizes[other] > 0.0 {
                    sizes[item] / sizes[other]
                } else {
                    1.0
                };
                changes.push(self.change(other, ask / ratio));
                self.asks[other] * ratio
            }
            Move::Swap | Move::AheadOfAny => self.ahead_of_any(buyer, item, random),
            Move::AheadOfNear => self.ahead_of_near(buyer, item, random),
            Move::Shift => self.stepped(item, shift),
            Move::Trade | Move::ShiftAndLimit if has_other => {
                let shift = shift * self.asks[other].abs() / ask.abs().max(1.0);
                changes.push(self.change(other, self.stepped(other, shift)));
                let made_up = ask + self.asks[other] - changes[0].to;
                if kind == Move::Trade { made_up } else { self.limit(buyer, item, changes, random) }
            }
            Move::Trade | Move::ShiftAndLimit | Move::Limit => self.limit(buyer, item, &[], random),
        };
        changes.push(self.change(item, to));
        self.finish(changes, random);
    }

    fn finish(&mut self, changes: &mut Vec<Change>, random: &mut Random) {
        changes.retain(|change| change.to != change.from);
        if self.market.has_list_rules() && !self.comply(changes, random) {
            changes.clear();
        }
    }

    /// Mostly an item with the same label, as that is what buyers turn to.
    fn alternative(&mut self, item: usize, other: usize, random: &mut Random) -> usize {
        let labels = &self.market.buyers[0].labels[..self.asks.len()];
        self.bench.steps += 2 * labels.len();
        let mut alternatives =
            (0..labels.len()).filter(|&other| other != item && labels[other] == labels[item]);
        match alternatives.clone().count() {
            count if count > 0 && random.index(4) > 0 => {
                alternatives.nth(random.index(count)).unwrap_or(other)
            }
            _ => other,
        }
    }

    /// Rounds away from the present ask, so that a coarse menu still moves.
    fn stepped(&self, item: usize, shift: f64) -> f64 {
        let ask = self.asks[item] + shift;
        if shift > 0.0 { self.market.axes[item].rough.down_to(ask) } else { ask }
    }

    fn anywhere(&self, item: usize, random: &mut Random) -> f64 {
        let axis = &self.market.axes[item].rough;
        let reach = (axis.high - axis.low).min(axis.usual) * 1.1 * random.fraction();
        match self.market.prices_weights() {
            true if self.market.is_curved() && random.index(4) == 0 => {
                axis.usual * 1e8f64.powf(random.fraction())
            }
            true => axis.low + reach,
            false => axis.high - reach,
        }
    }

    fn without(&mut self, buyer: usize, item: usize, earlier: &[Change]) {
        let gone = self.change(item, NOT_OFFERED);
        self.shelves[buyer].lay_out(&[earlier.first().copied().unwrap_or(gone), gone], &mut self.bench);
    }

    fn ahead_of_any(&mut self, buyer: usize, item: usize, random: &mut Random) -> f64 {
        self.without(buyer, item, &[]);
        self.ahead_of(buyer, item, random.index(self.bench.entries.len() + 1), random)
    }

    fn ahead_of_near(&mut self, buyer: usize, item: usize, random: &mut Random) -> f64 {
        self.without(buyer, item, &[]);
        let key = self.asks[item] / self.shelves[buyer].buyer.sizes[item];
        let place = self.bench.entries.partition_point(|entry| entry.key < key);
        let reach = 1 << random.index(4);
        self.ahead_of(buyer, item, (place + random.index(2 * reach + 1)).saturating_sub(reach), random)
    }

    /// A high ask ahead of the entry at this place on the bench.
    fn ahead_of(&self, buyer: usize, item: usize, place: usize, random: &mut Random) -> f64 {
        let (size, axis) = (self.shelves[buyer].buyer.sizes[item], &self.market.axes[item]);
        let ask_at = |place: usize| {
            self.bench.entries.get(place).map(|entry| entry.key * size).filter(|ask| ask.is_finite())
        };
        let Some(tie) = ask_at(place) else { return axis.rough.high.min(axis.rough.usual) };
        let before = place.checked_sub(1).and_then(ask_at).unwrap_or(f64::NEG_INFINITY);
        if axis.is_band() && !self.market.prices_weights() {
            tie - random.fraction() * SPACING.min(tie - before)
        } else {
            tie + 0.001 - random.index(2) as f64
        }
    }

    /// The highest ask at which the buyer still packs the item.
    fn limit(&mut self, buyer: usize, item: usize, earlier: &[Change], random: &mut Random) -> f64 {
        let shelf = &self.shelves[buyer];
        // At the limit itself the item may lose a tie.
        let richest =
            shelf.buyer.limits.get(item).map_or(f64::INFINITY, |limit| limit - f64::from(shelf.is_against));
        if shelf.has_labels {
            self.limit_among_alternatives(buyer, item, earlier, richest)
        } else {
            self.limit_of_room(buyer, item, earlier, random).min(richest)
        }
    }

    /// By bisection on the menu.
    fn limit_among_alternatives(
        &mut self,
        buyer: usize,
        item: usize,
        earlier: &[Change],
        richest: f64,
    ) -> f64 {
        let (shelf, axis, from) = (&self.shelves[buyer], &self.market.axes[item].rough, self.asks[item]);
        if axis.is_empty() {
            return NOT_OFFERED;
        }
        let mut changes = [earlier, &[Change { item, from, to: from }]].concat();
        let highest = axis.up_to(richest.min(axis.usual));
        let (mut taken, mut refused, mut ask) = (axis.down_to(highest - 4.0 * axis.usual), highest, highest);
        for _ in 0..BISECTIONS {
            let mut is_taken = false;
            changes[earlier.len()].to = ask;
            shelf.pack(&changes, &mut self.bench, |entry| is_taken |= entry.item as usize == item);
            *if is_taken { &mut taken } else { &mut refused } = ask;
            ask = axis.up_to((taken + refused) / 2.0).max(axis.down_to(taken + 1.0));
            if ask >= refused {
                break;
            }
        }
        taken
    }

    fn limit_of_room(&mut self, buyer: usize, item: usize, earlier: &[Change], random: &mut Random) -> f64 {
        let cuts = match self.follower {
            Follower::Greedy => false,
            Follower::Fractional => true,
            Follower::Optimal => return self.limit_of_optimal(buyer, item, earlier) - random.index(2) as f64,
        };
        self.without(buyer, item, earlier);
        let (size, mut room) = (self.shelves[buyer].buyer.sizes[item], self.shelves[buyer].buyer.capacity);
        for (place, entry) in self.bench.entries.iter().enumerate() {
            let weight = if self.market.prices_weights() { entry.key * size } else { size };
            if self.market.prices_weights() && weight > room && !cuts {
                return room;
            }
            if entry.weight <= room {
                room -= entry.weight;
                if weight > room && !cuts {
                    return self.ahead_of(buyer, item, place, random);
                }
            } else if cuts {
                return self.ahead_of(buyer, item, place, random);
            }
        }
        if self.market.prices_weights() { room } else { 0.0 }
    }

    fn limit_of_optimal(&mut self, buyer: usize, item: usize, earlier: &[Change]) -> f64 {
        let (shelf, from) = (&self.shelves[buyer], self.asks[item]);
        let mut profit_at = |to: f64| {
            let changes: Vec<_> = earlier.iter().copied().chain([Change { item, from, to }]).collect();
            shelf.best_set(&changes, &mut self.bench).profit
        };
        let without = profit_at(NOT_OFFERED);
        if !self.market.prices_weights() {
            // At this price the item is packed if it fits, and every tick less takes a tick off the profit.
            let ample = without + 1.0 - shelf.buyer.limits.get(item).unwrap_or(&0.0);
            return profit_at(-ample) - ample - without;
        }
        let (mut taken, mut refused) = (0.0, shelf.buyer.capacity + 1.0);
        for _ in 0..BISECTIONS {
            let middle = ((taken + refused) / 2.0).floor();
            *if profit_at(middle) > without { &mut taken } else { &mut refused } = middle;
        }
        taken
    }
}
