//! What a result for people calls the numbers of its game.

use crate::io::keys;
use crate::{Model, Number, Response};

pub(super) struct Vocabulary {
    pub weight: &'static str,
    pub profit: &'static str,
    pub capacity: &'static str,
    pub count: &'static str,
    /// Whether prices are weights in a game with a market's rules, so that a rival's weight is its price.
    pub is_shop: bool,
}

impl Vocabulary {
    /// A shop's words in a shop, and each where the game's table has it.
    pub fn of(response: &Response) -> Self {
        let game = response.game();
        let is_shop = response.model() != Model::Objective && game.states_a_market(response.rules());
        let word = |usual: &'static str, of_a_shop: &'static str| {
            let mut sources = game.origin().into_iter().flat_map(|origin| &origin.sources);
            let is_headed =
                sources.any(|it| it.meaning == usual && it.heading.to_lowercase().contains(of_a_shop));
            if is_shop || is_headed { of_a_shop } else { usual }
        };
        Self {
            weight: word(keys::WEIGHT, "cost"),
            profit: word(keys::PROFIT, "value"),
            capacity: word(keys::CAPACITY, "budget"),
            count: if has_scenarios(response) { "probability" } else { keys::COUNT },
            is_shop,
        }
    }
}

/// Whether the counts are probabilities, so that a total is a mean.
pub(super) fn has_scenarios(response: &Response) -> bool {
    response.segments().len() > 1 && *response.game().followers() == Number::ONE
}
