//! The optimal follower among alternatives, or with a worth for unused capacity: a multiple-choice knapsack.
//!
//! ```text
//! max  Σ value[i] x[i]   subject to   Σ weight[i] x[i] ≤ capacity,   at most one item of each label
//! ```
//!
//! where value = profit − min_rate × weight. For any Lagrange multiplier λ ≥ 0,
//!
//! ```text
//! bound = λ × capacity + Σ over labels of max(0, max over its items of value − λ × weight).
//! ```
//!
//! A choice's reduced cost is what it gives up against its label's maximum. The reduced costs of a most profitable set
//! add up to no more than the bound less the value of any set that fits. So the Pareto list, which takes the labels in
//! turn, keeps only such sets. Floats only pick λ.

use std::collections::BTreeMap;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Packing, Posted};
use crate::budget::{Meter, Stop};
use crate::{Owner, Ties};

const STEPS_PER_CHOICE: usize = 600;
const STEPS_PER_STATE: usize = 150;
/// λ to one part in a million bounds about as well as the best one.
const BISECTIONS: usize = 20;

/// An item of a label, or with `None` none of them.
#[derive(Default)]
struct Choice {
    item: Option<usize>,
    weight: IBig,
    value: IBig,
    gain: IBig,
    reduced_cost: IBig,
}

pub(super) fn pack_the_best(posted: &Posted, meter: &Meter) -> Result<Packing, Stop> {
    meter.spend(STEPS_PER_CHOICE * posted.offers.len())?;
    let capacity = IBig::from(posted.capacity.clone());
    let mut labels = labels(posted, |_| true, &posted.capacity);
    let slack = fix_by_reduced_costs(&mut labels, &capacity);
    let best = |ties| best_set(&labels, &capacity, &slack, ties, meter);
    let (items, gain) = best(posted.ties)?;
    let rests_on_tie = posted.ties == Ties::Leader && best(Ties::Against)?.1 < gain;
    let mut packed = vec![false; posted.offers.len()];
    items.into_iter().for_each(|item| packed[item] = true);
    let order = posted.by_efficiency();
    if !posted.min_rate.is_zero() {
        add_tied_rivals(posted, &order, &mut packed);
    }
    Ok(Packing { order, packed, cut: None, rests_on_tie, is_known: true })
}

/// A rival of exactly `min_rate` is packed where it can be. That changes neither the set's value nor its gain.
fn add_tied_rivals(posted: &Posted, order: &[u32], packed: &mut [bool]) {
    let (mut room, mut is_served) = (posted.capacity.clone(), vec![false; posted.labels]);
    for (offer, _) in posted.offers.iter().zip(&*packed).filter(|(_, is_packed)| **is_packed) {
        room -= &offer.weight;
        offer.label.iter().for_each(|&label| is_served[label as usize] = true);
    }
    for &index in order {
        let (offer, is_packed) = (&posted.offers[index as usize], &mut packed[index as usize]);
        let is_open = offer.weight <= room && offer.label.is_none_or(|label| !is_served[label as usize]);
        if !*is_packed && is_open && offer.owner == Owner::Follower && posted.surplus(offer).is_zero() {
            *is_packed = true;
            room -= &offer.weight;
            offer.label.iter().for_each(|&label| is_served[label as usize] = true);
        }
    }
}

/// For each item, whether the follower packs it if it has this capacity, and only the items that `admits` lets through.
pub(crate) fn best_of_alternatives(
    posted: &Posted,
    admits: impl Fn(usize) -> bool,
    capacity: &UBig,
    meter: &Meter,
) -> Result<Vec<bool>, Stop> {
    meter.spend(STEPS_PER_CHOICE * posted.offers.len())?;
    let mut labels = labels(posted, admits, capacity);
    let slack = fix_by_reduced_costs(&mut labels, capacity.as_ibig());
    let (items, _) = best_set(&labels, capacity.as_ibig(), &slack, posted.ties, meter)?;
    let mut packed = vec![false; posted.offers.len()];
    items.into_iter().for_each(|item| packed[item] = true);
    Ok(packed)
}

/// The choices of each label. An item without a label has one to itself.
fn labels(posted: &Posted, admits: impl Fn(usize) -> bool, capacity: &UBig) -> Vec<Vec<Choice>> {
    let mut labels = BTreeMap::<_, Vec<_>>::new();
    for (index, offer) in posted.offers.iter().enumerate() {
        let value = posted.surplus(offer);
        if offer.is_offered && value >= IBig::ZERO && offer.weight <= *capacity && admits(index) {
            let (weight, gain) = (offer.weight.clone().into(), offer.gain.clone());
            let choices = labels.entry(offer.label.ok_or(index)).or_insert_with(|| vec![Choice::default()]);
            choices.push(Choice { item: Some(index), weight, value, gain, ..Choice::default() });
        }
    }
    labels.into_values().collect()
}

/// Drops the choices that no most profitable set has, and gives what the reduced costs of such a set can add up to.
/// Both are counted in the denominator of λ.
fn fix_by_reduced_costs(labels: &mut [Vec<Choice>], capacity: &IBig) -> IBig {
    let (per_weight, per_value) = multiplier(labels, capacity).into_parts();
    let net = |choice: &Choice| &choice.value * &per_value - &choice.weight * &per_weight;
    let mut bound = capacity * &per_weight;
    for choices in labels.iter_mut() {
        let most = choices.iter().map(net).max().unwrap_or_default();
        choices.iter_mut().for_each(|choice| choice.reduced_cost = &most - net(choice));
        choices.sort_by(|a, b| (&a.reduced_cost, &a.weight).cmp(&(&b.reduced_cost, &b.weight)));
        bound += most;
    }
    let slack = bound - some_value(labels, capacity) * per_value;
    labels.iter_mut().for_each(|choices| choices.retain(|choice| choice.reduced_cost <= slack));
    // Settled labels first, while the list is short.
    labels.sort_by_key(|choices| {
        std::cmp::Reverse(choices.get(1).map_or(&slack + 1, |it| it.reduced_cost.clone()))
    });
    slack
}

/// About the least λ at which the best choices of all labels fit together.
fn multiplier(labels: &[Vec<Choice>], capacity: &IBig) -> RBig {
    let rough = |choice: &Choice| (choice.value.to_f64().value(), choice.weight.to_f64().value());
    let rough: Vec<Vec<_>> = labels.iter().map(|choices| choices.iter().map(rough).collect()).collect();
    let fits = |multiplier: f64| {
        let net = |&(value, weight): &(f64, f64)| value - multiplier * weight;
        // Of two that tie, the lighter counts. Else items of no value would have λ halved down to the least float.
        let liking = |a: &&(f64, f64), b: &&(f64, f64)| net(a).total_cmp(&net(b)).then(b.1.total_cmp(&a.1));
        let best = rough.iter().filter_map(|choices| choices.iter().max_by(liking));
        best.map(|&(_, weight)| weight).sum::<f64>() <= capacity.to_f64().value()
    };
    let efficiencies =
        rough.iter().flatten().filter(|(_, weight)| *weight > 0.0).map(|(value, weight)| value / weight);
    let (mut low, mut high) = (0.0, if fits(0.0) { 0.0 } else { 2.0 * efficiencies.fold(0.0, f64::max) });
    // Halve first, as one tiny item can be far more efficient than those that matter.
    while high > 0.0 && high.is_finite() && fits(high / 2.0) {
        high /= 2.0;
    }
    for _ in 0..BISECTIONS {
        let middle = (low + high) / 2.0;
        *(if fits(middle) { &mut high } else { &mut low }) = middle;
    }
    RBig::try_from(high).unwrap_or_default()
}

/// The value of a set that fits: each label's choice of least reduced cost if there is room, and then any better ones.
fn some_value(labels: &[Vec<Choice>], capacity: &IBig) -> IBig {
    let (nothing, mut room) = (Choice::default(), capacity.clone());
    let mut chosen = vec![&nothing; labels.len()];
    for most_choices in [1, usize::MAX] {
        for (choices, own) in labels.iter().zip(&mut chosen) {
            for choice in choices.iter().take(most_choices) {
                if choice.value > own.value && &choice.weight - &own.weight <= room {
                    room -= &choice.weight - &own.weight;
                    *own = choice;
                }
            }
        }
    }
    chosen.into_iter().map(|choice| &choice.value).sum()
}

#[derive(Default)]
struct State {
    weight: IBig,
    value: IBig,
    /// Its sign is turned if ties go against the leader.
    gain: IBig,
    reduced_cost: IBig,
    /// Its place in the list before this label, and its choice.
    trace: (u32, u32),
}

/// The items of a most profitable set, and what they earn the leader.
fn best_set(
    labels: &[Vec<Choice>],
    capacity: &IBig,
    slack: &IBig,
    ties: Ties,
    meter: &Meter,
) -> Result<(Vec<usize>, IBig), Stop> {
    let sign = IBig::from(if ties == Ties::Against { -1 } else { 1 });
    let (mut list, mut traces, mut traced) = (vec![State::default()], Vec::<Vec<_>>::new(), 0);
    let mut memory = meter.budget.reserve(0)?;
    for choices in labels {
        let most = list.len().saturating_mul(choices.len());
        u32::try_from(most).map_err(|_| Stop::Memory)?;
        memory.resize(3 * most * size_of::<State>() + traced * size_of::<(u32, u32)>())?;
        let mut next = Vec::new();
        for (choice_index, choice) in (0..).zip(choices) {
            meter.spend(STEPS_PER_STATE * list.len())?;
            let with = |(index, state): (u32, &State)| State {
                weight: &state.weight + &choice.weight,
                value: &state.value + &choice.value,
                gain: &state.gain + &choice.gain * &sign,
                reduced_cost: &state.reduced_cost + &choice.reduced_cost,
                trace: (index, choice_index),
            };
            let fitting = (0..).zip(&list).map(with).take_while(|state| state.weight <= *capacity);
            next.extend(fitting.filter(|state| state.reduced_cost <= *slack));
        }
        next.sort_by(|a, b| (&a.weight, &b.value, &b.gain).cmp(&(&b.weight, &a.value, &a.gain)));
        next.dedup_by(|heavier, lighter| (&heavier.value, &heavier.gain) <= (&lighter.value, &lighter.gain));
        traced += next.len();
        traces.push(next.iter().map(|state| state.trace).collect());
        list = next;
    }
    // A most profitable set is never dropped but for one that is as good, so the list is not empty.
    let (mut place, mut items) = (list.len() - 1, Vec::new());
    let gain = &list[place].gain * sign;
    for (choices, traces) in labels.iter().zip(&traces).rev() {
        let (earlier, choice) = traces[place];
        items.extend(choices[choice as usize].item);
        place = earlier as usize;
    }
    Ok((items, gain))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::{Choice, multiplier};
    use crate::testing::seeded;
    use crate::{Follower, Game, Item, Model, Number, Options, Owner, Ties, respond};

    #[test]
    fn every_follower_packs_a_rival_of_exactly_the_rate() {
        let rival = |weight: i64| Item::new(Owner::Follower, weight).with_profit(2 * weight);
        let ours = Item::new(Owner::Leader, 1).with_profit(1);
        let items = vec![rival(4).with_one_of("tea"), rival(2).with_one_of("tea"), rival(3), ours];
        let game = Game::new(7, items).unwrap();
        for &follower in Follower::ALL {
            let options = Options { min_rate: 2.into(), ..Options::new(Model::Revenue, follower) };
            let response = respond(&game, &[Number::ONE], &options).unwrap();
            let packed: Vec<_> = response.rows().map(|row| row.packed.to_string()).collect();
            assert_eq!(packed, ["1", "0", "1", "0"], "{follower}");
        }
    }

    #[test]
    fn items_of_no_value_need_no_multiplier() {
        let label = || vec![Choice::default(), Choice { weight: 3.into(), ..Choice::default() }];
        let worthy =
            vec![Choice::default(), Choice { weight: 1.into(), value: 5.into(), ..Choice::default() }];
        assert!(multiplier(&[label(), label(), worthy], &4.into()).is_zero());
    }

    proptest! {
        #![proptest_config(seeded(400))]

        /// In the revenue model, against trying every set.
        #[test]
        fn packs_the_best_set_with_one_item_of_each_label(
            items in prop::collection::vec((0..9i64, 0..9i64, 0..5u8, any::<bool>()), 0..9),
            capacity in 0..25i64,
            twice_the_rate in 0..4i64,
            ties in prop::sample::select(Ties::ALL),
        ) {
            let item = |&(profit, weight, label, is_ours): &(i64, i64, u8, bool)| {
                let item = Item::new(if is_ours { Owner::Leader } else { Owner::Follower }, weight).with_profit(profit);
                if label < 3 { item.with_one_of(label.to_string()) } else { item }
            };
            let game = Game::new(capacity, items.iter().map(item).collect()).unwrap();
            let mut options = Options { ties, ..Options::new(Model::Revenue, Follower::Optimal) };
            options.min_rate = Number::ratio(twice_the_rate.into(), 2).unwrap();
            let prices: Vec<_> = game.leader().map(|item| item.weight.clone()).collect();
            let response = respond(&game, &prices, &options).unwrap();

            let totals = |is_in: &dyn Fn(usize) -> bool| {
                let set: Vec<_> = (0..items.len()).filter(|&index| is_in(index)).map(|index| items[index]).collect();
                let is_allowed = set.iter().map(|item| item.1).sum::<i64>() <= capacity
                    && (0..3).all(|label| set.iter().filter(|item| item.2 == label).count() <= 1);
                let value: i64 = set.iter().map(|item| 2 * item.0 - twice_the_rate * item.1).sum();
                let gain: i64 = set.iter().filter(|item| item.3).map(|item| item.1).sum();
                is_allowed.then_some((value, if ties == Ties::Against { -gain } else { gain }))
            };
            let best = (0..1u32 << items.len()).filter_map(|set| totals(&|index| set >> index & 1 == 1)).max();
            let rows: Vec<_> = response.rows().collect();
            prop_assert_eq!(totals(&|index| !rows[index].packed.is_zero()), best);
            prop_assert_eq!(response.payoff(), &best.unwrap().1.abs().into());
        }
    }
}
