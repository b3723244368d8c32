//! The comment at the top of a program: what it is, what its names mean, and what is approximated.

use super::ProgramFormat;
use super::greedy::Built;
use super::program::Float;
use crate::game::Rules;
use crate::kernel::float::EXACT_IN_FLOAT;
use crate::{Game, Model, Number};

/// A comment is cut to so many characters, as some readers refuse lines of more than 255.
const LONGEST_LINE: usize = 200;
/// Solvers take a variable for whole if it is this close, by default.
const USUAL_TOLERANCE: f64 = 1e-6;

/// In printable ASCII, so that no name can end its comment.
pub(super) fn lines(
    game: &Game,
    rules: &Rules,
    count: &Number,
    built: &Built,
    format: ProgramFormat,
) -> Vec<String> {
    let followers = if *count == Number::ONE { String::new() } else { format!(", {count} such followers") };
    let mut text = format!(
        "Written by stackelsack {}: {rules}{followers}.
{}
That is the supremum of the leader's payoff, but for the approximations below.
The rows, load_ and raise_ count weight in whole units of {}.

sell_Li_Fk   1 if the leader's item i is sold at a price that puts it ahead of rival k, or anywhere for `last`.
",
        env!("CARGO_PKG_VERSION"),
        objective(built, format),
        Number(built.units.of_weight.clone()),
    );
    text += match rules.model {
        Model::Objective => "             That price is the item's profit less this variable's payoff.\n",
        Model::Constraint | Model::Revenue => {
            "raise_, steps_  How far that price is above the lowest one, in those units or in steps.
             The price is what the item's variables add to the row sum_Fk, times the unit.\n"
        }
    };
    text += "pack_Fk      1 if the follower packs rival k. Rivals that weigh 0 or can never fit are left out.
load_Fk      The weight in the knapsack when the follower meets rival k, or at the end for `last`.

Strict inequalities:
";
    text += &strictness(built);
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

fn objective(built: &Built, format: ProgramFormat) -> String {
    let times = match built.units.payoff_power {
        0 => String::new(),
        power => format!(" times 1e{power}"),
    };
    match format {
        ProgramFormat::Lp => format!("The game's value is the optimum{times}."),
        ProgramFormat::Mps => {
            format!("The objective is minimised. The game's value is minus the optimum{times}.")
        }
    }
}

fn strictness(built @ Built { margin, capacity, units, has_approached_price, .. }: &Built) -> String {
    let mut text =
        format!("- A skipped rival must not fit. The rows skip_Fk ask that it miss by {margin} or more.\n");
    text += match units.is_margin_exact {
        _ if capacity.0 / margin.0 >= EXACT_IN_FLOAT => {
            "  This is APPROXIMATED: beside the capacity, floats cannot hold so small a margin.\n"
        }
        true => "  This is exact, as every weight that the follower sees is a multiple of that.\n",
        false => "  This is APPROXIMATED: prices that keep a rival out by less than that are lost.\n",
    };
    if *has_approached_price {
        text += "- Some prices must be strictly beyond a tie with a rival, and are APPROXIMATED by the tie itself.
  The optimum is unchanged, but a solution's prices earn nearly that only once moved a little past the tie.\n";
    }
    if let Some(tolerance) = needed_tolerance(built) {
        text += &format!(
            "- A solver's tolerances can hide that margin, and so give too high an optimum.
  Set those for integrality and feasibility to {tolerance} or less, and the gap to 0.\n"
        );
    }
    text
}

/// `None` if the usual one will do. A binary that is off by the tolerance moves a load by that share of the capacity.
fn needed_tolerance(Built { margin, capacity, has_rivals, .. }: &Built) -> Option<Float> {
    let safe = margin.0 / capacity.0 / 10.0;
    let power_below = || format!("1e{}", safe.max(f64::MIN_POSITIVE).log10().floor()).parse().unwrap_or(safe);
    (*has_rivals && safe < USUAL_TOLERANCE).then(|| Float(power_below()))
}

/// What in the header can make a solver's optimum another than the game's value.
pub(super) fn warnings(built: &Built) -> Vec<String> {
    let power = built.units.payoff_power;
    let scaled = (power != 0).then(|| {
        let size = if power < 0 { "small" } else { "large" };
        format!("the payoffs are too {size} for a solver; multiply its optimum by 1e{power}")
    });
    let fine = needed_tolerance(built).map(|tolerance| {
        format!(
            "the weights have so many digits that a solver may give too high an optimum; \
             set its tolerances for integrality and feasibility to {tolerance} or less"
        )
    });
    scaled.into_iter().chain(fine).collect()
}
