//! Searches the pieces: a bound first, then dives within an allowance of steps that grows.

use dashu_ratio::RBig;

use super::barrier::Shelf;
use super::piece::{Piece, Sale};
use crate::budget::{Meter, Stop, allowance_after};
use crate::kernel::multiple_choice::{Dive, Order, Relaxation};
use crate::solve::free::Free;
use crate::solve::referee::Referee;
use crate::{Error, Solution, search};

type Prices = Vec<Option<RBig>>;
pub(in crate::solve) type Turn<'t, 'a, P> = search::Turn<'t, 'a, Prices, Node<P>>;

/// Prices that earn the value, less the tolerance at most.
pub(in crate::solve) struct Priced {
    pub value: RBig,
    pub prices: Prices,
}

/// How one follower's game falls into pieces.
pub(in crate::solve) trait Divider: Sync {
    type Part: Clone + Send;

    /// The part as a piece; or `None`, after adding nodes that hold all of it.
    fn open<'t>(&self, part: &Self::Part, turn: &Turn<'t, '_, Self::Part>)
    -> Result<Option<Piece<'t>>, Stop>;

    /// The best prices for these sales in a piece, if there are any and they beat `incumbent`.
    fn price(
        &self,
        part: &Self::Part,
        sales: &[&Sale],
        incumbent: &RBig,
        meter: &Meter,
    ) -> Result<Option<Priced>, Stop>;
}

#[derive(Clone)]
pub(in crate::solve) struct Node<P> {
    part: P,
    bound: f64,
    /// Whether its bound knows the menus. One that does not can be far too high, and must not keep the others waiting.
    is_close: bool,
    /// Whether its bound is that of its own relaxation.
    is_relaxed: bool,
    attempts: u32,
}

impl<P> Node<P> {
    /// With a bound of free prices.
    pub fn loose(part: P, bound: f64) -> Self {
        Self { part, bound, is_close: false, is_relaxed: false, attempts: 0 }
    }

    /// With a bound that knows the menus.
    pub fn close(part: P, bound: f64) -> Self {
        Self { is_close: true, ..Self::loose(part, bound) }
    }
}

impl<P: Send> search::Node for Node<P> {
    fn bound(&self) -> f64 {
        self.bound
    }

    fn lane(&self) -> usize {
        usize::from(self.is_close) + self.attempts as usize
    }

    /// Of equal bounds, one that is relaxed goes first.
    fn preference(&self) -> f64 {
        self.is_relaxed.into()
    }

    fn heap_bytes(&self) -> usize {
        256
    }
}

pub(in crate::solve) fn solve<D: Divider>(
    referee: &Referee,
    shelf: &Shelf,
    free: &Free,
    divider: &D,
    roots: Vec<Node<D::Part>>,
) -> Result<Solution, Error> {
    referee.search(Prices::clone, |search, meter| {
        search.lower_bound_to(free.bound.clone())?;
        referee.offer_replayed(free.rounded(&shelf.menus, shelf.problem.rules.model), search, meter)?;
        search.explore(roots, meter, |node, turn| {
            let Some(piece) = divider.open(&node.part, turn)? else { return Ok(()) };
            Attempt { divider, turn, piece, node }.run()
        })
    })
}

impl Piece<'_> {
    /// The bound of its relaxation; minus infinity if that shows that it cannot beat the incumbent.
    pub fn relaxed_bound<P: Send>(&self, turn: &Turn<P>) -> Result<f64, Stop> {
        let floor = self.gain_to_beat(&turn.incumbent());
        let bound = Relaxation::new(&self.instance, floor, turn.meter)?.bound;
        Ok(if bound < floor { f64::NEG_INFINITY } else { self.bound(bound) })
    }
}

struct Attempt<'w, 't, 'a, D: Divider> {
    divider: &'w D,
    turn: &'w Turn<'t, 'a, D::Part>,
    piece: Piece<'t>,
    node: Node<D::Part>,
}

impl<D: Divider> Attempt<'_, '_, '_, D> {
    fn gain_to_beat(&self) -> f64 {
        self.piece.gain_to_beat(&self.turn.incumbent())
    }

    fn run(self) -> Result<(), Stop> {
        let meter = self.turn.meter;
        let relaxation = Relaxation::new(&self.piece.instance, self.gain_to_beat(), meter)?;
        if !self.node.is_relaxed {
            // Other pieces may now look better.
            return self.requeue(&relaxation, self.node.attempts);
        }
        let numbers = meter.tuning().greedy;
        let first =
            numbers.first_menu_allowance + numbers.menu_allowance_per_sale * self.piece.sales.len() as u64;
        let steps = allowance_after(self.node.attempts, first, 4)?;

        // A dive ends an easy piece, and finds some prices in a hard one.
        for order in [Order::SmallFirst, Order::LargeFirst] {
            if meter.within(steps / 4, || self.dive(&relaxation, order, steps / 8))?.is_some() {
                return Ok(());
            }
        }
        self.requeue(&relaxation, self.node.attempts + 1)
    }

    fn requeue(&self, relaxation: &Relaxation, attempts: u32) -> Result<(), Stop> {
        let most_gain = relaxation.bound.floor();
        if most_gain < self.gain_to_beat() {
            return Ok(());
        }
        let bound = self.piece.bound(most_gain).min(self.node.bound);
        self.turn.add(Node { is_relaxed: true, attempts, ..Node::close(self.node.part.clone(), bound) })
    }

    /// Offers every choice that beats the incumbent.
    fn dive(&self, relaxation: &Relaxation, order: Order, table_steps: u64) -> Result<(), Stop> {
        let Self { divider, turn, piece, node } = self;
        let are_twins = |a, b| piece.are_twins(a, b);
        let dive = Dive { instance: &piece.instance, relaxation, order, are_twins: &are_twins, table_steps };
        dive.run(self.gain_to_beat(), turn.meter, |labels| {
            let sales: Vec<_> = labels.iter().map(|&label| &piece.sales[label as usize]).collect();
            if let Some(Priced { value, prices }) =
                divider.price(&node.part, &sales, &turn.incumbent().exact, turn.meter)?
            {
                turn.search.offer(value, prices)?;
            }
            Ok(self.gain_to_beat())
        })
    }
}
