//! Prices for the leader's items: a list, JSON, a saved result, or a table.

mod columns;
mod list;
mod names;
mod table;

use super::cell::{Cell, Cells};
use super::delimited::Delimited;
use super::grid::{Grid, Likeness, Search};
use super::json::{Member, Value};
use super::options::ReadOptions;
use super::result::{SavedResult, SavedSegment};
use super::{encoding, source, xlsx};
use crate::game::Rules;
use crate::io::keys;
use crate::{Error, Game, Number, Owner};
use names::{Names, Offer, Place};

/// Whether the cell says that the item is not offered.
fn is_not_offered(cell: &Cell) -> bool {
    cell.is_dash() || matches!(cell, Cell::Text(_)) && cell.text().eq_ignore_ascii_case("not offered")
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
        let judge = |cells: &Cells| table::likeness(cells, &names, options).filter(|_| has_words);
        match Delimited::sniff(&text, &judge) {
            (mut grid, search) if search.likeness.is_some() => {
                table::read(&mut grid, search, &names, options, notes)?
            }
            (_, search) if search.words.is_some() && has_words && !list::opens_with_price(&text) => {
                return Err(table::no_prices(&search));
            }
            _ => list::read(&text, names.len(), options.decimal, notes)?,
        }
    };
    names.assign(offers, notes)
}

pub(super) fn from_rows(
    game: &Game,
    mut rows: Vec<Cells>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Number>>, Error> {
    let names = Names::new(game);
    let search = Search::of(&mut rows, &|cells| table::likeness(cells, &names, options));
    let offers = table::read(&mut rows, search, &names, options, notes)?;
    names.assign(offers, notes)
}

fn from_workbook(
    bytes: &[u8],
    names: &Names,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Number>>, Error> {
    // A column of bare numbers is a list.
    let judge = |cells: &Cells| {
        let is_bare = matches!(&cells.filled[..], [only] if only.cell.starts_with_digit() || is_not_offered(&only.cell));
        table::likeness(cells, names, options).or(is_bare.then_some(Likeness::Faulty))
    };
    let from_sheet = |name| {
        let (mut on_sheets, mut on_rows) = (Vec::new(), Vec::new());
        let read = |grid: &mut dyn Grid, search| {
            let offers = table::read(grid, search, names, options, &mut on_rows)?;
            names.assign(offers, &mut on_rows)
        };
        let prices = xlsx::read(
            bytes,
            xlsx::Wanted { name, holding: "prices", companion: None },
            &judge,
            &mut on_sheets,
            read,
        )?;
        Ok::<_, Error>((prices, [on_sheets, on_rows].concat()))
    };
    // The sheet that the options name may be the game's, or one of another workbook.
    let named = options.sheet.as_deref();
    let (prices, noted) = match from_sheet(named) {
        Err(error) if named.is_some() => from_sheet(None).map_err(|_| error)?,
        read => read?,
    };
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
        let is_withheld = price.is_null() || price.is_text() && is_not_offered(&Cell::Text(price.text()?));
        let price = (!is_withheld).then(|| price.amount()).transpose()?;
        Ok(Offer { name: name.map(str::to_owned), price, place: Place::Position(position) })
    };
    if whole.is_object() {
        let by_name = |(position, Member { key, value })| offer(position, Some(&key), value);
        return (1..).zip(whole.entries()?).map(by_name).collect();
    }
    let element = |(position, value): (usize, Value)| {
        if !value.is_object() {
            return offer(position, None, value);
        }
        let fields = value.object()?;
        offer(position, Some(&fields.require(keys::NAME)?.text()?), fields.require(keys::PRICE)?)
    };
    (1..).zip(whole.list()?).map(element).collect()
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
