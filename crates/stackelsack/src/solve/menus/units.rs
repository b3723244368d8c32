//! Counts exact amounts in a unit that makes them whole floats: exactly where it can, else rounded outwards.

use dashu_ratio::RBig;

use crate::kernel::gcd;
use crate::kernel::multiple_choice::MAX_TOTAL;

/// An exact amount as a float, and in short terms if it has them.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub rough: f64,
    terms: Option<[u64; 2]>,
}

impl Amount {
    pub fn new(exact: &RBig) -> Self {
        let terms = i64::try_from(exact.numerator()).ok().zip(u64::try_from(exact.denominator()).ok());
        Self {
            rough: terms.map_or_else(|| exact.to_f64().value(), |(above, below)| above as f64 / below as f64),
            terms: terms.map(|(above, below)| [above.unsigned_abs(), below]),
        }
    }
}

pub(super) struct Unit {
    pub exact: RBig,
    rough: f64,
    /// Whether every amount is a multiple of it.
    pub divides_all: bool,
}

impl Unit {
    /// For these amounts, of which no sum that matters passes `total`.
    pub fn new(mut amounts: impl Iterator<Item = Amount>, total: f64) -> Self {
        let common = amounts.try_fold([0u64, 1], |[above, below], amount| {
            let [own_above, own_below] = amount.terms?;
            Some([gcd(own_above, above), below.checked_mul(own_below / gcd(below, own_below))?])
        });
        match common.map(|[above, below]| (above.max(1), below)) {
            Some((above, below)) if total * (below as f64 / above as f64) < MAX_TOTAL => Self {
                exact: RBig::from_parts(above.into(), below.into()),
                rough: above as f64 / below as f64,
                divides_all: true,
            },
            _ => {
                let rough = (total / MAX_TOTAL).clamp(1e-290, 1e290).log2().ceil().exp2();
                Self { exact: RBig::try_from(rough).unwrap_or(RBig::ONE), rough, divides_all: false }
            }
        }
    }

    /// Below 2^44 a float is off by far less than a half, so rounding gives the count, or one within 1 of it.
    pub fn at_least(&self, amount: Amount) -> f64 {
        (amount.rough / self.rough).round() + f64::from(!self.divides_all)
    }

    pub fn at_most(&self, amount: Amount) -> f64 {
        (amount.rough / self.rough).round() - f64::from(!self.divides_all)
    }

    /// The whole units in any number. Beyond the totals it is only known to be huge.
    pub fn floor(&self, number: &RBig) -> f64 {
        (number / &self.exact).floor().to_f64().value().clamp(-8.0 * MAX_TOTAL, 8.0 * MAX_TOTAL)
    }
}
