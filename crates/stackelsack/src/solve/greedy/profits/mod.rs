//! General profits against the greedy follower. `docs/algorithms/profits.md` has the method.
//!
//! A price matters only for the *slot* that it buys: the place just ahead of a rival, or the last place.
//!
//! | files | what they do |
//! |---|---|
//! | `initial` | the primal heuristic |
//! | `branching`, `placing`, `tail` | branch on a rival, on the place of a large item, or on the last slots |
//! | `bounding`, `ceiling` | bound a node quickly, by Dantzig's bound |
//! | `stages`, `relaxation`, `chain` | bound it closely, by Lagrange multipliers |
//! | `cardinality`, `fixing`, `grain` | sharpen that bound, and decide items by it |
//! | `attempt`, `piece`, `layout` | search a *piece*, in which all rivals are decided, in two ways |
//! | `table`, `walk`, `arrange` | by total size: which items are sold, and then their slots |
//! | `sequence` | item after item, as the follower meets them |
//! | `line`, `outlook`, `subgradient`, `prospects` | the bounds of that search |
//! | `prices` | the prices of a strategy |

mod arrange;
mod attempt;
mod bounding;
mod branching;
mod cardinality;
mod ceiling;
mod chain;
mod fixing;
mod grain;
mod initial;
mod layout;
mod line;
mod node;
mod outlook;
mod piece;
mod placing;
mod prices;
mod prospects;
mod relaxation;
mod sequence;
mod stages;
mod stock;
mod strategy;
mod subgradient;
mod table;
mod tail;
mod walk;

use super::ranges::Ranges;
use crate::solve::referee::Referee;
use crate::solve::view::efficiency;
use crate::tuning::greedy::Mechanism;
use crate::{Error, Solution};
use bounding::Bounding;
use stock::Stock;
use strategy::Strategy;

pub(in crate::solve) fn solve(referee: &Referee) -> Result<Solution, Error> {
    let problem = referee.problem;
    let rivals = efficiency::rivals(problem, problem.capacity);
    let stock = Stock::new(problem);
    let prices = |strategy: &Strategy| prices::post(problem, &stock, strategy);
    referee.search(prices, |search, meter| {
        let capacity = problem.capacity as i128;
        let heuristic = || Ok(initial::with_one_slot(&stock, &rivals, capacity));
        if let Some((value, strategy)) =
            meter.attempt(Mechanism::OneSlot, heuristic, |(value, _)| !value.is_zero())?
        {
            search.offer(value, strategy)?;
        }
        let ranges = Ranges::new(&rivals, capacity, stock.prices_weights);
        branching::run(&Bounding::new(&stock, &ranges), search, meter)
    })
}
