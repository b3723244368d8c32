//! Searches a piece in the order in which the follower meets the items: first those that fit only the first
//! slot, and then one late item after the other.
//!
//! This settles pieces with many slots and room for few items in them, where a table of total sizes cannot tell
//! good sets from bad.

use std::cmp::Reverse;

use super::layout::Layout;
use super::line::Line;
use super::outlook::{Mover, Outlook};
use super::piece::{Findings, Found, Piece, table_bytes};
use super::prospects::Prospects;
use super::relaxation::Relaxation;
use super::stock::Stock;
use super::subgradient::raise_multipliers;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::tuning::greedy::Mechanism;

/// The search recurses once for each item.
const MOST_ITEMS: usize = 1000;

pub(super) struct Goal<'a> {
    pub incumbent: &'a Value,
    /// A bound up to this rules out all that beats the incumbent.
    pub cutoff: f64,
    /// No strategy in the piece earns more.
    pub bound: f64,
}

/// `stock` is the [`Stock::unplaced`] of the places that `relaxation` was made for.
pub(super) fn attempt(
    stock: &Stock,
    piece: &Piece,
    relaxation: &Relaxation,
    Goal { incumbent, cutoff, bound }: Goal,
    allowance: u64,
    meter: &Meter,
) -> Findings {
    let mut findings = Findings::unfinished();
    let cells = table_bytes(allowance, meter) / size_of::<f64>() / (stock.items.len() + 3);
    if stock.items.len() > MOST_ITEMS || cells < meter.tuning().greedy.least_cells {
        return findings;
    }
    let line = Line::new(piece, relaxation, stock);
    let Some(mut movers) = movers(stock, &line, relaxation) else { return Findings::default() };
    // With posted weights the last slot has room for one item only, even if it is the first slot too.
    let has_firsts = line.stretches.len() > 1 || !piece.prices_weights;
    let mut lates = movers.split_off(movers.partition_point(|mover| has_firsts && mover.latest == 0));
    _ = meter.within(allowance, || {
        let _moves = meter.reserve::<Move>(lates.len() * lates.len() / 2)?;
        let prospects = Prospects::new(&line, &lates, meter)?;
        for (mover, &prospect) in lates.iter_mut().zip(prospects.from(0)) {
            mover.multiplier = first_multiplier(&line, mover, prospect);
        }
        let numbers = meter.tuning().greedy;
        let coarse = (allowance / numbers.steps_per_coarse_cell / (stock.items.len() as u64 + 3))
            .min(cells as u64 / 4);
        if coarse as usize >= numbers.least_cells {
            let raise = || raise_multipliers(&line, &movers, &mut lates, coarse as usize, cutoff, meter);
            meter.attempt(Mechanism::Subgradient, raise, |&lowers| lowers)?;
        }
        let outlook = Outlook::new(&line, &movers, &lates, cells, meter)?;
        let (slots, incumbent) = (vec![None; stock.items.len()], incumbent.clone());
        let mut sequence = Sequence {
            stock,
            piece,
            line: &line,
            outlook,
            prospects,
            firsts: &movers,
            lates: &lates,
            meter,
            slots,
            incumbent,
            cutoff,
            bound,
            best: None,
        };
        let start = Position { room: line.room, earned: line.earned };
        let multipliers = lates.iter().map(|mover| mover.multiplier).sum();
        findings.open = Some(sequence.bound_in_first(0, start, multipliers));
        let end = sequence.decide_first(0, start, multipliers);
        findings.best = sequence.best;
        findings.open = findings.open.filter(|&open| end.is_err() && open > sequence.cutoff);
        end
    });
    findings
}

/// With either the relaxation's reduced gain or the item's prospect, no move along the line gains, so the lower will do.
/// The prospect is lower for an item that reaches across slots. But it credits every item that fits the last slot with
/// all the room there, which only one of them can take.
fn first_multiplier(line: &Line, mover: &Mover, prospect: f64) -> f64 {
    let gains = line.stretches[..=mover.latest].iter().map(|stretch| stretch.reduced_gain(mover.item));
    gains.fold(if mover.is_sure { f64::NEG_INFINITY } else { 0.0 }, f64::max).min(prospect)
}

/// Those that fit only the first slot come first. Then the largest, and of those the one that gains most.
/// `None` if a sure item fits no slot.
fn movers(stock: &Stock, line: &Line, relaxation: &Relaxation) -> Option<Vec<Mover>> {
    let mut movers = Vec::new();
    for (index, (in_stock, &item)) in stock.items.iter().zip(&line.items).enumerate() {
        let (is_sure, stage) = (index < stock.sure, relaxation.latest_stage(in_stock.index));
        let reached =
            &line.stretches[..line.stretches.partition_point(|stretch| Some(stretch.stage) <= stage)];
        let Some(latest) = reached.len().checked_sub(1) else { if is_sure { return None } else { continue } };
        movers.push(Mover { item, class: in_stock.class, index, is_sure, latest, multiplier: 0.0 });
    }
    movers.sort_by_key(|mover| {
        (mover.latest > 0, Reverse(mover.class), Reverse(stock.items[mover.index].gain))
    });
    Some(movers)
}

#[derive(Clone, Copy)]
struct Position {
    room: f64,
    earned: f64,
}

/// Putting a late item into a slot.
struct Move {
    bound: f64,
    late: usize,
    slot: usize,
    to: Position,
}

struct Sequence<'a> {
    stock: &'a Stock,
    piece: &'a Piece<'a>,
    line: &'a Line,
    outlook: Outlook<'a>,
    prospects: Prospects<'a>,
    firsts: &'a [Mover],
    lates: &'a [Mover],
    meter: &'a Meter<'a>,
    /// For each item of the stock.
    slots: Vec<Option<usize>>,
    incumbent: Value,
    /// A bound up to this rules out all that beats the incumbent.
    cutoff: f64,
    bound: f64,
    best: Option<Found>,
}

impl Sequence<'_> {
    fn after(&self, from: Position, mover: &Mover, slot: usize) -> Position {
        let stretch = &self.line.stretches[slot];
        Position {
            room: from.room - stretch.takes(mover.item),
            earned: from.earned + stretch.earns(mover.item),
        }
    }

    /// Whether the item that leads here posts all the room that is left.
    fn ends(&self, slot: usize, to: Position) -> bool {
        self.piece.prices_weights
            && (slot + 1 == self.line.stretches.len() || to.room < -self.line.room_error)
    }

    fn bound_in_first(&self, first: usize, at: Position, multipliers: f64) -> f64 {
        at.earned
            + self.line.stretches[0].worth(at.room)
            + self.outlook.first(first, at.room)
            + multipliers
            + self.line.payoff_error
    }

    fn decide_first(&mut self, first: usize, at: Position, multipliers: f64) -> Result<(), Stop> {
        self.meter.spend(32)?;
        if self.cutoff >= self.bound {
            return Ok(());
        }
        let Some(mover) = self.firsts.get(first) else { return self.go_on(at, 0, 0) };
        // Of two items of one size, the worse is sold only with the better.
        let alike =
            self.firsts[first..].iter().take_while(|other| other.class == mover.class && !other.is_sure);
        let (sold, next) = (self.after(at, mover, 0), first + alike.count());
        let if_unsold =
            if mover.is_sure { f64::NEG_INFINITY } else { self.bound_in_first(next, at, multipliers) };
        let if_sold = self.bound_in_first(first + 1, sold, multipliers);
        for sells in [if_sold >= if_unsold, if_sold < if_unsold] {
            if sells && if_sold > self.cutoff {
                self.slots[mover.index] = Some(0);
                self.decide_first(first + 1, sold, multipliers)?;
                self.slots[mover.index] = None;
            } else if !sells && if_unsold > self.cutoff {
                self.decide_first(next, at, multipliers)?;
            }
        }
        Ok(())
    }

    /// Tries every way to go on. The last item went into `slot`, which takes only the late items from `next` on:
    /// their order within a slot plays no part.
    fn go_on(&mut self, at: Position, slot: usize, next: usize) -> Result<(), Stop> {
        self.meter.spend(64 + 12 * self.lates.len())?;
        let last = self.line.stretches.len() - 1;
        if at.room <= self.line.stretches[last].high {
            self.try_to_end(at)?;
        }
        let mut moves = self.moves(at, slot, next);
        moves.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        for Move { bound, late, slot, to } in moves {
            if bound.min(self.bound) <= self.cutoff {
                break;
            }
            self.slots[self.lates[late].index] = Some(slot);
            if self.ends(slot, to) { self.try_to_end(to) } else { self.go_on(to, slot, late + 1) }?;
            self.slots[self.lates[late].index] = None;
        }
        Ok(())
    }

    fn moves(&self, at: Position, previous_slot: usize, next: usize) -> Vec<Move> {
        let Self { line, lates, .. } = *self;
        let earliest = line.slot_at(at.room).max(previous_slot);
        let unused = || lates.iter().enumerate().filter(|(_, mover)| self.slots[mover.index].is_none());
        if unused().any(|(_, mover)| mover.is_sure && mover.latest < earliest) {
            return Vec::new();
        }
        let multipliers: f64 =
            unused().filter(|(_, mover)| mover.latest >= earliest).map(|(_, mover)| mover.multiplier).sum();
        let mut moves = Vec::new();
        for slot in (earliest..line.stretches.len()).take_while(|&slot| at.room <= line.stretches[slot].high)
        {
            let mut tried_size = None;
            // The items that a move passes over can only stand in later slots.
            let (here, later) = (self.prospects.from(slot), self.prospects.from(slot + 1));
            let mut prospects = self.prospects.at_the_end + unused().map(|(late, _)| here[late]).sum::<f64>();
            for (late, mover) in unused().filter(|(_, mover)| mover.latest >= slot) {
                let of_others = prospects - here[late];
                prospects = of_others + later[late];
                // Of unused items of one size, the one that gains most goes first. If the other is then too heavy for
                // its slot, neither order is the best.
                let is_first_of_size = tried_size.replace(mover.class) != Some(mover.class);
                if !is_first_of_size || (slot == previous_slot && late < next) {
                    continue;
                }
                let mut to = self.after(at, mover, slot);
                let bound = if self.ends(slot, to) {
                    if to.room > 0.0 {
                        (to.room, to.earned) = (0.0, to.earned + to.room);
                    }
                    to.earned + to.room
                } else {
                    let by_table = self.outlook.late(to.room) + multipliers - mover.multiplier;
                    to.earned + line.worth(to.room) + by_table.min(of_others)
                } + line.payoff_error;
                moves.extend((bound > self.cutoff).then_some(Move { bound, late, slot, to }));
            }
        }
        moves
    }

    /// Floats have only led here: whether the slots hold, and what they earn, is decided exactly.
    fn try_to_end(&mut self, at: Position) -> Result<(), Stop> {
        if at.earned + at.room.min(0.0) + self.line.payoff_error <= self.cutoff {
            return Ok(());
        }
        let Self { stock, piece, .. } = *self;
        self.meter.spend(256 + 4 * stock.items.len() + 32 * piece.slots.len())?;
        let (mut gain, mut behind) = (stock.gains[0], vec![0; piece.slots.len() + 1]);
        for (item, slot) in
            stock.items.iter().zip(&self.slots).filter_map(|(item, slot)| Some((item, (*slot)?)))
        {
            (gain, behind[slot]) = (gain + item.gain, behind[slot] + item.size);
        }
        (1..behind.len()).rev().for_each(|slot| behind[slot - 1] += behind[slot]);
        let takes_rest = piece.prices_weights && self.slots.contains(&Some(piece.slots.len()));
        let layout = Layout { size: behind.remove(0), behind, takes_rest };
        if piece.has_room_for(&layout)
            && piece.beats(gain, &layout, &self.incumbent)
            && let Some(value) = piece.exact_value(gain, &layout)
        {
            (self.incumbent, self.cutoff) = (value.clone(), self.cutoff.max(value.low));
            self.best = Some(Found { value, slots: self.slots.clone() });
        }
        Ok(())
    }
}
