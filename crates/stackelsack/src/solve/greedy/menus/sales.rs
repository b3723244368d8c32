//! The ways to sell each item in a piece.

use dashu_ratio::RBig;

use super::endings::{Carries, Total, deduct_shortfalls};
use crate::budget::{Meter, Stop};
use crate::game::Menu;
use crate::solve::greedy::ranges::Slot;
use crate::solve::menus::{Limit, Need, Piece, Reach, Sale, Shelf};
use crate::tuning::greedy::Mechanism;

const STEPS_PER_REACH: usize = 600;

/// Where prices are weights, a higher one earns more and passes more thresholds. So the sold items have the highest
/// prices of their slots, unless those overfill the room.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Filling {
    /// Each item has its best price for its slot, or any price of a list.
    AtBest,
    /// The best prices would fill the room, and those in bands or steps come down until all fit.
    Shrunk(Carries),
}

impl Filling {
    pub fn all(shelf: &Shelf) -> impl Iterator<Item = Self> {
        let can_shrink =
            shelf.prices_weights && shelf.menus.iter().any(|menu| !matches!(menu, Menu::List(_)));
        [Self::AtBest].into_iter().chain(can_shrink.then_some(Self::Shrunk(Carries::AtLeast(0))))
    }
}

pub(super) struct Opened<'a> {
    pub piece: Piece<'a>,
    /// As [`Total::is_divisible`].
    pub is_divisible: bool,
}

/// `slots` are those ahead of the skipped rivals.
pub(super) fn piece<'a>(
    shelf: &Shelf,
    slots: &[Slot],
    room: i128,
    filling: Filling,
    meter: &Meter<'a>,
) -> Result<Opened<'a>, Stop> {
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
    let (last_need, Total { base, least_count, is_divisible }) = match filling {
        Filling::AtBest => (RBig::ZERO, Total::of(RBig::ZERO)),
        Filling::Shrunk(carries) => {
            let by_endings = || Ok(deduct_shortfalls(&mut sales, &room, carries));
            let total = meter.attempt(Mechanism::Endings, by_endings, |total| total.base != room)?;
            (room.clone(), total.unwrap_or_else(|| Total::of(room.clone())))
        }
    };
    let thresholds = slots.iter().map(|slot| Need::MoreThan(slot.threshold.into()));
    let needs: Vec<_> = thresholds.chain([Need::AtLeast(last_need)]).collect();
    Ok(Opened { piece: Piece::new(sales, &needs, least_count, &room, base, meter)?, is_divisible })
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
            Filling::Shrunk(_) => shelf.gain(item, &RBig::ZERO),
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
                sales.extend(prices.iter().filter(is_new).cloned().map(Limit::closed).filter_map(fixed));
            }
            (_, Filling::AtBest) => sales.extend(reach.best.clone().and_then(fixed)),
            (_, Filling::Shrunk(_)) if reach.lowest > *space => {}
            (_, Filling::Shrunk(_)) => {
                // A price that fills the space is as good as any higher one.
                let ample = menu.at_least(space).map(Limit::closed);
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
