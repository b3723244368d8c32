//! The items by falling gain per weight at some prices, and how many of them a span calls for.

use super::case::Estimates;
use super::item::Item;
use super::node::Span;
use crate::kernel::float::{rough, sort_by_falling};
use crate::kernel::knapsack::Pair;

pub(super) struct Ranking {
    /// Positions among the items. Those without weight come first.
    pub order: Vec<usize>,
    /// The weight and the gain of each, in that order.
    pub pairs: Vec<Pair<f64>>,
    /// The excess of the first 0, 1, 2, … items. It rises.
    excesses: Vec<f64>,
}

pub(super) struct Filled {
    pub count: f64,
    pub gain: f64,
}

fn efficiency(pair: &Pair<f64>) -> f64 {
    if pair.weight == 0 { f64::INFINITY } else { pair.value / rough(pair.weight) }
}

impl Ranking {
    pub fn new(cases: &impl Estimates, span: Span, items: &[Item], gains: &[f64]) -> Self {
        let pair = |at: &usize| Pair { weight: items[*at].weight, value: gains[*at] };
        let mut order: Vec<usize> = (0..items.len()).filter(|&at| gains[at].is_finite()).collect();
        sort_by_falling(&mut order, |at| efficiency(&pair(at)));
        let pairs: Vec<_> = order.iter().map(pair).collect();
        let (mut total, mut excesses) = (Pair::default(), vec![f64::NEG_INFINITY]);
        for pair in &pairs {
            total = total + *pair;
            excesses.push(if pair.weight == 0 {
                f64::NEG_INFINITY
            } else {
                cases.excess(span, efficiency(pair), total)
            });
        }
        Self { order, pairs, excesses }
    }

    /// The most items whose excess is no more than this.
    pub fn count_for(&self, excess: f64) -> usize {
        self.excesses.partition_point(|&reached| reached <= excess).max(1) - 1
    }

    /// A multiplier at which so many items are worth taking.
    pub fn multiplier_after(&self, count: usize) -> f64 {
        let past_all = || self.pairs.last().map_or(0.0, |last| efficiency(last).min(0.0));
        self.pairs.get(count).map_or_else(past_all, efficiency)
    }

    /// The items without excess, the last of them cut to fit.
    pub fn filled(&self) -> Filled {
        let count = self.count_for(0.0);
        let share =
            self.excesses.get(count + 1).map(|next| self.excesses[count] / (self.excesses[count] - next));
        let share = share.filter(|share| share.is_finite()).unwrap_or(0.0);
        let whole: f64 = self.pairs[..count].iter().map(|pair| pair.value).sum();
        Filled {
            count: count as f64 + share,
            gain: whole + self.pairs.get(count).map_or(0.0, |cut| share * cut.value),
        }
    }

    /// Whether about one item makes up for this excess.
    pub fn is_slight(&self, excess: f64) -> bool {
        self.count_for(-excess).abs_diff(self.count_for(0.0)) <= 1 && self.count_for(0.0) < self.order.len()
    }

    /// A multiplier that has about so much less excess than `multiplier` has.
    pub fn multiplier_to_shed(&self, multiplier: f64, excess: f64) -> f64 {
        let foreseen = self.multiplier_after(self.count_for(0.0));
        let weightless = self.pairs.partition_point(|pair| pair.weight == 0);
        let step = self
            .multiplier_after(self.count_for(-excess).max(weightless).max(self.count_for(0.0) / 4))
            - foreseen;
        // Items of one efficiency foretell no change at all, and a multiplier that is far off is best replaced.
        let step = step.abs().max(1e-2 * foreseen.abs().max(multiplier.abs()).max(0.1));
        if excess > 0.0 { foreseen.max(multiplier + step) } else { foreseen.min(multiplier - step) }
    }
}
