//! The exact value of a choice of sales, and prices that earn it.

use dashu_ratio::RBig;

use super::shrink::{margin, shrink};
use crate::Number;
use crate::budget::{Meter, Stop};
use crate::game::Menu;
use crate::solve::menus::{Limit, Priced, Sale, Shelf};

const STEPS_PER_SALE: usize = 200;

pub(super) fn best(
    shelf: &Shelf,
    sales: &[&Sale],
    thresholds: &[i128],
    room: i128,
    incumbent: &RBig,
    meter: &Meter,
) -> Result<Option<Priced>, Stop> {
    meter.spend(STEPS_PER_SALE * (sales.len() + 1))?;
    let value_at = |price: &dyn Fn(usize) -> RBig| {
        sales.iter().enumerate().fold(RBig::ZERO, |sum, (at, sale)| sum + shelf.gain(sale.item, &price(at)))
    };
    let least_total = if shelf.prices_weights { incumbent - value_at(&|_| RBig::ZERO) } else { -RBig::ONE };
    let Some(sizes) = shrink(sales, thresholds, &room.into(), &least_total, meter)? else { return Ok(None) };
    let price =
        |at: usize| if shelf.prices_weights { sizes[at].clone() } else { sales[at].limit.price.clone() };
    let value = value_at(&price);
    if value <= *incumbent {
        return Ok(None);
    }

    // A weight that is nudged down must leave every threshold passed.
    let margin = margin(sales, &sizes, thresholds).filter(|_| shelf.prices_weights);
    let leeway =
        margin.into_iter().fold(shelf.problem.tolerance.clone(), RBig::min) / RBig::from(sales.len().max(1));
    let mut prices = vec![None; shelf.menus.len()];
    for (at, sale) in sales.iter().enumerate() {
        let price = price(at);
        // What is left of the room for a price in a band may be no decimal.
        let is_awkward = matches!(shelf.menus[sale.item], Menu::Band { .. })
            && price > sale.least
            && sale.can_shrink()
            && !Number(shelf.problem.in_user_units(price.clone())).is_decimal();
        let leeway = if is_awkward { leeway.clone().min(&price - &sale.least) } else { leeway.clone() };
        let is_open = is_awkward || (sale.limit.is_open && price == sale.limit.price);
        prices[sale.item] = Some(shelf.post(sale.item, &Limit { price, is_open }, &leeway));
    }
    Ok(Some(Priced { value, prices }))
}
