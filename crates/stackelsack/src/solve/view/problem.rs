//! What every solver is given, in whole units.

use dashu_ratio::RBig;

use crate::game::{Menu, Rules, WholeItem};
use crate::{Game, Model, Options};

/// The capacity, all weights together and all profits together are each at most 10^36.
pub(crate) struct Problem<'a> {
    pub capacity: u128,
    pub leader: &'a [WholeItem],
    pub follower: &'a [WholeItem],
    pub rules: Rules,
    /// How far the payoff may fall short of the value. It can be far above 1, or far below.
    pub tolerance: RBig,
    /// What 1 is in the user's numbers, where prices should look short.
    pub(super) price_unit: &'a RBig,
    game: &'a Game,
}

impl<'a> Problem<'a> {
    pub fn new(game: &'a Game, options: &Options) -> Self {
        let scaled = game.scaled();
        let price_unit = scaled.price_unit(options.model);
        Self {
            capacity: scaled.capacity,
            leader: &scaled.leader,
            follower: &scaled.follower,
            rules: options.rules(),
            tolerance: &options.tolerance.0 / price_unit,
            price_unit,
            game,
        }
    }

    /// The prices that each of the leader's items may have.
    pub fn menus(&self) -> Vec<Menu> {
        self.game.menus(&self.rules).map(|menu| menu.in_units_of(self.price_unit)).collect()
    }

    pub fn in_user_units(&self, whole: RBig) -> RBig {
        if self.price_unit.is_one() || whole.is_zero() { whole } else { whole * self.price_unit }
    }

    pub fn in_whole_units(&self, number: &RBig) -> RBig {
        number / self.price_unit
    }

    /// A bound that takes no thought: all the leader's profits, or all the room.
    pub fn plain_bound(&self) -> RBig {
        match self.rules.model {
            Model::Objective => self.leader.iter().map(|item| item.profit).sum::<u128>().into(),
            Model::Constraint | Model::Revenue => self.capacity.into(),
        }
    }

    /// The price of an item that is not meant to sell. If it is packed all the same, it loses nothing. That does
    /// not hold against the fractional follower, who can cut an item of any weight.
    pub fn unsold_price(&self) -> RBig {
        match self.rules.model {
            Model::Objective => RBig::ZERO,
            Model::Constraint | Model::Revenue => self.power_of_ten_above(&self.capacity.into()),
        }
    }

    pub fn prices_that_sell_nothing(&self) -> Vec<RBig> {
        vec![self.unsold_price(); self.leader.len()]
    }

    /// What an item that is not meant to sell is posted at: not at all, where the game allows that.
    pub fn unsold_offer(&self) -> Option<RBig> {
        (!self.game.may_withhold(&self.rules)).then(|| self.unsold_price())
    }
}
