//! The fractional follower's answers: what it packs in full, and which item it cuts.

use super::answer::{Answer, Listing, View};
use super::sides::{MARGIN, Order, ROUNDING, Sides, lowered, max, members, min, raised, subsets};
use crate::budget::{Meter, Stop};

impl<const W: usize> View<'_, W> {
    pub fn list_fractional(
        &self,
        sides: &Sides<W>,
        order: &Order<W>,
        listing: &mut Listing,
        answers: &mut Vec<Answer<W>>,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let (buyer, on_offer) = (self.buyer, self.on_offer(sides));
        for sold in subsets(on_offer) {
            let (mut room, load) =
                (Some(buyer.whole_capacity()), self.least_weight(sold, sides) - self.slack);
            for packed in 0..=buyer.rivals.len() {
                meter.spend(30)?;
                let Some(left) = room.filter(|&room| room as f64 * buyer.rough.weight_unit >= load) else {
                    break;
                };
                let next = buyer.rivals.get(packed).map(|rival| rival.weight);
                room = next.and_then(|weight| left.checked_sub(weight));
                for cut in members(on_offer & !sold).map(|item| 1 << item).chain([0]) {
                    meter.spend(60)?;
                    // Whole weights are known, so it is too whether they fit.
                    if !self.prices_weights {
                        let cut_weight = if cut == 0 { next } else { Some(self.whole_size(cut)) };
                        let rest = left.checked_sub(self.whole_size(sold));
                        if rest.is_none_or(|rest| cut_weight.is_some_and(|weight| weight <= rest)) {
                            continue;
                        }
                    }
                    let left = if self.prices_weights { left } else { left - self.whole_size(sold) };
                    let room = left as f64 * buyer.rough.weight_unit;
                    let mut answer = Answer { room, rivals: packed as u32, ..self.answer(*sides, sold, cut) };
                    if self.narrow_fractional(&mut answer, order) {
                        answers.push(answer);
                        listing.account_for(answers)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// False if the answer is given nowhere in its sides. Where weights are fixed, its room is that of the cut item.
    pub fn narrow_fractional(&self, answer: &mut Answer<W>, order: &Order<W>) -> bool {
        let (sold, rest) = (answer.sold, self.all & !answer.sold & !answer.cut);
        let cut = members(answer.cut).next();
        let is_out_of_order = members(rest).any(|item| order.after[item] & (sold | answer.cut) != 0);
        if is_out_of_order || cut.is_some_and(|cut| order.after[cut] & sold != 0) || !self.fit(answer) {
            return false;
        }
        let (rivals, packed) = (&self.buyer.rough.rivals, answer.rivals as usize);
        let next = rivals.get(packed);
        if self.prices_weights && (cut.is_some() || next.is_some()) {
            let overflowing = sold | answer.cut;
            let need = answer.room - next.filter(|_| cut.is_none()).map_or(0.0, |rival| rival.weight);
            let most: f64 = members(overflowing).map(|item| answer.sides.high[item]).sum();
            let spare = raised(most, MARGIN) + self.slack - need;
            members(overflowing).for_each(|item| answer.sides.raise(item, answer.sides.high[item] - spare));
            if spare < 0.0 {
                return false;
            }
        }
        let next_key = next.map_or(f64::INFINITY, |rival| rival.key);
        let last_key = packed.checked_sub(1).map_or(f64::NEG_INFINITY, |last| rivals[last].key);
        // The key of the cut item lies between these.
        let mut least = lowered(if cut.is_some() { last_key } else { next_key }, ROUNDING);
        let mut most = raised(next_key, ROUNDING);
        let sides = &mut answer.sides;
        if let Some(cut) = cut {
            sides.raise(cut, self.first_behind(cut, least));
            sides.lower(cut, self.last_ahead(cut, most));
            for item in members(sold) {
                sides.raise(
                    cut,
                    self.first_behind(cut, lowered(self.key(item, sides.low[item]), self.pair_margin)),
                );
            }
            for item in members(rest) {
                if sides.high[item] <= self.tops[item] {
                    sides.lower(
                        cut,
                        self.last_ahead(cut, raised(self.key(item, sides.high[item]), self.pair_margin)),
                    );
                }
            }
            least = max(least, lowered(self.key(cut, sides.low[cut]), self.pair_margin));
            most = min(most, raised(self.key(cut, sides.high[cut]), self.pair_margin));
        }
        members(sold).for_each(|item| sides.lower(item, self.last_ahead(item, most)));
        for item in members(rest) {
            sides.raise(
                item,
                if cut.is_some() || next.is_some() { self.first_behind(item, least) } else { f64::INFINITY },
            );
        }
        if sides.is_empty() {
            return false;
        }
        self.appraise(answer, if self.prices_weights { answer.room } else { f64::INFINITY });
        cut.into_iter().for_each(|cut| self.appraise_cut(answer, cut));
        true
    }

    /// ```text
    /// objective model:  most += room / weight[cut] · (base[cut] + high[cut])
    /// else:             most  = room + Σ base[i] over the sold items + base[cut] · (room − Σ high[i]) / high[cut]
    /// ```
    fn appraise_cut(&self, answer: &mut Answer<W>, cut: usize) {
        let (ask, base) = (answer.sides.high[cut], self.bases[cut]);
        if !self.prices_weights {
            let gain = answer.room / self.sizes[cut] * (base + ask + MARGIN * (base - ask));
            (answer.most, answer.at_highest) = (answer.most + gain, answer.at_highest + gain);
            return;
        }
        // The leader fills all the room, and bears the cost of at least this share of the cut item.
        let asked: f64 = members(answer.sold).map(|item| answer.sides.high[item]).sum();
        let share = if ask > 0.0 { (answer.room - self.slack - asked).max(0.0) / ask } else { 0.0 };
        let costs: f64 =
            members(answer.sold).map(|item| self.bases[item]).sum::<f64>() + base * min(share, 1.0);
        // That also covers the asks beyond the end of an endless axis.
        (answer.most, answer.at_highest) =
            (answer.room + costs + MARGIN * (answer.room - costs - base), f64::INFINITY);
    }
}
