//! Tries to get a false bound past the checker, by changing certificates and by patching the steps that then fail.

use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::test_runner::TestRng;
use stackelsack_check::{Claim, Model as Stated, Refusal};

use super::{STATED, checked, options, stated, true_value};
use crate::certify::statement::number;
use crate::solve_certified;
use crate::testing::{Tiny, seeded};

const STEPS_PATCHED: usize = 16;
const PATCHES_PER_STEP: usize = 40;

/// Small numbers, as random steps then have a chance to hold.
fn games() -> impl Strategy<Value = Tiny> {
    let side = |count| prop::collection::vec((0..=9u64, 0..=6u64), count);
    (side(1..=4), side(1..=4), 2..=16u64).prop_map(|(leader, follower, capacity)| Tiny {
        capacity,
        leader,
        follower,
    })
}

/// A certificate with one token a line, so that a refusal's line is a position.
#[derive(Clone)]
struct Draft(Vec<String>);

impl Draft {
    fn new(tiny: &Tiny, stated: Stated) -> Self {
        let certificate = solve_certified(&tiny.game(), &options(stated)).unwrap().certificate;
        Self(str::from_utf8(certificate.as_bytes()).unwrap().split_whitespace().map(String::from).collect())
    }

    fn check(&self) -> Result<Claim, Refusal> {
        checked(self.0.join("\n").as_bytes())
    }

    #[track_caller]
    fn assert_true_if_accepted(&self) {
        if let Ok(claim) = self.check() {
            assert!(number(claim.bound) >= true_value(&claim), "{}", self.0.join(" "));
        }
    }

    fn after(&self, word: &str) -> usize {
        self.0.iter().position(|token| token == word).unwrap() + 1
    }

    fn is_number(&self, at: usize) -> bool {
        self.0.get(at).is_some_and(|token| token.parse::<i128>().is_ok())
    }

    /// The word at or before this position, with its numbers.
    fn step_at(&self, at: usize) -> std::ops::Range<usize> {
        let start = (0..=at).rev().find(|&at| !self.is_number(at)).unwrap();
        start..(at + 1..).find(|&at| !self.is_number(at)).unwrap()
    }

    fn with(&self, range: std::ops::Range<usize>, text: &str) -> Self {
        let mut changed = self.clone();
        changed.0.splice(range, text.split_whitespace().map(String::from));
        changed
    }

    /// Claims a hair less than the value, so that only the steps around the best plans fail.
    fn lowered(&self) -> Option<Self> {
        let value = true_value(&self.check().unwrap());
        let (bound, at) = (value - RBig::from_parts(1.into(), 1000u16.into()), self.after("bound"));
        (bound >= RBig::ZERO)
            .then(|| self.with(at..at + 2, &format!("{} {}", bound.numerator(), bound.denominator())))
    }

    /// The position of the token at which the proof fails.
    fn failure(&self) -> usize {
        let Err(Refusal::NotProved(reason)) = self.check() else { panic!("accepted: {}", self.0.join(" ")) };
        reason["line ".len()..reason.find(':').unwrap()].parse::<usize>().unwrap() - 1
    }
}

struct Dice {
    random: TestRng,
    items: usize,
}

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.random.next_u32() as usize % end
    }

    fn item(&mut self) -> usize {
        1 + self.below(self.items)
    }

    /// A count, and so many items. Mostly they differ.
    fn list(&mut self) -> String {
        let mut items: Vec<_> = (0..=self.below(self.items + 2)).map(|_| self.item().to_string()).collect();
        if self.below(4) > 0 {
            items.sort();
            items.dedup();
        }
        format!("{} {}", items.len(), items.join(" "))
    }

    /// Steps that would close a node if they held.
    fn ending(&mut self, depth: usize) -> String {
        match self.below(4) {
            0 if depth < 3 => format!("? {} {}", self.ending(depth + 1), self.ending(depth + 1)),
            0 | 1 => format!("swap {} {}", self.item(), self.item()),
            2 => [".".into(), format!("weightless {}", self.item())][self.below(2)].clone(),
            _ => {
                let parts: Vec<_> =
                    (0..self.below(4)).map(|_| format!("{} {}", 1 + self.below(3), self.list())).collect();
                format!("parts {} {} {} .", 1 + self.below(3), parts.len(), parts.join(" "))
            }
        }
    }

    fn span(&mut self) -> String {
        let rate = format!("{} {}", self.below(25) as i32 - 12, 1 + self.below(4));
        match self.below(8) {
            0 => ["empty", "plain"][self.below(2)].into(),
            1 | 2 => format!("singly {rate}"),
            3 | 4 => format!("jointly {rate}"),
            5 => format!("split {} {} {}", self.below(17), self.span(), self.span()),
            _ => format!("tree {} {} {}", 1 + self.below(4), self.list(), self.ending(1)),
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_step_closes_what_holds_a_better_plan(tiny in games(), stated in stated(), random in Just(()).prop_perturb(|(), random| random)) {
        let Some(mut draft) = Draft::new(&tiny, stated).lowered() else { return Ok(()) };
        let mut dice = Dice { random, items: tiny.leader.len() };
        let all: Vec<_> = (1..=dice.items).map(|item| item.to_string()).collect();
        for _ in 0..STEPS_PATCHED {
            let step = draft.step_at(draft.failure());
            let word = draft.0[step.start].as_str();
            let is_node = [".", "swap", "weightless"].contains(&word);
            // If no patch gets past the step, it is taken apart, so that the patches meet smaller and smaller nodes.
            let finer = match word {
                _ if is_node => "? . .".into(),
                "empty" | "singly" | "jointly" => format!("tree 1 {} {} .", all.len(), all.join(" ")),
                _ => break,
            };
            let patched = (0..PATCHES_PER_STEP).find_map(|_| {
                let patch = if is_node { dice.ending(0) } else { dice.span() };
                let patched = draft.with(step.clone(), &patch);
                (patched.failure() >= step.start + patch.split_whitespace().count()).then_some(patched)
            });
            draft = patched.unwrap_or_else(|| draft.with(step, &finer));
        }
    }

    #[test]
    fn no_case_or_branch_can_be_dropped(tiny in games(), stated in stated()) {
        let true_one = Draft::new(&tiny, stated);
        let false_one = true_one.lowered();
        for draft in [true_one].iter().chain(&false_one) {
            let starts: Vec<_> = (draft.after("proof")..draft.0.len()).filter(|&at| !draft.is_number(at)).collect();
            for (at, &start) in starts.iter().enumerate() {
                starts[at + 1..].iter().take(6).for_each(|&end| draft.with(start..end, "").assert_true_if_accepted());
                prop_assert!(start + 1 == draft.0.len() || draft.with(start..draft.0.len(), "end").check().is_err());
            }
        }
    }

    #[test]
    fn no_number_can_be_changed_to_prove_more(tiny in games(), stated in stated()) {
        let Some(draft) = Draft::new(&tiny, stated).lowered() else { return Ok(()) };
        for at in (draft.after("proof")..draft.0.len()).filter(|&at| draft.is_number(at)) {
            let given: i128 = draft.0[at].parse().unwrap();
            for changed in [given - 1, given + 1, 0, -given, 2 * given, 10i128.pow(15)] {
                prop_assert!(draft.with(at..at + 1, &changed.to_string()).check().is_err());
            }
        }
    }

    #[test]
    fn a_proof_shows_nothing_false_of_another_game(tiny in games(), stated in stated()) {
        let draft = Draft::new(&tiny, stated);
        let model = draft.after("model");
        STATED.iter().for_each(|other| draft.with(model..model + 1, other.as_str()).assert_true_if_accepted());
        for at in (draft.after("capacity")..draft.after("proof")).filter(|&at| draft.is_number(at)) {
            let given: i128 = draft.0[at].parse().unwrap();
            for changed in [given - 2, given - 1, given + 1, given + 3, 0] {
                draft.with(at..at + 1, &changed.to_string()).assert_true_if_accepted();
            }
        }
    }
}

/// Each of these bounds is false, and its proof is refused for this reason.
#[test]
fn every_condition_of_a_tree_is_enforced() {
    let one = "capacity 2 leader 1 2 5 follower 1 2 3 bound 1 1 proof split 2 singly 0 1";
    let two = |leader: &str| format!("capacity 2 leader 2 {leader} follower 0 bound 4 1 proof tree 1 2 1 2");
    for (start, steps, reason) in [
        (one, "tree 1 0 .", "is not listed"),
        (one, "tree 1 1 1 ? weightless 1 .", "not skipped here"),
        (one, "tree 1 1 1 parts 1 1 9 1 1 .", "not sold here"),
        (one, "tree 1 1 1 ? ? . . .", "no item is left"),
        (&two("2 5 2 4").replace("1 2 1 2", "1 2 1 1"), ".", "listed twice"),
        (&two("2 5 2 4"), "? ? . swap 2 1 .", "does not replace"),
        (&two("2 5 2 5"), "? ? . swap 2 1 ? swap 1 2 .", "does not replace"),
        (&two("2 5 1 5"), "? ? . swap 2 1 .", "does not replace"),
        (&two("2 5 1 4"), "? ? . weightless 2 .", "has a weight"),
        (&two("2 5 1 4"), "? parts 1 1 1 2 1 1 . .", "twice in one part"),
        // Sold without the third item, each of the first two would have to outbid the rival. With it, they share that.
        (
            "capacity 3 leader 3 1 5 1 5 1 5 follower 1 2 2 bound 11 1 proof split 1 singly 5 1",
            "tree 1 3 1 2 3 ? ? parts 1 0 . . .",
            "may hold a better plan",
        ),
    ] {
        assert_forgery(&format!("{start} {steps}"), reason);
    }
}

#[track_caller]
fn assert_forgery(text: &str, reason: &str) {
    let text =
        format!("stackelsack-certificate 1 model objective weight-unit 1 1 profit-unit 1 1 {text} end");
    let claim = stackelsack_check::Certificate::read(text.as_bytes()).unwrap().claim().clone();
    assert!(number(claim.bound) < true_value(&claim), "{text}");
    let refusal = checked(text.as_bytes()).unwrap_err().to_string();
    assert!(refusal.contains(reason), "{text}: {refusal}");
}
