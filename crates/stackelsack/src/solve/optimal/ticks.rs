//! The menus in ticks.

use std::collections::HashMap;

use dashu_ratio::RBig;

use crate::game::Menu;
use crate::kernel::cover::Totals;
use crate::kernel::gcd;
use crate::solve::view::{self, Problem};
use crate::{Error, Model, Ties};

/// As for the numbers of a game.
const MOST_TICKS: u128 = 10u128.pow(36);
/// With a band, ticks are made finer until the game has about so many.
const TICKS_FOR_BANDS: u128 = 10u128.pow(7);
/// A better strategy on menus is better by a tick. Cutoffs ask for this much, which floats can tell from a tick.
pub(super) const NEARLY_A_TICK: f64 = 63.0 / 64.0;

/// The prices from `floor` to `cap`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ends {
    pub floor: i128,
    pub cap: i128,
}

/// It has at least one price.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct TickMenu {
    pub ends: Ends,
    /// Any two of its prices differ by a multiple of this. A band has 1, and the prices between ticks too.
    pub step: i128,
    pub is_band: bool,
    /// Rising. Empty if every step is allowed.
    pub list: Vec<i128>,
    /// Whether the rules forbid a higher price that could otherwise be of use.
    is_capped: bool,
}

impl TickMenu {
    fn new(menu: &Menu, is_capped: bool, per_unit: &RBig) -> Option<Self> {
        let ticks = |price: &RBig| {
            i128::try_from((price * per_unit).floor()).expect("no useful price is above 10^36 ticks")
        };
        let ends = Ends { floor: ticks(menu.floor()?), cap: ticks(menu.cap()?) };
        let (step, list) = match menu {
            Menu::Band { .. } => (1, Vec::new()),
            Menu::List(prices) => (ticks(&menu.common_step()), prices.iter().map(ticks).collect()),
            Menu::Steps { step, .. } => (ticks(step), Vec::new()),
            Menu::Endings { .. } => unreachable!("uneven endings go to the general engine"),
        };
        let is_capped = is_capped || !list.is_empty();
        Some(Self { ends, step, is_band: matches!(menu, Menu::Band { .. }), list, is_capped })
    }

    /// The lowest price that is `limit` or more.
    pub fn at_least(&self, limit: i128) -> Option<i128> {
        let Ends { floor, cap } = self.ends;
        (limit <= cap).then(|| match limit {
            _ if limit <= floor => floor,
            _ if !self.list.is_empty() => self.list[self.list.partition_point(|&price| price < limit)],
            _ if self.step == 1 => limit,
            _ => cap - (cap - limit) / self.step * self.step,
        })
    }

    /// The highest price that is `limit` or less.
    pub fn at_most(&self, limit: i128) -> Option<i128> {
        let Ends { floor, cap } = self.ends;
        (limit >= floor).then(|| match limit {
            _ if limit >= cap => cap,
            _ if !self.list.is_empty() => self.list[self.list.partition_point(|&price| price <= limit) - 1],
            _ if self.step == 1 => limit,
            _ => floor + (limit - floor) / self.step * self.step,
        })
    }
}

/// The greatest number that divides them all, or 0 if all are 0.
pub(super) fn common_step(numbers: impl Iterator<Item = i128>) -> i128 {
    numbers.map(i128::unsigned_abs).fold(0, gcd) as i128
}

/// What prices from these menus can add up to. `None` if there is a band among them.
pub(super) fn totals<'a>(
    menus: impl Iterator<Item = &'a TickMenu> + Clone,
    count: usize,
    is_strict: bool,
) -> Option<Totals> {
    Pattern::of(menus).map(|Pattern { step, ending }| Totals::new(step, ending, count, is_strict))
}

/// Every price of some menus is the ending and a multiple of the step.
struct Pattern {
    step: i128,
    ending: i128,
}

impl Pattern {
    fn of<'a>(mut menus: impl Iterator<Item = &'a TickMenu> + Clone) -> Option<Self> {
        let ending = menus.clone().next().map_or(0, |menu| menu.ends.floor);
        let step = common_step(menus.clone().flat_map(|menu| [menu.step, menu.ends.floor - ending])).max(1);
        menus.all(|menu| !menu.is_band).then_some(Self { step, ending })
    }
}

/// Where prices are weights: the room that the best prices of a set may leave unused.
#[derive(Clone, Copy)]
pub(super) enum Unused {
    /// A cap may keep every price from rising.
    Any,
    /// With more than so many ticks, one price could rise by a step.
    AtMost(i128),
    /// The trees count it as a part of the prices, which are then off their menus and fill the room. With an ending,
    /// a part and the unused room stay as far below the hold as the other prices end above a whole unit. That says
    /// more than the part's own total does.
    InPrices,
}

/// The menus of a game, and what they make of the row of a part D. In ticks, the follower asks for
///
/// | model | ties | row | [`Menus::is_strict`] |
/// |---|---|---|---|
/// | objective | leader | price(D) ≥ demand | no |
/// | objective | against | price(D) > demand | yes |
/// | constraint, revenue | either | price(D) < hold | yes; ties only change the hold |
///
/// The LP has no strict rows. Without bands, [`Menus::totals`] moves the right side on to the nearest total that
/// allowed prices have and that meets the row, and the row is then exact. With a band, the LP takes the row as not
/// strict, and the prices of a leaf see to the rest.
pub(super) struct Menus {
    /// The ticks in one of the game's whole units.
    pub per_unit: i128,
    /// No two are equal.
    kinds: Vec<TickMenu>,
    /// For each of the leader's items. `None` if it has no price of any use.
    kind_of: Vec<Option<u32>>,
    pub is_strict: bool,
    /// `None` if there is a band.
    pub totals: Option<Totals>,
    pub unused: Unused,
}

impl Menus {
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let (most, prices_weights) = (problem.plain_bound(), problem.rules.model.prices_weights());
        let is_strict = prices_weights || problem.rules.ties == Ties::Against;
        let given = problem.menus();
        let useful = |menu: &Menu| {
            // A follower who breaks ties against the leader takes nothing that is worth 0.
            let least = if !prices_weights && is_strict { menu.above(&RBig::ZERO) } else { Some(RBig::ZERO) };
            least.map_or(Menu::List(Vec::new()), |least| menu.between(&least, Some(&most)))
        };
        let menus: Vec<_> = given.iter().map(useful).collect();
        let per_unit = ticks_per_unit(problem, &menus)?;

        let (mut kinds, mut known, scale) = (Vec::new(), HashMap::new(), RBig::from(per_unit));
        let kind = |(menu, given): (&Menu, &Menu)| {
            let menu = TickMenu::new(menu, given.cap().is_some_and(|cap| *cap < most), &scale)?;
            Some(*known.entry(menu).or_insert_with_key(|menu| {
                kinds.push(menu.clone());
                kinds.len() as u32 - 1
            }))
        };
        let kind_of = menus.iter().zip(&given).map(kind).collect();
        let mut totals = totals(kinds.iter(), menus.len(), is_strict);
        let within_a_unit =
            |all: Pattern| Pattern { step: common_step([all.step, per_unit].into_iter()), ..all };
        let unused = match Pattern::of(kinds.iter()).map(within_a_unit) {
            _ if !prices_weights || kinds.iter().any(|menu| menu.is_capped) => Unused::Any,
            Some(Pattern { step, ending }) if ending % step != 0 => {
                totals = Some(Totals::new(step, ending, menus.len(), true).as_margin());
                Unused::InPrices
            }
            _ => Unused::AtMost(kinds.iter().map(|menu| menu.step - 1).fold(0, i128::max)),
        };
        Ok(Self { per_unit, kinds, kind_of, is_strict, totals, unused })
    }

    /// Items of one kind have the same menu. `index` is the item's place among the leader's.
    pub fn kind(&self, index: usize) -> Option<u32> {
        self.kind_of[index]
    }

    /// The objective model: the ends of an item's variable in the LP, which is its price. It must be paid `own`, and
    /// needs no more than `ample`. `None` if it has no such price.
    pub fn ends_of_price(&self, index: usize, own: i128, ample: i128) -> Option<Ends> {
        let menu = self.of(index);
        Some(Ends { floor: menu.at_least(own)?, cap: menu.at_least(ample.max(own)).unwrap_or(menu.ends.cap) })
    }

    /// Where prices are weights, the variable is minus the price, so its floor is minus the highest price within the
    /// item's own `hold`, and its cap is minus the lowest price. `None` if it has no such price.
    pub fn ends_of_negated_price(&self, index: usize, hold: i128) -> Option<Ends> {
        let menu = self.of(index);
        let highest = match self.unused {
            Unused::InPrices => hold,
            Unused::Any | Unused::AtMost(_) => menu.at_most(hold)?,
        };
        Some(Ends { floor: -highest, cap: -menu.ends.floor })
    }

    /// The item must have a kind.
    pub fn of(&self, index: usize) -> &TickMenu {
        &self.kinds[self.kind_of[index].expect("an item without a price is not on the market") as usize]
    }

    pub fn are_capped(&self) -> bool {
        matches!(self.unused, Unused::Any)
    }
}

fn ticks_per_unit(problem: &Problem, menus: &[Menu]) -> Result<i128, Error> {
    let items = || problem.leader.iter().chain(problem.follower);
    let size = match problem.rules.model {
        Model::Objective => items().map(|item| item.profit).sum(),
        Model::Constraint | Model::Revenue => problem.capacity.max(items().map(|item| item.weight).sum()),
    };
    let size = size.max(1);
    let per_unit = view::ticks_per_unit(menus, [], |ticks| ticks * size < TICKS_FOR_BANDS.into())?;
    let Some(per_unit) = u128::try_from(per_unit).ok().filter(|&ticks| ticks <= MOST_TICKS / size) else {
        return Err(Error::Input(
            "the price rules are too fine for numbers this large: counted in a unit that divides every \
             floor, cap, step and listed price, the game's totals pass 10^36; give them fewer decimals"
                .into(),
        ));
    };
    Ok(per_unit as i128)
}
