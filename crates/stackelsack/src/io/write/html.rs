//! A result for a notebook: the summary, the picture and the tables, with no script and no style sheet.

use super::listing::Column;
use super::page::Page;
use super::svg;
use crate::Report;
use crate::io::escape::markup;

pub(super) fn result(report: Report) -> String {
    let Page { summary, tables, footnotes } = Page::new(report);
    let paragraph = |lines: &[String]| match lines {
        [] => String::new(),
        _ => format!("<p>{}</p>\n", lines.iter().map(|line| markup(line)).collect::<Vec<_>>().join("<br>")),
    };
    // The two classes keep Jupyter from typesetting what stands between two dollar signs in names.
    format!(
        "<div class=\"tex2jax_ignore mathjax_ignore\">\n{}{}{}{}</div>\n",
        paragraph(&summary),
        svg::result(report),
        tables.iter().map(|columns| table(columns)).collect::<String>(),
        paragraph(&footnotes),
    )
}

fn table(columns: &[Column]) -> String {
    let mut rows = vec![String::new(); columns[0].cells.len() + 1];
    for column in columns {
        let side = if column.holds_numbers { "right" } else { "left" };
        for (index, (row, text)) in rows.iter_mut().zip(column.texts()).enumerate() {
            let tag = if index == 0 { "th" } else { "td" };
            *row += &format!("<{tag} style=\"text-align:{side}\">{}</{tag}>", markup(text));
        }
    }
    let tagged = |rows: &[String]| rows.iter().map(|row| format!("<tr>{row}</tr>\n")).collect::<String>();
    format!(
        "<table>\n<thead>{}</thead>\n<tbody>\n{}</tbody>\n</table>\n",
        tagged(&rows[..1]),
        tagged(&rows[1..])
    )
}
