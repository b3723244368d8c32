//! The ranges against the optimal follower, who keeps its set until another is better for it.
//!
//! Each item takes one knapsack of the other items where prices are profits, and a few where they are weights.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Choice;
use super::range::{PriceRange, RangeEnd};
use crate::budget::{Meter, Stop};
use crate::follower::{best_among, best_of_alternatives, favour};
use crate::{Model, Ties};

/// Some of the other items.
#[derive(Clone)]
struct Set {
    packed: Vec<bool>,
    weight: IBig,
    /// As [`Posted::surplus`](crate::follower::Posted::surplus), which without a `min_rate` is the profit.
    surplus: IBig,
    /// What breaks a tie in that.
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

/// Prices in halves of a tick, which is a whole unit over the numerator of `min_rate`, if there is one. Every range ends
/// at a whole tick, so an odd number stands for all prices between two of them.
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
            kept.surplus -= choice.posted.surplus(own);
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
        let (mut weight, mut surplus, mut favoured) = (IBig::ZERO, IBig::ZERO, IBig::ZERO);
        for (offer, _) in choice.posted.offers.iter().zip(&packed).filter(|(_, packed)| **packed) {
            weight += &offer.weight;
            surplus += choice.posted.surplus(offer);
            favoured += favour(offer, choice.posted.ties);
        }
        Self { packed, weight, surplus, favour: favoured }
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

    fn min_rate(&self) -> &RBig {
        &self.choice.posted.min_rate
    }

    fn halves_per_unit(&self) -> IBig {
        self.min_rate().numerator().clone().max(IBig::ONE) * 2u8
    }

    fn best_of(&self, admits: impl Fn(usize) -> bool, capacity: &UBig) -> Result<Set, Stop> {
        let posted = self.choice.posted;
        let packed = if posted.labels == 0 && posted.min_rate.is_zero() {
            best_among(
                posted,
                self.order.iter().copied().filter(|&index| admits(index)),
                capacity,
                self.meter,
            )?
            .packed
        } else {
            best_of_alternatives(posted, admits, capacity, self.meter)?
        };
        Ok(Set::new(self.choice, packed))
    }

    fn best_without(&self) -> Result<Set, Stop> {
        match self.is_sold() {
            true => self.best_of(|index| index != self.item, &self.choice.posted.capacity),
            false => Ok(self.kept.clone()),
        }
    }

    /// The best set of this size that has none of the item's alternatives.
    fn best_beside(&self, room: &UBig) -> Result<Set, Stop> {
        let label = |index: usize| self.choice.posted.offers[index].label.ok_or(index);
        self.best_of(|index| label(index) != label(self.item), room)
    }

    /// By how much one set and the item at this price outdo another set alone in what breaks a tie.
    fn favour_of(&self, with: &Set, without: &Set, price: &RBig) -> RBig {
        let margin = price - &self.break_even;
        let gain = if self.choice.model == Model::Objective { -margin } else { margin };
        (if self.favours_leader() { gain } else { -gain }) + (&with.favour - &without.favour)
    }

    /// The surplus by which one set and the item at the weight 0 outdo another set alone. A tick of price takes 1 off it.
    fn lead_at_no_weight(&self, with: &Set, without: &Set) -> IBig {
        &with.surplus - &without.surplus
            + &self.choice.posted.offers[self.item].profit * self.min_rate().denominator()
    }

    /// An end at which the follower is indifferent between its choice and one with this set.
    fn tie(&self, price: RBig, is_closed: bool, other: &Set) -> RangeEnd {
        let rivals = self.rivals(other);
        let at_min_rate = rivals.is_empty() && !self.min_rate().is_zero();
        RangeEnd { at_min_rate, ..RangeEnd::new(price, is_closed, rivals) }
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
        let other =
            if self.is_sold() { self.best_without()? } else { self.best_beside(&(capacity - weight))? };
        let [with, without] = if self.is_sold() { [&self.kept, &other] } else { [&other, &self.kept] };
        let lack = RBig::from_parts(&without.surplus - &with.surplus, self.min_rate().denominator().clone());
        let price = lack + self.min_rate() * weight;
        let lead = self.favour_of(with, without, &price);
        let end = |is_closed| self.tie(price.clone(), is_closed, &other);
        Ok(match self.is_sold() {
            true => PriceRange::all().starting(end(lead >= RBig::ZERO)),
            false => PriceRange::all().to(end(lead <= RBig::ZERO)),
        })
    }

    fn as_weight(&self) -> Result<PriceRange, Stop> {
        let (capacity, own) = (&self.choice.posted.capacity, &self.choice.posted.offers[self.item]);
        let most = capacity.as_ibig() * self.halves_per_unit();
        let without = self.best_without()?;
        let at_zero = if own.label.is_some() { self.best_beside(capacity)? } else { without.clone() };
        let now = if own.is_offered { own.weight.as_ibig() * self.halves_per_unit() } else { &most + 1u8 };
        let below = Halves { low: IBig::ZERO, high: (&now - 1u8).min(most.clone()) };
        let range = self
            .nearest_change(below, Way::Down, &at_zero)?
            .into_iter()
            .fold(PriceRange::all(), PriceRange::starting);
        if !self.is_sold() {
            let above = Halves { low: now + 1u8, high: most };
            return Ok(self
                .nearest_change(above, Way::Up, &at_zero)?
                .into_iter()
                .fold(range, PriceRange::to));
        }
        // A higher price only makes other sets with the item too heavy sooner. Of those without it, one counts.
        let range = range.to(RangeEnd::new(capacity - &self.kept.weight, true, Vec::new()));
        let lead = self.lead_at_no_weight(&self.kept, &without);
        if !self.min_rate().is_zero() {
            let price = RBig::from(lead) / self.min_rate().numerator();
            let is_closed = self.favour_of(&self.kept, &without, &price) >= RBig::ZERO;
            return Ok(range.to(self.tie(price, is_closed, &without)));
        }
        if lead > IBig::ZERO {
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
        let lead = self.lead_at_no_weight(other, &self.kept);
        let tie = || self.tie_price(other, &self.kept) * 2u8;
        let prices = if self.is_sold() {
            ((&other.surplus, &other.favour) > (&self.kept.surplus, &self.kept.favour))
                .then_some(Halves { low, high })
        } else if !self.min_rate().is_zero() {
            let price = RBig::from(lead.clone()) / self.min_rate().numerator();
            let loses_tie = self.favour_of(other, &self.kept, &price) <= RBig::ZERO;
            Some(Halves { low, high: high.min(lead * 2u8 - u8::from(loses_tie)) })
        } else if !lead.is_zero() {
            (lead > IBig::ZERO).then_some(Halves { low, high })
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
        let per_unit = self.halves_per_unit();
        let most = self.choice.posted.capacity.as_ibig() * &per_unit;
        let mut tasks = vec![Task::Search(prices)];
        while let Some(task) = tasks.pop() {
            let prices = match task {
                Task::Found(end) => return Ok(Some(end)),
                Task::Search(prices) => prices,
            };
            let Some(Halves { low, high }) = self.tempting(at_zero, prices) else { continue };
            let (_, room) = ((&most - &low) / &per_unit).into_parts();
            let best =
                if at_zero.weight <= *room.as_ibig() { at_zero.clone() } else { self.best_beside(&room)? };
            let full_at = &most - &best.weight * &per_unit;
            let fits_to = full_at.clone().min(high.clone());
            let mut next = Vec::new();
            if let Some(change) = self.tempting(&best, Halves { low, high: fits_to.clone() }) {
                let nearest = if way == Way::Down { change.high } else { change.low };
                let is_between = &nearest % 2u8 != 0;
                let has_room = nearest < full_at;
                let price = RBig::from((nearest + u8::from(way == Way::Down)) / 2u8 * 2u8) / &per_unit;
                let end = self.tie(price, is_between, &best);
                next.push(Task::Found(RangeEnd { at_min_rate: end.at_min_rate && has_room, ..end }));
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
