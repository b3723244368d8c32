//! The mechanisms and numbers of the solvers against the greedy and the fractional follower.

use super::declare::{mechanisms, numbers};

mechanisms! {
    after super::follower::END;
}

numbers! {}
