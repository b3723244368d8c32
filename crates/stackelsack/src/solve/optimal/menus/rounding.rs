//! Good allowed prices for one sold set, without proof: lifting, with each price moved on to its menu.

use super::fill::{self, fill};
use crate::budget::{Meter, Stop};
use crate::kernel::cover::{self, Demand, Lifter, Totals};
use crate::kernel::float::rough;
use crate::solve::optimal::capacity::Capacity;
use crate::solve::optimal::case::Cases;
use crate::solve::optimal::market::Strategy;
use crate::solve::optimal::node::Span;
use crate::solve::optimal::objective::Objective;
use crate::solve::optimal::sold::Sold;
use crate::solve::optimal::ticks::{Ends, TickMenu};

/// Floors are tried so many steps of their menus below the prices that were suggested.
const STEPS_BELOW: [f64; 3] = [0.001, 0.35, 0.7];
/// How often prices are lowered to make up for the room that they leave.
const MOST_REPAIRS: usize = 8;

/// The objective model.
pub(super) fn upwards(
    model: &Objective,
    sold: &Sold,
    near: &[f64],
    meter: &Meter,
) -> Result<Option<Strategy>, Stop> {
    let totals = Totals::whole(sold.all_menus.is_strict);
    let demand = Demand { totals: Some(&totals), ..model.demand(Span::of(sold.total.weight)) };
    let items = in_cover(sold, |ends| ends);
    let (mut lifter, mut best) = (Lifter::new(&items, demand, meter)?, None::<Vec<i128>>);
    let total = |prices: &[i128]| prices.iter().copied().fold(0, i128::saturating_add);
    for below in STEPS_BELOW {
        let floor = |(&price, menu): (&f64, &&TickMenu)| price - below * gap_around(menu, price);
        let floors: Vec<_> = near.iter().zip(&sold.menus).map(floor).collect();
        let prices = lifter.lift_whole(&floors, |at, price| sold.menus[at].at_least(price), meter)?;
        best = best.into_iter().chain(prices).min_by_key(|prices| total(prices));
    }
    Ok(best.map(|prices| sold.strategy(prices)))
}

/// The distance between the two allowed prices around this one.
fn gap_around(menu: &TickMenu, price: f64) -> f64 {
    let (below, above) = (menu.at_most(price as i128), menu.at_least((price as i128).saturating_add(1)));
    below.zip(above).map_or(0.0, |(below, above)| rough(above - below))
}

/// The other two models. The follower can use room that is left to beat any part, so each holds that much less.
pub(super) fn downwards(
    model: &Capacity,
    mut case: i128,
    sold: &Sold,
    near: &[f64],
    meter: &Meter,
) -> Result<Option<Strategy>, Stop> {
    let (totals, mut slack) = (Totals::whole(true), 0);
    let items = in_cover(sold, |Ends { floor, cap }| Ends { floor: -cap, cap: -floor });
    for _ in 0..MOST_REPAIRS {
        let (room, demand) = (model.room(case), model.demand(Span::of(case)));
        let demand = Demand { base: demand.base + slack, totals: Some(&totals), ..demand };
        let lower = |at: usize, price: i128| Some(-sold.menus[at].at_most(-price)?);
        let Some(limits) = Lifter::new(&items, demand, meter)?.lift_whole(near, lower, meter)? else { break };
        let Some(prices) = fill_below(sold, limits.iter().map(|limit| -limit), room, meter)? else { break };
        let paid: i128 = prices.iter().sum();
        if room - paid <= slack {
            return Ok(Some(sold.strategy(prices)));
        }
        case = model.alone.position(model.market.capacity - paid) as i128;
        slack = model.room(case) - paid;
    }
    Ok(None)
}

/// `None` if the floors do not fit into the room. The limits are on the menus.
pub(super) fn fill_below(
    sold: &Sold,
    limits: impl Iterator<Item = i128>,
    room: i128,
    meter: &Meter,
) -> Result<Option<Vec<i128>>, Stop> {
    let ends: Vec<_> = sold.menus.iter().zip(limits).map(|(menu, cap)| Ends { cap, ..menu.ends }).collect();
    meter.spend(fill::steps(ends.len()))?;
    let fits = ends.iter().map(|ends| ends.floor).fold(0, i128::saturating_add) <= room;
    Ok(fits.then(|| fill(&sold.menus, &ends, room)))
}

fn in_cover(sold: &Sold, signed: impl Fn(Ends) -> Ends) -> Vec<cover::Item> {
    let item = |at: usize| {
        let Ends { floor, cap } = signed(sold.menus[at].ends);
        cover::Item { size: sold.size(at), floor, cap, copies: 1 }
    };
    (0..sold.items.len()).map(item).collect()
}
