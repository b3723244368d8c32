//! Goes depth first through the choices that gain enough.
//!
//! A choice gains the relaxation's bound, less the losses of its picks, less the multipliers times all that it has
//! to spare in the needs and the room. So a branch ends once those pass the distance from the bound to the floor.

use super::losses::{Costed, Losses, Penalty};
use super::{Instance, Pick, Relaxation};
use crate::budget::{Meter, Stop};
use crate::kernel::seen::Seen;

/// A size that is rounded outwards is up to 1 less, and 1 more.
const ROUNDING_PER_ITEM: f64 = 2.0;

/// Which items are decided first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// Late slots are then soon closed to all that remain, and the table knows the rest exactly.
    SmallFirst,
    /// For items of very different sizes, where the small ones can make up any total.
    LargeFirst,
}

pub(crate) struct Dive<'a> {
    pub instance: &'a Instance,
    pub relaxation: &'a Relaxation,
    pub order: Order,
    /// Whether two items have the same picks, so that the caller cannot tell their choices apart.
    pub are_twins: &'a dyn Fn(usize, usize) -> bool,
    /// About how many steps its tables may take.
    pub table_steps: u64,
}

/// What the picks so far add up to, but for the sizes by slot.
#[derive(Clone, Copy, Default)]
struct Totals {
    gain: f64,
    loss: f64,
}

/// The items in the order of the search, with the picks that are not ruled out, the least loss first.
struct Line {
    items: Vec<Vec<Costed>>,
    follows_twin: Vec<bool>,
    /// For the items from each on and each slot: the most that they can put up to it,
    reach: Vec<f64>,
    /// and the smallest pick behind it that the table counts.
    smallest_behind: Vec<f64>,
    /// The table counts the sizes up to this slot.
    counted: usize,
    /// The most that all sizes can add up to, as they count towards the needs.
    most_total: f64,
    /// Whether sizes count about as much against the room, as they do where only rounding sets them apart.
    are_firm: bool,
}

/// By slot: the sizes up to it as they count towards its need, and those behind it as they count against the room.
struct Sizes {
    ahead: Vec<f64>,
    behind: Vec<f64>,
    least_total: f64,
    count: f64,
}

impl Sizes {
    fn add(&mut self, pick: &Pick, sign: f64) {
        self.ahead[pick.slot..].iter_mut().for_each(|size| *size += sign * pick.most);
        self.behind[..pick.slot].iter_mut().for_each(|size| *size += sign * pick.least);
        self.least_total += sign * pick.least;
        self.count += sign * pick.count();
    }
}

impl Dive<'_> {
    /// Calls `visit` with the labels of every choice that gains `floor` or more, but for ones that a twin or an exact
    /// instance makes needless. `visit` returns a floor for the rest.
    pub fn run(
        &self,
        mut floor: f64,
        meter: &Meter,
        mut visit: impl FnMut(&[u32]) -> Result<f64, Stop>,
    ) -> Result<(), Stop> {
        let slots = self.instance.needs.len();
        let _memory = meter.reserve::<f64>(
            2 * slots * (self.instance.items.len() + 1) + 4 * self.instance.steps_per_pass(),
        )?;
        meter.spend(20 * self.instance.steps_per_pass() + 4 * slots * self.instance.items.len())?;
        let Some(line) = self.line_up(self.relaxation.bound - floor) else { return Ok(()) };
        let losses = Losses::new(&line.items, line.counted, line.most_total, self.table_steps, meter)?;
        let mut seen =
            Seen::new(slots + 2, if self.instance.is_exact { self.table_steps / 8 } else { 0 }, meter)?;

        let mut sizes =
            Sizes { ahead: vec![0.0; slots], behind: vec![0.0; slots], least_total: 0.0, count: 0.0 };
        let mut path: Vec<(usize, Totals)> = Vec::with_capacity(line.items.len());
        let (mut totals, mut next) = (Totals::default(), None);
        loop {
            let depth = path.len();
            let spare = self.relaxation.bound - floor - totals.loss;
            if next.is_none() {
                // Twins take their picks in order, as swapping them changes nothing.
                let first = if line.follows_twin.get(depth) == Some(&true) { path[depth - 1].0 } else { 0 };
                let (is_open, cells) = self.is_open(&line, &losses, depth, &sizes, spare);
                meter.spend(30 + 6 * slots + cells)?;
                let state = [depth as f64, first as f64].into_iter().chain(sizes.ahead.iter().copied());
                let is_open = is_open && (!self.instance.is_exact || seen.improves(state, totals.gain));
                if is_open && depth == line.items.len() && totals.gain >= floor {
                    let picks = path.iter().zip(&line.items).map(|((at, _), picks)| picks[*at].pick);
                    floor = floor.max(visit(&picks.filter_map(|pick| pick.label).collect::<Vec<_>>())?);
                }
                next = Some(if is_open { first } else { usize::MAX });
            }
            let costed = next.and_then(|at| Some((at, line.items.get(depth)?.get(at)?)));
            if let Some((at, Costed { pick, loss })) = costed.filter(|(_, costed)| costed.loss <= spare) {
                path.push((at, totals));
                sizes.add(pick, 1.0);
                (totals, next) = (Totals { gain: totals.gain + pick.gain, loss: totals.loss + loss }, None);
            } else if let Some((at, before)) = path.pop() {
                sizes.add(&line.items[depth - 1][at].pick, -1.0);
                (totals, next) = (before, Some(at + 1));
            } else {
                return Ok(());
            }
        }
    }

    /// `None` if some item has no pick within `spare`.
    fn line_up(&self, spare: f64) -> Option<Line> {
        let Instance { items, needs, room, .. } = self.instance;
        let slots = needs.len();
        let costed = |picks: &Vec<Pick>| {
            let costed =
                picks.iter().zip(self.relaxation.losses(picks)).map(|(&pick, loss)| Costed { pick, loss });
            let mut costed: Vec<_> = costed.filter(|costed| costed.loss <= spare).collect();
            costed.sort_by(|a, b| a.loss.total_cmp(&b.loss));
            (!costed.is_empty()).then_some(costed)
        };
        let mut live: Vec<_> = items.iter().map(costed).collect::<Option<_>>()?;
        let sign = if self.order == Order::SmallFirst { 1.0 } else { -1.0 };
        let key = |picks: &Vec<Costed>| {
            let size = picks.iter().map(|costed| costed.pick.most).fold(0.0, f64::max);
            let gain: f64 = picks.iter().map(|costed| costed.pick.gain).sum();
            (picks.len() > 1, (sign * size) as i64, gain as i64)
        };
        let mut order: Vec<_> = (0..items.len()).collect();
        order.sort_by_cached_key(|&item| key(&live[item]));
        let follows_twin =
            (0..order.len()).map(|at| at > 0 && (self.are_twins)(order[at - 1], order[at])).collect();
        let items: Vec<_> = order.iter().map(|&item| std::mem::take(&mut live[item])).collect();

        let spread = |picks: &Vec<Costed>| {
            picks.iter().map(|costed| costed.pick.most - costed.pick.least).fold(0.0, f64::max)
        };
        let spread: f64 = items.iter().map(spread).sum();
        let are_firm = spread <= ROUNDING_PER_ITEM * items.len() as f64;
        // Where sizes can shrink to fit, the room is no obstacle, and the dearest need is.
        let dearest =
            (0..slots).max_by(|&a, &b| self.relaxation.per_need[a].total_cmp(&self.relaxation.per_need[b]));
        let counted = dearest.filter(|_| !are_firm).unwrap_or(slots - 1);

        let mut reach = vec![0.0; slots * (items.len() + 1)];
        let mut smallest_behind = vec![f64::INFINITY; reach.len()];
        for (depth, picks) in items.iter().enumerate().rev() {
            let (here, after) = (depth * slots, (depth + 1) * slots);
            for Costed { pick, .. } in picks.iter().filter(|costed| costed.pick.most > 0.0) {
                reach[here + pick.slot] = pick.most.max(reach[here + pick.slot]);
                if (1..=counted).contains(&pick.slot) {
                    smallest_behind[here + pick.slot - 1] =
                        pick.least.min(smallest_behind[here + pick.slot - 1]);
                }
            }
            let (mut most, mut smallest) = (0.0f64, f64::INFINITY);
            for (slot, back) in (0..slots).zip((0..slots).rev()) {
                most = most.max(reach[here + slot]);
                reach[here + slot] = most + reach[after + slot];
                smallest = smallest.min(smallest_behind[here + back]);
                smallest_behind[here + back] = smallest.min(smallest_behind[after + back]);
            }
        }
        Some(Line {
            items,
            follows_twin,
            reach,
            smallest_behind,
            counted,
            most_total: room + spread,
            are_firm,
        })
    }

    /// Whether the remaining items may complete the choice and lose no more than `spare`. Also gives the work done.
    fn is_open(
        &self,
        line: &Line,
        losses: &Losses,
        depth: usize,
        sizes: &Sizes,
        spare: f64,
    ) -> (bool, usize) {
        let (Instance { needs, room, .. }, Relaxation { per_need, per_room, .. }) =
            (self.instance, self.relaxation);
        let (mut penalty, mut low, mut left) = (Penalty::default(), 0.0f64, room - sizes.least_total);
        let to_count = self.instance.least_count as f64 - sizes.count;
        if to_count > (line.items.len() - depth) as f64 {
            return (false, 0);
        }
        penalty.at_zero += self.relaxation.per_count * (-to_count).max(0.0);
        for (slot, need) in needs.iter().enumerate() {
            let (short, at) = (need - sizes.ahead[slot], depth * needs.len() + slot);
            if slot + 1 < needs.len() {
                left = left.min(room - need - sizes.behind[slot]);
            }
            if left < 0.0 || short > line.reach[at] {
                return (false, 0);
            }
            if slot <= line.counted {
                low = low.max(short);
            }
            // If nothing that the table counts fits behind this slot, all of it goes towards the slot's need.
            if slot <= line.counted && line.smallest_behind[at] > left {
                penalty.at_zero -= per_need[slot] * short;
                penalty.slope += per_need[slot];
            } else {
                penalty.at_zero += per_need[slot] * (-short).max(0.0);
            }
        }
        let total = sizes.ahead[needs.len() - 1];
        if line.counted + 1 == needs.len() && line.are_firm {
            penalty.at_zero += per_room * (room - total);
            penalty.slope -= per_room;
        }
        losses.admits(depth, [low, line.most_total - total], penalty, spare)
    }
}
