//! The optimal follower at prices that the solver would not choose.

use std::time::Duration;

use stackelsack::{Follower, Game, Item, Model, Number, Options, Owner, respond};

const STEPS: u64 = 3_000_000;

/// At these prices, each item has the profit `weight + 100` for the follower. What they earn the leader is unrelated.
fn strongly_correlated(seed: u64) -> (Game, Vec<Number>) {
    let mut state = seed;
    let mut draw = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        1 + (state >> 33) % 1000
    };
    let weights: Vec<_> = (0..400).map(|_| draw()).collect();
    let (own, rivals) = weights.split_at(200);
    let own_items =
        own.iter().map(|&weight| Item::new(Owner::Leader, weight).with_profit(weight + 100 + draw()));
    let rivals = rivals.iter().map(|&weight| Item::new(Owner::Follower, weight).with_profit(weight + 100));
    let game = Game::new(weights.iter().sum::<u64>() / 2, own_items.chain(rivals).collect()).unwrap();
    (game, own.iter().map(|weight| (weight + 100).into()).collect())
}

#[test]
fn the_multiplier_on_the_profit_settles_ties_among_strongly_correlated_items() {
    let mut options = Options::new(Model::Objective, Follower::Optimal);
    (options.tuning.counts_steps, options.time_limit) = (true, Some(Duration::from_nanos(STEPS)));
    let finished = |options: &Options| {
        (1..=5)
            .map(strongly_correlated)
            .filter(|(game, prices)| respond(game, prices, options).is_ok())
            .count()
    };
    assert_eq!(finished(&options), 5);
    options.tuning.switch_off("replay-profit-multiplier").unwrap();
    assert!(finished(&options) < 5);
}
