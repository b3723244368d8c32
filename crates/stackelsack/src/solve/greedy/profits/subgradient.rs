//! Raises the multiplier u[i] of each late item that the outlook's best path uses more than once.
//!
//! ```text
//! u[i] ← max(u₀[i], u[i] + θ (bound − cutoff) g[i] / |g|²)      g[i] = (the uses of i) − 1
//! ```
//!
//! This is the subgradient method with Polyak's step, on a coarse outlook. The first multipliers u₀ stay a lower limit,
//! as the outlook needs that no move gains.

use super::line::Line;
use super::outlook::{Mover, Outlook};
use crate::budget::{Meter, Stop};

const ROUNDS: usize = 48;
/// θ is halved after so many rounds without a lower bound.
const PATIENCE: u32 = 5;

/// Leaves the best multipliers in `lates`. True if they lower the bound.
pub(super) fn raise_multipliers(
    line: &Line,
    firsts: &[Mover],
    lates: &mut [Mover],
    cells: usize,
    cutoff: f64,
    meter: &Meter,
) -> Result<bool, Stop> {
    let multipliers = |lates: &[Mover]| lates.iter().map(|mover| mover.multiplier).collect::<Vec<_>>();
    let least = multipliers(lates);
    let (mut best, mut lowest) = (least.clone(), f64::INFINITY);
    let (mut step, mut rounds_in_vain) = (1.0, 0);
    for _ in 0..ROUNDS {
        let outlook = Outlook::new(line, firsts, lates, cells, meter)?;
        let bound = line.earned
            + line.stretches[0].worth(line.room)
            + outlook.first(0, line.room)
            + lates.iter().map(|mover| mover.multiplier).sum::<f64>();
        if bound < lowest {
            (best, lowest, rounds_in_vain) = (multipliers(lates), bound, 0);
        } else if rounds_in_vain + 1 == PATIENCE {
            (step, rounds_in_vain) = (step / 2.0, 0);
        } else {
            rounds_in_vain += 1;
        }
        let mut slopes = uses(line, &outlook, firsts, lates, meter)?;
        for ((slope, mover), &least) in slopes.iter_mut().zip(&*lates).zip(&least) {
            *slope = if mover.multiplier > least { *slope - 1.0 } else { (*slope - 1.0).max(0.0) };
        }
        let norm: f64 = slopes.iter().map(|slope| slope * slope).sum();
        if lowest <= cutoff || norm == 0.0 {
            break;
        }
        for ((mover, slope), &least) in lates.iter_mut().zip(slopes).zip(&least) {
            let moved = mover.multiplier + step * (lowest - cutoff) * slope / norm;
            mover.multiplier = moved.min(least + line.most_raise).max(least);
        }
    }
    lates.iter_mut().zip(&best).for_each(|(mover, &best)| mover.multiplier = best);
    Ok(best != least)
}

/// How often each late item is used on the path that the outlook finds best at every turn.
fn uses(
    line: &Line,
    outlook: &Outlook,
    firsts: &[Mover],
    lates: &[Mover],
    meter: &Meter,
) -> Result<Vec<f64>, Stop> {
    let (front, mut room) = (&line.stretches[0], line.room);
    for (at, mover) in firsts.iter().enumerate() {
        let left = room - front.takes(mover.item);
        if mover.is_sure
            || front.reduced_gain(mover.item) + outlook.first(at + 1, left) > outlook.first(at + 1, room)
        {
            room = left;
        }
    }
    let mut uses = vec![0.0; lates.len()];
    // A longer path only repeats a tiny item, and says no more.
    for _ in 0..2 * lates.len() {
        meter.spend(16 * lates.len())?;
        let slot = line.slot_at(room);
        let (stretch, is_last) = (&line.stretches[slot], slot + 1 == line.stretches.len());
        let mut best = (if is_last { 0.0 } else { f64::NEG_INFINITY }, None);
        for (late, mover) in lates.iter().enumerate().filter(|(_, mover)| mover.latest >= slot) {
            let left = room - stretch.takes(mover.item);
            let (earns, left) = match line.prices_weights && (is_last || left < 0.0) {
                true => (mover.item.gain + room, None),
                false => (stretch.earns(mover.item) + line.worth(left) + outlook.late(left), Some(left)),
            };
            if earns - mover.multiplier > best.0 && left != Some(room) {
                best = (earns - mover.multiplier, Some((late, left)));
            }
        }
        let Some((late, left)) = best.1 else { break };
        uses[late] += 1.0;
        let Some(left) = left else { break };
        room = left;
    }
    Ok(uses)
}
