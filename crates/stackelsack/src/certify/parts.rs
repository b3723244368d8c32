//! The step `parts`: amounts from the LP, brought within the checker's limits and valued as the checker does.

use std::borrow::Cow;

use stackelsack_check::limits::NUMBER;
use stackelsack_check::{Fraction, Item};

use super::span::{Admitted, Span};
use super::text::Text;
use crate::kernel::cover::Amounts;

struct Part<'a> {
    amount: i128,
    /// Positions among the sold items.
    set: Cow<'a, [u32]>,
    demand: i128,
}

pub(super) struct Parts<'a> {
    denominator: i128,
    parts: Vec<Part<'a>>,
}

impl<'a> Parts<'a> {
    pub fn new(
        span: &Span,
        sold: &[Admitted],
        denominator: u64,
        amounts: impl Iterator<Item = (u64, &'a [u32])>,
    ) -> Self {
        let total = |set: &[u32], of: &dyn Fn(Item) -> i128| -> i128 {
            set.iter().map(|&at| of(sold[at as usize].item)).sum()
        };
        let part = |amount: u64, set: Cow<'a, [u32]>| Part {
            amount: amount.into(),
            demand: span.demand.of(total(&set, &|item| span.size(item))),
            set,
        };
        let mut parts: Vec<_> = amounts.map(|(amount, set)| part(amount, set.into())).collect();
        // The demands of a single case can pass the cap of an item that its span admits, which the LP does not expect.
        let is_too_dear = |one: &Admitted| span.demand.of(span.size(one.item)) > span.in_cover(one.item).cap;
        parts.extend(sold.iter().position(is_too_dear).map(|at| part(0, vec![at as u32].into())));
        let is_unpayable = |part: &Part| part.demand > total(&part.set, &|item| span.in_cover(item).cap);
        if let Some(at) = parts.iter().position(is_unpayable) {
            // Each unit of its amount costs 1 or more, and this many cost more than all profits.
            let amount = span.market.statement.plain_bound().max(1);
            return Self { denominator: 1, parts: vec![Part { amount, ..parts.swap_remove(at) }] };
        }
        // An item alone need not be listed: what the parts leave of it pays its own demand.
        parts.retain(|part| part.set.len() > 1);
        let largest = parts.iter().map(|part| part.amount).sum::<i128>().max(denominator.into());
        let excess = (largest - 1) / NUMBER + 1;
        if excess > 1 {
            parts.iter_mut().for_each(|part| part.amount /= excess);
        }
        parts.retain(|part| part.amount > 0);
        Self { denominator: (i128::from(denominator) / excess).max(1), parts }
    }

    /// Whether these amounts may lose digits on their way into a step.
    pub fn are_too_long(Amounts { denominator, parts }: &Amounts) -> bool {
        parts.iter().map(|(amount, _)| i128::from(*amount)).sum::<i128>().max((*denominator).into()) > NUMBER
    }

    /// The span's goal plus what the sold items are paid at least, rounded down.
    pub fn goal_with_payments(&self, span: &Span, sold: &[Admitted]) -> i128 {
        let (mut paid, mut left) = (0, vec![self.denominator; sold.len()]);
        for Part { amount, set, demand } in &self.parts {
            paid += amount * demand;
            set.iter().for_each(|&at| left[at as usize] -= amount);
        }
        for (one, left) in sold.iter().zip(left).filter(|(_, left)| *left != 0) {
            paid += left
                * if left > 0 { span.demand.of(span.size(one.item)) } else { span.in_cover(one.item).cap };
        }
        let Fraction { numerator, denominator } = span.goal;
        let scaled_rest = numerator % denominator * self.denominator / denominator;
        numerator / denominator + (scaled_rest + paid).div_euclid(self.denominator)
    }

    pub fn write(&self, sold: &[Admitted], text: &mut Text) {
        text.line("parts").number(self.denominator as u64).number(self.parts.len());
        for Part { amount, set, .. } in &self.parts {
            text.word("").number(*amount as u64).number(set.len());
            set.iter().for_each(|&at| _ = text.item(sold[at as usize].index));
        }
    }
}
