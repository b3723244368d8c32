//! Searches a piece whole, within an allowance that grows from one attempt to the next.

use super::bounding::{Bounding, Tightened};
use super::node::{Node, Turn};
use super::piece::{Findings, Found, Piece};
use super::stock::Stock;
use super::strategy::{Place, Strategy};
use super::{sequence, walk};
use crate::budget::Stop;
use crate::solve::greedy::ranges::Slot;
use crate::tuning::greedy::Mechanism;

/// The share of the allowance for the search by sequence, where the one by total size does far better.
const SMALL_SHARE: u64 = 16;

/// Returns the node if it is still open.
pub(super) fn attempt(
    bounding: &Bounding,
    node: Node,
    tightened: Option<&Tightened>,
    turn: &Turn,
) -> Result<Option<Node>, Stop> {
    let whole = bounding.stock;
    let allowance = node.allowance(whole, turn.meter)?;

    let slots = bounding.ranges.slots(&node.range);
    let places = tightened.map(|tightened| &tightened.places[..]);
    let placed = whole.sizes_by_slot(places.unwrap_or_default(), slots.len());
    let piece =
        Piece::new(&slots, node.range.room, &placed, node.latest, whole.prices_weights, turn.meter.budget)?;
    let unplaced = places.map(|places| whole.unplaced(places));
    let mut attempt =
        Attempt { whole, unplaced: unplaced.as_ref(), places, slots: &slots, piece: &piece, node, turn };

    let findings =
        walk::attempt(unplaced.as_ref().unwrap_or(whole), &piece, &turn.incumbent(), allowance, turn.meter);
    let walks_bound = findings.open.unwrap_or(f64::INFINITY);
    let mut is_open = attempt.stays_open_after(findings, bounding)?;
    if is_open
        && turn.meter.tuning().uses(Mechanism::BySequence)
        && let Some((unplaced, Tightened { relaxation, .. })) = unplaced.as_ref().zip(tightened)
    {
        let began_at = turn.meter.spent();
        turn.meter.spend(4 * bounding.steps())?;
        let (incumbent, cutoff) = (turn.incumbent(), bounding.cutoff(&attempt.node.range, &slots, turn));
        let lags = relaxation.bound - cutoff > 4.0 * (walks_bound - cutoff);
        let allowance = if lags { allowance / SMALL_SHARE } else { allowance };
        let goal = sequence::Goal { incumbent: &incumbent, cutoff, bound: attempt.node.bound };
        let findings = sequence::attempt(unplaced, &piece, relaxation, goal, allowance, turn.meter);
        is_open = attempt.stays_open_after(findings, bounding)?;
        turn.meter.count(Mechanism::BySequence, turn.meter.spent() - began_at, !is_open);
    }
    Ok(is_open.then(|| Node { attempts: attempt.node.attempts + 1, ..attempt.node }))
}

struct Attempt<'a, 't, 's> {
    whole: &'a Stock,
    /// The items that `places` leaves to be searched. Without it, all are.
    unplaced: Option<&'a Stock>,
    places: Option<&'a [Place]>,
    slots: &'a [Slot],
    piece: &'a Piece<'a>,
    node: Node,
    turn: &'a Turn<'t, 's>,
}

impl Attempt<'_, '_, '_> {
    fn stays_open_after(&mut self, findings: Findings, bounding: &Bounding) -> Result<bool, Stop> {
        if let Some(Found { value, slots }) = findings.best {
            self.turn.search.offer(value.exact, self.strategy(&slots))?;
        }
        // A piece that was stopped midway may have refused layouts for no reason.
        self.turn.meter.budget.check()?;
        let Some(open) = findings.open else { return Ok(false) };
        self.node.bound = self.node.bound.min(open);
        Ok(self.node.bound > bounding.cutoff(&self.node.range, self.slots, self.turn))
    }

    /// `found` is as [`Found::slots`].
    fn strategy(&self, found: &[Option<usize>]) -> Strategy {
        let mut places = self.places.map_or_else(|| self.whole.open_places(), <[Place]>::to_vec);
        for (at, slot) in found.iter().enumerate() {
            let slot =
                slot.map(|slot| self.piece.slots.get(slot).map_or(self.slots.len(), |open| open.index));
            places[self.unplaced.map_or(at, |unplaced| unplaced.items[at].index)] =
                slot.map_or(Place::Unsold, |slot| Place::In(slot as u32));
        }
        Strategy { slots: self.slots.to_vec(), room: self.node.range.room, places }
    }
}
