//! A result as rows of cells, which the CSV and the workbook share.

use super::reasons::{self, Why};
use super::values::Cell;
use crate::Report;
use crate::io::keys;
use crate::post::decimals;
use crate::{Item, Number, Owner, PriceRule, Response};

/// The price of an item that is not offered.
pub(super) const NOT_OFFERED: &str = "-";
const RULE_COLUMNS: [&str; 4] = [keys::MIN_PRICE, keys::MAX_PRICE, keys::STEP, keys::PRICES];
const MARKET_COLUMNS: [&str; 4] = [keys::ONE_OF, keys::REQUIRED, keys::TODAY, keys::MIN_RATE];

pub(super) trait Sheet {
    /// Why it cannot hold a row.
    type Refusal;

    fn cell(&mut self, cell: Cell);

    fn end_row(&mut self) -> Result<(), Self::Refusal>;

    fn row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<(), Self::Refusal> {
        cells.into_iter().for_each(|cell| self.cell(cell));
        self.end_row()
    }
}

/// Every item with its price; with segments, every item of every segment. It reads back as the game, and as prices.
pub(super) fn items<S: Sheet>(sheet: &mut S, report: Report) -> Result<(), S::Refusal> {
    let (response, game) = (report.response, report.response.game());
    let has_segments = !game.segments().is_empty();
    let mut headings = keys::RESULT_COLUMNS.to_vec();
    headings.extend(RULE_COLUMNS.iter().filter(|_| game.has_price_rules()));
    headings.extend([keys::SEGMENT, keys::COUNT].iter().filter(|_| has_segments));
    let is_market = game.states_a_market(response.rules());
    headings.extend(MARKET_COLUMNS.iter().filter(|_| is_market));
    let width = headings.len();
    headings.extend(keys::BASELINE_COLUMNS.iter().filter(|_| response.baseline().is_some()));
    headings.extend(report.explanation.iter().flat_map(|_| reasons::headings(has_segments)));
    sheet.row(headings.iter().map(|heading| Cell::Word(heading)))?;

    let decimals = decimals::for_files(report);
    for (position, one) in response.followers().iter().enumerate() {
        let segment =
            game.segments().get(position).map(|segment| (game.segment_name(position), segment.exact_count()));
        let end_item = |sheet: &mut _, item: Option<&Item>| {
            let mut put = |cell: Cell| Sheet::cell(sheet, cell);
            put(Cell::Given(one.game().capacity()));
            if game.has_price_rules() {
                rule(item.map_or(&PriceRule::default(), Item::price_rule), &mut put);
            }
            if let Some((name, count)) = &segment {
                put(Cell::Text(name));
                put(Cell::Given(count));
            }
            if is_market {
                put(item.and_then(Item::one_of).map_or(Cell::Empty, Cell::Text));
                put(if item.is_some_and(Item::is_required) { Cell::Word("yes") } else { Cell::Empty });
                put(item.and_then(Item::today).map_or(Cell::Empty, Cell::Given));
                let min_rate = game.segments().get(position).and_then(|segment| segment.min_rate.as_ref());
                put(min_rate.map_or(Cell::Empty, Cell::Given));
            }
        };
        let why = report.explanation.map(|explanation| Why::new(explanation, one));
        for (index, item) in one.game().items().iter().enumerate() {
            choice(sheet, one, index, &decimals, segment.as_ref().map(|(_, count)| count));
            end_item(sheet, Some(item));
            if let Some(today) = response.baseline() {
                let count = segment.as_ref().map_or(Number::ONE, |(_, count)| count.clone());
                beside_today(sheet, one, &today.response.followers()[position], index, &count);
            }
            if let Some(why) = &why {
                why.cells(index, &mut |cell| sheet.cell(cell));
            }
            sheet.end_row()?;
        }
        if one.game().items().is_empty() {
            (1..keys::RESULT_COLUMNS.len()).for_each(|_| sheet.cell(Cell::Empty));
            end_item(sheet, None);
            sheet.row(headings[width..].iter().map(|_| Cell::Empty))?;
        }
    }
    Ok(())
}

/// The columns of every result, up to the capacity.
fn choice(sheet: &mut impl Sheet, one: &Response, index: usize, decimals: &[Number], count: Option<&Number>) {
    let row = one.row(index);
    let no_price = if row.item.owner == Owner::Leader { Cell::Word(NOT_OFFERED) } else { Cell::Empty };
    sheet.cell(if row.item.name.is_some() { Cell::Text(&row.name) } else { Cell::Word(&row.name) });
    sheet.cell(Cell::Word(row.item.owner.as_str()));
    sheet.cell(Cell::Given(&row.item.weight));
    sheet.cell(Cell::Given(&row.item.profit));
    sheet.cell(one.place(index).map_or(no_price, |place| Cell::Price(&decimals[place])));
    sheet.cell(if one.is_replayed() { Cell::Worked(&row.packed) } else { Cell::Empty });
    sheet.cell(Cell::Worked(count.map(|count| count * &row.earns).as_ref().unwrap_or(&row.earns)));
    sheet.cell(row.price.map_or(no_price, Cell::Twin));
}

/// One for each of [`keys::BASELINE_COLUMNS`], for all `count` followers.
fn beside_today(sheet: &mut impl Sheet, one: &Response, today: &Response, index: usize, count: &Number) {
    let (sold, earned) = (count * &one.share(index), today.earns(index));
    sheet.cell(if one.is_replayed() { Cell::Worked(&sold) } else { Cell::Empty });
    for each in [&today.share(index), &earned, &(&one.earns(index) - &earned)] {
        sheet.cell(Cell::Worked(&(count * each)));
    }
}

fn rule(PriceRule { min_price, max_price, step, prices }: &PriceRule, put: &mut dyn FnMut(Cell)) {
    for number in [min_price, max_price, step] {
        put(number.as_ref().map_or(Cell::Empty, Cell::Given));
    }
    match prices.as_deref() {
        None => put(Cell::Empty),
        Some([only]) if only.is_decimal() => put(Cell::Given(only)),
        // Without the semicolon, `1/3` may be two prices.
        Some([only]) => put(Cell::Text(&format!("{only};"))),
        Some(prices) => put(Cell::Text(&prices.iter().map(Number::to_string).collect::<Vec<_>>().join("; "))),
    }
}
