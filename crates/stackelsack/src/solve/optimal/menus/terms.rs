//! What the prices of a sold set must meet, in each model. In all three, every part has a least total.
//!
//! Where prices are weights, that is the other side of the hold: a part that the follower keeps must take so much
//! room that the rivals which could replace the rest of the set do not fit beside it. In that form a higher price
//! never harms while the set fits, whether or not it fills the room.

use dashu_ratio::RBig;

use super::super::capacity::Capacity;
use super::super::item::Item;
use super::super::market::{Market, Sale, Strategy};
use super::super::node::{Node, Span, Work};
use super::super::objective::Objective;
use super::rounding;
use super::ticks::{Ends, Menus, TickMenu};
use crate::budget::{Meter, Stop};
use crate::kernel::knapsack::{Indexed, Pair, Staircase};
use crate::{Model, Ties};

/// Some of the price lists of one sold set.
pub(in crate::solve::optimal) struct Leaf {
    /// Positions in [`Market::leader`], one for each copy.
    pub sold: Vec<u32>,
    /// For each of those. Empty if the prices are limited only by their menus.
    pub ends: Vec<Ends>,
}

impl Leaf {
    pub fn node(case: i128, sold: &[Item], bound: f64) -> Node {
        let sold = sold.iter().flat_map(Item::positions).map(|at| at as u32).collect();
        let work = Work::prices(Self { sold, ends: Vec::new() });
        Node { bound, span: Span::of(case), work }
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&self.sold[..]) + size_of_val(&self.ends[..]) + 32
    }
}

/// Single items that are sold together.
pub(in crate::solve::optimal) struct Sold<'a> {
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
        if self.market.model == Model::Objective { self.items[at].weight } else { self.items[at].value }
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

pub(in crate::solve::optimal) struct Terms<'a> {
    /// The demand of a part, by its size. Below 0 there is none.
    pub demands: Staircase<'a>,
    /// The prices are to come as close to this as they can from below. Without it, they are to be least.
    pub room: Option<i128>,
}

/// What a model adds for price rules.
pub(in crate::solve::optimal) trait OnMenus {
    fn market(&self) -> &Market;

    /// `None` if the follower never takes the set in this case.
    fn terms<'a>(&self, case: i128, sold: &Sold, meter: &Meter<'a>) -> Result<Option<Terms<'a>>, Stop>;

    /// Allowed prices near a solution of the set's LP, which need not be a true one.
    fn round(&self, case: i128, sold: &Sold, near: &[f64], meter: &Meter) -> Result<Option<Strategy>, Stop>;

    /// As `round`, for bundles.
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
        self.round(case, &Sold::new(self.market(), items.into_iter()), &near, meter)
    }
}

impl OnMenus for Objective<'_> {
    fn market(&self) -> &Market {
        self.market
    }

    fn terms<'a>(&self, weight: i128, _: &Sold, meter: &Meter<'a>) -> Result<Option<Terms<'a>>, Stop> {
        let start = self.market.capacity - weight;
        let steps = &self.alone.steps()[self.alone.position(start)..];
        let rise = |step: &Pair<i128>| Pair {
            weight: (step.weight - start).max(0),
            value: step.value - steps[0].value,
        };
        Ok(Some(Terms { demands: Staircase::new(steps.iter().map(rise).collect(), meter)?, room: None }))
    }

    fn round(&self, _: i128, sold: &Sold, near: &[f64], meter: &Meter) -> Result<Option<Strategy>, Stop> {
        rounding::upwards(self, sold, near, meter)
    }
}

impl OnMenus for Capacity<'_> {
    fn market(&self) -> &Market {
        self.market
    }

    fn terms<'a>(&self, case: i128, sold: &Sold, meter: &Meter<'a>) -> Result<Option<Terms<'a>>, Stop> {
        let (rivals, capacity) = (&self.rivals, self.market.capacity);
        // Rivals with more profit than this, less that of a part, beat the set. The whole set needs no excuse.
        let most = self.kept(case).value + sold.total.value - i128::from(self.market.ties == Ties::Against);
        let steps = &rivals.steps()[rivals.position(self.kept(case).value)..=rivals.position(most)];
        let mut demands = vec![Pair { weight: 0, value: capacity - rivals.at(most) }];
        demands.extend(
            steps
                .windows(2)
                .rev()
                .map(|pair| Pair { weight: most - pair[1].weight + 1, value: capacity - pair[0].value }),
        );
        if demands[0].value >= 0 {
            return Ok(None);
        }
        Ok(Some(Terms { demands: Staircase::new(demands, meter)?, room: Some(self.room(case)) }))
    }

    fn round(&self, case: i128, sold: &Sold, near: &[f64], meter: &Meter) -> Result<Option<Strategy>, Stop> {
        rounding::downwards(self, case, sold, near, meter)
    }
}
