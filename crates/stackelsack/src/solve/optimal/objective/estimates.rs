//! What the heuristics go by in the objective model.

use super::Objective;
use crate::kernel::float::rough;
use crate::kernel::knapsack::Pair;
use crate::solve::optimal::case::Estimates;
use crate::solve::optimal::market::Strategy;
use crate::solve::optimal::node::Span;

impl Estimates for Objective<'_> {
    fn around(&self, strategy: &Strategy) -> i128 {
        strategy.weight()
    }

    fn excess(&self, span: Span, multiplier: f64, set: Pair<f64>) -> f64 {
        let (first, last) = (
            if multiplier > 0.0 { span.last } else { span.first },
            if multiplier < 0.0 { span.first } else { span.last },
        );
        rough(set.weight - set.weight.clamp(first, last))
    }

    fn estimate(&self, weight: i128, flat_rate: f64) -> f64 {
        rough(self.market.leader.most_value(weight)) - flat_rate * rough(weight)
    }

    fn score(&self, weight: i128, set: Pair<f64>, penalty: f64) -> Option<f64> {
        (set.weight <= weight).then(|| set.value - penalty * rough(weight - set.weight))
    }

    fn case_of(&self, _: i128, weight: i128) -> i128 {
        weight
    }
}
