//! Keeps the user's text text, wherever it goes.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// How a cell starts whose text is spelt with escapes.
const QUOTED: &str = "'\"";

/// Control characters steer a terminal, and the marks of direction reorder what stands around them.
fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// For a terminal: hidden characters are spelt out, as `\n` or `\u{1b}`.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_hidden(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown.into()
}

/// As [`printable`], but line breaks stay.
pub(super) fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// For SVG and HTML, in text and in attributes.
pub(super) fn markup(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Printable, and at most `columns` wide.
pub(super) fn shortened(text: &str, columns: usize) -> String {
    let text = printable(&text[..text.floor_char_boundary(16 * columns)]);
    if text.width() <= columns {
        return text.into_owned();
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used < columns
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Whether a spreadsheet would run the text, or this is such text behind its guard.
fn needs_formula_guard(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Whether a table cannot hold the text as it is: a reader drops the blanks around a cell, and hidden characters
/// must not reach a terminal. Line breaks within it can stay.
fn needs_quoting(text: &str) -> bool {
    let is_blank =
        |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}');
    text.starts_with(is_blank)
        || text.ends_with(is_blank)
        || text.starts_with(QUOTED)
        || text.contains(|c| c != '\n' && is_hidden(c))
}

/// An apostrophe, and the text as a JSON string.
fn quoted(text: &str) -> String {
    let mut quoted = String::from(QUOTED);
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            _ if is_hidden(c) => quoted += &format!("\\u{:04x}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// For a cell of a CSV file: an apostrophe keeps it from being a formula.
pub(super) fn with_formula_guard(text: &str) -> Cow<'_, str> {
    match text {
        _ if needs_quoting(text) => quoted(text).into(),
        _ if needs_formula_guard(text) => format!("'{text}").into(),
        _ => text.into(),
    }
}

/// For a workbook, which runs no text. It has a guard only if reading would change it otherwise.
pub(super) fn in_text_cell(text: &str) -> Cow<'_, str> {
    if needs_quoting(text) || text.starts_with('\'') { with_formula_guard(text) } else { text.into() }
}

/// The text that was written into this cell, of either kind of file.
pub(super) fn without_formula_guard(cell: &str) -> Cow<'_, str> {
    let Some(rest) = cell.strip_prefix('\'') else { return cell.into() };
    let unquoted = serde_json::from_str::<String>(rest).ok().filter(|text| needs_quoting(text));
    unquoted.map_or(if needs_formula_guard(rest) { rest } else { cell }.into(), Cow::Owned)
}

/// Text as one cell of a CSV file: in quotes if it needs them.
///
/// ```
/// assert_eq!(["a", "a,b"].map(stackelsack::csv_cell), ["a", "\"a,b\""]);
/// ```
#[doc(hidden)]
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    // A semicolon too, or a spreadsheet that splits there could find a formula behind it.
    match text.contains([',', ';', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")).into(),
        false => text.into(),
    }
}
