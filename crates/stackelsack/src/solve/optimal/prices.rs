//! Turns a strategy into prices that are short to write.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::market::{Market, Sale, Strategy};
use crate::solve::Problem;
use crate::{Model, Number, Ties};

/// In whole units. `None` for an item that is not meant to sell.
pub(super) fn post(problem: &Problem, market: &Market, strategy: &Strategy) -> Vec<Option<RBig>> {
    let ticks = RBig::from(market.ticks());
    let limit = |sale: &Sale| &sale.limit / &ticks;
    let leeway = |sale: &Sale| Leeway {
        limit: limit(sale),
        cap: match market.menu(&sale.item) {
            Some(menu) if menu.is_band => Some(RBig::from(menu.ends.cap) / &ticks),
            Some(_) => Some(limit(sale)),
            None => market.no_subsidy.then(|| sale.item.value.into()),
        },
    };
    let sold = match market.model {
        Model::Objective => from_limits_up(problem, &strategy.sold.iter().map(leeway).collect::<Vec<_>>()),
        _ if market.menus.is_some() => strategy.sold.iter().map(limit).collect(),
        Model::Constraint | Model::Revenue => below_limits(problem, strategy),
    };
    let mut prices = vec![None; problem.leader.len()];
    strategy.sold.iter().zip(sold).for_each(|(sale, price)| prices[sale.item.index] = Some(price));
    prices
}

/// The prices that sell an item and are allowed.
struct Leeway {
    limit: RBig,
    cap: Option<RBig>,
}

/// The objective model: the limits rounded up within the tolerance, or as they are if that is no longer. With ties
/// against, each price that can rise does. The follower then needs all of those items, and with free prices the others
/// earn nothing.
fn from_limits_up(problem: &Problem, sold: &[Leeway]) -> Vec<RBig> {
    let is_strict = problem.rules.ties == Ties::Against;
    let limits = || sold.iter().map(|sale| sale.limit.clone());
    let round_up = |step: &RBig, Leeway { limit, cap }: &Leeway| {
        let price = step * if is_strict { (limit / step).floor() + IBig::ONE } else { (limit / step).ceil() };
        cap.iter().fold(price, |price, cap| price.min(cap.clone()))
    };
    let within_tolerance = |step: RBig| {
        let mut loss = RBig::ZERO;
        let prices = sold.iter().map(|sold| {
            let price = round_up(&step, sold);
            loss += &price - &sold.limit;
            (loss <= problem.tolerance).then_some(price)
        });
        prices.collect::<Option<Vec<_>>>()
    };
    let rounded =
        problem.decimal_steps().find_map(within_tolerance).expect("a fine enough step loses next to nothing");
    let length = |price: RBig| Number(problem.in_user_units(price)).to_string().len();
    let is_shorter = || rounded.iter().cloned().map(length).sum::<usize>() < limits().map(length).sum();
    if is_strict || is_shorter() { rounded } else { limits().collect() }
}

/// The other models: the coarsest prices that are below their limits, or 0, and fill the room exactly.
fn below_limits(problem: &Problem, strategy: &Strategy) -> Vec<RBig> {
    let room = &strategy.value + RBig::from(strategy.weight());
    let fill = |step: RBig| {
        let below = |limit: &RBig| ((limit / &step).ceil() - IBig::ONE).max(IBig::ZERO);
        let highest: Vec<IBig> = strategy.sold.iter().map(|sale| below(&sale.limit)).collect();
        let (total, needed): (IBig, _) = (highest.iter().sum(), (&room / &step).ceil());
        (total >= needed).then_some((step, highest, total, needed))
    };
    let (step, highest, mut total, mut needed) =
        problem.decimal_steps().find_map(fill).expect("the limits exceed the room");

    // Each price takes its share of what is still needed. The first that can gives back the odd rest.
    let mut rest = Some(&step * &needed - &room);
    let share = |highest: IBig| {
        if highest.is_zero() {
            return RBig::ZERO;
        }
        let digits = &highest * &needed / &total;
        total -= highest;
        needed -= &digits;
        let rest = if digits.is_zero() { None } else { rest.take() };
        &step * digits - rest.unwrap_or_default()
    };
    highest.into_iter().map(share).collect()
}
