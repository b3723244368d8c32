//! The inner loop of every bit table: `row |= row << shift`, in the widest vectors that the processor has.
#![allow(unsafe_code)]

/// Asking which processor this is can take a virtual machine longer than passing over this many words.
const LITTLE_WORK: usize = 1 << 17;

/// A set of instructions that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vectors(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Vectors {
    /// All that can run here, the widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vbmi2"))
                .then_some(Kind::Avx512),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Kind::Avx2),
            Some(Kind::Portable),
        ]
        .into_iter()
        .flatten()
        .map(Self)
    }

    /// The quickest choice for passes over this many words in all.
    pub fn for_work(words: usize) -> Self {
        let widest = if words < LITTLE_WORK { None } else { Self::available().next() };
        widest.unwrap_or(Self(Kind::Portable))
    }

    /// `row |= row << shift`, for the words from `first` on. The words below `first` are only read.
    pub fn shift_or(self, row: &mut [u64], first: usize, shift: usize) {
        let (words, bits) = (shift / 64, (shift % 64) as u32);
        // The word at `words` has no lower neighbour to take bits from.
        let floor = first.max(words + 1);
        if floor < row.len() {
            match self.0 {
                Kind::Portable => portable(row, floor, words, bits),
                // SAFETY: a `Vectors` of this kind is only made where the feature was detected.
                #[cfg(target_arch = "x86_64")]
                Kind::Avx2 => unsafe { x86::avx2(row, floor, words, bits) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Kind::Avx512 => unsafe { x86::avx512(row, floor, words, bits) },
            }
        }
        if (first..row.len()).contains(&words) {
            row[words] |= row[0] << bits;
        }
    }

    /// `row |= other`, as far as both reach.
    pub fn or(self, row: &mut [u64], other: &[u64]) {
        match self.0 {
            Kind::Portable => plain_or(row, other),
            // SAFETY: a `Vectors` of this kind is only made where the feature was detected.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { x86::avx2_or(row, other) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { x86::avx512_or(row, other) },
        }
    }
}

#[inline(always)]
fn plain_or(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

#[inline(always)]
fn joined(high: u64, low: u64, bits: u32) -> u64 {
    high << bits | low >> 1 >> (63 - bits)
}

/// All versions go downwards, so that each word is read before it is written.
#[inline(always)]
fn word_by_word(row: &mut [u64], floor: usize, words: usize, bits: u32) {
    for index in (floor..row.len()).rev() {
        row[index] |= joined(row[index - words], row[index - words - 1], bits);
    }
}

/// Copying a block out first lets the compiler use whatever vectors the target always has.
fn portable(row: &mut [u64], floor: usize, words: usize, bits: u32) {
    const BLOCK: usize = 8;
    let mut end = row.len();
    while end >= floor + BLOCK {
        end -= BLOCK;
        let source = &row[end - words - 1..][..=BLOCK];
        let shifted: [u64; BLOCK] = std::array::from_fn(|lane| joined(source[lane + 1], source[lane], bits));
        plain_or(&mut row[end..][..BLOCK], &shifted);
    }
    word_by_word(&mut row[..end], floor, words, bits);
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{plain_or, word_by_word};

    /// Does the words above the last multiple of `lanes` in memory, so that no store straddles a cache
    /// line, and returns where they start.
    #[inline(always)]
    fn align_end(row: &mut [u64], floor: usize, words: usize, bits: u32, lanes: usize) -> usize {
        let end = row.len().saturating_sub(row.as_ptr_range().end.addr() / 8 % lanes).max(floor);
        word_by_word(row, end, words, bits);
        end
    }

    // Both versions take each word's lower neighbour from the next block's load, not from a second unaligned
    // one: loads that straddle cache lines are what limits this loop.

    #[target_feature(enable = "avx2")]
    pub fn avx2(row: &mut [u64], floor: usize, words: usize, bits: u32) {
        assert!(words < floor && floor <= row.len());
        let mut end = align_end(row, floor, words, bits, 4);
        let (up, down) = (_mm256_set1_epi64x(bits.into()), _mm256_set1_epi64x((64 - bits).into()));
        let start = row.as_mut_ptr();
        if end >= floor + 20 {
            // SAFETY: a round goes down by 16 words and reads `words + 4` below that, which stays in the row
            // as `end >= floor + 20` and `floor > words`. Nothing is touched beyond the first `end` words.
            unsafe {
                let mut high = _mm256_loadu_si256(start.add(end - 4 - words).cast());
                while end >= floor + 20 {
                    for _ in 0..4 {
                        end -= 4;
                        let next = _mm256_loadu_si256(start.add(end - 4 - words).cast());
                        let low =
                            _mm256_alignr_epi8::<8>(high, _mm256_permute2x128_si256::<0x21>(next, high));
                        let shifted =
                            _mm256_or_si256(_mm256_sllv_epi64(high, up), _mm256_srlv_epi64(low, down));
                        let target = start.add(end).cast();
                        _mm256_storeu_si256(target, _mm256_or_si256(_mm256_loadu_si256(target), shifted));
                        high = next;
                    }
                }
            }
        }
        word_by_word(&mut row[..end], floor, words, bits);
    }

    #[target_feature(enable = "avx512f,avx512vbmi2")]
    pub fn avx512(row: &mut [u64], floor: usize, words: usize, bits: u32) {
        assert!(words < floor && floor <= row.len());
        let mut end = align_end(row, floor, words, bits, 8);
        let up = _mm512_set1_epi64(bits.into());
        let start = row.as_mut_ptr();
        if end >= floor + 16 {
            // SAFETY: a round goes down by 8 words and reads `words + 8` below that, which stays in the row
            // as `end >= floor + 16` and `floor > words`. Nothing is touched beyond the first `end` words.
            unsafe {
                let mut high = _mm512_loadu_si512(start.add(end - 8 - words).cast());
                while end >= floor + 16 {
                    end -= 8;
                    let next = _mm512_loadu_si512(start.add(end - 8 - words).cast());
                    let shifted = _mm512_shldv_epi64(high, _mm512_alignr_epi64::<7>(high, next), up);
                    let target = start.add(end).cast();
                    _mm512_storeu_si512(target, _mm512_or_si512(_mm512_loadu_si512(target), shifted));
                    high = next;
                }
            }
        }
        word_by_word(&mut row[..end], floor, words, bits);
    }

    #[target_feature(enable = "avx2")]
    pub fn avx2_or(row: &mut [u64], other: &[u64]) {
        plain_or(row, other);
    }

    #[target_feature(enable = "avx512f")]
    pub fn avx512_or(row: &mut [u64], other: &[u64]) {
        plain_or(row, other);
    }
}
