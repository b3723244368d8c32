//! Chooses the price to split on, by what earlier splits on each item did to the LP.

use super::sheet::Split;

/// By how much the LP rose for each tick that a price had to move.
#[derive(Clone, Copy, Default)]
struct Record {
    rises: f64,
    count: f64,
}

pub(super) struct Splits {
    /// For each item: its lower halves, and its upper ones.
    records: Vec<[Record; 2]>,
    all: Record,
}

impl Splits {
    pub fn new(items: usize) -> Self {
        Self { records: vec![Default::default(); items], all: Record { rises: 1.0, count: 1.0 } }
    }

    pub fn learn(&mut self, split: Split, is_upper: bool, rise: f64) {
        let distance = split.distances[usize::from(is_upper)];
        let rate = if distance > 0.0 { rise.max(0.0) / distance } else { 0.0 };
        for record in [&mut self.records[split.item][usize::from(is_upper)], &mut self.all] {
            *record = Record { rises: record.rises + rate, count: record.count + 1.0 };
        }
    }

    /// The rise that each half can expect. An item without a past is taken for an average one.
    fn foresee(&self, split: Split) -> [f64; 2] {
        let average = self.all.rises / self.all.count;
        [0, 1].map(|side| {
            let Record { rises, count } = self.records[split.item][side];
            split.distances[side] * (rises + average) / (count + 1.0)
        })
    }

    pub fn best(&self, splits: impl Iterator<Item = Split>) -> Option<Split> {
        let scored = splits.map(|split| (self.foresee(split).iter().product::<f64>(), split));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split)
    }

    pub fn prefers_upper(&self, split: Split) -> bool {
        let [lower, upper] = self.foresee(split);
        upper <= lower
    }
}
