//! Games and results as JSON. Numbers keep all their digits, which no serializer of floats would do.

use std::io;

use super::decimals;
use super::fields;
use super::reasons::Why;
use super::report::Report;
use super::sink::Sink;
use super::values::{Field, Push, Put};
use crate::io::keys;
use crate::{Game, Owner, Segment, Sweep};

pub(super) fn result(out: &mut Sink, report: Report) -> io::Result<()> {
    fields::of_result(report, |key, field| {
        let before = match key {
            keys::FORMAT => "{",
            keys::STATUS | keys::FREE_PRICES | keys::SEPARATE_LISTS | keys::REPLAYED | keys::RIVALS => ",\n ",
            _ => ", ",
        };
        member(out.push(before), key, field);
    });
    key(out.push(",\n "), keys::ITEMS).push("[");
    let decimals = decimals::for_files(report);
    let why = report.explanation.map(|explanation| Why::new(explanation, report.response));
    for (index, row) in fields::rows(report.response, &decimals).enumerate() {
        let mut before = if index == 0 { "\n  {" } else { ",\n  {" };
        // Inlined, each key is a constant.
        fields::of_item(
            &row,
            why.as_ref(),
            #[inline(always)]
            |key, field| member(out.push(std::mem::replace(&mut before, ", ")), key, field),
        );
        out.push("}").pass_on()?;
    }
    segments(out.push("]"), report.response.game(), |index, put| fields::of_segment(report, index, put))?;
    out.push("}\n");
    Ok(())
}

#[inline(always)]
fn key<'s, 'a>(out: &'s mut Sink<'a>, key: &str) -> &'s mut Sink<'a> {
    out.push("\"").push(key).push("\": ")
}

#[inline(always)]
fn member(out: &mut Sink, name: &str, field: Field) {
    value(key(out, name), name, field);
}

/// `name` is for the twin, if the field has one.
#[inline(always)]
fn value(out: &mut Sink, name: &str, field: Field) {
    let start = out.text.len();
    match field {
        Field::Object(members) => object(out, members),
        Field::List(elements) => list(out, elements),
        Field::Stated(number) => {
            if !number.push_exact(&mut out.text) {
                out.push("\"").text.insert(start, '"');
            }
        }
        Field::Word(word) => _ = out.push("\"").push(word).push("\""),
        Field::Text(text) => string(out, text),
        Field::Flag(flag) => _ = out.push(if flag { "true" } else { "false" }),
        Field::Null => _ = out.push("null"),
        Field::Price { decimal, exact } => _ = open_twin(out.decimal(decimal), name).exact(exact).push("\""),
        Field::Plain(number) => _ = out.decimal(number),
        Field::Given(number) | Field::Worked(number) => {
            if !number.push_decimal(&mut out.text) {
                open_twin(out, name).exact(number).push("\"");
            } else if matches!(field, Field::Worked(_)) {
                let digits = start..out.text.len();
                open_twin(out, name).text.extend_from_within(digits);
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

#[inline(always)]
fn open_twin<'s, 'a>(out: &'s mut Sink<'a>, name: &str) -> &'s mut Sink<'a> {
    out.push(", \"").push(name).push(keys::EXACT).push("\": \"")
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

pub(super) fn game(out: &mut Sink, game: &Game) -> io::Result<()> {
    out.push("{");
    if let Some(capacity) = game.shared_capacity() {
        member(out, keys::CAPACITY, Field::Stated(capacity));
        out.push(",\n ");
    }
    for &owner in Owner::ALL {
        key(out.push(if owner == Owner::Leader { "" } else { ",\n " }), owner.as_str()).push("[");
        for (index, item) in game.items().iter().filter(|item| item.owner == owner).enumerate() {
            out.push(if index == 0 { "" } else { "," });
            out.push(match fields::is_bare(item) {
                true if index == 0 => "",
                true => " ",
                false => "\n  ",
            });
            fields::stated_item(item, &mut |field| value(out, "", field));
            out.pass_on()?;
        }
        out.push("]");
    }
    segments(out, game, |index, put| {
        let Segment { name, count, capacity, leader, follower } = &game.segments()[index];
        name.iter().for_each(|name| put(keys::NAME, Field::Text(name)));
        put(keys::COUNT, Field::Plain(&(*count).into()));
        capacity.iter().for_each(|capacity| put(keys::CAPACITY, Field::Stated(capacity)));
        for (key, items) in [(keys::LEADER, leader), (keys::FOLLOWER, follower)] {
            items.iter().for_each(|items| fields::put_items(put, key, items.iter()));
        }
    })?;
    out.push("}\n");
    Ok(())
}

pub(super) fn sweep(out: &mut Sink, sweep: &Sweep) -> io::Result<()> {
    fields::of_sweep(sweep, &mut |key, field| {
        let before = match key {
            keys::FORMAT => "{",
            keys::STATUS => ",\n ",
            _ => ", ",
        };
        member(out.push(before), key, field);
    });
    key(out.push(",\n "), keys::POINTS).push("[");
    for (index, point) in sweep.points.iter().enumerate() {
        object(out.push(if index == 0 { "\n  " } else { ",\n  " }), &|put| {
            fields::of_point(sweep, point, put)
        });
        out.pass_on()?;
    }
    out.push("]}\n").pass_on()
}

/// One segment a line, if the game has any.
fn segments(out: &mut Sink, game: &Game, members: impl Fn(usize, Put)) -> io::Result<()> {
    if game.segments().is_empty() {
        return Ok(());
    }
    key(out.push(",\n "), keys::SEGMENTS).push("[");
    for index in 0..game.segments().len() {
        object(out.push(if index == 0 { "\n  " } else { ",\n  " }), &|put| members(index, put));
        out.pass_on()?;
    }
    out.push("]");
    Ok(())
}
