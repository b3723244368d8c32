//! Several prices in one cell: `1.49; 1.99`, `1,49 € | 1,99 €`, `[5, 10]`, `1.49 1.99`.

use super::super::sheet::trim;
use super::super::table::spelling::{DecimalMark, bare, is_spelt_with};

/// The prices, still as text. `None` if the text can be split in two ways, as `5,10`, `1 500` and `10/15` can.
/// `mark` is the table's, if its other numbers show it.
pub(super) fn split(text: &str, mark: Option<DecimalMark>) -> Option<Vec<&str>> {
    let text = trim(text.trim_start_matches(['[', '(', '{']).trim_end_matches([']', ')', '}', ',']));
    let sure = [";", "|", "\n", "\t", " / ", ", "].into_iter().find(|between| text.contains(between));
    if let Some(between) = sure {
        return Some(text.split(between).map(trim).filter(|part| !part.is_empty()).collect());
    }
    let words = words(text);
    if words.len() > 1 {
        return unless_grouped(text, words);
    }
    let parts: Vec<_> = text.split(',').collect();
    let is_one = |mark| is_spelt_with(text, mark);
    match mark {
        _ if parts.len() == 1 => (!text.contains('/')).then_some(parts),
        Some(DecimalMark::Comma) if is_one(DecimalMark::Comma) => Some(vec![text]),
        // `1,49,1,99` has lost what stood between its prices.
        Some(DecimalMark::Comma) => None,
        None if is_one(DecimalMark::Comma) => None,
        _ if is_one(DecimalMark::Point) => unless_grouped(text, parts),
        _ => Some(parts),
    }
}

/// Whether the decimal mark decides how the text is split.
pub(super) fn needs_mark(text: &str) -> bool {
    split(text, Some(DecimalMark::Point)) != split(text, Some(DecimalMark::Comma))
}

/// The parts between spaces, each with the currency that stands beside it.
fn words(text: &str) -> Vec<&str> {
    let has_digit = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let currency_leads = !text.split(' ').next().is_some_and(has_digit);
    let (mut words, mut start) = (Vec::new(), 0);
    for (gap, _) in text.match_indices(' ') {
        let (before, after) = (&text[start..gap], &text[gap + 1..]);
        let follows_digit = has_digit(before.rsplit(' ').next().unwrap_or_default());
        let precedes_digit = after.split(' ').next().is_some_and(has_digit);
        if if currency_leads { follows_digit } else { precedes_digit } {
            words.push(trim(before));
            start = gap + 1;
        }
    }
    words.push(trim(&text[start..]));
    words
}

/// The parts, unless what stands between them may group the thousands of one price.
fn unless_grouped<'t>(text: &'t str, parts: Vec<&'t str>) -> Option<Vec<&'t str>> {
    let digits = |part: &str| bare(part).bytes().take_while(u8::is_ascii_digit).count();
    let may_group = |pair: &[&str]| {
        digits(pair[0]) <= 3
            && pair[0].trim_start_matches(|c: char| !c.is_ascii_digit()).len() == digits(pair[0])
            && digits(pair[1]) == 3
            && pair[1].starts_with(|c: char| c.is_ascii_digit())
    };
    if !parts.windows(2).any(may_group) {
        return Some(parts);
    }
    // No price starts as `050` does.
    if parts[1..].iter().any(|part| part.starts_with('0') && digits(part) == 3) {
        return DecimalMark::ALL.iter().any(|&mark| is_spelt_with(text, mark)).then(|| vec![text]);
    }
    // `50 100 150` is a list, as three rising groups are hardly one price.
    let whole = |part: &str| (digits(part), bare(part)[..digits(part)].to_owned());
    (parts.len() > 2 && parts.windows(2).all(|pair| whole(pair[0]) < whole(pair[1]))).then_some(parts)
}
