//! Keeps a walk within the rules on the whole list: required items, links and `max_changes`.

use super::super::links::{Link, RoughLink};
use super::shelf::{Change, NOT_OFFERED};
use super::walk::Walk;
use crate::kernel::random::Random;

/// A move that has to carry more asks along than this is given up.
const MOST_CARRIED: usize = 48;
/// So many other items may go back to today's ask, to make room for a move.
const MOST_TAKEN_BACK: usize = 4;
/// Floats may miss a link by this share. The exact asks are put right before they are offered.
const ROUNDING: f64 = 1e-13;

impl Walk<'_> {
    /// Adds the changes that the rules ask for beside these. False if it finds none that will do.
    pub fn comply(&mut self, changes: &mut Vec<Change>, random: &mut Random) -> bool {
        let axes = &self.market.axes;
        if changes.iter().any(|change| change.to == NOT_OFFERED && axes[change.item].is_required) {
            return false;
        }
        for _ in 0..=MOST_TAKEN_BACK {
            if !self.carry(changes) {
                return false;
            }
            let Some(most) = self.market.most_changes else { return true };
            self.bench.steps += axes.len() * (2 + changes.len());
            let is_changed = |&item: &usize| self.after(changes, item) != axes[item].rough.today;
            if (0..axes.len()).filter(is_changed).count() <= most {
                return true;
            }
            let may_go_back =
                |&item: &usize| axes[item].rough.may_stay && changes.iter().all(|change| change.item != item);
            let others: Vec<_> = (0..axes.len()).filter(is_changed).filter(may_go_back).collect();
            if others.is_empty() {
                return false;
            }
            changes.push(self.to_today(others[random.index(others.len())]));
        }
        false
    }

    pub fn to_today(&self, item: usize) -> Change {
        Change { item, from: self.asks[item], to: self.market.axes[item].rough.today }
    }

    fn after(&self, changes: &[Change], item: usize) -> f64 {
        changes.iter().find(|change| change.item == item).map_or(self.asks[item], |change| change.to)
    }

    /// Moves the other item of each broken link as little as it takes, and so on from there.
    fn carry(&mut self, changes: &mut Vec<Change>) -> bool {
        let market = self.market;
        let mut moved: Vec<_> = changes.iter().map(|change| change.item).collect();
        let mut carried = 0;
        while let Some(item) = moved.pop() {
            for &Link { lower, upper, rough: RoughLink { times, plus }, .. } in market.links.of(item) {
                self.bench.steps += 20 + 2 * changes.len();
                let (low, high) = (self.after(changes, lower), self.after(changes, upper));
                let error = ROUNDING * (low.abs() + plus.abs());
                if low == NOT_OFFERED || low <= times * high + plus + error {
                    continue;
                }
                let (other, limit) =
                    if item == upper { (lower, times * high + plus) } else { (upper, (low - plus) / times) };
                let (axis, error) = (&market.axes[other], ROUNDING * (limit.abs() + plus.abs()));
                let to = match axis.is_band() {
                    _ if axis.rough.is_empty() => NOT_OFFERED,
                    // Whole ticks could never meet an equation with a fraction in it.
                    true => limit.clamp(axis.rough.low, axis.rough.high),
                    false if item == upper => axis.rough.up_to(limit + error),
                    false => axis.rough.down_to(limit - error),
                };
                let is_enough = if item == upper { to <= limit + error } else { to >= limit - error };
                let to = if is_enough { to } else { NOT_OFFERED };
                carried += 1;
                if to == NOT_OFFERED && axis.is_required || carried > MOST_CARRIED {
                    return false;
                }
                changes.retain(|change| change.item != other);
                changes.push(Change { item: other, from: self.asks[other], to });
                moved.push(other);
            }
        }
        changes.retain(|change| change.to != change.from);
        true
    }
}
