//! Prices for the leader's items: a list, JSON, a saved result, or a table.

mod columns;
mod list;
mod names;
mod table;

use super::json::{Member, Value};
use super::options::ReadOptions;
use super::result::{SavedResult, SavedSegment};
use super::sheet::{Row, Sheet, delimited, is_dash, trim, xlsx};
use super::table::{Likeness, Noise, Numbers, Quantity, Search, best_sheet};
use super::{encoding, source};
use crate::game::Rules;
use crate::io::keys;
use crate::{Error, Game, Number, Owner};
use names::{Names, Offer, Place};

/// Whether the cell says that the item is not offered.
fn is_not_offered(text: &str) -> bool {
    is_dash(text) || trim(text).eq_ignore_ascii_case("not offered")
}

/// Holds the prices that `numbers` has read against the units of the table that the game came from.
fn compare_units(numbers: &mut Numbers, game: &Game) -> Result<Option<String>, Error> {
    let Some(origin) = game.origin() else { return numbers.compare_units() };
    numbers.claim(Quantity::Weight, origin.weights, || "the game's weight".into())?;
    numbers.claim(Quantity::Profit, origin.profits, || "the game's profit".into())?;
    let prices = numbers.measure(Quantity::Price).unit();
    let mut rules = Numbers::new(None, true);
    rules.claim(Quantity::Price, origin.prices, || "the game's rules on prices".into())?;
    rules.claim(Quantity::Price, prices, || "the price".into())?;
    numbers.compare_units()
}

/// A best price is often a round number and a hair, so the last digits of a price are never taken off.
fn note_on_noise(offers: &[Offer]) -> Option<String> {
    let mut noise = Noise::default();
    for offer in offers {
        offer.price.as_ref().and_then(|price| noise.observe(price, || offer.place.to_string()));
    }
    noise.note(false)
}

pub(super) fn from_bytes(
    game: &Game,
    bytes: &[u8],
    options: &ReadOptions,
    rules: Option<Rules>,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Number>>, Error> {
    source::refuse_oversize(bytes.len() as u64)?;
    let names = Names::new(game);
    if bytes.trim_ascii().is_empty() {
        return names.assign(Vec::new(), notes);
    }
    if xlsx::recognises(bytes)? {
        return from_workbook(bytes, &names, options, notes);
    }
    let text = encoding::decode(bytes, options.encoding.as_deref(), notes)?;
    let offers = if text.trim_start().starts_with(['{', '[']) {
        from_json(&text, game, rules, notes)?
    } else {
        let has_words = text.contains(char::is_alphabetic);
        let judge = |row: Row| table::likeness(row, &names, options).filter(|_| has_words);
        let (file, start) = delimited::sniff(&text, |start| Search::of(start, &judge).rank());
        match Search::of(&start, &judge) {
            search if search.likeness.is_some() => {
                let sheets = [file.sheet()?];
                table::read(&sheets, Search::of(&sheets[0], &judge), &names, options, notes)?
            }
            search if search.row.is_some() && has_words && !list::opens_with_price(&text) => {
                return Err(table::no_prices(search));
            }
            _ => list::read(&text, &names, options.decimal, notes)?,
        }
    };
    names.assign(offers, notes)
}

pub(super) fn from_sheet(
    game: &Game,
    sheet: Sheet,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Number>>, Error> {
    let (names, sheets) = (Names::new(game), [sheet]);
    let search = Search::of(&sheets[0], &|row| table::likeness(row, &names, options));
    names.assign(table::read(&sheets, search, &names, options, notes)?, notes)
}

fn from_workbook(
    bytes: &[u8],
    names: &Names,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Number>>, Error> {
    // A column of bare numbers is a list.
    let judge = |row: Row| {
        let is_bare = row.width() == 1
            && row.fields().all(|only| only.starts_with_digit() || is_not_offered(only.text));
        table::likeness(row, names, options).or(is_bare.then_some(Likeness::Faulty))
    };
    let from_sheet = |name| {
        let (sheets, mut notes) = (xlsx::sheets(bytes, name)?, Vec::new());
        let offers =
            table::read(&sheets, best_sheet(&sheets, &judge, "prices")?, names, options, &mut notes)?;
        Ok::<_, Error>((names.assign(offers, &mut notes)?, notes))
    };
    // The sheet that the options name may be the game's, or one of another workbook.
    let named = options.sheet.as_deref();
    let (prices, noted) = match from_sheet(named) {
        Err(error) if named.is_some() => from_sheet(None).map_err(|_| error)?,
        read => read?,
    };
    // A result has its prices on two sheets, and someone may have changed them on either.
    if named.is_none()
        && let Ok((listed, _)) = from_sheet(Some(keys::PRICE_LIST))
        && let Some(rank) = listed.iter().zip(&prices).position(|pair| match pair {
            (Some(listed), Some(price)) => listed != price && !listed.is_rounded(price),
            (listed, price) => listed != price,
        })
        && xlsx::sheets(bytes, Some(keys::SUMMARY)).is_ok()
    {
        return Err(Error::Input(format!(
            "the sheets \"{}\" and \"{}\" differ in price {}; make them agree, or delete the outdated one",
            keys::PRICE_LIST,
            keys::ITEMS,
            rank + 1
        )));
    }
    notes.extend(noted);
    Ok(prices)
}

fn from_json(
    text: &str,
    game: &Game,
    rules: Option<Rules>,
    notes: &mut Vec<String>,
) -> Result<Vec<Offer>, Error> {
    let mut whole = Value::parse(text)?;
    if whole.is_object() {
        match &whole.entries()?[..] {
            [only] if only.key == "prices" && (only.value.is_list() || only.value.is_object()) => {
                whole = only.value
            }
            all if all.iter().any(|member| member.key == keys::ITEMS && member.value.is_list()) => {
                return from_result(SavedResult::from_bytes(text.as_bytes())?, game, rules, notes);
            }
            _ => {}
        }
    }
    let offer = |position, name: Option<&str>, price: Value| {
        let is_withheld = price.is_null() || price.is_text() && is_not_offered(&price.text()?);
        let price = (!is_withheld).then(|| price.amount()).transpose()?;
        Ok(Offer { name: name.map(str::to_owned), price, place: Place::Position(position) })
    };
    let noted = |offers: &Vec<Offer>| notes.extend(note_on_noise(offers));
    if whole.is_object() {
        let by_name = |(position, Member { key, value })| offer(position, Some(&key), value);
        return (1..).zip(whole.entries()?).map(by_name).collect::<Result<Vec<_>, _>>().inspect(noted);
    }
    let element = |(position, value): (usize, Value)| {
        if !value.is_object() {
            return offer(position, None, value);
        }
        let fields = value.object()?;
        offer(position, Some(&fields.require(keys::NAME)?.text()?), fields.require(keys::PRICE)?)
    };
    (1..).zip(whole.list()?).map(element).collect::<Result<Vec<_>, _>>().inspect(noted)
}

fn from_result(
    saved: SavedResult,
    game: &Game,
    rules: Option<Rules>,
    notes: &mut Vec<String>,
) -> Result<Vec<Offer>, Error> {
    if let Some(mismatch) = saved.mismatches.first() {
        return Err(Error::Input(format!("{mismatch}; change both, or delete the exact one")));
    }
    let own = saved.options.rules();
    if let Some(rules) = rules.filter(|rules| *rules != own) {
        notes.push(format!(
            "these prices were made under other rules ({own}) than they now meet ({rules}); \
             --model, --follower, --no-subsidy, --step, --ending and --ties set the rules"
        ));
    }
    let is_faced = |(own, real): (&SavedSegment, &Game)| own.capacity == *real.capacity();
    if saved.segments.len() != game.segments().len()
        || !saved.segments.iter().zip(game.segment_games()).all(is_faced)
    {
        notes.push("these prices were made for other segments".into());
    } else if let Some(own) = saved.capacity.filter(|own| saved.segments.is_empty() && own != game.capacity())
    {
        notes.push(format!("these prices were made for the capacity {own}, not {}", game.capacity()));
    }
    let rows =
        (1..).zip(saved.rows).filter(|(_, row)| row.item.owner == Owner::Leader || row.price.is_some());
    Ok(rows
        .map(|(position, row)| Offer { name: row.item.name, price: row.price, place: Place::Item(position) })
        .collect())
}
