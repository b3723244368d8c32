//! A shop's tables: products, customers, values, links and settings.

use stackelsack::{Follower, Game, Link, Model, Number, Options, ReadOptions, Reader, Relation, respond};

use crate::common::*;

const PRODUCTS: &str = "Product,Brand,one_of,Cost,Current price,required\ntea,Us,tea,2,2.99,yes\njam,Us,,1,,no\nchai,Them,tea,,3.49,\n";
const CUSTOMERS: &str = "Customer type,Households,Budget\nyoung,40,6\nold,90,15\n";
const VALUES: &str = "Product,young,old\nchai,4.2,4.6\ntea,4.1,4\njam,2,3\n";
const LINKS: &str = "item,is,times,of,plus\njam,<=,2,tea,-0.1\n";
const SETTINGS: &str = "Setting,Value\nleader,Us\nModel,Constraint\nstep,0.1\nending,0.09\nending,0.05\nmin rate,1\nwithin,10%\n";
const JSON: &str = r#"{"model": "constraint", "step": 0.1, "ending": [0.09, 0.05], "min_rate": 1, "within": "10%",
    "leader": [{"name": "tea", "weight": 2, "profit": 4.1, "one_of": "tea", "today": 2.99, "required": true},
               {"name": "jam", "weight": 1, "profit": 2}],
    "links": [{"item": "jam", "is": "<=", "times": 2, "of": "tea", "plus": -0.1}],
    "segments": [{"name": "young", "count": 40, "capacity": 6,
                  "follower": [{"name": "chai", "weight": 3.49, "profit": 4.2, "one_of": "tea"}]},
                 {"name": "old", "count": 90, "capacity": 15, "leader": [{"weight": 2, "profit": 4}, {"weight": 1, "profit": 3}],
                  "follower": [{"name": "chai", "weight": 3.49, "profit": 4.6, "one_of": "tea"}]}]}"#;

fn as_workbook(tables: &[(&str, &str)]) -> Vec<u8> {
    let as_sheet = |table: &str| {
        let table = table.replace("<=", "at most");
        let rows: Vec<Vec<_>> = table.lines().map(|line| line.split(',').collect()).collect();
        sheet(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>())
    };
    let sheets: Vec<_> = tables.iter().map(|(name, table)| (*name, as_sheet(table))).collect();
    workbook(&sheets.iter().map(|(name, rows)| (*name, rows.as_bytes())).collect::<Vec<_>>())
}

fn shop(values: &str) -> Vec<u8> {
    as_workbook(&[("S", SETTINGS), ("P", PRODUCTS), ("V", values), ("C", CUSTOMERS), ("L", LINKS)])
}

#[test]
fn every_form_of_a_shop_is_the_same_game() {
    let turned = ",tea,jam,chai\nold,4,3,4.6\nyoung,4.1,2,4.2\n";
    let in_order = ",tea,jam,chai\nyoung,4.1,2,4.2\nold,4,3,4.6\n";
    let with_customers =
        "Customer type,Households,Budget,tea,jam,chai\nyoung,40,6,4.1,2,4.2\nold,90,15,4,3,4.6\n";
    let stacked = [PRODUCTS, CUSTOMERS, VALUES, LINKS, SETTINGS].join("\n");
    let merged = as_workbook(&[("P", PRODUCTS), ("C", with_customers), ("L", LINKS), ("S", SETTINGS)]);
    for file in [shop(VALUES), shop(in_order), stacked.into(), merged] {
        let (game, notes) = noted(file, &ReadOptions::default());
        assert_eq!(game, read(JSON));
        assert!(!notes.contains("passed over"), "{notes}");
    }
    assert_eq!(faced(&read(shop(turned))), faced(&read(JSON)));
}

#[test]
fn the_analysts_workbook_is_read_as_it_is() {
    let ours = options(|options| options.leader = "Ours".parse().ok());
    let (game, twin) = (noted(awkward("shop.xlsx"), &ours).0, read(awkward("shop.json")));
    let without_today = game.with_today(&[const { None }; 6]).unwrap();
    assert_eq!(faced(&without_today), faced(&twin));
    assert_eq!(game.today().unwrap()[0], Some(number("4.39")));
    assert_eq!(game.prices_from_bytes(&awkward("shop.xlsx"), &ours).unwrap()[5], number("9.59"));
}

#[test]
fn a_rival_weighs_its_current_price_where_prices_are_weights() {
    let table = "owner,cost,value,current price\nL,2,4,2.99\nF,1.8,4,3.49\ncapacity,9\n";
    let under = |model| noted(table, &options(|options| options.model = model));
    assert_eq!(
        [Some(Model::Revenue), Some(Model::Objective), None].map(|it| weights(&under(it).0)),
        ["2 3.49", "2 1.8", "2 1.8"]
    );
    assert!(under(None).1.contains("row 3: passed over the rival's \"current price\""));
}

#[test]
fn only_their_own_headings_give_the_new_rules() {
    let game = read("owner,weight,group,category,mandatory\nL,2,a,a,yes\nF,3,a,a,\ncapacity,9\n");
    assert_eq!(game, Game::subset_sum(9, [2], [3]).unwrap());
}

#[test]
fn probabilities_are_shares_of_one() {
    let counts = |[low, high]: [&str; 2]| {
        let game =
            read(format!("owner,weight\nL,3\n\nsegment,probability,capacity\nlow,{low},5\nhigh,{high},9\n"));
        game.segments().iter().map(|segment| segment.exact_count().to_string()).collect::<Vec<_>>()
    };
    for chances in [["0.05", "0.95"], ["5%", "95%"], ["5", "95"]] {
        assert_eq!(counts(chances), ["0.05", "0.95"]);
    }
    assert_refused(
        "owner,weight\nL,3\n\nsegment,probability,capacity\na,0.5,5\nb,0.2,9\n",
        &["row 5", "add up to 0.7"],
    );
}

#[test]
fn what_is_wrong_in_a_shop_is_refused_with_its_place() {
    let stacked = [PRODUCTS, CUSTOMERS, VALUES, LINKS, SETTINGS].join("\n");
    for (right, wrong, parts) in [
        ("jam,<=,2,tea", "jam,<=,2,tee", ["link 1", "did you mean \"tea\""]),
        ("jam,<=,2,tea", "jam,<=,2,chai", ["link 1", "no item \"chai\""]),
        ("jam,<=", "jam,<", ["row 16, column \"is\"", "not a relation"]),
        ("jam,2,3\n", "", ["row 3", "does not have this item"]),
        ("jam,2,3\n", "jam,2,\n", ["row 13, column \"old\"", "empty"]),
        ("2.99,yes", "2.99,maybe", ["row 2, column \"required\"", "neither yes nor no"]),
        ("Model,", "Modle,", ["row 20", "did you mean model"]),
        ("10%", "10", ["row 25, within", "write 10% or 1000%"]),
    ] {
        assert_refused(stacked.replace(right, wrong), &parts);
    }
}

#[test]
fn options_outrank_the_rules_of_a_game() {
    let game = read(JSON).with_links(Vec::new()).unwrap();
    let model = |options: &Options| respond(&game, &["2.99", "1.09"].map(number), options).unwrap().model();
    assert_eq!(model(&Options::default()), Model::Constraint);
    assert_eq!(model(&Options::new(Model::Objective, Follower::Greedy)), Model::Objective);
}

#[test]
fn prices_that_break_a_rule_are_refused() {
    let game = read(JSON).with_links(vec![Link::new("jam", Relation::AtLeast, "tea").with_plus(-1)]).unwrap();
    let reading = ReadOptions::default();
    let refusal = |prices: &str, max_changes| {
        let mut options = Options::default();
        options.max_changes = max_changes;
        let offers = Reader::new(&reading).offers_from_bytes(&game, prices.as_bytes()).unwrap();
        stackelsack::respond_to_offers(&game, &offers, &options).err().map(|error| error.to_string())
    };
    assert_eq!([refusal("3.05,2.09", None), refusal("2.99,-", Some(0))], [None, None]);
    for (prices, max_changes, part) in [
        ("-,2.09", None, "required"),
        ("3.05,1.99", None, "break the link"),
        ("3.39,2.49", None, "from 2.75 or 2.79 to 3.25"),
        ("3.05,2.09", Some(1), "2 prices differ"),
    ] {
        assert!(refusal(prices, max_changes).unwrap().contains(part), "{:?}", refusal(prices, max_changes));
    }
    let baseline =
        respond(&game, &["3.05", "2.09"].map(number), &Options::default()).unwrap().baseline().cloned();
    assert_eq!(baseline.unwrap().response.payoff(), &(&number("0.99") * &Number::from(130)));
}
