//! Shaves a box by its profile, and chooses where to split it.

use super::answer::Answer;
use super::profile::Profile;
use super::ruler::{NO_SLICE, SLICES, Slice};
use super::sides::members;
use super::{Boxes, Patch};
use crate::Follower;
use std::sync::LazyLock;
static T: LazyLock<[f64; 4]> = LazyLock::new(|| [0.02_f64, 0.2_f64, 0.0_f64, 0.0_f64]);

/// A side that is narrower than this share of its asks is left to the exact search.
const NARROWEST: f64 = 1e-8;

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

/// A split of one side.
struct Halves {
    item: usize,
    halves: [Stretch; 2],
    /// The share of the box's excess over the cutoff that its slices lose on average.
    relief: f64,
    merit: f64,
}

pub(super) enum Verdict<const W: usize> {
    /// Nothing in it is above the cutoff.
    Closed,
    /// Boxes can do no more for it.
    Stuck(Patch<W>),
    Split([Patch<W>; 2]),
}

impl<const W: usize> Boxes<'_, W> {
    /// `best` has each buyer's best answer.
    pub(super) fn judge<'b>(
        &self,
        mut patch: Patch<W>,
        profile: &Profile<W>,
        error: f64,
        cutoff: f64,
        best: impl Iterator<Item = &'b Answer<W>>,
    ) -> Verdict<W> {
        let mut live = [([NOTHING; SLICES], 0, 0); W];
        for (item, (stretches, count, all)) in live.iter_mut().enumerate().take(self.rulers.len()) {
            for (side, total) in profile.of(item) {
                *all += 1;
                if total + error > cutoff {
                    (stretches[*count], *count) = (Stretch { side, bound: total + error }, *count + 1);
                }
            }
            if *count == 0 {
                return Verdict::Closed;
            }
            let whole = joined(&stretches[..*count]);
            patch = Patch { bound: patch.bound.min(whole.bound), ..patch.with_side(item, whole.side) };
        }
        let halves = |(item, (stretches, count, _)): (usize, &([Stretch; SLICES], usize, usize))| {
            let (ruler, side) = (self.rulers.get(item)?, patch.side(item));
            let width = ruler.width(side);
            if *count < 2 || width < NARROWEST {
                return None;
            }
            let left: f64 =
                stretches[..*count].iter().map(|stretch| stretch.bound.min(patch.bound) - cutoff).sum();
            let relief = 1.0 - left / (*count as f64 * (patch.bound - cutoff));
            let (low, high) = stretches[..*count].split_at(count / 2);
            let mut halves = [joined(low), joined(high)];
            if *count == 3 && stretches[0].bound > stretches[2].bound {
                halves = [joined(&stretches[..2]), stretches[2]];
            }
            Some(Halves { item, halves, relief, merit: (relief + T[0]) * width.powf(T[2]) + 1e-6 * width })
        };
        let by_side = live.iter().enumerate().filter_map(halves).max_by(|a, b| a.merit.total_cmp(&b.merit));
        if by_side.as_ref().is_none_or(|split| split.relief < T[1])
            && let Some((first, second)) = self.disputed_pair(&patch, best)
        {
            return Verdict::Split(
                [(first, second), (second, first)]
                    .map(|(a, b)| Patch { order: patch.order.with(a, b), ..patch }),
            );
        }
        let Some(Halves { item, halves, .. }) = by_side else {
            // A box that has lost all but one slice of a side is looked at again.
            let is_shaved = live.iter().enumerate().any(|(item, (_, count, all))| {
                count < all && self.rulers[item].width(patch.side(item)) >= NARROWEST
            });
            return if is_shaved {
                Verdict::Split([patch, Patch { bound: f64::NEG_INFINITY, ..patch }])
            } else {
                Verdict::Stuck(patch)
            };
        };
        Verdict::Split(
            halves
                .map(|half| Patch { bound: half.bound.min(patch.bound), ..patch.with_side(item, half.side) }),
        )
    }

    /// Two items of which some buyers' best answers take only the one and some only the other, and whose order is open.
    fn disputed_pair<'b>(
        &self,
        patch: &Patch<W>,
        best: impl Iterator<Item = &'b Answer<W>>,
    ) -> Option<(usize, usize)> {
        let sizes = self.shared_sizes.filter(|_| self.market.follower != Follower::Optimal)?;
        let mut votes = [[0.0; W]; W];
        for (view, answer) in self.views.iter().zip(best).filter(|(view, _)| view.keeps_order) {
            for first in members(answer.sold | answer.cut) {
                for second in members(view.all & !answer.sold & !(1 << first)) {
                    votes[first][second] +=
                        view.buyer.rough.stake * (answer.sides.high[first] + view.bases[first]).abs();
                }
            }
        }
        let keys = |item: usize| Slice {
            from: patch.sides.low[item] / sizes[item],
            to: patch.sides.high[item] / sizes[item],
        };
        let merit = |(a, b): (usize, usize)| {
            let (first, second) = (keys(a), keys(b));
            let is_open = !patch.order.has(a, b) && !patch.order.has(b, a) && sizes[a] * sizes[b] > 0.0;
            let overlap = first.to.min(second.to) - first.from.max(second.from);
            let span = first.to.max(second.to) - first.from.min(second.from);
            let share = if span > 0.0 { overlap / span } else { 1.0 };
            let (one, other) = (votes[a][b], votes[b][a]);
            (is_open && share > T[3] && one + other > 0.0)
                .then_some(((a, b), share * (one.min(other) + 0.05 * (one + other))))
        };
        let pairs = (0..self.rulers.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.filter_map(merit).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(pair, _)| pair)
    }
}
