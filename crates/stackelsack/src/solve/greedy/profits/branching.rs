//! Chooses what becomes of a node: it is split by a rival or by an item, or searched whole.
//!
//! Every choice here is a matter of speed alone.

use std::cmp::Reverse;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::attempt::attempt;
use super::bounding::{Bounding, Tightened};
use super::node::{Latest, Node, Turn};
use super::strategy::Strategy;
use super::{placing, tail};
use crate::budget::{Meter, Stop};
use crate::kernel::float::rough;
use crate::search::Search;
use crate::solve::greedy::ranges::Parts;
use crate::tuning::greedy::Mechanism;

pub(super) fn run(bounding: &Bounding, search: &Search<Strategy>, meter: &Meter) -> Result<(), Stop> {
    let all = Node {
        bound: f64::INFINITY,
        range: bounding.ranges.all(),
        decisions: Vec::new(),
        latest: Latest::ANY,
        attempts: 0,
    };
    let turns = AtomicU64::new(0);
    search.explore(bounding.part(&all, all.range), meter, |node, turn| {
        let tuning = turn.meter.tuning();
        let plunges = turns.fetch_add(1, Relaxed).is_multiple_of(tuning.greedy.turns_per_plunge)
            && tuning.uses(Mechanism::Plunging);
        let (began_at, before) = (turn.meter.spent(), turn.incumbent().low);
        let mut next = Some(node);
        while let Some(node) = next {
            let mut parts = parts(bounding, node, turn)?;
            parts.retain(|part| part.bound > turn.incumbent().low);
            parts.sort_by(|a, b| a.bound.total_cmp(&b.bound));
            next = parts.pop_if(|part| plunges && part.attempts == 0 && part.range.skips_any());
            parts.into_iter().try_for_each(|part| turn.add(part))?;
        }
        if plunges {
            turn.meter.count(
                Mechanism::Plunging,
                turn.meter.spent() - began_at,
                turn.incumbent().low > before,
            );
        }
        Ok(())
    })
}

fn relaxes(bounding: &Bounding, node: &Node, turn: &Turn) -> bool {
    let tuning = turn.meter.tuning();
    let is_long = || turn.steps_so_far() >= tuning.greedy.relaxations_saved_up * bounding.steps() as u64;
    tuning.uses(Mechanism::Lagrangian)
        && bounding.can_relax(&node.range)
        && (node.attempts > 0
            || !node.decisions.is_empty()
            || node.latest.slot != Latest::ANY.slot
            || is_long())
}

/// The nodes that take this one's place.
fn parts(bounding: &Bounding, mut node: Node, turn: &Turn) -> Result<Vec<Node>, Stop> {
    turn.meter.spend(64)?;
    let mut tightened = None;
    if relaxes(bounding, &node, turn) {
        tightened = bounding.tighten(&mut node, turn)?;
        let Some(tightened) = &tightened else { return Ok(Vec::new()) };
        let branch = || by_largest_item(bounding, &node, tightened, turn);
        if let Some(parts) = turn.meter.attempt(Mechanism::ItemBranching, branch, Option::is_some)?.flatten()
        {
            return Ok(parts);
        }
        if node.attempts > 0 {
            let steps = node.allowance(bounding.stock, turn.meter)? / turn.meter.tuning().greedy.tail_share;
            let branch = || tail::parts(bounding, &mut node, tightened, steps, turn);
            if let Some(parts) =
                turn.meter.attempt(Mechanism::TailBranching, branch, Option::is_some)?.flatten()
            {
                return Ok(parts);
            }
        }
    }
    match bounding.ranges.split(&node.range) {
        Some(parts) => by_rival(bounding, &node, parts, turn),
        None => Ok(Vec::from_iter(attempt(bounding, node, tightened.as_ref(), turn)?)),
    }
}

fn by_rival(
    bounding: &Bounding,
    node: &Node,
    Parts { packed, skipped }: Parts,
    turn: &Turn,
) -> Result<Vec<Node>, Stop> {
    let mut parts = Vec::new();
    for mut part in [packed, skipped].into_iter().filter_map(|range| bounding.part(node, range)) {
        if part.bound > turn.incumbent().low && relaxes(bounding, &part, turn) {
            let slots = bounding.ranges.slots(&part.range);
            let cutoff = bounding.cutoff(&part.range, &slots, turn);
            if bounding.relax(&mut part, &slots, &node.places(bounding.stock), cutoff, turn)?.is_none() {
                continue;
            }
        }
        parts.push(part);
    }
    Ok(parts)
}

/// `None` if splitting by the largest item without a slot does not promise to pay.
fn by_largest_item(
    bounding: &Bounding,
    node: &Node,
    tightened: &Tightened,
    turn: &Turn,
) -> Result<Option<Vec<Node>>, Stop> {
    let Tightened { relaxation, cutoff, .. } = tightened;
    let size = |index: usize| bounding.stock.items[index].size;
    let Some(item) = relaxation.unplaced.iter().max_by_key(|item| (size(item.index), Reverse(item.index)))
    else {
        return Ok(None);
    };
    let parts = placing::parts(bounding, node, tightened, item, turn)?;
    let gap = node.bound - cutoff;
    let work = |parts: &[Node]| parts.iter().map(|part| part.work_beside(node, *cutoff)).sum::<f64>();

    // An item that is large beside all the others spoils every bound, even if placing it alone shows nothing yet.
    // The longer a piece resists, the less large it needs to be. But a gap far below what is at stake with the item
    // is one of exact sums, which splitting only multiplies. So is a gap that no multiplier has a part in.
    let total: i128 = relaxation.unplaced.iter().map(|item| size(item.index)).sum();
    let (numbers, attempts) = (turn.meter.tuning().greedy, f64::from(node.attempts));
    let stands_out = node.range.is_piece()
        && !relaxation.is_degenerate()
        && rough(size(item.index)) * (1.0 + 2.0 * attempts) > numbers.outstanding_share * rough(total)
        && gap * 4f64.powf(attempts) > relaxation.stake(size(item.index)) * numbers.least_gap_to_stake;
    // A single part costs nothing but a turn, which a large item is worth.
    let is_large = size(item.index).saturating_mul(16) > total;
    Ok(parts.filter(|parts| {
        stands_out || (is_large && parts.len() == 1) || work(parts) < numbers.most_work_after_branching
    }))
}
