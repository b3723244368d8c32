//! Goes through the follower's pieces, the most promising first, until none can beat the best strategy.
//!
//! A piece that resists goes to the next lane, with eight times the steps. So an easy piece of the same
//! promise is never stuck behind it, and a search that is stopped has good prices.

use super::odd_items::OddItems;
use super::pieces::{Pieces, Range};
use super::sides::{Demand, Place, Sides, Strategy};
use super::split::Splitter;
use crate::budget::{Meter, Stop, allowance_after};
use crate::kernel::Weight;
use crate::kernel::fill::{Goal, Totals, fill};
use crate::kernel::float::above;
use crate::search::{self, Search};
use crate::tuning::greedy::{Mechanism, Numbers};

type Turn<'t, 'a, W> = search::Turn<'t, 'a, Strategy, Node<W>>;

pub(super) fn run(sides: &Sides, search: &Search<Strategy>, meter: &Meter) -> Result<(), Stop> {
    if sides.leader.iter().sum::<u128>() < 1 << 61 {
        Solver::<u64>::new(sides, meter).run(search, meter)
    } else {
        Solver::<u128>::new(sides, meter).run(search, meter)
    }
}

/// A piece, with the odd items placed. It earns `base + factor × the plain late weight`.
struct Case<W> {
    base: i128,
    odd_places: Vec<Place>,
    demand: Demand<W>,
    attempts: u32,
}

/// The weight that must be in front, and the weight that must stay unsold, for a piece to hold.
#[derive(Clone, Copy)]
struct Missing {
    front: u128,
    unsold: u128,
}

enum Work<W> {
    Range { range: Range, is_trimmed: bool },
    Case(Case<W>),
}

struct Node<W> {
    bound: u128,
    /// How far the front is from half the leader's weight, where sums lie thickest.
    distance: f64,
    work: Work<W>,
}

impl<W: Weight> search::Node for Node<W> {
    fn bound(&self) -> f64 {
        above(self.bound as i128)
    }

    fn lane(&self) -> usize {
        match &self.work {
            Work::Range { .. } => 0,
            Work::Case(case) => case.attempts as usize,
        }
    }

    fn preference(&self) -> f64 {
        -self.distance
    }

    /// For the places of the odd items.
    fn heap_bytes(&self) -> usize {
        32
    }
}

struct Solver<'a, W> {
    sides: &'a Sides,
    pieces: Pieces<'a>,
    weights: Vec<W>,
    total: u128,
    odd: OddItems<W>,
    plain_totals: Totals<W>,
    numbers: &'a Numbers,
    pieces_met: u64,
    trims: u64,
    cases_without_gain: u32,
    /// The least value above the incumbent that a strategy might have.
    wanted: u128,
}

impl<'a, W: Weight> Solver<'a, W> {
    fn new(sides: &'a Sides, meter: &Meter<'a>) -> Self {
        let weights: Vec<W> = sides.leader.iter().map(|&weight| W::narrow(weight)).collect();
        let odd = OddItems::new(&weights, meter.tuning().uses(Mechanism::OddItems));
        if !odd.positions.is_empty() {
            meter.count(Mechanism::OddItems, 0, true);
        }
        Self {
            sides,
            pieces: Pieces::new(&sides.follower),
            total: sides.leader.iter().sum(),
            plain_totals: Totals::new(&odd.plain),
            weights,
            odd,
            numbers: meter.tuning().greedy,
            pieces_met: 0,
            trims: 0,
            cases_without_gain: 0,
            wanted: if sides.inflated.is_some() { 1 } else { sides.leader.first().copied().unwrap_or(1) },
        }
    }

    fn run(mut self, search: &Search<Strategy>, meter: &Meter) -> Result<(), Stop> {
        let root = self.range_node(Range::all(self.sides.capacity), true);
        search.lower_bound_to(root.as_ref().map_or(0, |root| root.bound).into())?;
        search.explore_one_by_one(root, meter, |node, turn| match node.work {
            _ if node.bound < self.wanted => Ok(()),
            Work::Range { range, is_trimmed } => self.split(range, is_trimmed, turn),
            Work::Case(case) => self.attempt(case, node.distance, turn),
        })
    }

    fn node(&self, bound: u128, distance: f64, work: Work<W>) -> Option<Node<W>> {
        (bound >= self.wanted).then_some(Node { bound, distance, work })
    }

    fn distance(&self, range: Range) -> f64 {
        (self.total / 2).abs_diff((self.total / 2).clamp(range.lightest, range.room)) as f64
    }

    /// The leader earns no more than the room that the follower leaves, and nothing from the front.
    fn range_node(&self, range: Range, is_trimmed: bool) -> Option<Node<W>> {
        let (not_in_front, widest) = (self.total.checked_sub(range.lightest)?, self.pieces.widest(range));
        let bound =
            self.sides.inflated.map_or(widest.min(not_in_front), |item| widest.saturating_sub(item.weight));
        self.node(bound, self.distance(range), Work::Range { range, is_trimmed })
    }

    fn add_case(&self, case: Case<W>, distance: f64, turn: &Turn<W>) -> Result<(), Stop> {
        let bound = self.value(&case, case.demand.most_late);
        self.node(bound, distance, Work::Case(case)).map_or(Ok(()), |node| turn.add(node))
    }

    /// Cuts a range in two, or turns a piece into its cases.
    fn split(&mut self, range: Range, is_trimmed: bool, turn: &Turn<W>) -> Result<(), Stop> {
        let parts = match self.pieces.cut(range) {
            Some(_) if !is_trimmed && self.pieces_met >= self.numbers.pieces_before_trimming => {
                // The average so far, so that trimming never takes over.
                self.trims += 1;
                let allowance = self
                    .numbers
                    .first_case_allowance
                    .max(turn.meter.spent() / (self.trims + self.pieces_met));
                let lightest = self.least_sum(range.lightest, range.room, allowance, turn.meter)?;
                [
                    (lightest <= range.room)
                        .then(|| self.range_node(range.starting_at(lightest), true))
                        .flatten(),
                    None,
                ]
            }
            Some([packed, skipped]) => [self.range_node(packed, is_trimmed), self.range_node(skipped, false)],
            None => {
                self.pieces_met += 1;
                // In the constraint model the room left is earned, so all that is not in front counts as late.
                let (base, unsold) = match self.sides.inflated {
                    Some(item) => (range.room as i128 - (item.weight + self.total) as i128, 0),
                    None => (0, self.total.saturating_sub(range.room)),
                };
                let missing = Missing { front: range.lightest, unsold };
                return self.add_cases(self.distance(range), base, missing, &mut Vec::new(), turn);
            }
        };
        parts.into_iter().flatten().try_for_each(|part| turn.add(part))
    }

    /// Adds a case for each way to place the odd items that are not in `places` yet.
    fn add_cases(
        &self,
        distance: f64,
        base: i128,
        missing: Missing,
        places: &mut Vec<Place>,
        turn: &Turn<W>,
    ) -> Result<(), Stop> {
        let Missing { front, unsold } = missing;
        let Some(&position) = self.odd.positions.get(places.len()) else {
            let [front, unsold] = [front, unsold].map(|demand| demand.div_ceil(self.odd.factor.wide()));
            let Some(most_late) = self.plain_totals.all().wide().checked_sub(front + unsold) else {
                return Ok(());
            };
            let [front, unsold, most_late] = [front, unsold, most_late].map(W::narrow);
            let demand = Demand { front, unsold, most_late };
            return self.add_case(
                Case { base, odd_places: places.clone(), demand, attempts: 0 },
                distance,
                turn,
            );
        };
        let weight = self.weights[position].wide();
        for place in [Place::Late, Place::Front, Place::Unsold] {
            // An item earns only when it is late, so it goes elsewhere only if weight is missing there.
            let (base, missing) = match place {
                Place::Late => (base + weight as i128, missing),
                Place::Front if front > 0 => (base, Missing { front: front.saturating_sub(weight), unsold }),
                Place::Unsold if unsold > 0 => {
                    (base, Missing { front, unsold: unsold.saturating_sub(weight) })
                }
                Place::Front | Place::Unsold => continue,
            };
            places.push(place);
            self.add_cases(distance, base, missing, places, turn)?;
            places.pop();
        }
        Ok(())
    }

    fn value(&self, case: &Case<W>, late: W) -> u128 {
        (case.base + (late * self.odd.factor).wide() as i128).max(0) as u128
    }

    fn attempt(&mut self, case: Case<W>, distance: f64, turn: &Turn<W>) -> Result<(), Stop> {
        let allowance = allowance_after(case.attempts, self.numbers.first_case_allowance, 8)?;
        let wanted =
            W::narrow(((self.wanted as i128 - case.base).max(0) as u128).div_ceil(self.odd.factor.wide()));
        let mut splitter = Splitter::new(&self.odd.plain, &self.plain_totals, case.demand, wanted, allowance);
        let end = splitter.run(turn.meter);
        let Splitter { demand, wanted, best, is_settled, .. } = splitter;

        self.cases_without_gain += 1;
        if let Some(places) = best {
            let value = self.value(&case, wanted - W::one());
            (self.wanted, self.cases_without_gain) = (value + 1, 0);
            turn.search
                .offer(value.into(), self.sides.strategy(value, &self.odd.merge(places, &case.odd_places)))?;
        }
        end?;
        // In the objective model a value is a sum of weights, and many pieces may be just too narrow for more.
        let patience_is_up = self.cases_without_gain >= self.numbers.cases_before_raising
            && self.cases_without_gain.is_power_of_two();
        let bound = self.value(&case, case.demand.most_late);
        if self.sides.inflated.is_none() && patience_is_up && self.wanted <= bound {
            self.wanted = self.least_sum(self.wanted, bound, allowance, turn.meter)?;
        }
        if is_settled {
            Ok(())
        } else {
            self.add_case(Case { demand, attempts: case.attempts + 1, ..case }, distance, turn)
        }
    }

    /// No sum of the leader's weights from `low` on is below this. It is only sharp up to `high`.
    fn least_sum(&self, low: u128, high: u128, allowance: u64, meter: &Meter) -> Result<u128, Stop> {
        let outside = Goal::highest(W::narrow(self.total.saturating_sub(high)), W::narrow(self.total - low));
        let least = || Ok(self.total - fill(&self.weights, outside, allowance, meter)?.bound().wide());
        Ok(meter.attempt(Mechanism::NextSum, least, |&least| least > low)?.unwrap_or(low))
    }
}
