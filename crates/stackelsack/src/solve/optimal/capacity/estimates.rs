//! What the heuristics go by where prices are weights.

use super::Capacity;
use crate::kernel::float::rough;
use crate::kernel::knapsack::Pair;
use crate::solve::optimal::case::Estimates;
use crate::solve::optimal::market::Strategy;
use crate::solve::optimal::node::Span;

impl Estimates for Capacity<'_> {
    fn around(&self, strategy: &Strategy) -> i128 {
        let value: i128 = strategy.value.floor().try_into().expect("no value is above the capacity");
        self.alone.position(self.market.capacity - value - strategy.weight()) as i128
    }

    fn excess(&self, span: Span, multiplier: f64, set: Pair<f64>) -> f64 {
        set.value - rough(self.room(if multiplier > 1.0 { span.first } else { span.last }))
    }

    fn estimate(&self, case: i128, flat_rate: f64) -> f64 {
        let (leader, room) = (&self.market.leader, rough(self.room(case)));
        let short = || -flat_rate * rough(leader.total().value) - rough(leader.total().weight);
        leader.least_weight((room / -flat_rate) as i128).map_or_else(short, |weight| room - rough(weight))
    }

    fn score(&self, case: i128, set: Pair<f64>, _: f64) -> Option<f64> {
        (set.value > rough(self.room(case))).then(|| rough(self.room(case) - set.weight))
    }

    fn case_of(&self, case: i128, _: i128) -> i128 {
        case
    }
}
