//! The ways to sell each item in one piece of the game, as a knapsack with nested needs.

use dashu_ratio::RBig;

use super::barrier::Limit;
use super::units::{Amount, Unit};
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::Value;
use crate::kernel::multiple_choice::{Instance, Pick};

const STEPS_PER_SALE: usize = 300;

/// One way to sell an item.
#[derive(Clone)]
pub(in crate::solve) struct Sale {
    pub item: usize,
    pub slot: usize,
    pub limit: Limit,
    /// The room that it takes at that price,
    pub most: RBig,
    /// and at the lowest that it may fall to; in steps, if there is one.
    pub least: RBig,
    pub step: Option<RBig>,
    pub gain: RBig,
}

impl Sale {
    /// At one price only.
    pub fn fixed(item: usize, slot: usize, limit: Limit, size: RBig, gain: RBig) -> Self {
        Self { item, slot, limit, least: size.clone(), most: size, step: None, gain }
    }

    pub fn can_shrink(&self) -> bool {
        self.least != self.most
    }
}

/// What the sizes up to a slot must add up to.
pub(in crate::solve) enum Need {
    MoreThan(RBig),
    AtLeast(RBig),
}

pub(in crate::solve) struct Piece<'a> {
    /// A pick's label is its place here.
    pub sales: Vec<Sale>,
    pub(super) instance: Instance,
    /// No choice earns more than this and the gains of its sales.
    base: RBig,
    gain_unit: Unit,
    _memory: Reservation<'a>,
}

impl<'a> Piece<'a> {
    /// The sales come item by item, and none takes more than the room. There is a need for each slot, and a choice has
    /// `least_count` sales or more.
    pub fn new(
        mut sales: Vec<Sale>,
        needs: &[Need],
        least_count: usize,
        room: &RBig,
        base: RBig,
        meter: &Meter<'a>,
    ) -> Result<Self, Stop> {
        let memory = meter.reserve::<(Sale, Pick, [Amount; 3])>(sales.len())?;
        meter.spend(STEPS_PER_SALE * (sales.len() + needs.len()))?;
        // A sale that loses more than all others gain is of no use, and would make the unit of gains coarse.
        let gains = sales.iter().map(|sale| &sale.gain).chain([&base]);
        let ruinous = -2.0 * gains.map(|gain| gain.to_f64_fast().max(0.0)).sum::<f64>();
        sales.retain(|sale| sale.gain.to_f64_fast() >= ruinous);
        let amounts: Vec<_> =
            sales.iter().map(|sale| [&sale.least, &sale.most, &sale.gain].map(Amount::new)).collect();
        let total = |at: usize| amounts.iter().map(|amounts| amounts[at].rough.abs()).sum::<f64>();
        // A size that can shrink to any amount can fill the room exactly, so the room must be whole too.
        let steps =
            sales.iter().filter(|sale| sale.can_shrink()).map(|sale| sale.step.as_ref().unwrap_or(room));
        let sizes = amounts.iter().flat_map(|[least, most, _]| [*least, *most]).chain(steps.map(Amount::new));
        let size_unit = Unit::new(sizes, total(1) + Amount::new(room).rough);
        let gain_unit = Unit::new(amounts.iter().map(|[.., gain]| *gain), total(2));

        let mut items: Vec<Vec<Pick>> = Vec::new();
        for (label, (sale, [least, most, gain])) in sales.iter().zip(amounts).enumerate() {
            let pick = Pick {
                slot: sale.slot,
                least: size_unit.at_most(least).max(0.0),
                most: size_unit.at_least(most),
                gain: gain_unit.at_least(gain),
                label: Some(label as u32),
            };
            match items.last_mut().filter(|_| sales[label - 1].item == sale.item) {
                Some(picks) => picks.push(pick),
                None => items.push(vec![Pick::LEAVE_OUT, pick]),
            }
        }
        let counted = |need: &Need| match (need, size_unit.divides_all) {
            (Need::MoreThan(amount), true) => size_unit.floor(amount) + 1.0,
            (Need::AtLeast(amount), true) => -size_unit.floor(&-amount),
            (Need::MoreThan(amount) | Need::AtLeast(amount), false) => size_unit.floor(amount),
        };
        let instance = Instance {
            items,
            needs: needs.iter().map(|need| counted(need).max(0.0)).collect(),
            least_count,
            room: size_unit.floor(room) + f64::from(!size_unit.divides_all),
            is_exact: least_count == 0
                && size_unit.divides_all
                && gain_unit.divides_all
                && !sales.iter().any(Sale::can_shrink),
        };
        Ok(Self { sales, instance, base, gain_unit, _memory: memory })
    }

    /// The least gain, as the instance counts, that can beat the incumbent.
    pub(super) fn gain_to_beat(&self, incumbent: &Value) -> f64 {
        self.gain_unit.floor(&(&incumbent.exact - &self.base)) + 1.0
    }

    /// No choice that gains this much at most earns more.
    pub(super) fn bound(&self, gain: f64) -> f64 {
        let gain = RBig::try_from(gain.floor());
        gain.map_or(f64::INFINITY, |gain| Value::new(gain * &self.gain_unit.exact + &self.base).high())
    }

    /// Whether two of the instance's items can be sold in just the same ways.
    pub(super) fn are_twins(&self, a: usize, b: usize) -> bool {
        let terms = |pick: &Pick| {
            let sale = &self.sales[pick.label? as usize];
            Some((sale.slot, &sale.most, &sale.least, &sale.step, &sale.gain))
        };
        self.instance.items[a].iter().map(terms).eq(self.instance.items[b].iter().map(terms))
    }
}
