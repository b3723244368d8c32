//! One answer of the follower, and what the items that have no slot yet must do to get it.

use dashu_ratio::RBig;

use super::node::Latest;
use super::stock::Stock;
use crate::budget::{Budget, Meter, Stop};
use crate::kernel::Value;
use crate::kernel::real::{Exact, Real, Rough};
use crate::solve::greedy::ranges::{Slot, weight_to_pass};

/// The leader's total weights to which the follower gives one and the same answer.
///
/// Exact sums over thousands of slots are slow, so they break off once the budget has stopped. From then
/// on a layout may be refused for no reason; one that is accepted is still right.
pub(super) struct Piece<'a> {
    budget: &'a Budget<'a>,
    pub prices_weights: bool,
    /// Those whose threshold is still to be passed. The last slot comes after them.
    pub slots: Vec<OpenSlot>,
    /// What the packed rivals leave for the leader. In the objective model the placed items are taken off.
    pub room: i128,
    /// What the placed items post in all: as profits in the objective model, and as weights in the others.
    pub posted: Value,
    pub latest: Latest,
}

pub(super) struct OpenSlot {
    /// In the objective model the placed items are taken off its threshold.
    pub slot: Slot,
    /// In the other models, the weight that the placed items post up to here.
    pub posted: Value,
    /// Its index among all slots of the piece.
    pub index: usize,
}

/// What came of an attempt at a piece.
#[derive(Default)]
pub(super) struct Findings {
    /// The best strategy that was found to beat the incumbent.
    pub best: Option<Found>,
    /// A bound on the strategies that were not looked at, if one of them might be better still.
    pub open: Option<f64>,
}

pub(super) struct Found {
    pub value: Value,
    /// For each item of the stock that is sold, its slot among the piece's.
    pub slots: Vec<Option<usize>>,
}

impl Findings {
    pub fn unfinished() -> Self {
        Self { open: Some(f64::INFINITY), ..Self::default() }
    }
}

/// The memory for the table of an attempt: a byte for each step, until filling more would gain too little.
pub(super) fn table_bytes(allowance: u64, meter: &Meter) -> usize {
    let bytes = allowance.min((128 << 20) + allowance / 64);
    usize::try_from(bytes).unwrap_or(usize::MAX).min(meter.budget.memory_left() / 2)
}

impl<'a> Piece<'a> {
    /// `placed` is as [`Stock::sizes_by_slot`] gives it.
    pub fn new(
        slots: &[Slot],
        room: i128,
        placed: &[Option<i128>],
        latest: Latest,
        prices_weights: bool,
        budget: &'a Budget<'a>,
    ) -> Result<Self, Stop> {
        let (mut open, mut weight, mut posted) = (Vec::<OpenSlot>::new(), 0, Value::default());
        let mut passed = Exact::whole(-i128::from(!prices_weights));
        for (index, (&Slot { rate, threshold }, size)) in slots.iter().zip(placed).enumerate() {
            if let Some(size) = *size {
                budget.check()?;
                let per_size = if prices_weights { rate.inverse() } else { rate };
                posted = Value::new(posted.exact + RBig::from(size) * per_size.exact());
                weight += if prices_weights { 0 } else { size };
            }
            let ahead = if prices_weights { posted.clone() } else { Value::default() };
            let missing = Exact::whole(threshold - weight) - Exact::of(&ahead);
            // A slot whose threshold is passed with the earlier ones is of no use: its items do as well in the next.
            if missing > passed || (prices_weights && open.is_empty() && missing == passed) {
                open.push(OpenSlot {
                    slot: Slot { rate, threshold: threshold - weight },
                    posted: ahead,
                    index,
                });
                passed = missing;
            }
        }
        match placed[slots.len()] {
            Some(_) if prices_weights => posted = Value::new(posted.exact + RBig::from(room)),
            size => weight += size.unwrap_or(0),
        }
        Ok(Self { budget, prices_weights, slots: open, room: room - weight, posted, latest })
    }

    /// Goes through the slots while the budget lasts.
    pub fn each_slot<R: Real>(&self) -> impl Iterator<Item = Option<&OpenSlot>> {
        (1usize..).zip(&self.slots).map(|(count, slot)| {
            let is_due = R::GROWS && count.is_multiple_of(self.budget.tuning.greedy.slots_between_checks);
            (!is_due || self.budget.check().is_ok()).then_some(slot)
        })
    }

    /// What passing every threshold costs if items can be cut: in payoff in the objective model, and in
    /// size in the others.
    pub fn cost<R: Real>(&self) -> Option<R> {
        let (mut cost, mut passed) = (if self.prices_weights { R::whole(0) } else { R::of(&self.posted) }, 0);
        let mut posted = &Value::default();
        for open in self.each_slot::<R>() {
            let OpenSlot { slot, posted: now_posted, .. } = open?;
            let weight = weight_to_pass(slot.threshold, self.prices_weights);
            let missing = R::whole(weight - passed).less(now_posted).more(posted);
            (cost, passed, posted) = (cost + missing.times(&slot.rate), weight, now_posted);
        }
        Some(cost)
    }

    /// Where prices are weights, the greatest size that cannot pass the thresholds. With simple rates it often meets
    /// them exactly, which floats cannot tell from passing them.
    pub fn size_that_falls_short(&self, stock: &Stock) -> Option<i128> {
        if !self.prices_weights || self.slots.is_empty() {
            return None;
        }
        let most = stock.total_size();
        self.cost::<Rough>()?.floor_within(-1, most).or_else(|| self.cost::<Exact>()?.floor_within(-1, most))
    }

    /// The room that is left once the highest threshold is passed exactly.
    pub fn rest(&self) -> Rough {
        let Some(highest) = self.slots.last() else { return Rough::whole(self.room) };
        Rough::whole(self.room - highest.slot.threshold).less(&self.posted).more(&highest.posted)
    }

    /// A set of items that gains less cannot beat the incumbent.
    pub fn gain_to_beat(&self, incumbent: &Value) -> i128 {
        self.gain_to_beat_in::<Rough>(incumbent)
            .or_else(|| self.gain_to_beat_in::<Exact>(incumbent))
            .unwrap_or(0)
    }

    fn gain_to_beat_in<R: Real>(&self, incumbent: &Value) -> Option<i128> {
        const BEYOND_ALL_TOTALS: i128 = 1 << 122;
        let tie = R::of(incumbent) + if self.prices_weights { R::whole(-self.room) } else { self.cost()? };
        Some(tie.floor_within(-BEYOND_ALL_TOTALS, BEYOND_ALL_TOTALS)? + 1)
    }
}
