//! How close prices in steps can come to filling the room.
//!
//! In steps of 1, each price that ends in .99 falls a cent short of a whole step, and so does the total. Where such
//! shortfalls add up to a step, one more step fits: a *carry*.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::kernel::common_step;
use crate::solve::menus::Sale;

/// The choices that a shrunk piece answers for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Carries {
    AtLeast(u32),
    Exactly(u32),
}

pub(super) struct Total {
    /// With the sales' gains, a bound on what prices add up to less the costs.
    pub base: RBig,
    /// The carries take so many sales.
    pub least_count: usize,
    /// Whether the bound is a mere best over several numbers of carries, each of which should be a piece.
    pub is_divisible: bool,
}

impl Total {
    pub fn of(base: RBig) -> Self {
        Self { base, least_count: 0, is_divisible: false }
    }
}

/// Takes each sale's shortfall from its gain, where the number of carries is known.
pub(super) fn deduct_shortfalls(sales: &mut [Sale], room: &RBig, carries: Carries) -> Total {
    let mut steps = sales.iter().filter(|sale| sale.can_shrink()).map(|sale| sale.step.as_ref());
    let step = steps.try_fold(RBig::ZERO, |common, own| Some(common_step(&common, own?)));
    let Some(step) = step.filter(|step| !step.is_zero()) else { return Total::of(room.clone()) };

    let rounded_down = |amount: &RBig, step: &RBig| (amount / step).floor() * step;
    let shortfalls: Vec<_> =
        sales.iter().map(|sale| -rounded_down(&-&sale.least, &step) - &sale.least).collect();
    let with_sales: Vec<_> = sales.iter().zip(&shortfalls).collect();
    let items = with_sales.chunk_by(|a, b| a.0.item == b.0.item);
    let most_of_each: Vec<_> =
        items.filter_map(|item| item.iter().map(|(_, shortfall)| *shortfall).max()).collect();
    let whole_steps = rounded_down(room, &step);
    let rest = room - &whole_steps;
    let can_carry = most_of_each.iter().fold(rest.clone(), |sum, shortfall| sum + *shortfall) >= step;

    let total = if !can_carry {
        Total::of(whole_steps)
    } else if shortfalls.iter().any(|shortfall| *shortfall != shortfalls[0]) {
        // With endings that differ, all that is known is that the total is a multiple of what they have in common.
        return Total::of(rounded_down(
            room,
            &shortfalls.iter().fold(step, |common, own| common_step(own, &common)),
        ));
    } else {
        let (Carries::AtLeast(count) | Carries::Exactly(count)) = carries;
        let carried = RBig::from(count) * &step;
        let needed = ((&carried - &rest) / &shortfalls[0]).ceil().max(IBig::ZERO);
        let least_count = usize::try_from(needed).unwrap_or(usize::MAX).min(most_of_each.len() + 1);
        if matches!(carries, Carries::AtLeast(_)) {
            let total_of = |count: usize| {
                let shortfall = RBig::from(count) * &shortfalls[0];
                rounded_down(&(room + &shortfall), &step) - shortfall
            };
            let base = (least_count..=most_of_each.len()).map(total_of).max().unwrap_or_default();
            return Total { base, least_count, is_divisible: true };
        }
        Total { base: whole_steps + carried, least_count, is_divisible: false }
    };
    sales.iter_mut().zip(&shortfalls).for_each(|(sale, shortfall)| sale.gain -= shortfall);
    total
}
