//! What a person should hear beside a result, whatever its format.

use super::listing::some_of;
use crate::{Report, Response};

const NAMES_COLUMNS: usize = 80;

impl Report<'_> {
    /// What the result's table could leave its reader to misread. The command prints these on standard error.
    pub fn notes(self) -> Vec<String> {
        let advice = "to offer such an item, widen its band, or change the step or the ending";
        let unpriced = without_allowed_price(self.response);
        unpriced.map(|names| format!("the rules allow no price for {names}; {advice}")).into_iter().collect()
    }
}

/// The names of the items whose menu is empty, if there are any. It would seem that the leader chose to withhold them.
pub(super) fn without_allowed_price(response: &Response) -> Option<String> {
    if !response.withholds() {
        return None;
    }
    let game = response.game();
    let menus = response.leader_indices().zip(game.menus(response.rules()));
    let names: Vec<_> =
        menus.filter(|(_, menu)| menu.floor().is_none()).map(|(index, _)| game.name(index)).collect();
    (!names.is_empty()).then(|| some_of(&names, NAMES_COLUMNS))
}
