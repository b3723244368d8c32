//! The shift-or kernel beside a plain `a[i] |= b[i]` loop, in each instruction set.
//!
//! Both add the lower half of one row to its upper half, so they read and write the same words.

// The kernel is no part of the public surface, so the benchmark compiles its own copy.
#[allow(dead_code)]
#[path = "../src/kernel/bits/shift_or.rs"]
mod shift_or;

use std::fmt;
use std::hint::black_box;

use divan::Bencher;
use divan::counter::BytesCount;
use shift_or::Vectors;

/// For the first-level cache, the second, and main memory. The halves lie no multiple of 4 KiB apart, at
/// which a processor takes a load for the store just before it.
const ROW_KIB: [usize; 3] = [20, 516, 262_148];

#[derive(Clone, Copy)]
struct Case {
    vectors: Vectors,
    row_kib: usize,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}, {} KiB", self.vectors, self.row_kib)
    }
}

fn cases() -> impl Iterator<Item = Case> {
    Vectors::available().flat_map(|vectors| ROW_KIB.map(|row_kib| Case { vectors, row_kib }))
}

/// Times `pass` on a row that starts at a cache line, given the index of its upper half.
fn time(bencher: Bencher, case: Case, pass: impl Fn(&mut [u64], usize)) {
    let words = case.row_kib * 128;
    let mut memory = vec![0x0123_4567_89AB_CDEF_u64; words + 8];
    let start = memory.as_ptr().align_offset(64);
    let row = &mut memory[start..start + words];
    bencher.counter(BytesCount::new(words * 4)).bench_local(|| pass(black_box(row), words / 2));
}

#[divan::bench(args = cases(), min_time = 0.3, max_time = 1)]
fn plain_or(bencher: Bencher, case: Case) {
    time(bencher, case, |row, half| {
        let (lower, upper) = row.split_at_mut(half);
        case.vectors.or(upper, lower);
    });
}

#[divan::bench(args = cases(), min_time = 0.3, max_time = 1)]
fn shift_or(bencher: Bencher, case: Case) {
    // A shift by neither whole words nor whole vectors, as nearly all are.
    time(bencher, case, |row, half| case.vectors.shift_or(row, half, black_box((half - 3) * 64 + 27)));
}

fn main() {
    divan::main();
}
