//! Prices as bare numbers, in the game's order.

use super::super::cell::Filled;
use super::super::spelling::{DecimalMark, Spelling, is_meant_as_number};
use super::super::units::Measure;
use super::is_not_offered;
use super::names::{Offer, Place};
use crate::Error;
use crate::game::refuse_too_many;

pub(super) fn opens_with_price(text: &str) -> bool {
    text.split([',', ';', '\n'])
        .next()
        .is_some_and(|first| is_meant_as_number(&first.into()) || is_not_offered(&first.into()))
}

/// A comma stands between prices, unless the user or the semicolons say that it is part of them.
pub(super) fn read(
    text: &str,
    items: usize,
    decimal: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<Vec<Offer>, Error> {
    let text = text.trim().trim_end_matches([',', ';']);
    let parts = || {
        text.split(['\n', ';', '\t'])
            .map(|part| part.trim().trim_end_matches(',').trim_matches('"'))
            .filter(|part| !part.is_empty())
    };
    let has_currency = text.contains(|c: char| !c.is_ascii() && !c.is_whitespace() || c == '$' || c == '"');
    if decimal.is_some() || text.contains(';') || has_currency {
        let whole_parts = spelt(parts(), decimal);
        let words =
            || spelt(parts().flat_map(str::split_whitespace).map(|word| word.trim_end_matches(',')), decimal);
        match whole_parts.or_else(|error| words().map_err(|_| error)) {
            Ok(offers) if offers.len() == items || decimal == Some(DecimalMark::Comma) => return Ok(offers),
            Err(error) if parts().count() == items && items > 1 => return Err(error),
            _ => {}
        }
    }
    // Nothing between two commas is a missing price, not a wider gap.
    let fields = text
        .split([',', ';'])
        .flat_map(|part| part.split_whitespace().chain(part.trim().is_empty().then_some("")));
    let offers = spelt(fields, Some(DecimalMark::Point))?;
    let words = || parts().flat_map(str::split_whitespace);
    if offers.len() > items && text.contains(',') && words().count() == items {
        return Err(Error::Input(format!(
            "its commas make {} prices, but the leader has {items} items; \
             give --decimal comma for 1400,5, or --decimal point for 1,400.5",
            offers.len()
        )));
    }
    if words().nth(1).is_some() && words().any(|word| word.trim_end_matches(',').matches(',').count() == 1) {
        notes
            .push("took each comma to stand between two prices; --decimal comma makes it part of one".into());
    }
    Ok(offers)
}

fn spelt<'a>(
    fields: impl Iterator<Item = &'a str>,
    decimal: Option<DecimalMark>,
) -> Result<Vec<Offer>, Error> {
    let (mut spelling, mut measure, mut readings) =
        (Spelling::new(decimal, true), Measure::default(), Vec::new());
    for (position, field) in (1..).zip(fields) {
        refuse_too_many(position)?;
        let filled = Some(Filled::new(0, field.into())).filter(|filled| !is_not_offered(&filled.cell));
        let read = |filled| spelling.read(&filled, &mut measure, || format!("price {position}"));
        readings.push(filled.map(read).transpose()?);
    }
    let mark = spelling.mark()?;
    let numbered = (1..).zip(readings);
    Ok(numbered
        .map(|(position, reading)| Offer {
            name: None,
            price: reading.map(|reading| reading.settled(mark)),
            place: Place::Position(position),
        })
        .collect())
}
