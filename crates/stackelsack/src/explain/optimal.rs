//! The ranges against the optimal follower, who keeps its set until another is better for it.
//!
//! Each item takes one knapsack of the other items where prices are profits, and a few where they are weights.

use dashu_int::{IBig, UBig};

use super::Choice;
use super::range::{PriceRange, RangeEnd};
use crate::budget::{Meter, Stop};
use crate::follower::{best_among, favour};
use crate::{Model, Ties};

/// Some of the other items.
#[derive(Clone)]
struct Set {
    packed: Vec<bool>,
    weight: IBig,
    profit: IBig,
    /// What breaks a tie in profit.
    favour: IBig,
}

/// One of the leader's items, and the sets that the follower could pack instead.
struct Contest<'a> {
    choice: &'a Choice<'a>,
    meter: &'a Meter<'a>,
    order: &'a [usize],
    item: usize,
    /// The other items that the follower has packed.
    kept: Set,
    /// The price at which the item earns nothing.
    break_even: IBig,
}

/// Prices in halves of a whole unit. Every range ends at a whole unit, so an odd number stands for all prices between
/// two of them.
#[derive(Clone)]
struct Halves {
    low: IBig,
    high: IBig,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Down,
    Up,
}

enum Task {
    Search(Halves),
    /// The price at which the follower turns to another set, unless it does so at a nearer one.
    Found(RangeEnd),
}

/// Hands `found` the index and the range of each of the leader's items: the sold ones first, in case a limit is met.
pub(super) fn ranges(
    choice: &Choice,
    meter: &Meter,
    mut found: impl FnMut(usize, PriceRange),
) -> Result<(), Stop> {
    let order: Vec<_> = choice.response.order().collect();
    let (sold, unsold): (Vec<_>, Vec<_>) =
        choice.response.leader_indices().partition(|&index| choice.is_packed(index));
    let all = Set::new(choice, (0..order.len()).map(|index| choice.is_packed(index)).collect());
    let mut names = Vec::new();
    for item in sold.into_iter().chain(unsold) {
        meter.spend(order.len())?;
        let own = &choice.posted.offers[item];
        let mut kept = all.clone();
        if std::mem::take(&mut kept.packed[item]) {
            kept.weight -= &own.weight;
            kept.profit -= &own.profit;
            kept.favour -= favour(own, choice.posted.ties);
        }
        let break_even = match choice.model {
            Model::Objective => &own.profit + &own.gain,
            Model::Constraint => &own.weight - &own.gain,
            Model::Revenue => IBig::ZERO,
        };
        let contest = Contest { choice, meter, order: &order, item, kept, break_even };
        let range =
            if choice.model == Model::Objective { contest.as_profit()? } else { contest.as_weight()? };
        let rivals = range.high.iter().chain([&range.low]).map(|end| end.rivals.len()).sum();
        names.push(meter.reserve::<usize>(rivals)?);
        found(item, range);
    }
    Ok(())
}

impl Set {
    fn new(choice: &Choice, packed: Vec<bool>) -> Self {
        let (mut weight, mut profit, mut favoured) = (IBig::ZERO, IBig::ZERO, IBig::ZERO);
        for (offer, _) in choice.posted.offers.iter().zip(&packed).filter(|(_, packed)| **packed) {
            weight += &offer.weight;
            profit += &offer.profit;
            favoured += favour(offer, choice.posted.ties);
        }
        Self { packed, weight, profit, favour: favoured }
    }

    fn items_not_in(&self, other: &Self) -> Vec<usize> {
        (0..self.packed.len()).filter(|&index| self.packed[index] && !other.packed[index]).collect()
    }
}

impl Halves {
    fn is_empty(&self) -> bool {
        self.low > self.high
    }
}

impl Contest<'_> {
    fn is_sold(&self) -> bool {
        self.choice.is_packed(self.item)
    }

    fn favours_leader(&self) -> bool {
        self.choice.posted.ties == Ties::Leader
    }

    fn best_others(&self, capacity: &UBig) -> Result<Set, Stop> {
        let others = self.order.iter().copied().filter(|&index| index != self.item);
        Ok(Set::new(self.choice, best_among(self.choice.posted, others, capacity, self.meter)?.packed))
    }

    /// For a sold item, what the follower would take instead. For another, what it would give up.
    fn rivals(&self, other: &Set) -> Vec<usize> {
        let all = if self.is_sold() { other.items_not_in(&self.kept) } else { self.kept.items_not_in(other) };
        // An item without a profit only comes along.
        let has_profit = |index: &usize| !self.choice.posted.offers[*index].profit.is_zero();
        if all.iter().any(has_profit) { all.into_iter().filter(has_profit).collect() } else { all }
    }

    /// The price must make up for the difference between the best set with the item and the best one without.
    fn as_profit(&self) -> Result<PriceRange, Stop> {
        let (capacity, weight) = (&self.choice.posted.capacity, &self.choice.posted.offers[self.item].weight);
        if weight > capacity {
            return Ok(PriceRange::all());
        }
        let other = self.best_others(&if self.is_sold() { capacity.clone() } else { capacity - weight })?;
        let [with, without] = if self.is_sold() { [&self.kept, &other] } else { [&other, &self.kept] };
        let price = &without.profit - &with.profit;
        let gain = &self.break_even - &price;
        let lead = &with.favour - &without.favour + if self.favours_leader() { gain } else { -gain };
        let end = |is_closed| RangeEnd::new(price.clone(), is_closed, self.rivals(&other));
        Ok(match self.is_sold() {
            true => PriceRange::all().starting(end(lead >= IBig::ZERO)),
            false => PriceRange::all().to(end(lead <= IBig::ZERO)),
        })
    }

    fn as_weight(&self) -> Result<PriceRange, Stop> {
        let (capacity, own) = (&self.choice.posted.capacity, &self.choice.posted.offers[self.item]);
        let most = capacity.as_ibig() * 2u8;
        let without = if self.is_sold() { self.best_others(capacity)? } else { self.kept.clone() };
        let now = if own.is_offered { own.weight.as_ibig() * 2u8 } else { &most + 1u8 };
        let below = Halves { low: IBig::ZERO, high: (&now - 1u8).min(most.clone()) };
        let range = self
            .nearest_change(below, Way::Down, &without)?
            .into_iter()
            .fold(PriceRange::all(), PriceRange::starting);
        if !self.is_sold() {
            let above = Halves { low: now + 1u8, high: most };
            return Ok(self
                .nearest_change(above, Way::Up, &without)?
                .into_iter()
                .fold(range, PriceRange::to));
        }
        // A higher price only makes other sets with the item too heavy sooner. Of those without it, one counts.
        let range = range.to(RangeEnd::new(capacity - &self.kept.weight, true, Vec::new()));
        if without.profit < &self.kept.profit + &own.profit {
            return Ok(range);
        }
        let end = RangeEnd::new(self.tie_price(&self.kept, &without), true, self.rivals(&without));
        Ok(if self.favours_leader() { range.starting(end) } else { range.to(end) })
    }

    /// The weight price at which one set and the item earn the leader as much as another set alone.
    fn tie_price(&self, with: &Set, without: &Set) -> IBig {
        let lack = &without.favour - &with.favour;
        &self.break_even + if self.favours_leader() { lack } else { -lack }
    }

    /// Those of these prices at which the follower would rather have `other` and the item, if they fitted.
    fn tempting(&self, other: &Set, Halves { low, high }: Halves) -> Option<Halves> {
        let profit = &other.profit + &self.choice.posted.offers[self.item].profit;
        let tie = || self.tie_price(other, &self.kept) * 2u8;
        let prices = if self.is_sold() {
            ((&other.profit, &other.favour) > (&self.kept.profit, &self.kept.favour))
                .then_some(Halves { low, high })
        } else if profit != self.kept.profit {
            (profit > self.kept.profit).then_some(Halves { low, high })
        } else if self.favours_leader() {
            Some(Halves { low: low.max(tie() + 1u8), high })
        } else {
            Some(Halves { low, high: high.min(tie() - 1u8) })
        };
        prices.filter(|prices| !prices.is_empty())
    }

    /// Where a set with the item first beats the follower's choice, going this way through these prices.
    ///
    /// The best set beside the lowest price stays the best for as long as it fits. Beyond that all sets are worse, so
    /// the search goes on, by halves, only where this one would have tempted the follower.
    fn nearest_change(&self, prices: Halves, way: Way, at_zero: &Set) -> Result<Option<RangeEnd>, Stop> {
        let most = self.choice.posted.capacity.as_ibig() * 2u8;
        let mut tasks = vec![Task::Search(prices)];
        while let Some(task) = tasks.pop() {
            let prices = match task {
                Task::Found(end) => return Ok(Some(end)),
                Task::Search(prices) => prices,
            };
            let Some(Halves { low, high }) = self.tempting(at_zero, prices) else { continue };
            let (_, room) = ((&most - &low) / 2u8).into_parts();
            let best =
                if at_zero.weight <= *room.as_ibig() { at_zero.clone() } else { self.best_others(&room)? };
            let fits_to = (&most - &best.weight * 2u8).min(high.clone());
            let mut next = Vec::new();
            if let Some(change) = self.tempting(&best, Halves { low, high: fits_to.clone() }) {
                let nearest = if way == Way::Down { change.high } else { change.low };
                let is_between = &nearest % 2u8 != 0;
                let price = (nearest + u8::from(way == Way::Down)) / 2u8;
                next.push(Task::Found(RangeEnd::new(price, is_between, self.rivals(&best))));
            }
            if let Some(Halves { low, high }) = self.tempting(&best, Halves { low: fits_to + 1u8, high }) {
                let middle = (&low + &high) / 2u8;
                next.push(Task::Search(Halves { low, high: middle.clone() }));
                next.push(Task::Search(Halves { low: middle + 1u8, high }));
            }
            if way == Way::Up {
                next.reverse();
            }
            tasks.append(&mut next);
        }
        Ok(None)
    }
}
