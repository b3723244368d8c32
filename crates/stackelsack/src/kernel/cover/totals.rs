//! What prices on steps can add up to. A demand between two such totals is as good as the further one.

pub(crate) struct Totals {
    step: i128,
    /// What a total can leave when it is divided by the step. Rising, and never empty.
    remainders: Vec<i128>,
    /// By how much a part must be paid more than its demand, or less than its hold.
    margin: i128,
    pub(super) steps: Option<Box<Steps>>,
}

/// The steps of one set of single items, whose demands are not negative. A part's demand is then rounded to what its own
/// prices add up to. Otherwise the LP can have a long optimal face with no allowed point, to be split step by step.
pub(crate) struct Steps {
    /// Each allowed price of an item is its floor and a multiple of this. `None` for a band.
    pub of_items: Vec<Option<i128>>,
    /// What a demand asks of whole numbers.
    pub whole: Totals,
    /// Whether the LP is to ask for a tick less, so that allowed prices still exceed every demand.
    pub asks_a_tick_less: bool,
}

impl Totals {
    /// Of up to `count` prices, each of them `ending` and a multiple of `step`, which is above 0.
    pub fn new(step: i128, ending: i128, count: usize, is_strict: bool) -> Self {
        let ending = ending.rem_euclid(step);
        let next = |&remainder: &i128| (remainder != 0).then(|| (remainder + ending) % step);
        let mut remainders: Vec<_> = std::iter::successors(Some(ending), next).take(count.max(1)).collect();
        remainders.sort_unstable();
        Self { step, remainders, margin: is_strict.into(), steps: None }
    }

    pub fn with_steps(self, steps: Steps) -> Self {
        Self { steps: Some(Box::new(steps)), ..self }
    }

    /// Of any whole numbers.
    pub fn whole(is_strict: bool) -> Self {
        Self::new(1, 0, 1, is_strict)
    }

    /// Rounds nothing, but keeps the least distance that these totals have above a multiple of their step.
    pub fn as_margin(&self) -> Self {
        Self { margin: self.meeting(0), ..Self::whole(false) }
    }

    /// The least total that meets a demand.
    pub(super) fn meeting(&self, demand: i128) -> i128 {
        let least = demand + self.margin;
        if self.step == 1 {
            return least;
        }
        let remainder = least.rem_euclid(self.step);
        let next = self.remainders.get(self.remainders.partition_point(|&other| other < remainder));
        least - remainder + next.copied().unwrap_or(self.remainders[0] + self.step)
    }

    /// The greatest total that stays within a hold, or 0.
    pub(super) fn within(&self, hold: i128) -> i128 {
        let most = hold - self.margin;
        if self.step == 1 {
            return most.max(0);
        }
        let remainder = most.rem_euclid(self.step);
        let below = &self.remainders[..self.remainders.partition_point(|&other| other <= remainder)];
        let last = below.last().copied().unwrap_or(self.remainders[self.remainders.len() - 1] - self.step);
        (most - remainder + last).max(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_to_the_nearest_total_that_some_prices_have() {
        for (step, ending, count) in [(1, 0, 3), (5, 0, 2), (10, 9, 3), (10, 4, 9), (7, 10, 1)] {
            let totals = || (-50..100).filter(|total| (1..=count).any(|k| (total - k * ending) % step == 0));
            for (limit, gap) in (0..30).flat_map(|limit| [(limit, 0), (limit, 1)]) {
                let rounding = Totals::new(step, ending, count as usize, gap == 1);
                assert_eq!(Some(rounding.meeting(limit)), totals().find(|&total| total >= limit + gap));
                let within = totals().rfind(|&total| total <= limit - gap).unwrap();
                assert_eq!(rounding.within(limit), within.max(0));
            }
        }
    }
}
