//! The units of a program. A solver's tolerances are fixed amounts, so it misreads very small and very large numbers.

use std::ops::Range;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::choices::Prices;
use super::program::Float;
use crate::kernel::common_step;
use crate::number::power_of_ten;
use crate::{Error, Item, Model, Number};

/// Where prices are weights and can be any number, "more than" is written as more by this share of the weights' unit.
const MARGINS_PER_UNIT: u16 = 1000;
/// While the objective's largest factor has its first digit at such a power of ten, the objective is the payoff as it
/// is. Solvers take a smaller difference for none, and larger factors for infinite.
const PLAIN_POWERS: Range<isize> = -2..15;
/// Where that digit is put otherwise.
const SCALED_POWER: isize = 3;

pub(super) struct Units {
    /// It divides the capacity and every weight that the follower can see, but for those inside a band.
    pub of_weight: RBig,
    /// By how much a rival that is skipped fails to fit, at least.
    pub margin: RBig,
    /// Whether every load is a multiple of the margin, so that it loses nothing.
    pub is_margin_exact: bool,
    /// The objective counts the payoff in this power of ten.
    pub payoff_power: isize,
    /// What the objective gains if each follower earns the leader 1.
    per_earning: RBig,
}

impl Units {
    /// For a game with `count` followers, in which each item can be sold at the prices beside it.
    pub fn new<'a>(
        capacity: &RBig,
        rivals: &[&Item],
        sales: impl Iterator<Item = (&'a Item, &'a Prices)>,
        model: Model,
        count: &Number,
    ) -> Self {
        let of_rivals =
            rivals.iter().fold(capacity.clone(), |unit, rival| common_step(&unit, &rival.weight.0));
        let (mut of_weight, mut largest, mut has_band) = (of_rivals.clone(), RBig::ZERO, false);
        for (item, prices) in sales {
            let (weight, earns) = prices.at_floor(item, model);
            of_weight = common_step(&of_weight, weight);
            largest = largest.max(earns.abs());
            match &prices.step {
                _ if prices.floor == prices.cap => {}
                Some(step) => {
                    of_weight = common_step(&of_weight, step);
                    largest = largest.max(step.clone());
                }
                None => has_band = true,
            }
        }
        if of_weight.is_zero() {
            of_weight = RBig::ONE;
        }
        let mut margin = of_weight.clone();
        if has_band {
            largest = largest.max(of_weight.clone());
            margin = margin.min(of_rivals / RBig::from(MARGINS_PER_UNIT));
        }
        let first = first_power(&(largest * &count.0));
        let payoff_power = if PLAIN_POWERS.contains(&first) { 0 } else { first - SCALED_POWER };
        let power = RBig::from(power_of_ten(payoff_power.unsigned_abs()));
        let per_earning = if payoff_power < 0 { &count.0 * power } else { &count.0 / power };
        Self { of_weight, margin, is_margin_exact: !has_band, payoff_power, per_earning }
    }

    /// A weight of the game's, for a row.
    pub fn weight(&self, weight: &RBig) -> Result<Float, Error> {
        Float::nearest(&(weight / &self.of_weight))
    }

    /// What one follower earns the leader, for the objective.
    pub fn earnings(&self, earns: &RBig) -> Result<Float, Error> {
        Float::nearest(&(earns * &self.per_earning))
    }
}

/// The power of ten at which a number's first digit stands; 0 for 0.
fn first_power(number: &RBig) -> isize {
    match number {
        _ if number.is_zero() => 0,
        _ if *number >= RBig::ONE => number.floor().to_string().len() as isize - 1,
        _ => -(Number(number.clone()).places_for(1) as isize),
    }
}
