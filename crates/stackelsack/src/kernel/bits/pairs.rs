//! The weights that two disjoint subsets can have together, one bit for each pair.

use super::row::{highest_in, meet, words_for};
use super::shift_or::Vectors;
use crate::budget::{Meter, Stop};

/// The highest weights that the table tells about. The first set's weight picks the row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape<N> {
    pub first: N,
    pub second: N,
    pub together: N,
}

impl Shape<u128> {
    /// A little more than the memory of one table. [`PairTable::subsets`] holds two.
    pub fn bytes(self) -> f64 {
        let (rows, columns) = (self.first as f64 + 1.0, self.second as f64 + 1.0);
        let corner = (self.first + self.second).saturating_sub(self.together) as f64;
        (rows * columns - corner * corner / 2.0) / 8.0 + rows * 24.0
    }

    /// For a shape whose memory has been granted.
    pub fn narrow(self) -> Shape<usize> {
        Shape { first: self.first as usize, second: self.second as usize, together: self.together as usize }
    }
}

pub(crate) struct PairTable {
    shape: Shape<usize>,
    words: Vec<u64>,
    /// Where each row starts in `words`, and where the last one ends.
    starts: Vec<usize>,
    /// Whether the first set can have this weight at all. Other rows are never touched.
    in_use: Vec<bool>,
}

impl PairTable {
    /// Neither `shape.first` nor `shape.second` may pass `shape.together`.
    pub fn of(weights: &[usize], shape: Shape<usize>, meter: &Meter) -> Result<Self, Stop> {
        let mut starts = vec![0];
        for row in 0..=shape.first {
            starts.push(starts[row] + words_for(shape.second.min(shape.together - row)));
            meter.spend(2)?;
        }
        let mut words = vec![0; starts[shape.first + 1]];
        let mut in_use = vec![false; shape.first + 1];
        (words[0], in_use[0]) = (1, true);

        let vectors = Vectors::for_work(words.len().saturating_mul(weights.len()));
        let mut reach = 0;
        for &weight in weights.iter().filter(|&&weight| (1..=shape.together).contains(&weight)) {
            reach = (reach + weight).min(shape.together);
            for row in (0..=reach.min(shape.first)).rev() {
                let (below, rest) = words.split_at_mut(starts[row]);
                let length = words_for(shape.second.min(reach - row));
                if in_use[row] {
                    vectors.shift_or(&mut rest[..length], 0, weight);
                }
                if let Some(source) = row.checked_sub(weight).filter(|&source| in_use[source]) {
                    vectors.or(&mut rest[..length], &below[starts[source]..starts[source + 1]]);
                    in_use[row] = true;
                }
                meter.spend(if in_use[row] { 8 + length / 2 } else { 1 })?;
            }
        }
        Ok(Self { shape, words, starts, in_use })
    }

    fn row(&self, first: usize) -> &[u64] {
        &self.words[self.starts[first]..self.starts[first + 1]]
    }

    fn highest_second(&self, first: usize) -> Option<usize> {
        self.in_use[first].then(|| self.shape.second.min(self.shape.together - first))
    }

    /// The greatest weight from `low` to `high` that the second set can have beside a first of this weight.
    pub fn highest_in(&self, first: usize, low: usize, high: usize) -> Option<usize> {
        highest_in(self.row(first), low, high.min(self.highest_second(first)?))
    }

    /// For each weight, which of two sets with these reachable sums it belongs to, if any. It halves the
    /// weights as [`SumSet::subset`](super::SumSet::subset) does.
    pub fn subsets(weights: &[usize], sums: [usize; 2], meter: &Meter) -> Result<Vec<Option<usize>>, Stop> {
        let mut sets = vec![None; weights.len()];
        let mut parts = vec![(0..weights.len(), sums)];
        while let Some((part, [first, second])) = parts.pop() {
            if part.len() == 1 || first + second == 0 {
                if let Some(set) = [first, second].iter().position(|&sum| sum > 0) {
                    sets[part.start] = Some(set);
                }
                continue;
            }
            let (middle, shape) =
                (part.start.midpoint(part.end), Shape { first, second, together: first + second });
            let low = Self::of(&weights[part.start..middle], shape, meter)?;
            let high = Self::of(&weights[middle..part.end], shape, meter)?;
            let mut rows = (0..=first).filter(|&row| low.in_use[row] && high.in_use[first - row]);
            let share = loop {
                let row = rows.next().expect("a reachable pair splits between the halves");
                meter.spend(words_for(second))?;
                if let Some(column) = meet(low.row(row), high.row(first - row), second) {
                    break [row, column];
                }
            };
            parts.extend([
                (part.start..middle, share),
                (middle..part.end, [first - share[0], second - share[1]]),
            ]);
        }
        Ok(sets)
    }
}
