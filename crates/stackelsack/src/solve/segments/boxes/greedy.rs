//! The greedy follower's answers: which items of either side it packs.
//!
//! It gives an answer just where all that it packs fits, and enough of that comes ahead of each other item to leave no
//! room for it.

use super::answer::{Answer, Condition, Listing, View};
use super::sides::{Items, Order, ROUNDING, Sides, WITHHELD, lowered, max, members, min, raised, subsets};
use crate::budget::{Meter, Stop};

/// The lower bits of `open` are the unsold items, and the others the skipped rivals.
const FIRST_RIVAL_BIT: u32 = Items::BITS;

/// The rivals before `next` are decided.
struct Branch {
    next: usize,
    room: u128,
    /// The least that the sold items weigh.
    load: f64,
    conditions: usize,
    /// What skipping the last of them takes.
    added: Option<Condition>,
}

/// The sold items that may come ahead of some key.
struct Ahead {
    items: Items,
    /// The most that they weigh there, each by itself and together.
    apart: f64,
    together: f64,
}

impl<const W: usize> View<'_, W> {
    pub fn list_greedy(
        &self,
        sides: &Sides<W>,
        order: &Order<W>,
        listing: &mut Listing,
        answers: &mut Vec<Answer<W>>,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let (buyer, unit) = (self.buyer, self.buyer.rough.weight_unit);
        // Whole weights that leave no room pass it by 1.
        let excess = if self.prices_weights { 0.0 } else { 0.5 } - self.slack;
        let (mut rooms, mut conditions, mut branches) = (Vec::new(), Vec::<Condition>::new(), Vec::new());
        for sold in subsets(self.on_offer(sides)) {
            meter.spend(40)?;
            let blank = Answer { room: WITHHELD, ..self.answer(*sides, sold, 0) };
            let load = self.least_weight(sold, sides) - self.slack;
            if load <= buyer.rough.capacity {
                branches.push(Branch {
                    next: 0,
                    room: buyer.whole_capacity(),
                    load,
                    conditions: 0,
                    added: None,
                });
            }
            while let Some(Branch { next, room, load, conditions: count, added }) = branches.pop() {
                meter.spend(40)?;
                conditions.truncate(count);
                conditions.extend(added);
                rooms.truncate(next);
                rooms.push(room as f64 * unit);
                let Some(rival) = buyer.rivals.get(next) else {
                    meter.spend(200 + rooms.len())?;
                    let last = &conditions
                        [conditions.len().saturating_sub((u64::BITS - FIRST_RIVAL_BIT) as usize)..];
                    let open = ((1 << last.len()) - 1) << FIRST_RIVAL_BIT | u64::from(self.all & !sold);
                    let (first_condition, first_room) = (listing.conditions.len(), listing.rooms.len());
                    listing.conditions.extend(last);
                    listing.rooms.extend(&rooms);
                    let mut answer = Answer {
                        room: rooms[next],
                        open,
                        conditions: first_condition as u32,
                        rivals: first_room as u32,
                        ..blank
                    };
                    if self.narrow_greedy(&mut answer, order, listing) {
                        answers.push(answer);
                        listing.account_for(answers)?;
                    } else {
                        listing.conditions.truncate(first_condition);
                        listing.rooms.truncate(first_room);
                    }
                    continue;
                };
                let skipped =
                    Branch { next: next + 1, room, load, conditions: conditions.len(), added: None };
                let Some(left) = room.checked_sub(rival.weight) else {
                    branches.push(skipped);
                    continue;
                };
                if left as f64 * unit >= load {
                    branches.push(Branch { room: left, ..skipped });
                }
                let (need, key) =
                    (left as f64 * unit + excess, raised(buyer.rough.rivals[next].key, ROUNDING));
                // What is ahead of an earlier rival is ahead of this one too.
                if conditions.last().is_some_and(|earlier| earlier.need >= need) {
                    branches.push(skipped);
                } else if self.ahead(&blank, sold, key).apart >= need {
                    let added = Some(Condition { need, key, ..Condition::default() });
                    branches.push(Branch { load: load.max(need), added, ..skipped });
                }
            }
        }
        Ok(())
    }

    /// False if the answer is given nowhere in its sides.
    pub fn narrow_greedy(&self, answer: &mut Answer<W>, order: &Order<W>, listing: &Listing) -> bool {
        if !self.fit(answer) {
            return false;
        }
        let mut skipped = answer.open >> FIRST_RIVAL_BIT;
        while skipped != 0 {
            let index = skipped.trailing_zeros();
            skipped &= skipped - 1;
            let Condition { need, key, .. } = listing.conditions[(answer.conditions + index) as usize];
            if self.surely_ahead(answer, key) >= need {
                answer.open &= !(1 << (index + FIRST_RIVAL_BIT));
            } else if self.block(answer, answer.sold, key, need).is_none() {
                return false;
            }
        }
        let rooms = &listing.rooms[answer.rivals as usize..][..=self.buyer.rivals.len()];
        if !members(answer.open as Items).all(|item| self.keep_out(answer, item, order, rooms))
            || answer.sides.is_empty()
        {
            return false;
        }
        self.appraise(answer, if self.prices_weights { answer.room } else { WITHHELD });
        true
    }

    /// A quick part of `narrow_greedy`, for sides that have hardly changed.
    pub fn reappraise(&self, answer: &mut Answer<W>) -> bool {
        let fits = self.fit(answer);
        self.appraise(answer, if self.prices_weights { answer.room } else { WITHHELD });
        fits
    }

    /// Narrows the sides to where an unsold item does not fit when its turn comes.
    fn keep_out(&self, answer: &mut Answer<W>, item: usize, order: &Order<W>, rooms: &[f64]) -> bool {
        let rivals = &self.buyer.rough.rivals;
        let blockers = answer.sold & !order.after[item];
        let excess = if self.prices_weights { 0.0 } else { 0.5 } - self.slack;
        let slot_of = |key: f64| rivals.partition_point(|rival| rival.key <= key);
        let (low, top) = (answer.sides.low[item], min(answer.sides.high[item], self.tops[item]));
        let key = self.key(item, low);
        let mut slot = slot_of(raised(key, ROUNDING));
        if low > top || self.surely_ahead(answer, key) + self.weight(item, low) >= rooms[slot] + excess {
            answer.open &= !(1 << item);
            return true;
        }
        // The higher its ask, the more is ahead of it. So it is kept out from some ask on.
        loop {
            let next_key = rivals.get(slot).map_or(f64::INFINITY, |rival| rival.key);
            let ask = min(top, self.last_ahead(item, raised(next_key, ROUNDING)));
            let need = rooms[slot] + excess
                - self.ahead(answer, blockers, raised(self.key(item, ask), self.pair_margin)).together;
            if self.weight(item, ask) >= need {
                if self.prices_weights {
                    // Behind the next rival it may need less.
                    answer.sides.raise(item, min(need, self.first_behind(item, lowered(next_key, ROUNDING))));
                }
                break;
            }
            if next_key > raised(self.key(item, top), ROUNDING) || slot == rivals.len() {
                answer.sides.raise(item, WITHHELD);
                break;
            }
            answer.sides.raise(item, self.first_behind(item, lowered(next_key, ROUNDING)));
            slot += 1;
        }
        if answer.sides.high[item] > self.tops[item] {
            return true;
        }
        let key = self.key(item, top);
        let need = rooms[slot_of(raised(key, ROUNDING))] + excess - self.weight(item, top);
        let Some(needed) = self.block(answer, blockers, raised(key, self.pair_margin), need) else {
            return false;
        };
        for blocker in members(needed) {
            let key = lowered(self.key(blocker, answer.sides.low[blocker]), self.pair_margin);
            answer.sides.raise(item, self.first_behind(item, key));
        }
        true
    }

    #[inline]
    fn ahead(&self, answer: &Answer<W>, among: Items, key: f64) -> Ahead {
        let Sides { low, high } = &answer.sides;
        let (mut items, mut apart, mut behind) = (0, 0.0, 0.0);
        for item in members(answer.sold) {
            let last = self.last_ahead(item, key);
            let may_be = (low[item] <= last) & (among >> item & 1 == 1);
            items |= Items::from(may_be) << item;
            apart += if may_be { self.weight(item, min(high[item], last)) } else { 0.0 };
            behind += if may_be { 0.0 } else { self.weight(item, low[item]) };
        }
        Ahead { items, apart, together: min(apart, answer.room + self.slack - behind) }
    }

    /// It only spares work, so it needs no margin.
    #[inline]
    fn surely_ahead(&self, answer: &Answer<W>, key: f64) -> f64 {
        let Sides { low, high } = &answer.sides;
        let weight = |item: usize| {
            if high[item] < key * self.sizes[item] { self.weight(item, low[item]) } else { 0.0 }
        };
        members(answer.sold).map(weight).sum()
    }

    /// Narrows the sides to where the items ahead of the key weigh `need`, and returns those that must be among them.
    #[inline]
    fn block(&self, answer: &mut Answer<W>, among: Items, key: f64, need: f64) -> Option<Items> {
        let ahead = self.ahead(answer, among, key);
        if ahead.together < need {
            return None;
        }
        let (spare, mut needed) = (ahead.apart - need, 0);
        // What comes behind must fit into this.
        let behind = answer.room + self.slack - need;
        for item in members(ahead.items) {
            let last = self.last_ahead(item, key);
            let weight = self.weight(item, min(answer.sides.high[item], last));
            if weight > spare {
                needed |= 1 << item;
                answer.sides.lower(item, last);
                if self.prices_weights {
                    answer.sides.raise(item, weight - spare);
                }
            } else if self.prices_weights {
                answer.sides.lower(item, max(last, behind));
            }
        }
        Some(needed)
    }
}
