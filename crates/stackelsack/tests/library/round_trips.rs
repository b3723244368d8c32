//! Whatever is written of a game with rules and segments reads back as that game, and as its prices.

use crate::common::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::{collection, option};
use stackelsack::{
    Follower, Format, Game, Item, Link, Model, Number, Options, Owner, PriceRule, ReadOptions, Reader,
    Relation, Report, SavedResult, Segment, Settings, respond_to_offers, verify,
};

const NAMES: [&str; 9] = ["", "", "all", "budget", "capacity", "Total", "=1", "a;b", "# 1"];

fn numbers() -> impl Strategy<Value = Number> {
    select(&["0", "1", "2.5", "1.234", "1/3", "100", "200"]).prop_map(number)
}

fn items(owner: Owner) -> impl Strategy<Value = Item> {
    (numbers(), numbers()).prop_map(move |(weight, profit)| Item::new(owner, weight).with_profit(profit))
}

fn rivals() -> impl Strategy<Value = Vec<Item>> {
    collection::vec(
        (items(Owner::Follower), select(&NAMES)).prop_map(|(item, name)| item.with_name(name)),
        0..3,
    )
}

/// Each allows the price 1.
fn rules() -> impl Strategy<Value = PriceRule> {
    let lists = option::weighted(0.3, collection::vec(numbers(), 0..3));
    (any::<[bool; 3]>(), lists).prop_map(|([floor, cap, step], list)| {
        let mut rule = PriceRule::default();
        rule.min_price = floor.then(|| number("1/3"));
        rule.max_price = cap.then(|| number("1.234"));
        rule.step = step.then(|| number("0.125"));
        rule.prices = list.map(|list| [list, vec![Number::ONE]].concat());
        rule
    })
}

fn games() -> impl Strategy<Value = Game> {
    (0..4usize).prop_flat_map(|size| {
        let ruled = (items(Owner::Leader), rules(), select(&NAMES));
        let ruled = ruled.prop_map(|(item, rule, name)| item.with_price_rule(rule).with_name(name));
        let view = option::of(collection::vec(items(Owner::Leader), size));
        let segments = collection::vec((1..2000u64, option::of(numbers()), view, option::of(rivals())), 0..4);
        (numbers(), collection::vec(ruled, size), rivals(), segments, 0..NAMES.len()).prop_map(
            |(capacity, leader, follower, segments, first_name)| {
                let named = segments.into_iter().zip(NAMES.iter().cycle().skip(first_name));
                let segments = named.map(|((count, capacity, leader, follower), name)| {
                    let mut segment = Segment::default().with_name(*name);
                    (segment.count, segment.capacity) = (count, capacity);
                    (segment.leader, segment.follower) = (leader, follower);
                    segment
                });
                match (segments.collect::<Vec<_>>(), [leader, follower].concat()) {
                    (segments, items) if segments.is_empty() => Game::new(capacity, items).unwrap(),
                    (segments, items) => Game::with_segments(Some(capacity), items, segments).unwrap(),
                }
            },
        )
    })
}

/// Some of the games, with labels, today's prices, fractional counts, links and settings. Each allows all prices of 1.
fn markets() -> impl Strategy<Value = Game> {
    let listings =
        collection::vec((select(&["", "tea", "-", "=1", "7"]), option::of(numbers()), any::<bool>()), 6);
    let terms = collection::vec((select(&["2", "0.25", "1/3"]), option::of(numbers())), 4);
    let links = collection::vec((select(Relation::ALL), select(&["1", "2.5", "1/3"])), 0..3);
    (games(), listings, terms, links, any::<[bool; 6]>()).prop_map(
        |(game, listings, terms, links, stated)| {
            let listed = game.items().iter().zip(listings).enumerate().map(
                |(index, (item, (label, today, is_required)))| {
                    let item = item.clone().with_one_of(label);
                    if item.owner == Owner::Follower {
                        return item;
                    }
                    let item = item.with_name(["tea", "# 1", "a;b"][index]).with_required(is_required);
                    today.into_iter().fold(item, Item::with_today)
                },
            );
            let segments = game.segments().iter().zip(terms).map(|(segment, (count, min_rate))| {
                min_rate.into_iter().fold(segment.clone().with_count(number(count)), Segment::with_min_rate)
            });
            let game = match segments.collect::<Vec<_>>() {
                none if none.is_empty() => Game::new(game.capacity().clone(), listed.collect()),
                segments => Game::with_segments(Some(game.capacity().clone()), listed.collect(), segments),
            };
            let game = game.unwrap();
            let links = links.into_iter().zip(1..game.leader().count()).map(|((is, times), index)| {
                let link = Link::new(game.name(index), is, game.name(index - 1));
                link.with_times(number(times)).with_plus(&Number::ONE - &number(times))
            });
            let mut settings = Settings::default();
            settings.model = stated[0].then_some(Model::Revenue);
            settings.offer_all = stated[1].then_some(false);
            settings.min_rate = stated[2].then(|| number("1/3"));
            if stated[3] {
                (settings.step, settings.endings) = (Some(number("0.5")), vec![Number::ZERO, number("0.09")]);
            }
            let today: Vec<_> = game.today().into_iter().flatten().flatten().collect();
            settings.max_changes = (stated[4] && !today.is_empty()).then_some(3);
            settings.within =
                (stated[5] && !today.is_empty() && !today.contains(&Number::ZERO)).then(|| number("2.5"));
            game.with_links(links.collect()).unwrap().with_settings(settings).unwrap()
        },
    )
}

/// Strung together from what spreadsheets, readers and our own escapes treat specially.
fn awkward_names() -> impl Strategy<Value = String> {
    const PARTS: [&str; 27] = [
        "'", "'", "=", "+", "-", "@", "＝", " ", "\t", "\n", "\r", "\0", "\u{1b}", "\u{85}", "\u{a0}",
        "\u{200b}", "\u{202e}", "\u{feff}", "\u{ffff}", "\"", "\\", ",", "#", "_x0041_", "<é>", "x", "007",
    ];
    collection::vec(select(&PARTS), 1..5).prop_map(|parts| parts.concat())
}

/// From one digit to more than a float has, and some that are no decimals.
fn long_prices() -> impl Strategy<Value = Number> {
    (any::<u128>(), 1..=30u32, 0..=20u32, select(&[1, 1, 1, 3, 7])).prop_map(
        |(draw, digits, places, divisor)| {
            Number::ratio((draw % 10u128.pow(digits)) as i128, 10u128.pow(places) * divisor).unwrap()
        },
    )
}

/// The table of a result as CSV and as a workbook, and the workbook's warnings.
fn tables(report: Report) -> ([Vec<u8>; 2], Vec<String>) {
    let mut xlsx = Vec::new();
    let warnings = report.write_xlsx(&mut xlsx).unwrap();
    ([report.render(Format::Csv).into_bytes(), xlsx], warnings)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_names_read_back(names in collection::vec(awkward_names(), 4), has_segments: bool) {
        let owners = [Owner::Leader, Owner::Leader, Owner::Follower];
        let items: Vec<_> = owners.into_iter().zip(&names).map(|(owner, name)| Item::new(owner, 2).with_name(name)).collect();
        let game = match has_segments {
            true => Game::with_segments(None, items, vec![Segment::new(2, 5).with_name(&names[3])]).unwrap(),
            false => Game::new(5, items).unwrap(),
        };
        let offers = [Some(Number::ONE), None];
        let response = respond_to_offers(&game, &offers, &Options::default()).unwrap();
        for file in tables((&response).into()).0 {
            let found = read(&file);
            prop_assert_eq!(faced(&found), faced(&game));
            prop_assert!(has_segments || found == game, "{found:?}");
            prop_assert_eq!(Reader::new(&ReadOptions::default()).offers_from_bytes(&game, &file).unwrap(), &offers);
        }
    }

    #[test]
    fn any_prices_earn_the_same_from_a_workbook_as_from_csv(
        price in long_prices(),
        model in select(Model::ALL),
        follower in select(Follower::ALL),
    ) {
        // The item ties with the rival, so that a price a hair worse loses the sale.
        let rival = match model {
            Model::Objective => Item::new(Owner::Follower, 1).with_profit(price.clone()),
            _ => Item::new(Owner::Follower, price.clone()).with_profit(1),
        };
        let game = Game::new(rival.weight.clone(), vec![Item::new(Owner::Leader, 1), rival]).unwrap();
        let options = Options::new(model, follower);
        let response = respond_to_offers(&game, &[Some(price)], &options).unwrap();
        let (files, warnings) = tables((&response).into());
        let [csv, xlsx] = files.map(|file| Reader::new(&ReadOptions::default()).offers_from_bytes(&game, &file).unwrap());
        prop_assert_eq!(&csv, &xlsx);
        let lost = response.payoff() - respond_to_offers(&game, &xlsx, &options).unwrap().payoff();
        prop_assert!(lost <= options.tolerance, "{lost}");
        let table = response.render(Format::Csv);
        let written = table.lines().nth(1).unwrap().split(',').nth(4).unwrap();
        let is_long = written.contains('/') || written.replace('.', "").trim_matches('0').len() > 15;
        prop_assert_eq!(warnings.len(), usize::from(is_long), "{}", written);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_result_reads_back_in_every_form(
        game in prop_oneof![games(), markets()],
        offered in any::<[bool; 3]>(),
        model in select(Model::ALL),
        follower in select(Follower::ALL),
    ) {
        let offers: Vec<_> = game.leader().zip(offered).map(|(item, is_offered)| (is_offered || item.is_required()).then_some(Number::ONE)).collect();
        let options = Options::new(model, follower);
        let response = respond_to_offers(&game, &offers, &options).unwrap();
        prop_assert_eq!(&read(game.to_json()), &game);

        let json = response.render(Format::Json);
        let saved = SavedResult::from_bytes(json.as_bytes()).unwrap();
        prop_assert_eq!(verify(&game, &saved, &options).unwrap().differences, [""; 0]);
        prop_assert_eq!(&saved.to_response().unwrap(), &response);

        let (csv, mut xlsx) = (response.render(Format::Csv), Vec::new());
        response.write_xlsx(&mut xlsx).unwrap();
        for file in [json.as_bytes(), csv.as_bytes(), &xlsx] {
            let found = Reader::new(&ReadOptions::default()).offers_from_bytes(&game, file);
            prop_assert_eq!(found.map_err(|error| error.to_string()), Ok(offers.clone()), "{}", csv);
        }
        let bare = game.with_links(Vec::new()).unwrap().with_settings(Settings::default()).unwrap();
        for (file, game) in [(csv.as_bytes(), &bare), (&xlsx, &game)] {
            let found = Game::from_bytes(file, &ReadOptions::default());
            prop_assert!(found.is_ok(), "{found:?}\n{csv}");
            match game.segments() {
                [] => prop_assert_eq!(&found.unwrap(), game),
                _ => prop_assert_eq!(faced(&found.unwrap()), faced(game)),
            }
        }
    }
}
