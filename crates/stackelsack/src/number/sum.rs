//! The sum of many fractions.
//!
//! Each fractional buyer can bring a denominator of its own, so that a total is as long as all its terms together. Adding
//! them one by one would run Euclid's algorithm on each partial sum. Here they are added by halves, and it runs once.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// Up to so many machine words in a denominator, Euclid's algorithm is quicker than going by halves.
const SHORT: usize = 128;

pub(crate) fn sum(terms: impl IntoIterator<Item = RBig>) -> RBig {
    let length = |part: &RBig| part.denominator().as_words().len();
    let (mut parts, mut rest) = (Vec::<RBig>::new(), RBig::ZERO);
    for term in terms {
        rest += term;
        // A part joins the one before it once it is as long, like a carry, so that both sides of a sum are alike.
        if length(&rest) > 2 {
            let mut part = std::mem::take(&mut rest);
            while let Some(last) = parts.pop_if(|last| length(last) <= SHORT.min(length(&part) * 3 / 2)) {
                part += last;
            }
            parts.push(part);
        }
    }
    if parts.len() <= 1 {
        return parts.into_iter().fold(rest, |sum, part| sum + part);
    }
    parts.push(rest);
    let (numerator, denominator) = over_the_product(&parts);
    RBig::from_parts(numerator, denominator)
}

/// The sum of the parts, over the product of their denominators.
fn over_the_product(parts: &[RBig]) -> (IBig, UBig) {
    if let [part] = parts {
        return part.clone().into_parts();
    }
    let (first, second) = parts.split_at(parts.len() / 2);
    let ((a, b), (c, d)) = (over_the_product(first), over_the_product(second));
    (a * &d + c * &b, b * d)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::random::Random;

    fn fractions(count: usize, range: usize) -> Vec<RBig> {
        let mut random = Random::seeded([count as u64]);
        let mut number = || 1 + random.index(range);
        (0..count).map(|_| RBig::from_parts(IBig::from(number()) - range / 2, number().into())).collect()
    }

    #[test]
    fn a_sum_by_halves_is_the_plain_one_in_lowest_terms() {
        for (count, range) in
            [(0, 9), (1, 9), (50, 9), (3000, 2000), (3000, 100_000), (40, 1 << 30), (2000, 1 << 30)]
        {
            let terms = fractions(count, range);
            let plain = terms.iter().fold(RBig::ZERO, |sum, term| sum + term);
            assert_eq!(sum(terms).into_parts(), plain.into_parts(), "{count} up to {range}");
        }
    }

    #[test]
    fn long_terms_that_cancel_leave_nothing() {
        let terms = fractions(1500, 1 << 30);
        let both = || terms.iter().cloned().chain(terms.iter().map(|term| -term));
        assert_eq!(sum(both()).into_parts(), (IBig::ZERO, UBig::ONE));
        assert_eq!(sum(both().chain([terms[7].clone()])).into_parts(), terms[7].clone().into_parts());
    }
}
