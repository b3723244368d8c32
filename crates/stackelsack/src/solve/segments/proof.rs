//! Puts boxes, cells and rounds of annealing into the search frame.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::anneal::Annealer;
use super::boxes::{Boxes, MOST_ITEMS, Patch, Rest};
use super::cells::{Cell, Choice};
use super::market::{Market, PriceSearch, Prices};
use crate::budget::{Meter, Stop};
use crate::search::{Node, Turn};

/// A search that ends within this many steps might as well be exact.
const STEPS_WITHOUT_GAP: u64 = if cfg!(test) { 100_000 } else { 30_000_000 };
/// After so many steps, what is left of a cell goes back into the queue.
const STEPS_PER_CELL: u64 = if cfg!(test) { 200_000 } else { 20_000_000 };
/// A box whose answers take longer to list is split first.
const STEPS_TO_LIST: u64 = 400_000_000;
const LONGEST_GUESS: u64 = 200_000_000;

enum Task<'a, const W: usize> {
    Box(Box<Patch<W>>),
    Cell(Box<Cell<'a>>),
    Anneal,
}

impl<const W: usize> Node for Task<'_, W> {
    fn bound(&self) -> f64 {
        match self {
            Self::Box(patch) => patch.bound,
            Self::Cell(cell) => cell.bound,
            Self::Anneal => f64::MAX,
        }
    }

    fn is_guess(&self) -> bool {
        matches!(self, Self::Anneal)
    }

    fn heap_bytes(&self) -> usize {
        match self {
            Self::Box(_) => size_of::<Patch<W>>(),
            Self::Cell(cell) => size_of::<Cell>() + cell.heap_bytes(),
            Self::Anneal => 0,
        }
    }
}

pub(super) struct Proof<'a> {
    pub market: &'a Market<'a>,
    pub ceilings: Arc<[RBig]>,
    pub annealer: Option<&'a Annealer<'a>>,
    pub search: &'a PriceSearch<'a>,
}

impl<'a> Proof<'a> {
    /// Searches to the end, or on one thread for about so many steps. Says whether that was the end.
    pub fn search(&self, steps: Option<u64>, meter: &Meter) -> Result<bool, Stop> {
        if self.market.axes.len() <= 8 {
            self.run::<8>(true, steps, meter)
        } else {
            self.run::<MOST_ITEMS>(true, steps, meter)
        }
    }

    /// As `search`, by the exact search alone.
    pub fn search_without_boxes(&self, steps: Option<u64>, meter: &Meter) -> Result<bool, Stop> {
        self.run::<8>(false, steps, meter)
    }

    fn run<const W: usize>(&self, in_boxes: bool, steps: Option<u64>, meter: &Meter) -> Result<bool, Stop> {
        let Self { market, search, .. } = *self;
        let mut memory = meter.budget.reserve(0)?;
        let steps_to_list = steps.unwrap_or(STEPS_TO_LIST);
        let boxes = (in_boxes && market.axes.len() <= W && market.is_tame())
            .then(|| Boxes::<W>::new(market, self.ceilings.clone(), steps_to_list, &mut memory, meter))
            .transpose()?;
        let root = match &boxes {
            Some(boxes) => Task::Box(Box::new(boxes.root())),
            None => {
                let choices = market
                    .axes
                    .iter()
                    .map(|axis| Choice { side: axis.ends.clone(), may_withhold: !axis.ends_unsold });
                Task::Cell(Box::new(Cell::new(
                    market,
                    choices.collect(),
                    self.ceilings.clone(),
                    f64::INFINITY,
                )))
            }
        };
        let split = |task, turn: &Turn<Prices, Task<'a, W>>| match (task, &boxes, self.annealer) {
            (Task::Box(patch), Some(boxes), _) => boxes.search(*patch, turn, turn.meter),
            (Task::Cell(cell), ..) => turn.search_exactly(*cell),
            (Task::Anneal, _, Some(annealer)) => {
                annealer.round(LONGEST_GUESS, search, turn.meter)?;
                turn.add(Task::Anneal)
            }
            _ => Ok(()),
        };
        match steps {
            Some(steps) => search.explore_briefly([root], steps, meter, split),
            None => search.explore([root, Task::Anneal], meter, split).map(|()| true),
        }
    }
}

impl<'a, const W: usize> Rest<'a, W> for Turn<'_, '_, Prices, Task<'a, W>> {
    fn cutoff(&self) -> f64 {
        if self.meter.spent() < STEPS_WITHOUT_GAP { self.incumbent().low } else { self.cutoff_within_gap() }
    }

    fn is_up(&self) -> bool {
        Turn::is_up(self)
    }

    fn count_boxes(&self, count: u64) {
        self.count_nodes(count);
    }

    fn postpone(&self, patch: Patch<W>) -> Result<(), Stop> {
        self.add(Task::Box(Box::new(patch)))
    }

    fn search_exactly(&self, cell: Cell<'a>) -> Result<(), Stop> {
        let (mut cells, ends_at) = (vec![cell], self.meter.spent() + STEPS_PER_CELL);
        while let Some(cell) = cells.pop() {
            if self.meter.spent() > ends_at {
                self.add(Task::Cell(Box::new(cell)))?;
            } else if cell.bound > Rest::<W>::cutoff(self) {
                cells.extend(cell.split(self.search, self.meter)?);
            }
        }
        Ok(())
    }
}
