//! The reasons of the greedy and of the fractional follower.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::gain::{Curve, Gain};
use super::reasons::{Reasons, Visit};
use crate::Ties;
use crate::budget::Stop;
use crate::kernel::linear::{HalfSpace, Linear};

const STEPS_PER_ITEM: usize = 1500;
const STEPS_PER_COMPARISON: usize = 700;

/// An item as the buyer meets it.
struct Met {
    /// `None` for a rival.
    item: Option<usize>,
    label: u32,
    ask: Linear,
    size: RBig,
    weight: Linear,
    /// At the point.
    present_ask: RBig,
    present_weight: RBig,
}

impl Visit<'_> {
    /// All that is packed is rich enough and fits. Each other item is passed over, or enough comes first to leave no room.
    pub(super) fn greedy(&self) -> Result<Reasons, Stop> {
        let capacity = Linear::constant(self.buyer.weight(self.buyer.whole_capacity()));
        let (mut room, mut gain, mut half_spaces) = (capacity.clone(), Linear::default(), Vec::new());
        let mut packed: Vec<&Met> = Vec::new();
        let mut lightest_skipped: Option<&RBig> = None;
        for met in &self.in_order()? {
            let (excuse, fits) =
                (self.passing_over(met, &packed)?, met.present_weight <= room.at(self.point));
            if let Some(excuse) = excuse {
                let lack_of_room =
                    (!fits && !excuse.is_empty()).then(|| self.blocking(met, &packed, &capacity));
                half_spaces.extend(shorter(excuse, lack_of_room));
            } else if fits {
                half_spaces.extend(self.unsettled(self.is_rich(met)));
                room = room - &met.weight;
                gain = met.item.into_iter().fold(gain, |gain, item| gain + &self.earnings(item));
                packed.push(met);
            // A rival behind a lighter one that is skipped needs no reason of its own.
            } else if met.item.is_some() || lightest_skipped.is_none_or(|weight| met.present_weight < *weight)
            {
                self.meter.spend(STEPS_PER_COMPARISON * (1 + packed.len()))?;
                half_spaces.extend(self.blocking(met, &packed, &capacity));
                lightest_skipped =
                    if met.item.is_none() { Some(&met.present_weight) } else { lightest_skipped };
            }
        }
        half_spaces.extend(self.unsettled([(Linear::default() - &room).at_most_zero()]));
        Ok(Reasons { gain: Gain::linear(gain), half_spaces })
    }

    /// What keeps one of the leader's items from being too poor for the `min_rate`.
    fn is_rich(&self, met: &Met) -> Option<HalfSpace> {
        let limit = self.buyer.limit(met.item?)?;
        // Without a size it reaches its limit only where it weighs nothing, which is no tie.
        let is_strict = self.waits(met) && !met.size.is_zero();
        Some(HalfSpace { form: met.ask.clone() - &Linear::constant(limit), is_strict })
    }

    /// Why the buyer passes over the item at the point, if it does: it is too poor, or its label is served.
    fn passing_over(&self, met: &Met, packed: &[&Met]) -> Result<Option<Vec<HalfSpace>>, Stop> {
        let poverty = self.is_rich(met).filter(|is_rich| !is_rich.holds_at(self.point));
        let poverty = poverty.map(|is_rich| self.unsettled([is_rich.opposite()]).collect());
        let mut servers = packed.iter().filter(|server| server.label == met.label);
        let Some(server) = self.buyer.has_labels().then(|| servers.next()).flatten() else {
            return Ok(poverty);
        };
        self.meter.spend(STEPS_PER_COMPARISON * 2 + packed.len())?;
        Ok(Some(shorter(self.unsettled(self.ahead_of_any(server, met)).collect(), poverty)))
    }

    /// As `ahead`, where `b` may weigh nothing, at the point or elsewhere.
    fn ahead_of_any(&self, a: &Met, b: &Met) -> Vec<HalfSpace> {
        if b.present_weight.is_zero() {
            return vec![a.weight.clone().at_most_zero()];
        }
        let mut half_spaces = self.ahead(a, b);
        if self.tie(a, b, &RBig::ZERO, &RBig::ZERO).is_gt() {
            half_spaces.push((Linear::default() - &b.weight).below_zero());
        }
        half_spaces
    }

    /// Leans on as few comparisons as it can, so that the reasons hold far from the point.
    fn blocking(&self, skipped: &Met, packed: &[&Met], capacity: &Linear) -> Vec<HalfSpace> {
        let mut blockers: Vec<(&Met, Vec<_>)> =
            packed.iter().map(|&met| (met, self.unsettled(self.ahead(met, skipped)).collect())).collect();
        blockers.sort_by_key(|(_, reasons)| !reasons.is_empty());
        let (mut left, mut half_spaces) = (capacity.clone() - &skipped.weight, Vec::new());
        for (met, reasons) in blockers {
            if !reasons.is_empty() && left.at(self.point) < RBig::ZERO {
                break;
            }
            left = left - &met.weight;
            half_spaces.extend(reasons);
        }
        half_spaces.extend(self.unsettled([left.below_zero()]));
        half_spaces
    }

    /// All that is packed fits and comes before the cut item, which does not fit. Both are rich enough. Each other item
    /// is passed over, or comes behind the cut one.
    pub(super) fn fractional(&self) -> Result<Reasons, Stop> {
        let order = self.in_order()?;
        let mut room = Linear::constant(self.buyer.weight(self.buyer.whole_capacity()));
        let (mut gain, mut half_spaces) = (Gain::default(), Vec::new());
        let mut packed = Vec::new();
        for (place, met) in order.iter().enumerate() {
            if let Some(excuse) = self.passing_over(met, &packed)? {
                half_spaces.extend(excuse);
                continue;
            }
            half_spaces.extend(self.unsettled(self.is_rich(met)));
            if met.present_weight <= room.at(self.point) {
                packed.push(met);
                room = room - &met.weight;
                gain.linear =
                    met.item.into_iter().fold(gain.linear, |gain, item| gain + &self.earnings(item));
                continue;
            }
            half_spaces.extend(self.unsettled(packed.iter().flat_map(|packed| self.ahead(packed, met))));
            for left in &order[place + 1..] {
                let behind = self.unsettled(self.ahead(met, left)).collect();
                half_spaces.extend(shorter(behind, self.passing_over(left, &packed)?));
            }
            half_spaces.extend(self.unsettled([(room.clone() - &met.weight).below_zero()]));
            gain.add(&self.of_cut(met, &room), &RBig::ONE);
            break;
        }
        half_spaces.extend(self.unsettled([(Linear::default() - &room).at_most_zero()]));
        Ok(Reasons { gain, half_spaces })
    }

    fn of_cut(&self, cut: &Met, room: &Linear) -> Gain {
        let Some(item) = cut.item else { return Gain::default() };
        if !self.market.prices_weights() {
            return Gain::linear(self.earnings(item) * &(&room.constant / &cut.size));
        }
        let curve = Curve { item, cost: -self.buyer.base(item), room: room.clone() };
        Gain { linear: room.clone(), curves: Vec::from_iter((!curve.cost.is_zero()).then_some(curve)) }
    }

    fn in_order(&self) -> Result<Vec<Met>, Stop> {
        let Self { buyer, market, .. } = self;
        self.meter.spend(STEPS_PER_ITEM * (self.point.len() + buyer.rivals.len()))?;
        let met = |item, label, ask: Linear, size: u128| {
            let weight = if market.prices_weights() { ask.clone() } else { Linear::constant(size) };
            let (present_ask, present_weight) = (ask.at(self.point), weight.at(self.point));
            Met { item, label, ask, size: size.into(), weight, present_ask, present_weight }
        };
        let own = self.region.offered().map(|item| {
            met(Some(item), buyer.labels[item], Linear::variable(item), buyer.size(&buyer.leader()[item]))
        });
        let rivals = buyer.rivals.iter().zip(buyer.rival_labels()).map(|(rival, &label)| {
            let whole =
                if market.prices_weights() { RBig::from(rival.weight) } else { -RBig::from(rival.profit) };
            met(None, label, Linear::constant(whole * &buyer.unit), buyer.size(rival))
        });
        let mut order: Vec<_> = own.chain(rivals).collect();
        order.sort_by(|a, b| match (a.present_weight.is_zero(), b.present_weight.is_zero()) {
            (false, false) => (&a.present_ask * &b.size)
                .cmp(&(&b.present_ask * &a.size))
                .then_with(|| self.tie(a, b, &b.present_weight, &a.present_weight)),
            (true, true) => self.tie(a, b, &RBig::ZERO, &RBig::ZERO),
            (a, b) => b.cmp(&a),
        });
        Ok(order)
    }

    /// Which of two equally efficient items comes first, if `a` is the heavier as far as `less` is below `more`.
    fn tie(&self, a: &Met, b: &Met, less: &RBig, more: &RBig) -> Ordering {
        let by_input = |met: &Met| met.item.unwrap_or(usize::MAX);
        self.waits(a).cmp(&self.waits(b)).then(less.cmp(more)).then(by_input(a).cmp(&by_input(b)))
    }

    fn waits(&self, met: &Met) -> bool {
        self.market.ties == Ties::Against && met.item.is_some()
    }

    /// What keeps `a` ahead of `b`, which has some weight at the point.
    fn ahead(&self, a: &Met, b: &Met) -> Vec<HalfSpace> {
        let prices_weights = self.market.prices_weights();
        if (a.item.is_none() && b.item.is_none()) || (a.size.is_zero() && !prices_weights) {
            return Vec::new();
        }
        if a.size.is_zero() && a.present_weight.is_zero() {
            return vec![a.weight.clone().at_most_zero()];
        }
        // At equal efficiency the larger size is the heavier item, in every model.
        let is_strict = self.tie(a, b, &b.size, &a.size).is_gt();
        if !b.size.is_zero() {
            return vec![HalfSpace { form: a.ask.clone() * &b.size - &(b.ask.clone() * &a.size), is_strict }];
        }
        // An item without profit comes last, unless it has no weight either.
        let mut half_spaces = vec![(Linear::default() - &b.weight).below_zero()];
        if a.size.is_zero() && self.waits(a) == self.waits(b) {
            half_spaces.push(HalfSpace { form: b.weight.clone() - &a.weight, is_strict });
        }
        half_spaces
    }
}

/// Of two sets of reasons for the same thing, the one that takes fewer splits.
fn shorter(first: Vec<HalfSpace>, second: Option<Vec<HalfSpace>>) -> Vec<HalfSpace> {
    second.filter(|second| second.len() < first.len()).unwrap_or(first)
}
