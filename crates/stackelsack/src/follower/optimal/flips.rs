//! Every set as a change to greedy's: some of its items go out, and some of the others come in.

use std::cmp::Ordering;
use std::ops::Range;

use super::knapsack::{Item, Knapsack, Set};
use super::relaxation::Efficiency;
use super::totals::Totals;
use super::whole::Whole;

const OUT: usize = 0;
const IN: usize = 1;

/// Takes some equal items out of greedy's set, or puts them in.
pub(super) struct Flip<N> {
    pub change: Totals<N>,
    /// [`OUT`] or [`IN`].
    pub side: usize,
    /// Among the open items.
    items: Range<usize>,
}

/// Some flips of each side, counted from the break item outwards.
pub(super) type Stretch = [Range<usize>; 2];

pub(super) struct Flips<N> {
    pub knapsack: Knapsack<N>,
    /// Of the items before the break item, which is the first that does not fit or has no profit.
    pub greedy: Totals<N>,
    break_position: usize,
    pub break_efficiency: Efficiency<N>,
    /// From those most like the break item in efficiency to those least like it.
    pub all: Vec<Flip<N>>,
    /// So many at the start have the break item's profit and gain for their weight.
    pub alike: usize,
    /// For each side, what its first 0, 1, 2, … flips add up to.
    sums: [Vec<Totals<N>>; 2],
}

/// A straight piece of the least profit that a set needs, by its weight, for a relaxation to lift it to a
/// target.
pub(super) struct Piece<N> {
    weight: N,
    profit: N,
    slope: Efficiency<N>,
    /// The next piece starts above this weight.
    pub end: N,
}

impl<N: Whole> Piece<N> {
    #[inline]
    pub fn admits(&self, set: &Totals<N>) -> bool {
        self.slope.is_reached(&set.profit.minus(&self.profit), &set.weight.minus(&self.weight))
    }
}

impl<N: Whole> Flips<N> {
    pub fn new(knapsack: Knapsack<N>) -> Self {
        let open = &knapsack.open;
        let (mut greedy, mut break_position) = (knapsack.settled.totals.clone(), 0);
        for Item { totals, .. } in open {
            let larger = greedy.plus(totals);
            if !larger.fits() || totals.profit.is_zero() {
                break;
            }
            (greedy, break_position) = (larger, break_position + 1);
        }
        let nothing = Totals { weight: N::ONE, ..Totals::ZERO };
        let break_item = open.get(break_position).map_or(&nothing, |item| &item.totals);
        let sides = [OUT, IN].map(|side| bundle(open, break_position, side));
        let sums = sides.each_ref().map(|flips| {
            let mut sums = vec![Totals::ZERO];
            flips.iter().for_each(|flip| sums.push(sums[sums.len() - 1].plus(&flip.change)));
            sums
        });
        let is_alike =
            |flip: &Flip<N>| flip.change.precedence(break_item).is_eq() && !flip.change.profit.is_zero();
        let all = interleave(sides, break_item, is_alike);
        let alike = all.iter().take_while(|flip| is_alike(flip)).count();
        let break_efficiency =
            Efficiency { value: break_item.profit.clone(), weight: break_item.weight.clone() };
        Self { knapsack, greedy, break_position, break_efficiency, all, alike, sums }
    }

    pub fn whole_stretch(&self) -> Stretch {
        self.sums.each_ref().map(|sums| 0..sums.len() - 1)
    }

    /// The set that these flips, given by their place in `all`, make of greedy's.
    pub fn apply(&self, flips: &[usize]) -> Set<N> {
        let open = &self.knapsack.open;
        let mut is_packed: Vec<_> = (0..open.len()).map(|position| position < self.break_position).collect();
        for flip in flips.iter().map(|&flip| &self.all[flip]) {
            is_packed[flip.items.clone()].fill(flip.side == IN);
        }
        let mut set = self.knapsack.settled.clone();
        open.iter().zip(is_packed).filter(|(_, is_packed)| *is_packed).for_each(|(item, _)| set.add(item));
        set
    }

    /// The piece for a set of this weight that may still make the flips of `stretch`. `None` if it cannot
    /// fit.
    pub fn piece(&self, weight: &N, stretch: &Stretch, target_profit: &N) -> Option<Piece<N>> {
        let side = if weight.is_positive() { OUT } else { IN };
        let sums = &self.sums[side][stretch[side].start..=stretch[side].end];
        let filled = sums[0].weight.minus(weight);
        // These flips are made in full, and the next in part.
        let full = sums[1..].partition_point(|sum| (sum.weight <= filled) == (side == IN));
        let made = sums[full].minus(&sums[0]);
        let (weight, profit) = (made.weight.negated(), target_profit.minus(&made.profit));
        let (slope, end) = match sums.get(full + 1).map(|next| next.minus(&sums[full])) {
            None if side == OUT => return None,
            None => (Efficiency::ZERO, weight.clone()),
            Some(cut) if side == IN => (Efficiency { value: cut.profit, weight: cut.weight }, weight.clone()),
            Some(cut) => (
                Efficiency { value: cut.profit.negated(), weight: cut.weight.negated() },
                weight.minus(&cut.weight),
            ),
        };
        Some(Piece { weight, profit, slope, end })
    }
}

/// The flips of one side. Copies go in bundles of 1, 2, 4, … and a rest, of which any count can be made.
fn bundle<N: Whole>(open: &[Item<N>], break_position: usize, side: usize) -> Vec<Flip<N>> {
    let length = if side == IN { open.len() - break_position } else { break_position };
    let position =
        |distance| if side == IN { break_position + distance } else { break_position - 1 - distance };
    let mut flips = Vec::with_capacity(length);
    let (mut done, mut most) = (0, 1);
    while done < length {
        let item = &open[position(done)].totals;
        let is_copy = |&distance: &usize| open[position(distance)].totals == *item;
        let count = 1 + (done + 1..length).take(most - 1).take_while(is_copy).count();
        let factor = if side == IN { N::of(count) } else { N::of(count).negated() };
        let first = position(done).min(position(done + count - 1));
        flips.push(Flip {
            change: item.map(|number| number.times(&factor)),
            side,
            items: first..first + count,
        });
        done += count;
        most = if done < length && is_copy(&done) { 2 * most } else { 1 };
    }
    flips
}

/// Merges the sides by how far their efficiency is from the break item's, and takes turns where that is even.
fn interleave<N: Whole>(
    sides: [Vec<Flip<N>>; 2],
    break_item: &Totals<N>,
    is_alike: impl Fn(&Flip<N>) -> bool,
) -> Vec<Flip<N>> {
    let efficiency = |item: &Totals<N>| item.profit.rough() / item.weight.rough();
    let even = efficiency(break_item).powi(2);
    let mut all: Vec<Flip<N>> = Vec::with_capacity(sides[OUT].len() + sides[IN].len());
    let [mut outs, mut ins] = sides.map(|flips| flips.into_iter().peekable());
    while let (Some(out), Some(into)) = (outs.peek(), ins.peek()) {
        let balance = efficiency(&out.change) * efficiency(&into.change) / even - 1.0;
        let nearer = if balance.abs() > 1e-14 { balance.total_cmp(&0.0) } else { Ordering::Equal };
        let order =
            is_alike(into).cmp(&is_alike(out)).then(false.cmp(&into.change.profit.is_zero())).then(nearer);
        let is_turn_of_outs = all.last().is_some_and(|flip| flip.side == IN);
        all.extend(if order.is_lt() || order.is_eq() && is_turn_of_outs { outs.next() } else { ins.next() });
    }
    all.extend(outs.chain(ins));
    all
}
