//! Writes games and results.

mod board;
mod buyers;
mod csv;
mod excerpt;
mod fields;
mod figures;
mod html;
mod json;
mod listing;
mod notes;
mod page;
mod reasons;
mod serialize;
mod sheet;
mod shop;
mod shorthand;
mod sink;
mod svg;
mod terms;
mod text;
mod values;
mod vocabulary;
mod wording;
mod xlsx;

use std::fmt;
use std::io::{self, Write};

use crate::words::words;
use crate::{Game, Report, Sweep};
pub(crate) use figures::Figures;
use sink::Sink;

/// A way to write a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For a person: the value, then the items, in rounded decimals. A long list is cut.
    Text,
    /// For scripts, and for [`verify`](crate::verify): every item, with exact numbers.
    Json,
    /// For a spreadsheet: every item with its price. It reads back as an equivalent game.
    Csv,
    /// A picture of the knapsack, or of what each segment buys.
    Svg,
    /// For a notebook: a fragment with the summary, the picture and the table. A long list is cut.
    Html,
}
words!(Format, "a format": Text "text", Json "json", Csv "csv", Svg "svg", Html "html");

impl Report<'_> {
    /// Writes the result. `out` needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(self, format: Format, mut out: impl Write) -> io::Result<()> {
        Sink::fill(&mut out, |out| self.push(format, out))
    }

    /// What [`Report::write`] writes.
    pub fn render(self, format: Format) -> String {
        sink::to_string(|out| self.push(format, out))
    }

    fn push(self, format: Format, out: &mut Sink) {
        match format {
            Format::Json => json::document(out, &|put| fields::of_result(self, put)),
            Format::Csv => csv::result(out, self),
            Format::Text => _ = out.push(&text::result(self)),
            Format::Svg => _ = out.push(&svg::result(self)),
            Format::Html => _ = out.push(&html::result(self)),
        }
    }

    /// Writes an XLSX workbook, whose sheet `items` is the table of [`Format::Csv`]. Returns the warnings for whoever
    /// opens it: a price that a spreadsheet's numbers cannot hold is saved as text.
    ///
    /// # Errors
    ///
    /// Those of `out`; and more rows, or a longer name, than a workbook holds. Nothing is written then.
    pub fn write_xlsx(self, mut out: impl Write) -> io::Result<Vec<String>> {
        xlsx::result(self, &mut out)
    }
}

/// Prints [`Format::Text`], without the last line break.
impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Format::Text).trim_end())
    }
}

impl Game {
    /// The game as a JSON file, the leader's items first.
    ///
    /// ```
    /// use stackelsack::{Game, ReadOptions};
    ///
    /// let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
    /// assert_eq!(Game::from_bytes(game.to_json().as_bytes(), &ReadOptions::default())?, game);
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        sink::to_string(|out| json::document(out, &|put| fields::of_game(self, put)))
    }
}

impl Sweep {
    /// The columns `capacity` (or `weight`, or `profit`), `status`, `value` and `bound`, and `today` if it has such prices.
    pub fn to_csv(&self) -> String {
        sink::to_string(|out| csv::sweep(out, self))
    }

    /// The rules, what is varied, today's prices and the points, with exact numbers.
    pub fn to_json(&self) -> String {
        sink::to_string(|out| json::document(out, &|put| fields::of_sweep(self, put)))
    }

    /// A plot of the value, and of what today's prices earn.
    pub fn to_svg(&self) -> String {
        svg::plot(self)
    }
}
