//! One attempt to prove a given bound: halves the cases until a Lagrangian bound or a tree settles each span.

use stackelsack_check::Fraction;

use super::market::Market;
use super::span::{Admitted, Span};
use super::table::{self, Table};
use super::text::Text;
use super::tree::Unproved;
use super::{multiplier, tree};
use crate::budget::{Meter, Stop};
use crate::solve::optimal::model;

const FEW_ITEMS: usize = 16;
/// A wide span of few items gets the steps of one table for so many of the trees that halving it could take.
const TREES_PER_TRY: i128 = 8;
const MOST_TABLES: i128 = 256;

/// The certificate, or why there is none.
pub(super) fn prove<'a>(
    market: &'a Market<'a>,
    bound: Fraction,
    meter: &'a Meter<'a>,
) -> Result<Result<String, Unproved>, Stop> {
    let mut text = Text::new(market.statement.head(bound), meter)?;
    let mut table = Table::new(meter)?;
    let mut open = vec![0..=market.last_case()];
    while let Some(cases) = open.pop() {
        let span = Span::new(market, *cases.start(), *cases.end(), bound);
        meter.spend(256 + 96 * market.items.len())?;
        text.reserve()?;
        let items = span.admitted();
        if is_settled_at_once(&span, &items, &mut text) {
            continue;
        }
        if let Some(steps) = steps_for_a_tree(&span, items.len()) {
            let start = text.len();
            match meter.within(steps, || tree::prove(span, items, &mut table, &mut text, meter))? {
                Some(Ok(())) => continue,
                // Where the weight is the case, the set that was found has had its exact demands.
                Some(Err(why)) if span.first == span.last || !market.prices_weights() => return Ok(Err(why)),
                Some(Err(_)) | None => text.truncate(start),
            }
        }
        let middle = middle(&span);
        text.line("split").number(middle);
        open.extend([middle..=span.last, span.first..=middle - 1]);
    }
    text.finish().map(Ok)
}

/// Writes the step, if there is one that needs no table.
fn is_settled_at_once(span: &Span, items: &[Admitted], text: &mut Text) -> bool {
    let most = span.heaviest.min(items.iter().map(|one| one.item.weight).sum());
    if most - most.rem_euclid(span.market.factor) < span.lightest {
        text.line("empty");
        return true;
    }
    let jointly = multiplier::best(span, items, |one| one.item.profit);
    if jointly.most <= span.too_poor {
        text.line("jointly").number(jointly.value).number(jointly.weight);
        return true;
    }
    let singly = multiplier::best(span, items, |one| one.gain);
    if singly.most <= span.goal.numerator / span.goal.denominator {
        text.line("singly").number(singly.value).number(singly.weight);
        return true;
    }
    false
}

/// The positions on φ of the least and the most that the follower keeps.
fn kept(span: &Span) -> [usize; 2] {
    let market = span.market;
    match market.prices_weights() {
        true => [span.first as usize, span.last as usize],
        false => {
            [span.last, span.first].map(|weight| market.alone.position(market.statement.capacity - weight))
        }
    }
}

/// The allowance for one tree over the whole span; `None` if it is better halved.
fn steps_for_a_tree(span: &Span, admitted: usize) -> Option<u64> {
    let (market, [least, most]) = (span.market, kept(span));
    let (width, whole) = match market.prices_weights() {
        true => (
            market.alone.steps()[most].weight - market.alone.steps()[least].weight,
            market.statement.capacity,
        ),
        false => (span.last - span.first, market.by_efficiency.total().weight),
    };
    let narrow = model::width_of_a_case(whole, market.items.len());
    if (least == most && width < market.factor) || narrow.is_some_and(|narrow| width <= narrow) {
        return Some(u64::MAX);
    }
    // Few items make few sets, and a span can have none at all. One poor tree is then cheaper than many good ones.
    let has_no_set = !market.prices_weights() && market.outline.heaviest(span.last) < span.first;
    let trees = match market.prices_weights() {
        true => (most - least) as i128,
        false => width / market.factor.max(narrow.unwrap_or(1)),
    };
    let tables = match trees / TREES_PER_TRY {
        tries if admitted <= FEW_ITEMS && tries > 0 => 1 + tries.min(MOST_TABLES) as u64,
        _ if has_no_set => 2,
        _ => return None,
    };
    Some(tables * table::steps(span, admitted))
}

/// The first case of the second half. Weights are split where the follower changes what it keeps.
fn middle(span: &Span) -> i128 {
    let (market, [least, most]) = (span.market, kept(span));
    if market.prices_weights() || least == most {
        return (span.first + span.last + 1) / 2;
    }
    market.statement.capacity - market.alone.steps()[(least + most).div_ceil(2)].weight + 1
}
