//! A game in whole numbers, which is all that solvers and followers compute with.

use std::collections::HashMap;

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::item::{Item, Owner};
use super::rules::Model;
use crate::kernel::gcd;
use crate::{Error, Number};

/// Below 2^120, so that a sum of a few totals cannot wrap a `u128` or an `i128`.
const MAX_TOTAL: u128 = 10u128.pow(36);
/// Enough for any decimals. Only fractions with many different denominators pass it.
const MAX_DENOMINATOR_BITS: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WholeItem {
    pub profit: u128,
    pub weight: u128,
}

/// The capacity, all weights together and all profits together are each at most 10^36.
#[derive(Debug)]
pub(crate) struct Scaled {
    pub capacity: u128,
    pub leader: Vec<WholeItem>,
    pub follower: Vec<WholeItem>,
    /// `None` if no item has a label.
    pub labels: Option<Labels>,
    /// Whether every profit equals its weight. The two units are then equal too.
    pub subset_sum: bool,
    /// Weights have a unit of their own, so that cents in the profits do not widen a knapsack table.
    weight_unit: RBig,
    profit_unit: RBig,
}

/// Each item's `one_of` as a number from 0.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Labels {
    pub leader: Vec<Option<u32>>,
    pub follower: Vec<Option<u32>>,
    pub count: usize,
}

impl Labels {
    fn of(items: &[Item]) -> Option<Self> {
        items.iter().find_map(Item::one_of)?;
        let mut numbers = HashMap::new();
        // The leader's first, so that its labels have the same numbers for every segment.
        let [leader, follower] = [Owner::Leader, Owner::Follower].map(|owner| {
            let labels = items.iter().filter(|item| item.owner == owner).map(Item::one_of);
            let mut number = |label| {
                let next = numbers.len() as u32;
                *numbers.entry(label).or_insert(next)
            };
            labels.map(|label| label.map(&mut number)).collect()
        });
        Some(Self { leader, follower, count: numbers.len() })
    }
}

impl Scaled {
    /// No number may be negative.
    pub fn new(capacity: &Number, items: &[Item]) -> Result<Self, Error> {
        let numbers = items.iter().flat_map(|item| [&item.weight, &item.profit]).chain([capacity]);
        let scale = common_denominator(numbers.map(|number| &number.0))?;
        let add = |number: &Number, total: &mut u128, what: &str| {
            let whole = u128::try_from(times(&number.0, &scale)).ok();
            let whole = whole.filter(|&whole| whole <= MAX_TOTAL - *total).ok_or_else(|| too_large(what))?;
            *total += whole;
            Ok::<u128, Error>(whole)
        };

        let capacity = add(capacity, &mut 0, "the capacity")?;
        let (mut leader, mut follower) = (Vec::new(), Vec::new());
        let (mut total_weight, mut total_profit) = (0, 0);
        let (mut weight_factor, mut profit_factor) = (capacity, 0);
        let mut subset_sum = true;
        for item in items {
            let weight = add(&item.weight, &mut total_weight, "the total weight")?;
            let profit = add(&item.profit, &mut total_profit, "the total profit")?;
            (weight_factor, profit_factor) = (gcd(weight_factor, weight), gcd(profit_factor, profit));
            subset_sum &= weight == profit;
            let side = if item.owner == Owner::Leader { &mut leader } else { &mut follower };
            side.push(WholeItem { profit, weight });
        }

        let weight_factor = weight_factor.max(1);
        let profit_factor = if subset_sum { weight_factor } else { profit_factor.max(1) };
        if weight_factor > 1 || profit_factor > 1 {
            for item in leader.iter_mut().chain(&mut follower) {
                item.weight /= weight_factor;
                item.profit /= profit_factor;
            }
        }
        Ok(Self {
            capacity: capacity / weight_factor,
            leader,
            follower,
            labels: Labels::of(items),
            subset_sum,
            weight_unit: RBig::from_parts(weight_factor.into(), scale.clone()),
            profit_unit: RBig::from_parts(profit_factor.into(), scale),
        })
    }

    /// What one whole unit is in the user's numbers, of the number that a price does not replace.
    pub fn other_unit(&self, model: Model) -> &RBig {
        match model {
            Model::Objective => &self.weight_unit,
            Model::Constraint | Model::Revenue => &self.profit_unit,
        }
    }

    /// What one whole unit of prices and payoffs is in the user's numbers.
    pub fn price_unit(&self, model: Model) -> &RBig {
        match model {
            Model::Objective => &self.profit_unit,
            Model::Constraint | Model::Revenue => &self.weight_unit,
        }
    }
}

fn too_large(what: &str) -> Error {
    Error::Input(format!(
        "{what} passes the limit of 10^36 once all numbers share one decimal scale; \
         round to fewer decimals, or use a larger unit"
    ))
}

/// The least number that makes all of these whole.
pub(crate) fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a RBig>) -> Result<UBig, Error> {
    let mut common = UBig::ONE;
    for denominator in numbers.into_iter().map(RBig::denominator) {
        if denominator.is_one() || *denominator == common || (&common % denominator).is_zero() {
            continue;
        }
        common *= denominator / (&common).gcd(denominator);
        if common.bit_len() > MAX_DENOMINATOR_BITS {
            return Err(Error::Input(
                "the fractions have too many different denominators; round them to decimals".into(),
            ));
        }
    }
    Ok(common)
}

/// The size of `number × scale`, where `scale` is a multiple of its denominator.
pub(crate) fn times(number: &RBig, scale: &UBig) -> UBig {
    let (_, magnitude) = number.numerator().clone().into_parts();
    if scale == number.denominator() { magnitude } else { magnitude * (scale / number.denominator()) }
}

#[cfg(test)]
mod tests {
    use crate::testing::number;
    use crate::{Game, Item, Model, Owner};

    #[test]
    fn weights_and_profits_have_their_own_units() {
        let item = |weight, profit| Item::new(Owner::Leader, weight).with_profit(number(profit));
        let game = Game::new(100, vec![item(20, "0.03"), item(30, "0.06")]).unwrap();
        let scaled = game.scaled();
        assert_eq!((scaled.capacity, scaled.leader[1].weight, scaled.leader[1].profit), (10, 3, 2));
        assert_eq!(scaled.price_unit(Model::Objective), &number("0.03").0);
        assert_eq!(scaled.price_unit(Model::Revenue), &number("10").0);
    }

    #[test]
    fn totals_may_reach_the_limit_but_not_pass_it() {
        let game = |weights: [&str; 2]| Game::subset_sum(number("1"), weights.map(number), []);
        assert!(game(["5e35", "5e35"]).is_ok());
        assert!(game(["1e36", "1"]).unwrap_err().to_string().contains("10^36"));
        assert!(game(["1e30", "1e-7"]).is_err());
    }
}
