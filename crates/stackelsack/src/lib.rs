//! An exact solver for Stackelberg subset-sum and knapsack pricing games.
//!
//! A leader prices its items, and a follower then fills a knapsack from those and from fixed items.
//! A [`Solver`] finds the prices that earn the leader most, and proves it. It also runs the follower on prices of
//! your own. A [`Report`] shows any result. The free functions, such as [`solve`](fn@solve), are short for its methods.
//!
//! ```
//! use stackelsack::{Game, Number, Options, Solver, Status};
//!
//! let game = Game::subset_sum(20, [9, 8, 5, 3], [12, 11, 10, 4])?;
//! let options = Options::default();
//! let solver = Solver::new(&options);
//! let solution = solver.solve(&game)?;
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(solution.value, Number::from(5));
//!
//! let replayed = solver.respond(&game, solution.offers())?;
//! assert!(replayed.payoff() >= &"4.999999".parse()?);
//! # Ok::<(), stackelsack::Error>(())
//! ```

mod budget;
mod certify;
mod error;
mod explain;
mod export;
mod follower;
mod game;
mod generate;
mod io;
mod kernel;
mod number;
mod options;
mod post;
mod report;
mod response;
mod search;
mod solution;
mod solve;
mod solver;
mod sweep;
#[cfg(test)]
mod testing;
mod tuning;
mod verify;
mod words;

pub use budget::{Progress, Status};
pub use certify::{Certificate, Certified, solve_certified, solve_certified_watched};
pub use error::Error;
pub use explain::{Explanation, Hold, PriceRange, RangeEnd, Reason};
pub use export::{Exported, ProgramFormat, export};
pub use follower::{respond, respond_to_offers, respond_to_offers_watched, respond_watched};
pub use game::{Follower, Game, Item, Link, Model, Owner, PriceRule, Relation, Segment, Settings, Ties};
pub use generate::{Family, GenerateOptions, ProfitKind, WeightKind, generate};
pub use io::{
    Cell, Column, DecimalMark, Format, Layout, Leader, ReadOptions, Reader, SavedResult, csv_cell,
    parse_share, write_template,
};
pub use number::Number;
pub use options::{Algorithm, Options, parse_size};
pub use post::FloatPrices;
pub use report::{Report, Style};
pub use response::{Baseline, Response, Row};
pub use solution::{Comparison, Solution};
pub use solve::{solve, solve_watched};
pub use solver::Solver;
pub use sweep::{Sweep, SweepPoint, Today, Varied, parse_capacities, parse_range, sweep, sweep_watched};
pub use tuning::{Counts, Statistics, Tuning};
pub use verify::{Verification, verify, verify_certified, verify_certified_watched, verify_watched};
