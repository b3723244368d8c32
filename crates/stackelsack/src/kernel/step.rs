//! The greatest common divisor of two fractions.

use dashu_base::Gcd;
use dashu_ratio::RBig;

/// The largest number of which both are multiples; 0 if both are 0.
pub(crate) fn common_step(a: &RBig, b: &RBig) -> RBig {
    if a == b && *a >= RBig::ZERO {
        return a.clone();
    }
    let above = (a.numerator() * b.denominator()).gcd(b.numerator() * a.denominator());
    RBig::from_parts(above.into(), a.denominator() * b.denominator())
}
