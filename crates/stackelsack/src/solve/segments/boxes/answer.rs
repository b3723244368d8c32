//! What a buyer may answer somewhere in a box, and how it sees the items there.

use super::super::buyer::Buyer;
use super::super::market::Market;
use super::sides::{Items, MARGIN, Sides, WITHHELD, members, min};
use crate::budget::{Meter, Reservation, Stop};

/// The conditions and rooms of the answers in a box may take this much for each answer that it may have.
const BYTES_PER_ANSWER: usize = 512;

#[derive(Clone, Copy)]
pub(super) struct Answer<const W: usize> {
    /// It is given nowhere in the box outside these.
    pub sides: Sides<W>,
    /// One follower pays no more than this.
    pub most: f64,
    /// Nor more than this, less what the asks of the sold items are below their highest.
    pub at_highest: f64,
    /// What the rivals that it packs leave for the leader.
    pub room: f64,
    /// Its conditions that can still fail in the box, as bits.
    pub open: u64,
    /// Where its conditions start in the [`Listing`].
    pub conditions: u32,
    /// Greedy: where its rooms start. Fractional: how many rivals it packs.
    pub rivals: u32,
    pub sold: Items,
    /// The leader's item that is cut, if any.
    pub cut: Items,
}

/// Greedy: the items ahead of `key` weigh `need` or more. Optimal: the asks of `more` pass those of `less` by as much.
#[derive(Clone, Copy, Default)]
pub(super) struct Condition {
    pub need: f64,
    pub key: f64,
    pub more: Items,
    pub less: Items,
}

/// What the answers in one box, and in all below it, refer to.
pub(super) struct Listing<'a> {
    pub conditions: Vec<Condition>,
    /// For a greedy answer, what the packed ones among the first so many rivals leave.
    pub rooms: Vec<f64>,
    memory: Reservation<'a>,
    reserved: usize,
    most_answers: usize,
}

impl<'a> Listing<'a> {
    pub fn new(meter: &Meter<'a>) -> Result<Self, Stop> {
        let (memory, most_answers) = (meter.budget.reserve(0)?, meter.tuning().segments.most_answers);
        Ok(Self { conditions: Vec::new(), rooms: Vec::new(), memory, reserved: 0, most_answers })
    }

    /// Fails if there are too many.
    pub fn account_for<const W: usize>(&mut self, answers: &[Answer<W>]) -> Result<(), Stop> {
        let own = size_of_val(&self.conditions[..]) + size_of_val(&self.rooms[..]);
        if answers.len() > self.most_answers || own > self.most_answers * BYTES_PER_ANSWER {
            return Err(Stop::Memory);
        }
        let bytes = 2 * (own + size_of_val(answers));
        if bytes > self.reserved {
            self.reserved = bytes + bytes / 4;
            self.memory.resize(self.reserved)?;
        }
        Ok(())
    }
}

/// A buyer, laid out for boxes of up to `W` items.
pub(super) struct View<'a, const W: usize> {
    pub buyer: &'a Buyer<'a>,
    pub prices_weights: bool,
    pub all: Items,
    pub sizes: [f64; W],
    pub bases: [f64; W],
    /// The highest ask of each item that is offered.
    pub tops: [f64; W],
    /// A weight that covers the errors of a test whether items fit.
    pub slack: f64,
    /// Whether the order of a box is this buyer's.
    pub keeps_order: bool,
    /// The share by which the keys of two of the leader's items can seem to be in the wrong order.
    pub pair_margin: f64,
}

impl<'a, const W: usize> View<'a, W> {
    pub fn new(
        market: &Market,
        buyer: &'a Buyer<'a>,
        tops: [f64; W],
        keeps_order: bool,
        pair_margin: f64,
    ) -> Self {
        let padded = |numbers: &[f64]| std::array::from_fn(|item| numbers.get(item).copied().unwrap_or(1.0));
        Self {
            buyer,
            prices_weights: market.prices_weights(),
            all: ((1u32 << market.axes.len()) - 1) as Items,
            sizes: padded(&buyer.rough.sizes),
            bases: padded(&buyer.rough.bases),
            tops,
            slack: 2.0 * MARGIN * buyer.rough.capacity,
            keeps_order,
            pair_margin,
        }
    }

    /// The items that may be offered in the box.
    pub fn on_offer(&self, sides: &Sides<W>) -> Items {
        members(self.all)
            .filter(|&item| sides.low[item] <= self.tops[item])
            .fold(0, |items, item| items | 1 << item)
    }

    /// An answer that is still to be narrowed, and has every condition open.
    pub fn answer(&self, mut sides: Sides<W>, sold: Items, cut: Items) -> Answer<W> {
        members(sold | cut).for_each(|item| sides.lower(item, self.tops[item]));
        Answer {
            sides,
            most: WITHHELD,
            at_highest: WITHHELD,
            room: 0.0,
            open: 0,
            conditions: 0,
            rivals: 0,
            sold,
            cut,
        }
    }

    #[inline]
    pub fn weight(&self, item: usize, ask: f64) -> f64 {
        if self.prices_weights { ask } else { self.sizes[item] }
    }

    /// The least that the items weigh in the box.
    pub fn least_weight(&self, items: Items, sides: &Sides<W>) -> f64 {
        members(items).map(|item| self.weight(item, sides.low[item])).sum()
    }

    /// What the sizes of the items add up to, exactly.
    pub fn whole_size(&self, items: Items) -> u128 {
        members(items).map(|item| self.buyer.size(&self.buyer.leader()[item])).sum()
    }

    #[inline]
    pub fn key(&self, item: usize, ask: f64) -> f64 {
        if self.weight(item, ask) == 0.0 { f64::NEG_INFINITY } else { ask / self.sizes[item] }
    }

    /// Above this ask, the item is behind one with this key.
    #[inline]
    pub fn last_ahead(&self, item: usize, key: f64) -> f64 {
        match self.sizes[item] {
            0.0 if self.prices_weights && key < f64::INFINITY => 0.0,
            0.0 => f64::INFINITY,
            _ if self.prices_weights && key < 0.0 => 0.0,
            size => key * size,
        }
    }

    /// Below this ask, the item is ahead of one that has this key and some weight.
    #[inline]
    pub fn first_behind(&self, item: usize, key: f64) -> f64 {
        match self.sizes[item] {
            0.0 if self.prices_weights => 0.0,
            0.0 => WITHHELD,
            size => key * size,
        }
    }

    /// Keeps the asks of the sold items within the room. False if they cannot be.
    #[inline]
    pub fn fit(&self, answer: &mut Answer<W>) -> bool {
        if !self.prices_weights {
            return true;
        }
        let spare = answer.room + self.slack - self.least_weight(answer.sold, &answer.sides);
        members(answer.sold).for_each(|item| answer.sides.lower(item, answer.sides.low[item] + spare));
        spare >= 0.0
    }

    /// ```text
    /// at_highest = Σ (base[i] + high[i]) over the sold items
    /// most       = min(at_highest, Σ base[i] + most_asked)
    /// ```
    ///
    /// `most_asked` bounds the sum of their asks. The margin is a share of the terms' sizes, as they may cancel.
    #[inline]
    pub fn appraise(&self, answer: &mut Answer<W>, most_asked: f64) {
        let (mut asked, mut base, mut size) = (0.0, 0.0, 0.0);
        for item in members(answer.sold) {
            let (ask, own) = (answer.sides.high[item], self.bases[item]);
            (asked, base, size) = (asked + ask, base + own, size + ask.abs() + own.abs());
        }
        answer.at_highest = base + asked + MARGIN * size;
        answer.most = min(answer.at_highest, base + most_asked + MARGIN * (size + most_asked.abs()));
    }
}
