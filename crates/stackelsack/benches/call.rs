//! Prints the microseconds to solve the paper's example, and to make and solve it, for
//! `benchmarks/bindings.py` to set beside the same calls from Python.

use std::hint::black_box;
use std::time::Instant;

use stackelsack::{Error, Game, Options, solve};

const CALLS: u32 = 2000;
const REPEATS: usize = 5;

fn microseconds<T>(call: impl Fn() -> T) -> f64 {
    let repeat = |_| {
        let start = Instant::now();
        (0..CALLS).for_each(|_| drop(black_box(call())));
        start.elapsed().as_secs_f64() * 1e6 / f64::from(CALLS)
    };
    (0..REPEATS).map(repeat).fold(f64::INFINITY, f64::min)
}

fn main() -> Result<(), Error> {
    let make = || Game::subset_sum(black_box(20), [9, 8, 5, 3], [12, 11, 10, 4]);
    let game = make()?;
    println!("{}", microseconds(|| solve(&game, &Options::default())));
    println!("{}", microseconds(|| solve(&make()?, &Options::default())));
    Ok(())
}
