//! What holds for every plan that beats the bound in a range of cases. The models differ only here.

use crate::claim::{Claim, Fraction, Item, Model, total};
use crate::rivals::Rivals;

/// A claim, with what follows from it before any step.
pub struct Game<'a> {
    pub claim: &'a Claim,
    pub rivals: Rivals,
    /// The leader's items. In the revenue model their weights play no part, and are 0 here.
    pub items: Vec<Item>,
}

impl<'a> Game<'a> {
    pub fn new(claim: &'a Claim, rivals: Rivals) -> Self {
        let weightless = |item: &Item| Item { weight: 0, ..*item };
        let items = match claim.model {
            Model::Revenue => claim.leader.iter().map(weightless).collect(),
            _ => claim.leader.clone(),
        };
        Self { claim, rivals, items }
    }

    /// The cases run from 0 to this.
    pub fn last_case(&self) -> i128 {
        match self.claim.model.sells_room() {
            true => self.rivals.sets.len() as i128 - 1,
            false => self.claim.capacity.min(total(&self.items).weight),
        }
    }

    /// Whether item `a` can take the place of item `b` at no loss. Of two equal items, the first replaces the other.
    pub fn replaces(&self, a: usize, b: usize) -> bool {
        let (new, old) = (self.items[a], self.items[b]);
        let fits = new.weight == old.weight || (self.claim.model.sells_room() && new.weight < old.weight);
        fits && new.profit >= old.profit && (new != old || a < b)
    }
}

#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub game: &'a Game<'a>,
    first: i128,
    last: i128,
    /// The sold set weighs from `lightest` to `heaviest`.
    pub lightest: i128,
    pub heaviest: i128,
    /// What the incomes of the sold items, less their payments, must exceed.
    pub goal: Fraction,
}

impl<'a> Span<'a> {
    pub fn new(game: &'a Game<'a>, first: i128, last: i128) -> Self {
        let Claim { model, capacity, bound, .. } = *game.claim;
        if !model.sells_room() {
            return Self { game, first, last, lightest: first, heaviest: last, goal: bound };
        }
        let room = |case: i128| capacity - game.rivals.sets[case as usize].weight;
        let heaviest = room(first) - bound.numerator / bound.denominator - 1;
        Self {
            game,
            first,
            last,
            lightest: 0,
            heaviest,
            goal: Fraction { numerator: room(last), denominator: 1 },
        }
    }

    /// The span of a set of this weight: where the weight is the case, that case alone.
    pub fn for_weight(self, weight: i128) -> Self {
        let is_case = !self.game.claim.model.sells_room() && (self.first..=self.last).contains(&weight);
        if is_case { Self::new(self.game, weight, weight) } else { self }
    }

    /// A part with these totals is paid no less.
    pub fn demand(&self, part: Item) -> i128 {
        let Game { claim, rivals, .. } = self.game;
        if claim.model.sells_room() {
            let (least, most) = (rivals.sets[self.first as usize], rivals.sets[self.last as usize]);
            return least.weight - rivals.weight_to_beat(most.profit + part.profit);
        }
        let with_part = rivals.best_in(claim.capacity - self.last + part.weight);
        (with_part - rivals.best_in(claim.capacity - self.first)).max(0)
    }

    /// An item is paid no more.
    pub fn cap(&self, item: Item) -> i128 {
        let Game { claim, rivals, .. } = self.game;
        match claim.model {
            Model::Objective => rivals.best_in(claim.capacity) - rivals.best_in(0),
            Model::NoSubsidy => item.profit,
            Model::Constraint | Model::Revenue => 0,
        }
    }

    pub fn income(&self, item: Item) -> i128 {
        if self.game.claim.model.sells_room() { 0 } else { item.profit }
    }

    /// What an item, or a part, adds if it is paid only its own demand. More profit never lowers that, and more
    /// weight never raises it.
    pub fn gain(&self, item: Item) -> i128 {
        self.income(item) - self.demand(item)
    }

    /// Whether a plan of the span can sell the item.
    pub fn admits(&self, item: Item) -> bool {
        item.weight <= self.heaviest && self.demand(item) <= self.cap(item)
    }

    /// Whether no plan of the span sells a set with at most this profit.
    pub fn is_too_poor(&self, profit: i128) -> bool {
        let Game { claim, rivals, .. } = self.game;
        let alone = rivals.best_in(claim.capacity);
        if claim.model.sells_room() {
            return rivals.sets[self.last as usize].profit + profit < alone;
        }
        profit - alone + rivals.best_in(claim.capacity - self.first)
            <= self.goal.numerator / self.goal.denominator
    }
}
