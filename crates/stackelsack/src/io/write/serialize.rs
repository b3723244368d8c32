//! Results for serde, with the fields of their JSON. Serde has no exact decimals, so a number is an integer
//! or a float, and its twin holds it exactly.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::decimals;
use super::fields;
use super::reasons::Why;
use super::report::Report;
use super::values::{Field, Push, Put};
use crate::io::keys;
use crate::{Explanation, Number, Response, Solution};

/// Has the fields of [`Format::Json`](crate::Format::Json), and reads back as a
/// [`SavedResult`](crate::SavedResult).
///
/// ```
/// use stackelsack::{Game, Options, solve};
///
/// let solution = solve(&Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?, &Options::default())?;
/// assert_eq!(serde_json::to_value(&solution).unwrap()["value"], 5);
/// # Ok::<(), stackelsack::Error>(())
/// ```
impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Report::of_solution(self).serialize(serializer)
    }
}

/// As for [`Solution`].
impl Serialize for Response {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Report::of_response(self).serialize(serializer)
    }
}

/// As for [`Solution`].
impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Report::of_explanation(self).serialize(serializer)
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (response, decimals) = (self.response, decimals::for_files(*self));
        let why = self.explanation.map(|explanation| Why::new(explanation, response));
        let items = |put: Push| {
            for row in fields::rows(response, &decimals) {
                put(Field::Object(&|put| fields::of_item(&row, why.as_ref(), put)));
            }
        };
        let segments = |put: Push| {
            for index in 0..response.segments().len() {
                put(Field::Object(&|put| fields::of_segment(*self, index, put)));
            }
        };
        let members = |put: Put| {
            fields::of_result(*self, &mut *put);
            put(keys::ITEMS, Field::List(&items));
            if !response.segments().is_empty() {
                put(keys::SEGMENTS, Field::List(&segments));
            }
        };
        Field::Object(&members).serialize(serializer)
    }
}

/// Without its twin, which is for the object around it to write.
impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut written = Ok(());
        match *self {
            Field::Word(text) | Field::Text(text) => serializer.serialize_str(text),
            Field::Flag(flag) => serializer.serialize_bool(flag),
            Field::Null => serializer.serialize_none(),
            Field::Stated(number) if !survives(number) => serializer.collect_str(number),
            Field::Plain(number)
            | Field::Stated(number)
            | Field::Given(number)
            | Field::Worked(number)
            | Field::Price { decimal: number, .. } => match number.to_ratio() {
                Some((whole, 1)) if i64::try_from(whole).is_ok() => serializer.serialize_i64(whole as i64),
                _ => serializer.serialize_f64(number.to_f64()),
            },
            Field::Object(members) => {
                let mut map = serializer.serialize_map(None)?;
                members(&mut |key, field| {
                    if written.is_ok() {
                        written = member(&mut map, key, field);
                    }
                });
                written.and_then(|()| map.end())
            }
            Field::List(elements) => {
                let mut list = serializer.serialize_seq(None)?;
                elements(&mut |field| {
                    if written.is_ok() {
                        written = list.serialize_element(&field);
                    }
                });
                written.and_then(|()| list.end())
            }
        }
    }
}

fn member<M: SerializeMap>(map: &mut M, key: &str, field: Field) -> Result<(), M::Error> {
    map.serialize_entry(key, &field)?;
    let twin = match field {
        Field::Given(number) if !survives(number) => number,
        Field::Worked(exact) | Field::Price { exact, .. } => exact,
        _ => return Ok(()),
    };
    map.serialize_entry(&[key, keys::EXACT].concat(), &twin.to_string())
}

fn survives(number: &Number) -> bool {
    Number::try_from(number.to_f64()).is_ok_and(|printed| printed == *number)
}
