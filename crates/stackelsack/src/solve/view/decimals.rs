//! Prices that are short in the user's numbers, though they are counted in whole units.

use dashu_base::Abs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Problem;
use crate::number::power_of_ten;

/// 1, 0.1, 0.01 and so on, in numbers of which `one` is 1.
pub(in crate::solve) fn steps(one: RBig) -> impl Iterator<Item = RBig> {
    std::iter::successors(Some(one), |step| Some(step / RBig::from(10u8)))
}

impl Problem<'_> {
    /// What the user sees as 1, 0.1, 0.01 and so on.
    pub fn decimal_steps(&self) -> impl Iterator<Item = RBig> {
        steps(RBig::ONE / self.price_unit)
    }

    /// A float's own decimals run to dozens of places, so a bound is rounded up to about twelve digits.
    pub fn shortened(&self, bound: RBig) -> RBig {
        if bound.denominator().is_one() {
            return bound;
        }
        self.shortest_between(&bound, &(&bound + bound.clone().abs() / RBig::from(10u64.pow(12))))
    }

    /// The largest step up to `most` (above 0) that the user sees as 1, 0.1, 0.01 or the like.
    pub fn nudge(&self, most: &RBig) -> RBig {
        let most = most * self.price_unit;
        let (mut reach, mut places) = (most.numerator().clone(), 0);
        while reach < *most.denominator().as_ibig() {
            (reach, places) = (reach * 10u8, places + 1);
        }
        RBig::from_parts(IBig::ONE, power_of_ten(places)) / self.price_unit
    }

    /// The least price above `low` that the user sees as 1, 10, 100 or the like.
    pub fn power_of_ten_above(&self, low: &RBig) -> RBig {
        let whole = (low * self.price_unit).floor();
        let digits = if whole.is_zero() { 0 } else { whole.to_string().len() };
        RBig::from(power_of_ten(digits)) / self.price_unit
    }

    /// A price strictly between `low` and `high` that the user sees with the fewest decimals; the lowest
    /// of those. `low` must be below `high`.
    pub fn shortest_between(&self, low: &RBig, high: &RBig) -> RBig {
        debug_assert!(low < high);
        let (low, high) = (low * self.price_unit, high * self.price_unit);
        let mut scale = UBig::ONE;
        loop {
            let digits = low.numerator() * &scale / low.denominator() + IBig::ONE;
            if &digits * high.denominator() < high.numerator() * &scale {
                return RBig::from_parts(digits, scale) / self.price_unit;
            }
            scale *= 10u8;
        }
    }
}

/// Prices that are multiples of one decimal step. This picks prices as short as those of
/// [`Problem::shortest_between`], but with one division each, which counts at 100,000 items.
pub(in crate::solve) struct Grid {
    step: RBig,
    /// How many steps beyond the nearest a price may take to end in a 0.
    spare_steps: u8,
}

impl Grid {
    /// No price will be more than `leeway`, which is above 0, from its limit.
    pub fn new(problem: &Problem, leeway: &RBig) -> Self {
        let step = problem.nudge(leeway);
        let has_decimals = !problem.in_user_units(step.clone()).is_one();
        let steps = u8::try_from((leeway / &step).floor()).ok().filter(|_| has_decimals);
        Self { step, spare_steps: steps.map_or(0, |steps| steps - 1) }
    }

    /// A price above `amount × rate`.
    pub fn above(&self, amount: i128, rate: &RBig) -> RBig {
        let (above, below) = self.in_steps(amount, rate);
        let nearest = above / below + 1u8;
        let to_round = (10 - &nearest % 10u8) % 10;
        self.price(if to_round <= self.spare_steps { nearest + to_round } else { nearest })
    }

    /// A price below `amount × rate`, or 0 if that is 0.
    pub fn below(&self, amount: i128, rate: &RBig) -> RBig {
        let (above, below) = self.in_steps(amount, rate);
        if above.is_zero() {
            return RBig::ZERO;
        }
        let nearest = (above - 1u8) / below;
        let to_round = &nearest % 10u8;
        self.price(if to_round <= self.spare_steps { nearest - to_round } else { nearest })
    }

    fn in_steps(&self, amount: i128, rate: &RBig) -> (UBig, UBig) {
        let size = |number: &IBig| number.clone().into_parts().1;
        let above = UBig::from(amount.unsigned_abs()) * size(rate.numerator()) * self.step.denominator();
        (above, size(self.step.numerator()) * rate.denominator())
    }

    fn price(&self, steps: UBig) -> RBig {
        RBig::from_parts(steps * self.step.numerator(), self.step.denominator().clone())
    }
}
