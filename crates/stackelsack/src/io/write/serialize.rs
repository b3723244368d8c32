//! Results for serde, with the fields of their JSON. Serde has no exact decimals, so a number is an integer
//! or a float, and its twin holds it exactly.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::fields;
use super::values::Field;
use crate::io::keys;
use crate::{Number, Report};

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
impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Field::Object(&|put| fields::of_result(*self, put)).serialize(serializer)
    }
}

/// Without its twin, which is for the object around it to write.
impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut written = Ok(());
        match *self {
            Field::Word(text) | Field::Text(text) => serializer.serialize_str(text),
            Field::Unnamed(owner, rank) => serializer.serialize_str(&owner.default_name(rank)),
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
            Field::Items(items) => Field::List(&|put| {
                items.indices().for_each(|index| put(Field::Object(&|put| items.fields(index, put))));
            })
            .serialize(serializer),
            Field::List(elements) | Field::Lines(elements) => {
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
