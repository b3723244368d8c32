use std::sync::atomic::Ordering::Relaxed;

use proptest::prelude::*;

use crate::budget::{Budget, unwatched};
use crate::solve::optimal::tests::assert_sound_on_uneven_items;
use crate::solve::solve_within;
use crate::testing::{
    Tiny, assert_proves, assert_stops_validly, assert_valid, models, seeded, tiny_games, tunings,
};
use crate::{Follower, Game, Item, Model, Number, Options, Owner, PriceRule, Status, Ties, Tuning, solve};

/// Prices are counted in so many parts of a unit.
const PARTS: i128 = 12;

#[derive(Clone, Debug)]
enum Rule {
    List(Vec<i128>),
    Steps { step: i128, floor: i128, cap: Option<i128> },
    Band { floor: i128, cap: Option<i128> },
}

#[derive(Clone, Debug)]
struct Example {
    tiny: Tiny,
    rules: Vec<Rule>,
    /// Below every step.
    ending: i128,
    model: Model,
    ties: Ties,
    tuning: Tuning,
}

fn number(parts: i128) -> Number {
    Number::ratio(parts, PARTS as u128).unwrap()
}

impl Example {
    fn game(&self) -> Game {
        let rule = |rule: &Rule| match *rule {
            Rule::List(ref list) => {
                PriceRule { prices: Some(list.iter().copied().map(number).collect()), ..PriceRule::default() }
            }
            Rule::Steps { floor, cap, .. } | Rule::Band { floor, cap } => PriceRule {
                min_price: Some(number(floor)),
                max_price: cap.map(number),
                step: if let Rule::Steps { step, .. } = *rule { Some(number(step)) } else { None },
                prices: None,
            },
        };
        let item = |owner, &(profit, weight): &(u64, u64)| Item::new(owner, weight).with_profit(profit);
        let leader = self.tiny.leader.iter().zip(&self.rules);
        let leader = leader.map(|(plain, own)| item(Owner::Leader, plain).with_price_rule(rule(own)));
        let rivals = self.tiny.follower.iter().map(|plain| item(Owner::Follower, plain));
        Game::new(self.tiny.capacity, leader.chain(rivals).collect()).unwrap()
    }

    fn options(&self) -> Options {
        let has_steps = self.rules.iter().any(|rule| matches!(rule, Rule::Steps { .. }));
        let ending = number(if has_steps { self.ending } else { 0 });
        Options {
            ties: self.ties,
            ending,
            tuning: self.tuning,
            threads: Some(1),
            ..Options::new(self.model, Follower::Optimal)
        }
    }

    /// Those of a band are only the ones in whole parts.
    fn prices(&self, rule: &Rule) -> Vec<i128> {
        let profits: u64 = self.tiny.leader.iter().map(|item| item.0).sum();
        let most =
            PARTS * i128::from(if self.model == Model::Objective { profits } else { self.tiny.capacity });
        match *rule {
            Rule::List(ref list) => list.clone(),
            Rule::Band { floor, cap } => (floor..=cap.unwrap_or(most)).collect(),
            Rule::Steps { step, floor, cap } => {
                let first = floor + (self.ending - floor).rem_euclid(step);
                (first..=cap.unwrap_or(most)).step_by(step as usize).collect()
            }
        }
    }

    /// Tries every list of prices on every set that the follower can pack.
    fn best_of_all_lists(&self) -> Number {
        let mut sets = vec![Packed::default()];
        for &(profit, weight) in &self.tiny.follower {
            let [profit, weight] = [profit, weight].map(|whole| PARTS * i128::from(whole));
            sets = self.with(&sets, Packed { profit, weight, earns: 0 });
        }
        number(self.best_from(0, &sets))
    }

    fn best_from(&self, at: usize, sets: &[Packed]) -> i128 {
        let Some(&(profit, weight)) = self.tiny.leader.get(at) else { return sets[sets.len() - 1].earns };
        let [profit, weight] = [profit, weight].map(|whole| PARTS * i128::from(whole));
        let posted = |price| match self.model {
            Model::Objective => Packed { profit: price, weight, earns: profit - price },
            Model::Constraint => Packed { profit, weight: price, earns: price - weight },
            Model::Revenue => Packed { profit, weight: price, earns: price },
        };
        let offered = self.prices(&self.rules[at]).into_iter();
        let offered = offered.map(|price| self.best_from(at + 1, &self.with(sets, posted(price))));
        offered.fold(self.best_from(at + 1, sets), i128::max)
    }

    /// The sets that fit and that the follower prefers to all lighter ones, by rising weight.
    fn with(&self, sets: &[Packed], item: Packed) -> Vec<Packed> {
        let more = sets.iter().map(|set| Packed {
            profit: set.profit + item.profit,
            weight: set.weight + item.weight,
            earns: set.earns + item.earns,
        });
        let capacity = PARTS * i128::from(self.tiny.capacity);
        let mut sets: Vec<_> =
            more.filter(|set| set.weight <= capacity).chain(sets.iter().copied()).collect();
        let liking =
            |set: &Packed| (set.profit, if self.ties == Ties::Leader { set.earns } else { -set.earns });
        sets.sort_by_key(|set| set.weight);
        sets.dedup_by(|later, kept| liking(later) <= liking(kept));
        sets
    }

    /// Prices come within the tolerance of the value, so it is not too high; and no list in whole parts beats it.
    fn assert_is_not_beaten(&self, game: &Game) {
        let solution = solve(game, &self.options()).unwrap();
        assert_eq!(solution.status, Status::Optimal);
        assert_valid(&solution, &self.options(), &solution.value);
        assert!(self.best_of_all_lists() <= solution.value);
    }
}

#[derive(Clone, Copy, Default)]
struct Packed {
    profit: i128,
    weight: i128,
    earns: i128,
}

/// Items of like efficiency, and some copies.
fn markets(leader: usize, ranges: &[u64]) -> impl Strategy<Value = Tiny> + use<> {
    prop::sample::select(ranges.to_vec()).prop_flat_map(move |range| {
        let side = |count, times: u64| {
            let item = (1..=range, 70..=130u64).prop_map(move |(w, percent)| (w * percent * times / 100, w));
            prop::collection::vec(item, count)
        };
        (side(leader, 2), side(5, 1), 25..=70u64, 0..4).prop_map(|(mut leader, follower, percent, copies)| {
            if copies == 0 {
                leader[1] = leader[0];
            }
            let total: u64 = leader.iter().chain(&follower).map(|item| item.1).sum();
            Tiny { capacity: total * percent / 100, leader, follower }
        })
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Menus {
    /// A few prices around those that the item can expect.
    Short,
    /// Every step in a narrow range around those, so that the LP falls between them.
    Close,
    /// The same with unequal steps.
    Unequal,
    /// Steps without a cap, the same for most items.
    Endless,
    WithBands,
}

fn examples(games: impl Strategy<Value = Tiny>, menus: Menus) -> impl Strategy<Value = Example> {
    let draws = prop::collection::vec((0..8, prop::collection::vec(0..=150i128, 4)), 7);
    let steps =
        (prop::sample::select(vec![6i128, 12, 12, 24]), prop::sample::select(vec![0i128, 0, 0, 3, 5, 11]));
    (games, draws, steps, models(), prop::sample::select(Ties::ALL), tunings()).prop_map(
        move |(tiny, draws, (step, ending), model, ties, tuning)| {
            let rule = |&(profit, weight): &(u64, u64), (kind, percents): &(i32, Vec<i128>)| {
                let usual = i128::from(if model == Model::Objective { weight } else { profit }) + 1;
                let near = |percent: i128| PARTS / 2 * (2 * usual * percent / 100);
                let (floor, count) = (near(percents[0]), percents[1] % 5);
                match (menus, kind) {
                    (Menus::Close | Menus::Unequal, _) => {
                        let step = if menus == Menus::Close {
                            step
                        } else {
                            [step, step, 18, 30][*kind as usize % 4]
                        };
                        let floor = (near(90 + percents[0] / 6) - 2 * step).max(0);
                        Rule::Steps { step, floor, cap: Some(floor + 4 * step) }
                    }
                    (Menus::Endless, 0) => Rule::Steps { step: 18, floor: 0, cap: None },
                    (Menus::Endless, 1) => Rule::Steps { step, floor, cap: None },
                    (Menus::Endless, _) => Rule::Steps { step, floor: 0, cap: None },
                    (Menus::WithBands, 0) => Rule::Band { floor: floor / 2, cap: None },
                    (Menus::WithBands, 1..=4) => Rule::Band { floor, cap: Some(floor + 6 * count) },
                    (_, 0..=2 | 7) => Rule::List(percents[1..].iter().copied().map(near).collect()),
                    _ => Rule::Steps { step, floor, cap: Some(floor + step * count.max(1)) },
                }
            };
            let mut rules: Vec<_> =
                tiny.leader.iter().zip(&draws).map(|(item, draw)| rule(item, draw)).collect();
            if rules.len() > 1 && tiny.leader[0] == tiny.leader[1] && draws[6].0 > 1 {
                rules[1] = rules[0].clone();
            }
            Example { tiny, rules, ending: ending % step, model, ties, tuning }
        },
    )
}

fn small(leader: usize) -> impl Strategy<Value = Tiny> {
    let item = (0..=4u64, 0..=4u64);
    let sides = (prop::collection::vec(item.clone(), 1..=leader), prop::collection::vec(item, 0..=4));
    (0..=9u64, sides).prop_map(|(capacity, (leader, follower))| Tiny { capacity, leader, follower })
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn proves_the_best_list_in_markets(example in examples(markets(6, &[4, 12, 100, 10_000_000]), Menus::Short)) {
        assert_proves(&example.game(), &example.options(), &example.best_of_all_lists());
    }

    #[test]
    fn proves_the_best_list_with_unequal_steps(example in examples(markets(5, &[5, 12]), Menus::Unequal)) {
        assert_proves(&example.game(), &example.options(), &example.best_of_all_lists());
    }

    #[test]
    fn proves_the_best_list_where_the_lp_is_between_steps(example in examples(markets(5, &[5, 12]), Menus::Close)) {
        assert_proves(&example.game(), &example.options(), &example.best_of_all_lists());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn proves_the_best_list_with_zeros_and_huge_numbers(example in examples(tiny_games(1..=4, 0..=5), Menus::Short)) {
        assert_proves(&example.game(), &example.options(), &example.best_of_all_lists());
    }

    #[test]
    fn proves_the_best_steps_without_caps(example in examples(prop_oneof![small(4), markets(3, &[3, 6])], Menus::Endless)) {
        assert_proves(&example.game(), &example.options(), &example.best_of_all_lists());
    }

    #[test]
    fn a_stopped_search_brackets_the_value(example in examples(markets(4, &[4, 30]), Menus::Short), checks in 0..600i64) {
        assert_stops_validly(&example.game(), &example.options(), checks, &example.best_of_all_lists());
    }

    #[test]
    fn no_list_beats_the_value_with_bands(example in examples(prop_oneof![small(3), markets(3, &[2, 4])], Menus::WithBands)) {
        example.assert_is_not_beaten(&example.game());
    }

    #[test]
    fn no_list_beats_free_prices_with_ties_against(example in examples(small(2), Menus::Short)) {
        let rules = vec![Rule::Band { floor: 0, cap: None }; example.rules.len()];
        Example { rules, ties: Ties::Against, ..example.clone() }.assert_is_not_beaten(&example.tiny.game());
    }

    /// The one goes through the search with free prices, and the other through that on menus.
    #[test]
    fn bands_that_allow_all_change_nothing(example in examples(prop_oneof![tiny_games(1..=5, 0..=5), markets(6, &[4, 30])], Menus::Short)) {
        let rules = vec![Rule::Band { floor: 0, cap: None }; example.rules.len()];
        let example = Example { rules, ties: Ties::Against, ..example };
        let (free, options) = (example.tiny.game(), example.options());
        let value = solve(&free, &options).unwrap().value;
        assert_proves(&free, &options, &value);
        assert_proves(&example.game(), &options, &value);
        if example.model == Model::Objective {
            assert_proves(&free, &Options { ties: Ties::Leader, ..options.clone() }, &value);
            let capped = Options { no_subsidy: true, ..options };
            assert_proves(&free, &capped, &solve(&free, &Options { ties: Ties::Leader, ..capped.clone() }).unwrap().value);
        }
    }
}

#[test]
fn the_tree_of_a_span_loses_no_best_list() {
    let examples = prop_oneof![
        examples(markets(5, &[4, 12, 100, 10_000_000]), Menus::Short),
        examples(markets(4, &[5, 12]), Menus::Unequal),
        examples(tiny_games(2..=5, 0..=5), Menus::Short),
        examples(markets(3, &[3, 6]), Menus::Endless),
    ];
    let game = |example: Example| (example.game(), example.options(), example.best_of_all_lists());
    assert_sound_on_uneven_items("span-tree", examples.prop_map(game), 300);
}

/// A search that moves a price by one step at a time would look at its budget far more often.
fn assert_proves_soon(game: &Game, options: Options, optimum: &str) {
    let (options, optimum) = (Options { threads: Some(1), ..options }, optimum.parse().unwrap());
    let budget = Budget::new(&options, 1.0, &unwatched);
    budget.checks_left.store(20_000, Relaxed);
    let solution = solve_within(game, &options, &budget).unwrap();
    assert_eq!((solution.status, &solution.value), (Status::Optimal, &optimum));
    assert_valid(&solution, &options, &optimum);
}

fn on_steps(model: Model, step: &str, ending: &str) -> Options {
    let (step, ending) = (Some(step.parse().unwrap()), ending.parse().unwrap());
    Options { step, ending, ..Options::new(model, Follower::Optimal) }
}

/// The two with steps must be paid 100,001, and so 100,002.
#[test]
fn a_part_is_rounded_to_its_own_steps_beside_a_band() {
    let tiny = Tiny {
        capacity: 5,
        leader: vec![(200_000, 2), (200_000, 2), (200_000, 1)],
        follower: vec![(100_001, 4)],
    };
    let even = Rule::Steps { step: 2 * PARTS, floor: 0, cap: None };
    let rules = vec![even.clone(), even, Rule::Band { floor: 0, cap: None }];
    let example = Example {
        tiny,
        rules,
        ending: 0,
        model: Model::Objective,
        ties: Ties::Leader,
        tuning: Tuning::SHIPPED,
    };
    assert_proves_soon(&example.game(), example.options(), "499998");
}

#[test]
fn a_part_is_rounded_to_its_own_endings() {
    let leader = vec![(2573702, 4), (2691951, 1), (1780984, 4), (1353893, 2), (927983, 3), (1705044, 4)];
    let tiny = Tiny { capacity: 22, leader, follower: vec![(1282673, 2), (1221878, 7), (1260255, 8)] };
    assert_proves_soon(&tiny.game(), on_steps(Model::Objective, "0.1", "0.09"), "7291168.76");
}

#[test]
fn proves_millions_to_the_cent() {
    let leader = vec![
        (24560245, 1),
        (19636321, 1),
        (15852580, 4),
        (14186924, 2),
        (9678232, 2),
        (8128330, 3),
        (7886548, 2),
    ];
    let tiny = Tiny {
        capacity: 11,
        leader,
        follower: vec![(9586684, 3), (11062707, 4), (14617972, 2), (9138059, 5)],
    };
    let options = Options { ties: Ties::Against, ..on_steps(Model::Objective, "0.01", "0") };
    assert_proves_soon(&tiny.game(), options, "51467661.48");
}

#[test]
fn fills_a_huge_room_with_odd_prices() {
    for times in [1, 100_000_000] {
        let follower = [(11, 6_000_000_000), (4, 6_783_837_688), (8, 3_733_367_391)];
        let tiny = Tiny {
            capacity: 13_000_000_000 * times,
            leader: vec![(6, 1), (6, 1), (9, 1), (3, 1), (1, 1)],
            follower: follower.map(|(profit, weight)| (profit, weight * times)).to_vec(),
        };
        assert_proves_soon(&tiny.game(), on_steps(Model::Revenue, "2", "1"), &tiny.capacity.to_string());
    }
}

/// Two prices end in 1 or 6, and the third has a narrow range, so that no total fills the room.
#[test]
fn unequal_steps_leave_room_that_no_total_fills() {
    const HALF: i128 = 500_000_000_000;
    for (range, times, left) in [(1, 1, 1), (1_000_000, 1_000_000, 2_999_998)] {
        let own = Rule::Steps { step: PARTS, floor: HALF * PARTS, cap: Some((HALF + range) * PARTS) };
        let usual = Rule::Steps { step: 5 * times * PARTS, floor: 0, cap: None };
        let capacity = 2 * HALF + 4 * times;
        let tiny = Tiny { capacity: capacity as u64, leader: vec![(1, 1); 3], follower: Vec::new() };
        let (rules, ending) = (vec![own, usual.clone(), usual], PARTS);
        let example = Example {
            tiny,
            rules,
            ending,
            model: Model::Revenue,
            ties: Ties::Leader,
            tuning: Tuning::SHIPPED,
        };
        assert_proves_soon(&example.game(), example.options(), &(capacity - left).to_string());
    }
}

/// All prices but the second are multiples of 5, and none of its few makes up the rest of the room.
#[test]
fn a_few_odd_prices_are_settled_before_the_lp_has_walked_through_the_others() {
    let leader = vec![(8, 1), (3, 1), (2, 1), (4, 1), (9, 1), (2, 1)];
    let follower = vec![(5, 7_493_173), (6, 3_583_666), (3, 4_097_233), (7, 6_698_679)];
    let rules = [
        (5, 0, None),
        (4, 411_540, Some(411_552)),
        (5, 0, None),
        (10, 0, None),
        (10, 1_556_671, Some(1_556_691)),
        (15, 555_050, Some(555_065)),
    ];
    let rule = |(step, floor, cap): (i128, i128, Option<i128>)| Rule::Steps {
        step: step * PARTS,
        floor: floor * PARTS,
        cap: cap.map(|cap| cap * PARTS),
    };
    let (tiny, rules) = (Tiny { capacity: 28_893_006, leader, follower }, rules.map(rule).to_vec());
    let example = Example {
        tiny,
        rules,
        ending: 0,
        model: Model::Revenue,
        ties: Ties::Leader,
        tuning: Tuning::SHIPPED,
    };
    assert_proves_soon(&example.game(), example.options(), "18610660");
}
