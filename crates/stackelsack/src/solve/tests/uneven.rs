//! The greedy follower on items of very different sizes, which sends the search through every kind of split.

use std::collections::HashMap;

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::{assert_matches_brute_force, assert_proves_here, greedy_options, solve_here};
use crate::testing::{Tiny, assert_proves, models, number, seeded, tunings};
use crate::{
    Family, Follower, Game, GenerateOptions, Item, Model, Number, Options, Owner, ProfitKind, Tuning,
    WeightKind, generate, solve,
};

fn mixed(items: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Tiny> {
    let kinds = (prop::sample::select(WeightKind::ALL), prop::sample::select(ProfitKind::ALL));
    let range = prop::sample::select(vec![10, 100, 1_000_000]);
    (kinds, items, range, 10..=90u8, any::<u64>()).prop_map(
        |((weights, profits), items, range, share, seed)| {
            let mut options = GenerateOptions::new(items, range, seed);
            (options.weights, options.profits, options.capacity_share) =
                (Some(weights), Some(profits), Some(share));
            let game = generate(Family::Mixed, &options).unwrap();
            let whole = |number: &Number| number.to_ratio().unwrap().0 as u64;
            let pair = |item: &Item| (whole(&item.profit), whole(&item.weight));
            Tiny {
                capacity: whole(game.capacity()),
                leader: game.leader().map(pair).collect(),
                follower: game.follower().map(pair).collect(),
            }
        },
    )
}

/// The objective model, played out: before each rival the leader may sell any item that is left and fits.
fn played_out(game: &Tiny) -> Number {
    type Known = HashMap<(usize, u32, u64), RBig>;
    fn best(game: &Tiny, rivals: &[(u64, u64)], sold: u32, room: u64, known: &mut Known) -> RBig {
        if let Some(value) = known.get(&(rivals.len(), sold, room)) {
            return value.clone();
        }
        let (rate, mut value) = match rivals.split_first() {
            Some((&(profit, weight), later)) => (
                RBig::from(profit) / RBig::from(weight),
                best(game, later, sold, room.checked_sub(weight).unwrap_or(room), known),
            ),
            None => (RBig::ZERO, RBig::ZERO),
        };
        for (item, &(profit, weight)) in game.leader.iter().enumerate() {
            if sold >> item & 1 == 0 && weight <= room {
                let rest = best(game, rivals, sold | 1 << item, room - weight, known);
                value = value.max(rest + RBig::from(profit) - &rate * RBig::from(weight));
            }
        }
        known.insert((rivals.len(), sold, room), value.clone());
        value
    }
    let mut rivals = game.follower.clone();
    rivals.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)).then(b.1.cmp(&a.1)));
    Number(best(game, &rivals, 0, game.capacity, &mut Known::new()))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn proves_what_playing_the_objective_model_out_gives(tiny in mixed(10..=16), tuning in tunings()) {
        assert_proves_here(&tiny.game(), &Options { tuning, ..Options::default() }, &played_out(&tiny));
    }

    #[test]
    fn proves_what_brute_force_gives_in_every_model(tiny in mixed(6..=7), options in greedy_options()) {
        assert_matches_brute_force(&tiny.game(), &options);
    }

    #[test]
    fn every_tuning_proves_the_same_value(tiny in mixed(16..=28), options in greedy_options()) {
        let shipped = solve_here(&tiny.game(), &Options::new(options.model, Follower::Greedy));
        assert_proves_here(&tiny.game(), &options, &shipped.value);
    }

    #[test]
    fn a_huge_profit_hides_no_small_gain(tiny in mixed(12..=20)) {
        let with_profit = |profit: u128| {
            let mut items = tiny.game().items().to_vec();
            items.push(Item::new(Owner::Leader, 1).with_profit(profit));
            let value = solve_here(&Game::new(tiny.capacity + 1, items).unwrap(), &Options::default()).value;
            &value - &profit.into()
        };
        prop_assert_eq!(with_profit(1 << 100), with_profit(1 << 40));
    }

    #[test]
    fn more_items_without_weight_or_profit_change_nothing(mut tiny in mixed(14..=22), model in models()) {
        let mut with_more = |count| {
            tiny.leader.extend(vec![(0, 0); count]);
            solve_here(&tiny.game(), &Options::new(model, Follower::Greedy)).value
        };
        prop_assert_eq!(with_more(1), with_more(3));
    }

    /// The subset-sum solver shares no code with this one.
    #[test]
    fn agrees_with_the_subset_sum_solver_on_larger_games(tiny in mixed(16..=24), options in greedy_options()) {
        let game = tiny.into_subset_sum().game();
        assert_proves_here(&game, &options, &solve(&game, &options).unwrap().value);
    }
}

/// A rule that prunes too much goes unseen unless it prunes on the games that are checked.
fn assert_each_rule_is_checked(
    games: impl Strategy<Value = Tiny>,
    model: Model,
    value: impl Fn(&Tiny) -> Number,
) {
    let (mut runner, mut successes) = (TestRunner::new(seeded(300)), HashMap::<_, u64>::new());
    let options = Options { tuning: Tuning::MINIATURE, ..Options::new(model, Follower::Greedy) };
    for _ in 0..runner.config().cases {
        let tiny = games.new_tree(&mut runner).unwrap().current();
        let solution = solve_here(&tiny.game(), &options);
        assert_eq!((&solution.value, &solution.bound), (&value(&tiny), &solution.value), "{tiny:?}");
        for (name, counts) in solution.statistics.mechanisms() {
            *successes.entry(*name).or_default() += u64::from(counts.successes > 0);
        }
    }
    for name in ["slot-lagrangian", "slot-fixing", "slot-branching", "tail-branching", "by-sequence"] {
        assert!(successes.get(name) > Some(&0), "{name} succeeded on no game: {successes:?}");
    }
}

#[test]
fn each_rule_is_held_against_playing_the_objective_model_out() {
    assert_each_rule_is_checked(mixed(14..=18), Model::Objective, played_out);
}

/// For games too large for the brute force. The search without Lagrangian bounds uses none of the rules.
fn by_plain_search(tiny: &Tiny, model: Model) -> Number {
    let mut plain = Options::new(model, Follower::Greedy);
    plain.tuning.switch_off("slot-lagrangian").unwrap();
    solve_here(&tiny.game(), &plain).value
}

#[test]
fn each_rule_is_held_against_the_plain_search_in_the_constraint_model() {
    assert_each_rule_is_checked(mixed(20..=32), Model::Constraint, |tiny| {
        by_plain_search(tiny, Model::Constraint)
    });
}

#[test]
fn thresholds_are_not_passed_by_items_that_stay_unsold() {
    let leader = [1400, 700].into_iter().chain(1..=12).map(|weight| (3 * weight, weight)).collect();
    let follower = vec![(900, 1500), (650, 1300), (400, 1000), (180, 600), (60, 300)];
    let game = Tiny { capacity: 1750, leader, follower }.game();
    assert_proves(&game, &Options::new(Model::Objective, Follower::Greedy), &number("3583.8"));
}

#[test]
fn closing_a_slot_keeps_the_item_that_was_fixed_there() {
    let leader = vec![(43, 20), (55, 10), (1, 3), (16, 1), (88, 5), (28, 4)];
    let follower = vec![(50, 5), (73, 6), (100, 9), (40, 4), (48, 31), (43, 4)];
    let game = Tiny { capacity: 12, leader, follower }.game();
    assert_proves(&game, &Options::new(Model::Objective, Follower::Greedy), &number("50.25"));
}
