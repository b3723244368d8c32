//! Reduced-cost fixing. With item i in stage k, the Lagrangian bound falls to
//!
//! ```text
//! bound − (the best reduced gain of i) + (its reduced gain in k)
//! ```
//!
//! and a place for which that is not above the cutoff is ruled out.

use super::relaxation::{Relaxation, Unplaced};
use super::strategy::Place;
use crate::kernel::float::{sum_above, sum_below};

impl Relaxation {
    /// A place in which the item has no more reduced gain than this is ruled out.
    fn gain_to_beat(&self, item: &Unplaced, cutoff: f64) -> f64 {
        sum_below(item.best, -sum_above(self.bound, -cutoff))
    }

    pub fn may_stand_in(&self, item: &Unplaced, stage: usize, cutoff: f64) -> bool {
        stage <= item.latest
            && self.stages.all[stage].is_needed
            && self.reduced_gain(item, stage) > self.gain_to_beat(item, cutoff)
    }

    /// Where prices are weights: whether the item may take the rest of the room from the last slot.
    pub fn may_stand_last(&self, item: &Unplaced, cutoff: f64) -> bool {
        self.reduced_gain_as_last(item) > self.gain_to_beat(item, cutoff)
    }

    /// Decides each item that has one choice left. True if there was one. The first `assignable` stages are slots that
    /// items can be given.
    pub fn fix(&self, places: &mut [Place], assignable: usize, cutoff: f64) -> bool {
        let before = places.to_vec();
        // Those that are not among the unplaced fit nowhere.
        places.iter_mut().filter(|place| **place == Place::Open).for_each(|place| *place = Place::Unsold);
        for item in &self.unplaced {
            let to_beat = self.gain_to_beat(item, cutoff);
            let mut choices =
                self.stages_above(item, to_beat).filter(|&stage| self.stages.all[stage].is_needed);
            let must_sell = item.is_sold || to_beat >= 0.0;
            places[item.index] = match (must_sell, choices.next(), choices.next()) {
                (false, None, _) if !self.may_stand_last(item, cutoff) => Place::Unsold,
                (false, ..) => Place::Open,
                (true, Some(only), None) if only < assignable && !self.may_stand_last(item, cutoff) => {
                    Place::In(only as u32)
                }
                (true, ..) => Place::Sold,
            };
        }
        before != places
    }
}
