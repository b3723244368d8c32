//! A table of settings, with the columns `setting` and `value`.

use super::super::settings::{KEYS, parse_share};
use super::super::sheet::{Field, Row, Sheet};
use super::super::table::{Numbers, Quantity, Table, normal};
use super::terms::is_nothing;
use crate::error::{closest, quoted};
use crate::io::keys;
use crate::{Error, Leader, Settings};

pub(super) fn is_header(row: Row) -> bool {
    let is_ours =
        |first: Field| ["setting", "settings"].iter().any(|word| first.text.eq_ignore_ascii_case(word));
    row.fields().next().is_some_and(is_ours) && row.width() > 1
}

/// `no_subsidy` for `No subsidy` and `--no-subsidy`.
fn key(name: Field) -> String {
    match normal(&name.name()).trim_matches(['-', ':']).replace([' ', '-'], "_").as_str() {
        keys::FOLLOWER => keys::FOLLOWER_KIND.into(),
        "endings" => keys::ENDING.into(),
        key => key.into(),
    }
}

/// The name and the value in a row under this header.
fn entry<'s>(header: Row<'s>, row: Row<'s>) -> Option<(Field<'s>, Option<Field<'s>>)> {
    let mut columns = header.fields().map(|heading| row.get(heading.position));
    Some((columns.next()??, columns.next()?))
}

/// Who leads. The items cannot be read without it, so it is looked up before any table is.
pub(super) fn leader(sheets: &[Sheet]) -> Result<Option<Leader>, Error> {
    let Some(header) = sheets.iter().flat_map(Sheet::rows).find(|&row| is_header(row)) else {
        return Ok(None);
    };
    let rows = header.sheet.rows().skip(header.index + 1).take_while(|row| !row.is_set_apart());
    let mut named = rows.filter_map(|row| {
        entry(header, row).filter(|(name, _)| key(*name) == keys::LEADER)?.1.zip(Some(row))
    });
    let Some((name, row)) = named.next() else { return Ok(None) };
    let leader = name.name().parse().ok().filter(|leader: &Leader| leader.name().is_some());
    leader.map(Some).ok_or_else(|| row.refuse("write the leader's name as the column of owners has it"))
}

pub(super) fn number_fields<'s>(table: &Table<'s>) -> impl Iterator<Item = Field<'s>> {
    table.rows().filter_map(|row| entry(table.header?, row)?.1)
}

pub(super) fn read(table: &Table, numbers: &mut Numbers) -> Result<Settings, Error> {
    let (mut settings, mut seen) = (Settings::default(), Vec::new());
    table.headings().take(2).for_each(|heading| _ = heading.used());
    for (row, (name, value)) in table.rows().filter_map(|row| Some((row, entry(table.header?, row)?))) {
        let key = key(name);
        if key != keys::LEADER && !KEYS.contains(&key.as_str()) {
            match closest(&key, KEYS) {
                Some(meant) => {
                    return Err(row.refuse(format!(
                        "there is no setting {}; did you mean {meant}?",
                        quoted(name.text)
                    )));
                }
                None => continue,
            }
        }
        name.used();
        let Some(value) = value.filter(|value| !is_nothing(value.used().text)) else { continue };
        if key != keys::ENDING && seen.contains(&key) {
            return Err(row.refuse(format!("{key} is set twice; keep one")));
        }
        set(&mut settings, &key, value, row, numbers)?;
        seen.push(key);
    }
    Ok(settings)
}

fn set(
    settings: &mut Settings,
    key: &str,
    value: Field,
    row: Row,
    numbers: &mut Numbers,
) -> Result<(), Error> {
    let place = || format!("{}, {key}", row.place());
    let word = normal(value.text);
    let mut price = |part| numbers.read(part, Quantity::Price, false, place);
    match key {
        keys::STEP => settings.step = Some(price(value)?),
        keys::ENDING if value.is_number => settings.endings.push(price(value)?),
        keys::ENDING => {
            for part in value.text.split([';', '|']).filter(|part| !part.trim().is_empty()) {
                settings.endings.push(price(value.part(part))?);
            }
        }
        _ => set_plain(settings, key, value, &word, numbers).map_err(|error| error.at(place()))?,
    }
    Ok(())
}

/// Those that are no amount of money.
fn set_plain(
    settings: &mut Settings,
    key: &str,
    value: Field,
    word: &str,
    numbers: &Numbers,
) -> Result<(), Error> {
    match key {
        keys::MODEL => settings.model = Some(word.parse()?),
        keys::FOLLOWER_KIND => settings.follower = Some(word.parse()?),
        keys::TIES => settings.ties = Some(word.parse()?),
        keys::NO_SUBSIDY => settings.no_subsidy = Some(flag(value)?),
        keys::OFFER_ALL => settings.offer_all = Some(flag(value)?),
        keys::MIN_RATE => settings.min_rate = Some(numbers.factor(value)?),
        keys::WITHIN => {
            let percent = value.text.strip_suffix('%').map(|percent| value.part(percent));
            let number = numbers.factor(percent.unwrap_or(value))?;
            settings.within =
                Some(parse_share(&format!("{number}{}", if percent.is_some() { "%" } else { "" }))?);
        }
        keys::MAX_CHANGES => {
            let problem =
                || Error::Input(format!("{} is no number of prices; write one such as 5", quoted(word)));
            settings.max_changes = Some(numbers.factor(value)?.to_count().ok_or_else(problem)?);
        }
        _ => {}
    }
    Ok(())
}

/// Yes or no, as people and spreadsheets write them.
pub(super) fn flag(field: Field) -> Result<bool, Error> {
    match normal(field.used().text).as_str() {
        "yes" | "y" | "true" | "1" | "1.0" | "x" | "ja" | "oui" | "sí" | "wahr" | "✓" => Ok(true),
        "no" | "n" | "false" | "0" | "0.0" | "nein" | "non" | "falsch" => Ok(false),
        nothing if is_nothing(nothing) => Ok(false),
        _ => Err(Error::Input(format!("{} is neither yes nor no; write one of them", quoted(field.text)))),
    }
}
