//! The first asks: the best of those that follow from one number.

use super::super::axis::Axis;
use super::super::market::Market;
use super::shelf::NOT_OFFERED;
use super::walk::Walk;
use crate::budget::{Meter, Stop};

/// A try looks at about so many items, of a sample of the buyers.
const SAMPLE: usize = 20_000;
const QUANTILES: usize = 12;
/// The best number is then moved up and down by each of these shares.
const REFINEMENTS: [f64; 4] = [0.16, 0.08, 0.04, 0.02];

/// Either all items have one key for the mean buyer, or they have one price.
pub(super) fn first_asks(market: &Market, meter: &Meter) -> Result<Vec<f64>, Stop> {
    let (items, buyers) = (market.axes.len(), &market.buyers);
    let one_in = market.size().div_ceil(SAMPLE).max(1);
    let mean_size =
        |item: usize| buyers.iter().map(|buyer| buyer.rough.sizes[item]).sum::<f64>() / buyers.len() as f64;
    let sizes: Vec<_> = (0..items).map(mean_size).collect();
    let alike = vec![sizes.iter().sum::<f64>() / items as f64; items];

    let rivals = buyers.iter().step_by(one_in).flat_map(|buyer| &buyer.rough.rivals);
    let mut keys: Vec<_> = rivals.map(|rival| rival.key).filter(|key| key.is_finite()).collect();
    keys.sort_by(f64::total_cmp);
    let mut keys: Vec<_> = keys.iter().copied().step_by(keys.len().div_ceil(QUANTILES).max(1)).collect();
    // Without rivals, all items together may fill a knapsack, or be given away.
    keys.push(if market.prices_weights() {
        buyers[0].rough.capacity / (alike[0] * items as f64).max(1.0)
    } else {
        0.0
    });

    let mut best = Try { value: 0.0, key: 0.0, asks: vec![NOT_OFFERED; items] };
    for shape in [&sizes, &alike].into_iter().take(1 + usize::from(market.prices_weights())) {
        let try_key = |key: f64, best: &mut Try| {
            let ask = |(axis, size): (&Axis, &f64)| {
                if axis.rough.is_empty() { NOT_OFFERED } else { axis.rough.up_to(key * size - 1.0) }
            };
            let Walk { value, asks, .. } =
                Walk::new(market, market.axes.iter().zip(shape).map(ask).collect(), one_in, meter)?;
            if value > best.value {
                *best = Try { value, key, asks };
            }
            Ok(())
        };
        let mut of_shape = Try { value: 0.0, key: 0.0, asks: Vec::new() };
        keys.iter().try_for_each(|&key| try_key(key, &mut of_shape))?;
        for share in REFINEMENTS {
            [1.0 - share, 1.0 + share]
                .map(|factor| factor * of_shape.key)
                .into_iter()
                .try_for_each(|key| try_key(key, &mut of_shape))?;
        }
        if of_shape.value > best.value {
            best = of_shape;
        }
    }
    Ok(best.asks)
}

struct Try {
    value: f64,
    key: f64,
    asks: Vec<f64>,
}
