//! The comment at the top of a program: what it is, what its names mean, and what is approximated.

use super::greedy::Built;
use super::program::Float;
use crate::game::Rules;
use crate::kernel::float::EXACT_IN_FLOAT;
use crate::{Game, Model};

/// A comment is cut to so many characters, as some readers refuse lines of more than 255.
const LONGEST_LINE: usize = 200;
/// Solvers take a variable for whole if it is this close, by default.
const USUAL_TOLERANCE: f64 = 1e-6;

/// In printable ASCII, so that no name can end its comment.
pub(super) fn lines(game: &Game, rules: &Rules, count: u64, built: &Built) -> Vec<String> {
    let followers = if count == 1 { String::new() } else { format!(", {count} such followers") };
    let mut text = format!(
        "Written by stackelsack {}: {rules}{followers}.
But for the approximations below, the optimum is the game's value: the supremum of the leader's payoff.

sell_Li_Fk   1 if the leader's item i is sold at a price that puts it ahead of rival k, or anywhere for `last`.
",
        env!("CARGO_PKG_VERSION")
    );
    text += match rules.model {
        Model::Objective => "             That price is the item's profit less this variable's payoff.\n",
        Model::Constraint | Model::Revenue => {
            "raise_, steps_  How far that price is above the lowest one, as an amount or in steps.
             The price is what the item's variables add to the row sum_Fk.\n"
        }
    };
    text += "pack_Fk      1 if the follower packs rival k. Rivals that weigh 0 or can never fit are left out.
load_Fk      The weight in the knapsack when the follower meets rival k, or at the end for `last`.

Strict inequalities:
";
    text += &strictness(game, built);
    text += "\nEach number is the 64-bit float that is nearest to the exact one.";

    let mut lines: Vec<_> = text.lines().map(String::from).collect();
    for (letter, items) in [('L', game.leader().collect::<Vec<_>>()), ('F', game.follower().collect())] {
        let named =
            (1..).zip(items).filter_map(|(number, item): (usize, _)| Some((number, item.name.as_ref()?)));
        lines
            .extend(named.map(|(number, name)| format!("{letter}{number} is \"{}\"", name.escape_default())));
    }
    for line in lines.iter_mut().filter(|line| line.len() > LONGEST_LINE) {
        line.replace_range(LONGEST_LINE.., "...");
    }
    lines
}

fn strictness(game: &Game, Built { margin, is_margin_exact, has_approached_price, .. }: &Built) -> String {
    let mut text =
        format!("- A skipped rival must not fit. The rows skip_Fk ask that it miss by {margin} or more.\n");
    text += match is_margin_exact {
        _ if game.capacity().to_f64() / margin.0 >= EXACT_IN_FLOAT => {
            "  This is APPROXIMATED: beside the capacity, floats cannot hold so small a margin.\n"
        }
        true => "  This is exact, as every weight that the follower sees is a multiple of that.\n",
        false => "  This is APPROXIMATED: prices that keep a rival out by less than that are lost.\n",
    };
    if *has_approached_price {
        text += "- Some prices must be strictly beyond a tie with a rival, and are APPROXIMATED by the tie itself.
  The optimum is unchanged, but a solution's prices earn nearly that only once moved a little past the tie.\n";
    }
    // A binary that is off by the tolerance moves a load by that share of the capacity.
    let safe = margin.0 / game.capacity().to_f64() / 10.0;
    if safe < USUAL_TOLERANCE {
        let tolerance =
            Float(format!("1e{}", safe.max(f64::MIN_POSITIVE).log10().floor()).parse().unwrap_or(safe));
        text += &format!(
            "- A solver's tolerances can hide that margin, and so give too high an optimum.
  Set those for integrality and feasibility to {tolerance} or less, and the gap to 0.\n"
        );
    }
    text
}
