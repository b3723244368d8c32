//! Splits the leader's total weight into pieces, one rival at a time.
//!
//! All that the leader sells must fit. So if it sells the weight W, the follower packs just what it
//! would pack into the capacity less W, and each rival that may or may not fit cuts the range of W in two.

use super::ceiling::Ceiling;
use super::piece::{Level, Piece, weight_to_pass};
use super::stock::Stock;
use crate::budget::Budget;
use crate::solve::profits::real::{Ratio, Real, Rough};

/// A range of total weights for which the rivals before `next` are decided.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// No strategy in the range earns more.
    pub bound: f64,
    /// How many rivals have cut the range from the first skipped one on.
    pub depth: u32,
    /// The steps of the longest attempt at it.
    pub tried: usize,
    /// The next rival that cuts the range. A node without one is a piece.
    next: Option<u32>,
    last_skip: Option<u32>,
    least: i128,
    room: i128,
    /// As [`Piece::cost`].
    cost: Rough,
}

impl Node {
    pub fn is_piece(&self) -> bool {
        self.next.is_none()
    }
}

/// Nodes share the skips that they have in common.
struct Skip {
    threshold: i128,
    rival: u32,
    earlier: Option<u32>,
}

pub(super) struct Tree<'a> {
    stock: &'a Stock,
    rivals: &'a [Ratio],
    /// A binary tree over the rivals in an array, with the least weight below each node.
    lightest: Vec<i128>,
    skips: Vec<Skip>,
}

impl<'a> Tree<'a> {
    pub fn new(stock: &'a Stock, rivals: &'a [Ratio]) -> Self {
        let leaves = (rivals.len() + 1).next_power_of_two();
        let mut lightest = vec![i128::MAX; 2 * leaves];
        lightest[leaves..].iter_mut().zip(rivals).for_each(|(leaf, rival)| *leaf = rival.below);
        for at in (1..leaves).rev() {
            lightest[at] = lightest[2 * at].min(lightest[2 * at + 1]);
        }
        Self { stock, rivals, lightest, skips: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        self.skips.len() * size_of::<Skip>()
    }

    pub fn root(&self, capacity: i128) -> Option<Node> {
        let (bound, cost) = (f64::INFINITY, Rough::whole(0));
        let all =
            Node { bound, depth: 0, tried: 0, next: None, last_skip: None, least: 0, room: capacity, cost };
        self.settle(all, 0)
    }

    /// The parts of the node in which its next rival is packed and skipped, where the stock can reach them.
    pub fn split(&mut self, node: &Node) -> [Option<Node>; 2] {
        let Some(rival) = node.next else { return [None, None] };
        let rate = &self.rivals[rival as usize];
        let threshold = node.room - rate.below;
        let packed = Node { room: threshold, depth: node.depth + u32::from(node.depth > 0), ..*node };

        let weight = |threshold| weight_to_pass(threshold, self.stock.prices_weights);
        let extra = weight(threshold) - weight(node.least - 1).max(0);
        let skipped = Node {
            least: threshold + 1,
            cost: node.cost + Rough::whole(extra).times(rate),
            last_skip: Some(self.skips.len() as u32),
            depth: node.depth + 1,
            ..*node
        };
        self.skips.push(Skip { threshold, rival, earlier: node.last_skip });
        [packed, skipped].map(|part| self.settle(part, rival + 1))
    }

    /// For a node that is no piece yet, this leaves the undecided rivals out, which can only help the leader.
    pub fn piece(&self, node: &Node, budget: &'a Budget<'a>) -> Piece<'a> {
        let skip = |link: Option<u32>| link.map(|link| &self.skips[link as usize]);
        let skips = std::iter::successors(skip(node.last_skip), |later| skip(later.earlier));
        let mut levels: Vec<_> = skips.map(|skip| self.level(skip)).collect();
        // Rivals of one efficiency share a slot, and the highest threshold covers the others.
        levels.dedup_by(|earlier, later| earlier.rate.compare(&later.rate).is_eq());
        levels.reverse();
        Piece { budget, prices_weights: self.stock.prices_weights, levels, room: node.room }
    }

    fn level(&self, skip: &Skip) -> Level {
        Level { rate: self.rivals[skip.rival as usize], threshold: skip.threshold }
    }

    fn settle(&self, node: Node, first_undecided: u32) -> Option<Node> {
        let highest = node.last_skip.map(|skip| self.level(&self.skips[skip as usize]));
        let (_, bound) = Ceiling::new(self.stock, highest.as_ref(), node.room, node.cost)?.relax(self.stock);
        let bound = bound.min(node.bound);
        Some(Node {
            bound,
            tried: 0,
            next: self.first_within(first_undecided, node.room - node.least),
            ..node
        })
    }

    /// The first rival from `rival` on that weighs no more than `weight`.
    fn first_within(&self, rival: u32, weight: i128) -> Option<u32> {
        let leaves = self.lightest.len() / 2;
        let mut at = leaves + rival as usize;
        while self.lightest[at] > weight {
            at += 1;
            if at.is_power_of_two() {
                return None;
            }
            at >>= at.trailing_zeros();
        }
        while at < leaves {
            at = 2 * at + usize::from(self.lightest[2 * at] > weight);
        }
        Some((at - leaves) as u32)
    }
}
