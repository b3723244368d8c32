//! The prices that are still open for each item of a sold set: a box, with its corners on the menus.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::kernel::cover::Demand;
use crate::kernel::float::{Rough, rough};
use crate::kernel::gcd;
use crate::solve::optimal::sold::Sold;
use crate::solve::optimal::ticks::{Ends, TickMenu};

/// Cuts a box into the prices up to `last` of one item, and those above.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub item: usize,
    last: i128,
    /// How far the LP's price is from the lower half, and from the upper one.
    distances: [f64; 2],
}

impl Split {
    pub fn above(item: usize, last: i128) -> Self {
        Self { item, last, distances: [0.0; 2] }
    }

    pub fn most_fractional(splits: impl Iterator<Item = Self>) -> Option<Self> {
        let score = |split: &Self| split.distances[0] * split.distances[1];
        splits.max_by(|a, b| score(a).total_cmp(&score(b)))
    }

    pub fn is_nearer_the_upper(self) -> bool {
        self.distances[1] <= self.distances[0]
    }
}

#[derive(Clone)]
pub(super) struct PriceBox {
    pub ends: Vec<Ends>,
    pub has_bands: bool,
}

/// How far the LP's floats may be from what they stand for.
pub(super) fn noise(prices: &[f64]) -> f64 {
    1e-6 + 1e-12 * prices.iter().sum::<f64>()
}

impl PriceBox {
    /// Within the menus if `ends` is empty. `None` if an item cannot be paid its own demand.
    pub fn new(sold: &Sold, ends: &[Ends], demand: Demand) -> Option<Self> {
        let paid = |at: usize| {
            let Ends { floor, cap } = ends.get(at).copied().unwrap_or(sold.menus[at].ends);
            let floor = sold.menus[at].at_least(floor.max(demand.of(sold.size(at))))?;
            (floor <= cap).then_some(Ends { floor, cap })
        };
        let ends = (0..sold.items.len()).map(paid).collect::<Option<_>>()?;
        Some(Self { ends, has_bands: sold.menus.iter().any(|menu| menu.is_band) })
    }

    fn total(&self, end: impl Fn(&Ends) -> i128) -> i128 {
        self.ends.iter().map(end).fold(0, i128::saturating_add)
    }

    /// No total of the box that is `limit` or less is higher. `None` if there is no such total.
    ///
    /// Take the items with the widest ranges, however many. A total is that of the floors, plus a multiple of those
    /// items' common step, plus no more than the ranges of the others add up to.
    pub fn most_within(&self, sold: &Sold, limit: i128) -> Option<i128> {
        let least = self.total(|ends| ends.floor);
        let mut spare =
            limit.min(self.total(|ends| ends.cap)).checked_sub(least).filter(|&spare| spare >= 0)?;
        let ranges = self.ends.iter().zip(&sold.menus).map(|(ends, menu)| (ends.cap - ends.floor, menu.step));
        let mut open: Vec<_> = ranges.filter(|&(range, _)| range > 0).collect();
        if open.iter().any(|&(_, step)| step != open[0].1) {
            open.sort_unstable_by_key(|&(range, _)| -range);
        }
        let (mut common, mut steps, mut others) = (0, Vec::with_capacity(open.len()), 0i128);
        for &(_, step) in &open {
            common = if common == step { step } else { gcd(common as u128, step as u128) as i128 };
            steps.push(common);
        }
        for (&(range, _), step) in open.iter().zip(steps).rev() {
            if others < step - 1 {
                spare -= (spare % step - others).max(0);
            }
            others = others.saturating_add(range);
        }
        Some(least + spare)
    }

    /// The one list of prices that matters, if the caps fit into the room or the floors fill it.
    pub fn only_choice(&self, room: i128) -> Option<Vec<i128>> {
        if self.total(|ends| ends.cap) <= room {
            return Some(self.ends.iter().map(|ends| ends.cap).collect());
        }
        (self.total(|ends| ends.floor) == room).then(|| self.ends.iter().map(|ends| ends.floor).collect())
    }

    /// `None` if it holds no prices that matter.
    pub fn half(&self, sold: &Sold, Split { item, last, .. }: Split, is_upper: bool) -> Option<Self> {
        let (mut half, menu) = (self.clone(), sold.menus[item]);
        let ends = &mut half.ends[item];
        if is_upper {
            ends.floor = ends.floor.max(menu.at_least(last + 1)?);
        } else {
            ends.cap = ends.cap.min(menu.at_most(last)?);
        }
        // Of two items with one menu, the larger need never be cheaper: swapping their prices pays every part.
        let (Ends { floor, cap }, rank) = (*ends, |at| (sold.size(at), at));
        for (other, ends) in
            half.ends.iter_mut().enumerate().filter(|(at, _)| std::ptr::eq(sold.menus[*at], menu))
        {
            if rank(other) > rank(item) {
                ends.floor = ends.floor.max(floor);
            } else {
                ends.cap = ends.cap.min(cap);
            }
        }
        half.ends.iter().all(|ends| ends.floor <= ends.cap).then_some(half)
    }

    /// Reduced-cost fixing: drops the prices that would raise the LP's bound by more than `spare`. False if there are none.
    pub fn fix(&mut self, sold: &Sold, reduced_costs: &[f64], spare: f64) -> bool {
        let mut has_narrowed = false;
        for ((ends, menu), cost) in self.ends.iter_mut().zip(&sold.menus).zip(reduced_costs) {
            let reach = (Rough::exact(spare) / cost.abs()).high() as i128;
            if menu.is_band || *cost == 0.0 || reach >= ends.cap - ends.floor {
                continue;
            }
            has_narrowed = true;
            if *cost > 0.0 {
                ends.cap = menu.at_most(ends.floor + reach).unwrap_or(ends.floor);
            } else {
                ends.floor = menu.at_least(ends.cap - reach).unwrap_or(ends.cap);
            }
        }
        has_narrowed
    }

    pub fn rounded_up(&self, sold: &Sold, prices: &[f64]) -> Vec<i128> {
        let noise = noise(prices);
        let round = |((price, ends), menu): ((&f64, &Ends), &&TickMenu)| {
            let margin = if menu.is_band && sold.all_menus.is_strict { noise } else { -noise };
            menu.at_least(((price + margin).ceil() as i128).clamp(ends.floor, ends.cap)).unwrap_or(ends.cap)
        };
        prices.iter().zip(&self.ends).zip(&sold.menus).map(round).collect()
    }

    /// One for each price that is clearly between two allowed ones of the box.
    pub fn splits<'a>(&'a self, sold: &'a Sold, prices: &'a [f64]) -> impl Iterator<Item = Split> + 'a {
        let noise = noise(prices);
        prices.iter().enumerate().filter_map(move |(item, &price)| {
            let (menu, Ends { floor, cap }) = (sold.menus[item], self.ends[item]);
            let last =
                menu.at_most(price as i128).filter(|last| !menu.is_band && (floor..cap).contains(last))?;
            let distances = [price - rough(last), rough(menu.at_least(last + 1)?) - price];
            (distances[0].min(distances[1]) > noise).then_some(Split { item, last, distances })
        })
    }

    /// Halves the range of a price, which has more than one.
    pub fn middle(&self, item: usize) -> Split {
        Split::above(item, self.ends[item].floor.midpoint(self.ends[item].cap))
    }

    /// Halves the range with the fewest steps that is not a band's. Once that price is fixed, the others can have a
    /// larger common step, which rules out more totals.
    pub fn narrowest(&self, sold: &Sold) -> Option<Split> {
        let open = self
            .ends
            .iter()
            .enumerate()
            .filter(|(at, ends)| !sold.menus[*at].is_band && ends.floor < ends.cap);
        let (item, _) = open.min_by_key(|(at, ends)| (ends.cap - ends.floor) / sold.menus[*at].step)?;
        Some(self.middle(item))
    }

    /// As `splits`, and it misses none.
    pub fn exact_splits<'a>(sold: &'a Sold, prices: &'a [RBig]) -> impl Iterator<Item = Split> + 'a {
        prices.iter().zip(&sold.menus).enumerate().filter_map(|(item, (price, menu))| {
            let last =
                menu.at_most(whole(price.floor())).filter(|&last| !menu.is_band && *price != last.into())?;
            let distances = [price - RBig::from(last), RBig::from(menu.at_least(last + 1)?) - price];
            Some(Split { item, last, distances: distances.map(|distance| distance.to_f64_fast()) })
        })
    }

    /// As `rounded_up`.
    pub fn exactly_rounded_up(&self, sold: &Sold, prices: &[RBig]) -> Vec<i128> {
        let round = |((price, ends), menu): ((&RBig, &Ends), &&TickMenu)| {
            let least =
                if menu.is_band && sold.all_menus.is_strict { price.floor() + 1u8 } else { price.ceil() };
            menu.at_least(whole(least).min(ends.cap)).unwrap_or(ends.cap)
        };
        prices.iter().zip(&self.ends).zip(&sold.menus).map(round).collect()
    }

    /// The same prices, which are allowed, but each band at its cap.
    pub fn with_bands_at_caps(&self, sold: &Sold, prices: &[RBig]) -> Vec<i128> {
        let at_cap =
            |at: usize| if sold.menus[at].is_band { self.ends[at].cap } else { whole(prices[at].floor()) };
        (0..prices.len()).map(at_cap).collect()
    }
}

fn whole(price: IBig) -> i128 {
    price.try_into().expect("it is within a tick of its ends")
}
