//! A result for a person at a terminal.

use unicode_width::UnicodeWidthStr;

use super::listing::Column;
use super::page::Page;
use crate::Report;

pub(super) fn result(report: Report) -> String {
    let Page { summary, tables, footnotes } = Page::new(report);
    let paragraph =
        |lines: Vec<String>| lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect::<String>();
    let paragraphs = [summary].into_iter().chain(tables.iter().map(|table| rows(table))).chain([footnotes]);
    paragraphs.filter(|lines| !lines.is_empty()).map(paragraph).collect::<Vec<_>>().join("\n")
}

fn rows(table: &[Column]) -> Vec<String> {
    let mut rows = vec![String::new(); table[0].cells.len() + 1];
    for column in table {
        let width = column.texts().map(str::width).max().unwrap_or(0);
        for (row, text) in rows.iter_mut().zip(column.texts()) {
            let padding = " ".repeat(width - text.width());
            row.extend(if column.holds_numbers { [&padding, text, "  "] } else { [text, &padding, "  "] });
        }
    }
    rows
}
