//! Prices from menus against the greedy follower. The pieces and their thresholds are those of free prices;
//! what changes is what a slot costs each item.

mod endings;
mod prices;
mod sales;
mod shrink;

use dashu_ratio::RBig;

use super::ranges::{Parts, Range, Ranges};
use crate::Model;
use crate::budget::{Meter, Stop};
use crate::kernel::float::above;
use crate::kernel::real::Rough;
use crate::solve::free::Free;
use crate::solve::menus::{self, Divider, Node, Piece, Priced, Sale, Shelf, Turn};
use crate::solve::referee::Referee;
use crate::solve::view::efficiency::{self, Ranking};
use crate::{Error, Solution};
use endings::Carries;
use sales::{Filling, Opened};

pub(in crate::solve) fn solve(referee: &Referee, free: &Free) -> Result<Solution, Error> {
    let problem = referee.problem;
    let shelf = Shelf::new(problem);
    let rivals = efficiency::all_rivals(problem, problem.capacity);
    let greedy = Greedy {
        ranges: Ranges::new(&rivals, problem.capacity as i128, shelf.prices_weights),
        ranking: Ranking::new(problem),
        shelf: &shelf,
    };
    let root = Node::loose(Part { range: greedy.ranges.all(), filling: None }, f64::INFINITY);
    menus::solve(referee, &shelf, free, &greedy, vec![root])
}

#[derive(Clone)]
struct Part {
    range: Range,
    /// Only a piece has one.
    filling: Option<Filling>,
}

struct Greedy<'a> {
    shelf: &'a Shelf<'a>,
    ranges: Ranges<'a>,
    ranking: Ranking,
}

impl Greedy<'_> {
    fn add(&self, range: Range, relaxed: Option<f64>, turn: &Turn<Part>) -> Result<(), Stop> {
        let ceiling = self.ceiling(&range);
        let add = |filling| {
            let part = Part { range, filling };
            turn.add(match relaxed {
                Some(bound) => Node::close(part, bound.min(ceiling)),
                None => Node::loose(part, ceiling),
            })
        };
        if range.is_piece() { Filling::all(self.shelf).map(Some).try_for_each(add) } else { add(None) }
    }

    /// What free prices would earn if items could be cut.
    fn ceiling(&self, range: &Range) -> f64 {
        if self.shelf.problem.rules.model == Model::Objective {
            return (self.ranking.most_profit::<Rough>(range.room) - range.cost).high();
        }
        // Passing the thresholds takes items with as much profit as the range's cost.
        let whole = self.ranking.profits.partition_point(|&profit| above(profit) < range.cost.low());
        match self.shelf.problem.rules.model {
            _ if whole == self.ranking.profits.len() => f64::NEG_INFINITY,
            Model::Constraint => above(range.room - self.ranking.weights[whole.saturating_sub(1)]),
            Model::Objective | Model::Revenue => above(range.room),
        }
    }
}

impl Divider for Greedy<'_> {
    type Part = Part;

    fn open<'t>(
        &self,
        Part { range, filling }: &Part,
        turn: &Turn<'t, '_, Part>,
    ) -> Result<Option<Piece<'t>>, Stop> {
        let piece =
            |filling| sales::piece(self.shelf, &self.ranges.skipped(range), range.room, filling, turn.meter);
        if let Some(filling) = *filling {
            let (piece, carries) = match (piece(filling)?, filling) {
                (Opened { piece, is_divisible: true }, Filling::Shrunk(Carries::AtLeast(carries))) => {
                    (piece, carries)
                }
                (Opened { piece, .. }, _) => return Ok(Some(piece)),
            };
            let bound = piece.relaxed_bound(turn)?;
            for carries in [Carries::AtLeast(carries + 1), Carries::Exactly(carries)] {
                turn.add(Node::close(
                    Part { range: *range, filling: Some(Filling::Shrunk(carries)) },
                    bound,
                ))?;
            }
            return Ok(None);
        }
        let Some(Parts { packed, skipped }) = self.ranges.split(range) else {
            return self.add(*range, None, turn).map(|()| None);
        };
        // Without its undecided rivals a range is a piece that asks less. That says little until one is skipped.
        let mut bound = None;
        if range.skips_any() {
            bound = Some(Filling::all(self.shelf).try_fold(f64::NEG_INFINITY, |bound, filling| {
                Ok(piece(filling)?.piece.relaxed_bound(turn)?.max(bound))
            })?);
        }
        self.add(packed, bound, turn)?;
        self.add(skipped, bound, turn).map(|()| None)
    }

    fn price(
        &self,
        part: &Part,
        sales: &[&Sale],
        incumbent: &RBig,
        meter: &Meter,
    ) -> Result<Option<Priced>, Stop> {
        let thresholds: Vec<_> = self.ranges.skipped(&part.range).iter().map(|slot| slot.threshold).collect();
        prices::best(self.shelf, sales, &thresholds, part.range.room, incumbent, meter)
    }
}
