//! Where the side of one item is cut.
//!
//! Buyers who share a rival all change their answer at one ask, and a box across that never closes. So such a threshold
//! is given a width: an ask near it is taken to lie just outside, on the side that it is really on.

use dashu_ratio::RBig;

use super::super::axis::Axis;
use super::super::cells::Choice;
use super::sides::{BLUR, MARGIN, WITHHELD, lowered, raised};
use crate::budget::{Meter, Stop};
use crate::kernel::float::EXACT_IN_FLOAT;
use crate::kernel::simplex::Interval;

pub(super) const SLICES: usize = 4;
/// The exact search gets ends with this many binary digits of the side's width, as longer ones slow it down.
const DIGITS: i32 = 12;
/// Mostly for the sort.
const STEPS_PER_THRESHOLD: usize = 100;

/// Both ends are included.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Slice {
    pub from: f64,
    pub to: f64,
}

pub(super) const NO_SLICE: Slice = Slice { from: f64::INFINITY, to: f64::NEG_INFINITY };

pub(super) struct Ruler<'a> {
    axis: &'a Axis,
    /// The asks of the item while it is offered.
    pub offered: Slice,
    /// The rising thresholds that are worth a cut.
    marks: Vec<Mark>,
    /// Whether a side that has marks is cut nowhere else.
    is_by_order: bool,
}

#[derive(Clone, Copy)]
struct Mark {
    ask: f64,
    has_width: bool,
}

/// The ask at which an item ties with a rival.
pub(super) struct Threshold {
    pub ask: f64,
    pub is_worth_a_cut: bool,
}

impl<'a> Ruler<'a> {
    /// `thresholds` has those of all buyers, and each once for buyers who are alike in it.
    pub fn new(
        axis: &'a Axis,
        mut thresholds: Vec<Threshold>,
        is_by_order: bool,
        meter: &Meter,
    ) -> Result<Self, Stop> {
        meter.spend(STEPS_PER_THRESHOLD * thresholds.len())?;
        thresholds.retain(|threshold| threshold.ask.is_finite());
        thresholds.sort_by(|a, b| a.ask.total_cmp(&b.ask));
        // An ask between two thresholds that are very close could not be moved off both.
        let is_apart = |first: usize| {
            thresholds
                .get(first + 1)
                .zip(thresholds.get(first))
                .is_none_or(|(b, a)| raised(a.ask, MARGIN) < lowered(b.ask, MARGIN))
        };
        let mark = |index: usize| {
            let Threshold { ask, is_worth_a_cut } = thresholds[index];
            let has_width = axis.is_band() && is_apart(index) && index.checked_sub(1).is_none_or(is_apart);
            (is_worth_a_cut && ask != 0.0).then_some(Mark { ask, has_width })
        };
        let mut marks: Vec<_> = (0..thresholds.len()).filter_map(mark).collect();
        marks.dedup_by(|later, earlier| later.ask == earlier.ask);
        let blur = if axis.is_band() { MARGIN } else { 0.0 };
        let offered = Slice { from: lowered(axis.rough.low, blur), to: raised(axis.rough.high, blur) };
        Ok(Self { axis, offered: if axis.rough.is_empty() { NO_SLICE } else { offered }, marks, is_by_order })
    }

    /// What so many rulers take with so many thresholds each, while the last one sorts its own.
    pub fn bytes(rulers: usize, thresholds: usize) -> usize {
        thresholds * (rulers * size_of::<Mark>() + 2 * size_of::<Threshold>())
    }

    pub fn whole(&self) -> Slice {
        Slice {
            from: self.offered.from,
            to: if self.axis.may_withhold() { WITHHELD } else { self.offered.to },
        }
    }

    /// How wide the side is, as a share of an ask that might sell.
    pub fn width(&self, side: Slice) -> f64 {
        match side {
            _ if side.from >= side.to => 0.0,
            Slice { to: WITHHELD, .. } => 1.0,
            Slice { from, to } => (to - from) / self.axis.rough.usual.max(from.abs()).max(to.abs()),
        }
    }

    pub fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    /// How many of its thresholds have a width.
    pub fn gaps(&self) -> usize {
        self.marks.iter().filter(|mark| mark.has_width).count()
    }

    /// Whether the item's place among the rivals is open, or whether it is offered.
    pub fn has_a_border(&self, side: Slice) -> bool {
        side.to == WITHHELD || !self.marks_in(side).is_empty()
    }

    fn marks_in(&self, Slice { from, to }: Slice) -> &[Mark] {
        let rest = &self.marks[self.marks.partition_point(|mark| mark.ask <= from)..];
        &rest[..rest.partition_point(|mark| mark.ask < to)]
    }

    /// Rising slices that hold all allowed asks of the side. The last ones may be empty.
    pub fn slices(&self, side: Slice) -> [Slice; SLICES] {
        let (mut slices, mut count) = ([NO_SLICE; SLICES], 0);
        let mut add = |slice: Slice| {
            let slice = self.on_menu(slice);
            if slice.from <= slice.to {
                (slices[count], count) = (slice, count + 1);
            }
        };
        let mut rest = Slice { from: side.from, to: side.to.min(self.offered.to) };
        for Mark { ask, has_width } in self.cuts(rest, SLICES - 1 - usize::from(side.to == WITHHELD)) {
            if rest.from <= ask && ask < rest.to {
                add(Slice { from: rest.from, to: if has_width { lowered(ask, BLUR) } else { ask } });
                rest.from = if has_width { raised(ask, BLUR) } else { ask.next_up() };
            }
        }
        add(rest);
        if side.to == WITHHELD {
            slices[count] = Slice { from: WITHHELD, to: WITHHELD };
        }
        slices
    }

    /// Up to `count` rising places inside the side, and then some that are beyond it.
    fn cuts(&self, side: Slice, count: usize) -> [Mark; SLICES - 1] {
        let (marks, even) = (self.marks_in(side), self.even_places(side, count));
        let is_even = !self.is_by_order || marks.is_empty() && count == SLICES - 1;
        let mut cuts = [Mark { ask: f64::INFINITY, has_width: false }; SLICES - 1];
        for (index, cut) in cuts.iter_mut().enumerate().take(count) {
            if marks.len() > count {
                *cut = marks[(index + 1) * marks.len() / (count + 1)];
            } else if let Some(mark) = marks.get(index) {
                *cut = *mark;
            } else if is_even {
                cut.ask = even[place_of_spare_cut(index - marks.len(), count - marks.len(), count)];
            }
        }
        cuts.sort_by(|a, b| a.ask.total_cmp(&b.ask));
        cuts
    }

    /// Even, but for a side that reaches far beyond the asks that might sell.
    fn even_places(&self, Slice { from, to }: Slice, cuts: usize) -> [f64; SLICES - 1] {
        let (near, sign) = if from < 0.0 { (to, -1.0) } else { (from, 1.0) };
        let scale = self.axis.rough.usual.max(near.abs());
        std::array::from_fn(|index| match to - from > 16.0 * scale {
            true => near + sign * scale * [0.5, 8.0, 2.0][index],
            false => from + (to - from) * (index + 1) as f64 / (cuts + 1) as f64,
        })
    }

    /// Moves the ends inwards to allowed asks, as far as floats hold those exactly. A listed ask goes by its nearest
    /// float, which is in every side that the ask is in.
    fn on_menu(&self, Slice { from, to }: Slice) -> Slice {
        if self.axis.is_band() || from > to {
            return Slice { from, to };
        }
        if let Some(listed) = self.axis.rough.listed_between(from, to) {
            return listed.first().zip(listed.last()).map_or(NO_SLICE, |(&from, &to)| Slice { from, to });
        }
        let snapped = |end: f64, ask: f64| {
            if end.abs().max(ask.abs()).max(self.axis.rough.longest_step()) < EXACT_IN_FLOAT {
                ask
            } else {
                end
            }
        };
        Slice {
            from: snapped(from, self.axis.rough.down_to(from)),
            to: snapped(to, self.axis.rough.up_to(to)),
        }
    }

    /// Holds every ask that the side stands for.
    pub fn choice(&self, Slice { from, to }: Slice) -> Choice {
        let may_withhold = to == WITHHELD;
        let (from, to) = (lowered(from, MARGIN), raised(to.min(self.offered.to), MARGIN));
        let grain = 2f64.powi(((to - from).max(1.0).log2() as i32 - DIGITS).max(-DIGITS));
        let grain = grain.min(2f64.powi(self.axis.rough.usual.log2() as i32 - DIGITS));
        let exact = |end: f64| RBig::try_from(end).ok();
        let side = || {
            let low = self.axis.down_to(&exact((from / grain).floor() * grain)?, false)?;
            let high = self.axis.up_to(&exact((to / grain).ceil() * grain)?, false)?;
            (low <= high).then_some(Interval { low, high })
        };
        Choice { side: side(), may_withhold }
    }
}

/// Which of so many even places a cut takes, of the `spare` ones that no mark needs. A single one goes to the middle,
/// and two go to either end.
fn place_of_spare_cut(cut: usize, spare: usize, places: usize) -> usize {
    match spare {
        1 => places / 2,
        _ if cut + 1 == spare => places - 1,
        _ => cut,
    }
}
