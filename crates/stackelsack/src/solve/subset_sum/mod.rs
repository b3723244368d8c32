//! Games in which every profit equals its weight.

use super::{Outcome, Problem};
use crate::Error;
use crate::budget::Budget;

pub(super) fn solve(
    _: &Problem,
    _: crate::Follower,
    _: crate::Algorithm,
    _: &Budget,
) -> Result<Outcome, Error> {
    Err(Error::Input("subset-sum games are not supported".into()))
}
