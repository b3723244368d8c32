//! A result for a person at a terminal.

use unicode_width::UnicodeWidthStr;

use super::excerpt::excerpt;
use super::{Report, wording};

const MOST_LINES: usize = 50;

pub(super) fn result(report: Report) -> String {
    let mut lines = wording::summary(report);
    let table = wording::table(report.response, &excerpt(report.response, MOST_LINES));
    let width = |column: usize| table.rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..table.holds_numbers.len()).map(width).collect();
    if table.rows.len() > 1 {
        lines.push(String::new());
        for row in &table.rows {
            let padded = row.iter().enumerate().map(|(column, cell)| {
                let padding = " ".repeat(widths[column] - cell.width());
                if table.holds_numbers[column] { padding + cell } else { cell.clone() + &padding }
            });
            lines.push(padded.collect::<Vec<_>>().join("  ").trim_end().to_owned());
        }
    }
    lines.extend(table.footnote.into_iter().flat_map(|footnote| [String::new(), footnote]));
    lines.join("\n") + "\n"
}
