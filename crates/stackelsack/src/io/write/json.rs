//! Games and results as JSON. Numbers keep all their digits, which no serializer of floats would do.

use std::io;

use super::Report;
use super::sink::Sink;
use crate::io::FORMAT_VERSION;
use crate::{Game, Item, Number, Owner, Row};

pub(super) fn result(out: &mut Sink, Report { response, solution }: Report) -> io::Result<()> {
    out.push("{\"format\": ").exact(&FORMAT_VERSION.into());
    out.push(", \"model\": \"").push(response.model().as_str());
    out.push("\", \"follower\": \"").push(response.follower().as_str());
    out.push("\", \"no_subsidy\": ").push(flag(response.no_subsidy()));
    input(out, "capacity", response.game().capacity());
    if let Some(solution) = solution {
        out.push(",\n \"status\": \"").push(solution.status.as_str()).push("\"");
        output(out, "value", &solution.value);
        output(out, "bound", &solution.bound);
        input(out, "tolerance", &response.tolerance);
        let nanoseconds = Number::ratio((solution.seconds * 1e9).round() as i128, 1_000_000_000);
        out.push(", \"seconds\": ").exact(&nanoseconds.unwrap_or_default());
    }
    out.push(",\n \"rests_on_tie\": ").push(flag(response.rests_on_tie()));
    output(out, "payoff", response.payoff());
    out.push(",\n \"items\": [");
    for (index, row) in response.rows().enumerate() {
        item(out.push(if index == 0 { "\n  " } else { ",\n  " }), &row);
        out.pass_on()?;
    }
    out.push("]}\n");
    Ok(())
}

fn item(out: &mut Sink, row: &Row) {
    match &row.item.name {
        Some(name) => string(out.push("{\"name\": "), name),
        None => _ = out.push("{\"name\": \"").push(&row.name).push("\""),
    }
    out.push(", \"owner\": \"").push(row.item.owner.as_str()).push("\"");
    input(out, "weight", &row.item.weight);
    input(out, "profit", &row.item.profit);
    if let Some(price) = row.price {
        output(out, "price", price);
    }
    out.push(", \"packed\": ").decimal(&row.packed).push(", \"earns\": ").decimal(&row.earns).push("}");
}

/// A number that the user gave. It has an `_exact` twin only where no decimal is exact.
#[inline(always)]
fn input(out: &mut Sink, key: &str, number: &Number) {
    if !number.push_decimal(&mut out.push(", \"").push(key).push("\": ").text) {
        twin(out, key, number);
    }
}

/// A number that was worked out. It always has its twin.
#[inline(always)]
fn output(out: &mut Sink, key: &str, number: &Number) {
    let start = out.push(", \"").push(key).push("\": ").text.len();
    if !number.push_decimal(&mut out.text) {
        return twin(out, key, number);
    }
    let digits = start..out.text.len();
    out.push(", \"").push(key).push("_exact\": \"").text.extend_from_within(digits);
    out.push("\"");
}

fn twin(out: &mut Sink, key: &str, number: &Number) {
    out.push(", \"").push(key).push("_exact\": \"").exact(number).push("\"");
}

fn flag(flag: bool) -> &'static str {
    if flag { "true" } else { "false" }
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
    game_number(out.push("{\"capacity\": "), game.capacity());
    for &owner in Owner::ALL {
        out.push(",\n \"").push(owner.as_str()).push("\": [");
        for (index, item) in game.items().iter().filter(|item| item.owner == owner).enumerate() {
            let is_plain = item.name.is_none() && item.profit == item.weight;
            out.push(if index == 0 { "" } else { "," });
            match is_plain {
                true => game_number(out.push(if index == 0 { "" } else { " " }), &item.weight),
                false => game_item(out.push("\n  "), item),
            }
            out.pass_on()?;
        }
        out.push("]");
    }
    out.push("}\n");
    Ok(())
}

fn game_item(out: &mut Sink, item: &Item) {
    out.push("{");
    if let Some(name) = &item.name {
        string(out.push("\"name\": "), name);
        out.push(", ");
    }
    game_number(out.push("\"weight\": "), &item.weight);
    game_number(out.push(", \"profit\": "), &item.profit);
    out.push("}");
}

/// A fraction goes into quotes.
fn game_number(out: &mut Sink, number: &Number) {
    let start = out.text.len();
    if !number.push_exact(&mut out.text) {
        out.push("\"").text.insert(start, '"');
    }
}
