//! The ways to sell each item in a piece.

use dashu_ratio::RBig;

use crate::budget::{Meter, Stop};
use crate::game::Menu;
use crate::solve::greedy::ranges::Slot;
use crate::solve::menus::{Limit, Need, Piece, Reach, Sale, Shelf, common_step};

const STEPS_PER_REACH: usize = 600;

/// Where prices are weights, a higher one earns more and passes more thresholds. So the sold items have the highest
/// prices of their slots, unless those overfill the room.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Filling {
    /// Each item has its best price for its slot, or any price of a list.
    AtBest,
    /// The best prices would fill the room, and those in bands or steps come down until all fit.
    Shrunk,
}

impl Filling {
    pub fn all(shelf: &Shelf) -> impl Iterator<Item = Self> {
        let can_shrink =
            shelf.prices_weights && shelf.menus.iter().any(|menu| !matches!(menu, Menu::List(_)));
        [Self::AtBest].into_iter().chain(can_shrink.then_some(Self::Shrunk))
    }
}

/// `slots` are those ahead of the skipped rivals.
pub(super) fn piece<'a>(
    shelf: &Shelf,
    slots: &[Slot],
    room: i128,
    filling: Filling,
    meter: &Meter<'a>,
) -> Result<Piece<'a>, Stop> {
    let rivals = slots.iter().map(|slot| Some(&slot.rate)).chain([None]);
    let barriers: Vec<_> = rivals.map(|rival| shelf.barrier(rival)).collect();
    // What stands in a slot must fit beside all that passes the threshold before it.
    let spaces: Vec<_> =
        [0].into_iter().chain(slots.iter().map(|slot| slot.threshold)).map(|passed| room - passed).collect();

    let (mut sales, mut memory) = (Vec::new(), meter.reserve::<Sale>(0)?);
    for (item, whole) in shelf.problem.leader.iter().enumerate() {
        let mut earlier = None;
        for (slot, (barrier, &space)) in barriers.iter().zip(&spaces).enumerate() {
            if !shelf.prices_weights && whole.weight as i128 + i128::from(slot > 0) > space {
                break;
            }
            let count = sales.len();
            // At the same prices an earlier slot passes more thresholds.
            let reach = shelf.reach(item, barrier.as_ref());
            if let Some(reach) = reach.as_ref().filter(|_| reach != earlier) {
                let place = Place { shelf, item, slot, space: space.into() };
                place.add_sales(reach, earlier.as_ref(), filling, &mut sales);
            }
            earlier = reach;
            meter.spend(STEPS_PER_REACH * (1 + sales.len() - count))?;
        }
        memory.resize(sales.capacity() * size_of::<Sale>())?;
    }

    let room = RBig::from(room);
    let (last_need, base) = match filling {
        Filling::AtBest => (RBig::ZERO, RBig::ZERO),
        Filling::Shrunk => (room.clone(), most_that_fits(&mut sales, &room)),
    };
    let thresholds = slots.iter().map(|slot| Need::MoreThan(slot.threshold.into()));
    let needs: Vec<_> = thresholds.chain([Need::AtLeast(last_need)]).collect();
    Piece::new(sales, &needs, &room, base, meter)
}

struct Place<'a> {
    shelf: &'a Shelf<'a>,
    item: usize,
    slot: usize,
    space: RBig,
}

impl Place<'_> {
    fn add_sales(&self, reach: &Reach, earlier: Option<&Reach>, filling: Filling, sales: &mut Vec<Sale>) {
        let Self { shelf, item, slot, ref space } = *self;
        let menu = &shelf.menus[item];
        // The base of a shrunk piece counts the prices, which leaves the costs.
        let counted = |price: &RBig| match filling {
            Filling::AtBest => shelf.gain(item, price),
            Filling::Shrunk => shelf.gain(item, &RBig::ZERO),
        };
        let fixed = |limit: Limit| {
            let (size, gain) = (shelf.size(item, &limit.price), counted(&limit.price));
            (size <= *space).then(|| Sale::fixed(item, slot, limit, size, gain))
        };
        let holds = |reach: &Reach, price: &RBig| {
            reach.lowest <= *price && reach.best.iter().all(|best| *price <= best.price)
        };
        match (menu, filling) {
            (Menu::List(prices), _) if shelf.prices_weights => {
                let is_new = |price: &&RBig| {
                    holds(reach, price) && !earlier.is_some_and(|earlier| holds(earlier, price))
                };
                let closed = |price: &RBig| Limit { price: price.clone(), is_open: false };
                sales.extend(prices.iter().filter(is_new).map(closed).filter_map(fixed));
            }
            (_, Filling::AtBest) => sales.extend(reach.best.clone().and_then(fixed)),
            (_, Filling::Shrunk) if reach.lowest > *space => {}
            (_, Filling::Shrunk) => {
                // A price that fills the space is as good as any higher one.
                let ample = menu.at_least(space).map(|price| Limit { price, is_open: false });
                let Some(limit) =
                    reach.best.clone().into_iter().chain(ample).min_by(|a, b| a.price.cmp(&b.price))
                else {
                    return;
                };
                let step = if let Menu::Steps { step, .. } = menu { Some(step.clone()) } else { None };
                let (least, most, gain) = (reach.lowest.clone(), limit.price.clone(), counted(&limit.price));
                sales.push(Sale { item, slot, limit, most, least, step, gain });
            }
        }
    }
}

/// The most that prices can add up to within the room, once each sale's gain is charged for what it keeps them from.
///
/// In steps of 1, each price that ends in .99 takes a cent from the most that the total can be, as long as those
/// cents stay below a step.
fn most_that_fits(sales: &mut [Sale], room: &RBig) -> RBig {
    let mut step = RBig::ZERO;
    for sale in sales.iter().filter(|sale| sale.can_shrink()) {
        let Some(own) = &sale.step else { return room.clone() };
        step = common_step(&step, own);
    }
    if step.is_zero() {
        return room.clone();
    }
    let rounded_down = |amount: &RBig, step: &RBig| (amount / step).floor() * step;
    let shortfall = |sale: &Sale| -rounded_down(&-&sale.least, &step) - &sale.least;
    let shortfalls: Vec<_> = sales.iter().map(shortfall).collect();
    let by_item = sales.iter().zip(&shortfalls).collect::<Vec<_>>();
    let most =
        by_item.chunk_by(|a, b| a.0.item == b.0.item).filter_map(|item| item.iter().map(|sale| sale.1).max());
    let whole_steps = rounded_down(room, &step);
    if most.fold(room - &whole_steps, |sum, shortfall| sum + shortfall) < step {
        sales.iter_mut().zip(&shortfalls).for_each(|(sale, shortfall)| sale.gain -= shortfall);
        return whole_steps;
    }
    rounded_down(
        room,
        &shortfalls.iter().fold(step.clone(), |common, shortfall| common_step(shortfall, &common)),
    )
}
