//! Comes close to a limit in linear time, by exchanging one weight for another.

use super::totals::Totals;
use crate::kernel::Weight;
use crate::kernel::random::Random;
use crate::kernel::subset::{Goal, Subset};

/// A subset within the goal's limit, which is at most the total, with many members next to a weight that
/// is left out. Exchanging such neighbours moves the sum in fine steps.
pub(super) fn come_close<W: Weight>(
    weights: &[W],
    totals: &Totals<W>,
    goal: Goal<W>,
    random: &mut Random,
) -> Subset<W> {
    let mut chosen = comb(totals, goal.limit, random);
    let sum =
        weights.iter().zip(&chosen).map(|(&weight, &chosen)| if chosen { weight } else { W::zero() }).sum();
    let sum = swap_extremes(weights, &mut chosen, sum, goal.limit, random);
    let mut subset = Subset { sum, chosen };
    for _ in 0..3 {
        if subset.sum >= goal.enough.min(goal.limit) || !swap_best_pair(weights, &mut subset, goal.limit) {
            break;
        }
    }
    subset
}

/// Every second of the lightest weights, or all but those, in a number whose sums can come to `limit`.
fn comb<W: Weight>(totals: &Totals<W>, limit: W, random: &mut Random) -> Vec<bool> {
    let (length, rest) = (totals.count(), totals.all() - limit);
    let inverted = rest < limit;
    let teeth = (totals.most_within(rest.min(limit) << 1) / 2).saturating_sub(random.index(3));
    let counts = totals.counts_between(limit, limit);
    let count = if inverted { length - teeth } else { teeth }.max(*counts.start()).min(*counts.end());
    let teeth = if inverted { length - count } else { count };

    let mut chosen = vec![inverted; length];
    let pairs = teeth.min(length - teeth);
    (0..pairs).for_each(|pair| chosen[2 * pair + random.index(2)] = !inverted);
    chosen[2 * pairs..pairs + teeth].fill(!inverted);
    chosen
}

/// Brings the sum under the limit, and then towards it, in the longest steps that fit.
fn swap_extremes<W: Weight>(
    weights: &[W],
    chosen: &mut [bool],
    mut sum: W,
    limit: W,
    random: &mut Random,
) -> W {
    for raising in [false, true] {
        let (mut light, mut heavy) = (0, weights.len().saturating_sub(1));
        while light < heavy && (raising || sum > limit) {
            let step = weights[heavy] - weights[light];
            if chosen[light] != raising {
                light += 1;
            } else if chosen[heavy] == raising {
                heavy -= 1;
            } else if raising && sum + step > limit {
                // Weights may come in clusters, and the rest of the way lie within any one of them.
                let stride = (heavy - light).div_ceil(4);
                if random.index(2) == 0 { light += stride } else { heavy -= stride }
            } else {
                chosen.swap(light, heavy);
                sum = if raising { sum + step } else { sum - step };
            }
        }
    }
    sum
}

/// Makes the one exchange that gains most, if any gains.
fn swap_best_pair<W: Weight>(weights: &[W], subset: &mut Subset<W>, limit: W) -> bool {
    let room = limit - subset.sum;
    let (mut best, mut ahead, mut heaviest_out) = ((W::zero(), 0, 0), 0, None);
    for member in (0..weights.len()).filter(|&index| subset.chosen[index]) {
        while weights.get(ahead).is_some_and(|&weight| weight <= weights[member] + room) {
            heaviest_out = if subset.chosen[ahead] { heaviest_out } else { Some(ahead) };
            ahead += 1;
        }
        if let Some(out) = heaviest_out.filter(|&out| weights[out] > weights[member] + best.0) {
            best = (weights[out] - weights[member], member, out);
            if best.0 == room {
                break;
            }
        }
    }
    let (gain, member, out) = best;
    subset.chosen.swap(member, out);
    subset.sum += gain;
    !gain.is_zero()
}
