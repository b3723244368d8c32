//! The follower's three questions: how much profit is there, is there a tie, and which set suits the leader?

use super::account::Account;
use super::gain::gain_more;
use super::knapsack::{Item, Knapsack, Set};
use super::search::search;
use super::totals::{Aim, Target, Totals};
use super::whole::Whole;
use crate::budget::Stop;

pub(super) struct Answer {
    /// Places among the items.
    pub packed: Vec<u32>,
    /// Whether a set of the same profit gains less.
    pub rests_on_tie: bool,
}

/// A most profitable set, and among those one that gains most. The items come by falling efficiency, with
/// copies side by side, and each has some weight.
pub(super) fn pack<N: Whole>(items: &[Totals<N>], capacity: &N, account: Account) -> Result<Answer, Stop> {
    let _memory = account.reserve_for_items::<Item<N>>(items.len())?;
    let open = (0..).zip(items).map(|(index, totals)| Item { index, totals: totals.clone() }).collect();
    let mut knapsack = Knapsack { settled: Set::empty(capacity), open };
    let mut first = most_profitable(&knapsack, account)?;
    first.totals.gain = first.items.iter().fold(N::ZERO, |sum, &index| sum.plus(&items[index as usize].gain));

    let Totals { profit, gain, .. } = first.totals.clone();
    let mut target = Target { aim: Aim::OtherGain, profit, gain };
    let mut other = None;
    if items.iter().any(|item| !item.gain.is_zero()) && knapsack.reduce(&mut target, false, account)? {
        account.spend(50 * knapsack.open.len())?;
        knapsack.open.sort_by(|a, b| a.totals.precedence(&b.totals));
        other = search(knapsack.clone(), target, account)?;
    }
    let Some(other) = other else { return Ok(Answer { packed: first.items, rests_on_tie: false }) };
    let better = if other.totals.gain > first.totals.gain { other } else { first };
    let packed = gain_more(&knapsack, &better.totals, account)?.unwrap_or(better.items);
    Ok(Answer { packed, rests_on_tie: true })
}

/// Its gain is left at 0.
fn most_profitable<N: Whole>(knapsack: &Knapsack<N>, account: Account) -> Result<Set<N>, Stop> {
    let without_gain =
        |item: &Item<N>| Item { index: item.index, totals: Totals { gain: N::ZERO, ..item.totals.clone() } };
    let plain = Knapsack {
        settled: knapsack.settled.clone(),
        open: knapsack.open.iter().map(without_gain).collect(),
    };
    let greedy = plain.greedy();
    let target = Target { aim: Aim::Profit, profit: greedy.totals.profit.plus(&N::ONE), gain: N::ZERO };
    Ok(search(plain, target, account)?.unwrap_or(greedy))
}
