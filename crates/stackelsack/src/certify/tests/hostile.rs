//! The checker on damaged files, and at its limits. Tests are built with overflow checks, so a wrap would show.

use proptest::prelude::*;
use stackelsack_check::Refusal;

use super::{checked, market, options, stated};
use crate::solve_certified;
use crate::testing::seeded;

const MOST: &str = "1000000000000000";

fn certificate(model: &str, game: &str, bound: &str, proof: &str) -> String {
    format!(
        "stackelsack-certificate 1 model {model} weight-unit 1 1 profit-unit 1 1 {game} bound {bound} proof {proof} end"
    )
}

fn refusal(text: &str) -> String {
    checked(text.as_bytes()).unwrap_err().to_string()
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn damage_causes_no_panic(stated in stated(), seed in 0..100u64, places in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 100)) {
        let whole = solve_certified(&market(12, 30, seed), &options(stated)).unwrap().certificate.as_bytes().to_vec();
        for (place, byte) in places {
            let at = place.index(whole.len() - 1);
            prop_assert!(checked(&whole[..at]).is_err());
            for patch in [&[byte][..], MOST.as_bytes(), b" -1000000000000000 ", b" 0 ", &[b'9'; 40]] {
                _ = checked(&[&whole[..at], patch, &whole[at + 1..]].concat());
            }
        }
    }
}

#[test]
fn the_largest_numbers_do_not_wrap() {
    let leader = "leader 10000 ".to_owned() + &"0 1 ".repeat(10_000);
    let game = format!("capacity {MOST} {leader} follower 1 {MOST} 999999999990000");
    let all: String = (1..=10_000).map(|item| format!("{item} ")).collect();
    let sold = format!("tree {MOST} 10000 {all} {}", "? ".repeat(10_000));
    for model in ["objective", "no-subsidy", "constraint", "revenue"] {
        for proof in [
            format!("singly -{MOST} {MOST}"),
            format!("jointly {MOST} {MOST}"),
            format!("{sold} parts 1 1 {MOST} 10000 {all} ."),
            format!("{sold} parts {MOST} 0 ."),
        ] {
            for bound in ["0 1".into(), format!("{} {MOST}", "9".repeat(30))] {
                let verdict = checked(certificate(model, &game, &bound, &proof).as_bytes());
                assert!(matches!(verdict, Err(Refusal::NotProved(_))) || (verdict.is_ok() && bound != "0 1"));
            }
        }
    }
}

#[test]
fn each_limit_is_named() {
    let doubling: String = (0..22).map(|power| format!("{0} {0} ", 1 << power)).collect();
    let wide = "capacity 9000 leader 1 9000 1 follower 0";
    let splits: String = (1..=1000).rev().map(|case| format!("split {case} ")).collect();
    for (game, proof, reason) in [
        ("capacity 1000000000000001 leader 0 follower 0".into(), "plain", "from 0 to 1000000000000000"),
        ("capacity 1 leader 10001".into(), "plain", "from 0 to 10000"),
        (format!("capacity 1 leader 1 {MOST} 0 follower 1 1 0"), "plain", "add up to more than 10^15"),
        (format!("capacity {MOST} leader 0 follower 22 {doubling}"), "empty", "too many undominated sets"),
        (wide.into(), "tree 1 1 1 .", "table is too large"),
        (wide.into(), &splits, "too many spans"),
        (wide.into(), &format!("tree 2 1 1 ? parts 1 1 {MOST}1 1 1 ."), "from 1 to 1000000000000000"),
    ] {
        let refusal = refusal(&certificate("objective", &game, "0 1", proof));
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn each_token_has_one_spelling() {
    let valid = certificate("objective", "capacity 5 leader 1 2 3 follower 0", "3 1", "plain");
    assert!(checked(valid.replace(' ', "\t\r\n ").as_bytes()).is_ok());
    for capacity in ["05", "+5", "-0", "5.0", "5\u{a0}", "5\u{c}", "٥", ""] {
        assert!(
            refusal(&valid.replace("capacity 5", &format!("capacity {capacity}"))).contains("no certificate")
        );
    }
    assert!(refusal(&valid.replace("certificate 1", "certificate 2")).contains("version 1 only"));
    assert!(refusal(&(valid.clone() + " end")).contains("follows"));
    assert!(refusal(&valid.replace("bound 3 1", "bound 5 2")).contains("plain bound"));
}

#[test]
fn a_file_that_is_cut_short_is_refused_before_any_step() {
    let whole = certificate("objective", "capacity 5 leader 1 2 3 follower 0", "3 1", "singly 0 1");
    for ending in ["", " en", " bend", " end 1\n"] {
        let text = whole.replace(" end", ending);
        let certificate = stackelsack_check::Certificate::read(text.as_bytes()).unwrap();
        let refusal = certificate.check(|| panic!("a step was checked")).unwrap_err();
        assert_eq!(refusal, Refusal::NotProved("line 1: the file does not finish with `end`".into()));
    }
}

#[test]
fn a_check_can_be_stopped() {
    let text = certificate("objective", "capacity 5 leader 1 2 3 follower 0", "3 1", "singly 0 1");
    let certificate = stackelsack_check::Certificate::read(text.as_bytes()).unwrap();
    assert_eq!([certificate.check(|| false), certificate.check(|| true)], [Ok(()), Err(Refusal::Stopped)]);
}
