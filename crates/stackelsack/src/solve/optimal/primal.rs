//! The primal heuristic: good prices for one case, quickly and without proof.
//!
//! Prices that would hold for any set choose a set, by one knapsack. Its prices are then lowered as far as its own
//! parts allow: by lifting, and for a set that is small enough by the LP.

use dashu_ratio::RBig;

use super::case::Estimates;
use super::item::Item;
use super::market::Strategy;
use super::node::Span;
use super::ranking::Ranking;
use crate::budget::{Meter, Stop};
use crate::kernel::Value;
use crate::kernel::cover::{self, Cover, Cutoff, Demand, Lifted, Lifter};
use crate::kernel::float::rough;
use crate::kernel::knapsack::Core;
use crate::search::Search;
use crate::tuning::optimal::Mechanism;

const MOST_CHOICES: usize = 6;
/// The first choice counts on prices this share below the envelope.
const HOPE: f64 = 0.03;
/// How far below the envelope the floors are, as shares of it. The next is tried while they pay.
const DISCOUNTS: [f64; 6] = [0.001, 0.003, 0.01, 0.03, 0.1, 1.0];
const LARGEST_LP: usize = 128;
const STEPS_PER_LP: u64 = 1 << 26;

pub(super) fn run(
    cases: &impl Estimates,
    case: i128,
    search: &Search<Strategy>,
    meter: &Meter,
) -> Result<(), Stop> {
    let before = search.improvements();
    let heuristic = || Heuristic { cases, case, items: cases.items(Span::of(case)), search, meter }.run();
    match meter.attempt(Mechanism::Lifting, heuristic, |()| search.improvements() > before) {
        // The search does not depend on heuristics.
        Err(Stop::Memory) => Ok(()),
        end => end.map(drop),
    }
}

struct Heuristic<'g, C> {
    cases: &'g C,
    case: i128,
    items: Vec<Item>,
    search: &'g Search<'g, Strategy>,
    meter: &'g Meter<'g>,
}

impl<C: Estimates> Heuristic<'_, C> {
    /// Where the leader sells room, the size of the set depends on its prices. So each set corrects the prices
    /// that choose the next: they are bolder after a sale, and what was paid after a failure.
    fn run(&self) -> Result<(), Stop> {
        let in_cover: Vec<_> = self.items.iter().map(Item::in_cover).collect();
        let envelope = Lifter::new(&in_cover, self.cases.demand(Span::of(self.case)), self.meter)?
            .envelope(self.meter)?;
        let (mut discount, mut has_failed, mut seen) = (HOPE, false, Vec::new());
        for _ in 0..MOST_CHOICES {
            let mut sets = self.choose(&envelope, discount)?;
            sets.retain(|set| !seen.contains(set));
            let mut is_done = true;
            for set in &sets {
                let expected: f64 = set.iter().map(|&at| envelope[at]).sum();
                match self.sell(set)? {
                    Outcome::Sold if !has_failed && !C::CASE_IS_SOLD_WEIGHT => {
                        (discount, is_done) = (3.0 * discount, false)
                    }
                    Outcome::Sold | Outcome::Hopeless => {}
                    Outcome::Short { paid } => {
                        discount = (expected - paid) / expected.abs().max(1.0);
                        (has_failed, is_done) = (true, false);
                    }
                }
            }
            if is_done {
                break;
            }
            seen.extend(sets);
        }
        Ok(())
    }

    /// The best set at prices so far below the envelope, or all items if none will do. Room that is left raises the
    /// demand of every part or of none, depending on the rivals, so there may be one set for each.
    fn choose(&self, envelope: &[f64], discount: f64) -> Result<Vec<Vec<usize>>, Stop> {
        // An item that cannot be paid its price has no gain, and is left out.
        let gain = |(item, &price): (&Item, &f64)| {
            let price = self.posted(item, price);
            let is_payable = price <= rough(item.cap) * (1.0 + 1e-6) + 1e-6;
            if is_payable {
                rough(self.cases.income(item)) - price + discount * price.abs()
            } else {
                f64::NAN
            }
        };
        let gains: Vec<_> = self.items.iter().zip(envelope).map(gain).collect();
        let ranking = Ranking::new(self.cases, Span::of(self.case), &self.items, &gains);
        let count = ranking.count_for(0.0);
        let core = Core::new(&ranking.pairs, count, self.meter)?;
        let largest = self.items.iter().map(|item| item.size).max().unwrap_or(0).max(1);
        // At worst, each unit of room is paid for once for each part, and no part is smaller than the largest item.
        let penalty = ranking.order[..count].iter().map(|&at| envelope[at]).sum::<f64>() / rough(largest);
        let mut sets = Vec::new();
        for penalty in [penalty, 0.0] {
            let best = core.best(|set| self.cases.score(self.case, set, penalty), self.meter)?;
            let mut set = best.map_or_else(
                || ranking.order.clone(),
                |set| set.iter().map(|&at| ranking.order[at]).collect(),
            );
            set.sort_by_key(|&at| (-self.items[at].size, at));
            sets.push(set);
        }
        sets.dedup();
        Ok(sets)
    }

    /// What the item is paid if it needs this much.
    fn posted(&self, item: &Item, price: f64) -> f64 {
        let market = self.cases.market();
        let Some(menu) = market.menu(&market.leader.items[item.positions().start]) else { return price };
        let ticks = (price - 1e-6 * price.abs()).ceil() as i128;
        let allowed = if C::CASE_IS_SOLD_WEIGHT {
            menu.at_least(ticks)
        } else {
            menu.at_most(-ticks).map(|price| -price)
        };
        allowed.map_or(f64::INFINITY, rough)
    }

    /// Prices the set, whose largest items come first, and offers it.
    fn sell(&self, set: &[usize]) -> Result<Outcome, Stop> {
        let sold: Vec<_> = set.iter().map(|&at| self.items[at]).collect();
        let weight = sold.iter().map(|item| item.weight).sum();
        let case = self.cases.case_of(self.case, weight);
        if !self.cases.all().contains(case) {
            return Ok(Outcome::Hopeless);
        }
        let (in_cover, demand) =
            (sold.iter().map(Item::in_cover).collect::<Vec<_>>(), self.cases.demand(Span::of(case)));
        let mut lifter = Lifter::new(&in_cover, demand, self.meter)?;
        let Some(mut best) = self.by_lifting(&mut lifter)? else { return Ok(Outcome::Hopeless) };
        let mut is_sold = self.offer(case, &sold, &best)?;

        let income = rough(sold.iter().map(|item| self.cases.income(item)).sum());
        let enough = income - self.cases.gain_to_beat(case, weight, self.search.incumbent().low);
        let by_lp = || Ok(self.meter.within(STEPS_PER_LP, || self.by_lp(&sold, demand, enough))?.flatten());
        if let Some(floors) = self.meter.attempt(Mechanism::LpFloors, by_lp, Option::is_some)?.flatten()
            && let Some(solution) = lifter.lift(&floors, self.meter)?
            && solution.total() < best.total()
        {
            is_sold |= self.offer(case, &sold, &solution)?;
            best = solution;
        }
        Ok(if is_sold { Outcome::Sold } else { Outcome::Short { paid: best.total() } })
    }

    fn by_lifting(&self, lifter: &mut Lifter) -> Result<Option<Lifted>, Stop> {
        // Lifting shows how long the parts are that matter, and the envelope of those may be a better floor.
        let short = lifter.envelope(self.meter)?;
        let Some(mut best) = lifter.lift(&short, self.meter)? else { return Ok(None) };
        let mut envelope = lifter.envelope(self.meter)?;
        match if envelope == short { None } else { lifter.lift(&envelope, self.meter)? } {
            Some(solution) if solution.total() < best.total() => best = solution,
            _ => envelope = short,
        }
        for discount in DISCOUNTS {
            let floors: Vec<_> = envelope.iter().map(|price| price - discount * price.abs()).collect();
            match lifter.lift(&floors, self.meter)? {
                Some(solution) if solution.total() < best.total() => best = solution,
                _ => break,
            }
        }
        Ok(Some(best))
    }

    /// The LP's prices in floats, if they add up to less than `enough`.
    fn by_lp(&self, sold: &[Item], demand: Demand, enough: f64) -> Result<Option<Vec<f64>>, Stop> {
        let alike = sold.chunk_by(|a, b| (a.size, a.floor, a.cap) == (b.size, b.floor, b.cap));
        let kinds: Vec<_> =
            alike.map(|alike| cover::Item { copies: alike.len() as u32, ..alike[0].in_cover() }).collect();
        let (Ok(target), true) = (RBig::try_from(-enough), kinds.len() <= LARGEST_LP) else {
            return Ok(None);
        };
        let Some(mut cover) = Cover::of(demand, kinds.iter().copied(), self.meter)? else { return Ok(None) };
        let copies = |(kind, &price): (&cover::Item, &f64)| std::iter::repeat_n(price, kind.copies as usize);
        let prices = cover.estimate(Cutoff { reach: 0.0, target: &Value::new(target) })?;
        Ok(prices.map(|prices| kinds.iter().zip(prices).flat_map(copies).collect()))
    }

    /// False if the solution does not sell the set.
    fn offer(&self, case: i128, sold: &[Item], solution: &Lifted) -> Result<bool, Stop> {
        self.meter.spend(512 * sold.len())?;
        let strategy = match self.cases.market().menus {
            Some(_) => self.cases.round_items(case, sold, &solution.rough(), self.meter)?,
            None => self.cases.strategy(case, sold, solution.exact()),
        };
        let Some(strategy) = strategy else { return Ok(false) };
        self.search.offer(strategy.value.clone(), strategy).map(|()| true)
    }
}

enum Outcome {
    Sold,
    /// The set holds too little room.
    Short {
        paid: f64,
    },
    Hopeless,
}
