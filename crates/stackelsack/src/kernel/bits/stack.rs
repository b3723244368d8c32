//! The subset sums after each size that was added, one bit each.

use super::row::words_for;
use super::shift_or::Vectors;

/// Sizes come and go as on a stack.
pub(crate) struct SumStack {
    vectors: Vectors,
    words: Vec<u64>,
    /// The words of one row.
    stride: usize,
    sizes: Vec<usize>,
}

impl SumStack {
    pub fn new(longest: usize) -> Self {
        let stride = words_for(longest);
        let mut words = vec![0; stride];
        words[0] = 1;
        Self { vectors: Vectors::for_work(usize::MAX), words, stride, sizes: Vec::new() }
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
        &self.words[self.sizes.len() * self.stride..]
    }

    pub fn add(&mut self, size: usize) {
        let end = self.words.len();
        self.words.extend_from_within(end - self.stride..);
        self.vectors.shift_or(&mut self.words[end..], 0, size);
        self.sizes.push(size);
    }

    fn had(&self, count: usize, sum: usize) -> bool {
        self.words[count * self.stride + sum / 64] >> (sum % 64) & 1 == 1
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
