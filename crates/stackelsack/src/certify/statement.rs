//! The game as a certificate states it, and the refusal of games that none can state.

use std::fmt::Write;

use dashu_ratio::RBig;
use stackelsack_check::limits::{ITEMS, LONG_NUMBER, NUMBER};
use stackelsack_check::{Fraction, Item, Model as Stated};

use crate::game::{Rules, WholeItem};
use crate::{Error, Follower, Game, Model, Ties};

/// One follower's game, in whole units.
pub(super) struct Statement {
    pub model: Stated,
    pub capacity: i128,
    pub leader: Vec<Item>,
    pub follower: Vec<Item>,
    weight_unit: Fraction,
    profit_unit: Fraction,
    /// What a bound of 1 is in the user's numbers, for all followers of a lone segment together.
    pub payoff_unit: RBig,
}

/// The game of one follower, and how many play it.
pub(crate) struct Played<'a> {
    pub game: &'a Game,
    pub count: RBig,
    pub model: Stated,
}

/// What a certificate for these rules is about; or else why there is none.
pub(crate) fn played<'a>(game: &'a Game, rules: &Rules) -> Result<Played<'a>, &'static str> {
    let Rules {
        model,
        follower,
        no_subsidy,
        ties,
        step: _,
        ending: _,
        more_endings: _,
        min_rate: _,
        offer_all: _,
        within: _,
        max_changes: _,
    } = *rules;
    match follower {
        Follower::Optimal => {}
        Follower::Greedy | Follower::Fractional => {
            return Err("certificates cover the optimal follower only");
        }
    }
    if game.has_rule_or_step(rules) {
        return Err("certificates cover free prices only, with no step, floor, cap or list");
    }
    if game.general_rule(rules).is_some() {
        return Err("certificates cannot state one_of, min_rate, links or max_changes");
    }
    // A bound holds however ties are broken, but only in the objective model is the value the same too.
    if ties == Ties::Against && model.prices_weights() {
        return Err("certificates cover ties against the leader in the objective model only");
    }
    let model = match model {
        Model::Objective if no_subsidy => Stated::NoSubsidy,
        Model::Objective => Stated::Objective,
        Model::Constraint => Stated::Constraint,
        Model::Revenue => Stated::Revenue,
    };
    match game.segment_games() {
        [] => Ok(Played { game, count: RBig::ONE, model }),
        [only] => Ok(Played { game: only, count: game.followers().0.clone(), model }),
        _ => Err("certificates cover one kind of follower only, not several segments"),
    }
}

impl Statement {
    pub fn new(game: &Game, rules: &Rules) -> Result<Self, Error> {
        let Played { game, count, model } = played(game, rules).map_err(|reason| {
            let instead = match rules.follower {
                Follower::Greedy => ", or use export for a second opinion",
                Follower::Fractional | Follower::Optimal => "",
            };
            Error::Input(format!("{reason}; solve without a certificate{instead}"))
        })?;
        let scaled = game.scaled();
        if scaled.leader.len().max(scaled.follower.len()) > ITEMS {
            return Err(Error::Input(
                "a certificate holds at most 10,000 items of each player; solve without one".into(),
            ));
        }
        let side = |items: &[WholeItem]| -> Vec<_> {
            items
                .iter()
                .map(|item| Item { weight: item.weight as i128, profit: item.profit as i128 })
                .collect()
        };
        let (leader, follower) = (side(&scaled.leader), side(&scaled.follower));
        let total = |of: fn(&Item) -> i128| leader.iter().chain(&follower).map(of).sum();
        let capacity = scaled.capacity as i128;
        for (what, whole) in [
            ("capacity", capacity),
            ("total weight", total(|item| item.weight)),
            ("total profit", total(|item| item.profit)),
        ] {
            if whole > NUMBER {
                return Err(Error::Input(format!(
                    "the {what} is {whole} in whole units, and a certificate allows 10^15; \
                     round to fewer digits, or solve without one"
                )));
            }
        }
        let unit = |model| {
            fraction(scaled.price_unit(model), LONG_NUMBER).ok_or_else(|| {
                Error::Input(
                    "the unit of the numbers has more than 30 digits, which a certificate cannot state; \
                     use another unit, or solve without one"
                        .into(),
                )
            })
        };
        let (weight_unit, profit_unit) = (unit(Model::Constraint)?, unit(Model::Objective)?);
        let payoff_unit = scaled.price_unit(rules.model) * count;
        Ok(Self { model, capacity, leader, follower, weight_unit, profit_unit, payoff_unit })
    }

    /// All the leader's profits, or all the room.
    pub fn plain_bound(&self) -> i128 {
        if self.model.sells_room() { self.capacity } else { self.leader.iter().map(|item| item.profit).sum() }
    }

    /// All that comes before the steps.
    pub fn head(&self, bound: Fraction) -> String {
        let pair = |fraction: Fraction| format!("{} {}", fraction.numerator, fraction.denominator);
        let mut head = format!(
            "stackelsack-certificate 1\nmodel {}\nweight-unit {}\nprofit-unit {}\ncapacity {}\n",
            self.model.as_str(),
            pair(self.weight_unit),
            pair(self.profit_unit),
            self.capacity
        );
        for (owner, items) in [("leader", &self.leader), ("follower", &self.follower)] {
            _ = writeln!(head, "{owner} {}", items.len());
            items.iter().for_each(|item| _ = writeln!(head, "{} {}", item.weight, item.profit));
        }
        head + "bound " + &pair(bound) + "\nproof"
    }
}

/// `None` if either half is too long.
pub(super) fn fraction(number: &RBig, most_denominator: i128) -> Option<Fraction> {
    let numerator = i128::try_from(number.numerator()).ok().filter(|&above| above <= LONG_NUMBER)?;
    let denominator = i128::try_from(number.denominator()).ok().filter(|&below| below <= most_denominator)?;
    Some(Fraction { numerator, denominator })
}

pub(crate) fn number(Fraction { numerator, denominator }: Fraction) -> RBig {
    RBig::from_parts_signed(numerator.into(), denominator.into())
}
