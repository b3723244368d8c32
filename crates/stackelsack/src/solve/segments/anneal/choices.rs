//! A quick guess at what the optimal follower packs among alternatives: a multiple-choice knapsack, in floats.
//!
//! ```text
//! bound = λ × capacity + Σ over labels of max(0, max over its entries of profit − λ × weight)
//! ```
//!
//! λ is the multiplier of the linear relaxation. A search depth first tries the choices whose reduced costs fit between
//! the bound and the best set so far, and is cut short if it takes long.

use super::knapsack::{Entry, MOST_TRIES, Packed};

/// Covers the rounding of reduced costs, as a share of the bound.
const MARGIN: f64 = 1e-12;
const NOTHING: Entry =
    Entry { key: 0.0, weight: 0.0, profit: 0.0, gain: 0.0, item: u32::MAX, label: 0, waits: false };

/// From one corner of a label's convex hull to the next.
struct Step {
    slope: f64,
    weight: f64,
    label: usize,
    to: usize,
}

/// A label with several choices left.
struct Open {
    label: usize,
    /// The least and the most that it and all later ones weigh together.
    least: f64,
    most: f64,
}

#[derive(Default)]
pub(super) struct Choices {
    /// For each label, nothing and its entries, by rising weight.
    labels: Vec<Vec<Entry>>,
    steps: Vec<Step>,
    open: Vec<Open>,
    /// For each label, the place of its choice: in the best set, and in the one at hand.
    chosen: Vec<usize>,
    path: Vec<usize>,
    /// Each label's term of the bound.
    terms: Vec<f64>,
    pub multiplier: f64,
    bound: f64,
    best: Packed,
    capacity: f64,
    is_against: bool,
    tries: usize,
}

impl Choices {
    pub fn solve(
        &mut self,
        entries: &[Entry],
        labels: usize,
        capacity: f64,
        is_against: bool,
        steps: &mut usize,
    ) -> Packed {
        (self.capacity, self.is_against, self.tries) = (capacity, is_against, 0);
        self.sort(entries, labels);
        self.relax();
        let fixed = self.fix();
        self.search(0, fixed, 0.0);
        *steps += 200 + 40 * entries.len() + 10 * labels + 12 * self.tries;
        self.best
    }

    /// What the last call of `solve` has packed, and some entries of nothing.
    pub fn packed(&self) -> impl Iterator<Item = &Entry> {
        self.labels.iter().zip(&self.chosen).map(|(choices, &place)| &choices[place])
    }

    /// For each label: an entry whose profit − λ × weight is below this is in no best set.
    pub fn barriers(&self) -> impl Iterator<Item = f64> {
        self.terms.iter().map(|term| term - self.slack())
    }

    fn slack(&self) -> f64 {
        self.bound * (1.0 + MARGIN) - self.best.profit
    }

    fn reduced_cost(&self, label: usize, choice: &Entry) -> f64 {
        self.terms[label] - (choice.profit - self.multiplier * choice.weight)
    }

    /// Leaves out an entry that is heavier and less profitable than a more efficient one.
    fn sort(&mut self, entries: &[Entry], labels: usize) {
        self.labels.resize_with(labels, Vec::new);
        for choices in &mut self.labels {
            choices.clear();
            choices.push(NOTHING);
        }
        for entry in entries.iter().filter(|entry| entry.weight <= self.capacity) {
            let choices = &mut self.labels[entry.label as usize];
            let lighter = choices.iter().rposition(|choice| choice.weight <= entry.weight).unwrap_or(0);
            if choices[lighter].profit <= entry.profit {
                choices.insert(lighter + 1, *entry);
            }
        }
    }

    /// Takes the steps of all hulls by falling slope. That gives λ, the bound and a first set.
    fn relax(&mut self) {
        self.steps.clear();
        for (label, choices) in self.labels.iter().enumerate() {
            let first = self.steps.len();
            for (to, choice) in choices.iter().enumerate().skip(1) {
                loop {
                    let last = self.steps[first..].last();
                    let corner = &choices[last.map_or(0, |step| step.to)];
                    let (weight, profit) = (choice.weight - corner.weight, choice.profit - corner.profit);
                    if profit <= 0.0 {
                        break;
                    }
                    if last.is_none_or(|last| profit < last.slope * weight) {
                        self.steps.push(Step { slope: profit / weight, weight, label, to });
                        break;
                    }
                    self.steps.pop();
                }
            }
        }
        if self.steps.iter().map(|step| step.weight).sum::<f64>() > self.capacity {
            self.steps.sort_unstable_by(|a, b| b.slope.total_cmp(&a.slope));
        }
        self.chosen.clear();
        self.chosen.resize(self.labels.len(), 0);
        let (mut room, mut multiplier) = (self.capacity, None);
        for &Step { slope, label, to, .. } in &self.steps {
            let weight = self.labels[label][to].weight - self.labels[label][self.chosen[label]].weight;
            if weight <= room {
                (room, self.chosen[label]) = (room - weight, to);
            } else {
                multiplier = multiplier.or(Some(slope));
            }
        }
        self.multiplier = multiplier.unwrap_or(0.0);
        let net = |choice: &Entry| choice.profit - self.multiplier * choice.weight;
        self.terms.clear();
        self.terms.extend(self.labels.iter().map(|choices| choices.iter().map(net).fold(0.0, f64::max)));
        self.bound = self.multiplier * self.capacity + self.terms.iter().sum::<f64>();
        self.best = self.packed().fold(Packed::default(), |packed, entry| packed.with(entry));
    }

    /// Reduced-cost fixing. Returns what the labels with one choice left pack.
    fn fix(&mut self) -> Packed {
        let (mut fixed, slack) = (Packed::default(), self.slack());
        self.open.clear();
        self.path.clone_from(&self.chosen);
        for (label, choices) in self.labels.iter().enumerate() {
            let mut left = choices.iter().filter(|choice| self.reduced_cost(label, choice) <= slack);
            match (left.next(), left.next_back()) {
                (Some(first), Some(last)) => {
                    self.open.push(Open { label, least: first.weight, most: last.weight })
                }
                _ => fixed = fixed.with(&choices[self.chosen[label]]),
            }
        }
        for later in (1..self.open.len()).rev() {
            self.open[later - 1].least += self.open[later].least;
            self.open[later - 1].most += self.open[later].most;
        }
        fixed
    }

    /// Its depth is at most `MOST_TRIES`.
    fn search(&mut self, depth: usize, packed: Packed, reduced_costs: f64) {
        let (least, most) = self.open.get(depth).map_or((0.0, 0.0), |open| (open.least, open.most));
        let room = self.capacity - packed.weight;
        self.tries += 1;
        if least > room
            || reduced_costs + self.multiplier * (room - most).max(0.0) > self.slack()
            || self.tries > MOST_TRIES
        {
            return;
        }
        let Some(&Open { label, .. }) = self.open.get(depth) else {
            if packed.outdoes(&self.best, self.is_against) {
                self.best = packed;
                self.chosen.clone_from(&self.path);
            }
            return;
        };
        // From the choice of the best set on, as good sets are near it.
        let (first, count) = (self.chosen[label], self.labels[label].len());
        for place in (first..count).chain(0..first) {
            let choice = &self.labels[label][place];
            let reduced_costs = reduced_costs + self.reduced_cost(label, choice);
            if reduced_costs <= self.slack() {
                self.path[label] = place;
                self.search(depth + 1, packed.with(choice), reduced_costs);
            }
        }
    }
}
