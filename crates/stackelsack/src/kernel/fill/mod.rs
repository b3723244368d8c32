//! The heaviest subset within a limit.
//!
//! A sum that meets a bound needs no search to prove it, so the cheap ways of hitting one come first.

mod cores;
mod exact;
mod progress;
mod swaps;
#[cfg(test)]
mod tests;
mod totals;

pub(crate) use super::subset::Goal;
use super::subset::Subset;
use super::{Weight, gcd};
use crate::budget::{Meter, Stop};
use crate::kernel::random::Random;
use crate::tuning::greedy::Mechanism;
use progress::Fill;
pub(crate) use totals::Totals;

/// Searches for about `allowance` steps. The weights are rising and above 0.
pub(crate) fn fill<W: Weight>(
    weights: &[W],
    goal: Goal<W>,
    allowance: u64,
    meter: &Meter,
) -> Result<Fill<W>, Stop> {
    let usable = &weights[..weights.partition_point(|&weight| weight <= goal.limit)];
    let mut fill = Fill { best: None, open: goal };
    if !fill.is_settled() {
        search(usable, &mut fill, allowance, meter)?;
    }
    if let Some(best) = &mut fill.best {
        best.chosen.resize(weights.len(), false);
    }
    Ok(fill)
}

fn search<W: Weight>(weights: &[W], fill: &mut Fill<W>, allowance: u64, meter: &Meter) -> Result<(), Stop> {
    meter.spend(64 + 8 * weights.len())?;
    let factor = weights.iter().fold(W::zero(), |factor, &weight| gcd(factor, weight)).max(W::one());
    let limit = fill.open.limit - fill.open.limit % factor;
    fill.open.limit = limit;

    // No more weights fit than the lightest do. If as many of the heaviest fit too, they are the best.
    let totals = Totals::new(weights);
    let most = totals.most_within(limit);
    if totals.heaviest(most) <= limit {
        let chosen = (0..weights.len()).map(|index| index + most >= weights.len()).collect();
        fill.open.limit = totals.heaviest(most);
        fill.offer(Subset { sum: totals.heaviest(most), chosen });
        return Ok(());
    }

    // Seeded by the work done, so that attempts differ and a run repeats.
    let mut random = Random::seeded([meter.spent()]);
    if !fill.is_settled() {
        fill.offer(swaps::come_close(weights, &totals, fill.open, &mut random));
    }
    if !fill.is_settled() {
        exact::search(weights, fill, allowance, meter)?;
    }
    if !fill.is_settled() {
        let search = || {
            cores::search(weights, &totals, fill, allowance / 4, &mut random, meter)
                .map(|()| fill.is_settled())
        };
        meter.attempt(Mechanism::Cores, search, |&is_settled| is_settled)?;
    }
    Ok(())
}
