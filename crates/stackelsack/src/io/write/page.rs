//! The sentences and tables of a result, which the text and the notebook lay out.

use super::excerpt::{MOST_LINES, excerpt, order};
use super::figures::Figures;
use super::listing::{Column, Listing, NAME_COLUMNS};
use super::{board, buyers, notes, wording};
use crate::Report;

pub(super) struct Page {
    pub summary: Vec<String>,
    /// None is empty.
    pub tables: Vec<Vec<Column>>,
    pub footnotes: Vec<String>,
}

impl Page {
    pub fn new(report: Report) -> Self {
        let figures = Figures::of(report);
        let summary = wording::summary(report, &figures);
        let lines = excerpt(report, &order(report.response), MOST_LINES);
        let listing = Listing::new(report, &lines, &figures, NAME_COLUMNS);
        let mut footnotes = Vec::new();
        let mut tables =
            vec![listing.columns().into_iter().cloned().collect(), buyers::table(report, &figures)];
        if let Some(explanation) = report.explanation {
            tables.extend(board::tables(report, explanation, &lines, &listing, &figures));
            footnotes = board::footnotes(explanation);
        }
        tables.retain(|table: &Vec<Column>| table.first().is_some_and(|column| !column.cells.is_empty()));
        let items = Some(report.response.rows().len()).filter(|&all| lines.len() < all);
        footnotes.extend(wording::left_out(
            items,
            buyers::are_cut(report).then_some(report.response.segments().len()),
        ));
        let unpriced = notes::without_allowed_price(report.response);
        footnotes.extend(unpriced.map(|names| format!("Not offered for want of an allowed price: {names}.")));
        footnotes.extend(
            figures.have_rounded().then(|| "Some numbers are rounded; --exact shows them in full.".into()),
        );
        Self { summary, tables, footnotes }
    }
}
