//! Branches on what stands in the last slots.
//!
//! Few items fit there, so that is where cutting items gains the relaxation most. One such branching seldom shows it,
//! as other small items take the place of the one that was decided. So this looks ahead, best bound first.

use super::bounding::{Bounding, Tightened};
use super::node::{Decision, Latest, Node, Turn};
use super::relaxation::{Relaxation, Unplaced};
use super::strategy::Place;
use crate::budget::Stop;

/// The parts of a piece, if so many steps find some that promise less work. If not, its bound may still fall.
pub(super) fn parts(
    bounding: &Bounding,
    node: &mut Node,
    tightened: &Tightened,
    steps: u64,
    turn: &Turn,
) -> Result<Option<Vec<Node>>, Stop> {
    let (tail, end) = (Tail { bounding, tightened, turn }, turn.meter.spent().saturating_add(steps));
    let most_work = turn.meter.tuning().greedy.most_work_after_branching;
    if node.latest.slot == 0 || tightened.slots.is_empty() {
        return Ok(None);
    }
    let share = turn.meter.tuning().greedy.work_on_one_slot;
    let whole = node.clone();
    // A part in which only the first slot is open is a plain knapsack, and far easier for its gap.
    let work_on = |part: &Node| {
        part.work_beside(&whole, tightened.cutoff) * if part.latest.slot == 0 { share } else { 1.0 }
    };

    // The parts close slots, and so must keep the items that fixing has put there.
    let decided = node.places(bounding.stock);
    let is_fixed_late =
        |&(item, &place): &(usize, &Place)| matches!(place, Place::In(1..)) && decided[item] != place;
    let fixed = tightened.places.iter().enumerate().filter(is_fixed_late);
    let mut first = Node { attempts: 0, ..node.clone() };
    first.decisions.extend(fixed.map(|(item, &place)| Decision::new(item, place)));

    // By rising bound.
    let (mut open, mut plain) = (vec![first], Vec::new());
    let mut work = work_on(node);
    while turn.meter.spent() < end
        && let Some(part) = open.pop()
    {
        work -= work_on(&part);
        for child in tail.children(part)? {
            work += work_on(&child);
            match child.latest.slot {
                0 => plain.push(child),
                _ => open.insert(open.partition_point(|other| other.bound <= child.bound), child),
            }
        }
        if work < most_work {
            open.append(&mut plain);
            return Ok(Some(open));
        }
    }
    node.bound = open.iter().chain(&plain).map(|part| part.bound).fold(f64::NEG_INFINITY, f64::max);
    Ok(None)
}

struct Tail<'a, 't, 's> {
    bounding: &'a Bounding<'a>,
    tightened: &'a Tightened,
    turn: &'a Turn<'t, 's>,
}

impl Tail<'_, '_, '_> {
    fn relax(&self, node: &mut Node) -> Result<Option<Relaxation>, Stop> {
        let Tightened { slots, places, cutoff, .. } = self.tightened;
        let mut places = places.clone();
        node.decisions.iter().for_each(|decision| places[decision.item] = decision.place);
        self.bounding.relax(node, slots, &places, *cutoff, self.turn)
    }

    /// In the latest slot that can take an item: one child for each size that is the largest to be added, and one in
    /// which the slot is closed.
    fn children(&self, mut node: Node) -> Result<Vec<Node>, Stop> {
        let Some(relaxation) = self.relax(&mut node)? else { return Ok(Vec::new()) };
        let (stock, last) = (self.bounding.stock, self.tightened.slots.len());
        // Unplaced items of one size can swap places, so the one that gains most stands for all. It comes first.
        let mut items: Vec<_> = relaxation.unplaced.iter().collect();
        items.sort_by_key(|item| stock.items[item.index].class);
        items.dedup_by_key(|item| stock.items[item.index].class);

        let takes_rest = |slot: usize| stock.prices_weights && slot == last;
        let may_stand = |item: &Unplaced, slot: usize| match takes_rest(slot) {
            true => relaxation.may_stand_last(item, self.tightened.cutoff),
            false => item.share.size > 0.0 && relaxation.may_stand_in(item, slot, self.tightened.cutoff),
        };
        let is_last_taken = self.tightened.places.contains(&Place::In(last as u32));
        let mut slots =
            (1..=last.min(node.latest.slot as usize)).filter(|&slot| !(takes_rest(slot) && is_last_taken));
        let Some(slot) = slots.rfind(|&slot| items.iter().any(|item| may_stand(item, slot))) else {
            return Ok(vec![Node { latest: Latest::any_size_in(0), ..node }]);
        };

        let closed = Latest::any_size_in(slot - 1);
        let with_item = |item: &&Unplaced| {
            let decision = Decision::new(item.index, Place::In(slot as u32));
            let still_open = Latest { slot: slot as u32, class: stock.items[item.index].class as u32 };
            let latest = if takes_rest(slot) { closed } else { still_open };
            Node { latest, decisions: [&node.decisions[..], &[decision]].concat(), ..node }
        };
        let with_items = items.iter().filter(|item| may_stand(item, slot)).map(with_item);
        let mut children = Vec::new();
        for mut child in [Node { latest: closed, ..node.clone() }].into_iter().chain(with_items) {
            if self.relax(&mut child)?.is_some() {
                children.push(child);
            }
        }
        Ok(children)
    }
}
