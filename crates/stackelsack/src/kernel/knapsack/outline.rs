//! Which total weights the sets of some items can have, and what they can be worth, in a bounded table.

use super::pairs::Pair;
use super::table::grain_for;
use crate::budget::{Meter, Reservation, Stop};

/// A row with a cell for every weight is worth more cells.
const WIDEST_EXACT_ROW: usize = 1 << 18;
const MOST_CELLS: usize = 1 << 22;

/// What is known of the sets whose weight falls into one cell.
#[derive(Clone, Copy)]
struct Band {
    lightest: i128,
    heaviest: i128,
    value: i128,
}

const EMPTY: Band = Band { lightest: i128::MAX, heaviest: -1, value: -1 };

impl Band {
    fn absorb(&mut self, lightest: i128, heaviest: i128, value: i128) {
        self.lightest = self.lightest.min(lightest);
        self.heaviest = self.heaviest.max(heaviest);
        self.value = self.value.max(value);
    }
}

/// It errs only by allowing too much, and is exact while no two weights share a cell.
pub(crate) struct Outline<'a> {
    /// The heaviest weight and the value of each count all lighter cells too.
    bands: Vec<Band>,
    /// A cell spans two to this power of weight.
    grain: u32,
    _memory: Reservation<'a>,
}

impl<'a> Outline<'a> {
    /// Of the sets that weigh `limit` at most. No number is negative.
    pub fn new(items: &[Pair<i128>], limit: i128, meter: &Meter<'a>) -> Result<Self, Stop> {
        let affordable =
            (MOST_CELLS / (items.len() + 1)).min(meter.budget.memory_left() / 16 / size_of::<Band>());
        let affordable = affordable.min(64 << items.len().min(16)).clamp(1, WIDEST_EXACT_ROW);
        let width = if limit < affordable as i128 {
            affordable
        } else {
            affordable.min(meter.tuning().optimal.outline_width)
        };
        let grain = grain_for(limit, width as i128);
        let cell = |weight: i128| (weight >> grain) as usize;
        let memory = meter.reserve::<Band>(cell(limit) + 1)?;
        let mut bands = vec![EMPTY; cell(limit) + 1];
        bands[0] = Band { lightest: 0, heaviest: 0, value: 0 };
        let mut total = 0;
        for item in items.iter().filter(|item| item.weight <= limit) {
            // Downwards, so that no set gets the item twice.
            for at in (0..=cell(total.min(limit - item.weight))).rev() {
                let band = bands[at];
                if band.lightest > limit - item.weight {
                    continue;
                }
                let (lightest, heaviest) =
                    (band.lightest + item.weight, limit.min(band.heaviest + item.weight));
                let border = heaviest >> grain << grain;
                if lightest < border {
                    bands[cell(lightest)].absorb(lightest, border - 1, band.value + item.value);
                }
                bands[cell(heaviest)].absorb(lightest.max(border), heaviest, band.value + item.value);
            }
            meter.spend(8 * (cell(total) + 1))?;
            total = limit.min(total + item.weight);
        }
        for at in 1..bands.len() {
            let Band { heaviest, value, .. } = bands[at - 1];
            bands[at].absorb(i128::MAX, heaviest, value);
        }
        Ok(Self { bands, grain, _memory: memory })
    }

    /// The last band that begins within `room`, which is not negative.
    fn within(&self, room: i128) -> Band {
        let at = (room >> self.grain).min(self.bands.len() as i128 - 1) as usize;
        self.bands[at - usize::from(self.bands[at].lightest > room)]
    }

    /// No set that fits into `room` is heavier.
    pub fn heaviest(&self, room: i128) -> i128 {
        self.within(room).heaviest.min(room)
    }

    /// No set that weighs `weight` or more is lighter. `None` if there is no such set.
    pub fn lightest(&self, weight: i128) -> Option<i128> {
        Some(self.bands.get(self.bands.partition_point(|band| band.heaviest < weight))?.lightest.max(weight))
    }

    /// No set that fits into `room` is worth more.
    pub fn most_value(&self, room: i128) -> i128 {
        self.within(room).value
    }

    /// No set that is worth `value` is lighter. `None` if there is no such set.
    pub fn least_weight(&self, value: i128) -> Option<i128> {
        Some(self.bands.get(self.bands.partition_point(|band| band.value < value))?.lightest)
    }
}
