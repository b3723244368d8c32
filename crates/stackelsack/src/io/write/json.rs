//! Spells the fields of a game, a result or a sweep as JSON. Numbers keep all their digits, which no serializer of
//! floats would do.

use super::fields::Items;
use super::sink::Sink;
use super::values::{Field, Push, Put};
use crate::Number;
use crate::io::keys;

/// Beside the long lists, these members of the outermost object start a line.
const LINE_STARTS: [&str; 7] = [
    keys::STATUS,
    keys::FREE_PRICES,
    keys::SEPARATE_LISTS,
    keys::REPLAYED,
    keys::TODAY,
    keys::SETTINGS,
    keys::RIVALS,
];

pub(super) fn document(out: &mut Sink, members: &dyn Fn(Put)) {
    let mut is_first = true;
    members(&mut |key, field| {
        let starts_line = LINE_STARTS.contains(&key) || matches!(field, Field::Lines(_) | Field::Items(_));
        let before = if starts_line { ",\n " } else { ", " };
        member(out.push(if std::mem::take(&mut is_first) { "{" } else { before }), key, field);
    });
    out.push("}\n");
}

#[inline(always)]
fn member(out: &mut Sink, key: &str, field: Field) {
    value(out.push("\"").push(key).push("\": "), key, field);
}

/// `key` is for the twin, if the field has one.
#[inline(always)]
fn value(out: &mut Sink, key: &str, field: Field) {
    let start = out.text.len();
    match field {
        Field::Object(members) => object(out, members),
        Field::List(elements) => list(out, elements),
        Field::Lines(elements) => lines(out, elements),
        Field::Items(rows) => items(out, rows),
        Field::Stated(number) => stated(out, number),
        Field::Word(word) => _ = out.push("\"").push(word).push("\""),
        Field::Unnamed(owner, rank) => {
            owner.push_default_name(rank, &mut out.push("\"").text);
            out.push("\"");
        }
        Field::Text(text) => string(out, text),
        Field::Flag(flag) => _ = out.push(if flag { "true" } else { "false" }),
        Field::Null => _ = out.push("null"),
        Field::Price { decimal, exact } => _ = open_twin(out.decimal(decimal), key).exact(exact).push("\""),
        Field::Plain(number) => _ = out.decimal(number),
        Field::Given(number) | Field::Worked(number) => {
            if !number.push_decimal(&mut out.text) {
                open_twin(out, key).exact(number).push("\"");
            } else if matches!(field, Field::Worked(_)) {
                let digits = start..out.text.len();
                open_twin(out, key).text.extend_from_within(digits);
                out.push("\"");
            }
        }
    }
}

fn object(out: &mut Sink, members: &dyn Fn(Put)) {
    let mut before = "";
    out.push("{");
    members(&mut |key, field| member(out.push(std::mem::replace(&mut before, ", ")), key, field));
    out.push("}");
}

fn list(out: &mut Sink, elements: &dyn Fn(Push)) {
    let mut before = "";
    out.push("[");
    elements(&mut |field| value(out.push(std::mem::replace(&mut before, ", ")), "", field));
    out.push("]");
}

fn lines(out: &mut Sink, elements: &dyn Fn(Push)) {
    let mut is_first = true;
    out.push("[");
    elements(&mut |field| {
        let before = match (std::mem::take(&mut is_first), matches!(field, Field::Object(_))) {
            (true, false) => "",
            (true, true) => "\n  ",
            (false, false) => ", ",
            (false, true) => ",\n  ",
        };
        value(out.push(before), "", field);
        out.pass_on();
    });
    out.push("]");
}

/// As [`lines`], but with the fields inlined, so that each key is a constant. The name comes first.
fn items(out: &mut Sink, items: &Items) {
    out.push("[");
    for (position, index) in items.indices().enumerate() {
        out.text.extend((position > 0).then_some(','));
        items.fields(
            index,
            #[inline(always)]
            |key, field| {
                member(if key == keys::NAME { out.push("\n  {") } else { out.push(", ") }, key, field)
            },
        );
        out.push("}").pass_on();
    }
    out.push("]");
}

#[inline(always)]
fn open_twin<'s, 'a>(out: &'s mut Sink<'a>, key: &str) -> &'s mut Sink<'a> {
    out.push(", \"").push(key).push(keys::EXACT).push("\": \"")
}

fn stated(out: &mut Sink, number: &Number) {
    let start = out.text.len();
    if !number.push_exact(&mut out.text) {
        out.push("\"").text.insert(start, '"');
    }
}

fn string(out: &mut Sink, text: &str) {
    out.push("\"");
    for c in text.chars() {
        match c {
            '"' | '\\' => out.text.extend(['\\', c]),
            _ if c.is_control() => out.text.push_str(&format!("\\u{:04x}", u32::from(c))),
            _ => out.text.push(c),
        }
    }
    out.push("\"");
}
