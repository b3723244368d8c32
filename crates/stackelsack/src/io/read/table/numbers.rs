//! Reads the numbers of a file's tables: with one decimal mark, one check of units, and one rule for floats.

use super::super::sheet::Field;
use super::spelling::{DecimalMark, Spelling, currency_of};
use super::units::{self, Measure, PERCENT};
use crate::error::quoted;
use crate::game::{Unit, refuse_negative};
use crate::{Error, Number};

/// Numbers that are added up or compared, and so must have one unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::io::read) enum Quantity {
    /// Capacities too.
    Weight,
    Profit,
    /// Floors, caps and steps too.
    Price,
}

/// Numbers whose last digits come from floating point; see [`Number::without_float_noise`].
#[derive(Default)]
pub(in crate::io::read) struct Noise {
    /// The place, the number as written, and what it most likely stands for.
    first: Option<(String, Number, Number)>,
    count: usize,
}

impl Noise {
    /// What the number stands for.
    pub fn observe(&mut self, number: &Number, place: impl FnOnce() -> String) -> Option<Number> {
        let meant = number.without_float_noise()?;
        self.first.get_or_insert_with(|| (place(), number.clone(), meant.clone()));
        self.count += 1;
        Some(meant)
    }

    pub fn note(&self, was_taken_off: bool) -> Option<String> {
        let (place, written, meant) = self.first.as_ref()?;
        let more = if self.count > 1 { format!(", and {} more", self.count - 1) } else { String::new() };
        Some(match was_taken_off {
            true => format!(
                "{place}{more}: took {written} for {meant}, as its last digits are a float's rounding"
            ),
            false => {
                format!("{place}{more}: {written} counts to its last digit; write {meant} if that is meant")
            }
        })
    }
}

pub(in crate::io::read) struct Numbers {
    pub spelling: Spelling,
    pub noise: Noise,
    measures: [Measure; 3],
}

impl Numbers {
    pub fn new(decimal: Option<DecimalMark>, point_is_usual: bool) -> Self {
        Self {
            spelling: Spelling::new(decimal, point_is_usual),
            noise: Noise::default(),
            measures: Default::default(),
        }
    }

    /// Shows it a number before any is read, since one such as `2,5` settles what `1,234` is.
    pub fn learn(&mut self, field: Field) {
        if !field.is_number {
            self.spelling.learn(field.text);
        }
    }

    pub fn measure(&self, quantity: Quantity) -> &Measure {
        &self.measures[quantity as usize]
    }

    pub fn claim(&mut self, quantity: Quantity, unit: Unit, place: impl Fn() -> String) -> Result<(), Error> {
        self.measures[quantity as usize].claim(unit, place)
    }

    /// A float's noise is taken off, unless the number `is_exact`.
    pub fn read(
        &mut self,
        field: Field,
        quantity: Quantity,
        is_exact: bool,
        place: impl Fn() -> String,
    ) -> Result<Number, Error> {
        let number = self.bare(field).map_err(|error| error.at(place()))?;
        let unit = if field.is_number { field.unit } else { currency_of(field.text).and_then(units::known) };
        self.claim(quantity, Unit::named(unit), &place)?;
        Ok(if is_exact { number } else { self.noise.observe(&number, place).unwrap_or(number) })
    }

    /// A number of things, under a heading that names this unit. Nobody counts to three decimals, so `25.000` is 25,000
    /// or is refused.
    pub fn count(&self, field: Field, unit: Unit) -> Result<Number, Error> {
        let number = self.factor(field)?;
        let larger =
            || self.spelling.larger_reading(field.text).filter(|other| !field.is_number && *other > number);
        let problem =
            match (unit.multiple().or(unit.name.filter(|name| matches!(*name, "m" | PERCENT))), larger()) {
                (Some(unit), _) => format!(
                    "its heading says that it is in {unit}; write the full number, under a plain heading"
                ),
                (_, Some(other)) => {
                    format!("{} may be {number} or {other}; write plain digits", quoted(field.text))
                }
                _ => return Ok(number),
            };
        Err(Error::Input(problem))
    }

    /// A number without a unit, such as a rate.
    pub fn factor(&self, field: Field) -> Result<Number, Error> {
        self.bare(field).map(|number| number.without_float_noise().unwrap_or(number))
    }

    fn bare(&self, field: Field) -> Result<Number, Error> {
        if !field.used().is_number {
            return self.spelling.read(field.text);
        }
        let number = field.text.parse()?;
        refuse_negative(&number).map(|()| number)
    }

    /// Holds the prices against the weights and the profits, one of which they stand in for. Gives a note where the
    /// file cannot show that they agree.
    pub fn compare_units(&self) -> Result<Option<String>, Error> {
        let [weights, profits, prices] = &self.measures;
        prices.hold_against([profits, weights])
    }
}
