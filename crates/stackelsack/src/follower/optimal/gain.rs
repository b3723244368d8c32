//! Among the most profitable sets, one that gains the leader most.
//!
//! ```text
//! max  Σ gain[i] x[i]   subject to   Σ weight[i] x[i] ≤ room,   Σ profit[i] x[i] = P
//!
//! bound(ν) = max { Σ (gain[i] + ν profit[i]) x[i] :  Σ weight[i] x[i] ≤ room,  0 ≤ x[i] ≤ 1 } − ν P
//! ```
//!
//! The Lagrange multiplier ν ≥ 0 keeps the relaxation from giving up profit for gain.

use dashu_int::IBig;

use super::account::{Account, Width};
use super::knapsack::{Item, Knapsack, Set};
use super::relaxation::STEPS_TO_RELAX;
use super::search::search;
use super::totals::{Aim, Target, Totals};
use super::whole::Whole;
use crate::budget::Stop;
use crate::tuning::follower::Mechanism;

/// The gain is sought at its bound first, and then these shares of the gap below it.
const GAP_DIVISORS: [usize; 7] = [1 << 12, 1 << 10, 1 << 8, 1 << 6, 1 << 4, 1 << 2, 1];
/// A multiplier makes no number longer by more bits than these.
const MULTIPLIER_BITS: usize = 20;

/// The items of such a set, if it gains more than `known`, which is one of the most profitable.
pub(super) fn gain_more<N: Whole>(
    knapsack: &Knapsack<N>,
    known: &Totals<N>,
    account: Account,
) -> Result<Option<Vec<u32>>, Stop> {
    account.spend(STEPS_TO_RELAX * knapsack.open.len())?;
    if bound(knapsack, &known.profit, &N::ZERO) <= known.gain {
        return Ok(None);
    }
    let account = account.widened(MULTIPLIER_BITS);
    match account.width() {
        Width::Narrow => descend::<i64>(converted(knapsack), convert(known), account),
        Width::Wide => descend::<i128>(converted(knapsack), convert(known), account),
        Width::Unlimited => descend::<IBig>(converted(knapsack), convert(known), account),
    }
}

fn convert<N: Whole, M: Whole>(totals: &Totals<N>) -> Totals<M> {
    totals.map(|number| M::from_big(&number.to_big()))
}

fn converted<N: Whole, M: Whole>(Knapsack { settled, open }: &Knapsack<N>) -> Knapsack<M> {
    Knapsack {
        settled: Set { items: settled.items.clone(), totals: convert(&settled.totals) },
        open: open.iter().map(|item| Item { index: item.index, totals: convert(&item.totals) }).collect(),
    }
}

/// A target near the bound settles nearly all of the leader's items, so it is met or refuted quickly.
fn descend<N: Whole>(
    mut knapsack: Knapsack<N>,
    known: Totals<N>,
    account: Account,
) -> Result<Option<Vec<u32>>, Stop> {
    let _memory = account.reserve_for_items::<Item<N>>(knapsack.open.len())?;
    let find = || best_multiplier(&knapsack, &known.profit, account);
    let multiplier =
        account.meter().attempt(Mechanism::ProfitMultiplier, find, N::is_positive)?.unwrap_or(N::ZERO);
    let bound = bound(&knapsack, &known.profit, &multiplier);
    if bound <= known.gain {
        return Ok(None);
    }
    for Item { totals, .. } in &mut knapsack.open {
        totals.gain = totals.gain.plus(&multiplier.times(&totals.profit));
    }
    let offset = multiplier.times(&known.profit.minus(&knapsack.settled.totals.profit));

    let gap = bound.minus(&known.gain).minus(&N::ONE);
    let mut losses = vec![N::ZERO];
    losses.extend(GAP_DIVISORS.map(|divisor| gap.over(&N::of(divisor))));
    losses.dedup();
    for loss in losses {
        let gain = bound.minus(&loss).plus(&offset);
        let target = Target { aim: Aim::Gain, profit: known.profit.clone(), gain };
        if let Some(best) = search(knapsack.clone(), target, account)? {
            return Ok(Some(best.items));
        }
    }
    Ok(None)
}

/// No set with this profit gains more.
fn bound<N: Whole>(knapsack: &Knapsack<N>, profit: &N, multiplier: &N) -> N {
    let settled = &knapsack.settled.totals;
    let relaxed = knapsack.relax(|item| item.gain.plus(&multiplier.times(&item.profit))).bound();
    settled.gain.plus(&relaxed).minus(&multiplier.times(&profit.minus(&settled.profit)))
}

/// A multiplier that makes the bound nearly least. The bound is convex in it.
fn best_multiplier<N: Whole>(knapsack: &Knapsack<N>, profit: &N, account: Account) -> Result<N, Stop> {
    let items = || knapsack.open.iter().map(|item| &item.totals);
    let Some(highest) = items().map(|item| &item.profit).max().filter(|profit| profit.is_positive()) else {
        return Ok(N::ZERO);
    };
    let largest = items().fold(highest.clone(), |most, item| most.max(item.gain.magnitude()));
    let limit = largest.over(highest).times(&N::of(1 << (MULTIPLIER_BITS - 1)));
    let (mut best, mut least) = (N::ZERO, bound(knapsack, profit, &N::ZERO));
    let mut improves = |best: &mut N, multiplier: N| {
        if !multiplier.is_positive() || multiplier > limit {
            return Ok(false);
        }
        account.spend(STEPS_TO_RELAX * knapsack.open.len())?;
        let bound = bound(knapsack, profit, &multiplier);
        let is_lower = bound < least;
        if is_lower {
            (*best, least) = (multiplier, bound);
        }
        Ok::<_, Stop>(is_lower)
    };
    // A far smaller multiplier than a gain for each unit of profit would change little.
    let mut step = N::ONE.max(limit.over(&N::of(1 << 28)));
    while improves(&mut best, step.clone())? {
        step = step.times(&N::of(4));
    }
    for _ in 0..8 {
        step = step.over(&N::of(2));
        let (higher, lower) = (best.plus(&step), best.minus(&step));
        if step.is_positive() && !improves(&mut best, higher)? {
            improves(&mut best, lower)?;
        }
    }
    Ok(best)
}
