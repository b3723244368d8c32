//! The subset sums after each size that was added, one bit each.

use crate::kernel::knapsack::vectorised;

pub(super) struct Sums {
    words: Vec<u64>,
    /// A row starts with a word for the sums below 0.
    stride: usize,
    sizes: Vec<usize>,
}

impl Sums {
    pub fn new(longest: usize) -> Self {
        let stride = longest / 64 + 2;
        let mut words = vec![0; stride];
        words[1] = 1;
        Self { words, stride, sizes: Vec::new() }
    }

    /// Keeps the first `count` sizes.
    pub fn truncate(&mut self, count: usize) {
        self.words.truncate((count + 1) * self.stride);
        self.sizes.truncate(count);
    }

    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The length of all rows together.
    pub fn words(&self) -> usize {
        self.words.len()
    }

    /// The sums of all sizes.
    pub fn row(&self) -> &[u64] {
        &self.words[self.sizes.len() * self.stride + 1..]
    }

    /// The size is at most one above the longest sum.
    pub fn add(&mut self, size: usize) {
        let end = self.words.len();
        self.words.extend_from_within(end - self.stride..);
        let (last, next) = self.words[end - self.stride..].split_at_mut(self.stride);
        vectorised(
            #[inline(always)]
            || {
                for ((word, low), high) in next[1 + size / 64..].iter_mut().zip(&*last).zip(&last[1..]) {
                    *word |= high << (size % 64) | low >> 1 >> (63 - size % 64);
                }
            },
        );
        self.sizes.push(size);
    }

    fn had(&self, count: usize, sum: usize) -> bool {
        self.words[count * self.stride + 1 + sum / 64] >> (sum % 64) & 1 == 1
    }

    pub fn reaches(&self, sum: usize) -> bool {
        self.had(self.sizes.len(), sum)
    }

    /// The earliest sizes that make the sum, the last of them first.
    pub fn trace(&self, mut sum: usize) -> Vec<usize> {
        let mut is_needed = |at: &usize| {
            let is_needed = !self.had(*at, sum);
            sum -= if is_needed { self.sizes[*at] } else { 0 };
            is_needed
        };
        (0..self.sizes.len()).rev().filter(|at| is_needed(at)).collect()
    }
}
