//! The items of both players in the order of their efficiency.

use crate::game::WholeItem;
use crate::kernel::real::{Ratio, Real};
use crate::solve::Problem;

/// One of the leader's items.
#[derive(Clone, Copy)]
pub(in crate::solve) struct RankedItem {
    /// Its profit over its weight.
    pub efficiency: Ratio,
    /// Its place among the leader's items in the game.
    pub index: usize,
}

impl RankedItem {
    pub fn profit(&self) -> i128 {
        self.efficiency.numerator
    }

    pub fn weight(&self) -> i128 {
        self.efficiency.denominator
    }
}

/// All the leader's items, the most efficient first, and the totals of the first 0, 1, 2, … of them.
pub(in crate::solve) struct Ranking {
    pub items: Vec<RankedItem>,
    pub profits: Vec<i128>,
    pub weights: Vec<i128>,
}

impl Ranking {
    pub fn new(problem: &Problem) -> Self {
        let items = leader(problem, u128::MAX);
        let profits = running_totals(0, items.iter().map(RankedItem::profit));
        let weights = running_totals(0, items.iter().map(RankedItem::weight));
        Self { items, profits, weights }
    }

    /// How many of the first items fit the room together.
    pub fn fitting(&self, room: i128) -> usize {
        self.weights[1..].partition_point(|&weight| weight <= room)
    }

    /// Dantzig's bound: the profit of the items that fit, and of as much of the next as fills the room.
    pub fn most_profit<R: Real>(&self, room: i128) -> R {
        let whole = self.fitting(room);
        let cut = self.items.get(whole).map_or(&Ratio::ZERO, |item| &item.efficiency);
        R::whole(self.profits[whole]) + R::whole(room - self.weights[whole]).times(cut)
    }
}

fn efficiency(item: &WholeItem) -> Ratio {
    Ratio::new(item.profit as i128, item.weight as i128)
}

/// The leader's items up to a weight, the most efficient first. Those without profit go by rising weight.
pub(in crate::solve) fn leader(problem: &Problem, heaviest: u128) -> Vec<RankedItem> {
    let light_enough = problem.leader.iter().enumerate().filter(|(_, item)| item.weight <= heaviest);
    let mut items: Vec<_> =
        light_enough.map(|(index, item)| RankedItem { efficiency: efficiency(item), index }).collect();
    // Other equals are shuffled: a run of them can then make many totals, even if the file was sorted.
    let tie =
        |item: &RankedItem| (if item.profit() == 0 { item.weight() } else { 0 }, item.index.reverse_bits());
    items.sort_unstable_by(|a, b| b.efficiency.compare(&a.efficiency).then_with(|| tie(a).cmp(&tie(b))));
    items
}

/// The follower's items up to a weight, as profit over weight, in the order in which it meets them.
///
/// An item without weight takes no room, and the leader gets ahead of one without profit at no cost, so
/// both kinds are left out.
pub(in crate::solve) fn rivals(problem: &Problem, heaviest: u128) -> Vec<Ratio> {
    let mut rivals = all_rivals(problem, heaviest);
    rivals.truncate(rivals.partition_point(|rival| rival.numerator > 0));
    rivals
}

/// As [`rivals`], with those without profit: on a menu, getting ahead of them has a cost.
pub(in crate::solve) fn all_rivals(problem: &Problem, heaviest: u128) -> Vec<Ratio> {
    let matters = |item: &&WholeItem| (1..=heaviest).contains(&item.weight);
    let mut rivals: Vec<_> = problem.follower.iter().filter(matters).map(efficiency).collect();
    rivals.sort_unstable_by(|a, b| b.compare(a).then_with(|| b.denominator.cmp(&a.denominator)));
    rivals
}

/// The slot ahead of each rival that is met if all before it are packed, then the last slot if all fit.
/// Each comes as the efficiency to beat and the room that is left there.
pub(in crate::solve) fn slots(rivals: &[Ratio], capacity: i128) -> impl Iterator<Item = (&Ratio, i128)> {
    rivals.iter().chain([&Ratio::ZERO]).scan(capacity, |room, rival| {
        let here = *room;
        *room -= rival.denominator;
        (here >= 0).then_some((rival, here))
    })
}

/// `start` and the first 0, 1, 2, … numbers.
pub(in crate::solve) fn running_totals(start: i128, numbers: impl Iterator<Item = i128>) -> Vec<i128> {
    let totals = numbers.scan(start, |total, number| {
        *total += number;
        Some(*total)
    });
    [start].into_iter().chain(totals).collect()
}
