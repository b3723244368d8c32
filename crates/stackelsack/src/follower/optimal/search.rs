//! One search for a target: bounds shrink the knapsack and the core finds better sets, in turns.

use super::account::Account;
use super::core::{Core, Outcome};
use super::knapsack::{Item, Knapsack, Set};
use super::totals::{Aim, Target, Totals};
use super::whole::Whole;
use crate::budget::Stop;

/// The best set that meets the target, if any does.
pub(super) fn search<N: Whole>(
    mut knapsack: Knapsack<N>,
    mut target: Target<N>,
    account: Account,
) -> Result<Option<Set<N>>, Stop> {
    let mut best = Some(knapsack.greedy()).filter(|set| target.accepts(&set.totals));
    let is_answered = |best: &Option<_>, aim| aim == Aim::OtherGain && best.is_some();
    if is_answered(&best, target.aim) || !knapsack.reduce(&mut target, false, account)? {
        return Ok(best);
    }
    let numbers = account.numbers();
    let mut steps = numbers.least_turn.max(numbers.first_steps_per_item * knapsack.open.len() as u64);
    let mut core = Core::new(knapsack.clone(), target.aim, account)?;
    loop {
        let outcome = core.advance(steps, &mut target)?;
        best = core.take_best().or(best);
        match outcome {
            Outcome::Paused if !is_answered(&best, target.aim) => {}
            Outcome::Paused | Outcome::Finished => return Ok(best),
            Outcome::OnlyGainsLeft => return Ok(fill_with_gains(&core, target, account)?.or(best)),
        }
        steps = steps.saturating_mul(2);
        let by_cardinality = steps >= numbers.cardinality_steps_per_item * knapsack.open.len() as u64;
        if !knapsack.reduce(&mut target, by_cardinality, account)? {
            return Ok(best);
        }
        // Fewer items make tighter bounds, which soon pay for a new start.
        if 2 * knapsack.open.len() < core.flips.knapsack.open.len() {
            core = Core::new(knapsack.clone(), target.aim, account)?;
        }
    }
}

/// Items of no profit fill the room that each most profitable set leaves. That is a plain knapsack of gains.
fn fill_with_gains<N: Whole>(
    core: &Core<N>,
    target: Target<N>,
    account: Account,
) -> Result<Option<Set<N>>, Stop> {
    let by_gain = |totals: &Totals<N>| Totals {
        weight: totals.weight.clone(),
        profit: totals.gain.clone(),
        gain: N::ZERO,
    };
    let fillers = core.flips.knapsack.open.iter().filter(|item| item.totals.profit.is_zero());
    let open: Vec<_> =
        fillers.map(|item| Item { index: item.index, totals: by_gain(&item.totals) }).collect();
    let (mut best, mut needed) = (None, target.gain);
    for (place, state) in core.inner().states.iter().enumerate().rev() {
        account.spend(2)?;
        if !state.totals.fits() || state.totals.profit < target.profit {
            continue;
        }
        let settled = Set { items: Vec::new(), totals: by_gain(&state.totals) };
        let target = Target { aim: Aim::Profit, profit: needed.clone(), gain: N::ZERO };
        if let Some(filling) = search(Knapsack { settled, open: open.clone() }, target, account)? {
            needed = filling.totals.profit.plus(&N::ONE);
            best = Some((place, filling));
        }
    }
    Ok(best.map(|(place, Set { items, totals })| {
        let mut set = core.flips.apply(&core.inner().flips_of(place));
        set.items.extend(items);
        set.totals = Totals { weight: totals.weight, profit: set.totals.profit, gain: totals.profit };
        set
    }))
}
