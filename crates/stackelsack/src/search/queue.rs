//! The nodes that are still open, highest bound first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::budget::{Reservation, Stop};

/// The queue's claim on memory grows by at least this much at a time.
const RESERVED_AT_ONCE: usize = 1 << 10;
/// Heuristics that have stopped improving the incumbent get one step for so many of the other nodes'.
const STEPS_PER_HEURISTIC_STEP: u64 = 12;

/// A set of strategies that is not ruled out yet.
pub(crate) trait Node: Send {
    /// No strategy in it is worth more, but for ones that are known to be worse than some other.
    fn bound(&self) -> f64;

    /// Nodes wait in lanes, numbered from 0, and each lane gets an equal share of the steps. A node that has
    /// proved hard moves to a later lane, where its high bound cannot keep easy nodes with good strategies waiting.
    fn lane(&self) -> usize {
        0
    }

    /// Among equal bounds the highest preference goes first, and then the newest node.
    fn preference(&self) -> f64 {
        0.0
    }

    /// A primal heuristic only tries for a good strategy among those that other nodes hold too. So it has no say in the bound,
    /// and need never run. Heuristics go by preference alone, and get more steps while the incumbent improves.
    fn is_heuristic(&self) -> bool {
        false
    }

    /// The memory that it owns outside itself.
    fn heap_bytes(&self) -> usize {
        0
    }
}

struct Waiting<N> {
    bound: f64,
    preference: f64,
    number: u64,
    node: N,
}

impl<N> Ord for Waiting<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_preference =
            || self.preference.total_cmp(&other.preference).then(self.number.cmp(&other.number));
        self.bound.total_cmp(&other.bound).then_with(by_preference)
    }
}

impl<N> PartialOrd for Waiting<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Waiting<N> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl<N> Eq for Waiting<N> {}

struct Lane<N> {
    waiting: BinaryHeap<Waiting<N>>,
    steps: u64,
}

/// What the queue remembers of a node that it has handed out.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ticket {
    pub bound: f64,
    /// `None` for a heuristic.
    lane: Option<usize>,
}

pub(super) struct Queue<'a, N> {
    lanes: Vec<Lane<N>>,
    heuristics: Lane<N>,
    /// The incumbent when a node was last taken, and the steps that heuristics had had when it was new.
    incumbent: f64,
    fruitful_steps: u64,
    /// A node that was stopped midway stays here, so that its bound still counts.
    running: Vec<Ticket>,
    pushed: u64,
    bytes: usize,
    reserved: usize,
    memory: Reservation<'a>,
}

impl<'a, N: Node> Queue<'a, N> {
    pub fn new(memory: Reservation<'a>) -> Self {
        Self {
            lanes: Vec::new(),
            heuristics: Lane { waiting: BinaryHeap::new(), steps: 0 },
            incumbent: f64::NEG_INFINITY,
            fruitful_steps: 0,
            running: Vec::new(),
            pushed: 0,
            bytes: 0,
            reserved: 0,
            memory,
        }
    }

    /// Twice its size, as a heap doubles when it grows.
    fn bytes_of(node: &N) -> usize {
        2 * size_of::<Waiting<N>>() + node.heap_bytes()
    }

    /// `bound` may be lower than the node's own. `spent` are the steps of the turn that made it.
    pub fn push(&mut self, node: N, bound: f64, spent: u64) -> Result<(), Stop> {
        let bytes = self.bytes + Self::bytes_of(&node);
        if bytes > self.reserved {
            self.memory.resize(bytes + RESERVED_AT_ONCE)?;
            self.reserved = bytes + RESERVED_AT_ONCE;
        }
        (self.bytes, self.pushed) = (bytes, self.pushed + 1);
        if !node.is_heuristic() && self.lanes.len() <= node.lane() {
            // A new lane waits its turn. Else one hard node would move from lane to lane and always be next.
            let earlier = self.lanes.iter().map(|lane| lane.steps).chain([spent]).max();
            let steps = 2 * earlier.unwrap_or(0);
            self.lanes.resize_with(node.lane() + 1, || Lane { waiting: BinaryHeap::new(), steps });
        }
        let (lane, bound) = if node.is_heuristic() {
            (&mut self.heuristics, f64::NEG_INFINITY)
        } else {
            (&mut self.lanes[node.lane()], bound)
        };
        lane.waiting.push(Waiting { bound, preference: node.preference(), number: self.pushed, node });
        Ok(())
    }

    /// The best node of the lane that has had the fewest steps, among those with a bound above `incumbent`; or
    /// a heuristic, if one is due.
    pub fn take(&mut self, incumbent: f64) -> Option<(N, Ticket)> {
        let is_open = |lane: &Lane<N>| lane.waiting.peek().is_some_and(|first| first.bound > incumbent);
        let open_lanes = (0..self.lanes.len()).rev().filter(|&lane| is_open(&self.lanes[lane]));
        let lane = open_lanes.min_by_key(|&lane| self.lanes[lane].steps)?;
        let (Waiting { bound, node, .. }, lane) = match self.due_heuristic(incumbent) {
            Some(heuristic) => (heuristic, None),
            None => (self.lanes[lane].waiting.pop()?, Some(lane)),
        };
        self.bytes -= Self::bytes_of(&node);
        self.running.push(Ticket { bound, lane });
        Some((node, Ticket { bound, lane }))
    }

    fn due_heuristic(&mut self, incumbent: f64) -> Option<Waiting<N>> {
        if incumbent > self.incumbent {
            (self.incumbent, self.fruitful_steps) = (incumbent, self.heuristics.steps);
        }
        let others: u64 = self.lanes.iter().map(|lane| lane.steps).sum();
        while self.heuristics.steps
            <= others / STEPS_PER_HEURISTIC_STEP + others.min(self.fruitful_steps * 3 / 2)
        {
            let heuristic = self.heuristics.waiting.pop()?;
            if heuristic.node.bound() > incumbent {
                return Some(heuristic);
            }
            self.bytes -= Self::bytes_of(&heuristic.node);
        }
        None
    }

    pub fn finish(&mut self, ticket: Ticket, steps: u64) {
        ticket.lane.map_or(&mut self.heuristics, |lane| &mut self.lanes[lane]).steps += steps;
        if let Some(at) = self.running.iter().position(|running| *running == ticket) {
            self.running.swap_remove(at);
        }
    }

    pub fn is_running(&self) -> bool {
        !self.running.is_empty()
    }

    /// The highest bound of any node that is not finished.
    pub fn bound(&self) -> f64 {
        let waiting = self.lanes.iter().filter_map(|lane| Some(lane.waiting.peek()?.bound));
        waiting.chain(self.running.iter().map(|ticket| ticket.bound)).fold(f64::NEG_INFINITY, f64::max)
    }
}
