//! Subset sums of weights of any size, by meeting in the middle.
//!
//! Each half of the weights has two sorted lists, after Schroeppel and Shamir, so that time goes with
//! 2^(n/2) and memory with only 2^(n/4).

mod half;
mod list;
mod scan;
mod sieve;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use super::Weight;
use super::subset::{Goal, Subset};
use crate::budget::{Meter, Reservation, Stop};
use half::Half;
use scan::{Scanner, Window};

const MOST_STRETCHES: u64 = 4096;
/// Listing all subsets recurses once for each member.
const MOST_MEMBERS: usize = 512;

/// Is given a subset. It answers with the least sum that is still of use, or `None` to give up.
pub(crate) type OnSubset<'a, W> = &'a mut dyn FnMut(W, &[bool], &Meter) -> Result<Option<W>, Stop>;

pub(crate) struct Quarters<'a, W> {
    weights: &'a [W],
    limit: W,
    halves: [Half<W>; 2],
    /// It lies above its aim where the weights left out are searched, being the lighter part.
    window: Window<W>,
    steps: u64,
    _memory: Reservation<'a>,
}

impl<'a, W: Weight> Quarters<'a, W> {
    /// Prepares a search for the sums that `goal` asks for, unless it would take more than `allowance`
    /// steps. The weights are rising and above 0, and the goal's limit is at most their total.
    pub fn new<'b: 'a>(
        weights: &'a [W],
        goal: Goal<W>,
        allowance: u64,
        meter: &Meter<'b>,
    ) -> Result<Option<Self>, Stop> {
        let total: W = weights.iter().copied().sum();
        let above = total - goal.least < goal.limit;
        let aim = if above { total - goal.limit } else { goal.limit };
        let window = Window { aim, slack: goal.limit - goal.least, above };

        let usable = weights.partition_point(|&weight| weight <= window.high());
        let mut memory = meter.budget.reserve(0)?;
        let mut halves = [Half::new(), Half::new()];
        let start = meter.spent();
        // Heavy weights first: few of their sums are within the window, so the lists stay short for long.
        for (index, &weight) in weights[..usable].iter().enumerate().rev() {
            let stored = halves[0].stored() + halves[1].stored();
            let half = &mut halves[usize::from(halves[1].size() < halves[0].size())];
            if half.size() / 64 > allowance || meter.spent() - start > allowance / 2 {
                return Ok(None);
            }
            let list = half.next_list();
            memory.resize((stored + 2 * list.sums.len()) * (size_of::<W>() + 4))?;
            list.add(weight, index, window.high(), meter)?;
        }
        let count = |half: &Half<W>, other: &Half<W>| {
            half.count_between(window.low().saturating_sub(other.highest()), window.high())
        };
        let steps = count(&halves[0], &halves[1]).saturating_add(count(&halves[1], &halves[0]));
        Ok((steps <= allowance).then_some(Self {
            weights,
            limit: goal.limit,
            halves,
            window,
            steps,
            _memory: memory,
        }))
    }

    /// The left sums in stretches, those first that are likeliest to have a match.
    fn stretches(&self) -> Vec<(W, W)> {
        let [left, right] = &self.halves;
        let (low, high) =
            (self.window.low().saturating_sub(right.highest()), self.window.high().min(left.highest()));
        if low > high {
            return Vec::new();
        }
        let count = (self.steps / Scanner::slab_size(left) as u64 / 4).clamp(1, MOST_STRETCHES);
        let width = (high - low) / <W as From<u64>>::from(count) + W::one();
        let starts =
            std::iter::successors(Some(low), |&start| Some(start + width)).take_while(|&start| start <= high);
        let mut stretches: Vec<_> = starts.map(|start| (start, high.min(start + width - W::one()))).collect();
        let middle = self.window.aim >> 1;
        stretches.sort_by_key(|&(start, _)| start.max(middle) - start.min(middle));
        stretches
    }

    /// The heaviest subset within the goal, or the first that is `enough`.
    pub fn best(&self, enough: W, meter: &Meter) -> Result<Option<Subset<W>>, Stop> {
        struct Shared<W> {
            stretches: std::vec::IntoIter<(W, W)>,
            /// `None` once nothing better is wanted.
            slack: Option<W>,
            best: Option<(W, W)>,
        }
        let shared =
            Shared { stretches: self.stretches().into_iter(), slack: Some(self.window.slack), best: None };
        let shared = Mutex::new(shared);
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let work = |meter: &Meter| {
            let mut scanner = Scanner::new(&self.halves, meter)?;
            let next = || Some(lock()).and_then(|mut shared| shared.slack.zip(shared.stretches.next()));
            while let Some((slack, stretch)) = next() {
                scanner.scan(stretch, Window { slack, ..self.window }, meter, &mut |left, right, _| {
                    let (mut shared, miss) = (lock(), self.window.miss(left + right));
                    if shared.slack.is_some_and(|slack| miss <= slack) {
                        shared.best = Some((left, right));
                        shared.slack = miss.checked_sub(&W::one()).filter(|_| self.limit - miss < enough);
                    }
                    Ok(shared.slack)
                })?;
            }
            Ok(())
        };
        if self.steps < meter.tuning().greedy.steps_worth_threads {
            work(meter)?;
        } else {
            let budget = meter.budget;
            let ends: Vec<Result<(), Stop>> = budget.in_parallel(|| work(&Meter::new(budget)));
            // A thread that found no memory has taken no stretch, so the others have done its share.
            if ends.iter().all(Result::is_err)
                || ends.iter().any(|end| end.is_err_and(|stop| stop != Stop::Memory))
            {
                return Err(budget.check().err().unwrap_or(Stop::Memory));
            }
            meter.spend(self.steps as usize)?;
        }
        let best = lock().best;
        Ok(best.map(|(left, right)| {
            let mut chosen = vec![self.window.above; self.weights.len()];
            self.halves[0].mark(left, &mut chosen);
            self.halves[1].mark(right, &mut chosen);
            Subset { sum: self.limit - self.window.miss(left + right), chosen }
        }))
    }

    /// Visits every subset within the goal that is still of use, in no order. False if it gave up.
    pub fn each(&self, meter: &Meter, on_subset: OnSubset<W>) -> Result<bool, Stop> {
        let lightest = self.weights.get(..MOST_MEMBERS).map(|weights| weights.iter().copied().sum::<W>());
        if lightest.is_some_and(|weight| weight <= self.window.high()) {
            return Ok(false);
        }
        let mut marks = vec![self.window.above; self.weights.len()];
        let mut least = Ok(Some(W::zero()));
        let mut on_match = |left, right, meter: &Meter| {
            let sum = self.limit - self.window.miss(left + right);
            marks.fill(self.window.above);
            let _ = self.halves[0].each_subset(left, &mut marks, &mut |marks| {
                self.halves[1].each_subset(right, marks, &mut |marks| {
                    least = on_subset(sum, marks, meter);
                    let of_use = matches!(least, Ok(Some(least)) if least <= sum);
                    if of_use { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
                })
            });
            Ok(least?.and_then(|least| self.limit.checked_sub(&least)))
        };
        let mut scanner = Scanner::new(&self.halves, meter)?;
        let mut window = self.window;
        for stretch in self.stretches() {
            let Some(narrowed) = scanner.scan(stretch, window, meter, &mut on_match)? else { break };
            window = narrowed;
        }
        Ok(least?.is_some())
    }
}
