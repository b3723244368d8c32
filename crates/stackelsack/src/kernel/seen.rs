//! Remembers states of a search and the most that was gained in each, as far as there is space.

use crate::budget::{Meter, Reservation, Stop};

pub(crate) struct Seen<'a> {
    /// A state's numbers and then its gain, for each place. A newer state takes the place of an older one.
    entries: Vec<f64>,
    length: usize,
    places: usize,
    _memory: Reservation<'a>,
}

impl<'a> Seen<'a> {
    /// For states of `length` numbers, in about so many steps.
    pub fn new(length: usize, steps: u64, meter: &Meter<'a>) -> Result<Self, Stop> {
        let numbers = steps.min(meter.budget.memory_left() as u64 / 64).min(1 << 22) as usize;
        let places = (numbers / (length + 1)).max(1);
        let memory = meter.reserve::<f64>(places * (length + 1))?;
        meter.spend(numbers / 2)?;
        Ok(Self { entries: vec![f64::NAN; places * (length + 1)], length, places, _memory: memory })
    }

    /// False if the state was met before with as much gain.
    pub fn improves(&mut self, state: impl Iterator<Item = f64> + Clone, gain: f64) -> bool {
        let improves = self.gain(state.clone()).is_none_or(|best| best < gain);
        if improves {
            self.insert(state, gain);
        }
        improves
    }

    #[inline]
    pub fn gain(&self, state: impl Iterator<Item = f64> + Clone) -> Option<f64> {
        let entry = &self.entries[self.start_of(state.clone())..][..=self.length];
        state.zip(entry).all(|(number, old)| number == *old).then_some(entry[self.length])
    }

    #[inline]
    pub fn insert(&mut self, state: impl Iterator<Item = f64> + Clone, gain: f64) {
        let start = self.start_of(state.clone());
        self.entries[start..].iter_mut().zip(state.chain([gain])).for_each(|(old, number)| *old = number);
    }

    #[inline]
    fn start_of(&self, state: impl Iterator<Item = f64>) -> usize {
        let mix = |hash: u64, number: f64| {
            (hash.rotate_left(23) ^ number as i64 as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        ((u128::from(state.fold(1, mix)) * self.places as u128) >> 64) as usize * (self.length + 1)
    }
}
