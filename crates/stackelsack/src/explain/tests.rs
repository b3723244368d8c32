//! Holds each range against replays inside it, at its ends and just beyond them.

use std::cmp::Ordering;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::testing::{Tiny, in_miniature, models, number, seeded, tiny_games};
use crate::{Game, Item, Link, Relation, Segment, Ties, respond_to_offers};

fn replay(game: &Game, offers: Vec<Option<Number>>, options: &Options) -> Response {
    respond_to_offers(game, &offers, options).unwrap()
}

/// Whether the follower of `after` would be content with the choice of `before`.
fn keeps_choice(before: &Response, after: &Response) -> bool {
    if !before.segments().is_empty() {
        return before
            .segments()
            .iter()
            .zip(after.segments())
            .all(|(before, after)| keeps_choice(before, after));
    }
    let kind = |share: &Number| (share.is_zero(), *share == Number::ONE);
    if before.follower() != Follower::Optimal {
        return before.rows().zip(after.rows()).all(|(a, b)| kind(&a.packed) == kind(&b.packed));
    }
    // Which of two sets that are the same to both players it packs is left open.
    let model = after.model();
    let totals = |chosen: &Response| {
        let packed = after.rows().zip(chosen.rows()).filter(|(_, chosen)| !chosen.packed.is_zero());
        packed.fold([Number::ZERO; 3], |[weight, profit, gain], (row, _)| {
            let seen = row.price.filter(|_| model == Model::Objective).unwrap_or(&row.item.profit);
            let earns = row.price.map_or(Number::ZERO, |price| model.earnings(row.item, price));
            let surplus = seen - &(after.game().min_rate(after.rules()) * row.seen_weight(model));
            [&weight + row.seen_weight(model), &profit + &surplus, &gain + &earns]
        })
    };
    let (old, new) = (totals(before), totals(after));
    old[0] <= *after.game().capacity() && old[1..] == new[1..]
}

fn assert_ranges_hold(game: &Game, offers: &[Option<Number>], options: &Options) {
    let before = replay(game, offers.to_vec(), options);
    let explained = before.explain(options);
    let hair = number("1e-40");
    for (rank, reason) in explained.reasons().iter().enumerate() {
        let range = &reason.as_ref().unwrap().range;
        let after = |price: &Number| {
            let mut offers = offers.to_vec();
            offers[rank] = Some(price.clone());
            replay(game, offers, options)
        };
        assert!(offers[rank].as_ref().is_none_or(|price| range.contains(price)), "item {rank}: {range}");
        let ends = || range.high.iter().chain([&range.low]);
        let near = ends().flat_map(|end| [&end.price - &hair, end.price.clone(), &end.price + &hair]);
        // The follower can choose otherwise at an open end alone.
        let is_past_open_end = |price: &Number| {
            ends().any(|end| !end.is_closed && [price - &hair, price + &hair].contains(&end.price))
        };
        let near = near.filter(|price| range.contains(price) || !is_past_open_end(price));
        let grid = (0..24).map(|half| Number::ratio(half, 2).unwrap()).chain([number("1e15")]);
        let inside = grid.filter(|price| range.contains(price));
        // With segments, each may have several ranges in which an item that is not offered would stay unsold.
        let is_decided =
            |price: &Number| !price.is_negative() && (!range.is_empty() || game.segments().is_empty());
        for price in near.chain(inside).filter(is_decided) {
            assert_eq!(
                keeps_choice(&before, &after(&price)),
                range.contains(&price),
                "item {rank} at {price}: {range}"
            );
        }
        if range.is_empty() {
            let least_attractive =
                if options.model == Model::Objective { Number::ZERO } else { number("1e30") };
            assert!(!keeps_choice(&before, &after(&least_attractive)), "item {rank} need not sell");
            continue;
        }
        for (end, outward) in
            range.high.iter().map(|end| (end, Ordering::Greater)).chain([(&range.low, Ordering::Less)])
        {
            let beyond = if outward == Ordering::Less { &end.price - &hair } else { &end.price + &hair };
            let beyond = if end.is_closed { beyond } else { end.price.clone() };
            if let Some(segment) = end.segment.filter(|_| !beyond.is_negative()) {
                assert!(!keeps_choice(&before.segments()[segment], &after(&beyond).segments()[segment]));
            }
        }
    }
}

fn rules() -> impl Strategy<Value = Options> {
    (models(), prop::sample::select(Follower::ALL), prop::sample::select(Ties::ALL))
        .prop_map(|(model, follower, ties)| Options { ties, ..Options::new(model, follower) })
}

/// For each item a number of the game's own, or half of it, so that ties are common; or no price.
fn offers(tiny: &Tiny, picks: &[usize]) -> Vec<Option<Number>> {
    let numbers: Vec<_> =
        tiny.leader.iter().chain(&tiny.follower).flat_map(|&(profit, weight)| [profit, weight]).collect();
    let offer = |&pick: &usize| {
        let price = Number::ratio(numbers[pick / 16 % numbers.len()].into(), 1 + u128::from(pick % 4 == 1));
        price.filter(|_| pick % 8 != 0)
    };
    picks[..tiny.leader.len()].iter().map(offer).collect()
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn each_range_ends_where_the_follower_chooses_otherwise(
        tiny in tiny_games(1..=4, 0..=4),
        picks in prop::collection::vec(0..1024usize, 4),
        is_subset_sum: bool,
        options in rules(),
    ) {
        let tiny = if is_subset_sum && picks[0] % 3 == 0 { tiny.into_subset_sum() } else { tiny };
        assert_ranges_hold(&tiny.game(), &offers(&tiny, &picks), &options);
    }

    #[test]
    fn so_it_does_among_alternatives_and_with_a_min_rate(
        items in prop::collection::vec((0..=5u64, 0..=5u64), 2..=7),
        capacity in 0..=14u64,
        labels in prop::collection::vec(select(&["", "a", "a", "b"]), 7),
        min_rate in select(&["0", "0", "1", "1/2", "2/3", "3/2"]),
        picks in prop::collection::vec(0..1024usize, 4),
        options in rules(),
    ) {
        let (leader, follower) = items.split_at(items.len().div_ceil(2));
        let tiny = Tiny { capacity, leader: leader.to_vec(), follower: follower.to_vec() };
        let items = tiny.game().items().iter().zip(labels).map(|(item, label)| item.clone().with_one_of(label)).collect();
        let options = Options { min_rate: number(min_rate), ..options };
        assert_ranges_hold(&Game::new(capacity, items).unwrap(), &offers(&tiny, &picks), &options);
    }

    #[test]
    fn so_it_does_where_profits_are_few_and_often_zero(
        items in prop::collection::vec((0..=1u64, 0..=7u64), 2..=7),
        capacity in 0..=16u64,
        picks in prop::collection::vec(0..1024usize, 4),
        options in rules(),
    ) {
        let (leader, follower) = items.split_at(items.len().div_ceil(2));
        let tiny = Tiny { capacity, leader: leader.to_vec(), follower: follower.to_vec() };
        assert_ranges_hold(&tiny.game(), &offers(&tiny, &picks), &options);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn with_segments_it_ends_where_the_named_segment_does(
        tiny in tiny_games(2..=2, 0..=3),
        other in tiny_games(2..=2, 0..=3),
        picks in prop::collection::vec(0..1024usize, 2),
        options in rules(),
    ) {
        let own = other.game();
        let segments = vec![
            Segment::new(3, tiny.capacity),
            Segment::new(1, tiny.capacity / 2),
            Segment::new(2, other.capacity).with_leader(own.leader().cloned().collect()).with_follower(own.follower().cloned().collect()),
        ];
        let game = Game::with_segments(None, tiny.game().items().to_vec(), segments).unwrap();
        assert_ranges_hold(&game, &offers(&tiny, &picks), &options);
    }
}

/// The hold, the rivals and the range of a fund of weight 50 and profit 5, beside rivals at 6% and 5%.
fn held(rule: fn(Item) -> Item, price: &str, model: Model, follower: Follower) -> String {
    let item = |owner, weight: u32, profit| Item::new(owner, weight).with_profit(number(profit));
    let items = vec![
        rule(item(Owner::Leader, 50, "5")),
        item(Owner::Follower, 30, "1.8"),
        item(Owner::Follower, 40, "2"),
    ];
    let options = Options::new(model, follower);
    let explained =
        replay(&Game::new(70, items).unwrap(), vec![price.parse().ok()], &options).explain(&options);
    let reason = explained.reasons()[0].as_ref().unwrap();
    format!("{} {} {}", reason.held_by, explained.rivals(reason).join("+"), reason.range)
}

#[test]
fn names_what_holds_a_price() {
    let greedy = |rule, price| held(rule, price, Model::Objective, Follower::Greedy);
    assert_eq!(greedy(|item| item, "3"), "rivals F1 [3, ∞)");
    assert_eq!(greedy(|item| item, "3.5"), "nothing F1 [3, ∞)");
    assert_eq!(greedy(|item| item, "1"), "rivals F1 [0, 3)");
    assert_eq!(greedy(|item| item.with_step(2), "4"), "step F1 [3, ∞)");
    assert_eq!(greedy(|item| item.with_step(1), "4"), "nothing F1 [3, ∞)");
    assert_eq!(greedy(|item| item.with_min_price(4), "4"), "floor F1 [3, ∞)");
    assert_eq!(greedy(|item| item.with_min_price(6), "-"), "floor F1 [0, 3)");
    assert_eq!(greedy(|item| item.with_max_price(2), "-"), "cap F1 [0, 3)");
    assert_eq!(held(|item| item, "3.8", Model::Objective, Follower::Optimal), "rivals F1+F2 [3.8, ∞)");
    assert_eq!(held(|item| item, "70", Model::Revenue, Follower::Greedy), "capacity  (40, 70]");
    assert_eq!(held(|item| item.with_max_price(60), "60", Model::Revenue, Follower::Greedy), "cap  (40, 70]");
}

#[test]
fn a_floor_or_a_cap_holds_nothing_that_a_rival_holds_too() {
    let greedy = |rule, price| held(rule, price, Model::Objective, Follower::Greedy);
    assert_eq!(greedy(|item| item.with_min_price(3), "3"), "rivals F1 [3, ∞)");
    assert_eq!(greedy(|item| item.with_step(2).with_min_price(3), "4"), "step F1 [3, ∞)");
    assert_eq!(greedy(|item| item.with_step(1).with_min_price(4), "4"), "floor F1 [3, ∞)");
    let revenue = |rule, price| held(rule, price, Model::Revenue, Follower::Greedy);
    assert_eq!(revenue(|item| item.with_step(20).with_max_price(65), "60"), "step  (40, 70]");
    assert_eq!(revenue(|item| item.with_step(10).with_max_price(65), "60"), "cap  (40, 70]");
    assert_eq!(revenue(|item| item.with_max_price(70), "70"), "capacity  (40, 70]");
}

#[test]
fn names_the_hold_of_a_cut_item_and_of_one_on_a_tie() {
    let hold = |capacity: u32, items: Vec<Item>, price: &str, options: Options| {
        let response = replay(&Game::new(capacity, items).unwrap(), vec![Some(number(price))], &options);
        response.explain(&options).reasons()[0].as_ref().unwrap().held_by.as_str()
    };
    let item = |owner, weight: u32, profit: u32| Item::new(owner, weight).with_profit(profit);
    let (capped, cutting) =
        (item(Owner::Leader, 1, 1).with_max_price(4), |model| Options::new(model, Follower::Fractional));
    assert_eq!(hold(2, vec![capped.clone()], "4", cutting(Model::Constraint)), "cap");
    assert_eq!(hold(2, vec![capped.clone()], "3", cutting(Model::Constraint)), "nothing");
    assert_eq!(hold(2, vec![capped], "3", cutting(Model::Revenue)), "capacity");
    let between = vec![item(Owner::Leader, 1, 6), item(Owner::Follower, 8, 16), item(Owner::Follower, 5, 1)];
    assert_eq!(hold(10, between, "4", cutting(Model::Revenue)), "capacity");

    let optimal = |model| Options::new(model, Follower::Optimal);
    let against = Options { ties: Ties::Against, step: Some(Number::ONE), ..optimal(Model::Objective) };
    assert_eq!(hold(1, vec![item(Owner::Leader, 1, 2)], "1", against), "step");
    assert_eq!(hold(5, vec![item(Owner::Leader, 1, 0)], "0.5", optimal(Model::Constraint)), "nothing");
}

#[test]
fn names_the_rule_of_a_market_that_holds_a_price() {
    // Tea that is worth 8 and costs 4 today, beside a rival tea of the rate 4/3, and honey at 2.
    let hold = |label: &str, price: u32, change: fn(&mut Options, &mut Vec<Link>), follower| {
        let items = vec![
            Item::new(Owner::Leader, 1).with_profit(8).with_one_of("tea").with_today(4),
            Item::new(Owner::Leader, 1).with_profit(9).with_today(2),
            Item::new(Owner::Follower, 6).with_profit(8).with_one_of(label),
        ];
        let (mut options, mut links) = (Options::new(Model::Constraint, follower), Vec::new());
        (options.min_rate, options.step) = (Number::ONE, Some(Number::ONE));
        change(&mut options, &mut links);
        let game = Game::new(50, items).unwrap().with_links(links).unwrap();
        let explained = replay(&game, vec![Some(price.into()), Some(2.into())], &options).explain(&options);
        let reason = explained.reasons()[0].as_ref().unwrap();
        (reason.held_by, reason.link)
    };
    for &follower in Follower::ALL {
        assert_eq!(hold("", 8, |_, _| {}, follower), (Hold::MinRate, None));
        assert_eq!(hold("", 9, |_, _| {}, follower), (Hold::MinRate, None));
        assert_eq!(hold("tea", 6, |_, _| {}, follower), (Hold::Alternative, None));
        assert_eq!(hold("", 4, |options, _| options.max_changes = Some(1), follower), (Hold::Nothing, None));
        assert_eq!(
            hold("", 4, |options, _| options.max_changes = Some(0), follower),
            (Hold::MaxChanges, None)
        );
        assert_eq!(
            hold("", 5, |options, _| options.within = Some(number("0.3")), follower),
            (Hold::Within, None)
        );
        let linked = |_: &mut Options, links: &mut Vec<Link>| {
            *links = vec![
                Link::new("L1", Relation::AtLeast, "L2"),
                Link::new("L2", Relation::AtLeast, "L1").with_plus(-3),
            ];
        };
        assert_eq!(hold("", 5, linked, follower), (Hold::Link, Some(1)));
        assert_eq!(hold("", 4, linked, follower), (Hold::Nothing, None));
    }
}

#[test]
fn a_limit_leaves_prices_without_a_reason() {
    let options = Options::new(Model::Objective, Follower::Optimal);
    let response = replay(&Game::subset_sum(10, [6], [5]).unwrap(), vec![Some(6.into())], &options);
    // In miniature it looks at the budget at every step.
    let explained = response.explain(&Options { time_limit: Some(Duration::ZERO), ..in_miniature(&options) });
    assert_eq!((explained.reasons(), explained.stopped()), (&[None][..], Some(Status::TimeLimit)));
}
