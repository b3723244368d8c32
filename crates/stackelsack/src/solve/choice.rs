//! Which solver takes which game. The first row that fits holds.
//!
//! | game | solver |
//! |---|---|
//! | one segment | that of the game of one of its followers |
//! | several segments | the general engine |
//! | `one_of`, `min_rate`, links or `max_changes` | the general engine |
//! | a required item that might else be withheld; endings that are not evenly spaced | the general engine |
//! | steps, lists, floors, caps or `within` | the follower's own, on menus |
//! | `no_subsidy` or ties against, and a greedy or fractional follower | the follower's own, on menus |
//! | any other | the follower's own, with free prices |
//!
//! Today's prices and a fractional count need no solver to know of them.

use crate::game::Rules;
use crate::{Follower, Game, Ties};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Solver {
    OneSegment,
    General,
    Menus,
    FreePrices,
}

impl Solver {
    pub fn of(game: &Game, rules: &Rules) -> Self {
        let knows_ties = match rules.follower {
            Follower::Greedy | Follower::Fractional => rules.ties == Ties::Leader,
            Follower::Optimal => true,
        };
        match game.segments().len() {
            1 => Self::OneSegment,
            2.. => Self::General,
            0 if game.general_rule(rules).is_some() => Self::General,
            0 if limits_prices(game, rules) || !knows_ties => Self::Menus,
            0 => Self::FreePrices,
        }
    }
}

/// Whether there is a rule on prices that the searches with free prices do not know.
pub(super) fn limits_prices(game: &Game, rules: &Rules) -> bool {
    let Rules {
        follower,
        no_subsidy,
        model: _,
        ties: _,
        // `Game::has_rule_or_step` answers for these,
        step: _,
        ending: _,
        within: _,
        // and `Game::general_rule` for these.
        more_endings: _,
        min_rate: _,
        offer_all: _,
        max_changes: _,
    } = rules;
    game.has_rule_or_step(rules) || (*no_subsidy && follower.goes_by_order())
}
