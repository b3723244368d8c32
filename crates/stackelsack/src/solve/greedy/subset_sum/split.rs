//! Splits the items in three, so that the front and the unsold ones meet their demands and the late ones
//! weigh most.
//!
//! Each of the three sets alone is a subset-sum problem, which gives a bound. Fixing one set leaves another
//! such problem, which gives a split. The two nearly always meet; where they do not, a list of all
//! candidates for one set, or branching, decides.

use super::sides::{Demand, Place};
use crate::budget::{Meter, Stop};
use crate::kernel::Weight;
use crate::kernel::fill::{Goal, Totals, fill};
use crate::kernel::quarters::Quarters;
use crate::tuning::greedy::Mechanism;

/// Branching recurses once for each item.
const MOST_TO_BRANCH_ON: usize = 200;
/// Many quick bounds serve a branching search better than a few sharp ones.
const BRANCH_ALLOWANCE: u64 = 1 << 13;

pub(super) struct Splitter<'a, W> {
    weights: &'a [W],
    totals: &'a Totals<W>,
    allowance: u64,
    pub demand: Demand<W>,
    /// A lighter late set is of no use. It is one more than the best found.
    pub wanted: W,
    pub best: Option<Vec<Place>>,
    /// Whether it is proved that no late set weighs `wanted` or more.
    pub is_settled: bool,
}

impl<'a, W: Weight> Splitter<'a, W> {
    pub fn new(
        weights: &'a [W],
        totals: &'a Totals<W>,
        demand: Demand<W>,
        wanted: W,
        allowance: u64,
    ) -> Self {
        let is_settled = wanted > demand.most_late;
        Self { weights, totals, allowance, demand, wanted, best: None, is_settled }
    }

    /// Tightens the demand and improves the split, with a few times the allowance of work.
    pub fn run(&mut self, meter: &Meter) -> Result<(), Stop> {
        self.bound_and_build(meter)?;
        if self.is_settled || self.has_two_places() {
            return Ok(());
        }
        for place in self.places() {
            if !self.is_settled {
                self.try_every_set(place, meter)?;
            }
        }
        if !self.is_settled && self.weights.len() <= MOST_TO_BRANCH_ON {
            let end = meter.spent().saturating_add(self.allowance);
            let branch = || self.branch(end, meter).map(|()| self.is_settled);
            meter.attempt(Mechanism::HeaviestFirst, branch, |&is_settled| is_settled)?;
        }
        Ok(())
    }

    fn has_two_places(&self) -> bool {
        self.demand.front.is_zero() || self.demand.unsold.is_zero()
    }

    /// The lightest place first: it has the fewest choices.
    fn places(&self) -> [Place; 3] {
        let mut places = [Place::Late, Place::Front, Place::Unsold];
        places.sort_by_key(|&place| self.range(place).1);
        places
    }

    /// The quick part: a bound from each place, and a split built on each.
    fn bound_and_build(&mut self, meter: &Meter) -> Result<(), Stop> {
        self.tighten();
        if !self.is_settled && self.has_two_places() {
            return self.split_in_two(meter);
        }
        for place in self.places() {
            if !self.is_settled {
                self.fix_best(place, meter)?;
            }
        }
        Ok(())
    }

    /// Tries the heaviest item in each place, and so on down, until the meter reads `end`. This settles
    /// weights of very different sizes, where the places compete for a few heavy items.
    fn branch(&mut self, end: u64, meter: &Meter) -> Result<(), Stop> {
        let Some((&weight, lighter)) = self.weights.split_last() else { return Ok(()) };
        let totals = Totals::new(lighter);
        for place in [Place::Late, Place::Front, Place::Unsold] {
            if self.is_settled || meter.spent() > end {
                return Ok(());
            }
            let taken = |from: Place| if place == from { weight } else { W::zero() };
            let Some(most_late) = self.demand.most_late.checked_sub(&taken(Place::Late)) else { continue };
            let front = self.demand.front.saturating_sub(taken(Place::Front));
            let unsold = self.demand.unsold.saturating_sub(taken(Place::Unsold));
            let (demand, wanted) =
                (Demand { front, unsold, most_late }, self.wanted.saturating_sub(taken(Place::Late)));

            let mut rest =
                Splitter::new(lighter, &totals, demand, wanted, self.allowance.min(BRANCH_ALLOWANCE));
            rest.bound_and_build(meter)?;
            if !rest.is_settled {
                rest.branch(end, meter)?;
            }
            if let Some(mut places) = rest.best {
                places.push(place);
                self.record(rest.wanted - W::one() + taken(Place::Late), places);
            }
            if !rest.is_settled {
                return Ok(());
            }
        }
        self.is_settled = true;
        Ok(())
    }

    fn split_in_two(&mut self, meter: &Meter) -> Result<(), Stop> {
        let others = if self.demand.front.is_zero() { Place::Unsold } else { Place::Front };
        let found =
            fill(self.weights, Goal::highest(self.wanted, self.demand.most_late), self.allowance, meter)?;
        (self.demand.most_late, self.is_settled) = (found.bound(), found.is_settled());
        if let Some(late) = found.best {
            self.record(
                late.sum,
                late.chosen.iter().map(|&chosen| if chosen { Place::Late } else { others }).collect(),
            );
        }
        Ok(())
    }

    fn record(&mut self, late: W, places: Vec<Place>) {
        (self.wanted, self.best) = (late + W::one(), Some(places));
        self.tighten();
    }

    fn tighten(&mut self) {
        let Demand { front, unsold, most_late } = self.demand;
        let most_late = self.totals.all().checked_sub(&(front + unsold)).map(|rest| rest.min(most_late));
        match most_late.filter(|&most_late| most_late >= self.wanted) {
            Some(most_late) => self.demand.most_late = most_late,
            None => self.is_settled = true,
        }
    }

    /// The least and the most that this place weighs in a split that is still of use.
    fn range(&self, place: Place) -> (W, W) {
        let Demand { front, unsold, most_late } = self.demand;
        let beside = |other: W| self.totals.all().saturating_sub(other + self.wanted);
        match place {
            Place::Late => (self.wanted, most_late),
            Place::Front => (front, beside(unsold)),
            Place::Unsold => (unsold, beside(front)),
        }
    }

    /// The search for one place's set. A set that should be light is found as the items outside it.
    fn goal(&self, place: Place) -> Goal<W> {
        let (least, most) = self.range(place);
        match place {
            Place::Late => Goal::highest(least, most),
            _ => Goal::highest(self.totals.all() - most, self.totals.all() - least),
        }
    }

    /// Bounds one place as if it had all items to choose from, and builds a split on its choice.
    fn fix_best(&mut self, place: Place, meter: &Meter) -> Result<(), Stop> {
        let mut goal = self.goal(place);
        if place != Place::Late {
            let Demand { front, unsold, most_late } = self.demand;
            goal.enough -= (self.totals.all() - front - unsold - most_late) >> 1;
        }
        let found = fill(self.weights, goal, self.allowance, meter)?;
        match place {
            Place::Late => self.demand.most_late = found.bound(),
            Place::Front => self.demand.front = self.totals.all() - found.bound(),
            Place::Unsold => self.demand.unsold = self.totals.all() - found.bound(),
        }
        self.tighten();
        match found.best {
            Some(subset) if !self.is_settled => {
                self.complete(place, subset.sum, &subset.chosen, meter).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// Splits the items that a subset for [`Self::goal`] leaves to the other places. False if unsure that
    /// there is no better way.
    fn complete(&mut self, place: Place, sum: W, chosen: &[bool], meter: &Meter) -> Result<bool, Stop> {
        let is_free = |index: usize| chosen[index] != (place == Place::Late);
        let free: Vec<W> =
            (0..chosen.len()).filter(|&index| is_free(index)).map(|index| self.weights[index]).collect();
        let Demand { front, unsold, most_late } = self.demand;
        let late_beside = |other: W| Goal::highest(self.wanted, most_late.min(sum - other));
        let (goal, picked, others) = match place {
            Place::Late => {
                let goal = Goal { least: front, enough: front, limit: self.totals.all() - sum - unsold };
                (goal, Place::Front, Place::Unsold)
            }
            Place::Front => (late_beside(unsold), Place::Late, Place::Unsold),
            Place::Unsold => (late_beside(front), Place::Late, Place::Front),
        };
        let found = fill(&free, goal, self.allowance, meter)?;
        if let Some(subset) = &found.best {
            let mut picks = subset.chosen.iter().map(|&chosen| if chosen { picked } else { others });
            let places =
                (0..chosen.len()).filter_map(|index| if is_free(index) { picks.next() } else { Some(place) });
            self.record(if place == Place::Late { sum } else { subset.sum }, places.collect());
        }
        Ok(found.is_settled())
    }

    /// Tries every set that this place could have, unless they prove too many.
    fn try_every_set(&mut self, place: Place, meter: &Meter) -> Result<(), Stop> {
        let end = meter.spent().saturating_add(self.allowance.saturating_mul(4));
        let Some(sets) = Quarters::new(self.weights, self.goal(place), self.allowance, meter)? else {
            return Ok(());
        };
        self.is_settled |= sets.each(meter, &mut |sum, chosen, meter| {
            let sure = self.complete(place, sum, chosen, meter)?;
            Ok((sure && !self.is_settled && meter.spent() <= end).then(|| self.goal(place).least))
        })?;
        Ok(())
    }
}
