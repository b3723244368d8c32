//! Prices from menus against the fractional follower.
//!
//! All that is sold stands ahead of the rival that is cut off. On a menu the last of those items cannot be made to
//! fit, so a piece is a rival and the item that is cut, if any. That item has its best price ahead of the rival,
//! and each other item its best price ahead of that one.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::cuts::{Cut, Relaxed, behind_other_caps, relax};
use super::profits::Seller;
use crate::budget::{Meter, Stop};
use crate::kernel::real::Ratio;
use crate::solve::free::Free;
use crate::solve::menus::{self, Divider, Need, Node, Piece, Priced, Reach, Sale, Shelf, Turn};
use crate::solve::referee::Referee;
use crate::solve::view::efficiency;
use crate::{Error, Solution};

const STEPS_PER_ITEM: usize = 1000;

pub(in crate::solve) fn solve(referee: &Referee, free: &Free) -> Result<Solution, Error> {
    let problem = referee.problem;
    let (shelf, seller) = (Shelf::new(problem), Seller::new(problem));
    let rivals = efficiency::all_rivals(problem, u128::MAX);
    let root = |(at, (rate, room)): (usize, (&Ratio, i128))| {
        let part = Part { rival: rivals.get(at).copied(), room, stage: Stage::Unbounded };
        Node::loose(part, seller.bound(rate, room))
    };
    let roots = efficiency::slots(&rivals, problem.capacity as i128).enumerate().map(root).collect();
    menus::solve(referee, &shelf, free, &Fractional { shelf: &shelf }, roots)
}

#[derive(Clone)]
struct Part {
    /// `None` is the end of the order.
    rival: Option<Ratio>,
    /// What the rivals before it leave.
    room: i128,
    stage: Stage,
}

#[derive(Clone)]
enum Stage {
    Unbounded,
    Bounded,
    NoneCut,
    Cut(Arc<Cut>),
}

struct Fractional<'a> {
    shelf: &'a Shelf<'a>,
}

impl Fractional<'_> {
    /// Adds the pieces of a rival, with the bound of the knapsack in which any item may be cut.
    fn divide(&self, part: &Part, turn: &Turn<Part>) -> Result<(), Stop> {
        let (shelf, room) = (self.shelf, RBig::from(part.room));
        let barrier = shelf.barrier(part.rival.as_ref());
        let mut cuts = Vec::new();
        for item in 0..shelf.menus.len() {
            turn.meter.spend(STEPS_PER_ITEM)?;
            match shelf.reach(item, barrier.as_ref()) {
                None => {}
                Some(Reach { best: None, lowest }) => {
                    return self.offer_one_that_takes_all(item, lowest, &room, turn);
                }
                Some(Reach { best: Some(limit), lowest }) => cuts.push(Cut { item, limit, lowest }),
            }
        }
        cuts.retain(|cut| cut.gain(shelf) > RBig::ZERO);
        let Relaxed { bound, rate } = relax(shelf, &cuts, part.room as f64);
        // Most rivals fall to a better incumbent before their many pieces are made.
        if matches!(part.stage, Stage::Unbounded) {
            return turn.add(Node::close(Part { stage: Stage::Bounded, ..*part }, bound));
        }
        cuts.extend(behind_other_caps(shelf, &cuts, turn.meter)?);
        cuts.retain(|cut| !cut.size(shelf).is_zero());
        // Of equal bounds the newest node goes first, and items near that rate are the likeliest to be cut.
        cuts.sort_by_cached_key(|cut| {
            !((cut.gain(shelf) / cut.size(shelf)).to_f64_fast() - rate).abs().to_bits()
        });
        let stages = cuts.into_iter().map(|cut| Stage::Cut(Arc::new(cut))).chain([Stage::NoneCut]);
        stages.into_iter().try_for_each(|stage| turn.add(Node::close(Part { stage, ..*part }, bound)))
    }

    /// An item whose price has no cap takes all the room, and so small a share of it that its cost is within the
    /// tolerance. Nothing in this slot or a later one earns more.
    fn offer_one_that_takes_all(
        &self,
        item: usize,
        lowest: RBig,
        room: &RBig,
        turn: &Turn<Part>,
    ) -> Result<(), Stop> {
        let problem = self.shelf.problem;
        let costs = (0..problem.leader.len()).map(|item| -self.shelf.gain(item, &RBig::ZERO));
        let cost = costs.max().unwrap_or_default();
        let ample = (room * &cost / &problem.tolerance).max(cost).max(lowest).max(room.clone());
        let price = self.shelf.menus[item].at_least(&problem.power_of_ten_above(&ample));
        // Where all items need a price, the same one keeps the others from doing worse if they come first.
        let mut prices = vec![problem.unsold_offer().and(price.clone()); problem.leader.len()];
        prices[item] = price;
        turn.search.offer(room.clone(), prices)
    }

    /// What the items earn that are packed in full, and the one that is cut; `None` if the former do not fit.
    fn payoff<'p>(
        &self,
        full: impl Iterator<Item = (usize, &'p RBig)>,
        cut: Option<(usize, &RBig)>,
        room: i128,
    ) -> Option<RBig> {
        let shelf = self.shelf;
        let (mut gain, mut left) = (RBig::ZERO, RBig::from(room));
        for (item, price) in full {
            (gain, left) = (gain + shelf.gain(item, price), left - shelf.size(item, price));
        }
        if let Some((item, price)) = cut {
            gain += shelf.gain(item, price) * (&left / shelf.size(item, price)).min(RBig::ONE);
        }
        (left >= RBig::ZERO).then_some(gain)
    }

    /// Prices within `leeway` of the limits, if the items can keep their order with those.
    fn post(&self, sales: &[&Sale], cut: Option<&Cut>, leeway: &RBig) -> Option<Vec<Option<RBig>>> {
        let shelf = self.shelf;
        let mut prices = vec![None; shelf.menus.len()];
        let cut = cut.map(|cut| cut.posted(shelf, leeway));
        let barrier = cut.as_ref().map(|cut| cut.barrier(shelf));
        if let Some(cut) = cut {
            // A nudge can carry the item past a rival, so that more of it is packed. That must be no loss.
            if cut.gain(shelf) < RBig::ZERO {
                return None;
            }
            prices[cut.item] = Some(cut.limit.price);
        }
        for sale in sales {
            let limit = if barrier.is_some() {
                shelf.reach(sale.item, barrier.as_ref())?.best?
            } else {
                sale.limit.clone()
            };
            prices[sale.item] = Some(shelf.post(sale.item, &limit, leeway));
        }
        Some(prices)
    }
}

impl Divider for Fractional<'_> {
    type Part = Part;

    fn open<'t>(&self, part: &Part, turn: &Turn<'t, '_, Part>) -> Result<Option<Piece<'t>>, Stop> {
        let (shelf, room) = (self.shelf, RBig::from(part.room));
        // The cut item earns its rate on the room that the others leave, which is at most its size.
        let (barrier, cut, rate, need) = match &part.stage {
            Stage::Unbounded | Stage::Bounded => return self.divide(part, turn).map(|()| None),
            Stage::NoneCut => (shelf.barrier(part.rival.as_ref()), None, RBig::ZERO, RBig::ZERO),
            Stage::Cut(cut) => {
                let size = cut.size(shelf);
                (Some(cut.barrier(shelf)), Some(cut.item), cut.gain(shelf) / &size, &room - size)
            }
        };
        let mut sales = Vec::new();
        for item in (0..shelf.menus.len()).filter(|&item| Some(item) != cut) {
            turn.meter.spend(STEPS_PER_ITEM)?;
            let Some(limit) = shelf.reach(item, barrier.as_ref()).and_then(|reach| reach.best) else {
                continue;
            };
            let (size, gain) = (shelf.size(item, &limit.price), shelf.gain(item, &limit.price));
            if size <= room && gain > RBig::ZERO {
                let gain = gain - &rate * &size;
                sales.push(Sale::fixed(item, 0, limit, size, gain));
            }
        }
        Piece::new(sales, &[Need::AtLeast(need)], 0, &room, rate * &room, turn.meter).map(Some)
    }

    fn price(
        &self,
        part: &Part,
        sales: &[&Sale],
        incumbent: &RBig,
        meter: &Meter,
    ) -> Result<Option<Priced>, Stop> {
        let cut = if let Stage::Cut(cut) = &part.stage { Some(&**cut) } else { None };
        meter.spend(STEPS_PER_ITEM * (sales.len() + 1))?;
        let at_limits = sales.iter().map(|sale| (sale.item, &sale.limit.price));
        let value = self.payoff(at_limits, cut.map(|cut| (cut.item, &cut.limit.price)), part.room);
        let Some(value) = value.filter(|value| value > incumbent) else { return Ok(None) };

        // Nudging the cut item moves all others, so the leeway narrows until the loss is within the tolerance.
        let tolerance = &self.shelf.problem.tolerance;
        let mut leeway = tolerance / RBig::from(sales.len() + 1);
        loop {
            meter.spend(STEPS_PER_ITEM * (sales.len() + 1))?;
            if let Some(prices) = self.post(sales, cut, &leeway) {
                let posted = |item: usize| Some((item, prices[item].as_ref()?));
                let full = sales.iter().filter_map(|sale| posted(sale.item));
                let payoff = self.payoff(full, cut.and_then(|cut| posted(cut.item)), part.room);
                if payoff.is_some_and(|payoff| payoff + tolerance >= value) {
                    return Ok(Some(Priced { value, prices }));
                }
            }
            leeway /= RBig::from(100);
        }
    }
}
