//! The rules of a real market, alone and together, against trying every list of prices.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use proptest::prelude::*;

use super::{halves, in_cells, is_curved, items, options, proof_from, tuned_options};
use crate::budget::{Budget, unwatched};
use crate::solve::{solve_within, today};
use crate::testing::{assert_proves, assert_valid, in_miniature, number, seeded};
use crate::{
    Error, Follower, Game, Item, Link, Model, Number, Options, Owner, ReadOptions, Relation, Segment, Status,
    respond_to_offers, solve,
};

type List = Vec<Option<Number>>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Labels,
    MinRate,
    Chances,
    Required,
    Links,
    Endings,
    Within,
    MaxChanges,
}

/// One rule, or any of them.
fn rules() -> impl Strategy<Value = Vec<Rule>> {
    use Rule::*;
    let all = vec![Labels, MinRate, Chances, Required, Links, Endings, Within, MaxChanges];
    prop_oneof![1 => prop::sample::subsequence(all.clone(), 1), 3 => prop::sample::subsequence(all, 2..=8)]
}

/// An item's floor and the width of its band, in halves, and how it is listed.
#[derive(Clone, Debug)]
struct Listing {
    floor: u64,
    width: u64,
    label: Option<u8>,
    is_required: bool,
    today: Option<u64>,
}

fn labels() -> impl Strategy<Value = Option<u8>> {
    prop::option::weighted(0.75, 0..2u8)
}

fn labelled(item: Item, label: Option<u8>) -> Item {
    label.into_iter().fold(item, |item, label| item.with_one_of(label.to_string()))
}

fn rivals(range: u64, has_labels: bool) -> impl Strategy<Value = Vec<Item>> {
    (items(Owner::Follower, range, 0..=4), prop::collection::vec(labels(), 4)).prop_map(
        move |(items, labels)| {
            items
                .into_iter()
                .zip(labels)
                .map(|(item, label)| labelled(item, label.filter(|_| has_labels)))
                .collect()
        },
    )
}

fn rates(has_rate: bool) -> impl Strategy<Value = Number> {
    prop::sample::select(if has_rate { vec!["0", "1/3", "1", "1", "2"] } else { vec!["0"] }).prop_map(number)
}

/// None, for a game of one follower, or up to three.
fn segments(range: u64, count: usize, rules: &[Rule]) -> impl Strategy<Value = Vec<Segment>> + use<> {
    let [has_labels, has_rate, has_chances] =
        [Rule::Labels, Rule::MinRate, Rule::Chances].map(|it| rules.contains(&it));
    let own = (
        prop::option::weighted(0.3, items(Owner::Leader, range, count..=count)),
        prop::option::weighted(0.3, rivals(range, has_labels)),
        prop::option::weighted(0.4, rates(has_rate)),
    );
    // Few capacities make segments common that differ only in their labels or their rate.
    let segment = (1..4u64, 0..=3u64, own).prop_map(move |(count, size, (leader, follower, min_rate))| {
        let count = Number::ratio(count.into(), if has_chances { 16 } else { 1 }).unwrap();
        Segment { leader, follower, min_rate, ..Segment::new(1, size * range) }.with_count(count)
    });
    prop::collection::vec(segment, 0..=3)
}

fn links(count: usize) -> impl Strategy<Value = Vec<Link>> {
    let (times, plus) = (vec!["1", "1", "2", "1/3", "5"], vec!["0", "0", "-1", "0.5", "2"]);
    let numbers = (prop::sample::select(times), prop::sample::select(plus));
    let link = (0..count, 1..count.max(2), prop::sample::select(Relation::ALL), numbers);
    let link = link.prop_map(move |(item, further, is, (times, plus))| {
        let [item, of] = [item, (item + further) % count].map(|rank| format!("L{}", rank + 1));
        Link::new(item, is, of).with_times(number(times)).with_plus(number(plus))
    });
    prop::collection::vec(link, if count > 1 { 1..=3 } else { 0..=0 })
}

/// With a floor and a cap on every price, at most `widest` halves apart.
fn markets(
    counts: std::ops::RangeInclusive<usize>,
    widest: u64,
    options: impl Strategy<Value = Options>,
) -> impl Strategy<Value = (Game, Options)> {
    let shape = (prop::sample::select(vec![2u64, 4, 9]), counts, rules(), options);
    shape.prop_flat_map(move |(range, count, rules, options)| {
        let listing = (
            0..=range,
            0..=widest,
            labels(),
            prop::bool::weighted(0.6),
            prop::option::weighted(0.85, 0..=widest + 1),
        )
            .prop_map(|(floor, width, label, is_required, today)| Listing {
                floor,
                width,
                label,
                is_required,
                today,
            });
        let leader = (items(Owner::Leader, range, count..=count), prop::collection::vec(listing, count));
        let others =
            (rivals(range, rules.contains(&Rule::Labels)), 0..=3 * range, segments(range, count, &rules));
        let terms =
            (links(count), rates(rules.contains(&Rule::MinRate)), 0..=count, prop::bool::weighted(0.2));
        (leader, others, terms).prop_map(move |((leader, listings), (rivals, capacity, segments), terms)| {
            let (has, (links, min_rate, most_changes, offer_all)) = (|rule| rules.contains(&rule), terms);
            let listed = |(item, listing): (Item, Listing)| {
                let Listing { floor, width, label, is_required, today } = listing;
                let item = item.with_min_price(halves(floor)).with_max_price(halves(floor + width));
                let today = today.filter(|_| has(Rule::Within) || has(Rule::MaxChanges));
                let item = today.into_iter().fold(item, |item, today| item.with_today(halves(floor + today)));
                labelled(item, label.filter(|_| has(Rule::Labels)))
                    .with_required(is_required && has(Rule::Required))
            };
            let items = leader.into_iter().zip(listings).map(listed).chain(rivals).collect();
            let game = if segments.is_empty() {
                Game::new(capacity, items)
            } else {
                Game::with_segments(None, items, segments)
            };
            let game = game.unwrap().with_links(if has(Rule::Links) { links } else { Vec::new() }).unwrap();
            let options = Options {
                min_rate,
                offer_all: offer_all && has(Rule::Required),
                within: (has(Rule::Within) && game.has_today()).then(|| number("0.5")),
                max_changes: (has(Rule::MaxChanges) && game.has_today()).then_some(most_changes),
                // Uneven, with a step of 1.5.
                more_endings: Vec::from_iter(has(Rule::Endings).then(|| number("0.5"))),
                step: Some(number(if has(Rule::Endings) { "1.5" } else { "1" })),
                ..options.clone()
            };
            (game, options)
        })
    })
}

/// The allowed lists of multiples of `1 / parts` up to 14, by rising payoff. Only `respond` says what is allowed.
fn allowed_lists(game: &Game, options: &Options, parts: u128) -> Vec<(Number, List)> {
    let (mut lists, rules) = (vec![Vec::new()], options.rules());
    for (menu, item) in game.menus(&rules).zip(game.leader()) {
        let prices = (0..=14 * parts).map(|count| Number::ratio(count as i128, parts).unwrap());
        let prices = prices.filter(|price| menu.allows(&price.0) || item.today() == Some(price));
        let offers: Vec<_> = prices.map(Some).chain(game.may_withhold(&rules).then_some(None)).collect();
        let longer = |list: &List| {
            offers.iter().map(|offer| [&list[..], std::slice::from_ref(offer)].concat()).collect::<Vec<_>>()
        };
        lists = lists.iter().flat_map(longer).collect();
    }
    let paid = |list: List| Some((respond_to_offers(game, &list, options).ok()?.payoff().clone(), list));
    let mut lists: Vec<_> = lists.into_iter().filter_map(paid).collect();
    lists.sort();
    lists
}

fn assert_is_refused(game: &Game, options: &Options) {
    let error = solve(game, options).unwrap_err();
    assert!(matches!(&error, Error::Input(message) if message.contains("\"L")), "{error}");
}

/// As a whole, and by the proof alone from the worst list and from the second best.
fn assert_proves_the_best_list(game: &Game, options: &Options) {
    let lists = allowed_lists(game, options, 2);
    let Some((optimum, _)) = lists.last() else { return assert_is_refused(game, options) };
    assert_proves(game, options, optimum);
    let second = lists.iter().rfind(|(payoff, _)| payoff < optimum);
    for ((_, start), options) in
        second.into_iter().chain(&lists[..1]).zip([in_miniature(options), in_cells(options)])
    {
        let solution = proof_from(start, game, &options);
        assert_eq!((solution.status, &solution.value), (Status::Optimal, optimum));
        assert_valid(&solution, &options, optimum);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn proves_the_best_list_of_few_items((game, options) in markets(1..=3, 8, tuned_options())) {
        assert_proves_the_best_list(&game, &options);
    }

    /// Prices come within the tolerance of the value, so it is not too high; and no list on a grid beats the bound.
    #[test]
    fn no_list_beats_the_value_in_bands_or_with_free_prices(
        (game, options) in markets(1..=2, 8, tuned_options()),
        is_free: bool,
        has_step in prop::bool::weighted(0.2),
    ) {
        let game = if is_free { game.without_price_rules() } else { game };
        // On a curve, a search without a gap may never end.
        let gap = Some(number(if is_curved(&options) { "0.0001" } else { "0" }));
        let options = Options { gap, ..options };
        let options = if has_step { options } else { Options { step: None, more_endings: Vec::new(), ..options } };
        let best = allowed_lists(&game, &options, if is_free { 2 } else { 6 }).pop();
        match solve(&game, &options) {
            Err(_) if best.is_none() => assert_is_refused(&game, &options),
            solution => {
                let solution = solution.unwrap();
                assert_valid(&solution, &options, &solution.value);
                prop_assert!(best.is_none_or(|(payoff, _)| payoff <= solution.bound));
                let is_close = solution.gap() <= number("0.0001") || &solution.bound - &solution.value <= number("1e-5");
                prop_assert!(solution.status == Status::Optimal || is_curved(&options) && is_close, "{solution:?}");
            }
        }
    }

    #[test]
    fn a_stopped_search_brackets_the_value_or_has_no_prices(
        (game, options) in markets(1..=3, 4, options()),
        doublings in 0.0..12f64,
    ) {
        let options = &in_miniature(&options);
        let budget = Budget::new(options, 1.0, &unwatched);
        budget.checks_left.store(doublings.exp2() as i64 - 1, Relaxed);
        match (solve_within(&game, options, &budget), allowed_lists(&game, options, 2).pop()) {
            (Ok(solution), Some((optimum, _))) => assert_valid(&solution, options, &optimum),
            (Err(Error::Input(_)), None) => {}
            (Err(Error::Stopped(_)), _) => {
                let nothing = vec![None; game.leader().count()];
                prop_assert!(respond_to_offers(&game, &nothing, options).is_err());
            }
            other => panic!("{other:?}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn proves_the_best_list_of_up_to_six_items((game, options) in markets(4..=6, 3, tuned_options())) {
        assert_proves_the_best_list(&game, &options);
    }

    #[test]
    fn no_solver_ends_below_todays_prices((game, options) in markets(1..=3, 8, options()), pick: prop::sample::Index) {
        let options = Options { within: None, max_changes: None, ..options };
        let lists = allowed_lists(&game, &options, 2);
        let lists: Vec<_> = lists.iter().filter(|(_, list)| list.iter().any(Option::is_some)).collect();
        if let Some((earned, today)) = (!lists.is_empty()).then(|| pick.get(&lists)) {
            let mut options = Options { time_limit: Some(Duration::from_nanos(1)), ..in_miniature(&options) };
            options.tuning.counts_steps = true;
            let solution = solve(&game.with_today(today).unwrap(), &options).unwrap();
            assert_valid(&solution, &options, &lists[lists.len() - 1].0.clone().max(solution.value.clone()));
            prop_assert!(solution.response.payoff() >= earned);
            prop_assert_eq!(solution.response.baseline().unwrap().response.payoff(), earned);
        }
    }

    #[test]
    fn comparisons_hold_what_more_freedom_earns((game, options) in markets(1..=2, 6, options())) {
        let Ok(solution) = solve(&game, &options) else { return Ok(()) };
        if let Some(separate) = solution.separate_lists.filter(|_| !options.no_subsidy) {
            let own = game.segments().iter().zip(game.segment_games());
            let sum = own.fold(Number::ZERO, |sum, (segment, own)| {
                &sum + &(&allowed_lists(own, &options, 2).pop().unwrap().0 * &segment.exact_count())
            });
            prop_assert_eq!((&separate.value, &separate.bound), (&sum, &sum));
        }
        if let Some(free) = solution.free_prices {
            let options = Options { step: None, more_endings: Vec::new(), within: None, max_changes: None, no_subsidy: false, ..options };
            let best = allowed_lists(&game.without_price_rules(), &options, 1).pop().unwrap().0;
            prop_assert!(best <= free.bound && solution.value <= free.value);
        }
    }
}

fn read(json: &str) -> Game {
    Game::from_bytes(json.as_bytes(), &ReadOptions::default()).unwrap()
}

#[test]
fn rules_that_no_list_meets_name_their_items() {
    let refusal = |b: &str, links: &str, max_changes| {
        let game = read(&format!(
            r#"{{"capacity": 9, "follower": [], "links": [{links}], "leader": [{{"name": "a", "weight": 1, "today": 2}},
                {{"name": "b", "weight": 1, "today": 2{b}}}, {{"name": "c", "weight": 1, "today": 2}}]}}"#
        ));
        let options = Options { offer_all: true, max_changes, step: Some(Number::ONE), ..Options::default() };
        solve(&game, &options).unwrap_err().to_string()
    };
    assert!(refusal(r#", "min_price": 1.2, "max_price": 1.8"#, "", None).contains(r#"no price for "b","#));
    let cycle = r#"{"item": "a", "is": ">=", "of": "c", "plus": 1}, {"item": "c", "is": ">=", "of": "a"}"#;
    assert!(refusal("", cycle, None).contains(r#"the links between "a", "c", which"#));
    let between_steps = r#"{"item": "a", "is": "=", "of": "b", "plus": 0.5}"#;
    assert!(refusal("", between_steps, None).contains(r#"the links between "a", "b", which"#));
    let ladder =
        r#"{"item": "b", "is": ">=", "of": "a", "plus": 1}, {"item": "c", "is": ">=", "of": "b", "plus": 1}"#;
    assert!(refusal("", ladder, Some(1)).contains("force 2 of today's prices to change"));
}

/// A limit of steps turns a search that would not end into a failure of the test.
fn within_a_second(options: Options) -> Options {
    let mut options = Options { time_limit: Some(Duration::from_secs(1)), threads: Some(1), ..options };
    options.tuning.counts_steps = true;
    options
}

/// All prices are multiples of 0.04 apart, and yet no two of them are 0.2 apart.
#[test]
fn a_link_that_no_endings_keep_is_refused_although_prices_have_no_cap() {
    let game = |plus: &str| {
        let link = Link::new("L1", Relation::Equal, "L2").with_plus(number(plus));
        Game::subset_sum(30, [2, 2], [0; 0]).unwrap().with_links(vec![link]).unwrap()
    };
    let mut options = within_a_second(Options::new(Model::Revenue, Follower::Greedy));
    (options.offer_all, options.step) = (true, Some(Number::ONE));
    (options.ending, options.more_endings) = (number("0.95"), vec![number("0.99")]);
    let refusal = solve(&game("0.2"), &options).unwrap_err().to_string();
    assert!(refusal.starts_with(r#"no allowed prices keep the links between "L1", "L2""#), "{refusal}");
    let vast = game("0.2").with_capacity(number("1e12")).unwrap();
    let refusal = solve(&vast, &in_miniature(&options)).unwrap_err().to_string();
    assert!(refusal.ends_with("give these items a max_price"), "{refusal}");
    assert_eq!(solve(&game("0.04"), &options).unwrap().value, number("29.95"));
}

#[test]
fn links_that_contradict_each_other_are_refused_without_trying_every_set_of_changes() {
    let items = (0..30).map(|rank| Item::new(Owner::Leader, 1).with_today(10 + rank).with_required(true));
    let above = |item: usize, of: usize| Link::new(format!("L{item}"), Relation::AtLeast, format!("L{of}"));
    let links = (1..30).map(|of| above(of + 1, of)).chain([above(1, 2).with_plus(number("0.01"))]);
    let game = Game::new(100, items.collect()).unwrap().with_links(links.collect()).unwrap();
    let mut options = within_a_second(Options::new(Model::Constraint, Follower::Greedy));
    (options.step, options.max_changes) = (Some(number("0.01")), Some(3));
    let refusal = solve(&game, &options).unwrap_err().to_string();
    assert!(refusal.starts_with("no allowed prices keep the links"), "{refusal}");
}

/// As when the time suffices for one replay of them, and not for the search's own.
#[test]
fn todays_prices_stand_if_a_stop_leaves_the_search_without_any() {
    let game =
        read(r#"{"capacity": 10, "follower": [], "leader": [{"weight": 5, "today": 3, "required": true}]}"#);
    let after = |error, step: &str| {
        let options =
            Options { step: Some(number(step)), ..Options::new(Model::Constraint, Follower::Optimal) };
        let budget = Budget::new(&options, 1.0, &unwatched);
        let baseline = today::baseline(&game, &options, &budget).unwrap();
        today::despite(error, baseline.as_ref(), &budget).ok().map(|it| (it.status, it.value, it.bound))
    };
    let stop = || Error::Stopped(Status::TimeLimit);
    assert_eq!(after(stop(), "1"), Some((Status::TimeLimit, number("-2"), number("10"))));
    assert_eq!(after(stop(), "2"), None);
    assert_eq!(after(Error::Input(String::new()), "1"), None);
}

/// The second item never fits, but its price must be far above any that could sell.
#[test]
fn a_link_can_need_a_price_above_every_useful_one() {
    let game = read(
        r#"{"capacity": 10, "follower": [], "leader": [{"name": "a", "weight": 1}, {"name": "b", "weight": 1, "required": true}],
            "links": [{"item": "b", "is": ">=", "times": 1000, "of": "a", "plus": 7}]}"#,
    );
    for follower in [Follower::Greedy, Follower::Optimal] {
        assert_proves(&game, &Options::new(Model::Revenue, follower), &number("10"));
    }
}

#[test]
fn a_required_item_can_make_the_best_list_a_loss() {
    let game = read(
        r#"{"capacity": 10, "follower": [], "leader": [{"weight": 5, "max_price": 3, "required": true}]}"#,
    );
    for &follower in Follower::ALL {
        assert_proves(&game, &Options::new(Model::Constraint, follower), &number("-2"));
    }
    assert_eq!(crate::solution::gap(&number("-2"), &Number::ZERO), Number::ONE);
}

/// Too large for a proof, so the prices are those of annealing.
#[test]
fn a_shop_with_every_rule_gets_better_prices_than_todays() {
    let random = &mut crate::kernel::random::Random::seeded([1]);
    let size = |rank: usize| 10 * (rank as u64 % 3 + 1);
    let product = |rank: usize| Item::new(Owner::Leader, size(rank) / 2);
    let listed = |rank: usize| {
        product(rank).with_one_of((rank / 3).to_string()).with_today(size(rank)).with_required(true)
    };
    let mut seen = |rank| product(rank).with_profit(size(rank) + 3 + random.index(8) as u64);
    let segments =
        (0..8).map(|size| Segment::new(1, 60 + 20 * size).with_leader((0..18).map(&mut seen).collect()));
    let ladder = (1..=18).filter(|place| place % 3 != 0).map(|place| {
        Link::new(format!("L{}", place + 1), Relation::AtLeast, format!("L{place}")).with_plus(10)
    });
    let game = Game::with_segments(None, (0..18).map(listed).collect(), segments.collect()).unwrap();
    let game = game.with_links(ladder.collect()).unwrap();
    for &follower in Follower::ALL {
        let mut options = Options::new(Model::Constraint, follower);
        (options.min_rate, options.step, options.max_changes) = (Number::ONE, Some(Number::ONE), Some(12));
        (options.threads, options.time_limit) = (Some(1), Some(Duration::from_millis(30)));
        options.tuning.counts_steps = true;
        let solution = solve(&game, &options).unwrap();
        assert_valid(&solution, &options, &solution.value);
        let today = solution.response.baseline().unwrap().response.payoff();
        assert!(solution.value > today * &number("1.1"), "{follower}: {} and {today}", solution.value);
    }
}
