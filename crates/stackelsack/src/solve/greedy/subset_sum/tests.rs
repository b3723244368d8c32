use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::testing::{
    Tiny, assert_proves, assert_stops_validly, assert_valid, models, seeded, tiny_games, tunings,
};
use crate::{Algorithm, Follower, Game, Model, Number, Options, Status, respond, solve};

/// Tries every pair of a front and a late weight, and in the constraint model every late item.
fn brute_force(game: &Tiny, model: Model) -> Number {
    let mut follower: Vec<u64> = game.follower.iter().map(|item| item.1).collect();
    follower.sort_by(|a, b| b.cmp(a));
    let room = |front: u64| {
        follower.iter().fold(game.capacity - front, |room, &w| if w <= room { room - w } else { room })
    };
    // The front weight, the late weight, and whether anything is late.
    let mut states = BTreeSet::from([(0, 0, false)]);
    for &(_, weight) in &game.leader {
        for (front, late, any) in states.clone() {
            if front + weight <= game.capacity {
                states.insert((front + weight, late, any));
            }
            if model == Model::Objective && front + late + weight <= game.capacity || !any {
                states.insert((front, late + weight, true));
            }
        }
    }
    let earned = |&(front, late, any): &(u64, u64, bool)| match model {
        Model::Objective => late * u64::from(late <= room(front)),
        Model::Constraint => room(front).saturating_sub(late) * u64::from(any),
        Model::Revenue => front + room(front) * u64::from(any),
    };
    let best = states.iter().map(earned).max().unwrap();
    let all_fill_it = game.leader.iter().map(|item| item.1).sum::<u64>() >= game.capacity;
    if model == Model::Revenue && all_fill_it { game.capacity } else { best }.into()
}

fn tiny() -> impl Strategy<Value = Tiny> {
    tiny_games(0..=8, 0..=6).prop_map(Tiny::into_subset_sum)
}

/// Weights on a lattice, close together or with a giant, against a few heavy items or a ladder.
fn structured() -> impl Strategy<Value = Tiny> {
    let shape = (
        prop::sample::select(vec![0u64, 0, 40, 1000]),
        prop::sample::select(vec![1u64, 1, 2, 7, 1_000_000_007]),
    );
    let odd = prop::collection::vec(prop_oneof![1..60u64, 1..100_000u64], 0..3);
    let follower = prop::collection::vec(1..600u64, 0..9);
    (shape, prop::collection::vec(1..9u64, 4..12), odd, follower, any::<bool>(), 1..1500u64).prop_map(
        |((offset, factor), plain, odd, follower, ladder, capacity)| {
            let leader: Vec<u64> = plain.iter().map(|w| (w + offset) * factor).chain(odd).collect();
            let total: u64 = leader.iter().sum();
            let share =
                |(step, w): (u32, u64)| if ladder { (total >> step) + w % 5 } else { total * w / 1000 };
            let follower = (0..).zip(follower).map(share).map(|w| (w, w)).collect();
            Tiny {
                capacity: total * capacity / 1000,
                leader: leader.iter().map(|&w| (w, w)).collect(),
                follower,
            }
        },
    )
}

/// Weights from 1 to 2^40, so that the places compete for the few heavy ones.
fn of_all_sizes() -> impl Strategy<Value = Tiny> {
    let weight = || (0..40u32, 0..1u64 << 40).prop_map(|(shift, weight)| (weight >> shift, weight >> shift));
    (prop::collection::vec(weight(), 4..9), 1..1000u64, 1..1000u64).prop_map(|(leader, capacity, heavy)| {
        let capacity = leader.iter().map(|item| item.1).sum::<u64>() * capacity / 1000;
        Tiny { capacity, leader, follower: vec![(capacity * heavy / 1000, capacity * heavy / 1000)] }
    })
}

fn games() -> impl Strategy<Value = Tiny> {
    prop_oneof![tiny(), structured(), of_all_sizes()]
}

fn greedy(model: Model) -> Options {
    Options::new(model, Follower::Greedy)
}

fn value(game: &Game, model: Model, follower: Follower) -> Number {
    let solution = solve(game, &Options::new(model, follower)).unwrap();
    assert_eq!(solution.status, Status::Optimal);
    solution.value
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn agrees_with_brute_force(game in games(), model in models(), tuning in tunings()) {
        assert_proves(&game.game(), &Options { tuning, ..greedy(model) }, &brute_force(&game, model));
    }

    #[test]
    fn the_papers_tables_agree_with_brute_force(game in tiny(), model in models()) {
        if game.capacity < 10_000 {
            let options = Options { algorithm: Algorithm::Paper, ..greedy(model) };
            assert_proves(&game.game(), &options, &brute_force(&game, model));
        }
    }

    #[test]
    fn a_stopped_search_brackets_the_optimum(game in games(), model in models(), checks in 0..60i64, paper: bool) {
        let algorithm = if paper && game.capacity < 1000 { Algorithm::Paper } else { Algorithm::Auto };
        assert_stops_validly(&game.game(), &Options { algorithm, ..greedy(model) }, checks, &brute_force(&game, model));
    }

    #[test]
    fn little_memory_changes_the_method_or_stops_the_search(game in games(), model in models(), memory_limit in 0..4000u64) {
        let options = Options { memory_limit, ..greedy(model) };
        let solution = solve(&game.game(), &options).unwrap();
        prop_assert!([Status::Optimal, Status::MemoryLimit].contains(&solution.status));
        assert_valid(&solution, &options, &brute_force(&game, model));
    }

    #[test]
    fn numbers_beyond_64_bits_give_the_same_value(tiny in games(), model in models()) {
        // A follower's item that never fits keeps the common factor from being divided out.
        let scale = 10u128.pow(20);
        let side = |items: &[(u64, u64)]| items.iter().map(|item| u128::from(item.1) * scale).collect::<Vec<_>>();
        let capacity = u128::from(tiny.capacity) * scale;
        let game = Game::subset_sum(capacity, side(&tiny.leader), [side(&tiny.follower), vec![capacity + 1]].concat());
        assert_proves(&game.unwrap(), &greedy(model), &(&brute_force(&tiny, model) * &scale.into()));
    }

    /// The replay shows that the value is reached; this shows that no prices pass it.
    #[test]
    fn no_prices_beat_the_value(
        game in tiny_games(0..=3, 0..=3), model in models(), fractional: bool,
        quarters in prop::collection::vec(prop::collection::vec(0..60i128, 3), 30),
    ) {
        let (game, count) = (game.clone().into_subset_sum().game(), game.leader.len());
        let follower = if fractional { Follower::Fractional } else { Follower::Greedy };
        let value = value(&game, model, follower);
        for quarters in quarters {
            let prices: Vec<_> = quarters[..count].iter().map(|&quarter| Number::ratio(quarter, 4).unwrap()).collect();
            prop_assert!(*respond(&game, &prices, &Options::new(model, follower)).unwrap().payoff() <= value);
        }
    }
}

#[test]
fn the_papers_example_is_worth_five_at_short_prices() {
    let solution =
        solve(&Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4]).unwrap(), &Options::default()).unwrap();
    assert_eq!(solution.value, 5.into());
    assert_eq!(format!("{:?}", solution.response.prices()), "[0, 8.0000001, 0.0000001, 3.0000001]");
}

#[test]
fn one_light_item_earns_the_whole_room_as_revenue() {
    let game = Game::subset_sum(10, [1], [20]).unwrap();
    assert_eq!(value(&game, Model::Revenue, Follower::Greedy), 10.into());
}

#[test]
fn the_fractional_objective_earns_the_room_left_up_to_the_leaders_weight() {
    for (capacity, expected) in [(3, 0), (6, 2), (20, 5)] {
        let game = Game::subset_sum(capacity, [2, 3], [4]).unwrap();
        assert_eq!(value(&game, Model::Objective, Follower::Fractional), expected.into());
    }
}

#[test]
fn the_fractional_constraint_and_revenue_models_earn_all_the_room_left() {
    let game = Game::subset_sum(10, [1], [4]).unwrap();
    assert_eq!(value(&game, Model::Constraint, Follower::Fractional), 6.into());
    assert_eq!(value(&game, Model::Revenue, Follower::Fractional), 6.into());
}

#[test]
fn theorem_5s_follower_leaves_a_gap_that_the_paper_has_it_fill() {
    // Numbers 1 and 5 have no equal halves. The paper's instance, with ε = 0.5 and all doubled, still pays.
    let game = Game::subset_sum(70, [4, 20, 1, 20], [4, 8, 16, 6, 36]).unwrap();
    assert_eq!(value(&game, Model::Constraint, Follower::Greedy), 1.into());
}

#[test]
fn theorem_5s_corrected_instance_tells_whether_there_are_equal_halves() {
    for (numbers, expected) in [([1, 2, 3], 1), ([1, 1, 4], 0)] {
        let leader = numbers.iter().map(|number| 2 * number).chain([1]);
        let game = Game::subset_sum(8 + 1 + 6, leader, [1, 2, 4, 10]).unwrap();
        assert_eq!(value(&game, Model::Constraint, Follower::Greedy), expected.into());
    }
}

#[test]
fn a_few_sums_are_found_among_exponentially_many_pieces() {
    let follower = (0..60).map(|step| (1000u128 << step) + 1);
    let leader = (1..9u128).map(|step| step.pow(20) + 7).chain([3]);
    let tiny = Tiny {
        capacity: 1 << 62,
        leader: leader.map(|w| (w as u64, w as u64)).collect(),
        follower: follower.take(52).map(|w| (w as u64, w as u64)).collect(),
    };
    for model in [Model::Objective, Model::Constraint] {
        assert_proves(&tiny.game(), &greedy(model), &brute_force(&tiny, model));
    }
}

#[test]
fn the_papers_algorithm_says_how_large_its_table_would_be() {
    let game = Game::subset_sum(1_000_000, [3, 5], [7]).unwrap();
    let error = solve(&game, &Options { algorithm: Algorithm::Paper, ..Options::default() }).unwrap_err();
    assert!(error.to_string().contains("58.3 GiB, and the memory limit is 4.0 GiB"), "{error}");
}

#[test]
fn pieces_that_no_sum_reaches_are_not_listed_one_by_one() {
    let falling = std::iter::successors(Some(10u64.pow(12)), |weight| Some(weight * 10 / 23)).take(30);
    let game = Game::subset_sum(3 * 10u64.pow(12), [1, 2, 3, 4, 5, 2 * 10u64.pow(12)], falling).unwrap();
    assert_proves(&game, &Options { memory_limit: 1 << 20, ..greedy(Model::Objective) }, &15.into());
}
