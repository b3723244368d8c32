//! Price rules in JSON and tables, and prices that leave an item not offered.

use crate::common::*;
use stackelsack::{
    Column, DecimalMark, Game, Item, Number, Options, Owner, ReadOptions, Reader, respond, solve,
};

fn ruled() -> Game {
    let item = |name: &str, owner, weight: u32, profit| {
        Item::new(owner, weight).with_profit(number(profit)).with_name(name)
    };
    let items = vec![
        item("fund", Owner::Leader, 50, "5").with_min_price(1).with_max_price(number("3.5")),
        item("plan", Owner::Leader, 30, "2.4").with_prices(["1.49", "1.99"].map(number)),
        item("loan", Owner::Leader, 10, "1").with_step(number("0.25")),
        item("bond", Owner::Follower, 30, "1.8"),
    ];
    Game::new(100, items).unwrap()
}

/// A table whose one item has this profit and this list of prices.
fn with_list(delimiter: &str, profit: &str, list: &str) -> String {
    format!("owner,weight,profit,prices\nL,1,\"{profit}\",\"{list}\"\ncapacity,5\n")
        .split('"')
        .enumerate()
        .map(|(index, part)| if index % 2 == 0 { part.replace(',', delimiter) } else { part.into() })
        .collect::<Vec<_>>()
        .join("\"")
}

#[test]
fn json_and_tables_state_the_same_rules() {
    let json = r#"{"capacity": 100, "follower": [{"name": "bond", "weight": 30, "profit": 1.8, "step": null}],
        "leader": [{"name": "fund", "weight": 50, "profit": 5, "min_price": 1, "max_price": 3.5},
                   {"name": "plan", "weight": 30, "profit": 2.4, "prices": [1.49, 1.99]},
                   {"name": "loan", "weight": 10, "profit": 1, "step": "1/4"}]}"#;
    let rows: [&[&str]; 6] = [
        &["name", "owner", "weight", "profit", "min_price", "max_price", "step", "prices"],
        &["fund", "L", "50", "5", "1", "3.5"],
        &["plan", "L", "30", "2.4", "", "", "", "1.49; 1.99"],
        &["loan", "L", "10", "1", "", "", "0.25"],
        &["bond", "F", "30", "1.8"],
        &["capacity", "100"],
    ];
    let german = "Name;Owner;Weight;Profit;Min. price (€);Max-Price;Step;Prices\nfund;L;50;5;1;3,50 €;-;-\n\
                  plan;L;30;2,4;;;;1,49 € 1,99 €\nloan;L;10;1;n/a;;0,25;\nbond;F;30;1,8;–;–;–;–\ncapacity;100\n";
    let csv = rows.map(|row| row.join(",")).join("\n");
    let xlsx = workbook(&[("offers", sheet(&rows).as_bytes())]);
    for file in [json.as_bytes(), csv.as_bytes(), german.as_bytes(), &xlsx, ruled().to_json().as_bytes()] {
        assert_eq!(noted(file, &ReadOptions::default()), (ruled(), String::new()));
    }
}

#[test]
fn a_cell_lists_prices_in_many_ways() {
    for (delimiter, profit, list, meant) in [
        (",", "2", "1.49 1.99", "1.49 1.99"),
        (",", "2", "[1.49, 1.99]", "1.49 1.99"),
        (",", "2", "1.49,1.99", "1.49 1.99"),
        (",", "2", "1,2,3", "1 2 3"),
        (",", "2.5", "5,10", "5 10"),
        (",", "2", "50 100 150", "50 100 150"),
        (",", "2", "$ 5 $ 10", "5 10"),
        (",", "2", "1/3 | 2/3", "1/3 2/3"),
        (",", "2", "1/3;", "1/3"),
        (",", "2", "1,200.50; 1,300", "1200.5 1300"),
        (",", "2", "1 000", "1000"),
        (";", "2", "1,49; 1,99", "1.49 1.99"),
        (";", "2", "1,49 / 1,99", "1.49 1.99"),
        (";", "2", "1,49, 1,99", "1.49 1.99"),
        (";", "2", "1,49\n1,99", "1.49 1.99"),
        (";", "2,5", "5,10", "5.1"),
        (";", "2,5", "1.200 1.300", "1200 1300"),
        (";", "2", "1 500;", "1500"),
    ] {
        let game = read(with_list(delimiter, profit, list));
        let prices = game.items()[0].price_rule().prices.iter().flatten().map(Number::to_string);
        assert_eq!(prices.collect::<Vec<_>>().join(" "), meant, "{list}");
    }
}

#[test]
fn a_list_that_splits_in_two_ways_is_refused() {
    for (profit, list) in [
        ("2", "5,10"),
        ("2", "1 500"),
        ("2.5", "100,200"),
        ("2,5", "1,49,1,99"),
        ("2", "1 200,50 1 300,50"),
        ("2", "10/15"),
    ] {
        assert_refused(with_list(";", profit, list), &["row 2, column \"prices\"", "semicolon"]);
    }
    let comma = options(|options| options.decimal = Some(DecimalMark::Comma));
    let (game, notes) = noted(with_list(";", "2", "5,10"), &comma);
    assert_eq!(game.items()[0].price_rule().prices, Some(vec![number("5.1")]));
    assert!(notes.contains("may have no other"), "{notes}");
}

#[test]
fn a_bad_rule_is_refused_with_its_item() {
    let json = |rule| {
        format!(r#"{{"capacity": 9, "follower": [], "leader": [{{"name": "a", "weight": 1, {rule}}}]}}"#)
    };
    assert_refused(json(r#""min_price": 3, "max_price": 2"#), &["\"a\"", "min_price 3 is above max_price 2"]);
    assert_refused(json(r#""max_price": 1, "prices": [2]"#), &["\"a\"", "no price of the list"]);
    assert_refused(json(r#""step": 0"#), &["\"a\"", "above 0"]);
    assert_refused(json(r#""prices": []"#), &["\"a\"", "empty"]);
    assert_refused(json(r#""prices": 2"#), &["prices: line 1", "a list"]);
    assert_refused(json(r#""max_prize": 2"#), &["did you mean \"max_price\""]);
    assert_refused(
        r#"{"capacity": 9, "leader": [], "follower": [{"weight": 1, "step": 1}]}"#,
        &["F1", "no price"],
    );

    let table = |row| format!("name,owner,weight,min_price,max_price\nb,L,1,1,2\n{row}\ncapacity,9\n");
    assert_refused(table("a,L,1,3,2"), &["row 3, \"a\"", "min_price 3 is above max_price 2"]);
    assert_refused(table("a,F,1,,2"), &["row 3, column \"max_price\"", "\"a\" is the follower's"]);
    assert_refused(table("a,L,1,low,2"), &["row 3, column \"min_price\"", "not a number"]);
    assert_refused(table("a,L,1,-1,2"), &["row 3", "negative"]);
    assert_refused("owner,weight,max price (%)\nL,1,5\ncapacity,9\n", &["row 2", "a rate"]);
}

#[test]
fn lists_are_limited_before_they_fill_the_memory() {
    let list = vec!["1"; 3000].join(";");
    assert_refused(format!("owner,weight,quantity,prices\nL,1,1000,{list}\ncapacity,9\n"), &["2,000,000"]);
}

#[test]
fn columns_that_are_no_rules_leave_the_game_as_it_was() {
    for (heading, cell) in [("price", "3"), ("unit prices", "3"), ("cap", "3"), ("mid price", "3")] {
        let (game, notes) =
            noted(format!("owner,weight,{heading}\nL,9,{cell}\ncapacity,20\n"), &ReadOptions::default());
        assert_eq!(game, Game::subset_sum(20, [9], []).unwrap());
        assert!(notes.contains(&format!("passed over the column \"{heading}\"")), "{notes}");
    }
    let table = "owner,weight,max_prise\nL,9,3\ncapacity,20\n";
    assert!(noted(table, &ReadOptions::default()).1.contains("--column max_price=\"max_prise\""));
    let mapped = options(|options| options.columns.push((Column::MaxPrice, "max_prise".into())));
    assert_eq!(noted(table, &mapped).0.items()[0].price_rule().max_price, Some(3.into()));
}

#[test]
fn an_ending_needs_a_step_somewhere() {
    let mut options = Options::default();
    options.ending = number("0.1");
    assert!(solve(&paper(), &options).unwrap_err().to_string().contains("needs a step"));
    let error = respond(&paper(), &["1"; 4].map(number), &options).unwrap_err();
    assert!(error.to_string().contains("needs a step"));
    let response = respond(&ruled(), &["3.1", "1.99", "0.35"].map(number), &options).unwrap();
    assert_eq!(*response.payoff(), number("2.96"));
}

#[test]
fn a_stroke_leaves_an_item_not_offered() {
    let options = ReadOptions::default();
    for file in [
        "-,1.49,-",
        "- 1.49 -",
        "–; 1,49; –",
        "-\n1.49\n-\n",
        "[null, 1.49, \"-\"]",
        r#"{"plan": 1.49, "fund": null, "loan": null}"#,
        "loan,-\nplan,1.49\nfund,-\n",
        "name,price\nplan,1.49\nloan,Not offered\nfund,-\n",
        "name,owner,price,packed,earns\nfund,L,,0,0\nplan,L,1.49,1,1\nloan,L,,0.0,0\nbond,F,-,1,0\n",
    ] {
        let offers = Reader::new(&options).offers_from_bytes(&ruled(), file.as_bytes());
        assert_eq!(offers.unwrap(), [None, Some(number("1.49")), None], "{file}");
        let error = ruled().prices_from_bytes(file.as_bytes(), &options).unwrap_err();
        assert!(error.to_string().contains("\"fund\" is not offered"), "{error}");
    }
    for file in ["name,price\nfund,\nplan,1.49\nloan,1\n", "-1,1.49,1", ",1.49,1"] {
        assert!(Reader::new(&options).offers_from_bytes(&ruled(), file.as_bytes()).is_err(), "{file}");
    }
}

#[test]
fn a_vague_heading_for_a_rule_gets_a_hint() {
    let notes = |heading| {
        noted(format!("owner,weight,profit,{heading}\nL,1,3,2\ncapacity,5\n"), &ReadOptions::default()).1
    };
    for (heading, column) in [("Cap (€)", "max_price"), ("floor", "min_price"), ("price list", "prices")] {
        assert!(notes(heading).contains(&format!("--column {column}=\"{heading}\"")), "{}", notes(heading));
    }
    assert!(!notes("price").contains("--column"));
}
