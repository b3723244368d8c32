//! What every attempt at a proof starts from: the leader's items, and what the follower makes of its own.

use stackelsack_check::limits::{SETS, SETS_IN_ALL};
use stackelsack_check::{Item, Model};

use super::statement::Statement;
use crate::budget::{Meter, Stop};
use crate::kernel::gcd;
use crate::kernel::knapsack::{Indexed, Outline, Pair, Relaxation, Staircase, with_item};
use crate::solve::optimal::model::{replaces, rivals};

pub(super) struct Market<'a> {
    pub statement: &'a Statement,
    /// The leader's. In the revenue model their weights are 0.
    pub items: Vec<Item>,
    pub by_efficiency: Relaxation,
    /// What their sets can weigh, where that is the case.
    pub outline: Outline<'a>,
    /// It divides the weight of each.
    pub factor: i128,
    /// φ, without the rivals that weigh nothing. They add the same to it everywhere.
    pub alone: Staircase<'a>,
    /// ρ, where prices are weights.
    pub to_beat: Option<Staircase<'a>>,
}

impl<'a> Market<'a> {
    /// `None` if the rivals have more undominated sets than the checker allows.
    pub fn new(statement: &'a Statement, meter: &Meter<'a>) -> Result<Option<Self>, Stop> {
        if !has_few_sets(statement, meter)? {
            return Ok(None);
        }
        let Statement { model, capacity, .. } = *statement;
        let seen = |&item: &Item| if model == Model::Revenue { Item { weight: 0, ..item } } else { item };
        let items: Vec<_> = statement.leader.iter().map(seen).collect();
        let indexed =
            |(index, item): (usize, &Item)| Indexed { index, weight: item.weight, value: item.profit };
        let rivals = rivals(statement.follower.iter().enumerate().map(indexed), capacity);
        let alone = Staircase::of_knapsack(&rivals, 0, capacity, meter)?;
        let by_efficiency = Relaxation::new(items.iter().enumerate().map(indexed));
        let heaviest = if model.sells_room() { 0 } else { capacity.min(by_efficiency.total().weight) };
        let fitting: Vec<_> =
            by_efficiency.bundled().into_iter().filter(|one| one.weight <= heaviest).collect();
        Ok(Some(Self {
            statement,
            by_efficiency,
            outline: Outline::new(&fitting, heaviest, meter)?,
            factor: items.iter().map(|item| item.weight as u128).fold(0, gcd).max(1) as i128,
            items,
            to_beat: model.sells_room().then(|| alone.inverse(capacity + 1, meter)).transpose()?,
            alone,
        }))
    }

    pub fn prices_weights(&self) -> bool {
        self.statement.model.sells_room()
    }

    pub fn last_case(&self) -> i128 {
        match self.prices_weights() {
            true => self.alone.steps().len() as i128 - 1,
            false => self.statement.capacity.min(self.by_efficiency.total().weight),
        }
    }

    /// Whether item `a` can take the place of item `b` at no loss.
    pub fn replaces(&self, a: usize, b: usize) -> bool {
        let [new, old] =
            [a, b].map(|at| Pair { weight: self.items[at].weight, value: self.items[at].profit });
        replaces(new, old, self.prices_weights()) && (new != old || a < b)
    }
}

/// The checker adds the rivals in their input order, so that is the order to count in.
fn has_few_sets(Statement { capacity, follower, .. }: &Statement, meter: &Meter) -> Result<bool, Stop> {
    let most = (*capacity).min(follower.iter().map(|rival| rival.profit).sum()) + 1;
    if most <= SETS as i128 && most * follower.len() as i128 <= SETS_IN_ALL as i128 {
        return Ok(true);
    }
    let (mut sets, mut in_all) = (vec![Pair::default()], 0);
    for rival in follower {
        let _memory = meter.reserve::<Pair<i128>>(3 * sets.len())?;
        sets = with_item(&sets, &Pair { weight: rival.weight, value: rival.profit }, *capacity, meter)?;
        in_all += sets.len();
        if sets.len() > SETS || in_all > SETS_IN_ALL {
            return Ok(false);
        }
    }
    Ok(true)
}
