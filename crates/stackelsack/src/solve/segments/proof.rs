//! Puts boxes, cells and rounds of annealing into the search frame.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use dashu_ratio::RBig;

use super::anneal::Annealer;
use super::boxes::{self, AskBox, Boxes, MOST_ITEMS, Rest};
use super::cells::{Cell, Choice};
use super::market::{Market, PriceSearch, Prices};
use crate::budget::{Meter, Stop, if_it_fits};
use crate::search::{Node, Turn};

enum Task<'a, const W: usize> {
    Box(Box<AskBox<W>>),
    Cell(Box<Cell<'a>>),
    Anneal,
}

impl<const W: usize> Node for Task<'_, W> {
    fn bound(&self) -> f64 {
        match self {
            Self::Box(ask_box) => ask_box.bound,
            Self::Cell(cell) => cell.bound,
            Self::Anneal => f64::MAX,
        }
    }

    fn is_heuristic(&self) -> bool {
        matches!(self, Self::Anneal)
    }

    fn heap_bytes(&self) -> usize {
        match self {
            Self::Box(_) => size_of::<AskBox<W>>(),
            Self::Cell(cell) => size_of::<Cell>() + cell.heap_bytes(),
            Self::Anneal => 0,
        }
    }
}

pub(super) struct Proof<'a> {
    market: &'a Market<'a>,
    ceilings: Arc<[RBig]>,
    annealer: Option<&'a Annealer<'a>>,
    search: &'a PriceSearch<'a>,
    /// Whether a cell has been set aside because a table of its own did not fit. The proof then has no end.
    lacks_memory: AtomicBool,
}

impl<'a> Proof<'a> {
    pub fn new(
        market: &'a Market<'a>,
        ceilings: Arc<[RBig]>,
        annealer: Option<&'a Annealer<'a>>,
        search: &'a PriceSearch<'a>,
    ) -> Self {
        Self { market, ceilings, annealer, search, lacks_memory: false.into() }
    }

    pub fn search(&self, meter: &Meter) -> Result<(), Stop> {
        if self.at_its_width(true, None, meter)? { Ok(()) } else { Err(Stop::Memory) }
    }

    /// Searches on one thread for about so many steps, and says whether that was the end.
    pub fn search_briefly(&self, steps: u64, in_boxes: bool, meter: &Meter) -> Result<bool, Stop> {
        self.at_its_width(in_boxes, Some(steps), meter)
    }

    fn at_its_width(&self, in_boxes: bool, steps: Option<u64>, meter: &Meter) -> Result<bool, Stop> {
        let is_over = if self.market.axes.len() <= self.market.numbers.most_items_in_narrow_boxes {
            self.run::<8>(in_boxes, steps, meter)
        } else {
            self.run::<MOST_ITEMS>(in_boxes, steps, meter)
        }?;
        Ok(is_over && !self.lacks_memory.load(Relaxed))
    }

    fn run<const W: usize>(&self, in_boxes: bool, steps: Option<u64>, meter: &Meter) -> Result<bool, Stop> {
        let Self { market, search, .. } = *self;
        let mut memory = meter.budget.reserve(0)?;
        let steps_to_list = steps.unwrap_or(market.numbers.steps_to_list);
        let boxes = match in_boxes && meter.tuning().uses(boxes::mechanism(market)) {
            true if market.axes.len() <= W && market.is_tame() && market.suits_boxes() => {
                if_it_fits(Boxes::<W>::new(market, self.ceilings.clone(), steps_to_list, &mut memory, meter))?
            }
            _ => None,
        };
        let root = match &boxes {
            Some(boxes) => Task::Box(Box::new(boxes.root())),
            None => Task::Cell(Box::new(self.whole_cell())),
        };
        let split = |task, turn: &Turn<Prices, Task<'a, W>>| match (task, &boxes, self.annealer) {
            (Task::Box(ask_box), Some(boxes), _) => {
                boxes.search(*ask_box, &Frame { proof: self, turn, steps }, turn.meter)
            }
            (Task::Cell(cell), ..) => Frame { proof: self, turn, steps }.search_exactly(*cell),
            (Task::Anneal, _, Some(annealer)) => {
                if_it_fits(annealer.round(search, turn.meter))?.map_or(Ok(()), |()| turn.add(Task::Anneal))
            }
            _ => Ok(()),
        };
        match steps {
            Some(steps) => search.explore_briefly([root], steps, meter, split),
            None => search.explore([root, Task::Anneal], meter, split).map(|()| true),
        }
    }

    fn whole_cell(&self) -> Cell<'a> {
        let axes = self.market.axes.iter();
        let choices = axes.map(|axis| Choice { side: axis.ends.clone(), may_withhold: axis.may_withhold() });
        Cell::new(self.market, choices.collect(), self.ceilings.clone(), f64::INFINITY)
    }
}

/// The search frame, as one turn of the proof sees it.
struct Frame<'f, 't, 'o, 'a, const W: usize> {
    proof: &'f Proof<'a>,
    turn: &'f Turn<'t, 'o, Prices, Task<'a, W>>,
    /// Those of a brief search.
    steps: Option<u64>,
}

impl<'a, const W: usize> Rest<'a, W> for Frame<'_, '_, '_, 'a, W> {
    fn cutoff(&self) -> f64 {
        let is_young = self.turn.meter.spent() < self.proof.market.numbers.steps_without_gap;
        if is_young { self.turn.incumbent().low } else { self.turn.cutoff_within_gap() }
    }

    fn is_up(&self) -> bool {
        self.turn.is_up()
    }

    fn count_boxes(&self, count: u64) {
        self.turn.count_nodes(count);
    }

    fn postpone(&self, ask_box: AskBox<W>) -> Result<(), Stop> {
        self.turn.add(Task::Box(Box::new(ask_box)))
    }

    fn search_exactly(&self, cell: Cell<'a>) -> Result<(), Stop> {
        let Turn { meter, search, .. } = *self.turn;
        let (mut cells, ends_at) = (vec![cell], meter.spent() + self.proof.market.numbers.steps_per_cell);
        while let Some(cell) = cells.pop() {
            let bound = cell.bound;
            if meter.spent() > ends_at {
                self.turn.add(Task::Cell(Box::new(cell)))?;
            } else if bound > self.cutoff() {
                let split = |cell: Cell<'a>| match self.steps {
                    // A single split can take longer than all of a brief search.
                    Some(steps) => {
                        Ok(meter.within(steps, || cell.clone().split(search, meter))?.unwrap_or(vec![cell]))
                    }
                    None => cell.split(search, meter),
                };
                let Some(parts) = if_it_fits(split(cell))? else {
                    search.set_aside(bound);
                    self.proof.lacks_memory.store(true, Relaxed);
                    continue;
                };
                cells.extend(parts);
            }
        }
        Ok(())
    }
}
