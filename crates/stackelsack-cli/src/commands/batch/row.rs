//! What the results file says about one game.

use std::fmt::Write;

use stackelsack::{Error, Number, Solution};

/// The status of a game without a result.
pub const FAILED: &str = "error";

/// The cells of a row, as text. All are on one line.
#[derive(Default)]
pub struct Row {
    pub game: String,
    pub status: String,
    pub figures: Figures,
    pub error: String,
}

/// Empty for a game without a result.
#[derive(Default)]
pub struct Figures {
    pub value: String,
    pub bound: String,
    pub payoff: String,
    pub seconds: String,
    pub value_exact: String,
    pub bound_exact: String,
    pub gap: String,
    pub nodes: String,
}

impl Row {
    pub fn solved(game: &str, solution: &Solution) -> Self {
        let Solution { status, value, bound, seconds, response, .. } = solution;
        let decimal = |number: &Number| match number.to_string() {
            exact if exact.contains('/') => number.to_f64().to_string(),
            exact => exact,
        };
        let figures = Figures {
            value: decimal(value),
            bound: decimal(bound),
            payoff: decimal(response.payoff()),
            seconds: format!("{seconds:.6}"),
            value_exact: value.to_string(),
            bound_exact: bound.to_string(),
            gap: solution.gap().to_f64().to_string(),
            nodes: solution.nodes.to_string(),
        };
        Self { game: game.into(), status: status.to_string(), figures, error: String::new() }
    }

    /// In the order of [`Row::from_cells`].
    pub fn cells(&self) -> [&str; 11] {
        let Self { game, status, figures, error } = self;
        let Figures { value, bound, payoff, seconds, value_exact, bound_exact, gap, nodes } = figures;
        [game, status, value, bound, payoff, seconds, value_exact, bound_exact, gap, nodes, error]
    }

    pub fn from_cells(cells: impl Iterator<Item = String>) -> Option<Self> {
        let cells: [String; 11] = cells.take(11).collect::<Vec<_>>().try_into().ok()?;
        let [game, status, value, bound, payoff, seconds, value_exact, bound_exact, gap, nodes, error] =
            cells;
        let figures = Figures { value, bound, payoff, seconds, value_exact, bound_exact, gap, nodes };
        Some(Self { game, status, figures, error })
    }

    pub fn failed(game: &str, error: &Error) -> Self {
        let status = if let Error::Stopped(status) = error { status.as_str() } else { FAILED };
        let mut message = error.to_string().replace(char::is_control, " ");
        // It starts with the file's name, which a spreadsheet must not take for a formula.
        if !is_plain_text(&message) {
            message.insert_str(0, "./");
        }
        Self { game: game.into(), status: status.into(), error: message, ..Self::default() }
    }
}

/// Spells out control characters and stray bytes as `\x0a`, and doubles backslashes, so that different
/// names stay different.
pub fn one_line(bytes: &[u8]) -> String {
    let mut line = String::new();
    let spell =
        |line: &mut String, bytes: &[u8]| bytes.iter().for_each(|byte| _ = write!(line, "\\x{byte:02x}"));
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\\' => line.push_str("\\\\"),
                _ if c.is_control() => spell(&mut line, c.encode_utf8(&mut [0; 4]).as_bytes()),
                _ => line.push(c),
            }
        }
        spell(&mut line, chunk.invalid());
    }
    line
}

/// Whether a spreadsheet leaves a cell that starts so alone.
pub fn is_plain_text(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '/' | '.' | '_'))
}
