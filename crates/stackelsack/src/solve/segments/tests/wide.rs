//! Boxes prune in floats, and no replay can catch a bound that is too low. So they are held against trying every list
//! and against the exact search: with many items, at both widths, and with numbers that floats cannot tell apart.

use std::cell::Cell;
use std::time::Duration;

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{in_cells, is_curved, options, proof, proof_from};
use crate::testing::{assert_valid, in_miniature, seeded, tunings};
use crate::{
    Follower, Game, Item, Model, Number, Options, Owner, PriceRule, Segment, Solution, Status, Ties,
    respond_to_offers, solve,
};

/// Small multiples of a unit, some off by one. Ties are common then, and with a long unit so are near ties.
fn numbers(unit: u128, most: u128) -> impl Strategy<Value = u128> + Clone {
    let offsets = prop::sample::select(if unit == 1 { vec![0] } else { vec![-1, 0, 0, 1] });
    (0..=most, offsets).prop_map(move |(multiple, offset)| (multiple * unit).saturating_add_signed(offset))
}

/// Exact in floats; within the boxes' margins; at the end of what floats hold; and far beyond it.
fn units() -> impl Strategy<Value = u128> {
    prop::sample::select(vec![
        1,
        1,
        10u128.pow(11) + 3,
        (1 << 51) + 1,
        10u128.pow(17) + 7,
        10u128.pow(24) + 9,
    ])
}

/// `rules` are those of the leader's items.
fn games(unit: u128, rules: Vec<PriceRule>) -> impl Strategy<Value = Game> {
    let items = move |owner, count| {
        let item = (numbers(unit, 9), numbers(unit, 6));
        prop::collection::vec(
            item.prop_map(move |(profit, weight)| Item::new(owner, weight).with_profit(profit)),
            count,
        )
    };
    let (leader, rivals) =
        (|| items(Owner::Leader, rules.len()..=rules.len()), || items(Owner::Follower, 0..=4));
    let own = (prop::option::weighted(0.3, leader()), prop::option::weighted(0.3, rivals()));
    let segment = (1..4u64, numbers(unit, 20), own).prop_map(|(count, capacity, (leader, follower))| {
        Segment { leader, follower, ..Segment::new(count, capacity) }
    });
    (leader(), rivals(), prop::collection::vec(segment, 2..=3)).prop_map(move |(leader, rivals, segments)| {
        let ruled = leader.into_iter().zip(rules.clone()).map(|(item, rule)| item.with_price_rule(rule));
        Game::with_segments(None, ruled.chain(rivals).collect(), segments).unwrap()
    })
}

/// Games of so many items, whose menus have these lengths. They stand anywhere, and the other items have no price at all.
fn games_on_menus(items: usize, lengths: Vec<usize>) -> impl Strategy<Value = Game> {
    let lengths: Vec<_> = lengths.into_iter().chain(std::iter::repeat(0)).take(items).collect();
    let menus = (units(), Just(lengths).prop_shuffle()).prop_flat_map(|(unit, lengths)| {
        let menu = |length: usize| prop::collection::vec(numbers(unit, 8), length);
        (Just(unit), lengths.into_iter().map(menu).collect::<Vec<_>>())
    });
    let rule = |prices: Vec<u128>| match prices.is_empty() {
        true => {
            let half = Number::ratio(1, 2);
            PriceRule { min_price: half.clone(), max_price: half, step: Some(Number::ONE), prices: None }
        }
        false => {
            PriceRule { prices: Some(prices.into_iter().map(Number::from).collect()), ..PriceRule::default() }
        }
    };
    menus.prop_flat_map(move |(unit, menus)| games(unit, menus.into_iter().map(rule).collect()))
}

/// So many items, with at most 512 lists of prices.
fn games_of_few_lists(items: impl Strategy<Value = usize>) -> impl Strategy<Value = Game> {
    let lengths = prop::sample::select(vec![vec![1; 9], vec![3, 2, 2, 1, 1, 1], vec![3; 4], vec![7, 5, 5]]);
    (items, lengths).prop_flat_map(|(items, lengths)| games_on_menus(items, lengths))
}

/// Each item's allowed prices, after "not offered".
fn offers(game: &Game, options: &Options) -> Vec<Vec<Option<Number>>> {
    let rules = options.rules();
    let of_item = |(item, menu): (&Item, crate::game::Menu)| {
        let prices = item.price_rule().prices.iter().flatten().filter(|price| menu.allows(&price.0));
        [None].into_iter().chain(prices.cloned().map(Some)).collect()
    };
    game.leader().zip(game.menus(&rules)).map(of_item).collect()
}

/// What trying all lists has found.
struct Best {
    payoff: Number,
    /// The best list that earns less. From there a proof prunes all it can, and must still find the last bit.
    runner_up: Vec<Option<Number>>,
}

/// A list has the place of each item's price among its `offers`.
fn best_of<T: Ord + Into<Number>>(offers: &[Vec<Option<Number>>], payoff: impl Fn(&[usize]) -> T) -> Best {
    let mut list = vec![0; offers.len()];
    let (mut best, mut second) = ((payoff(&list), list.clone()), (payoff(&list), list.clone()));
    while let Some(item) = (0..list.len()).find(|&item| list[item] + 1 < offers[item].len()) {
        list[..item].fill(0);
        list[item] += 1;
        match payoff(&list) {
            more if more > best.0 => second = std::mem::replace(&mut best, (more, list.clone())),
            less if second.0 < less && less < best.0 => second = (less, list.clone()),
            _ => {}
        }
    }
    Best { payoff: best.0.into(), runner_up: prices(&second.1, offers) }
}

fn prices(list: &[usize], offers: &[Vec<Option<Number>>]) -> Vec<Option<Number>> {
    list.iter().zip(offers).map(|(&place, offers)| offers[place].clone()).collect()
}

fn best_by_replay(game: &Game, options: &Options) -> Best {
    let offers = offers(game, options);
    best_of(&offers, |list| {
        respond_to_offers(game, &prices(list, &offers), options).unwrap().payoff().clone()
    })
}

/// A rival, or one of the leader's items at one of its prices.
struct Entry {
    /// The item, and the place of the price among its offers.
    sale: Option<(usize, usize)>,
    profit: i128,
    weight: i128,
    gain: i128,
}

/// Greedy's order of two entries does not depend on the others. So one sort serves all lists, and millions can be tried.
fn in_greedy_order(game: &Game, offers: &[Vec<Option<Number>>], options: &Options) -> Vec<Entry> {
    let whole = |number: &Number| number.to_ratio().unwrap().0;
    let mut entries = Vec::new();
    for (index, (item, offers)) in game.leader().zip(offers).enumerate() {
        for (place, price) in offers.iter().enumerate().skip(1) {
            let (profit, weight, price) =
                (whole(&item.profit), whole(&item.weight), whole(price.as_ref().unwrap()));
            let (profit, weight, gain) = match options.model {
                Model::Objective => (price, weight, profit - price),
                Model::Constraint => (profit, price, price - weight),
                Model::Revenue => (profit, price, price),
            };
            entries.push(Entry { sale: Some((index, place)), profit, weight, gain });
        }
    }
    let rival =
        |item: &Item| Entry { sale: None, profit: whole(&item.profit), weight: whole(&item.weight), gain: 0 };
    entries.extend(game.follower().map(rival));
    entries.sort_by_cached_key(|Entry { sale, profit, weight, .. }| {
        let by_efficiency = (*weight > 0).then(|| RBig::from(-profit) / RBig::from(*weight));
        (by_efficiency, options.ties == Ties::Against && sale.is_some(), -weight)
    });
    entries
}

fn best_against_greedy(game: &Game, options: &Options) -> Best {
    let offers = offers(game, options);
    let orders: Vec<_> =
        game.segment_games().iter().map(|own| in_greedy_order(own, &offers, options)).collect();
    let capacities: Vec<_> =
        game.segment_games().iter().map(|own| own.capacity().to_ratio().unwrap().0).collect();
    let payoff = |list: &[usize]| {
        let mut total = 0;
        for ((entries, segment), mut room) in
            orders.iter().zip(game.segments()).zip(capacities.iter().copied())
        {
            for entry in entries {
                if entry.weight <= room && entry.sale.is_none_or(|(item, place)| list[item] == place) {
                    (room, total) = (room - entry.weight, total + entry.gain * i128::from(segment.count));
                }
            }
        }
        total
    };
    best_of(&offers, payoff)
}

/// Floors, caps and free prices.
fn games_in_bands(items: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Game> {
    (units(), items).prop_flat_map(|(unit, items)| {
        let band =
            (numbers(unit, 4), prop::option::weighted(0.7, numbers(unit, 6))).prop_map(|(floor, width)| {
                PriceRule {
                    min_price: Some(floor.into()),
                    max_price: width.map(|width| (floor + width).into()),
                    ..PriceRule::default()
                }
            });
        prop::collection::vec(band, items).prop_flat_map(move |rules| games(unit, rules))
    })
}

/// A few of these games would take the exact search minutes, so each search has a limit in steps. A stopped one must
/// still bracket the optimum. `check` says whether its searches have ended, and most must, or little would be tested.
fn for_most<T: std::fmt::Debug>(
    cases: u32,
    steps: u64,
    games: impl Strategy<Value = T>,
    check: impl Fn(&T, &Options) -> bool,
) {
    let (all, ended) = (Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(seeded(cases)).run(&(games, options()), |(game, mut options)| {
        (options.time_limit, options.tuning.counts_steps) = (Some(Duration::from_nanos(steps)), true);
        all.set(all.get() + 1);
        ended.set(ended.get() + u32::from(check(&game, &options)));
        Ok(())
    });
    outcome.unwrap();
    assert!(2 * ended.get() > all.get(), "only {} of {} have ended", ended.get(), all.get());
}

fn miniature(options: &Options) -> Options {
    let mut options = in_miniature(options);
    options.tuning.counts_steps = true;
    options
}

/// Whether it is proved. It must be right either way.
fn is_proved(solution: &Solution, options: &Options, optimum: &Number) -> bool {
    assert_valid(solution, options, optimum);
    assert!(matches!(solution.status, Status::Optimal | Status::TimeLimit), "{}", solution.status);
    solution.status == Status::Optimal
}

/// With the shipped numbers and in miniature, where boxes have 16 sides however few the items are.
fn boxes_prove(best: &Best, game: &Game, options: &Options) -> bool {
    let proves = |options| is_proved(&proof_from(&best.runner_up, game, options), options, &best.payoff);
    proves(options) & proves(&miniature(options))
}

#[test]
fn boxes_of_both_widths_prove_the_best_list() {
    for_most(300, 3_000_000, games_of_few_lists(2..=8usize), |game, options| {
        boxes_prove(&best_by_replay(game, options), game, options)
    });
}

#[test]
fn boxes_and_cells_prove_the_best_list_of_9_to_16_items() {
    for_most(100, 5_000_000, games_of_few_lists(9..=16usize), |game, options| {
        let best = best_by_replay(game, options);
        let cells = proof_from(&best.runner_up, game, &in_cells(options));
        // Cells alone end on about a third of these.
        is_proved(&cells, options, &best.payoff);
        boxes_prove(&best, game, options)
    });
}

#[test]
fn boxes_prove_the_best_list_against_greedy_with_every_side_in_use() {
    let lengths = || [vec![2; 1], vec![1; 15]].concat();
    let games = prop_oneof![10..16usize, Just(16)].prop_flat_map(|items| games_on_menus(items, lengths()));
    for_most(20, 100_000_000, games, |game, options| {
        let options = &Options { follower: Follower::Greedy, ..options.clone() };
        let best = best_against_greedy(game, options);
        is_proved(&proof_from(&best.runner_up, game, options), options, &best.payoff)
    });
}

#[test]
fn no_switch_changes_what_is_proved() {
    for_most(150, 3_000_000, (games_of_few_lists(2..=6usize), tunings()), |(game, tuning), options| {
        let mut options = Options { tuning: *tuning, ..options.clone() };
        options.tuning.counts_steps = true;
        let best = best_by_replay(game, &options);
        is_proved(&solve(game, &options).unwrap(), &options, &best.payoff);
        is_proved(&proof_from(&best.runner_up, game, &options), &options, &best.payoff)
    });
}

/// From 17 items on there are no boxes. In miniature, annealing leaves the proof its steps.
#[test]
fn the_whole_solver_proves_the_best_list_of_9_to_20_items() {
    for_most(40, 10_000_000, games_of_few_lists(9..=20usize), |game, options| {
        let optimum = best_by_replay(game, options).payoff;
        is_proved(&solve(game, options).unwrap(), options, &optimum);
        is_proved(&solve(game, &miniature(options)).unwrap(), options, &optimum)
    });
}

#[test]
fn boxes_agree_with_cells_in_bands_of_long_numbers() {
    for_most(150, 5_000_000, games_in_bands(1..=4), |game, options| {
        let model = if is_curved(options) { Model::Revenue } else { options.model };
        let options = &Options { model, ..options.clone() };
        let all =
            [in_cells(options), miniature(options), options.clone()].map(|options| proof(game, &options));
        let best = all.iter().map(|solution| &solution.value).max().unwrap();
        all.iter().filter(|solution| is_proved(solution, options, best)).count() > 1
    });
}
