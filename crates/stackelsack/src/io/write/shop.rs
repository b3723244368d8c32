//! The sheets that a workbook gains for a market: the price list, the links and the settings.

use super::sheet::{NOT_OFFERED, Sheet};
use super::terms;
use super::values::{Cell, Field};
use crate::io::keys;
use crate::post::decimals;
use crate::{Link, Number, Relation, Report};

const WITH_TODAY: [&str; 9] =
    ["product", "today", "new price", "change", "sold today", "sold", "earns today", "earns", "gain"];
const WITHOUT_TODAY: [&str; 4] = ["product", "new price", "sold", "earns"];

/// One row for each of the leader's items.
pub(super) fn price_list<S: Sheet>(sheet: &mut S, report: Report) -> Result<(), S::Refusal> {
    let (response, decimals) = (report.response, decimals::for_files(report));
    let today = response.baseline().map(|today| &today.response);
    let headings = if today.is_some() { &WITH_TODAY[..] } else { &WITHOUT_TODAY[..] };
    sheet.row(headings.iter().map(|heading| Cell::Word(heading)))?;
    for index in response.leader_indices() {
        let (name, price) =
            (response.game().name(index), response.place(index).map(|place| &decimals[place]));
        let (sold, earns) = (response.sold(index), response.earns(index));
        // Its twin on the sheet of items is the one that counts towards the warning on long prices.
        let new_price = price.map_or(Cell::Word(NOT_OFFERED), Cell::Given);
        let sold = if response.is_replayed() { Cell::Worked(&sold) } else { Cell::Empty };
        let Some(today) = today else {
            sheet.row([Cell::Text(&name), new_price, sold, Cell::Worked(&earns)])?;
            continue;
        };
        let change = price.zip(today.price(index)).map(|(new, old)| new - old);
        let earned = today.earns(index);
        sheet.row([
            Cell::Text(&name),
            today.price(index).map_or(Cell::Word(NOT_OFFERED), Cell::Given),
            new_price,
            change.as_ref().map_or(Cell::Empty, Cell::Worked),
            Cell::Worked(&today.sold(index)),
            sold,
            Cell::Worked(&earned),
            Cell::Worked(&earns),
            Cell::Worked(&(&earns - &earned)),
        ])?;
    }
    Ok(())
}

pub(super) fn links<S: Sheet>(sheet: &mut S, report: Report) -> Result<(), S::Refusal> {
    let links = report.response.game().links();
    // A row that starts with a name such as `# 1` would be read as a remark.
    let names_lead = links.iter().all(|link| link.item.starts_with(char::is_alphanumeric));
    let mut row = |mut cells: [Cell; 5]| {
        cells.swap(0, usize::from(!names_lead));
        sheet.row(cells)
    };
    row([keys::ITEM, keys::IS, keys::TIMES, keys::OF, keys::PLUS].map(Cell::Word))?;
    links.iter().try_for_each(|Link { item, is, times, of, plus }| {
        // A spreadsheet takes `=` for the start of a formula.
        let is = match is {
            Relation::AtMost => "at most",
            Relation::AtLeast => "at least",
            Relation::Equal => "exactly",
        };
        row([Cell::Text(item), Cell::Word(is), Cell::Given(times), Cell::Text(of), Cell::Given(plus)])
    })
}

/// Those that the game carries. The rules in force are in the summary.
pub(super) fn settings<S: Sheet>(sheet: &mut S, report: Report) -> Result<(), S::Refusal> {
    let mut written = sheet.row(["setting", "value"].map(Cell::Word));
    let mut row = |key: &str, field: Field| {
        let percent;
        let value = match field {
            Field::Word(word) => Cell::Word(word),
            Field::Flag(flag) => Cell::Word(if flag { "yes" } else { "no" }),
            Field::Stated(share) if key == keys::WITHIN && *share >= Number::ONE => {
                percent = format!("{}%", share * &100.into());
                Cell::Word(&percent)
            }
            Field::Stated(number) | Field::Plain(number) => Cell::Given(number),
            _ => Cell::Empty,
        };
        if written.is_ok() {
            written = sheet.row([Cell::Word(key), value]);
        }
    };
    terms::of_settings(report.response.game().settings(), &mut |key, field| match field {
        Field::List(endings) => endings(&mut |ending| row(key, ending)),
        single => row(key, single),
    });
    written
}
