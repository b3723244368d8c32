//! Games with general profits, against the greedy and the fractional follower.

use super::{Outcome, Problem};
use crate::Error;
use crate::budget::Budget;

pub(super) fn solve(_: &Problem, _: crate::Follower, _: &Budget) -> Result<Outcome, Error> {
    Err(Error::Input("general profits are not supported".into()))
}
