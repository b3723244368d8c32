//! Turns the optimum of a region in which every answer is fixed into short prices.

use dashu_ratio::RBig;

use super::super::market::{Market, PriceSearch};
use super::gain::Gain;
use super::region::Region;
use crate::budget::{Meter, Stop};
use crate::kernel::simplex::Optimum;
use crate::number::power_of_ten;
use crate::{Follower, Number};

/// A price that needs more decimals than a tick has, and this many on top, stays as it is.
const PLACES_BELOW_A_TICK: usize = 24;

/// The optimum must be on the menus.
pub(super) fn offer_optimum(
    market: &Market,
    region: &Region,
    gain: &Gain,
    optimum: &Optimum,
    search: &PriceSearch,
    meter: &Meter,
) -> Result<(), Stop> {
    let Some(value) = gain.at(&optimum.limit).filter(|value| *value > search.incumbent().exact) else {
        return Ok(());
    };
    let nearly = &value - &market.tolerance / RBig::from(16);
    let mut point =
        region.near(optimum, |point| gain.at(point).is_some_and(|payoff| payoff >= nearly), meter)?;
    // On a curve, the optimum of the ceiling need not be that of the gain.
    let value = value.max(gain.at(&point).unwrap_or_default());

    let mut long: Vec<_> = region.offered().filter(|&item| market.axes[item].is_band()).collect();
    let mut grain = RBig::ONE / &market.tick;
    let finest = RBig::ONE / RBig::from(power_of_ten(PLACES_BELOW_A_TICK));
    while !long.is_empty() && grain > finest {
        meter.spend(2 * long.len() * region.steps())?;
        long.retain(|&item| {
            let ask = point[item].clone();
            // A price that is exact and has an end is worth its digits.
            let is_exact =
                optimum.inwards[item].is_zero() && Number(&ask * &market.tick).decimal_places().is_some();
            let least =
                if is_exact { gain.at(&point).unwrap_or_default() } else { &value - &market.tolerance };
            let grains = &ask / &grain;
            for short in [grains.floor(), grains.ceil()] {
                point[item] = short * &grain;
                if region.contains(&point)
                    && gain.at(&point).is_some_and(|payoff| least <= payoff && payoff <= value)
                {
                    return false;
                }
            }
            point[item] = ask;
            true
        });
        grain /= RBig::from(10);
    }
    // An item that nobody packs is in nobody's way, unless it is cut.
    let is_packed = |item| gain.linear.terms.iter().any(|term| term.variable == item);
    let is_needed = |item: usize| match market.follower {
        Follower::Greedy | Follower::Optimal => is_packed(item),
        Follower::Fractional => region.is_offered[item],
    };
    let stays = |item: usize, ask: &RBig| {
        let axis = &market.axes[item];
        region.is_offered[item] && (axis.is_required || axis.today.as_ref() == Some(ask))
    };
    let asks = point
        .into_iter()
        .enumerate()
        .map(|(item, ask)| (is_needed(item) || stays(item, &ask)).then_some(ask));
    search.offer(value, market.prices(asks))
}
