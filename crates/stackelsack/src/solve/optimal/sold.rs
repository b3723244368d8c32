//! A sold set whose prices are still to be chosen from their menus, and what a model must say about it.

use dashu_ratio::RBig;

use super::item::Item;
use super::market::{Market, Sale, Strategy};
use super::ticks::{self, Menus, TickMenu};
use crate::Model;
use crate::budget::{Meter, Stop};
use crate::kernel::cover::{Steps, Totals};
use crate::kernel::knapsack::{Indexed, Pair, Staircase};
use crate::solve::view;
use crate::tuning::optimal::Mechanism;

/// Single items that are sold together.
pub(super) struct Sold<'a> {
    pub market: &'a Market,
    pub all_menus: &'a Menus,
    pub items: Vec<Indexed>,
    pub menus: Vec<&'a TickMenu>,
    pub total: Pair<i128>,
}

impl<'a> Sold<'a> {
    pub fn new(market: &'a Market, items: impl Iterator<Item = Indexed>) -> Self {
        let all_menus = market.menus.as_ref().expect("only a market with menus has prices to choose");
        let items: Vec<_> = items.collect();
        let menus = items.iter().map(|item| all_menus.of(item.index)).collect();
        let total = items.iter().fold(Pair::default(), |total, item| total + item.pair());
        Self { market, all_menus, items, menus, total }
    }

    pub fn size(&self, at: usize) -> i128 {
        view::size(self.market.model, self.items[at].value, self.items[at].weight)
    }

    /// What the prices of its parts can add up to. At a leaf every model has rows price(D) ≥ demand, or > if they are
    /// strict; `menus/terms.rs` has turned the holds round. `None` if the LP is to take the demands as they are.
    pub fn totals(&self) -> Option<Totals> {
        let is_strict = self.all_menus.is_strict;
        let by_size = ticks::totals(self.menus.iter().copied(), self.items.len(), is_strict);
        let of_items: Vec<_> = self.menus.iter().map(|menu| (!menu.is_band).then_some(menu.step)).collect();
        let are_multiples = |menu: &&TickMenu| menu.ends.floor % menu.step.max(1) == 0;
        let are_alike =
            of_items.iter().all(|step| *step == of_items[0]) && self.menus.iter().all(are_multiples);
        if are_alike || !self.market.tuning.uses(Mechanism::RoundingCuts) {
            // Every part has the totals of the whole set.
            return by_size;
        }
        let steps = Steps {
            of_items,
            whole: Totals::whole(is_strict),
            // Beside a band, an LP whose least total is just the room prunes, as the strict rows could not all be met.
            // A row that is rounded up to an allowed total is not strict, so it asks for a tick less, which makes it so.
            asks_a_tick_less: self.market.model.prices_weights() && by_size.is_none(),
        };
        Some(by_size.unwrap_or_else(|| Totals::whole(false)).with_steps(steps))
    }

    /// The follower must take the set at these prices.
    pub fn strategy(&self, prices: impl IntoIterator<Item = impl Into<RBig>>) -> Strategy {
        let sale = |(&item, limit): (&Indexed, RBig)| Sale { item, limit };
        let sold: Vec<_> = self.items.iter().zip(prices.into_iter().map(Into::into)).map(sale).collect();
        let paid = sold.iter().fold(RBig::ZERO, |paid, sale| paid + &sale.limit);
        let value = match self.market.model {
            Model::Objective => RBig::from(self.total.value) - paid,
            Model::Constraint | Model::Revenue => paid - RBig::from(self.total.weight),
        };
        Strategy { value, sold }
    }
}

pub(super) struct Terms<'a> {
    /// The demand of a part, by its size. Below 0 there is none.
    pub demands: Staircase<'a>,
    /// The prices are to come as close to this as they can from below. Without it, they are to be least.
    pub room: Option<i128>,
}

/// What a model adds for price rules.
pub(super) trait OnMenus {
    fn market(&self) -> &Market;

    /// `None` if the follower never takes the set in this case.
    fn terms<'a>(&self, case: i128, sold: &Sold, meter: &Meter<'a>) -> Result<Option<Terms<'a>>, Stop>;

    /// Allowed prices near a solution of the set's LP, which need not be a true one.
    fn round(&self, case: i128, sold: &Sold, near: &[f64], meter: &Meter) -> Result<Option<Strategy>, Stop>;

    /// As `try_round`, for bundles.
    fn round_items(
        &self,
        case: i128,
        sold: &[Item],
        near: &[f64],
        meter: &Meter,
    ) -> Result<Option<Strategy>, Stop> {
        let leader = &self.market().leader.items;
        let copies = |(item, &near): (&Item, &f64)| item.positions().map(move |at| (leader[at], near));
        let (items, near): (Vec<_>, Vec<_>) = sold.iter().zip(near).flat_map(copies).unzip();
        self.try_round(case, &Sold::new(self.market(), items.into_iter()), &near, meter)
    }

    /// As `round`. The search does not depend on heuristics, so one that lacks memory finds nothing.
    fn try_round(
        &self,
        case: i128,
        sold: &Sold,
        near: &[f64],
        meter: &Meter,
    ) -> Result<Option<Strategy>, Stop> {
        match self.round(case, sold, near, meter) {
            Err(Stop::Memory) => Ok(None),
            rounded => rounded,
        }
    }
}
