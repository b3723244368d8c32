//! Searches the pieces: a bound first, then dives within an allowance of steps, then a split by a large item.

use dashu_ratio::RBig;

use super::barrier::Shelf;
use super::piece::{Piece, Sale};
use crate::budget::{Meter, Stop, allowance_after};
use crate::kernel::multiple_choice::{Dive, Order, Pick, Relaxation};
use crate::solve::free::Free;
use crate::solve::referee::Referee;
use crate::tuning::greedy::Mechanism;
use crate::{Error, Solution, search};

/// The first dive for the best choices goes this share of the bound below it.
const FIRST_DEPTH: f64 = 1.0 / 4096.0;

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
    /// The most that a choice not yet seen can gain, as the piece counts; `None` before it is relaxed.
    most_gain: Option<f64>,
    decisions: Vec<Decision>,
    attempts: u32,
}

#[derive(Clone, Copy)]
struct Decision {
    /// In the piece's instance.
    item: usize,
    pick: Pick,
}

impl<P> Node<P> {
    /// With a bound of free prices.
    pub fn loose(part: P, bound: f64) -> Self {
        Self { part, bound, is_close: false, most_gain: None, decisions: Vec::new(), attempts: 0 }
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
        usize::from(self.is_close) + self.attempts as usize + usize::from(!self.decisions.is_empty())
    }

    /// Of equal bounds, one that is relaxed goes first.
    fn preference(&self) -> f64 {
        self.most_gain.is_some().into()
    }

    fn heap_bytes(&self) -> usize {
        256 + self.decisions.capacity() * size_of::<Decision>()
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
            let Some(mut piece) = divider.open(&node.part, turn)? else { return Ok(()) };
            node.decisions
                .iter()
                .for_each(|&Decision { item, pick }| piece.instance.items[item] = vec![pick]);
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

    fn run(mut self) -> Result<(), Stop> {
        let meter = self.turn.meter;
        let relaxation = Relaxation::new(&self.piece.instance, self.gain_to_beat(), meter)?;
        let Some(known) = self.node.most_gain else {
            // Other pieces may now look better.
            return self.requeue(self.node.clone(), relaxation.bound.floor());
        };
        let mut most_gain = known.min(relaxation.bound.floor());
        let numbers = meter.tuning().greedy;
        let first =
            numbers.first_menu_allowance + numbers.menu_allowance_per_sale * self.piece.sales.len() as u64;
        let steps = allowance_after(self.node.attempts, first, 4)?;
        let orders = [Order::SmallFirst, Order::LargeFirst];
        let order = orders[self.node.attempts as usize % 2];

        // A dive through all that beats the incumbent ends an easy piece, and finds some prices in a hard one.
        for order in orders {
            if meter
                .within(steps / 4, || self.dive(&relaxation, order, f64::NEG_INFINITY, steps / 8))?
                .is_some()
            {
                return Ok(());
            }
        }
        // Dives that stay close to the bound find the best prices, or lower the bound.
        let aspire = || {
            meter.within(steps, || {
                let mut depth = (FIRST_DEPTH * most_gain.abs()).max(relaxation.bound - most_gain).floor();
                while most_gain >= self.gain_to_beat() {
                    self.dive(&relaxation, order, most_gain - depth, steps / 8)?;
                    (most_gain, depth) = (most_gain - depth - 1.0, 2.0 * depth + 1.0);
                }
                Ok(())
            })
        };
        meter.attempt(Mechanism::SaleAspiration, aspire, Option::is_some)?;
        if most_gain < self.gain_to_beat() {
            return Ok(());
        }
        let branch = || self.split(&relaxation, most_gain);
        if meter.attempt(Mechanism::SaleBranching, branch, |&branches| branches)? == Some(true) {
            return Ok(());
        }
        self.requeue(Node { attempts: self.node.attempts + 1, ..self.node.clone() }, most_gain)
    }

    fn requeue(&self, node: Node<D::Part>, most_gain: f64) -> Result<(), Stop> {
        if most_gain < self.gain_to_beat() {
            return Ok(());
        }
        self.turn.add(Node {
            bound: self.piece.bound(most_gain),
            is_close: true,
            most_gain: Some(most_gain),
            ..node
        })
    }

    /// Offers every choice that gains `floor` or more and beats the incumbent.
    fn dive(&self, relaxation: &Relaxation, order: Order, floor: f64, table_steps: u64) -> Result<(), Stop> {
        let Self { divider, turn, piece, node } = self;
        let are_twins = |a, b| piece.are_twins(a, b);
        let dive = Dive { instance: &piece.instance, relaxation, order, are_twins: &are_twins, table_steps };
        dive.run(floor.max(self.gain_to_beat()), turn.meter, |labels| {
            let sales: Vec<_> = labels.iter().map(|&label| &piece.sales[label as usize]).collect();
            if let Some(Priced { value, prices }) =
                divider.price(&node.part, &sales, &turn.incumbent().exact, turn.meter)?
            {
                turn.search.offer(value, prices)?;
            }
            Ok(self.gain_to_beat())
        })
    }

    /// Makes a node for each pick of the largest open item, if their bounds promise less work in all.
    fn split(&mut self, relaxation: &Relaxation, most_gain: f64) -> Result<bool, Stop> {
        let floor = self.gain_to_beat();
        let live = |picks: &Vec<Pick>| -> Vec<Pick> {
            let costed = picks.iter().zip(relaxation.losses(picks));
            costed.filter(|(_, loss)| *loss <= relaxation.bound - floor).map(|(pick, _)| *pick).collect()
        };
        let size = |picks: &[Pick]| picks.iter().map(|pick| pick.most).fold(0.0, f64::max);
        let open =
            self.piece.instance.items.iter().map(live).enumerate().filter(|(_, picks)| picks.len() > 1);
        let Some((item, picks)) = open.max_by(|a, b| size(&a.1).total_cmp(&size(&b.1))) else {
            return Ok(false);
        };

        let (mut parts, mut work) = (Vec::new(), 0.0);
        for pick in picks {
            self.piece.instance.items[item] = vec![pick];
            let bound = Relaxation::new(&self.piece.instance, floor, self.turn.meter)?.bound;
            // A dive's work grows steeply with the distance from the bound to the floor.
            work += ((bound - floor + 1.0) / (relaxation.bound - floor + 1.0)).clamp(0.0, 1.0).powi(4);
            if work > 1.0 + 1e-9 {
                return Ok(false);
            }
            parts.push((pick, most_gain.min(bound.floor())));
        }
        for (pick, most_gain) in parts {
            let decisions = [&self.node.decisions[..], &[Decision { item, pick }]].concat();
            self.requeue(Node { decisions, ..self.node.clone() }, most_gain)?;
        }
        Ok(true)
    }
}
