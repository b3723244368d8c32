//! Hits a sum among many weights: fixes most of them, and searches a small core of changes in full.
//!
//! Exchanging two neighbours changes the sum by their difference. The differences are a subset-sum problem
//! of half the size and with far smaller numbers, so the step repeats until few are left.

use super::exact;
use super::progress::Fill;
use super::swaps::come_close;
use super::totals::Totals;
use crate::budget::{Meter, Stop};
use crate::kernel::Weight;
use crate::kernel::random::Random;
use crate::kernel::subset::{Goal, Subset};

/// Taking one weight in or out, or exchanging two neighbours.
#[derive(Clone, Copy)]
struct Change<W> {
    size: W,
    /// The weight that it flips; in an exchange, the heavier.
    index: usize,
    is_exchange: bool,
}

pub(super) fn search<W: Weight>(
    weights: &[W],
    totals: &Totals<W>,
    fill: &mut Fill<W>,
    allowance: u64,
    random: &mut Random,
    meter: &Meter,
) -> Result<(), Stop> {
    let end = meter.spent().saturating_add(allowance);
    // Meeting in the middle costs the root of the number of subsets.
    let size = 2 * (allowance / 8).max(4).ilog2() as usize;
    let mut loose_size = size;
    for exchanges in [true, false].into_iter().cycle() {
        let start = meter.spent();
        let core = Core { size: if exchanges { size } else { loose_size }, exchanges, allowance };
        fill.offer(core.attempt(weights, totals, fill.open, random, meter)?);
        if fill.is_settled() || meter.spent() >= end {
            break;
        }
        // Where only a few weights fit, a core has few sums, and can be larger.
        if !exchanges && meter.spent() - start < allowance / 16 {
            loose_size = (loose_size + 4).min(weights.len());
        }
    }
    Ok(())
}

struct Core {
    size: usize,
    /// Exchanges keep the number of members, and with it any remainder that all weights share.
    exchanges: bool,
    allowance: u64,
}

impl Core {
    /// Some subset within the goal's limit, which is at most the total.
    fn attempt<W: Weight>(
        &self,
        weights: &[W],
        totals: &Totals<W>,
        goal: Goal<W>,
        random: &mut Random,
        meter: &Meter,
    ) -> Result<Subset<W>, Stop> {
        meter.spend(64 + 32 * weights.len())?;
        let mut subset = come_close(weights, totals, goal, random);
        if subset.sum >= goal.enough.min(goal.limit) {
            return Ok(subset);
        }
        let changes = self.changes(weights, &subset.chosen, random);
        let sizes: Vec<W> = changes.iter().map(|change| change.size).collect();
        let size_totals = Totals::new(&sizes);

        // Seen from the lightest subset that the changes can make, each of them adds its size.
        let made = changes.iter().filter(|change| subset.chosen[change.index]);
        let base = subset.sum - made.map(|change| change.size).sum();
        let goal = Goal {
            least: goal.least.max(subset.sum + W::one()) - base,
            enough: goal.enough.saturating_sub(base),
            limit: (goal.limit - base).min(size_totals.all()),
        };
        let mut inner = Fill { best: None, open: goal };
        if sizes.len() > self.size {
            inner.offer(self.attempt(&sizes, &size_totals, goal, random, meter)?);
        } else {
            exact::search(&sizes, &mut inner, self.allowance.max(64), meter)?;
        }
        if let Some(best) = inner.best {
            subset.sum = base + best.sum;
            for (change, made) in changes.iter().zip(best.chosen) {
                subset.chosen[change.index] = made;
                if change.is_exchange {
                    subset.chosen[change.index - 1] = !made;
                }
            }
        }
        Ok(subset)
    }

    /// Changes that share no weight, by rising size: all exchanges if they fill the core, and otherwise a
    /// core's worth of both kinds.
    fn changes<W: Weight>(&self, weights: &[W], chosen: &[bool], random: &mut Random) -> Vec<Change<W>> {
        let mut changes = Vec::new();
        let mut index = 1;
        while self.exchanges && index < weights.len() {
            let size = weights[index] - weights[index - 1];
            if chosen[index] != chosen[index - 1] && !size.is_zero() {
                changes.push(Change { size, index, is_exchange: true });
                index += 1;
            }
            index += 1;
        }
        changes.sort_unstable_by_key(|change| change.size);
        if changes.len() >= self.size {
            return changes;
        }

        changes.truncate(weights.len().saturating_sub(self.size));
        let mut taken = vec![false; weights.len()];
        changes.iter().for_each(|change| taken[change.index - 1..=change.index].fill(true));
        // Members and others take turns, the light ones first, so that the limit is in the thick of the sums.
        let mut seen = [0, 0];
        let mut turn = |index: usize| {
            seen[usize::from(chosen[index])] += 1;
            seen[usize::from(chosen[index])] * (4 + random.index(8))
        };
        let mut free: Vec<_> =
            (0..weights.len()).filter(|&index| !taken[index]).map(|index| (turn(index), index)).collect();
        free.sort_unstable();
        let singles = free.into_iter().take(self.size - changes.len());
        changes.extend(singles.map(|(_, index)| Change { size: weights[index], index, is_exchange: false }));
        changes.sort_unstable_by_key(|change| change.size);
        changes
    }
}
