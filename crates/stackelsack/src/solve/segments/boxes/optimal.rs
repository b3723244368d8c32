//! The optimal follower's answers: a set of the leader's items, and an undominated set of rivals beside it.
//!
//! Each is held against the sets that differ from it in few items. Ties are left to the exact search.

use super::answer::{Answer, Condition, Listing, View};
use super::sides::{Items, MARGIN, Sides, WITHHELD, members, min, subsets};
use crate::budget::{Meter, Stop};
use crate::game::WholeItem;

/// How many other sets an answer is held against.
const MOST_CHALLENGERS: usize = 256;

/// The lowest or highest sum of some asks. `size` is what its error is in proportion to.
#[derive(Default)]
struct Sum {
    of_offered: f64,
    size: f64,
    withheld: Items,
}

impl Sum {
    #[inline]
    fn new<const W: usize>(items: Items, asks: &[f64; W]) -> Self {
        members(items).fold(Self::default(), |sum, item| match asks[item] {
            WITHHELD => Self { withheld: sum.withheld | 1 << item, ..sum },
            ask => Self { of_offered: sum.of_offered + ask, size: sum.size + ask.abs(), ..sum },
        })
    }
}

impl<const W: usize> View<'_, W> {
    pub fn list_optimal(
        &self,
        sides: &Sides<W>,
        listing: &mut Listing,
        answers: &mut Vec<Answer<W>>,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let (pareto_list, on_offer) = (self.buyer.pareto_list(meter)?, self.on_offer(sides));
        let mut flips: Vec<_> = subsets(on_offer).collect();
        meter.spend(20 * flips.len())?;
        flips.sort_by_key(|flip| flip.count_ones());
        flips.truncate(MOST_CHALLENGERS);
        let (capacity, unit) = (self.buyer.whole_capacity(), self.buyer.rough.weight_unit);
        for sold in subsets(on_offer) {
            meter.spend(60)?;
            let blank = self.answer(*sides, sold, 0);
            // The rivals that fit beside the set's least weight, down to those that fit beside its most.
            let fitting = |asks: &[f64; W], slack: f64| match self.prices_weights {
                true => pareto_list.partition_point(|kept| {
                    (capacity - kept.weight) as f64 * unit + slack >= Sum::new(sold, asks).of_offered
                }),
                false => pareto_list.partition_point(|kept| kept.weight + self.whole_size(sold) <= capacity),
            };
            for kept in &pareto_list
                [fitting(&blank.sides.high, -self.slack).saturating_sub(1)..fitting(&sides.low, self.slack)]
            {
                let first = listing.conditions.len();
                let mut answer = Answer {
                    room: (capacity - kept.weight) as f64 * unit,
                    conditions: first as u32,
                    ..blank
                };
                let mut is_possible = self.fit(&mut answer);
                for flip in &flips {
                    if !is_possible || listing.conditions.len() - first == u64::BITS as usize {
                        break;
                    }
                    meter.spend(80)?;
                    let Some(condition) = self.against(sold, kept, sold ^ flip, pareto_list) else {
                        continue;
                    };
                    if !holds_everywhere(&condition, &answer.sides) {
                        answer.open |= 1 << (listing.conditions.len() - first);
                        listing.conditions.push(condition);
                        is_possible =
                            enforce(&condition, &mut answer.sides).is_some() && !answer.sides.is_empty();
                    }
                }
                if is_possible && self.narrow_optimal(&mut answer, listing) {
                    answers.push(answer);
                    listing.account_for(answers)?;
                } else {
                    listing.conditions.truncate(first);
                }
            }
        }
        Ok(())
    }

    /// What keeps the set `other`, with any rivals, from doing better.
    fn against(
        &self,
        sold: Items,
        kept: &WholeItem,
        other: Items,
        pareto_list: &[WholeItem],
    ) -> Option<Condition> {
        let (capacity, size) = (self.buyer.whole_capacity(), self.whole_size(other));
        if self.prices_weights {
            let profit = self.whole_size(sold) + kept.profit;
            let better =
                pareto_list.get(pareto_list.partition_point(|rivals| size + rivals.profit <= profit))?;
            let need = (capacity - better.weight) as f64 * self.buyer.rough.weight_unit;
            return Some(Condition { need, more: other, ..Condition::default() });
        }
        let room = capacity.checked_sub(size)?;
        let beside = pareto_list[pareto_list.partition_point(|rivals| rivals.weight <= room) - 1];
        let need = (beside.profit as i128 - kept.profit as i128) as f64 * self.buyer.rough.profit_unit;
        Some(Condition { need, more: other & !sold, less: sold & !other, ..Condition::default() })
    }

    /// False if the answer is given nowhere in its sides.
    pub fn narrow_optimal(&self, answer: &mut Answer<W>, listing: &Listing) -> bool {
        if !self.fit(answer) {
            return false;
        }
        let mut most_asked = if self.prices_weights { answer.room } else { WITHHELD };
        let mut open = answer.open;
        while open != 0 {
            let index = open.trailing_zeros();
            open &= open - 1;
            let condition = &listing.conditions[(answer.conditions + index) as usize];
            if holds_everywhere(condition, &answer.sides) {
                answer.open &= !(1 << index);
                continue;
            }
            let Some(of_less) = enforce(condition, &mut answer.sides) else { return false };
            let others = Sum::new(answer.sold & !condition.less, &answer.sides.high);
            most_asked = min(most_asked, of_less + others.of_offered + MARGIN * others.size);
        }
        self.appraise(answer, most_asked);
        !answer.sides.is_empty()
    }
}

/// It only spares work, so it needs no margin.
#[inline]
fn holds_everywhere<const W: usize>(condition: &Condition, sides: &Sides<W>) -> bool {
    let more = Sum::new(condition.more, &sides.low);
    more.withheld != 0 || more.of_offered - Sum::new(condition.less, &sides.high).of_offered >= condition.need
}

/// Narrows the sides to the condition, and returns the most that the asks of its `less` can add up to.
#[inline]
fn enforce<const W: usize>(condition: &Condition, sides: &mut Sides<W>) -> Option<f64> {
    let (more, less) = (Sum::new(condition.more, &sides.high), Sum::new(condition.less, &sides.low));
    let most = more.of_offered - condition.need + MARGIN * (more.size + condition.need.abs());
    let spare = most - less.of_offered + MARGIN * less.size;
    if more.withheld != 0 {
        // A set with an item that is not offered is no threat.
        if more.withheld.is_power_of_two() {
            sides.raise(more.withheld.trailing_zeros() as usize, -spare);
        }
        return Some(WITHHELD);
    }
    members(condition.more).for_each(|item| sides.raise(item, sides.high[item] - spare));
    members(condition.less).for_each(|item| sides.lower(item, sides.low[item] + spare));
    (spare >= 0.0).then_some(most)
}
