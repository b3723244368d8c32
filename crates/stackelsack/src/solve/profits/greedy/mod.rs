//! The greedy follower: a best-first search over the follower's answers.
//!
//! | part | what it decides |
//! |---|---|
//! | `tree`, `ceiling`, `frontier` | which rivals are packed: the *piece* |
//! | `table`, `attempt` | which goods are sold |
//! | `arrange` | which slot each of them takes |
//! | `plan` | their prices |

mod arrange;
mod attempt;
mod ceiling;
mod effort;
mod frontier;
mod piece;
mod plan;
mod stock;
mod sums;
mod table;
mod tree;

use std::sync::{Mutex, MutexGuard, PoisonError};

use dashu_ratio::RBig;

use super::market;
use crate::budget::{Budget, Stop};
use crate::solve::{Outcome, Problem};
use attempt::attempt;
use effort::Effort;
use frontier::Frontier;
use plan::Plan;
use stock::Stock;
use tree::Tree;

/// Tests start with next to no steps, so that tiny games meet every way of running out.
const SHORTEST_ATTEMPT: usize = if cfg!(test) { 32 } else { 1 << 13 };
/// Shorter rounds are over before threads have paid for their start.
const SHORTEST_PARALLEL_ROUND: usize = if cfg!(test) { 1 << 14 } else { 1 << 20 };

pub(super) fn solve(problem: &Problem, budget: &Budget) -> Outcome {
    let capacity = problem.capacity as i128;
    let rivals = market::rivals(problem, problem.capacity);
    let stock = Stock::new(problem, &rivals);
    let first_plan = Plan::with_one_slot(&stock, &rivals, capacity);
    let shortest_attempt = SHORTEST_ATTEMPT + 4 * stock.goods.len();
    let frontier =
        Mutex::new(Frontier::new(Tree::new(&stock, &rivals), capacity, first_plan, shortest_attempt, budget));

    // A search that ran to its end leaves a bound only where it lacked memory.
    let stop = search(&stock, &frontier, shortest_attempt, budget).err().unwrap_or(Stop::Memory);
    let frontier = lock(&frontier);
    let value = frontier.best.value.exact.clone().canonicalize();
    let unfinished = frontier.bound().map(|bound| (stop, short_bound(problem, bound)));
    Outcome { prices: frontier.best.prices(problem, &stock), value, unfinished }
}

fn search(stock: &Stock, frontier: &Mutex<Frontier>, mut steps: usize, budget: &Budget) -> Result<(), Stop> {
    loop {
        let nodes = lock(frontier).start_round(steps);
        if nodes == 0 {
            return Ok(());
        }
        lock(frontier).report();
        let is_shared = nodes > 1 && steps >= SHORTEST_PARALLEL_ROUND && !lock(frontier).needs_all_memory;
        let threads = if is_shared { budget.threads() } else { 1 };
        // A quarter of the memory is left for the frontier to grow into.
        let bytes = budget.memory_left() / 4 * 3 / threads;
        let work = || -> Result<(), Stop> {
            loop {
                budget.check()?;
                let Some(task) = lock(frontier).next_task()? else { return Ok(()) };
                let findings =
                    attempt(stock, &task.piece, &task.mark, bytes, Effort::new(task.steps, budget));
                lock(frontier).take_in(task, findings, threads == 1);
            }
        };
        if threads > 1 { budget.in_parallel(work).into_iter().collect() } else { work() }?;
        steps = steps.saturating_mul(4).min(usize::MAX / 4);
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A float's own decimals run to dozens of places, so the bound is rounded up to about twelve digits.
fn short_bound(problem: &Problem, bound: f64) -> RBig {
    let exact = |number: f64| RBig::try_from(number).expect("bounds are finite");
    if bound.fract() == 0.0 {
        exact(bound)
    } else {
        problem.shortest_between(&exact(bound), &exact(bound * (1.0 + 1e-12)))
    }
}
