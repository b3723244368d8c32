//! Finds a list that the rules allow, or says why there is none. No buyer has a say in this.
//!
//! Among the lists that keep the links below given asks, one is the highest in every item. Lowering asks link by link
//! finds it. Under `max_changes`, a failure names the kept prices that caused it, and the search branches on them.

use std::collections::VecDeque;

use dashu_ratio::RBig;

use super::cells::Region;
use super::market::{Asks, Market};
use crate::budget::{Meter, Stop};
use crate::error::quoted;
use crate::kernel::linear::Linear;
use crate::kernel::simplex::Interval;
use crate::{Error, Game, Owner};

pub(super) const STEPS_PER_LINK: usize = 500;
/// Links that still move an item this often, on average, are taken to form a cycle that goes on doing so.
pub(super) const PASSES: usize = 64;
const MOST_NAMED: usize = 8;

/// Linked items, and where each one's ask may be. `None` is not offered.
struct Family<'a> {
    market: &'a Market<'a>,
    /// Rising.
    items: &'a [usize],
    sides: Vec<Option<Interval>>,
}

/// The places of the items whose sides leave no way to keep the links.
type Conflict = Vec<usize>;

/// The asks of a family, and the items among them that change.
struct Choice {
    asks: Asks,
    changed: Vec<usize>,
}

/// What the search for a family's asks has decided about one item.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// It keeps today's price until a conflict names it.
    Open,
    Stays,
    Changes,
}

/// Few changes, and no item that need not be offered. The error names the items whose rules no list meets.
pub(super) fn first_list(market: &Market, game: &Game, meter: &Meter) -> Result<Asks, Error> {
    let (axes, stopped) = (&market.axes, |stop: Stop| Error::Stopped(stop.into()));
    let items: Vec<_> =
        (0..axes.len()).filter(|&item| axes[item].is_required || axes[item].kept.is_some()).collect();
    let is_priceless = |&item: &usize| axes[item].ends.is_none() && axes[item].kept.is_none();
    if let priceless @ [_, ..] = &items.iter().copied().filter(is_priceless).collect::<Vec<_>>()[..] {
        return Err(Error::Input(format!(
            "the rules allow no price for {}, which must be offered; widen the rules, or do not require that",
            named(game, priceless)
        )));
    }
    let families = market.links.components(&items);
    let mut choices = Vec::new();
    for items in &families {
        let required: Vec<_> = items.iter().copied().filter(|&item| axes[item].is_required).collect();
        let is_bounded = required.iter().all(|&item| !axes[item].lacks_a_cap);
        let steps = if is_bounded { u64::MAX } else { market.numbers.first_list_without_caps };
        let Some(any) = meter.within(steps, || any_choice(market, items, meter)).map_err(stopped)? else {
            return Err(Error::Input(format!(
                "a long search has found no prices that keep the links between {}, which must be offered; \
                 loosen a link or a price rule, or give these items a max_price",
                named(game, &required)
            )));
        };
        let any = any.ok_or_else(|| {
            Error::Input(format!(
                "no allowed prices keep the links between {}, which must be offered; loosen a link or a price rule",
                named(game, &required)
            ))
        })?;
        choices.push(match market.most_changes {
            Some(_) => choose(market, items, fewest_changes(market, items), usize::MAX, meter)
                .map_err(stopped)?
                .unwrap_or(any),
            None => any,
        });
    }
    if let Some(most) = market.most_changes {
        let is_dropped = |item: &usize| axes[*item].today.is_some() && items.binary_search(item).is_err();
        let mut changed: Vec<_> = (0..axes.len()).filter(is_dropped).collect();
        let mut count = changed.len() + choices.iter().map(|choice| choice.changed.len()).sum::<usize>();
        for (items, choice) in families.iter().zip(&mut choices) {
            while let Some(fewer) = choice.changed.len().checked_sub(1).filter(|_| count > most) {
                let Some(better) =
                    choose(market, items, fewest_changes(market, items), fewer, meter).map_err(stopped)?
                else {
                    break;
                };
                count -= choice.changed.len() - better.changed.len();
                *choice = better;
            }
        }
        if count > most {
            changed.extend(choices.iter().flat_map(|choice| &choice.changed));
            changed.sort_unstable();
            return Err(Error::Input(format!(
                "the rules force {count} of today's prices to change, such as {}, but max-changes is {most}; \
                 raise it, or loosen the rules",
                named(game, &changed)
            )));
        }
    }
    let mut asks = vec![None; axes.len()];
    for (items, choice) in families.iter().zip(choices) {
        items.iter().zip(choice.asks).for_each(|(&item, ask)| asks[item] = ask);
    }
    Ok(asks)
}

/// Allowed asks, however many change. To change loses no list, but where a required item's menu lacks today's price.
fn any_choice(market: &Market, items: &[usize], meter: &Meter) -> Result<Option<Choice>, Stop> {
    let fate = |&item: &usize| {
        let axis = &market.axes[item];
        let is_off_menu = |kept: &RBig| axis.up_to(kept, false).as_ref() != Some(kept);
        if axis.is_required && axis.kept.as_ref().is_some_and(is_off_menu) {
            Fate::Open
        } else {
            Fate::Changes
        }
    };
    choose(market, items, items.iter().map(fate).collect(), usize::MAX, meter)
}

/// Only the items change that cannot keep today's price.
fn fewest_changes(market: &Market, items: &[usize]) -> Vec<Fate> {
    items
        .iter()
        .map(|&item| if market.axes[item].kept.is_some() { Fate::Open } else { Fate::Changes })
        .collect()
}

/// Allowed asks with at most so many changes, depth first. An item that need not be offered changes by leaving.
fn choose(
    market: &Market,
    items: &[usize],
    first: Vec<Fate>,
    most: usize,
    meter: &Meter,
) -> Result<Option<Choice>, Stop> {
    let axis = |place: usize| &market.axes[items[place]];
    let mut open = vec![first];
    while let Some(mut fates) = open.pop() {
        meter.spend(STEPS_PER_LINK * items.len())?;
        let changed: Vec<_> = items
            .iter()
            .zip(&fates)
            .filter(|(_, fate)| **fate == Fate::Changes)
            .map(|(item, _)| *item)
            .collect();
        if changed.len() > most {
            continue;
        }
        let side = |place: usize| match fates[place] {
            Fate::Open | Fate::Stays => axis(place).kept.clone().map(Interval::point),
            Fate::Changes => axis(place).ends.clone().filter(|_| axis(place).is_required),
        };
        let conflict =
            match (Family { market, items, sides: (0..items.len()).map(side).collect() }).solve(meter)? {
                Ok(asks) => return Ok(Some(Choice { asks, changed })),
                Err(conflict) => conflict,
            };
        // An item stays in the branches after its own, so that no set of changes is tried twice.
        let mut branches = Vec::new();
        for place in conflict.into_iter().rev() {
            if fates[place] == Fate::Open && (axis(place).ends.is_some() || !axis(place).is_required) {
                fates[place] = Fate::Changes;
                branches.push(fates.clone());
                fates[place] = Fate::Stays;
            }
        }
        open.extend(branches.into_iter().rev());
    }
    Ok(None)
}

/// The nearest allowed list at or below these asks, if that is quick to find. The asks need not be on their menus.
pub(super) fn repaired(market: &Market, asks: Asks, meter: &Meter) -> Result<Option<Asks>, Stop> {
    let side = |(ask, axis): (Option<RBig>, &super::axis::Axis)| match ask {
        Some(ask) if axis.kept.as_ref() == Some(&ask) => Some(Interval::point(ask)),
        ask => {
            let (ask, low) = (ask?, axis.ends.as_ref()?.low.clone());
            Some(Interval { high: axis.up_to(&ask, false).unwrap_or_else(|| low.clone()), low })
        }
    };
    let items: Vec<_> = (0..asks.len()).collect();
    let mut family =
        Family { market, items: &items, sides: asks.into_iter().zip(&market.axes).map(side).collect() };
    if family.lower(meter)? != Some(Ok(())) {
        return Ok(None);
    }
    let asks = family.highest();
    let pairs = || asks.iter().zip(&market.axes);
    let changes = pairs().filter(|(ask, axis)| **ask != axis.today).count();
    let is_allowed = market.most_changes.is_none_or(|most| changes <= most)
        && pairs().all(|(ask, axis)| ask.is_some() || !axis.is_required);
    Ok(is_allowed.then_some(asks))
}

impl Family<'_> {
    fn highest(self) -> Asks {
        self.sides.into_iter().map(|side| Some(side?.high)).collect()
    }

    /// The highest asks that keep the links.
    fn solve(mut self, meter: &Meter) -> Result<Result<Asks, Conflict>, Stop> {
        let first_sides = self.sides.clone();
        Ok(match self.lower(meter)? {
            Some(lowered) => lowered.map(|()| self.highest()),
            None => {
                let all = (0..self.items.len()).collect();
                Self { sides: first_sides, ..self }.solve_by_programs(meter)?.ok_or(all)
            }
        })
    }

    /// Lowers the high ends until they keep the links. `None` if a cycle of links keeps lowering them.
    fn lower(&mut self, meter: &Meter) -> Result<Option<Result<(), Conflict>>, Stop> {
        let Self { market, items, sides } = self;
        // The item from whose first high end each one's follows.
        let mut origins: Vec<_> = (0..items.len()).collect();
        let mut waiting: VecDeque<_> = origins.iter().copied().collect();
        for _ in 0..=PASSES * items.len() {
            let Some(upper) = waiting.pop_front() else { return Ok(Some(Ok(()))) };
            for link in market.links.of(items[upper]).filter(|link| link.upper == items[upper]) {
                meter.spend(STEPS_PER_LINK)?;
                let Ok(lower) = items.binary_search(&link.lower) else { continue };
                let Some(most) = sides[upper].as_ref().map(|side| link.most(&side.high)) else { break };
                let Some(side) = sides[lower].as_mut().filter(|side| side.high > most) else { continue };
                let Some(high) = market.axes[link.lower].up_to(&most, false).filter(|ask| *ask >= side.low)
                else {
                    return Ok(Some(Err(vec![origins[upper], lower])));
                };
                (side.high, origins[lower]) = (high, origins[upper]);
                waiting.push_back(lower);
            }
        }
        Ok(None)
    }

    /// A linear program goes round a cycle to its end at once. Its asks are then lowered to the menus, and so on.
    fn solve_by_programs(self, meter: &Meter) -> Result<Option<Asks>, Stop> {
        let Self { market, items, sides } = self;
        let mut all = vec![None; market.axes.len()];
        items.iter().zip(sides).for_each(|(&item, side)| all[item] = side);
        let mut region = Region::new(&market.axes, all).keeping(&market.links.all, meter)?;
        let total = items.iter().fold(Linear::default(), |sum, &item| sum + &Linear::variable(item));
        while let Some(rest) = region {
            let Some(optimum) = rest.optimum(&total, meter)? else { break };
            let asks = optimum.limit;
            let Some(item) = rest.offered().find(|&item| !market.axes[item].allows(&asks[item])) else {
                return Ok(Some(
                    items.iter().map(|&item| rest.is_offered[item].then(|| asks[item].clone())).collect(),
                ));
            };
            region =
                rest.within((Linear::variable(item) - &Linear::constant(asks[item].clone())).at_most_zero());
        }
        Ok(None)
    }
}

/// The leader's items of these rising ranks, for a message.
pub(super) fn named(game: &Game, ranks: &[usize]) -> String {
    let is_meant = |&index: &usize| {
        game.items()[index].owner == Owner::Leader && ranks.binary_search(&game.rank(index)).is_ok()
    };
    let indices = (0..game.items().len()).filter(is_meant).take(MOST_NAMED);
    let names = indices.map(|index| quoted(&game.name(index))).collect::<Vec<_>>().join(", ");
    if ranks.len() > MOST_NAMED { format!("{names} and {} more", ranks.len() - MOST_NAMED) } else { names }
}
