//! Where the rivals' efficiencies are simple fractions, values are too, and a bound just above one is a tie.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::kernel::real::Ratio;
use crate::kernel::{Value, gcd};

/// A finer grain is lost in the rounding of the bounds.
const FINEST: u128 = 1 << 24;

/// Values are multiples of one over this number, if there is one.
#[derive(Clone, Copy)]
pub(super) struct Grain(Option<u128>);

impl Grain {
    /// For the strategies whose slots have these rates.
    pub fn of<'a>(rates: impl IntoIterator<Item = &'a Ratio>, prices_weights: bool) -> Self {
        Self(rates.into_iter().try_fold(1, |common, rate| {
            let [above, below] = [rate.numerator, rate.denominator].map(i128::unsigned_abs);
            let denominator = if prices_weights { above } else { below } / gcd(above, below);
            denominator.checked_mul(common / gcd(common, denominator)).filter(|&common| common <= FINEST)
        }))
    }

    /// A bound that is not above this rules out every value above the incumbent.
    pub fn cutoff(self, incumbent: &Value) -> f64 {
        let Some(grain) = self.0 else { return incumbent.low };
        let next = RBig::from_parts((&incumbent.exact * RBig::from(grain)).floor() + IBig::ONE, grain.into());
        Value::new(next).low.next_down().max(incumbent.low)
    }
}
