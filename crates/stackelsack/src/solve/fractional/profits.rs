//! The fractional follower. Whichever rival it cuts off first, the leader does best to put all that it
//! sells just ahead of that one, and to fill the room there with its most efficient items.

use dashu_ratio::RBig;

use crate::Model;
use crate::kernel::real::{Exact, Ratio, Real, Rough};
use crate::solve::Problem;
use crate::solve::referee::Proved;
use crate::solve::view::decimals::Grid;
use crate::solve::view::efficiency::{self, RankedItem, Ranking};

/// Two sorts and a binary search for each rival: no more than the replay takes, so it needs no budget.
pub(in crate::solve) fn solve(problem: &Problem) -> Proved {
    if problem.leader.is_empty() {
        return Proved { value: RBig::ZERO, prices: Vec::new() };
    }
    let seller = Seller::new(problem);
    let rivals = efficiency::rivals(problem, u128::MAX);

    // Floats rule out all slots but the few that are within rounding of the best.
    let (mut close, mut assured) = (Vec::new(), f64::NEG_INFINITY);
    let mut slots: Vec<_> = efficiency::slots(&rivals, problem.capacity as i128).collect();
    slots.dedup_by(|later, earlier| later.0.compare(earlier.0).is_eq());
    for (rate, room) in slots {
        let sale = seller.fill(rate, room);
        let value: Rough = seller.value(&sale);
        assured = assured.max(value.low());
        if value.high() >= assured {
            close.push((value.high(), sale));
        }
    }
    let valued =
        close.iter().filter(|(high, _)| *high >= assured).map(|(_, sale)| (seller.value(sale), sale));
    let (value, sale): (Exact, _) =
        valued.max_by(|a: &(Exact, _), b| a.0.cmp(&b.0)).expect("the first slot is always open");
    let prices = match problem.rules.model {
        Model::Objective => seller.profits_to_post(problem, sale),
        _ if sale.rate.numerator == 0 => vec![price_that_takes_all(problem, sale.room); problem.leader.len()],
        _ => seller.weights_to_post(problem, sale),
    };
    Proved { value: value.canonicalize(), prices }
}

/// What the leader sells in one slot.
struct Sale<'a> {
    /// The efficiency to beat.
    rate: &'a Ratio,
    room: i128,
    /// So many of the most efficient items are packed in full.
    whole: usize,
    /// Whether the next one takes the room that they leave.
    has_cut: bool,
}

pub(super) struct Seller {
    model: Model,
    ranking: Ranking,
}

impl Seller {
    pub fn new(problem: &Problem) -> Self {
        Self { model: problem.rules.model, ranking: Ranking::new(problem) }
    }

    /// No prices earn more in this slot.
    pub fn bound(&self, rate: &Ratio, room: i128) -> f64 {
        self.value::<Rough>(&self.fill(rate, room)).high()
    }

    fn fill<'a>(&self, rate: &'a Ratio, room: i128) -> Sale<'a> {
        let break_even = if self.model == Model::Revenue { &Ratio::ZERO } else { rate };
        let gainful = self.ranking.items.partition_point(|item| item.efficiency.compare(break_even).is_gt());
        let whole = if self.model == Model::Objective {
            self.ranking.fitting(room).min(gainful)
        } else {
            let fits = |&profit: &i128| profit == 0 || Ratio::new(profit, room).compare(rate).is_le();
            self.ranking.profits[1..=gainful].partition_point(fits)
        };
        Sale { rate, room, whole, has_cut: whole < gainful && room > 0 }
    }

    fn value<R: Real>(&self, sale: &Sale) -> R {
        let (profit, weight) = (self.ranking.profits[sale.whole], self.ranking.weights[sale.whole]);
        let cut = sale.has_cut.then(|| &self.ranking.items[sale.whole].efficiency);
        let (profit, room) = (R::whole(profit), R::whole(sale.room));
        match (self.model, cut) {
            (Model::Objective, None) => profit - R::whole(weight).times(sale.rate),
            (Model::Objective, Some(_)) => self.ranking.most_profit::<R>(sale.room) - room.times(sale.rate),
            _ if sale.rate.numerator == 0 => room,
            (Model::Revenue, None) => profit.times(&sale.rate.inverse()),
            (Model::Revenue, Some(_)) => room,
            (Model::Constraint, None) => profit.times(&sale.rate.inverse()) - R::whole(weight),
            (Model::Constraint, Some(cut)) => {
                R::whole(sale.room - weight) - (room.times(sale.rate) - profit).times(&cut.inverse())
            }
        }
    }

    /// The cut item goes just ahead of the rival, and the whole ones just ahead of the cut one.
    fn profits_to_post(&self, problem: &Problem, sale: &Sale) -> Vec<RBig> {
        let mut prices = vec![RBig::ZERO; self.ranking.items.len()];
        let mut rate = sale.rate.exact();
        if sale.has_cut {
            let cut = &self.ranking.items[sale.whole];
            let leeway = relative_leeway(problem) * RBig::from(cut.weight());
            prices[cut.index] = Grid::new(problem, &leeway).above(cut.weight(), &rate);
            rate = &prices[cut.index] / RBig::from(cut.weight());
        }
        let grid = Self::grid_for_whole(problem, sale);
        for item in self.ranking.items[..sale.whole].iter().filter(|item| item.weight() > 0) {
            prices[item.index] = grid.above(item.weight(), &rate);
        }
        prices
    }

    /// In the same order as [`Seller::profits_to_post`].
    fn weights_to_post(&self, problem: &Problem, sale: &Sale) -> Vec<RBig> {
        let mut per_profit = sale.rate.inverse().exact();
        // What is not for sale comes behind the rival, and makes no loss if the follower gets that far.
        let most =
            |of: fn(&RankedItem) -> i128| RBig::from(self.ranking.items.iter().map(of).max().unwrap_or(0));
        let too_dear = (most(RankedItem::profit) * &per_profit).max(most(RankedItem::weight));
        let mut prices = vec![problem.power_of_ten_above(&too_dear); self.ranking.items.len()];
        if sale.has_cut {
            let cut = &self.ranking.items[sale.whole];
            let share = relative_leeway(problem).min(RBig::from_parts(1.into(), 2u8.into()));
            let leeway = share * &per_profit * RBig::from(cut.profit());
            prices[cut.index] = Grid::new(problem, &leeway).below(cut.profit(), &per_profit);
            per_profit = &prices[cut.index] / RBig::from(cut.profit());
        }
        let grid = Self::grid_for_whole(problem, sale);
        for item in &self.ranking.items[..sale.whole] {
            prices[item.index] = grid.below(item.profit(), &per_profit);
        }
        prices
    }

    fn grid_for_whole(problem: &Problem, sale: &Sale) -> Grid {
        let parts = sale.whole.max(1) * if sale.has_cut { 2 } else { 1 };
        Grid::new(problem, &(&problem.tolerance / RBig::from(parts)))
    }
}

/// Moving the efficiency of all that is sold by this much costs less than half the tolerance.
fn relative_leeway(problem: &Problem) -> RBig {
    &problem.tolerance / RBig::from(8 * problem.capacity.max(1))
}

/// In the last slot a weight has no limit. At this price, whichever item comes first takes all the
/// room, and so small a share of it is packed that its cost is within the tolerance.
fn price_that_takes_all(problem: &Problem, room: i128) -> RBig {
    // An item without profit ties with such items of the follower's, and the heavier goes first.
    let tied = problem.follower.iter().filter(|item| item.profit == 0).map(|item| item.weight);
    let least = RBig::from(tied.fold(room.unsigned_abs(), u128::max));
    if problem.rules.model == Model::Revenue {
        return least;
    }
    let cost = RBig::from(problem.leader.iter().map(|item| item.weight).max().unwrap_or(0));
    problem.power_of_ten_above(&least.max(RBig::from(room) * &cost / &problem.tolerance).max(cost))
}
