//! Shaves a box by its profile, and chooses where to split it.

use super::answer::Answer;
use super::profile::Profile;
use super::ruler::{NO_SLICE, SLICES, Slice};
use super::sides::{lowered, members, raised};
use super::{AskBox, Boxes};

/// A side that is narrower than this share of its asks is left to the exact search.
const NARROWEST: f64 = 1e-8;
/// What a side counts with even if all its slices have the same bound, so that wide ones get their turn.
const LEAST_RELIEF: f64 = 0.02;
/// With less relief on the best side, the order of two items is settled first.
const LITTLE_RELIEF: f64 = 0.03;

/// Some neighbouring slices of a side.
#[derive(Clone, Copy)]
struct Stretch {
    side: Slice,
    bound: f64,
}

const NOTHING: Stretch = Stretch { side: NO_SLICE, bound: f64::NEG_INFINITY };

fn joined(stretches: &[Stretch]) -> Stretch {
    stretches.iter().fold(NOTHING, |all, next| Stretch {
        side: Slice { from: all.side.from.min(next.side.from), to: next.side.to },
        bound: all.bound.max(next.bound),
    })
}

/// The slices of a side that are above the cutoff.
#[derive(Clone, Copy)]
struct Live {
    stretches: [Stretch; SLICES],
    count: usize,
    has_lost_some: bool,
}

/// A split of one side.
struct Halves {
    item: usize,
    halves: [Stretch; 2],
    /// The share of the work that its slices are likely to spare.
    relief: f64,
    merit: f64,
    /// Whether it parts asks at which all buyers meet the items in the same order, though only that counts.
    is_idle: bool,
}

/// Two items whose order is open.
struct Dispute {
    items: [usize; 2],
    merit: f64,
}

pub(super) enum Verdict<const W: usize> {
    /// Nothing in it is above the cutoff.
    Closed,
    /// Boxes can do no more for it.
    Stuck(AskBox<W>),
    /// It has no side to split, but one that has become narrower and can be sliced anew.
    Shaved(AskBox<W>),
    Split([AskBox<W>; 2]),
}

impl<const W: usize> Boxes<'_, W> {
    /// `best` has each buyer's best answer, and `error` covers the rounding of the profile.
    pub(super) fn judge<'b>(
        &self,
        mut ask_box: AskBox<W>,
        profile: &Profile<W>,
        error: f64,
        cutoff: f64,
        best: impl Iterator<Item = &'b Answer<W>>,
    ) -> Verdict<W> {
        let mut sides = [Live { stretches: [NOTHING; SLICES], count: 0, has_lost_some: false }; W];
        let sides = &mut sides[..self.rulers.len()];
        for (item, live) in sides.iter_mut().enumerate() {
            for (side, total) in profile.of(item) {
                if total + error > cutoff {
                    live.stretches[live.count] = Stretch { side, bound: total + error };
                    live.count += 1;
                } else {
                    live.has_lost_some = true;
                }
            }
            if live.count == 0 {
                return Verdict::Closed;
            }
            let whole = joined(&live.stretches[..live.count]);
            ask_box = AskBox { bound: ask_box.bound.min(whole.bound), ..ask_box.with_side(item, whole.side) };
        }
        let splits =
            sides.iter().enumerate().filter_map(|(item, live)| self.halves(&ask_box, item, live, cutoff));
        let by_side = splits.max_by(|a, b| b.is_idle.cmp(&a.is_idle).then(a.merit.total_cmp(&b.merit)));
        let is_weak = by_side.as_ref().is_none_or(|split| split.is_idle || split.relief < LITTLE_RELIEF);
        if is_weak && let Some(Dispute { items: [a, b], .. }) = self.dispute(&ask_box, best) {
            return Verdict::Split(
                [ask_box.order.with(a, b), ask_box.order.with(b, a)].map(|order| AskBox { order, ..ask_box }),
            );
        }
        let is_shaved = |(item, live): (usize, &Live)| {
            live.has_lost_some && live.count == 1 && self.rulers[item].width(ask_box.side(item)) >= NARROWEST
        };
        match by_side {
            Some(Halves { item, halves, .. }) => Verdict::Split(halves.map(|half| AskBox {
                bound: half.bound.min(ask_box.bound),
                ..ask_box.with_side(item, half.side)
            })),
            None if sides.iter().enumerate().any(is_shaved) => Verdict::Shaved(ask_box),
            None => Verdict::Stuck(ask_box),
        }
    }

    fn halves(&self, ask_box: &AskBox<W>, item: usize, live: &Live, cutoff: f64) -> Option<Halves> {
        let (ruler, side, stretches) =
            (&self.rulers[item], ask_box.side(item), &live.stretches[..live.count]);
        let [first, .., last] = stretches else { return None };
        let (width, is_idle) = (ruler.width(side), self.is_by_order && !ruler.has_a_border(side));
        if width < NARROWEST && (is_idle || !self.is_by_order) {
            return None;
        }
        let work = |stretch: &Stretch| {
            ((stretch.bound.min(ask_box.bound) - cutoff) / (ask_box.bound - cutoff)).powi(2)
        };
        let relief = 1.0 - stretches.iter().map(work).sum::<f64>() / stretches.len() as f64;
        // Of an odd number, the middle one goes with the end that has the lower bound.
        let (low, high) = stretches.split_at((stretches.len() + usize::from(first.bound < last.bound)) / 2);
        let merit = (relief + LEAST_RELIEF) * if self.is_by_order && !is_idle { 1.0 } else { width };
        Some(Halves { item, halves: [joined(low), joined(high)], relief, merit, is_idle })
    }

    /// Best are two items of which some buyers' best answers take only the one, and some only the other.
    fn dispute<'b>(&self, ask_box: &AskBox<W>, best: impl Iterator<Item = &'b Answer<W>>) -> Option<Dispute> {
        let sizes = self.shared_sizes.filter(|_| self.branches_on_pairs)?;
        let mut votes = [[0.0; W]; W];
        for (view, answer) in self.views.iter().zip(best).filter(|(view, _)| view.keeps_order) {
            for first in members(answer.sold | answer.cut) {
                let vote =
                    view.buyer.rough.stake * ((answer.sides.high[first] + view.bases[first]).abs() + 1.0);
                members(view.all & !answer.sold & !(1 << first))
                    .for_each(|second| votes[first][second] += vote);
            }
        }
        let keys = |item: usize| Slice {
            from: lowered(ask_box.sides.low[item] / sizes[item], self.pair_margin),
            to: raised(
                ask_box.sides.high[item].min(self.rulers[item].offered.to) / sizes[item],
                self.pair_margin,
            ),
        };
        let dispute = |[a, b]: [usize; 2]| {
            let (first, second, [one, other]) = (keys(a), keys(b), [votes[a][b], votes[b][a]]);
            let is_open = !ask_box.order.has(a, b) && !ask_box.order.has(b, a) && sizes[a] * sizes[b] > 0.0;
            let overlap = first.to.min(second.to) - first.from.max(second.from);
            let span = first.to.max(second.to) - first.from.min(second.from);
            let merit =
                if span > 0.0 { overlap / span } else { 1.0 } * (one.min(other) + (one + other) / 20.0);
            (is_open && overlap >= 0.0 && one + other > 0.0).then_some(Dispute { items: [a, b], merit })
        };
        let pairs = (0..self.rulers.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
        pairs.filter_map(dispute).max_by(|a, b| a.merit.total_cmp(&b.merit))
    }
}
