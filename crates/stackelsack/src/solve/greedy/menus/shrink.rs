//! Lowers prices that are weights until they fit the room, by as little as their steps allow.

use dashu_ratio::RBig;

use crate::budget::{Meter, Stop};
use crate::kernel::common_step;
use crate::solve::menus::Sale;

const STEPS_PER_SALE: usize = 400;

/// The sizes with the largest total within the room that still pass every threshold, if that total is above `floor`.
pub(super) fn shrink(
    sales: &[&Sale],
    thresholds: &[i128],
    room: &RBig,
    floor: &RBig,
    meter: &Meter,
) -> Result<Option<Vec<RBig>>, Stop> {
    let mut shrinking: Vec<_> = (0..sales.len()).filter(|&sale| sales[sale].can_shrink()).collect();
    // The coarsest step first and bands last. Within a step the latest slot gives way first, as it passes least.
    shrinking.sort_by(|&a, &b| (&sales[b].step, sales[b].slot).cmp(&(&sales[a].step, sales[a].slot)));
    let groups: Vec<_> = shrinking.chunk_by(|&a, &b| sales[a].step == sales[b].step).collect();
    let sizes: Vec<_> = sales.iter().map(|sale| sale.most.clone()).collect();
    let mut search = Shrinking { sales, thresholds, room, floor: floor.clone(), best: None, meter };
    let mut pending = vec![Branch { group: 0, sizes, cut: None }];
    while let Some(branch) = pending.pop() {
        search.follow(branch, &groups, &mut pending)?;
    }
    Ok(search.best)
}

/// The least by which the sizes ahead of a threshold pass it; `None` if there is no threshold.
pub(super) fn margin(sales: &[&Sale], sizes: &[RBig], thresholds: &[i128]) -> Option<RBig> {
    margins(sales, sizes, thresholds).min()
}

fn margins(sales: &[&Sale], sizes: &[RBig], thresholds: &[i128]) -> impl Iterator<Item = RBig> {
    let mut by_slot = vec![RBig::ZERO; thresholds.len() + 1];
    sales.iter().zip(sizes).for_each(|(sale, size)| by_slot[sale.slot] += size);
    let mut ahead = RBig::ZERO;
    thresholds.iter().zip(by_slot).map(move |(&threshold, size)| {
        ahead += size;
        &ahead - RBig::from(threshold)
    })
}

/// The groups before `group` are settled in `sizes`. This one gives up `cut` or more.
struct Branch {
    group: usize,
    sizes: Vec<RBig>,
    cut: Option<RBig>,
}

struct Shrinking<'a> {
    sales: &'a [&'a Sale],
    thresholds: &'a [i128],
    room: &'a RBig,
    floor: RBig,
    best: Option<Vec<RBig>>,
    meter: &'a Meter<'a>,
}

impl Shrinking<'_> {
    /// The most that these groups can come down by, if steps did not matter and thresholds only had to be met.
    fn most_to_give(&self, groups: &[&[usize]], sizes: &[RBig]) -> RBig {
        let mut by_slot = vec![RBig::ZERO; self.thresholds.len() + 1];
        for sale in groups.iter().copied().flatten().map(|&sale| self.sales[sale]) {
            by_slot[sale.slot] += &sale.most - &sale.least;
        }
        let last = by_slot.pop().unwrap_or_default();
        let margins = margins(self.sales, sizes, self.thresholds);
        last + by_slot
            .into_iter()
            .zip(margins)
            .fold(RBig::ZERO, |given, (give, margin)| (given + give).min(margin))
    }

    fn follow(
        &mut self,
        Branch { group, sizes, cut }: Branch,
        groups: &[&[usize]],
        pending: &mut Vec<Branch>,
    ) -> Result<(), Stop> {
        let sales = self.sales;
        self.meter.spend(STEPS_PER_SALE * (sales.len() + self.thresholds.len() + 1))?;
        let total = sizes.iter().fold(RBig::ZERO, |sum, size| sum + size);
        let excess = &total - self.room;
        if total <= self.floor
            || margin(sales, &sizes, self.thresholds).is_some_and(|margin| margin <= RBig::ZERO)
        {
            return Ok(());
        }
        if excess <= RBig::ZERO {
            (self.floor, self.best) = (total, Some(sizes));
            return Ok(());
        }
        let Some((own, later)) = groups[group..].split_first() else { return Ok(()) };
        let step = &sales[own[0]].step;
        let rounded_up = |amount: RBig, step: &Option<RBig>| match step {
            Some(step) => (amount / step).ceil() * step,
            None => amount,
        };
        let finest = later.iter().try_fold(step.clone().unwrap_or_default(), |common, group| {
            Some(common_step(&common, sales[group[0]].step.as_ref()?))
        });
        if &total - rounded_up(excess.clone(), &finest.filter(|_| step.is_some())) <= self.floor {
            return Ok(());
        }
        // The later groups must be left no more to give than their floors and the thresholds let them.
        if self.most_to_give(&groups[group..], &sizes) < excess {
            return Ok(());
        }
        let cut = cut.unwrap_or_else(|| {
            rounded_up((&excess - self.most_to_give(later, &sizes)).max(RBig::ZERO), step)
        });

        let (mut shrunk, mut left) = (sizes.clone(), cut.clone());
        for sale in *own {
            let share = (&sales[*sale].most - &sales[*sale].least).min(left.clone());
            shrunk[*sale] -= &share;
            left -= share;
        }
        // A deeper cut cannot mend either fault.
        if !left.is_zero()
            || margin(sales, &shrunk, self.thresholds).is_some_and(|margin| margin <= RBig::ZERO)
        {
            return Ok(());
        }
        if let Some(step) = step.as_ref().filter(|_| cut < excess) {
            pending.push(Branch { group, sizes, cut: Some(cut + step) });
        }
        pending.push(Branch { group: group + 1, sizes: shrunk, cut: None });
        Ok(())
    }
}
