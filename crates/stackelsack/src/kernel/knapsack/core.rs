//! Good sets of about one total weight, from a table over the items that are neither clearly in nor clearly out.

use std::collections::HashMap;

use super::pairs::Pair;
use super::table::{SizeTable, grain_for};
use crate::budget::{Meter, Stop};
use crate::kernel::float::rough;

const CORE_ITEMS: usize = 80;
/// More items of one weight would crowd out those that make other totals.
const MOST_ALIKE: usize = 2;
/// Where weights are rounded, so many of the best cells are looked at with their true weights.
const TRACED: usize = 24;

/// Nothing here is exact, so it serves only to suggest sets.
pub(crate) struct Core<'a, 'i> {
    items: &'i [Pair<f64>],
    /// The positions of the items that are in every set.
    fixed: Vec<usize>,
    open: Vec<usize>,
    /// Of the values less `multiplier` for each unit of weight, which suits single precision.
    table: SizeTable<'a, f32>,
    multiplier: f64,
    grain: u32,
}

impl<'a, 'i> Core<'a, 'i> {
    /// The items come by falling value per weight, and the sets will be near the first `count` of them.
    pub fn new(items: &'i [Pair<f64>], count: usize, meter: &Meter<'a>) -> Result<Self, Stop> {
        let cut = items.get(count).or(items.last()).filter(|cut| cut.weight > 0);
        let multiplier = cut.map_or(0.0, |cut| cut.value / rough(cut.weight));
        let reduced_cost = |at: usize| items[at].value - multiplier * rough(items[at].weight);

        let mut open: Vec<usize> = (0..items.len()).filter(|&at| items[at].weight > 0).collect();
        open.sort_by(|&a, &b| reduced_cost(a).abs().total_cmp(&reduced_cost(b).abs()));
        let (mut alike, mut round) = (HashMap::new(), vec![0; items.len()]);
        for &at in &open {
            let seen = alike.entry((items[at].weight, at < count)).or_insert(0);
            (round[at], *seen) = (*seen / MOST_ALIKE, *seen + 1);
        }
        open.sort_by_key(|&at| round[at]);
        open.truncate(CORE_ITEMS);
        meter.spend(256 * items.len())?;

        let weight = |at: &usize| items[*at].weight;
        let span = open.iter().filter(|&&at| at < count).map(weight).sum::<i128>()
            + 2 * open.iter().map(weight).max().unwrap_or(0);
        let widest = meter.tuning().optimal.core_width.min(64 << open.len().min(16));
        let grain = grain_for(span, widest);
        let cells = |weight: i128| ((weight + (1 << grain >> 1)) >> grain) as usize;
        let mut table = SizeTable::new(meter)?;
        table.fill(
            open.iter().map(|&at| (cells(items[at].weight), reduced_cost(at) as f32)),
            cells(span) + 1,
            meter,
        )?;
        let fixed = (0..count).filter(|at| !open.contains(at)).collect();
        Ok(Self { items, fixed, open, table, multiplier, grain })
    }

    /// The positions in the set whose totals score highest; `None` if no set has a score.
    pub fn best(
        &self,
        score: impl Fn(Pair<f64>) -> Option<f64>,
        meter: &Meter,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let fixed = self.totals(&self.fixed);
        let reached =
            self.table.values().iter().enumerate().filter(|(_, reduced_cost)| reduced_cost.is_finite());
        let score_of_cell = |(cell, &reduced_cost): (usize, &f32)| {
            let weight = (cell as i128) << self.grain;
            let value = fixed.value + f64::from(reduced_cost) + self.multiplier * rough(weight);
            Some((score(Pair { weight: fixed.weight + weight, value })?, cell))
        };
        let mut cells: Vec<_> = reached.filter_map(score_of_cell).collect();
        if cells.len() > TRACED {
            cells.select_nth_unstable_by(TRACED, |a, b| b.0.total_cmp(&a.0));
        }
        meter.spend(16 * self.table.values().len() + 4 * TRACED * self.items.len())?;
        let sets = cells.iter().take(TRACED).map(|&(_, cell)| self.set(cell));
        let scored = sets.filter_map(|set| Some((score(self.totals(&set))?, set)));
        Ok(scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, set)| set))
    }

    fn set(&self, cell: usize) -> Vec<usize> {
        let mut chosen = Vec::new();
        self.table.trace(cell, &mut chosen);
        self.fixed.iter().copied().chain(chosen.into_iter().map(|at| self.open[at as usize])).collect()
    }

    fn totals(&self, set: &[usize]) -> Pair<f64> {
        set.iter().fold(Pair::default(), |total, &at| total + self.items[at])
    }
}
