//! The units that headings, cells and number formats name. Numbers are never converted, so those that are
//! added up or compared must not name different ones.

use crate::game::Unit;
use crate::{Error, Number};

pub(in crate::io::read) const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪₫฿₴₦₱¤￥";
pub(in crate::io::read) const PERCENT: &str = "%";
const CENTS: &str = "cents";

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
    ["thousands thousand k 000 000s 1000 1000s x1000 tsd", "millions million mn mio", "billions billion bn"];

fn name_in(table: &[&'static str], word: &str) -> Option<&'static str> {
    let find = |word: &str| table.iter().find(|ways| ways.split(' ').any(|way| way == word));
    find(word).or_else(|| find(word.strip_suffix('s')?))?.split(' ').next()
}

/// The name of the unit that this word stands for.
pub(in crate::io::read) fn known(word: &str) -> Option<&'static str> {
    let word = word.to_lowercase();
    name_in(CURRENCIES, &word).or_else(|| name_in(MEASURES, &word))
}

pub(in crate::io::read) fn is_scale(word: &str) -> bool {
    name_in(&SCALES, word).is_some()
}

pub(in crate::io::read) fn is_currency(name: &str) -> bool {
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

/// How to write a number that stands with this word, so that the amount stays the same.
pub(super) fn advice(number: &Number, word: &str) -> String {
    let times = |factor: &str| number * &factor.parse().unwrap_or_default();
    match (known(word), name_in(&SCALES, &word.to_lowercase())) {
        (Some(CENTS), _) => format!("write {}, unless all amounts are in cents", times("0.01")),
        (Some(unit), _) => format!("write {number} if the numbers that go with it are in {unit} too"),
        (_, Some("thousands")) => format!("write {}", times("1e3")),
        (_, Some("millions")) => format!("write {}", times("1e6")),
        _ => "write the amount in digits alone, in the unit of the numbers that go with it".into(),
    }
}

impl Unit {
    pub(in crate::io::read) fn named(name: Option<&'static str>) -> Self {
        Self { name, scale: None }
    }

    /// From a label in lower case, such as `weight (kg)`, `weight_kg` or `cost in k€`.
    pub(in crate::io::read) fn of_label(label: &str) -> Self {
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

    /// From the heading of prices or of a rule. Outside brackets only money counts, or `price min` would be in minutes.
    pub(in crate::io::read) fn of_price_label(label: &str) -> Self {
        let unit = Self::of_label(label);
        let counts = label.contains(['(', '[', '%']) || unit.name.is_none_or(is_currency);
        if counts { unit } else { Self::default() }
    }

    /// Such as `thousands`, if it is not ones.
    pub(in crate::io::read) fn multiple(self) -> Option<&'static str> {
        self.scale.filter(|scale| !scale.is_empty())
    }

    /// The unit that a spreadsheet's number format shows, as in `#,##0.00 "€"` or `[$€-407]0.00`.
    pub(in crate::io::read) fn of_format(code: &str) -> Option<&'static str> {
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

#[derive(Clone)]
struct Claim {
    word: &'static str,
    place: String,
}

/// The one unit of numbers that belong together, as far as the table has named it.
#[derive(Clone, Default)]
pub(in crate::io::read) struct Measure {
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

    pub fn unit(&self) -> Unit {
        Unit { name: self.name(), scale: self.scale.as_ref().map(|claim| claim.word) }
    }

    /// A price stands in for a profit or a weight, by the model. So it must agree with one of those that could be its
    /// like: money, or else a measure. Gives a note if it is in cents or thousands, and neither says what it is in.
    pub(super) fn hold_against(&self, others: [&Self; 2]) -> Result<Option<String>, Error> {
        let (unit, Some(Claim { place, .. })) = (self.unit(), self.name.as_ref().or(self.scale.as_ref()))
        else {
            return Ok(None);
        };
        let is_like = |other: &&Self| match (unit.name, other.name()) {
            (Some(own), Some(other)) => is_currency(own) == is_currency(other),
            (None, other) => other.is_some_and(is_currency),
            (_, None) => other.scale.is_some(),
        };
        let trials =
            others.into_iter().filter(is_like).map(|other| other.clone().claim(unit, || place.clone()));
        match trials.reduce(Result::or) {
            Some(agreement) => agreement.map(|()| None),
            None => {
                let odd = unit.multiple().or(unit.name.filter(|name| *name == CENTS));
                let is_shared = others.iter().any(|other| other.unit().scale == unit.scale);
                Ok(odd.filter(|_| !is_shared).map(|odd| {
                    format!("{place}: it is in {odd}, so the game's other amounts must be too; nothing is converted")
                }))
            }
        }
    }

    /// The currencies of the two, if they differ.
    pub fn other_currency(&self, other: &Self) -> Option<[&'static str; 2]> {
        let both = [self.name()?, other.name()?];
        (both.into_iter().all(is_currency) && !agree(both[0], both[1])).then_some(both)
    }
}
