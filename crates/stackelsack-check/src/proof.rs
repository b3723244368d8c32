//! Walks through the spans of a proof, and checks those that one rate settles.

use crate::claim::{Claim, Item, total};
use crate::limits::{NUMBER, OPEN_SPANS};
use crate::refusal::{Fault, ShouldStop, go_on, require};
use crate::rivals::Rivals;
use crate::span::{Game, Span};
use crate::tokens::Tokens;
use crate::tree;

pub fn check(claim: &Claim, tokens: &mut Tokens, should_stop: ShouldStop) -> Result<(), Fault> {
    // A file that was cut short need not wait for all its steps.
    if tokens.clone().last() != b"end" {
        tokens.last();
        return Err(Fault::Broken("the file does not finish with `end`"));
    }
    if tokens.clone().next() == b"plain" {
        tokens.next();
        let most = if claim.model.sells_room() { claim.capacity } else { total(&claim.leader).profit };
        require(most <= claim.bound.numerator / claim.bound.denominator, "the plain bound is higher")?;
    } else {
        spans(&Game::new(claim, Rivals::new(claim, should_stop)?), tokens, should_stop)?;
    }
    tokens.word("end")?;
    require(tokens.next().is_empty(), "something follows `end`")
}

fn spans(game: &Game, tokens: &mut Tokens, should_stop: ShouldStop) -> Result<(), Fault> {
    // The spans that are not proved yet, with the next one last. Together they hold every case that is left.
    let mut open = vec![0..=game.last_case()];
    let mut tables = Default::default();
    while let Some(cases) = open.pop() {
        go_on(should_stop)?;
        let (first, last) = cases.into_inner();
        let span = Span::new(game, first, last);
        match tokens.next() {
            b"split" => {
                let middle = tokens.number(first + 1..=last)?;
                open.extend([middle..=last, first..=middle - 1]);
                require(open.len() <= OPEN_SPANS, "too many spans are open")?;
            }
            b"empty" => require(is_empty(&span), "the span is not empty")?,
            b"singly" => {
                let gain = by_rate(&span, tokens, |item| span.gain(item))?;
                require(gain <= span.goal.numerator / span.goal.denominator, "the gains are too high")?;
            }
            b"jointly" => {
                let profit = by_rate(&span, tokens, |item| item.profit)?;
                require(span.is_too_poor(profit), "the profits are too high")?;
            }
            b"tree" => tree::check(span, &mut tables, tokens, should_stop)?,
            _ => return Err(Fault::Broken("expected `split`, `empty`, `singly`, `jointly` or `tree`")),
        }
    }
    Ok(())
}

/// A sold set weighs no more than all admitted items, and a multiple of what divides each of them.
fn is_empty(span: &Span) -> bool {
    let weights = span.game.items.iter().filter(|&&item| span.admits(item)).map(|item| item.weight);
    let most = span.heaviest.min(weights.clone().sum());
    most - most.rem_euclid(weights.fold(0, gcd).max(1)) < span.lightest
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// No sold set has a higher total of `value`. Each unit of weight is charged a rate, which is then refunded.
fn by_rate(span: &Span, tokens: &mut Tokens, value: impl Fn(Item) -> i128) -> Result<i128, Fault> {
    let (rate, per) = (tokens.number(-NUMBER..=NUMBER)?, tokens.number(1..=NUMBER)?);
    let admitted = span.game.items.iter().filter(|&&item| span.admits(item));
    let kept: i128 = admitted.map(|&item| (per * value(item) - rate * item.weight).max(0)).sum();
    let refund = rate * if rate > 0 { span.heaviest } else { span.lightest };
    Ok((kept + refund).div_euclid(per))
}
