//! The notes on a table that has been read.

use super::super::column::Column;
use super::super::notes::listed;
use super::header::Header;
use super::items::Items;
use crate::error::quoted;
use crate::io::keys;

/// What was passed over, and what stood in for it.
pub(super) fn notes_on(header: &Header, items: &Items) -> impl Iterator<Item = String> {
    let others = header.others.iter().map(|other| other.text.as_str());
    let others: Vec<_> =
        others.filter(|other| !(header.is_result && keys::RESULT_COLUMNS.contains(other))).collect();
    let plural = if others.len() > 1 { "s" } else { "" };
    let others = (!others.is_empty()).then(|| format!("passed over the column{plural} {}", listed(others)));
    let unheaded = items
        .unheaded
        .iter()
        .take(3)
        .map(|position| format!("passed over column {}, which has no heading", position + 1));
    let profits = match header.get(Column::Profit) {
        Some(_) => items.without_profit.note("no profit, so it was taken from the weight"),
        None => Some("there is no column of profits, so they were taken from the weights".into()),
    };
    let quantities = header.get(Column::Quantity).map(|heading| {
        format!("each row stands for as many items as {} says: {} in all", quoted(&heading.text), items.count)
    });
    let without_quantity =
        header.get(Column::Quantity).and(items.without_quantity.note("no quantity, so it was taken to be 1"));
    let hidden = items.hidden.note("hidden or filtered out, but read all the same; delete what is no item");
    let others = others.into_iter().chain(header.slips());
    others.chain(unheaded).chain(profits).chain(quantities).chain(without_quantity).chain(hidden)
}
