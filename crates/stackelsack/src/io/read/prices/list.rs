//! Prices as bare numbers, in the game's order.

use super::super::sheet::Field;
use super::super::table::spelling::{DecimalMark, is_meant_as_number};
use super::super::table::{Numbers, Quantity};
use super::names::{Names, Offer, Place};
use super::{compare_units, is_not_offered, note_on_noise};
use crate::Error;
use crate::game::refuse_too_many;

pub(super) fn opens_with_price(text: &str) -> bool {
    text.split([',', ';', '\n'])
        .next()
        .is_some_and(|first| is_meant_as_number(first) || is_not_offered(first))
}

pub(super) fn read(
    text: &str,
    names: &Names,
    decimal: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<Vec<Offer>, Error> {
    let (offers, mut numbers) = split(text, names.len(), decimal, notes)?;
    notes.extend(compare_units(&mut numbers, names.game)?.into_iter().chain(note_on_noise(&offers)));
    Ok(offers)
}

/// A comma stands between prices, unless the user or the semicolons say that it is part of them.
fn split(
    text: &str,
    items: usize,
    decimal: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<(Vec<Offer>, Numbers), Error> {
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
            Ok(read) if read.0.len() == items || decimal == Some(DecimalMark::Comma) => return Ok(read),
            Err(error) if parts().count() == items && items > 1 => return Err(error),
            _ => {}
        }
    }
    // Nothing between two commas is a missing price, not a wider gap.
    let fields = text
        .split([',', ';'])
        .flat_map(|part| part.split_whitespace().chain(part.trim().is_empty().then_some("")));
    let (offers, numbers) = spelt(fields, Some(DecimalMark::Point))?;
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
    Ok((offers, numbers))
}

fn spelt<'a>(
    texts: impl Iterator<Item = &'a str> + Clone,
    decimal: Option<DecimalMark>,
) -> Result<(Vec<Offer>, Numbers), Error> {
    refuse_too_many(texts.clone().count())?;
    let mut numbers = Numbers::new(decimal, true);
    texts.clone().for_each(|text| numbers.learn(Field::loose(text)));
    let offer = |(position, text)| {
        let place = Place::Position(position);
        let read = || numbers.read(Field::loose(text), Quantity::Price, true, || place.to_string());
        Ok(Offer { name: None, price: (!is_not_offered(text)).then(read).transpose()?, place })
    };
    Ok(((1..).zip(texts).map(offer).collect::<Result<_, Error>>()?, numbers))
}
