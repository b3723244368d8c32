//! How many items a game may have, and which numbers.

use crate::{Error, Number};

pub(crate) const MAX_ITEMS: usize = 1_000_000;
/// Each segment holds its own copy of the items in whole numbers, and every replay goes through all of them.
const MAX_ITEMS_OF_ALL_SEGMENTS: usize = 2_000_000;
const MAX_SEGMENTS: usize = 100_000;
const MAX_COUNT: u64 = 1_000_000_000_000;
const MAX_LISTED_PRICES: usize = 2_000_000;

/// Refuses what is no segment's count.
pub(crate) fn refuse_as_count(number: &Number) -> Result<(), Error> {
    let fix = match number {
        _ if number.is_zero() => "write a number above 0, or leave the segment out",
        _ if number.is_negative() || *number > MAX_COUNT.into() => "write a number above 0, up to 10^12",
        _ => return Ok(()),
    };
    Err(Error::Input(format!("{number} is no number of followers; {fix}")))
}

/// `listed` counts the prices in the lists of all items.
pub(crate) fn refuse_too_many_prices(listed: usize) -> Result<(), Error> {
    if listed > MAX_LISTED_PRICES {
        let problem = "the lists of prices pass the limit of 2,000,000 in all; use a step, a floor and a cap";
        return Err(Error::Input(problem.into()));
    }
    Ok(())
}

/// `items` counts an item once for each segment that faces it.
pub(crate) fn refuse_too_many_segments(segments: usize, items: usize) -> Result<(), Error> {
    let problem = if segments > MAX_SEGMENTS {
        "there are more segments than the limit of 100,000; merge those that are alike, and give them a count"
    } else if items > MAX_ITEMS_OF_ALL_SEGMENTS {
        "segments times items pass the limit of 2,000,000; merge segments that are alike, or leave items out"
    } else {
        return Ok(());
    };
    Err(Error::Input(problem.into()))
}

pub(crate) fn refuse_too_many(items: usize) -> Result<(), Error> {
    if items > MAX_ITEMS { Err(too_many_items()) } else { Ok(()) }
}

pub(crate) fn too_many_items() -> Error {
    Error::Input("there are more items than the limit of 1,000,000; leave some out".into())
}

/// Catches a number that breaks the limit on its own, while its place is known and before a million
/// like it fill the memory.
pub(crate) fn within_limit(number: Number) -> Result<Number, Error> {
    let (numerator, denominator) = (number.0.numerator(), number.0.denominator());
    if numerator.as_sign_words().1.len() > 1 && *numerator > (denominator * 10u128.pow(36)).into() {
        return Err(Error::Input("this number passes the limit of 10^36; use a larger unit".into()));
    }
    Ok(number)
}

pub(crate) fn refuse_negative(number: &Number) -> Result<(), Error> {
    if number.is_negative() {
        return Err(Error::Input(format!("{number} is negative; write a number of 0 or more")));
    }
    Ok(())
}
