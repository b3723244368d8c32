//! A convex set of asks, in exact numbers: a box, cut by half-spaces.

use std::sync::Arc;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::super::axis::Axis;
use super::super::links::Link;
use crate::budget::{Meter, Stop};
use crate::kernel::common_step;
use crate::kernel::linear::{HalfSpace, Linear, Term};
use crate::kernel::simplex::{Interval, Optimum, STEPS_PER_PRODUCT, maximize};

pub(super) const STEPS_PER_HALF_SPACE: usize = 1000;

#[derive(Clone)]
pub(in super::super) struct Region<'a> {
    pub axes: &'a [Axis],
    /// Both ends are on the item's menu, or both are its kept ask. An item that is not offered stays at 0.
    pub sides: Vec<Interval>,
    pub is_offered: Vec<bool>,
    half_spaces: Vec<Arc<HalfSpace>>,
}

impl<'a> Region<'a> {
    /// A side of `None` leaves its item not offered.
    pub fn new(axes: &'a [Axis], sides: impl IntoIterator<Item = Option<Interval>>) -> Self {
        let nowhere = || Interval { low: RBig::ZERO, high: RBig::ZERO };
        let (is_offered, sides) =
            sides.into_iter().map(|side| (side.is_some(), side.unwrap_or_else(nowhere))).unzip();
        Self { axes, sides, is_offered, half_spaces: Vec::new() }
    }

    /// For an item that no half-space has.
    pub fn set_side(&mut self, item: usize, side: Option<Interval>) {
        self.is_offered[item] = side.is_some();
        self.sides[item] = side.unwrap_or_else(|| Interval::point(RBig::ZERO));
    }

    pub fn offered(&self) -> impl Iterator<Item = usize> {
        (0..self.sides.len()).filter(|&item| self.is_offered[item])
    }

    pub fn heap_bytes(&self) -> usize {
        self.sides.len() * 2 * size_of::<Interval>() + self.half_spaces.len() * 32
    }

    /// The highest value of the form in the box.
    pub fn highest(&self, form: &Linear) -> RBig {
        form.terms.iter().fold(form.constant.clone(), |sum, Term { variable, factor }| {
            let side = &self.sides[*variable];
            sum + factor * if *factor > RBig::ZERO { &side.high } else { &side.low }
        })
    }

    /// The half-space in its plainest form, or `None` if it is plain that all of the region is in it.
    pub fn unsettled(&self, half_space: HalfSpace) -> Option<HalfSpace> {
        if half_space.admits(&self.highest(&half_space.form)) {
            return None;
        }
        let plain = self.plainest(half_space);
        let is_as_tight = |known: &Arc<HalfSpace>| {
            known.form.terms == plain.form.terms
                && (&known.form.constant, known.is_strict) >= (&plain.form.constant, plain.is_strict)
        };
        (!self.half_spaces.iter().any(is_as_tight)).then_some(plain)
    }

    /// Without fixed asks, with a first factor of 1 or -1, and moved inwards as far as it loses no allowed asks.
    fn plainest(&self, HalfSpace { mut form, is_strict }: HalfSpace) -> HalfSpace {
        let is_fixed = |term: &mut Term| self.sides[term.variable].low == self.sides[term.variable].high;
        for Term { variable, factor } in form.terms.extract_if(.., is_fixed) {
            form.constant += factor * &self.sides[variable].low;
        }
        let Some(first) = form.terms.first() else { return HalfSpace { form, is_strict } };
        let scale = RBig::ONE / first.factor.clone().abs();
        let mut form = form * &scale;
        if form.terms.iter().any(|term| self.axes[term.variable].is_band()) {
            return HalfSpace { form, is_strict };
        }
        // The form takes only values a step apart. Else a strict border would be approached one ask at a time.
        let step_of = |term: &Term| &term.factor * &self.axes[term.variable].step;
        let step = form.terms.iter().fold(RBig::ZERO, |step, term| common_step(&step, &step_of(term)));
        let some_value = self.highest(&form);
        let slack = (&some_value / &step).ceil() * &step - some_value;
        form.constant += if slack.is_zero() && is_strict { step } else { slack };
        form.at_most_zero()
    }

    /// The part of the region in the half-space. `None` only if that is empty.
    pub fn within(mut self, half_space: HalfSpace) -> Option<Self> {
        let Some(half_space) = self.unsettled(half_space) else { return Some(self) };
        match &half_space.form.terms[..] {
            [] => return half_space.admits(&half_space.form.constant).then_some(self),
            [Term { variable, factor }] => {
                let (axis, side) = (&self.axes[*variable], &mut self.sides[*variable]);
                let limit = -&half_space.form.constant / factor;
                if *factor > RBig::ZERO {
                    side.high = axis.up_to(&limit, half_space.is_strict)?.min(side.high.clone());
                } else {
                    side.low = axis.down_to(&limit, half_space.is_strict)?.max(side.low.clone());
                }
                if side.low > side.high {
                    return None;
                }
                if !half_space.is_strict {
                    return Some(self);
                }
            }
            _ => {}
        }
        self.half_spaces.retain(|known| known.form.terms != half_space.form.terms);
        self.half_spaces.push(Arc::new(half_space));
        Some(self)
    }

    /// The part of the region that keeps those of the links whose items are both offered.
    pub fn keeping<'l>(
        mut self,
        links: impl IntoIterator<Item = &'l Link>,
        meter: &Meter,
    ) -> Result<Option<Self>, Stop> {
        for link in links {
            if self.is_offered[link.lower] && self.is_offered[link.upper] {
                meter.spend(STEPS_PER_HALF_SPACE + self.steps() / 16)?;
                let Some(smaller) = self.within(link.half_space()) else { return Ok(None) };
                self = smaller;
            }
        }
        Ok(Some(self))
    }

    /// Whether the point is inside, if asks between those of a menu count too.
    pub fn contains(&self, point: &[RBig]) -> bool {
        self.sides.iter().zip(point).all(|(side, ask)| side.low <= *ask && *ask <= side.high)
            && self.half_spaces.iter().all(|half_space| half_space.holds_at(point))
    }

    /// The steps of one pass through its description.
    pub fn steps(&self) -> usize {
        STEPS_PER_PRODUCT * (self.sides.len() + 2 * self.half_spaces.len())
    }

    pub fn optimum(&self, objective: &Linear, meter: &Meter) -> Result<Option<Optimum>, Stop> {
        maximize(objective, &self.sides, self.half_spaces.iter().map(|shared| &**shared), meter)
    }

    /// A point of the region on the way to the optimum, near enough to it to be accepted.
    pub fn near(
        &self,
        optimum: &Optimum,
        accepts: impl Fn(&[RBig]) -> bool,
        meter: &Meter,
    ) -> Result<Vec<RBig>, Stop> {
        let mut epsilon = RBig::ONE;
        loop {
            meter.spend(self.steps())?;
            let point = optimum.at(&epsilon);
            if self.contains(&point) && accepts(&point) {
                return Ok(point);
            }
            epsilon /= RBig::from(100);
        }
    }
}
