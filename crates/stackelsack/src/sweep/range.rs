//! The numbers of a sweep, as a user writes them.

use crate::error::quoted;
use crate::io::read::parse_amount;
use crate::{Error, Number};

const MAX_POINTS: usize = 1_000_000;

/// Reads `FROM..TO`, `FROM..TO:STEP` or single capacities, with commas between. Both ends are included,
/// and the step is 1 unless given.
///
/// ```
/// let capacities = stackelsack::parse_capacities("1..2:0.5,10")?;
/// assert_eq!(format!("{capacities:?}"), "[1, 1.5, 2, 10]");
/// # Ok::<(), stackelsack::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] for anything else, or for more than 1,000,000 capacities.
pub fn parse_capacities(text: &str) -> Result<Vec<Number>, Error> {
    parse(text, "capacities")
}

/// As [`parse_capacities`], for the weights or the profits of an item.
///
/// # Errors
///
/// As for [`parse_capacities`].
pub fn parse_range(text: &str) -> Result<Vec<Number>, Error> {
    parse(text, "numbers")
}

fn parse(text: &str, plural: &str) -> Result<Vec<Number>, Error> {
    let mut numbers = Vec::new();
    for part in text.split(',') {
        let refuse = |problem: &str| Error::Input(format!("{} {problem}", quoted(part)));
        let (range, step) = part.split_once(':').unwrap_or((part, "1"));
        let (from, to) = range.split_once("..").unwrap_or((range, range));
        let [Ok(from), Ok(to), Ok(step)] = [from, to, step].map(|number| parse_amount(number.trim())) else {
            return Err(refuse(&format!("is no range of {plural}; write 10..40, or 10..40:5 with a step")));
        };
        if from > to || step == Number::ZERO || range.contains("...") {
            return Err(refuse("must rise by a step above 0; write 10..40, or 10..40:5"));
        }
        let steps = usize::try_from(((&to.0 - &from.0) / &step.0).floor()).ok();
        let steps = steps.filter(|&steps| steps < MAX_POINTS - numbers.len());
        let steps =
            steps.ok_or_else(|| refuse(&format!("has more than 1,000,000 {plural}; take a larger step")))?;
        numbers.extend((0..=steps).map(|index| &from + &(&step * &index.into())));
    }
    Ok(numbers)
}
