//! The partition bound of a span of cases. With λ the Lagrange multiplier of the sold weight, it needs
//!
//! ```text
//! max over S of   income(S) − λ·w(S) − Σ demand(D) over a partition of S
//! ```
//!
//! under the span's least demand. `kernel/cover/cuts.rs` bounds that, and [`Bounds::lagrangian`] makes a bound on the
//! value of it. Any λ and any order of the items will do.

use super::cardinality::{self, Cardinality};
use super::case::{Bounds, Estimates};
use super::item::Item;
use super::node::Span;
use super::ranking::Ranking;
use crate::budget::{Meter, Stop};
use crate::kernel::cover::{self, FlatRate, Grid, LeastDemand, Play, Stake};
use crate::kernel::float::{Rough, above, rough, sum_above};
use crate::kernel::knapsack::Pair;
use crate::kernel::random::Random;
use crate::tuning::optimal::Mechanism;

/// How many multipliers are tried with one order.
const MULTIPLIERS: usize = 7;
/// Another multiplier is not worth its steps if it can close only this share of the gap.
const SLIGHT: f64 = 0.03;
/// A cardinality multiplier is tried if it should close this share of the gap.
const WORTH_A_COUNT: f64 = 0.4;
/// At level 0, a part is at most so many times as large as the largest item.
const FIRST_LENGTH: i128 = 4;
/// Parts are kept short enough for a table of about this size.
const MOST_CELLS: usize = 1 << 24;

/// How the sets of a span are partitioned.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    /// Each higher level takes parts that are twice as long.
    pub level: u32,
    /// Whether the items come by falling size, and not in groups.
    pub is_by_size: bool,
}

impl Plan {
    pub const FIRST: Self = Self { level: 0, is_by_size: false };
}

pub(super) struct Relaxed {
    pub most: f64,
    /// The Lagrange multiplier that gave it.
    pub multiplier: f64,
    pub promising: Promising,
}

/// The case that looks best at one price for each unit of size.
pub(super) struct Promising {
    pub case: i128,
    pub estimate: f64,
}

pub(super) fn bound<C: Bounds + Estimates>(
    cases: &C,
    span: Span,
    leading: &[i128],
    plan: Plan,
    multiplier: Option<f64>,
    incumbent: f64,
    meter: &Meter,
) -> Result<Relaxed, Stop> {
    let items = cases.items(span);
    let demands: Vec<_> = leading.iter().map(|&case| cases.demand(Span::of(case))).collect();
    let sizes = || items.iter().map(|item| item.size);
    let (largest, total) = (sizes().max().unwrap_or(0), sizes().sum::<i128>());
    let grid = Grid::understating(largest, demands[0].is_negative, meter);
    let length = FIRST_LENGTH << plan.level;
    let affordable = (MOST_CELLS / items.len().max(1)).max(2 * grid.cells(largest));
    let longest = grid.cells(largest.saturating_mul(length).min(total)).min(affordable).max(1);

    // A high demand on very small parts touches only the few items that fit into them.
    let mut reciprocals = grid.reciprocals(sizes(), longest.min(3 * grid.cells(largest)), meter)?;
    reciprocals[..grid.cells(total / (2 * items.len().max(1)) as i128)].fill(0.0);
    reciprocals.resize(reciprocals.len().next_multiple_of(8), 0.0);
    let (least, rates) = LeastDemand::new(&demands, grid, longest, &reciprocals, meter)?;
    meter.spend(32 * (rates.len() + 4 * items.len()))?;
    let estimate = |flat: &FlatRate| cases.estimate(leading[flat.position], flat.rate);
    let estimates = rates.iter().map(|flat| (estimate(flat), flat));
    let (estimate, flat) = estimates.max_by(|a, b| a.0.total_cmp(&b.0)).expect("a span has a leading case");

    let gain = |item: &Item| rough(cases.income(item)) - flat.rate * rough(item.size);
    let gains: Vec<_> = items.iter().map(gain).collect();
    let with_count = |cardinality: Cardinality, multiplier| {
        let ranking = Ranking::new(
            cases,
            span,
            &items,
            &gains.iter().map(|gain| gain - cardinality.multiplier).collect::<Vec<_>>(),
        );
        Relaxer { cases, span, items: &items, least: &least, ranking, cardinality, incumbent, meter }
            .best(plan, multiplier)
    };
    let Trial { bound: mut most, multiplier, .. } = with_count(Cardinality::default(), multiplier)?;
    if most > incumbent && C::CASE_IS_SOLD_WEIGHT {
        let with_best_count = || match cardinality::best(
            cases,
            span,
            &items,
            &gains,
            WORTH_A_COUNT * (most - incumbent),
            meter,
        )? {
            Some(cardinality) => Ok(with_count(cardinality, None)?.bound),
            None => Ok(most),
        };
        let lower = meter.attempt(Mechanism::Cardinality, with_best_count, |&bound| bound < most)?;
        most = lower.map_or(most, |lower| lower.min(most));
    }
    Ok(Relaxed { most, multiplier, promising: Promising { case: leading[flat.position], estimate } })
}

struct Relaxer<'g, C> {
    cases: &'g C,
    span: Span,
    items: &'g [Item],
    least: &'g LeastDemand<'g>,
    /// By flat prices, to foresee what a change of the multiplier does.
    ranking: Ranking,
    cardinality: Cardinality,
    incumbent: f64,
    meter: &'g Meter<'g>,
}

/// What came of one multiplier.
#[derive(Clone, Copy)]
struct Trial {
    multiplier: f64,
    bound: f64,
    /// The weight and the gain of the best set.
    totals: Pair<f64>,
    excess: f64,
}

impl<C: Bounds + Estimates> Relaxer<'_, C> {
    /// Starts from `multiplier`, or from the one that flat prices foresee.
    fn best(&self, plan: Plan, multiplier: Option<f64>) -> Result<Trial, Stop> {
        let count = self.ranking.count_for(0.0);
        let multiplier = self.allowed(multiplier.unwrap_or_else(|| self.ranking.multiplier_after(count)));
        let groups =
            if plan.is_by_size { self.by_size() } else { self.groups(&self.ranking.order[..count])? };
        self.best_multiplier(&groups, if multiplier.is_finite() { multiplier } else { 0.0 })
    }

    /// Each item alone. Where many are about as likely to sell, the taker breaks any group at little cost, and the
    /// cutter does better to know the size of the next item whichever it is.
    fn by_size(&self) -> Vec<Vec<usize>> {
        let mut order: Vec<_> = (0..self.items.len()).collect();
        order.sort_by_key(|&at| -self.items[at].size);
        order.into_iter().map(|at| vec![at]).collect()
    }

    fn allowed(&self, multiplier: f64) -> f64 {
        if C::CASE_IS_SOLD_WEIGHT { multiplier } else { multiplier.max(0.0) }
    }

    /// The likely items in good parts, and each other item alone. They are shuffled, so that what is left of a
    /// broken part soon meets items that complete it.
    fn groups(&self, likely: &[usize]) -> Result<Vec<Vec<usize>>, Stop> {
        let sizes: Vec<_> = likely.iter().map(|&at| self.items[at].size).collect();
        let mut groups = cover::in_parts(&sizes, self.least, self.meter)?;
        groups.iter_mut().flatten().for_each(|at| *at = likely[*at]);
        let mut is_likely = vec![false; self.items.len()];
        likely.iter().for_each(|&at| is_likely[at] = true);
        groups.extend((0..self.items.len()).filter(|&at| !is_likely[at]).map(|at| vec![at]));
        groups.sort_by_cached_key(|group| Random::seeded([group[0] as u64]).index(usize::MAX));
        Ok(groups)
    }

    /// The bound is about least where the best set is just what the span calls for.
    fn best_multiplier(&self, groups: &[Vec<usize>], multiplier: f64) -> Result<Trial, Stop> {
        let mut trial = self.play(groups, multiplier)?;
        let (mut best, mut heavy, mut light) = (trial, None, None);
        for tries in 1..MULTIPLIERS {
            let Trial { multiplier: last, excess, bound, totals, .. } = trial;
            if bound <= self.incumbent || excess == 0.0 {
                break;
            }
            *(if excess > 0.0 { &mut heavy } else { &mut light }) = Some(totals);
            let multiplier = match (heavy, light) {
                // There the two sets are equally good.
                (Some(heavy), Some(light)) => {
                    (heavy.value - light.value) / rough(heavy.weight - light.weight)
                }
                _ => self.ranking.multiplier_to_shed(last, excess * (tries * tries) as f64),
            };
            let multiplier = self.allowed(multiplier);
            // No multiplier up to the new one takes the bound below what the last set keeps it at.
            let hope = self.cases.lagrangian(
                self.span,
                multiplier,
                totals.value - multiplier * rough(totals.weight),
            );
            let is_bracketed = heavy.is_some() && light.is_some();
            let is_slight = best.bound - hope < SLIGHT * (best.bound - self.incumbent);
            if !multiplier.is_finite()
                || multiplier == last
                || is_slight && (is_bracketed || self.ranking.is_slight(excess))
            {
                break;
            }
            trial = self.play(groups, multiplier)?;
            if trial.bound < best.bound {
                best = trial;
            }
        }
        Ok(best)
    }

    fn play(&self, groups: &[Vec<usize>], multiplier: f64) -> Result<Trial, Stop> {
        let stake = |item: &Item| {
            let income = above(self.cases.income(item));
            let gain = Rough::exact(income)
                - Rough::whole(item.weight) * multiplier
                - Rough::exact(self.cardinality.multiplier);
            Stake {
                size: item.size,
                gain: if multiplier == 0.0 && self.cardinality.multiplier == 0.0 {
                    income
                } else {
                    gain.high()
                },
            }
        };
        let stakes: Vec<_> = self.items.iter().map(stake).collect();
        let constant = Rough::exact(self.cardinality.multiplier) * self.cardinality.count as f64;
        let bound_at = |gain| self.cases.lagrangian(self.span, multiplier, sum_above(gain, constant.high()));
        let is_enough = |gain| bound_at(gain) <= self.incumbent;
        let Play { gain, taken } = cover::play(&stakes, groups, self.least, is_enough, self.meter)?;
        let weight = taken.iter().map(|&at| self.items[at].weight).sum();
        let totals = Pair { weight, value: gain + constant.estimate() + multiplier * rough(weight) };
        let excess = self.cases.excess(self.span, multiplier, totals);
        Ok(Trial { multiplier, bound: bound_at(gain), totals, excess })
    }
}
