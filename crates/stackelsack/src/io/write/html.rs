//! A result for a notebook: the summary, the picture and the table, with no script and no style sheet.

use super::excerpt::excerpt;
use super::{Report, svg, wording};
use crate::io::escape::markup;

const MOST_LINES: usize = 30;

pub(super) fn result(report: Report) -> String {
    let table = wording::table(report.response, &excerpt(report.response, MOST_LINES));
    let row = |cells: &[String], tag: &str| {
        let cells = cells.iter().zip(&table.holds_numbers).map(|(cell, is_number)| {
            let side = if *is_number { "right" } else { "left" };
            format!("<{tag} style=\"text-align:{side}\">{}</{tag}>", markup(cell))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let summary: Vec<_> = wording::summary(report).iter().map(|line| markup(line)).collect();
    // The two classes keep Jupyter from typesetting what stands between two dollar signs in names.
    format!(
        "<div class=\"tex2jax_ignore mathjax_ignore\">\n<p>{}</p>\n{}<table>\n<thead>{}</thead>\n<tbody>\n{}</tbody>\n</table>\n{}</div>\n",
        summary.join("<br>"),
        svg::knapsack(report),
        row(&table.rows[0], "th"),
        table.rows[1..].iter().map(|cells| row(cells, "td")).collect::<String>(),
        table.footnote.as_ref().map(|footnote| format!("<p>{footnote}</p>\n")).unwrap_or_default(),
    )
}
