//! Spreads items over the slots of a piece, as late as its thresholds allow.
//!
//! The search fills the last slot first: few items fit there, so that is where the ideal layout fails, if
//! anywhere. Whatever it does not place goes into the first slot.

use super::layout::Layout;
use super::piece::Piece;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::real::Rough;
use crate::solve::view::efficiency::running_totals;

/// An item that is not in the first slot, or takes the rest of the room.
#[derive(Clone, Copy)]
pub(super) struct Late {
    pub class: usize,
    /// Among the piece's slots, after which comes the last.
    pub slot: usize,
}

pub(super) struct Arrangement {
    pub layout: Layout,
    pub late: Vec<Late>,
}

/// The items that may be placed late.
pub(super) struct Pool<'a> {
    pub class_sizes: &'a [i128],
    pub counts: Vec<u32>,
}

impl Pool<'_> {
    pub fn holds(&mut self, late: &[Late]) -> bool {
        let mut take = |item: &&Late| {
            self.counts[item.class].checked_sub(1).map(|left| self.counts[item.class] = left).is_some()
        };
        let taken = late.iter().take_while(&mut take).count();
        late[..taken].iter().for_each(|item| self.counts[item.class] += 1);
        taken == late.len()
    }
}

pub(super) struct Arranged {
    /// The best arrangement that was found to beat the incumbent.
    pub best: Option<Arrangement>,
    /// A bound on all arrangements, if the steps ran out first.
    pub open: Option<f64>,
}

pub(super) fn arrange(
    piece: &Piece,
    ideal: &Layout,
    gain: i128,
    pool: &Pool,
    incumbent: &Value,
    steps: u64,
    meter: &Meter,
) -> Arranged {
    let mut arranger = Arranger::new(piece, ideal, gain, pool, incumbent, meter);
    _ = meter.spend(4 * arranger.classes.len());
    let end = meter.within(steps, || arranger.run());
    Arranged { best: arranger.best, open: (end != Ok(Some(()))).then(|| piece.value_at_most(gain, ideal)) }
}

/// An item that was put into a slot.
#[derive(Clone, Copy)]
struct Pick {
    kind: usize,
    slot: usize,
}

/// Where the search stands: it fills the slot just behind `slot`, from the first `kinds` kinds.
#[derive(Clone, Copy)]
struct Cursor {
    slot: usize,
    kinds: usize,
}

/// With less than this size behind a slot, the incumbent cannot be beaten.
#[derive(Clone, Copy, Default)]
struct Least {
    size: i128,
    /// False once the incumbent has risen, so that the size may be raised too.
    is_current: bool,
}

struct Arranger<'a> {
    piece: &'a Piece<'a>,
    ideal: &'a Layout,
    gain: i128,
    incumbent: Value,
    best: Option<Arrangement>,
    meter: &'a Meter<'a>,

    /// The classes of the pool that are small enough, rising. A *kind* is a place in this list.
    classes: Vec<usize>,
    sizes: Vec<i128>,
    unused: Vec<u32>,
    /// The size of all items of the first 0, 1, 2, … kinds.
    supply: Vec<i128>,

    /// Real for the slots that are filled, and ideal for the earlier ones.
    layout: Layout,
    /// The last slot first, and within a slot the largest first.
    picks: Vec<Pick>,
    picked_size: i128,
    least: Vec<Least>,
}

impl<'a> Arranger<'a> {
    fn new(
        piece: &'a Piece,
        ideal: &'a Layout,
        gain: i128,
        pool: &Pool,
        incumbent: &Value,
        meter: &'a Meter<'a>,
    ) -> Self {
        // The last entry of the ideal layout is no limit where an item takes the rest.
        let is_limit = ideal.behind.len() > usize::from(piece.prices_weights);
        let largest = if is_limit { ideal.behind[0] } else { ideal.size };
        let small_enough = pool.class_sizes.partition_point(|&size| size <= largest);
        let classes: Vec<_> = (0..small_enough).filter(|&class| pool.counts[class] > 0).collect();
        let sizes: Vec<_> = classes.iter().map(|&class| pool.class_sizes[class]).collect();
        let unused: Vec<_> = classes.iter().map(|&class| pool.counts[class]).collect();
        let supply =
            running_totals(0, sizes.iter().zip(&unused).map(|(size, &count)| size * i128::from(count)));
        let (incumbent, layout, least) =
            (incumbent.clone(), ideal.clone(), vec![Least::default(); ideal.behind.len()]);
        let (best, picks) = (None, Vec::new());
        Self {
            piece,
            ideal,
            gain,
            incumbent,
            best,
            meter,
            classes,
            sizes,
            unused,
            supply,
            layout,
            picks,
            picked_size: 0,
            least,
        }
    }

    /// Looks for the best arrangement that beats the incumbent, and raises the incumbent to it.
    fn run(&mut self) -> Result<(), Stop> {
        self.try_each_ending().inspect_err(|_| self.settle_for_the_picks())
    }

    fn try_each_ending(&mut self) -> Result<(), Stop> {
        let slots = self.piece.slots.len();
        if !self.piece.prices_weights {
            return self.fill(slots);
        }
        // One item in the last slot can take any room, so only the smallest is tried there.
        let largest = slots.checked_sub(2).map_or(self.ideal.size, |slot| self.ideal.behind[slot]);
        if self.ideal.takes_rest && self.sizes.first().is_some_and(|&size| size <= largest) {
            self.pick(0, slots);
            self.end_with_picks(true);
            self.fill(slots.saturating_sub(1))?;
            self.unpick();
        }
        self.end_with_picks(false);
        self.fill(slots.saturating_sub(1))
    }

    fn end_with_picks(&mut self, takes_rest: bool) {
        self.layout.takes_rest = takes_rest;
        if let Some(last) = self.layout.behind.last_mut() {
            *last = self.picked_size;
        }
    }

    /// Tries every way to fill the slots behind the first `slots` slots, the fullest first.
    ///
    /// This is a depth-first search whose stack is `picks`, as a set can have more items than recursion could hold.
    /// At each point it adds the largest item that fits, or else goes on to the slot before, or else backtracks.
    fn fill(&mut self, slots: usize) -> Result<(), Stop> {
        if !self.beats_incumbent() {
            return Ok(());
        }
        let Some(last) = slots.checked_sub(1) else {
            self.record();
            return Ok(());
        };
        let mut next = Some(self.begin_behind(last));
        while let Some(Cursor { slot, kinds }) = next {
            self.meter.spend(16)?;
            self.update_least(slot)?;
            next = if let Some(kind) = self.largest_pick(slot, kinds) {
                self.pick(kind, slot + 1);
                Some(Cursor { slot, kinds: kind + 1 })
            } else if !self.end_behind(slot)? {
                self.backtrack(slot, slots)
            } else if let Some(earlier) = slot.checked_sub(1) {
                Some(self.begin_behind(earlier))
            } else {
                self.meter.spend(50 * self.steps_to_check() + self.picks.len() * 2)?;
                self.record();
                self.backtrack(slot, slots)
            };
        }
        Ok(())
    }

    fn steps_to_check(&self) -> usize {
        16 + 8 * self.piece.slots.len()
    }

    fn begin_behind(&mut self, slot: usize) -> Cursor {
        self.least[slot] = Least::default();
        Cursor { slot, kinds: self.sizes.len() }
    }

    fn update_least(&mut self, slot: usize) -> Result<(), Stop> {
        if !self.least[slot].is_current {
            self.meter.spend(4 * self.steps_to_check())?;
            self.least[slot] = Least { size: self.least_behind(slot), is_current: true };
        }
        Ok(())
    }

    /// Whether the incumbent may be beaten with just the picks behind this slot.
    fn end_behind(&mut self, slot: usize) -> Result<bool, Stop> {
        if self.picked_size < self.least[slot].size {
            return Ok(false);
        }
        self.meter.spend(self.steps_to_check())?;
        self.layout.behind[slot] = self.picked_size;
        let may_beat = self.beats_incumbent();
        if !may_beat {
            self.least[slot].size = self.picked_size + 1;
        }
        Ok(may_beat)
    }

    /// Takes the latest pick back, to go on with smaller ones. `None` if the first `slots` slots have none behind them.
    fn backtrack(&mut self, from: usize, slots: usize) -> Option<Cursor> {
        for slot in from..slots {
            if self.picks.last().is_some_and(|pick| pick.slot == slot + 1) {
                return Some(Cursor { slot, kinds: self.unpick() });
            }
            self.layout.behind[slot] = self.ideal.behind[slot];
        }
        None
    }

    /// The largest of the first `kinds` kinds that fits behind the slot, if the smaller ones can add enough.
    fn largest_pick(&self, slot: usize, kinds: usize) -> Option<usize> {
        let (least, most) = (self.least[slot].size, self.ideal.behind[slot]);
        let room = most - self.picked_size;
        let fitting = match self.sizes[..kinds].last() {
            Some(&largest) if largest > room => self.sizes[..kinds].partition_point(|&size| size <= room),
            _ => kinds,
        };
        let kind = self.unused[..fitting].iter().rposition(|&count| count > 0)?;
        let reach = self.picked_size + self.supply[kind] + self.sizes[kind] * i128::from(self.unused[kind]);
        (self.sizes[kind] > 0 && least <= most.min(reach)).then_some(kind)
    }

    /// The value rises with the size behind a slot, so bisection finds where it passes the incumbent.
    fn least_behind(&mut self, slot: usize) -> i128 {
        let (mut least, mut enough) = (self.least[slot].size, self.ideal.behind[slot]);
        self.layout.behind[slot] = enough;
        if !self.beats_incumbent() {
            return enough + 1;
        }
        // Less than the later slots hold cannot be behind this one.
        least = least.max(*self.layout.behind.get(slot + 1).unwrap_or(&0));
        while enough - least > (self.ideal.behind[slot] - enough) / 8 {
            let middle = least + (enough - least) / 2;
            self.layout.behind[slot] = middle;
            if self.piece.beats_in::<Rough>(self.gain, &self.layout, &self.incumbent) == Some(false) {
                least = middle + 1;
            } else {
                enough = middle;
            }
        }
        least
    }

    fn beats_incumbent(&self) -> bool {
        self.piece.beats(self.gain, &self.layout, &self.incumbent)
    }

    fn pick(&mut self, kind: usize, slot: usize) {
        self.picks.push(Pick { kind, slot });
        self.unused[kind] -= 1;
        self.picked_size += self.sizes[kind];
    }

    /// Takes the latest pick back, and returns its kind.
    fn unpick(&mut self) -> usize {
        let Pick { kind, .. } = self.picks.pop().expect("a pick precedes its undoing");
        self.unused[kind] += 1;
        self.picked_size -= self.sizes[kind];
        kind
    }

    fn record(&mut self) {
        let Some(value) = self.piece.exact_value(self.gain, &self.layout) else { return };
        self.incumbent = value;
        self.least.iter_mut().for_each(|least| least.is_current = false);
        let late =
            self.picks.iter().map(|&Pick { kind, slot }| Late { class: self.classes[kind], slot }).collect();
        self.best = Some(Arrangement { layout: self.layout.clone(), late });
    }

    /// When the steps run out, the items picked so far may still make the best arrangement yet.
    fn settle_for_the_picks(&mut self) {
        let slots = self.piece.slots.len();
        let mut picks = self.picks.iter().peekable();
        let mut size = 0;
        for slot in (0..slots).rev() {
            while let Some(pick) = picks.next_if(|pick| pick.slot > slot) {
                size += self.sizes[pick.kind];
            }
            self.layout.behind[slot] = size;
        }
        self.layout.takes_rest =
            self.piece.prices_weights && self.picks.first().is_some_and(|pick| pick.slot == slots);
        if self.beats_incumbent() {
            self.record();
        }
    }
}
