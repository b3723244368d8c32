//! Games against the follower who optimises.

use super::{Outcome, Problem};
use crate::Error;
use crate::budget::Budget;

pub(super) fn solve(_: &Problem, _: &Budget) -> Result<Outcome, Error> {
    Err(Error::Input("the optimal follower is not supported".into()))
}
