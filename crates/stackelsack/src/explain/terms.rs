//! The rules beyond an item's own that can hold its price: `within`, links and `max_changes`.

use dashu_ratio::RBig;

use super::hold::{Hold, Standing};
use crate::game::{Menu, Rules};
use crate::{Item, Relation, Response};

/// A limit that a link sets on one price, with the other as it is.
#[derive(Clone)]
struct Limit {
    price: RBig,
    link: usize,
}

#[derive(Clone, Default)]
struct Linked {
    floor: Option<Limit>,
    cap: Option<Limit>,
}

pub(super) struct Terms<'a> {
    rules: &'a Rules,
    /// The rules without `within`.
    pub own_rules: Rules,
    /// For each of the leader's items, if there are links.
    linked: Vec<Linked>,
    /// Whether no further price may change.
    are_changes_used: bool,
}

impl<'a> Terms<'a> {
    pub fn new(response: &'a Response) -> Self {
        let (game, rules) = (response.game(), response.rules());
        let offers = if game.links().is_empty() { Vec::new() } else { response.offers() };
        let mut linked = vec![Linked::default(); offers.len()];
        for (index, (link, [item, of])) in game.ranked_links().enumerate() {
            let (is_cap, is_floor) = (link.is != Relation::AtLeast, link.is != Relation::AtMost);
            if let Some(other) = &offers[of] {
                let price = &link.times.0 * &other.0 + &link.plus.0;
                linked[item].narrow(Limit { price, link: index }, is_floor, is_cap);
            }
            if let Some(other) = &offers[item] {
                let price = (&other.0 - &link.plus.0) / &link.times.0;
                linked[of].narrow(Limit { price, link: index }, is_cap, is_floor);
            }
        }
        let are_changes_used = rules.max_changes.is_some_and(|most| response.changes() >= most);
        Self { rules, own_rules: Rules { within: None, ..rules.clone() }, linked, are_changes_used }
    }

    /// The hold, and the index of its link. `standing` has the menu of the item's own rules. Each further rule narrows
    /// that, and the first to act as a floor or a cap holds the price.
    pub fn hold(&self, standing: Standing, item: &Item, rank: usize) -> (Hold, Option<usize>) {
        let is_limit = |hold: &Hold| matches!(hold, Hold::Floor | Hold::Cap);
        let own = standing.hold();
        if is_limit(&own) || self.rules.within.is_none() && self.linked.is_empty() && !self.are_changes_used {
            return (own, None);
        }
        let limit_under = |menu: &Menu| Some(Standing { menu, ..standing }.hold()).filter(is_limit);
        let menu = Menu::new(item, self.rules);
        if limit_under(&menu).is_some() {
            return (Hold::Within, None);
        }
        if let Some(Linked { floor, cap }) = self.linked.get(rank) {
            let low = floor.as_ref().map_or(RBig::ZERO, |floor| floor.price.clone());
            if let Some(side) = limit_under(&menu.between(&low, cap.as_ref().map(|cap| &cap.price))) {
                let limits = if side == Hold::Floor { [floor, cap] } else { [cap, floor] };
                return (Hold::Link, limits.into_iter().flatten().next().map(|limit| limit.link));
            }
        }
        let today = Menu::List(item.today().iter().map(|today| today.0.clone()).collect());
        let is_kept =
            self.are_changes_used && item.today() == standing.price && limit_under(&today).is_some();
        (if is_kept { Hold::MaxChanges } else { own }, None)
    }
}

impl Linked {
    fn narrow(&mut self, limit: Limit, is_floor: bool, is_cap: bool) {
        if is_floor && self.floor.as_ref().is_none_or(|floor| limit.price > floor.price) {
            self.floor = Some(limit.clone());
        }
        if is_cap && self.cap.as_ref().is_none_or(|cap| limit.price < cap.price) {
            self.cap = Some(limit);
        }
    }
}
