//! The units that headings, cells and number formats name. Numbers are never converted, so those that are
//! added up or compared must not name different ones.

use crate::Error;

pub(super) const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪₫฿₴₦₱¤￥";
pub(super) const PERCENT: &str = "%";

/// The ways to write each unit, in lower case and without a plural's s. The first is its name.
const CURRENCIES: &[&str] = &[
    "€ eur euro",
    "$ dollar",
    "£ gbp",
    "¥ ￥",
    "USD us$ usd",
    "CAD ca$ c$ cad",
    "AUD a$ aud",
    "BRL r$ brl",
    "NZD nzd",
    "HKD hkd",
    "SGD sgd",
    "MXN mxn",
    "CHF chf",
    "JPY jpy yen",
    "CNY cny rmb yuan",
    "₹ inr",
    "kr kr.",
    "SEK sek",
    "NOK nok",
    "DKK dkk",
    "zł pln",
    "Kč kč czk",
    "₩ krw",
    "₽ rub",
    "₺",
    "₪",
    "₫",
    "฿",
    "₴",
    "₦",
    "₱",
    "¤",
    "cents cent ct",
];
const MEASURES: &[&str] = &[
    "mg milligram",
    "g gram gramme",
    "kg kilo kilogram",
    "t ton tonne",
    "lb pound",
    "oz ounce",
    "mm",
    "cm",
    "m metre meter",
    "km",
    "ft feet",
    "m² m2 sqm",
    "ml",
    "l litre liter",
    "m³ m3 cbm",
    "gal gallon",
    "ms",
    "s sec second",
    "min minute",
    "h hr hour",
    "days day d",
    "weeks week",
    "months month",
    "bytes byte",
    "kB kb",
    "MB mb",
    "GB gb",
    "TB tb",
    "KiB kib",
    "MiB mib",
    "GiB gib",
    "TiB tib",
    "Wh wh",
    "kWh kwh",
    "MWh mwh",
    "kW kw",
    "MW mw",
    "% percent pct",
];
/// A sign that several currencies share, and those currencies.
const SHARED_SIGNS: [&str; 3] = ["$ USD CAD AUD BRL NZD HKD SGD MXN", "¥ JPY CNY", "kr SEK NOK DKK"];
const SCALES: [&str; 3] =
    ["thousands thousand k 000 000s tsd", "millions million mn mio", "billions billion bn"];

fn name_in(table: &[&'static str], word: &str) -> Option<&'static str> {
    let find = |word: &str| table.iter().find(|ways| ways.split(' ').any(|way| way == word));
    find(word).or_else(|| find(word.strip_suffix('s')?))?.split(' ').next()
}

/// The name of the unit that this word stands for.
pub(super) fn known(word: &str) -> Option<&'static str> {
    let word = word.to_lowercase();
    name_in(CURRENCIES, &word).or_else(|| name_in(MEASURES, &word))
}

pub(super) fn is_scale(word: &str) -> bool {
    name_in(&SCALES, word).is_some()
}

pub(super) fn is_currency(name: &str) -> bool {
    CURRENCIES.iter().any(|ways| ways.split(' ').next() == Some(name))
}

fn agree(one: &str, other: &str) -> bool {
    let covers = |sign, name| {
        SHARED_SIGNS.iter().any(|all| all.starts_with(sign) && all.split(' ').any(|each| each == name))
    };
    one == other || covers(one, other) || covers(other, one)
}

/// The words and the signs of a text.
fn tokens(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    let is_sign = |c: char| c == '%' || CURRENCY_SIGNS.contains(c);
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).chain(text.matches(is_sign))
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Unit {
    pub name: Option<&'static str>,
    /// Such as `thousands`, or empty for ones. Only a label tells.
    scale: Option<&'static str>,
}

impl Unit {
    pub fn named(name: Option<&'static str>) -> Self {
        Self { name, scale: None }
    }

    /// From a label in lower case, such as `weight (kg)`, `weight_kg` or `cost in k€`.
    pub fn of_label(label: &str) -> Self {
        let bracketed =
            label.split_once(['(', '[']).map(|(_, inside)| inside.split('/').next().unwrap_or(inside));
        let all = tokens(bracketed.unwrap_or(label));
        // Outside brackets, a letter among other words is more likely no unit.
        let last = bracketed
            .map_or_else(|| all.clone().next_back().and_then(known), |_| all.clone().find_map(known));
        let currency = all.clone().find_map(|token| name_in(CURRENCIES, token));
        let is_millions = currency.is_some() && all.clone().any(|token| token == "m");
        let scale =
            all.clone().find_map(|token| name_in(&SCALES, token)).or(is_millions.then_some("millions"));
        let name = currency.or(last);
        Self { name, scale: scale.or(name.map(|_| "")) }
    }

    /// The unit that a spreadsheet's number format shows, as in `#,##0.00 "€"` or `[$€-407]0.00`.
    pub fn of_format(code: &str) -> Option<&'static str> {
        let code = code.split(';').next().unwrap_or_default();
        if let Some((_, tagged)) = code.split_once("[$") {
            let (currency, rest) = tagged.split_once(']')?;
            return known(currency.split('-').next()?).or_else(|| Self::of_format(&rest.replace("[$", "[")));
        }
        let code = code.replace('\\', "");
        let quoted = code.split('"').skip(1).step_by(2).find_map(|text| known(text.trim()));
        let is_padding = |start: usize| code[..start].ends_with('_');
        let signs = code.match_indices(|c| c == '%' || CURRENCY_SIGNS.contains(c));
        quoted.or_else(|| signs.filter(|(start, _)| !is_padding(*start)).find_map(|(_, sign)| known(sign)))
    }
}

struct Claim {
    word: &'static str,
    place: String,
}

/// The one unit of numbers that belong together, as far as the table has named it.
#[derive(Default)]
pub(super) struct Measure {
    name: Option<Claim>,
    scale: Option<Claim>,
}

impl Measure {
    pub fn claim(&mut self, unit: Unit, place: impl Fn() -> String) -> Result<(), Error> {
        for (first, word) in [(&mut self.name, unit.name), (&mut self.scale, unit.scale)] {
            let Some(word) = word else { continue };
            let first = first.get_or_insert_with(|| Claim { word, place: place() });
            if first.word != word && (word.is_empty() || first.word.is_empty() || !agree(first.word, word)) {
                let kind = if is_currency(word) { "currency" } else { "unit" };
                let [this, that] = [word, first.word].map(|word| if word.is_empty() { "ones" } else { word });
                return Err(Error::Input(format!(
                    "{}: it is in {this}, but {} is in {that}; convert them to one {kind}",
                    place(),
                    first.place
                )));
            }
        }
        Ok(())
    }

    pub fn name(&self) -> Option<&'static str> {
        self.name.as_ref().map(|claim| claim.word)
    }

    /// The currencies of the two, if they differ.
    pub fn other_currency(&self, other: &Self) -> Option<[&'static str; 2]> {
        let both = [self.name()?, other.name()?];
        (both.into_iter().all(is_currency) && !agree(both[0], both[1])).then_some(both)
    }
}
