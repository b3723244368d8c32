//! Whole numbers of two widths, so that small games do not pay for large ones.

use std::fmt::Debug;
use std::hash::Hash;
use std::iter::Sum;

use num_traits::{NumAssign, PrimInt, Unsigned};

/// `u64` or `u128`.
pub(crate) trait Weight:
    PrimInt + Unsigned + NumAssign + Sum + Default + Debug + Hash + Into<u128> + From<u64> + Send + Sync + 'static
{
    /// The caller has checked that the number fits.
    fn narrow(number: u128) -> Self;

    fn wide(self) -> u128 {
        self.into()
    }

    /// As a position in a table, where any number too large for one is beyond its end.
    fn index(self) -> usize {
        self.to_usize().unwrap_or(usize::MAX)
    }
}

impl Weight for u64 {
    fn narrow(number: u128) -> Self {
        debug_assert!(number <= Self::MAX.into());
        number as Self
    }
}

impl Weight for u128 {
    fn narrow(number: u128) -> Self {
        number
    }
}

pub(crate) fn gcd<W: Weight>(mut a: W, mut b: W) -> W {
    while !b.is_zero() && !a.is_one() {
        (a, b) = (b, a % b);
    }
    a
}
