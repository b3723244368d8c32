//! Spreads goods over the slots of a piece, as late as its thresholds allow.
//!
//! The search fills the last slot first: few goods fit there, so that is where the ideal layout fails, if
//! anywhere. Whatever it does not place goes into the first slot.

use super::effort::{Effort, Spent};
use super::piece::{Layout, Piece};
use crate::solve::profits::market::running_totals;
use crate::solve::profits::real::{Exact, Mark, Rough};

/// Nearly every search ends within these steps.
const FIRST_STEPS: usize = if cfg!(test) { 16 } else { 1 << 14 };

/// A good that is not in the first slot, or takes the rest of the room.
#[derive(Clone, Copy)]
pub(super) struct Late {
    pub class: usize,
    /// A level, or the number of levels for the last slot.
    pub slot: usize,
}

pub(super) struct Arrangement {
    pub layout: Layout,
    pub late: Vec<Late>,
}

/// The goods that may be placed late.
pub(super) struct Pool<'a> {
    pub class_sizes: &'a [i128],
    pub counts: Vec<u32>,
}

impl Pool<'_> {
    pub fn holds(&mut self, late: &[Late]) -> bool {
        let mut take = |good: &&Late| {
            self.counts[good.class].checked_sub(1).map(|left| self.counts[good.class] = left).is_some()
        };
        let taken = late.iter().take_while(&mut take).count();
        late[..taken].iter().for_each(|good| self.counts[good.class] += 1);
        taken == late.len()
    }
}

/// The best arrangement that was found to beat the mark, and a bound on all if the steps ran out first.
pub(super) fn arrange(
    piece: &Piece,
    ideal: &Layout,
    gain: i128,
    pool: &Pool,
    mark: &Mark,
    effort: &mut Effort,
) -> (Option<Arrangement>, Option<f64>) {
    let mut search = Search::new(piece, ideal, gain, pool, mark);
    let _ = effort.spend(search.classes.len() / 2);
    let first_steps = (effort.left() / 16).max(effort.left().min(FIRST_STEPS));
    if effort.within(first_steps, |effort| search.run(effort)).is_ok() {
        return (search.best, None);
    }
    // A search that starts far below the best creeps up in tiny steps. One that aims high has far fewer
    // options in every slot, and lowers the bound if it fails.
    let (reached, top) = (search.mark.clone(), piece.value_at_most(gain, ideal));
    let mut bound = top;
    for share in [1.0 / 256.0, 1.0 / 64.0, 1.0 / 16.0, 0.25, 0.5, 1.0] {
        let aim = Exact::try_from(top - share * (top - reached.low)).map(Mark::new).ok();
        let aim =
            aim.filter(|aim| share < 1.0 && aim.exact > reached.exact).unwrap_or_else(|| reached.clone());
        search.mark = aim.clone();
        if search.run(effort).is_err() {
            return (search.best, Some(bound));
        }
        if search.mark.exact > aim.exact || aim.exact == reached.exact {
            break;
        }
        bound = aim.low;
    }
    (search.best, None)
}

struct Search<'a> {
    piece: &'a Piece<'a>,
    ideal: &'a Layout,
    gain: i128,
    mark: Mark,
    best: Option<Arrangement>,

    /// The classes of the pool that are small enough, rising. A *kind* is a place in this list.
    classes: Vec<usize>,
    sizes: Vec<i128>,
    unused: Vec<u32>,
    /// The size of all goods of the first 0, 1, 2, … kinds.
    supply: Vec<i128>,

    /// Real for the levels that are filled, and ideal for the earlier ones.
    layout: Layout,
    /// Kinds with their slots: the last slot first, and within a slot the largest first.
    picks: Vec<(usize, usize)>,
    picked_size: i128,
    /// For each level, a size behind it below which the mark cannot be beaten, and whether that is up to date.
    least: Vec<(i128, bool)>,
}

impl<'a> Search<'a> {
    fn new(piece: &'a Piece, ideal: &'a Layout, gain: i128, pool: &Pool, mark: &Mark) -> Self {
        // The last entry of the ideal layout is no limit where a good takes the rest.
        let is_limit = ideal.behind.len() > usize::from(piece.prices_weights);
        let largest = if is_limit { ideal.behind[0] } else { ideal.size };
        let small_enough = pool.class_sizes.partition_point(|&size| size <= largest);
        let classes: Vec<_> = (0..small_enough).filter(|&class| pool.counts[class] > 0).collect();
        let sizes: Vec<_> = classes.iter().map(|&class| pool.class_sizes[class]).collect();
        let unused: Vec<_> = classes.iter().map(|&class| pool.counts[class]).collect();
        let supply = running_totals(sizes.iter().zip(&unused).map(|(size, &count)| size * i128::from(count)));
        let (mark, layout, least) = (mark.clone(), ideal.clone(), vec![(0, false); ideal.behind.len()]);
        let (best, picks) = (None, Vec::new());
        Self {
            piece,
            ideal,
            gain,
            mark,
            best,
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

    /// Looks for the best arrangement that beats the mark, and raises the mark to it.
    fn run(&mut self, effort: &mut Effort) -> Result<(), Spent> {
        self.layout.clone_from(self.ideal);
        self.try_each_ending(effort).inspect_err(|_| {
            self.settle_for_the_picks();
            while !self.picks.is_empty() {
                self.unpick();
            }
        })
    }

    fn try_each_ending(&mut self, effort: &mut Effort) -> Result<(), Spent> {
        let levels = self.piece.levels.len();
        if !self.piece.prices_weights {
            return self.fill(levels, effort);
        }
        // One good in the last slot can take any room, so only the smallest is tried there.
        let largest = levels.checked_sub(2).map_or(self.ideal.size, |level| self.ideal.behind[level]);
        if self.ideal.takes_rest && self.sizes.first().is_some_and(|&size| size <= largest) {
            self.pick(0, levels);
            self.end_with_picks(true);
            self.fill(levels.saturating_sub(1), effort)?;
            self.unpick();
        }
        self.end_with_picks(false);
        self.fill(levels.saturating_sub(1), effort)
    }

    fn end_with_picks(&mut self, takes_rest: bool) {
        self.layout.takes_rest = takes_rest;
        if let Some(last) = self.layout.behind.last_mut() {
            *last = self.picked_size;
        }
    }

    /// Tries every way to fill the slots behind the first `levels` levels, the fullest first.
    fn fill(&mut self, levels: usize, effort: &mut Effort) -> Result<(), Spent> {
        if !self.beats_mark() {
            return Ok(());
        }
        let Some(mut level) = levels.checked_sub(1) else {
            self.record();
            return Ok(());
        };
        let check_steps = 2 + self.piece.levels.len();
        let mut kinds = self.sizes.len();
        self.least[level] = (0, false);
        loop {
            effort.spend(2)?;
            if !self.least[level].1 {
                effort.spend(4 * check_steps)?;
                self.least[level] = (self.least_behind(level), true);
            }
            if let Some(kind) = self.largest_pick(level, kinds) {
                self.pick(kind, level + 1);
                kinds = kind + 1;
                continue;
            }
            if self.picked_size >= self.least[level].0 {
                effort.spend(check_steps)?;
                self.layout.behind[level] = self.picked_size;
                if !self.beats_mark() {
                    self.least[level].0 = self.picked_size + 1;
                } else if level == 0 {
                    effort.spend(50 * check_steps + self.picks.len() / 4)?;
                    self.record();
                } else {
                    (level, kinds) = (level - 1, self.sizes.len());
                    self.least[level] = (0, false);
                    continue;
                }
            }
            while self.picks.last().is_none_or(|&(_, slot)| slot != level + 1) {
                self.layout.behind[level] = self.ideal.behind[level];
                level += 1;
                if level == levels {
                    return Ok(());
                }
            }
            kinds = self.unpick();
        }
    }

    /// The largest of the first `kinds` kinds that fits behind the level, if the smaller ones can add enough.
    fn largest_pick(&self, level: usize, kinds: usize) -> Option<usize> {
        let (least, most) = (self.least[level].0, self.ideal.behind[level]);
        let room = most - self.picked_size;
        let fitting = match self.sizes[..kinds].last() {
            Some(&largest) if largest > room => self.sizes[..kinds].partition_point(|&size| size <= room),
            _ => kinds,
        };
        let kind = self.unused[..fitting].iter().rposition(|&count| count > 0)?;
        let reach = self.picked_size + self.supply[kind] + self.sizes[kind] * i128::from(self.unused[kind]);
        (self.sizes[kind] > 0 && least <= most.min(reach)).then_some(kind)
    }

    /// The value rises with the size behind a level, so bisection finds where it passes the mark.
    fn least_behind(&mut self, level: usize) -> i128 {
        let (mut least, mut enough) = (self.least[level].0, self.ideal.behind[level]);
        self.layout.behind[level] = enough;
        if !self.beats_mark() {
            return enough + 1;
        }
        // Less than the later levels hold cannot be behind this one.
        least = least.max(*self.layout.behind.get(level + 1).unwrap_or(&0));
        while enough - least > (self.ideal.behind[level] - enough) / 8 {
            let middle = least + (enough - least) / 2;
            self.layout.behind[level] = middle;
            if self.piece.beats_in::<Rough>(self.gain, &self.layout, &self.mark) == Some(false) {
                least = middle + 1;
            } else {
                enough = middle;
            }
        }
        least
    }

    fn beats_mark(&self) -> bool {
        self.piece.beats(self.gain, &self.layout, &self.mark)
    }

    fn pick(&mut self, kind: usize, slot: usize) {
        self.picks.push((kind, slot));
        self.unused[kind] -= 1;
        self.picked_size += self.sizes[kind];
    }

    /// Takes the latest pick back, and returns its kind.
    fn unpick(&mut self) -> usize {
        let (kind, _) = self.picks.pop().expect("a pick precedes its undoing");
        self.unused[kind] += 1;
        self.picked_size -= self.sizes[kind];
        kind
    }

    fn record(&mut self) {
        let Some(value) = self.piece.value::<Exact>(self.gain, &self.layout).flatten() else { return };
        self.mark = Mark::new(value);
        self.least.iter_mut().for_each(|least| least.1 = false);
        let late = self.picks.iter().map(|&(kind, slot)| Late { class: self.classes[kind], slot }).collect();
        self.best = Some(Arrangement { layout: self.layout.clone(), late });
    }

    /// When the steps run out, the goods picked so far may still make the best arrangement yet.
    fn settle_for_the_picks(&mut self) {
        let levels = self.piece.levels.len();
        let mut picks = self.picks.iter().peekable();
        let mut size = 0;
        for level in (0..levels).rev() {
            while let Some(&(kind, _)) = picks.next_if(|&&(_, slot)| slot > level) {
                size += self.sizes[kind];
            }
            self.layout.behind[level] = size;
        }
        self.layout.takes_rest =
            self.piece.prices_weights && self.picks.first().is_some_and(|pick| pick.1 == levels);
        if self.beats_mark() {
            self.record();
        }
    }
}
