//! The games whose value tells whether numbers split into two halves of equal sum.

use super::GenerateOptions;
use super::families::total;
use crate::kernel::random::Random;
use crate::{Error, Game};

/// Theorem 3: the heavy item sells only behind a front of exactly half the sum.
pub(super) fn objective(numbers: Vec<u128>) -> Result<Game, Error> {
    let half = total(&numbers) / 2;
    let heavy = 10 * half;
    Game::subset_sum(heavy + half, numbers.into_iter().chain([heavy]), [heavy + 1])
}

/// Theorem 5, corrected: greedy fills every gap but the one behind half the sum.
pub(super) fn constraint(numbers: Vec<u128>) -> Result<Game, Error> {
    let sum = total(&numbers);
    let power = (sum + 1).next_power_of_two();
    let leader = numbers.iter().map(|number| 2 * number).chain([1]);
    let follower = (0..power.ilog2()).map(|exponent| 1 << exponent).chain([power + 2]);
    Game::subset_sum(power + 1 + sum, leader, follower)
}

/// Numbers above 0 with an even sum, as both theorems need them.
pub(super) fn numbers(random: &mut Random, options: &GenerateOptions) -> Result<Vec<u128>, Error> {
    let range = u128::from(options.range);
    match &options.numbers {
        Some(_) if options.planted => {
            Err(Error::Input("give the numbers or have them planted, not both".into()))
        }
        Some(given) if given.is_empty() || given.contains(&0) => {
            Err(Error::Input("Partition needs numbers above 0; write them as 3,1,2".into()))
        }
        Some(given) => {
            // Doubling makes the sum even, and leaves the answer as it is.
            let factor = 1 + given.iter().filter(|&number| number % 2 == 1).count() as u128 % 2;
            Ok(given.iter().map(|&number| factor * u128::from(number)).collect())
        }
        None if options.items < 2 || range < 2 => {
            Err(Error::Input("Partition needs 2 items or more, and a range of 2 or more".into()))
        }
        None if options.planted => Ok(planted(random, options.items, range)),
        None => {
            // An odd sum would give the answer away.
            let mut numbers = random.draw(options.items, 1, range);
            if total(&numbers) % 2 == 1 {
                numbers[0] = if numbers[0] == 1 { 2 } else { numbers[0] - 1 };
            }
            Ok(numbers)
        }
    }
}

/// Deals each number to the lighter half, which keeps the halves within `range` of each other, and
/// closes the difference with the last.
fn planted(random: &mut Random, items: usize, range: u128) -> Vec<u128> {
    loop {
        let mut numbers = random.draw(items - 1, 1, range);
        let difference = numbers.iter().fold(0, |difference, number| number.abs_diff(difference));
        if difference > 0 {
            numbers.push(difference);
            random.shuffle(&mut numbers);
            return numbers;
        }
    }
}
