//! A quick test of whether a number may lie in one of many short intervals. It never says no wrongly.

use crate::kernel::Weight;

pub(super) struct Sieve<W> {
    bits: Vec<u64>,
    multiplier: u64,
    /// Numbers are told apart down to cells of `2^cell_bits`.
    cell_bits: usize,
    length: W,
}

impl<W: Weight> Sieve<W> {
    /// `words` is a power of two. Sieves with different odd multipliers err on different numbers.
    pub fn new(words: usize, multiplier: u64) -> Self {
        Self { bits: vec![0; words], multiplier, cell_bits: 0, length: W::zero() }
    }

    /// Holds the intervals from each start to `length` above it, and nothing else.
    pub fn hold(&mut self, starts: impl Iterator<Item = W>, length: W) {
        self.bits.fill(0);
        // With cells far longer than an interval, few intervals need a second bit.
        let width = 8 * size_of::<W>();
        let cell_bits =
            (width - length.leading_zeros() as usize + if length.is_zero() { 0 } else { 4 }).min(width - 1);
        (self.cell_bits, self.length) = (cell_bits, length);
        for start in starts {
            self.set(start);
            if (start ^ (start + self.length)) >> cell_bits != W::zero() {
                self.set(start + self.length);
            }
        }
    }

    #[inline]
    fn position(&self, number: W) -> (usize, u32) {
        let cell = (number >> self.cell_bits).wide();
        let hash = (cell as u64 ^ (cell >> 64) as u64).wrapping_mul(self.multiplier);
        ((hash >> 32) as usize & (self.bits.len() - 1), (hash >> 58) as u32)
    }

    #[inline]
    fn set(&mut self, number: W) {
        let (word, bit) = self.position(number);
        self.bits[word] |= 1 << bit;
    }

    #[inline]
    pub fn may_hold(&self, number: W) -> bool {
        let (word, bit) = self.position(number);
        self.bits[word] >> bit & 1 == 1
    }
}
