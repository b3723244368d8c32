//! Finds the parts that are short only of what their own prices can add up to, which their size does not show.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use dashu_int::IBig;

use super::demand::Instance;
use super::parts::Parts;
use super::totals::Steps;
use crate::budget::{Meter, Stop};

/// So many parts are remembered, as the boxes next to one tend to need the same.
const MOST_KNOWN: usize = 64;
/// At most so many prices are rounded down alone.
const MOST_ALONE: usize = 4;

/// A part, with its demand as its own prices must meet it.
#[derive(Clone)]
pub(super) struct Rounded {
    pub set: Vec<u32>,
    pub demand: i128,
}

/// The latest first.
#[derive(Default)]
pub(super) struct Known(VecDeque<Rounded>);

impl Known {
    pub fn short(&self, is_short: impl Fn(&Rounded) -> bool, meter: &Meter) -> Result<Option<Rounded>, Stop> {
        meter.spend(self.0.iter().map(|part| part.set.len()).sum())?;
        Ok(self.0.iter().find(|part| is_short(part)).cloned())
    }

    /// A part that is short of its rounded demand is short by its size too once its prices are rounded down. The
    /// reverse need not hold, so this may miss some. `around` has the whole numbers next to each price.
    pub fn find(
        &mut self,
        instance: Instance,
        steps: &Steps,
        around: impl Iterator<Item = RangeInclusive<i128>>,
        is_short: impl Fn(&Rounded) -> bool,
        mut short_by_size: impl FnMut(Instance, &[IBig]) -> Result<Parts, Stop>,
    ) -> Result<Option<Rounded>, Stop> {
        let (mut down, mut up) = (Vec::new(), Vec::new());
        for ((item, step), around) in instance.items.iter().zip(&steps.of_items).zip(around) {
            // A band at its cap keeps its parts out of the way.
            let on_step = |price: i128, is_up: bool| {
                step.map_or(item.cap, |step| {
                    let (price, step) = (price.clamp(item.floor, item.cap), step.max(1));
                    let below = price - (price - item.floor) % step;
                    if is_up && below < price { below + step } else { below }
                })
            };
            down.push(IBig::from(on_step(*around.start(), false)));
            up.push(IBig::from(on_step(*around.end(), true)));
        }
        let between: Vec<_> = (0..down.len()).filter(|&at| down[at] < up[at]).take(MOST_ALONE).collect();
        let alone = between.iter().filter(|_| between.len() > 1).map(|&at| {
            let mut prices = up.clone();
            prices[at] = down[at].clone();
            prices
        });
        for prices in between.first().map(|_| down.clone()).into_iter().chain(alone) {
            let short =
                short_by_size(Instance { demand: instance.demand.in_ticks(steps), ..instance }, &prices)?;
            let rounded = |set: &[u32]| Rounded { set: set.to_vec(), demand: instance.demand_of(set) };
            if let Some(part) = short.all().filter(|set| set.len() > 1).map(rounded).find(&is_short) {
                self.0.truncate(MOST_KNOWN - 1);
                self.0.push_front(part.clone());
                return Ok(Some(part));
            }
        }
        Ok(None)
    }
}
