//! Reading a row of bits.

pub(super) fn words_for(highest_bit: usize) -> usize {
    highest_bit / 64 + 1
}

/// The 64 bits from `first` on, with zeros beyond the row.
fn word_at(row: &[u64], first: usize) -> u64 {
    let word = |index: usize| u128::from(row.get(index).copied().unwrap_or(0));
    ((word(first / 64 + 1) << 64 | word(first / 64)) >> (first % 64)) as u64
}

/// The 64 bits from `last` downwards, with zeros below the row.
fn word_down_from(row: &[u64], last: usize) -> u64 {
    let first = last.saturating_sub(63);
    (word_at(row, first) << (63 - (last - first))).reverse_bits()
}

/// The first set bit among `count`, given the 64 bits from each multiple of 64 on.
fn first_set(count: usize, word: impl Fn(usize) -> u64) -> Option<usize> {
    let (offset, word) =
        (0..count).step_by(64).map(|offset| (offset, word(offset))).find(|(_, word)| *word != 0)?;
    Some(offset + word.trailing_zeros() as usize).filter(|&bit| bit < count)
}

pub(super) fn lowest_in(row: &[u64], low: usize, high: usize) -> Option<usize> {
    first_set((high + 1).saturating_sub(low), |offset| word_at(row, low + offset)).map(|offset| low + offset)
}

pub(super) fn highest_in(row: &[u64], low: usize, high: usize) -> Option<usize> {
    first_set((high + 1).saturating_sub(low), |offset| word_down_from(row, high - offset))
        .map(|offset| high - offset)
}

/// A bit of `first` that, with some bit of `second`, adds up to `sum`.
pub(super) fn meet(first: &[u64], second: &[u64], sum: usize) -> Option<usize> {
    first_set(sum + 1, |offset| word_at(first, offset) & word_down_from(second, sum - offset))
}
