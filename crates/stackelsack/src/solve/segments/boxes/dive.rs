//! Lists the answers in one box, and searches it depth first for a while.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::super::cells::Cell;
use super::answer::{Answer, Listing, View};
use super::profile::Profile;
use super::ruler::Slice;
use super::sides::{Order, max};
use super::split::Verdict;
use super::stall::Stall;
use super::{AskBox, Boxes, mechanism};
use crate::Follower;
use crate::budget::{Meter, Reservation, Stop};
use crate::kernel::float::Rough;
use crate::tuning::segments::Mechanism;

/// A deeper box is postponed, so that the stack holds.
const DEEPEST: usize = 200;

/// Where a dive leaves what it does not finish.
pub(in super::super) trait Rest<'a, const W: usize> {
    /// A bound up to this needs no more work.
    fn cutoff(&self) -> f64;
    fn is_up(&self) -> bool;
    fn count_boxes(&self, count: u64);
    fn postpone(&self, ask_box: AskBox<W>) -> Result<(), Stop>;
    fn search_exactly(&self, cell: Cell<'a>) -> Result<(), Stop>;
}

/// The answers of all buyers in one box.
#[derive(Default)]
struct Lists<const W: usize> {
    answers: Vec<Answer<W>>,
    buyers: Vec<List>,
}

#[derive(Clone, Copy)]
struct List {
    start: usize,
    end: usize,
    best: usize,
    /// What the buyer can add to the total.
    most: f64,
}

struct Dive<'d, 'a, R, const W: usize> {
    boxes: &'d Boxes<'a, W>,
    rest: &'d R,
    meter: &'d Meter<'d>,
    listing: Listing<'d>,
    /// For each depth.
    levels: Vec<Lists<W>>,
    /// For the answers below the first level, which the listing has counted.
    memory: Reservation<'d>,
    bytes: usize,
    ends_at: u64,
    visits: u64,
}

/// How the visit to a box has ended.
#[derive(PartialEq)]
enum Visited {
    /// All of it is ruled out, postponed, or given to the exact search.
    Done,
    /// It is left unfinished, as a box above it has passed its deadline and goes to the exact search whole.
    Overdue,
}

impl<'a, const W: usize> Boxes<'a, W> {
    pub fn search(&self, ask_box: AskBox<W>, rest: &impl Rest<'a, W>, meter: &Meter) -> Result<(), Stop> {
        meter
            .attempt(mechanism(self.market), || self.dive(ask_box, rest, meter), |&has_bound| has_bound)
            .map(drop)
    }

    /// False if the box had to be split without a bound.
    fn dive(&self, ask_box: AskBox<W>, rest: &impl Rest<'a, W>, meter: &Meter) -> Result<bool, Stop> {
        let (began, mut listing, mut lists) = (meter.spent(), Listing::new(meter)?, Lists::default());
        let listed = meter.within(self.steps_to_list, || {
            for (view, &most) in self.views.iter().zip(&self.ceilings) {
                let (start, order, answers) =
                    (lists.answers.len(), order_of(view, &ask_box), &mut lists.answers);
                match self.market.follower {
                    Follower::Greedy => view.list_greedy(&ask_box.sides, order, &mut listing, answers, meter),
                    Follower::Fractional => {
                        view.list_fractional(&ask_box.sides, order, &mut listing, answers, meter)
                    }
                    Follower::Optimal => view.list_optimal(&ask_box.sides, &mut listing, answers, meter),
                }?;
                lists.buyers.push(List { start, end: answers.len(), best: start, most });
            }
            Ok(())
        });
        match listed {
            Ok(Some(())) => {}
            Ok(None) | Err(Stop::Memory) => return self.split_blindly(ask_box, rest).map(|()| false),
            Err(stop) => return Err(stop),
        }
        let numbers = self.market.numbers;
        let [least, most] = numbers.dive_steps;
        let steps = ((meter.spent() - began) * numbers.dive_steps_per_step_of_listing).clamp(least, most);
        let mut dive = Dive {
            boxes: self,
            rest,
            meter,
            listing,
            levels: vec![lists],
            memory: meter.budget.reserve(0)?,
            bytes: 0,
            ends_at: meter.spent() + steps,
            visits: 0,
        };
        if !dive.has_room_at(1) {
            drop(dive);
            return self.split_blindly(ask_box, rest).map(|()| false);
        }
        let end = dive.visit(ask_box, &ask_box.order, 1, Stall::NONE);
        rest.count_boxes(dive.visits);
        end.map(|_| true)
    }

    /// Halves the widest side of a box whose answers are too many to list.
    fn split_blindly(&self, ask_box: AskBox<W>, rest: &impl Rest<'a, W>) -> Result<(), Stop> {
        let width = |item: usize| self.rulers[item].width(ask_box.side(item));
        let Some(item) = (0..self.rulers.len())
            .filter(|&item| width(item) > 1e-3)
            .max_by(|&a, &b| width(a).total_cmp(&width(b)))
        else {
            return self.hand_over(&ask_box, self.ceilings.iter().copied(), rest);
        };
        let slices = self.rulers[item].slices(ask_box.side(item));
        slices
            .into_iter()
            .filter(|Slice { from, to }| from <= to)
            .try_for_each(|side| rest.postpone(ask_box.with_side(item, side)))
    }

    fn hand_over(
        &self,
        ask_box: &AskBox<W>,
        ceilings: impl Iterator<Item = f64>,
        rest: &impl Rest<'a, W>,
    ) -> Result<(), Stop> {
        let choices = self.rulers.iter().enumerate().map(|(item, ruler)| ruler.choice(ask_box.side(item)));
        // A float that is not finite says nothing, so the buyer's first ceiling stands.
        let exact =
            |(ceiling, first): (f64, &RBig)| RBig::try_from(ceiling).unwrap_or_else(|_| first.clone());
        let ceilings: Arc<[_]> = ceilings.zip(self.exact_ceilings.iter()).map(exact).collect();
        rest.search_exactly(Cell::new(self.market, choices.collect(), ceilings, ask_box.bound))
    }
}

fn order_of<'o, const W: usize>(view: &View<W>, ask_box: &'o AskBox<W>) -> &'o Order<W> {
    if view.keeps_order { &ask_box.order } else { &Order::UNKNOWN }
}

impl<'a, R: Rest<'a, W>, const W: usize> Dive<'_, 'a, R, W> {
    /// Searches a box and its parts. `stall` is that of the box above.
    fn visit(
        &mut self,
        mut ask_box: AskBox<W>,
        order_above: &Order<W>,
        depth: usize,
        stall: Stall,
    ) -> Result<Visited, Stop> {
        let (boxes, cutoff) = (self.boxes, self.rest.cutoff());
        if let Some(sizes) = &boxes.shared_sizes {
            ask_box.order.narrow(&mut ask_box.sides, sizes, boxes.pair_margin);
        }
        self.meter.spend(10 * boxes.market.links.all.len())?;
        ask_box.sides.keep(&boxes.market.links.all);
        if ask_box.bound <= cutoff || ask_box.sides.is_empty() {
            return Ok(Visited::Done);
        }
        if depth > DEEPEST || !self.has_room_at(depth) {
            return self.rest.postpone(ask_box).map(|()| Visited::Done);
        }
        self.visits += 1;
        let order_is_new = ask_box.order != *order_above;
        let Some(error) = self.filter(&mut ask_box, order_is_new, depth, cutoff)? else {
            return Ok(Visited::Done);
        };

        let (numbers, answers) = (boxes.market.numbers, self.levels[depth].answers.len());
        let has_progressed = order_is_new || answers < self.levels[depth - 1].answers.len();
        let spare_answers = answers - boxes.views.len();
        let above = stall.carried_on(has_progressed, spare_answers, numbers);
        let is_out_of_steps = above == Stall::NONE && self.meter.spent() > self.ends_at;
        if depth > 1 && (is_out_of_steps || self.rest.is_up()) {
            return self.rest.postpone(ask_box).map(|()| Visited::Done);
        }

        let (first, second) = match self.judge(ask_box, depth, error, cutoff)? {
            Verdict::Closed => return Ok(Visited::Done),
            Verdict::Stuck(ask_box) => return self.hand_over(&ask_box, depth).map(|()| Visited::Done),
            Verdict::Shaved(ask_box) => (ask_box, None),
            Verdict::Split([a, b]) if a.bound >= b.bound => (a, Some(b)),
            Verdict::Split([a, b]) => (b, Some(a)),
        };
        if above.is_overdue(self.visits) {
            return Ok(Visited::Overdue);
        }
        let stall = match self.meter.tuning().uses(Mechanism::Stalls) {
            true => above.joined(self.visits, boxes.rulers.len(), spare_answers, numbers),
            false => Stall::NONE,
        };
        let mut parts = self.visit(first, &ask_box.order, depth + 1, stall)?;
        if let (Visited::Done, Some(second)) = (&parts, second) {
            parts = self.visit(second, &ask_box.order, depth + 1, stall)?;
        }
        if parts == Visited::Done || above.is_overdue(self.visits) {
            return Ok(parts);
        }
        // No box above is overdue, so this is the largest one that is.
        self.meter.attempt(Mechanism::Stalls, || self.hand_over(&ask_box, depth), |()| true)?;
        Ok(Visited::Done)
    }

    /// Bounds each slice of the box by the lists of this depth, and says what follows from that.
    fn judge(&self, ask_box: AskBox<W>, depth: usize, error: f64, cutoff: f64) -> Result<Verdict<W>, Stop> {
        let (Self { boxes, meter, .. }, lists) = (self, &self.levels[depth]);
        let slices = boxes.rulers.iter().enumerate().map(|(item, ruler)| ruler.slices(ask_box.side(item)));
        let mut profile = Profile::new(slices);
        let has_slices = meter.tuning().uses(Mechanism::Slices);
        if has_slices {
            for (list, view) in lists.buyers.iter().zip(&boxes.views) {
                profile.add(&lists.answers[list.start..list.end], view.buyer.rough.stake);
            }
        } else {
            profile.fill(ask_box.bound);
        }
        let steps = if has_slices { 4 * W * lists.answers.len() } else { 0 };
        meter.spend(100 * W + steps)?;
        let best = lists.buyers.iter().map(|list| &lists.answers[list.best]);
        let verdict = boxes.judge(ask_box, &profile, error, cutoff, best);
        if has_slices {
            meter.count(
                Mechanism::Slices,
                steps as u64,
                matches!(verdict, Verdict::Closed | Verdict::Shaved(_)),
            );
        }
        if matches!(&verdict, Verdict::Split([part, _]) if part.order != ask_box.order) {
            meter.count(Mechanism::PairOrders, 0, true);
        }
        Ok(verdict)
    }

    /// Makes room for all answers of the level above, unless that leaves too little for the queue.
    fn has_room_at(&mut self, depth: usize) -> bool {
        if self.levels.len() == depth {
            self.levels.push(Lists::default());
        }
        let (needed, answers) = (self.levels[depth - 1].answers.len(), &mut self.levels[depth].answers);
        let more = needed.saturating_sub(answers.capacity()) * size_of::<Answer<W>>();
        if more == 0 {
            return true;
        }
        if more > self.meter.budget.memory_left() / 4 || self.memory.resize(self.bytes + more).is_err() {
            return false;
        }
        (*answers, self.bytes) = (Vec::with_capacity(needed), self.bytes + more);
        true
    }

    fn hand_over(&self, ask_box: &AskBox<W>, depth: usize) -> Result<(), Stop> {
        let ceilings = self.levels[depth].buyers.iter().map(|list| list.most);
        self.boxes.hand_over(ask_box, ceilings, self.rest)
    }

    /// Makes the lists of this depth from those above, and lowers the bound. `None` if that is not above the cutoff;
    /// else a bound on the error of a sum over the buyers.
    fn filter(
        &mut self,
        ask_box: &mut AskBox<W>,
        order_is_new: bool,
        depth: usize,
        cutoff: f64,
    ) -> Result<Option<f64>, Stop> {
        let [above, lists] = &mut self.levels[depth - 1..=depth] else { return Ok(None) };
        let clearly_narrower = self.boxes.market.numbers.clearly_narrower;
        lists.answers.clear();
        lists.buyers.clear();
        let mut bound: f64 = above.buyers.iter().map(|list| list.most).sum();
        // Each buyer is added, taken off and added anew, and the cutoff takes four operations more. The partial sums that
        // decide anything lie within a few times the bounds above and the cutoff.
        let size = 4.0 * above.buyers.iter().map(|list| list.most.abs()).sum::<f64>() + cutoff.abs();
        let error = Rough::of_sum(0.0, 4 + 3 * above.buyers.len(), size).high();
        for (list, view) in above.buyers.iter().zip(&self.boxes.views) {
            let (others, stake, order) = (bound - list.most, view.buyer.rough.stake, order_of(view, ask_box));
            // With an answer that earns no more than this, the total stays below the cutoff.
            let least = (cutoff - error - others) / stake;
            let start = lists.answers.len();
            let (mut best, mut most, mut narrowed) = (start, f64::NEG_INFINITY, 0);
            for before in above.answers[list.start..list.end].iter().filter(|answer| answer.most > least) {
                let sides = before.sides.shared_with(&ask_box.sides);
                if sides.is_empty() {
                    continue;
                }
                let mut answer = Answer { sides, ..*before };
                if order_is_new && view.keeps_order || !before.sides.is_inside(&ask_box.sides) {
                    narrowed += 1;
                    let is_possible = match self.boxes.market.follower {
                        Follower::Greedy
                            if !order_is_new
                                && !self.boxes.is_by_order
                                && !sides.is_narrower_than(&before.sides, clearly_narrower) =>
                        {
                            view.reappraise(&mut answer)
                        }
                        Follower::Greedy => view.narrow_greedy(&mut answer, order, &self.listing),
                        Follower::Fractional => view.narrow_fractional(&mut answer, order),
                        Follower::Optimal => view.narrow_optimal(&mut answer, &self.listing),
                    };
                    if !is_possible || answer.most <= least {
                        continue;
                    }
                }
                if answer.most > most {
                    best = lists.answers.len();
                }
                most = max(most, answer.most);
                lists.answers.push(answer);
            }
            self.meter.spend(30 + 20 * (list.end - list.start) + 150 * narrowed)?;
            let most = list.most.min(Rough::rounded(stake * most).high());
            lists.buyers.push(List { start, end: lists.answers.len(), best, most });
            bound = others + most;
            if lists.answers.len() == start || bound + error <= cutoff {
                return Ok(None);
            }
        }
        ask_box.bound = ask_box.bound.min(bound + error);
        Ok(Some(error))
    }
}
