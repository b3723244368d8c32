//! Writes games and results.

mod board;
mod buyers;
mod csv;
mod decimals;
mod excerpt;
mod fields;
mod figures;
mod html;
mod json;
mod listing;
mod page;
mod reasons;
mod report;
mod serialize;
mod sheet;
mod sink;
mod svg;
mod text;
mod values;
mod wording;
mod xlsx;

use std::fmt;
use std::io::{self, Write};

use crate::words::words;
use crate::{Explanation, Game, Response, Solution, Sweep};
pub use decimals::FloatPrices;
pub(crate) use figures::Figures;
use report::Report;
pub use report::Style;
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
    fn write(self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        Sink::fill(out, |out| match format {
            Format::Json => json::result(out, self),
            Format::Csv => csv::result(out, self),
            Format::Text => out.push(&text::result(self)).pass_on(),
            Format::Svg => out.push(&svg::result(self)).pass_on(),
            Format::Html => out.push(&html::result(self)).pass_on(),
        })
    }
}

impl Solution {
    /// Writes the result. `out` needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        self.write_styled(format, Style::default(), out)
    }

    /// As [`Solution::write`], with exact numbers or all items where a format for people has neither.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_styled(&self, format: Format, style: Style, mut out: impl Write) -> io::Result<()> {
        Report { style, ..Report::of_solution(self) }.write(format, &mut out)
    }

    /// Writes an XLSX workbook. Its first sheet is the table of [`Format::Csv`].
    ///
    /// # Errors
    ///
    /// Those of `out`; and more rows, or a longer name, than a workbook holds. Nothing is written then.
    pub fn write_xlsx(&self, mut out: impl Write) -> io::Result<()> {
        xlsx::result(Report::of_solution(self), &mut out)
    }

    /// The prices as floats that can be posted as they print. The nearest floats could lose a sale.
    pub fn float_prices(&self) -> FloatPrices {
        decimals::as_floats(Report::of_solution(self))
    }

    /// What [`Solution::write`] writes.
    ///
    /// ```
    /// use stackelsack::{Format, Game, Options, solve};
    ///
    /// let solution = solve(&Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?, &Options::default())?;
    /// assert!(solution.render(Format::Json).contains(r#""value_exact": "5""#));
    /// # Ok::<(), stackelsack::Error>(())
    /// ```
    pub fn render(&self, format: Format) -> String {
        sink::to_string(|out| self.write(format, out))
    }
}

impl Response {
    /// As [`Solution::write`], without a status, a value and a bound.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        self.write_styled(format, Style::default(), out)
    }

    /// As [`Solution::write_styled`].
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_styled(&self, format: Format, style: Style, mut out: impl Write) -> io::Result<()> {
        Report { style, ..Report::of_response(self) }.write(format, &mut out)
    }

    /// As [`Solution::write_xlsx`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn write_xlsx(&self, mut out: impl Write) -> io::Result<()> {
        xlsx::result(Report::of_response(self), &mut out)
    }

    /// As [`Solution::float_prices`].
    pub fn float_prices(&self) -> FloatPrices {
        decimals::as_floats(Report::of_response(self))
    }

    /// What [`Response::write`] writes.
    pub fn render(&self, format: Format) -> String {
        sink::to_string(|out| self.write(format, out))
    }
}

impl Explanation {
    /// As [`Solution::write`], with the reasons. The picture is the same.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        self.write_styled(format, Style::default(), out)
    }

    /// As [`Solution::write_styled`].
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_styled(&self, format: Format, style: Style, mut out: impl Write) -> io::Result<()> {
        Report { style, ..Report::of_explanation(self) }.write(format, &mut out)
    }

    /// As [`Solution::write_xlsx`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn write_xlsx(&self, mut out: impl Write) -> io::Result<()> {
        xlsx::result(Report::of_explanation(self), &mut out)
    }

    /// What [`Explanation::write`] writes.
    pub fn render(&self, format: Format) -> String {
        sink::to_string(|out| self.write(format, out))
    }
}

/// Prints [`Format::Text`], without the last line break.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Format::Text).trim_end())
    }
}

/// Prints [`Format::Text`], without the last line break.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Format::Text).trim_end())
    }
}

/// Prints [`Format::Text`], without the last line break.
impl fmt::Display for Response {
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
        sink::to_string(|out| Sink::fill(out, |out| json::game(out, self)))
    }
}

impl Sweep {
    /// The columns `capacity` (or `weight`, or `profit`), `status`, `value` and `bound`, and `today` if it has such prices.
    pub fn to_csv(&self) -> String {
        sink::to_string(|out| Sink::fill(out, |out| csv::sweep(out, self)))
    }

    /// The rules, what is varied, today's prices and the points, with exact numbers.
    pub fn to_json(&self) -> String {
        sink::to_string(|out| Sink::fill(out, |out| json::sweep(out, self)))
    }

    /// A plot of the value, and of what today's prices earn.
    pub fn to_svg(&self) -> String {
        svg::plot(self)
    }
}
