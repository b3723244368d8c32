//! Splits a node by the place of one item.

use super::bounding::{Bounding, Tightened};
use super::node::{Decision, Node, Turn};
use super::relaxation::Unplaced;
use super::strategy::Place;
use crate::budget::Stop;
use crate::kernel::real::Ratio;
use crate::solve::greedy::ranges::Range;

/// A slot, and the part of the node's range in which it exists.
struct Choice {
    range: Range,
    slot: usize,
}

/// One part for each place that the item can have, but for those that their bounds rule out. `None` if it may
/// stand among the undecided rivals. Of the unplaced items of its size, it must be the one that gains most.
pub(super) fn parts(
    bounding: &Bounding,
    node: &Node,
    tightened: &Tightened,
    item: &Unplaced,
    turn: &Turn,
) -> Result<Option<Vec<Node>>, Stop> {
    let Some(choices) = choices(bounding, node, tightened, item) else { return Ok(None) };
    let (items, places) = (&bounding.stock.items, &tightened.places);

    // Unplaced items of one size can swap places, so the best is sold first and stands first.
    let is_alike = |other: usize| items[other].size == items[item.index].size;
    let earliest =
        match node.decisions.iter().rfind(|decision| decision.leads_its_size && is_alike(decision.item)) {
            Some(&Decision { place: Place::In(slot), .. }) => slot as usize,
            _ => 0,
        };
    // Those of that size that are settled now take no part in the swap, and so must stay settled below.
    let alike = || (0..items.len()).filter(|&other| is_alike(other));
    let settled = alike().filter(|&other| matches!(places[other], Place::In(_) | Place::Unsold));
    let others = node.decisions.iter().copied().filter(|decision| !is_alike(decision.item));
    let earlier: Vec<_> = others.chain(settled.map(|other| Decision::new(other, places[other]))).collect();

    let mut parts = Vec::new();
    let mut add = |range: Range, decisions: &[Decision]| {
        let mut places = places.clone();
        decisions.iter().for_each(|decision| places[decision.item] = decision.place);
        let mut part = Node { range, decisions: [&earlier, decisions].concat(), attempts: 0, ..*node };
        let relaxation =
            bounding.relax(&mut part, &bounding.ranges.slots(&range), &places, tightened.cutoff, turn)?;
        parts.extend(relaxation.map(|_| part));
        Ok(())
    };
    for Choice { range, slot } in choices.into_iter().filter(|choice| choice.slot >= earliest) {
        add(range, &[Decision { item: item.index, place: Place::In(slot as u32), leads_its_size: true }])?;
    }
    if places[item.index] == Place::Open {
        let open = alike().filter(|&other| places[other] == Place::Open);
        add(node.range, &open.map(|other| Decision::new(other, Place::Unsold)).collect::<Vec<_>>())?;
    }
    Ok(Some(parts))
}

fn choices(bounding: &Bounding, node: &Node, tightened: &Tightened, item: &Unplaced) -> Option<Vec<Choice>> {
    let (Bounding { stock, ranges, .. }, range) = (bounding, node.range);
    let (slots, stages) = (&tightened.slots, &tightened.relaxation.stages.all);
    // An item that can post all the room that is left as its weight gains nothing from a later slot.
    let takes_all = |rate: &Ratio, room: i128| {
        stock.prices_weights && Ratio::new(stock.items[item.index].size, room).compare(rate).is_ge()
    };

    let mut choices = Vec::new();
    for slot in (0..slots.len().min(item.latest + 1)).filter(|&slot| stages[slot].is_needed) {
        choices.push(Choice { range, slot });
        if takes_all(
            &slots[slot].rate,
            range.room - slot.checked_sub(1).map_or(0, |earlier| slots[earlier].threshold),
        ) {
            return Some(choices);
        }
    }
    let fits_later = item.latest >= slots.len()
        || (stock.prices_weights
            && item.latest + 1 == stages.len()
            && node.latest.slot as usize >= slots.len());
    if !fits_later {
        return Some(choices);
    }
    let Some(parts) = ranges.split(&range) else {
        choices.push(Choice { range, slot: slots.len() });
        return Some(choices);
    };
    // If the item takes all just ahead of the next rival, no place behind that one is better, packed or skipped.
    let slots = ranges.slots(&parts.skipped);
    let slot = slots.len() - 1;
    choices.push(Choice { range: parts.skipped, slot });
    takes_all(&slots[slot].rate, range.room - range.least + 1).then_some(choices)
}
