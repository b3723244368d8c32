//! The random families. With a million items and 64-bit weights, every total stays below 2^90.

use crate::kernel::random::Random;
use crate::{Error, Game, Item, Owner};

const LATTICE_STEP: u128 = 11;

pub(super) fn total(weights: &[u128]) -> u128 {
    weights.iter().sum()
}

pub(super) fn uniform(random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
    let (leader, follower) = (random.draw(items, 1, range), random.draw(items, 1, range));
    Game::subset_sum((total(&leader) + total(&follower)) / 2, leader, follower)
}

pub(super) fn coarse(random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
    let leader = random.draw(items, range / 10, range);
    against_five_heavy_items(random, leader)
}

pub(super) fn lattice(random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
    if items < 2 || range < LATTICE_STEP {
        return Err(Error::Input("a lattice needs 2 items or more, and a range of 11 or more".into()));
    }
    let steps = random.draw(items, range / (10 * LATTICE_STEP) + 1, range / LATTICE_STEP);
    let mut leader: Vec<_> = steps.iter().map(|steps| steps * LATTICE_STEP).collect();
    leader[items - 2] += 1;
    leader[items - 1] += 3;
    against_five_heavy_items(random, leader)
}

fn against_five_heavy_items(random: &mut Random, leader: Vec<u128>) -> Result<Game, Error> {
    let all = total(&leader);
    Game::subset_sum(all * 3 / 4, leader, random.draw(5, all / 5, all / 3))
}

pub(super) fn ladder(random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
    let leader = random.draw(items, range / 10, range);
    let height = total(&leader) / 2;
    let mut rungs = vec![range];
    while total(&rungs) < height {
        rungs.push(total(&rungs) + random.between(range, 3 * range));
    }
    Game::subset_sum(total(&rungs) - range / 2, leader, rungs)
}

pub(super) fn narrow(random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
    let leader = random.draw(items, range - range / 20, range);
    let follower = random.draw(8, 3 * range, 8 * range);
    Game::subset_sum(total(&follower) * 3 / 4, leader, follower)
}

pub(super) fn market(random: &mut Random, items: usize, range: u128) -> Result<Game, Error> {
    const MILLION: u128 = 1_000_000;
    let weights = random.draw(items, 1, range);
    let item = |(index, &weight): (usize, &u128)| {
        // Millionths, so that no machine's floating point has a say.
        let profit = (weight * random.between(MILLION * 3 / 4, MILLION * 5 / 4) + MILLION / 2) / MILLION;
        match index < items * 55 / 100 {
            true => Item::new(Owner::Leader, weight).with_profit(2 * profit),
            false => Item::new(Owner::Follower, weight).with_profit(profit),
        }
    };
    Game::new(total(&weights) * 55 / 100, weights.iter().enumerate().map(item).collect())
}
