//! A table of links, with the columns `item`, `is`, `times`, `of` and `plus`.

use super::super::sheet::{Field, Row};
use super::super::table::{Headings, Numbers, Quantity, Table, normal};
use crate::error::quoted;
use crate::io::keys;
use crate::{Error, Link, Number, Relation};

pub(super) fn is_header(row: Row) -> bool {
    let headings = Headings::new(row, &[]);
    headings.has_word(keys::IS) && headings.has_word(keys::OF)
}

fn heading<'s>(table: &Table<'s>, key: &str) -> Option<Field<'s>> {
    let is_it = |text: &str| text == key || key == keys::ITEM && matches!(text, "product" | "name");
    table.headings().find(|heading| is_it(normal(heading.text).split(" (").next().unwrap_or_default()))
}

pub(super) fn number_fields<'s>(table: &Table<'s>) -> impl Iterator<Item = Field<'s>> {
    let headings = [keys::TIMES, keys::PLUS].map(|key| heading(table, key));
    table
        .rows()
        .flat_map(move |row| headings.into_iter().filter_map(move |heading| row.get(heading?.position)))
}

pub(super) fn read(table: &Table, numbers: &mut Numbers) -> Result<Vec<Link>, Error> {
    let headings = [keys::ITEM, keys::IS, keys::TIMES, keys::OF, keys::PLUS]
        .map(|key| (key, heading(table, key).map(Field::used)));
    let link = |row: Row| {
        let [item, is, times, of, plus] =
            headings.map(|(key, heading)| (key, heading.and_then(|it| row.get(it.position))));
        let place = |key: &str| format!("{}, column {}", row.place(), quoted(key));
        let text = |(key, field): (&str, Option<Field>)| match field {
            Some(field) => Ok(field.used().name().into_owned()),
            None => Err(Error::Input("it is empty; a link needs item, is and of".into()).at(place(key))),
        };
        let relation = relation(&text(is)?).map_err(|error| error.at(place(keys::IS)))?;
        let times = times.1.map(|times| numbers.factor(times).map_err(|error| error.at(place(keys::TIMES))));
        let plus = plus.1.map(|plus| {
            let below_zero = plus.text.trim_start_matches('\'').strip_prefix(['-', '−']);
            let size = below_zero.map_or(plus, |size| plus.part(size).marked_as_number(plus.is_number));
            let size = numbers.read(size, Quantity::Price, false, || place(keys::PLUS))?;
            Ok::<_, Error>(if below_zero.is_some() { &Number::ZERO - &size } else { size })
        });
        let link = Link::new(text(item)?, relation, text(of)?);
        Ok(link.with_times(times.unwrap_or(Ok(Number::ONE))?).with_plus(plus.unwrap_or(Ok(Number::ZERO))?))
    };
    // A lone text is a remark.
    table.rows().filter(|row| row.width() > 1 && !row.is_comment()).map(link).collect()
}

/// A spreadsheet takes `=` for the start of a formula, so words will do too.
pub(super) fn relation(text: &str) -> Result<Relation, Error> {
    match normal(text).as_str() {
        "≤" | "at most" => Ok(Relation::AtMost),
        "≥" | "at least" => Ok(Relation::AtLeast),
        "==" | "equal" | "equal to" | "exactly" => Ok(Relation::Equal),
        sign => sign.parse(),
    }
}
